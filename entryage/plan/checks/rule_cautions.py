"""Warnings of rules that can be valued, but can hardly be meant."""

from collections.abc import Iterator

import numpy as np

from entryage.plan.assumptions import RateRule
from entryage.plan.basis import Basis
from entryage.plan.definition import Plan
from entryage.plan.language.fields import Rule, rules_in, tree_of
from entryage.plan.language.moments import Moment
from entryage.plan.language.typical import default_facts, typical_amount
from entryage.plan.rates.rate_tables import RateTable

BY_AGE = {"age", "years_until", "years_to_wait"}
FULL_CAREER, A_PAY = (65, 30), 60_000  # an age and service; dollars
USUAL_OF_PAY = 0.03, 3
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


def unusual_pensions(basis: Basis) -> Iterator[tuple[str, float]]:
    """Such as `2 * service * average_pay`: each, and its share of pay after a full career."""
    least, most = USUAL_OF_PAY
    for key, tier in basis.plan.tiers.items():
        for name, benefit in tier.named_benefits.items():
            if isinstance(pension := benefit.pension or benefit.spouse_pension, Rule):
                share = typical_amount(pension.tree, basis, key, *FULL_CAREER, A_PAY) / A_PAY
                if share > most or (0 < share < least and "average_pay" in pension.tree.uses):
                    yield f"{name} in {key}", float(share)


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
