"""How a plan is accounted for."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator

from entryage.files.yaml_text import Section
from entryage.plan.policy.amortization import Period
from entryage.plan.types import Share, as_list

Standard = Literal["gasb_67_68", "gasb_25_27", "gasb_74_75", "gasb_43_45"]
# The first of each is today's, and the default.
STANDARDS: dict[str, tuple[Standard, Standard]] = {
    "pension": ("gasb_67_68", "gasb_25_27"),
    "health": ("gasb_74_75", "gasb_43_45"),
}


class ProjectedContributions(Section):
    """What employers are expected to pay, for the test of the discount rate."""

    share_of_determined: Share | None = None
    """The share of the actuarially determined contribution that employers pay. With a share of 0
    and no assets, they pay benefits as they fall due. Default: any fixed rates; or else 100%, or 0
    if there are no assets."""
    rate_of_payroll: Share | None = None
    """A fixed share of payroll that employers pay through the year, in place of
    `share_of_determined`."""

    def _faults(self) -> Iterator[str]:
        if self.share_of_determined not in (None, 1) and self.rate_of_payroll is not None:
            yield "either share_of_determined or rate_of_payroll; `null` removes one"

    def follows(self, fixed: object) -> bool:
        """Whether employers pay the plan's `fixed` rates, if it has any."""
        return bool(fixed) and (self.share_of_determined, self.rate_of_payroll) == (None, None)

    def share(self, assets: float) -> float:
        """Unless stated, it is all, or nothing for a program with no `assets`: that has so far paid
        only its benefits."""
        return float(assets >= 1) if self.share_of_determined is None else self.share_of_determined

    def pays_as_it_goes(self, assets: float) -> bool:
        return assets < 1 and not self.share(assets) and not self.rate_of_payroll


class Accounting(Section):
    standards: Annotated[list[Standard], BeforeValidator(as_list)] | None = None
    """The GASB statements to report under, one or a list: `gasb_67_68` and the earlier `gasb_25_27`
    for pensions, or `gasb_74_75` and the earlier `gasb_43_45` for health. Default: `gasb_67_68`, or
    for health `gasb_74_75`."""
    obligation_period: Period | None = None
    """Under the earlier standards, the period over which the net obligation is amortized. Default:
    the unfunded liability's."""
    measurement: Literal["direct", "rolled_forward"] = "direct"
    """Whether the total liability is measured `direct` from this year's census, or is
    `rolled_forward` from last year's."""
    experience_dated: Literal["start", "end"] = "end"
    """Whether the difference between expected and actual experience falls at the `start` of the
    year, and so earns interest, or at the `end`."""
    service_life_rounding: Literal["hundredths", "nearest", "up"] = "hundredths"
    """How the average remaining service life, over which changes are recognized, is rounded: to
    `hundredths`, to the `nearest` year, or `up`."""
    recognizes_whole_dollars: bool = False
    """Whether each year's part of a deferral is rounded to a dollar, as in many actuaries'
    schedules."""
    projected_contributions: ProjectedContributions = ProjectedContributions()
    """What employers are expected to pay, in GASB's [test of the discount
    rate](gasb.md#the-discount-rate)."""
