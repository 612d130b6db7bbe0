"""What the assumptions expect of each member in the year after the valuation date."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.definition import complete
from entryage.plan.types import DECREMENTS
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Mask, at_step
from entryage.valuation.arithmetic.dollars import Dollars
from entryage.valuation.arithmetic.scaled import Scaled, Unit, added, over_steps
from entryage.valuation.arithmetic.sharing import Formula, for_members
from entryage.valuation.contingencies.careers import MEMBERS_OWN, Careers, View
from entryage.valuation.contingencies.mortality import death_rates
from entryage.valuation.grouping.batches import Batch, batches
from entryage.valuation.grouping.cells import cells_of
from entryage.valuation.grouping.tally import Tally
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.drop import cash_flows_in_drop, stay
from entryage.valuation.payments.flows import CashFlows, held
from entryage.valuation.payments.former_members import FormerMembers, life_of
from entryage.valuation.programs.program import ByBenefit

Measures = Iterator[tuple[str, Scaled]]
COLUMNS = (
    *(f"chance_{name}" for name in DECREMENTS),  # of leaving that way
    *(f"value_{name}" for name in DECREMENTS),  # today, of the benefits that those exits set off
    *(f"delay_{name}" for name in DECREMENTS),  # of those exits, past the usual time of year
    "exit_account",  # the member's on termination, or the DROP account on leaving it
    "next_account",  # the same at the year's end, for one who stays
    "pay_increase",
    "next_benefit",  # with its next increase
)


def next_balance(account: str) -> str:
    """The column that has one of the tiers' further accounts at the year's end."""
    return f"next {account}"


def first_year(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """`COLUMNS` and each `next_balance`, in the census's order."""
    cells = cells_of(complete(census, basis.plan), basis)
    tally = Tally(cells, [*COLUMNS, *map(next_balance, basis.plan.accounts)])
    for batch in batches(cells, basis):
        work = {"active": _of_active, "drop": _in_drop}.get(batch.status, _of_former)
        tally.add(batch, work(batch))
    return pl.DataFrame(tally.by_member())


def exits_within(census: pl.DataFrame, basis: Basis, years: int) -> pl.DataFrame:
    """For a health program, each decrement's chance and value over so many years."""
    cells = cells_of(census, basis)
    tally = Tally(cells, COLUMNS[: 2 * len(DECREMENTS)])
    for batch in batches(cells, basis):
        tally.add(batch, _health_exits(batch, years))
    return pl.DataFrame(tally.by_member())


def _health_exits(batch: Batch, years: int) -> Measures:
    if batch.status == "active":
        method = batch.entry_age()
        cash_flows, exits = method.cash_flows, [(x.cause, x.chance) for x in method.careers.exits]
    elif batch.status == "drop":
        cash_flows, leaving = batch.program.in_drop(batch.rows)
        retiring = 1.0 * (cash_flows.lives.year == batch.key("years_left")[:, None])
        exits = [("retirement", retiring), ("death", leaving - retiring)]
    else:
        group, year = batch.group, np.arange(years)
        age = batch.key("age")[:, None] + year
        dying = death_rates(group, life_of(batch.status), group.sex, age, year)
        yield "chance_death", _per("members", 1 - (1 - dying).prod(axis=1))
        return
    is_within = cash_flows.lives.year < years
    for cause, chance in exits:
        yield f"chance_{cause}", _per("members", np.vecdot(cash_flows.survival * is_within, chance))
    values = cash_flows.present_values(held(batch.totals), cash_flows.weight * is_within)
    yield from ((f"value_{label.decrement}", value) for label, value in values.items())


def _per(unit: Unit, amount: Array | float) -> Scaled:
    return Scaled({unit: np.asarray(amount, dtype=np.float64)})


def _of_active(batch: Batch) -> Measures:
    group, method = batch.group, batch.entry_age()
    careers, offset = method.careers, group.offset("termination")
    yield from _exit_values(batch, method.cash_flows)
    for name in DECREMENTS:
        yield f"delay_{name}", _per("members", group.offset(name) - group.timing.exit_offset)
    for decrement in careers.exits:
        yield f"chance_{decrement.cause}", _per("members", at_step(decrement.chance, careers.today))
    if method.drop_entries and (level := batch.level_cost(method)):
        yield "value_retirement", _cost_in_drop(method, *level) * -1.0
    balances = {"exit_account": (MEMBERS_OWN, offset), "next_account": (MEMBERS_OWN, 1.0)}
    balances |= {next_balance(name): (name, 1.0) for name in careers.group.tier.accounts}

    def accounts(dollars: Dollars) -> list[tuple[str, Value]]:
        return [(key, careers.account(x).balance(dollars, at)) for key, (x, at) in balances.items()]

    yield from _today(accounts, batch, careers.year == 0)
    yield _pay_increase(careers)


def _cost_in_drop(method: EntryAge, rates: ByBenefit, base: Array) -> Scaled:
    """Today's value of later years' normal cost, for those who enter DROP in this one."""
    careers, is_now = method.careers, method.careers.year == 0
    entering = View(careers.year, 1.0 * is_now)  # and so leaves out those who stay
    later_pay = method.pay_from(entering, base).weights()[0] * ~is_now
    by_row: Array = later_pay.sum(axis=1)
    return added(rates.values()) * by_row


def _in_drop(batch: Batch) -> Measures:
    group, drop, exit_year = batch.group, batch.group.drop, batch.key("years_left")
    cash_flows, leaving = cash_flows_in_drop(batch.rows)
    yield from _exit_values(batch, cash_flows)
    yield "chance_retirement", _per("members", 1.0 * (exit_year == 0))
    yield "chance_death", _per("members", leaving[:, 0] * (exit_year > 0))
    offset = group.timing.exit_offset
    for name, years, leaves in (("exit_account", 0, offset), ("next_account", 1, 0.0)):
        yield name, _per("benefit", stay(group, 0.0, years, leaves).account)
        yield name, _per("drop_balance", (1 + drop.interest_rate) ** (years + leaves))
    yield "next_benefit", _per("benefit", stay(group, 0.0, 1, 0.0).pension)
    if drop.accrues:
        yield _pay_increase(batch.entry_age().careers)


def _of_former(batch: Batch) -> Measures:
    group, age, status = batch.group, batch.key("age"), batch.status
    growth = 1 + group.account_rate
    yield "exit_account", _per("balance", growth**group.timing.exit_offset)
    yield "next_account", _per("balance", growth)
    if status == "refund_due":
        return
    members = FormerMembers(batch.rows, status)
    yield "chance_death", _per("members", members.dying(0 * age))
    pension = members.pension
    yield from _today(
        lambda x: [("next_benefit", pension.a_year_on(x))], batch, pension.onset.where
    )


def _today(formula: Formula[str], batch: Batch, is_now: Mask) -> Measures:
    for name, amount in for_members(formula, batch.rows.holdings, is_now):
        yield name, over_steps(amount, 1.0 * is_now)


def _exit_values(batch: Batch, cash_flows: CashFlows) -> Measures:
    this_year = 1.0 * (cash_flows.lives.year == 0)
    for label, value in cash_flows.present_values(held(batch.totals), this_year).items():
        yield f"value_{label.decrement}", value


def _pay_increase(careers: Careers) -> tuple[str, Scaled]:
    return "pay_increase", _per("members", at_step(careers.pay_increases, careers.today))
