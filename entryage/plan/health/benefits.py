"""What a health program promises: to whom, for how long, and who pays."""

from collections.abc import Iterator
from typing import Annotated, Literal

from entryage.files.yaml_text import Section
from entryage.plan.health.fields import (
    ByService,
    CoveredAmount,
    CoveredCondition,
    CoveredShare,
    EnrolledCondition,
    OnLeaving,
)
from entryage.plan.language.fields import CareerShare, OrRule, Rule
from entryage.plan.language.names import Reading
from entryage.plan.types import Share, Years

OF_PREMIUMS = (
    *("earned_per_year", "earned_by_service", "retiree_pays", "spouse_pays"),
    *("spouse_goes_by", "is_income"),
)


class Covers(Section):
    """A way of leaving that is left out has no coverage."""

    retirement: OnLeaving | None = None
    """Who is covered on retiring from service: `true`, or a rule such as `service >= 10`."""
    disability: OnLeaving | None = None
    """Who is covered on becoming disabled."""
    termination: OnLeaving | None = None
    """Who is covered on leaving before retirement."""
    death: OnLeaving | None = None
    """Whose spouse is covered on a death in service."""

    def _faults(self) -> Iterator[str]:
        if not any(rule for _, rule in self):
            yield "at least one way of leaving, as in {retirement: true}"


class HealthBenefit(Section):
    eligible: OnLeaving | None = None
    """Of those who are covered, who has this benefit, as in `hire_date < 2012-01-01`. Default:
    all."""
    paid: Literal["before_medicare", "with_medicare", "always"] = "always"
    """When it is paid: `before_medicare`, `with_medicare` or `always`."""
    spouse_goes_by: Literal["own_age", "member_age"] | None = None
    """Whose age decides that for a living member's spouse: the spouse's `own_age`, or the
    `member_age`. Default: `member_age`, with a warning."""
    when: CoveredCondition | None = None
    """A further condition for paying it in a year, such as `age < 70`. Default: always."""
    for_years: Annotated[float | Rule, OrRule(Years, "number", Reading.CAREER, 0, 100)] | None = (
        None
    )
    """The most whole years for which it lasts, or a rule such as `min(service / 2, 10)`. Default:
    no limit."""
    retiree_pays: CoveredShare | None = None
    """The share of their own premium that retirees pay, or a rule for it. `100%` leaves only the
    implicit subsidy. Default: 0, or all of a `retiree_premium`."""
    spouse_pays: CoveredShare | None = None
    """The same for spouses, children and survivors. Default: as `retiree_pays`."""
    earned_per_year: Share | None = None
    """The share of the maximum that each year of service earns, up to 100%. Default: all is
    earned."""
    earned_by_service: ByService | None = None
    """By years of service, the share of the maximum that is earned, in place of `earned_per_year`.
    Default: all is earned."""
    prorated_by: CareerShare = 1
    """A rule for the share of the explicit subsidy that a member gets, such as a census column of
    part-time fractions."""
    life_insurance: CoveredAmount | None = None
    """Makes it a sum that is paid on a retiree's death, with no `premiums`: dollars, or a rule such
    as `$10,000 if age < 70 else $5,000`."""
    is_income: bool = False
    """Whether the plan receives the amounts, as with a drug subsidy."""
    elected: CoveredShare | None = None
    """The share who take it, for a benefit that is chosen apart from medical coverage. It may be a
    rule. Default: as for medical, or for life insurance 100%."""
    enrolled_when: EnrolledCondition | None = None
    """For those in pay, a rule on the census that says who has it, with or without medical
    coverage. Default: by `health_coverage`."""
    covers_survivors: bool = True
    """Whether a surviving spouse gets it."""
    is_in_census: bool = True
    """Whether the census's `health_subsidy` includes it. It never does if the benefit has
    `elected`, `enrolled_when`, `life_insurance` or `is_income`."""

    def _faults(self) -> Iterator[str]:
        if self.earned_per_year is not None and self.earned_by_service:
            yield "earned_per_year or earned_by_service, not both"
        for key in OF_PREMIUMS if self.is_life_insurance else ():
            if getattr(self, key) != type(self).model_fields[key].default:
                yield f"no {key} with life_insurance"

    @property
    def is_life_insurance(self) -> bool:
        return self.life_insurance is not None

    @property
    def is_in_subsidy(self) -> bool:
        is_apart = self.elected is not None or self.enrolled_when or self.is_life_insurance
        return self.is_in_census and not (is_apart or self.is_income)

    @property
    def on_leaving(self) -> list[object]:
        """The keys whose rules are read as the member leaves."""
        return [self.eligible, self.for_years, self.prorated_by]
