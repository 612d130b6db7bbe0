"""Rates of leaving and of pay increase, chosen by rule."""

from itertools import pairwise
from math import inf

from tests.reference.reading import as_list, read_csv


class Rates:
    def __init__(self, rules, folder):
        self.rules = rules if isinstance(rules, list) else [{"rate": rules}]
        self.tables = {
            rule["table"]: read_csv(folder / rule["table"])
            for rule in self.rules
            if "table" in rule
        }

    def at(self, year):
        """As a year of a career begins."""
        rule = next(rule for rule in self.rules if _selects(rule, year))
        if "rate" in rule:
            return year.read(rule["rate"])
        rows = self.tables[rule["table"]]
        key = "age" if "age" in rows[0] else "service"
        points = sorted((row[key], row[rule.get("column", "rate")]) for row in rows)
        return look_up(points, year.names[key], rule.get("between"))


def _selects(rule, year):
    names = year.names
    return (
        names["tier"] in as_list(rule.get("tiers", names["tier"]))
        and names["job_class"] in as_list(rule.get("job_classes", names["job_class"]))
        and names["sex"] == rule.get("sex", names["sex"])
        and names["after_drop"] == rule.get("after_drop", names["after_drop"])
        and rule.get("service_from", 0) <= names["service"] < rule.get("service_below", inf)
        and year.read(rule.get("when", True))
    )


def look_up(points, position, between):
    if position < points[0][0]:
        return points[0][1]
    for (left, left_rate), (right, right_rate) in pairwise(points):
        if left <= position < right:
            if between == "linear":
                return left_rate + (right_rate - left_rate) * (position - left) / (right - left)
            return left_rate
    return points[-1][1]
