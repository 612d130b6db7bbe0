"""Working a formula out for every member of a set of rows, as few times as will be exact.

| The formula | Is worked out for |
|---|---|
| Is linear, or has one unit | A dollar of each unit |
| Makes choices between two units | The ends of each run of members whose choices are the same |
| Is anything else, or has few members to a row | Each member |
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Mask, Whole
from entryage.valuation.arithmetic.dollars import Dollars, Holdings, OfMembers, PerDollar
from entryage.valuation.arithmetic.members import InBlocks, Ordering, Pieces, Runs
from entryage.valuation.arithmetic.scaled import Amount, Unit

T = TypeVar("T")
Formula = Callable[[Dollars], Sequence[tuple[T, Value]]]  # some things, and each one's amount

Choices = NDArray[np.uint64]  # [place]: a fingerprint of all that a formula chose there

ONE = np.ones((1, 1))
ROUNDING = 1e-12
MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, so a change in any one choice changes the fingerprint
FEWEST_FOR_RUNS = 4  # members in a row, on average. Finding its runs costs as much as so many.


def for_members(formula: Formula[T], holdings: Holdings, where: Mask) -> list[tuple[T, Amount]]:
    """`where` is [row, step]. Amounts elsewhere mean nothing."""
    found = formula(probe := PerDollar(None, holdings.has_balances))
    units = list(probe.units)
    if not probe.has_curves and len(units) < 2:
        return [(thing, _per_unit(holdings, units, [x] * len(units))) for thing, x in found]
    if not (probe.has_curves or probe.has_choices):
        by_unit = [
            [x for _, x in formula(PerDollar(unit, holdings.has_balances))] for unit in units
        ]
        pairs = zip(found, zip(*by_unit, strict=True), strict=True)
        return [(thing, _per_unit(holdings, units, amounts)) for (thing, _), amounts in pairs]
    is_from_today = not holdings.excesses.keys().isdisjoint(units)
    places = np.flatnonzero(where & holdings.is_ahead if is_from_today else where)
    units.sort(key=lambda unit: (unit != "members", unit != "pay"))
    is_crowded = len(holdings.member_cells().row) > FEWEST_FOR_RUNS * len(where)
    can_order = len(units) == 2 and not probe.has_curves and (holdings.by_cell(units[0]) > 0).all()
    if not (can_order and is_crowded and len(places)):
        return _one_by_one(formula, holdings, where.shape, places, is_from_today)
    runs = _Runs(formula, holdings, holdings.ordering(*units), where.shape, is_from_today)
    return runs.at(places, can_share=units == ["members", "pay"] and not probe.has_own_forms)


def in_pieces(
    amount: Amount, formula: Callable[[Dollars], Value], holdings: Holdings, shape: tuple[int, ...]
) -> Pieces | None:
    """The same `amount`, with each row cut wherever any step's run ends, so that it can be added up
    over the steps. None unless it was found in runs of pay."""
    ordering = holdings.orderings.get(("members", "pay"))
    runs = [x for x, _ in amount if isinstance(x, Runs) and x.ordering is ordering]
    if ordering is None or any(x not in (*runs, "pay", "fixed") for x, _ in amount):
        return None
    cells = ordering.member_cells
    low = np.unique(np.concatenate([cells.bounds[:-1], *(x.first for x in runs)]))
    high, row = np.append(low[1:], len(cells.row)) - 1, cells.row[ordering.cells[low]]
    places = row[:, None] * shape[1] + np.arange(shape[1])
    ends = [x[:, None] for x in (low, high)]
    values = (formula(OfMembers(holdings, shape, ordering.cells[x], places)) for x in ends)
    at_low, at_high = (np.broadcast_to(x, places.shape) for x in values)
    of_cell = np.empty(len(cells.row), dtype=np.int64)
    of_cell[ordering.cells] = np.repeat(np.arange(len(low)), high - low + 1)
    return Pieces(of_cell, row, *ordering.line(ends[0], ends[1], at_low, at_high))


def _per_unit(holdings: Holdings, units: list[Unit], amounts: Sequence[Value]) -> Amount:
    found: Amount = []
    for unit, amount in zip(units, amounts, strict=True):
        if parts := holdings.excesses.get(unit):
            found += [(each, amount * x[:, None]) for each, x in parts.items()]
        else:
            found.append(("fixed" if unit == "members" and "pay" in units else unit, amount * ONE))
    return found


def _one_by_one(
    formula: Formula[T],
    holdings: Holdings,
    shape: tuple[int, ...],
    places: Whole,
    is_from_today: bool,
) -> list[tuple[T, Amount]]:
    member_cells = holdings.member_cells()
    counts, places = member_cells.blocks.at(places, shape)
    found = formula(OfMembers(holdings, shape, member_cells.blocks.cells, places, counts))
    weight = member_cells.blocks.weight.repeat(counts, axis=1)
    return [
        (thing, [(InBlocks(member_cells, places, x * weight, is_from_today, counts), ONE)])
        for thing, x in found
    ]


@dataclass(frozen=True)
class _Runs(Generic[T]):
    """Positions are in the `ordering`, and ranges include both ends."""

    formula: Formula[T]
    holdings: Holdings
    ordering: Ordering
    shape: tuple[int, ...]
    is_from_today: bool

    def at(self, places: Whole, *, can_share: bool) -> list[tuple[T, Amount]]:
        """If they `can_share`, a row whose members are all one run has an amount for each unit."""
        bounds, row = self.ordering.member_cells.bounds, places // self.shape[1]
        low, high = bounds[row], bounds[row + 1] - 1
        (first, left), (last, right) = (self._work_out(places, x) for x in (low, high))
        is_whole = (left == right) & can_share
        shared = [
            (thing, self._shared(places, low, high, x, y, is_whole) if can_share else [])
            for (thing, x), (_, y) in zip(first, last, strict=True)
        ]
        if is_whole.all():
            return shared
        own = ~is_whole
        places, low, high = self._split(places[own], low[own], high[own], left[own], right[own])
        (first, _), (last, _) = (self._work_out(places, x) for x in (low, high))
        lines = (
            self.ordering.line(low, high, x, y) for (_, x), (_, y) in zip(first, last, strict=True)
        )
        runs = (self.ordering.runs(places, low, high, line, self.is_from_today) for line in lines)
        return [
            (thing, [*amount, (each, ONE)])
            for (thing, _), (_, amount), each in zip(first, shared, runs, strict=True)
        ]

    def _work_out(self, places: Whole, at: Whole) -> tuple[Sequence[tuple[T, Value]], Choices]:
        """What the formula gives, and its choices."""
        choices: list[Value] = []
        found = self.formula(
            OfMembers(self.holdings, self.shape, self.ordering.cells[at], places, choices=choices)
        )
        fingerprint = np.zeros(len(places), dtype=np.uint64)
        for each in choices:
            fingerprint *= MIXER
            fingerprint += np.asarray(each).astype(np.int64, copy=False).view(np.uint64)
        return found, fingerprint

    def _shared(
        self, places: Whole, low: Whole, high: Whole, at_low: Value, at_high: Value, is_whole: Mask
    ) -> Amount:
        fixed, on_pay = self.ordering.line(low, high, at_low, at_high)
        least, most = self.ordering.ratio[low], self.ordering.ratio[high]
        is_on_pay = (
            np.abs(at_low * most - at_high * least) <= ROUNDING * np.abs(at_low * most)
        ) & (most > 0)
        on_pay = np.divide(at_high, most, out=on_pay, where=is_on_pay)
        grids = np.zeros((2, *self.shape))
        grids[0].put(places, on_pay * is_whole)
        grids[1].put(places, fixed * (is_whole & ~is_on_pay))
        return [("pay", grids[0]), ("fixed", grids[1])]

    def _split(
        self, places: Whole, low: Whole, high: Whole, left: Choices, right: Choices
    ) -> tuple[Whole, Whole, Whole]:
        """Into runs, by halving each range whose ends differ until they are neighbours."""
        ends, which, size = high, np.arange(len(places)), len(self.ordering.cells)
        starts = [which * size + low]  # one number for both, so that they sort together
        while len(own := np.flatnonzero(left != right)):
            is_found = (high - low).take(own) == 1
            found, own = own.compress(is_found), own.compress(~is_found)
            starts.append(which.take(found) * size + high.take(found))
            if not len(own):
                break
            which, low, high = which.take(own), low.take(own), high.take(own)
            half = (low + high) >> 1
            middle = self._work_out(places.take(which), half)[1]
            which, low, high = np.tile(which, 2), np.append(low, half), np.append(half, high)
            left, right = np.append(left.take(own), middle), np.append(middle, right.take(own))
        which, low = np.divmod(np.sort(np.concatenate(starts)), size)
        is_last = np.diff(which, append=-1) != 0
        return places[which], low, np.where(is_last, ends[which], np.roll(low, -1) - 1)
