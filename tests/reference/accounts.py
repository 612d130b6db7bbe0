"""Contributions and other credits, and the accounts that they build."""

from copy import copy
from functools import cache
from math import inf, prod

from tests.reference.reading import as_list


def credited(career, credits, k):
    """Step k's dollars."""
    year = copy(career.at(k))
    year.names = year.names | {"pay": career.pay(k)}
    total = 0.0
    for each in as_list(credits):
        if not isinstance(each, dict):
            each = {"rate": each}
        if k < each.get("until_service", inf) and year.names["year"] < each.get("until_year", inf):
            rate, amount = year.read(each.get("rate", 0)), year.read(each.get("amount", 0))
            total += year.read(each.get("share", 1)) * max(0, rate * career.pay(k) + amount)
    return total


class Account:
    def __init__(self, career, credits, interest_rate):
        self.s = career.s
        self.credit = cache(lambda k: credited(career, credits, k))
        self.interest = cache(lambda k: career.at(k).read(interest_rate))
        self.balance = cache(self._balance)

    def _balance(self, k, tau, today):
        """`tau` into step k. `today` is the census's balance, or None."""
        growth = 1 + self.interest(k)
        if today is not None and k < self.s:
            to_today = prod(1 + self.interest(n) for n in range(k, self.s)) / growth**tau
            excess = (today - self.balance(self.s, 0, None)) / to_today
            return max(self.balance(k, tau, None) + excess, 0)
        if today is not None and k == self.s:
            opening = today
        else:
            opening = self.balance(k - 1, 1, today) if k else 0.0
        return opening * growth**tau + tau * self.credit(k) * growth ** (tau / 2)
