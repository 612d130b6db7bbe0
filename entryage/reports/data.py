"""One valuation's rows of the warehouse, as the exhibits of one program read them."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from typing import Any

from entryage.plan.basis import Basis
from entryage.plan.types import TRUST
from entryage.reports import figures, words
from entryage.results.key_results import ALL, TOTAL
from entryage.results.measures import unit_of
from entryage.valuation.programs import program_of
from entryage.valuation.programs.program import Program

Record = dict[str, Any]
UNITS = {
    "dollars": figures.dollars,
    "people": figures.count,
    "fraction": figures.percent,
    "years": figures.hundredths,
}


class Rows(tuple[Record, ...]):
    def where(self, **values: object) -> "Rows":
        rows: Sequence[Record] = self
        for name, value in values.items():
            rows = [row for row in rows if row[name] == value]
        return Rows(rows)

    def having(self, *names: str) -> "Rows":
        """Those with a value in any of these columns."""
        return Rows(row for row in self if any(row[name] is not None for name in names))

    def one(self, **values: object) -> Record:
        """If there is no such row, one whose every column is empty."""
        return next(iter(self.where(**values)), defaultdict(lambda: None))

    def column(self, name: str) -> list[Any]:
        return [row[name] for row in self]

    def distinct(self, name: str) -> list[Any]:
        return list(dict.fromkeys(self.column(name)))

    def total(self, name: str) -> float | None:
        known = [row[name] for row in self if row[name] is not None]
        return sum(known) if known else None

    def by(self, *names: str) -> "Rows":
        """Sorted, with empty values first."""
        return Rows(sorted(self, key=lambda row: [(row[n] is not None, row[n]) for n in names]))


def unit_for(measure: str) -> figures.Unit:
    is_multiple = measure.endswith("volatility_ratio")
    return figures.tenths if is_multiple else UNITS[unit_of(measure)]


@dataclass
class ReportData:
    read: Callable[[str, int], Rows]  # the plan's rows of a table or view, in one year
    year: int
    scenario: str
    basis: Basis
    used: set[str] = field(default_factory=set)  # what has been read, for an exhibit to cite
    compared: Sequence["ReportData"] = ()  # in a comparison, each scenario's
    _rows: dict[str, Rows] = field(default_factory=dict, init=False)

    @property
    def program(self) -> str:
        return self.basis.program

    @property
    def benefits(self) -> Program:
        return program_of(self.basis)

    def of(self, program: str) -> "ReportData":
        others = [each.of(program) for each in self.compared if program in each.basis.programs]
        return replace(self, basis=self.basis.of(program), compared=others)

    def rows(self, name: str) -> Rows:
        """Rows with no scenario, such as the statements, and the trust's are common to all."""
        every, own = self.of_every_scenario(name), (self.program, TRUST)
        if name not in self._rows:
            self._rows[name] = Rows(
                row
                for row in every
                if "scenario" not in row
                or (row["scenario"] == self.scenario and row.get("program", TRUST) in own)
            )
        return self._rows[name]

    def of_every_scenario(self, name: str) -> Rows:
        if rows := self.read(name, self.year):
            self.used.add(name)
        return rows

    @cached_property
    def fiscal_year(self) -> int:
        """The one just ended."""
        return self.read("valuations", self.year).one()["fiscal_year"] or self.year

    def ended_by(self, valuation_year: int) -> int:
        """The fiscal year."""
        return valuation_year - self.year + self.fiscal_year

    @cached_property
    def prior(self) -> "ReportData":
        """Last year's. It has no rows in a first year."""
        scenarios = self.read("valuations", self.year - 1).column("scenario")
        return replace(self, year=self.year - 1, scenario=self.basis.continues(scenarios))

    @property
    def has_last_years_census(self) -> bool:
        last = self.read("valuations", self.year - 1)
        return self.basis.census_date in last.column("valuation_date")

    def at(self, year: int) -> "ReportData":
        return self if year >= self.year else self.prior.at(year)

    @property
    def both(self) -> tuple["ReportData", "ReportData"]:
        return self, self.prior

    @property
    def history(self) -> Rows:
        """Of ten years."""
        rows = self.rows("funding_history")
        return Rows(row for row in rows if row["valuation_year"] > self.year - 10)

    def result(
        self, measure: str, split: str = TOTAL, segment: str = ALL, program: str | None = None
    ) -> figures.Figure | None:
        self.used.add("key_results")
        row = self._results.get((measure, split, segment, program or self.program))
        return unit_for(measure)(row["value"], row["is_supplied"]) if row else None

    def value(self, measure: str, program: str | None = None) -> float | None:
        figure = self.result(measure, program=program)
        return figure.value if figure else None

    @cached_property
    def _results(self) -> dict[tuple[str, ...], Record]:
        keys = ("measure", "split", "segment", "program")
        return {tuple(row[key] for key in keys): row for row in self.rows("key_results")}

    def plan_year(self, ahead: int = 0) -> str:
        """The one after the valuation date, or a later one."""
        today = self.basis.valuation_date  # some plans date theirs on the year's first day
        start = today if today.day == 1 else today + timedelta(days=1)
        return f"the year from {start:%B} {start.day}, {start.year + ahead}"

    def label(self, name: str) -> str:
        """Of one of the plan's own names, such as a tier's."""
        return self.basis.plan.labels.get(name) or words.spelled_out(name)
