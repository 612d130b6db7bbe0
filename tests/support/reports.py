"""Building a project's reports again, and finding things in them."""

import duckdb

from assets.printing.reports import report_data
from assets.storage.publication import published
from entryage.project import Project
from entryage.reports.assembly import assemble
from entryage.reports.contents import FUNDING, HEALTH_ALONE_TERMS, HEALTH_TERMS, build_report
from entryage.reports.data import ReportData, Rows
from entryage.reports.document import Table, text_of
from entryage.reports.exhibits.future import forecast
from entryage.reports.exhibits.terms import policy
from entryage.reports.figures import Figure


def read_warehouse(project):
    return duckdb.connect(project.warehouse, read_only=True)


def build(project, reader, year, scenario, name):
    own = Project(project.root)
    [valued] = (each for each in published(own) if each.folder == own.year(reader.plan, year))
    return build_report(name, report_data(valued, scenario, reader))


def in_words(basis):
    """The sections that describe the plan, which need no results."""
    contents = {name: FUNDING[name] for name in ("Assumptions and methods", "Plan provisions")}
    contents["Accounting"] = [policy.accounting_methods, forecast.assumptions]
    source = ReportData(lambda *_: Rows(), 2016, "baseline", basis)
    of_health = {"Terms": [*HEALTH_TERMS, policy.accounting_methods]}
    health = [(of_health, source.of("health"))] if basis.plan.health else []
    if not basis.plan.has_pension:
        return assemble(({"Terms": [*HEALTH_ALONE_TERMS, policy.accounting_methods]}, source))
    return assemble((contents, source), *health)


def titled(report, title):
    [exhibit] = [each for each in report.exhibits if each.title == title]
    return exhibit


def rows(exhibit):
    return [each for block in exhibit.blocks if isinstance(block, Table) for each in block.rows]


def row(report, title, label):
    """The cells that are filled in the first row of that name."""
    found = next(each for each in rows(titled(report, title)) if text_of(each.cells[0]) == label)
    return [cell for cell in found.cells[1:] if cell is not None]


def figures(exhibit):
    return [cell for each in rows(exhibit) for cell in each.cells if isinstance(cell, Figure)]
