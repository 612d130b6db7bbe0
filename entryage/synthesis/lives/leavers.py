"""Those who have left a status since last year, modelled on people who are in it now."""

from itertools import product

import numpy as np

from entryage.plan.language.qualifying import (
    vesting_service,
)
from entryage.synthesis.lives.careers import typical_careers
from entryage.synthesis.lives.people import People
from entryage.valuation.arithmetic.arrays import Array, Whole, at_step

WAYS_OUT = {"retired": "retirement", "drop": "retirement", "disabled": "disability"}
AGEING = 0.1  # how fast the chance of dying rises with each year of age


def draw_leavers(people: People) -> None:
    _from_service(people)
    for status in sorted({*people.before} - {"", "active"}):
        _from_other_status(people, status)
    people.row = np.where(people.row < 0, people.row[people.model], people.row)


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
    leavers = (people.before == "active") & ~is_active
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
            raise people.source.error("flows.csv", "active members, to model the leavers on")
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
    people.model[who] = model
    service.value[who] = _filled(service.value[who], service.value[model] + 1)

    # Those who are still in the census keep to their bands in it.
    like = age.value[model] + people.random.uniform(0.9, 1.1, len(who))
    is_gone, fits = np.isnan(age.value[who]), (like >= age.low[who]) & (like <= age.high[who])
    last_age = people.basis.plan.assumptions.retirement.last_age
    age.high[who[is_gone]] = np.maximum(like[is_gone], last_age)
    age.value[who] = np.where(fits | is_gone, like, age.value[who])


def _from_other_status(people: People, status: str) -> None:
    age, tenure, before = people.age.value, people.tenure.value, people.before == status
    everyone = np.flatnonzero(people.after == status)
    # If the status has emptied, its leavers can only be like others.
    everyone = everyone if len(everyone) else np.flatnonzero(people.after != "")
    died = (people.reason == "death") | (people.after == "beneficiary")
    for tier, has_died in product(people.basis.plan.tiers, (True, False)):
        is_own = people.tier == tier
        who = np.flatnonzero(before & (people.after != status) & is_own & (died == has_died))
        models = everyone[is_own[everyone]] if is_own[everyone].any() else everyone
        years = np.nan_to_num(tenure[models])
        # Members leave DROP as their time in it runs out.
        likely = np.exp(3 * np.minimum(years, 10) * (status == "drop"))
        model = _pair(people, who, models, np.exp(AGEING * age[models]) if has_died else likely)
        people.model[who], people.last_tenure[who] = model, np.nan_to_num(tenure[model]) + 1
        age[who] = _filled(age[who], age[model] + people.random.uniform(0.9, 1.1, len(who)))
        people.age.low[who] = np.minimum(people.age.low[who], age[who])
        service = people.service.value
        service[who] = _filled(service[who], np.nan_to_num(service[model], nan=1))


def _filled(values: Array, fallback: Array) -> Array:
    return np.where(np.isnan(values), fallback, values)
