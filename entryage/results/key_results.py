"""One scenario's headline figures, as a long table."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import polars as pl

from entryage.census.standing import is_accruing
from entryage.funding.layers import inside
from entryage.funding.ledger import Ledger
from entryage.funding.paying.contributions import Contribution, contributions, payments, whole_plan
from entryage.funding.paying.fixed_rates import FixedContribution, in_all
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, IN_SERVICE, INACTIVE
from entryage.plan.interest import Terms
from entryage.plan.types import TRUST
from entryage.records import ratio
from entryage.results.measures import MEASURES
from entryage.valuation.grouping.keys import cost_group
from entryage.valuation.programs import program_of
from entryage.vectorized import known

TOTAL, ALL = "total", "all"
SPLITS = ("status", "tier", "cost_group")
LIABILITIES = ("pvfb", "aal", "normal_cost", "member_contributions", "pv_member_contributions")
AAL_PARTS = {"aal_active": IN_SERVICE, "aal_inactive": INACTIVE, "aal_in_pay": IN_PAY}

OF_PAY = ("payroll", "pv_future_pay", "normal_cost_payroll")  # which a census may not show
ONLY_IF_ANY: tuple[str, ...] = ("carried_liability", "normal_cost_load", "outside_payment")
ONLY_IF_ANY += ("implicit_aal", "next_year_implicit_payments")

Segment = tuple[str, str]  # a split, and a value of it
Figures = dict[str, Any]


@dataclass(frozen=True)
class Valuation:
    """Everything worked out for one scenario. `members` is empty where figures are supplied."""

    basis: Basis
    census: pl.DataFrame
    members: pl.DataFrame
    market_assets: float
    ledger: Ledger | None  # with no trust
    fixed: list[FixedContribution]
    outlook: pl.DataFrame
    totals: list[Any]  # records or mappings whose measures are for the whole plan


def summarize(valuation: Valuation) -> pl.DataFrame:
    """A figure that is unknown, or that would divide by nothing, has no row."""
    figures: dict[Segment, Figures] = {(TOTAL, ALL): {}}
    ledger = valuation.ledger
    funded = _funding_figures(valuation, ledger) if ledger else ()
    for segment, more in (*_census_figures(valuation), *funded):
        figures.setdefault(segment, {}).update(more)
    total, supplied = figures[TOTAL, ALL], _supplied(valuation.basis)
    total |= _known(supplied[TOTAL, ALL])
    if stated := valuation.basis.supplied:
        by_group = [x.pvfb for x in stated.cost_groups.values()]
        if by_group and None not in by_group:
            total.setdefault("pvfb", sum(map(known, by_group)))
    added = sum(cost.outside_census for cost in (ledger.costs if ledger else ()))
    total |= {x: total[x] + added for x in ("pvfb", "aal_in_pay") if x in total}
    for source in (ledger and ledger.experience, *valuation.totals):
        total |= _known(source)
    total |= _ratios(total, valuation, ledger) if ledger else {}
    for own in figures.values():
        own |= _cost_rates(own, valuation.basis)

    if not valuation.census["annual_pay"].count() and not ledger:
        figures = {
            key: {x: y for x, y in own.items() if x not in OF_PAY} for key, own in figures.items()
        }
    programs = {valuation.basis.program: figures}
    if ledger and valuation.basis.governs_trust:
        programs[TRUST] = {(TOTAL, ALL): _known(ledger.trust)}
    rows = [
        (program, *segment, measure, value, measure in supplied.get(segment, ()))
        for program, segments in programs.items()
        for segment, values in segments.items()
        for measure, value in values.items()
        if value is not None
    ]
    labels = dict.fromkeys(("program", "split", "segment", "measure"), pl.String)
    columns = {**labels, "value": pl.Float64, "is_supplied": pl.Boolean}
    return pl.DataFrame(rows, columns, orient="row")


def _known(source: Any) -> Figures:
    """The measures among a record's fields or a mapping's keys."""
    values = source if isinstance(source, Mapping) else asdict(source) if source else {}
    own = ((name, x) for name, x in values.items() if x or name not in ONLY_IF_ANY)
    return {name: value for name, value in own if name in MEASURES and value is not None}


def _census_figures(valuation: Valuation) -> Iterator[tuple[Segment, Figures]]:
    def among(statuses: tuple[str, ...], column: str) -> pl.Expr:
        return pl.col(column).filter(pl.col("status").is_in(statuses)).sum()

    census = valuation.census.with_columns(cost_group(valuation.basis.plan))
    pensions = {"annual_benefits": among(IN_PAY, "annual_benefit")}
    yield from _by_segment(
        census,
        members=pl.len(),
        payroll=pl.col("annual_pay").filter(is_accruing(valuation.basis.plan)).sum(),
        **(pensions if program_of(valuation.basis).pays_pensions else {}),
    )
    totals = {name: pl.sum(name) for name in (*LIABILITIES, "pv_future_pay", "normal_cost_payroll")}
    parts = {name: among(statuses, "aal") for name, statuses in AAL_PARTS.items()}
    yield from _by_segment(valuation.members, **totals, **parts)


def _by_segment(people: pl.DataFrame, **measures: pl.Expr) -> Iterator[tuple[Segment, Figures]]:
    for split in (TOTAL, *SPLITS):
        segment = pl.lit(ALL) if split == TOTAL else pl.col(split)
        totals = people.with_columns(segment=segment).group_by("segment").agg(**measures)
        for row in totals.sort("segment").iter_rows(named=True):
            yield (split, row.pop("segment")), row


def _funding_figures(valuation: Valuation, ledger: Ledger) -> Iterator[tuple[Segment, Figures]]:
    basis = valuation.basis
    due = contributions(ledger, basis)
    groups = []
    for cost, status, contribution in zip(ledger.costs, ledger.groups, due, strict=True):
        own = (layer for layer in inside(ledger.layers) if layer.cost_group == cost.cost_group)
        new_base = sum(x.balance for x in own if x.established_date == basis.valuation_date)
        groups.append(_known(cost) | _known(status) | {"new_base": new_base})
        yield ("cost_group", cost.cost_group), groups[-1] | _with_dates(contribution, basis)
    amounts = [x for x in groups[0] if x != "funded_ratio" and all(x in own for own in groups)]
    amounts += ["carried_liability"] * any(cost.carried_liability for cost in ledger.costs)
    yield (TOTAL, ALL), {name: sum(group.get(name, 0) for group in groups) for name in amounts}
    yield (TOTAL, ALL), _with_dates(whole := whole_plan(due, ledger.layers, basis), basis)
    if fixed := valuation.fixed:
        yield from ((("cost_group", each.cost_group), _known(each)) for each in fixed)
        yield (
            (TOTAL, ALL),
            _known(in_all(fixed, whole.projected_payroll * basis.rate_payroll_factor)),
        )
    for row in valuation.outlook.iter_rows(named=True):
        yield ("cost_group", row["cost_group"]) if row["cost_group"] else (TOTAL, ALL), _known(row)


def _with_dates(contribution: Contribution, basis: Basis) -> Figures:
    return _known(contribution) | {
        f"{name}_{payment.payment_date}": value
        for payment in payments([contribution], basis.plan)
        for name, value in _known(payment).items()
    }


def _cost_rates(segment: Figures, basis: Basis) -> Figures:
    if "normal_cost" not in segment:
        return {}
    pay = segment.get("normal_cost_payroll", segment.get("payroll"))
    as_paid = segment["member_contributions"] / Terms.of(basis.plan).from_mid_year
    return {
        "normal_cost_rate": ratio(segment["normal_cost"], pay),
        "member_rate": ratio(as_paid, pay),
    }


def _ratios(total: Figures, valuation: Valuation, ledger: Ledger) -> Figures:
    terms, market = Terms.of(valuation.basis.plan), valuation.market_assets
    aal, payroll, payment = total["aal"], total["payroll"], total["amortization_payment"]
    return {
        "market_assets": market,
        "side_funds": sum(fund.balance for fund in ledger.funds),
        "funded_ratio": ratio(total["valuation_assets"], aal),
        "market_funded_ratio": ratio(market, aal),
        "equivalent_amortization_years": terms.years_to_pay(
            sum(x.amortized for x in ledger.groups), payment
        ),
        "asset_volatility_ratio": ratio(market, payroll),
        "liability_volatility_ratio": ratio(aal, payroll),
    }


def _supplied(basis: Basis) -> dict[Segment, Figures]:
    """The figures that were given, not worked out. A total of such figures is marked, with None."""
    groups: dict[str, Figures] = {name: {} for name in basis.plan.funding.cost_groups}
    total: Figures = {}
    if basis.supplied:
        groups = {name: _known(dict(group)) for name, group in basis.supplied.cost_groups.items()}
        total = dict.fromkeys(name for group in groups.values() for name in group)
        total |= _known(dict(basis.supplied))
    given = _known(dict(basis.valuation))
    total |= dict.fromkeys(given)
    if basis.valuation.program_assets:
        total["valuation_assets"] = None
    if basis.valuation.asset_split:
        groups = {name: group | {"valuation_assets": None} for name, group in groups.items()}
    return {(TOTAL, ALL): total} | {("cost_group", name): group for name, group in groups.items()}
