"""Results for GASB's statements. For `health`, the pension's names stand for OPEB's."""

from entryage.tables.columns import dollars, fraction, label, measure, years
from entryage.tables.inputs.accounting import (
    COLLECTIVE_SOURCES,
    EMPLOYER_SOURCES,
    AnnualCostsFile,
    AssetAllocationFile,
    EmployersFile,
    HistoryFile,
    InvestmentFlowsFile,
)
from entryage.tables.table import ProgramTable, Table


class AssetAllocation(AssetAllocationFile, Table, stage="financials"):
    """The target allocation and expected real returns, for the note on the discount rate."""


class InvestmentFlows(InvestmentFlowsFile, Table, stage="financials"):
    """The dated flows behind the money-weighted return."""


class Employers(EmployersFile, Table, stage="financials"):
    """The validated list of those who contribute to a cost-sharing plan."""


class DiscountRateProjection(ProgramTable, stage="gasb"):
    """The fund for today's members, year by year: the test of GASB's discount rate."""

    payment_year: int = label("The plan year, named for the year in which it ends.")
    opening_net_position: float = dollars("Last year's closing.")
    payroll: float = dollars("Of today's members.")
    member_contributions: float = dollars("At mid-year.")
    employer_contributions: float = dollars("At mid-year, towards today's members.")
    benefit_payments: float = dollars("Expected benefits and refunds.")
    admin_expenses: float = dollars("At mid-year.")
    investment_earnings: float = dollars("At the interest rate.")
    closing_net_position: float = dollars("Negative if the year's payments cannot be met.")
    payment_time: float = years("From the valuation date to the year's payments, on average.")
    is_funded: bool = label("The fund covers the year's payments.")
    present_value: float = dollars("Of the payments: at the bond rate if they are not funded.")

    one_row_per = ["scenario", "program", "payment_year"]


class TotalPensionLiability(ProgramTable, stage="gasb"):
    """The total pension liability, its discount rate, and the measured effect of each change."""

    tpl: float = measure("tpl")
    single_discount_rate: float = measure("single_discount_rate")
    last_discount_rate: float = fraction("Last year's, at which the year's interest is charged.")
    crossover_year: int = label("The first year that the fund does not cover.", nullable=True)
    tpl_rate_down: float = measure("tpl_rate_down", nullable=True)
    tpl_rate_up: float = measure("tpl_rate_up", nullable=True)
    tpl_trend_down: float = measure("tpl_trend_down", nullable=True)
    tpl_trend_up: float = measure("tpl_trend_up", nullable=True)
    tpl_plan_change: float = measure("tpl_plan_change")
    tpl_assumption_change: float = measure("tpl_assumption_change")
    next_service_cost: float = dollars("The coming year's `service_cost`.", nullable=True)
    next_service_life: float = years("The coming year's `service_life`.")
    is_rolled_forward: bool = label("`tpl` rests on last year's census.")
    is_supplied: bool = label("`tpl` is another actuary's.")
    implicit_tpl: float = measure("implicit_tpl", nullable=True)

    one_row_per = ["scenario", "program"]


class NetPensionLiability(ProgramTable, stage="gasb"):
    """GASB 67's net pension liability. The changes are empty if last year's is not known."""

    opening_tpl: float = dollars("Last year's `tpl`.", nullable=True)
    service_cost: float = measure("service_cost", nullable=True)
    tpl_interest: float = measure("tpl_interest", nullable=True)
    tpl_plan_change: float = measure("tpl_plan_change", nullable=True)
    tpl_experience: float = measure("tpl_experience", nullable=True)
    tpl_assumption_change: float = measure("tpl_assumption_change", nullable=True)
    benefits_and_refunds: float = dollars("Paid in the past year.", nullable=True)
    tpl: float = measure("tpl")
    fiduciary_net_position: float = measure("fiduciary_net_position")
    npl: float = measure("npl")
    npl_rate_down: float = measure("npl_rate_down", nullable=True)
    npl_rate_up: float = measure("npl_rate_up", nullable=True)
    npl_trend_down: float = measure("npl_trend_down", nullable=True)
    npl_trend_up: float = measure("npl_trend_up", nullable=True)
    net_position_to_tpl_ratio: float = measure("net_position_to_tpl_ratio", nullable=True)
    covered_payroll: float = measure("covered_payroll", nullable=True)
    npl_to_payroll_ratio: float = measure("npl_to_payroll_ratio", nullable=True)
    contributions_after_measurement: float = dollars("A deferred outflow.", nullable=True)
    is_supplied: bool = label("`tpl` is another actuary's.")

    one_row_per = ["scenario", "program"]


class PensionExpense(ProgramTable, stage="gasb"):
    """GASB 68's collective expense by component, and deferrals, if the year's changes are known."""

    service_cost: float = measure("service_cost")
    tpl_interest: float = measure("tpl_interest")
    tpl_plan_change: float = measure("tpl_plan_change")
    members_share: float = dollars("Members' contributions, as a negative amount.")
    projected_earnings: float = dollars("On the plan's assets. It is subtracted.")
    admin_expenses: float = dollars("From the statements.")
    other_changes: float = dollars("Other changes in the net position, with the sign reversed.")
    recognized_experience: float = dollars("This year's part of all years' differences.")
    recognized_assumption_change: float = dollars("This year's part of all years' changes.")
    recognized_investment: float = dollars("This year's part of all years' differences.")
    pension_expense: float = measure("pension_expense")
    service_life: float = measure("service_life")
    recognition_years: float = years("`service_life`, rounded as the plan does, and at least 1.")
    deferred_outflows: float = measure("deferred_outflows", ge=0)
    deferred_inflows: float = measure("deferred_inflows", ge=0)
    deferred_outflows_gross: float = measure("deferred_outflows_gross", ge=0)
    deferred_inflows_gross: float = measure("deferred_inflows_gross", ge=0)

    one_row_per = ["scenario", "program"]


class Deferrals(ProgramTable, stage="gasb"):
    """The collective deferred outflows (positive) and inflows (negative), one row a layer."""

    source: str = label("What gave rise to it.", COLLECTIVE_SOURCES)
    fiscal_year: int = label("The year in which it arose.")
    amount: float = dollars("The whole amount then.")
    years: float = years("The period over which it is recognized.", ge=1)
    recognized: float = dollars("In this year's expense.")
    balance: float = dollars("Still deferred.")
    name: str = label("Of a part of the plan that has a period of its own.", nullable=True)

    one_row_per = ["scenario", "program", "source", "name", "fiscal_year"]


class GasbHistory(HistoryFile, ProgramTable, stage="gasb"):
    """This and earlier years' figures for the ten-year schedules. Deductions are positive."""

    tpl: float = measure("tpl", nullable=True)
    fiduciary_net_position: float = measure("fiduciary_net_position", nullable=True)
    benefits_and_refunds: float = dollars("Paid in the year.", nullable=True)
    is_supplied: bool = label("The row was brought in, or its `tpl` is another actuary's.")

    one_row_per = ["scenario", "program", "fiscal_year"]


class AnnualCosts(ProgramTable, stage="gasb"):
    """GASB 27's or 45's cost for the coming year, as of its end."""

    net_obligation: float = measure("net_obligation")
    annual_required_contribution: float = measure("annual_required_contribution")
    obligation_interest: float = measure("obligation_interest")
    arc_adjustment: float = measure("arc_adjustment")
    annual_cost: float = dollars("The sum of those three.")

    one_row_per = ["scenario", "program"]


class AnnualCostHistory(AnnualCostsFile, ProgramTable, stage="gasb"):
    """This and earlier years' required contributions, annual costs and net obligations."""

    is_supplied: bool = label("The row was brought in.")

    one_row_per = ["scenario", "program", "fiscal_year"]


class _EmployerTable(ProgramTable):
    employer: str = label("As in the list of employers.")


class EmployerShares(_EmployerTable, stage="cost_sharing"):
    """Each contributor's share of a cost-sharing plan. Each column adds up to the cent."""

    kind: str = label("`employer`, or `nonemployer` in a special funding situation.")
    is_invented: bool = label("The list of employers is made up.")
    contributions: float = dollars("For the past year.")
    last_proportion: float = fraction("Last year's; empty if it was not given.", nullable=True)
    proportion: float = fraction("This year's.")
    npl: float = dollars("The share of the net pension liability.")
    npl_rate_down: float = measure("npl_rate_down", nullable=True)
    npl_rate_up: float = measure("npl_rate_up", nullable=True)
    experience_outflows: float = dollars("The share of the collective amount.")
    experience_inflows: float = dollars("The share of the collective amount.")
    assumption_change_outflows: float = dollars("The share of the collective amount.")
    assumption_change_inflows: float = dollars("The share of the collective amount.")
    investment_outflows: float = dollars("The share of the collective amount, which is net.")
    investment_inflows: float = dollars("The share of the collective amount, which is net.")
    own_outflows: float = dollars("From changes in proportion and contribution differences.")
    own_inflows: float = dollars("From changes in proportion and contribution differences.")
    contributions_after_measurement: float = dollars("A further deferred outflow.", nullable=True)
    share_of_expense: float = dollars("The share of the collective pension expense.")
    own_recognized: float = dollars("This year's part of the contributor's own deferrals.")
    pension_expense: float = dollars("`share_of_expense` plus `own_recognized`.")
    nonemployer_revenue: float = dollars("The share of what nonemployers not in the list paid.")
    npl_trend_down: float = measure("npl_trend_down", nullable=True)
    npl_trend_up: float = measure("npl_trend_up", nullable=True)

    one_row_per = ["scenario", "program", "employer"]


class EmployerDeferrals(Deferrals, _EmployerTable, stage="cost_sharing"):
    """Each contributor's own deferred outflows (positive) and inflows, one row a layer."""

    source: str = label("What gave rise to it.", EMPLOYER_SOURCES)

    one_row_per = ["scenario", "program", "employer", "source", "fiscal_year"]


class EmployerRecognition(_EmployerTable, stage="cost_sharing"):
    """What each contributor's deferrals, shared and own, will add to each future year's expense."""

    recognition_year: int = label("The year whose expense it enters.")
    recognized: float = dollars("Negative where it lowers the expense.")

    one_row_per = ["scenario", "program", "employer", "recognition_year"]
