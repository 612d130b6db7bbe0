"""A plan with no pension that sets money aside."""

import pytest
from pytest import approx

from tests.support.in_memory import Valued
from tests.support.plain_health import (
    IN_2024,
    PLAN,
    annuity,
    liability,
    plain_plan,
    service_cost,
    total,
)

FUNDING = """{smoothing: {method: market_value}, due_after_months: 0,
  amortization: {method: level_dollar, periods: {experience: {years: 10}}}}"""
PAID = "paid_by_employer: {explicit: 3000, implicit: 4000}"


def with_pay(census):
    header, *rows = census.splitlines()
    lines = (f"{row},{'50000' * (',active,' in row)}" for row in rows)
    return "\n".join([f"{header},annual_pay", *lines])


def statements(opening, closing, contributions):
    earned = closing - opening - contributions
    amounts = {"opening_net_position": opening, "employer_contributions": contributions}
    amounts |= {"investment_income": earned, "closing_net_position": closing}
    return "item,amount\n" + "".join(f"{item},{x}\n" for item, x in amounts.items())


@pytest.fixture
def funded(tmp_path):
    project = plain_plan(tmp_path)
    text = PLAN.replace("has_trust: false", f"funding: {FUNDING}")
    project.write("plan.yaml", text.replace("assumptions:", "assumptions:\n  interest_rate: 6%"))
    project.write("2024/census.csv", with_pay(IN_2024))
    (project.plan / "2024/opening").mkdir()
    project.write("2024/financials.csv", statements(30_000, 40_000, 8_000))
    return project


def test_the_trust_is_funded_and_the_liability_is_net(funded):
    year, aal = Valued(funded, 2024), total(liability, 0.06)
    assert (year["aal"], year["npl"]) == approx((aal, aal - 40_000))
    due = total(service_cost, 0.06) + (aal - 40_000) / annuity(10, 0.06)
    assert year["employer_contribution"] == approx(due)


def test_a_year_with_no_census_has_its_own_assets(funded):
    dates = "valuation_date: 2024-06-30\nmeasurement_date: 2025-06-30"
    funded.write("2025/valuation.yaml", f"{dates}\nmunicipal_bond_rate: 4%\n{PAID}")
    funded.write("2025/financials.csv", statements(40_000, 45_000, 2_000))
    year = Valued(funded, 2025)
    rolled = (total(liability, 0.06) + total(service_cost, 0.06)) * 1.06 - 7000 * 1.03
    assert (year["tpl"], year["npl"]) == approx((rolled, rolled - 45_000))
    assert year["tpl_experience"] == approx(0, abs=1e-6)
    # What the employer pays from its own pocket passes through, and earns nothing.
    assert year["projected_earnings"] == approx(0.06 * (40_000 + 2_000 / 2))


def test_a_forecast_pays_what_the_plans_own_contributions_say(funded):
    funded.declare("forecast: {years: 12, group: closed}")
    *_, last = Valued(funded, 2024).rows("forecasts")
    assert last["uaal"] == approx(0, abs=0.01 * total(liability, 0.06))
    half = {"changes": {"forecast": {"contributions": {"share_of_determined": 0.5}}}}
    [first, *_], [usual, *_] = (Valued(funded, 2024, x).rows("forecasts") for x in (half, None))
    assert first["employer_paid"] == approx(usual["employer_paid"] / 2)


def test_a_plan_that_starts_a_trust_keeps_its_history(tmp_path):
    project = plain_plan(tmp_path)
    project.write("2024/census.csv", with_pay(IN_2024))
    project.write(
        "2025/valuation.yaml",
        f"valuation_date: 2024-06-30\nmeasurement_date: 2025-06-30\nmunicipal_bond_rate: 4%\n{PAID}"
        f"\nchanges:\n has_trust: true\n assumptions: {{interest_rate: 6%}}\n funding: {FUNDING}",
    )
    project.write("2025/financials.csv", statements(0, 60_000, 60_000))
    year = Valued(project, 2025)
    at_4, at_6 = (
        (total(liability, i) + total(service_cost, i)) * (1 + i) - 7000 * (1 + i / 2)
        for i in (0.04, 0.06)
    )
    assert year["service_cost"] == approx(total(service_cost, 0.04))
    assert year["projected_earnings"] == approx(0.06 * 60_000 / 2)
    assert (year["npl"], year["tpl_assumption_change"]) == approx((at_6 - 60_000, at_6 - at_4))
