"""The tables whose columns are fixed: a row for each cell, and a column for each end of a band."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import Any

import polars as pl

from entryage.files.table import Rule, SourceTable
from entryage.plan.basis import Basis
from entryage.synthesis.published.figures import (
    BY_SERVICE,
    FIGURES,
    Cell,
    Figure,
    Range,
    codes_of,
    figure,
)
from entryage.synthesis.published.labels import Labels

NAMES = ("groups", "grid", "age_bands")
RENAMED = {"payroll": "total_pay", "account_balances": "total_account"}


def fixed_figures(table: SourceTable, labels: Labels) -> Iterator[Figure]:
    for index, row in enumerate(table.frame.iter_rows(named=True)):
        codes = {name: row.get(name) for name in ("status", "tier", "employer")}
        age, years = _band(row, "age"), _band(row, "years")
        words = [*filter(None, codes.values()), *_in_words(row, "age"), *_in_words(row, "years")]
        years = labels.as_counted("service", years) if row["status"] in BY_SERVICE else years
        year = row.get("year", labels.basis.census_date.year)
        cell = Cell(year, codes_of(**codes), labels.as_counted("age", age), years, ", ".join(words))
        for column, value in row.items():
            name = RENAMED.get(column, column)
            if name in FIGURES and value is not None and (row["members"] or name == "members"):
                yield replace(
                    figure(cell, name, value, table.problem(index, column, "")), name=column
                )


def _band(row: dict[str, Any], name: str) -> Range:
    low, high = row.get(f"{name}_from"), row.get(f"{name}_below")
    return Range(-inf if low is None else low, inf if high is None else high)


def _in_words(row: dict[str, Any], name: str) -> list[str]:
    ends = zip(("from", "below"), _band(row, name), strict=True)
    words = [f"{word} {end:g}" for word, end in ends if abs(end) < inf]
    return [" ".join([name, *words])] * bool(words)


def fixed_rules(basis: Basis) -> dict[str, list[Rule]]:
    """What each table must satisfy beyond its columns' own checks."""
    year, was, now = basis.census_date.year, pl.col("from_status"), pl.col("to_status")
    in_span = Rule("year", f"{year - 1} or {year}", pl.col("year").is_between(year - 1, year))

    def rises(band: str) -> Rule:
        is_above = pl.col(f"{band}_below") > pl.col(f"{band}_from")
        return Rule(f"{band}_below", f"more than {band}_from", is_above)

    has_reason = pl.col("reason").is_not_null()
    return {
        "groups": [in_span],
        "grid": [rises("age"), rises("years")],
        "age_bands": [in_span, rises("age")],
        "flows": [
            Rule("to_status", "a status other than from_status", was.ne_missing(now)),
            Rule("reason", "a reason only where to_status is empty", ~has_reason | now.is_null()),
        ],
    }
