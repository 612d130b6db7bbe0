"""Service and job classes, for people who are or lately were in service."""

import numpy as np

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.plan.language.qualifying import vesting_service
from entryage.synthesis.people import MARGIN, WORKING, YOUNGEST_HIRE, People
from entryage.synthesis.raking import deal, shift_to_averages
from entryage.valuation.arithmetic.arrays import Mask, Whole
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.group import Group


def typical_careers(people: People, tier: str, who: Whole) -> tuple[Careers, Whole]:
    """Careers under the plan's own rates, to judge who is likely to leave; and each one's row."""
    job_class = next(iter(people.basis.plan.job_classes), None)
    # Those near retirement were hired long ago, so the oldest provisions apply.
    group = Group(people.basis, tier, job_class, "M", "F")
    age, service = (np.floor(x.value[who]).astype(np.int64) for x in (people.age, people.service))
    keys, row = np.unique(age * 1000 + service, return_inverse=True)
    return Careers(group, keys // 1000, keys % 1000, years_ahead=10), row


def settle_service(people: People) -> None:
    """Meets the published average service and counts of vested members, once ages are known."""
    service = people.service
    longest = np.minimum(service.high, people.age.value - YOUNGEST_HIRE)
    service.high = np.maximum(longest, service.low)
    averages = people.averages_today("average_service")
    service.value = shift_to_averages(service.value, service.low, service.high, averages)
    for who, row in people.published("vested_members"):
        if not row["tier"]:
            raise people.source.error("groups.csv", "vested_members by tier only")
        vesting = vesting_service(people.basis.plan.tiers[row["tier"]])
        line = vesting + people.source.year - row["year"]
        free = who[(service.low[who] < line) & (service.high[who] >= line)]
        free = free[np.argsort(-service.value[free], kind="stable")]
        short = max(row["vested_members"] - (service.low[who] >= line).sum(), 0)
        service.low[free[:short]], service.high[free[short:]] = line, line - MARGIN
    service.value = shift_to_averages(service.value, service.low, service.high, averages).round(2)


def is_class_for_all(basis: Basis) -> bool:
    by_rule = basis.usage.users("job_class", among=("deferred", *IN_PAY)) is not None
    return by_rule or (basis.plan.health is not None and basis.plan.health.goes_by_job_class)


def assign_job_classes(people: People) -> None:
    is_working = np.isin(people.before, WORKING) | np.isin(people.after, WORKING)
    _deal_job_classes(people, is_working.copy())
    if is_class_for_all(people.basis):
        _deal_job_classes(people, ~is_working)


def _deal_job_classes(people: People, is_open: Mask) -> None:
    for mix in people.source.settings.job_classes:
        chosen = is_open & (people.tier == (mix.tier or people.tier))
        chosen &= people.employer == (mix.employer or people.employer)
        is_open &= ~chosen
        counts = np.array(list(mix.members.values()), dtype=np.float64)
        people.job_class[chosen] = np.array(list(mix.members))[deal(counts, chosen.sum())]
    if people.basis.plan.job_classes and is_open.any():
        expected = f"a mix of job_classes for {people.tier[is_open][0]}"
        raise people.source.error("synthesis.yaml", expected)
