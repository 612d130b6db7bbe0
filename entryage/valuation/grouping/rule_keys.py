"""The keys that members must share because a plan's rules can tell them apart."""

import polars as pl

from entryage.census.deferred import EPOCH
from entryage.census.standing import is_accruing
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, STATUSES, nearest_years
from entryage.plan.language.names import SINCE_RETIREMENT
from entryage.plan.language.typical import LONG_AGO
from entryage.valuation.arithmetic.scaled import own_column

OUR_DATES = ("hire_date", "birth_date")

status = pl.col("status")


def fixed_keys(basis: Basis) -> dict[str, str]:
    """By their names in rules, the keys of a group."""
    declared = basis.plan.census_columns.items()
    own = (name for name, column in declared if column.type in ("flag", "code", "date"))
    return {name: own_column(name) for name in (*OUR_DATES, *own)}


def number_keys(basis: Basis) -> dict[str, str]:
    """And of a row."""
    declared = basis.plan.census_columns.items()
    return {name: own_column(name) for name, column in declared if column.type == "number"}


def keys_for_rules(basis: Basis) -> dict[str, pl.Expr]:
    """Each is the same for all who do not use it. A date becomes a count of the rules' dates."""
    usage, keys = basis.usage, {}
    for name, key in (fixed_keys(basis) | number_keys(basis)).items():
        column, who = basis.plan.census_columns.get(name), usage.users(name, if_given=True)
        value = {"hire_date": _hire_date(basis), "birth_date": pl.col(name)}.get(name, pl.col(key))
        if column is None or column.type == "date":
            passed = (value.cast(pl.Int32) >= day - EPOCH for day in usage.dates(name))
            value = sum((each.cast(pl.Int16) for each in passed), pl.lit(0, pl.Int16))
        elif column.type != "number":
            value = value == "yes" if column.type == "flag" else value.cast(pl.Enum(column.codes))
        value = pl.when(False if who is None else who).then(value)
        keys[key] = value.fill_null(0) if column and column.type == "number" else value

    is_simple = any(part.simple for tier in basis.plan.tiers.values() for part in tier.cola)
    paid = nearest_years(pl.col("retirement_date"), basis.valuation_date).clip(0)
    # With an original_benefit, a simple COLA needs no years.
    by_years = [usage.pensioners(*SINCE_RETIREMENT)]
    by_years += [
        status.is_in(IN_PAY) & ~(pl.col("original_benefit") > 0).fill_null(False)
    ] * is_simple
    out = _years_out(basis)
    # The census's service goes on growing in a DROP that accrues.
    served = (pl.col("service") + 0.5).floor().cast(pl.Int64) - out * is_accruing(basis.plan)
    return keys | {
        "years_paid": _for(by_years, paid),
        "past_service": _for([usage.pensioners("service", among=STATUSES[1:])], served.clip(0)),
        "years_out": _for([usage.pensioners("service_before", among=("drop", "deferred"))], out),
    }


def _years_out(basis: Basis) -> pl.Expr:
    """Since entering DROP, or leaving with a deferred pension."""
    worked = (pl.col("service") * 365.25).floor().cast(pl.Int32)
    left = (pl.col("hire_date").cast(pl.Int32) + worked).cast(pl.Date)
    ended = pl.when(status == "drop").then("drop_entry_date").otherwise(left)
    return nearest_years(ended, basis.valuation_date).clip(0).fill_null(0)


def _for(members: list[pl.Expr | None], value: pl.Expr) -> pl.Expr:
    some = [each for each in members if each is not None]
    return (
        pl.when(pl.any_horizontal(some)).then(value).fill_null(0) if some else pl.lit(0, pl.Int64)
    )


def _hire_date(basis: Basis) -> pl.Expr:
    today = pl.lit(basis.valuation_date)
    left = pl.when(status.is_in(IN_PAY)).then("retirement_date").fill_null(today)
    worked = (pl.coalesce("service", "career", "least_service", 0) * 365.25).floor().cast(pl.Int32)
    return pl.col("hire_date").fill_null((left.cast(pl.Int32) - worked).cast(pl.Date))


def dates_from(basis: Basis) -> dict[str, pl.Expr]:
    """In place of each date's key, the latest of those reached that matter to the member."""
    usage, found = basis.usage, {}
    for name, key in fixed_keys(basis).items():
        if name in OUR_DATES or basis.plan.census_columns[name].type == "date":
            every = usage.dates(name)
            latest = {
                f"{tier}/{now}/{n + 1}": max(
                    (x for x in usage.dates(name, (tier, now)) if x <= day), default=LONG_AGO
                )
                for tier, now in usage.used
                for n, day in enumerate(every)
            }
            kind = pl.concat_str("tier", "status", key, separator="/")
            found[key] = kind.replace_strict(
                latest, default=LONG_AGO, return_dtype=pl.Int64
            ).fill_null(LONG_AGO)
    return found
