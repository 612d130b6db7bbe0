"""Unit credit: each benefit is earned over the service up to the exit that sets it off."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from entryage.plan.policy.cost_methods import PRORATE
from entryage.plan.types import DECREMENTS, Decrement
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, at_step, power, ratio, sum_after, summed
from entryage.valuation.arithmetic.members import ByMember
from entryage.valuation.arithmetic.scaled import Scaled, Totals
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.methods.accrual import accrual_pattern
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.flows import Label, Weights, held

TRADITIONAL = "unit_credit"
METHODS = (PRORATE, TRADITIONAL)  # that every valuation shows, beside its own
FOLLOW_FORMULA = ("retirement", "termination")


@dataclass(frozen=True, eq=False)
class Attribution:
    """For the exits that are `offset` into a step. Arrays are [row, step]."""

    careers: Careers
    offset: float
    is_by_formula: bool

    @cached_property
    def unearned(self) -> Array:
        """The share of each step's benefits that service after today will earn."""
        return self._share(self._at_exit - self._today(self._accrued[:, :-1]))

    @cached_property
    def this_year(self) -> Array:
        by_next_year = np.minimum(self._at_exit, self._today(self._accrued[:, 1:]))
        return self._share(by_next_year - self._today(self._accrued[:, :-1]))

    def by_step(self, values: Array) -> Array:
        """Of the `values` of each step's benefits, what each step's service earns."""
        start, end, per_unit = self._accrued[:, :-1], self._accrued[:, 1:], self._share(values)
        earned: Array = (end - start) * sum_after(per_unit) + (self._at_exit - start) * per_unit
        return earned * (self.careers.year >= 0)

    @cached_property
    def _accrued(self) -> Array:
        """As each step begins, and as the last one ends."""
        careers = self.careers
        shape = len(careers.today), len(careers.service) + 1
        accrued = accrual_pattern(careers) if self.is_by_formula else np.arange(shape[1] * 1.0)
        return np.broadcast_to(accrued, shape)

    @cached_property
    def _at_exit(self) -> Array:
        """At the last age, everyone leaves as the year begins."""
        careers, start, end = self.careers, self._accrued[:, :-1], self._accrued[:, 1:]
        offset = self.offset * (careers.age < careers.group.assumptions.retirement.last_age)
        at_exit: Array = start + offset * (end - start)
        return at_exit

    def _today(self, by_step: Array) -> Array:
        return at_step(by_step, self.careers.today)[:, None]

    def _share(self, accrued: Array) -> Array:
        return ratio(accrued, self._at_exit)


@dataclass(frozen=True, eq=False)
class UnitCredit:
    """With pay projected to each exit. A pension that DROP has fixed is earned already."""

    method: EntryAge
    totals: Totals
    is_by_formula: bool = False

    def normal_cost(self) -> dict[Label, Scaled]:
        return self._valued({cause: x.this_year for cause, x in self.attributions.items()})

    def future_cost(self) -> dict[Label, Scaled]:
        return self._valued({cause: x.unearned for cause, x in self.attributions.items()})

    def by_year(self, totals: Totals) -> tuple[Array, Array]:
        careers = self.method.careers
        values = self._values(totals).items()
        earned = sum(
            (x.by_step(own.sum(axis=0)) for x, own in values), np.zeros(careers.year.shape)
        )
        costs = summed(careers.year.clip(0), earned / power(careers.group.discount, careers.year))
        return costs, costs

    def in_total(self) -> Iterator[tuple[str, float, float]]:
        """For each of `METHODS`: the value of what is not yet earned, and the normal cost."""
        careers = self.method.careers
        for own, (on_pay, flat) in self._values(self.totals).items():
            value = on_pay + flat
            # By row: one long product would wake BLAS's threads, which then spin on our cores.
            unearned, cost = (np.vecdot(x, value).sum() for x in (own.unearned, own.this_year))
            yield PRORATE, float(unearned), float(cost)
            # Without projection, what is earned by a date is on the average pay at that date.
            so_far = careers.final_average_pay(0.0)
            at_exit, earned = careers.final_average_pay(own.offset), []
            for years, left in ((0, own.unearned), (1, own.unearned - own.this_year)):
                then = at_step(so_far, np.minimum(careers.today + years, careers.service[-1]))
                level = np.where(left > 0, then[:, None] / at_exit, 1.0)
                earned.append(float(((1 - left) * (on_pay * level + flat)).sum()))
            yield TRADITIONAL, float(value.sum()) - earned[0], earned[1] - earned[0]

    @cached_property
    def attributions(self) -> dict[Decrement, Attribution]:
        """Those that are alike are one."""
        careers = self.method.careers
        terms = {
            x: (careers.group.offset(x), self.is_by_formula and x in FOLLOW_FORMULA)
            for x in DECREMENTS
        }
        distinct = {each: Attribution(careers, *each) for each in terms.values()}
        return {cause: distinct[each] for cause, each in terms.items()}

    def _valued(self, shares: dict[Decrement, Array]) -> dict[Label, Scaled]:
        flows = self.method.earned
        weights: Weights = {cause: flows.weight * share for cause, share in shares.items()}
        return flows.present_values(held(self.totals), weights)

    def _values(self, totals: Totals) -> dict[Attribution, Array]:
        """[2, row, step]: today's value of all members' benefits that go by pay, and of others."""
        flows = self.method.earned
        values = {x: np.zeros((2, *flows.survival.shape)) for x in self.attributions.values()}
        for label, scale, value in flows.values_by_step(totals):
            is_on_pay = isinstance(scale, ByMember) or scale in ("pay", "fixed")
            values[self.attributions[label.decrement]][int(not is_on_pay)] += value
        return {each: own * flows.weight for each, own in values.items()}
