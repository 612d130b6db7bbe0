"""Warnings about health values that a total would hide."""

from collections.abc import Callable, Iterator

import polars as pl

from entryage.plan.basis import Basis, with_health
from entryage.plan.census_columns import ENROLLED, IN_PAY

Valuer = Callable[[pl.DataFrame], pl.Series]  # of some of the census
ValuerOn = Callable[[Basis], Valuer]
MOST_NEGATIVE = 0.01  # of the liability
MOST_BELOW_PREMIUMS = 0.1  # of the explicit subsidy


def negative_liabilities(members: pl.DataFrame) -> Iterator[str]:
    negative = members["aal"].filter(members["aal"] <= -0.5)
    if (amount := -float(negative.sum())) > MOST_NEGATIVE * abs(float(members["aal"].sum())):
        yield (
            f"{len(negative):,} members have a negative health liability, of {amount:,.0f} in all, "
            "which is netted against the others'. See member_liabilities"
        )


def unvalued_subsidies(census: pl.DataFrame, pvfb: Valuer) -> Iterator[str]:
    """The census's subsidy scales the plan's own, so it is lost where the plan has none."""
    paid = census.filter(pl.col("health_subsidy") > 0)
    if len(lost := _unchanged_by({"health_subsidy": pl.lit(0.0)}, paid, pvfb)):
        yield (
            f"the census gives {len(lost):,} members a health_subsidy, of "
            f"{lost['health_subsidy'].sum():,.0f} a year, but the plan's benefits and maximums pay "
            f"them nothing, so it is not valued. The first is {lost['member_id'][0]}"
        )


def unvalued_coverage(census: pl.DataFrame, basis: Basis, pvfb_on: ValuerOn) -> Iterator[str]:
    """A record is likely misread if it is enrolled, and `eligible` alone leaves it nothing."""
    benefits = basis.health.benefits
    if not any(x.eligible for x in benefits.values() if x.is_in_subsidy):
        return
    is_enrolled = pl.col("status").is_in(IN_PAY) & pl.col("health_coverage").is_in(ENROLLED)
    declined = {"health_coverage": pl.lit("none"), "health_subsidy": pl.lit(None, pl.Float64)}
    idle = _unchanged_by(declined, census.filter(is_enrolled), pvfb_on(basis))
    for_all = {name: x.model_copy(update={"eligible": None}) for name, x in benefits.items()}
    anyway = _unchanged_by(declined, idle, pvfb_on(with_health(basis, benefits=for_all)))
    if len(lost := idle.join(anyway, "member_id", "anti", maintain_order="left")):
        yield (
            f"{len(lost):,} members in pay are enrolled, but their coverage is valued at nothing, "
            f"since they do not meet a benefit's `eligible`. The first is {lost['member_id'][0]}"
        )


def claims_below_premiums(members: pl.DataFrame, basis: Basis) -> Iterator[str]:
    whole, implicit = (float(members[x].sum()) for x in ("pvfb", "implicit_pvfb"))
    has_claims = any(x.has_claims for x in basis.health.premiums.values())
    if has_claims and -implicit > MOST_BELOW_PREMIUMS * abs(whole - implicit) + 1:
        yield (
            f"the implicit subsidy is worth {implicit:,.0f}, since claims are below premiums. "
            "Claims are for a year, and premiums for a month"
        )


def _unchanged_by(columns: dict[str, pl.Expr], rows: pl.DataFrame, pvfb: Valuer) -> pl.DataFrame:
    if rows.is_empty():
        return rows
    values = pvfb(pl.concat([rows, rows.with_columns(**columns)]))
    return rows.filter((values.head(len(rows)) - values.tail(len(rows))).abs() < 0.005)
