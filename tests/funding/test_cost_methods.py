"""What must hold under every cost method, on a seeded population that ages as assumed."""

import random

import polars as pl
import pytest
import yaml
from pytest import approx

from entryage.plan.types import PENSION_MEMBER_SOURCES
from tests.support import ageing
from tests.support.ageing import DEATH_RATES, MEMBER_RATE, RATE
from tests.support.exact import statements, write_rows
from tests.support.in_memory import Valued
from tests.support.projects import Workspace

METHODS = {
    "entry_age": {},
    "entry_age_level_dollar": {},
    "entry_age_newest_tier": {"newest_tiers": {"general": "later"}},
    "projected_unit_credit": {},
    "projected_unit_credit_by_formula": {},
    "aggregate": {},
    "frozen_initial_liability": {},
}
SPREAD = ("aggregate", "frozen_initial_liability")


def policy(name):
    return {"name": name, **METHODS[name]}


class Case:
    """Pay, assets, the benefit formula and the amortization differ with the seed."""

    def __init__(self, root, method):
        rng, self.method = random.Random(method), method
        self.people, self.project = ageing.Population(), Workspace(root)
        ageing.add_actives(
            self.people,
            rng.randint(30, 50),
            rng.randint(1, 9),
            rng.uniform(4e4, 8e4),
            terminating=10,
        )
        ageing.add_actives(
            self.people,
            rng.randint(60, 66),
            rng.randint(15, 25),
            rng.uniform(6e4, 1e5),
            retiring=25,
        )
        ageing.add_drop_members(self.people)
        ageing.add_former_members(self.people)
        plan = yaml.safe_load(ageing.PLAN)
        plan["tiers"]["later"] = yaml.safe_load(
            ageing.PLAN.replace("per_year: 2%", "per_year: 1.5%")
        )["tiers"]["general"]
        plan["tiers"]["general"]["retirement"]["pension"]["pension"]["steps"] = [
            {"from_service": rng.randint(27, 30), "per_year": 0.03}
        ]
        # The employer never takes money out, so members must not pay more than the normal cost.
        plan["tiers"]["general"]["member_contributions"] = "6% if year <= 2026 else 1%"
        plan["funding"] |= {"cost_method": policy(method)}
        plan["funding"]["amortization"]["periods"]["experience"]["years"] = rng.randint(8, 15)
        plan["forecast"] = {"years": 85, "group": "closed"}
        self.assets, write = rng.uniform(1.25e8, 1.35e8), self.project.write
        write("plan.yaml", yaml.safe_dump(plan, sort_keys=False))
        for name, rate in DEATH_RATES.items():
            rows = "".join(f"{age},{rate(age)},{rate(age)}\n" for age in range(15, 111))
            write(f"tables/{name}.csv", "age,male,female\n" + rows)
        write("2025/valuation.yaml", "valuation_date: 2025-06-30")
        write("2025/financials.csv", statements(self.assets))
        (self.project.plan / "2025/opening").mkdir()
        write_rows(self.project.plan / "2025/census.csv", self.people.before)
        self.first = Valued(self.project, 2025)

        # The employer pays what it was asked to, and the fund grows as the forecast has it.
        flows = (
            self.first["employer_contribution"],
            MEMBER_RATE * self.people.pay,
            self.people.benefits,
        )
        closing = self.first.rows("forecasts")[1]["market_assets"]
        self.income = closing - self.assets - flows[0] - flows[1] + flows[2]
        self.average_assets = self.assets + flows[0] + (flows[1] - flows[2]) / 2
        write("2026/valuation.yaml", "valuation_date: 2026-06-30\nchanges: {forecast: null}")
        write("2026/financials.csv", statements(self.assets, *flows, self.income))
        write_rows(self.project.plan / "2026/census.csv", self.people.after)
        write_rows(self.project.plan / "2026/exits.csv", self.people.exits)
        self.second = Valued(self.project, 2026)


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return {name: Case(tmp_path_factory.mktemp(name), name) for name in METHODS}


@pytest.fixture(params=METHODS)
def case(cases, request):
    return cases[request.param]


def test_there_is_no_gain_or_loss(case):
    """The statements' simple interest moves a little between `investments` and `timing`."""
    losses = {x["source"]: x["amount"] for x in case.second.rows("gain_loss")}
    assert case.income == approx(RATE * case.average_assets, rel=2e-3)
    assert case.second["experience_gain"] == approx(0, abs=0.01)
    others = (*PENSION_MEMBER_SOURCES, "contributions", "benefit_payments", "unexplained")
    assert [losses[x] for x in others] == approx([0] * len(others), abs=0.01)
    assert case.second["new_base"] == approx(0, abs=0.01)
    assert case.first["uaal"] > 1e6


def test_a_forecasts_first_year_is_the_real_valuation(case):
    year, real = case.first.rows("forecasts")[1], case.second
    for name in ("aal", "valuation_assets", "amortization_payment", "employer_contribution"):
        assert year[name] == approx(real[name], rel=1e-9, abs=0.01), name
    own = "funding_normal_cost" if case.method in SPREAD else "normal_cost"
    assert year["normal_cost"] == approx(real[own], rel=1e-9)


def test_the_fund_comes_to_exactly_the_value_of_benefits(case):
    years = case.first.rows("forecasts")
    paid_in = (
        (x["employer_paid"] + x["member_contributions"]) / (1 + RATE) ** n
        for n, x in enumerate(years)
    )
    assert case.assets + sum(paid_in) == approx(case.first["pvfb"], rel=1e-9)
    assert (years[-1]["market_assets"], years[-1]["aal"]) == approx((0, 0), abs=0.05)
    assert sum(x["shortfall"] for x in years) == approx(0, abs=0.05)


def test_gasb_stays_on_entry_age(case):
    plain = {"changes": {"funding": {"cost_method!": "entry_age"}}}
    on_entry_age = Valued(case.project, 2025, plain)
    assert case.first["tpl"] == approx(on_entry_age["tpl"], rel=1e-12)
    is_same = case.method in ("entry_age", *SPREAD)
    assert (case.first["aal"] == approx(on_entry_age["aal"], rel=1e-4)) == is_same


@pytest.mark.parametrize("method", SPREAD)
def test_a_method_that_spreads_gains_charges_a_level_rate(cases, method):
    first, second = cases[method].first, cases[method].second
    frozen = 0 if method == "aggregate" else first["uaal"]
    future = first["pvfb"] - first["valuation_assets"] - frozen - first["pv_member_contributions"]
    rates = [x["employer_normal_cost"] / x["normal_cost_payroll"] for x in (first, second)]
    assert rates == approx([future / first["pv_future_pay"]] * 2)
    assert first["frozen_liability"] == approx(frozen)


def new_layers(valued):
    rows = valued.tables["amortization_layers"].filter(pl.col("established_date").dt.year() == 2026)
    return {x["source"]: x["balance"] for x in rows.to_dicts() if abs(x["balance"]) > 0.05}


def changed(case, **changes):
    return Valued(case.project, 2026, {"changes": changes})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("entry_age", "projected_unit_credit"),
        ("entry_age_newest_tier", "frozen_initial_liability"),
        ("frozen_initial_liability", "entry_age_level_dollar"),
        ("aggregate", "entry_age"),
    ],
)
def test_a_change_of_method_opens_its_layer(cases, old, new):
    before, after = cases[old].second, changed(cases[old], funding={"cost_method!": policy(new)})
    amortized = before.get("frozen_liability", before["uaal"])
    assert new_layers(after) == approx({"method_change": after["uaal"] - amortized})
    assert after["unexplained_gain"] == approx(0, abs=0.01)


def test_a_change_to_the_aggregate_method_ends_every_layer(cases):
    after = changed(cases["entry_age"], funding={"cost_method!": "aggregate"})
    assert after.rows("amortization_layers") == []
    assert after["funding_normal_cost"] > after["normal_cost"]


def test_a_frozen_liability_takes_changes_and_shortfalls_but_no_gain(cases, tmp_path):
    case = cases["frozen_initial_liability"]
    project, before = case.project.copy_to(tmp_path / "copy"), case.second
    paid, members = case.first["employer_contribution"] - 1e5, MEMBER_RATE * case.people.pay
    year = statements(case.assets, paid, members, case.people.benefits, case.income - 2e6)
    project.write("2026/financials.csv", year)
    after = Valued(project, 2026, {"changes": {"assumptions": {"interest_rate": 0.065}}})
    expected = {"contribution_variance": 1.07e5, "assumption_change": after["aal"] - before["aal"]}
    assert new_layers(after) == approx(expected)
    assert after["frozen_liability"] == approx(before["frozen_liability"] + sum(expected.values()))
