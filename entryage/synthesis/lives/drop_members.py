"""Which of the active members are in DROP, and since when."""

import numpy as np

from entryage.plan.language.qualifying import USUAL_LAST_AGE, trade_offs
from entryage.synthesis.lives.careers import typical_careers
from entryage.synthesis.lives.people import MARGIN, People
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, at_step


def assign_drop(people: People) -> None:
    """Last year's members either retired or are still in DROP; new entrants make up the rest."""
    election, source = people.basis.plan.assumptions.drop, people.source
    if election is None or not source.settings.drop_members:
        return
    eligible_for, likelihood = _eligibility(people, election.years)
    wanted = source.settings.drop_members.get(source.year, 0)
    is_active = people.after == "active"

    def enrol(among: Mask, count: int, shortest: float, longest: float) -> Whole:
        candidates = np.flatnonzero(among & np.isnan(people.years_in_drop))
        if len(candidates) < count:
            expected = "no more drop_members than are eligible for DROP"
            raise source.error("synthesis.yaml", expected, wanted)
        who = people.choose(candidates, count, likelihood[candidates])
        most = np.minimum(eligible_for[who], longest)
        people.years_in_drop[who] = people.random.uniform(np.minimum(shortest, most), most)
        return who

    if len(source.years) == 1:
        enrol(is_active & (eligible_for > 0), wanted, 0, election.years)
        return
    last_year = source.settings.drop_members.get(source.year - 1, 0)
    could_have = (people.before == "active") & (eligible_for > 1 + MARGIN)
    retiring = could_have & (people.after == "retired")
    left = min(max(round(election.participation * retiring.sum()), last_year - wanted), last_year)
    enrol(retiring, left, election.years, election.years + 1)
    stayed = enrol(could_have & is_active, last_year - left, 1 + MARGIN, election.years)
    enrol(is_active & (eligible_for > 0), wanted - len(stayed), 0, 1 - MARGIN)


def _eligibility(people: People, term: int) -> tuple[Array, Array]:
    """Years since each could first enter DROP, and the chance of leaving within its term."""
    eligible_for, likelihood = np.full(people.size, -np.inf), np.zeros(people.size)
    for name, tier in people.basis.plan.tiers.items():
        who = np.flatnonzero((people.tier == name) & ~np.isnan(people.service.value))
        if tier.drop is None or not len(who):
            continue
        age, service = people.age.value[who], people.service.value[who]
        years_eligible = [
            np.minimum(age - condition.age, service - condition.service)
            for way in trade_offs(tier.eligibility_for("drop"), tier, USUAL_LAST_AGE)
            for condition in way
        ]
        eligible_for[who] = np.max(years_eligible, axis=0, initial=-np.inf)
        careers, row = typical_careers(people, name, who)
        likelihood[who] = 1 - at_step(careers.from_today.survival, careers.today + term)[row]
    return eligible_for, likelihood
