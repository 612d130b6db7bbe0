"""A plan as its health program sees it."""

from tests.reference.reading import as_list


def with_own_assumptions(plan, year):
    """The program's discount rate and age gap come before the pension's."""
    pension, health = plan["assumptions"], plan["health"].get("assumptions", {})
    marriage = dict(pension.get("marriage", {}))
    if "husband_older_by" in health:
        marriage["husband_older_by"] = health["husband_older_by"]
    if plan.get("has_trust", True):
        interest_rate = health.get("interest_rate", pension.get("interest_rate"))
    else:
        interest_rate = year["municipal_bond_rate"]
    return plan | {"assumptions": pension | {"interest_rate": interest_rate, "marriage": marriage}}


def covered_tiers(plan):
    """Each has the program's contributions in place of the pension's."""
    health = plan["health"]
    contributions = {"member_contributions": health.get("member_contributions", [])}
    as_tier = dict if plan.get("has_pension", True) else _group_as_tier
    return {
        name: as_tier(plan["tiers"][name]) | contributions
        for name in as_list(health.get("tiers", list(plan["tiers"])))
    }


def due_after_months(plan):
    owner = plan["health"] if plan.get("has_pension", True) else plan
    return owner.get("funding", {}).get("due_after_months", 0)


def _group_as_tier(group):
    """Its ways to retire stand as retirement benefits that pay nothing."""
    ways = group["retirement"]
    named = ways if isinstance(ways, dict) else {"normal": ways}
    return {"retirement": {name: {"eligible": rule} for name, rule in named.items()}}
