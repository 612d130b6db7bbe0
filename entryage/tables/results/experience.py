"""Results that explain the change since last year."""

from typing import get_args

from entryage.census.standing import STANDINGS
from entryage.experience.contribution_rate import SOURCES
from entryage.experience.investments import Assets
from entryage.experience.unfunded import SECTIONS
from entryage.plan.types import DECREMENTS
from entryage.tables.columns import dollars, fraction, label, people, years
from entryage.tables.table import ProgramTable


class _Lines(ProgramTable):
    line: int = label("The order in which to print the sources.")


class GainLoss(_Lines, stage="gain_loss"):
    """The unfunded liability from last year's to this year's, which the rows add up to."""

    section: str = label("The part of the development.", SECTIONS)
    source: str = label("The cause.", [name for each in SECTIONS.values() for name in each])
    amount: float = dollars("A loss is positive, and a gain negative.")
    is_supplied: bool = label("The amount is another actuary's.")

    one_row_per = ["scenario", "program", "source"]


class RateReconciliation(_Lines, stage="gain_loss"):
    """The employer's rate from last year's to this year's, which the rows add up to."""

    source: str = label("The cause.", SOURCES)
    rate: float = fraction("Its effect on `employer_rate`.")

    one_row_per = ["scenario", "program", "source"]


class InvestmentExperience(ProgramTable, stage="gain_loss"):
    """The past year's return on each measure of the assets. A first year has only `market`."""

    assets: str = label("The whole trust's two values, or the program's.", get_args(Assets))
    average_assets: float = dollars("The opening value, and each cash flow for its time.")
    earned: float = dollars("The change in value, less the net cash flow.")
    rate: float = fraction("`earned` over `average_assets`.", nullable=True)
    assumed_rate: float = fraction("Last year's interest rate.")
    expected: float = dollars("What that would have earned.")
    gain: float = dollars("`earned` less `expected`.")

    one_row_per = ["scenario", "program", "assets"]


class AssumptionChanges(ProgramTable, stage="gain_loss"):
    """The effect of each assumption that changed, taken one after another."""

    step: int = label("The order in which they were changed.")
    assumption: str = label("Its key in the plan, or `rate_tables` for a table's own rates.")
    aal: float = dollars("The change in the accrued liability.")
    normal_cost: float = dollars("The change in the total normal cost.")

    one_row_per = ["scenario", "program", "assumption"]


class MemberGainLoss(ProgramTable, stage="gain_loss"):
    """Each member's liability loss by source, at the year's end. A gain is negative."""

    member_id: str = label("As in either census.")
    tier: str = label("Last year's, or a newcomer's.")
    from_status: str = label("Last year's; empty for a newcomer.", STANDINGS, nullable=True)
    to_status: str = label("This year's; empty for someone who left.", STANDINGS, nullable=True)
    pay: float = dollars("Pay rose by other than was assumed.")
    cola: float = dollars("A pension in pay or in DROP rose by other than was assumed.")
    retirement: float = dollars("Retiring, or entering or leaving DROP; or not doing so.")
    termination: float = dollars("Leaving or taking a refund, or not.")
    disability: float = dollars("Becoming disabled, or not.")
    death_before_retirement: float = dollars("Deaths in service or deferral, with survivors.")
    death_after_retirement: float = dollars("Deaths of pensioners and spouses, with survivors.")
    new_entrants: float = dollars("The liability of a new or rehired member.")
    accounts: float = dollars("DROP and refund balances that were left in the fund.")
    data: float = dollars("Any other change in the member's record.")
    benefits_implied: float = dollars("What the two censuses imply that the member was paid.")
    enrollment: float = dollars("Health coverage that was taken up, changed or dropped.")

    one_row_per = ["scenario", "program", "member_id"]


class DecrementExperience(ProgramTable, stage="gain_loss"):
    """Actual and expected exits in the past year, among last year's members."""

    decrement: str = label("The way of leaving.", DECREMENTS)
    status: str = label("Last year's.", STANDINGS)
    tier: str = label("Last year's.")
    age_from: int = years("The least age in a five-year band, as of last year.")
    exposed: int = people("Members as the year began, less data adjustments.", gt=0)
    expected: float = people("By last year's assumptions.", ge=0)
    actual: int = people("Those who left that way.", ge=0)

    one_row_per = ["scenario", "program", "decrement", "status", "tier", "age_from"]
