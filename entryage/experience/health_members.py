"""Each member's loss in a health program, between two censuses that are some years apart.

As for pensions, S is the liability that a member would now have on staying, and an exit costs its
benefits less S.
"""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from entryage.census.standing import is_accruing, standing
from entryage.experience.members import Entry, by_source, death_of, source_of
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, IN_SERVICE, nearest_years, years_between
from entryage.plan.definition import complete
from entryage.plan.types import DECREMENTS
from entryage.valuation.first_year import exits_within
from entryage.valuation.liabilities import expected_payments, value_members
from entryage.valuation.rolling import paying

was, now, movement = pl.col("was"), pl.col("now"), pl.col("movement")
was_in_pay, was_in_service = was.is_in(IN_PAY), pl.col("status").is_in(IN_SERVICE)
ENROLLMENT = ("health_coverage", "health_carrier", "health_subsidy", "health_frozen")


def matched_members(
    last: pl.DataFrame, this: pl.DataFrame, movements: pl.DataFrame, prior: Basis, basis: Basis
) -> pl.DataFrame:
    """`this` has each member's `aal` on `basis`, which is `prior` on this census's date."""
    years = years_apart(prior, basis)
    expected = _expectations(complete(last, prior.plan), prior, basis, years)
    since = years_between(pl.col("retirement_date"), basis.valuation_date).clip(0, years)
    new = this.select(
        "member_id",
        now=standing,
        new_tier="tier",
        new_aal="aal",
        new_enrollment=pl.struct(ENROLLMENT),
        new_payments=_of_those_in_pay(this, basis),
        years_in_pay=pl.when(pl.col("status") != "beneficiary").then(since).fill_null(years / 2),
    )
    left = movements.filter(pl.col("from_status").is_not_null()).select("member_id", "movement")
    came = movements.filter(pl.col("to_status").is_not_null()).select(
        "member_id", arrival="movement"
    )
    members = expected.join(new, "member_id", "full", coalesce=True, maintain_order="left_right")
    for moved in (left, came):
        members = members.join(moved, "member_id", "left", maintain_order="left")
    amounts = pl.col("if_stayed", "new_aal", "payments", "payments_value", "new_payments")
    return members.with_columns(amounts.fill_null(0.0), tier=pl.coalesce("tier", "new_tier"))


def years_apart(prior: Basis, basis: Basis) -> int:
    """Their censuses are, to the nearest year."""
    return round((basis.census_date - prior.census_date).days / 365.25)


def _expectations(census: pl.DataFrame, prior: Basis, basis: Basis, years: int) -> pl.DataFrame:
    in_time = (1.0,) * years
    stayed = census.with_columns(
        service=pl.col("service") + years * is_accruing(prior.plan),
        health_subsidy=_subsidies(census, prior, basis),
    )
    own = value_members(census, prior, "aal", "normal_cost")
    return census.select(
        "member_id",
        "tier",
        "status",
        was=standing,
        age=nearest_years(pl.col("birth_date"), prior.valuation_date),
        enrollment=pl.struct(ENROLLMENT),
        if_stayed=value_members(stayed, basis, "aal")["aal"],
        payments=expected_payments(census, prior, in_time),
        payments_value=value_members(census, replace(prior, payment_weights=in_time), "pvfb")[
            "pvfb"
        ],
    ).hstack([*own, *exits_within(census, prior, years)])


def _subsidies(census: pl.DataFrame, prior: Basis, basis: Basis) -> pl.Series:
    """The census's, as the plan's own amounts would have moved them. Medicare ends them."""
    subsidy, age = census["health_subsidy"], pl.col("birth_date")
    if not len(places := (subsidy > 0).arg_true()):
        return subsidy
    as_assumed = census[places].with_columns(health_subsidy=None)
    then, later = (
        value_members(as_assumed, paying(each, 1.0), "pvfb", "implicit_pvfb")
        .select(pl.col("pvfb") - pl.col("implicit_pvfb"))
        .to_series()
        for each in (prior, basis)
    )
    had, has = (
        nearest_years(age, x.valuation_date) >= x.health.medicare_age for x in (prior, basis)
    )
    grown = pl.when(had == has, then > 0).then(subsidy[places] * later / then)
    return subsidy.clone().scatter(places, as_assumed.select(grown).to_series())


def _of_those_in_pay(census: pl.DataFrame, basis: Basis) -> pl.Series:
    """The coming year's payments."""
    places = census["status"].is_in(IN_PAY).arg_true()
    nothing = pl.zeros(len(census), eager=True)
    return nothing.scatter(places, expected_payments(census[places], basis, [1.0]))


def member_losses(members: pl.DataFrame, prior: Basis, years: int) -> pl.DataFrame:
    """As of the later census."""
    growth = 1 + prior.plan.assumptions.interest_rate
    # Those who have gone were as likely to go at any time, unless their benefit ran its course.
    has_gone = now.is_null() | movement.is_in(["death", "survivor"]).fill_null(False)
    is_cut_short = has_gone & (pl.col("if_stayed") != 0)
    share = pl.when(was_in_service).then(0.0).when(is_cut_short).then(0.5).otherwise(1.0)
    time = pl.col("years_in_pay")
    is_new = pl.col("arrival").is_not_null() & ~(was == "deferred").fill_null(False)
    anew = pl.when(is_new).then(pl.col("new_payments") * time).otherwise(0.0)
    members = members.with_columns(
        expected_paid=pl.col("payments_value") * growth**years * ~was_in_service.fill_null(True),
        old_paid=pl.col("payments_value") * growth**years * share,
        new_paid=anew * growth ** (time / 2).fill_null(0),
    )
    return members.select(
        "member_id",
        "tier",
        from_status=was,
        to_status=now,
        benefits_implied=pl.col("payments") * share + anew,
        benefits_with_interest=pl.col("old_paid") + pl.col("new_paid"),
    ).hstack(by_source(members, list(_entries(prior, years))))


def _entries(prior: Basis, years: int) -> Iterator[Entry]:
    growth, if_stayed = (1 + prior.plan.assumptions.interest_rate) ** years, pl.col("if_stayed")
    death, enrollment = death_of(was_in_pay), pl.lit("enrollment")

    costs = [pl.col(f"value_{x}") * growth - pl.col(f"chance_{x}") * if_stayed for x in DECREMENTS]
    for name, cost in zip(DECREMENTS, costs, strict=True):
        yield death if name == "death" else pl.lit(name), -cost * was_in_service
    # The costs that were to be charged past Medicare age are written off on working until then.
    accrued = (pl.col("aal") + years * pl.col("normal_cost") / prior.to_due_date) * growth
    has_outlasted = was_in_service & (pl.col("age") + years >= prior.health.medicare_age)
    yield pl.lit("retirement"), (if_stayed + pl.sum_horizontal(costs) - accrued) * has_outlasted

    # For the others, only deaths and lapses part the liability from S.
    lapses = if_stayed * (1 - (1 - prior.health.assumptions.lapse_rate) ** years) * was_in_pay
    released = if_stayed + pl.col("expected_paid")
    yield death, (released - lapses - pl.col("aal") * growth) * ~was_in_service
    yield enrollment, lapses

    # Last year's record closes, and this year's opens.
    has_chosen = was_in_pay | pl.col("enrollment").ne_missing(pl.col("new_enrollment"))
    unchanged = pl.when(has_chosen).then(enrollment).otherwise(pl.lit("data"))
    lapsed = pl.when(was_in_service).then(pl.lit("termination")).otherwise(enrollment)
    closing = pl.when(movement == "expiry").then(lapsed).otherwise(source_of(movement, death))
    arrival = source_of(pl.col("arrival"), death_of(was_in_pay.fill_null(True)))
    is_survivor = (now == "beneficiary") & (pl.col("arrival") == "new_member")
    arrival = pl.when(is_survivor).then(pl.lit("death_after_retirement")).otherwise(arrival)
    yield (
        pl.when(movement.is_null()).then(unchanged).otherwise(closing),
        pl.col("old_paid") - released,
    )
    opened = pl.when(pl.col("arrival").is_null()).then(unchanged).otherwise(arrival)
    yield opened, pl.col("new_aal") + pl.col("new_paid")
