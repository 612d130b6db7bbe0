"""Amounts that GASB 68 brings into pension expense over several years."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from entryage.plan.policy.accounting import Accounting

CollectiveSource = Literal["experience", "assumption_change", "investment"]
EmployerSource = Literal["proportion_change", "contribution_difference"]
INVESTMENT_YEARS = 5


@dataclass(frozen=True)
class Deferral:
    """A loss is positive, and is a deferred outflow. Recognition begins in its own year."""

    source: CollectiveSource | EmployerSource
    fiscal_year: int
    amount: float
    years: float
    employer: str | None = None
    name: str | None = None
    is_rounded: bool = False  # each year's part, to a dollar

    def balance(self, year: int) -> float:
        """At the end of `year`."""
        elapsed = year - self.fiscal_year + 1
        if not 0 < elapsed < self.years:
            return 0.0
        if self.is_rounded:
            return self.amount - elapsed * _whole_dollars(self.amount / self.years)
        return self.amount * (1 - elapsed / self.years)

    def recognized(self, year: int) -> float:
        opening = self.amount if year == self.fiscal_year else self.balance(year - 1)
        return opening - self.balance(year)


def _whole_dollars(amount: float) -> float:
    """Halves go away from zero, as in a spreadsheet."""
    return math.copysign(math.floor(abs(amount) + 0.5), amount)


def recognition_period(service_life: float, policy: Accounting) -> float:
    hundredths = round(service_life, 2)
    rounded = {
        "hundredths": hundredths,
        "nearest": math.floor(hundredths + 0.5),
        "up": math.ceil(hundredths),
    }
    return max(rounded[policy.service_life_rounding], 1)


def gross(balances: Iterable[float]) -> tuple[float, float]:
    """Outflows and inflows, both positive."""
    amounts = list(balances)
    return sum(max(x, 0) for x in amounts), sum(max(-x, 0) for x in amounts)


def reported(deferrals: list[Deferral], year: int) -> dict[str, tuple[float, float]]:
    """Outflows and inflows by source. Only investment differences are netted across years."""
    balances: dict[str, list[float]] = {"experience": [], "assumption_change": [], "investment": []}
    for deferral in deferrals:
        balances[deferral.source].append(deferral.balance(year))
    balances["investment"] = [sum(balances["investment"])]
    return {source: gross(amounts) for source, amounts in balances.items()}
