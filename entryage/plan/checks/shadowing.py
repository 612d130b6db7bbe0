"""Benefits and rates that nobody gets, because those listed before them take every member."""

from collections.abc import Iterator, Sequence
from itertools import compress, product

import numpy as np

from entryage.plan.definition import Plan
from entryage.plan.language.fields import rules_in
from entryage.plan.language.moments import Moment, written_out
from entryage.plan.language.names import BY_PERIOD
from entryage.plan.types import DECREMENTS
from entryage.rules.tree import Node

AGE, SERVICE = np.arange(15, 91)[:, None], np.arange(61)


def shadowed(plan: Plan) -> Iterator[str]:
    named = {x.value for rule in rules_in(plan) for x in rule.tree.walk() if x.op == "eligible"}
    for decrement in DECREMENTS if plan.has_pension else ():
        # Tiers often share a list of benefits, so it is enough that one tier reaches each.
        hidden_in, reached = dict[str, str](), set(named)
        for key, tier in plan.tiers.items():
            benefits = tier.benefits(decrement)
            own = [(x.eligibility, x.share == 1 and not x.needs_family) for x in benefits.values()]
            hidden = list(compress(benefits, _hidden(own, _members(plan, [key]))))
            hidden_in = dict.fromkeys(hidden, key) | hidden_in
            reached |= (benefits.keys() - hidden) | {x.or_better for x in benefits.values()}
        for name in sorted(hidden_in.keys() - reached):
            yield _warning(f"tiers.{hidden_in[name]}.{decrement}.{name}")
    for name, rates in plan.assumptions.rate_sets.items():
        if any(x.when for x in rates.rates):
            own = [(x.applies, True) for x in rates.rates]
            for n in np.flatnonzero(_hidden(own, _members(plan, [*plan.tiers]))):
                yield _warning(f"assumptions.{name}.rates.{n}")


def _warning(place: str) -> str:
    return f"{place} never applies: those listed before it take every member that it fits"


def _members(plan: Plan, tiers: list[str]) -> list[Moment]:
    """Of every age and service."""
    career = {"age": AGE, "service": SERVICE, "entry_age": AGE - SERVICE, "waited": 0}
    kinds = product(tiers, "MF", plan.job_classes or [""], (False, True))
    names = ("tier", "sex", "job_class", "after_drop")
    return [Moment(plan.tiers[x[0]], career | dict(zip(names, x, strict=True))) for x in kinds]


def _hidden(entries: Sequence[tuple[Node, bool]], members: list[Moment]) -> list[bool]:
    """Each entry is a condition, and whether it takes all who meet it."""
    fits, is_reached = np.zeros((2, len(entries)), dtype=bool)
    for member in members:
        is_left = AGE > SERVICE
        for n, (condition, takes_all) in enumerate(entries):
            is_known = _can_tell(member, condition)
            holds = member.value(condition) if is_known else True
            fits[n] |= np.any(holds)
            is_reached[n] |= np.any(holds & is_left)
            is_left = is_left & np.logical_not(holds & is_known & takes_all)
        if is_reached.all():
            break
    return list(fits & ~is_reached)


def _can_tell(member: Moment, condition: Node) -> bool:
    tree = written_out(condition, member.tier)
    return tree.names <= member.facts.keys() and tree.uses.isdisjoint(BY_PERIOD)
