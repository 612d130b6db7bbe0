"""The chance and the amount of each benefit, which the kernel keeps only as their product."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from entryage.valuation.arrays import Array
from entryage.valuation.awards import Award, Part, awards
from entryage.valuation.benefits import refundable
from entryage.valuation.drop import (
    DROP_ACCOUNT,
    DROP_PENSION,
    assumed_years,
    future_drop_flows,
    stay,
)
from entryage.valuation.entry_age import EntryAge
from entryage.valuation.flows import Amount, Flow, Label, LumpSum, Outlook

PARTS: tuple[Part, ...] = ("pension", "spouse_pension", "lump_sum")
FIXED = ("benefit", "survivor_benefit", "drop_balance")


@dataclass(frozen=True)
class Entitlement:
    """For a member who begins each step. Arrays are [row, step]."""

    label: Label
    chance: Array
    expected: Amount  # the chance times the benefit's main amount


def in_service(method: EntryAge) -> Iterator[Entitlement]:
    careers, group = method.careers, method.careers.group
    for way in method.ordinary_exits:
        for award in awards(careers, way.decrement, way.offset, way.chance):
            yield Entitlement(award.label, award.chance, _main_amount(award))
    for way in method.drop_exits:
        if drop := group.tier.drop:
            flows = future_drop_flows(careers, way, drop)
            account = [(x.scale, x.amount) for x in flows if isinstance(x, LumpSum)]
            grown = stay(group, drop, way.offset, assumed_years(group), way.offset)
            pension = [(scale, x * grown.pension / grown.account) for scale, x in account]
            yield Entitlement(DROP_ACCOUNT, way.chance, account)
            yield Entitlement(DROP_PENSION, way.chance, pension)
    if group.is_after_drop:
        leaving = np.sum([way.chance for way in careers.exits], axis=0)
        dying = sum((x.chance for x in careers.exits if x.decrement == "death"), 0 * leaving)
        fixed = (x for x in from_drop(method.outlook, leaving - dying, dying) if x.expected)
        for each in fixed:
            is_paid_now = each.label == DROP_ACCOUNT
            chance = 1.0 * (careers.year == 0) if is_paid_now else each.chance
            yield Entitlement(each.label, chance, each.expected)


def _main_amount(award: Award) -> Amount:
    benefit = award.benefit
    if part := next((part for part in PARTS if getattr(benefit, part)), None):
        return award.expected(part)
    return refundable(award) if benefit.refund else award.expected("children")


def from_drop(outlook: Outlook, retiring: Array, dying: Array) -> Iterator[Entitlement]:
    """What was fixed on entering DROP: the account if there is one, and otherwise the pension."""
    for label in dict.fromkeys(flow.label for flow in outlook.flows):
        own = [x for x in outlook.flows if x.label == label and x.scale in FIXED]
        paid: list[Flow] = [x for x in own if isinstance(x, LumpSum)]
        main = paid or [x for x in own if x.scale == own[0].scale]
        chance = dying if label.decrement == "death" else retiring
        yield Entitlement(label, chance, [(flow.scale, flow.amount) for flow in main])
