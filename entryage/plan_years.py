"""The calendar of the plan year that follows a valuation date.

Some plans date a valuation on a year's last day, and others on the next one's first. So December 31
and January 1 both lead into the same plan year, which begins and ends in the new calendar year.
"""

from datetime import date

# As month and day. The week on either side is for plans whose year ends with a pay period.
TURN_BEGINS, TURN_ENDS = (12, 25), (1, 7)


def year_beginning(valuation_date: date) -> int:
    """The calendar year in which it begins. Rates, limits and premiums go by this."""
    return valuation_date.year + ((valuation_date.month, valuation_date.day) >= TURN_BEGINS)


def year_ending(valuation_date: date) -> int:
    """The calendar year in which it ends. Its payments and return are named for this."""
    return fiscal_year(valuation_date) + 1


def fiscal_year(valuation_date: date) -> int:
    """The calendar year in which the one before it ended. The statements are named for this."""
    return valuation_date.year - ((valuation_date.month, valuation_date.day) <= TURN_ENDS)


def a_year_after(day: date) -> date:
    return years_after(day, 1)


def years_after(day: date, years: int) -> date:
    return day.replace(year=day.year + years, day=min(day.day, 28) if day.month == 2 else day.day)


def nearest_months(start: date, end: date) -> int:
    return round((end - start).days * 12 / 365.25)
