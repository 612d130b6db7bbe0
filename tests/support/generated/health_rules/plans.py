"""A whole plan folder."""

import random
from datetime import date, timedelta
from typing import NamedTuple

import yaml

from tests.support.generated import with_rules
from tests.support.generated.choices import VALUATION_DATE, rate, some
from tests.support.generated.health_rules.program import generate_program
from tests.support.generated.plans import generate_plan

ROUND = 8
DAYS = ((6, 30), (12, 31), (7, 1), (9, 15), (1, 1), (3, 16), (12, 20))
CENSUS_COLUMNS = {
    "has_dental": {"type": "flag", "default": False},
    "full_time": {"type": "number", "default": 1},
    "union": {"type": "code", "codes": ["local_1", "local_2"], "default": "local_1"},
}
TABLES = {
    "claim_costs": {
        "between": "linear",
        "columns": ["male", "female"],
        "rows": {40: ["$5,000", "$7,500"], 64: ["$16,000", "$15,000"], 65: ["$4,800", "$4,500"]},
    },
}
GROUPS = {
    "old": {"retirement": "age >= 55 and service >= 5 or age >= 50 and service >= 25"},
    "new": {
        "definitions": {"full_career": "service >= 22"},
        "retirement": {
            "normal": "age >= 60 and service >= 5",
            "early": "age >= 53 and full_career",
        },
    },
}


class HealthPlan(NamedTuple):
    plan: dict  # plan.yaml
    year: dict  # valuation.yaml
    folder_year: int


def is_in_rules(seed):
    return seed % 8 == 5


def generate_health_plan(seed, folder):
    """Write a plan folder with one valuation."""
    rng, day = random.Random(seed), date(2016, *DAYS[seed % len(DAYS)])
    if is_in_rules(seed):
        # Only these have rates of entering DROP, and pensions that start by a rule.
        plan, day = with_rules.generate_plan(seed // 8 + 2, folder), VALUATION_DATE
    else:
        # The pension's options turn every twelve seeds. This meets each kind of plan with all.
        plan = generate_plan((seed + seed // 12) % 12, folder, day)
    (folder / "2016/valuation.yaml").unlink()
    (folder / "2016").rmdir()
    definitions = {
        "has_served": "service >= 18",
        "is_first": f"tier == {next(iter(plan['tiers']))}",
    }
    added = {"census_columns": CENSUS_COLUMNS, "tables": TABLES, "definitions": definitions}
    plan |= {key: value | plan.get(key, {}) for key, value in added.items()}
    year = {"valuation_date": day}
    if seed % 4 >= 2:
        plan = _without_pension(rng, plan, has_trust=seed % 4 == 2)
        year |= _year_without_pension(rng, seed, day)
    plan["health"] = generate_program(rng, seed, plan)

    folder_year = year.get("measurement_date", day).year
    (folder / str(folder_year)).mkdir()
    (folder / f"{folder_year}/valuation.yaml").write_text(yaml.safe_dump(year))
    text = yaml.safe_dump(plan, sort_keys=False)
    (folder / "plan.yaml").write_text(text)
    return HealthPlan(yaml.safe_load(text), year, folder_year)


def _without_pension(rng, plan, has_trust):
    kept = ("inflation", "pay_increases", "termination", "disability", "mortality", "timing")
    assumptions = {key: value for key, value in plan["assumptions"].items() if key in kept}
    assumptions["pay_increases"]["rates"] = assumptions["pay_increases"]["rates"][-3:]
    for decrement in ("termination", "disability"):
        if "stops_at" in assumptions.get(decrement, {}):
            assumptions[decrement]["stops_at"] = "retirement_eligibility"
    assumptions |= {
        "retirement": {
            "last_age": rng.randint(64, 72),
            "rates": [{"when": "eligible(normal)", "rate": "25%"}, {"table": "retirement.csv"}],
        },
        "marriage": {"husband_older_by": rng.randint(0, 4)},
        **some(rng, payroll_growth=rate(rng, 2, 4)),
    }
    kept = ("name", "job_classes", "census_columns", "tables", "definitions")
    alone = {key: plan[key] for key in kept if key in plan}
    alone |= {"has_pension": False, "tiers": GROUPS, "assumptions": assumptions}
    if not has_trust:
        return alone | {"has_trust": False}
    assumptions["interest_rate"] = rate(rng, 5, 7)
    return alone | {"funding": plan["funding"] | some(rng, due_after_months=6)}


def _year_without_pension(rng, seed, day):
    year = {"municipal_bond_rate": rate(rng, 2, 4.5)}
    # Part of a year, more than a year, whole years, and none.
    months = (6, 18, 0, 12, 24, 3, 0, 14, 29)[(seed // 4 * 2 + seed % 2) % 9]
    if months:
        year["measurement_date"] = day + timedelta(round(months * 365.25 / 12))
    return year
