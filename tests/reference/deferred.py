"""Which of a tier's termination pensions a deferred member has."""

from tests.reference.dates import hire_date, nearest_years, whole_days
from tests.reference.provisions import fits_hire_date, is_eligible


def termination_pension(tier, member, valuation_date):
    pensions = [each for each in tier.get("termination", {}).values() if "pension" in each]
    service = member["service"] or 0
    age = nearest_years(member["birth_date"], _leaving_date(member, valuation_date))

    fitting = []
    for pension in pensions:
        for way in pension.get("eligible", [{}]):
            hired = _hire_date(member, way, valuation_date)
            if is_eligible([way], age, service, hired):
                return pension
            if fits_hire_date(way, hired):
                fitting.append(((way.get("service", 0), way.get("age", 0)), pension))
    if fitting:
        _, easiest = min(fitting, key=lambda each: each[0])
        return easiest
    return pensions[0] if pensions else {}


def _leaving_date(member, valuation_date):
    if member["hire_date"] is None or member["service"] is None:
        return valuation_date
    return min(member["hire_date"] + whole_days(member["service"]), valuation_date)


def _hire_date(member, way, valuation_date):
    if member["hire_date"] is None and member["service"] is None:
        return valuation_date - whole_days(way.get("service", 0))
    return hire_date(member, valuation_date)
