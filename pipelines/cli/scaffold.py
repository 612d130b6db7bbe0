"""Starting a project from an example, and writing synthesized censuses."""

import shutil
import tempfile
from pathlib import Path

import polars as pl

from assets.storage.atomic import replacing
from entryage import examples
from entryage.annual.inputs.files import Files
from entryage.files.document import read_document
from entryage.plan.basis import Basis
from entryage.plan.loading import A_HEALTH_KEY, basis_of
from entryage.problems import InputError, Problem, Problems
from entryage.project import Project, YearFolder, find_table, require_table, years_of
from entryage.synthesis.censuses import synthesize
from entryage.synthesis.published import PublishedTables, Settings, published_rules
from entryage.tables.catalog import FILES, names_in
from pipelines.cli.editors import name_schemas, write_schemas


def add_example(project: Project, name: str) -> Path:
    """Copies the plan and writes its censuses. It appears whole or not at all."""
    target = project.plans_folder / name
    if target.exists():
        raise InputError.of(target, "no folder of this name yet; nothing was changed")
    project.plans_folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=project.plans_folder) as scratch:
        draft = Path(scratch, name)
        shutil.copytree(examples.FOLDER / name, draft, copy_function=shutil.copyfile)
        for year in years_of(draft):
            if YearFolder(draft, year).synthesis.is_dir():
                write_censuses(YearFolder(draft, year))
        name_schemas(draft)
        write_schemas(project)
        draft.rename(target)
    return target


def write_censuses(folder: YearFolder) -> list[Path]:
    """From the year's `synthesis/` folder. No census is ever overwritten."""
    basis = basis_of(folder)
    result = synthesize(read_published_tables(folder, basis), basis)
    years = {YearFolder(folder.plan_folder, year): rows for year, rows in result.censuses.items()}
    files = {year.path / "census.csv": rows for year, rows in years.items()}
    if result.exits is not None:
        files[folder.path / "exits.csv"] = result.exits

    problems = Problems()
    for year in years:
        if not basis_of(year).valuation.is_synthetic_census:
            expected = "true, so that the results say what they rest on"
            problems.append(Problem(year.valuation_file, expected, column="is_synthetic_census"))
    for file in files:
        existing = find_table(file.parent, file.stem)
        problems += [Problem(old, "no such file yet; move it away first") for old in existing]
    problems.raise_any()
    for file, rows in files.items():
        with replacing(file) as draft:
            rows.write_csv(draft)
    return list(files)


def read_published_tables(folder: YearFolder, basis: Basis) -> PublishedTables:
    path, plan, problems = folder.synthesis, basis.plan, Problems()
    with problems.gather():
        document = read_document(path / "synthesis.yaml")
        settings = document.parse(Settings)
        if settings.health_coverage and not plan.health:
            problems.append(document.problem(("health_coverage",), A_HEALTH_KEY))
    for name in (name for name, column in plan.census_columns.items() if column.default is None):
        expected = "a default, which a synthesized census gives to everyone"
        problems.append(basis.mappings.document.problem(("census_columns", name), expected))
    files, tables = Files(folder, basis.mappings), dict[str, pl.DataFrame]()
    for name in names_in("synthesis"):
        columns = FILES[f"synthesis/{name}"].columns
        codes = {"tier": list(plan.tiers), "employer": plan.employers}
        known = {key: codes[key] for key in codes if key in columns and codes[key]}
        with problems.gather():
            find = require_table if name in ("groups", "grid") else find_table
            if find(path, name):
                tables[name] = files.read(f"synthesis/{name}", published_rules(basis)[name], known)
    problems.raise_any()
    return PublishedTables(path, folder.year, settings, **tables)
