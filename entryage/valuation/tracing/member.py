"""A member's trace, and the totals that its rows add up to."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_SERVICE
from entryage.plan.definition import complete
from entryage.valuation.arithmetic.arrays import Array, Whole, product_before
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.mortality import death_rates
from entryage.valuation.grouping.batches import Batch, batches
from entryage.valuation.grouping.cells import cells_of
from entryage.valuation.liabilities import value_members
from entryage.valuation.payments.former_members import SURVIVOR, FormerMembers, life_of
from entryage.valuation.rolling import Roll
from entryage.valuation.tracing.careers import Career, careers_of

TOTALS = (
    *("pvfb", "aal", "normal_cost", "member_contributions", "pv_future_pay"),
    *("pv_member_contributions", "tpl", "next_service_cost"),
)
LEAST_PAYMENT = 1e-9


@dataclass(frozen=True)
class Trace:
    """A member in service has `careers`. Anyone else has `payments`, one row a year."""

    basis: Basis
    careers: list[Career]
    payments: pl.DataFrame
    has_pay: bool = True
    paid_since: float = 0.0  # with interest, if it is rolled forward to a measurement date

    @property
    def totals(self) -> dict[str, float]:
        """Like a row of `member_liabilities`, but from the trace's own rows."""
        if not self.basis.years_rolled:
            return self.at_census
        own = pl.DataFrame([self.at_census]).select(
            "pvfb", "aal", "normal_cost", "tpl", "next_service_cost"
        )
        return (
            Roll(self.basis)
            .values(own, pl.DataFrame({"pvfb": [self.paid_since]}))
            .row(0, named=True)
        )

    @property
    def at_census(self) -> dict[str, float]:
        value = float(self.payments["value"].sum()) if len(self.payments) else 0.0
        totals = dict.fromkeys(TOTALS, 0.0) | dict.fromkeys(("pvfb", "aal", "tpl"), value)
        for career in self.careers:
            for name, amount in career_totals(career, self.basis.at_census):
                totals[name] += career.weight * amount
        if not self.has_pay:
            del totals["pv_future_pay"]
        return totals


def career_totals(career: Career, basis: Basis) -> Iterator[tuple[str, float]]:
    today = career.today
    rate, gasb_rate = career.cost_rate("cost_pay"), career.cost_rate("gasb_pay")
    pay, gasb_pay = pl.col("cost_pay"), pl.col("gasb_pay")
    paid_in = pl.col("member_rate") / (1 + basis.plan.assumptions.interest_rate) ** 0.5
    this_year = pl.col("year") == basis.year_beginning
    stated, for_gasb = (pl.col(name) * this_year for name in ("stated_pay", "stated_gasb_pay"))
    yield "pvfb", today.benefit_value
    yield "pv_future_pay", today.present_value(pay)
    future, coming = rate * today.present_value(pay), rate * today.present_value(stated)
    if (costs := career.other_costs) is not None:
        future, coming = float(costs["value"].sum()), costs["stated"][0]
    yield "aal", today.benefit_value - future
    yield "normal_cost", coming * basis.to_due_date
    yield "member_contributions", today.present_value(stated * paid_in) * basis.to_due_date
    yield "pv_member_contributions", today.present_value(pay * paid_in)
    yield "tpl", today.benefit_value - gasb_rate * today.present_value(gasb_pay)
    yield "next_service_cost", gasb_rate * today.present_value(for_gasb)


def trace_member(member: pl.DataFrame, basis: Basis) -> Trace:
    """`member` is one row of a validated census."""
    member, own = complete(member, basis.plan), basis.at_census
    parts = list(batches(cells_of(member, own), own))  # there are two if a share of it is frozen
    paid = value_members(member, Roll(basis).paying, "pvfb").item() if basis.years_rolled else 0.0
    if (status := parts[0].status) in IN_SERVICE:
        careers = [career for batch in parts for career in careers_of(batch, status)]
        return Trace(basis, careers, pl.DataFrame(), bool(member["annual_pay"][0]), paid)
    if parts[0].program.pays_pensions:
        return Trace(basis, [], _payments(parts[0], status))
    return Trace(basis, [], _health_payments(parts, status), paid_since=paid)


def _health_payments(parts: list[Batch], status: str) -> pl.DataFrame:
    group, age, spouse_age = parts[0].group, parts[0].key("age"), parts[0].key("spouse_age")
    every = [(x.program.former_members(x.rows, status), x.totals) for x in parts]

    def paid(*kinds: bool) -> Array:
        own = (
            (replace(x, flows=[f for f in x.flows if f.label.is_implicit in kinds]), totals)
            for x, totals in every
        )
        total: Array = np.sum([x.payments(totals) for x, totals in own], axis=0)
        return total

    (whole, opening), implicit = paid(False, True), paid(True)[0]
    year = np.arange(len(whole))
    dying = death_rates(group, life_of(status), group.sex, age + year, year)
    rows = pl.DataFrame({"year": group.basis.year_beginning + year, "age": age + year})
    rows = rows.with_columns(death=dying, survival=product_before(1 - dying))
    if status != "beneficiary" and group.enrollment.coverage not in ("single", "with_children"):
        rows = rows.with_columns(**_spouse(group, spouse_age, year))
    rows = rows.with_columns(explicit=whole - implicit, implicit=implicit)
    return _discounted(rows, group, np.abs(whole) + np.abs(implicit), opening)


def _spouse(group: Group, age: Whole, year: Whole) -> dict[str, Array | Whole]:
    dying = death_rates(group, "beneficiary", group.spouse_sex, age + year, year)
    return {"spouse_age": age + year, "spouse_survival": product_before(1 - dying)}


def _discounted(rows: pl.DataFrame, group: Group, paid: Array, opening: Array) -> pl.DataFrame:
    """Until the last payment."""
    discount = group.discount ** np.arange(len(rows))
    rows = rows.with_columns(opening_value=opening, discount=discount, value=opening * discount)
    return rows.head(int(np.flatnonzero(np.abs(paid) > LEAST_PAYMENT).max(initial=0)) + 1)


def _payments(batch: Batch, status: str) -> pl.DataFrame:
    group, basis = batch.group, batch.group.basis
    age, spouse_age = batch.key("age"), batch.key("spouse_age")
    members = FormerMembers(batch.rows, status)
    cash_flows = members.cash_flows
    paid, opening = cash_flows.payments(batch.totals)
    year = np.arange(len(paid))

    def of(is_survivor: bool) -> pl.Series:
        flows = [x for x in cash_flows.flows if (x.label.benefit == SURVIVOR) == is_survivor]
        return pl.Series(replace(cash_flows, flows=flows).payments(batch.totals)[0])

    dying = 0.0 * year if status == "refund_due" else members.dying(year)
    columns = {"year": basis.year_beginning + year, "age": age + year}
    rows = pl.DataFrame(columns).with_columns(death=dying, survival=product_before(1 - dying))
    if batch.totals["survivor_benefit"].any() or batch.totals["pop_up"].any():
        rows = rows.with_columns(**_spouse(group, spouse_age, year), to_survivor=of(True))
    return _discounted(rows.with_columns(to_member=of(False)), group, paid, opening)
