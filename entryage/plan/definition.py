"""A whole plan, as `plan.yaml` defines it."""

import re
from collections.abc import Collection
from itertools import product
from typing import Annotated, Literal

import polars as pl
from pydantic import AfterValidator, Field

from entryage.files.settings import TableForm
from entryage.files.yaml_text import Section
from entryage.plan.assumptions import Assumptions, EconomicAssumptions
from entryage.plan.census_columns import COVERAGES, SEXES, STATUSES, TYPES, YES_OR_NO
from entryage.plan.health.program import Health
from entryage.plan.language.columns import CensusColumn
from entryage.plan.language.fields import Definitions, RuleName
from entryage.plan.policy.accounting import Accounting
from entryage.plan.policy.forecast import Forecast
from entryage.plan.policy.funding import Funding
from entryage.plan.policy.screening import Screening
from entryage.plan.provisions.colas import BenefitIncreases
from entryage.plan.provisions.tiers import Tier
from entryage.plan.rates.lookups import Lookup
from entryage.plan.types import HEALTH, PENSION, Name

FORMAT = 1
CRON_RANGES = ((0, 59), (0, 23), (1, 31), (1, 12), (0, 7))


def _cron(text: str) -> str:
    fields = text.split()
    is_valid = len(fields) == len(CRON_RANGES) and all(
        (found := re.fullmatch(r"(?:\*|(\d+)(?:-(\d+))?)(?:/[1-9]\d*)?", part))
        and all(low <= int(number) <= high for number in found.groups() if number)
        for field, (low, high) in zip(fields, CRON_RANGES, strict=True)
        for part in field.split(",")
    )
    if not is_valid:
        raise ValueError('minute, hour, day, month and weekday, as in "0 6 1 11 *"')
    return text


class Files(Section):
    """The one part of a plan that reading its files needs."""

    files: dict[str, TableForm] = {}
    """The plan's own column names, codes and units, by table."""


class Plan(Files):
    format: Literal["1"] = "1"
    """The version of this format."""
    name: str
    """The plan's full name."""
    has_census: bool = True
    """`false` for [layers alone](scenarios.md#layers-alone)."""
    has_pension: bool = True
    """`false` for [a health plan that stands alone](health.md#a-plan-with-no-pension)."""
    has_trust: bool = True
    """`false` if such a plan pays benefits as they fall due, from no trust."""
    schedule: Annotated[str, AfterValidator(_cron)] | None = None
    """A cron expression for the [annual run](operations.md#scheduling).
    Default: four months after the valuation date."""
    labels: dict[Name, str] = {}
    """How reports print the plan's own names, as in `{oab: Original Amortization Base}`. Each must
    be a name that the plan uses. Default: from the name."""
    job_classes: list[Name] = []
    """The codes allowed in the census's `job_class`."""
    employers: list[Name] = []
    """The codes allowed in the census's `employer`."""
    census_columns: dict[RuleName, CensusColumn] = {}
    """[Further columns](rules.md#the-plans-own-census-columns) of the census, for rules to use."""
    definitions: Definitions = {}
    """[Named rules](rules.md#definitions) that tiers and assumptions share."""
    tables: dict[RuleName, Lookup] = {}
    """Small tables that rules look up, and settings for those in `tables/`, by name."""
    tiers: dict[Name, Tier] = Field(min_length=1)
    """Each set of provisions, by its code in the census's `tier`."""
    benefit_increases: BenefitIncreases = BenefitIncreases()
    """Who gets a year's one-time `benefit_increase`, and on how much. Default: everyone in pay."""
    assumptions: Assumptions
    """What the actuary expects."""
    funding: Funding
    """How assets are valued and contributions are set."""
    accounting: Accounting = Accounting()
    """The choices that GASB's standards leave to the plan."""
    health: Health | None = None
    """Retiree health benefits: a second program, or the only one."""
    forecast: Forecast | None = None
    """Asks for future valuations."""
    screening: Screening = Screening()
    """Thresholds for data questions, and rules for missing values."""

    @property
    def programs(self) -> list[str]:
        """The first one's policy governs the trust."""
        return [PENSION] * self.has_pension + [HEALTH] * bool(self.health)

    @property
    def accounts(self) -> list[str]:
        """Those of all tiers, beside the member's own."""
        return list(dict.fromkeys(name for tier in self.tiers.values() for name in tier.accounts))

    @property
    def own_columns(self) -> dict[str, CensusColumn]:
        """The census's columns that only this plan has."""
        return self.census_columns | dict.fromkeys(self.accounts, CensusColumn(type="dollars"))

    def cost_groups_of(self, tier: str, employer: str | None) -> list[str]:
        groups = self.funding.cost_groups
        return [name for name, group in groups.items() if group.covers(tier, employer)]

    @property
    def tiers_by_employer(self) -> list[tuple[str, str | None]]:
        employers: list[str | None] = [*self.employers] or [None]
        return list(product(self.tiers, employers))


class LayersAlone(Plan):
    """A plan with no census or statements, of which only some layers are known."""

    tiers: dict[Name, Tier] = Field(default={}, max_length=0)
    assumptions: EconomicAssumptions
    health: None = None
    forecast: None = None


def census_codes(plan: Plan | None) -> dict[str, Collection[str]]:
    """By column. With no plan, those that it would name are empty."""
    return {
        "status": STATUSES,
        "sex": SEXES,
        "beneficiary_sex": SEXES,
        "tier": list(plan.tiers) if plan else [],
        "employer": plan.employers if plan else (),
        "job_class": plan.job_classes if plan else (),
        "health_coverage": COVERAGES,
        "health_frozen": YES_OR_NO,
        "health_carrier": plan.health.carriers if plan and plan.health else (),
        **{name: x.known for name, x in (plan.census_columns if plan else {}).items() if x.known},
    }


def census_types(plan: Plan | None) -> dict[str, pl.DataType]:
    return {**TYPES, **{name: x.dtype for name, x in (plan.own_columns if plan else {}).items()}}


def complete(census: pl.DataFrame, plan: Plan | None = None) -> pl.DataFrame:
    """The census with every column, in order. Those that it lacks are empty, or have a default."""
    columns = {
        name: (pl.col(name) if name in census.columns else pl.lit(None)).cast(dtype, strict=False)
        for name, dtype in census_types(plan).items()
    }
    for name, column in plan.census_columns.items() if plan else ():
        if column.default is not None:
            columns[name] = columns[name].fill_null(column.default_value)
    return census.select(**columns)
