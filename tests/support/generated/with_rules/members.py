"""Members of a plan that is written in rules, with the columns that its rules use."""

import random
from datetime import date, timedelta

from tests.support.generated import members as plain
from tests.support.generated.choices import VALUATION_DATE, some
from tests.support.generated.with_rules.rules import CENSUS_COLUMNS

IN_PAY = ("retired", "disabled", "beneficiary")
TYPES = {"flag": str, "code": str, "date": date, "number": float, "dollars": float}
COLUMNS = {
    **{name: TYPES[column["type"]] for name, column in CENSUS_COLUMNS.items()},
    **dict.fromkeys(("cash_balance", "original_benefit", "later_benefit"), float),
}
# Each of a member's dollars, with the others that must stay in proportion to it.
DOLLARS = (
    ("annual_pay",),
    ("annual_benefit", "pop_up_benefit"),
    *(("account_balance",), ("cash_balance",), ("drop_balance",), ("later_benefit",)),
    *(("frozen_pension",), ("other_pension",)),
)


def generate_members(seed, plan):
    """For each tier, members of every status that it has, and twins of some of them."""
    rng, members = random.Random(seed), []
    for name, tier in plan["tiers"].items():
        alone = plan | {"tiers": {name: tier}}

        def draw(status, count, alone=alone):
            return plain.generate_members(rng.random(), alone, count, status=status)

        actives = draw("active", 16)
        younger, older = (_active(actives, low, high) for low, high in ((22, 45), (45, 64)))
        older["service"] = float(int(older["service"]))
        in_drop = [*draw("drop", 1), actives[3]] if "drop" in tier else []
        others = [*draw("deferred", 4), *draw("retired", 3), *draw("disabled", 2)]
        for member in (younger, older, *in_drop, *others, *draw("beneficiary", 1)):
            members.append(_with_history(rng, _with_columns(rng, member), plan))
            twin = _twin(rng, members[-1])
            if member is older or member["status"] in IN_PAY:
                members.append(twin)
    return _numbered("m", members)


def crowd_around(seed, members):
    """The members, lost among twins of each and among those who differ in one fact as well."""
    rng, others = random.Random(f"crowd {seed}"), []
    for member in members:
        others += [_twin(rng, member) for _ in range(12)]
        others.append(_twin(rng, member | rng.choice(_other_facts(rng, member))))
    crowd = members + _numbered("twin", others)
    return rng.sample(crowd, len(crowd))


def _other_facts(rng, member):
    facts = {
        "is_hazardous": {"yes": "no", "no": "yes"}[member["is_hazardous"]],
        "bought_up": "no" if member["bought_up"] == "yes" else "yes",
        "union": "local_2" if member["union"] == "local_1" else "local_1",
        "job_class": "teacher" if member["job_class"] == "fire" else "fire",
        "transfer_date": _years_from_today(-rng.uniform(0, 15)),
        "sick_leave_years": 2.0,
        "birth_date": member["birth_date"] - timedelta(days=rng.randint(1, 200)),
    }
    if member["hire_date"]:
        facts["hire_date"] = member["hire_date"] - timedelta(days=rng.randint(1, 1_000))
    return [{name: value} for name, value in facts.items()]


def _numbered(prefix, members):
    return [member | {"member_id": f"{prefix}{n}"} for n, member in enumerate(members)]


def _active(members, youngest, oldest):
    """The first in that range of ages, or else the nearest to it."""

    def distance(member):
        age = (VALUATION_DATE - member["birth_date"]).days / 365.25
        return max(youngest - age, age - oldest, 0)

    return dict(min((each for each in members if not each["drop_exit_date"]), key=distance))


def _twin(rng, member):
    """The same in all but dollars, which differ widely."""
    twin = dict(member)
    for names in DOLLARS:
        times = 2 ** rng.uniform(-1.6, 1.6)
        twin |= {name: round(member[name] * times, 2) for name in names if member[name]}
    if member["original_benefit"]:
        twin["original_benefit"] = round(twin["annual_benefit"] * rng.uniform(0.7, 1), 2)
    return twin


def _with_columns(rng, member):
    member = dict.fromkeys(COLUMNS) | member
    member |= {
        "is_hazardous": rng.choice(["yes", "no"]),
        "other_pension": round(rng.uniform(0, 25_000), 2),
        **some(
            rng,
            0.6,
            bought_up=rng.choice(["yes", "no"]),
            union=rng.choice(CENSUS_COLUMNS["union"]["codes"]),
            transfer_date=_years_from_today(-rng.uniform(0, 15)),
            sick_leave_years=rng.choice([0.25, 1.0, 1.5]),
            frozen_pension=round(rng.uniform(0, 15_000), 2),
        ),
    }
    if member["status"] == "active":
        balance = member["annual_pay"] * (member["service"] or 0) * rng.uniform(0.04, 0.2)
        member |= some(rng, 0.6, cash_balance=round(balance, 2))
    if member["status"] in IN_PAY:
        member |= _in_pay(rng, member)
    return member


def _with_history(rng, member, plan):
    """Service and a hire date, if the COLA or mortality needs them."""
    rules = str([plan["tiers"][member["tier"]]["cola"], plan["assumptions"]["mortality"]])
    if member["drop_exit_date"] or not ("service" in rules or "hire_date" in rules):
        return member
    service = member["service"] or float(rng.randint(1, 9))
    left = min(member["retirement_date"] or VALUATION_DATE, VALUATION_DATE)
    hired = member["hire_date"] or left - timedelta(days=round(365.25 * service))
    return member | {"service": service, "hire_date": hired}


def _in_pay(rng, member):
    benefit, service = member["annual_benefit"], rng.choice([rng.uniform(4, 30), 12.5, 20.0])
    retired = member["retirement_date"] or _years_from_today(-rng.uniform(0, 8))
    columns = {
        "retirement_date": retired,
        "service": round(service, 2),
        **some(
            rng,
            hire_date=retired - timedelta(days=round(365.25 * (service + rng.uniform(0, 2)))),
            original_benefit=round(benefit * rng.uniform(0.7, 1), 2),
            account_balance=round(benefit * rng.uniform(0.2, 6), 2),
        ),
    }
    if member["status"] != "beneficiary" and rng.random() < 0.4:
        columns["benefit_end_date"] = _years_from_today(rng.uniform(0.1, 12))
        columns |= some(rng, 0.6, later_benefit=round(benefit * rng.uniform(0.4, 1.2), 2))
    return columns


def _years_from_today(years):
    return VALUATION_DATE + timedelta(days=round(years * 365.25))
