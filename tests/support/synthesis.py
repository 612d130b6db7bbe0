"""A small plan with a `synthesis/` folder, for tests to fill."""

from datetime import date
from textwrap import dedent

import polars as pl
import yaml

import entryage
from entryage.annual.inputs.synthesis import read_published_tables
from entryage.project import YearFolder
from entryage.synthesis.censuses import synthesize
from tests.support.projects import Workspace
from tests.support.ruled import PLAN, merged

TODAY = date(2025, 6, 30)
TIER = PLAN["tiers"]["general"] | {
    "termination": {
        "deferred": {"eligible": "service >= 5", "pension": {"per_year": "2%"}, "starts_at_age": 60}
    }
}
ACTIVES = "status,members,average_pay\nactive,10,50000\n"


def years_since(column):
    return (TODAY - pl.col(column)).dt.total_days() / 365.25


AGE = years_since("birth_date")


def project_of(root, settings=None, plan=None, **tables):
    """Each table is listed in `synthesis.yaml`, unless `settings` has `tables` of its own."""
    project = Workspace(root)
    whole = merged(PLAN | {"tiers": {"general": TIER}}, plan or {})
    project.write("plan.yaml", yaml.safe_dump(whole, sort_keys=False))
    for year in (2024, 2025) if "flows" in tables else (2025,):
        text = f"valuation_date: {year}-06-30\nis_synthetic_census: true\n"
        project.write(f"{year}/valuation.yaml", text)
        lines = "pension,opening_net_position,1000000\npension,closing_net_position,1000000\n"
        project.write(f"{year}/financials.csv", f"program,item,amount\n{lines}")
    (project.plan / ("2024" if "flows" in tables else "2025") / "opening").mkdir()
    listed = {name: {} for name in tables if name != "flows"}
    stated = {"tables": listed} | (settings or {})
    project.write("2025/synthesis/synthesis.yaml", yaml.safe_dump(stated, sort_keys=False))
    for name, text in tables.items():
        project.write(f"2025/synthesis/{name}.csv", dedent(text).lstrip("\n"))
    return project


def tables_of(project):
    basis = entryage.load_basis(project.plan, 2025)
    return read_published_tables(YearFolder(project.plan, 2025), basis)


def synthesized(root, settings=None, plan=None, **tables):
    return synthesize(tables_of(project_of(root, settings, plan, **tables)))


def census_of(root, settings=None, plan=None, **tables):
    return synthesized(root, settings, plan, **tables).censuses[2025]
