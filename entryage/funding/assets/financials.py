"""The statements of fiduciary net position and of its changes."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, fields

import polars as pl

from entryage.files.table import Rule, SourceTable
from entryage.plan.types import TRUST
from entryage.problems import Problem

ASSETS = ("cash", "receivables", "investments", "other_assets")
POSITION = (*ASSETS, "total_assets", "liabilities", "total_liabilities", "net_position")
DEDUCTIONS = ("investment_expenses", "benefit_payments", "refunds", "admin_expenses")
OPENING, CLOSING = "opening_net_position", "closing_net_position"
TOTALS = ("total_assets", "total_liabilities", "net_position", OPENING, CLOSING)
# The descriptions of the lines that a year's `paid_by_employer` adds.
EXPLICIT_SUBSIDY = "Paid by the employer: explicit subsidy"
IMPLICIT_SUBSIDY = "Paid by the employer: implicit subsidy"
ROUNDING = 1.0  # a difference of less than a dollar is taken for rounded cents


@dataclass(frozen=True)
class Changes:
    """A year's statement of changes. Deductions are positive."""

    opening_net_position: float = 0
    restatement: float = 0
    employer_contributions: float = 0
    member_contributions: float = 0
    nonemployer_contributions: float = 0
    investment_income: float = 0
    investment_expenses: float = 0
    other_income: float = 0
    benefit_payments: float = 0
    refunds: float = 0
    admin_expenses: float = 0
    other_changes: float = 0
    closing_net_position: float = 0
    # The parts of the net position that employers have yet to pay. No statement has these lines.
    opening_receivable: float = 0
    closing_receivable: float = 0

    @property
    def net_investment_income(self) -> float:
        return self.investment_income - self.investment_expenses

    @property
    def total_return(self) -> float:
        return self.net_investment_income + self.other_income

    @property
    def benefits_and_refunds(self) -> float:
        return self.benefit_payments + self.refunds

    @property
    def net_cash_flow(self) -> float:
        paid_in = self.employer_contributions + self.member_contributions
        paid_in = paid_in + self.nonemployer_contributions
        paid_out = self.benefits_and_refunds + self.admin_expenses
        return paid_in - paid_out + self.other_changes + self.restatement


Statements = Mapping[str, Changes]  # by program or side fund, and for the trust
CHANGES = tuple(x.name for x in fields(Changes) if not x.name.endswith("_receivable"))
ITEMS = (*POSITION, *CHANGES)

program, item, amount = pl.col("program"), pl.col("item"), pl.col("amount")

LINE_RULES = [
    Rule(
        "program",
        "a program or side fund: the trust's changes are the sum of theirs",
        (program != TRUST) | ~item.is_in(CHANGES),
    ),
    Rule(
        "item",
        "one line for a program's total",
        ~item.is_in(TOTALS) | pl.struct("program", "item").is_unique(),
    ),
    Rule("amount", "a net position of 0 or more", ~item.is_in((OPENING, CLOSING)) | (amount >= 0)),
]


def _amounts(statements: pl.DataFrame) -> dict[str, float]:
    return dict(statements.group_by("item").agg(amount.sum()).iter_rows())


def changes_of(statements: pl.DataFrame, name: str) -> Changes:
    lines = statements.filter(item.is_in(CHANGES), (program == name) | (name == TRUST))
    return Changes(**_amounts(lines))


def statements_of(lines: pl.DataFrame) -> Statements:
    return {name: changes_of(lines, name) for name in {TRUST, *lines["program"]}}


def footing_problems(
    table: SourceTable, valued: Collection[str], last_year: pl.DataFrame | None
) -> list[Problem]:
    """Totals that are missing, that do not add up, or that differ from last year's closing."""
    file, statements = table.file, table.frame
    lines = Counter(statements.select("program", "item").iter_rows())
    programs = {*valued} | {name for name, line in lines if line in CHANGES}
    needed = [(name, line) for name in sorted(programs) for line in (OPENING, CLOSING)]
    if last_year is not None:
        still_held = last_year.filter(item == CLOSING, amount > 0)["program"]
        needed += [(name, OPENING) for name in still_held if name not in programs]
    needed += [(name, "net_position") for name, line in lines if line in POSITION]
    if missing := [key for key in needed if key not in lines]:
        return [Problem(file, f"a line for the {name} {line}") for name, line in missing]

    problems = []
    for index, (name, line, stated) in enumerate(statements.select(program, item, amount).rows()):
        for total, reason in _derivations(statements, name, line, last_year):
            if abs(stated - total) >= ROUNDING:
                expected = f"{total:,.0f}, {reason}; the difference is {stated - total:,.0f}"
                problems.append(table.problem(index, "amount", expected))
    return problems


def _derivations(
    statements: pl.DataFrame, name: str, line: str, last_year: pl.DataFrame | None
) -> Iterator[tuple[float, str]]:
    """Each way of working out a line from others."""
    if line not in TOTALS:
        return
    own, changes = _amounts(statements.filter(program == name)), changes_of(statements, name)
    assets = [own[each] for each in ASSETS if each in own]
    total_assets = own.get("total_assets", sum(assets))
    total_liabilities = own.get("total_liabilities", own.get("liabilities", 0))
    if line == "total_assets" and assets:
        yield sum(assets), "the sum of the assets"
    elif line == "total_liabilities" and "liabilities" in own:
        yield own["liabilities"], "the sum of the liabilities"
    elif line == "net_position":
        if total_assets:
            yield total_assets - total_liabilities, "assets less liabilities"
        yield changes.closing_net_position, "where the statement of changes closes"
    elif line == CLOSING:
        change = changes.net_cash_flow + changes.total_return
        yield changes.opening_net_position + change, "opening plus additions less deductions"
    elif line == OPENING and last_year is not None:
        yield changes_of(last_year, name).closing_net_position, "where last year closed"
