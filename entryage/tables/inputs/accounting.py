"""The tables that a user supplies for GASB's statements."""

from datetime import date
from typing import get_args

from entryage.accounting.cost_sharing import EMPLOYER, NONEMPLOYER
from entryage.accounting.deferrals import CollectiveSource, EmployerSource
from entryage.plan.types import HEALTH, PENSION
from entryage.tables.columns import dollars, fraction, label, measure, years
from entryage.tables.inputs.valuation import ProgramFile
from entryage.tables.table import Model

COLLECTIVE_SOURCES, EMPLOYER_SOURCES = get_args(CollectiveSource), get_args(EmployerSource)


class EmployersFile(Model):
    """Those who contribute to a cost-sharing plan."""

    employer: str = label("A name or code, the same in every year.")
    kind: str = label("Empty is `employer`.", (EMPLOYER, NONEMPLOYER), nullable=True)
    contributions: float = dollars("For the past year, as the statements count them.", ge=0)
    proportion_basis: float = dollars(
        "What proportions go by, if not `contributions`.", ge=0, nullable=True
    )
    last_proportion: float = fraction("Last year's, for a first year.", ge=0, le=1, nullable=True)
    contributions_after_measurement: float = dollars(
        "Paid between the measurement date and the employer's own year end.", ge=0, nullable=True
    )
    program: str = label(
        "With no such column, `pension` if the plan has one.", (PENSION, HEALTH), nullable=True
    )

    one_row_per = ["program", "employer"]


class InvestmentFlowsFile(Model):
    """Money into and out of the plan's investments in the past year, by month or oftener."""

    flow_date: date = label("When it moved; the month's last day for a month's total.")
    amount: float = dollars("Contributions less benefits and expenses.")


class AssetAllocationFile(Model):
    """The note on the long-term expected return."""

    asset_class: str = label("Its name.", unique=True)
    target_share: float = fraction("Of the portfolio.", ge=-1, le=1, nullable=True)
    expected_real_return: float = fraction("A year, after inflation.", ge=-1, le=1)


class DeferralsFile(ProgramFile):
    """GASB 68's and 75's deferrals from earlier years."""

    source: str = label("What gave rise to it.", (*COLLECTIVE_SOURCES, *EMPLOYER_SOURCES))
    fiscal_year: int = label("The year in which it arose.", ge=1900)
    amount: float = dollars("The whole amount then. A loss, or outflow, is positive.")
    years: float = years("The period over which it is recognized.", ge=1, le=100)
    employer: str = label("Whose it is; empty for the collective amounts.", nullable=True)
    name: str = label("Of a part of the plan that has a period of its own.", nullable=True)

    one_row_per = ["program", "source", "employer", "name", "fiscal_year"]


class HistoryFile(ProgramFile):
    """Earlier years of GASB's ten-year schedules. Deductions are positive."""

    fiscal_year: int = label("Named for the calendar year in which it ended.", ge=1900)
    service_cost: float = measure("service_cost", nullable=True)
    tpl_interest: float = measure("tpl_interest", nullable=True)
    tpl_plan_change: float = measure("tpl_plan_change", nullable=True)
    tpl_experience: float = measure("tpl_experience", nullable=True)
    tpl_assumption_change: float = measure("tpl_assumption_change", nullable=True)
    benefits_and_refunds: float = dollars("Paid in the year.", ge=0, nullable=True)
    tpl: float = measure("tpl", ge=0, nullable=True)
    employer_contributions: float = dollars("Received in the year.", nullable=True)
    nonemployer_contributions: float = dollars("Received in the year.", nullable=True)
    member_contributions: float = dollars("Received in the year.", nullable=True)
    net_investment_income: float = dollars("Earned in the year.", nullable=True)
    admin_expenses: float = dollars("Paid in the year.", nullable=True)
    other_changes: float = dollars("Any other change in the net position.", nullable=True)
    fiduciary_net_position: float = measure("fiduciary_net_position", ge=0, nullable=True)
    covered_payroll: float = measure("covered_payroll", ge=0, nullable=True)
    determined_contribution: float = dollars("Actuarially determined, for the year.", nullable=True)
    actual_contribution: float = dollars("Made in relation to it.", nullable=True)
    money_weighted_return: float = fraction("Net of expenses.", ge=-1, le=10, nullable=True)
    single_discount_rate: float = measure("single_discount_rate", ge=0, le=0.25, nullable=True)
    next_service_cost: float = dollars("The following year's `service_cost`.", nullable=True)
    next_service_life: float = years("The following year's `service_life`.", ge=0, nullable=True)

    one_row_per = ["program", "fiscal_year"]


class AnnualCostsFile(ProgramFile):
    """Earlier years under GASB 25 and 27, or 43 and 45. The last `net_obligation` is carried on."""

    fiscal_year: int = label("Named for the calendar year in which it ended.", ge=1900)
    required_contribution: float = dollars("As of the date on which it was paid.", nullable=True)
    actual_contribution: float = dollars("Made in relation to it.", nullable=True)
    required_at_year_end: float = dollars("With interest.", nullable=True)
    obligation_interest: float = dollars("On the opening `net_obligation`.", nullable=True)
    arc_adjustment: float = dollars("Takes out the obligation's amortization.", nullable=True)
    annual_cost: float = dollars("The sum of those three.", nullable=True)
    contribution_at_year_end: float = dollars("With interest.", nullable=True)
    net_obligation: float = dollars("At the year's end. An asset is negative.", nullable=True)

    one_row_per = ["program", "fiscal_year"]
