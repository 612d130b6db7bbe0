"""The basis of one valuation: the plan as it stands in one year and scenario."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from entryage.files.mapping import Mappings
from entryage.plan.assumptions import GapBySex
from entryage.plan.definition import Plan
from entryage.plan.health.program import Health
from entryage.plan.interest import Terms
from entryage.plan.language.usage import Usage
from entryage.plan.policy.accounting import STANDARDS, Standard
from entryage.plan.policy.cost_methods import CostMethod
from entryage.plan.policy.funding import Funding
from entryage.plan.rates.table_set import Tables
from entryage.plan.scenarios import continued
from entryage.plan.supplied import Supplied
from entryage.plan.types import HEALTH, PENSION, Sex
from entryage.plan.year import NextYear, ValuationFile
from entryage.plan_years import fiscal_year, nearest_months, year_beginning, year_ending
from entryage.project import BASELINE


class Covered(NamedTuple):
    """People whom a blended premium covers, who are alike in all that its level depends on."""

    tier: str
    job_class: str | None
    carrier: str | None
    is_in_pay: bool
    is_beneficiary: bool
    sex: Sex
    age: int
    spouse_sex: Sex | None  # if a spouse is covered
    spouse_age: int | None  # if the census gives it
    number: int


@dataclass(frozen=True)
class Basis:
    plan: Plan
    tables: Tables
    valuation: ValuationFile
    mappings: Mappings
    scenario: str = BASELINE
    description: str = ""
    supplied: Supplied | None = None
    supplied_health: Supplied | None = None
    shares_trust_with: "Basis | None" = None  # the pension's basis, if this is health's
    extends: tuple[str, ...] = ()  # the scenarios that it builds on, nearest first
    program: str = PENSION
    # For claims that are derived from premiums. It is read from the census when first needed.
    covered_group: Callable[[], list[Covered]] | None = None
    # Weights on each coming year's health payments, and none on later ones', in place of interest.
    payment_weights: tuple[float, ...] | None = None

    @cached_property
    def usage(self) -> Usage:
        return Usage(self.plan, self.program)

    @cached_property
    def levels_of_claims(self) -> dict[str, float]:
        """By benefit, as the kernel works them out."""
        return {}

    @property
    def governs_trust(self) -> bool:
        """Whether the trust's smoothing, side funds and investments are this program's to show."""
        return self.shares_trust_with is None

    @property
    def governing(self) -> "Basis":
        """That of the plan's first program, whose policy governs the trust."""
        return self.shares_trust_with or self

    @property
    def health(self) -> Health:
        if self.plan.health is None:
            raise ValueError(f"{self.plan.name} has no health program")
        return self.plan.health

    @property
    def programs(self) -> list[str]:
        return self.plan.programs

    @property
    def standards(self) -> list[Standard]:
        declared = self.plan.accounting.standards
        return [STANDARDS[self.program][0]] if declared is None else declared

    @property
    def has_current_standards(self) -> bool:
        return STANDARDS[self.program][0] in self.standards

    @property
    def has_earlier_standards(self) -> bool:
        return STANDARDS[self.program][1] in self.standards

    def of(self, program: str) -> "Basis":
        """Health's has its own policy and figures where the pension's has the pension's."""
        pension = self.governing
        if program == pension.program:
            return pension
        if program != HEALTH:
            raise ValueError(f"{program!r} is not a program of {self.plan.name}")
        covered = pension.health.tiers or pension.plan.tiers
        covers_everyone = set(covered) >= set(pension.plan.tiers)
        return replace(
            pension,
            plan=as_health(pension.plan, pension.health),
            valuation=pension.valuation.for_health(covers_everyone=covers_everyone),
            supplied=pension.supplied_health,
            shares_trust_with=pension,
            program=HEALTH,
        )

    def continues(self, last_years: Collection[str]) -> str:
        return continued((self.scenario, *self.extends), last_years)

    @property
    def valuation_date(self) -> date:
        """As of which its results stand, once any roll-forward has been made."""
        return self.valuation.measured_on

    @property
    def census_date(self) -> date:
        return self.valuation.valuation_date

    @cached_property
    def at_census(self) -> "Basis":
        """The same, as of the census's own date."""
        if self.valuation.measurement_date is None:
            return self
        return replace(self, valuation=self.valuation.model_copy(update={"measurement_date": None}))

    @property
    def years_rolled(self) -> float:
        """From the census to the measurement date."""
        return nearest_months(self.census_date, self.valuation_date) / 12

    @property
    def yearly_growth(self) -> float:
        """Of the payroll and service cost, while a valuation is rolled forward."""
        assumed = self.plan.assumptions
        return 1 + (assumed.payroll_growth or assumed.pay_increases.general)

    @property
    def year_beginning(self) -> int:
        """The calendar year in which the coming plan year begins."""
        return year_beginning(self.valuation_date)

    @property
    def year_ending(self) -> int:
        return year_ending(self.valuation_date)

    @property
    def fiscal_year(self) -> int:
        """The one just ended."""
        return fiscal_year(self.valuation_date)

    @property
    def next_year(self) -> NextYear | None:
        """A plan that adjusts for its lag always has one."""
        return self.valuation.next_year or (
            NextYear() if self.plan.funding.adjusts_for_lag else None
        )

    @property
    def years_ahead(self) -> int:
        """Of the year that `next_year` asks for, after the coming one."""
        funding, asked = self.plan.funding, self.valuation.next_year
        return (asked and asked.years) or (funding.rate_lag_years if funding.adjusts_for_lag else 1)

    @property
    def rate_payroll_factor(self) -> float:
        """From projected payroll to that on which rates other than amortization's are stated."""
        is_wider = self.plan.funding.rate_payroll == "wider"
        return self.valuation.amortization_payroll_factor if is_wider else 1.0

    @property
    def to_due_date(self) -> float:
        """What 1 on the valuation date has grown to when contributions are due."""
        return Terms.of(self.plan).interest_until_due


def as_health(plan: Plan, health: Health) -> Plan:
    own, assumed = health.assumptions, plan.assumptions
    if own.interest_rate is not None:
        assumed = assumed.model_copy(update={"interest_rate": own.interest_rate})
    if own.husband_older_by is not None:
        gap = GapBySex(male=own.husband_older_by, female=own.husband_older_by)
        marriage = assumed.marriage.model_copy(update={"husband_older_by": gap})
        assumed = assumed.model_copy(update={"marriage": marriage})
    paying = {"member_contributions": health.member_contributions}
    changes: dict[str, object] = {
        "tiers": {name: tier.model_copy(update=paying) for name, tier in plan.tiers.items()},
        "assumptions": assumed,
    }
    if health.funding:  # a plan with no pension has only its own
        changes["funding"] = Funding(smoothing=plan.funding.smoothing, **dict(health.funding))
        changes["accounting"] = health.accounting
    return plan.model_copy(update=changes)


def at_interest_rate(basis: Basis, rate: float) -> Basis:
    assumptions = basis.plan.assumptions.model_copy(update={"interest_rate": rate})
    return replace(basis, plan=basis.plan.model_copy(update={"assumptions": assumptions}))


def with_cost_method(basis: Basis, method: CostMethod) -> Basis:
    if method == basis.plan.funding.cost_method:
        return basis
    newest = {old: new for old, new in method.newest_tiers.items() if new in basis.plan.tiers}
    method = method.model_copy(update={"newest_tiers": newest})
    funding = basis.plan.funding.model_copy(update={"cost_method": method})
    return replace(basis, plan=basis.plan.model_copy(update={"funding": funding}))


def with_health(basis: Basis, **changes: object) -> Basis:
    health = basis.health.model_copy(update=changes)
    return replace(basis, plan=basis.plan.model_copy(update={"health": health}))


def with_increase(basis: Basis, rate: float) -> Basis:
    return replace(basis, valuation=basis.valuation.model_copy(update={"benefit_increase": rate}))
