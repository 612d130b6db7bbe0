"""How many members left by each decrement, against how many were expected to."""

import polars as pl

from entryage.census.reconciliation import DATA_ADJUSTMENT
from entryage.plan.definition import Plan
from entryage.plan.types import Decrement

AGE_BAND = 5
was, movement = pl.col("was"), pl.col("movement")


def decrement_counts(members: pl.DataFrame, plan: Plan) -> pl.DataFrame:
    """By tier, last year's status and band of age. Data adjustments are left out."""
    # Where a DROP does not accrue, the retirement rates are also those of entering it.
    has_rates = "drop" in plan.assumptions.rate_sets  # which count as retirement too
    tiers = [name for name, x in plan.tiers.items() if x.drop and (has_rates or not x.drop.accrues)]
    as_retirement = pl.col("tier").is_in(pl.Series(tiers, dtype=pl.String).implode())
    entered_drop = (movement == "drop_entry") & as_retirement
    in_service = was.is_in(["active", "after_drop", "drop"])
    exposures: dict[Decrement, tuple[pl.Expr, pl.Expr]] = {  # who is exposed, and who left that way
        "death": (was != "refund_due", movement.is_in(["death", "survivor"])),
        "disability": (was == "active", movement == "disability"),
        "termination": (was == "active", movement.is_in(["termination", "refund", "expiry"])),
        "retirement": (in_service, movement.is_in(["retirement", "drop_exit"]) | entered_drop),
    }
    needed = members.select("tier", "age", was, movement, "^chance_.*$")
    known = needed.filter(movement.ne_missing(DATA_ADJUSTMENT))
    band = pl.col("age") // AGE_BAND * AGE_BAND
    counts = (
        known.filter(is_exposed)
        .group_by("tier", status=was, age_from=band, decrement=pl.lit(name))
        .agg(exposed=pl.len(), expected=pl.sum(f"chance_{name}"), actual=has_left.sum())
        for name, (is_exposed, has_left) in exposures.items()
    )
    return pl.concat(counts).sort("decrement", "status", "tier", "age_from")
