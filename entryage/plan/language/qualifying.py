"""The least service and age that a condition needs, found by trying each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from entryage.plan.language.moments import Moment, written_out
from entryage.plan.language.names import BY_PERIOD
from entryage.plan.provisions.tiers import Tier
from entryage.rules.tree import ALWAYS, Node

MOST_YEARS = 100
USUAL_LAST_AGE = 65  # without such a bound, a rule of 80 would vest a member of 80 at once


class Way(NamedTuple):
    """One way to qualify: the least service that it needs, and the least age with that service."""

    service: float
    age: float
    condition: Node


def ways_to(condition: Node, tier: Tier, oldest: int = MOST_YEARS) -> Iterator[Way]:
    """For a member who meets whatever else they ask, and is no older than `oldest`."""
    return (each[0] for each in trade_offs(condition, tier, oldest))


def trade_offs(condition: Node, tier: Tier, oldest: int = MOST_YEARS) -> Iterator[list[Way]]:
    """Each way, and then each younger age that more service allows, as under a rule of 80."""
    for way in _sides(written_out(condition, tier)):
        tree = _of_age_and_service(way)
        stated = {x.value for x in tree.walk() if (x.op, x.kind) == ("literal", "number")}
        years = np.array(sorted({*range(MOST_YEARS + 1), *(x for x in stated if x <= MOST_YEARS)}))
        holds = Moment(tier, {"service": years[:, None], "age": years}).value(tree)
        found = np.argwhere(np.broadcast_to(holds, (len(years),) * 2) & (years <= oldest))
        if len(found):
            _, firsts = np.unique(-np.minimum.accumulate(found[:, 1]), return_index=True)
            yield [Way(float(service), float(age), way) for service, age in years[found[firsts]]]


def vesting_service(tier: Tier) -> float:
    """The least service that earns a deferred pension, or if there is none, a retirement one."""
    deferred = (benefit.eligibility for benefit in tier.pensions("termination"))
    ways = [way for each in deferred for way in ways_to(each, tier, USUAL_LAST_AGE)]
    return min((way.service for way in ways or ways_to_retire(tier)), default=0)


def ways_to_retire(tier: Tier) -> list[Way]:
    condition = tier.eligibility_for("retirement")
    return [*ways_to(condition, tier, USUAL_LAST_AGE)] or [*ways_to(condition, tier)]


def _sides(condition: Node) -> list[Node]:
    if condition.op in ("or", "defined"):
        return [side for arg in condition.args for side in _sides(arg)]
    return [condition]


def _of_age_and_service(condition: Node) -> Node:
    """With every part that asks for anything else taken to hold."""
    if condition.op in ("and", "or", "defined"):
        return condition.with_args(map(_of_age_and_service, condition.args))
    is_own = condition.names <= {"age", "service"} and not condition.uses.intersection(BY_PERIOD)
    return condition if is_own else ALWAYS
