"""An amount for each member of a set of rows, held as so much for each of the member's dollars."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from entryage.valuation.arrays import Array, Whole, summed

PensionUnit = Literal["pay", "balance", "drop_balance", "benefit", "survivor_benefit", "pop_up"]
# `known_pay` is the pay of members whose `balance` the census gives.
Unit = Literal[PensionUnit, "known_pay", "members", "subsidy"]
Totals = Mapping[Unit, Array]  # [row]: all of its members' dollars

ABOVE_ANY_PAY = 2.0**30


@dataclass(frozen=True, eq=False)
class Earners:
    """The members of a set of rows, for the dollar terms that do not scale with pay.

    A cell is one member's part in one row. Arrays are [cell], in order of row and then of pay.
    """

    member: Whole
    row: Whole
    pay: Array
    weight: Array  # the part of the member that the cell stands for
    _rank: Array

    @classmethod
    def in_order(cls, member: Whole, row: Whole, pay: Array, weight: Array) -> "Earners":
        order = np.argsort(rank := _rank(row, pay))
        return cls(member[order], row[order], pay[order], weight[order], rank[order])

    def outside(self, least: Array, most: Array) -> tuple[Whole, Whole]:
        """Each cell and place in a flattened [row, step] at which pay is not between these."""
        rows = np.arange(len(least))
        bounds = np.searchsorted(self.row, np.append(rows, len(rows)))
        lowest, highest = self.pay[bounds[:-1], None], self.pay[bounds[1:] - 1, None]
        places = np.flatnonzero((lowest <= least) | (highest >= most))
        row = places // least.shape[1]
        low = np.searchsorted(self._rank, _rank(row, least.take(places)), "right")
        high = np.searchsorted(self._rank, _rank(row, most.take(places))).clip(low)
        starts, ends = np.append(bounds[row], high), np.append(low, bounds[row + 1])
        counts = ends - starts
        cells = np.arange(counts.sum()) + np.repeat(ends - counts.cumsum(), counts)
        return cells, np.repeat(np.tile(places, 2), counts)


def _rank(row: Whole, pay: Array) -> Array:
    """One number that sorts as the pair does."""
    rank: Array = row * 2 * ABOVE_ANY_PAY + pay.clip(-1, ABOVE_ANY_PAY)
    return rank


@dataclass(frozen=True)
class Scaled:
    """For each unit, an array by row. For `Earners`, what dollar terms add, by cell."""

    per: Mapping[Unit | Earners, Array] = field(default_factory=dict)

    def __add__(self, other: "Scaled") -> "Scaled":
        both = {key: x + other.per[key] for key, x in self.per.items() if key in other.per}
        return Scaled({**self.per, **other.per, **both})

    def __sub__(self, other: "Scaled") -> "Scaled":
        return self + other * -1.0

    def __mul__(self, by_row: Array | float) -> "Scaled":
        if isinstance(by_row, int | float):
            return Scaled({key: x * by_row for key, x in self.per.items()})
        return Scaled(
            {
                key: x * (by_row[key.row] if isinstance(key, Earners) else by_row)
                for key, x in self.per.items()
            }
        )

    def by_row(self, totals: Totals) -> Array:
        rows = len(totals["members"])
        parts = (
            summed(key.row, x, rows) if isinstance(key, Earners) else x * totals[key]
            for key, x in self.per.items()
        )
        return sum(parts, np.zeros(rows))

    def total(self, totals: Totals) -> float:
        parts = (x if isinstance(key, Earners) else x * totals[key] for key, x in self.per.items())
        return float(sum(part.sum() for part in parts))


def added(amounts: Iterable[Scaled]) -> Scaled:
    return sum(amounts, Scaled())
