"""Which of a tier's termination pensions a deferred member has, and when it starts."""

import re
from datetime import date, timedelta
from itertools import product

from tests.reference.amounts import years_waited
from tests.reference.dates import nearest_years, whole_days
from tests.reference.language.parser import DATE
from tests.reference.person import Person
from tests.reference.provisions import fits_hire_date, meets
from tests.reference.reading import as_list
from tests.reference.scopes import NEVER, InCareer

SERVICES, AGES = range(41), range(101)  # among which a rule's least are sought


def termination_pension(basis, tier, member):
    """The benefit, and the year in which its pension starts."""
    benefit, service = _pension_and_service(basis, tier, member)
    stated, today = member["retirement_date"], basis.valuation_date
    if stated and stated > today and nearest_years(member["birth_date"], stated) <= 75:
        return benefit, nearest_years(today, stated)
    person = Person(basis, tier, member, service)
    wait = years_waited(person, benefit, service)
    if wait == NEVER:
        wait = max(0, basis.assumptions["retirement"]["last_age"] - person.x)
    return benefit, wait


def _pension_and_service(basis, tier, member):
    pensions = [each for each in tier.get("termination", {}).values() if "pension" in each]
    service = member["service"] or 0
    age = nearest_years(member["birth_date"], leaving_date(member, basis.valuation_date))
    ways = [
        (pension, way, _person(basis, tier, member, pension, way))
        for pension in pensions
        for way in _ways(basis.tier_rules[member["tier"]], pension)
    ]
    for pension, way, person in ways:
        if _holds(way, person, service, age):
            return pension, service
    fitting = [(needs, pension) for pension, way, person in ways if (needs := _least(way, person))]
    if fitting:
        (least_service, _), easiest = min(fitting, key=lambda each: each[0])
        return easiest, max(service, least_service)
    return (pensions[0] if pensions else {}), service


def _ways(rules, pension):
    """Each is shorthand, or a parsed rule."""
    for way in as_list(pension.get("eligible", {})):
        yield from rules.sides(way) if isinstance(way, str) else [way]


def _holds(way, person, service, age):
    year = InCareer(person, service, age - person.age(service))
    return meets(way, year.names) if isinstance(way, dict) else way.value(year)


def _least(way, person):
    """The least service that a way needs and then the least age, if the member fits it."""
    if isinstance(way, dict):
        fits = fits_hire_date(way, person.hired)
        return (way.get("service", 0), way.get("age", 0)) if fits else None
    return next((each for each in product(SERVICES, AGES) if _holds(way, person, *each)), None)


def _person(basis, tier, member, pension, way):
    """With neither a hire date nor service, the way's least service stands in for the date."""

    def hired(day):
        return Person(basis, tier, member | {"hire_date": day}, member["service"] or 0)

    if member["hire_date"] or member["service"] is not None:
        return hired(member["hire_date"])
    if isinstance(way, dict):
        return hired(basis.valuation_date - whole_days(way.get("service", 0)))
    tokens = basis.tier_rules[member["tier"]].tokens(pension.get("eligible"))
    days = [date.fromisoformat(each) for each in tokens if re.fullmatch(DATE, each)]
    days += [day - timedelta(1) for day in days] + [basis.valuation_date]
    least, _ = min(filter(None, (_least(way, hired(day)) for day in days)), default=(0, 0))
    return hired(basis.valuation_date - whole_days(least))


def leaving_date(member, valuation_date):
    if member["hire_date"] is None or member["service"] is None:
        return valuation_date
    return min(member["hire_date"] + whole_days(member["service"]), valuation_date)
