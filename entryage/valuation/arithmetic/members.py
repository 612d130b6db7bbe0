"""Amounts that do not scale with members' dollars, and so are held for the members themselves."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole, summed

TRACE = 1e-13  # of the largest of some amounts


@dataclass(frozen=True, eq=False)
class MemberCells:
    """The members of a set of rows.

    A cell is one member's part in one row. Arrays are [cell], in order of row.
    """

    member: Whole
    row: Whole
    weight: Array  # the part of the member that the cell stands for
    by_member: Mapping[str, Array]  # the whole census's dollars, by unit

    def dollars(self, unit: str) -> Array:
        held = self.by_member.get(unit)
        return 0 * self.weight if held is None else held[self.member]

    @cached_property
    def bounds(self) -> Whole:
        """Where each row's cells start, and where the last one's end."""
        return np.searchsorted(self.row, np.arange(self.row[-1] + 2))

    @cached_property
    def blocks(self) -> "Blocks":
        return Blocks.of(self)


@dataclass(frozen=True, eq=False)
class Blocks:
    """Each row's cells, so many to a block. Arrays are [seat, block].

    Whatever goes by row is then looked up once for a block, and broadcast over its seats.
    """

    cells: Whole
    weight: Array  # 0 in a seat that only fills its block, which repeats a cell
    bounds: Whole  # where each row's blocks start, and where the last one's end

    @classmethod
    def of(cls, member_cells: MemberCells) -> "Blocks":
        counts = np.diff(member_cells.bounds)
        # Wider blocks need fewer lookups, and have more spare seats.
        seats = int(np.sqrt(counts.mean()))
        bounds = np.append(0, np.cumsum(-(-counts // seats)))
        row = np.repeat(np.arange(len(counts)), np.diff(bounds))
        first = member_cells.bounds[row] + seats * (np.arange(len(row)) - bounds[row])
        wanted = first + np.arange(seats)[:, None]
        cells = np.minimum(wanted, member_cells.bounds[row + 1] - 1)
        return cls(cells, member_cells.weight[cells] * (cells == wanted), bounds)

    def at(self, places: Whole, shape: tuple[int, ...]) -> tuple[Whole, Whole]:
        """For each block, in order: how many of the `places` are in its row; and those places."""
        in_row = np.bincount(places // shape[1], minlength=shape[0])
        counts, ends = (np.repeat(x, np.diff(self.bounds)) for x in (in_row, in_row.cumsum()))
        return counts, places[np.arange(counts.sum()) + np.repeat(ends - counts.cumsum(), counts)]


@dataclass(frozen=True, eq=False)
class ByMember(ABC):
    """An amount at each of some `places` in a flattened [row, step], which may repeat."""

    member_cells: MemberCells
    places: Whole
    dollars: Array  # [..., place]: for all the members that each entry stands for
    is_from_today: bool  # it has a balance from the census in it, and says nothing of the past

    def by_row(self, shape: tuple[int, ...], per_dollar: Array | None = None) -> Array:
        """`per_dollar` has a value for each entry."""
        totals = self._totals if per_dollar is None else _by_place(self.dollars * per_dollar)
        return summed(self.places, totals, prod(shape)).reshape(shape)

    @cached_property
    def _totals(self) -> Array:
        return _by_place(self.dollars)

    @abstractmethod
    def by_cell(self, per_dollar: Array) -> Array:
        """Likewise, or for each place."""


def _by_place(by_entry: Array) -> Array:
    totals: Array = by_entry.sum(axis=0) if by_entry.ndim > 1 else by_entry
    return totals


@dataclass(frozen=True, eq=False)
class InBlocks(ByMember):
    """Entries are [seat, place], and each block has its `counts` of the places."""

    counts: Whole

    def by_cell(self, per_dollar: Array) -> Array:
        cells, has_any = self.member_cells.blocks.cells, self.counts > 0
        starts = (self.counts.cumsum() - self.counts)[has_any]
        by_seat = np.add.reduceat(self.dollars * per_dollar, starts, axis=1)
        return summed(cells[:, has_any], by_seat, len(self.member_cells.row))


@dataclass(frozen=True, eq=False)
class Ordering:
    """Each row's cells, in order of the ratio of two of their amounts. Arrays are by position."""

    member_cells: MemberCells
    cells: Whole
    first: Array
    ratio: Array  # the second amount over the first

    @classmethod
    def of(cls, member_cells: MemberCells, first: Array, second: Array) -> "Ordering":
        by_ratio = np.argsort(ratio := second / first)
        rows = member_cells.row[by_ratio].astype(np.min_scalar_type(member_cells.row[-1]))
        cells = by_ratio[np.argsort(rows, kind="stable")]
        return cls(member_cells, cells, first[cells], ratio[cells])

    @cached_property
    def weighted(self) -> tuple[Array, Array]:
        first = self.first * self.member_cells.weight[self.cells]
        return first, first * self.ratio

    @cached_property
    def totals_before(self) -> list[Array]:
        return [np.append(0.0, np.cumsum(each)) for each in self.weighted]

    def line(self, low: Whole, high: Whole, at_low: Array, at_high: Array) -> tuple[Array, Array]:
        """So much for each dollar of the two amounts, through the members at two positions."""
        start, run = at_low / self.first[low], self.ratio[high] - self.ratio[low]
        slope = (at_high / self.first[high] - start) / np.where(run > 0, run, np.inf)
        return start - slope * self.ratio[low], slope

    def runs(
        self, places: Whole, low: Whole, high: Whole, line: tuple[Array, Array], is_from_today: bool
    ) -> "Runs":
        parts = (
            x * (each[high + 1] - each[low])
            for x, each in zip(line, self.totals_before, strict=True)
        )
        return Runs(self.member_cells, places, np.add(*parts), is_from_today, low, high, self, line)

    def by_cell(self, valued: Sequence[tuple["Runs", Array]]) -> Array:
        """The total of several amounts, each with its value for a dollar, in one pass."""
        size, total = len(self.cells), np.zeros(len(self.cells))
        for n, weighted in enumerate(self.weighted):
            changes = sum(runs.changes(runs.line[n] * x, size) for runs, x in valued)
            total += np.cumsum(changes) * weighted
        # Running totals leave a trace of rounding on those who have nothing.
        sizes = np.abs(total)
        by_cell = np.empty(size)
        by_cell[self.cells] = total * (sizes > TRACE * sizes.max())
        return by_cell


@dataclass(frozen=True, eq=False)
class Runs(ByMember):
    """Each entry stands for the positions from `first` to `last`, along which it is linear."""

    first: Whole
    last: Whole
    ordering: Ordering
    line: tuple[Array, Array]

    def by_cell(self, per_dollar: Array) -> Array:
        return self.ordering.by_cell([(self, per_dollar)])

    def changes(self, values: Array, size: int) -> Array:
        """By position: how the total of the entries' `values` differs from the one before."""
        ends, steps = self._ends, values.copy()
        steps[1:] -= values[:-1]
        steps[ends[:-1] + 1] = values[ends[:-1] + 1]
        after = summed(self.last[ends] + 1, values[ends], size + 1)[:-1]
        return summed(self.first, steps, size) - after

    @cached_property
    def _ends(self) -> Whole:
        """The entries that the next one does not follow on from."""
        return np.flatnonzero(np.append(self.first[1:] != self.last[:-1] + 1, True))


@dataclass(frozen=True, eq=False)
class Pieces:
    """An amount that is linear in pay over each piece of a row. Arrays are [piece, step]."""

    of_cell: Whole
    row: Whole  # [piece]
    fixed: Array
    on_pay: Array

    def mapped(self, linear: Callable[[Array], Array]) -> "Pieces":
        return Pieces(self.of_cell, self.row, linear(self.fixed), linear(self.on_pay))
