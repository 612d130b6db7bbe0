"""Whether the census shows what a tier's provisions depend on."""

from collections.abc import Iterator
from itertools import product

import polars as pl

from entryage.census.standing import is_accruing, is_after_drop
from entryage.plan.basis import Basis
from entryage.plan.census_columns import months_between
from entryage.plan.definition import Plan
from entryage.plan.language.usage import dividing_dates
from entryage.plan.types import Decrement

LEFT_BY: dict[str, Decrement] = {"retired": "retirement", "disabled": "disability"}
LONGEST_UNSEEN_BREAK = 2  # years; leave and part-time work account for less


def unstated_terms(census: pl.DataFrame, plan: Plan) -> Iterator[str]:
    """Warnings, where no pensioner of a tier has the column that one of its provisions needs."""
    for (name, tier), (status, decrement) in product(plan.tiers.items(), LEFT_BY.items()):
        pensions = tier.pensions(decrement)
        is_temporary = (x.ends_when or (x.supplement and x.supplement.ends_when) for x in pensions)
        for_life = (
            "their whole pensions are valued for life. Where only a part ends, "
            "give what goes on as later_benefit"
        )
        on_original = (part.simple and part.on_first for part in tier.cola)
        wanted = {
            "benefit_end_date": (any(is_temporary), for_life),
            "certain_end_date": (
                any(x.certain_years for x in pensions),
                "no certain period is valued",
            ),
            "account_balance": (
                any(x.cash_refund for x in pensions[:1]),
                "no cash refund is valued",
            ),
            "original_benefit": (any(on_original), "it is estimated as though all of it had risen"),
        }
        for column, (is_needed, outcome) in wanted.items():
            own = census.filter(tier=name, status=status) if is_needed else census.clear()
            if len(own) and not own[column].count():
                yield f"no {status} member of {name} has a value for {column}, so {outcome}"


def unfilled_columns(census: pl.DataFrame, plan: Plan) -> Iterator[str]:
    """Warnings, where one of the plan's own seems to be missing, or to have another header."""
    for name, column in plan.census_columns.items():
        if column.default is not None and (census[name] == column.default_value).all():
            yield f"every member has the default for {name}. Does the census have that column?"
    for key, tier in plan.tiers.items():
        for name in tier.accounts:
            if len(own := census.filter(tier=key, status="active")[name]) and own.has_nulls():
                yield (
                    f"active members of {key} ({own.null_count():,} of {len(own):,}) have no "
                    f"value for {name}, so it is estimated from their pay and service"
                )


def broken_service(census: pl.DataFrame, basis: Basis) -> Iterator[str]:
    """A warning, where service is divided at a date and part of it may be older than it seems."""
    for name, tier in basis.plan.tiers.items():
        if not (days := dividing_dates(tier, basis.plan.assumptions)):
            continue
        hired, today = pl.col("hire_date"), pl.lit(basis.census_date)
        gap = months_between(hired, today) / 12 - pl.col("service")
        is_affected = is_accruing(basis.plan) & ~is_after_drop & (hired < max(days))
        if len(
            own := census.filter(pl.col("tier") == name, is_affected, gap > LONGEST_UNSEEN_BREAK)
        ):
            yield (
                f"members of {name} ({len(own):,}, such as {own['member_id'][0]}) have had a break "
                f"in service. Their service before {max(days)} is worked out as though the break "
                "came first, so it may be too low. To state it, declare a column for it in "
                "census_columns"
            )
