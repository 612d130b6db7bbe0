"""Validating a user's table with pandera, and saying what failed in the user's terms."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import cache

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from entryage.files.layout import Layout
from entryage.files.table import Rule, SourceTable
from entryage.plan.types import PENSION
from entryage.problems import Problem, one_of
from schemas.fields import unit

Model = type[pa.DataFrameModel]

LIMITS = {
    "greater_than": "more than {min_value:,}",
    "greater_than_or_equal_to": "{min_value:,} or more",
    "less_than_or_equal_to": "at most {max_value:,}",
}
BUILT_IN = {"not_nullable": "a value", "field_uniqueness": "a value that no other row has"}
AS_EXPRESSION: dict[str, Callable[..., pl.Expr]] = {
    "isin": lambda column, codes: column.is_in(list(codes)),
    "greater_than": pl.Expr.gt,
    "greater_than_or_equal_to": pl.Expr.ge,
    "less_than_or_equal_to": pl.Expr.le,
}

IN_DOLLARS = ("dollars", "the measure's")  # a published rate has its own % sign


def schema_of(model: Model) -> pa.DataFrameSchema:
    return model.to_schema()


def types_of(model: Model) -> dict[str, pl.DataType]:
    return dict(_types_of(model))


@cache
def _types_of(model: Model) -> pl.Schema:
    return pl.Schema({name: c.dtype.type for name, c in schema_of(model).columns.items()})


def codes_of(column: pa.Column) -> list[str]:
    checks = (check for check in column.checks if check.name == "isin")
    return [code for check in checks for code in check.statistics["allowed_values"]]


def layout_of(model: Model, codes: Mapping[str, Iterable[str]] | None = None) -> Layout:
    """`codes` are the plan's own, by column."""
    columns = schema_of(model).columns
    known = {name: codes_of(column) for name, column in columns.items()} | dict(codes or {})
    return Layout(
        types_of(model),
        [name for name, column in columns.items() if not column.nullable],
        {name: list(own) for name, own in known.items() if own},
        defaults={"program": PENSION} if "program" in columns else {},
        dollars=[name for name, column in columns.items() if unit(column) in IN_DOLLARS],
    )


def passes(rows: pl.DataFrame, model: Model, *others: pl.Expr) -> bool:
    """All the checks as one query. pandera, which runs several a column, says what failed."""
    return bool(rows.select(pl.all_horizontal(x.all() for x in (*_tests(model), *others))).item())


@cache
def _tests(model: Model) -> list[pl.Expr]:
    schema = schema_of(model)
    tests = [_is_unique(pl.struct(schema.unique))] if schema.unique else []
    for name, column in schema.columns.items():
        own = pl.col(name)
        tests += [own.is_not_null()] * (not column.nullable) + [_is_unique(own)] * column.unique
        tests += [AS_EXPRESSION[x.name](own, *x.statistics.values()) for x in column.checks]
    return tests


def _is_unique(values: pl.Expr) -> pl.Expr:
    """By hash, for speed. Two that collide only leave the answer to pandera."""
    return values.hash().n_unique() == pl.len()


def faults(table: SourceTable, model: Model, rules: Sequence[Rule] = ()) -> list[Problem]:
    """Every cell that breaks one of the model's checks, or one of `rules`."""
    if passes(table.frame, model, *(rule.holds for rule in rules)):
        return []
    schema = deepcopy(schema_of(model))
    for column in schema.columns.values():
        for check in column.checks:
            check.error = _expectation(check)
    for rule in rules:
        schema.columns[rule.column].checks.append(_as_check(rule))
    try:
        schema.validate(table.frame, lazy=True)
    except SchemaErrors as errors:
        # A rule says more than the model's own check of the same cell.
        cases = errors.failure_cases.sort(
            pl.col("check").is_in(list(BUILT_IN)), maintain_order=True
        )
        return list(_problems(table, cases, schema.unique or []))
    return []


def _expectation(check: pa.Check) -> str:
    settings = check.statistics or {}
    if check.name == "isin":
        return one_of(settings["allowed_values"])
    return LIMITS[str(check.name)].format(**settings)


def _as_check(rule: Rule) -> pa.Check:
    holds = rule.holds.fill_null(True)
    return pa.Check(lambda data: data.lazyframe.select(holds), error=rule.expected, ignore_na=False)


def _problems(table: SourceTable, cases: pl.DataFrame, keys: Sequence[str]) -> Iterator[Problem]:
    for column, check, index in cases.select("column", "check", "index").iter_rows():
        if check == "multiple_fields_uniqueness":
            yield table.problem(index, keys[-1], f"one row for each {', '.join(keys)}")
        else:
            yield table.problem(index, column, BUILT_IN.get(check, check))
