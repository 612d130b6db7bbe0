"""Another actuary's figures, which a scenario may use in place of valuing the census."""

from typing import Literal

from entryage.files.yaml_text import Section
from entryage.plan.types import (
    Amount,
    Dollars,
    HealthSource,
    MemberSource,
    Name,
    Rate,
    Return,
    Years,
)


class SuppliedGroup(Section):
    """A cost group's results from another actuary."""

    aal: Amount
    """The actuarial accrued liability."""
    normal_cost: Amount
    """The total normal cost, on the census's payroll and as of the due date."""
    member_contributions: Amount
    """Members' contributions for the coming year, on the census's payroll and as of the due
    date."""
    payroll: Amount | None = None
    """The group's payroll. Default: the census's."""
    pvfb: Amount | None = None
    """The present value of future benefits. The `aggregate` and `frozen_initial_liability` methods
    need it and the next two, with `aal` and `normal_cost` on entry age."""
    pv_future_pay: Amount | None = None
    """The present value of future pay."""
    pv_member_contributions: Amount | None = None
    """The present value of members' future contributions."""
    plan_change: Dollars = 0
    """The part of the liability that is due to this year's changes of provisions."""
    inactive_plan_change: Dollars = 0
    """The part of `plan_change` that is for members who have left service."""
    assumption_change: Dollars = 0
    """The part of the liability that is due to this year's changes of assumptions."""
    method_change: Dollars = 0
    """The part of the liability that is due to this year's change of cost method."""
    one_percent_increase_cost: Amount | None = None
    """For gain sharing, the cost of raising pensions in pay by 1%."""


class SuppliedNextYear(Section):
    contribution_variance: Dollars | None = None
    """The variance that is expected in the coming year. Default: computed."""
    assumption_change: Dollars = 0
    """The change in liability from next year's interest rate."""
    employer_normal_cost_rates: dict[Name, Return] = {}
    """By sub-plan, the employer's normal cost as a share of payroll."""


class Supplied(Section):
    """Figures that take the place of valuing the census."""

    cost_groups: dict[Name, SuppliedGroup] = {}
    """By name, each cost group's liability and normal cost. Default: required, unless there is no
    trust."""
    pvfb: Amount | None = None
    """The present value of future benefits."""
    pv_member_contributions: Amount | None = None
    """The present value of members' future contributions."""
    aal_in_pay: Amount | None = None
    """The accrued liability for retirees and beneficiaries."""
    aal_inactive: Amount | None = None
    """The accrued liability for members who have left and are not yet in pay."""
    aal_active: Amount | None = None
    """The accrued liability for members in service."""
    gains: dict[Literal[MemberSource, HealthSource], Dollars] = {}
    """The past year's liability gains by [members' source](gain-loss.md#members), such as `{pay:
    1200000}`, to which health adds `premiums` and `trend`. A loss is negative."""
    next_year: SuppliedNextYear | None = None
    """The figures for [next year's rate](contributions.md#a-later-years-rate)."""
    tpl: Amount | None = None
    """GASB's total pension liability, or for health its total OPEB liability."""
    single_discount_rate: Rate | None = None
    """The rate at which `tpl` is measured."""
    tpl_rate_down: Amount | None = None
    """The total liability at a discount rate one point lower."""
    tpl_rate_up: Amount | None = None
    """The total liability at a discount rate one point higher."""
    tpl_trend_down: Amount | None = None
    """For health, the total liability at trend rates one point lower."""
    tpl_trend_up: Amount | None = None
    """For health, the total liability at trend rates one point higher."""
    service_cost: Amount | None = None
    """GASB's service cost for the past year."""
    service_life: Years | None = None
    """The average remaining service life, over which the past year's changes are recognized."""
    tpl_plan_change: Dollars | None = None
    """The past year's change in the total liability from new benefit terms."""
    tpl_assumption_change: Dollars | None = None
    """The past year's change in the total liability from new assumptions."""
