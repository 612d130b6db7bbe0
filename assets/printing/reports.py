"""Writing each valuation's reports, from the warehouse."""

import shutil
import traceback
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from assets import progress
from assets.printing.stamps import INDEX, ReportSet, remove_withdrawn, stale_reports
from assets.storage.atomic import remove, replacing
from assets.storage.manifest import Manifest
from assets.storage.publication import Published
from assets.storage.warehouse import SETTINGS
from entryage.plan.loading import basis_of
from entryage.plan.types import HEALTH, PENSION
from entryage.project import Project
from entryage.reports import words
from entryage.reports.contents import REPORTS, build_comparison, build_report, reports_of
from entryage.reports.data import ReportData, Rows, unit_for
from entryage.reports.document import text_of
from entryage.reports.preface import warning
from entryage.reports.rendering import html, pdf, workbook
from entryage.results.key_results import TOTAL

RENDERERS = {"html": html.render, "pdf": pdf.render, "xlsx": workbook.render}
COMPARISON = "comparison"
COPY = ".reading-"
LISTED = ("funded_ratio", "employer_rate", "npl")


@dataclass
class Reader:
    """One plan's rows of the warehouse."""

    db: duckdb.DuckDBPyConnection
    plan: str
    _years: dict[str, dict[int, Rows]] = field(default_factory=dict)

    def __call__(self, name: str, year: int) -> Rows:
        if name not in self._years:
            found = self.db.execute(f"FROM {name} WHERE plan = ?", [self.plan])
            columns = [column[0] for column in found.description]
            if "member_id" in columns:
                raise ValueError(f"{name} has members' own data, which no report may hold")
            rows = Rows(dict(zip(columns, row, strict=True)) for row in found.fetchall())
            self._years[name] = {each: rows.where(year=each) for each in rows.distinct("year")}
        return self._years[name].get(year, Rows())


def write_reports(project: Project, only: Collection[str] | None = None) -> list[str]:
    """Those that are not current. Returns what could not be written, and why.

    Calls that are each for `only` some plans may run at once. They leave out the index.
    """
    faults, due = [], stale_reports(project)
    if only is None:
        remove_withdrawn(project)
        for left_by_a_kill in project.output.glob(f"{COPY}*"):
            remove(left_by_a_kill)
    else:
        due = [each for each in due if each.year and each.year.folder.plan in only]
    with copy_of(project.warehouse) as db:
        read = {entry.plan: Reader(db, entry.plan) for entry in Manifest.of(project).entries}
        for report_set in due:
            try:
                year = report_set.year
                files = _reports(year, read[year.folder.plan]) if year else _index(project, read)
                _write(report_set, files)
            except Exception as error:  # one year's fault must not cost the others their reports
                faults.append(_fault(error, report_set))
                with suppress(OSError):
                    report_set.withdraw()  # those left would be out of date
    return faults


def _fault(error: Exception, report_set: ReportSet) -> str:
    if isinstance(error, OSError):
        return f"{error.filename2 or error.filename or report_set.folder}: {error.strerror}"
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{report_set.folder}: {error!r}, in {Path(place.filename).name}, line {place.lineno}"


@contextmanager
def copy_of(warehouse: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """An analyst who has the warehouse open for writing would lock out a reader."""
    copy = warehouse.with_name(f"{COPY}{uuid.uuid4().hex}{warehouse.suffix}")
    try:
        shutil.copyfile(warehouse, copy)
        with duckdb.connect(copy, read_only=True, config=SETTINGS) as db:
            yield db
    finally:
        remove(copy)


def report_data(year: Published, scenario: str, read: Reader) -> ReportData:
    """The plan is as it stood when the scenario was valued."""
    plan = year.results[scenario].definition
    return ReportData(read, plan.year, scenario, basis_of(plan, scenario))


def _reports(year: Published, read: Reader) -> dict[str, bytes]:
    scenarios = read("valuations", year.folder.year).column("scenario")
    sources = [report_data(year, scenario, read) for scenario in scenarios]
    reports = {
        f"{source.scenario}/{name}": build_report(name, source)
        for source in sources
        for name in reports_of(source.basis)
    }
    reports |= {COMPARISON: build_comparison(sources)} if len(sources) > 1 else {}
    files = {f"{x}.{kind}": draw(reports[x]) for x in reports for kind, draw in RENDERERS.items()}
    progress.info("%s %s: reports", year.folder.plan, year.folder.year)
    return files


def _index(project: Project, readers: Mapping[str, Reader]) -> dict[str, bytes]:
    plans: dict[str, list[html.Listing]] = defaultdict(list)
    names: dict[str, str] = {}
    for entry in sorted(Manifest.of(project).entries, key=lambda entry: (entry.plan, -entry.year)):
        read, listings, year = readers[entry.plan], plans[entry.plan], entry.year
        headlines = read("key_results", year).where(split=TOTAL)
        headlines = headlines.where(program=PENSION) or headlines.where(program=HEALTH)
        for row in read("valuations", year):
            names.setdefault(entry.plan, row["plan_name"])
            totals = headlines.where(scenario=(scenario := row["scenario"]))
            found = {row["measure"]: row["value"] for row in totals}
            found["employer_rate"] = found.get("fixed_employer_rate", found.get("employer_rate"))
            figures = [text_of(unit_for(x)(found.get(x))) for x in LISTED]
            own = ["funding"] if totals.where(measure="layer_balance") else list(REPORTS)
            own = own if totals.where(measure="amortization_payment") else ["gasb"]
            links = {name: f"{entry.plan}/{year}/{scenario}/{name}" for name in own}
            listings.append(html.Listing(links, year, scenario, warning(row), figures))
        if len(read("valuations", year)) > 1:
            links = {"funding": f"{entry.plan}/{year}/{COMPARISON}"}
            listings.append(html.Listing(links, year, "side by side", "", [""] * len(LISTED)))
    header = [words.title(name).replace("pension", "pension or OPEB") for name in LISTED]
    listed = [(names[plan], listings) for plan, listings in plans.items()]
    return {INDEX: html.render_index(listed, header, REPORTS)}


def _write(report_set: ReportSet, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        with replacing(report_set.folder / name) as draft:
            draft.write_bytes(content)
    report_set.record(files)
