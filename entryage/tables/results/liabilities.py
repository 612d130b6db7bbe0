"""Results of valuing a census."""

from datetime import date

from entryage.plan.census_columns import STATUSES
from entryage.plan.policy.cost_methods import BY_FORMULA, ENTRY_AGE, LEVEL_DOLLAR, NEWEST_TIER
from entryage.plan.types import DECREMENTS
from entryage.tables.columns import dollars, fraction, label, measure, people, years
from entryage.tables.table import CostGroupTable, ProgramTable, ScenarioTable
from entryage.valuation.methods.unit_credit import METHODS


class Valuations(ScenarioTable, stage="plan_definition"):
    """One row for each valuation: its date, its main assumptions and what it rests on."""

    plan_name: str = label("The plan's full name.")
    valuation_date: date = label("The date of the census.")
    measurement_date: date = label(
        "As of which everything is measured. If empty, it is `valuation_date`.", nullable=True
    )
    reporting_date: date = label("The end of the employer's year, if it is given.", nullable=True)
    fiscal_year: int = label("The one just ended. If empty, it is `year`.", nullable=True)
    description: str = label("Of the scenario.")
    is_synthetic_census: bool = label("The census was synthesized: its people are not real.")
    has_invented_employers: bool = label("The list of employers is made up.")
    is_supplied: bool = label("Some liabilities are another actuary's, not valued from the census.")
    interest_rate: float = fraction("The discount rate and expected return.")
    inflation: float = fraction("Assumed, for COLAs.")
    payroll_growth: float = fraction("Assumed, for level-percent amortization.")
    fingerprint: str = label("Of the run that gave this valuation's results. As in `runs`.")

    one_row_per = ["scenario"]


class _SegmentTable(CostGroupTable):
    tier: str = label("One of the plan's tiers.")
    status: str = label("On the valuation date.", STATUSES)


class MemberLiabilities(_SegmentTable, stage="liabilities"):
    """Each member's values, in the scenarios that value the census."""

    member_id: str = label("As in the census.")
    pvfb: float = measure("pvfb")
    pvfb_retirement: float = dollars("The part of `pvfb` that follows from retirement.")
    pvfb_termination: float = dollars("The part that follows from leaving before retirement.")
    pvfb_disability: float = dollars("The part that follows from disability.")
    pvfb_death: float = dollars("The part for deaths in service, and for today's beneficiaries.")
    aal: float = measure("aal")
    normal_cost: float = measure("normal_cost")
    member_contributions: float = measure("member_contributions", ge=0)
    pv_future_pay: float = measure("pv_future_pay", ge=0)
    pv_member_contributions: float = measure("pv_member_contributions", ge=0)
    tpl: float = dollars("GASB's liability, at the interest rate.")
    next_service_cost: float = dollars("GASB's service cost for the coming year.")
    future_service: float = years("Expected, until leaving or entering DROP.")
    normal_cost_payroll: float = measure("normal_cost_payroll")
    implicit_pvfb: float = dollars("The part of health's `pvfb` that is an implicit subsidy.")
    implicit_tpl: float = dollars("Likewise, of `tpl`.")
    implicit_service_cost: float = dollars("Likewise, of `next_service_cost`.")

    one_row_per = ["scenario", "program", "member_id"]


class BenefitLiabilities(_SegmentTable, stage="liabilities"):
    """Values by benefit, in the scenarios that value the census."""

    decrement: str = label("The way of leaving service that leads to it.", DECREMENTS)
    benefit: str = label("Its name in the plan, or the kind of pension of someone who has left.")
    pvfb: float = measure("pvfb")
    aal: float = measure("aal")
    normal_cost: float = measure("normal_cost")
    implicit_pvfb: float = dollars("The part of health's `pvfb` that is an implicit subsidy.")
    implicit_aal: float = dollars("Likewise, of `aal`.")
    implicit_normal_cost: float = dollars("Likewise, of `normal_cost`.")

    one_row_per = ["scenario", "program", "cost_group", "tier", "status", "decrement", "benefit"]


class ExpectedPayments(_SegmentTable, stage="liabilities"):
    """Benefits and refunds that today's members are expected to receive, by year."""

    payment_year: int = label("The plan year, named for the year in which it ends.")
    benefit_payments: float = dollars("Expected in that year, not discounted.")
    present_value: float = dollars("Those payments, discounted to the valuation date.")
    lump_sums: float = dollars("The part of the payments that is refunds and other single sums.")
    implicit_payments: float = dollars("The part of health's that is an implicit subsidy.")

    one_row_per = ["scenario", "program", "cost_group", "tier", "status", "payment_year"]


class ExpectedPayroll(_SegmentTable, stage="liabilities"):
    """Today's members' pay, normal cost and contributions, by year."""

    payment_year: int = label("The plan year, named for the year in which it ends.")
    payroll: float = dollars("The pay that bears normal cost in that year.", gt=0)
    normal_cost: float = dollars("As of that year's due date.")
    member_contributions: float = dollars("As of that year's due date.")

    one_row_per = ["scenario", "program", "cost_group", "tier", "status", "payment_year"]


class ExpectedMembers(_SegmentTable, stage="liabilities"):
    """How many of today's members are expected to be at work or retired as each year begins."""

    payment_year: int = label("The plan year, named for the year in which it ends.")
    active_members: float = people("Those whose pay bears normal cost.")
    annual_pay: float = dollars("Their pay for a whole year.")
    retirees: float = people("Retired or disabled, with a pension in pay. Not counted for health.")
    normal_cost_payroll: float = dollars("The pay on which a valuation then would state costs.")
    stated_normal_cost: float = dollars("As it would state it.")
    stated_member_contributions: float = dollars("As it would state them.")

    one_row_per = ["scenario", "program", "cost_group", "tier", "status", "payment_year"]


class CostMethods(ProgramTable, stage="liabilities"):
    """The liability and normal cost under each method, in the scenarios that value the census."""

    method: str = label(
        "Three that are always shown, and any other that funding uses.",
        (ENTRY_AGE, *METHODS, BY_FORMULA, LEVEL_DOLLAR, NEWEST_TIER),
    )
    aal: float = measure("aal")
    normal_cost: float = measure("normal_cost")

    one_row_per = ["scenario", "program", "method"]


class HealthParticipants(ProgramTable, stage="liabilities"):
    """The census's members, divided by their enrollment in the health program."""

    status: str = label("On the valuation date.", STATUSES)
    members: int = measure("members", gt=0)
    enrolled: int = people("The census shows their coverage.", ge=0)
    not_yet_enrolled: int = people("Valued at the assumed participation.", ge=0)
    not_covered: int = people("Not eligible, or they have declined.", ge=0)
    spouses: int = people("Covered by those who are enrolled.", ge=0)

    one_row_per = ["scenario", "status"]


class CostGroupLiabilities(CostGroupTable, stage="liabilities"):
    """Each cost group's liability and normal cost, on which funding builds."""

    payroll: float = measure("payroll", ge=0)
    aal: float = measure("aal")
    normal_cost: float = measure("normal_cost")
    member_contributions: float = measure("member_contributions", ge=0)
    plan_change: float = dollars("The part of `aal` due to this year's new provisions.")
    inactive_plan_change: float = dollars("The part of that for members who have left service.")
    added_liability: float = measure("added_liability")
    assumption_change: float = dollars("The part of `aal` due to this year's new assumptions.")
    premium_change: float = dollars("The part of health's `aal` due to new premiums and maximums.")
    trend_change: float = dollars("The part of health's `aal` due to new trend rates.")
    pick_up: float = dollars("What the employer pays of the members' share, if well enough funded.")
    one_percent_increase_cost: float = dollars("Of a one-time 1% increase.", nullable=True)
    is_supplied: bool = label("The figures are another actuary's.")
    normal_cost_payroll: float = measure("normal_cost_payroll", nullable=True)
    method_change: float = dollars("The part of `aal` due to a new cost method.", nullable=True)
    carried_liability: float = measure("carried_liability", nullable=True)
    pv_future_normal_cost: float = dollars("`pvfb` less `aal`.", nullable=True)
    pv_future_pay: float = measure("pv_future_pay", nullable=True)
    pv_member_contributions: float = measure("pv_member_contributions", nullable=True)

    one_row_per = ["scenario", "program", "cost_group"]


class AddedLiabilities(CostGroupTable, stage="liabilities"):
    """The liability of each added layer whose benefit the census does not yet show."""

    name: str = label("The layer's.")
    amount: float = dollars("On the valuation date.")
    is_carried: bool = label("It was added in an earlier year.")
