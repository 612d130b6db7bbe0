"""One benefit's subsidy S and premium P, as lists with an amount for each of YEARS."""

from functools import cache
from math import inf

from tests.reference.rates import look_up
from tests.reference.reading import as_list

YEARS = range(-70, 140)  # from the earliest entry to the latest death


class Subsidies:
    def __init__(self, premiums, trends, first_year):
        self.premiums = premiums
        year, trend = premiums["year"], premiums["trend"]
        self.premium_trend = _compound(trends[trend], inf, year, first_year)
        self.maximum_trend = _compound(
            trends[premiums.get("maximum_trend", trend)],
            premiums.get("maximum_trend_cap", inf),
            year,
            first_year,
        )
        self.subsidy = cache(self._subsidy)
        self.premium = cache(self._premium)

    def _subsidy(self, job_class, coverage, earned, is_frozen):
        return weighted_sum(
            (carrier["elected"], self._carrier_subsidy(carrier, coverage, earned, is_frozen))
            for carrier in self._carriers(job_class)
        )

    def _premium(self, job_class, coverage):
        return weighted_sum(
            (carrier["elected"], self._carrier_premium(carrier, coverage))
            for carrier in self._carriers(job_class)
        )

    def _carriers(self, job_class):
        carriers = self.premiums.get("carriers") or {"none": {"elected": 1}}
        return [
            carrier
            for carrier in carriers.values()
            if job_class in as_list(carrier.get("job_classes", job_class))
        ]

    def _carrier_premium(self, carrier, coverage):
        if "premium" in carrier:
            return _trended(carrier["premium"], coverage, self.premium_trend)
        return _trended(self.premiums["maximum"], coverage, self.maximum_trend)

    def _carrier_subsidy(self, carrier, coverage, earned, is_frozen):
        terms = self.premiums | carrier
        premiums = self._carrier_premium(carrier, coverage)
        if is_frozen and "frozen_maximum" in terms:
            maximums = _trended(terms["frozen_maximum"], coverage, [1] * len(YEARS))
        elif "maximum" in terms:
            maximums = _trended(terms["maximum"], coverage, self.maximum_trend)
        else:
            maximums = premiums
        return [min(p, earned * most) for p, most in zip(premiums, maximums, strict=True)]


def weighted_sum(terms):
    """Of (weight, list) pairs, item by item."""
    (weight, amounts), *rest = terms
    total = [weight * amount for amount in amounts]
    for weight, amounts in rest:
        total = [sum_ + weight * amount for sum_, amount in zip(total, amounts, strict=True)]
    return total


def _trended(monthly, coverage, trend):
    amount = 12 * monthly.get(coverage, monthly["single"])
    return [amount * growth for growth in trend]


def _compound(table, cap, base_year, first_year):
    """What 1 in `base_year` is in each of YEARS."""
    points = sorted(table.items())
    index = [1.0]
    for t in YEARS[:-1]:
        index.append(index[-1] * (1 + min(cap, look_up(points, first_year + t, "step"))))
    base = index[YEARS.index(base_year - first_year)]
    return [each / base for each in index]
