"""Shifting ages and years, within their bands, until each group has its published averages."""

import numpy as np

from entryage.problems import Problems
from entryage.synthesis.defaults import YOUNGEST_HIRE
from entryage.synthesis.lives.people import MARGIN, Bounded, People
from entryage.synthesis.published.figures import BY_SERVICE, Figure
from entryage.synthesis.raking import Average, shift_to_averages
from entryage.valuation.arithmetic.arrays import Array, Whole

OUT_OF_REACH = 0.5  # years; less may be the report's rounding
Group = tuple[Whole, Figure]


def settle_averages(people: People) -> None:
    ages, years = list(people.published("age")), list(people.published("years"))
    served = [(who, x) for who, x in years if {*x.cell.statuses} <= {*BY_SERVICE}]
    in_status = [(who, x) for who, x in years if {*x.cell.statuses}.isdisjoint(BY_SERVICE)]
    beyond = _beyond(people, people.age, ages) + _beyond(people, people.service, served)
    Problems(beyond).raise_any()

    _shift(people.age, [Average(who, x.value + _ago(people, x)) for who, x in ages])
    _settle_service(people, served)
    _settle_tenure(people, in_status)


def _ago(people: People, figure: Figure) -> int:
    return people.source.year - figure.cell.year


def _shift(own: Bounded, averages: list[Average]) -> None:
    is_known = ~np.isnan(own.value)
    shifted = shift_to_averages(np.nan_to_num(own.value), own.low, own.high, averages)
    own.value = np.where(is_known, shifted, np.nan)


def _beyond(people: People, own: Bounded, groups: list[Group]) -> Problems:
    found = Problems()
    for who, each in ((who, x) for who, x in groups if not _ago(people, x)):
        least, most = own.low[who].mean(), own.high[who].mean()
        if not least - OUT_OF_REACH <= each.value <= most + OUT_OF_REACH:
            reach = f"from {least:.1f} to {most:.1f}, which is what the other tables allow"
            found.append(each.problem(f"an {each.name} for {each.cell.words} {reach}"))
    return found


def _within_life(own: Bounded, age: Array, youngest: Array | float) -> None:
    own.high = np.maximum(np.minimum(own.high, age - youngest), own.low)


def _settle_service(people: People, groups: list[Group]) -> None:
    service = people.service
    _within_life(service, people.age.value, YOUNGEST_HIRE)
    was_rising = people.before == "active"
    averages = [
        Average(who, x.value + _ago(people, x) * was_rising[who].mean()) for who, x in groups
    ]
    _shift(service, averages)
    vesting = people.service_to_vest()
    for who, each in people.published("vested"):
        who = who[people.status(each.cell.year)[who] == "active"]
        line = vesting[who] + _ago(people, each)
        free = np.flatnonzero((service.low[who] < line) & (service.high[who] >= line))
        free = free[np.argsort((line - service.value[who])[free], kind="stable")]
        above, below = np.split(free, [max(int(each.value) - (service.low[who] >= line).sum(), 0)])
        service.low[who[above]], service.high[who[below]] = line[above], line[below] - MARGIN
    _shift(service, averages)
    is_whole = people.source.settings.service_counted == "whole"
    service.value = np.floor(service.value + 0.5) if is_whole else service.value.round(2)


def _settle_tenure(people: People, groups: list[Group]) -> None:
    """Last year's averages are left to those who have since gone, as the others are then fixed."""
    age, stayed = people.age.value, people.before == people.after
    starts = [(who, x, age[who].mean() - x.value) for who, x in people.published("starting_age")]
    wanted = [*((who, x, x.value + _ago(people, x)) for who, x in groups), *starts]
    _within_life(people.tenure, age, YOUNGEST_HIRE * (people.after != "beneficiary"))
    _shift(people.tenure, [Average(who, years) for who, x, years in wanted if not _ago(people, x)])

    then = people.tenure_in(people.source.year - 1)
    last = Bounded(then, np.where(stayed, then, 1 + MARGIN), np.where(stayed, then, np.inf))
    _within_life(last, age, YOUNGEST_HIRE * (people.before != "beneficiary") * ~stayed)
    last.low, last.high = np.nan_to_num(last.low), np.nan_to_num(last.high)
    _shift(last, [Average(who, years) for who, x, years in wanted if _ago(people, x)])
    people.last_tenure = last.value
