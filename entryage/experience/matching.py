"""Last year's members beside this year's, one row an ID."""

import polars as pl

from entryage.census.standing import standing
from entryage.experience.expectation import held
from entryage.plan.census_columns import IN_PAY

was, now, movement = pl.col("was"), pl.col("now"), pl.col("movement")
names_spouse = pl.col("beneficiary_birth_date").is_not_null()
has_spouse = (pl.col("survivor_share") > 0).fill_null(names_spouse)


def match(
    expected: pl.DataFrame, census: pl.DataFrame, movements: pl.DataFrame, exits: pl.DataFrame
) -> pl.DataFrame:
    """`expected`'s columns, and `new_` ones from `census`. A member who stayed has no `movement`.

    Where an ID outlasts its exit, the `movement` is the exit's, and `arrival` is its successor's.
    """
    new = census.select(
        "member_id",
        "survivor_of",
        now=standing,
        new_tier="tier",
        new_aal="aal",
        new_held=held,
        new_pay="annual_pay",
        new_benefit="annual_benefit",
        new_pop_up="pop_up_benefit",
        new_later="later_benefit",
        new_original="original_benefit",
        new_retirement_date="retirement_date",
        new_has_spouse=has_spouse,
    )
    left = movements.filter(pl.col("from_status").is_not_null()).select("member_id", "movement")
    came = movements.filter(pl.col("to_status").is_not_null())
    deceased = expected.select(
        survivor_of="member_id", deceased_was="was", deceased_delay="delay_death"
    )
    deceased = deceased.join(new.select("survivor_of").drop_nulls(), "survivor_of", "semi")
    arrivals = came.select("member_id", arrival="movement")
    ids = (
        expected.select("member_id")
        .join(new, "member_id", "full", coalesce=True, maintain_order="left_right")
        .join(left, "member_id", "left", maintain_order="left")
        .join(arrivals, "member_id", "left", maintain_order="left")
        .join(exits.select("member_id", "amount_paid"), "member_id", "left", maintain_order="left")
        .join(deceased, "survivor_of", "left", maintain_order="left")
    )
    last = expected.drop("member_id", "survivor_of")  # too wide to take through the joins
    members = ids.hstack(pl.concat([last, last.clear(len(ids) - len(last))]))
    is_survivor = (now == "beneficiary") & pl.col("arrival").is_in(["new_member", "survivor"])
    # With no word of whose survivor someone is, a pensioner's is by far the likeliest.
    follows_pensioner = pl.coalesce(was, "deceased_was").is_in(IN_PAY).fill_null(True)
    has_retired = pl.col("arrival").is_in(["retirement", "disability"])
    return members.with_columns(
        pl.col("held", "new_held", "new_aal", "aal", "normal_cost").fill_null(0.0),
        tier=pl.coalesce("tier", "new_tier"),
        is_survivor=is_survivor.fill_null(False),
        follows_pensioner=(is_survivor & follows_pensioner).fill_null(False),
        is_new_pension=(is_survivor | has_retired).fill_null(False),
        is_widowed=(has_spouse & ~pl.col("new_has_spouse") & was.is_in(IN_PAY)).fill_null(False),
    )
