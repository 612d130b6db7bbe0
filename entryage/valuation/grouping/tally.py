"""From what each row is worth for a dollar to what each member is worth."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from entryage.threads import each_of
from entryage.valuation.arithmetic.arrays import Array, Whole, summed
from entryage.valuation.arithmetic.members import MemberCells
from entryage.valuation.arithmetic.scaled import Scaled, Unit
from entryage.valuation.grouping.batches import Batch
from entryage.valuation.grouping.cells import Cells

MEMBERS_AT_ONCE = 32_768  # so that the work stays in the processor's cache


class Tally:
    def __init__(self, cells: Cells, names: Sequence[str]) -> None:
        """Of the measures that are added, it keeps those in `names`."""
        self._cells, self._names = cells, names
        self._per_dollar: dict[Unit, Array] = defaultdict(
            lambda: np.zeros((len(cells.rows) + 1, len(names)))
        )
        self._by_cell: dict[str, list[tuple[Whole, Array]]] = {name: [] for name in names}

    def add(self, batch: Batch, measures: Iterable[tuple[str, Scaled]]) -> None:
        for name, amount in (each for each in measures if each[0] in self._names):
            for key, values in amount.per.items():
                if isinstance(key, MemberCells):
                    self._by_cell[name].append((key.member, values))
                elif key in self._cells.dollars:
                    self._per_dollar[key][batch.place, self._names.index(name)] += values

    def by_member(self) -> dict[str, Array]:
        """In the census's order, once every batch is added."""
        totals, size = self._scaled(), len(self._cells.kind)

        def add_cells(name: str) -> None:
            if found := self._by_cell.pop(name):
                members, values = map(np.concatenate, zip(*found, strict=True))
                totals[name] += summed(members, values, size)

        deque(each_of(add_cells, self._names, is_large=size > MEMBERS_AT_ONCE), maxlen=0)
        return totals

    def _scaled(self) -> dict[str, Array]:
        """Members' dollars times their rows' values, as a sparse matrix times a dense one."""
        from scipy.sparse import coo_array  # slow to import

        cells, size = self._cells, len(self._cells.kind)
        totals: dict[str, Array] = {name: np.zeros(size) for name in self._names}
        if not any(x.any() for x in self._per_dollar.values()):
            return totals
        values = np.concatenate(list(self._per_dollar.values()))  # [unit and row, measure]
        is_used = np.asarray(values.any(axis=0))
        used, values = list(compress(totals.values(), is_used)), values[:, is_used].copy()

        def scale(start: int) -> None:
            members = slice(start, start + MEMBERS_AT_ONCE)
            kind, entries = cells.kind[members], list[tuple[Array, Whole, Whole]]()
            parts = [(part.row.take(kind), part.weight[members]) for part in cells.parts]
            for n, unit in enumerate(self._per_dollar):
                dollars = cells.dollars[unit][members]
                own = np.flatnonzero(dollars != 0)  # most members have few of the units
                first, dollars = n * (len(cells.rows) + 1), dollars.take(own)
                entries += ((dollars * x.take(own), own, first + row.take(own)) for row, x in parts)
            dollars, *places = map(np.concatenate, zip(*entries, strict=True))
            scaled = coo_array((dollars, tuple(places)), (len(kind), len(values))) @ values
            for total, column in zip(used, scaled.reshape(len(kind), -1).T, strict=True):
                total[members] = column

        starts = range(0, size, MEMBERS_AT_ONCE)
        deque(each_of(scale, starts, is_large=len(starts) > 2), maxlen=0)
        return totals
