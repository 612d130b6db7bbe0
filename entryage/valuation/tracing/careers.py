"""A member in service: each year of the career, and each benefit on leaving in that year."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from entryage.plan.policy.cost_methods import BY_FORMULA, ENTRY_AGE, PRORATE
from entryage.plan.types import DECREMENTS
from entryage.valuation.arithmetic.arrays import Array, Whole, ratio
from entryage.valuation.arithmetic.scaled import Amount, Scaled, Totals, by_step
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.grouping.batches import Batch
from entryage.valuation.health.flows import InDrop
from entryage.valuation.kernel import pay_in_drop, value_batch
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.methods.unit_credit import UnitCredit
from entryage.valuation.payments.drop import assumed_years
from entryage.valuation.payments.flows import CashFlows, Label
from entryage.valuation.tracing.awards import Entitlement, in_drop, in_service, of_health

NOMINAL_PAY = 100_000.0
BENEFIT_COLUMNS = {
    **dict.fromkeys(("year", "age"), pl.Int64),
    **dict.fromkeys(("decrement", "benefit"), pl.String),
    "is_implicit": pl.Boolean,
    **dict.fromkeys(("chance", "amount", "factor", "survival", "discount", "value"), pl.Float64),
}


@dataclass(frozen=True)
class Projection:
    """A career as seen from one date, to which `survival`, `discount` and `value` refer.

    A benefit's `value` is survival × chance × amount × factor × discount. `cost_pay` is the
    expected pay that bears normal cost, and `gasb_pay` the same until entry into DROP. A year's
    costs are stated on `stated_pay` and `stated_gasb_pay`.
    """

    years: pl.DataFrame
    benefits: pl.DataFrame

    @property
    def benefit_value(self) -> float:
        return float(self.benefits["value"].sum())

    def present_value(self, pay: pl.Expr) -> float:
        return float(self.years.select((pay * pl.col("discount")).sum()).item())


@dataclass(frozen=True)
class Career:
    """A whole number of years' service, which stands for `weight` of the member."""

    weight: float
    service: int
    today: Projection
    at_entry: Projection | None  # which sets the normal cost rate, if there is a cost
    # If funding is by another method: each year's expected and `stated` normal cost by that.
    other_costs: pl.DataFrame | None = None
    is_frozen: bool = False
    owed: float = 1.0  # the share of the cost rate that is still charged, if benefits have ended

    def cost_rate(self, pay: str) -> float:
        if self.at_entry is None or not (base := self.at_entry.present_value(pl.col(pay))):
            return 0.0
        return self.owed * self.at_entry.benefit_value / base


def careers_of(batch: Batch, status: str) -> Iterator[Career]:
    """`batch` holds one member."""
    for cell in batch.one_by_one():
        weight, service = float(cell.totals["members"][0]), int(cell.key("service")[0])
        today, at_entry = _active(cell) if status == "active" else _in_drop(cell)
        others, owed = (
            (_other_costs(cell), _owed(cell, today, at_entry)) if at_entry else (None, 1.0)
        )
        yield Career(
            weight, service, today, at_entry, others, cell.group.enrollment.is_frozen, owed
        )


def _owed(cell: Batch, today: Projection, at_entry: Projection) -> float:
    def by_benefit(seen: Projection, factor: float) -> dict[Label, Scaled]:
        rows = seen.benefits.group_by("benefit").agg(pl.sum("value")).iter_rows()
        return {
            Label("retirement", x): Scaled({"members": np.array([y * factor])}) for x, y in rows
        }

    # Pay is in dollars on both sides, so its level cancels.
    future, whole = (x.present_value(pl.col("cost_pay")) for x in (today, at_entry))
    if not (whole and (rates := by_benefit(at_entry, 1 / whole))):
        return 1.0
    owed = cell.program.costs_owed(rates, by_benefit(today, 1.0), np.array([future]), cell.key)
    charged, stated = (sum(x.per["members"][0] for x in each.values()) for each in (owed, rates))
    return float(charged / stated) if stated else 1.0


def _other_costs(cell: Batch) -> pl.DataFrame | None:
    if (name := cell.group.basis.plan.funding.cost_method.for_members.name) == ENTRY_AGE:
        return None
    [costs] = (x for totals in value_batch(cell).by_year if "normal_cost" in (x := totals()))
    cost, stated = (
        costs[x] / cell.totals["members"] for x in ("normal_cost", "stated_normal_cost")
    )
    year = np.arange(len(cost))
    rows = _years(cell, year, year, cost=cost, stated=stated)
    if name in (PRORATE, BY_FORMULA) and cell.status == "active":
        method = cell.entry_age()
        own = UnitCredit(method, cell.totals, name == BY_FORMULA).attributions["retirement"]
        ahead = method.careers.year[0] >= 0
        rows = rows.with_columns(earned=1 - own.unearned[0, ahead], earning=own.this_year[0, ahead])
    return rows.with_columns(value=pl.col("cost") * pl.col("discount"))


def _active(cell: Batch) -> tuple[Projection, Projection]:
    method = cell.entry_age()
    today = _projection(cell, method, cell.totals, from_entry=False)
    return today, _at_entry(cell, method)


def _at_entry(cell: Batch, method: EntryAge) -> Projection:
    units = {unit: x for unit, x in cell.totals.items() if unit in method.units_at_entry}
    return _projection(cell, method, units, from_entry=True)


def _projection(cell: Batch, method: EntryAge, units: Totals, *, from_entry: bool) -> Projection:
    careers, pay = method.careers, _pay(cell)
    start = careers.from_entry if from_entry else careers.from_today
    costed, for_gasb = (
        method.pay_from(start, until_drop=x) for x in (False, cell.program.has_drop)
    )
    years = _years(
        cell,
        careers.year[0],
        careers.year[0] + from_entry * careers.today[0],
        service=careers.service,
        pay=pay * careers.pay[0],
        **{name: careers.chance_of(name)[0] for name in DECREMENTS},
        survival=start.survival[0],
        cost_pay=pay * costed.expected[0],
        gasb_pay=pay * for_gasb.expected[0],
        stated_pay=pay * costed.stated.expected[0],
        stated_gasb_pay=pay * for_gasb.stated.expected[0],
        member_rate=_member_rate(cell, careers),
    )
    entitlements = in_service(method, from_entry=from_entry)
    cash_flows = method.at_entry if from_entry else method.cash_flows
    benefits = _benefits(cell, cash_flows, entitlements, units, years)
    return Projection(years.filter(method.at_work(start)[0] > 0), benefits)


def _member_rate(cell: Batch, careers: Careers) -> Array:
    paid_in = by_step(careers.account().credited, cell.totals, careers.year.shape)
    rate: Array = ratio(paid_in, cell.totals["pay"] * careers.pay)[0]
    return rate


def _in_drop(cell: Batch) -> tuple[Projection, Projection | None]:
    group = cell.group
    cash_flows, leaving = cell.program.in_drop(cell.rows)
    year = cash_flows.lives.year
    retiring = 1.0 * (year == cell.key("years_left"))
    on_pay = ("cost_pay", "gasb_pay", "stated_pay", "stated_gasb_pay", "member_rate")
    pay, at_entry = dict.fromkeys(on_pay, 0.0 * year[0]), None
    if group.drop.accrues:
        method = cell.entry_age(years_ahead=assumed_years(group))
        careers, (costed, _) = method.careers, pay_in_drop(method, cash_flows, leaving)
        steps, dollars = careers.today[0] + year[0], _pay(cell)
        pays = {
            "cost_pay": costed.expected,
            "stated_pay": costed.stated.expected,
            "pay": careers.pay,
        }
        if not cell.program.has_drop:  # so GASB's attribution goes on too
            pays |= {"gasb_pay": costed.expected, "stated_gasb_pay": costed.stated.expected}
        pay |= {name: dollars * each[0, steps] for name, each in pays.items()}
        pay["member_rate"] = _member_rate(cell, careers)[steps]
        at_entry = _at_entry(cell, method)
    exits = {"death": (leaving - retiring)[0], "retirement": retiring[0]}
    years = _years(cell, year[0], year[0], **exits, survival=cash_flows.survival[0], **pay)
    entitlements = in_drop(group, retiring, leaving - retiring)
    if not cell.program.pays_pensions:
        entitlements = of_health(InDrop.of(cell.rows).grants)
    benefits = _benefits(cell, cash_flows, entitlements, cell.totals, years)
    return Projection(years.filter(pl.col("survival") > 0), benefits), at_entry


def _pay(cell: Batch) -> float:
    """Only its growth matters to a health program, whose census may have none."""
    return float(cell.totals["pay"][0] / cell.totals["members"][0]) or NOMINAL_PAY


def _years(
    cell: Batch, from_today: Whole, from_start: Whole, **columns: Array | Whole
) -> pl.DataFrame:
    first = {
        "year": cell.group.basis.year_beginning + from_today,
        "age": cell.key("age") + from_today,
    }
    return pl.DataFrame(first | columns | {"discount": cell.group.discount**from_start})


def _benefits(
    cell: Batch,
    cash_flows: CashFlows,
    entitlements: Iterable[Entitlement],
    units: Totals,
    years: pl.DataFrame,
) -> pl.DataFrame:
    def dollars(amount: Amount) -> Array:
        total: Array = by_step(amount, units, (1, len(years)))[0] / cell.totals["members"]
        return total

    nothing = partial(np.zeros, len(years))
    chance, expected, value = (defaultdict[Label, Array](nothing) for _ in range(3))
    for each in entitlements:
        chance[each.label] += dollars(each.chance)
        expected[each.label] += dollars(each.expected)
    for label, _, worth in cash_flows.values_by_step(units):
        value[label] += worth[0] / cell.totals["members"]
    # Where the main amount is nothing and something else is paid, its value stands in.
    expected |= {x: np.where(expected[x] == 0, value[x], expected[x]) for x in value}
    rows = [
        years.select("year", "age", "survival", "discount").with_columns(
            decrement=pl.lit(label.decrement),
            benefit=pl.lit(label.benefit),
            is_implicit=label.is_implicit,
            chance=chance[label],
            amount=ratio(expected[label], chance[label]),
            factor=ratio(value[label], expected[label]),
            value=pl.col("survival") * pl.col("discount") * pl.Series(value[label]),
        )
        for label in value
    ]
    every = pl.concat([pl.DataFrame(schema=BENEFIT_COLUMNS), *rows], how="diagonal")
    return every.filter(pl.col("value") != 0)
