"""An amount for each member of a set of rows, held as so much for each of the member's dollars."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from entryage.valuation.arithmetic.arrays import Array, summed
from entryage.valuation.arithmetic.members import ByMember, MemberCells

Unit = str  # one of `UNITS`, or a plan's own column of dollars
# `known_pay` is the pay of members whose `balance` the census gives. Everyone has 1 of `members`,
# and of `fixed`, which is for the flat part of an amount that also depends on pay.
UNITS = (
    *("pay", "balance", "known_pay", "drop_balance", "members", "fixed", "subsidy"),
    *("benefit", "survivor_benefit", "pop_up", "original", "later"),
)
Totals = Mapping[Unit, Array]  # [row]: all of its members' dollars
Scale = Unit | ByMember
Amount = list[tuple[Scale, Array]]  # the sum of each scale times its [row, step] array


def own_column(name: str) -> str:
    """A plan's own column as a unit or a key, so that it cannot be taken for one of ours."""
    return f"column {name}"


def known_pay(account: str) -> Unit:
    """The pay of members for whom the census gives that account."""
    return f"pay with {account}"


@dataclass(frozen=True)
class Scaled:
    """For each unit, an array by row. For `MemberCells`, what does not scale, by cell."""

    per: Mapping[Unit | MemberCells, Array] = field(default_factory=dict)

    def __add__(self, other: "Scaled") -> "Scaled":
        both = {key: x + other.per[key] for key, x in self.per.items() if key in other.per}
        return Scaled({**self.per, **other.per, **both})

    def __sub__(self, other: "Scaled") -> "Scaled":
        return self + other * -1.0

    def __mul__(self, by_row: Array | float) -> "Scaled":
        if isinstance(by_row, int | float):
            return Scaled({key: x * by_row for key, x in self.per.items()})
        factors = {x: by_row[x.row] if isinstance(x, MemberCells) else by_row for x in self.per}
        return Scaled({key: x * factors[key] for key, x in self.per.items()})

    def by_row(self, totals: Totals) -> Array:
        rows = len(totals["members"])
        parts = (
            summed(key.row, x, rows) if isinstance(key, MemberCells) else x * totals[key]
            for key, x in self.per.items()
        )
        return sum(parts, np.zeros(rows))

    def total(self, totals: Totals) -> float:
        parts = (x if isinstance(k, MemberCells) else x * totals[k] for k, x in self.per.items())
        return float(sum(part.sum() for part in parts))


def added(amounts: Iterable[Scaled]) -> Scaled:
    return sum(amounts, Scaled())


def over_steps(amount: Amount, weight: Array) -> Scaled:
    """Each member's total of the amount times `weight`, which is [row, step]."""
    return added(
        Scaled({scale.member_cells: scale.by_cell((x * weight).take(scale.places))})
        if isinstance(scale, ByMember)
        else Scaled({scale: np.vecdot(*np.broadcast_arrays(x, weight))})
        for scale, x in amount
    )


def by_step(amount: Amount, totals: Totals, shape: tuple[int, ...]) -> Array:
    """[row, step]: for all of a row's members. Units that `totals` lacks are left out."""
    parts = (
        x * (scale.by_row(shape) if isinstance(scale, ByMember) else totals[scale][:, None])
        for scale, x in amount
        if isinstance(scale, ByMember) or scale in totals
    )
    return sum(parts, np.zeros(shape))
