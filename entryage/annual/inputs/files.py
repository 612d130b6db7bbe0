"""Reading and validating each of a year's files."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import starmap

import polars as pl

from entryage.files.document import read_document
from entryage.files.layout import Layout
from entryage.files.mapping import Mappings
from entryage.files.reading import read_table
from entryage.files.table import Rule, SourceTable
from entryage.funding.assets.financials import LINE_RULES, footing_problems
from entryage.funding.assets.smoothing import Gain
from entryage.funding.assets.statement_lines import as_statements, statement_lines
from entryage.funding.layers import Layer
from entryage.funding.ledger import Opening
from entryage.plan.basis import Basis
from entryage.plan.loading import load_mappings
from entryage.plan.types import HEALTH, PENSION, PROGRAMS
from entryage.plan.year import ValuationFile
from entryage.plan_years import fiscal_year
from entryage.problems import Problem, Problems, one_of
from entryage.project import YearFolder, find_table, require_table
from entryage.records import from_frame
from entryage.results.tie_out import TOLERANCE_RULE, unknown_measures
from entryage.tables.catalog import FILES
from entryage.tables.inputs import valuation as inputs


def first_program(folder: YearFolder) -> str:
    return PENSION if folder.has_pension else HEALTH


@dataclass
class Files:
    """A year's tables, as its plan maps them."""

    folder: YearFolder
    mappings: Mappings
    notes: list[str] = field(default_factory=list)  # of what was left out or assumed in reading

    @classmethod
    def of(cls, folder: YearFolder) -> "Files":
        return cls(folder, load_mappings(folder))

    @cached_property
    def fiscal_year(self) -> int:
        stated = read_document(self.folder.valuation_file, is_stored=self.folder.is_stored)
        return fiscal_year(stated.parse(ValuationFile).measured_on)

    def open(self, name: str, layout: Layout) -> SourceTable | None:
        path = self.folder.path / name
        if not (paths := find_table(path.parent, path.name)):
            return None
        table = read_table(paths, layout, self.mappings.of(name))
        self.notes += table.notes
        return table

    def read(
        self,
        name: str,
        rules: Iterable[Rule] = (),
        codes: Mapping[str, Sequence[str]] | None = None,
        whole: Callable[[SourceTable], Iterable[Problem]] = lambda _: (),
    ) -> pl.DataFrame:
        """One of `FILES`; no rows if it is absent.

        `codes` are those that the plan allows, by column. `whole` checks a table of valid rows.
        """
        if (table := self.checked(name, rules, codes)) is None:
            return FILES[name].empty()
        Problems(whole(table)).raise_any()
        return table.frame

    def checked(
        self, name: str, rules: Iterable[Rule], codes: Mapping[str, Sequence[str]] | None
    ) -> SourceTable | None:
        """The same rows, with their places in the file."""
        model = FILES[name]
        if table := self.open(name, model.layout(codes, first_program(self.folder))):
            known = [_among(column, own) for column, own in (codes or {}).items()]
            table.accept(model.faults(table, [*known, *rules]))
        return table


def _among(column: str, codes: Sequence[str]) -> Rule:
    expected = one_of(codes) if codes else "nothing: the plan defines none"
    return Rule(column, expected, pl.col(column).is_in(pl.Series(codes, dtype=pl.String).implode()))


def read_financials(
    files: Files, basis: Basis | None, last_year: pl.DataFrame | None
) -> pl.DataFrame:
    """With no basis, any name may be a side fund's."""
    programs = [*PROGRAMS, *(basis.plan.funding.funds("own_statements") if basis else [])]
    first = first_program(files.folder)
    programs = [name for name in programs if name != PENSION or first == PENSION]
    layout = inputs.FinancialsFile.layout({"program": programs}, first)
    layout = layout if basis else replace(layout, codes={**layout.codes, "program": ()})
    paths = require_table(files.folder.path, "financials")
    mapping = files.mappings.of("financials")
    table = statement_lines(read_table(paths, as_statements(layout), mapping))
    files.notes += table.notes
    known = [_among("program", programs)] if basis else []
    statements = table.accept(inputs.FinancialsFile.faults(table, [*known, *LINE_RULES]))
    Problems(footing_problems(table, basis.programs if basis else [first], last_year)).raise_any()
    return statements


def read_opening(files: Files, basis: Basis) -> Opening:
    today, funding, problems = basis.valuation_date, basis.governing.plan.funding, Problems()
    named = (name for x in basis.programs for name in basis.of(x).plan.funding.cost_groups)
    groups = list(dict.fromkeys(named))
    with problems.gather():
        codes = {"cost_group": groups, "program": list(basis.programs)}
        layers = files.read("opening/amortization_layers", list(_layer_rules(basis)), codes)
    with problems.gather():
        gains = _read_gains(files, funding.smoothing.years, today.year)
    with problems.gather():
        reserves = files.read("opening/side_funds", codes={"fund": funding.funds("reserve")})
    problems.raise_any()
    priced = layers.filter(program=basis.program).with_columns(pl.col("is_outside") == "yes")
    return Opening(gains, from_frame(Layer, priced), dict(reserves.iter_rows()))


def _read_gains(files: Files, years: int, this_year: int) -> list[Gain]:
    """What a row leaves out follows from the plan's smoothing `years`."""
    year, gain, deferred = pl.col("gain_year"), pl.col("gain"), pl.col("deferred_gain")
    parts = pl.col("initial_years").fill_null(years)
    left = pl.col("years_left").fill_null((parts - 1 - this_year + year).clip(0))
    has_years = pl.col("initial_years").is_not_null() | (years > 1)
    is_possible = gain.is_not_null() | (deferred == 0) | (left > 0)
    rules = [
        Rule("gain_year", f"{this_year} or earlier", year <= this_year),
        Rule("initial_years", "a value, since the plan has no smoothing.years", has_years),
        Rule("years_left", "no more than initial_years", left <= parts),
        Rule("gain", "a gain, or else a deferred_gain", gain.fill_null(deferred).is_not_null()),
        Rule("deferred_gain", "0, since that year's gain has no years left", is_possible),
    ]
    implied = pl.when(left > 0).then(deferred * parts / left).otherwise(0.0)
    rows = files.read("opening/smoothing_layers", rules)
    return from_frame(Gain, rows.with_columns(gain.fill_null(implied), parts, years_left=left))


def _layer_rules(basis: Basis) -> Iterator[Rule]:
    for program in basis.programs:
        own = basis.of(program).plan.funding
        named = {"cost_group": list(own.cost_groups), "schedule": list(own.amortization.schedules)}
        for rule in starmap(_among, named.items()):
            yield replace(rule, holds=rule.holds | (pl.col("program") != program))
    today, is_free = basis.valuation_date, pl.col("schedule").is_null()
    is_past, is_paid = pl.col("established_date") <= today, pl.col("payment").fill_null(0) > 0
    yield Rule("established_date", f"a date no later than {today}", is_past)
    yield Rule("payment", "a payment above 0, since the layer is on a schedule", is_free | is_paid)
    is_owed = pl.col("balance") > 0
    yield Rule("balance", "more than 0 for a layer on a schedule", is_free | is_owed)


def read_past_valuations(files: Files) -> pl.DataFrame:
    year = files.folder.year
    is_earlier = Rule("valuation_year", f"a year before {year}", pl.col("valuation_year") < year)
    return files.read("opening/past_valuations", [is_earlier])


def read_published(files: Files, bases: Sequence[Basis] = ()) -> pl.DataFrame:
    """With no `bases`, any name may be a measure's."""
    programs = (each.of(name) for each in bases for name in each.programs)
    dates = {name for each in programs for name in each.plan.funding.payment_dates}
    return files.read(
        "published", [TOLERANCE_RULE], whole=lambda x: unknown_measures(x, dates) if bases else ()
    )
