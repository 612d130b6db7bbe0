"""A ledger of expected payments."""

from collections import defaultdict


class Payments:
    """Amounts by year, and their value at time 0. Past years are negative."""

    def __init__(self, v):
        self.v = v
        self.by_year = defaultdict(float)
        self.present_value = 0.0

    def pay(self, t, u, amount):
        """Record a payment that falls a fraction u into year t."""
        self.by_year[t] += amount
        self.present_value += amount * self.v ** (t + u)

    def pay_over(self, years, t, u, amount):
        """Record a sum that falls due then, drawn in equal yearly parts worth as much."""
        part = amount / sum(self.v**n for n in range(years))
        for n in range(years):
            self.pay(t + n, u, part)

    def add(self, other, times=1.0):
        for t, amount in other.by_year.items():
            self.by_year[t] += times * amount
        self.present_value += times * other.present_value
