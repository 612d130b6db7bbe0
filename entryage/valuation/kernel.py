"""Values one batch: each distinct row once, for a dollar of each unit."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from entryage.valuation import head_counts
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.arithmetic.scaled import Scaled, added, by_step, over_steps
from entryage.valuation.contingencies.careers import Careers, View
from entryage.valuation.grouping.batches import Batch
from entryage.valuation.methods.entry_age import PayAhead, pay_ahead
from entryage.valuation.methods.unit_credit import unit_credit
from entryage.valuation.payments.drop import DROP_PENSION, assumed_years
from entryage.valuation.payments.flows import CashFlows, Label, LumpSum, held


@dataclass(frozen=True)
class Values:
    pvfb: dict[Label, Scaled]
    by_year: list[Callable[[], dict[str, Array]]]  # the batch's totals, worked out if asked for
    normal_cost: dict[Label, Scaled] = field(default_factory=dict)
    pv_future_normal_cost: dict[Label, Scaled] = field(default_factory=dict)
    others: dict[str, Scaled] = field(default_factory=dict)  # results that are not by benefit
    by_method: Callable[[], Iterable[tuple[str, float, float]]] = tuple  # as from `unit_credit`


def value_batch(batch: Batch) -> Values:
    if (status := batch.status) == "active":
        return _value_active(batch)
    if status == "drop":
        return _value_in_drop(batch)
    cash_flows = batch.program.former_members(batch.rows, status)
    values = _benefits(cash_flows, batch)
    count = partial(head_counts.former_retirees, cash_flows, status, batch.key("years_left"))
    _count_retirees(batch, values, count)
    return values


def _value_active(batch: Batch) -> Values:
    method = batch.entry_age()
    careers, cash_flows = method.careers, method.cash_flows
    values = _benefits(cash_flows, batch)
    values = replace(values, by_method=lambda: unit_credit(method, batch.totals))
    _count_at_work(batch, values, careers, method.at_work(careers.from_today))
    _count_retirees(batch, values, partial(head_counts.future_retirees, method))
    pay = method.pay_from(careers.from_today)
    costs = batch.program.costs_owed(
        method.cost_rates(), values.pvfb, pay.present_value(), batch.key
    )
    values = _with_cost(batch, values, costs, pay, careers)
    years = method.future_service(until_drop=batch.program.has_drop)
    values.others["future_service"] = Scaled({"members": years})
    if batch.program.has_drop and (method.drop_exits or method.drop_entries):
        costs = method.cost_rates(until_drop=True)
        pay = method.pay_from(careers.from_today, until_drop=True)
    return _with_service_cost(values, costs, pay)


def _value_in_drop(batch: Batch) -> Values:
    group, program = batch.group, batch.program
    cash_flows, leaving = program.in_drop(batch.rows)
    values = _benefits(cash_flows, batch)
    count = partial(head_counts.retirees_from_drop, cash_flows, batch.key("years_left"))
    _count_retirees(batch, values, count)
    if not group.drop.accrues:
        return values
    method = batch.entry_age(years_ahead=assumed_years(group))
    pay, present = pay_in_drop(method.careers, cash_flows, leaving)
    costs = program.costs_owed(method.cost_rates(), values.pvfb, pay.present_value(), batch.key)
    _count_at_work(batch, values, method.careers, present)
    costs = {DROP_PENSION: added(costs.values())} if program.has_drop else costs
    values = _with_cost(batch, values, costs, pay, method.careers)
    return values if program.has_drop else _with_service_cost(values, costs, pay)


def _with_service_cost(values: Values, costs: dict[Label, Scaled], pay: PayAhead) -> Values:
    cost = added(costs.values())
    values.others["pv_future_service_cost"] = cost * pay.present_value()
    values.others["next_service_cost"] = cost * pay.coming_year()
    return values


def pay_in_drop(careers: Careers, cash_flows: CashFlows, leaving: Array) -> tuple[PayAhead, Array]:
    """By the careers' steps: the pay that bears normal cost until the member leaves DROP, and the
    chance of still being in it."""
    timing, steps = careers.group.timing, careers.today[:, None] + cash_flows.lives.year
    counted, present = np.zeros((2, *careers.year.shape))
    share = 1 - leaving * (1 - timing.pay_counted(timing.exit_offset))
    np.put_along_axis(counted, steps, cash_flows.survival * share, 1)
    np.put_along_axis(present, steps, cash_flows.survival, 1)
    return pay_ahead(careers.group, careers.pay, counted, View(careers.year, present)), present


def _benefits(cash_flows: CashFlows, batch: Batch) -> Values:
    def by_year() -> dict[str, Array]:
        paid, value = cash_flows.payments(batch.totals)
        discount = batch.group.discount ** np.arange(len(value))
        at_once = replace(
            cash_flows, flows=[x for x in cash_flows.flows if isinstance(x.form, LumpSum)]
        )
        lump_sums = at_once.payments(batch.totals)[0]
        return {"benefit_payments": paid, "present_value": value * discount, "lump_sums": lump_sums}

    return Values(cash_flows.present_values(held(batch.totals)), [by_year])


def _count_at_work(batch: Batch, values: Values, careers: Careers, present: Array) -> None:
    values.by_year.append(lambda: head_counts.at_work(careers, present, batch.totals))


def _count_retirees(batch: Batch, values: Values, count: Callable[[Array], Array]) -> None:
    if batch.program.pays_pensions:
        values.by_year.append(lambda: {"retirees": count(batch.totals["members"])})


def _with_cost(
    batch: Batch, values: Values, costs: dict[Label, Scaled], pay: PayAhead, careers: Careers
) -> Values:
    this_year, all_years = pay.coming_year(), pay.present_value()
    unlimited = careers.unlimited_pay / careers.pay
    paid_in, per_dollar = careers.account().credited, batch.group.discount**0.5 / careers.pay

    def by_year() -> dict[str, Array]:
        payroll, cost = batch.totals["pay"][:, None], added(costs.values()).by_row(batch.totals)
        totals = {
            "payroll": pay.by_year(payroll),
            "normal_cost_payroll": pay.stated.by_year(payroll * unlimited),
        }
        by_members = by_step(paid_in, batch.totals, careers.year.shape) * per_dollar
        for name, rate in {
            "normal_cost": cost[:, None],
            "member_contributions": by_members,
        }.items():
            totals[name] = pay.by_year(rate)
            is_same = pay.whole is None
            totals[f"stated_{name}"] = totals[name] if is_same else pay.stated.by_year(rate)
        return totals

    to_come, this_years = (over_steps(paid_in, each * per_dollar) for each in pay.weights())
    return replace(
        values,
        by_year=[*values.by_year, by_year],
        normal_cost={label: cost * this_year for label, cost in costs.items()},
        pv_future_normal_cost={label: cost * all_years for label, cost in costs.items()},
        others={
            "pv_future_pay": Scaled({"pay": all_years}),
            "normal_cost_payroll": Scaled({"pay": pay.coming_year(unlimited)}),
            "member_contributions": this_years,
            "pv_member_contributions": to_come,
        },
    )
