"""A table as a class with an attribute for each column, and what tables of results share."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from typing import ClassVar, get_type_hints

import polars as pl

from entryage.files.layout import Layout
from entryage.files.table import Rule, SourceTable
from entryage.plan.types import HEALTH, PENSION
from entryage.problems import Problem, ValuationError
from entryage.tables.columns import UNIT, Column, label

DTYPES = {
    str: pl.String(),
    int: pl.Int64(),
    float: pl.Float64(),
    bool: pl.Boolean(),
    date: pl.Date(),
    datetime: pl.Datetime(),
}


class Model:
    """Its docstring describes the table to users."""

    one_row_per: ClassVar[Sequence[str]] = ()
    columns: ClassVar[dict[str, Column]]
    types: ClassVar[dict[str, pl.DataType]]

    def __init_subclass__(cls) -> None:
        declared = ((name, getattr(cls, name, None), x) for name, x in get_type_hints(cls).items())
        cls.columns = {
            name: replace(own, dtype=DTYPES[kind])
            for name, own, kind in declared
            if isinstance(own, Column)
        }
        cls.types = {name: own.dtype for name, own in cls.columns.items()}

    @classmethod
    def empty(cls) -> pl.DataFrame:
        return pl.DataFrame(schema=cls.types)

    @classmethod
    def layout(
        cls, codes: Mapping[str, Iterable[str]] | None = None, program: str = PENSION
    ) -> Layout:
        """For reading it from a user's file. `codes` are the plan's own, by column, and `program`
        is that of a file which names none."""
        known = {name: own.codes for name, own in cls.columns.items()} | dict(codes or {})
        return Layout(
            dict(cls.types),
            [name for name, own in cls.columns.items() if not own.nullable],
            {name: list(own) for name, own in known.items() if own},
            defaults={"program": program} if "program" in cls.columns else {},
            # A published rate has its own % sign.
            dollars=[name for name, own in cls.columns.items() if own.unit in ("dollars", UNIT)],
        )

    @classmethod
    def rules(cls, others: Sequence[Rule] = ()) -> list[Rule]:
        """A cell is reported for the first that it breaks, so the least telling come last."""
        rules = [*(x for name, own in cls.columns.items() for x in own.limits(name)), *others]
        for name, own in cls.columns.items():
            rules += [Rule(name, "a value", pl.col(name).is_not_null())] * (not own.nullable)
            if own.unique:
                rules.append(_unique("a value that no other row has", name))
        if keys := cls.one_row_per:
            rules.append(_unique(f"one row for each {', '.join(keys)}", *keys))
        return rules

    @classmethod
    def faults(cls, table: SourceTable, others: Sequence[Rule] = ()) -> list[Problem]:
        """Every cell of a user's table that breaks one of the model's rules, or of `others`."""
        return table.breaches(_broken(table.frame, cls.rules(others)))


def _unique(expected: str, *names: str) -> Rule:
    values = pl.struct(names)
    return Rule(names[-1], expected, values.is_unique(), values.hash().n_unique() == pl.len())


def _broken(rows: pl.DataFrame, rules: Sequence[Rule]) -> list[Rule]:
    """By one query for them all."""
    tests = (rule.holds.all() if rule.proof is None else rule.proof for rule in rules)
    hold = rows.select(test.alias(str(n)) for n, test in enumerate(tests)).row(0)
    return [
        rule
        for rule, holds in zip(rules, hold, strict=True)
        if not holds and len(rows.filter(~rule.holds))
    ]


class Table(Model):
    """`one_row_per` and `unique` hold within one plan and year."""

    stage: ClassVar[str | None]  # that gives it; none for a class that only others build on
    has_own_columns: ClassVar[bool] = False  # whether it keeps a plan's own columns, after its own

    plan: str = label("The name of the plan's folder.")
    year: int = label("The year of the valuation date.")

    def __init_subclass__(cls, stage: str | None = None) -> None:
        super().__init_subclass__()
        cls.stage = stage

    @classmethod
    def table_name(cls) -> str:
        return re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()

    @classmethod
    def typed(cls, rows: pl.DataFrame) -> pl.DataFrame:
        """Its columns, in order."""
        ours = {*cls.types, "scenario", "program"}
        others = [name for name in rows.columns if cls.has_own_columns and name not in ours]
        own = rows.select(*cls.types, *others).cast(pl.Schema(cls.types)) if len(rows) else None
        return cls.empty() if own is None else own

    @classmethod
    def is_shared(cls) -> bool:
        """By all of a year's scenarios."""
        return "scenario" not in cls.columns

    @classmethod
    def broken_rules(cls, rows: pl.DataFrame) -> list[Rule]:
        return _broken(rows, cls._all_rules()) if len(rows) else []

    @classmethod
    @cache
    def _all_rules(cls) -> list[Rule]:
        """Infinity passes a range that is open at one end."""
        floats = (name for name, dtype in cls.types.items() if dtype == pl.Float64)
        return cls.rules([Rule(x, "a finite number", pl.col(x).is_finite()) for x in floats])


class ScenarioTable(Table):
    scenario: str = label("`baseline`, or the name of a scenario file.")


class ProgramTable(ScenarioTable):
    program: str = label("The benefits that the row is about.", (PENSION, HEALTH))


class CostGroupTable(ProgramTable):
    cost_group: str = label("Members whose unfunded liability is paid off together.")


class ImpossibleResultError(ValuationError):
    """A result breaks one of its table's rules."""

    @classmethod
    def of(cls, table: type[Table], column: str, value: object, rule: str) -> Exception:
        return cls(
            f"{table.table_name()}.{column} came to {value}, which fails its check ({rule}). "
            "Look for an extreme amount or rate among the inputs"
        )
