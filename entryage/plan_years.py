"""The calendar of the plan year that follows a valuation date.

Some plans date a valuation on a year's last day, and others on the next one's first. So December 31
and January 1 both lead into the same plan year, which begins and ends in the new calendar year.
"""

from datetime import date, timedelta

LEEWAY = timedelta(days=7)  # for plans whose year ends with a pay period


def year_beginning(valuation_date: date) -> int:
    """The calendar year in which it begins. Rates, limits and premiums go by this."""
    return (valuation_date + LEEWAY).year


def year_ending(valuation_date: date) -> int:
    """The calendar year in which it ends. Its payments and return are named for this."""
    return (valuation_date - LEEWAY).year + 1


def a_year_after(day: date) -> date:
    return years_after(day, 1)


def years_after(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=min(day.day, 28) if day.month == 2 else day.day)
