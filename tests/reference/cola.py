"""Cost-of-living increases: what a pension is in each year from its start."""

from functools import cache
from itertools import accumulate
from math import inf
from typing import NamedTuple

from tests.reference.reading import as_list
from tests.reference.scopes import InPay

LONGEST_CERTAIN = 31  # the years in which a term of 30 can have payments


class Start(NamedTuple):
    """A pension starts `tau` into year `t`, for a member who left with `service`."""

    t: int
    tau: float
    service: float
    is_disabled: bool = False
    is_beneficiary: bool = False
    years_in_drop: int = 0


class Part(NamedTuple):
    """One part of a COLA, as it turns out for one pension. The lists are by anniversary."""

    share: float
    rates: list
    dollars: list
    is_simple: bool
    on_first: float

    def increases(self, original, so_far, after=0):
        """Those after an anniversary at which this part's share stands at `so_far`."""
        increases = []
        for rate, dollars in zip(self.rates[after:], self.dollars[after:], strict=True):
            base = self.share * original if self.is_simple else so_far
            increases.append(rate * min(base, self.on_first) + dollars)
            so_far += increases[-1]
        return increases

    def in_proportion(self):
        return self._replace(dollars=[0] * len(self.rates), on_first=inf)


class Cola:
    def __init__(self, person):
        self.person = person
        self.stated = as_list(person.tier.get("cola", {}))
        self.is_prorated = any(each.get("prorated") for each in self.stated)
        self.has_dollars = any("on_first" in each or "amount" in each for each in self.stated)
        self.years = cache(self._years)
        self.parts = cache(lambda start: [self._part(each, start) for each in self.stated])
        self.proportional = cache(self._proportional)

    def amounts(self, start, original):
        """A new pension."""
        if not self.has_dollars:
            return [original * each for each in self.proportional(start)]
        return self._from_start(self.parts(start), original)

    def amounts_in_pay(self, start, pension, original):
        """From time 0, a pension that started in the past. `original` may be unknown."""
        past, parts = -start.t, self.parts(start)
        if original is None:
            original = pension / self.proportional(start)[past]
        gained = [sum(each.in_proportion().increases(1, each.share)[:past]) for each in parts]
        increases = [
            each.increases(original, pension * (each.share + gain) / (1 + sum(gained)), past)
            for each, gain in zip(parts, gained, strict=True)
        ]
        return self._added_up(pension, increases, original, past)

    def first_year(self, start, condition):
        """The first of a pension's years, counted from 0, that begins with `condition` true."""
        return next((n for n, year in enumerate(self.years(start)) if year.read(condition)), inf)

    def rate(self, stated, year):
        """g, on an anniversary at which `when` holds."""
        rate = year.read(stated.get("rate", 0))
        rate += stated.get("of_inflation", 0) * self.person.basis.inflation
        return min(rate, stated.get("cap", inf))

    def _years(self, start):
        last = max(self.person.last_year, max(start.t, 0) + LONGEST_CERTAIN)
        return [InPay(self.person, start, n) for n in range(last - start.t + 1)]

    def _part(self, stated, start):
        at_start, *anniversaries = self.years(start)
        rates, dollars = [], []
        for year in anniversaries:
            is_due = year.read(stated.get("when", True))
            rates.append(self.rate(stated, year) if is_due else 0)
            dollars.append(year.read(stated.get("amount", 0)) if is_due else 0)
        if stated.get("prorated") and not start.years_in_drop:
            rates[0] *= 1 - start.tau
            dollars[0] *= 1 - start.tau
        share = at_start.read(stated.get("share", 1))
        return Part(share, rates, dollars, stated.get("simple"), stated.get("on_first", inf))

    def _proportional(self, start):
        return self._from_start([each.in_proportion() for each in self.parts(start)], 1.0)

    def _from_start(self, parts, original):
        increases = [each.increases(original, each.share * original) for each in parts]
        return self._added_up(original, increases, original, 0)

    def _added_up(self, pension, increases, original, past):
        amounts = list(accumulate(map(sum, zip(*increases, strict=True)), initial=pension))
        if floor := self.stated[0].get("floor"):
            for n in range(1, len(amounts)):
                least = floor * original * (1 + self.person.basis.inflation) ** (past + n)
                amounts[n] = max(amounts[n], least)
        return amounts


def switched(before, year, after):
    """One list of yearly amounts until that year, and the other from then on."""
    return before if year == inf else before[:year] + after[year:]
