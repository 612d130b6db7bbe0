"""The `health` key, with its defaults filled in."""

from math import floor

from tests.reference.health.trend import index
from tests.reference.mortality import SEXES
from tests.reference.rates import look_up

NEVER_IN_CENSUS = ("elected", "enrolled_when", "life_insurance")


class Program:
    def __init__(self, health, valuation_date, has_pension):
        self.has_pension = has_pension
        self.covers = health.get("covers")
        self.min_service = health.get("min_service", 0)
        self.starts_at_age = health.get("starts_at_age", 0)
        self.starts_with_pension = health.get("starts_with_pension", False)
        self.medicare_age = health.get("medicare_age", 65)
        self.benefits = health["benefits"]
        self.premiums = health.get("premiums", {})
        self.indexes = {
            name: _indexes(premiums, health["trend"], valuation_date)
            for name, premiums in self.premiums.items()
        }
        self.assumptions = health.get("assumptions", {})
        self.medicare_share = self.assumptions.get("medicare_share", 1)
        self.factors = self.assumptions.get("age_factors", {})
        self.has_factors_on_subsidy = self.assumptions.get("age_factors_on") == "subsidy"

    def unknown_service(self, status):
        return floor(self.assumptions.get("unknown_service", {}).get(status, 25))

    def census_service(self, member):
        if member["service"] is None:
            return self.unknown_service(member["status"])
        return floor(member["service"])

    def earned(self, name, service):
        benefit = self.benefits[name]
        if "earned_per_year" in benefit:
            return min(1, benefit["earned_per_year"] * service)
        return _by_service(benefit.get("earned_by_service", {0: 1}), service)

    def shares_charged(self, name):
        """`retiree_pays` and `spouse_pays`."""
        benefit = self.benefits[name]
        own = benefit.get("retiree_pays", 1 if "retiree_premium" in self.premiums[name] else 0)
        return own, benefit.get("spouse_pays", own)

    def participation(self, service):
        """By the tables, before Medicare and with it."""
        before = self.assumptions.get("participation_before_medicare", {0: 1})
        after = self.assumptions.get("participation_with_medicare", before)
        return _by_service(before, service), _by_service(after, service)

    def share_paid(self, name):
        """Of the payees under `medicare_age`, and of those past it."""
        return {
            "always": (1, 1),
            "before_medicare": (1, 1 - self.medicare_share),
            "with_medicare": (0, self.medicare_share),
        }[self.benefits[name].get("paid", "always")]

    def is_in_census(self, name):
        benefit = self.benefits[name]
        is_apart = benefit.get("is_income") or any(key in benefit for key in NEVER_IN_CENSUS)
        return benefit.get("is_in_census", True) and not is_apart

    def age_factors(self, name, person, life, years):
        """For the `retiree` or the `spouse`."""
        tables = self.factors.get(name, {})
        table = tables.get(person, tables.get("retiree"))
        points = sorted(table[SEXES[life.sex]].items()) if table else [(0, 1)]
        return [look_up(points, life.age + t, "linear") for t in years]


def _indexes(premiums, trends, valuation_date):
    """T, M and R."""

    def by(key, cap=1):
        return index(premiums, trends[premiums.get(key, premiums["trend"])], valuation_date, cap)

    return {
        "trend": by("trend"),
        "maximum": by("maximum_trend", premiums.get("maximum_trend_cap", 1)),
        "retiree_premium": by("retiree_premium_trend"),
    }


def _by_service(table, service):
    return look_up(sorted(table.items()), service, "step")
