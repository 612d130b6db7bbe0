"""A tier: one set of provisions, with its limits and its DROP."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import (
    Definitions,
    FixedCondition,
    OrRule,
    Rule,
    RuleName,
    tree_of,
)
from entryage.plan.language.names import Reading
from entryage.plan.provisions.accounts import Account, Contributions
from entryage.plan.provisions.benefits import Benefit, Form
from entryage.plan.provisions.colas import Cola
from entryage.plan.provisions.formulas import Age, Conditions, Formula, Hired, PensionAmount, either
from entryage.plan.types import (
    DECREMENTS,
    Amount,
    CalendarYear,
    Decrement,
    Name,
    Rate,
    Share,
    as_list,
)
from entryage.rules.tree import NEVER, Node, all_of, any_of, apply, number

ONLY_FOR: dict[str, tuple[Decrement, ...]] = {
    "pension": ("retirement", "termination", "disability"),
    "starts_at_age": ("termination", "disability", "death"),
    "starts_when": ("termination", "disability", "death"),
    "refund_on_death": ("termination", "disability"),
    "spouse_pension": ("death",),
    "children": ("death", "disability"),
}
NOT_THROUGH_DROP = ("lump_sum", "refund", "or_better", "supplement", "ends_when", "cash_refund")
ALWAYS_NAMED = ("retirement", "unreduced", "drop")  # beside the benefits, in `eligible(…)`

Months = Annotated[int, Field(ge=1, le=240)]


class PayAverage(Hired):
    months: Annotated[int | Rule, OrRule(Months, "number", Reading.FIXED, 1, 240)]
    """The months in the average."""


class Limit(Hired):
    """Dollars of `year`, indexed by `growth` or else by inflation."""

    when: FixedCondition | None = None
    """A further condition on whom it applies to. Default: everyone."""
    year: CalendarYear
    """The year whose dollars it is stated in."""
    growth: Rate | None = None
    """Its yearly growth. Default: inflation."""

    @property
    def applies(self) -> Node:
        return all_of([self.is_hired, *([self.when.tree] if self.when else [])])


class PayLimit(Limit):
    amount: Annotated[Amount, Field(gt=0)]
    """The most pay that counts in a year."""


class BenefitLimit(Limit):
    by_age: dict[Age, Annotated[Amount, Field(gt=0)]] = Field(min_length=1)
    """The greatest yearly pension, by the age at which it starts."""


class Drop(Section):
    eligible: Conditions
    """Who may enter, as for a benefit."""
    interest_rate: Rate = 0
    """What the account earns."""
    cola_rate: Rate | None = None
    """The compound increase during DROP. A COLA that is anything but one compound rate needs it.
    Default: the COLA's."""
    cola_cap: Share = 1
    """The greatest increase during DROP. Default: no cap."""
    accrues: bool = True
    """Whether members in DROP contribute and bear normal cost."""
    after: PensionAmount | None = None
    """The further pension for service after DROP."""
    after_to_spouse: bool = False
    """Whether a death in that service leaves the further pension to the spouse."""


class SurvivorShares(Section):
    retired: Share | None = None
    """For retirees. Default: the first retirement pension's `survivor.share`."""
    disabled: Share | None = None
    """For the disabled. Default: the first disability pension's."""


def _as_averages(value: object) -> object:
    return value if isinstance(value, list) else [{"months": value}]


class Tier(Section):
    definitions: Definitions = {}
    """The tier's own named rules, which replace the plan's of the same name."""
    member_contributions: Contributions = []
    """A rate of pay, or a list of contributions that add up."""
    accounts: dict[RuleName, Account] = {}
    """Further accounts by name, such as a cash balance. The census may have a column for each."""
    pay_average_months: Annotated[
        list[PayAverage],
        BeforeValidator(_as_averages, json_schema_input_type=list[PayAverage] | int | str),
    ] = []
    """The months in final average pay; `1` is the final rate. It may be a rule, or a list of which
    the first that fits the hire date applies. Required if a benefit uses that pay."""
    pay_limit: Annotated[list[PayLimit], BeforeValidator(as_list)] = []
    """A limit on pay, such as Section 401(a)(17)'s. Of a list, the first that fits applies."""
    benefit_limit: BenefitLimit | None = None
    """A limit on retirement and termination pensions, such as Section 415(b)'s."""
    equivalence_rate: Rate | None = None
    """The interest rate for actuarial equivalence. Required by `forms`, `as_joint_survivor`, an
    actuarial `early_reduction` and `annuity(…)`."""
    forms: dict[Name, Form] = {}
    """Optional forms of payment, by name. Default: the normal form only."""
    cola: Annotated[list[Cola], BeforeValidator(as_list), Field(min_length=1)] = [Cola()]
    """The automatic cost-of-living increase, or a list of parts whose increases add up.
    Default: none."""
    retirement: dict[Name, Benefit] = Field(min_length=1)
    """Benefits on retiring, by name. A member gets the first that they are eligible for."""
    termination: dict[Name, Benefit] = {}
    """Benefits on leaving before retirement, by name."""
    disability: dict[Name, Benefit] = {}
    """Benefits on disability, by name."""
    death: dict[Name, Benefit] = {}
    """Benefits on death in service, by name."""
    retiree_death_benefit: (
        Annotated[float | Rule, OrRule(Amount, "dollars", Reading.DEATH_BENEFIT)] | None
    ) = None
    """A lump sum on the death of a retired or disabled member: dollars, or a rule on `pension`."""
    drop: Drop | None = None
    """A deferred retirement option plan."""
    survivor_shares: SurvivorShares = SurvivorShares()
    """What continues to the spouses of today's pensioners, where the census does not say."""

    def _faults(self) -> Iterator[str]:
        for key, decrements in ONLY_FOR.items():
            others = (d for d in DECREMENTS if d not in decrements)
            if any(b.has(key) for d in others for b in self.benefits(d).values()):
                yield f"{key} in {' or '.join(decrements)} benefits only"
        if self.drop and self.drop.accrues:
            for key in (x for b in self.retirement.values() for x in NOT_THROUGH_DROP if b.has(x)):
                yield f"only pensions as the retirement benefits of a tier with a DROP: no {key}"
        if any(last.names_a_date for last in self.pay_average_months[-1:]):
            yield "a last entry in pay_average_months with no hire dates"
        if sum(form.share for form in self.forms.values()) > 1 + 1e-9:
            yield "forms whose shares add up to 100% or less"
        is_needed = self.forms or any(benefit.uses_equivalence for benefit in self.every_benefit)
        if (is_needed or self._after_drop_death) and self.equivalence_rate is None:
            yield "an equivalence_rate, for forms and actuarial reductions"
        if len(self.cola) > 1 and any(part.floor for part in self.cola):
            yield "a floor only on a COLA of one part"
        has_cap = any(b.survivor and b.survivor.max_of_pay for b in self.every_benefit)
        if has_cap and any(part.has_dollars for part in self.cola):
            yield "no survivor.max_of_pay in a tier whose COLA has on_first or an amount"

    def benefits(self, decrement: Decrement) -> dict[str, Benefit]:
        benefits: dict[str, Benefit] = getattr(self, decrement)
        return benefits

    @property
    def named_benefits(self) -> dict[str, Benefit]:
        """Of those that share a name, the one that a rule means by it."""
        return self.death | self.disability | self.termination | self.retirement

    @property
    def every_benefit(self) -> list[Benefit]:
        return [benefit for kind in DECREMENTS for benefit in self.benefits(kind).values()]

    def pensions(self, decrement: Decrement) -> list[Benefit]:
        return [benefit for benefit in self.benefits(decrement).values() if benefit.pension]

    def first_pension(self, decrement: Decrement) -> Benefit | None:
        """The benefit whose form is assumed for people who have already left this way."""
        return next(iter(self.pensions(decrement)), None)

    @property
    def has_one_cola(self) -> bool:
        """On the whole of the pension."""
        return len(self.cola) == 1 and self.cola[0].share == 1

    @property
    def has_plain_cola(self) -> bool:
        return len(self.cola) == 1 and self.cola[0].is_plain

    def eligibility(self, name: str) -> Node:
        """What `eligible(name)` stands for."""
        if benefit := self.named_benefits.get(name):
            return benefit.eligibility
        return self.eligibility_for(name) if name in ALWAYS_NAMED else NEVER

    def eligibility_for(self, kind: str) -> Node:
        """One of `ALWAYS_NAMED`."""
        if kind == "drop":
            return either(self.drop.eligible if self.drop else [])
        ways = []
        for benefit in self.retirement.values():
            factor = benefit.early_factor
            if kind == "retirement" or not (benefit.early_reduction or factor is not None):
                ways.append(benefit.eligibility)
            elif factor is not None:
                is_whole = apply(">=", tree_of(factor), number(1 - 1e-9))
                ways.append(all_of([benefit.eligibility, is_whole]))
        return any_of(ways)

    def after_drop(self) -> "Tier":
        """The provisions for service after DROP: a further life pension, whenever it ends."""
        formula = self.drop.after if self.drop else None
        retirement = {"after_drop_pension": Benefit(pension=formula or Formula())}
        nothing: dict[str, object] = {"termination": {}, "disability": {}, "forms": {}}
        earned = {"retirement": retirement, "death": self._after_drop_death}
        gone = dict.fromkeys(("drop", "benefit_limit"))
        return self.model_copy(update=nothing | earned | gone)

    @property
    def _after_drop_death(self) -> dict[str, Benefit]:
        if not (self.drop and self.drop.after and self.drop.after_to_spouse):
            return {}
        benefit = Benefit(spouse_pension=self.drop.after, as_joint_survivor=True)
        return {"after_drop_spouse": benefit}
