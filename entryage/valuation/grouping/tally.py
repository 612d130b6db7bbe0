"""From what each row is worth for a dollar to what each member is worth."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

import numpy as np

from entryage.threads import each_of
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.arithmetic.members import MemberCells
from entryage.valuation.arithmetic.scaled import Scaled, Unit
from entryage.valuation.grouping.batches import Batch
from entryage.valuation.grouping.cells import Cells, Rounding

MEMBERS_AT_ONCE = 32_768  # so that the work stays in the processor's cache


class Tally:
    def __init__(self, cells: Cells, names: Sequence[str]) -> None:
        """Of the measures that are added, it keeps those in `names`."""
        self._cells = cells
        self._totals: dict[str, Array] = {name: np.zeros(len(cells.kind)) for name in names}
        self._per_dollar: dict[str, dict[Unit, Array]] = defaultdict(
            lambda: defaultdict(lambda: np.zeros(len(cells.rows) + 1))
        )

    def add(self, batch: Batch, measures: Iterable[tuple[str, Scaled]]) -> None:
        for name, amount in (each for each in measures if each[0] in self._totals):
            for key, values in amount.per.items():
                if isinstance(key, MemberCells):
                    # np.add.at would keep the other threads waiting.
                    total = self._totals[name]
                    for cells, members in key.once_each:
                        total.put(members, total.take(members) + values.take(cells))
                elif key in self._cells.dollars:
                    self._per_dollar[name][key][batch.place] += values

    def by_member(self) -> dict[str, Array]:
        """In the census's order, once every batch is added."""
        cells, size = self._cells, len(self._cells.kind)
        terms = {name: list(self._terms(name)) for name in self._totals}
        used = {(part, unit) for own in terms.values() for part, unit, _ in own}

        def scale(start: int) -> None:
            members = slice(start, start + MEMBERS_AT_ONCE)
            kind = cells.kind[members]
            held = {(x, unit): x.weight[members] * cells.dollars[unit][members] for x, unit in used}
            term = np.empty(len(kind))
            for name, own in terms.items():
                total = self._totals[name][members]
                for part, unit, by_kind in own:
                    by_kind.take(kind, out=term, mode="clip")  # which spares a check and a copy
                    term *= held[part, unit]
                    total += term

        starts = range(0, size, MEMBERS_AT_ONCE)
        deque(each_of(scale, starts, is_large=len(starts) > 2), maxlen=0)
        self._per_dollar.clear()
        return self._totals

    def _terms(self, name: str) -> Iterator[tuple[Rounding, Unit, Array]]:
        for part, (unit, by_row) in product(self._cells.parts, self._per_dollar[name].items()):
            if (by_kind := by_row[part.row]).any():
                yield part, unit, by_kind
