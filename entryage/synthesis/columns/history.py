"""The past of pensioners, where a plan's rules need it and a report does not give it."""

from datetime import date

import polars as pl

from entryage.census.rules import YOUNGEST_WORKER, needs
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_SERVICE, years_between
from entryage.synthesis.defaults import USUAL_ENTRY, USUAL_SERVICE

status = pl.col("status")


def with_history(census: pl.DataFrame, basis: Basis, today: date) -> pl.DataFrame:
    """`today` is the later census's date, so that both years agree."""
    wanted = needs(basis)
    is_wanted = pl.any_horizontal(wanted.get(x, False) for x in ("service", "hire_date"))
    has_history = is_wanted & ~status.is_in(IN_SERVICE)
    has_history |= (status == "drop") & wanted.get("service", False)
    left = pl.coalesce("retirement_date", "drop_entry_date", today)
    age = years_between(pl.col("birth_date"), left)
    served = pl.min_horizontal((age - USUAL_ENTRY).clip(*USUAL_SERVICE), age - YOUNGEST_WORKER - 2)
    return census.with_columns(
        pl.coalesce("service", pl.when(has_history).then(served.clip(0).round(2)))
    )
