"""Members who share provisions and rates, and what applies to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from entryage.plan.assumptions import Assumptions, Timing
from entryage.plan.basis import Basis
from entryage.plan.census_columns import ENROLLED, WITH_CHILDREN, WITH_SPOUSE
from entryage.plan.health.program import Health
from entryage.plan.language.fields import Rule
from entryage.plan.language.moments import Moment
from entryage.plan.language.typical import default_facts
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.tiers import Drop, Limit, PayLimit, Tier
from entryage.plan.types import Decrement, Sex
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole, power
from entryage.valuation.contingencies.annuities import Start


@dataclass(frozen=True)
class Enrollment:
    """A member's enrollment in the health program."""

    coverage: str | None = None  # as the census has it, if that is to be used
    has_subsidy: bool = False  # the census says how much
    has_declined: bool = False  # for good, being of Medicare age
    is_eligible: bool = True
    is_frozen: bool = False
    carrier: str | None = None
    today: str | None = None  # the census's coverage whatever the status, if rules ask for it

    @property
    def is_enrolled(self) -> bool:
        return self.coverage in ENROLLED

    @property
    def facts(self) -> dict[str, bool]:
        """The rules' names for it."""
        every = {"is_enrolled": ENROLLED, "covers_spouse": WITH_SPOUSE}
        return {
            x: self.today in own for x, own in (every | {"covers_children": WITH_CHILDREN}).items()
        }


@dataclass(frozen=True)
class Group:
    basis: Basis
    tier_name: str
    job_class: str | None
    sex: Sex
    spouse_sex: Sex
    is_after_drop: bool = False
    termination_pension: int = 0  # which of the tier's a deferred member has
    # Other fixed names. A date stands for every one up to the next that a rule names.
    fixed: Mapping[str, Value] = field(default_factory=dict)
    interest_rate: float | None = None  # in place of the assumed one
    enrollment: Enrollment = Enrollment()

    @property
    def health(self) -> Health:
        return self.basis.health

    @cached_property
    def tier(self) -> Tier:
        tier = self.basis.plan.tiers[self.tier_name]
        return tier.after_drop() if self.is_after_drop else tier

    @cached_property
    def moment(self) -> Moment:
        """For rules of fixed names."""
        own = {"sex": self.sex, "job_class": self.job_class, "after_drop": self.is_after_drop}
        facts = default_facts(self.basis, self.tier_name) | own | self.enrollment.facts
        return Moment(self.tier, {**facts, **self.fixed})

    @cached_property
    def in_newest_tier(self) -> "Group | None":
        """The same members as new hires, if the cost method charges them a newer tier's cost."""
        tier = self.basis.plan.funding.cost_method.newest_tiers.get(self.tier_name)
        if tier is None or self.is_after_drop:
            return None
        known = {name: value for name, value in self.fixed.items() if value is not None}
        today = self.basis.valuation_date.toordinal()
        return replace(self, tier_name=tier, fixed=known | {"hire_date": today})

    @property
    def drop(self) -> Drop:
        if self.tier.drop is None:
            raise ValueError(f"{self.tier_name} has no DROP")
        return self.tier.drop

    @property
    def deferred_pension(self) -> Benefit | None:
        pensions = self.tier.pensions("termination")
        return pensions[self.termination_pension] if pensions else None

    @property
    def pay_average_months(self) -> float:
        fitting = (x for x in self.tier.pay_average_months if self.moment.value(x.is_hired))
        average = next(fitting, None)  # none if no benefit uses it
        return float(self.moment.read(average.months)) if average else 12.0

    @property
    def pay_limit(self) -> PayLimit | None:
        return next((x for x in self.tier.pay_limit if self.moment.value(x.applies)), None)

    @property
    def assumptions(self) -> Assumptions:
        return self.basis.plan.assumptions

    @property
    def timing(self) -> Timing:
        return self.assumptions.timing

    def offset(self, decrement: Decrement) -> float:
        """How far into the year members leave that way."""
        when = getattr(self.timing, decrement) or self.timing.decrements
        when = self.moment.value(when.tree) if isinstance(when, Rule) else when
        return 0.5 if when == "middle" else 0.0

    @property
    def rate(self) -> float:
        return self.assumptions.interest_rate if self.interest_rate is None else self.interest_rate

    @property
    def discount(self) -> float:
        return 1 / (1 + self.rate)

    @cached_property
    def account_rate(self) -> float:
        return float(self.moment.read(self.assumptions.account_interest_rate))

    @property
    def married(self) -> float:
        return self.assumptions.marriage.share(self.sex)

    @cached_property
    def cola(self) -> float:
        """The one compound rate, which annuities are built on. Any other COLA is a schedule."""
        if not self.tier.has_plain_cola:
            return 0.0
        self.moment.read((cola := self.tier.cola[0]).rate)  # which checks its range
        return float(self.moment.value(cola.tree))

    def first_year_share(self, offset: float) -> float:
        """How much of its first increase a pension gets if it starts `offset` into the year."""
        return 1 - offset if any(part.prorated for part in self.tier.cola) else 1.0

    def start(self, offset: float) -> Start:
        return Start(offset, self.cola * self.first_year_share(offset))

    def indexing(self, limit: Limit, year: Whole) -> Array:
        """What each dollar of a limit has become, `year` years from the valuation date."""
        growth = self.assumptions.inflation if limit.growth is None else limit.growth
        return power(1 + growth, self.basis.year_beginning + year - limit.year)
