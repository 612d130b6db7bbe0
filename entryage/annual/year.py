"""What a stage works on: one plan's year, with its inputs and its results so far."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol, TypeVar

import polars as pl

from entryage.annual.inputs.census import Intake, as_last_year, take_in
from entryage.annual.inputs.first_year import with_last_interest_rate
from entryage.annual.inputs.given import Inputs
from entryage.frames import compact
from entryage.funding.assets.financials import Changes, Statements, changes_of, statements_of
from entryage.funding.assets.receivables import with_receivables
from entryage.plan.basis import Basis
from entryage.project import BASELINE
from entryage.records import Record, from_frame
from entryage.stored.results import YearResults
from entryage.tables.results.funding import FinancialStatements
from entryage.tables.results.liabilities import Valuations
from entryage.tables.results.membership import Census
from entryage.tables.table import ProgramTable, Table
from entryage.valuation.health.covered_group import with_covered_group
from entryage.valuation.programs import program_of
from entryage.valuation.programs.program import Program

MOST_ROWS_KEPT = 500_000  # a larger table is read again each time

T = TypeVar("T")


class ScenarioResults(Protocol):
    """In a folder, or in memory."""

    @property
    def fingerprint(self) -> str: ...

    @property
    def warnings(self) -> list[str]: ...

    def read(self, table: type[Table]) -> pl.DataFrame: ...


@dataclass(eq=False)
class Year:
    """Whoever runs its stages holds it, and with it all that they have read and valued."""

    inputs: Inputs
    results: Mapping[str, ScenarioResults]
    last: "Year | None" = None
    questionnaire: Path | None = None  # where its data questions are written, if they are
    _tables: dict[tuple[object, ...], pl.DataFrame] = field(default_factory=dict)
    _known: list[tuple[object, Any]] = field(default_factory=list)

    @classmethod
    def as_valued(cls, results: YearResults) -> "Year":
        return cls(Inputs.as_valued(results), results)

    @cached_property
    def census(self) -> pl.DataFrame:
        return self.read(Census)

    def take_in(self, *others: Basis) -> Intake:
        """Reads the census, which must suit the baseline and any `others`."""
        inputs, last = self.inputs, as_last_year(self.last.read) if self.last else None
        return take_in(inputs.files, [inputs.basis(BASELINE), *others], last, inputs.census)

    def read(
        self, table: type[Table], scenario: str = BASELINE, program: str | None = None
    ) -> pl.DataFrame:
        scenario = BASELINE if table.is_shared() else scenario
        if (rows := self._tables.get(key := (table, scenario, program))) is not None:
            return rows
        if program and issubclass(table, ProgramTable):
            rows = _only(self.read(table, scenario), "program", program)
        else:
            rows = _only(self.results[scenario].read(table), "scenario", scenario)
        if len(rows) < MOST_ROWS_KEPT:
            self._tables[key] = rows
        return rows

    def once(self, key: object, work: Callable[[], T]) -> T:
        """For what several scenarios or stages need alike. The key need not be hashable."""
        found: list[T] = [value for known, value in self._known if known == key]
        if not found:
            found.append(work())
            self._known.append((key, found[0]))
        return found[0]


def _only(rows: pl.DataFrame, key: str, value: str) -> pl.DataFrame:
    has_others = key in rows and (rows[key] != value).any()
    return compact(rows.filter(pl.col(key) == value)) if has_others else rows


@dataclass(frozen=True)
class Scenario:
    """One program in one scenario. It may read the baseline's results, but no other scenario's."""

    year: Year
    name: str
    program: str = ""  # by default the plan's first

    def __post_init__(self) -> None:
        object.__setattr__(self, "program", self.program or self.year.inputs.first_program)

    def __str__(self) -> str:
        return self.name if self == self.governing else f"{self.name} {self.program}"

    @property
    def governing(self) -> "Scenario":
        """The plan's first program, whose policy governs the trust."""
        return self.of(self.year.inputs.first_program)

    def of(self, program: str) -> "Scenario":
        return self if program == self.program else Scenario(self.year, self.name, program)

    @property
    def programs(self) -> list["Scenario"]:
        return [self.of(program) for program in self.basis.programs]

    @cached_property
    def basis(self) -> Basis:
        return self._with_census(self.year.inputs.basis(self.name))

    def _with_census(self, basis: Basis) -> Basis:
        year = self.year
        return with_covered_group(basis.of(self.program), lambda: year.census)

    @property
    def benefits(self) -> Program:
        return program_of(self.basis)

    @property
    def is_baseline(self) -> bool:
        return self.name == BASELINE

    @property
    def baseline(self) -> "Scenario":
        """Itself, if the baseline lacks its program."""
        baseline = Scenario(self.year, BASELINE)
        return baseline.of(self.program) if self.program in baseline.basis.programs else self

    @property
    def as_valued(self) -> "Scenario":
        """Whose values and cash flows it goes by, since supplied figures have none."""
        return self.baseline if self.basis.supplied else self

    @cached_property
    def prior_basis(self) -> Basis:
        """What was in force during the year just ended."""
        if last := self.continues_from:
            return last.basis
        inputs, prior = self.year.inputs, self.baseline.basis
        if not inputs.has_census:
            return prior
        if (before := inputs.before_changes) and self.program in before.programs:
            prior = self._with_census(before)
        key = "prior", str(self)
        return self.year.once(key, lambda: with_last_interest_rate(prior, inputs.files, self.basis))

    @property
    def invested_under(self) -> Basis:
        """Whose expected return the past year had. A new trust's is its own."""
        return self.prior_basis if self.prior_basis.plan.has_trust else self.basis

    @cached_property
    def continues_from(self) -> "Scenario | None":
        """None in the program's first year."""
        if self.year.last is None or self.year.inputs.folder.continues_from is None:
            return None
        last = Scenario(self.year.last, self.basis.continues(self.year.last.results))
        return last.of(self.program) if self.program in last.basis.programs else None

    @property
    def funded_from(self) -> "Scenario | None":
        """The same, if it had a trust, and so has a ledger to hand over."""
        last = self.continues_from
        return last if last and last.basis.plan.has_trust else None

    @cached_property
    def statement(self) -> Changes:
        return changes_of(self.read(FinancialStatements), self.program)

    @cached_property
    def funding_statements(self) -> Statements:
        """With receivable contributions as the funding policy counts them."""
        stated = statements_of(self.read(FinancialStatements))
        return with_receivables(stated, self.governing.prior_basis, self.governing.basis)

    @cached_property
    def census(self) -> pl.DataFrame:
        return self.benefits.covered(self.year.census)

    def read(self, table: type[Table]) -> pl.DataFrame:
        return self.year.read(table, self.name, self.program)

    def handed_over(self, table: type[Table]) -> pl.DataFrame:
        """Its rows by fiscal year, which format 1 took to be the valuation date's year."""
        stored = self.read(Valuations)["fiscal_year"].item() or self.year.inputs.folder.year
        rows = self.read(table).drop("plan", "year", "scenario", "program")
        return rows.with_columns(pl.col("fiscal_year") + self.basis.fiscal_year - stored)

    def records(self, kind: type[Record], table: type[Table]) -> list[Record]:
        return from_frame(kind, self.read(table))

    def record(self, kind: type[Record], table: type[Table]) -> Record:
        [only] = self.records(kind, table)
        return only

    def record_if_any(self, kind: type[Record], table: type[Table]) -> Record | None:
        return next(iter(self.records(kind, table)), None)
