"""The figures of GASB's ten-year schedules, which each year adds a row to."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl

from entryage.accounting.net_pension_liability import NetPensionLiability
from entryage.accounting.total_liability import TotalLiability
from entryage.funding.assets.financials import Changes
from entryage.plan.basis import Basis
from entryage.records import to_frame

WORST_RETURN, BEST_RETURN = -0.999, 10.0
MOST_UNFOOTED = 0.001  # of the liability


def money_weighted_return(
    flows: pl.DataFrame, opening: float, closing: float, today: date
) -> float | None:
    """The rate at which the opening value and each dated flow grow to the closing value."""
    days = today - pl.select(pl.lit(today).dt.offset_by("-1y")).item()
    invested_for = (today - flows["flow_date"]).dt.total_days().to_numpy() / days.days
    amounts, times = np.append(flows["amount"].to_numpy(), opening), np.append(invested_for, 1)

    def excess(rate: float) -> float:
        return float(amounts @ (1 + rate) ** times - closing)

    if flows.is_empty() or excess(WORST_RETURN) * excess(BEST_RETURN) >= 0:
        return None
    from scipy.optimize import brentq  # slow to import

    return float(brentq(excess, WORST_RETURN, BEST_RETURN, xtol=1e-13))


def this_years_row(
    accounts: NetPensionLiability,
    total: TotalLiability,
    statement: Changes,
    flows: pl.DataFrame,
    basis: Basis,
) -> pl.DataFrame:
    given, today = basis.valuation, basis.valuation_date
    held = given.investments
    whole = statement.opening_net_position, statement.closing_net_position
    ends = (held.opening, held.closing) if held else whole
    received = statement.employer_contributions + statement.nonemployer_contributions
    actual = given.actual_contribution
    figures = {
        "fiscal_year": basis.fiscal_year,
        "benefits_and_refunds": statement.benefits_and_refunds,
        "employer_contributions": statement.employer_contributions,
        "nonemployer_contributions": statement.nonemployer_contributions,
        "member_contributions": statement.member_contributions,
        "net_investment_income": statement.net_investment_income,
        "admin_expenses": statement.admin_expenses,
        "other_changes": statement.other_changes + statement.other_income,
        "determined_contribution": given.determined_contribution,
        "actual_contribution": received if actual is None else actual,
        "money_weighted_return": money_weighted_return(flows, *ends, today),
        "single_discount_rate": total.single_discount_rate,
        "next_service_cost": total.next_service_cost,
        "next_service_life": total.next_service_life,
    }
    return to_frame([accounts]).with_columns(pl.lit(x).alias(name) for name, x in figures.items())


def unfooted_years(history: pl.DataFrame) -> Iterator[str]:
    """Those whose changes do not lead from the year before, by more than rounding would explain."""
    others = pl.sum_horizontal("tpl_plan_change", "tpl_experience", "tpl_assumption_change")
    change = pl.col("service_cost") + pl.col("tpl_interest") - pl.col("benefits_and_refunds")
    opening = pl.when(pl.col("fiscal_year").diff() == 1).then(pl.col("tpl").shift())
    rows = history.sort("fiscal_year").select(
        "fiscal_year", "tpl", implied=opening + change + others
    )
    for year, tpl, implied in rows.drop_nulls().rows():
        if abs(implied - tpl) > MOST_UNFOOTED * tpl:
            yield (
                f"in opening/history.csv, {year}'s changes lead to a liability of {implied:,.0f}, "
                f"and not to its tpl of {tpl:,.0f}. Is a sign wrong? Payments are positive"
            )
