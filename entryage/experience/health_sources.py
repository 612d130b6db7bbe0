"""A health program's losses by source, whether or not its two years each have a census."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from entryage.experience.health_members import years_apart
from entryage.funding.costs import GroupCost
from entryage.plan.basis import Basis
from entryage.plan.types import HEALTH_MEMBER_SOURCES


@dataclass(frozen=True)
class HealthYear:
    prior: Basis
    basis: Basis
    paid: float  # in benefits
    expected: float  # to be, by last year's valuation
    members: pl.DataFrame | None  # their losses, if this year has a census of its own

    @property
    def remainder(self) -> str:
        """The source that takes what the others leave."""
        is_rolled = self.prior.years_rolled or self.basis.years_rolled
        return "roll_forward" if is_rolled else "unexplained"

    def losses(self, costs: Sequence[GroupCost], on_benefits: float) -> dict[str, float]:
        """`on_benefits` is what 1 that is paid out would have grown to by the year's end."""
        amounts = {
            "premiums": sum(cost.premium_change for cost in costs),
            "trend": sum(cost.trend_change for cost in costs),
            "benefit_payments": (self.paid - self.expected) * on_benefits,
        }
        if self.members is None:
            return amounts
        totals = self.members.select(pl.col(pl.Float64).sum()).row(0, named=True)
        growth = (1 + self.prior.plan.assumptions.interest_rate) ** self.basis.years_rolled
        amounts |= {source: totals[source] * growth for source in HEALTH_MEMBER_SOURCES}
        if years_apart(self.prior, self.basis) == 1 and self.remainder == "unexplained":
            implied = totals["benefits_implied"]
            amounts["benefit_payments"] = (self.paid - implied) * on_benefits
            amounts["timing"] = implied * on_benefits - totals["benefits_with_interest"]
        return amounts
