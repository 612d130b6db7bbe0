"""People who have left."""

from math import inf

from tests.reference.dates import IN_PAY, nearest_years
from tests.reference.deferred import termination_pension
from tests.reference.health.leaving import Leaver, grants, is_covered, mortality_after
from tests.reference.person import Person

WAYS = {"retired": "retirement", "disabled": "disability", "deferred": "termination"}


def payments_after_leaving(program, tier, set_off):
    """A ledger for each benefit and subsidy."""
    household = set_off.household
    member, way = household.member, WAYS.get(household.member["status"])
    if _has_nothing(program, household):
        return {}
    wait = 0
    if way == "termination" and program.starts_with_pension:
        _, wait = termination_pension(household.basis, tier, member)
    costs = {
        grant: set_off.costs(grant)
        for coverage in set_off.coverages.values()
        for grant in _grants(program, tier, coverage, way)
    }
    if member.get("health_subsidy") is not None:
        costs = _scaled_to_actual(program, household, costs)
    return set_off.weighted(Leaver(mortality_after(way or "death"), 0, 0.0, wait, ()), costs)


def _has_nothing(program, household):
    status = household.member["status"]
    is_temporary = status == "beneficiary" and household.member["benefit_end_date"]
    return status == "refund_due" or (
        program.has_pension and is_temporary and not household.names["is_enrolled"]
    )


def _grants(program, tier, coverage, way):
    """One benefit's, if the member has it and it has not run out."""
    household = coverage.household
    member, today = household.member, household.basis.valuation_date
    since, most = 0, inf
    if member["status"] in IN_PAY:
        since = max(0, nearest_years(member["retirement_date"] or today, today))
        if member["benefit_end_date"] and not program.has_pension:
            most = nearest_years(today, member["benefit_end_date"])
    service = program.census_service(member)
    if member["status"] in IN_PAY and household.names["is_enrolled"]:
        service = max(service, program.min_service)
    person = Person(household.basis, tier, member, service + since)
    person.x = household.retiree.age  # for a beneficiary, the late member's
    year = person.at(service)
    if coverage.is_enrolled or (coverage.enrollment and is_covered(program, way, year)):
        for grant in grants(program, [coverage.name], way, year):
            if (left := min(grant.years - since, most)) > 0:
                yield grant._replace(years=left)


def _scaled_to_actual(program, household, costs):
    is_beneficiary = household.member["status"] == "beneficiary"
    payments = ["survivor"] if is_beneficiary else ["retiree", "spouse", "children"]
    in_census = [
        (grant, key)
        for grant in costs
        for key in costs[grant]
        if program.is_in_census(grant.name) and key[0] == "explicit" and key[1] in payments
    ]
    assumed = sum(costs[grant][key][0] for grant, key in in_census)
    scale = household.member["health_subsidy"] / assumed if assumed else 0.0
    medicare = program.medicare_age - household.life(payments[0]).age
    scaled = {grant: dict(each) for grant, each in costs.items()}
    for grant, key in in_census:
        scaled[grant][key] = [
            cost * scale if t < medicare or medicare <= 0 else cost
            for t, cost in enumerate(costs[grant][key])
        ]
    return scaled
