"""Distinctions among members that their status alone does not make."""

from datetime import date

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, STATUSES, months_between
from entryage.plan.definition import Plan

AFTER_DROP = "after_drop"
STANDINGS = (*STATUSES[:2], AFTER_DROP, *STATUSES[2:])

status = pl.col("status")
is_after_drop = (status == "active") & pl.col("drop_exit_date").is_not_null()
# Reports show members who work on after DROP apart from the other active members.
standing = pl.when(is_after_drop).then(pl.lit(AFTER_DROP)).otherwise(status).alias("status")


def is_accruing(plan: Plan) -> pl.Expr:
    """Whether the member's pay bears normal cost, and so counts as payroll."""
    tiers = [name for name, tier in plan.tiers.items() if tier.drop and tier.drop.accrues]
    in_tier = pl.col("tier").is_in(tiers) if tiers else pl.lit(False)
    return (status == "active") | ((status == "drop") & in_tier)


def with_one_time_increase(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The census as it would show the year's `benefit_increase`."""
    if not basis.valuation.benefit_increase:
        return census
    benefit, applies_to = pl.col("annual_benefit"), _increasable(basis.plan, basis.census_date)
    increase = basis.valuation.benefit_increase * applies_to
    growth = pl.when(benefit > 0).then(1 + increase / benefit).otherwise(1.0)
    return census.with_columns(pl.col("annual_benefit", "pop_up_benefit", "later_benefit") * growth)


def _increasable(plan: Plan, today: date) -> pl.Expr:
    """The part of a pension to which a one-time increase applies."""
    terms = plan.benefit_increases
    is_old_enough = months_between(pl.col("birth_date"), today) >= 12 * terms.min_age
    months_retired = months_between(pl.col("retirement_date"), today).clip(0)
    is_eligible = (
        status.is_in(IN_PAY)
        & (is_old_enough | (status == "disabled"))
        & (months_retired >= 12 * terms.years_retired).fill_null(True)
    )
    increased = pl.col("annual_benefit").clip(0, terms.on_first)
    return pl.when(is_eligible).then(increased).otherwise(0.0)
