"""The code location that `workspace.yaml` and `entryage ui` load.

It shows the project in ENTRYAGE_PROJECT, or else in ./demo. Until that has a plan, it shows the
examples that `entryage demo` would put there.
"""

import os
from pathlib import Path

import dagster as dg

from entryage import examples
from entryage.project import Project, years_of
from pipelines.automation import automation
from pipelines.graph import build_definitions

project = Project(Path(os.environ.get("ENTRYAGE_PROJECT", "demo")))
example_years = {name: years_of(examples.FOLDER / name) for name in examples.DEMO}
defs = dg.Definitions.merge(
    build_definitions(project, project.years_by_plan or example_years), automation(project)
)
