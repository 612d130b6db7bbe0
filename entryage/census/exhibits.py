"""Summaries of a census: coverage by tier, and members in service by age and service."""

import polars as pl

from entryage.census.standing import is_accruing, is_after_drop, standing
from entryage.plan.basis import Basis
from entryage.plan.census_columns import months_between, years_between
from entryage.plan.language.qualifying import vesting_service

BAND = 5
YOUNGEST_BAND_BELOW, OLDEST_BAND_FROM, LONGEST_SERVICE_FROM = 25, 70, 40


def coverage(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    vesting = {name: vesting_service(tier) for name, tier in basis.plan.tiers.items()}
    is_in_service = pl.col("is_accruing")
    service = pl.when(is_in_service).then("service")
    is_vested = service >= pl.col("tier").replace_strict(vesting, return_dtype=pl.Float64)
    has_retired = pl.col("status").is_in(("retired", "disabled"))
    retirement_age = years_between(pl.col("birth_date"), pl.col("retirement_date"))
    keys = ("tier", "employer", "status")
    return (
        census.with_columns(standing, is_accruing=is_accruing(basis.plan))
        .group_by(keys)
        .agg(
            members=pl.len(),
            vested_members=_total(is_vested),
            average_age=years_between(pl.col("birth_date"), basis.census_date).mean(),
            average_service=service.mean(),
            average_retirement_age=pl.when(has_retired).then(retirement_age).mean(),
            payroll=_total(pl.when(is_in_service).then("annual_pay")),
            account_balances=_total(pl.col("account_balance")),
            annual_benefits=_total(pl.col("annual_benefit")),
        )
        .sort(keys)
    )


def _total(values: pl.Expr) -> pl.Expr:
    return pl.when(values.count() > 0).then(values.sum())


def age_service(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """Five-year bands of completed age and service. An empty bound is open."""
    age = months_between(pl.col("birth_date"), basis.census_date) // 12
    age_band = (age // BAND * BAND).clip(YOUNGEST_BAND_BELOW - BAND, OLDEST_BAND_FROM)
    service_band = (pl.col("service") // BAND * BAND).clip(0, LONGEST_SERVICE_FROM)
    keys = ("tier", "employer", "age_from", "age_below", "service_from", "service_below")
    return (
        census.filter(is_accruing(basis.plan), ~is_after_drop)
        .with_columns(
            age_from=pl.when(age_band >= YOUNGEST_BAND_BELOW).then(age_band),
            age_below=pl.when(age_band < OLDEST_BAND_FROM).then(age_band + BAND),
            service_from=service_band,
            service_below=pl.when(service_band < LONGEST_SERVICE_FROM).then(service_band + BAND),
        )
        .group_by(keys)
        .agg(members=pl.len(), payroll=pl.col("annual_pay").sum())
        .sort(keys)
    )
