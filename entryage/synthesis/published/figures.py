"""A published figure, and the cell of people that it is about."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import inf
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from entryage.problems import Problem
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole

BY_SERVICE = ("active", "deferred", "refund_due")  # the others' years are those in the status
Measure = Literal[
    "members", "vested", "pay", "benefit", "account", "drop_balance", "age", "years", "starting_age"
]
IN_YEARS: tuple[Measure, ...] = ("age", "years", "starting_age")
Codes = tuple[tuple[str, tuple[str, ...]], ...]  # by label, the values of which any will do


class Range(NamedTuple):
    """From `low`, and short of `high`."""

    low: float = -inf
    high: float = inf

    def holds(self, values: Array) -> Mask:
        return (values >= self.low) & (values < self.high)


OPEN = Range()


@dataclass(frozen=True)
class Cell:
    year: int
    codes: Codes
    age: Range = OPEN
    years: Range = OPEN
    words: str = field(default="", compare=False)  # its labels, as they were written

    def of(self, label: str) -> tuple[str, ...]:
        """Empty if any will do."""
        return dict(self.codes).get(label, ())

    @property
    def statuses(self) -> tuple[str, ...]:
        return self.of("status")

    @property
    def bands(self) -> int:
        return (self.age != OPEN) + (self.years != OPEN)


def codes_of(**labels: str | Iterable[str] | None) -> Codes:
    given = {name: [x] if isinstance(x, str) else x for name, x in labels.items() if x}
    return tuple((name, tuple(sorted(given[name]))) for name in sorted(given))


@dataclass(frozen=True)
class Figure:
    cell: Cell
    measure: Measure
    value: float  # in people, years or dollars a year
    is_total: bool
    name: str  # as the table has it, such as `average_monthly_benefit`
    place: Problem
    unit: float = 1  # how much of `value` one of the table's own units is

    def problem(self, expected: str) -> Problem:
        return replace(self.place, expected=expected)

    def total_for(self, people: int) -> float:
        return self.value * (1 if self.is_total else people)


# By name: what it measures, whether it is a total, and its unit.
FIGURES: dict[str, tuple[Measure, bool, int]] = {
    "members": ("members", True, 1),
    "vested_members": ("vested", True, 1),
    "total_pay": ("pay", True, 1),
    "average_pay": ("pay", False, 1),
    "total_monthly_pay": ("pay", True, 12),
    "average_monthly_pay": ("pay", False, 12),
    "total_benefit": ("benefit", True, 1),
    "average_benefit": ("benefit", False, 1),
    "total_monthly_benefit": ("benefit", True, 12),
    "average_monthly_benefit": ("benefit", False, 12),
    "total_account": ("account", True, 1),
    "average_account": ("account", False, 1),
    "total_drop_balance": ("drop_balance", True, 1),
    "average_drop_balance": ("drop_balance", False, 1),
    "average_age": ("age", False, 1),
    "average_service": ("years", False, 1),
    "average_years_retired": ("years", False, 1),
    "average_retirement_age": ("starting_age", False, 1),
}


def figure(cell: Cell, name: str, printed: float, place: Problem, totals_in: int = 1) -> Figure:
    measure, is_total, unit = FIGURES[name]
    unit *= totals_in if name.startswith("total_") else 1
    return Figure(cell, measure, printed * unit, is_total, name, place, unit)


class Population:
    """People, or kinds of them, to look cells up in."""

    def __init__(self, codes: pl.DataFrame, age: Array, years: Array) -> None:
        self.age, self.years = age, years
        codes = codes.select(pl.col(pl.String))
        _, first, self._kind = np.unique(codes.hash_rows(), return_index=True, return_inverse=True)
        self._kinds = {column.name: column.to_numpy().astype(str) for column in codes[first]}
        self._found: dict[Codes, Whole] = {}

    def with_codes(self, codes: Codes) -> Whole:
        if codes not in self._found:
            fits = np.all([np.isin(self._kinds[name], values) for name, values in codes], axis=0)
            self._found[codes] = np.flatnonzero(fits[self._kind])
        return self._found[codes]

    def within(self, cell: Cell) -> Whole:
        who = self.with_codes(cell.codes)
        for band, values in ((cell.age, self.age), (cell.years, self.years)):
            who = who if band == OPEN else who[band.holds(values[who])]
        return who

    def measured(self, measure: Measure) -> Array:
        """One of `IN_YEARS`."""
        return {"age": self.age, "years": self.years}.get(measure, self.age - self.years)
