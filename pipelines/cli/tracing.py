"""Tracing a member of one of the valuations in the warehouse."""

from pathlib import Path

import polars as pl
import typer

from assets.storage.atomic import replacing
from assets.storage.publication import Published, published
from entryage.plan.definition import complete
from entryage.plan.loading import basis_of
from entryage.problems import InputError, one_of, shortest
from entryage.project import Project
from entryage.reports.rendering import plain
from entryage.reports.sample_life import sample_life
from entryage.tables.results.liabilities import MemberLiabilities
from entryage.tables.results.membership import Census
from entryage.valuation.health.covered_group import with_covered_group
from entryage.valuation.tracing.member import trace_member
from pipelines.cli.usage import chosen

HALF_A_CENT = 0.005


def show_trace(
    project: Project,
    plan: str | None,
    year: int | None,
    scenario: str,
    program: str | None,
    member_id: str,
    output: Path | None,
) -> bool:
    """From the census and plan as they were valued. Returns whether the totals agree."""
    valued = _valuation(project, plan, year)
    results = valued.results[chosen(scenario, list(valued.results), "--scenario")]
    basis = basis_of(results.definition, scenario)
    basis = basis.of(chosen(program or basis.program, basis.programs, "--program"))
    if basis.supplied:
        cause = "expected one that values the census; this one's liabilities are supplied"
        raise typer.BadParameter(f"found {scenario!r}, {cause}", param_hint="--scenario")
    census = valued.census_for(scenario).read(Census)
    basis = with_covered_group(basis, lambda: census)
    member = complete(census.filter(member_id=member_id), basis.plan)
    if member.is_empty():
        unpadded = pl.col("member_id").str.strip_chars_start("0")
        alike = census.filter(unpadded == member_id.lstrip("0"))
        hint = f", such as {alike['member_id'][0]}" if len(alike) else ""
        expected = f"an ID in the census of {results.plan} {results.year}{hint}"
        raise typer.BadParameter(f"found {member_id!r}, expected {expected}", param_hint="--member")

    rows = results.read(MemberLiabilities).filter(program=basis.program, member_id=member_id)
    if rows.is_empty():
        expected = f"a member of a tier that has {basis.program} benefits"
        raise typer.BadParameter(f"found {member_id!r}, expected {expected}", param_hint="--member")
    trace = trace_member(member, basis)
    stored = rows.filter(scenario=scenario).row(0, named=True)
    report = sample_life(trace, member.row(0, named=True), stored)
    if output:
        from entryage.reports.rendering import workbook

        with replacing(output) as draft:
            draft.write_bytes(workbook.render(report))
        typer.echo(f"Wrote {shortest(output)}")
    else:
        typer.echo(plain.render(report))
    return all(abs(total - stored[name]) < HALF_A_CENT for name, total in trace.totals.items())


def _valuation(project: Project, plan: str | None, year: int | None) -> Published:
    if not (every := published(project)):
        raise InputError.of(project.warehouse, "results to trace; `entryage run` makes them")
    plans = sorted({each.folder.plan for each in every})
    if plan is None and len(plans) > 1:
        raise typer.BadParameter(f"expected {one_of(plans)}", param_hint="--plan")
    name = chosen(plan or plans[0], plans, "--plan")
    years = {str(each.folder.year): each for each in every if each.folder.plan == name}
    return years[chosen(str(year or max(years)), list(years), "--year")]
