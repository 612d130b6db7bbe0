"""How a plan is accounted for."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from entryage.plan.amortization_policy import Period
from entryage.plan.types import (
    Part,
    Share,
    as_list,
)

Standard = Literal["gasb_67_68", "gasb_25_27", "gasb_74_75", "gasb_43_45"]
# The first of each is today's, and the default.
STANDARDS: dict[str, tuple[Standard, Standard]] = {
    "pension": ("gasb_67_68", "gasb_25_27"),
    "health": ("gasb_74_75", "gasb_43_45"),
}


class ProjectedContributions(Part):
    """What employers are expected to pay, for the test of the discount rate."""

    share_of_determined: Share = 1
    rate_of_payroll: Share | None = None

    @model_validator(mode="after")
    def _is_one_way(self) -> Self:
        if self.share_of_determined != 1 and self.rate_of_payroll is not None:
            raise ValueError("either share_of_determined or rate_of_payroll; `null` removes one")
        return self


class Accounting(Part):
    standards: Annotated[list[Standard], BeforeValidator(as_list)] | None = None
    obligation_period: Period | None = None
    measurement: Literal["direct", "rolled_forward"] = "direct"
    experience_dated: Literal["start", "end"] = "end"
    service_life_rounding: Literal["hundredths", "nearest", "up"] = "hundredths"
    projected_contributions: ProjectedContributions = ProjectedContributions()
