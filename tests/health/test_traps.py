"""What would give an ordinary health plan a wrong figure is refused, or warned of."""

import pytest
from pytest import approx

from tests.support.health import PAID_AS_IT_GOES, with_statements
from tests.support.in_memory import Valued
from tests.support.plain_health import add_2025, add_2026, plain_plan

PLAN, YEAR = "plan.yaml", "2024/valuation.yaml"
BOND_RATE = "municipal_bond_rate: 4%"
IMPLICIT = """
health:
  min_service: 10
  benefits: {medical: {paid: before_medicare}}
  premiums:
    medical:
      year: 2025
      trend: medical
      maximum: {single: 0}
      carriers: {ppo: {premium: {single: 800, two_party: 1600}}}
  trend: {medical: {2025: 7%, 2027: 6%, 2030: 5%}}
  assumptions:
    spouse_coverage: 50%
    age_factors:
      medical:
        retiree:
          male: {30: 0.5, 45: 0.85, 55: 1.35, 60: 1.7, 64: 2.05}
          female: {30: 0.95, 45: 1.05, 55: 1.4, 60: 1.6, 64: 1.85}
  funding: {amortization: {method: level_percent, periods: {experience: {years: 20}}}}
  accounting: {projected_contributions: {share_of_determined: 0}}
"""


@pytest.fixture
def beside_a_pension(starter):
    starter.declare(IMPLICIT)
    with_statements(starter, 2025, PAID_AS_IT_GOES.format(5_000).replace("\n", ",\n"))
    return starter


def health_of(year):
    return {row["member_id"]: row for row in year.rows("member_liabilities", program="health")}


def test_only_those_who_retire_from_service_may_be_covered(beside_a_pension):
    year = Valued(beside_a_pension, 2025)
    assert [x for x in year.warnings if "health has no `covers`" in x]
    assert sum(x["pvfb_termination"] for x in health_of(year).values()) > 0
    covers = "covers: {retirement: true, disability: true, death: true}"
    beside_a_pension.edit(PLAN, "min_service: 10", f"min_service: 10\n  {covers}")
    year = Valued(beside_a_pension, 2025)
    assert not [x for x in year.warnings if "covers" in x]
    members = health_of(year).values()
    assert not any(x["pvfb_termination"] for x in members)
    found = [sum(x[name] for x in members) for name in ("aal", "normal_cost")]
    assert found == approx([182_242, 4_874], abs=1)


def test_a_spouse_may_go_by_their_own_age(beside_a_pension):
    beside_a_pension.write(
        "2025/census.csv",
        "member_id,status,sex,birth_date,tier,service,annual_benefit,health_coverage,"
        "beneficiary_sex,beneficiary_birth_date\n"
        "wife_of_58,retired,M,1959-06-30,general,25,30000,two_party,F,1967-06-30\n"
        "husband_of_68,retired,F,1967-06-30,general,25,30000,two_party,M,1957-06-30\n"
        "alone_at_58,retired,F,1967-06-30,general,25,30000,single,M,1957-06-30\n",
    )
    assert [x for x in Valued(beside_a_pension, 2025).warnings if "has no spouse_goes_by" in x]
    beside_a_pension.edit(PLAN, "before_medicare", "before_medicare, spouse_goes_by: own_age")
    aal = {name: x["aal"] for name, x in health_of(Valued(beside_a_pension, 2025)).items()}
    # In each, one woman of 58 is covered until 65.
    assert list(aal.values()) == approx([42_365] * 3, abs=1)


@pytest.mark.parametrize(
    ("file", "old", "new", "warning"),
    [
        (PLAN, "claims: 10000, ", "", "no implicit subsidy is valued"),
        (PLAN, "claims:", "maximum: {single: 200}, claims:", "a maximum that rises"),
        (PLAN, "single: 500", "single: 6000", "Is that a year's?"),
        (PLAN, "claims: 10000", "claims: 830", "Claims are for a year"),
        (PLAN, "paid: before", "eligible: service >= 21, paid: before", "valued at nothing"),
        (YEAR, BOND_RATE, f"{BOND_RATE}\nreporting_date: 2025-09-30", "more than the 12 months"),
    ],
)
def test_a_warning(tmp_path, file, old, new, warning):
    project = plain_plan(tmp_path)
    project.edit(file, old, new)
    assert [x for x in Valued(project, 2024).warnings if warning in x]


@pytest.mark.parametrize(
    ("file", "old", "new", "problem"),
    [
        (PLAN, "  covers: {retirement: true}\n", "", "health.covers: expected this key"),
        (PLAN, "  timing:", "  interest_rate: 6%\n  timing:", "no such key with no trust"),
        (PLAN, "  timing:", "  account_interest_rate: 3%\n  timing:", "with no pension"),
        (PLAN, "retiree_pays: 50%", "retiree_pays: $50", "retiree_pays"),
        (PLAN, "claims: 10000", "claims: costs(age)", "says `unit: dollars`"),
        (PLAN, "{ppo: {", "{ppo: {elected: 60%, ", "shares that add up to 100%"),
        (YEAR, BOND_RATE, "", "municipal_bond_rate: expected the 20-year rate"),
        (YEAR, BOND_RATE, f"{BOND_RATE}\nrestarts_at_market: true", "with no trust"),
        (YEAR, BOND_RATE, f"{BOND_RATE}\nhealth: {{covered_payroll: 9}}", "top of the file"),
        (YEAR, "2024-06-30", "2023-06-30", "or a measurement_date"),
        (YEAR, "2024-06-30", "2021-06-30\nmeasurement_date: 2024-06-30", "within 30 months"),
        (YEAR, "2024-06-30", "2024-09-30\nmeasurement_date: 2024-06-30", "no earlier than"),
    ],
)
def test_a_refusal(tmp_path, file, old, new, problem):
    project = plain_plan(tmp_path)
    project.write("tables/costs.csv", "age,cost\n60,9000\n61,9500\n")
    project.edit(file, old, new)
    assert problem in project.problems()[0]


@pytest.mark.parametrize(
    ("more", "warning"),
    [("year: 2026", "has claims that were 2024's"), ("claims: 11000", "its `year` is still 2024")],
)
def test_premiums_claims_and_their_year_are_renewed_together(tmp_path, more, warning):
    project, premium = plain_plan(tmp_path), "carriers: {ppo: {premium: {single: 600}}}"
    add_2025(project)
    add_2026(project, more=f"changes: {{health: {{premiums: {{medical: {{{more}, {premium}}}}}}}}}")
    assert [x for x in Valued(project, 2026).warnings if warning in x]


@pytest.mark.parametrize(("experience", "is_wrong"), [(-2000, False), (2000, True)])
def test_a_history_that_does_not_foot(tmp_path, experience, is_wrong):
    project = plain_plan(tmp_path)
    project.write(
        "2024/opening/history.csv",
        "fiscal_year,tpl,service_cost,tpl_interest,tpl_experience,benefits_and_refunds\n"
        f"2022,80000,,,,\n2023,77000,3000,3000,{experience},7000\n",
    )
    assert (
        any("lead to a liability of 81,000" in x for x in Valued(project, 2024).warnings)
        == is_wrong
    )


def test_a_list_of_employers_at_odds_with_the_year(tmp_path):
    project = plain_plan(tmp_path)
    add_2025(project, "paid_by_employer: {explicit: 3000}\ncontributions_after_measurement: 7500")
    project.write(
        "2025/employers.csv", "employer,contributions,contributions_after_measurement\na,9000,7000"
    )
    found = " ".join(Valued(project, 2025).warnings)
    assert "only 7,000 was paid" in found
    assert "7,000 in employers.csv, but 7,500" in found


def test_an_enrolled_retiree_who_costs_nothing_anyway_is_no_warning(tmp_path):
    project = plain_plan(tmp_path)
    project.edit(PLAN, "paid: before", "eligible: service >= 5, paid: before")
    project.edit("2024/census.csv", "1962-06-30", "1952-06-30")
    assert Valued(project, 2024).warnings == []


def test_a_plan_that_forgets_to_say_it_has_no_trust_is_told_how(tmp_path):
    project = plain_plan(tmp_path)
    project.edit(PLAN, "has_trust: false\n", "")
    assert "has_trust: false" in project.invoke("check").output


def test_a_new_census_under_last_years_date_is_not_passed_over(tmp_path):
    project = plain_plan(tmp_path)
    add_2025(project)
    census = (project.plan / "2024/census.csv").read_text()
    project.write("2025/census.csv", census.replace("staff,10", "staff,11"))
    assert "a new valuation_date for it" in project.problems()[0]
