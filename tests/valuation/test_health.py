"""A health program for the starter plan. The plain reference gives the expected liabilities."""

from datetime import date

import pytest
import yaml
from pytest import approx

import entryage
from assets.printing.reports import Reader
from tests.reference import HealthReference
from tests.support.health import HEALTH, PAID_AS_IT_GOES, with_health, with_statements
from tests.support.projects import STATEMENTS_2026, Workspace
from tests.support.reports import build, read_warehouse, row, titled

MAXIMUM = "maximum: {single: 200}"
FORECAST = """
  forecast:
    years: 3
    contributions: {rate_of_payroll: 15%}
    health_contributions: {share_of_determined: 0}"""
NEW_TERMS = """municipal_bond_rate: 3.5%
changes:
  health:
    premiums: {medical: {year: 2026, maximum: {single: 600, two_party: 1080}}}
    trend: {medical!: {2026: 7%, 2028: 5%}}
"""


@pytest.fixture(scope="module")
def unfunded(tmp_path_factory):
    """In 2026, premiums are above their trend, the trend is raised, and bond yields have fallen."""
    project = Workspace(tmp_path_factory.mktemp("unfunded"))
    project.add_starter()
    with_health(project).add_2026(NEW_TERMS)
    project.edit("2025/valuation.yaml", "\n", f"\nchanges_this_year: {FORECAST}\n")
    with_statements(project, 2026, PAID_AS_IT_GOES.format(32_000))
    project.succeed("run")
    return project


def plainly(project, year, rate, *, trend=(0.06, 0.05), premiums=(2025, 500), measure="tpl"):
    plan = yaml.safe_load((project.plan / "plan.yaml").read_text())
    plan["assumptions"]["interest_rate"] = rate
    (since, single), health = premiums, plan["health"]
    past = {2024: 0.06} if year == 2025 else {}  # a sensitivity leaves it as it was
    health["trend"]["medical"] = past | dict(zip((2025, 2028), trend, strict=True))
    health["premiums"]["medical"] |= {
        "year": since,
        "maximum": {"single": single, "two_party": 1.8 * single},
    }
    reference = HealthReference(plan, project.plan / "tables", date(year, 6, 30))
    basis = entryage.load_basis(project.plan, year)
    census = entryage.read_census(project.plan / f"{year}/census.csv", basis)
    return sum(reference.value(member)[measure] for member in census.to_dicts())


def test_an_unfunded_plan_is_measured_at_the_bond_rate_with_both_sensitivities(unfunded):
    totals = unfunded.totals("starter", 2025, program="health")
    expected = {
        "single_discount_rate": 0.04,
        "fiduciary_net_position": 0,
        "aal": plainly(unfunded, 2025, 0.07),
        "npl": plainly(unfunded, 2025, 0.04),
        "npl_rate_down": plainly(unfunded, 2025, 0.03),
        "tpl_trend_down": plainly(unfunded, 2025, 0.04, trend=(0.05, 0.04)),
        "npl_trend_up": plainly(unfunded, 2025, 0.04, trend=(0.07, 0.06)),
    }
    assert {name: totals[name] for name in expected} == approx(expected)


def test_premiums_and_trend_are_sources_of_their_own(unfunded):
    ours = dict(unfunded.query("SELECT source, amount FROM gain_loss WHERE program = 'health'"))
    before, repriced = (
        plainly(unfunded, 2026, 0.07, premiums=x) for x in ((2025, 500), (2026, 600))
    )
    retrended = plainly(unfunded, 2026, 0.07, premiums=(2026, 600), trend=(0.07, 0.05))
    assert (ours["premiums"], ours["trend"]) == approx((repriced - before, retrended - repriced))
    assert ours["assumption_change"] == approx(0, abs=1e-6)
    assert abs(ours["unexplained"]) < 1e-4 * before  # from fractions of a year's service


def test_opeb_expense_defers_experience_and_the_new_trend_and_rate(unfunded):
    totals, new = unfunded.totals("starter", 2026, program="health"), {"premiums": (2026, 600)}
    opening = plainly(unfunded, 2025, 0.04)
    cost = plainly(unfunded, 2025, 0.04, measure="next_service_cost")
    interest = 0.04 * (opening + cost - 32_000 / 2)
    closing = plainly(unfunded, 2026, 0.035, trend=(0.07, 0.05), **new)
    assert totals["tpl_assumption_change"] == approx(closing - plainly(unfunded, 2026, 0.04, **new))
    deferred = closing - (opening + cost + interest - 32_000)
    years = round(totals["service_life"], 2)
    assert totals["pension_expense"] == approx(cost + interest + deferred / years)


def test_each_program_has_its_own_contributions_in_a_forecast(unfunded):
    columns = "employer_paid / payroll, shortfall / benefit_payments"
    query = f"SELECT {columns} FROM forecasts WHERE forecast_year = 2027 ORDER BY program"
    half_year = 1.07**0.5
    assert unfunded.query(query) == [approx((0, half_year), 0.01), approx((0.15 / half_year, 0))]


def test_the_gasb_report_speaks_of_opeb(unfunded):
    with read_warehouse(unfunded) as db:
        report = build(unfunded, Reader(db, "starter"), 2026, "baseline", "gasb")
    assert report.title == "GASB 67, 68, 74 and 75"
    assert "The net OPEB liability rose" in titled(report, "Health: what moved, and why").blocks[0]
    totals = unfunded.totals("starter", 2026, program="health")
    shown = row(report, "Health: sensitivity to the trend of health costs", "Net OPEB liability")
    assert [x.value for x in shown] == [totals[f"npl{x}"] for x in ("_trend_down", "", "_trend_up")]


def test_health_can_begin_in_a_later_year_and_leaves_the_pension_alone(two_years):
    before = two_years.totals("starter", 2026)
    changes = yaml.safe_dump({"changes": yaml.safe_load(HEALTH)})
    two_years.edit("2026/valuation.yaml", "\n", f"\nmunicipal_bond_rate: 4%\n{changes}")
    two_years.write("2026/financials.csv", STATEMENTS_2026 + PAID_AS_IT_GOES.format(0))
    two_years.succeed("run")
    after = two_years.totals("starter", 2026)
    assert {name: after[name] for name in before} == approx(before)
    layers = "SELECT year, source, balance FROM amortization_layers WHERE program = 'health'"
    aal = two_years.totals("starter", 2026, program="health")["aal"]
    assert two_years.query(layers) == [(2026, "initial", approx(aal))]


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("trend: medical,", "trend: dental,", "key health.premiums.medical.trend: found 'dental'"),
        ("  min_service: 5", "  tiers: [police]", "key health.tiers: found 'police'"),
        ("benefits: {medical:", "benefits: {drugs: {}, medical:", "key health.premiums"),
        (
            "maximum: {single: 500",
            "carriers: {a: {elected: 60%, premium: {single: 1}}}, maximum: {single: 500",
            "shares that add up to 100%",
        ),
        (
            "accounting: {proj",
            "accounting: {standards: gasb_67_68, proj",
            "key health.accounting.standards",
        ),
    ],
)
def test_a_fault_in_the_health_key_is_named(starter, old, new, problem):
    with_health(starter).edit("plan.yaml", old, new)
    [found] = starter.problems()
    assert problem in found


def test_a_change_for_one_year_ends_with_it_and_a_marked_key_is_replaced_whole(starter):
    starter.add_2026()
    changes = "changes_this_year: {funding: {smoothing!: {years: 3}}}"
    starter.edit("2025/valuation.yaml", "\n", f"\n{changes}\n")
    found = (
        entryage.load_basis(starter.plan, year).plan.funding.smoothing for year in (2025, 2026)
    )
    assert [(x.years, x.corridor) for x in found] == [(3, None), (5, 0.2)]


@pytest.mark.parametrize(
    ("tiers", "own", "payrolls"),
    [
        ("", "", (800_000, 742_000)),
        ("tiers: [general]", "", (None, None)),
        ("tiers: [general]", "health: {projected_payroll: 5, covered_payroll: 4}", (5, 4)),
    ],
)
def test_health_shares_payrolls_only_if_it_covers_everyone(starter, tiers, own, payrolls):
    starter.declare(f"{HEALTH}  {tiers}")
    starter.edit("plan.yaml", "  general:\n", "  general: &general\n")
    starter.edit("plan.yaml", "\nassumptions:", "  police: *general\n\nassumptions:")
    starter.edit("2025/valuation.yaml", "\n", f"\nprojected_payroll: 800000\n{own}\n")
    year = entryage.load_basis(starter.plan, 2025, program="health").valuation
    assert (year.projected_payroll, year.covered_payroll) == payrolls


def health_values(project, *rows):
    """Of members whose benefit ends at Medicare age, and who cost twice the blended premium."""
    project.declare(HEALTH.replace("{earned_per_year: 4%}", "{paid: before_medicare}"))
    carriers = "carriers: {ppo: {premium: {single: 800, two_party: 1600}}}"
    project.edit("plan.yaml", "maximum: {single: 500, two_party: 900}", f"{MAXIMUM}, {carriers}")
    factors = "age_factors: {medical: {retiree: {male: {30: 2}, female: {30: 2}}}}"
    project.edit("plan.yaml", "spouse_coverage: 50%", f"spouse_coverage: 0, {factors}")
    header = "member_id,status,sex,birth_date,service,annual_pay,annual_benefit,"
    header += "health_coverage,health_subsidy"
    project.write("2025/census.csv", "\n".join([header, *rows]))
    basis = entryage.load_basis(project.plan, 2025, program="health")
    census = entryage.read_census(project.plan / "2025/census.csv", basis)
    return entryage.value_census(census, basis).members


def test_the_censuss_subsidy_replaces_only_what_the_employer_pays(starter):
    retirees = (
        f"{n},retired,M,1965-06-30,25,,30000,single,{x}" for n, x in enumerate(("", 2400, 0))
    )
    blank, stated, unsubsidized = health_values(starter, *retirees)["aal"]
    assert (stated, unsubsidized) == approx((blank, blank * 800 / (800 + 200)))


def test_a_member_who_has_outlasted_the_benefit_has_no_liability_and_no_cost(starter):
    values = health_values(starter, "1,active,F,1959-06-30,20,90000,,,")
    assert values.select("aal", "normal_cost", "tpl", "next_service_cost").row(0) == (0, 0, 0, 0)


def test_a_program_with_no_assets_is_discounted_at_the_bond_rate_by_default(starter):
    with_health(starter).edit(
        "plan.yaml", "{projected_contributions: {share_of_determined: 0}}", "{}"
    )
    starter.succeed("run")
    totals = starter.totals("starter", 2025, program="health")
    assert totals["single_discount_rate"] == 0.04
    assert totals["tpl"] == approx(plainly(starter, 2025, 0.04))


def test_amending_a_fixed_maximum_is_a_change_of_benefit_terms(starter):
    with_health(starter).edit("plan.yaml", "maximum: {", "maximum_trend_cap: 0, maximum: {")
    raised = "{premiums: {medical: {maximum: {single: 600, two_party: 1080}}}}"
    starter.add_2026(f"municipal_bond_rate: 4%\nchanges: {{health: {raised}}}")
    with_statements(starter, 2026, PAID_AS_IT_GOES.format(32_000))
    starter.succeed("run")

    def effect(rate):
        return plainly(starter, 2026, rate, premiums=(2025, 600)) - plainly(starter, 2026, rate)

    assert starter.totals("starter", 2026, program="health")["tpl_plan_change"] == approx(
        effect(0.04)
    )
    layer = "SELECT balance FROM amortization_layers WHERE source = 'plan_change'"
    assert starter.query(layer) == [(approx(effect(0.07)),)]
