"""The `health` key, with its defaults filled in."""

from math import floor

from tests.reference.health.subsidies import Subsidies
from tests.reference.rates import look_up


class Program:
    def __init__(self, health, first_year):
        self.min_service = health.get("min_service", 0)
        self.starts_at_age = health.get("starts_at_age", 0)
        self.medicare_age = health.get("medicare_age", 65)
        self.benefits = health["benefits"]
        self.subsidies = {
            name: Subsidies(premiums, health["trend"], first_year)
            for name, premiums in health["premiums"].items()
        }
        self.assumptions = health.get("assumptions", {})
        self.medicare_share = self.assumptions.get("medicare_share", 1)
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

    def participation(self, service):
        """Before Medicare, and with it."""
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
        return benefit.get("is_in_census", True) and "elected" not in benefit

    def age_factors(self, name, person, sex, ages):
        """For the `retiree` or the `spouse`, who is `male` or `female`."""
        tables = self.assumptions.get("age_factors", {}).get(name, {})
        table = tables.get(person, tables.get("retiree"))
        points = sorted(table[sex].items()) if table else [(0, 1)]
        return [look_up(points, age, "linear") for age in ages]


def _by_service(table, service):
    return look_up(sorted(table.items()), service, "step")
