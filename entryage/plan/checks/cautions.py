"""Warnings of assumptions that can be valued, but can hardly be meant."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from entryage.plan.assumptions import RateRule
from entryage.plan.basis import Basis
from entryage.plan.checks import rule_cautions
from entryage.plan.checks.health_cautions import dates_beyond_limits, health_cautions
from entryage.plan.checks.shadowing import shadowed
from entryage.plan.definition import Plan
from entryage.plan.language.fields import Rule, parts_of
from entryage.plan.language.qualifying import ways_to
from entryage.plan.mortality import BEFORE_PENSION, BaseTable, Life, Mortality
from entryage.plan.rates.rate_tables import RateTable, sex_named
from entryage.plan.types import SEX_COLUMNS, Sex
from entryage.problems import shortened

# The range of the highest rate in a table, and the most for a constant. Real plans are well inside
# these, and a rate that is out by a factor of 100 is not.
USUAL = {
    "disability": (0.00005, 0.20, 0.05),
    "termination": (0.002, 0.75, 0.40),
    "retirement": (0.011, 1.0, 1.0),
    "pay_increases": (0.0005, 0.35, 0.15),
    "converted_leave": (0.0, 0.25, 0.25),
    "drop": (0.011, 1.0, 1.0),
}
# The range of each other figure that is not 0, by how its key ends.
USUAL_FIGURES = {
    r"interest_rate|equivalence_rate": (0.002, 0.13),
    r"\.inflation|payroll_growth|pay_increases\.general|cola\.rate": (0.001, 0.10),
    r"cola.cap": (0.001, 1.0),
    r"pension\.(steps\.\d+\.)?per_year": (0.001, 0.11),
    r"member_contributions\.\d+\.rate": (0.002, 0.25),
    r"on_first": (1_000, 1_000_000),
    r"pay_limit\.amount|benefit_limit\.by_age\.\d+": (5_000, 10_000_000),
}
MOST_YOUNG_DISABILITY, YOUNG = 0.05, 45
DEATHS_AT, USUAL_DEATHS = 60, (0.0005, 0.10)
LONG_SERVICE = 20  # after which some plans pay at any age
MOST_IMPROVEMENT = 0.04  # on average
BASE_YEAR = r"\b(?:RPH?|Pub[A-Z.]*|Pri(?:\.H)?)-(\d{4})"
A_UNIT = "Is a % sign or a unit missing, or applied twice?"


def cautions(bases: Iterable[Basis]) -> list[str]:
    """Each once, though scenarios share most."""
    found = (x for basis in bases if basis.plan.has_census for x in _cautions(basis))
    return list(dict.fromkeys(found))


def _cautions(basis: Basis) -> Iterator[str]:
    assumed = basis.plan.assumptions
    for key, value in _figures(basis.plan):
        for ending, (least, most) in USUAL_FIGURES.items():
            if not least <= value <= most and re.search(f"(?:{ending})$", key):
                yield f"{key} is {_percent(value) if least < 1 else f'{value:,g}'}. {A_UNIT}"
    yield from _paid_at_any_age(basis)
    for key, tier in basis.plan.tiers.items():
        for months in (x.months for x in tier.pay_average_months if x.months in (2, 3, 4, 5)):
            yield f"tiers.{key}.pay_average_months is {months}. Are those years?"
    yield from rule_cautions.unused_definitions(basis.plan)
    yield from rule_cautions.likely_slips(basis.plan)
    yield from shadowed(basis.plan)
    yield from rule_cautions.hidden_reductions(basis.plan)
    yield from dates_beyond_limits(basis.valuation) if not basis.plan.has_pension else ()
    yield from health_cautions(basis.plan.health, basis.plan) if basis.plan.health else ()
    for name, share in rule_cautions.unusual_pensions(basis) if basis.plan.has_pension else ():
        yield f"{name} is {_percent(share)} of pay after 30 years. {A_UNIT}"
    for name, rates in assumed.rate_sets.items():
        for index, rule in enumerate(rates.rates):
            found = _unusual_rates(name, rule, basis)
            yield from (f"assumptions.{name}.rates.{index} {x}. {A_UNIT}" for x in found)
    for (keys, life, mortality), column in product(assumed.mortality.stated, SEX_COLUMNS.values()):
        place = ".".join(map(str, ("assumptions.mortality", *keys, column)))
        for base in mortality.bases:
            yield from (
                f"{place} {x}" for x in _unusual_mortality(life, mortality, base, column, basis)
            )


def _figures(plan: Plan) -> Iterator[tuple[str, float]]:
    for keys, value in parts_of({"tiers": plan.tiers, "assumptions": plan.assumptions}):
        if isinstance(value, float) and value:
            # These are mostly written as one, and not as a list.
            yield re.sub(r"\.(cola|pay_limit)\.0\.", r".\1.", ".".join(map(str, keys))), value


def _paid_at_any_age(basis: Basis) -> Iterator[str]:
    for key, tier in basis.plan.tiers.items():
        for name, benefit in tier.termination.items():
            ways = ways_to(benefit.eligibility, tier)
            is_at_once = (
                benefit.pension and benefit.starts_at_age is None and not benefit.starts_when
            )
            if is_at_once and any(not x.age and x.service < LONG_SERVICE for x in ways):
                yield (
                    f"tiers.{key}.termination.{name} has no starts_at_age, so it is paid at once "
                    "at any age. If that is meant, write starts_at_age: 0"
                )


def _unusual_rates(name: str, rule: RateRule, basis: Basis) -> Iterator[str]:
    least, most, most_constant = USUAL[name]
    if isinstance(rule.rate, float):
        is_brief = name != "disability" and (rule.service_below is not None or rule.when)
        if rule.rate > (most if is_brief else most_constant):
            yield f"is {_percent(rule.rate)} a year"
        return
    source = rule.table or shortened(rule.rate.text if isinstance(rule.rate, Rule) else "")
    table = (
        basis.tables[rule.table, rule.column]
        if rule.table
        else rule_cautions.highest_by_age(rule, basis)
    )
    if table is None:
        return
    rates, limits = table.rates[:, 0], np.full(len(table.index), most)
    if table.by == "age":
        limits[table.index >= basis.plan.assumptions.retirement.last_age] = 1
        limits[(table.index <= YOUNG) & (name == "disability")] = MOST_YOUNG_DISABILITY
    if (rates > limits).any():
        row = int(np.where(rates > limits, rates, 0).argmax())
        yield f"({source}) is {_percent(rates[row])} a year at {table.by} {table.index[row]}"
    elif rates.max() < least / (10 if rule.when else 1) and (rates.max() or name == "retirement"):
        yield f"({source}) is at most {_percent(rates.max())} a year"


def _unusual_mortality(
    life: Life, mortality: Mortality, base: BaseTable, column: str, basis: Basis
) -> Iterator[str]:
    names, is_in_pay = base.named(column), life not in BEFORE_PENSION
    sex: Sex = "M" if column == SEX_COLUMNS["M"] else "F"
    multiplier = rule_cautions.typical_multiplier(mortality, sex, DEATHS_AT, basis)
    tables = [basis.tables[name, column] for name in names]
    rates = {age: x for table in reversed(tables) for age, x in _by_age(table).items()}
    rate = multiplier * rates[min(rates, key=lambda age: abs(age - DEATHS_AT))]
    ageless = [age for age in sorted(rates) if age >= YOUNG and not rates[age]]
    # Few die in service, and some plans assume that none do.
    if rate > USUAL_DEATHS[1] or (is_in_pay and rate < USUAL_DEATHS[0]):
        yield f"gives a death rate of {_percent(rate)} at about age {DEATHS_AT}. {A_UNIT}"
    elif is_in_pay and ageless:
        yield f"has nobody die at ages {ageless[0]} to {ageless[-1]}. Leave such cells empty"
    scales = mortality.improvement
    for name in (*names, *([scales.named(column)] if scales else ())):
        own = basis.tables[name, column].sex
        if own not in (None, column) and not sex_named(name.partition("#")[2]):
            yield f"uses the other sex's table. If that is meant, write {name}#{own}"
    first, *others = tables
    is_employees = "employee" in f"{first.title} {names[0]}".lower()
    if is_in_pay and is_employees and any(x.index[0] < first.index[-1] for x in others):
        yield f"uses the employees' rates up to age {first.index[-1]}, since it lists them first"
    if scales:
        name = scales.named(column)
        if (average := abs(basis.tables[name, column].rates.mean())) > MOST_IMPROVEMENT:
            yield f"improves by {_percent(average)} a year on average ({name}). {A_UNIT}"
        found = re.search(BASE_YEAR, first.title or names[0])
        key, earliest = next(iter(mortality.scales.items()))
        if found and int(found[1]) != earliest.base_year:
            yield f"is a table for {found[1]}, but its {key}.base_year is {earliest.base_year}"


def _by_age(table: RateTable) -> dict[int, float]:
    return dict(zip(table.index.tolist(), table.rates[:, 0].tolist(), strict=True))


def _percent(rate: float) -> str:
    return f"{float(f'{100 * rate:.3g}'):g}%"
