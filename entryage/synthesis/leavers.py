"""Those who have left a status since last year, modelled on people who are in it now."""

import numpy as np

from entryage.plan.language.qualifying import (
    USUAL_LAST_AGE,
    trade_offs,
    vesting_service,
    ways_to_retire,
)
from entryage.plan.provisions.tiers import Tier
from entryage.synthesis.people import YOUNGEST_HIRE, People
from entryage.synthesis.workforce import typical_careers
from entryage.valuation.arithmetic.arrays import Array, Whole, at_step

WAYS_OUT = {"retired": "retirement", "drop": "retirement", "disabled": "disability"}
AGEING = 0.1  # how fast the chance of dying rises with each year of age


def draw_leavers(people: People) -> None:
    _from_service(people)
    for status in sorted(set(people.source.grid["status"]) - {"active"}):
        _from_other_status(people, status)


def _pair(people: People, who: Whole, models: Whole, weights: Array) -> Whole:
    """A model for each. Those who already have an age are paired in order of it."""
    age = people.age.value
    model = people.random.choice(models, len(who), p=weights / weights.sum())
    aged = np.flatnonzero(~np.isnan(age[who]))
    by_age = aged[np.argsort(age[who[aged]], kind="stable")]
    model[by_age] = model[aged[np.argsort(age[model[aged]], kind="stable")]]
    return model


def _from_service(people: People) -> None:
    is_active = people.after == "active"
    has_career = (people.before == "active") | (people.before == "refund_due")
    leavers = (has_career | (people.after == "refund_due")) & ~is_active
    died = (people.reason == "death") | (people.after == "beneficiary")
    causes = np.select(
        [*(people.after == status for status in WAYS_OUT), died, people.after == "deferred"],
        [*WAYS_OUT.values(), "death", "vested"],
        "termination",
    )
    kinds = zip(people.tier[leavers], people.employer[leavers], causes[leavers], strict=True)
    for tier, employer, cause in sorted(set(kinds)):
        in_group = (people.tier == tier) & (people.employer == employer)
        peers = in_group & is_active
        if not is_active.any():
            raise people.source.error("groups.csv", "active members, to model the leavers on")
        models = np.flatnonzero(peers if peers.any() else is_active)
        who = np.flatnonzero(leavers & in_group & (causes == cause))
        _copy_careers(people, who, models, tier, cause)


def _copy_careers(people: People, who: Whole, models: Whole, tier: str, cause: str) -> None:
    age, service, provisions = people.age, people.service, people.basis.plan.tiers[tier]
    careers, row = typical_careers(people, tier, models)
    decrement = "termination" if cause == "vested" else cause
    chances = [at_step(e.chance, careers.today) for e in careers.exits if e.cause == decrement]
    weights = sum(chances, np.full(len(careers.today), 1e-9))[row]
    if decrement == "termination":
        is_vested = service.value[models] >= vesting_service(provisions)
        weights *= np.where(is_vested == (cause == "vested"), 1, 1e-6)
    model = _pair(people, who, models, weights)
    people.pay[who] = people.pay[model]
    service.value[who] = _filled(service.value[who], service.value[model] + 1)

    # Those in a grid keep their place in it.
    is_free = np.isnan(age.value[who])
    who, model = who[is_free], model[is_free]
    age.value[who] = age.value[model] + 1
    age.high[who] = np.maximum(age.value[who], people.basis.plan.assumptions.retirement.last_age)
    if cause == "retirement":
        least_age, least_service = _least_to_retire(provisions, age.value[who], service.value[who])
        age.low[who] = np.maximum(least_age, least_service + YOUNGEST_HIRE) + 0.5
        service.low[who] = np.maximum(least_service, 0.5) + 0.5
    elif cause == "vested":
        service.low[who] = max(vesting_service(provisions), 1)
        age.low[who] = service.low[who] + YOUNGEST_HIRE


def _least_to_retire(tier: Tier, age: Array, service: Array) -> tuple[Array, Array]:
    """The way that needs the least service, unless a member is nearer to one that trades service
    for age."""
    ways = [min(ways_to_retire(tier), key=lambda way: (way.service, way.age))]
    for each in trade_offs(tier.eligibility_for("retirement"), tier, USUAL_LAST_AGE):
        ways += each * (len(each) > 1)
    ages, services = np.transpose([(way.age, way.service) for way in ways])
    # A member who is well within one keeps the room to be moved either way.
    nearest = np.minimum(age[:, None] - ages, service[:, None] - services).argmax(axis=1)
    return ages[nearest], services[nearest]


def _from_other_status(people: People, status: str) -> None:
    age, tenure, before = people.age.value, people.tenure.value, people.before == status
    models = np.flatnonzero(people.after == status)
    last = people.last_tenure[models]
    people.last_tenure[models] = np.where(before[models], tenure[models], last)
    died = (people.reason == "death") | (people.after == "beneficiary")
    # Members leave DROP as their time in it runs out.
    likely = np.exp(3 * tenure[models]) if status == "drop" else np.ones(len(models))
    for leavers, weights in ((died, np.exp(AGEING * age[models])), (~died, likely)):
        who = np.flatnonzero(before & (people.after != status) & leavers)
        if len(who) and len(models):
            model = _pair(people, who, models, weights)
            people.last_tenure[who] = tenure[model] + 1
            age[who] = _filled(age[who], age[model] + 1)
            for amounts in (people.pay, people.benefit):
                amounts[who] = _filled(amounts[who], amounts[model])


def _filled(values: Array, fallback: Array) -> Array:
    return np.where(np.isnan(values), fallback, values)
