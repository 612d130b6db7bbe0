"""Pensions of 1 a year, followed payment by payment, and sums of 1 that are paid on death."""

from functools import cache, partial
from itertools import zip_longest
from math import inf, prod
from operator import mul
from typing import NamedTuple

from tests.reference.payments import Payments


class Annuity(NamedTuple):
    """For each year from `t`, the expected payments and their value at time 0."""

    t: int
    paid: list
    values: list

    def value(self, amounts):
        return sum(map(mul, self.values, amounts))

    def plus(self, other, times=1.0):
        def added(ours, theirs):
            return [a + times * b for a, b in zip_longest(ours, theirs, fillvalue=0.0)]

        return Annuity(self.t, added(self.paid, other.paid), added(self.values, other.values))


class Annuities:
    """Each starts `tau` into year `t`, for lives who are alive then."""

    def __init__(self, basis, interest_rate):
        self.basis = basis
        self.v = 1 / (1 + interest_rate)
        self.years_of = cache(lambda lives: cache(partial(self._year, lives)))
        self.while_alive = cache(self._while_alive)
        self.for_life = cache(self._for_life)
        self.to_survivor = cache(self._to_survivor)
        self.on_death = cache(self._on_death)
        self.survival = cache(self._survival)

    def ledger(self):
        return Payments(self.v)

    def _for_life(self, life, t, tau, certain_years=0):
        """With its first years' payments replaced by certain ones."""
        annuity = self.while_alive((life,), t, tau)
        if not certain_years:
            return annuity
        certain = self.while_alive((), t, tau, certain_years)
        return annuity.plus(certain).plus(self.while_alive((life,), t, tau, certain_years), -1)

    def _to_survivor(self, member, spouse, t, tau):
        """Paid while `spouse` outlives `member`. A pop-up swaps the two."""
        both = self.while_alive((member, spouse), t, tau)
        return self.while_alive((spouse,), t, tau).plus(both, -1)

    def _survival(self, life, t, tau, until, until_tau=0.0):
        """The chance of living to `until_tau` into year `until`."""
        q = partial(self.basis.q, life)
        whole_years = prod(1 - q(year) for year in range(t, until))
        return whole_years * (1 - until_tau * q(until)) / (1 - tau * q(t))

    def _on_death(self, life, t, tau, until=inf):
        """At the end of the year of a death before year `until`."""
        deaths, year, alive = [], t, 1.0
        while alive and year < until:
            q, start = self.basis.q(life, year), tau if year == t else 0.0
            left = alive * (1 - q) / (1 - start * q)
            deaths.append(alive - left)
            year, alive = year + 1, left
        return Annuity(t, deaths, [each * self.v**end for end, each in enumerate(deaths, t + 1)])

    def _while_alive(self, lives, t, tau, years=inf):
        """While all of `lives` are, for at most `years`. With no lives, it is certain."""
        annuity, year_of = Annuity(t, [], []), self.years_of(lives)
        year, start, alive = t, tau, 1.0
        while alive and year + start < t + tau + years:
            paid, value, survival = year_of(year, start, min(1.0, t + tau + years - year))
            annuity.paid.append(alive * paid)
            annuity.values.append(alive * value)
            year, start, alive = year + 1, 0.0, alive * survival
        return annuity

    def _year(self, lives, t, start, end):
        """Part of year t: its payments, their value, and the chance of seeing the year out."""
        dates = self.basis.payment_dates(start, end)
        alive = [1.0] * (len(dates) + 1)
        for life in lives:
            q = self.basis.q(life, t)
            alive = [
                each * (1 - u * q) / (1 - start * q)
                for each, u in zip(alive, [*dates, 1], strict=True)
            ]
        survival, m = alive.pop(), self.basis.payments_per_year
        value = sum(each * self.v ** (t + u) for each, u in zip(alive, dates, strict=True))
        return sum(alive) / m, value / m, survival
