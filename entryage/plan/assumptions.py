"""What the actuary expects: economic and demographic assumptions, and valuation conventions."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import CareerCondition, CareerShare, OrRule, Rule
from entryage.plan.language.names import AFTER_DROP, JOB_CLASS, SERVICE, SEX, TIER, Reading
from entryage.plan.mortality import LIVES, Mortality, MortalityByLife
from entryage.plan.types import DECREMENTS, Name, Rate, Sex, Share, Years, as_list
from entryage.rules.tree import Node, all_of, apply, code, number

When = Literal["start", "middle"]
OwnTiming = Annotated[When | Rule, OrRule(When, "code", Reading.FIXED, codes=("start", "middle"))]
Gap = Annotated[int, Field(ge=-10, le=10)]


class RateRule(Section):
    """A rate, for the members and years of service that it selects."""

    when: CareerCondition | None = None
    """A condition on whom and when it is for, such as `eligible(unreduced)`. Default: always."""
    tiers: Annotated[list[Name], BeforeValidator(as_list)] | None = None
    """Only for this tier, or list of tiers. Default: all."""
    job_classes: Annotated[list[Name], BeforeValidator(as_list)] | None = None
    """Only for this job class, or list of them. Default: all."""
    sex: Sex | None = None
    """Only for this sex. Default: both."""
    after_drop: bool | None = None
    """Only for members who work on after DROP, or if `false` only for the others. Default: both."""
    service_from: Years = 0
    """Only from this service on."""
    service_below: Years | None = None
    """Only below this service. Default: no limit."""
    rate: CareerShare | None = None
    """A constant, or a rule such as `quit(age, service)`."""
    table: str | None = None
    """In its place, a file in `tables/` that has an `age` or a `service` column."""
    column: str = "rate"
    """That table's column of rates."""
    between: Literal["linear", "step"] | None = None
    """How that table is read between its rows. Required if it skips any."""

    def _faults(self) -> Iterator[str]:
        if (self.rate is None) == (self.table is None):
            yield "either rate or table"

    @property
    def applies(self) -> Node:
        named = ((TIER, self.tiers), (JOB_CLASS, self.job_classes), (SEX, self.sex and [self.sex]))
        parts = [apply("in", name, *map(code, codes)) for name, codes in named if codes is not None]
        if self.after_drop is not None:
            parts.append(AFTER_DROP if self.after_drop else apply("not", AFTER_DROP))
        if self.service_from:
            parts.append(apply(">=", SERVICE, number(self.service_from)))
        if self.service_below is not None:
            parts.append(apply("<", SERVICE, number(self.service_below)))
        return all_of([*parts, *([self.when.tree] if self.when else [])])

    def selects(self, tier: str, job_class: str | None, sex: Sex, after_drop: bool) -> bool:
        return (
            (self.tiers is None or tier in self.tiers)
            and (self.job_classes is None or job_class in self.job_classes)
            and self.sex in (None, sex)
            and self.after_drop in (None, after_drop)
        )

    def covers(self, service: int) -> bool:
        has_ended = self.service_below is not None and service >= self.service_below
        return service >= self.service_from and not has_ended


def _as_rules(value: object) -> object:
    return [{"rate": value}] if isinstance(value, str | float | int) else value


RateRules = Annotated[
    list[RateRule], BeforeValidator(_as_rules, json_schema_input_type=list[RateRule] | float | str)
]


class Rates(Section):
    rates: RateRules = [RateRule(rate=0)]
    """One rate or rule, or a list of which the first that selects a member applies. Default: 0."""

    @property
    def is_nothing(self) -> bool:
        return all(rule.rate == 0 for rule in self.rates)


Eligibility = Literal["retirement_eligibility", "unreduced_eligibility", "drop_eligibility"]


class ExitRates(Rates):
    stops_at: Eligibility | None = None
    """The eligibility at which these rates become 0. Default: never."""


class RetirementRates(Rates):
    last_age: int = Field(ge=40, le=100)
    """The age at which everyone still in service leaves."""


class PayIncreases(Rates):
    general: Rate = 0
    """A general increase, which is added to the `rates`."""


class GapBySex(Section):
    male: Gap
    """Where the member is the husband."""
    female: Gap
    """Where the member is the wife."""


def _for_both(value: object) -> object:
    return value if isinstance(value, dict | GapBySex) else {"male": value, "female": value}


class Marriage(Section):
    male: Share = 0
    """The share of men who are married."""
    female: Share = 0
    """The share of women who are married."""
    husband_older_by: Annotated[
        GapBySex, BeforeValidator(_for_both, json_schema_input_type=GapBySex | int)
    ] = GapBySex(male=0, female=0)
    """Years: one number, or one for each sex of member. Default: 0."""

    def share(self, sex: Sex) -> float:
        return self.male if sex == "M" else self.female

    def spouse_older_by(self, sex: Sex) -> int:
        return -self.husband_older_by.male if sex == "M" else self.husband_older_by.female


class Family(Section):
    number: float = Field(ge=0, le=20)
    """A married member's minor children."""
    years: float = Field(ge=0, le=30)
    """The years until the youngest is of age."""


class DropElection(Rates):
    rates: RateRules = [RateRule(rate=0)]
    """The yearly rates at which eligible members enter DROP. Default: 0."""
    participation: Share = 0
    """In their place, the share of retirees who will have been in DROP."""
    years: int = Field(ge=1, le=10)
    """The whole years spent in it."""

    def _faults(self) -> Iterator[str]:
        if self.participation and not self.is_nothing:
            yield "either participation or rates"


class Timing(Section):
    decrements: When = "middle"
    """When in a year members leave."""
    retirement: OwnTiming | None = None
    """When retirements fall. It may be a rule, such as
    `start if job_class == teacher else middle`. Default: as `decrements`."""
    termination: OwnTiming | None = None
    """When terminations fall, or a rule for it. Default: as `decrements`."""
    disability: OwnTiming | None = None
    """When disabilities fall, or a rule for it. Default: as `decrements`."""
    death: OwnTiming | None = None
    """When deaths in service fall, or a rule for it. Default: as `decrements`."""
    exit_year_pay: Literal["earned", "full", "always_full"] = "earned"
    """The pay on which a member bears normal cost in the year of leaving: what is `earned`; the
    `full` year's for one who leaves in the middle; or `always_full`, even at the start."""
    normal_cost_on: Literal["expected_pay", "payroll"] = "expected_pay"
    """The pay on which the coming year's costs are stated: what is expected after exits, or the
    whole payroll."""
    payments_per_year: int = Field(default=12, ge=1, le=52)
    """How often pensions are paid. An even number, if any decrement falls in the middle."""
    payments_in: Literal["advance", "arrears"] = "advance"
    """Whether each payment comes at the start or the end of its period."""

    def _faults(self) -> Iterator[str]:
        timings = self.decrements, *(getattr(self, name) for name in DECREMENTS)
        if self.payments_per_year % 2 and any(x not in (None, "start") for x in timings):
            yield "an even payments_per_year when decrements fall in the middle"

    @property
    def exit_offset(self) -> float:
        """How far into the year members leave, unless a decrement has its own timing."""
        return 0.5 if self.decrements == "middle" else 0.0

    def pay_counted(self, offset: float) -> float:
        """The part of a year's pay that bears normal cost, for someone who leaves at `offset`."""
        is_full = self.exit_year_pay == "always_full" or (offset and self.exit_year_pay == "full")
        return 1.0 if is_full else offset


class PayoutYears(Section):
    """Over how many years a balance is drawn. It earns interest meanwhile, and keeps its value."""

    drop_account: int = Field(default=1, ge=1, le=30)
    """For a DROP account."""
    refund_due: int = Field(default=1, ge=1, le=30)
    """For a refund that is already due."""


class Assumptions(Section):
    interest_rate: Rate
    """The discount rate and expected return."""
    inflation: Rate = 0
    """Price inflation, for COLAs and limits."""
    payroll_growth: Rate = 0
    """For level-percent amortization, and by default for new entrants' pay."""
    account_interest_rate: Annotated[
        float | Rule, OrRule(Rate, "number", Reading.FIXED, 0, 0.25)
    ] = 0
    """Credited on member contributions. It may be a rule, such as by tier or hire date."""
    pay_increases: PayIncreases
    """Each member's yearly raise."""
    deferred_pay_growth: Annotated[
        float | Rule, OrRule(Rate, "number", Reading.CAREER, 0, 0.25)
    ] = 0
    """The growth of a future leaver's pay until a deferred pension starts, as with reciprocal
    service. It may be a rule."""
    mortality: MortalityByLife
    """Rates of death for each kind of life."""
    retirement: RetirementRates
    """Rates of retirement, for members who are eligible."""
    termination: ExitRates = ExitRates()
    """Rates of leaving for other reasons. Default: no exits."""
    disability: ExitRates = ExitRates()
    """Rates of disability. Default: no exits."""
    converted_leave: Rates = Rates()
    """The share by which unused leave adds to service at retirement."""
    marriage: Marriage = Marriage()
    """Who is married, and the spouse's age."""
    children: dict[Annotated[int, Field(ge=0, le=120)], Family] = {}
    """Minor children, by the member's age."""
    drop: DropElection | None = None
    """Who enters DROP, and for how long. Required if a tier has one."""
    payout_years: PayoutYears = PayoutYears()
    """The years over which balances are drawn. They change expected payments, and no liability."""
    timing: Timing = Timing()
    """When in a year things happen."""

    @property
    def rate_sets(self) -> dict[str, Rates]:
        names = ("pay_increases", "retirement", "termination", "disability", "converted_leave")
        entering = {"drop": self.drop} if self.drop and not self.drop.is_nothing else {}
        return {name: getattr(self, name) for name in names} | entering


NO_DEATHS = MortalityByLife(**{life: [Mortality(rate=0)] for life in LIVES})


class EconomicAssumptions(Assumptions):
    """For a plan with no members, whose other assumptions are never read."""

    pay_increases: PayIncreases = PayIncreases()
    mortality: MortalityByLife = NO_DEATHS
    retirement: RetirementRates = RetirementRates(last_age=100)
