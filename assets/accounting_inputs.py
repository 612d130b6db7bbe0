"""Reading and validating a year's files for GASB's statements."""

from collections.abc import Iterator
from datetime import timedelta

import polars as pl

from assets.inputs import Files, is_earlier
from entryage.accounting.cost_sharing import contributor_problems
from entryage.accounting.deferrals import Deferral
from entryage.files.cells import name_key
from entryage.files.table import Rule, SourceTable
from entryage.funding.financials import Changes
from entryage.plan.basis import Basis
from entryage.plan.types import PENSION
from entryage.problems import Problem
from entryage.records import from_frame
from schemas.accounting_inputs import EMPLOYER_SOURCES


def read_employers(files: Files, pension: Changes | None) -> pl.DataFrame:
    """With no statements, the totals are not checked."""
    basis = pl.col("proportion_basis")
    name = pl.col("employer").map_elements(name_key, pl.String)
    is_whole = Rule(
        "proportion_basis",
        "a value in every row or in none",
        basis.is_not_null() | (basis.count() == 0),
    )
    return files.read(
        "employers",
        [is_whole, Rule("employer", "a name that no other row has", name.is_unique())],
        whole=lambda table: contributor_problems(table, pension) if pension else (),
    )


def read_investment_flows(files: Files, basis: Basis, pension: Changes | None) -> pl.DataFrame:
    def total(table: SourceTable) -> Iterator[Problem]:
        if pension and basis.valuation.investments is None:
            found, wanted = (
                float(table.frame["amount"].sum()),
                pension.net_cash_flow + pension.other_income,
            )
            if abs(found - wanted) > len(table.frame):  # each may be rounded to a dollar
                expected = f"flows that add up to {wanted:,.0f}, or `investments` in valuation.yaml"
                yield Problem(table.file, expected, f"{found:,.0f}", column="amount")

    today = basis.valuation_date
    is_within = pl.col("flow_date").is_between(today - timedelta(days=366), today)
    in_year = Rule("flow_date", f"a date in the year to {today}", is_within)
    return files.read("investment_flows", [in_year], whole=total)


def read_asset_allocation(files: Files) -> pl.DataFrame:
    def total(table: SourceTable) -> Iterator[Problem]:
        shares = table.frame["target_share"]
        if shares.count() and abs(float(shares.sum()) - 1) > 0.005:
            yield Problem(
                table.file, "shares that add up to 1", f"{shares.sum():g}", None, shares.name
            )

    return files.read("asset_allocation", whole=total)


def read_opening_deferrals(files: Files, program: str = PENSION) -> list[Deferral]:
    folder = files.folder
    year, source = pl.col("fiscal_year"), pl.col("source")
    is_past = (year < folder.year) | ((year == folder.year) & (source == "investment"))
    is_owned = source.is_in(EMPLOYER_SOURCES) == pl.col("employer").is_not_null()
    rules = [
        Rule("fiscal_year", f"a year before {folder.year}, or that year for investment", is_past),
        Rule("employer", f"a name for {' and '.join(EMPLOYER_SOURCES)} only", is_owned),
    ]
    return from_frame(Deferral, files.read("opening/deferrals", rules).filter(program=program))


def read_opening_history(files: Files, program: str = PENSION) -> pl.DataFrame:
    rows = files.read("opening/history", [is_earlier("fiscal_year", files.folder)])
    return rows.filter(program=program).drop("program")


def read_opening_costs(files: Files, program: str = PENSION) -> pl.DataFrame:
    year = files.folder.year
    is_past = Rule("fiscal_year", f"{year} or earlier", pl.col("fiscal_year") <= year)
    return files.read("opening/annual_costs", [is_past]).filter(program=program).drop("program")
