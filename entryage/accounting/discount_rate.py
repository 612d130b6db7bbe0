"""GASB's single discount rate: project the closed group's fund, and see if it lasts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from entryage.funding.spread_gain import funded_status
from entryage.plan.basis import at_interest_rate
from entryage.plan.policy.forecast import Forecast
from entryage.projection.entrants import FutureMembers
from entryage.projection.flows import HORIZON, Column, Flows
from entryage.projection.forecast import project
from entryage.projection.fund import Fund, Start
from entryage.valuation.arithmetic.arrays import Array, ratio
from entryage.vectorized import quotient

OVERDRAWN = -1.0  # a fund that just lasts ends within rounding of nothing


@dataclass(frozen=True)
class ProjectedYear:
    """Contributions and expenses fall at mid-year."""

    payment_year: int
    opening_net_position: float
    payroll: float
    member_contributions: float
    employer_contributions: float
    benefit_payments: float
    admin_expenses: float
    investment_earnings: float
    closing_net_position: float
    payment_time: float  # in years from the valuation date, on average
    is_funded: bool = True
    present_value: float = 0

    @property
    def is_short(self) -> bool:
        is_overdrawn = self.closing_net_position < OVERDRAWN
        return is_overdrawn or self.opening_net_position < self.benefit_payments


class _ClosedFund(Fund):
    """For today's members alone, in a plan that sets its rates on future members' pay too.

    What future members' own benefits cost is set aside, and never enters the fund.
    """

    may_be_overdrawn = True

    def __init__(self, start: Start, past_expenses: float, future: FutureMembers | None) -> None:
        basis, policy = start.basis, start.basis.plan.accounting.projected_contributions
        if not basis.governs_trust:  # earning the program's own rate is then no gain or loss
            trust = at_interest_rate(basis.governing, basis.plan.assumptions.interest_rate)
            start = replace(start, basis=replace(basis, shares_trust_with=trust))
        terms = Forecast(
            group="open" if future else "closed",
            contributions=policy,
            health_contributions=policy,
            grants_increases=False,
        )
        super().__init__(_with_future_pay(start, future), terms)
        past_rate = quotient(past_expenses, sum(self.expected("payroll")))
        self._expense_rate = basis.plan.funding.admin_expense_rate or past_rate

    def _expenses(self) -> list[float]:
        """With today's members' part of any load, and of the payments on outside layers."""
        rate = self._expense_rate * self.terms.from_mid_year
        return [
            pay * (rate + quotient(due.allowances - due.admin_expense, due.projected_payroll))
            for pay, due in zip(self.expected("payroll"), self._due, strict=True)
        ]

    def _earned(self, group: int) -> float:
        return 1.0

    def _paid_in(self, asked: list[float], added: list[float]) -> tuple[list[float], list[float]]:
        own = ratio(np.array(self.expected("payroll")), np.array(self.expected("annual_pay")))
        paid, allowance = np.array(self._as_paid(asked)), np.array(super()._expenses())
        aside = self._on_unearned_pay() + (1 - own) * (allowance - added)
        if self.fixed or self.forecast.contributions.rate_of_payroll is not None:
            aside = np.minimum(aside, (1 - own) * paid)  # a rate below their cost is all theirs
        employer = (paid - aside) * (paid.sum() > max(aside.sum(), 0))
        members = np.maximum(self.expected("member_contributions") + own * added, 0)
        return employer.tolist(), members.tolist()


def _with_future_pay(start: Start, future: FutureMembers | None) -> Start:
    """Whatever of the plan's payroll today's members are not expected to earn is theirs."""
    own, payrolls = start.flows, np.array([cost.payroll for cost in start.ledger.costs])
    pay, cost, members = own["payroll"], own["normal_cost"], own["member_contributions"]
    if future:
        first = start.basis.valuation.projected_payroll or payrolls.sum()
        total = first * (1 + future.payroll_growth) ** np.arange(HORIZON)
        theirs = np.outer(ratio(payrolls, payrolls.sum()), (total - pay.sum(axis=0)).clip(0))
        pay, cost = pay + theirs, cost + future.normal_cost_rate * theirs
        members = members + future.member_rate * theirs
    stated: dict[Column, Array] = {
        "annual_pay": pay,
        "normal_cost_payroll": pay,
        "stated_normal_cost": cost,
        "stated_member_contributions": members,
    }
    # A method that spreads gains spreads them over today's members' pay alone.
    years = np.where(own["payroll"] > 0, ratio(own["pv_future_pay"], own["payroll"]), 1.0)
    stated["pv_future_pay"] = years * pay
    years = years / start.basis.to_due_date
    stated["pv_future_normal_cost"] = (
        own["pv_future_normal_cost"] + (cost - own["normal_cost"]) * years
    )
    theirs = members - own["member_contributions"]
    stated["pv_member_contributions"] = own["pv_member_contributions"] + theirs * years
    flows = Flows(own.columns | stated)
    costs = [flows.cost(group, 0, each) for group, each in enumerate(start.ledger.costs)]
    valuation = start.basis.valuation.model_copy(update={"projected_payroll": None})
    basis, ledger = replace(start.basis, valuation=valuation), replace(start.ledger, costs=costs)
    pairs = zip(costs, ledger.groups, strict=True)
    groups = [funded_status(cost, x.valuation_assets, x.amortized, basis) for cost, x in pairs]
    ledger = replace(ledger, groups=groups)
    return replace(start, basis=basis, ledger=ledger, flows=flows)


def project_fund(
    start: Start, past_expenses: float, future: FutureMembers | None
) -> list[ProjectedYear]:
    """Until the last payment. Each year is tested, so a fund may run short and recover."""
    years = list(_years(_ClosedFund(start, past_expenses, future)))
    policy = start.basis.plan.accounting.projected_contributions
    fixed = start.basis.plan.funding.fixed
    if policy.pays_as_it_goes(start.market_assets) and not policy.follows(fixed):
        return [replace(year, is_funded=not year.benefit_payments) for year in years]
    tested = []
    # Every closed fund opens its last years short, and lasts on their earnings and contributions.
    for _, run in groupby(years, lambda year: year.is_short):
        spell = list(run)
        is_funded = all(year.closing_net_position >= OVERDRAWN for year in spell)
        tested += [replace(year, is_funded=is_funded) for year in spell]
    return tested


def _years(fund: Fund) -> Iterator[ProjectedYear]:
    flows, rate = fund.start.flows, fund.terms.interest_rate
    is_busy = flows["benefit_payments"].any(axis=0) | flows["payroll"].any(axis=0)
    to_mid_year = (1 + rate) ** 0.5 / fund.terms.interest_until_due
    for _, cash, _ in project([fund], [rate] * (np.flatnonzero(is_busy).max(initial=0) + 1)):
        as_due = cash.members, cash.employer, cash.expenses
        members, employer, expenses = (each * to_mid_year for each in as_due)
        paid, closing = sum(fund.expected("benefit_payments")), cash.statement.closing_net_position
        yield ProjectedYear(
            fund.start.basis.year_ending + fund.year,
            fund.market,
            sum(fund.expected("payroll")),
            members,
            employer,
            paid,
            expenses,
            closing - fund.market - (members + employer - expenses) + paid,
            closing,
            fund.year + _time_in_year(paid, sum(fund.expected("benefit_value")), rate),
        )


def _time_in_year(paid: float, value: float, rate: float) -> float:
    if rate and paid > 0 and value > 0:
        return float(np.clip(np.log(paid / value) / np.log1p(rate), 0, 1))
    return 0.5


def discounted(
    years: list[ProjectedYear], interest: float, bond_rate: float
) -> list[ProjectedYear]:
    def value(year: ProjectedYear) -> float:
        rate = interest if year.is_funded else bond_rate
        return float(year.benefit_payments / (1 + rate) ** year.payment_time)

    return [replace(year, present_value=value(year)) for year in years]


def single_rate(years: list[ProjectedYear], interest: float, bond_rate: float) -> float:
    """The one rate at which all the payments have the value that the two rates give them."""
    payments, times = np.array([(y.benefit_payments, y.payment_time) for y in years]).T
    total = sum(year.present_value for year in years)

    def excess(rate: float) -> float:
        return float(payments @ (1 + rate) ** -times - total)

    low, high = sorted((interest, bond_rate))
    is_flat = low == high or excess(low - 1e-6) <= excess(high + 1e-6)
    if is_flat or all(year.is_funded for year in years):
        return interest
    if not any(year.is_funded and year.benefit_payments for year in years):
        return bond_rate
    from scipy.optimize import brentq  # slow to import, and most funds last

    return float(brentq(excess, low - 1e-6, high + 1e-6, xtol=1e-13))
