"""A ledger of expected payments."""

from collections import defaultdict
from operator import mul


class Payments:
    """Amounts by year, and their value at time 0. Past years are negative."""

    def __init__(self, v):
        self.v = v
        self.present_value = 0.0
        self.runs = []  # (first year, times, yearly weights, yearly amounts), multiplied if needed

    def pay(self, t, u, amount):
        """Record a payment that falls a fraction u into year t."""
        self.runs.append((t, amount, [1], [1]))
        self.present_value += amount * self.v ** (t + u)

    def pay_over(self, years, t, u, amount):
        """Record a sum that falls due then, drawn in equal yearly parts worth as much."""
        part = amount / sum(self.v**n for n in range(years))
        for n in range(years):
            self.pay(t + n, u, part)

    def pay_yearly(self, annuity, amounts, times=1.0):
        """Record an annuity that has these amounts in its years."""
        assert len(amounts) >= len(annuity.paid)
        self.runs.append((annuity.t, times, annuity.paid, amounts))
        self.present_value += times * annuity.value(amounts)

    def add(self, other, times=1.0):
        self.runs += [(t, times * each, paid, amounts) for t, each, paid, amounts in other.runs]
        self.present_value += times * other.present_value

    def by_year(self):
        years = defaultdict(float)
        for first, times, paid, amounts in self.runs:
            for t, amount in enumerate(map(mul, paid, amounts), first):
                years[t] += times * amount
        return dict(sorted(years.items()))
