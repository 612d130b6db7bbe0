"""Whether the mortality tables have rates for the ages at which members are valued."""

from collections.abc import Iterator
from itertools import product

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_SERVICE, nearest_years
from entryage.plan.language.qualifying import ways_to
from entryage.plan.language.typical import typical_member
from entryage.plan.mortality import BEFORE_PENSION, Life, Mortality
from entryage.plan.types import SEX_COLUMNS, Decrement, Sex

YOUNG = 25  # so few die younger that a table's first rate serves for them

status, service = pl.col("status"), pl.col("service").fill_null(0)
is_in_service = status.is_in(IN_SERVICE)


def ages_without_rates(census: pl.DataFrame, basis: Basis) -> Iterator[str]:
    """Warnings. Below a table its first rate is used, and beyond it everyone dies."""
    every = product(basis.plan.assumptions.mortality.stated, SEX_COLUMNS.items())
    for (keys, life, mortality), (sex, column) in every:
        for names in (base.named(column) for base in mortality.bases):
            tables = [basis.tables[name, column] for name in names]
            shift = _shift(mortality, sex, basis)
            first = min(table.index[0] for table in tables) - shift
            last = max(table.index[-1] for table in tables) - shift
            place = ".".join(map(str, ("assumptions.mortality", *keys, column)))
            place += f" ({', '.join(names)})"
            youngest = census.select(_youngest(life, sex, basis)).item() if first > YOUNG else None
            if youngest is not None and youngest < first:
                yield (
                    f"{place} starts at age {first}, so that age's rate is used at ages "
                    f"{youngest:.0f} to {first - 1}. List a table for younger ages after it, such "
                    "as the employees'"
                )
            oldest = basis.plan.assumptions.retirement.last_age - 1
            if life in BEFORE_PENSION and last < oldest:
                whose = "in service" if life == "active" else "who are still waiting"
                yield (
                    f"{place} ends at age {last}, so all members {whose} die at {last + 1}. "
                    f"List a table for ages {last + 1} to {oldest} after it, such as the retirees'"
                )


def _shift(mortality: Mortality, sex: Sex, basis: Basis) -> int:
    """If it differs among members, that of a typical one."""
    return round(float(typical_member(basis, sex=sex).read(mortality.age_shift)))


def _youngest(life: Life, sex: Sex, basis: Basis) -> pl.Expr:
    """The least age at which that table is read."""
    today, marriage = basis.census_date, basis.plan.assumptions.marriage
    age, is_own = nearest_years(pl.col("birth_date"), today), pl.col("sex") == sex

    def now(*statuses: str) -> pl.Expr:
        return pl.when(status.is_in(statuses)).then(age)

    def deferred() -> pl.Expr:
        return pl.min_horizontal(now("deferred"), *_first_pensions(age, basis, "termination"))

    if life == "active":
        return (now(*IN_SERVICE) - service.floor()).filter(is_own).min()
    if life == "retired":
        waiting = [] if basis.plan.assumptions.mortality.deferred else [deferred()]
        starts = _first_pensions(age, basis, "retirement")
        return pl.min_horizontal(now("retired"), *waiting, *starts).filter(is_own).min()
    if life == "deferred":
        return deferred().filter(is_own).min()
    if life == "disabled":
        starts = _first_pensions(age, basis, "disability")
        return pl.min_horizontal(now("disabled"), *starts).filter(is_own).min()
    other: Sex = "F" if sex == "M" else "M"
    starts = _first_pensions(age, basis, "death", "disability")
    member = pl.min_horizontal(now("retired", "disabled"), *starts)
    assumed = pl.when(marriage.share(other) > 0).then(member + marriage.spouse_older_by(other))
    spouse = nearest_years(pl.col("beneficiary_birth_date"), today).fill_null(assumed)
    return pl.when(is_own).then(now("beneficiary")).otherwise(spouse).min()


def _first_pensions(age: pl.Expr, basis: Basis, *causes: Decrement) -> Iterator[pl.Expr]:
    """The age at which a member in service first meets each condition for a life annuity."""
    for cause, (name, tier) in product(causes, basis.plan.tiers.items()):
        for benefit in tier.benefits(cause).values():
            is_for_life = benefit.pension or benefit.spouse_pension
            for condition in ways_to(benefit.eligibility, tier) if is_for_life else ():
                then = (age + (condition.service - service).clip(0).floor()).clip(condition.age)
                yield pl.when(is_in_service, pl.col("tier") == name).then(then)
