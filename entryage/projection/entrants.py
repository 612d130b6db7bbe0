"""New members for an open group: who they are, and how many join each year."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from entryage.census.standing import is_after_drop
from entryage.plan.basis import Basis
from entryage.plan.policy.forecast import Forecast, NewEntrants
from entryage.plan_years import years_after
from entryage.projection.flows import Flows
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.first_year import first_year
from entryage.valuation.liabilities import value_census, value_members
from entryage.valuation.programs import program_of
from entryage.vectorized import quotient

FEWEST = 0.05  # of active members, if fewer than that have so little service
KEPT = ("member_id", "status", "sex", "tier", "employer", "job_class", "health_frozen")


def recent_hires(census: pl.DataFrame, terms: NewEntrants, basis: Basis) -> pl.DataFrame:
    """A census of them as though they joined today, at the age and the real pay that they did."""
    active, service = census.filter(~is_after_drop, status="active"), pl.col("service")
    hires = active.filter((service < terms.service_below) | (service <= service.quantile(FEWEST)))
    if hires.is_empty():
        return hires
    raises = first_year(hires, basis)["pay_increase"]
    merit = (1 + pl.lit(raises)) / (1 + terms.pay_growth_under(basis.plan.assumptions))
    return hires.select(
        *KEPT,
        *(
            name
            for name, column in basis.plan.census_columns.items()
            if column.known and name in hires
        ),
        **{
            name: pl.lit(x.fresh_value(basis.valuation_date))
            for name, x in basis.plan.census_columns.items()
            if not x.known
        },
        birth_date=pl.col("birth_date") + pl.duration(days=(365.25 * service).round()),
        service=0.0,
        annual_pay=pl.col("annual_pay") / merit**service,
    ).with_columns(tier=pl.lit(terms.tier) if terms.tier else "tier")


@dataclass(frozen=True)
class FutureMembers:
    """All together. Rates are of their pay over their careers, as of the due date."""

    normal_cost_rate: float
    member_rate: float
    payroll_growth: float  # of the whole plan, with them

    @classmethod
    def of(cls, census: pl.DataFrame, terms: NewEntrants, basis: Basis) -> Self | None:
        """None if the program would cover none of them."""
        hires = recent_hires(census, terms, basis.pension)
        if program_of(basis).covered(hires).is_empty():
            return None
        values = value_members(hires, basis, "pvfb", "pv_member_contributions", "pv_future_pay")
        benefits, members, pay = values.sum().row(0)
        growth = (1 + terms.pay_growth_under(basis.plan.assumptions)) * (1 + terms.growth) - 1
        per_dollar = quotient(basis.to_due_date, pay)
        return cls(benefits * per_dollar, members * per_dollar, growth)


@dataclass(frozen=True)
class Cohorts:
    """The flows of one average entrant, from the date of joining, in the first and last years."""

    first: Flows
    last: Flows
    years: int
    growth: float

    @classmethod
    def of(cls, hires: pl.DataFrame, terms: Forecast, basis: Basis) -> "Cohorts":
        growth = 1 + terms.new_entrants.pay_growth_under(basis.plan.assumptions)
        first, last = (_joining(hires, year, growth, basis) for year in (1, terms.years))
        return cls(first, last, terms.years, growth)

    def joining(self, year: int) -> Flows:
        """Mortality, limits and health costs drift against pay, so the two ends are blended."""
        share = quotient(year - 1, self.years - 1)
        ends = (
            _in_dollars(self.first, self.growth ** (year - 1)) * (1 - share),
            _in_dollars(self.last, self.growth ** (year - self.years)) * share,
        )
        return (ends[0] + ends[1]).later(year)

    def total(self, joining: Array) -> Flows:
        cohorts = (self.joining(year) * n for year, n in enumerate(joining.tolist()) if n)
        return sum(cohorts, self.first * 0)


def _in_dollars(flows: Flows, factor: float) -> Flows:
    people = ("active_members", "retirees")
    return Flows({name: x if name in people else x * factor for name, x in flows.columns.items()})


def _joining(hires: pl.DataFrame, year: int, growth: float, basis: Basis) -> Flows:
    day = years_after(basis.valuation_date, year)
    later = {"valuation_date": day, "benefit_increase": 0.0}
    then = replace(basis, valuation=basis.valuation.model_copy(update=later))
    cohort = hires.with_columns(
        pl.col("birth_date").dt.offset_by(f"{year}y"),
        pl.col("annual_pay") * growth**year,
    )
    return Flows.of(value_census(cohort, then, validate=False).by_year, then) * (1 / len(hires))


def replacements(today: Flows, cohorts: Cohorts, terms: Forecast) -> Array:
    """How many join on each valuation date, to keep the active members at their target."""
    active, joining = today["active_members"].sum(axis=0), np.zeros(terms.years + 1)
    target = active[0] * (1 + terms.new_entrants.growth) ** np.arange(terms.years + 1)
    for year in range(1, terms.years + 1):
        joining[year] = max(target[year] - active[year], 0)
        active = active + joining[year] * cohorts.joining(year)["active_members"].sum(axis=0)
    return joining
