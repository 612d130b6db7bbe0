"""The census's columns and codes."""

from collections.abc import Mapping
from datetime import date

import polars as pl

IN_SERVICE = ("active", "drop")
INACTIVE = ("deferred", "refund_due")
IN_PAY = ("retired", "disabled", "beneficiary")
STATUSES = (*IN_SERVICE, *INACTIVE, *IN_PAY)
SEXES = ("M", "F")
ENROLLED = ("single", "two_party", "with_children", "family")
WITH_SPOUSE, WITH_CHILDREN = ("two_party", "family"), ("with_children", "family")
COVERAGES = ("none", *ENROLLED)
YES_OR_NO = ("yes", "no")
EXIT_REASONS = ("death", "refund", "expiry")
LONGEST_TERM = 50  # years, of payments that are certain

TYPES: Mapping[str, pl.DataType] = {
    "member_id": pl.String(),
    "status": pl.String(),
    "sex": pl.String(),
    "birth_date": pl.Date(),
    "tier": pl.String(),
    "employer": pl.String(),
    "job_class": pl.String(),
    "hire_date": pl.Date(),
    "service": pl.Float64(),
    "annual_pay": pl.Float64(),
    "account_balance": pl.Float64(),
    "annual_benefit": pl.Float64(),
    "drop_entry_date": pl.Date(),
    "drop_exit_date": pl.Date(),
    "drop_balance": pl.Float64(),
    "retirement_date": pl.Date(),
    "benefit_end_date": pl.Date(),
    "survivor_share": pl.Float64(),
    "pop_up_benefit": pl.Float64(),
    "certain_end_date": pl.Date(),
    "beneficiary_sex": pl.String(),
    "beneficiary_birth_date": pl.Date(),
    "survivor_of": pl.String(),
    "health_coverage": pl.String(),
    "health_subsidy": pl.Float64(),
    "health_frozen": pl.String(),
    "original_benefit": pl.Float64(),
    "later_benefit": pl.Float64(),
    "health_carrier": pl.String(),
}
REQUIRED = ("member_id", "status", "sex", "birth_date", "tier")


def months_between(start: pl.Expr, end: pl.Expr | date) -> pl.Expr:
    """Completed months, so that a year later is always twelve more."""
    end = pl.lit(end) if isinstance(end, date) else end

    def month(day: pl.Expr) -> pl.Expr:
        return day.dt.year().cast(pl.Int64) * 12 + day.dt.month().cast(pl.Int64)

    return month(end) - month(start) - (end.dt.day() < start.dt.day()).cast(pl.Int64)


def nearest_years(start: pl.Expr, end: pl.Expr | date) -> pl.Expr:
    return (months_between(start, end) + 6) // 12


def years_between(start: pl.Expr, end: pl.Expr | date) -> pl.Expr:
    end = pl.lit(end) if isinstance(end, date) else end
    return (end - start).dt.total_days() / 365.25
