"""Fixed rates, members' shares, lags and loads, on the starter plan with round supplied figures.

Interest is 7% and payroll grows by 3%. Contributions are due at mid-year.
"""

from math import log

import polars as pl
import pytest
from pytest import approx

from entryage import InputError
from tests.support.in_memory import Valued
from tests.support.round_plan import ASSETS, POLICY, new_project

HALF, RATIO = 1.07**0.5, 1.03 / 1.07
UAAL = 1_000_000
NO_GASB = {"accounting": {"standards": []}}  # which would take a third of the time
COSTS = {
    "aal": ASSETS + UAAL,
    "normal_cost": 140_000,
    "member_contributions": 60_000,
    "payroll": 1e6,
}


def annuity(years, ratio=RATIO):
    return sum(ratio**k for k in range(years))


PAYMENT = UAAL / annuity(20) * HALF


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = new_project(tmp_path_factory.mktemp("policies"))
    project.succeed("run")  # so that no what-if values the baseline again
    return project


def supplied(project, valuation=(), layers=(), groups=None, **funding):
    what_if = {
        "changes": {"funding": funding, **NO_GASB},
        "valuation": dict(valuation),
        "layers": list(layers),
        "supplied": {"cost_groups": groups or {"all": COSTS}},
    }
    return Valued(project, 2025, what_if)


def forecast(project, terms, valuation=(), **funding):
    what_if = {
        "changes": {"funding": funding, "forecast": terms, **NO_GASB},
        "valuation": dict(valuation),
    }
    return Valued(project, 2025, what_if)


def test_the_funding_period_is_that_of_the_annuity(project):
    valued = supplied(project, fixed_rates={"employer": "11%", "nonemployer": "2%"})
    years = log(1 - UAAL / (50_000 / HALF) * (1 - RATIO)) / log(RATIO)
    assert valued["funding_period"] == approx(years)
    assert valued["determined_rate"] == approx((80_000 + PAYMENT) / 1e6)
    assert valued["contribution_shortfall"] == approx(80_000 + PAYMENT - 130_000)
    balance, waited = UAAL, 0
    while 50_000 * 1.03**waited * HALF < 0.07 * balance:
        balance, waited = balance * 1.07 - 50_000 * 1.03**waited * HALF, waited + 1
    assert valued["years_to_cover_interest"] == waited > 0


@pytest.mark.parametrize(("rate", "years"), [(0.1187, None), (0.1186, "never"), (0.05, "never")])
def test_a_period_past_a_century_is_found_and_an_endless_one_is_never(project, rate, years):
    valued = supplied(project, fixed_rates={"employer": rate})
    [whole] = (x for x in valued.rows("funding_outlook") if x["cost_group"] is None)
    if years == "never":
        assert (whole["funding_period"], valued.get("funding_period")) == (None, None)
    else:
        left = 1 - UAAL / ((rate - 0.08) * 1e6 / HALF) * (1 - RATIO)
        assert whole["funding_period"] == approx(log(left) / log(RATIO))
        assert whole["funding_period"] > 150


def test_dated_rates_apply_from_their_years(project):
    rates = {"employer": {2020: "9%", 2027: "15%"}, "member": {2026: "7%"}}
    years = supplied(project, fixed_rates=rates).rows("fixed_rate_projection")[:4]
    assert [x["payment"] / x["payroll"] for x in years] == approx([0.01, 0.02, 0.08, 0.08])
    assert years[1]["uaal"] == approx(UAAL * 1.07 - 10_000 * HALF)


def test_fixed_rates_pay_for_an_outside_layer_only_while_it_lasts(project):
    period = {"years": 2, "growth": 0}
    debt = {"name": "debt", "amount": 50_000, "is_outside": True, "period": period}
    valued = supplied(project, layers=[debt], fixed_rates={"employer": "13%"})
    on_debt = 50_000 / annuity(2, 1 / 1.07) * HALF
    assert [x["payment"] for x in valued.rows("fixed_rate_projection")[:3]] == approx(
        [50_000 - on_debt, 50_000 * 1.03 - on_debt, 50_000 * 1.03**2]
    )


def test_each_cost_group_has_its_own_period_and_the_plan_pools_them(starter_by_employer):
    groups = {name: {key: x / 2 for key, x in COSTS.items()} for name in ("city", "town")}
    own = {"town": {"fixed_rates": {"employer": "20%"}}}
    valued = supplied(
        starter_by_employer, groups=groups, fixed_rates={"employer": "8%"}, cost_groups=own
    )
    periods = {x["cost_group"]: x["funding_period"] for x in valued.rows("funding_outlook")}
    town, whole = (log(1 - HALF / x * (1 - RATIO)) / log(RATIO) for x in (0.12, 0.06))
    assert periods == {None: approx(whole), "city": None, "town": approx(town)}
    assert valued["fixed_employer_rate"] == approx(0.14)


@pytest.fixture(scope="module")
def starter_by_employer(tmp_path_factory):
    groups = {name: {"employers": [name]} for name in ("city", "town")}
    project = new_project(tmp_path_factory.mktemp("groups"), cost_groups=groups)
    project.declare("employers: [city, town]")
    census = pl.read_csv(file := project.plan / "2025/census.csv", infer_schema=False)
    is_city = pl.int_range(pl.len()) % 2 == 0
    census.with_columns(
        employer=pl.when(is_city).then(pl.lit("city")).otherwise(pl.lit("town"))
    ).write_csv(file)
    return project


def test_an_open_groups_projection_is_the_forecasts(project):
    rates = {"employer": {2025: "12%", 2030: "14%"}, "projection": "open_group"}
    valued = forecast(project, {"years": 100}, fixed_rates=rates, admin_expenses=5_000)
    years, projected = valued.rows("forecasts")[:40], valued.rows("fixed_rate_projection")[:40]
    assert [x["uaal"] for x in projected] == approx([x["uaal"] for x in years], abs=0.01)
    assert [x["employer_rate_paid"] for x in years[4:6]] == approx([0.12, 0.14])
    assert years[2]["admin_expenses"] == approx(5_000 * 1.025**2)


def test_a_low_fixed_rate_lowers_gasbs_discount_rate(project):
    low = Valued(project, 2025, {"changes": {"funding": {"fixed_rates": {"employer": "2%"}}}})
    stated = {"projected_contributions": {"rate_of_payroll": "2%"}}
    same = Valued(project, 2025, {"changes": {"accounting": stated}})
    assert low["single_discount_rate"] == approx(same["single_discount_rate"])
    assert low["single_discount_rate"] < 0.069


def test_another_contributor_pays_the_rest(project):
    valued = supplied(project, fixed_rates={"employer": "10%", "nonemployer_pays_rest": True})
    assert valued["nonemployer_contribution"] == approx(80_000 + PAYMENT - 100_000)
    assert (valued["contribution_shortfall"], valued["funding_period"]) == approx((0, 20))


@pytest.mark.parametrize(
    ("share", "rate"),
    [
        ({"share": "50%", "of": "normal_cost"}, 0.07),
        ({"share": "40%", "of": "total"}, 0.4 * (140_000 + PAYMENT) / 1e6),
        ({"share": "50%", "of": "total", "at_most": "9%"}, 0.09),
        ({"share": "10%", "of": "normal_cost", "at_least": "5%"}, 0.05),
    ],
)
def test_members_pay_a_share(project, share, rate):
    valued = supplied(project, member_share=share)
    assert valued["added_member_rate"] == approx(rate - 0.06)
    assert valued["employer_contribution"] == approx(140_000 + PAYMENT - rate * 1e6)


def test_expenses_a_load_and_an_outside_layer_are_added(project):
    debt = {"name": "debt", "amount": 50_000, "is_outside": True, "period": {"years": 1}}
    more = {"admin_expenses": 7_000, "admin_expense_rate": "0.1%", "normal_cost_load": "10%"}
    valued = supplied(project, layers=[debt], **more, amortization={"fresh_start": {"years": 20}})
    assert valued["uaal"] == approx(UAAL)
    assert valued["employer_contribution"] == approx(
        80_000 + PAYMENT + 8_000 + 14_000 + 50_000 * HALF
    )


def test_last_years_expenses_come_from_the_statements(project):
    valued = supplied(project, admin_expenses="last_year")
    paid = valued.tables["financial_statements"].filter(item="admin_expenses")["amount"].sum()
    assert valued["admin_expense"] == paid > 0


def test_payments_rise_at_a_stated_rate_and_may_be_dated_past_a_year(project):
    later = {"later": {"years_later": 1, "months": 3, "payroll_growth": "2%"}}
    valued = supplied(project, amortization={"growth": "4%"}, payment_dates=later)
    assert valued["amortization_payment"] == approx(UAAL / annuity(20, 1.04 / 1.07) * HALF)
    grown = valued["employer_contribution"] * 1.07**0.75 * 1.02
    assert valued["employer_contribution_later"] == approx(grown)


LAGGED = {
    "rate_lag_years": 2,
    "adjusts_for_lag": True,
    "amortization": {"fresh_start": {"until": 2037}},
}


def test_a_rate_allows_for_what_is_paid_during_its_lag(project):
    valued = supplied(project, {"next_year": {"adopted_rate": ["10%", "11%"]}}, **LAGGED)
    left = (UAAL * 1.07 - 20_000 * HALF) * 1.07 - 30_000 * 1.03 * HALF
    assert valued["next_year_employer_rate"] == approx(
        0.08 + left / annuity(10) * HALF / 1.03**2 / 1e6
    )


def test_a_later_rate_may_count_the_gains_that_smoothing_will_recognize(project):
    def rate(**asked):
        valued = supplied(
            project,
            {"next_year": asked | {"adopted_rate": [0.1, 0.1]}},
            **LAGGED,
            **{"smoothing!": {"years": 4}},
        )
        return valued["next_year_amortization_payment"], valued.rows("asset_smoothing")[0][
            "deferred_gain"
        ]

    (without, deferred), (counted, _) = rate(), rate(recognizes_deferred_gains=True)
    recognized = deferred * 1.07**2 - deferred / 3
    assert abs(deferred) > 1_000
    assert without - counted == approx(recognized / annuity(10) * HALF)


@pytest.mark.parametrize("group", ["open", "closed"])
def test_a_forecast_pays_the_adopted_rates_and_still_ends_on_time(project, group):
    adopted = {"next_year": {"adopted_rate": ["5%", "6%"]}}
    valued = forecast(project, {"years": 14, "group": group}, adopted, **LAGGED)
    years = valued.rows("forecasts")
    assert years[0]["employer_rate_paid"] == approx(0.05)
    if group == "open":
        paid = [x["employer_rate_paid"] for x in years[1:3]]
        assert paid == approx([0.06, valued["next_year_employer_rate"]], abs=0.002)
    assert abs(years[12]["uaal"]) < 0.02 * years[0]["uaal"]


def test_each_valuation_takes_the_rates_that_earlier_ones_set(tmp_path):
    project = new_project(tmp_path, **LAGGED | {"amortization": POLICY["amortization"]})
    assert sum("adopted_rate" in x for x in Valued(project, 2025).warnings) == 2
    project.write(
        "2025/valuation.yaml", "valuation_date: 2025-06-30\nnext_year: {adopted_rate: [9%, 10%]}"
    )
    project.add_2026()
    first, second = Valued(project, 2025), Valued(project, 2026)
    rates = [x["employer_rate"] for x in second.rows("rates_in_force")]
    assert rates == approx(
        [0.10, first["next_year_employer_rate"], second["next_year_employer_rate"]]
    )
    assert not [x for x in second.warnings if "adopted_rate" in x]


def test_next_years_rate_by_cost_group(starter_by_employer):
    asked = {"next_year": {"adopted_rate": {"city": "10%", "town": "30%"}}}
    valued = Valued(starter_by_employer, 2025, {"valuation": asked})
    for name, adopted in (("city", 0.1), ("town", 0.3)):
        now = valued.of("cost_group", name)
        short = (now["employer_rate"] - adopted) * now["projected_payroll"] * HALF
        payment = now["amortization_payment"] * 1.03 + short / annuity(20) * HALF
        [later] = valued.rows("rates_in_force", cost_group=name, year_beginning=2026)
        expected = now["employer_normal_cost_rate"] + payment / (1.03 * now["projected_payroll"])
        assert later["employer_rate"] == approx(expected)


def test_when_layers_cover_the_interest_and_end(project):
    valued = supplied(project, amortization={"periods": {"experience": {"years": 30}}})
    waited = next(n for n in range(30) if 1.07 / annuity(30 - n) >= 0.07)
    assert (valued["funding_period"], valued["years_to_cover_interest"]) == (30, waited)
    endless = supplied(
        project, amortization={"periods": {"experience": {"years": 30, "open": True}}}
    )
    assert not {"funding_period", "years_to_cover_interest"} & endless.keys()


def test_a_reasonable_contribution_has_its_own_amortization(project):
    valued = supplied(project, reasonable_contribution={"years": 15, "method": "level_dollar"})
    payment = UAAL / annuity(15, 1 / 1.07) * HALF
    assert valued["reasonable_employer_contribution"] == approx(80_000 + payment)


@pytest.mark.parametrize(
    ("funding", "message"),
    [
        (
            {"fixed_rates": {"employer": {2027: "10%"}}},
            "an employer rate for the year that begins in 2025",
        ),
        ({"fixed_rates": {"nonemployer": "10%"}}, "an employer rate"),
        ({"fixed_rates": {"employer": 4}}, "write 4% or 400%"),
        ({"smoothing!": {"method": "share_of_gap", "years": 5}}, "no years under the method"),
        ({"smoothing!": {"method": "average_return"}}, "2 or more years"),
        ({"cost_method": "entry_age_newest_tier"}, "newest_tiers"),
        ({"cost_method": "aggregate"}, "pv_future_pay.*for the cost method aggregate"),
        ({"adjusts_for_lag": True}, "rate_lag_years of 1 or more"),
        ({"amortization": {"method": "level_dollar", "growth": "2%"}}, "the method level_percent"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(project, funding, message):
    with pytest.raises(InputError, match=message):
        supplied(project, **funding)


def test_a_surplus_need_not_lower_the_contribution(project):
    rich = {"all": COSTS | {"aal": ASSETS - UAAL}}
    valued = supplied(project, groups=rich, pays_at_least_normal_cost=True)
    assert (valued["employer_rate"], valued["minimum_addition"]) == approx((0.08, PAYMENT))


def test_what_a_minimum_adds_during_the_lag_adds_to_the_surplus(project):
    rich = {"all": COSTS | {"aal": ASSETS - UAAL}}
    year = {"next_year": {"adopted_rate": ["8%", "8%"]}}
    valued = supplied(project, year, groups=rich, pays_at_least_normal_cost=True, **LAGGED)
    surplus = UAAL * 1.07**2  # since none of it is used
    assert valued["next_year_amortization_payment"] == approx(-surplus / annuity(10) * HALF)


def test_every_rate_may_be_of_a_wider_payroll_and_the_state_pays_the_adopted_rest(project):
    year = {"amortization_payroll_factor": 2, "next_year": {"adopted_rate": ["9%", "9%"]}}
    rates = {"employer": "5%", "nonemployer_pays_rest": True}
    valued = supplied(project, year, rate_payroll="wider", fixed_rates=rates, **LAGGED)
    assert valued["employer_rate"] == approx((80_000 + UAAL / annuity(12) * HALF) / 2e6)
    paid = valued["fixed_employer_contribution"], valued["nonemployer_contribution"]
    assert paid == approx((100_000, 80_000))


def test_new_entrants_keep_to_the_scale_of_supplied_figures(project):
    rates = {"employer": "12%", "projection": "open_group"}
    plain = Valued(project, 2025, {"changes": {"funding": {"fixed_rates": rates}}})
    tenfold = {"all": {name: 10 * plain[name] for name in COSTS}}
    years = supplied(project, groups=tenfold, fixed_rates=rates).rows("fixed_rate_projection")
    expected = [10 * x["payroll"] for x in plain.rows("fixed_rate_projection")]
    assert [x["payroll"] for x in years] == approx(expected)


@pytest.mark.parametrize("method", ["aggregate", "frozen_initial_liability"])
@pytest.mark.parametrize("adjusts", [False, True])
def test_a_lagged_rate_that_spreads_gains_stays_in_bounds_in_gasbs_test(project, method, adjusts):
    policy = {"cost_method": method, "rate_lag_years": 1, "adjusts_for_lag": adjusts}
    valued = Valued(project, 2025, {"changes": {"funding": policy | {"smoothing!": {"years": 5}}}})
    paid = [x["employer_contributions"] for x in valued.rows("discount_rate_projection")]
    assert max(paid) < 2 * paid[0]
    assert valued["single_discount_rate"] == approx(0.07)


def test_the_aggregate_method_spreads_what_a_lag_leaves_unpaid(project):
    values = {"pvfb": ASSETS + UAAL + 1_400_000, "pv_future_pay": 1e7, "pv_member_contributions": 0}
    lagged = {"cost_method": "aggregate", "rate_lag_years": 1, "adjusts_for_lag": True}
    valued = supplied(
        project, {"next_year": {"adopted_rate": "20%"}}, groups={"all": COSTS | values}, **lagged
    )
    rate = 0.24 * HALF
    unpaid = (rate - 0.2) * 1e6 * HALF
    assert valued["employer_rate"] == approx(rate)
    assert valued["next_year_employer_rate"] == approx(rate + unpaid / 1.03e7 * HALF)
