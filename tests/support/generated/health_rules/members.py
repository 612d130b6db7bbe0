"""Members of a health plan with rules."""

import random
from datetime import timedelta

from tests.support.generated import with_rules
from tests.support.generated.health_members import IN_PAY, with_health_columns
from tests.support.generated.health_rules.plans import is_in_rules
from tests.support.generated.members import generate_members

COLUMNS = with_rules.COLUMNS | {"has_dental": bool, "full_time": float}
ENROLLED = ("single", "two_party", "with_children", "family")
PENSION_COLUMNS = ("annual_benefit", "account_balance", "drop_balance", "survivor_share")
PENSION_COLUMNS += ("pop_up_benefit", "certain_end_date")


def generate_health_members(seed, made, in_service, left):
    """For `made`, a `HealthPlan`: so many members in service, and so many who have left."""
    rng, plan, day = random.Random(seed), made.plan, made.year["valuation_date"]
    has_pension = plan.get("has_pension", True)
    if is_in_rules(seed):
        pool = with_rules.generate_members(seed, plan)
    else:
        pool = generate_members(seed, plan if has_pension else _as_pension(plan), 96, day)
    rng.shuffle(pool)
    working = [each for each in pool if each["status"] in ("active", "drop")]
    working.sort(key=lambda each: each is not _first_in_drop(pool))
    gone = [each for each in pool if each["status"] in (*IN_PAY, "deferred")]
    members = working[:in_service] + [_younger(rng, each, day) for each in gone[:left]]
    services = [each["service"] for each in members]
    members = with_health_columns(seed, members, plan, day)
    if is_in_rules(seed):  # the pension's rules may need it
        members = [each | {"service": x} for each, x in zip(members, services, strict=True)]
    members = [each | _columns(rng, each, plan) | _dates(rng, each, day) for each in members]
    return members if has_pension else [each | _no_pension(rng, each, made) for each in members]


def _first_in_drop(members):
    return next((each for each in members if each["status"] == "drop"), None)


def _as_pension(plan):
    """As much of one as `generate_members` asks about."""
    tier = {"termination": {"vested": {"pension": 1}}}
    return plan | {"tiers": dict.fromkeys(plan["tiers"], tier), "funding": {}}


def _younger(rng, member, day):
    """Most of the rules matter only before Medicare, which most retirees would be past."""
    age = (day - member["birth_date"]).days / 365.25
    if member["status"] not in IN_PAY or age < 68 or rng.random() < 0.4:
        return member
    later = timedelta(round((age - rng.uniform(53, 66)) * 365.25))
    births = ("birth_date", "beneficiary_birth_date")
    return member | {name: member[name] + later for name in births if member[name]}


def _columns(rng, member, plan):
    coverage = member["health_coverage"]
    if member["status"] not in IN_PAY:
        coverage = rng.choice(["none", *ENROLLED])
    elif coverage in ENROLLED:
        coverage = "single" if member["status"] == "beneficiary" else rng.choice(ENROLLED)
    carriers = {x for each in plan["health"]["premiums"].values() for x in each.get("carriers", {})}
    return {
        "health_coverage": coverage,
        "health_carrier": rng.choice([None, rng.choice([None, *sorted(carriers)])]),
        "has_dental": rng.random() < 0.6,
        "full_time": rng.choice([1.0, 0.5, 0.75]),
        "union": rng.choice(["local_1", "local_2"]),
    }


def _dates(rng, member, day):
    """Those that a census must have if a rule uses them."""
    dates, left = {}, day
    if member["status"] in IN_PAY:
        left = member["retirement_date"] or day - timedelta(rng.randint(0, 1000))
        dates["retirement_date"] = left
    hired = left - timedelta(round(365.25 * (member["service"] or rng.uniform(1, 25))))
    if member["status"] != "beneficiary":
        hired = max(hired, member["birth_date"] + timedelta(15 * 366))
    return dates | {"hire_date": member["hire_date"] or hired}


def _no_pension(rng, member, made):
    columns = dict.fromkeys(PENSION_COLUMNS)
    if member["status"] in IN_PAY and rng.random() < 0.3:
        end = made.year["valuation_date"] + timedelta(rng.randint(30, 12 * 365))
        columns["benefit_end_date"] = end
    if not made.plan.get("has_trust", True) and rng.random() < 0.3:
        columns["annual_pay"] = None
    return columns
