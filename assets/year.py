"""What a stage works on: one plan's year, with its inputs and its results so far."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import polars as pl

from assets.first_year import with_last_interest_rate
from assets.inputs import Files
from assets.results import Results, Tables
from assets.store import Store
from entryage.frames import compact
from entryage.funding.financials import Changes, changes_of
from entryage.plan.basis import Basis
from entryage.plan.loading import basis_before_changes, basis_of
from entryage.plan.types import PENSION
from entryage.project import YearFolder
from entryage.records import Record, from_frame
from entryage.valuation.health.enrollment import covered
from entryage.valuation.revaluation import Revaluation
from schemas.funding import FinancialStatements
from schemas.liabilities import Valuations
from schemas.membership import Census
from schemas.table import ProgramTable, ScenarioTable, Table
from schemas.validation import types_of

MOST_ROWS_KEPT = 500_000  # a larger table is read again each time


@dataclass(frozen=True)
class Year:
    folder: YearFolder
    results: Results
    questionnaire: Path  # where its data questions go
    last: "Year | None" = None
    revaluations: dict[tuple[str, ...], Revaluation] = field(default_factory=dict, compare=False)
    _bases: dict[str, Basis] = field(default_factory=dict, compare=False)
    _tables: dict[tuple[object, ...], pl.DataFrame] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, folder: YearFolder, store: Store) -> "Year":
        """Last year is as it was valued or adopted, whatever has since become of its files."""
        last, questions = None, store.project.questions
        if before := folder.last_year:
            results = store.in_force(before)
            last = cls(results.definition, results, questions(before))
        return cls(folder, store.computed(folder), questions(folder), last)

    @cached_property
    def scenarios(self) -> list["Scenario"]:
        """The baseline comes first."""
        return [Scenario(self, name) for name in self.folder.scenarios]

    @cached_property
    def has_census(self) -> bool:
        return self.folder.has_census

    @cached_property
    def census(self) -> pl.DataFrame:
        return self.read(Census)

    def basis(self, scenario: str) -> Basis:
        if scenario not in self._bases:
            self._bases[scenario] = basis_of(self.folder, scenario)
        return self._bases[scenario]

    @cached_property
    def before_changes(self) -> Basis | None:
        return basis_before_changes(self.folder)

    @property
    def files(self) -> Files:
        return Files(self.folder, self.scenarios[0].basis.mappings)

    def read(self, table: type[Table], **keys: str) -> pl.DataFrame:
        if not (self.has_census or self.results.file(table).exists()):
            return pl.DataFrame(schema=types_of(table))
        if (key := (table, *keys.values())) in self._tables:
            return self._tables[key]
        rows = compact(self.read(table).filter(**keys)) if keys else self.results.read(table)
        if len(rows) < MOST_ROWS_KEPT and (not keys or (table,) in self._tables):
            self._tables[key] = rows
        return rows

    def forget(self) -> None:
        """Frees its members at once, which would otherwise wait for the garbage collector."""
        self.revaluations.clear()
        self._tables.clear()
        for name in ("scenarios", "programs", "census"):
            vars(self).pop(name, None)
        if self.last:
            self.last.forget()

    @cached_property
    def programs(self) -> list["Scenario"]:
        """Each scenario's pension, then its health program if it has one."""
        return [each.of(program) for each in self.scenarios for program in each.basis.programs]

    def for_each_scenario(self, work: Callable[["Scenario"], Tables]) -> Tables:
        return _gathered(self.scenarios, work)

    def for_each_program(self, work: Callable[["Scenario"], Tables]) -> Tables:
        return _gathered(self.programs, work)


def _gathered(scenarios: list["Scenario"], work: Callable[["Scenario"], Tables]) -> Tables:
    parts: dict[type[Table], list[pl.DataFrame]] = {}
    for scenario in scenarios:
        keys = {"scenario": pl.lit(scenario.name), "program": pl.lit(scenario.program)}
        for table, rows in work(scenario).items():
            missing = {key: keys[key] for key in keys if key not in rows.columns}
            filled = [] if rows.is_empty() else [rows.with_columns(**missing)]
            parts[table] = [*parts.get(table, []), *filled]
    return {
        table: pl.concat(frames or [pl.DataFrame()], how="diagonal_relaxed")
        for table, frames in parts.items()
    }


@dataclass(frozen=True)
class Scenario:
    """One program in one scenario."""

    year: Year
    name: str
    program: str = PENSION

    def __str__(self) -> str:
        return self.name if self.program == PENSION else f"{self.name} {self.program}"

    def of(self, program: str) -> "Scenario":
        return self if program == self.program else Scenario(self.year, self.name, program)

    @cached_property
    def basis(self) -> Basis:
        return self.year.basis(self.name).of(self.program)

    @property
    def baseline(self) -> "Scenario":
        """Itself, if the baseline lacks its program."""
        baseline = self.year.scenarios[0]
        return baseline.of(self.program) if self.program in baseline.basis.programs else self

    @cached_property
    def prior_basis(self) -> Basis:
        """What was in force during the year just ended."""
        if last := self.continues_from:
            return last.basis
        year, prior = self.year, self.baseline.basis
        if not year.has_census:
            return prior
        if (before := year.before_changes) and self.program in before.programs:
            prior = before.of(self.program)
        bases = [each.basis for each in year.programs if each.program == self.program]
        return with_last_interest_rate(prior, year.files, bases)

    @cached_property
    def continues_from(self) -> "Scenario | None":
        """None in the program's first year."""
        if self.year.last is None or self.year.folder.continues_from is None:
            return None
        last = Scenario(self.year.last, self.basis.continues(self.year.last.folder.scenarios))
        return last.of(self.program) if self.program in last.basis.programs else None

    @cached_property
    def statement(self) -> Changes:
        return changes_of(self.read(FinancialStatements), self.program)

    @cached_property
    def census(self) -> pl.DataFrame:
        return covered(self.year.census, self.basis)

    def read(self, table: type[Table]) -> pl.DataFrame:
        keys = {"scenario": self.name} if issubclass(table, ScenarioTable) else {}
        keys |= {"program": self.program} if issubclass(table, ProgramTable) else {}
        return self.year.read(table, **keys)

    def handed_over(self, table: type[Table]) -> pl.DataFrame:
        """Its rows by fiscal year, which format 1 took to be the valuation date's year."""
        stored = self.of(PENSION).read(Valuations)["fiscal_year"].item() or self.year.folder.year
        rows = self.read(table).drop("plan", "year", "scenario", "program")
        return rows.with_columns(pl.col("fiscal_year") + self.basis.fiscal_year - stored)

    def records(self, kind: type[Record], table: type[Table]) -> list[Record]:
        return from_frame(kind, self.read(table))

    def record(self, kind: type[Record], table: type[Table]) -> Record:
        [only] = self.records(kind, table)
        return only

    def record_if_any(self, kind: type[Record], table: type[Table]) -> Record | None:
        return next(iter(self.records(kind, table)), None)
