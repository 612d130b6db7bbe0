"""Deriving the level of claims from a blended premium, and the people whom it covers."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import polars as pl

from entryage.plan.basis import Basis, Covered
from entryage.plan.census_columns import (
    ENROLLED,
    IN_PAY,
    IN_SERVICE,
    WITH_SPOUSE,
    nearest_years,
)
from entryage.plan.health.premiums import Party
from entryage.plan.types import HEALTH
from entryage.problems import InputError
from entryage.valuation.health.amounts import chosen
from entryage.valuation.health.people import age_factor

status, coverage = pl.col("status"), pl.col("health_coverage")


def with_covered_group(basis: Basis, census: Callable[[], pl.DataFrame]) -> Basis:
    """The basis keeps it, so that any part of the census is then valued as it is in the whole."""
    if basis.program != HEALTH or basis.covered_group:
        return basis
    today = basis.census_date
    is_in_pay = status.is_in(IN_PAY)
    has_spouse = coverage.is_in(WITH_SPOUSE) & (status != "beneficiary")
    other_sex = pl.col("sex").replace_strict({"M": "F", "F": "M"})
    keys = {
        "carrier": pl.col("health_carrier"),
        "is_in_pay": is_in_pay,
        "is_beneficiary": status == "beneficiary",
        "sex": pl.col("sex"),
        "age": nearest_years(pl.col("birth_date"), today),
        "spouse_sex": pl.when(has_spouse).then(
            pl.when(is_in_pay).then("beneficiary_sex").fill_null(other_sex)
        ),
        "spouse_age": pl.when(has_spouse, is_in_pay).then(
            nearest_years(pl.col("beneficiary_birth_date"), today)
        ),
    }

    @cache
    def covered() -> list[Covered]:
        people = census().filter(coverage.is_in(ENROLLED), is_in_pay | status.is_in(IN_SERVICE))
        kinds = people.select("tier", "job_class", **keys)
        counts = kinds.group_by(kinds.columns).len().sort(kinds.columns)
        return [Covered(*row) for row in counts.iter_rows()]

    return replace(basis, covered_group=covered)


def level_of_claims(basis: Basis, name: str) -> float:
    """What the age factors are multiplied by, for the group's claims to equal its premiums."""
    if name not in basis.levels_of_claims:
        premiums = claims = 0.0
        for each in basis.covered_group() if basis.covered_group else ():
            if _is_counted(each, basis, name):
                own = _premium_and_claims(each, basis, name)
                premiums, claims = premiums + each.number * own[0], claims + each.number * own[1]
        if not claims:
            keys = (HEALTH, "assumptions", "age_factors", name, "scaled_to_premiums")
            expected = "a census whose health_coverage shows someone with this benefit"
            raise InputError([basis.mappings.document.problem(keys, expected)])
        basis.levels_of_claims[name] = premiums / claims
    return basis.levels_of_claims[name]


def _is_counted(people: Covered, basis: Basis, name: str) -> bool:
    health = basis.health
    has_medicare = people.is_in_pay and people.age >= health.medicare_age
    period = "with_medicare" if has_medicare else "before_medicare"
    is_covered = people.tier in (health.tiers or basis.plan.tiers)
    return is_covered and health.benefits[name].paid in (period, "always")


def _premium_and_claims(people: Covered, basis: Basis, name: str) -> tuple[float, float]:
    """For one of them, with any spouse, at a level of 1."""
    health, marriage = basis.health, basis.plan.assumptions.marriage
    factors = health.assumptions.age_factors[name]
    factor = age_factor(
        factors, people.sex, np.array([people.age]), is_spouse=people.is_beneficiary
    )
    if people.spouse_sex:
        assumed = people.age + marriage.spouse_older_by(people.sex)
        age = np.array([assumed if people.spouse_age is None else people.spouse_age])
        factor = factor + age_factor(factors, people.spouse_sex, age, is_spouse=True)
    carriers = chosen(health.premiums[name], people.job_class, people.carrier)

    def premium(party: Party) -> float:
        return sum(share * x.premium.a_year(party) for share, x in carriers if x.premium)

    own: Party = (
        "survivor" if people.is_beneficiary else "two_party" if people.spouse_sex else "single"
    )
    return premium(own), premium("single") * float(factor[0])
