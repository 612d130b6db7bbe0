"""The past of people who have left, where a plan's rules need it and a report does not give it."""

from datetime import date

import polars as pl

from entryage.census.rules import YOUNGEST_WORKER, needs
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_SERVICE, years_between

USUAL_START, USUAL_ENTRY, LONGEST_SERVICE = 60, 35, 30  # two ages, and years

status = pl.col("status")


def with_history(census: pl.DataFrame, basis: Basis, today: date) -> pl.DataFrame:
    """`today` is the later census's date, so that both years agree."""
    wanted = needs(basis)

    def is_wanted(*columns: str) -> pl.Expr:
        return pl.any_horizontal(wanted.get(x, False) for x in columns) & ~status.is_in(IN_SERVICE)

    # Half way through the time since the usual age, and at least a year before either census.
    years = ((years_between(pl.col("birth_date"), today) - USUAL_START) / 2).clip(1.5)
    began = pl.lit(today) - pl.duration(days=(365.25 * years).round())
    census = census.with_columns(
        pl.coalesce("retirement_date", pl.when(is_wanted("retirement_date")).then(began))
    )
    age = years_between(pl.col("birth_date"), pl.col("retirement_date").fill_null(today))
    served = pl.min_horizontal(
        (age - USUAL_ENTRY).clip(10, LONGEST_SERVICE), age - YOUNGEST_WORKER - 2
    )
    has_history = is_wanted("service", "hire_date") | (
        (status == "drop") & wanted.get("service", False)
    )
    return census.with_columns(
        pl.coalesce("service", pl.when(has_history).then(served.clip(0).round(2)))
    )
