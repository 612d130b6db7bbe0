"""A forecast year's contributions, and what becomes of the fund. Lists are by cost group."""

from dataclasses import dataclass, replace

from entryage.funding.assets.cash_timing import CashTiming
from entryage.funding.assets.financials import Changes
from entryage.plan.basis import Basis
from entryage.plan.interest import Terms
from entryage.vectorized import greater


@dataclass(frozen=True)
class Cash:
    """Contributions and expenses are as of the due date."""

    employer: float
    employer_on_payroll: float  # had all of the valuation's payroll been earned
    members: float
    expenses: float
    paid_in: list[float]  # less expenses
    shortfall: float  # what the employer must add, by the year's end, once the fund has run out
    statement: Changes

    @classmethod
    def of(
        cls,
        opening: float,
        rate_of_return: float,
        employer: list[float],
        employer_on_payroll: float,
        members: list[float],
        benefit_values: list[float],
        expenses: list[float],
        basis: Basis,
        *,
        may_be_overdrawn: bool,
    ) -> "Cash":
        """The funding rules measure returns by their own timing. So the statement has the amounts
        that, by that measure, are worth what the real ones are with compound interest."""
        terms, timing = Terms.of(basis.plan), CashTiming.of(basis.governing.plan)
        rate = basis.governing.plan.assumptions.interest_rate

        def as_stated(due: list[float], months: float = 6) -> float:
            return terms.a_year_on(0, -sum(due)) / (1 + rate * timing.weight(months))

        flows = Changes(
            opening_net_position=opening,
            employer_contributions=as_stated(employer, timing.employer_months),
            member_contributions=as_stated(members),
            benefit_payments=as_stated(benefit_values, timing.benefit_months)
            * terms.interest_until_due,
            admin_expenses=as_stated(expenses),
        )
        income = rate_of_return * timing.average_invested(flows, opening)
        closing = opening + flows.net_cash_flow + income
        shortfall = 0.0 if may_be_overdrawn else greater(-closing, 0.0)
        statement = replace(
            flows,
            investment_income=income,
            other_changes=shortfall,
            closing_net_position=closing + shortfall,
        )
        paid_in = [a + b - c for a, b, c in zip(employer, members, expenses, strict=True)]
        totals = sum(employer), employer_on_payroll, sum(members), sum(expenses)
        return cls(*totals, paid_in, shortfall, statement)
