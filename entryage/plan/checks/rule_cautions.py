"""Warnings of rules that can be valued, but can hardly be meant."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from entryage.plan.assumptions import RateRule
from entryage.plan.basis import Basis
from entryage.plan.definition import Plan
from entryage.plan.language.fields import Rule, parts_of, rules_in, tree_of
from entryage.plan.language.moments import Moment
from entryage.plan.language.names import BY_PERIOD
from entryage.plan.language.typical import (
    default_facts,
    other_members,
    typical_amount,
    typical_member,
)
from entryage.plan.mortality import Mortality
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.tiers import Drop
from entryage.plan.rates.rate_tables import RateTable
from entryage.plan.types import Sex
from entryage.rules.evaluation import Value
from entryage.rules.tree import COMPARISONS, Node

BY_AGE = {"age", "years_until", "years_to_wait"}
FULL_CAREER, A_PAY = (65, 30), 60_000  # an age and service; dollars
USUAL_OF_PAY = 0.03, 2
YOUNGEST_HIRE, ENTRY_AGES = 20, np.array([20, 30, 45])


def unused_definitions(plan: Plan) -> Iterator[str]:
    """One that is misspelled leaves the plan's own in force."""
    used = {x.value for rule in rules_in(plan.tiers) for x in rule.tree.walk() if x.op == "defined"}
    for key, tier in plan.tiers.items():
        for name in tier.definitions.keys() - used:
            yield f"tiers.{key}.definitions.{name} is used by no rule"


def hidden_reductions(plan: Plan) -> Iterator[str]:
    assumed = plan.assumptions
    asked = {x.value for rule in rules_in(assumed) for x in rule.tree.walk() if x.op == "eligible"}
    asked |= {assumed.termination.stops_at, assumed.disability.stops_at}
    if asked.isdisjoint(("unreduced", "unreduced_eligibility")):
        return
    for key, tier in plan.tiers.items():
        for name, benefit in tier.retirement.items():
            is_by_age = isinstance(benefit.pension, Rule) and benefit.pension.tree.uses & BY_AGE
            if is_by_age and not (benefit.early_reduction or benefit.has("early_factor")):
                yield (
                    f"tiers.{key}.retirement.{name} counts as unreduced, though its pension "
                    "depends on age. If it is reduced, state that part as its early_factor"
                )


def likely_slips(plan: Plan) -> Iterator[str]:
    for keys, part in parts_of({"tiers": plan.tiers}):
        found = _slips_in(part.tree) if isinstance(part, Rule) else _listed(part)
        yield from (f"{'.'.join(map(str, keys))} {each}" for each in found)


def _slips_in(tree: Node) -> Iterator[str]:
    before, since = ({x.args[0].value for x in tree.walk() if x.op == op} for op in BY_PERIOD)
    if len(before) == len(since) == 1 and before != since:
        first, last = sorted(map(date.fromordinal, before | since))
        times = "twice" if max(before) > max(since) else "in neither part"
        yield f"counts service from {first} to {last} {times}"
    if any(x.op == "==" and x.names & {"age", "service"} for x in tree.walk()):
        yield "asks for an exact age or service, which a member may step over. Is >= meant?"


def _listed(part: object) -> Iterator[str]:
    """`[age >= 55, service >= 10]` looks much like `{age: 55, service: 10}`."""
    ways = part.eligible if isinstance(part, Benefit | Drop) else []
    if len(ways) > 1 and all(isinstance(x, Rule) and x.tree.op in COMPARISONS for x in ways):
        yield "lists conditions of which any one is enough. Join them with `or` or `and`"


def unusual_pensions(basis: Basis) -> Iterator[tuple[str, float]]:
    """Such as `2 * service * average_pay`: each, and its share of pay after a full career."""
    (least, most), members = USUAL_OF_PAY, [("", dict[str, Value]()), *other_members(basis)]
    for key, tier in basis.plan.tiers.items():
        for name, benefit in tier.named_benefits.items():
            pension = benefit.pension or benefit.spouse_pension
            for who, facts in members if isinstance(pension, Rule) else ():
                tree = tree_of(pension)
                share = typical_amount(tree, basis, key, *FULL_CAREER, A_PAY, **facts) / A_PAY
                if share > most or (share and share < least and "average_pay" in tree.names):
                    yield f"{name} in {key}{f', for {who},' * bool(who)}", float(share)
                    break


def typical_multiplier(mortality: Mortality, sex: Sex, age: int, basis: Basis) -> float:
    member = typical_member(basis, sex=sex, age=age, year=basis.year_beginning)
    return float(member.value(tree_of(mortality.multiplier)))


def highest_by_age(rule: RateRule, basis: Basis) -> RateTable | None:
    """What its rate comes to on a few careers, in the first tier and class that it is for."""
    plan, ages = basis.plan, np.arange(YOUNGEST_HIRE, basis.plan.assumptions.retirement.last_age)
    name, entry = (rule.tiers or list(plan.tiers))[0], ENTRY_AGES[:, None]
    facts = default_facts(basis, name) | {
        "sex": rule.sex or "M",
        "after_drop": bool(rule.after_drop),
    }
    facts |= {"job_class": rule.job_classes[0]} if rule.job_classes else {}
    facts |= {"age": ages, "service": np.maximum(ages - entry, 0), "entry_age": entry, "began": 0}
    moment = Moment(plan.tiers[name], facts | {"year": basis.year_beginning})
    rates = moment.value(tree_of(rule.rate)) * (moment.value(rule.applies) & (ages >= entry))
    highest = np.nan_to_num(rates).max(axis=0)
    return RateTable("age", ages, highest[:, None]) if highest.any() else None
