"""New members for an open group: who they are, and how many join each year."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from entryage.census.standing import is_after_drop
from entryage.plan.basis import Basis
from entryage.plan.definition import complete
from entryage.plan.language.columns import CensusColumn
from entryage.plan.policy.forecast import Forecast, NewEntrants
from entryage.plan_years import years_after
from entryage.problems import InputError
from entryage.projection.flows import Flows
from entryage.projection.settling import years_to_settle
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.first_year import first_year
from entryage.valuation.liabilities import value_census, value_members
from entryage.valuation.programs import program_of
from entryage.vectorized import quotient

FEWEST = 0.05  # of active members, if fewer than that have so little service
LATEST_MODEL = 30  # years ahead, for the one cohort that stands for all future members
KEPT = ("member_id", "status", "sex", "tier", "employer", "job_class", "health_frozen")


def recent_hires(census: pl.DataFrame, terms: NewEntrants, basis: Basis) -> pl.DataFrame:
    """A census of them as though they joined today, at the age and the real pay that they did."""
    active, service = census.filter(~is_after_drop, status="active"), pl.col("service")
    hires = active.filter((service < terms.service_below) | (service <= service.quantile(FEWEST)))
    if hires.is_empty():
        return hires
    raises = first_year(hires, basis)["pay_increase"]
    merit = (1 + pl.lit(raises)) / (1 + terms.pay_growth_under(basis.plan.assumptions))
    declared = basis.plan.census_columns
    # A flag or code is part of who they are. Another column's default stands for having no past.
    fresh = {name: pl.lit(x.default_value) for name, x in declared.items() if _is_fresh(x)}
    hires = (
        complete(hires, basis.plan)
        .select(
            *KEPT,
            *(name for name in declared if name not in fresh),
            **fresh,
            birth_date=pl.col("birth_date") + pl.duration(days=(365.25 * service).round()),
            service=0.0,
            annual_pay=pl.col("annual_pay") / merit**service,
        )
        .with_columns(tier=pl.lit(terms.tier) if terms.tier else "tier")
    )
    hires = hires.with_columns(**dict.fromkeys(_own(basis, "date"), pl.lit(basis.valuation_date)))
    _refuse_empty_columns(hires, basis)
    return hires


def _is_fresh(column: CensusColumn) -> bool:
    return not column.known and column.default is not None


def _own(basis: Basis, kind: str) -> list[str]:
    """The declared columns of that type that have no default."""
    declared = basis.plan.census_columns.items()
    return [name for name, x in declared if x.type == kind and x.default is None]


def _refuse_empty_columns(hires: pl.DataFrame, basis: Basis) -> None:
    """The tier that they join may use a column that their own does not."""
    for name in basis.plan.census_columns:
        users = basis.usage.users(name)
        if users is not None and len(hires.filter(users, pl.col(name).is_null())):
            expected = (
                "a default, or a value for each recent hire, since new entrants' rules use it"
            )
            raise InputError([basis.mappings.document.problem(("census_columns", name), expected)])


@dataclass(frozen=True)
class FutureMembers:
    """All together. Rates are of their pay over their careers, as of the due date."""

    normal_cost_rate: float
    member_rate: float
    payroll_growth: float  # of the whole plan, with them

    @classmethod
    def of(cls, census: pl.DataFrame, terms: NewEntrants, basis: Basis) -> Self | None:
        """None if the program would cover none of them."""
        hires = recent_hires(census, terms, basis.governing)
        if program_of(basis).covered(hires).is_empty():
            return None
        rise = 1 + terms.pay_growth_under(basis.plan.assumptions)
        # Most of them join after any change that the rules schedule.
        joining = _joining(hires, years_to_settle(hires, basis, LATEST_MODEL), rise, basis)
        values = value_members(*joining, "pvfb", "pv_member_contributions", "pv_future_pay")
        benefits, members, pay = values.sum().row(0)
        growth = rise * (1 + terms.growth) - 1
        per_dollar = quotient(basis.to_due_date, pay)
        return cls(benefits * per_dollar, members * per_dollar, growth)


@dataclass(frozen=True)
class Cohorts:
    """The flows of one average entrant, from the date of joining, by the years until then.

    They are valued for each year until the rules have settled, and for the last.
    """

    valued: dict[int, Flows]
    growth: float

    @classmethod
    def of(cls, hires: pl.DataFrame, terms: Forecast, basis: Basis) -> "Cohorts":
        growth = 1 + terms.new_entrants.pay_growth_under(basis.plan.assumptions)
        years = {1, *range(1, years_to_settle(hires, basis, terms.years) + 1), terms.years}
        return cls({year: _flows(*_joining(hires, year, growth, basis)) for year in years}, growth)

    def joining(self, year: int) -> Flows:
        """Mortality, limits and health costs drift against pay, so other years are blended."""
        first = max(each for each in self.valued if each <= year)
        last = min(each for each in self.valued if each >= year)
        share = quotient(year - first, last - first)
        ends = (
            _in_dollars(self.valued[first], self.growth ** (year - first)) * (1 - share),
            _in_dollars(self.valued[last], self.growth ** (year - last)) * share,
        )
        return (ends[0] + ends[1]).later(year)

    def total(self, joining: Array) -> Flows:
        cohorts = (self.joining(year) * n for year, n in enumerate(joining.tolist()) if n)
        return sum(cohorts, self.valued[1] * 0)


def _in_dollars(flows: Flows, factor: float) -> Flows:
    people = ("active_members", "retirees")
    return Flows({name: x if name in people else x * factor for name, x in flows.columns.items()})


def _joining(
    hires: pl.DataFrame, year: int, growth: float, basis: Basis
) -> tuple[pl.DataFrame, Basis]:
    """Their census and its basis, on the day that they join. That is also their hire date."""
    day = years_after(basis.valuation_date, year)
    later = {"valuation_date": day, "benefit_increase": 0.0}
    then = replace(basis, valuation=basis.valuation.model_copy(update=later))
    cohort = hires.with_columns(
        pl.col("birth_date").dt.offset_by(f"{year}y"),
        pl.col("annual_pay", *_own(basis, "dollars")) * growth**year,
        **dict.fromkeys(_own(basis, "date"), pl.lit(day)),
    )
    return cohort, then


def _flows(cohort: pl.DataFrame, then: Basis) -> Flows:
    return Flows.of(value_census(cohort, then, validate=False).by_year, then) * (1 / len(cohort))


def replacements(today: Flows, cohorts: Cohorts, terms: Forecast) -> Array:
    """How many join on each valuation date, to keep the active members at their target."""
    active, joining = today["active_members"].sum(axis=0), np.zeros(terms.years + 1)
    target = active[0] * (1 + terms.new_entrants.growth) ** np.arange(terms.years + 1)
    for year in range(1, terms.years + 1):
        joining[year] = max(target[year] - active[year], 0)
        active = active + joining[year] * cohorts.joining(year)["active_members"].sum(axis=0)
    return joining
