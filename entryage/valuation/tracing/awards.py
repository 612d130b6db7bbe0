"""The chance and the amount of each benefit, which the kernel keeps only as their product."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.arithmetic.dollars import Dollars, Holdings
from entryage.valuation.arithmetic.scaled import Amount
from entryage.valuation.arithmetic.sharing import Formula, for_members
from entryage.valuation.contingencies.group import Group
from entryage.valuation.health.flows import Grant, HealthEntryAge
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments import drop
from entryage.valuation.payments.benefits import Payer
from entryage.valuation.payments.flows import Label


@dataclass(frozen=True)
class Entitlement:
    """For a member who begins each step. Arrays are [row, step]."""

    label: Label
    chance: Amount
    expected: Amount  # the chance times the benefit's main amount


def of_health(grants: Iterable[Grant]) -> Iterator[Entitlement]:
    """The main amount is the first year's cost."""
    for subsidy, leaving in grants:
        chance = subsidy.chance(leaving)
        yield _fixed(subsidy.label(leaving), chance, members=subsidy.first_year(leaving))


def in_service(method: EntryAge, *, from_entry: bool) -> Iterator[Entitlement]:
    if isinstance(method, HealthEntryAge):
        yield from of_health(method.grants)
        return
    careers = method.careers
    holdings = careers.holdings.at_entry if from_entry else careers.holdings
    for award in method.ordinary_awards:
        yield from _entitlements(partial(_taken, Payer(award, award.onset)), holdings, award.chance)
    for decrement in (*method.drop_exits, *method.drop_entries):
        for each in drop.through_drop(careers, decrement):
            yield from _entitlements(partial(_through_drop, each), holdings, each.chance)
    if careers.group.is_after_drop and not from_entry:
        leaving = np.sum([decrement.chance for decrement in careers.exits], axis=0)
        dying, now = careers.chance_of("death"), 1.0 * (careers.year == 0)
        yield _fixed(drop.DROP_ACCOUNT, now, drop_balance=1.0)
        yield _fixed(drop.DROP_PENSION, leaving - dying, benefit=1.0)
        yield _fixed(drop.DEATH_IN_DROP, dying, survivor_benefit=1.0)


def in_drop(group: Group, retiring: Array, dying: Array) -> Iterator[Entitlement]:
    """What was fixed on entering DROP. On a death, the main amount is the account."""
    pension, balances = drop.grown_by_exit(group)
    yield _fixed(drop.DROP_PENSION, retiring, benefit=pension)
    yield _fixed(drop.DROP_ACCOUNT, retiring, **balances)
    yield _fixed(drop.DEATH_IN_DROP, dying, **balances)


def _fixed(label: Label, chance: Array, **units: Array | float) -> Entitlement:
    return Entitlement(
        label, [("members", chance)], [(unit, chance * x) for unit, x in units.items()]
    )


def _entitlements(
    formula: Formula[Label], holdings: Holdings, chance: Array
) -> Iterator[Entitlement]:
    """The formula gives each benefit twice: as a dollar for those who take it, then its amount."""
    found = for_members(formula, holdings, chance > 0)
    expected: list[tuple[Label, Amount]] = [
        (label, [(scale, x * chance) for scale, x in amount]) for label, amount in found
    ]
    for (label, taken), (_, amount) in zip(expected[::2], expected[1::2], strict=True):
        yield Entitlement(label, taken, amount)


def _taken(payer: Payer, dollars: Dollars) -> list[tuple[Label, Value]]:
    own = [(payer.award.label, x) for x in (dollars.unit("members"), _main_amount(payer, dollars))]
    if not payer.alternative:
        return own
    is_better = payer.is_better(
        dollars, payer.own_payments(dollars), payer.alternative.payments(dollars)
    )
    others = _taken(payer.alternative, dollars)
    return [(x, y * ~is_better) for x, y in own] + [(x, y * is_better) for x, y in others]


def _main_amount(payer: Payer, dollars: Dollars) -> Value:
    award, benefit = payer.award, payer.award.benefit
    if benefit.pension or benefit.spouse_pension:
        return award.pension(dollars)
    if benefit.lump_sum:
        return award.amount(benefit.lump_sum, dollars, 0.0, at_start=False)
    if benefit.children and not benefit.refund:
        return payer.for_children(benefit.children, dollars, 0.0)
    return award.careers.account().balance(dollars, award.offset)


def _through_drop(through: drop.ThroughDrop, dollars: Dollars) -> list[tuple[Label, Value]]:
    account, one = through.payments(dollars)[0][1], dollars.unit("members")
    amounts = {
        drop.DROP_ACCOUNT: account,
        drop.DROP_PENSION: account * through.stay.pension / through.stay.account,
    }
    return [(label, x) for label, amount in amounts.items() for x in (one, amount)]
