"""GASB 68's pension expense, and the deferrals that the year adds."""

from dataclasses import dataclass

from entryage.accounting.deferrals import (
    INVESTMENT_YEARS,
    CollectiveSource,
    Deferral,
    gross,
    reported,
)
from entryage.accounting.net_pension_liability import NetPensionLiability
from entryage.funding.assets.cash_timing import CashTiming
from entryage.funding.assets.financials import Changes
from entryage.plan.basis import Basis


@dataclass(frozen=True)
class PensionExpense:
    """Each component has the sign with which it enters the expense, except `projected_earnings`."""

    service_cost: float
    tpl_interest: float
    tpl_plan_change: float
    members_share: float
    projected_earnings: float
    admin_expenses: float
    other_changes: float
    recognized_experience: float
    recognized_assumption_change: float
    recognized_investment: float
    pension_expense: float
    service_life: float
    recognition_years: float
    deferred_outflows: float
    deferred_inflows: float
    deferred_outflows_gross: float
    deferred_inflows_gross: float


def investment_deferral(
    brought: list[Deferral], statement: Changes, prior: Basis, year: int
) -> Deferral:
    """Projected less actual earnings, unless an opening ledger states it."""
    for deferral in brought:
        if (deferral.source, deferral.fiscal_year) == ("investment", year):
            return deferral
    months = prior.plan.funding.employer_pays_after_months
    opening = statement.opening_net_position + statement.other_income / 2
    invested = CashTiming(months).average_invested(statement, opening)
    shortfall = prior.plan.assumptions.interest_rate * invested - statement.net_investment_income
    return Deferral("investment", year, shortfall, INVESTMENT_YEARS)


def carry_deferrals(
    brought: list[Deferral], accounts: NetPensionLiability, investment: Deferral, period: float
) -> list[Deferral]:
    """Earlier years' that are not yet fully recognized, and this year's. Any named layers that are
    brought in for this year are a part of its amounts."""
    year = investment.fiscal_year
    named = [each for each in brought if each.fiscal_year == year and each.name]

    def rest(source: CollectiveSource, whole: float | None) -> Deferral:
        amount = (whole or 0) - sum(each.amount for each in named if each.source == source)
        return Deferral(source, year, amount, period)

    new = [
        rest("experience", accounts.tpl_experience),
        rest("assumption_change", accounts.tpl_assumption_change),
        *named,
        investment,
    ]
    earlier = [each for each in brought if each.balance(year - 1)]
    if accounts.tpl_experience is None:  # GASB 68's transition takes all the new layers or none
        return earlier + [each for each in brought if each.fiscal_year == year]
    return earlier + [each for each in new if abs(each.amount) >= 0.005]


def pension_expense(
    accounts: NetPensionLiability,
    statement: Changes,
    deferrals: list[Deferral],
    investment: Deferral,
    service_life: float,
    period: float,
) -> PensionExpense | None:
    """None if the year's changes in the liability are not known."""
    if accounts.service_cost is None or accounts.tpl_interest is None:
        return None
    year, earnings = investment.fiscal_year, statement.net_investment_income + investment.amount

    def recognized(source: str) -> float:
        return sum(each.recognized(year) for each in deferrals if each.source == source)

    components = {
        "service_cost": accounts.service_cost,
        "tpl_interest": accounts.tpl_interest,
        "tpl_plan_change": accounts.tpl_plan_change or 0,
        "members_share": -statement.member_contributions,
        "admin_expenses": statement.admin_expenses,
        "other_changes": -statement.other_changes - statement.other_income,
        "recognized_experience": recognized("experience"),
        "recognized_assumption_change": recognized("assumption_change"),
        "recognized_investment": recognized("investment"),
    }
    outflows, inflows = map(sum, zip(*reported(deferrals, year).values(), strict=True))
    gross_outflows, gross_inflows = gross(each.balance(year) for each in deferrals)
    return PensionExpense(
        **components,
        projected_earnings=earnings,
        pension_expense=sum(components.values()) - earnings,
        service_life=service_life,
        recognition_years=period,
        deferred_outflows=outflows,
        deferred_inflows=inflows,
        deferred_outflows_gross=gross_outflows,
        deferred_inflows_gross=gross_inflows,
    )


def expense_by_balances(
    accounts: NetPensionLiability, statement: Changes, opening_deferred: float, deferred: float
) -> float:
    """The same expense from the other side: what the balance sheet and contributions imply."""
    opening_npl = (accounts.opening_tpl or 0) - statement.opening_net_position
    opening_npl -= statement.restatement
    contributions = statement.employer_contributions + statement.nonemployer_contributions
    return accounts.npl - opening_npl + contributions - (deferred - opening_deferred)
