"""Checking every input before anything is valued, so that bad input changes no result."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import polars as pl

from entryage.annual.inputs import accounting, census
from entryage.annual.inputs.files import (
    Files,
    read_financials,
    read_opening,
    read_past_valuations,
    read_published,
)
from entryage.annual.inputs.given import Inputs
from entryage.annual.inputs.labels import unknown_labels
from entryage.annual.inputs.statements import read_statements
from entryage.census.reading import LastYear
from entryage.census.rules import all_hold
from entryage.funding.assets.census_scale import scale_warnings
from entryage.funding.assets.financials import Statements, statements_of
from entryage.plan.basis import Basis
from entryage.plan.checks.cautions import cautions
from entryage.plan.checks.continuity import continuity_problems
from entryage.plan.language.fields import rules_in
from entryage.plan.loading import basis_of
from entryage.plan.types import PENSION
from entryage.problems import InputError, Problem, Problems, one_of, shortest
from entryage.project import BASELINE, YearFolder, strays, visible
from entryage.stored.results import YearResults
from entryage.stored.store import Store
from entryage.tables.catalog import FILES, names_in
from entryage.tables.results.funding import FinancialStatements
from entryage.tables.results.membership import Census
from entryage.valuation.liabilities import value_members


@dataclass
class Findings:
    problems: Problems = field(default_factory=Problems)
    notes: list[str] = field(default_factory=list)  # of what was left out or assumed
    warnings: list[str] = field(default_factory=list)  # which the stages would give too


def preflight(
    years: Sequence[Inputs],
    store: Store,
    workbook: Callable[[YearFolder], Path | None] = lambda _: None,
    *,
    force: bool = False,
) -> Findings:
    """Leaves each year with its `intake`. `workbook` is where the caller writes its questions.

    Without `force`, a census that the baseline has been valued from is not read again, and rules
    are not tried on its members.
    """
    checker = _Checker(store, workbook, force)
    for inputs in years:
        checker.check(inputs)
    return checker.findings


@dataclass
class _Checker:
    store: Store
    workbook: Callable[[YearFolder], Path | None]
    force: bool
    findings: Findings = field(default_factory=Findings)
    censuses: dict[YearFolder, LastYear | None] = field(default_factory=dict)

    def check(self, inputs: Inputs) -> None:
        problems, folder = self.findings.problems, inputs.folder
        last, bases, scenarios = folder.last_year, list[Basis](), list[str]()
        adopted = self.store.adopted(last) if last else {}
        with problems.gather():
            scenarios = folder.scenarios
        for scenario in inputs.scenarios:
            with problems.gather():
                bases.append(inputs.basis(scenario))
        self.findings.warnings += [f"{folder}: {warning}" for warning in cautions(bases)]
        with problems.gather():
            problems += [problem for basis in bases for problem in unknown_labels(folder, basis)]
        with problems.gather():
            before = Inputs.as_valued(adopted) if adopted else Inputs.of(last) if last else None
            problems += continuity_problems(folder, bases, before.continued_by if before else None)
        with problems.gather():
            self._check_files(inputs, bases, adopted, scenarios)
        tables_read = names_in("") if inputs.has_census else ["published"]
        others = ("valuation", "opening", "scenarios", "synthesis")
        unread = strays(folder.path, [*tables_read, *others])
        self.findings.notes += [f"{shortest(entry)}: not read" for entry in unread]

    def _check_files(
        self, inputs: Inputs, bases: Sequence[Basis], adopted: YearResults, scenarios: list[str]
    ) -> None:
        problems, folder, files = self.findings.problems, inputs.folder, Files.of(inputs.folder)
        problems += _misnamed(files)
        statements: Statements = {}
        if inputs.has_census:
            with problems.gather():
                self._check_census(inputs, files, bases)
            with problems.gather():
                statements = _statements(files, bases, adopted)
        with problems.gather():
            has_all = set(scenarios) <= {basis.scenario for basis in bases}
            published = read_published(files, bases if has_all else ())
            files.notes += [
                f"{folder}: published figures are not compared, since there is no scenario {name}"
                for name in published["scenario"].unique().sort()
                if scenarios and name not in scenarios
            ]
        for read in _other_readers(files, bases, statements):
            with problems.gather():
                read()
        tables = (table for basis in bases for table in basis.tables.values())
        rules = rules_in([[x.plan.tiers, x.plan.assumptions, x.plan.health] for x in bases])
        lookups = (node.value for rule in rules for node in rule.tree.walk() if node.op == "table")
        files.notes += [f"{folder.plan}: {x}" for table in (*tables, *lookups) for x in table.notes]
        self.findings.notes = list(dict.fromkeys([*self.findings.notes, *files.notes]))
        if inputs.intake and (pension := statements.get(PENSION)):
            found = scale_warnings(inputs.intake.census, pension, bases[0].valuation)
            self.findings.warnings += [f"{folder}: {warning}" for warning in found]

    def _check_census(self, inputs: Inputs, files: Files, bases: Sequence[Basis]) -> None:
        folder = files.folder
        self.censuses[folder] = None
        if not bases:
            if inputs.census is None and not folder.keeps_last_census:
                census.check_without_plan(files)
            return
        if not self.force and inputs.census is None:
            valued = self.store.computed(folder)[BASELINE]
            if valued.is_whole and all_hold(valued.read(Census), census.distinct_rules(bases)):
                return
        last = self._census_before(folder)
        if folder.keeps_last_census and not last and inputs.census is None:
            return
        intake = census.take_in(files, bases, last, inputs.census)
        self.censuses[folder] = LastYear(intake.census, intake.filled, bases[0].census_date)
        self.findings.warnings += [f"{folder}: {x}" for x in census.misfits(intake.census, bases)]
        # Only members can show that a rule has no value, or is out of range, where it is needed.
        programs = (x.of(name) for x in bases if self.force for name in x.programs)
        for basis in (x for x in programs if not x.supplied):
            own = basis.plan.tiers if basis.program == PENSION else basis.health
            if rules_in(own, basis.plan.assumptions):
                with self.findings.problems.gather():
                    value_members(intake.census, basis, "pvfb")
        if last or not folder.last_year:  # otherwise last year's faults come first
            inputs.intake, workbook = intake, self.workbook(folder)
            if intake.doubt.is_too_great and inputs.census is None:
                self.findings.problems.append(intake.refusal(workbook))
            elif intake.doubt.in_doubt:
                self.findings.warnings.append(f"{folder}: {intake.in_words(workbook)}")

    def _census_before(self, folder: YearFolder) -> LastYear | None:
        """None if it is at fault, which is reported when its own year is checked."""
        if not (last := folder.last_year):
            return None
        if (results := self.store.in_force(last)[BASELINE]).is_whole:
            return census.as_last_year(results.read)
        if last not in self.censuses:
            with suppress(InputError):
                basis, before = basis_of(last), self._census_before(last)
                intake = census.take_in(Files(last, basis.mappings), [basis], before)
                return LastYear(intake.census, intake.filled, basis.census_date)
        return self.censuses.get(last)


def _other_readers(
    files: Files, bases: Sequence[Basis], statements: Statements
) -> Iterator[Callable[[], object]]:
    yield partial(read_past_valuations, files)
    has_trust = bases[0].plan.has_trust if bases else files.folder.has_trust
    yield partial(accounting.read_employers, files, statements, has_trust)
    yield partial(accounting.read_asset_allocation, files)
    yield partial(accounting.read_opening_deferrals, files)
    yield partial(accounting.read_opening_history, files)
    yield partial(accounting.read_opening_costs, files)
    if bases:
        own = statements.get(bases[0].program)
        yield partial(accounting.read_investment_flows, files, bases[0], own)
    if files.folder.opening.is_dir():
        yield from (partial(read_opening, files, basis) for basis in bases)


def _misnamed(files: Files) -> Iterator[Problem]:
    """A ledger file or a mapping under the wrong name would silently change the results."""
    folder, ledger = files.folder, names_in("opening")
    expected = f"a file with {one_of(ledger)} as its name"
    yield from (Problem(entry, expected) for entry in strays(folder.opening, ledger))
    known = [*FILES, *(f"tables/{file.name}" for file in visible(folder.tables))]
    for name in files.mappings.forms.keys() - known:
        yield files.mappings.document.problem(("files", name), one_of(known), name)


def _statements(files: Files, bases: Sequence[Basis], adopted: YearResults) -> Statements:
    """With no trust there are none yet, since they may rest on last year's valuation."""
    if adopted:
        before: pl.DataFrame | None = adopted[BASELINE].read(FinancialStatements)
    else:
        before = _last_statements(files.folder)
    if not bases:
        return statements_of(read_financials(files, None, before)) if files.folder.has_trust else {}
    statements = statements_of(read_statements(files, bases[0], before))
    return statements if bases[0].plan.has_trust else {}


def _last_statements(folder: YearFolder) -> pl.DataFrame | None:
    """None if they are at fault, which is reported when their own year is checked."""
    if folder.last_year:
        with suppress(InputError):
            return read_financials(Files.of(folder.last_year), None, None)
    return None
