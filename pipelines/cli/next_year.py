"""Preparing the coming year's folder."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

import polars as pl

from assets.storage.atomic import replacing
from entryage.annual.inputs.files import Files, read_financials
from entryage.files.document import read_document
from entryage.funding.assets.financials import CLOSING, OPENING
from entryage.plan.basis import Basis
from entryage.plan.loading import basis_of
from entryage.plan.scenarios import outline
from entryage.plan_years import a_year_after, years_after
from entryage.problems import InputError
from entryage.project import BASELINE, CHECKLIST, Project, YearFolder, find_table
from pipelines.cli.editors import name_schema, write_schemas

DATES = ("valuation_date", "measurement_date", "reporting_date")
OPTIONAL = {
    "employers": "each contributor to the cost-sharing plan",
    "investment_flows": "the year's dated cash flows",
    "asset_allocation": "asset classes and expected returns",
}


def prepare(project: Project, last: YearFolder) -> tuple[YearFolder, list[str]]:
    """The new year, and what it needs. No figure of last year's is carried into it."""
    if last.missing_files:
        needed = " and ".join(last.missing_files)
        raise InputError.of(last.path, f"{needed} for this year, before another is begun")
    folder = YearFolder(last.plan_folder, last.year + 1)
    bases = [basis_of(last, name) for name in last.scenarios]
    needs = list(_needs(last, bases))
    write_schemas(project)
    with replacing(folder.path) as draft:
        draft.mkdir()
        (draft / folder.valuation_file.name).write_text(_valuation(last, bases[0]))
        name_schema(draft / folder.valuation_file.name, "valuation")
        checklist = "".join(f"- {line}\n" for line in needs)
        heading = f"# {folder}\n\nRuns pass over this year until it has its files and figures."
        (draft / CHECKLIST).write_text(f"{heading}\n\n{checklist}")
        for basis in bases:
            if basis.scenario != BASELINE and not _is_of_its_year(last, basis):
                (draft / "scenarios").mkdir(exist_ok=True)
                file = last.scenario_file(basis.scenario)
                shutil.copyfile(file, draft / "scenarios" / file.name)
                name_schema(draft / "scenarios" / file.name, "scenario")
    return folder, needs


def _is_of_its_year(last: YearFolder, basis: Basis) -> bool:
    """A copy would repeat last year's figures, or add its layers again."""
    own = outline(read_document(last.scenario_file(basis.scenario)))
    return any((basis.supplied, basis.supplied_health, own.extends, own.layers, own.valuation))


def _stated(last: YearFolder) -> list[str]:
    keys = read_document(last.valuation_file).data
    stated = [key for key in keys if key not in (*DATES, "changes", "changes_this_year")]
    return list(dict.fromkeys([*stated, *["paid_by_employer"] * (not last.has_trust)]))


def _dates(basis: Basis) -> dict[str, date]:
    """A plan with no trust has a census every second year."""
    is_rolled = not basis.plan.has_trust and basis.years_rolled < 1
    years = 0 if is_rolled else 1 + int(basis.years_rolled)
    valued, measured = years_after(basis.census_date, years), a_year_after(basis.valuation_date)
    reported = basis.valuation.reporting_date
    found = valued, measured != valued and measured, reported and a_year_after(reported)
    return {key: day for key, day in zip(DATES, found, strict=True) if day}


def _valuation(last: YearFolder, basis: Basis) -> str:
    lines = [*(f"{key}: {day}" for key, day in _dates(basis).items()), ""]
    if keys := _stated(last):
        lines += [f"# {last.year} stated these. Fill in those that apply to this year."]
        lines += [*(f"# {key}:" for key in keys), ""]
    lines += ["# What changes from this year on, such as:", "# changes:"]
    change = "assumptions: {interest_rate: 6.75%}"
    change = change if basis.plan.has_trust else "health: {assumptions: {participation: 70%}}"
    return "\n".join([*lines, f"#   {change}", ""])


def _needs(last: YearFolder, bases: list[Basis]) -> Iterator[str]:
    if last.has_census:
        plan, day = bases[0].plan, _dates(bases[0])["valuation_date"]
        if day == bases[0].census_date:
            yield "no census: last year's is rolled forward, unless you give a new valuation_date"
        else:
            yield f"census.csv: everyone as of {day}, under the same IDs"
        if plan.has_trust:
            yield f"financials.csv: the year's statements{_openings(last)}"
        if day != bases[0].census_date:
            ended = ", taken a refund or had a pension expire" * plan.has_pension
            yield f"exits.csv: who has died{ended}, if anyone"
            yield from [
                "valuation.yaml: new premiums and claims, with their year, under changes"
            ] * bool(plan.health)
    else:
        yield "valuation.yaml: any layers that the year adds"
    for name, holds in OPTIONAL.items():
        if find_table(last.path, name):
            yield f"{name}.csv, as in {last.year}: {holds}"
    if keys := _stated(last):
        yield f"valuation.yaml: this year's {', '.join(keys)}"
    stale = "this year's supplied figures or layers, if the scenario is to go on"
    copied = f"copied from {last.year}; remove it if it is not wanted"
    for basis in bases[1:]:
        need = stale if _is_of_its_year(last, basis) else copied
        yield f"scenarios/{basis.scenario}.yaml: {need}"


def _openings(last: YearFolder) -> str:
    with suppress(InputError):
        closings = read_financials(Files.of(last), None, None).filter(pl.col("item") == CLOSING)
        amounts = (f"{name} {x:,.0f}" for name, x in closings.select("program", "amount").rows())
        return f", with {OPENING} at: {'; '.join(amounts)}"
    return ""
