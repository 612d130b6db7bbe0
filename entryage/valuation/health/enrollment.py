"""Who has health benefits, and with what enrollment each is valued."""

from typing import get_args

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, STATUSES, nearest_years
from entryage.plan.health import Former, Health

ENROLLED = ("single", "two_party")

status, stated = pl.col("status"), pl.col("health_coverage")
is_in_pay = status.is_in(IN_PAY)


def enrollment(basis: Basis) -> dict[str, pl.Expr]:
    """The fields of an `Enrollment`, less `is_frozen`, and the service that counts."""
    health, marriage = basis.health, basis.plan.assumptions.marriage
    age = nearest_years(pl.col("birth_date"), basis.valuation_date)
    gaps = {sex: marriage.spouse_older_by(sex) for sex in ("M", "F")}
    members_age = age + (status == "beneficiary") * pl.col("sex").replace_strict(gaps)
    is_waiting = (stated == "none") & (members_age < health.starts_at_age)
    coverage = pl.when(is_in_pay & ~is_waiting).then(stated)
    is_enrolled = coverage.is_in(ENROLLED).fill_null(False)
    has_declined = coverage.eq_missing("none") & (age >= health.medicare_age)
    is_child = (status == "beneficiary") & pl.col("benefit_end_date").is_not_null() & ~is_enrolled

    assumed = {name: health.assumptions.service_of(name) for name in get_args(Former)}
    unknown = status.replace_strict(assumed, default=0, return_dtype=pl.Float64)
    service = pl.coalesce(pl.when(status != "active").then("service"), unknown)
    least = is_enrolled * health.min_service
    return {
        "coverage": coverage,
        "has_subsidy": is_enrolled & pl.col("health_subsidy").is_not_null(),
        "is_eligible": ~((status == "refund_due") | has_declined | is_child),
        "health_service": pl.max_horizontal(service.floor().cast(pl.Int64), least),
    }


def frozen_share(health: Health) -> pl.Expr:
    shares = health.assumptions.frozen_shares
    assumed = pl.col("tier").replace_strict(shares, default=0.0, return_dtype=pl.Float64)
    given = (pl.col("health_frozen") == "yes").cast(pl.Float64)
    return given.fill_null(pl.when(is_in_pay).then(0.0).otherwise(assumed if shares else 0.0))


def participants(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The pension's members by status, divided by their enrollment in the health program."""
    tiers = basis.health.tiers or list(basis.plan.tiers)
    people = census.with_columns(**enrollment(basis))
    has_earned = (status == "active") | (pl.col("health_service") >= basis.health.min_service)
    is_eligible = pl.col("tier").is_in(tiers) & pl.col("is_eligible") & has_earned
    coverage = pl.col("coverage")
    is_enrolled = is_eligible & coverage.is_in(ENROLLED).fill_null(False)
    is_awaited = is_eligible & coverage.is_null()
    counts = people.group_by("status").agg(
        members=pl.len(),
        enrolled=is_enrolled.sum(),
        not_yet_enrolled=is_awaited.sum(),
        not_covered=(~is_enrolled & ~is_awaited).sum(),
        spouses=(is_enrolled & (coverage == "two_party") & (status != "beneficiary")).sum(),
    )
    return counts.sort(status.cast(pl.Enum(STATUSES)))
