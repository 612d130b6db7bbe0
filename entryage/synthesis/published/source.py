"""Everything that a synthesis starts from."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.problems import InputError, Problem
from entryage.synthesis.published.figures import OPEN, Figure, Measure
from entryage.synthesis.published.labels import YEARS, Labels
from entryage.synthesis.published.settings import Settings
from entryage.threads import cached_property

WORKING = ("active", "after_drop")
WITH_PENSION = ("drop", "after_drop", "deferred", *IN_PAY)
# Who can have each figure, where not everyone can.
HELD_BY = {
    "vested": ("active",),
    "pay": (*WORKING, "drop"),
    "benefit": WITH_PENSION,
    "account": ("active", "deferred", "refund_due"),
    "drop_balance": (*WORKING, "drop"),
}
OF_A_PENSION = ("vested", "benefit", "account", "drop_balance")
WHOLLY_OF = {
    "average_service": YEARS["service"],
    "average_years_retired": (*IN_PAY, "drop"),
    "average_retirement_age": (*IN_PAY, "drop"),
}


@dataclass(frozen=True)
class PublishedTables:
    folder: Path
    labels: Labels
    printed: list[Figure]  # in the order in which they prevail
    flows: pl.DataFrame | None = None
    notes: list[str] = field(default_factory=list)  # for the user, from each step

    @property
    def basis(self) -> Basis:
        return self.labels.basis

    @property
    def settings(self) -> Settings:
        return self.labels.settings

    @property
    def year(self) -> int:
        return self.basis.census_date.year

    @property
    def years(self) -> list[int]:
        return [self.year] if self.flows is None else [self.year - 1, self.year]

    @cached_property
    def figures(self) -> list[Figure]:
        """Those that the censuses are to match."""
        usable = (x for x in self.printed if self.is_usable(x) and x.cell.year in self.years)
        return [x for x in usable if x.cell.year == self.year or not x.cell.bands]

    @cached_property
    def shapes(self) -> list[Figure]:
        """Last year's tables by age, as this year's, for each status that has none of its own."""
        by_age = [x for x in self.printed if x.cell.age != OPEN and x.cell.years == OPEN]
        own = (x.cell for x in self.figures if x.cell.age != OPEN)
        known = {status for cell in own for status in cell.statuses}
        old = (x for x in by_age if x.cell.year < self.year and known.isdisjoint(x.cell.statuses))
        return [replace(x, cell=replace(x.cell, year=self.year)) for x in old if self.is_usable(x)]

    def is_usable(self, figure: Figure) -> bool:
        """Reports print some figures, such as retirees' service, that a census has no place for."""
        statuses = {*figure.cell.statuses}
        if figure.measure in OF_A_PENSION and not self.basis.plan.has_pension:
            return False
        if figure.name in WHOLLY_OF:
            return statuses <= {*WHOLLY_OF[figure.name]}
        return not statuses.isdisjoint(HELD_BY.get(figure.measure, statuses))

    def of(self, *measures: Measure, year: int | None = None) -> Iterator[Figure]:
        return (x for x in self.figures if x.measure in measures and year in (None, x.cell.year))

    def goes_by(self, label: str, status: str) -> bool:
        """Whether any of this year's counts splits a status in that way."""
        return bool(self.splits(label, status))

    def splits(self, label: str, status: str) -> set[tuple[str, ...]]:
        """Each set of the label's codes that one of this year's counts of a status is for."""
        cells = (x.cell for x in self.of("members", year=self.year))
        return {cell.of(label) for cell in cells if status in cell.statuses} - {()}

    def error(self, file: str, expected: str, value: object = None) -> InputError:
        found = None if value is None else str(value)
        return InputError([Problem(self.folder / file, expected, found)])
