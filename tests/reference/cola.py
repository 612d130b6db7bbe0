"""Cost-of-living increases: what a pension is in each year from its start."""

from functools import cache
from itertools import accumulate
from math import inf
from operator import mul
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
        share, rates, amounts, is_simple, on_first = self
        increases = []
        for rate, dollars in zip(rates[after:], amounts[after:], strict=True):
            base = share * original if is_simple else so_far
            increase = rate * (base if base < on_first else on_first) + dollars
            increases.append(increase)
            so_far += increase
        return increases

    def in_proportion(self):
        return self._replace(dollars=[0] * len(self.rates), on_first=inf)


class Cola:
    def __init__(self, person):
        self.person = person
        self.stated = as_list(person.tier.get("cola", {}))
        self.is_prorated = any(each.get("prorated") for each in self.stated)
        self.has_dollars = any("on_first" in each or "amount" in each for each in self.stated)
        self.uses = person.rules.tokens(self.stated)
        self._years = cache(lambda start: [InPay(person, start, n) for n in self._span(start)])
        self._parts = cache(lambda start: [self._part(each, start) for each in self.stated])
        self._proportional = cache(self._from_one)

    def proportional(self, start):
        """A new pension of 1, with every `on_first` and `amount` left out."""
        return self._proportional(self._as_it_matters(start))

    def amounts(self, start, original):
        """A new pension."""
        if not self.has_dollars:
            return [original * each for each in self.proportional(start)]
        return self._from_start(self._parts(self._as_it_matters(start)), original)

    def amounts_in_pay(self, start, pension, original):
        """From time 0, a pension that started in the past. `original` may be unknown."""
        past, parts = -start.t, self._parts(self._as_it_matters(start))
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
        years = (n for n in self._span(start) if InPay(self.person, start, n).read(condition))
        return next(years, inf)

    def rate(self, stated, rate):
        """g for a part whose `rate` comes to this."""
        rate += stated.get("of_inflation", 0) * self.person.basis.inflation
        return min(rate, stated.get("cap", inf))

    def _as_it_matters(self, start):
        """Without what the COLA does not use, so that more pensions share their increases."""
        uses_service = self.uses & {"service", "service_before", "service_since"}
        return start._replace(
            service=start.service if uses_service else None,
            is_disabled=start.is_disabled and "is_disabled" in self.uses,
            is_beneficiary=start.is_beneficiary and "is_beneficiary" in self.uses,
        )

    def _span(self, start):
        last = max(self.person.last_year, max(start.t, 0) + LONGEST_CERTAIN)
        return range(last - start.t + 1)

    def _part(self, stated, start):
        def yearly(key, default):
            """On each anniversary."""
            if isinstance(stated.get(key), str):
                return [year.read(stated[key]) for year in self._years(start)[1:]]
            return [stated.get(key, default)] * (len(self._span(start)) - 1)

        granted = [1 if is_due else 0 for is_due in yearly("when", True)]
        if stated.get("prorated") and not start.years_in_drop:
            granted[0] *= 1 - start.tau
        rates = yearly("rate", 0)
        g = {rate: self.rate(stated, rate) for rate in set(rates)}
        return Part(
            InPay(self.person, start, 0).read(stated.get("share", 1)),
            list(map(mul, granted, map(g.get, rates))),
            list(map(mul, granted, yearly("amount", 0))),
            stated.get("simple"),
            stated.get("on_first", inf),
        )

    def _from_one(self, start):
        return self._from_start([each.in_proportion() for each in self._parts(start)], 1.0)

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
