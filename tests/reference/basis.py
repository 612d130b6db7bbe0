"""The assumptions, with their defaults filled in and their tables read."""

from functools import cache
from math import inf
from typing import NamedTuple

from tests.reference.annuities import Annuities
from tests.reference.dates import calendar_year
from tests.reference.mortality import Mortality
from tests.reference.rates import Rates

SEXES = {"M": "male", "F": "female"}
RATES = ("pay_increases", "retirement", "termination", "disability", "converted_leave")


class Life(NamedTuple):
    mortality: str  # active, retired, disabled or beneficiary
    sex: str
    age: int  # at time 0


class Basis:
    def __init__(self, assumptions, folder, valuation_date):
        self.assumptions = assumptions
        self.valuation_date = valuation_date
        self.first_year = calendar_year(valuation_date, 0)
        self.v = 1 / (1 + assumptions["interest_rate"])

        timing = assumptions.get("timing", {})
        self.tau = 0.5 if timing.get("decrements", "middle") == "middle" else 0.0
        self.counts_full_exit_year = timing.get("exit_year_pay", "earned") == "full"
        self.states_cost_on_payroll = timing.get("normal_cost_on", "expected_pay") == "payroll"
        self.payments_per_year = timing.get("payments_per_year", 12)
        self.pays_in_advance = timing.get("payments_in", "advance") == "advance"

        self.rates = {
            name: Rates(assumptions.get(name, {}).get("rates", [{"rate": 0}]), folder)
            for name in RATES
        }
        self.mortality = {
            (name, sex): Mortality(assumption, word, folder)
            for name, assumption in assumptions["mortality"].items()
            for sex, word in SEXES.items()
        }
        self.annuities_at = cache(lambda interest_rate: Annuities(self, interest_rate))
        self.annuities = self.annuities_at(assumptions["interest_rate"])

    def q(self, life, t):
        """The chance that a life who begins year t dies in it."""
        return self.mortality[life.mortality, life.sex].q(life.age + t, self.first_year + t)

    def married(self, sex):
        return self.assumptions.get("marriage", {}).get(SEXES[sex], 0)

    def spouse(self, sex, age):
        """The assumed spouse of a member of this sex and age."""
        gap = self.assumptions.get("marriage", {}).get("husband_older_by", 0)
        if sex == "M":
            return Life("beneficiary", "F", age - gap)
        return Life("beneficiary", "M", age + gap)

    def cola(self, tier):
        cola = tier.get("cola", {})
        inflation = self.assumptions.get("inflation", 0)
        return min(
            cola.get("rate", 0) + cola.get("of_inflation", 0) * inflation, cola.get("cap", inf)
        )

    def indexing(self, limit, t):
        """What a dollar of a pay or benefit limit has become in year t."""
        growth = limit.get("growth", self.assumptions.get("inflation", 0))
        return (1 + growth) ** (self.first_year + t - limit["year"])

    def payout_years(self, balance):
        """Those over which a `drop_account` or a `refund_due` is drawn."""
        return self.assumptions.get("payout_years", {}).get(balance, 1)

    def payment_dates(self, start=0.0, end=1.0):
        """When a pension is paid in part of a year, as fractions of the year."""
        m = self.payments_per_year
        if self.pays_in_advance:
            return [n / m for n in range(m) if start <= n / m < end]
        return [n / m for n in range(1, m + 1) if start < n / m <= end]
