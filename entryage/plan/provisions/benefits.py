"""One benefit: who gets it, how much it is, and in what form."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

from pydantic import BeforeValidator, Field, TypeAdapter, ValidationError

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import (
    CareerCondition,
    CareerShare,
    InPayCondition,
    OrRule,
    Rule,
)
from entryage.plan.language.names import Reading
from entryage.plan.provisions.formulas import (
    Age,
    Condition,
    Conditions,
    OtherAmount,
    PensionAmount,
    either,
)
from entryage.plan.types import Multiple, Name, Share
from entryage.rules.tree import Node

CertainYears = Annotated[int, Field(ge=0, le=30)]
TRUTH = TypeAdapter(bool)
# Each key needs one of these others beside it.
GOES_WITH = {
    **dict.fromkeys(("survivor", "early_reduction", "supplement", "cash_refund"), ("pension",)),
    **dict.fromkeys(
        ("starts_at_age", "starts_when", "early_factor", "ends_when", "certain_years"),
        ("pension", "spouse_pension"),
    ),
    "refund_on_death": ("starts_at_age", "starts_when"),
    "as_joint_survivor": ("spouse_pension",),
    "converts_to": ("ends_when",),
}
EXCLUSIVE = (
    ("starts_at_age", "starts_when"),
    ("early_reduction", "early_factor"),
    ("survivor", "certain_years", "cash_refund"),
)


def _as_share(value: object) -> object:
    with suppress(ValidationError):
        return float(TRUTH.validate_python(value))
    return value


class EarlyReduction(Section):
    until: Conditions
    """When the pension would be unreduced."""
    service_continues: bool = False
    """Whether service is taken to go on growing until then."""
    per_year: Share | None = None
    """The reduction for each year until then. Default: actuarial."""


class Survivor(Section):
    share: Share
    """The share of the pension that continues."""
    max_of_pay: Multiple | None = None
    """The most that continues, as a share of final average pay."""


class Children(Section):
    pension: OtherAmount | None = None
    """The family's whole pension while there are children. Default: the life pension."""
    per_child: Share = 0
    """A share of that, added for each child."""
    max_children: int = Field(default=20, ge=0, le=20)
    """The most children who count."""
    max_of_pay: Multiple | None = None
    """The most that the family gets, as a share of final average pay."""


class Supplement(Section):
    amount: OtherAmount
    """Dollars a year."""
    starts_when: InPayCondition | None = None
    """A condition such as `age >= 65`. Default: with the pension."""
    ends_when: InPayCondition | None = None
    """A condition such as `age >= 62`. Default: for life."""
    has_cola: bool = False
    """Whether it is increased as the pension is."""


class Form(Section):
    """An optional form, actuarially equivalent to the normal one, and the share who choose it."""

    share: Share
    """The share of retirees who choose it."""
    survivor_share: Share = 0
    """The share of the reduced pension that continues to the spouse."""
    pop_up: bool = False
    """Whether the full pension returns if the spouse dies first."""
    certain_years: CertainYears = 0
    """Years for which it is paid whoever lives or dies, in place of a `survivor_share`."""

    def _faults(self) -> Iterator[str]:
        if self.certain_years and (self.survivor_share or self.pop_up):
            yield "either survivor_share or certain_years"
        if self.pop_up and not self.survivor_share:
            yield "a survivor_share to go with pop_up"


class Benefit(Section):
    """What is paid to `share` of the eligible leavers whom no earlier benefit has taken."""

    eligible: Conditions = [Condition()]
    """Who qualifies: a rule, or a list of ways of which any one is enough. Default: everyone."""
    share: CareerShare = 1
    """The share of them who get it, such as disabilities that arise on duty. It may be a rule."""
    or_better: Name | None = None
    """A later benefit under the same heading, which is paid instead if it is worth more."""
    pension: PensionAmount | None = None
    """A rule or formula for the member's yearly pension. Not for death."""
    spouse_pension: PensionAmount | None = None
    """A rule or formula for the spouse's yearly pension. For death only: the unmarried fall
    through to the next benefit."""
    early_reduction: EarlyReduction | None = None
    """Reduces the `pension` for each year that it is early."""
    early_factor: (
        Annotated[float | Rule, OrRule(Multiple, "number", Reading.CAREER, 0, 5)] | None
    ) = None
    """A rule for what the pension is multiplied by, such as a table by age. 1 is unreduced."""
    as_joint_survivor: Annotated[
        Share, BeforeValidator(_as_share, json_schema_input_type=bool | float)
    ] = 0
    """Reduces `spouse_pension` to what the spouse would get had the member chosen a joint and
    survivor form with this share. `true` is 100%. Default: no reduction."""
    starts_at_age: Annotated[int | Rule, OrRule(Age, "number", Reading.CAREER, 0, 100)] | None = (
        None
    )
    """The member's age when the pension begins, for any decrement but retirement. It may be a rule.
    Default: at once."""
    starts_when: CareerCondition | None = None
    """In place of an age, a condition for the pension to begin, such as `eligible(unreduced)`."""
    refund_on_death: bool = False
    """Whether the account is refunded if the member dies before the pension begins."""
    survivor: Survivor | None = None
    """What continues to a married member's spouse, at no cost to the member."""
    certain_years: CertainYears = 0
    """Years for which the unreduced pension is paid whoever lives or dies."""
    cash_refund: OtherAmount | None = None
    """A sum, such as `account`, of which any part not yet paid as pension is paid on death."""
    ends_when: InPayCondition | None = None
    """A condition that ends the pension, such as `age >= 65`. Default: for life."""
    converts_to: OtherAmount | None = None
    """The pension that takes its place when it ends."""
    supplement: Supplement | None = None
    """A further pension for some years, such as a bridge to Social Security."""
    children: Children | None = None
    """What the family gets while there are minor children. For death and disability."""
    lump_sum: OtherAmount | None = None
    """A rule or formula for a single payment at exit."""
    refund: bool = False
    """Whether the member's `account` is paid at exit."""

    def _faults(self) -> Iterator[str]:
        pensions = self.pension, self.spouse_pension, self.children and self.children.pension
        if not (any(pensions) or self.lump_sum or self.refund):
            yield "a pension, spouse_pension, children.pension, lump_sum or refund"
        for key, others in GOES_WITH.items():
            if self.has(key) and not any(map(self.has, others)):
                yield f"{' or '.join(others)} to go with {key}"
        for keys in EXCLUSIVE:
            if len(given := list(filter(self.has, keys))) > 1:
                yield f"only one of {' and '.join(given)}"
        if (reduction := self.early_reduction) and not reduction.service_continues:
            ways, ends = (
                [x.service if isinstance(x, Condition) else unknown for x in conditions]
                for conditions, unknown in ((self.eligible, 100), (reduction.until, 0))
            )
            if min(ends) > min(ways):
                yield "an early_reduction that ends for everyone who is eligible"

    def has(self, key: str) -> bool:
        value = getattr(self, key)
        return value is not None and value != type(self).model_fields[key].default

    @property
    def eligibility(self) -> Node:
        return either(self.eligible)

    @property
    def needs_family(self) -> bool:
        """Of a death benefit: whether the unmarried fall through to the next."""
        return bool(self.spouse_pension or self.children)

    @property
    def uses_equivalence(self) -> bool:
        reduction = self.early_reduction
        return self.as_joint_survivor > 0 or (reduction is not None and reduction.per_year is None)
