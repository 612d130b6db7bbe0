"""Whether the census shows the terms that a tier's pensions are paid on."""

from collections.abc import Iterator
from itertools import product

import polars as pl

from entryage.plan.definition import Plan
from entryage.plan.types import Decrement

LEFT_BY: dict[str, Decrement] = {"retired": "retirement", "disabled": "disability"}


def unstated_terms(census: pl.DataFrame, plan: Plan) -> Iterator[str]:
    """Warnings, where no pensioner of a tier has the column that one of its provisions needs."""
    for (name, tier), (status, decrement) in product(plan.tiers.items(), LEFT_BY.items()):
        pensions = tier.pensions(decrement)
        is_temporary = (x.ends_when or (x.supplement and x.supplement.ends_when) for x in pensions)
        on_original = (part.simple and part.on_first for part in tier.cola)
        wanted = {
            "benefit_end_date": (any(is_temporary), "their whole pensions are valued for life"),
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
