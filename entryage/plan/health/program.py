"""A whole health program, as the `health` key defines it."""

from pydantic import Field

from entryage.files.yaml_text import Section
from entryage.plan.health.assumptions import HealthAssumptions
from entryage.plan.health.benefits import Covers, HealthBenefit
from entryage.plan.health.fields import Trend
from entryage.plan.health.premiums import Premiums
from entryage.plan.policy.accounting import Accounting
from entryage.plan.policy.funding import ProgramFunding
from entryage.plan.provisions.accounts import Contributions
from entryage.plan.provisions.formulas import Age
from entryage.plan.types import Name

PROVISIONS = (
    *("tiers", "covers", "min_service", "starts_at_age", "starts_with_pension", "medicare_age"),
    *("member_contributions", "benefits"),
)


class Health(Section):
    tiers: list[Name] | None = None
    """The tiers that have the benefits. Other tiers' members have no rows in the results. Default:
    all."""
    covers: Covers | None = None
    """By how a member leaves, who is covered. A plan with no pension needs it. Default: all who
    leave with a pension, deferred or not, and all who die."""
    min_service: Age = 0
    """The whole years of service needed on leaving or dying, also by those who have already
    left."""
    starts_at_age: Age = 0
    """The member's age before which nothing is paid, even to a survivor."""
    starts_with_pension: bool = False
    """Whether someone who leaves with a deferred pension has nothing until that starts."""
    medicare_age: Age = 65
    """The age at which Medicare begins."""
    member_contributions: Contributions = []
    """What members in service pay to this program, written as for a tier."""
    benefits: dict[Name, HealthBenefit] = Field(min_length=1)
    """By name, each benefit that the plan promises, such as medical or dental."""
    premiums: dict[Name, Premiums] = {}
    """By the benefit's name, what it costs and the most that the plan pays. Every benefit but life
    insurance needs an entry."""
    trend: dict[Name, Trend] = {}
    """By name, tables of the yearly rise in costs, as in `{medical: {2025: 7%, 2030: 5%}}`. A
    year's rate raises that year's amounts to the next's and holds until the next year listed, and
    the first also holds before."""
    assumptions: HealthAssumptions = HealthAssumptions()
    """Who enrolls, and how costs vary with age."""
    funding: ProgramFunding | None = None
    """Beside a pension, this program's funding policy. It has the pension's keys, less `smoothing`,
    `receivables`, `side_funds`, `gain_sharing`, `contribution_variance`, `minimum_rates` and
    `sub_plans`: the pension's smoothing covers the whole trust. Default: required beside a
    pension."""
    accounting: Accounting = Accounting()
    """Beside a pension, this program's accounting policy, with the same keys."""

    @property
    def carriers(self) -> list[str]:
        return list(dict.fromkeys(name for own in self.premiums.values() for name in own.carriers))

    @property
    def is_open_to_all(self) -> bool:
        """Whether some benefit has no `eligible`. If not, it may be closed to some employees."""
        return any(benefit.eligible is None for benefit in self.benefits.values())

    @property
    def goes_by_job_class(self) -> bool:
        return any(x.job_classes for own in self.premiums.values() for x in own.carriers.values())

    @property
    def derives_claims(self) -> bool:
        return any(each.scaled_to_premiums for each in self.assumptions.age_factors.values())
