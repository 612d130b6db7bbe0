"""Six plans' assets and contributions, from their actuaries' liabilities, against their reports.

Pages are the printed ones. Where a figure is missed, the test also works out the difference.
"""

import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from pytest import approx

import entryage
from entryage import examples
from entryage.annual.inputs.synthesis import read_published_tables
from entryage.project import Project, YearFolder
from entryage.synthesis.censuses import synthesize
from pipelines.cli.scaffold import add_example
from tests.examples.test_further_plans import YEARS, baseline
from tests.support.made_up import made_up_census

MISSES = {
    "alaska": {
        "amortization_payment",
        "nonemployer_contribution",
        "next_year_amortization_payment",
        "next_year_employer_rate",
    },
    "hawaii": {"funding_period"},
    "seattle": {"next_year_employer_rate", "next_year_amortization_payment"},
    "waltham": {"amortization_payment", "employer_contribution", "employer_rate"},
}


def valued(plan, census, **funding):
    what_if = {"changes": {"funding": funding}} if funding else None
    with tempfile.TemporaryDirectory() as scratch:
        folder = alaskas_pension(Path(scratch)) if plan == "alaska" else examples.FOLDER / plan
        return entryage.value_year(folder, YEARS[plan], "certified", what_if=what_if, census=census)


def alaskas_pension(scratch):
    """With its own trust and page 25's gains. The example smooths it together with health's."""
    folder = shutil.copytree(examples.FOLDER / "alaska", scratch / "alaska")
    of_health = r"^(\w+,)?health,.*\n|^(supplied_health|health|program_assets):.*\n(( .*)?\n)*"
    for file in (*folder.rglob("*.yaml"), *folder.rglob("*.csv")):
        file.write_text(re.sub(of_health, "", file.read_text(), flags=re.MULTILINE))
    gains = "gain_year,gain\n2018,13001000\n2019,-82246000\n2020,-181816000\n"
    (folder / "2021/opening/smoothing_layers.csv").write_text(gains)
    return folder


@cache
def hawaiis_active_members():
    """With supplied liabilities, no figure here depends on the others."""
    folder, basis = YearFolder(examples.FOLDER / "hawaii", 2016), baseline("hawaii")
    census = synthesize(read_published_tables(folder, basis)).censuses[2016]
    return census.filter(status="active")


@cache
def certified(plan):
    is_open = plan == "hawaii"
    return valued(
        plan, hawaiis_active_members() if is_open else made_up_census(baseline(plan), 200)
    )


def totals(result):
    return dict(result.tables["key_results"].filter(split="total")["measure", "value"].rows())


def column(result, table, name):
    return result.tables[table][name].to_list()


def annuity(years, interest, growth=0.0):
    return sum(((1 + growth) / (1 + interest)) ** year for year in range(years))


@pytest.mark.parametrize("plan", YEARS)
def test_every_published_figure_is_within_its_tolerance_but_the_known_misses(plan):
    rows = certified(plan).tables["tie_out"]
    file = examples.FOLDER / plan / f"{YEARS[plan]}/published.csv"
    assert rows["value"].count() == file.read_text().count("\ncertified,pension,")
    assert set(rows.filter(is_within_tolerance=False)["measure"]) == MISSES.get(plan, set())
    assert not rows["is_supplied"].any()


@pytest.mark.parametrize(
    ("plan", "expected_return", "assets", "unit"),
    [
        ("alaska", 394_184e3, 5_910_369e3, 1e3),  # page 25
        ("delray", 7_480_277, 110_517_353, 1),  # page 29
        ("hawaii", 1_096_825_773, 14_998_749_060, 1),  # page 32
        ("seattle", 165.7e6, 2_266.7e6, 1e5),  # page 13
        ("waltham", 15_652_032, 223_584_317, 1),  # page 8
    ],
)
def test_assets_are_within_the_last_printed_digit(plan, expected_return, assets, unit):
    ours = totals(certified(plan))
    assert ours["expected_return"] == approx(expected_return, abs=unit / 2)
    # Hawaii's report rounds each step to the dollar, which takes 57 cents off.
    assert ours["valuation_assets"] == approx(assets, abs=unit if plan == "hawaii" else unit / 2)


def test_delrays_layers_and_contribution():
    """Pages 5 and 8. The report adds up payments that it has rounded, nearly all of them down."""
    result = certified("delray")
    printed = [434_529, -362_369, 30_627, 141_237, -166_034, 42_866, 874, -29_945, 143_286]
    printed += [-62_308, -96_604]
    payments, ours = column(result, "amortization_layers", "payment"), totals(result)
    assert payments == approx(printed, abs=0.55)
    assert ours["new_base"] == approx(-1_180_685, abs=0.5)
    assert ours["employer_normal_cost"] + ours["admin_expense"] == approx(1_681_745, abs=0.5)
    rounding = sum(payments) - 76_159
    assert rounding == approx(2.5, abs=0.05)
    dates = {"": (1_757_904, 0), "_next_october_1": (1_885_352, 1)}
    for date, (amount, years) in (dates | {"_next_december_31": (1_918_633, 1.25)}).items():
        expected = amount + rounding * 1.0725**years
        assert ours[f"employer_contribution{date}"] == approx(expected, abs=0.6)
    assert ours["employer_rate_next_december_31"] == approx(0.1215, abs=5e-5)


def test_walthams_cost_is_high_since_the_rise_in_its_payments_is_not_printed():
    """Page 10. The example has them rise with payroll."""
    result = certified("waltham")
    *incentives, rest = column(result, "amortization_layers", "payment")
    ours = totals(result)
    assert incentives == approx([1_035_971, 420_083], abs=0.5)
    assert ours["new_base"] == approx(161_675_285, abs=0.5)
    assert ours["employer_normal_cost"] + ours["admin_expense"] == approx(2_034_505, abs=0.5)
    assert rest == approx(161_675_285 / annuity(16, 0.0775, 0.035), abs=0.5)
    assert ours["employer_contribution"] == approx(16_496_107 + rest - 13_005_548, abs=1)


def test_walthams_payments_of_both_years_are_those_that_rise_by_four_percent():
    """That rate was found by search. Last year's payment was not used to find it."""
    census = made_up_census(baseline("waltham"), 20)
    result = valued("waltham", census, amortization={"periods": {"experience": {"growth": 0.04}}})
    assert column(result, "amortization_layers", "payment")[-1] == approx(13_005_548, abs=0.5)
    assert totals(result)["employer_contribution"] == approx(16_496_107, abs=1)
    rest = 162_500_991 - 1_035_971 * annuity(2, 0.0775) - 420_083 * annuity(5, 0.0775)
    assert rest / annuity(17, 0.0775, 0.04) == approx(12_207_790, abs=1)


def test_seattles_rate_is_a_hundredth_high_since_the_report_compounds_a_rounded_payroll():
    """Pages 21, 25 and 26."""
    result = certified("seattle")
    ours, half_year = totals(result), 1.075**0.5
    assert ours["uaal"] == approx(1_165.9e6, abs=5e4)

    def amortization_rate(payrolls):
        left = ours["uaal"] / 1e6 - 0.0996 * payrolls[0] / half_year
        return left * half_year / sum(x / 1.075**n for n, x in enumerate(payrolls) if n)

    rounded = [648]
    while len(rounded) < 28:
        rounded.append(round(rounded[-1] * 1.0452))
    assert [rounded[n] for n in (1, 15, 27)] == [677, 1_259, 2_141]
    assert amortization_rate(rounded) == approx(0.0946, abs=5e-5)
    assert amortization_rate(rounded) * 677 == approx(64.0, abs=0.05)

    exact = amortization_rate([647.8 * 1.0452**n for n in range(28)])
    assert column(result, "next_year_layers", "balance") == approx([1_186.4e6], abs=1e5)
    assert ours["next_year_amortization_payment"] == approx(exact * 647.8e6 * 1.0452)
    assert ours["next_year_employer_rate"] == approx(0.0577 + exact)
    assert round(ours["next_year_employer_rate"] - 0.1523, 4) == 0.0001


def test_cape_corals_assets_are_three_dollars_high():
    """Page 23. The report's income is that of a rate which differs in its eighth decimal place."""
    rate = (1.1271 * 1.1004 * 0.9864 * 1.0866) ** 0.25 - 1
    invested = 207_219_364.27 + (20_937_721.76 - 13_160_394.86) / 2
    assert column(certified("capecoral"), "asset_smoothing", "average_return") == approx([rate])
    gap = totals(certified("capecoral"))["valuation_assets"] - 230_568_918.31
    assert gap == approx(rate * invested - 15_572_227.14, abs=0.01)
    assert gap == approx(2.64, abs=0.01)


def test_cape_corals_layers_and_contribution():
    """Pages 11, 14 and 15. The new layer is low by what the assets are high."""
    result = certified("capecoral")
    printed = [172_241, 88_558, -79_340, 536_264, 51_340, 1_002_205, 1_115_660, 210_789, 137_264]
    printed += [168_563, -519_799, 725_045, 3_630_119, 554_888, 183_861, 2_677_918, 1_299_870]
    printed += [14_218, -57_898, 1_742_234, -465_233, 87_348, 490_495, -18_027, -563_011]
    printed += [128_786, 1_153_256, 592_180]
    ours, load = totals(result), 1.0685 * 1.03875
    assert column(result, "amortization_layers", "payment") == approx(printed, abs=0.55)
    assert ours["new_base"] == approx(4_527_780 - 2.64, abs=0.5)
    rounding = ours["amortization_payment"] - 15_059_794
    assert rounding == approx(-2.4, abs=0.05)
    assert ours["admin_expense"] * load == approx(198_211, abs=0.5)
    # Members' part was taken from the answer, so it is the total that tests the method.
    total = ours["employer_contribution_loaded"] + ours["member_contributions"] * load
    assert total == approx(25_200_650 + rounding * load, abs=1)
    assert ours["employer_contribution_loaded"] == approx(20_676_783 + rounding * load, abs=1)


def thousands(result, table, name):
    return [amount / 1e3 for amount in column(result, table, name)]


def test_alaskas_layers_and_rate():
    """Pages 10 to 13."""
    result = certified("alaska")
    ours, printed = totals(result), [133_291, 1_005, 6_430, 2_945, -18_440]
    assert thousands(result, "amortization_layers", "payment") == approx(printed, abs=0.5)
    assert sum(printed) == 125_231  # which is thus a sum of rounded payments
    assert ours["amortization_payment"] == approx(125_231e3 - 630, abs=1)
    assert ours["new_base"] == approx(-285_576e3, abs=500)
    assert ours["normal_cost_load"] == approx(6_026e3, abs=500)
    assert ours["amortization_rate"] == approx(0.1669, abs=5e-5)
    assert ours["employer_rate"] == approx(0.1932, abs=5e-5)
    assert ours["fixed_employer_contribution"] == approx(24_161e3, abs=500)


def test_alaskas_health_is_funded_as_reported_but_for_its_later_rate():
    census = made_up_census(baseline("alaska"), 200).with_columns(health_coverage=pl.lit("none"))
    result = entryage.value_year(examples.FOLDER / "alaska", 2021, "certified", census=census)
    rows = result.tables["tie_out"].filter(program="health")
    missed = set(rows.filter(is_within_tolerance=False)["measure"])
    assert (len(rows), missed) == (
        10,
        {"next_year_amortization_payment", "next_year_employer_rate"},
    )


def test_san_juans_expense_and_deferrals_are_to_the_dollar(tmp_path):
    """Pages 8 and 11, from the actuary's liabilities."""
    folder = add_example(Project(tmp_path), "sanjuan")
    ours = totals(entryage.value_year(folder, 2024, "certified"))
    printed = {"pension_expense": 6_144_992, "tpl_interest": 4_655_063}
    printed |= {"deferred_outflows": 6_194_588, "deferred_inflows": 40_617_710}
    assert {name: ours[name] for name in printed} == approx(printed, abs=0.5)


def test_alaskas_state_pays_the_rest_of_the_adopted_rate():
    """Page 13's amount is that rate on a payroll 1.4% smaller, which the report does not print."""
    ours = totals(certified("alaska"))["nonemployer_contribution"] / 1e3
    assert ours == approx(0.2251 * 750_334 - 24_161, abs=0.5)
    assert 142_665 / ours == approx(1 - 0.0143, abs=5e-5)


def test_alaskas_layers_two_years_on_differ_only_in_the_contributions_expected():
    """Pages 13 and 15. The report projects dollars, and the example has only the adopted rates."""
    result = certified("alaska")
    ours, payments = totals(result), thousands(result, "next_year_layers", "payment")
    assert payments[:5] == approx([140_722, 1_061, 6_788, 3_110, -19_468], abs=0.5)
    new = [-x for x in thousands(result, "next_year_layers", "initial_amount")[5:]]
    assert new[::2] == approx([250_511, 233_895], abs=1)  # investment gains

    def in_report(paid_in_year, by_state, normal_cost, expenses, payment):
        paid = (paid_in_year - expenses) * 1.0738**0.5
        return paid + (by_state - normal_cost - payment) * 1.0738

    assert 250_511 + in_report(31_383 + 24_161, 142_665, 44_727, 3_217, 125_231) == approx(
        275_429, abs=2
    )
    assert new[1] == approx((0.2251 - ours["employer_rate"]) * 750_334 * 1.0738)
    lacking = 275_429 - sum(new[:2]), 242_037 - sum(new[2:])
    assert lacking == approx((-787, 3_226), abs=1)
    more = (lacking[0] * 1.0275 + lacking[1]) / annuity(25, 0.0738, 0.0275)
    assert ours["next_year_amortization_payment"] / 1e3 == approx(98_310 + more, abs=1)


def test_alaskas_rate_two_years_on_is_high_since_it_keeps_todays_normal_cost():
    """Pages 11 and 14. The plan is closed, so the report's falls from 2.63% to 2.05%."""
    ours = totals(certified("alaska"))
    today = (38_701 * 1.1557 / 750_334 - 0.0376) + 3_217 * 1.025**2 / 762_084
    assert today == approx(0.0263, abs=2e-4)
    more = (today - 0.0205) + (ours["next_year_amortization_payment"] - 98_310e3) / 762_084e3
    assert ours["next_year_employer_rate"] == approx(0.1495 + more, abs=2e-6)


# Page 27, with the employer's normal cost as a rate that includes expenses.
HAWAII = {
    "police_fire": {"uaal": 2_093_207_014, "payroll": 484_128_704, "net": 0.25 - 0.1332},
    "all_other": {"uaal": 10_347_277_555, "payroll": 3_774_799_913, "net": 0.17 - 0.0757},
}
# Page 37, in millions.
HAWAIIS_PAYROLL = {
    2016: 4_258.9,
    2021: 4_793.9,
    2026: 5_484.6,
    2031: 6_351.0,
    2036: 7_414.0,
    2041: 8_722.4,
    2045: 9_974.2,
}


def periods(result):
    rows = result.tables["funding_outlook"]["cost_group", "funding_period"].rows()
    return {name or "all": years for name, years in rows}


def years_to_pay(owed, payments):
    """At 7%, with payments at mid-year. None is never."""
    for year, payment in enumerate(payments):
        if (left := owed * 1.07 - payment * 1.07**0.5) <= 0:
            return year + owed / (owed - left)
        owed = left
    return None


def projected(result, group="all"):
    rows = result.tables["fixed_rate_projection"]
    rows = rows if group == "all" else rows.filter(cost_group=group)
    by_year = rows.group_by("year_beginning", maintain_order=True)
    return by_year.agg(pl.sum("uaal", "payroll", "payment"))


def reports_payroll_over_ours(result):
    """By year. It stays as it is when the report's table ends."""
    ours = dict(projected(result)["year_beginning", "payroll"].rows())
    ratios = [payroll * 1e6 / ours[year] for year, payroll in HAWAIIS_PAYROLL.items()]
    return np.interp([*ours], [*HAWAIIS_PAYROLL], ratios)


def test_hawaiis_fixed_rates():
    result = certified("hawaii")
    assert totals(result)["fixed_employer_rate"] == approx(0.1791, abs=5e-5)
    assert totals(result)["fixed_employer_contribution"] == approx(763e6, abs=5e5)
    for name, printed in HAWAII.items():
        first = projected(result, name).row(0, named=True)
        assert first["uaal"] == approx(printed["uaal"], abs=1)
        assert first["payment"] == approx(printed["net"] * printed["payroll"], abs=1)


def test_hawaiis_periods_by_formula_are_far_longer_than_the_reports():
    """The report has 66 years, 59 and never. A formula does not see the cheaper tiers take over."""
    census = made_up_census(baseline("hawaii"), 20)
    ours = periods(valued("hawaii", census, fixed_rates={"projection": "formula"}))
    for name, groups in {"all": [*HAWAII], **{x: [x] for x in HAWAII}}.items():
        owed = sum(HAWAII[x]["uaal"] for x in groups)
        payment = sum(HAWAII[x]["net"] * HAWAII[x]["payroll"] for x in groups)
        expected = years_to_pay(owed, payment * 1.035 ** np.arange(1000))
        assert ours[name] == approx(expected, abs=0.02)
    assert ours == approx({"all": None, "all_other": 123.5, "police_fire": None}, abs=0.05)


def test_hawaiis_periods_by_open_group_are_two_years_long():
    """The report has 66 years, 59 and never. Our payroll falls behind its own, which is most of
    that gap."""
    result = certified("hawaii")
    ours, ratios = periods(result), reports_payroll_over_ours(result)
    assert ours == approx({"all": 66 + 2.0, "all_other": 59 + 2.7, "police_fire": None}, abs=0.1)
    assert ratios[-1] == approx(1.010, abs=0.001)
    for name, on_its_payroll in {"all": 66.2, "all_other": 60.3, "police_fire": None}.items():
        own = projected(result, name)
        owed, payments = own["uaal"][0], own["payment"].to_numpy()
        assert years_to_pay(owed, payments) == approx(ours[name], abs=0.02)
        assert years_to_pay(owed, payments * ratios) == approx(on_its_payroll, abs=0.1)

    # The last two rows of page 37 imply the share of payroll that goes to the unfunded liability.
    implied = (28_021 * 1.07 - 28_616) / 1.07**0.5 / 9_643.1
    whole = projected(result)
    shares = (whole["payment"] / whole["payroll"]).to_numpy()
    more = shares[2044 - 2016] - implied
    assert more == approx(0.0002, abs=1e-4)
    later = ((shares - more) * whole["payroll"].to_numpy() * ratios)[2045 - 2016 :]
    assert 2045 - 2016 + years_to_pay(28_616e6, later) == approx(66, abs=0.5)
