"""Bringing a liability forward from the valuation date to the measurement date."""

from math import floor


class Roll:
    def __init__(self, assumptions, valuation_date, measurement_date):
        months = floor((measurement_date - valuation_date).days * 12 / 365.25 + 0.5)
        self.years = months / 12
        self.periods = [months % 12 / 12] + [1] * (months // 12)
        self.rate = assumptions["interest_rate"]
        general = assumptions["pay_increases"].get("general", 0)
        self.growth = assumptions.get("payroll_growth") or general

    def liability(self, amount, service_cost, payments):
        """`payments` are by plan year."""
        start, r = 0.0, self.rate
        for h in self.periods:
            cost = service_cost * (1 + self.growth) ** start
            paid = paid_between(payments, start, start + h)
            amount = (amount + h * cost) * (1 + h * r) - paid * (1 + h * r / 2)
            start += h
        return amount

    def of_pay(self, present_value, coming):
        """A present value of pay or of contributions, given the coming year's amount."""
        start = 0.0
        for h in self.periods:
            spent = h * coming * (1 + self.growth) ** start
            present_value = max(0.0, present_value - spent) * (1 + h * self.rate)
            start += h
        return present_value

    def grown(self, amount):
        return amount * (1 + self.growth) ** self.years

    def payments(self, payments):
        """By the year from the measurement date."""
        years = range(max(payments, default=-1) + 1)
        return {t: paid_between(payments, self.years + t, self.years + t + 1) for t in years}


def paid_between(payments, start, end):
    """Each plan year's are spread evenly over it."""
    years = range(floor(start), floor(end) + 1)
    return sum(payments.get(t, 0.0) * (min(end, t + 1) - max(start, t)) for t in years)
