"""`synthesis.yaml`: how the report's tables are laid out, and what they leave unsaid."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from entryage.files.values.spans import span_of
from entryage.files.yaml_text import Section
from entryage.plan.provisions.benefits import Form
from entryage.plan.types import Amount, CalendarYear, IsoDate, Name, Share, as_list, percent
from entryage.problems import one_of
from entryage.synthesis.published.figures import FIGURES

A_BAND = "a band, such as 55, 55-59, Under 25 or 65+"
SCALES = {"dollars": 1, "thousands": 1_000, "millions": 1_000_000}


def _band(text: str) -> str:
    if not span_of(text, "point"):
        raise ValueError(A_BAND)
    return text


def _figure(name: str) -> str:
    if name not in FIGURES:
        raise ValueError(one_of(FIGURES))
    return name


def _of_members(value: object) -> object:
    return {"members": value} if isinstance(value, str) else value


Count = Annotated[int, Field(ge=0)]
CountOrShare = Annotated[float, BeforeValidator(percent), Field(ge=0)]  # a share, if under 1
Band = Annotated[str, AfterValidator(_band)]
FigureName = Annotated[str, AfterValidator(_figure)]


class TableLayout(Section):
    of: dict[str, str] = {}
    across: str | None = None
    figures: Annotated[list[FigureName], BeforeValidator(as_list), Field(min_length=1)] = [
        "members"
    ]
    totals_in: Literal["dollars", "thousands", "millions"] = "dollars"

    def _faults(self) -> Iterator[str]:
        if not self.across and "figures" in self.model_fields_set:
            yield "`figures` only with `across`; otherwise the headers name the figures"


class WayIn(Section):
    """Who can be in a tier."""

    hired_from: Annotated[date, IsoDate] | None = None
    hired_before: Annotated[date, IsoDate] | None = None
    age: Band | None = None
    service: Band | None = None
    job_class: Annotated[list[Name], BeforeValidator(as_list)] = []


class ChosenForm(Form):
    share: Share = 0


class FemaleShare(Section):
    members: Share | None = None
    beneficiaries: Share | None = None


class JobClassMix(Section):
    tier: Name | None = None
    employer: Name | None = None
    members: dict[Name, Annotated[int, Field(ge=1)]] = Field(min_length=1)


class Enrolled(Section):
    """Of one status. The rest have no coverage."""

    enrolled: CountOrShare
    deferred: Count | None = None


class HealthCoverage(Section):
    retired: Enrolled | None = None
    disabled: Enrolled | None = None
    beneficiary: Enrolled | None = None
    spouses: CountOrShare = 0
    average_monthly_subsidy: dict[Name, Amount] = {}


class Settings(Section):
    tables: dict[Name, TableLayout] = {}
    seed: Count = 1
    age_counted: Literal["completed", "nearest"] = "completed"
    service_counted: Literal["completed", "nearest", "whole"] = "completed"
    pay_is_for: Literal["coming_year", "past_year"] = "coming_year"
    pensions_are_for: Literal["coming_year", "past_year"] = "coming_year"
    tiers: dict[Name, Annotated[list[WayIn], BeforeValidator(as_list)]] = {}
    forms: dict[Name, ChosenForm] = {}
    female_share: Annotated[FemaleShare, BeforeValidator(_of_members)] = FemaleShare()
    job_classes: list[JobClassMix] = []
    drop_members: dict[CalendarYear, Count] = {}
    drop_balances: dict[CalendarYear, Amount] = {}
    health_coverage: dict[CalendarYear, HealthCoverage] = {}

    def _faults(self) -> Iterator[str]:
        if sum(form.share for form in self.forms.values()) > 1 + 1e-9:
            yield "forms whose shares add up to 100% or less"
