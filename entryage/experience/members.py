"""Each member's loss by source: what happened, less what was expected. A gain is negative.

With S as the liability that a member would have had on staying, an exit costs its benefits less S.
The loss from a decrement is that cost for those who left, less its expected value for everyone.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from entryage.census.reconciliation import DATA_ADJUSTMENT
from entryage.experience.expectation import a_year_on, expectations
from entryage.experience.matching import match
from entryage.experience.payments import Payments
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, IN_SERVICE
from entryage.plan.types import DECREMENTS, MEMBER_SOURCES
from entryage.valuation.liabilities import value_members

was, now, movement = pl.col("was"), pl.col("now"), pl.col("movement")
stayed = was.is_not_null() & movement.is_null()
is_in_service = pl.col("status").is_in(IN_SERVICE)
BY_MOVEMENT = {
    "new_member": "new_entrants",
    "rehire": "new_entrants",
    "drop_entry": "retirement",
    "drop_exit": "retirement",
    "retirement": "retirement",
    "termination": "termination",
    "refund": "termination",
    "disability": "disability",
    DATA_ADJUSTMENT: "data",
}
MEMBERS_AT_ONCE = 100_000  # since each has many entries on the way
Entry = tuple[pl.Expr, pl.Expr]  # a source, and an amount at the year's end


@dataclass(frozen=True)
class Valued:
    """A census with each member's `aal` and `normal_cost`, and the basis of those."""

    census: pl.DataFrame
    basis: Basis


def matched_members(
    last: Valued, this: Valued, movements: pl.DataFrame, exits: pl.DataFrame
) -> pl.DataFrame:
    """Both years are on last year's provisions and assumptions.

    `if_stayed` is S; `at_actual_pay` and `at_actual_benefit` then change one thing each.
    """
    expected = expectations(last.census, last.basis)
    projected = a_year_on(expected, last.basis.plan, this.basis.valuation_date)
    values = {"if_stayed": (latest := value_members(projected, this.basis, "aal")["aal"])}
    members = match(expected.drop("declared"), this.census, movements, exits)
    own = members.head(len(expected))  # in the same order
    is_raised = stayed & pl.col("status").is_in(("drop", *IN_PAY)) & ~pl.col("is_widowed")
    steps = {
        "at_actual_pay": (stayed & is_in_service, {"annual_pay": pl.col("new_pay")}),
        "at_actual_benefit": (is_raised, _actual_pensions(projected)),
    }
    for name, (applies, columns) in steps.items():
        actual = own.select(applies=applies, **columns)
        changed = projected.with_columns(
            pl.when(actual["applies"]).then(actual[column]).otherwise(column).alias(column)
            for column in columns
        )
        differs = pl.select(pl.any_horizontal(changed[c].ne_missing(projected[c]) for c in columns))
        rows = differs.to_series().arg_true()
        revalued = value_members(changed[rows], this.basis, "aal")["aal"]
        values[name] = latest = latest.clone().scatter(rows, revalued)
        projected = changed
    newcomers = len(members) - len(own)
    return members.hstack([x.extend_constant(0.0, newcomers).alias(k) for k, x in values.items()])


def _actual_pensions(projected: pl.DataFrame) -> dict[str, pl.Expr]:
    """Once a pension has stepped down, the census shows its later amount as the only one."""
    has_later = pl.col("later_benefit").is_not_null()
    has_stepped = has_later & (pl.col("years_to_end") <= 1) & pl.col("new_later").is_null()
    later = pl.when(has_stepped).then("new_benefit").when(has_later).then("new_later")
    return {
        name: pl.when(has_stepped).then(projected[name]).otherwise(new)
        for name, new in (("annual_benefit", "new_benefit"), ("pop_up_benefit", "new_pop_up"))
    } | {"later_benefit": later.fill_null(projected["later_benefit"])}


def member_losses(members: pl.DataFrame, prior: Basis) -> pl.DataFrame:
    """A column for each of `MEMBER_SOURCES`, and the benefits that the censuses imply were paid."""
    return pl.concat(_losses(some, prior) for some in members.iter_slices(MEMBERS_AT_ONCE))


def _losses(members: pl.DataFrame, prior: Basis) -> pl.DataFrame:
    rate = prior.plan.assumptions.interest_rate
    return members.select(
        "member_id",
        "tier",
        from_status=was,
        to_status=now,
        benefits_implied=_all_paid(Payments(prior, 0.0)),
        benefits_with_interest=_all_paid(Payments(prior, rate)),
    ).hstack(by_source(members, list(_entries(Payments(prior, rate)))))


def by_source(members: pl.DataFrame, entries: list[Entry]) -> pl.DataFrame:
    listed = members.select(
        *(source.alias(f"source_{n}") for n, (source, _) in enumerate(entries)),
        *(amount.fill_null(0.0).alias(f"amount_{n}") for n, (_, amount) in enumerate(entries)),
    )
    return listed.select(
        pl.sum_horizontal(
            pl.when(pl.col(f"source_{n}") == name).then(f"amount_{n}") for n in range(len(entries))
        ).alias(name)
        for name in MEMBER_SOURCES
    )


def _all_paid(paid: Payments) -> pl.Expr:
    parts = (paid.on_old_pension, paid.on_new_pension, paid.lump_sum, paid.from_held)
    return pl.sum_horizontal(parts)


def _entries(paid: Payments) -> Iterator[Entry]:
    growth, if_stayed = 1 + paid.rate, pl.col("if_stayed")
    death = death_of(was.is_in(IN_PAY))

    for name in DECREMENTS:
        expected_cost = pl.col(f"value_{name}") * growth - pl.col(f"chance_{name}") * if_stayed
        yield death if name == "death" else pl.lit(name), -expected_cost * is_in_service
    # For the others, only deaths (their own or a spouse's) part the liability from S.
    expected_cost = (pl.col("aal") - pl.col("held")) * growth - if_stayed - paid.expected
    yield death, -expected_cost * ~is_in_service

    yield pl.lit("pay"), pl.col("at_actual_pay") - if_stayed
    yield pl.lit("cola"), pl.col("at_actual_benefit") - pl.col("at_actual_pay")

    # Last year's record closes, and this year's opens.
    unchanged = (
        pl.when("is_widowed")
        .then(death)
        .when(pl.col("wait") == 0)  # a pension that was due is still unclaimed
        .then(pl.lit("retirement"))
        .when(was == "refund_due")
        .then(pl.lit("accounts"))
        .otherwise(pl.lit("data"))
    )
    closing = pl.when(stayed).then(unchanged).otherwise(source_of(movement, death))
    survivor = death_of(pl.col("follows_pensioner"))
    arrival = (
        pl.when("is_survivor").then(survivor).otherwise(source_of(pl.col("arrival"), survivor))
    )
    released = pl.col("at_actual_benefit") + paid.expected
    yield closing, paid.on_old_pension + paid.lump_sum - released
    was_held = pl.col("held") > 0
    new = pl.col("new_aal") - pl.col("new_held") * was_held + paid.on_new_pension
    yield pl.when(stayed).then(unchanged).otherwise(arrival), new

    is_carried_over = (was == "refund_due") & movement.is_in(["rehire", DATA_ADJUSTMENT])
    on_held = pl.col("new_held") * was_held + paid.from_held - pl.col("held") * growth
    yield pl.when(is_carried_over).then(closing).otherwise(pl.lit("accounts")), on_held


def death_of(is_pensioner: pl.Expr) -> pl.Expr:
    after, before = pl.lit("death_after_retirement"), pl.lit("death_before_retirement")
    return pl.when(is_pensioner).then(after).otherwise(before)


def source_of(moved: pl.Expr, death: pl.Expr) -> pl.Expr:
    """Deaths, survivors and expiries are what `BY_MOVEMENT` leaves."""
    return moved.replace_strict(BY_MOVEMENT, default=None, return_dtype=pl.String).fill_null(death)
