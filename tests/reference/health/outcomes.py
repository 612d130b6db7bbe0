"""For each way that a career can end, the chance of leaving with coverage, and its terms."""

from typing import NamedTuple

from tests.reference.amounts import years_waited
from tests.reference.benefits import benefit_shares
from tests.reference.exits import chance_alive
from tests.reference.health.leaving import Leaver, grants, is_covered, mortality_after
from tests.reference.person import Person


class Outcome(NamedTuple):
    way: str
    chance: float
    leaver: Leaver


def drop_member_outcomes(program, career, exits):
    return _with_fixed_service(program, career, exits, program.census_service(career.member))


def active_outcomes(program, career, exits):
    if career.is_after_drop:
        return _with_fixed_service(program, career, exits, program.unknown_service("retired"))
    outcomes = []
    for each in exits:
        k = each.drop_entry if each.is_by_entry_rate else each.k
        year = career.at(k, each.k - k)
        outcomes += _outcomes(program, career, each, year, _waits(program, career, each, k))
    return outcomes


def _with_fixed_service(program, career, exits, service):
    person, outcomes = Person(career.basis, career.tier, career.member, service), []
    for each in exits:
        year = person.at(service, career.time(each.k))
        outcomes += _outcomes(program, career, each, year, [(1.0, 0)])
    return outcomes


def _waits(program, career, leaving, k):
    """The shares of these leavers who may be covered, each with its years of waiting."""
    if leaving.decrement == "death" or not program.has_pension:
        return [(1.0, 0)]
    waits = program.starts_with_pension and not leaving.is_by_entry_rate
    return [
        (share * chance_alive(career, leaving), years_waited(career, benefit, k) if waits else 0)
        for benefit, share, _ in benefit_shares(career, leaving.decrement, k)
        if "pension" in benefit
    ]


def _outcomes(program, career, leaving, year, waits):
    way = leaving.decrement
    if not is_covered(program, way, year):
        return []
    granted = grants(program, program.benefits, way, year)
    start = mortality_after(way), career.time(leaving.k), leaving.tau
    return [
        Outcome(way, leaving.chance * share, Leaver(*start, wait, granted)) for share, wait in waits
    ]
