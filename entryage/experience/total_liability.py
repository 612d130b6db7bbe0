"""With no trust, the whole liability from last year's to this year's. A loss is positive."""

from collections.abc import Sequence

from entryage.experience.health_sources import HealthYear
from entryage.funding.costs import GroupCost


def develop(
    year: HealthYear, last: Sequence[GroupCost], costs: Sequence[GroupCost]
) -> dict[str, float]:
    """Amounts by source, which add up to this year's. Interest is simple, as in GASB's schedule."""
    rate, paid = year.prior.plan.assumptions.interest_rate, year.paid
    opening, cost = sum(x.aal for x in last), sum(x.normal_cost for x in last)
    amounts = {
        "opening": opening,
        "service_cost": cost,
        "interest": rate * (opening + cost - paid / 2),
        "benefits_paid": -paid,
        "plan_change": sum(x.plan_change for x in costs),
        "assumption_change": sum(x.assumption_change for x in costs),
        **year.losses(costs, 1 + rate / 2),
    }
    return amounts | {year.remainder: sum(x.aal for x in costs) - sum(amounts.values())}
