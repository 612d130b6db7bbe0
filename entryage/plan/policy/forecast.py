"""What a forecast assumes, beyond the valuation's own assumptions."""

from typing import Annotated, Literal

from pydantic import Field

from entryage.files.yaml_text import Section
from entryage.plan.assumptions import Assumptions
from entryage.plan.policy.accounting import ProjectedContributions
from entryage.plan.types import CalendarYear, Multiple, Name, Rate, Return, Share


class NewEntrants(Section):
    """They are modelled on today's members with the least service."""

    service_below: float = Field(default=2, gt=0, le=50)
    """New members are like today's active members with less than so many years of service."""
    tier: Name | None = None
    """The tier that they all join. Default: those members' own tiers."""
    growth: Annotated[Return, Field(ge=-0.2, le=0.2)] = 0
    """The yearly change in the number of active members."""
    pay_growth: Rate | None = None
    """The yearly rise in starting pay. Default: the greater of `payroll_growth` and `inflation`."""

    def pay_growth_under(self, assumptions: Assumptions) -> float:
        usual = max(assumptions.payroll_growth, assumptions.inflation)
        return usual if self.pay_growth is None else self.pay_growth


class ContingentBenefit(Section):
    """An increase to pensions in pay, after a year in which the market return beats the assumed."""

    increase: Rate
    """The rise in pensions in pay."""
    from_funded_ratio: Multiple | None = None
    """It is granted only if market value is at least this share of the liability. Default: any."""


class Stochastic(Section):
    volatility: Annotated[Share, Field(le=0.5)]
    """The standard deviation of a year's return."""
    paths: int = Field(default=1000, ge=1, le=50_000)
    """How many series of returns to draw, up to 50,000."""
    seed: int = Field(default=1, ge=0)
    """The start of the random numbers. The same seed and number of paths give the same draws."""
    funded_ratios: list[Multiple] = [0.6, 1.0]
    """Thresholds for the funded ratio. For one under 100%, the result is the chance of falling
    below it, and for any other the chance of reaching it."""
    employer_rates: list[Multiple] = []
    """Thresholds for the employer's rate. The result is the chance of rising above each."""


class Forecast(Section):
    years: int = Field(default=30, ge=1, le=150)
    """How many years to project, up to 150."""
    group: Literal["open", "closed"] = "open"
    """`open` if new members replace those who leave, or `closed` for no new members. With
    `new_entrants`, it also applies to [GASB's test](gasb.md#the-discount-rate)."""
    new_entrants: NewEntrants = NewEntrants()
    """Who joins an open group."""
    usual_return: Annotated[Return, Field(gt=-1)] | None = None
    """The whole trust's yearly return on market value. Default: the pension's interest rate."""
    returns: dict[CalendarYear, Annotated[Return, Field(gt=-1)]] = {}
    """Returns that differ from the usual, by the year in which the plan year ends, as in `{2027:
    -10%}`."""
    contributions: ProjectedContributions = ProjectedContributions()
    """What the employer pays for pensions."""
    health_contributions: ProjectedContributions = ProjectedContributions()
    """What the employer pays for retiree health benefits, beside a pension."""
    contingent_benefit: ContingentBenefit | None = None
    """An increase to pensions in pay, after each year whose return beats the interest rate."""
    grants_increases: bool = True
    """Under gain sharing, whether the largest increase allowed is granted whenever the reserve can
    pay for it."""
    stochastic: Stochastic | None = None
    """Repeats the forecast with random returns, for percentiles and chances."""
