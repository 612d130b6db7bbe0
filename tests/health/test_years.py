"""A plan with no pension, from its first census, through a year with none, to its next."""

import pytest
from pytest import approx

from tests.support.in_memory import Valued
from tests.support.plain_health import (
    HEADER,
    IN_2026,
    add_2025,
    add_2026,
    future_costs,
    liability,
    plain_plan,
    service_cost,
    total,
)

OPENING, COST = total(liability, 0.04), total(service_cost, 0.04)
PREMIUM = "carriers: {ppo: {premium: {single: 551.25}}}"  # as expected by 2026
SERVICE_LIFE = 3.67  # (10 + 1 + 0) ÷ 3


def rolled(rate, paid=7000):
    return (total(liability, rate) + total(service_cost, rate)) * (1 + rate) - paid * (1 + rate / 2)


def sources(year):
    return {row["source"]: row["amount"] for row in year.rows("gain_loss")}


@pytest.fixture
def project(tmp_path):
    return plain_plan(tmp_path)


def test_a_first_year_is_measured_at_the_bond_rate(project):
    year = Valued(project, 2024)
    assert year.warnings == []
    assert year["single_discount_rate"] == 0.04
    assert (year["tpl"], year["npl"], year["normal_cost"]) == approx((OPENING, OPENING, COST))
    assert year["tpl_rate_down"] == approx(total(liability, 0.03))
    assert year["tpl_rate_up"] == approx(total(liability, 0.05))
    assert year["implicit_tpl"] == approx(OPENING * 4 / 7)
    assert (year["next_year_benefit_payments"], year["next_year_implicit_payments"]) == (7000, 4000)
    assert not {"employer_contribution", "funded_ratio"} & set(year)


def test_a_year_with_no_census_is_rolled_forward_at_its_own_rate(project):
    add_2025(project, "paid_by_employer: {explicit: 3500}", rate="5%")
    year = Valued(project, 2025)
    assert year.warnings == []
    paid = 3500 + 4000
    interest = 0.04 * (OPENING + COST - paid / 2)
    experience, new_rate = 500 * 1.02, rolled(0.05) - rolled(0.04)
    assert year["tpl"] == approx(rolled(0.05))
    assert (year["service_cost"], year["tpl_interest"]) == approx((COST, interest))
    assert (year["tpl_experience"], year["tpl_assumption_change"]) == approx((experience, new_rate))
    recognized = (experience + new_rate) / SERVICE_LIFE
    assert year["pension_expense"] == approx(COST + interest + recognized)
    assert year["deferred_inflows"] == approx(-new_rate * (1 - 1 / SERVICE_LIFE))
    assert sources(year)["roll_forward"] == approx(0, abs=1e-6)


def test_an_amendment_in_a_year_with_no_census_is_expensed_at_once(project):
    add_2025(project, "changes: {health: {benefits: {medical: {retiree_pays: 100%}}}}")
    year = Valued(project, 2025)
    assert year["tpl_plan_change"] == approx(-rolled(0.04) * 3 / 7)
    assert year["pension_expense"] == approx(COST + year["tpl_interest"] - rolled(0.04) * 3 / 7)
    assert [x for x in year.warnings if "has no paid_by_employer.explicit" in x]


def test_a_census_from_the_middle_of_the_year_is_rolled_for_its_months(project):
    dates = "valuation_date: 2024-06-30\nmeasurement_date: 2024-12-31\n"
    project.write("2024/valuation.yaml", f"{dates}municipal_bond_rate: 4%")
    assert Valued(project, 2024)["tpl"] == approx((OPENING + COST / 2) * 1.02 - 3500 * 1.01)


def test_the_next_census_shows_two_years_of_each_members_experience(project):
    add_2025(project)
    near = IN_2026.splitlines()[2]
    add_2026(project, f"{HEADER}{near}\nnew,active,M,1984-06-30,staff,2,single,\n")
    project.write("2026/exits.csv", "member_id,reason\nretiree,death\n")
    year = Valued(project, 2026)
    assert year["tpl"] == approx(liability(42, 0.04, 2026) + future_costs(61, 0.04, 2026))
    losses = {row["member_id"]: row for row in year.rows("member_gain_loss")}
    assert losses["far"]["termination"] == approx(-liability(52, 0.04, 2026))
    assert losses["new"]["new_entrants"] == approx(liability(42, 0.04, 2026))
    half_of_two_years = (7000 * 1.04**2 + 7350 * 1.04) / 2
    released = future_costs(64, 0.04, 2026) + half_of_two_years
    assert losses["retiree"]["death_after_retirement"] == approx(-released)
    assert sum(sources(year).values()) == approx(year["tpl"])
    assert year["experience_gain"] == approx(-year["tpl_experience"])


def test_a_yearly_census_that_ages_as_assumed_leaves_nothing_unexplained(project):
    project.edit("2024/census.csv", "1965-06-30,staff,19", "1966-06-30,staff,18")
    text = "valuation_date: 2025-06-30\nmunicipal_bond_rate: 4%\npaid_by_employer: {explicit: 3000}"
    project.write("2025/valuation.yaml", text)
    census = (project.plan / "2024/census.csv").read_text()
    project.write("2025/census.csv", census.replace(",10,", ",11,").replace(",18,", ",19,"))
    year = Valued(project, 2025)
    found = sources(year)
    # The year's costs are paid as it opens, where GASB's interest takes them at its middle.
    assert found.pop("timing") == approx(-7000 * 0.02)
    expected = ("opening", "service_cost", "interest", "benefits_paid")
    assert {x: own for x, own in found.items() if abs(own) > 1e-6 and x not in expected} == {}
    assert year.warnings == []


def test_new_premiums_are_experience_and_new_trend_rates_are_an_assumption(project):
    add_2025(project)
    dearer = f"premiums: {{medical: {{year: 2026, claims: {10_700 * 1.05**2}, {PREMIUM}}}}}"
    add_2026(project, more=f"changes: {{health: {{{dearer}}}}}")
    year, as_assumed = Valued(project, 2026), total(liability, 0.04, 2026)
    assert sources(year)["premiums"] == approx(as_assumed / 10)
    assert not [x for x in year.warnings if "health.premiums" in x]
    assert year["tpl_assumption_change"] == approx(0, abs=1e-6)

    add_2026(project, more="changes: {health: {trend: {medical: {2026: 6%}}}}")
    year = Valued(project, 2026)
    assert year["tpl_assumption_change"] == approx(year["tpl"] - as_assumed)
    assert year["tpl"] > as_assumed


def test_many_members_who_vanish_are_a_question(project):
    lines = (f"e{n},active,M,1984-06-30,staff,5,single,\n" for n in range(12))
    project.write("2024/census.csv", HEADER + "".join(lines))
    add_2025(project)
    add_2026(project, f"{HEADER}e0,active,M,1984-06-30,staff,7,single,\n")
    assert "vanished 11" in project.invoke("run").output


def test_retirees_whose_service_skips_a_band_are_each_paid_once(project):
    project.edit("plan.yaml", "pays: 50%", "pays: 100% if service >= 10 and service < 20 else 50%")
    lines = (f"r{n},retired,F,1962-06-30,staff,{n},single,\n" for n in (5, 30))
    project.write("2024/census.csv", HEADER + "".join(lines))
    assert Valued(project, 2024)["next_year_benefit_payments"] == approx(2 * 7000)


def test_service_is_counted_from_hire_dates(project):
    project.write(
        "2024/census.csv",
        "member_id,status,sex,birth_date,tier,hire_date\nfar,active,M,1974-06-30,staff,2014-06-30",
    )
    year = Valued(project, 2024)
    assert year["tpl"] == approx(liability(50, 0.04))
    assert year.rows("filled_values") == []


def test_employees_to_whom_the_plan_is_closed_are_not_counted(project):
    project.edit("plan.yaml", "paid: before", "eligible: sex == F, paid: before")
    add_2025(project)
    year = Valued(project, 2025)
    [active] = year.rows("health_participants", status="active")
    assert (active["not_covered"], active["not_yet_enrolled"]) == (1, 1)
    assert year["service_life"] == (1 + 0) / 2


def test_employers_share_the_total_liability(project):
    add_2025(project, "paid_by_employer: {explicit: 3000}")
    for year, city in ((2024, 75), (2025, 60)):
        rows = f"city,2000,{city}\nutility,1000,{100 - city}\n"
        project.write(f"{year}/employers.csv", f"employer,contributions,proportion_basis\n{rows}")
    shares = {row["employer"]: row for row in Valued(project, 2025).rows("employer_shares")}
    assert shares["city"]["npl"] == approx(0.6 * rolled(0.04), abs=0.01)
    assert shares["utility"]["npl"] == approx(0.4 * rolled(0.04), abs=0.01)
    paid = [(shares[x]["contributions"], shares[x]["nonemployer_revenue"]) for x in shares]
    assert paid == [(2000 + 0.6 * 4000, 0), (1000 + 0.4 * 4000, 0)]
    layers = Valued(project, 2025).rows("employer_deferrals", employer="utility")
    amounts = {row["source"]: row["amount"] for row in layers}
    assert amounts["proportion_change"] == approx(0.15 * OPENING, abs=0.01)
