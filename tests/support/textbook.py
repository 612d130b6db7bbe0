"""Life tables and one-member plans whose values can be looked up, or worked by hand."""

from datetime import date
from math import exp, log

import polars as pl
import yaml

import entryage
from entryage.plan.census_columns import TYPES
from tests.support.generated import OPTIONAL_COLUMNS, VALUATION_DATE

YEARLY = {"decrements": "start", "payments_per_year": 1}


def makeham_q(age):
    """The Standard Ultimate Life Table."""
    a, b, c = 0.00022, 2.7e-6, 1.124
    return 1 - exp(-a - b * c**age * (c - 1) / log(c))


STANDARD_TABLE = {age: makeham_q(age) for age in range(20, 131)}


# Everyone lives to 66 and dies within that year.
SHORT_TABLE = dict.fromkeys(range(20, 66), 0) | {66: 1}


def member(status, age, **columns):
    return {
        **dict.fromkeys([*OPTIONAL_COLUMNS, "job_class", "employer"]),
        "member_id": "1",
        "status": status,
        "sex": "M",
        "tier": "only",
        "birth_date": date(VALUATION_DATE.year - age, 6, 30),
        **columns,
    }


def as_census(members, **other_types):
    types = TYPES | other_types
    return pl.DataFrame(members, {name: types[name] for name in members[0]})


def small_plan(starter, tier, **assumptions):
    rows = "".join(f"{age},{q},{q}\n" for age, q in STANDARD_TABLE.items() if age <= 120)
    starter.write("tables/standard.csv", "age,male,female\n" + rows)
    table = {"male": "standard.csv", "female": "standard.csv"}
    plan = yaml.safe_load((starter.plan / "plan.yaml").read_text())
    plan["tiers"] = {"general": {"pay_average_months": 12, **tier}}
    plan["assumptions"] = {
        "interest_rate": 0.05,
        "pay_increases": {"general": 0},
        "retirement": {"last_age": 100},
        "mortality": dict.fromkeys(["active", "retired", "disabled", "beneficiary"], table),
        "timing": {"decrements": "start", "payments_per_year": 1},
        **assumptions,
    }
    starter.write("plan.yaml", yaml.safe_dump(plan, sort_keys=False))
    return entryage.load_basis(starter.plan, 2025)


def aged_65(basis, **columns):
    member = {"member_id": "1", "sex": "M", "tier": "general", "birth_date": date(1960, 6, 30)}
    return entryage.value_census(as_census([member | columns]), basis)


NO_PENSION = {"retirement": {"none": {"pension": {"of_pay": 0}}}}
