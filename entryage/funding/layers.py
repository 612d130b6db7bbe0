"""One layer of the unfunded liability: its payment, and where it stands a year later."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

from entryage.paths import anywhere, either, lesser
from entryage.plan.amortization_policy import Schedule, Source
from entryage.plan.definition import Plan

LEAST_LAYER = 0.005  # less than this is floating-point noise


@cache
def _annuity(discount: float, years: int, step: int, steps: int) -> float:
    return sum(min(step + year, steps) / step * discount**year for year in range(years))


@dataclass(frozen=True)
class Terms:
    interest_rate: float
    growth_rate: float = 0  # of the payments; 0 is level dollar
    due: float = 0  # how far into each year its payment falls
    is_simple: bool = False  # interest for part of a year
    is_in_arrears: bool = False  # a payment is figured as though it fell a year later

    @classmethod
    def of(cls, plan: Plan, cost_group: str | None = None) -> "Terms":
        own = plan.funding.cost_groups[cost_group].method if cost_group else None
        method = own or plan.funding.amortization.method
        growth = plan.assumptions.payroll_growth if method == "level_percent" else 0
        funding, rate = plan.funding, plan.assumptions.interest_rate
        is_in_arrears = funding.amortization.payments_in == "arrears"
        return cls(
            rate, growth, funding.due_after_months / 12, funding.has_simple_interest, is_in_arrears
        )

    @property
    def discount(self) -> float:
        return (1 + self.growth_rate) / (1 + self.interest_rate)

    def interest(self, years: float) -> float:
        """What 1 grows to in part of a year."""
        rate = self.interest_rate
        return 1 + rate * years if self.is_simple else math.pow(1 + rate, years)

    @property
    def interest_until_due(self) -> float:
        return self.interest(self.due)

    @property
    def from_mid_year(self) -> float:
        """What 1 that is paid through the year is worth on the due date."""
        return self.interest_until_due / self.interest(0.5)

    @property
    def _first_payment(self) -> float:
        """The value that 1 of it is taken to have."""
        return self.discount**self.is_in_arrears / self.interest_until_due

    def annuity(self, years: int, step: int = 1, steps: int = 1) -> float:
        """For a first payment of 1, which is at this `step` of a phase-in of so many `steps`."""
        return _annuity(self.discount, years, min(step, steps), steps) * self._first_payment

    def value(self, payments: list[float]) -> float:
        at_start = sum(x / (1 + self.interest_rate) ** year for year, x in enumerate(payments))
        return at_start / self.interest_until_due

    def a_year_on(self, balance: float, payment: float) -> float:
        return (balance - payment / self.interest_until_due) * (1 + self.interest_rate)

    def years_to_pay(self, balance: float, payment: float) -> float | None:
        """The real n at which payment × ä(n) = balance; None if it is never paid off."""
        if balance * payment <= 0:
            return None
        annuity = balance / payment / self._first_payment
        if self.discount == 1:
            return annuity
        remaining = 1 - annuity * (1 - self.discount)
        return math.log(remaining, self.discount) if remaining > 0 else None


@dataclass(frozen=True)
class Layer:
    """A slice of a cost group's unfunded liability, paid off on its own terms."""

    cost_group: str
    source: Source
    established_date: date
    initial_amount: float | None
    initial_years: int | None
    balance: float
    years_left: int  # on a schedule, the most that the law allows
    schedule: str | None = None
    payment: float = 0
    phase_in_years: int | None = None
    name: str | None = None  # of one that was added by hand

    @property
    def is_unpaid(self) -> bool:
        return self.years_left > 0 and anywhere(abs(self.balance) >= LEAST_LAYER)

    def only(self, where: bool) -> "Layer":
        return self if where is True else replace(self, balance=either(where, self.balance))

    def on(self, terms: Terms) -> "Layer":
        """With this year's payment. A schedule's last payment is whatever is left."""
        if self.schedule is None or self.years_left == 1:
            step = (self.initial_years or self.years_left) - self.years_left + 1
            annuity = terms.annuity(self.years_left, max(step, 1), self.phase_in_years or 1)
            return replace(self, payment=self.balance / annuity)
        return replace(self, payment=lesser(self.payment, self.balance * terms.interest_until_due))

    def a_year_on(self, terms: Terms, schedule: Schedule | None, year: int) -> "Layer":
        """As the plan year begins in `year`, before it is put `on` that year's terms."""
        return replace(
            self,
            balance=terms.a_year_on(self.balance, self.payment),
            years_left=self.years_left - 1,
            payment=self.payment * (1 + (schedule.growth_into(year) if schedule else 0)),
        )

    def payoff(self, terms: Terms, schedule: Schedule | None, year: int) -> Iterator["Layer"]:
        """The layer in each year from `year` until it is paid off."""
        layer = self
        while layer.is_unpaid:
            yield (layer := layer.on(terms))
            layer = layer.a_year_on(terms, schedule, year := year + 1)

    def rescaled(self, old: Terms, new: Terms, schedule: Schedule, year: int) -> "Layer":
        """The same stream, with its partial last payment, scaled to the balance at a new rate."""
        payments = [layer.payment for layer in self.payoff(old, schedule, year)]
        return replace(self, payment=payments[0] * self.balance / new.value(payments))

    def reamortized(self, terms: Terms, schedule: Schedule, year: int) -> "Layer":
        """With payments that again take its whole term."""
        payments = [1.0]
        for later in range(year + 1, year + self.years_left):
            payments.append(payments[-1] * (1 + schedule.growth_into(later)))
        return replace(self, payment=self.balance / terms.value(payments))
