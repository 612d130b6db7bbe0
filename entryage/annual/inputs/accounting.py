"""Reading and validating a year's files for GASB's statements."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import polars as pl

from entryage.accounting.cost_sharing import contributor_problems
from entryage.accounting.deferrals import Deferral
from entryage.annual.inputs.files import Files
from entryage.files.table import Rule, SourceTable
from entryage.files.values.cells import name_key
from entryage.funding.assets.financials import Changes, Statements
from entryage.plan.basis import Basis
from entryage.plan.types import PENSION
from entryage.problems import Problem, shortest
from entryage.records import from_frame
from entryage.tables.inputs.accounting import EMPLOYER_SOURCES


def read_employers(files: Files, statements: Statements, has_trust: bool) -> pl.DataFrame:
    """The totals of a program that has no statements here are not checked. Nor are those of a plan
    with no trust, whose payments are in part the valuation's own estimate."""

    def totals(table: SourceTable) -> Iterator[Problem]:
        for program in sorted(statements.keys() & {*table.frame["program"]}):
            own = table.filter(table.frame["program"] == program)
            yield from contributor_problems(own, statements[program] if has_trust else None)

    basis = pl.col("proportion_basis")
    name = pl.col("employer").map_elements(name_key, pl.String)
    is_whole = basis.is_not_null() | (basis.count().over("program") == 0)
    rules = [
        Rule("proportion_basis", "a value in every row or in none", is_whole),
        Rule("employer", "a name that no other row has", pl.struct(name, "program").is_unique()),
    ]
    return files.read("employers", rules, whole=totals)


def read_investment_flows(files: Files, basis: Basis, statement: Changes | None) -> pl.DataFrame:
    def total(table: SourceTable) -> Iterator[Problem]:
        if statement and basis.valuation.investments is None:
            found = float(table.frame["amount"].sum())
            wanted = statement.net_cash_flow + statement.other_income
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
            found = f"{shares.sum():g}"
            yield Problem(table.file, "shares that add up to 1", found, column=shares.name)

    return files.read("asset_allocation", whole=total)


def read_opening_deferrals(files: Files, program: str = PENSION) -> list[Deferral]:
    is_owned = pl.col("source").is_in(EMPLOYER_SOURCES) == pl.col("employer").is_not_null()
    rule = Rule("employer", f"a name for {' and '.join(EMPLOYER_SOURCES)} only", is_owned)
    is_shared = pl.col("name").is_null() | pl.col("source").is_in(
        ["experience", "assumption_change"]
    )
    named = Rule("name", "a name for experience and assumption_change only", is_shared)
    rows = _read_past(files, "deferrals", rule, named).filter(program=program)
    return from_frame(Deferral, rows)


def read_opening_history(files: Files, program: str = PENSION) -> pl.DataFrame:
    return _read_past(files, "history").filter(program=program).drop("program")


def read_opening_costs(files: Files, program: str = PENSION) -> pl.DataFrame:
    return _read_past(files, "annual_costs").filter(program=program).drop("program")


def _is_past(name: str, year: int) -> Rule:
    """`year` is the one just ended."""
    own = pl.col("fiscal_year")
    if name == "history":
        return Rule("fiscal_year", f"a year before {year}", own < year)
    if name == "annual_costs":
        return Rule("fiscal_year", f"{year} or earlier", own <= year)
    is_apart = (pl.col("source") == "investment") | pl.col("name").is_not_null()
    expected = f"a year before {year}, or that year for investment or a layer with a name"
    return Rule("fiscal_year", expected, (own < year) | ((own == year) & is_apart))


def _read_past(files: Files, name: str, *rules: Rule) -> pl.DataFrame:
    late = int(_is_named_for_valuations(files))
    rows = files.read(f"opening/{name}", [_is_past(name, files.fiscal_year + late), *rules])
    if late and len(rows):
        files.notes.append(
            f"{shortest(files.folder.opening)}: fiscal years seem to be named for their "
            f"valuations, so {files.fiscal_year} is read as {files.fiscal_year - 1}, and so on. "
            "Name each for the calendar year in which it ended"
        )
    return rows.with_columns(pl.col("fiscal_year") - late)


def _is_named_for_valuations(files: Files) -> bool:
    """As results format 1 had them, which makes a year that ends on January 1 one too late."""
    if files.fiscal_year == files.folder.year:
        return False
    quiet = replace(files, notes=[])
    return not all(
        quiet.read(f"opening/{name}").select(_is_past(name, files.fiscal_year).holds.all()).item()
        for name in ("history", "deferrals", "annual_costs")
    )
