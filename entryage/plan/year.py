"""What a year's `valuation.yaml` and its scenario files may say."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.policy.amortization import Period
from entryage.plan.policy.assets import PastAssets, Receivable
from entryage.plan.policy.funding import LONGEST_LAG
from entryage.plan.supplied import Supplied
from entryage.plan.types import (
    Amount,
    Dollars,
    IsoDate,
    Name,
    OfPayroll,
    Rate,
    Return,
    Years,
    as_list,
)

Positive = Annotated[Amount, Field(gt=0)]
YieldCurve = Annotated[  # spot rates by years to maturity; a single rate is a flat curve
    dict[Years, Rate],
    BeforeValidator(lambda value: value if isinstance(value, dict) else {0: value}),
    Field(min_length=1),
]
Rates = Annotated[list[OfPayroll], BeforeValidator(as_list)]


class NextYear(Section):
    """Asks for the rate of a year after the coming one."""

    years: int | None = Field(default=None, ge=1, le=LONGEST_LAG)
    """How many years after. Default: 1, or the lag in a plan that `adjusts_for_lag`."""
    payroll: Positive | None = None
    """That year's payroll. Default: this year's, grown by `payroll_growth`."""
    interest_rate: Rate | None = None
    """The interest rate for that year. Default: this year's."""
    adopted_rate: dict[Name, Rates] | Rates | None = None
    """The employer's rate that is already set for the coming year, a list of those for each year
    until then, or either by cost group. Default: this valuation's, or in a plan that
    `adjusts_for_lag`, what earlier ones set."""
    recognizes_deferred_gains: bool = False
    """Whether the investment gains and losses that smoothing will recognize by then are counted."""

    def adopted(self, cost_group: str) -> list[float]:
        rates = self.adopted_rate
        return (rates.get(cost_group) if isinstance(rates, dict) else rates) or []


class Credit(Section):
    schedule: Name
    """The amortization schedule whose balance it lowers."""
    amount: Amount
    """The credit, in dollars."""
    from_reserve: Name | None = None
    """The reserve that pays it. Default: outside money."""


class AddedLayer(Section):
    """A liability that the valuation does not otherwise show, such as from a court's ruling."""

    name: Name
    """What the layer is called in the results."""
    amount: Dollars
    """Dollars on the valuation date. It may be negative."""
    source: Literal[
        "plan_change", "inactive_plan_change", "retirement_incentive", "contingent_benefit"
    ] = "plan_change"
    """The kind of change: `plan_change`, `inactive_plan_change`, `retirement_incentive` or
    `contingent_benefit`."""
    period: Period | None = None
    """A closed period over which it is paid off. A [fresh start or surplus
    rule](funding.md#amortization) overrides it. Default: the source's."""
    cost_group: Name | None = None
    """The cost group that bears it. Default: all, shared by liability."""
    is_outside: bool = False
    """Whether it is only paid off, as for a debt or a reserve, and is no part of the accrued or
    unfunded liability."""
    expected_lifetime: Years | None = None
    """The years that those who receive the benefit are expected to live. A run warns if the period
    is longer. Default: for `inactive_plan_change` and `contingent_benefit`, that of the census's
    retirees."""

    def _faults(self) -> Iterator[str]:
        if self.period and self.period.open:
            yield "a closed period"


class Investments(Section):
    opening: Amount
    """Their value at the start of the past year."""
    closing: Amount
    """Their value on the valuation date."""


class BenefitsPaid(Section):
    explicit: Amount | None = None
    """What the employer paid towards retirees' premiums or claims. Default: 0, or with no trust
    what the last valuation expected."""
    implicit: Amount | None = None
    """The implicit subsidy: retirees' claims above their premiums, which active employees' premiums
    carried. Default: likewise."""
    expenses: Amount = 0
    """The program's own administration."""


class ProgramYear(Section):
    """The year's figures that each program has of its own."""

    asset_split: dict[Name, Dollars] | None = None
    """By cost group, its valuation assets, in dollars or shares. They are used as proportions.
    Default: in proportion to liability."""
    projected_payroll: Positive | None = None
    """The payroll that this year's rates apply to. Default: the census's."""
    amortization_payroll_factor: float = Field(default=1, ge=0.1, le=10)
    """Scales the projected payroll, where amortization is also charged on the pay of people outside
    the census."""
    covered_payroll: Amount | None = None
    """The past year's payroll, for GASB's ratios."""
    determined_contribution: Amount | None = None
    """The actuarially determined contribution for the past year, in GASB's schedule."""
    actual_contribution: Amount | None = None
    """What was contributed for the past year, in GASB's schedule. Default: the statements'."""
    contributions_after_measurement: Amount | None = None
    """What a single employer paid between the measurement date and its own year end."""
    paid_by_employer: BenefitsPaid | None = None
    """Health benefits that the employer paid in the past year [outside any
    trust](health.md#benefits-paid). They count as contributions and as benefit payments."""
    next_year: NextYear | None = None
    """Asks for [a later year's rate](contributions.md#a-later-years-rate)."""
    admin_expenses: Amount | None = None
    """This year's allowance for expenses in dollars. Default: as `funding.admin_expenses` says."""
    low_default_risk: YieldCurve | None = None
    """A rate, or spot rates by years as in `{1: 1%, 30: 3%}`, at which to value the liability as a
    [measure of risk](forecasts.md#measures-of-risk)."""


class ProgramAssets(Section):
    pension: Amount
    """The pension's part, in dollars or as a share."""
    health: Amount
    """The health program's part, in the same unit."""

    def part_of(self, total: float, program: str) -> float:
        own: float = getattr(self, program)
        return total * own / (self.pension + self.health)


class ValuationFile(ProgramYear):
    valuation_date: Annotated[date, IsoDate]
    """The date of the census and the assets, in the folder's year. In a year that continues
    another, it is 358 to 372 days after last year's."""
    measurement_date: Annotated[date, IsoDate] | None = None
    """For a plan with no pension, [a later date](health.md#the-three-dates) to which the valuation
    is rolled forward. It is then this that is in the folder's year. Default: `valuation_date`."""
    reporting_date: Annotated[date, IsoDate] | None = None
    """The end of the employer's fiscal year, against which GASB's limits on the other two dates are
    checked. Default: the measurement date."""
    is_synthetic_census: bool = False
    """Marks the results as resting on a synthesized census."""
    has_invented_employers: bool = False
    """Marks the list of employers as made up."""
    benefit_increase: Rate = 0
    """A one-time increase to pensions that the census does not yet show. The plan's
    `benefit_increases` says who gets it."""
    program_assets: ProgramAssets | None = None
    """How the actuarial value of assets is divided between the programs, if the plan keeps that by
    its own books. Default: by market value."""
    past_assets: PastAssets = PastAssets()
    """[Earlier years' figures](assets.md#the-first-year) that the asset method needs. Default:
    none."""
    restarts_at_market: bool = False
    """Whether all deferred gains and losses are recognized on this date, as a change of method."""
    receivable: Receivable | None = None
    """Employers' contributions that are [owed on the valuation
    date](assets.md#receivable-contributions)."""
    actuarial_return: Return | None = None
    """The plan's own figure for the past year's return on the actuarial value of assets. Default:
    computed."""
    contribution_variance: Dollars | None = None
    """The plan's own figure for the past year's shortfall in contributions, or if negative its
    excess. It needs `funding.contribution_variance`. Default: computed."""
    credits: list[Credit] = []
    """Payments towards amortization schedules, such as an appropriation."""
    layers: list[AddedLayer] = []
    """Pension liabilities that the valuation does not otherwise show, such as from a court's
    ruling."""
    carried_layers: dict[Name, Dollars] = {}
    """By the name of an earlier year's added layer, its liability now: 0 once the census or the
    provisions show it. Default: last year's, with interest."""
    municipal_bond_rate: Rate | None = None
    """The 20-year rate, for GASB's discount rate. Required if there is no trust, or the fund is
    projected to run out."""
    investments: Investments | None = None
    """The value of the investments, for the money-weighted return. Default: the net position."""
    health: ProgramYear = ProgramYear()
    """The health program's own `asset_split`, `projected_payroll`, `amortization_payroll_factor`,
    `covered_payroll`, `determined_contribution`, `actual_contribution`,
    `contributions_after_measurement`, `paid_by_employer`, `next_year`, `admin_expenses` and
    `low_default_risk`. It [shares some other figures](health.md#beside-a-pension) with the pension.
    Default: none."""
    changes: dict[str, Any] = {}
    """Keys of `plan.yaml` that differ from this year on. Mappings merge key by key, `null` removes
    a key, and a key that ends in `!` replaces its whole mapping."""
    changes_this_year: dict[str, Any] = {}
    """Keys of `plan.yaml` that differ in this year alone, such as for an old valuation that is
    added later."""

    @property
    def measured_on(self) -> date:
        return self.measurement_date or self.valuation_date

    @property
    def added_liability(self) -> float:
        return sum(layer.amount for layer in self.layers if not layer.is_outside)

    def for_health(self, *, covers_everyone: bool) -> "ValuationFile":
        shared = (
            *("valuation_date", "reporting_date", "is_synthetic_census", "has_invented_employers"),
            "program_assets",
            *("actuarial_return", "municipal_bond_rate", "past_assets", "restarts_at_market"),
            *(("projected_payroll", "covered_payroll") if covers_everyone else ()),
        )
        own = {key: value for key, value in self.health if value is not None}
        return ValuationFile(**{key: getattr(self, key) for key in shared} | own)


class ScenarioFile(Section):
    description: str = ""
    """What the scenario is, for the warehouse and the reports."""
    extends: Name | None = None
    """Another scenario of the year, which this one starts from. Mappings merge, and layers add
    up."""
    changes: dict[str, Any] = {}
    """Keys of `plan.yaml` that differ, written [as in `valuation.yaml`](valuation-file.md#changes):
    assumptions, provisions, funding policy, or a forecast's returns. Not `files`, `screening`,
    `census_columns`, `has_census`, `has_pension` or `has_trust`, since scenarios share their
    data."""
    valuation: dict[str, Any] = {}
    """Keys of `valuation.yaml` that differ, such as `benefit_increase`. Not the three dates,
    `paid_by_employer`, `is_synthetic_census`, `has_invented_employers`, `changes` or
    `changes_this_year`."""
    layers: list[AddedLayer] = []
    """Pension liabilities to add to those of the valuation, such as from a court's ruling."""
    supplied: Supplied | None = None
    """Another actuary's figures for the pension, used instead of valuing the census."""
    supplied_health: Supplied | None = None
    """Another actuary's figures for retiree health benefits, used instead of valuing the census."""
