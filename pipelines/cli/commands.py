"""The command line. Heavy imports wait inside the commands, so that `--help` is instant."""

import io
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, BadParameter, Option

from entryage import examples
from entryage.problems import Problems, one_of, printable, shortest
from entryage.project import BASELINE, Project, YearFolder
from pipelines.cli.usage import chosen, one_year, reporting, scenarios_to_compare, select, sides

TWICE = "Once for both sides, or twice to compare two."

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

Folder = Annotated[Path, Argument(metavar="DIR", help="The project folder.", file_okay=False)]
Plan = Annotated[str | None, Option(help="Only this plan.")]
OnePlan = Annotated[str | None, Option(help="The plan, if there are several.")]
Year = Annotated[int | None, Option(help="Only this year, and those that it needs or affects.")]
History = Annotated[
    bool, Option(envvar="ENTRYAGE_HISTORY", help="Run through Dagster, and keep its record.")
]
Reports = Annotated[bool, Option(envvar="ENTRYAGE_REPORTS", help="Update the reports.")]


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"entryage {version('entryage')}")
        raise typer.Exit


@app.callback()
def main(
    _: Annotated[
        bool, Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Annual valuations of US public pension plans."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a plan's name may not suit the terminal


@app.command()
def demo(
    folder: Folder, plan: Plan = None, history: History = True, reports: Reports = True
) -> None:
    """Add the example plans to a project, if it lacks them, and value them."""
    from pipelines.cli.scaffold import add_example

    project = Project(folder)
    names = [chosen(plan, examples.NAMES, "--plan")] if plan else examples.DEMO
    with reporting(project):
        for name in names:
            if name not in project.plans:
                typer.echo(f"Writing {shortest(project.plans_folder / name)}")
                add_example(project, name)
        wanted = {name: select(project, name, None)[name] for name in names}
        _value(project, wanted, history=history, reports=reports)


@app.command()
def init(
    folder: Folder,
    example: Annotated[
        str, Option(help=f"Or {one_of(x for x in examples.NAMES if x != examples.STARTER)}.")
    ] = examples.STARTER,
) -> None:
    """Start a project with a small commented plan, or with an example."""
    name = chosen(example, examples.NAMES, "--example")
    from pipelines.cli.scaffold import add_example

    with reporting(Project(folder)):
        typer.echo(f"Wrote {shortest(add_example(Project(folder), name))}")
    typer.echo(f"Next: entryage run {folder}")


@app.command()
def check(folder: Folder, plan: Plan = None, year: Year = None) -> None:
    """Validate every input, propose a mapping for what is unknown, and store nothing."""
    project = Project(folder)
    with reporting(project):
        wanted, problems = select(project, plan, year), Problems()
        from assets.stages.updating import check_inputs
        from entryage.annual.inputs.given import Inputs
        from entryage.stored.store import Store

        for name, folders in wanted.items():
            with problems.gather():
                project.check_layout([name])
                findings = check_inputs([*map(Inputs.of, folders)], Store(project), force=True)
                for note in findings.notes:
                    typer.echo(f"Note: {printable(note)}", err=True)
                for warning in findings.warnings:
                    typer.echo(f"Warning: {warning}", err=True)
                problems += findings.problems
        problems.raise_any()
    typer.echo(f"No problems in {', '.join(str(x) for each in wanted.values() for x in each)}.")


@app.command()
def run(
    folder: Folder,
    plan: Plan = None,
    year: Year = None,
    force: Annotated[bool, Option("--force", help="Value current years too.")] = False,
    restate: Annotated[bool, Option("--restate", help="Let adopted figures be replaced.")] = False,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use this Dask scheduler's workers.")
    ] = None,
    history: History = True,
    reports: Reports = True,
) -> None:
    """Validate the inputs, value each year that is not current, and write tables and reports."""
    if scheduler is not None and not (scheduler and find_spec("dagster_dask")):
        cause = "needs entryage installed with its [dask] extra" if scheduler else "is empty"
        raise BadParameter(f"it {cause}", param_hint="--scheduler")
    if scheduler and not history:
        raise BadParameter("a cluster's runs go through Dagster", param_hint="--no-history")
    project = Project(folder)
    with reporting(project):
        wanted = select(project, plan, year)
        options: dict[str, Any] = {"force": force, "restate": restate, "scheduler": scheduler}
        _value(project, wanted, history=history, reports=reports, **options)


@app.command()
def next_year(folder: Folder, plan: OnePlan = None) -> None:
    """Prepare the coming year's folder, and say which files it needs."""
    project = Project(folder)
    with reporting(project):
        latest = one_year(project, plan, None)
        from pipelines.cli.next_year import prepare

        prepared, needs = prepare(project, latest)
    typer.echo(f"Wrote {shortest(prepared.path)}. It needs:")
    typer.echo("\n".join(f"  {line}" for line in needs))


@app.command()
def adopt(
    folder: Folder,
    year: Annotated[int, Option(help="The year that the board has adopted.")],
    plan: OnePlan = None,
    history: History = True,
    reports: Reports = True,
) -> None:
    """Freeze a year's results, so that later runs keep its figures."""
    project = Project(folder)
    with reporting(project):
        adopted = one_year(project, plan, year)
        from pipelines.cli import console
        from pipelines.runners import RunFailedError
        from pipelines.runners.run import Run

        try:
            with console.showing_progress():
                place = Run(project, history=history, reports=reports).adopt(adopted)
        except RunFailedError as error:
            typer.echo(f"{error}\n{adopted} is adopted; the next run will record it.", err=True)
            raise typer.Exit(1) from None
    typer.echo(f"{adopted} is adopted. Its results are frozen in {shortest(place)}")


@app.command()
def compare(
    folder: Folder,
    plan: OnePlan = None,
    year: Annotated[int | None, Option(help="By default, the latest.")] = None,
    scenario: Annotated[
        list[str] | None, Option(help="Once for each, in order. By default, all.")
    ] = None,
    output: Annotated[
        Path | None,
        Option(metavar="FILE", dir_okay=False, help="Write it as .html, .pdf or .xlsx."),
    ] = None,
    history: History = True,
    reports: Reports = True,
) -> None:
    """Value a year's scenarios if they are not current, and set them side by side."""
    if output:
        chosen(output.suffix.lower(), (".html", ".pdf", ".xlsx"), "--output")
    project = Project(folder)
    with reporting(project):
        valued = one_year(project, plan, year)
        if valued.is_awaited and not year:
            valued = valued.last_year or valued
        names = scenarios_to_compare(valued, scenario)
        _value(project, {valued.plan: [valued]}, is_quiet=True, history=history, reports=reports)
        from pipelines.cli.options import side_by_side

        text, report = side_by_side(project, valued, names, output)
    typer.echo(f"{text}\n\nReport: {shortest(report)}" if output or reports else text)


@app.command()
def diff(
    first: Annotated[Path, Argument(metavar="DIR", help="A project or a warehouse file.")],
    second: Annotated[Path | None, Argument(metavar="[OTHER]", help="Another.")] = None,
    plan: Annotated[list[str] | None, Option(help=TWICE)] = None,
    year: Annotated[list[int] | None, Option(help=TWICE)] = None,
    scenario: Annotated[list[str] | None, Option(help=TWICE)] = None,
    every_split: Annotated[
        bool, Option("--all", help="By status, tier and cost group too.")
    ] = False,
) -> None:
    """Compare the key results and inputs of two years, scenarios or warehouses."""
    options: dict[str, Any] = {"plan": plan, "year": year, "scenario": scenario}
    pairs = {key: sides(values, f"--{key}") for key, values in options.items()}
    if second is None and all(one == other for one, other in pairs.values()):
        raise BadParameter("expected a second warehouse, or --year or --scenario twice")
    from pipelines.cli.comparing import differences_between
    from pipelines.cli.console import print_comparisons

    with reporting(Project(first)):
        found = differences_between((first, second or first), pairs)
        print_comparisons(found, every_split=every_split)


@app.command()
def trace(
    folder: Folder,
    member: Annotated[str, Option(metavar="ID", help="As in the census.")],
    plan: OnePlan = None,
    year: Annotated[int | None, Option(help="By default, the latest valued.")] = None,
    scenario: Annotated[str, Option(help="One that values the census.")] = BASELINE,
    output: Annotated[
        Path | None, Option(metavar="FILE.xlsx", dir_okay=False, help="Write a workbook.")
    ] = None,
    program: Annotated[
        str | None, Option(help="pension or health. By default, the pension if there is one.")
    ] = None,
) -> None:
    """Show one member's valuation year by year, and check it against the warehouse."""
    if output and output.suffix.lower() != ".xlsx":
        raise BadParameter("expected a name that ends in .xlsx", param_hint="--output")
    from pipelines.cli.tracing import show_trace

    with reporting(Project(folder)):
        agrees = show_trace(Project(folder), plan, year, scenario, program, member, output)
    if not agrees:
        doubt = "The trace differs from the warehouse. Has entryage changed since that run?"
        typer.echo(doubt, err=True)
        raise typer.Exit(1)


@app.command()
def synthesize(
    folder: Folder,
    plan: Annotated[str, Option(help="The plan.")],
    year: Annotated[int, Option(help="The year that has a synthesis/ folder.")],
) -> None:
    """Write a census that matches a report's published tables."""
    from pipelines.cli.agreement import print_agreement
    from pipelines.cli.scaffold import write_censuses

    project = Project(folder)
    with reporting(project):
        files, result = write_censuses(one_year(project, plan, year))
    for line in (*(f"Wrote {shortest(x)}" for x in files), *(f"Note: {x}" for x in result.notes)):
        typer.echo(printable(line))
    print_agreement(result.reached)


@app.command()
def tables(
    words: Annotated[
        list[str] | None, Argument(metavar="[WORDS]...", help="Such as PubG retiree, or a number.")
    ] = None,
) -> None:
    """List the Society of Actuaries' tables that a plan can name."""
    from entryage.plan.rates.soa_names import nearest_names, tables_with
    from pipelines.cli.soa_tables import listing

    asked = " ".join(words or ())
    if not (names := tables_with(asked)):
        near = ", ".join(nearest_names(asked))
        typer.echo(f"No table has those words.{f' The nearest are {near}.' * bool(near)}", err=True)
        raise typer.Exit(1)
    typer.echo(listing(names))


@app.command()
def ui(
    folder: Folder,
    port: Annotated[int, Option(min=1, max=65535, help="The port to serve on.")] = 3000,
    unattended: Annotated[
        bool, Option("--unattended", help="Start the sensor and the annual schedules.")
    ] = False,
) -> None:
    """Serve Dagster's web UI to this machine only."""
    from pipelines.history import LOOPBACK, become_web_ui

    project = Project(folder)
    with reporting(project):
        select(project, None, None)
        address = f"http://{LOOPBACK}:{port}"
        typer.echo(f"Starting {address}, which takes a few seconds. Press Ctrl+C to stop.")
        become_web_ui(project, port, unattended=unattended)


@app.command()
def schema(
    kind: Annotated[str, Argument(help="Or valuation or scenario.")] = "plan",
    folder: Annotated[
        Path | None,
        Option(
            "--project",
            metavar="DIR",
            file_okay=False,
            help="Instead, write all three into this project, and name them in its YAML files.",
        ),
    ] = None,
) -> None:
    """Print the JSON Schema of plan.yaml, with which an editor completes and checks it."""
    from entryage.plan.descriptions import FILES
    from entryage.plan.schema import schema_text
    from pipelines.cli.editors import set_up_editors

    chosen(kind, list(FILES), "KIND")
    if folder is None:
        typer.echo(schema_text(kind), nl=False)
        return
    project = Project(folder)
    with reporting(project):
        select(project, None, None)
        lines = [f"Wrote {shortest(file)}" for file in set_up_editors(project)]
    typer.echo("\n".join(lines) or "The schemas are current.")


def _value(
    project: Project,
    wanted: Mapping[str, Sequence[YearFolder]],
    *,
    is_quiet: bool = False,
    **options: Any,
) -> None:
    """The `options` are those of a `Run`."""
    from pipelines.cli import console
    from pipelines.runners import RunFailedError
    from pipelines.runners.run import Run

    try:
        with console.showing_progress():
            report = (run := Run(project, **options)).update(wanted)
    except RunFailedError as error:
        typer.echo(f"{error}\nThe warehouse was not changed.", err=True)
        raise typer.Exit(1) from None
    console.print_report(replace(report, years=[]) if is_quiet else report, wanted, run)
    if report.failures or report.unwritten:
        raise typer.Exit(1)
