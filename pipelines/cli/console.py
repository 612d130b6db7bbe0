"""What the command line prints."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import polars as pl
import typer
from rich import box
from rich.console import Console
from rich.table import Table

from assets import progress
from assets.printing.stamps import INDEX
from entryage.plan.types import HEALTH, PENSION
from entryage.problems import InputError, Problems, shortest
from entryage.project import BASELINE, YearFolder
from entryage.results.key_results import ALL, TOTAL
from entryage.results.measures import (
    FIXED_HEADLINES,
    HEADLINES,
    HEALTH_HEADLINES,
    LAYER_HEADLINES,
    NO_TRUST_HEADLINES,
    show,
)
from entryage.stored.results import YearResults, read_all
from entryage.tables.results.funding import FundingOutlook
from entryage.tables.results.key_results import KeyResults, TieOut
from entryage.tables.results.liabilities import Valuations
from pipelines.cli.comparing import Comparison
from pipelines.cli.usage import report_problems
from pipelines.runners.run import Run, RunSummary

# Users' text must not be read as markup.
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
# A figure is never cut to fit the terminal.
wide = Console(markup=False, highlight=False, emoji=False, width=4000)


class _Progress(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno > logging.INFO:
            typer.echo(record.getMessage(), err=True)
        else:
            console.print(f"  {record.getMessage()}", style="dim")


@contextmanager
def showing_progress() -> Iterator[None]:
    handler = _Progress()
    progress.setLevel(logging.INFO)
    progress.addHandler(handler)
    try:
        yield
    finally:
        progress.removeHandler(handler)


def print_report(report: RunSummary, wanted: Mapping[str, Sequence[YearFolder]], run: Run) -> None:
    project = run.project
    for year in report.years:
        folder = year.folder
        if folder in report.valued or folder in wanted.get(folder.plan, ()):
            _print_results(year.results, is_new=folder in report.valued)
    if report.years:
        typer.echo()
    for warning in report.warnings:
        typer.echo(f"Warning: {warning}", err=True)
    if report.years:
        typer.echo(f"Warehouse: {shortest(project.warehouse)}")
        index = shortest(project.reports / INDEX) if run.reports else "not updated"
        typer.echo(f"Reports: {index}")
    if report.unwritten:
        typer.echo(report.unwritten, err=True)

    problems = Problems()
    for error in report.failures.values():
        problems += error.problems if isinstance(error, InputError) else []
    others = (str(x) for x in report.failures.values() if not isinstance(x, InputError))
    for cause in dict.fromkeys(others):
        typer.echo(cause, err=True)
    is_partial = len(report.failures) < len(wanted)
    whose = f" of {', '.join(report.failures)}" if is_partial else ""
    outcome = f"No results{whose} were changed."
    if problems:
        report_problems(InputError(problems), project, outcome)
    elif report.failures:
        typer.echo(outcome, err=True)


def _print_results(results: YearResults, *, is_new: bool) -> None:
    valuations, record = read_all(results, Valuations), results[BASELINE].record
    first = valuations.row(0, named=True)
    state = " (adopted)" if record and record.adopted_at else "" if is_new else " (already current)"
    day = first["measurement_date"] or first["valuation_date"]
    console.print(f"\n{first['plan_name']}, {day}{state}", style="bold")
    totals = read_all(results, KeyResults).filter(split=TOTAL)
    outlook = read_all(results, FundingOutlook)
    wide.print(_headlines(totals, outlook, valuations["scenario"].to_list()))
    never = outlook.filter(pl.col("funding_period").is_null()).drop_nulls("cost_group")
    for scenario, program, name in never.select("scenario", "program", "cost_group").rows():
        paid_off = totals.filter(scenario=scenario, program=program, measure="funding_period")
        if len(paid_off):  # by the whole plan's figure, which would hide this
            console.print(f"In {scenario}, the {program} cost group {name} is never funded alone.")
    if valuations["is_supplied"].any() or "layer_balance" in totals["measure"]:
        console.print("* Supplied, not valued from the census.")
    if first["is_synthetic_census"]:
        console.print("The census is synthetic.")
    if len(ties := read_all(results, TieOut)["is_within_tolerance"]):
        console.print(f"{ties.sum()} of {len(ties)} published figures are within tolerance.")


def _headlines(results: pl.DataFrame, outlook: pl.DataFrame, scenarios: list[str]) -> Table:
    table = Table("", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for scenario in scenarios:
        table.add_column(f"{scenario} ", justify="right")
    cells = {
        (row["program"], row["measure"], row["scenario"]): show(row["measure"], row["value"])
        + ("*" if row["is_supplied"] else " ")
        for row in results.iter_rows(named=True)
    }
    fixed = results.filter(measure="fixed_employer_rate").select("program", "scenario").rows()
    for program, scenario in fixed:
        if len(outlook.filter(program=program, scenario=scenario)):
            cells.setdefault((program, "funding_period", scenario), "never ")
        for measure in ("employer_contribution", "employer_rate"):  # which nobody pays
            cells.pop((program, measure, scenario), None)
    own = LAYER_HEADLINES if "layer_balance" in results["measure"] else HEADLINES
    for_health = (
        HEALTH_HEADLINES if "amortization_payment" in results["measure"] else NO_TRUST_HEADLINES
    )
    for program, headlines in ((PENSION, own), (HEALTH, for_health)):
        if program in dict(fixed):
            prefix = "Health: " * (program == HEALTH)
            headlines = headlines | {name: prefix + x for name, x in FIXED_HEADLINES.items()}
        for measure, title in headlines.items():
            if any(row := [cells.get((program, measure, scenario), "") for scenario in scenarios]):
                table.add_row(title, *row)
    return table


def print_comparisons(comparisons: Iterable[Comparison], *, every_split: bool) -> None:
    for each in comparisons:
        if not (each.first and each.second):
            side = "first" if each.first else "second"
            console.print(f"{each.first or each.second}: only on the {side} side")
            continue
        title = each.first if each.first == each.second else f"{each.first} to {each.second}"
        count = len(each.differences)
        console.print(f"{title}: {count or 'no'} key results differ", style="bold")
        if each.changed_inputs:
            console.print(f"Changed: {', '.join(each.changed_inputs)}")
        shown = each.differences if every_split else each.differences.filter(split=TOTAL)
        if len(shown):
            wide.print(_differences(shown), "")


def _differences(rows: pl.DataFrame) -> Table:
    table = Table("Measure", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in ("First", "Second", "Difference"):
        table.add_column(name, justify="right")
    for program, _, segment, measure, *values in rows.iter_rows():
        parts = (part for part in (program, segment, measure) if part not in (PENSION, ALL))
        table.add_row(" ".join(parts), *("" if x is None else show(measure, x) for x in values))
    return table
