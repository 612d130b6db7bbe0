"""What the docs show is what the product does."""

import re
import subprocess
from typing import get_args

import pytest
from pydantic import BaseModel
from pytest import approx

import sql
from entryage.plan.definition import Plan
from entryage.plan.descriptions import sections
from entryage.plan.year import ScenarioFile, ValuationFile
from entryage.synthesis.published.settings import Settings
from schemas.dictionary import dictionary
from schemas.key_tables import places_in, read_pages, rows, with_tables
from tests.support.projects import ROOT, Workspace

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", read(name), re.DOTALL | re.MULTILINE)
    return [text for tag, text in fenced if tag == language]


def test_the_data_dictionary_is_current():
    assert read("docs/data-dictionary.md") == dictionary(), "run `make docs`"


def test_the_readmes_query_gives_the_result_shown(demo):
    rows = [[str(cell) for cell in row] for row in demo.query(blocks("README.md", "sql")[0])]
    assert rows == [line.split() for line in blocks("README.md", "")[1].splitlines()]


@pytest.mark.parametrize("name", ["docs/operations.md", "docs/gain-loss.md", "docs/forecasts.md"])
def test_the_queries_have_rows(demo, name):
    [query] = blocks(name, "sql")
    assert demo.query(query)


def test_every_example_query_is_listed():
    assert [x.name for x in sql.examples() if f"`{x.name}`" not in read("docs/warehouse.md")] == []


def test_the_warehouses_python_example_runs(demo, capsys):
    [code] = blocks("docs/warehouse.md", "python")
    exec(code.replace('"demo/', f'"{demo.root}/'), {})
    assert "lafpp" in capsys.readouterr().out


def test_the_librarys_examples_run(valued_project, capsys):
    """On a small plan, since each what-if values a year."""
    code = "".join(blocks("docs/python.md", "python")).replace("2016", "2026")
    exec(code.replace("demo/plans/lafpp", str(valued_project.plan)), {})
    aal = valued_project.totals("starter", 2026)["aal"]
    assert float(capsys.readouterr().out.split()[-1]) == approx(aal)


def test_the_architecture_names_real_places_and_every_package():
    named = set(re.findall(r"\w[\w/]*(?:/|\.py)(?=[\s`,])", read("docs/architecture.md")))
    homes = [ROOT / x for x in ("", "entryage", "entryage/valuation", "assets", "pipelines")]
    assert [name for name in named if not any((home / name).exists() for home in homes)] == []
    packages = {f"{file.parent.name}/" for file in (ROOT / "entryage").glob("*/__init__.py")}
    assert packages - named == {"examples/"}


def test_the_guide_can_be_followed(tmp_path):
    guide, project = "docs/own-plan.md", Workspace(tmp_path / "myproject")
    project.succeed("init")
    _, steps = blocks(guide, "sh")[0].split("entryage init myproject")
    subprocess.run(["sh", "-ec", steps], cwd=tmp_path, check=True)
    project.plan = project.root / "plans/county"
    names = re.findall(r"^`plans/county/(.*)`:$", read(guide), re.MULTILINE)
    for name, text in zip(names, blocks(guide, "csv"), strict=True):
        project.write(name, text)
    mapping, screening = blocks(guide, "yaml")
    project.declare(mapping)
    [problem] = project.problems()
    assert "row 5, column MO_SAL (annual_pay): found nothing" in problem
    project.declare(screening)
    printed = project.succeed("run")
    assert [line for line in blocks(guide, "")[0].splitlines() if line not in printed] == []
    assert project.totals("county", 2025)["payroll"] == approx(12 * 19_475.5 * 4 / 3)


def keys_of(kind):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        fields = kind.model_fields
        return {*fields, *(key for field in fields.values() for key in keys_of(field.annotation))}
    return {key for inner in get_args(kind) for key in keys_of(inner)}


def test_every_key_of_a_synthesis_is_documented():
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", read("docs/synthesis-tables.md"), re.DOTALL))
    assert keys_of(Settings) - set(re.findall(r"\w+", code)) == set()


def test_the_tables_of_keys_are_current():
    pages = read_pages(ROOT / "docs")
    written = with_tables(pages)
    assert [name for name in pages if pages[name] != written[name]] == [], "run `make docs`"


@pytest.mark.parametrize("model", [Plan, ValuationFile, ScenarioFile])
def test_every_key_is_in_a_table(model):
    text = "".join(read_pages(ROOT / "docs").values())
    tables = "".join(re.findall(r"<!-- keys: .*?<!-- end -->", text, re.DOTALL))
    assert keys_of(model) - set(re.findall(r"(?m)^\| `(?:\S+\.)?(\w+)` \|", tables)) == set()


def test_no_section_is_left_out_for_sharing_its_keys_names_with_another():
    places = places_in(read_pages(ROOT / "docs"))
    shown = {row.section for model in places for row in rows(model, places)}
    assert [x for x in sections() if not any(issubclass(each, x) for each in shown)] == []


def test_a_key_links_to_its_sections_table_or_else_is_followed_by_its_keys():
    marked = "# {}\n\n<!-- keys: {} -->\n<!-- end -->\n".format
    pages = {"a.md": marked("Policy", "Funding"), "b.md": marked("Paying off", "Amortization")}
    lines = with_tables(pages)["a.md"].splitlines()
    rows = {key: rest for key, *rest in (x[2:-2].split(" | ") for x in lines if x[:3] == "| `")}
    assert rows["`amortization`"][0].endswith("See [Paying off](b.md#paying-off).")
    assert "`amortization.method`" not in rows
    defaults = {
        "`smoothing.years`": "1",
        "`settlements.<name>.balance`": "required",
        "`minimum_rates[].excess_to`": "none",
        "`pick_up.tiers`": "all",
    }
    assert {key: rows[key][1] for key in defaults} == defaults


@pytest.mark.parametrize("text", ["<!-- keys: Fundng -->\n<!-- end -->", "<!-- keys: Funding -->"])
def test_a_marker_that_names_nothing_or_has_no_end_is_refused(text):
    with pytest.raises(ValueError, match=r"not one|expected only a table"):
        with_tables({"a.md": f"# Keys\n{text}\nProse.\n<!-- end -->\n"})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w-]", "", t.lower().replace(" ", "-")) for t in titles]


def test_the_health_guide_can_be_followed(tmp_path):
    guide, project = "docs/health-guide.md", Workspace(tmp_path)
    project.plan = project.root / "plans/district"
    named = r"^`plans/district/([^`]*)`:\n\n```\w+\n(.*?)^```"
    for name, text in re.findall(named, read(guide), re.DOTALL | re.MULTILINE):
        project.write(name, text)
    printed = project.succeed("run")
    assert "arning" not in printed
    lines = [x.strip() for x in printed.splitlines()]
    assert [x for x in blocks(guide, "")[0].splitlines() if x.strip() not in lines] == []
    assert project.totals("district", 2026, program="health")["single_discount_rate"] == 0.0425
