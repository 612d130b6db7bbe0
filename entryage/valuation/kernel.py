"""Values one batch: each distinct row once, for a dollar of each unit."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from entryage.plan.policy.cost_methods import BY_FORMULA, ENTRY_AGE
from entryage.valuation import head_counts
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.arithmetic.scaled import Scaled, added, by_step, over_steps
from entryage.valuation.contingencies.careers import Careers, View
from entryage.valuation.grouping.batches import Batch
from entryage.valuation.methods.allocation import Allocation, Level
from entryage.valuation.methods.entry_age import EntryAge, PayAhead, pay_ahead
from entryage.valuation.methods.unit_credit import UnitCredit
from entryage.valuation.payments.drop import DROP_PENSION, assumed_years
from entryage.valuation.payments.flows import CashFlows, Label, LumpSum, held
from entryage.valuation.programs.program import ByBenefit


@dataclass(frozen=True)
class Values:
    pvfb: dict[Label, Scaled]
    by_year: list[Callable[[], dict[str, Array]]]  # the batch's totals, worked out if asked for
    normal_cost: dict[Label, Scaled] = field(default_factory=dict)
    pv_future_normal_cost: dict[Label, Scaled] = field(default_factory=dict)
    others: dict[str, Scaled] = field(default_factory=dict)  # results that are not by benefit
    # Other methods' names, with the batch's future and coming normal costs, likewise.
    by_method: list[Callable[[], Iterable[tuple[str, float, float]]]] = field(default_factory=list)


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
    careers, values = method.careers, _benefits(method.cash_flows, batch)
    _count_at_work(batch, values, careers, method.at_work(careers.from_today))
    _count_retirees(batch, values, partial(head_counts.future_retirees, method))
    pay = method.pay_from(careers.from_today)
    entry_age: Level = _level(batch, values, method.cost_rates(), pay)
    funding: Allocation = entry_age
    if (name := _other_method(batch)) and (level := batch.level_cost(method)):
        funding = _level(batch, values, level[0], method.pay_from(careers.from_today, level[1]))
    elif name:
        funding = UnitCredit(
            method, batch.totals, name == BY_FORMULA and batch.program.pays_pensions
        )
    values = _with_cost(batch, values, funding, entry_age, careers)
    values.by_method.append(UnitCredit(method, batch.totals).in_total)
    years = method.future_service(until_drop=batch.program.has_drop)
    values.others["future_service"] = Scaled({"members": years})
    if batch.program.has_drop and (method.drop_exits or method.drop_entries):
        pay = method.pay_from(careers.from_today, until_drop=True)
        entry_age = Level(method.cost_rates(until_drop=True), pay)
    return _with_service_cost(values, entry_age)


def _value_in_drop(batch: Batch) -> Values:
    group, program = batch.group, batch.program
    cash_flows, leaving = program.in_drop(batch.rows)
    values = _benefits(cash_flows, batch)
    count = partial(head_counts.retirees_from_drop, cash_flows, batch.key("years_left"))
    _count_retirees(batch, values, count)
    if not group.drop.accrues:
        return values
    method = batch.entry_age(years_ahead=assumed_years(group))
    pay, present = pay_in_drop(method, cash_flows, leaving)
    _count_at_work(batch, values, method.careers, present)

    def level(rates: ByBenefit, base: PayAhead) -> Level:
        owed = _level(batch, values, rates, base)
        return Level({DROP_PENSION: added(owed.rates.values())}, base) if program.has_drop else owed

    entry_age = funding = level(method.cost_rates(), pay)
    if _other_method(batch):  # under unit credit, the benefit is all earned
        rates, base = batch.level_cost(method, assumed_years(group)) or ({}, None)
        funding = level(rates, pay_in_drop(method, cash_flows, leaving, base)[0])
    values = _with_cost(batch, values, funding, entry_age, method.careers)
    return values if program.has_drop else _with_service_cost(values, entry_age)


def _other_method(batch: Batch) -> str | None:
    name = batch.group.basis.plan.funding.cost_method.for_members.name
    return None if name == ENTRY_AGE else name


def _level(batch: Batch, values: Values, rates: ByBenefit, base: PayAhead) -> Level:
    return Level(
        batch.program.costs_owed(rates, values.pvfb, base.present_value(), batch.key), base
    )


def _with_service_cost(values: Values, entry_age: Level) -> Values:
    cost, pay = added(entry_age.rates.values()), entry_age.base
    values.others["pv_future_service_cost"] = cost * pay.present_value()
    values.others["next_service_cost"] = cost * pay.coming_year()
    if implicit := [x for label, x in entry_age.rates.items() if label.is_implicit]:
        values.others["pv_implicit_service_cost"] = added(implicit) * pay.present_value()
        values.others["implicit_service_cost"] = added(implicit) * pay.coming_year()
    return values


def pay_in_drop(
    method: EntryAge, cash_flows: CashFlows, leaving: Array, base: Array | None = None
) -> tuple[PayAhead, Array]:
    """By the careers' steps: the pay that bears normal cost until the member leaves DROP, and the
    chance of still being in it."""
    careers = method.careers
    timing, steps = careers.group.timing, careers.today[:, None] + cash_flows.lives.year
    counted, present = np.zeros((2, *careers.year.shape))
    share = 1 - leaving * (1 - timing.pay_counted(timing.exit_offset))
    np.put_along_axis(counted, steps, cash_flows.survival * share, 1)
    np.put_along_axis(present, steps, cash_flows.survival, 1)
    pay = method.attributed(base)
    return pay_ahead(careers.group, pay, counted, View(careers.year, present)), present


def _benefits(cash_flows: CashFlows, batch: Batch) -> Values:
    def by_year() -> dict[str, Array]:
        paid, value = cash_flows.payments(batch.totals)
        discount = batch.group.discount ** np.arange(len(value))
        parts = {
            "lump_sums": [x for x in cash_flows.flows if isinstance(x.form, LumpSum)],
            "implicit_payments": [x for x in cash_flows.flows if x.label.is_implicit],
        }
        return {"benefit_payments": paid, "present_value": value * discount} | {
            name: replace(cash_flows, flows=flows).payments(batch.totals)[0]
            for name, flows in parts.items()
            if flows
        }

    return Values(cash_flows.present_values(held(batch.totals)), [by_year])


def _count_at_work(batch: Batch, values: Values, careers: Careers, present: Array) -> None:
    values.by_year.append(lambda: head_counts.at_work(careers, present, batch.totals))


def _count_retirees(batch: Batch, values: Values, count: Callable[[Array], Array]) -> None:
    if batch.program.pays_pensions:
        values.by_year.append(lambda: {"retirees": count(batch.totals["members"])})


def _with_cost(
    batch: Batch, values: Values, funding: Allocation, entry_age: Level, careers: Careers
) -> Values:
    pay, unlimited = entry_age.base, careers.unlimited_pay / careers.pay
    paid_in, per_dollar = careers.account().credited, batch.group.discount**0.5 / careers.pay

    def by_year() -> dict[str, Array]:
        payroll = batch.totals["pay"][:, None]
        totals = {
            "payroll": pay.by_year(payroll),
            "normal_cost_payroll": pay.stated.by_year(payroll * unlimited),
        }
        by_members = by_step(paid_in, batch.totals, careers.year.shape) * per_dollar
        for name, both in {
            "normal_cost": funding.by_year(batch.totals),
            "member_contributions": pay.both_by_year(by_members),
        }.items():
            totals[name], totals[f"stated_{name}"] = both
        return totals

    def on_entry_age() -> list[tuple[str, float, float]]:
        costs = entry_age.future_cost(), entry_age.normal_cost()
        future, coming = (added(x.values()).total(batch.totals) for x in costs)
        return [(ENTRY_AGE, future, coming)]

    to_come, this_years = (over_steps(paid_in, each * per_dollar) for each in pay.weights())
    return replace(
        values,
        by_year=[*values.by_year, by_year],
        by_method=[] if funding is entry_age else [on_entry_age],
        normal_cost=funding.normal_cost(),
        pv_future_normal_cost=funding.future_cost(),
        others={
            "pv_future_pay": Scaled({"pay": pay.present_value()}),
            "normal_cost_payroll": Scaled({"pay": pay.coming_year(unlimited)}),
            "member_contributions": this_years,
            "pv_member_contributions": to_come,
        },
    )
