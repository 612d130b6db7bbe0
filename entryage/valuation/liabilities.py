"""Valuing a whole census: results by member, by benefit and by year of payment."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
import polars as pl

from entryage.census.frames import validated
from entryage.plan.basis import Basis
from entryage.plan.definition import complete
from entryage.plan.policy.cost_methods import ENTRY_AGE
from entryage.plan.types import DECREMENTS, HEALTH
from entryage.threads import each_of
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.arithmetic.scaled import Scaled, Totals, added
from entryage.valuation.grouping.batches import CHUNK_SIZE, Batch, batches
from entryage.valuation.grouping.cells import cells_of
from entryage.valuation.grouping.keys import SEGMENT
from entryage.valuation.grouping.tally import Tally
from entryage.valuation.health.covered_group import with_covered_group
from entryage.valuation.kernel import Values, value_batch
from entryage.valuation.methods.unit_credit import METHODS
from entryage.valuation.programs import KINDS, program_of
from entryage.valuation.rolling import Roll, paying

T = TypeVar("T")

MEASURES = (
    *("pvfb", *(f"pvfb_{name}" for name in DECREMENTS), "aal", "normal_cost"),
    *("member_contributions", "pv_future_pay", "pv_member_contributions"),
    *("tpl", "next_service_cost", "future_service", "normal_cost_payroll"),
)
IMPLICIT = KINDS[HEALTH].measures  # 0 for a pension
BENEFIT_KEYS = [*SEGMENT, "decrement", "benefit"]
PAYMENTS = ("benefit_payments", "present_value", "lump_sums", "implicit_payments")
PAYROLL = ("payroll", "normal_cost", "member_contributions")
COUNTS = (
    *("active_members", "annual_pay", "retirees"),
    *("normal_cost_payroll", "stated_normal_cost", "stated_member_contributions"),
)
FEWEST_FOR_THREADS = 100_000  # members, under formulas that are worked out for each
NOISE = 1e-7  # what a payment for a term leaves in the years after it


@dataclass(frozen=True)
class Liabilities:
    """Tables like the warehouse's `member_liabilities`, `benefit_liabilities`,
    `expected_payments`, `expected_payroll`, `expected_members` and `cost_methods`."""

    members: pl.DataFrame
    benefits: pl.DataFrame
    payments: pl.DataFrame
    payroll: pl.DataFrame
    counts: pl.DataFrame
    methods: pl.DataFrame

    @property
    def by_year(self) -> pl.DataFrame:
        """The rows of `payments`, `payroll` and `counts` together."""
        return pl.concat([self.payments, self.payroll, self.counts], how="diagonal")


def value_census(
    census: pl.DataFrame, basis: Basis, chunk_size: int = CHUNK_SIZE, *, validate: bool = True
) -> Liabilities:
    """At most `chunk_size` careers at a time. One from `read_census` is valid already."""
    census = validated(census, basis.at_census) if validate else census
    basis = with_covered_group(basis, lambda: complete(census, basis.plan))
    members, benefits, by_year, methods = _valued(census, basis.at_census, chunk_size)
    if basis.years_rolled:
        roll = Roll(basis)
        paid = _valued(census, roll.paying, chunk_size)
        by_benefit = benefits.select(BENEFIT_KEYS).join(
            paid[1], BENEFIT_KEYS, "left", maintain_order="left"
        )
        in_all = pl.DataFrame({"pvfb": [paid[0]["pvfb"].sum()] * len(methods)})
        members, benefits = (
            roll.values(members, paid[0]),
            roll.values(benefits, by_benefit.fill_null(0)),
        )
        by_year, methods = roll.by_year(by_year, SEGMENT), roll.values(methods, in_all)
    keys, people = (*SEGMENT, "payment_year"), pl.col("active_members") + pl.col("retirees")
    is_paid = pl.max_horizontal(pl.col("benefit_payments", "implicit_payments").abs()) > NOISE
    return Liabilities(
        members.with_columns(pl.lit(0.0).alias(x) for x in IMPLICIT if x not in members),
        benefits,
        by_year.select(*keys, *PAYMENTS).filter(is_paid),
        by_year.select(*keys, *PAYROLL).filter(pl.col("payroll") > 0),
        by_year.select(*keys, *COUNTS).filter(people > NOISE),
        methods,
    )


def value_members(census: pl.DataFrame, basis: Basis, *measures: str) -> pl.DataFrame:
    """Those columns of `value_census`'s `members` alone, which is quicker."""
    basis = with_covered_group(basis, lambda: complete(census, basis.plan))
    if basis.years_rolled:
        roll, every = Roll(basis), (*MEASURES, *IMPLICIT)
        both = (value_members(census, x, *every) for x in (basis.at_census, roll.paying))
        return roll.values(*both).select(measures)
    valuer = _Valuer(census, basis.at_census, measures)
    deque(valuer.value(CHUNK_SIZE, lambda *_: None), maxlen=0)
    return pl.DataFrame(valuer.tally.by_member())


def expected_payments(census: pl.DataFrame, basis: Basis, weights: Sequence[float]) -> pl.Series:
    """Each member's health payments in the years after the census, times the `weights`."""
    return value_members(census, paying(basis, *weights), "pvfb")["pvfb"]


def _valued(census: pl.DataFrame, basis: Basis, chunk_size: int) -> tuple[pl.DataFrame, ...]:
    """By member, by benefit, by year and by cost method."""
    valuer, benefits = _Valuer(census, basis, (*MEASURES, *program_of(basis).measures)), []
    credits: list[tuple[str, float, float]] = []
    years: dict[tuple[str, ...], list[dict[str, Array]]] = defaultdict(list)
    for totals in valuer.value(chunk_size, _BatchTotals.of):
        benefits += [totals.segment | row for row in totals.benefits]
        years[tuple(totals.segment.values())] += totals.by_year
        credits += totals.by_method
    rows = [_yearly_rows(each, years[each], basis) for each in sorted(years)]
    by_year = _when_due(pl.concat(rows or [_yearly_rows(("",) * 3, [], basis)]), basis)
    members, by_benefit = valuer.members(), pl.DataFrame(benefits, _BENEFIT_COLUMNS)
    by_benefit = _when_due(by_benefit.group_by(BENEFIT_KEYS).sum().sort(BENEFIT_KEYS), basis)
    return members, by_benefit, by_year, _by_method(members, credits, basis)


class _BatchTotals(NamedTuple):
    segment: dict[str, str]
    benefits: list[dict[str, Any]]
    by_year: list[dict[str, Array]]
    by_method: list[tuple[str, float, float]]

    @classmethod
    def of(cls, batch: Batch, values: Values) -> "_BatchTotals":
        benefits, by_year = _benefit_rows(values, batch.totals), (x() for x in values.by_year)
        return cls(
            batch.segment,
            list(benefits),
            list(by_year),
            [x for each in values.by_method for x in each()],
        )


class _Valuer:
    def __init__(self, census: pl.DataFrame, basis: Basis, measures: Sequence[str]) -> None:
        self.census, self.basis = program_of(basis).covered(complete(census, basis.plan)), basis
        self.cells = cells_of(self.census, basis)
        self.tally = Tally(self.cells, measures)

    def value(self, chunk_size: int, summarize: Callable[[Batch, Values], T]) -> Iterator[T]:
        def work(batch: Batch) -> tuple[Batch, list[tuple[str, Scaled]], T]:
            values = value_batch(batch)
            measures = _member_measures(values, self.basis.to_due_date)
            return batch, list(measures), summarize(batch, values)

        every = batches(self.cells, self.basis, chunk_size)
        is_large = bool(self.basis.usage.by_member) and len(self.census) >= FEWEST_FOR_THREADS
        for batch, measures, summary in each_of(work, every, is_large=is_large):
            self.tally.add(batch, measures)
            yield summary

    def members(self) -> pl.DataFrame:
        keys = self.census.select("member_id", "status", "tier")
        keys = keys.with_columns(self.cells.of_members("cost_group"))
        return keys.hstack(pl.DataFrame(self.tally.by_member()))


def _when_due(rows: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """A year's costs carry interest to the date on which contributions are due."""
    costs = pl.col("^(stated_|implicit_)?(normal_cost|member_contributions)$")
    return rows.with_columns(costs * basis.to_due_date)


def _by_method(
    members: pl.DataFrame, credits: list[tuple[str, float, float]], basis: Basis
) -> pl.DataFrame:
    pvfb, aal, cost = (float(members[name].sum()) for name in ("pvfb", "aal", "normal_cost"))
    own: str = basis.plan.funding.cost_method.for_members.name
    rows = [(own, aal, cost)]
    for method in (each for each in (ENTRY_AGE, *METHODS) if each != own):
        unearned = sum(amount for name, amount, _ in credits if name == method)
        cost = sum(amount for name, _, amount in credits if name == method)
        rows.append((method, pvfb - unearned, cost * basis.to_due_date))
    return pl.DataFrame(rows, ["method", "aal", "normal_cost"], orient="row")


def _member_measures(values: Values, to_due_date: float) -> Iterator[tuple[str, Scaled]]:
    pvfb, others = added(values.pvfb.values()), defaultdict(Scaled, values.others)
    for name in DECREMENTS:
        yield f"pvfb_{name}", added(x for own, x in values.pvfb.items() if own.decrement == name)
    implicit = added(x for own, x in values.pvfb.items() if own.is_implicit)
    yield from {
        **others,
        "implicit_pvfb": implicit,
        "implicit_tpl": implicit - others["pv_implicit_service_cost"],
        "pvfb": pvfb,
        "aal": pvfb - added(values.pv_future_normal_cost.values()),
        "tpl": pvfb - others["pv_future_service_cost"],
        "normal_cost": added(values.normal_cost.values()) * to_due_date,
        "member_contributions": others["member_contributions"] * to_due_date,
    }.items()


_BENEFIT_COLUMNS = {
    **dict.fromkeys(BENEFIT_KEYS, pl.String),
    **dict.fromkeys(("pvfb", "aal", "normal_cost"), pl.Float64),
    **dict.fromkeys(("implicit_pvfb", "implicit_aal", "implicit_normal_cost"), pl.Float64),
}


def _benefit_rows(values: Values, totals: Totals) -> Iterator[dict[str, Any]]:
    for label in values.pvfb | values.normal_cost:  # in DROP, some have a cost and no value
        pvfb, future_cost, normal_cost = (
            each.get(label, Scaled()).total(totals)
            for each in (values.pvfb, values.pv_future_normal_cost, values.normal_cost)
        )
        if pvfb or future_cost or normal_cost:
            amounts = {"pvfb": pvfb, "aal": pvfb - future_cost, "normal_cost": normal_cost}
            implicit = {f"implicit_{name}": x * label.is_implicit for name, x in amounts.items()}
            yield {"decrement": label.decrement, "benefit": label.benefit} | amounts | implicit


def _yearly_rows(
    segment: tuple[str, ...], batches: list[dict[str, Array]], basis: Basis
) -> pl.DataFrame:
    years = max((len(amounts) for batch in batches for amounts in batch.values()), default=1)
    columns = {name: np.zeros(years) for name in (*PAYMENTS, *PAYROLL, *COUNTS)}
    for name, amounts in (each for batch in batches for each in batch.items()):
        columns[name][: len(amounts)] += amounts
    labels = {name: [code] * years for name, code in zip(SEGMENT, segment, strict=True)}
    year = basis.year_ending + np.arange(years)
    return pl.DataFrame({**labels, "payment_year": year, **columns})
