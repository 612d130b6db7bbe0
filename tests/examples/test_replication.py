"""The replication's pages show what the examples give today."""

import re

import duckdb
import polars as pl
import pytest
from pytest import approx

import entryage
from entryage import examples
from entryage.project import Project
from pipelines.cli.scaffold import add_example
from replication import pages, tables, valuing
from replication.plans import valuations

NUMBER = r"[−+]?\d[\d,]*\.?\d*"


@pytest.fixture(scope="module")
def further(tmp_path_factory):
    """The plans that the demo leaves out, each with its warnings."""
    project, found = Project(tmp_path_factory.mktemp("further")), {}
    for plan, year in {x.plan: x.year for x in valuations() if x.plan not in examples.DEMO}.items():
        found[plan] = entryage.value_year(add_example(project, plan), year)
    return found


@pytest.fixture(scope="module")
def results(demo, further):
    def stored(name, valuation):
        with duckdb.connect(demo.warehouse, read_only=True) as db:
            query = f"FROM {name} WHERE plan = ? AND year = ? AND scenario = 'baseline'"
            found = db.execute(query, [valuation.plan, valuation.year])
            names = [column[0] for column in found.description]
            return pl.DataFrame(found.fetchall(), names, orient="row", infer_schema_length=None)

    def tables_of(each):
        if each.plan in further:
            return further[each.plan].tables
        return {name: stored(name, each) for name in ("tie_out", "benefit_liabilities")}

    return [valuing.Result.of(each, tables_of(each)) for each in valuations()]


def figures(table):
    """Rows in any order, as their words and their numbers."""
    rows = sorted((re.sub(NUMBER, "", x), x) for x in table.strip().splitlines())
    numbers = (x for _, row in rows for x in re.findall(NUMBER, row))
    return [words for words, _ in rows], [
        float(x.replace("−", "-").replace(",", "")) for x in numbers
    ]


def test_the_tables_are_current(results):
    found = pages.tables_of(results)
    shown = [
        x for page in pages.PAGES for x in pages.MARKED.findall(page.read_text(encoding="utf-8"))
    ]
    assert found.keys() <= {name for name, _ in shown}
    for name, text in (x for x in shown if not x[0].startswith("variants")):
        (words, numbers), ours = figures(text), figures(found[name])
        assert (words, numbers) == (ours[0], approx(ours[1], abs=0.11)), f"{name}: make replicate"


def test_every_example_with_members_is_replicated():
    with_members = {x.parent.parent.name for x in examples.FOLDER.glob("*/*/synthesis")}
    assert {each.plan for each in valuations()} == with_members
    assert all((examples.FOLDER / name / "README.md").exists() for name in examples.PUBLISHED)


def test_no_synthesized_census_raises_a_question(demo, further):
    assert demo.query("SELECT count(*) FROM data_questions WHERE NOT is_confirmed") == [(0,)]
    assert [plan for plan, x in further.items() if len(x.tables["data_questions"])] == []


def test_the_medians_ignore_signs_and_missing_figures():
    def result(**errors):
        rows = [("pension", "total", name, 100 * (1 + x), 100.0) for name, x in errors.items()]
        ties = pl.DataFrame(
            rows, ["program", "split", "measure", "value", "published"], orient="row"
        )
        benefits = pl.DataFrame({"program": ["pension"]})
        return valuing.Result.of(
            valuations()[0], {"tie_out": ties, "benefit_liabilities": benefits}
        )

    found = tables.medians(
        [
            result(pvfb=0.01, aal=-0.03, normal_cost=0.05),
            result(aal=0.01, normal_cost_rate=-0.07),
            result(pvfb=-0.02, aal=-0.02, normal_cost=0.0),
        ]
    )
    assert list(found.values()) == approx([0.015, 0.02, 0.05])
