"""What the actuary expects of a health program: who enrolls, and how costs vary with age."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field

from entryage.files.yaml_text import Section
from entryage.plan.health.fields import ByAge, ByService, CoveredShare, EnrolledShare
from entryage.plan.provisions.formulas import Age
from entryage.plan.types import Name, Rate, Share, Years

Former = Literal["drop", "deferred", "retired", "disabled", "beneficiary"]
USUAL_SERVICE = 25.0
EVERYONE = {0: 1.0}


class BySex(Section):
    male: ByAge
    """Men's factors by age, as in `{55: 0.9, 64: 1.2}`."""
    female: ByAge
    """Women's factors by age."""


class AgeFactors(Section):
    retiree: BySex
    """The factors for retirees."""
    spouse: BySex | None = None
    """The factors for spouses and survivors. Default: the retiree's."""
    scaled_to_premiums: bool = False
    """Whether they give only the shape of claims, whose level is
    [derived](health-methods.md#claims) from the premiums of the census's covered group."""


class HealthAssumptions(Section):
    participation: CoveredShare | None = None
    """The share of retirees who enroll, or a rule such as `90% if is_enrolled else 20%`. Default:
    by the next two keys."""
    participation_before_medicare: ByService = EVERYONE
    """By years of service, the share of retirees who enroll before `medicare_age`. Default:
    100%."""
    participation_with_medicare: ByService | None = None
    """By years of service, the share who enroll from `medicare_age` on. Default: as before
    Medicare."""
    lapse_rate: Rate = 0
    """The share of those enrolled who drop their coverage at the end of each year."""
    medicare_share: Share = 1
    """Of those past `medicare_age`, the share who have Medicare."""
    spouse_coverage: EnrolledShare = 0
    """The share of enrolled retirees who cover a spouse, or a rule such as `80% if covers_spouse
    else 10%`."""
    survivor_coverage: Share = 1
    """The share of covered spouses who stay on as survivors."""
    child_coverage: EnrolledShare = 0
    """The share of enrolled retirees who cover children, or a rule."""
    children_until_age: Age = 60
    """The member's age at which children's coverage ends."""
    frozen_shares: dict[Name, Share] = {}
    """By tier, the share of members not yet in pay whose subsidy is frozen. Default: 0."""
    unknown_service: dict[Former, Years] = {}
    """By status, the years of service of those for whom the census gives none. The statuses are
    `drop`, `deferred`, `retired`, `disabled` and `beneficiary`. Default: 25."""
    age_factors: dict[Name, AgeFactors] = {}
    """By benefit, the cost at each age as a multiple of the average. Factors are interpolated
    between ages, and beyond the ends the nearest holds. Default: 1."""
    age_factors_on: Literal["premium", "subsidy"] = "premium"
    """Whether the factors apply to the `premium`, which values an implicit subsidy, or to the
    `subsidy` alone."""
    attribution_ends_at_age: Age | None = None
    """The age from which pay [bears no service cost](health-methods.md#attribution). Default: the
    last age of leaving."""
    interest_rate: Rate | None = None
    """This program's discount rate. Default: the pension's."""
    husband_older_by: int | None = Field(default=None, ge=-10, le=10)
    """The years by which a husband is older than his wife. Default: the pension's."""

    def _faults(self) -> Iterator[str]:
        by_service = self.participation_before_medicare != EVERYONE
        if self.participation is not None and (by_service or self.participation_with_medicare):
            yield "either participation, or its tables by service; `null` removes one"
        is_scaled = any(each.scaled_to_premiums for each in self.age_factors.values())
        if is_scaled and self.age_factors_on != "premium":
            yield "age_factors_on: premium, to go with scaled_to_premiums"

    def service_of(self, status: str) -> float:
        return next((x for own, x in self.unknown_service.items() if own == status), USUAL_SERVICE)
