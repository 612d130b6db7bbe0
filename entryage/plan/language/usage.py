"""Which of the census's columns, and which dates, a plan's rules use for each kind of member."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl

from entryage.plan.census_columns import IN_PAY, IN_SERVICE, STATUSES
from entryage.plan.definition import Plan
from entryage.plan.health.program import Health
from entryage.plan.language.fields import Rule, parts_of, rules_in
from entryage.plan.language.names import BY_PERIOD
from entryage.plan.provisions.formulas import Hired
from entryage.plan.provisions.tiers import Tier
from entryage.plan.types import HEALTH
from entryage.rules.tree import COMPARISONS, Node


@dataclass(frozen=True)
class Used:
    names: frozenset[str] = frozenset()
    dates: frozenset[tuple[str, int]] = frozenset()  # a column, and a day from which it differs

    def __or__(self, other: "Used") -> "Used":
        return Used(self.names | other.names, self.dates | other.dates)


def used_by(*values: object) -> Used:
    trees = [
        part.tree if isinstance(part, Rule) else part.is_hired
        for _, part in parts_of(list(values))
        if isinstance(part, Rule) or (isinstance(part, Hired) and part.names_a_date)
    ]
    names = frozenset[str]().union(*(tree.uses for tree in trees))
    if names.intersection(BY_PERIOD):
        names |= {"service", "hire_date", "service_before"}
    return Used(names, frozenset(day for tree in trees for day in _dates(tree)))


def dividing_dates(*values: object) -> set[date]:
    """Those at which these parts of a plan divide service."""
    nodes = (node for rule in rules_in(*values) for node in rule.tree.walk())
    return {date.fromordinal(node.args[0].value) for node in nodes if node.op in BY_PERIOD}


def _dates(tree: Node) -> Iterator[tuple[str, int]]:
    for node in tree.walk():
        if node.op in BY_PERIOD:
            yield "hire_date", node.args[0].value
        elif node.op in COMPARISONS and node.args[0].kind == "date":
            column, day = sorted(node.args, key=lambda side: side.op == "literal")
            is_from_next_day = node.op in ((">", "<=") if node.args[0] is column else ("<", ">="))
            yield column.value, day.value + is_from_next_day


class Usage:
    def __init__(self, plan: Plan, program: str) -> None:
        assumed, mortality = plan.assumptions, plan.assumptions.mortality
        everywhere, in_drop = used_by(assumed), used_by(mortality.active)
        lives = used_by(mortality.retired, mortality.beneficiary)
        by_status = {
            "deferred": used_by(mortality.deferred),
            "disabled": used_by(mortality.disabled),
        }
        crediting = used_by(assumed.account_interest_rate)
        # The tiers whose amounts may take more than two of a member's own to work out.
        self.by_member = {name for name, tier in plan.tiers.items() if _is_by_member(tier, plan)}
        health = plan.health
        self.of_coverage = used_by(health.benefits, health.assumptions) if health else Used()
        self.in_pay: dict[str, Used] = {}  # by tier: what its pensions need once they have started
        self.needed: dict[tuple[str, str], Used] = {}  # by tier and status
        for name, tier in plan.tiers.items():
            past = {"years_retired"} if tier.cola[0].floor or not tier.has_one_cola else set[str]()
            own = used_by(tier.cola, tier.retiree_death_benefit) | Used(frozenset(past))
            active, self.in_pay[name] = used_by(tier) | everywhere, own
            found = {status: own | lives | by_status.get(status, Used()) for status in STATUSES}
            found["drop"] = active if tier.drop and tier.drop.accrues else found["drop"] | in_drop
            found |= {"active": active, "refund_due": Used()}
            found["beneficiary"] = used_by(tier.cola, mortality.beneficiary) | Used(frozenset(past))
            if program == HEALTH and plan.health and name in (plan.health.tiers or plan.tiers):
                found = {x: used | _of_health(plan.health, tier, x) for x, used in found.items()}
            self.needed |= {(name, status): used for status, used in found.items()}
        # And what is used where the census has it.
        self.used = {key: used | crediting for key, used in self.needed.items()}
        for old, new in plan.funding.cost_method.newest_tiers.items():
            for status in IN_SERVICE if {old, new} <= plan.tiers.keys() else ():
                self.used[old, status] |= self.used[new, "active"]

    def users(
        self, name: str, among: Collection[str] = STATUSES, *, if_given: bool = False
    ) -> pl.Expr | None:
        """The members who need it, or who use it `if_given`; unless there are none."""
        kinds = (
            key for key, x in (self.used if if_given else self.needed).items() if name in x.names
        )
        return _members([(tier, status) for tier, status in kinds if status in among])

    def dates(self, column: str, key: tuple[str, str] | None = None) -> list[int]:
        """Those that matter to one tier and status, or to any."""
        every = [self.used[key]] if key else self.used.values()
        return sorted({day for used in every for name, day in used.dates if name == column})

    def pensioners(self, *names: str, among: Collection[str] = IN_PAY) -> pl.Expr | None:
        """Likewise, for what their pensions' increases use."""
        tiers = (tier for tier, used in self.in_pay.items() if used.names.intersection(names))
        return _members([(tier, status) for tier in tiers for status in among])


def _of_health(health: Health, tier: Tier, status: str) -> Used:
    if status == "refund_due":
        return Used()
    used = used_by(health.covers, health.benefits, health.premiums, health.assumptions)
    return used | used_by(tier) if "eligible" in used.names else used


def _is_by_member(tier: Tier, plan: Plan) -> bool:
    own = (name for name, column in plan.own_columns.items() if column.type == "dollars")
    compares = any(benefit.or_better or benefit.cash_refund for benefit in tier.every_benefit)
    has_bands = any(rule.tree.has_dollars for rule in rules_in(tier.member_contributions))
    return compares or has_bands or not used_by(tier).names.isdisjoint(("account", *own))


def _members(kinds: list[tuple[str, str]]) -> pl.Expr | None:
    statuses, tiers = defaultdict(list), defaultdict(list)
    for tier, status in kinds:
        statuses[tier].append(status)
    for tier, own in statuses.items():
        tiers[tuple(own)].append(tier)
    each = [pl.col("tier").is_in(own) & pl.col("status").is_in(key) for key, own in tiers.items()]
    return pl.any_horizontal(each) if each else None
