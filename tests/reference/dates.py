"""Time, age and service."""

from datetime import timedelta
from math import floor

IN_PAY = ("retired", "disabled", "beneficiary")


def calendar_year(valuation_date, t):
    """The one in which year t begins."""
    is_late_december = (valuation_date.month, valuation_date.day) >= (12, 25)
    return valuation_date.year + t + (1 if is_late_december else 0)


def payment_year(valuation_date, t):
    """The calendar year in which year t ends."""
    day = (valuation_date.month, valuation_date.day)
    is_turn_of_year = day >= (12, 25) or day <= (1, 7)
    return calendar_year(valuation_date, t) + (0 if is_turn_of_year else 1)


def completed_months(earlier, later):
    months = 12 * (later.year - earlier.year) + later.month - earlier.month
    return months if later.day >= earlier.day else months - 1


def nearest_years(earlier, later):
    return (completed_months(earlier, later) + 6) // 12


def whole_days(service):
    return timedelta(days=floor(service * 365.25))


def hire_date(member, valuation_date):
    if member["hire_date"] is not None:
        return member["hire_date"]
    left = member["retirement_date"] if member["status"] in IN_PAY else None
    return (left or valuation_date) - whole_days(member["service"] or 0)


def nearest_service(member):
    return floor((member["service"] or 0) + 0.5)


def career_service(member, valuation_date):
    """Work after DROP is a new career."""
    if member["drop_exit_date"] is not None:
        return completed_months(member["drop_exit_date"], valuation_date) / 12
    return member["service"]


def whole_services(service):
    """The whole years of service at which a member is valued, each with its weight."""
    below = floor(service)
    fraction = service - below
    return [(below, 1 - fraction), (below + 1, fraction)] if fraction else [(below, 1.0)]
