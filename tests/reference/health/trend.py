"""What 1 in a benefit's `year` has become in each plan year."""

from tests.reference.dates import calendar_year
from tests.reference.rates import look_up

YEARS = range(-70, 140)  # from the earliest entry to the latest death


def index(premiums, table, valuation_date, cap=1):
    """By plan year, the average over its months."""
    points, first = sorted(table.items()), calendar_year(valuation_date, YEARS[0]) - 1
    grown = {first: 1.0}
    for year in range(first, first + len(YEARS) + 2):
        grown[year + 1] = grown[year] * (1 + min(cap, look_up(points, year, "step")))
    years = _premium_years(valuation_date, premiums.get("changes_in_month"))
    base = grown[premiums["year"]]
    return {t: sum(grown[year + t] for year in years) / len(years) / base for t in YEARS}


def _premium_years(valuation_date, changes_in_month):
    """The one that each month of the coming plan year is in."""
    if changes_in_month is None:
        return [calendar_year(valuation_date, 0)]
    first = 12 * valuation_date.year + valuation_date.month + (valuation_date.day > 15)
    return [(month - changes_in_month) // 12 for month in range(first, first + 12)]
