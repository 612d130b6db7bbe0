"""Putting the schemas in a project, and pointing editors at them."""

import codecs
import shutil
from collections.abc import Iterator
from pathlib import Path

from assets.storage.atomic import replacing, write_text
from entryage.files.links import check_links
from entryage.plan.descriptions import FILES
from entryage.plan.schema import schema_text
from entryage.project import Project, YearFolder, years_of

SCHEMAS = ".schemas"  # beside `plans/`, so that they are no plan's inputs
MODELINE = "# yaml-language-server: $schema="
DEPTHS = {"plan": 2, "valuation": 3, "scenario": 4}  # folders below the project's
MARKS = {  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def set_up_editors(project: Project) -> list[Path]:
    """Writes the schemas, and names one in each file that names none. Gives what was changed."""
    folders = [project.plans_folder / plan for plan in project.plans]
    for folder in folders:
        check_links(folder)
    return write_schemas(project) + [file for folder in folders for file in name_schemas(folder)]


def write_schemas(project: Project) -> list[Path]:
    """Those that were missing, or another release's."""
    written = []
    for kind in FILES:
        file, text = project.root / SCHEMAS / f"{kind}.json", schema_text(kind)
        if not file.is_file() or file.read_text(encoding="utf-8", errors="replace") != text:
            write_text(file, text)
            written.append(file)
    return written


def name_schemas(plan_folder: Path) -> list[Path]:
    """The plan's files that were given a first line."""
    return [file for file, kind in _files(plan_folder) if name_schema(file, kind)]


def name_schema(file: Path, kind: str) -> bool:
    """Whether the line was added. The rest of the file keeps its bytes, whatever its encoding."""
    if file.is_symlink() or not file.is_file():  # a link's file may be at another depth
        return False
    old = file.read_bytes()
    mark = next(filter(old.startswith, MARKS), b"")
    encoding = MARKS.get(mark, "utf-8")
    is_unknown = not mark and b"\0" in old  # UTF-16 with no mark
    if is_unknown or MODELINE.encode(encoding) in old:
        return False
    end = "\r\n" if "\r\n".encode(encoding) in old else "\n"
    line = f"{MODELINE}{'../' * DEPTHS[kind]}{SCHEMAS}/{kind}.json{end}"
    with replacing(file) as draft:
        draft.write_bytes(mark + line.encode(encoding) + old.removeprefix(mark))
        shutil.copymode(file, draft)
    return True


def _files(plan_folder: Path) -> Iterator[tuple[Path, str]]:
    years = [YearFolder(plan_folder, year) for year in years_of(plan_folder)]
    yield plan_folder / "plan.yaml", "plan"
    for year in years:
        yield year.valuation_file, "valuation"
        yield from ((year.scenario_file(name), "scenario") for name in year.scenario_names)
