"""Where things are in a project folder."""

import os
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from entryage.names import EXPECTED_NAME, is_name
from entryage.problems import InputError, Problem, Problems

BASELINE = "baseline"
SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".parquet")
CHECKLIST = "NEEDED.md"
NOTES = (".md", ".pdf", ".doc", ".docx")


def visible(folder: Path) -> list[Path]:
    """A folder's entries, less hidden files and the lock files that Excel leaves."""
    names = sorted(entry.name for entry in os.scandir(folder)) if folder.is_dir() else []
    return [folder / name for name in names if not name.startswith((".", "~$"))]


def find_table(folder: Path, name: str) -> list[Path]:
    """The file `name` in any format, or the files in a folder `name`; empty if there is neither."""
    found = [
        entry
        for entry in visible(folder)
        if (entry.name if entry.is_dir() else entry.stem).lower() == name and not is_note(entry)
    ]
    if len(found) > 1:
        names = ", ".join(entry.name for entry in found)
        raise InputError([Problem(folder, f"one file or folder named {name}", names)])
    files = _files_at(found[0]) if found else []
    expected = f"a file that ends in {', '.join(SUFFIXES)}"
    Problems(Problem(f, expected) for f in files if f.suffix.lower() not in SUFFIXES).raise_any()
    return files


def files_at(path: Path) -> list[Path]:
    if files := _files_at(path):
        return files
    raise InputError.of(path, "at least one file in this folder")


def _files_at(path: Path) -> list[Path]:
    return [file for file in visible(path) if not is_note(file)] if path.is_dir() else [path]


def is_note(file: Path) -> bool:
    """People keep these beside their data."""
    return file.suffix.lower() in NOTES or file.stem.lower() in ("readme", "notes", "thumbs")


def strays(folder: Path, names: Collection[str]) -> list[Path]:
    """What `folder` holds beside the files and folders with these names, and notes."""
    return [x for x in visible(folder) if x.stem.lower() not in names and not is_note(x)]


def require_table(folder: Path, name: str) -> list[Path]:
    if files := find_table(folder, name):
        return files
    raise InputError.of(folder / f"{name}.csv", "this file, which is missing")


def _stated(file: Path, key: str) -> str | None:
    """A top-level key's value. From the text, since it must be known of a file at fault too."""
    text = file.read_bytes().replace(b"\0", b"") if file.is_file() else b""
    found = re.search(rb"(?m)^(?:\xef\xbb\xbf)?%b *: *[\"']?([\w.%%-]+)" % key.encode(), text)
    return found[1].decode() if found else None


def years_of(plan_folder: Path) -> list[int]:
    folders = [entry for entry in visible(plan_folder) if entry.is_dir()]
    return [int(f.name) for f in folders if re.fullmatch(r"(19|20|21)\d\d", f.name)]


@dataclass(frozen=True)
class YearFolder:
    """One plan's inputs for one valuation."""

    plan_folder: Path
    year: int
    # The copy that is kept with results. Checks newer than they are must not stop them opening.
    is_stored: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        return f"{self.plan} {self.year}"

    @property
    def plan(self) -> str:
        return self.plan_folder.name

    @property
    def path(self) -> Path:
        return self.plan_folder / str(self.year)

    @property
    def plan_file(self) -> Path:
        return self.plan_folder / "plan.yaml"

    @property
    def tables(self) -> Path:
        return self.plan_folder / "tables"

    @property
    def valuation_file(self) -> Path:
        return self.path / "valuation.yaml"

    @property
    def opening(self) -> Path:
        return self.path / "opening"

    @property
    def synthesis(self) -> Path:
        return self.path / "synthesis"

    @property
    def questionnaire(self) -> Path:
        """From the project's folder, so that a stored warning holds wherever that is moved."""
        return Path("output", "questions", self.plan, f"{self.year}.xlsx")

    @property
    def years_so_far(self) -> list["YearFolder"]:
        years = [year for year in years_of(self.plan_folder) if year <= self.year]
        return [YearFolder(self.plan_folder, year) for year in years]

    @property
    def last_year(self) -> "YearFolder | None":
        folder = YearFolder(self.plan_folder, self.year - 1)
        return folder if folder.path.is_dir() else None

    @property
    def continues_from(self) -> "YearFolder | None":
        """The year whose ledger this one takes over."""
        return None if self.opening.is_dir() else self.last_year

    @property
    def has_census(self) -> bool:
        return not self._denies("has_census")

    @property
    def has_pension(self) -> bool:
        return not self._denies("has_pension")

    @property
    def has_trust(self) -> bool:
        """In its first year. A later one's changes may start one."""
        return not self._denies("has_trust")

    def _denies(self, key: str) -> bool:
        return (_stated(self.plan_file, key) or "").lower() in ("false", "no")

    @property
    def keeps_last_census(self) -> bool:
        """Whether it only rolls last year's valuation forward."""
        if self.has_pension or not (last := self.last_year):
            return False
        own, before = (_stated(x.valuation_file, "valuation_date") for x in (self, last))
        return own is not None and own == before

    @property
    def missing_files(self) -> list[str]:
        """Of those without which no year can be valued."""
        if not self.has_census:
            return []
        needed = ["census"] * (not self.keeps_last_census)
        needed += ["financials"] * self.has_trust
        names = {entry.stem.lower() for entry in visible(self.path) if not is_note(entry)}
        missing = [f"{name}.csv" for name in needed if name not in names]
        if not self.has_trust and not _stated(self.valuation_file, "municipal_bond_rate"):
            missing.append("a municipal_bond_rate")
        return missing

    @property
    def is_awaited(self) -> bool:
        """Whether the folder was prepared for a year whose files have not all arrived."""
        return (self.path / CHECKLIST).exists() and bool(self.missing_files)

    def scenario_file(self, scenario: str) -> Path:
        return self.path / "scenarios" / f"{scenario}.yaml"

    @property
    def scenario_names(self) -> list[str]:
        """Of the files that are named as a scenario's should be."""
        files = (file for file in visible(self.path / "scenarios") if file.suffix == ".yaml")
        return [file.stem for file in files if is_name(file.stem) and file.stem != BASELINE]

    @property
    def scenarios(self) -> list[str]:
        names, problems = self.scenario_names, Problems()
        for file in visible(self.path / "scenarios"):
            if file.suffix != ".yaml":
                problems.append(Problem(file, "a scenario file that ends in .yaml"))
            elif file.stem not in names:
                problems.append(Problem(file, f"{EXPECTED_NAME}, other than {BASELINE}"))
        problems.raise_any()
        return [BASELINE, *names]


@dataclass(frozen=True)
class Project:
    root: Path

    @property
    def plans_folder(self) -> Path:
        return self.root / "plans"

    @property
    def output(self) -> Path:
        return self.root / "output"

    @property
    def adopted(self) -> Path:
        return self.root / "adopted"

    @property
    def warehouse(self) -> Path:
        return self.output / "warehouse.duckdb"

    @property
    def reports(self) -> Path:
        return self.output / "reports"

    def questions(self, folder: YearFolder) -> Path:
        return self.root / folder.questionnaire

    @property
    def plans(self) -> list[str]:
        return [entry.name for entry in visible(self.plans_folder) if entry.is_dir()]

    @property
    def all_years(self) -> list[YearFolder]:
        return [folder for plan in self.plans for folder in self.years(plan)]

    @property
    def years_by_plan(self) -> dict[str, list[int]]:
        """Of the plans that pass `check_layout`."""
        years = {plan: years_of(self.plans_folder / plan) for plan in filter(is_name, self.plans)}
        return {plan: found for plan, found in years.items() if found}

    def check_layout(self, plans: Collection[str]) -> None:
        problems = Problems()
        for plan in plans:
            if not is_name(plan):
                problems.append(Problem(self.plans_folder / plan, EXPECTED_NAME))
            elif not self.years(plan):
                expected = "a folder for each valuation year, such as 2016"
                problems.append(Problem(self.plans_folder / plan, expected))
        problems.raise_any()

    def years(self, plan: str) -> list[YearFolder]:
        return [self.year(plan, year) for year in years_of(self.plans_folder / plan)]

    def year(self, plan: str, year: int) -> YearFolder:
        return YearFolder(self.plans_folder / plan, year)
