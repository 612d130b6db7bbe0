"""Who has health benefits, and with what enrollment each is valued."""

from typing import get_args

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import ENROLLED, IN_PAY, STATUSES, WITH_SPOUSE, nearest_years
from entryage.plan.health.assumptions import Former
from entryage.plan.health.program import Health
from entryage.plan.language.names import ENROLLED_TODAY
from entryage.plan.language.usage import used_by
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.valuation.health.cautions import Valuer
from entryage.valuation.payments.former_members import LEFT_BY

status, stated = pl.col("status"), pl.col("health_coverage")
is_in_pay = status.is_in(IN_PAY)


def enrollment(basis: Basis) -> dict[str, pl.Expr]:
    """The fields of an `Enrollment`, less `is_frozen`, and the service and years that count."""
    health, marriage, today = basis.health, basis.plan.assumptions.marriage, basis.valuation_date
    age, ends = nearest_years(pl.col("birth_date"), today), pl.col("benefit_end_date")
    gaps = {sex: marriage.spouse_older_by(sex) for sex in ("M", "F")}
    older_by = pl.when(pl.col("is_male")).then(gaps["M"]).otherwise(gaps["F"])
    members_age = age + (status == "beneficiary") * older_by
    is_waiting = (stated == "none") & (members_age < health.starts_at_age)
    coverage = pl.when(is_in_pay & ~is_waiting).then(stated)
    is_enrolled = (coverage != "none").fill_null(False)
    is_child = (status == "beneficiary") & ends.is_not_null() & ~is_enrolled

    assumed = {name: health.assumptions.service_of(name) for name in get_args(Former)}
    unknown = status.replace_strict(assumed, default=0, return_dtype=pl.Float64)
    service = pl.coalesce(pl.when(status != "active").then("service"), unknown)
    least = is_enrolled * health.min_service
    names = used_by(health.covers, health.benefits, health.assumptions).names
    on_leaving = used_by(health.covers, [x.on_leaving for x in health.benefits.values()]).names
    has_terms = any(x.for_years is not None for x in health.benefits.values())
    since = nearest_years(pl.col("retirement_date"), today).clip(0)
    to_end = nearest_years(pl.lit(today), ends).clip(0, OLDEST_AGE)
    return {
        "coverage": coverage,
        "has_subsidy": is_enrolled & pl.col("health_subsidy").is_not_null(),
        "has_declined": coverage.eq_missing("none") & (age >= health.medicare_age),
        "is_eligible": (status != "refund_due") & ~(is_child & basis.plan.has_pension),
        "carrier": pl.col("health_carrier"),
        "today": pl.when(not names.isdisjoint(ENROLLED_TODAY)).then(stated),
        "health_service": pl.max_horizontal(service.floor().cast(pl.Int64), least),
        "years_retired": pl.when(is_in_pay & bool(on_leaving or has_terms))
        .then(since)
        .fill_null(0),
        "years_to_end": pl.when(not basis.plan.has_pension).then(to_end),
    }


def frozen_share(health: Health) -> pl.Expr:
    shares = health.assumptions.frozen_shares
    assumed = pl.col("tier").replace_strict(shares, default=0.0, return_dtype=pl.Float64)
    given = (pl.col("health_frozen") == "yes").cast(pl.Float64)
    return given.fill_null(pl.when(is_in_pay).then(0.0).otherwise(assumed if shares else 0.0))


def participants(census: pl.DataFrame, basis: Basis, paid: Valuer, pvfb: Valuer) -> pl.DataFrame:
    """The census by status and enrollment. `paid` gives members' payments in the coming year."""
    health, coverage = basis.health, pl.col("coverage")
    people = census.with_columns(is_male=pl.col("sex") == "M").with_columns(**enrollment(basis))
    has_earned = (status == "active") | (pl.col("health_service") >= health.min_service)
    in_program = pl.col("tier").is_in(health.tiers or list(basis.plan.tiers))
    is_eligible = in_program & pl.col("is_eligible") & has_earned
    is_enrolled = is_eligible & coverage.is_in(ENROLLED).fill_null(False)
    if any(x.enrolled_when or x.is_life_insurance for x in health.benefits.values()):
        others = census.filter(in_program, is_in_pay, stated == "none")
        is_enrolled |= pl.col("member_id").is_in(
            others["member_id"].filter(paid(others) > 0).implode()
        )
    if not health.is_open_to_all:
        at_work = census.filter(in_program, status == "active")
        shut_out = at_work["member_id"].filter(pvfb(at_work) == 0)
        is_eligible &= ~pl.col("member_id").is_in(shut_out.implode())
    left_out = [
        x for x, way in LEFT_BY.items() if health.covers and not getattr(health.covers, way)
    ]
    is_awaited = is_eligible & coverage.is_null() & ~is_enrolled
    is_awaited &= ~status.is_in([x for x in left_out if x != "beneficiary"])
    counts = people.group_by("status").agg(
        members=pl.len(),
        enrolled=is_enrolled.sum(),
        not_yet_enrolled=is_awaited.sum(),
        not_covered=(~is_enrolled & ~is_awaited).sum(),
        spouses=(is_enrolled & coverage.is_in(WITH_SPOUSE) & (status != "beneficiary")).sum(),
    )
    return counts.sort(status.cast(pl.Enum(STATUSES)))
