"""Who has health coverage, for whom, with which carrier, and at what subsidy."""

from itertools import product

import numpy as np
import polars as pl
from numpy.typing import NDArray

from entryage.census.rules import needs
from entryage.plan.census_columns import ENROLLED, IN_PAY
from entryage.plan.definition import complete
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.plan.types import HEALTH
from entryage.synthesis.lives.people import People
from entryage.synthesis.raking import scale_to_total
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole
from entryage.valuation.contingencies.group import Enrollment, Group
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.health.costs import Benefit

Codes = NDArray[np.str_]


def health_columns(people: People, year: int) -> list[pl.Series]:
    if not people.basis.plan.health:
        return []
    codes = people.codes(year)
    coverage = _coverage(people, year, codes["health_coverage"].to_numpy().astype("U13"))
    coverage[presumed_enrolled(people, year)] = "single"
    subsidy = pl.Series("health_subsidy", _subsidies(people, year, coverage), nan_to_null=True)
    columns = [pl.Series("health_coverage", coverage).replace("", None), subsidy]
    if "health_carrier" in codes:
        carrier = np.where(coverage == "none", "", codes["health_carrier"].to_numpy().astype(str))
        columns.append(pl.Series("health_carrier", carrier).replace("", None))
    return columns


def presumed_enrolled(people: People, year: int) -> Mask:
    """Active members whose coverage the plan's rules or claims need, and no table counts."""
    codes, basis = people.codes(year), people.basis
    is_unknown = needs(basis)["health_coverage"] & (pl.col("health_coverage") == "")
    census = complete(codes.select("status", "tier", "health_coverage"), basis.plan)
    return census.select(is_unknown.fill_null(False)).to_series().to_numpy()


def _ages(people: People, year: int) -> Whole:
    ages: Whole = (people.age.value - (people.source.year - year)).round().astype(np.int64)
    return ages


def _coverage(people: People, year: int, coverage: Codes) -> Codes:
    """What the settings add to the `coverage` that the tables count. The youngest are yet to
    enroll. Each person's draws serve both years, so few change."""
    if (stated := people.source.settings.health_coverage.get(year)) is None:
        return coverage
    seed, status = people.source.settings.seed, people.status(year)
    to_enroll, to_marry = np.random.default_rng([seed, 2]).uniform(size=(2, people.size))
    is_young = _ages(people, year) < people.basis.health.starts_at_age

    def first(who: Whole, draws: Array, number: float, kind: str) -> Whole:
        if (count := round(number * len(who)) if number < 1 else round(number)) > len(who):
            expected = f"health_coverage for at most {len(who)} {kind} in {year}"
            raise people.source.error("synthesis.yaml", expected, count)
        return who[np.argsort(draws[who], kind="stable")][:count]

    for name in IN_PAY:
        own, who = getattr(stated, name), np.flatnonzero(status == name)
        if own is None:
            continue
        if people.source.goes_by("health_coverage", name):
            expected = f"no health_coverage for {name} members, since a table counts them by it"
            raise people.source.error("synthesis.yaml", expected)
        deferred = is_young[who].sum() if own.deferred is None else own.deferred
        older = who[np.argsort(people.age.value[who], kind="stable")][deferred:]
        coverage[older] = "none"
        coverage[first(older, to_enroll, own.enrolled, name)] = "single"
    members = np.flatnonzero((coverage == "single") & np.isin(status, ("retired", "disabled")))
    coverage[first(members, to_marry, stated.spouses, "spouses")] = "two_party"
    return coverage


def _subsidies(people: People, year: int, coverage: Codes) -> Array:
    """What the plan's terms give each person, scaled to each tier's published average."""
    subsidy, stated = np.full(people.size, np.nan), people.source.settings.health_coverage.get(year)
    if not (stated and stated.average_monthly_subsidy):
        return subsidy
    by_terms, ages = np.full(people.size, np.nan), _ages(people, year)
    for name, own in product(IN_PAY, ENROLLED):
        who = (people.status(year) == name) & (coverage == own)
        by_terms[who] = _by_age(people, name, own)[ages[who]]
    for tier, average in stated.average_monthly_subsidy.items():
        if (who := (people.tier == tier) & (by_terms > 0)).any():
            subsidy[who] = scale_to_total(by_terms[who], 12 * average * who.sum())
    return subsidy.round(2)


def _by_age(people: People, status: str, coverage: str) -> Array:
    basis, ages = people.basis.of(HEALTH), np.arange(OLDEST_AGE + 1)
    health, job_class = basis.health, next(iter(basis.plan.job_classes), None)
    tier = next(iter(basis.plan.tiers))
    group = Group(basis, tier, job_class, "M", "F", enrollment=Enrollment(coverage))
    lives = Lives(group, ages, np.zeros((len(ages), 1), dtype=np.int64))
    service, total = np.array([int(health.assumptions.service_of(status))]), np.zeros(len(ages))
    for name, terms in health.benefits.items():
        if terms.is_in_subsidy:
            costs = Benefit(name, lives, service, status).costs[0]
            total += lives.look_up((costs.own + costs.dependent)[0] + 0 * lives.ages)[:, 0]
    return total
