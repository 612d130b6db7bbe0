"""What a tier's rules say: who qualifies, and for how much."""

from datetime import date
from math import inf

DECREMENT_OF = {"retired": "retirement", "disabled": "disability"}


def fits_hire_date(rule, hired):
    return rule.get("hired_from", date.min) <= hired < rule.get("hired_before", date.max)


def meets(way, names):
    """A way to qualify that is written as keys."""
    return (
        names["age"] >= way.get("age", -inf)
        and names["service"] >= way.get("service", 0)
        and fits_hire_date(way, names["hire_date"])
    )


def benefit_named(tier, name):
    headings = ("retirement", "termination", "disability", "death")
    return next((tier[each][name] for each in headings if name in tier.get(each, {})), None)


def pay_average_months(tier, hired):
    periods = tier["pay_average_months"]
    if not isinstance(periods, list):
        return periods
    return next(period["months"] for period in periods if fits_hire_date(period, hired))


def has_accruing_drop(tier):
    return "drop" in tier and tier["drop"].get("accrues", True)


def fraction_of_pay(formula, service):
    base, per_year, since = formula.get("of_pay", 0), formula.get("per_year", 0), 0
    for step in formula.get("steps", []):
        if service >= step["from_service"]:
            accrued = base + per_year * (step["from_service"] - since)
            base, per_year = step.get("of_pay", accrued), step.get("per_year", 0)
            since = step["from_service"]
    fraction = base + per_year * (service - since)
    return min(max(fraction, formula.get("min_of_pay", 0)), formula.get("max_of_pay", inf))


def first_pension(tier, decrement):
    return next((each for each in tier.get(decrement, {}).values() if "pension" in each), {})


def survivor_share(tier, status):
    """What continues to the spouse of a `retired` or `disabled` member, by the tier."""
    if status in tier.get("survivor_shares", {}):
        return tier["survivor_shares"][status]
    return first_pension(tier, DECREMENT_OF[status]).get("survivor", {}).get("share", 0)
