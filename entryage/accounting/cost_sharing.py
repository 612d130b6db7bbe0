"""Each contributor's proportionate share of a cost-sharing plan, in cents that add up."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from entryage.accounting.deferrals import Deferral, EmployerSource, reported
from entryage.accounting.expense import PensionExpense
from entryage.accounting.net_pension_liability import NetPensionLiability
from entryage.files.table import SourceTable
from entryage.files.values.cells import name_key
from entryage.funding.assets.financials import ROUNDING, Changes
from entryage.problems import Problem
from entryage.valuation.arithmetic.arrays import Array

EMPLOYER, NONEMPLOYER = "employer", "nonemployer"
LIABILITIES = ("npl", "npl_rate_down", "npl_rate_up", "npl_trend_down", "npl_trend_up")


@dataclass(frozen=True)
class Collective:
    year: int
    accounts: NetPensionLiability
    expense: PensionExpense
    deferrals: list[Deferral]
    statement: Changes
    has_trust: bool = True

    @property
    def opening_position(self) -> float:
        """Last year's net pension liability, less its net deferred outflows."""
        npl = (self.accounts.opening_tpl or 0) - self.statement.opening_net_position
        return npl - sum(each.balance(self.year - 1) for each in self.deferrals)


@dataclass(frozen=True)
class Shares:
    """Tables like the warehouse's `employer_shares`, `employer_deferrals` and
    `employer_recognition`."""

    shares: pl.DataFrame
    deferrals: pl.DataFrame
    recognition: pl.DataFrame


def in_cents(dollars: Array, total: float | None = None) -> Array:
    """Each to a cent, with the largest remainders rounded up so that the total's cents are kept."""
    exact = np.round(dollars * 100, 4)
    cents = np.floor(exact)
    whole = round(round(float(dollars.sum()) if total is None else total, 2) * 100)
    cents[np.argsort(cents - exact, kind="stable")[: max(whole - int(cents.sum()), 0)]] += 1
    rounded: Array = cents / 100 + 0.0  # the sum turns -0.0 into 0.0
    return rounded


def contributor_problems(table: SourceTable, statement: Changes | None) -> Iterator[Problem]:
    """The list must account for the employer contributions of any statement."""
    rows = table.frame
    yield from _unaccounted(table, statement) if statement else ()
    if not _bases(rows).sum() > 0:
        yield Problem(table.file, "contributions, or a proportion_basis, above 0")
    last = rows["last_proportion"]
    if last.count() and abs(float(last.sum()) - 1) > 1e-4:
        yield Problem(table.file, "shares that add up to 1", f"{last.sum():g}", None, last.name)


def _unaccounted(table: SourceTable, statement: Changes) -> Iterator[Problem]:
    rows, is_employer = table.frame, pl.col("kind").fill_null(EMPLOYER) == EMPLOYER
    own = float(rows.filter(is_employer)["contributions"].sum())
    others = float(rows.filter(~is_employer)["contributions"].sum())
    if abs(own - statement.employer_contributions) >= ROUNDING:
        expected = (
            f"employers' contributions that add up to {statement.employer_contributions:,.2f}"
        )
        yield Problem(table.file, expected, f"{own:,.2f}", column="contributions")
    if others - statement.nonemployer_contributions >= ROUNDING:
        expected = (
            f"nonemployers' contributions of at most {statement.nonemployer_contributions:,.2f}"
        )
        yield Problem(table.file, expected, f"{others:,.2f}", column="contributions")


def _bases(contributors: pl.DataFrame) -> Array:
    has_basis = contributors["proportion_basis"].count()
    column = "proportion_basis" if has_basis else "contributions"
    return contributors[column].fill_null(0).to_numpy()


def proportions_of(contributors: pl.DataFrame) -> dict[str, float]:
    bases = _bases(contributors)
    return dict(zip(contributors["employer"], (bases / (bases.sum() or 1)).tolist(), strict=True))


def allocate(
    contributors: pl.DataFrame,
    last_proportions: Mapping[str, float],
    brought: list[Deferral],
    collective: Collective,
) -> Shares:
    """Those who have left stay on, with no proportion, until their own deferrals are recognized."""
    year, accounts, expense = collective.year, collective.accounts, collective.expense
    # A name keeps its history through a change of case or spacing.
    listed = {name_key(name): name for name in contributors["employer"]}
    last_proportions = {listed.get(name_key(name), name): x for name, x in last_proportions.items()}
    earlier = [
        replace(each, employer=listed.get(name_key(str(each.employer)), each.employer))
        for each in brought
        if each.balance(year - 1)
    ]
    known = {name for name, share in last_proportions.items() if share}
    gone = (known | {str(each.employer) for each in earlier}) - set(contributors["employer"])
    leavers = pl.DataFrame({"employer": sorted(gone)}, {"employer": pl.String})
    rows = pl.concat([contributors, leavers], how="diagonal")
    names, paid = rows["employer"].to_list(), rows["contributions"].fill_null(0).to_numpy()
    proportion = _bases(rows) / _bases(rows).sum()
    last = np.array([last_proportions.get(name, 0) for name in names])
    is_last_known = bool(last.any())
    last = last / last.sum() if is_last_known else proportion

    new: dict[EmployerSource, Array] = {
        "proportion_change": in_cents((proportion - last) * collective.opening_position, 0),
        "contribution_difference": in_cents(paid - proportion * paid.sum(), 0),
    }
    own = earlier + [
        Deferral(source, year, float(amount), expense.recognition_years, name)
        for source, amounts in new.items()
        for name, amount in zip(names, amounts, strict=True)
        if amount
    ]
    layers = _own_layers(own, year)

    def share(amount: float | None) -> Array | None:
        return None if amount is None else in_cents(proportion * amount, amount)

    statement = collective.statement
    unlisted = statement.employer_contributions + statement.nonemployer_contributions - paid.sum()
    if not collective.has_trust:  # the employers paid that too, as with the implicit subsidy
        paid, unlisted = paid + in_cents(proportion * unlisted, unlisted), 0.0
    amounts = {name: getattr(accounts, name) for name in LIABILITIES}
    amounts |= {"share_of_expense": expense.pension_expense, "nonemployer_revenue": unlisted}
    for source, (outflows, inflows) in reported(collective.deferrals, year).items():
        amounts |= {f"{source}_outflows": outflows, f"{source}_inflows": inflows}
    shares = rows.select("employer", "contributions_after_measurement").with_columns(
        kind=rows["kind"].fill_null(EMPLOYER),
        contributions=paid,
        last_proportion=pl.lit(last if is_last_known else None, pl.Float64),
        proportion=proportion,
        **{name: pl.lit(share(amount), pl.Float64) for name, amount in amounts.items()},
    )
    future = _recognition(names, proportion, own, collective)
    return Shares(_with_own_amounts(shares, layers), layers, future)


def _own_layers(own: list[Deferral], year: int) -> pl.DataFrame:
    """Layers of one year and source offset each other, so they are rounded together."""
    vintages: dict[tuple[str, int], list[Deferral]] = defaultdict(list)
    for each in own:
        vintages[each.source, each.fiscal_year].append(each)
    rows = []
    for layers in vintages.values():
        closing = in_cents(np.array([x.balance(year) for x in layers]))
        opening = in_cents(np.array([x.balance(year) + x.recognized(year) for x in layers]))
        rows += [
            (x.employer, x.source, x.fiscal_year, x.amount, x.years, round(was - now, 2), now)
            for x, was, now in zip(layers, opening, closing, strict=True)
        ]
    labels = {"employer": pl.String, "source": pl.String, "fiscal_year": pl.Int64}
    figures = dict.fromkeys(("amount", "years", "recognized", "balance"), pl.Float64)
    return pl.DataFrame(rows, labels | figures, orient="row").with_columns(name=None)


def _with_own_amounts(shares: pl.DataFrame, layers: pl.DataFrame) -> pl.DataFrame:
    balance = pl.col("balance")
    own = layers.group_by("employer").agg(
        own_outflows=balance.clip(lower_bound=0).sum().round(2),
        own_inflows=(-balance).clip(lower_bound=0).sum().round(2),
        own_recognized=pl.col("recognized").sum().round(2),
    )
    joined = shares.join(own, "employer", "left", maintain_order="left")
    joined = joined.with_columns(pl.col("^own_.*$").fill_null(0.0))
    total = pl.col("share_of_expense") + pl.col("own_recognized")
    return joined.with_columns(pension_expense=total.round(2))


def _recognition(
    names: list[str], proportion: Array, own: list[Deferral], collective: Collective
) -> pl.DataFrame:
    position, frames = {name: index for index, name in enumerate(names)}, []
    year = collective.year
    while any(each.balance(year) for each in (*own, *collective.deferrals)):
        year += 1
        amounts = proportion * sum(each.recognized(year) for each in collective.deferrals)
        for each in own:
            amounts[position[str(each.employer)]] += each.recognized(year)
        columns = {"employer": names, "recognition_year": year, "recognized": in_cents(amounts)}
        frames.append(pl.DataFrame(columns))
    return pl.concat(frames) if frames else pl.DataFrame()
