"""From last year's plan to this year's in steps, so that each change's effect can be measured."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from entryage.plan.basis import Basis, with_health, with_increase
from entryage.plan.health import PROVISIONS
from entryage.valuation.health.amendments import amended_premiums

RATE_TABLES = "rate_tables"


class Steps(NamedTuple):
    """Each is on this year's date. This year's other assumptions come after the last."""

    before: Basis  # last year's plan
    amended: Basis  # with the new provisions
    repriced: Basis  # and the new health premiums
    retrended: Basis  # and their new trend


def steps(prior: Basis, basis: Basis) -> Steps:
    old, new = prior.plan, basis.plan
    before = replace(prior, valuation=basis.valuation)
    # A new DROP cannot be valued without its assumptions, so they count as part of it.
    drop = old.assumptions.drop or new.assumptions.drop
    provisions = {
        "tiers": {name: new.tiers.get(name, tier) for name, tier in old.tiers.items()},
        "benefit_increases": new.benefit_increases,
        "assumptions": old.assumptions.model_copy(update={"drop": drop}),
    }
    amended = replace(before, plan=old.model_copy(update=provisions))
    if not basis.is_health:
        return Steps(with_increase(before, 0), amended, amended, amended)

    # Likewise, a new benefit brings its premiums and trend with it.
    then, now = prior.health, basis.health
    premiums = {name: amended_premiums(name, then, now) for name in now.premiums}
    terms = {key: getattr(now, key) for key in PROVISIONS}
    amended = with_health(amended, **terms, premiums=premiums, trend=now.trend | then.trend)
    repriced = with_health(amended, premiums=now.premiums)
    return Steps(before, amended, repriced, with_health(repriced, trend=now.trend))


def assumption_steps(start: Basis, basis: Basis) -> Iterator[tuple[str, Basis, Basis]]:
    """Each assumption that differs, with the bases before and after it. Interest comes last."""
    old, new = start.plan.assumptions, basis.plan.assumptions
    names = [name for name, value in old if value != getattr(new, name)]
    names.sort(key=lambda name: name == "interest_rate")
    shared = start.tables.keys() & basis.tables.keys()
    if any(start.tables[key].content != basis.tables[key].content for key in shared):
        names.insert(0, RATE_TABLES)
    before = start
    if basis.is_health:
        own = start.health.assumptions
        for name, value in basis.health.assumptions:
            if value != getattr(own, name) and name not in ("interest_rate", "husband_older_by"):
                own = own.model_copy(update={name: value})
                yield name, before, (before := with_health(before, assumptions=own))
    for name in names:
        changes = {} if name == RATE_TABLES else {name: getattr(new, name)}
        assumptions = before.plan.assumptions.model_copy(update=changes)
        plan = before.plan.model_copy(update={"assumptions": assumptions})
        after = replace(before, plan=plan, tables=start.tables | basis.tables)
        yield name, before, basis if name == names[-1] else after
        before = after
