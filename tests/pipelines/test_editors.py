"""A project's YAML files name schemas that are in the project."""

import json
import re
import shutil

import pytest
from typer.testing import CliRunner

from entryage.project import YearFolder
from entryage.stored.sources import input_hashes
from pipelines.cli import app
from tests.support.projects import Workspace

TITLES = {"plan.yaml": "plan.yaml", "valuation.yaml": "valuation.yaml"}


def schema(*arguments):
    return CliRunner().invoke(app, ["schema", *map(str, arguments)], catch_exceptions=False)


def assert_each_names_its_schema(project):
    files = list(project.plan.rglob("*.yaml"))
    assert files
    for file in files:
        [path] = re.findall(r"(?m)^# yaml-language-server: \$schema=(.*)", file.read_text())
        named = json.loads((file.parent / path).read_text())
        assert named["title"] == TITLES.get(file.name, "A scenario")


def without_first_line(file):
    return file.read_text().partition("\n")[2]


@pytest.fixture
def project(tmp_path):
    made = Workspace(tmp_path)
    made.succeed("init")
    return made


def test_the_command_prints_each_schema():
    assert "tiers" in json.loads(schema().output)["properties"]
    assert "valuation_date" in json.loads(schema("valuation").output)["properties"]
    assert "extends" in json.loads(schema("scenario").output)["properties"]
    assert schema("census").exit_code == 2


def test_init_and_next_year_name_the_schemas(project):
    assert_each_names_its_schema(project)
    shutil.rmtree(project.root / ".schemas")
    project.succeed("next-year")
    assert (project.plan / "2026/scenarios/lower_return.yaml").exists()
    assert_each_names_its_schema(project)


def test_the_schemas_are_not_inputs(project):
    before = input_hashes(YearFolder(project.plan, 2025))
    (project.root / ".schemas/plan.json").write_text("{}")
    assert input_hashes(YearFolder(project.plan, 2025)) == before
    assert "schema" not in project.succeed("check").replace(str(project.root), "")


def test_an_existing_project_gets_them_once(project):
    for file in project.plan.rglob("*.yaml"):
        file.write_text(without_first_line(file))
    (project.root / ".schemas/plan.json").write_text("{}")
    assert len(schema("--project", project.root).output.splitlines()) == 4
    assert_each_names_its_schema(project)
    assert schema("--project", project.root).output == "The schemas are current.\n"


def test_a_folder_that_is_no_project_gets_nothing(tmp_path):
    assert schema("--project", tmp_path).exit_code == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_file_keeps_its_encoding_and_line_ends(project, encoding):
    file = project.plan / "plan.yaml"
    first, rest = f"{file.read_text()}# Café\n".replace("\n", "\r\n").split("\r\n", 1)
    file.write_bytes(rest.encode(encoding))
    schema("--project", project.root)
    assert file.read_bytes() == f"{first}\r\n{rest}".encode(encoding)
    project.succeed("check")
