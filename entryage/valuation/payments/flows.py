"""Payments that an exit sets off, and their present value and timing.

An amount is [row, step]: what is expected for one member who begins that step, per dollar of the
member's `scale`. Rows can therefore be shared by members of any pay or benefit.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from entryage.plan.types import Decrement
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, power
from entryage.valuation.arithmetic.dollars import Dollars, Holdings
from entryage.valuation.arithmetic.members import ByMember, Ordering, Runs
from entryage.valuation.arithmetic.scaled import Scale, Scaled, Totals, Unit
from entryage.valuation.arithmetic.sharing import Formula, for_members
from entryage.valuation.contingencies.annuities import Annuity, Covered, Reversion, Start
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments.streams import Stream


class Label(NamedTuple):
    decrement: Decrement
    benefit: str
    is_implicit: bool = False  # of a health benefit's two subsidies


@dataclass(frozen=True)
class LumpSum:
    """Paid `offset` into the year that begins `wait` years after each step."""

    offset: float
    years: int = 1  # it is drawn in so many equal yearly parts, which have the same value
    wait: int = 0
    weight = 1.0
    places = None

    def value(self, lives: Lives) -> Array:
        return np.array(lives.group.discount ** (self.wait + self.offset))


class Paid(NamedTuple):
    """What each dollar of some amount pays."""

    label: Label
    forms: Sequence[Stream | LumpSum]


Payment = tuple[Paid, Value]
Weights = Array | dict[Decrement, Array]  # [row, step]


@dataclass(frozen=True)
class Flow:
    label: Label
    scale: Scale
    amount: Array
    form: Stream | LumpSum
    is_at_entry: bool = False  # it stands in for others there, and is not paid


def flows_of(formula: Formula[Paid], holdings: Holdings, chance: Array) -> Iterator[Flow]:
    """`chance` is that of being paid what the formula gives."""
    found = for_members(formula, holdings, chance > 0)
    for (label, forms), amount in found:
        for scale, x in amount:
            expected = chance if isinstance(scale, ByMember) else x * chance
            if (scale.dollars if isinstance(scale, ByMember) else expected).any():
                paid = (form for form in forms if np.any(form.weight))
                yield from (
                    Flow(label, scale, expected, x, not holdings.has_balances) for x in paid
                )
    if any(is_from_today(scale) for _, amount in found for scale, _ in amount):
        yield from flows_of(formula, holdings.at_entry, chance)


def is_from_today(scale: Scale) -> bool:
    return isinstance(scale, ByMember) and scale.is_from_today


def value_of(payments: Iterable[Payment], lives: Lives, dollars: Dollars) -> Value:
    """For each of those members, as their step begins."""
    total: Value = 0.0
    for (_, forms), amount in payments:
        shared = sum(form.value(lives) for form in forms if form.places is None)
        own = (form.value(lives) for form in forms if form.places is not None)
        total = total + amount * sum(own, dollars.at(shared))
    return total


class _Worth(NamedTuple):
    """As each step begins, for a dollar of some scale."""

    by_row: Array | None  # [row, step]
    by_entry: Array | None  # of amounts that are by member, in forms that differ among them


@dataclass(frozen=True)
class CashFlows:
    """The future of a set of rows."""

    lives: Lives
    survival: Array  # [row, step]: the chance of beginning the step; 0 for steps in the past
    flows: list[Flow]
    _values: dict[Scale, dict[Label, _Worth]] = field(default_factory=dict, init=False)

    @cached_property
    def weight(self) -> Array:
        """Each step's chance and discount, as seen from today."""
        return self.survival * power(self.lives.group.discount, self.lives.year)

    def present_values(
        self, units: Collection[Unit], weights: Weights | None = None, *, at_entry: bool = False
    ) -> dict[Label, Scaled]:
        """Flows in other units are left out, and `at_entry`, so are those that start today."""
        weights = self.weight if weights is None else weights
        values: dict[Label, Scaled] = {}
        in_runs = defaultdict[tuple[Label, Ordering], list[tuple[Runs, Array]]](list)
        for scale in (x for x in self._scales(units) if not (at_entry and is_from_today(x))):
            for label, (by_row, by_entry) in self._values_of(scale).items():
                weight = weights[label.decrement] if isinstance(weights, dict) else weights
                worth = Scaled()
                if isinstance(scale, ByMember):
                    value = 0 if by_row is None else (by_row * weight).take(scale.places)
                    if by_entry is not None:
                        value = value + by_entry * weight.take(scale.places)
                    if isinstance(scale, Runs):
                        in_runs[label, scale.ordering].append((scale, np.asarray(value)))
                    else:
                        worth = Scaled({scale.member_cells: scale.by_cell(np.asarray(value))})
                else:
                    worth = Scaled({scale: np.vecdot(np.asarray(by_row), weight)})
                values[label] = values.get(label, Scaled()) + worth
        for (label, ordering), valued in in_runs.items():
            values[label] += Scaled({ordering.member_cells: ordering.by_cell(valued)})
        return values

    def values_by_step(self, totals: Totals) -> Iterator[tuple[Label, Scale, Array]]:
        """[row, step]: as it begins, for all of a row's members, what each step sets off."""
        for scale in self._scales(held(totals)):
            for label, (by_row, by_entry) in self._values_of(scale).items():
                if by_row is not None:
                    yield label, scale, by_row * self._held(totals, scale)
                if by_entry is not None and isinstance(scale, ByMember):
                    yield label, scale, scale.by_row(self.survival.shape, by_entry)

    def payments(self, totals: Totals) -> Array:
        """[2, year]: all members' payments in each future year, and their value as it opens."""
        lives = self.lives
        paid: list[Array] = [np.zeros((2, len(lives.years)))]
        starting: dict[tuple[Annuity | Reversion | Covered, Start], Array] = {}  # many share one
        for form, amount in self._amounts(totals).items():
            if isinstance(form, LumpSum):
                due = lives.by_cohort(amount, form.wait).sum(axis=(0, 1))
                paid.append(_drawn(due, form.offset, form.years, lives.group.discount))
            elif form.schedule:
                paid.append(form.payments(form.schedule, lives, amount))
            else:
                key = form.annuity, form.start
                starting[key] = starting.get(key, 0) + form.starting(lives, amount)
        paid += (annuity.payments(each, start) for (annuity, start), each in starting.items())
        return lives.from_today(np.sum(paid, axis=0))

    def _amounts(self, totals: Totals) -> dict[Stream | LumpSum, Array]:
        """All that is expected to be paid in each form."""
        amounts: dict[Stream | LumpSum, Array] = {}
        for scale in self._scales(held(totals)):
            weight = self.survival * self._held(totals, scale)
            for flow in self._by_scale[scale]:
                if isinstance(scale, ByMember) and flow.form.places is not None:
                    amount = (flow.amount * self.survival).take(scale.places) * scale.dollars
                else:
                    amount = flow.amount * weight
                amounts[flow.form] = _plus(amounts.get(flow.form), amount)
        return amounts

    def _held(self, totals: Totals, scale: Scale) -> Array:
        if isinstance(scale, ByMember):
            return scale.by_row(self.survival.shape)
        return totals[scale][:, None]

    @cached_property
    def _by_scale(self) -> dict[Scale, list[Flow]]:
        flows: dict[Scale, list[Flow]] = {}
        for flow in self.flows:
            flows.setdefault(flow.scale, []).append(flow)
        return flows

    def _scales(self, units: Collection[Unit]) -> list[Scale]:
        return [x for x in self._by_scale if isinstance(x, ByMember) or x in units]

    def _values_of(self, scale: Scale) -> dict[Label, _Worth]:
        if scale not in self._values:
            found = self._values[scale] = {}
            for flow in self._by_scale[scale]:
                by_row, by_entry = found.get(flow.label, (None, None))
                if (places := flow.form.places) is None:
                    by_row = _plus(by_row, flow.amount * flow.form.value(self.lives))
                else:
                    by_entry = _plus(
                        by_entry, flow.amount.take(places) * flow.form.value(self.lives)
                    )
                found[flow.label] = _Worth(by_row, by_entry)
        return self._values[scale]


def _plus(total: Array | None, more: Array) -> Array:
    return more if total is None else total + more


def _drawn(due: Array, offset: float, years: int, discount: float) -> Array:
    """[2, year]: sums that fall `due`, as an annuity certain; and its value as years open."""
    installment = 1 / np.sum(discount ** np.arange(years))
    paid = np.convolve(due, np.full(years, installment))[: len(due)]
    return np.outer([1, discount**offset], paid)


def held(totals: Totals) -> list[Unit]:
    return [unit for unit, dollars in totals.items() if dollars.any()]
