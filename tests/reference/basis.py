"""The assumptions, with their defaults filled in and their tables read."""

from functools import cache

from tests.reference.annuities import Annuities
from tests.reference.dates import calendar_year
from tests.reference.language.lookups import Tables
from tests.reference.language.rulebook import Rulebook
from tests.reference.mortality import SEXES, Life, Mortality, mortality_rules
from tests.reference.rates import Rates
from tests.reference.reading import as_list, read_life_table

RATES = ("pay_increases", "retirement", "termination", "disability", "converted_leave", "drop")


class Basis:
    def __init__(self, plan, folder, valuation_date):
        self.assumptions = assumptions = plan["assumptions"]
        self.valuation_date = valuation_date
        self.first_year = calendar_year(valuation_date, 0)
        self.v = 1 / (1 + assumptions["interest_rate"])
        self.inflation = assumptions.get("inflation", 0)

        self.columns = plan.get("census_columns", {})
        definitions, tables = plan.get("definitions", {}), Tables(plan.get("tables", {}), folder)
        self.rules = Rulebook(definitions, tables)
        self.tier_rules = {
            name: Rulebook(definitions | tier.get("definitions", {}), tables)
            for name, tier in plan["tiers"].items()
        }

        self.timing = timing = {"decrements": "middle"} | assumptions.get("timing", {})
        self.exit_year_pay = timing.get("exit_year_pay", "earned")
        self.states_cost_on_payroll = timing.get("normal_cost_on", "expected_pay") == "payroll"
        self.payments_per_year = timing.get("payments_per_year", 12)
        self.pays_in_advance = timing.get("payments_in", "advance") == "advance"
        self.payment_dates = cache(self._payment_dates)

        self.rates = {
            name: Rates(assumptions.get(name, {}).get("rates", 0), folder) for name in RATES
        }
        self.traits = self.rules.tokens(mortality_rules(assumptions["mortality"])) - {"sex"}
        self.life_table = cache(lambda names, sex: read_life_table(list(names), sex, folder))
        self.mortality = cache(self._mortality)
        self.annuities_at = cache(lambda interest_rate: Annuities(self, interest_rate))
        self.annuities = self.annuities_at(assumptions["interest_rate"])

    def life(self, mortality, names, age):
        """That of a member with these fixed names."""
        traits = tuple(each for each in names.items() if each[0] in self.traits)
        return Life(mortality, names["sex"], age, traits)

    def spouse(self, names, age):
        """The assumed spouse of that member."""
        gap = self.assumptions.get("marriage", {}).get("husband_older_by", 0)
        if isinstance(gap, dict):
            gap = gap[SEXES[names["sex"]]]
        if names["sex"] == "M":
            return self.life("beneficiary", names | {"sex": "F"}, age - gap)
        return self.life("beneficiary", names | {"sex": "M"}, age + gap)

    def married(self, sex):
        return self.assumptions.get("marriage", {}).get(SEXES[sex], 0)

    def q(self, life, t):
        """The chance that a life who begins year t dies in it."""
        mortality = self.mortality(life.mortality, life.sex, life.traits)
        return mortality.q(life.age + t, self.first_year + t)

    def last_year(self, life):
        """The last that a life can begin."""
        return self.mortality(life.mortality, life.sex, life.traits).last_age - life.age

    def indexing(self, limit, t):
        """What a dollar of a pay or benefit limit has become in year t."""
        return (1 + limit.get("growth", self.inflation)) ** (self.first_year + t - limit["year"])

    def payout_years(self, balance):
        """Those over which a `drop_account` or a `refund_due` is drawn."""
        return self.assumptions.get("payout_years", {}).get(balance, 1)

    def _mortality(self, kind, sex, traits):
        stated = self.assumptions["mortality"]
        return Mortality(
            stated.get(kind, stated["retired"]),
            self.rules,
            dict(traits, sex=sex),
            lambda names, sex: self.life_table(tuple(as_list(names)), sex),
        )

    def _payment_dates(self, start=0.0, end=1.0):
        """When a pension is paid in part of a year, as fractions of the year."""
        m = self.payments_per_year
        if self.pays_in_advance:
            return [n / m for n in range(m) if start <= n / m < end]
        return [n / m for n in range(1, m + 1) if start < n / m <= end]
