"""Starting a project from an example, and writing synthesized censuses."""

import shutil
import tempfile
from pathlib import Path

from assets.storage.atomic import replacing
from entryage import examples
from entryage.annual.inputs.synthesis import read_published_tables
from entryage.plan.loading import basis_of
from entryage.problems import InputError, Problem, Problems
from entryage.project import Project, YearFolder, find_table, years_of
from entryage.synthesis.censuses import Synthesis, synthesize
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


def write_censuses(folder: YearFolder) -> tuple[list[Path], Synthesis]:
    """From the year's `synthesis/` folder. No census is ever overwritten."""
    result = synthesize(read_published_tables(folder, basis_of(folder)))
    years = {YearFolder(folder.plan_folder, year): rows for year, rows in result.censuses.items()}
    files = {year.path / "census.csv": rows for year, rows in years.items()}
    files |= {folder.path / f"{name}.csv": rows for name, rows in result.others.items()}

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
    return list(files), result
