"""One year handing over to the next."""

import pytest
from pytest import approx

from tests.support.projects import Workspace

BETTER_COLA = "tiers: {general: {cola: {cap: 2.5%}}}"
LOWER_RATE = "assumptions: {interest_rate: 6.5%}"


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    """The baseline changes nothing in 2026; the scenarios change a benefit, then the rate too."""
    project = Workspace(tmp_path_factory.mktemp("years"))
    project.succeed("init")
    project.add_2026()
    project.write("2026/scenarios/amended.yaml", f"changes: {{{BETTER_COLA}}}")
    project.write("2026/scenarios/both.yaml", f"changes: {{{BETTER_COLA}, {LOWER_RATE}}}")
    project.write("2026/scenarios/lower_return.yaml", f"changes: {{{LOWER_RATE}}}")
    project.write("2026/investment_flows.csv", "flow_date,amount\n2025-06-30,30000\n")
    rolled = "accounting: {measurement: rolled_forward}"
    project.write("2026/scenarios/rolled.yaml", f"changes: {{{rolled}}}")
    project.succeed("run", "--year", "2026")
    return project


def layers(project, year, scenario):
    return project.query(
        "SELECT source, year(established_date), balance, payment FROM amortization_layers "
        "WHERE year = ? AND scenario = ?",
        *(year, scenario),
    )


def new_layers(project, year, scenario):
    return {row[0]: row[2] for row in layers(project, year, scenario) if row[1] == year}


def test_a_year_brings_in_the_unvalued_year_that_it_needs(years):
    assert years.query("SELECT DISTINCT year FROM key_results ORDER BY 1") == [(2025,), (2026,)]


def test_changes_of_plan_and_assumptions_open_their_own_layers(years):
    base, amended, both = (
        years.totals("starter", 2026, s) for s in ("baseline", "amended", "both")
    )
    assert base["aal"] < amended["aal"] < both["aal"]
    assert new_layers(years, 2026, "both") == approx(
        {
            "experience": new_layers(years, 2026, "baseline")["experience"],
            "plan_change": amended["aal"] - base["aal"],
            "assumption_change": both["aal"] - amended["aal"],
        }
    )
    assert both["tpl_plan_change"] == approx(amended["tpl"] - base["tpl"])
    assert both["tpl_assumption_change"] == approx(both["tpl"] - amended["tpl"])
    assert both["tpl_experience"] == approx(base["tpl_experience"])


@pytest.mark.parametrize(
    ("scenario", "continues", "rate"),
    [("both", "baseline", 0.07), ("lower_return",) * 2 + (0.065,)],
)
def test_layers_roll_at_the_rate_of_the_scenario_that_they_continue(
    years, scenario, continues, rate
):
    rolled = [(balance - paid) * (1 + rate) for *_, balance, paid in layers(years, 2025, continues)]
    carried = [row[2] for row in layers(years, 2026, scenario) if row[1] < 2026]
    assert carried == approx(rolled)


def test_an_assumption_kept_from_last_year_is_no_change(years):
    assert "assumption_change" in new_layers(years, 2025, "lower_return")
    assert "assumption_change" not in new_layers(years, 2026, "lower_return")


def test_the_liability_rolls_with_last_years_service_cost(years):
    before, now = years.totals("starter", 2025), years.totals("starter", 2026)
    assert now["service_cost"] == approx(before["normal_cost"])  # the plan has no DROP
    assert now["tpl_interest"] == approx(0.07 * (before["tpl"] + now["service_cost"] - 153_000 / 2))
    changes = now["service_cost"] + now["tpl_interest"] + now["tpl_experience"] - 153_000
    assert now["tpl"] == approx(before["tpl"] + changes)


def test_a_new_tier_is_valued_and_is_no_plan_change(starter):
    tier = "{pay_average_months: 60, retirement: {pension: {pension: {per_year: 1%}}}}"
    starter.add_2026(f"changes: {{tiers: {{second: {tier}}}}}")
    starter.edit("2026/census.csv", "1999-03-14,general", "1999-03-14,second")
    starter.succeed("run")
    assert set(new_layers(starter, 2026, "baseline")) == {"experience"}
    assert starter.query("SELECT count(*) FROM member_liabilities WHERE tier = 'second'") == [(1,)]


def test_a_liability_rolled_forward_from_a_direct_one_has_no_experience(years):
    before, rolled = years.totals("starter", 2025), years.totals("starter", 2026, "rolled")
    assert rolled["tpl"] == approx((before["tpl"] + before["normal_cost"]) * 1.07 - 153_000 * 1.035)
    assert rolled["tpl_experience"] == approx(0, abs=1e-6)


def test_the_schedule_of_returns_has_the_years_with_cash_flows(years):
    returns = (
        "SELECT fiscal_year, money_weighted_return FROM return_schedule WHERE scenario = 'baseline'"
    )
    assert years.query(returns) == [(2026, approx(120_000 / 3_580_000))]


def test_employers_keep_their_history_and_doubtful_figures_are_warned_of(starter):
    (starter.plan / "2025/opening/history.csv").unlink()
    starter.add_2026()
    starter.write(
        "2025/employers.csv", "employer,contributions\nCounty,78000\nWater District,26000"
    )
    starter.write(
        "2026/employers.csv", "employer,contributions\nCounty,65000\nwater  district,65000"
    )
    starter.edit("2026/financials.csv", "benefit_payments,153000", "benefit_payments,13000")
    starter.edit("2026/financials.csv", "income,120000", "income,-20000")
    gap = "13,000 is stated as paid in pension benefits, but the censuses imply 150,"
    assert gap in starter.succeed("run")
    shares = starter.query("SELECT last_proportion, proportion FROM employer_shares")
    assert shares == [(0.75, 0.5), (0.25, 0.5)]


def test_a_later_opening_folder_is_warned_of(two_years):
    (two_years.plan / "2026/opening").mkdir()
    assert "opening/ replaces last year's layers" in two_years.succeed("run")


def test_new_smoothing_is_a_change_of_method(two_years):
    two_years.write("2026/scenarios/narrow.yaml", "changes: {funding: {smoothing: {corridor: 0}}}")
    two_years.succeed("run")
    # With no corridor to move in, the assets are at market.
    change = two_years.totals("starter", 2026)["valuation_assets"] - 3_700_000
    assert new_layers(two_years, 2026, "narrow") == approx(
        new_layers(two_years, 2026, "baseline") | {"method_change": change}
    )
    lines = "SELECT source, amount FROM gain_loss WHERE scenario = ?"
    base, narrow = (dict(two_years.query(lines, name)) for name in ("baseline", "narrow"))
    assert narrow == approx(base | {"method_change": change}, abs=1e-6)


def test_the_economies_of_a_large_census_change_no_result(two_years, monkeypatch):
    before = two_years.contents()
    for limit in (
        "entryage.frames.MANY_ROWS",
        "entryage.annual.year.MOST_ROWS_KEPT",
        "entryage.experience.members.MEMBERS_AT_ONCE",
        "entryage.valuation.grouping.tally.MEMBERS_AT_ONCE",
        "entryage.valuation.grouping.batches.MOST_MEMBERS",
    ):
        monkeypatch.setattr(limit, 3)
    monkeypatch.setattr("entryage.files.reading.LARGEST_KEPT", 0)
    two_years.succeed("run", "--force")

    def roughly(row):
        return tuple(approx(x, 1e-9, 1e-5) if isinstance(x, float) else x for x in row)

    for name, rows in two_years.contents().items():
        assert rows == list(map(roughly, before[name])), name


def test_each_scenarios_own_increase_is_held_to_the_limit(starter):
    starter.add_2026(
        """changes:
  funding:
    side_funds: {increases: reserve}
    gain_sharing:
      {reserve: increases, to_reserve: 50%, increase_limits: [{funded_ratio: 50%, rate: 2%}]}"""
    )
    starter.write("2026/scenarios/generous.yaml", "valuation: {benefit_increase: 3%}")
    [warning] = (x for x in starter.succeed("run").splitlines() if "increase_is_allowed" in x)
    assert "generous: 3.00% is above the 2.00%" in warning


def test_projected_contributions_are_stated_in_one_way(starter):
    both = "{share_of_determined: 50%, rate_of_payroll: 10%}"
    starter.declare(f"accounting: {{projected_contributions: {both}}}")
    [problem] = starter.problems()
    assert "either share_of_determined or rate_of_payroll" in problem
