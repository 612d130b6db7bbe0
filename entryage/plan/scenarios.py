"""A scenario's file, and those of the scenarios that it extends."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import replace

from entryage.files.document import Document, read_document
from entryage.plan.year import ScenarioFile
from entryage.problems import InputError, Problems, one_of
from entryage.project import BASELINE, YearFolder

SUPPLIED = ("supplied", "supplied_health")
SHARED_BY_SCENARIOS = {
    "changes": ("files", "screening", "census_columns", "has_census", "has_pension", "has_trust"),
    "valuation": (
        *("valuation_date", "measurement_date", "reporting_date", "paid_by_employer"),
        *("is_synthetic_census", "has_invented_employers", "changes", "changes_this_year"),
    ),
}


def lineage_of(folder: YearFolder, scenario: str) -> list[str]:
    """Itself and those that it extends, nearest first, as far as they can be read."""
    names, known = list[str](), folder.scenario_names
    with suppress(InputError):
        while scenario in known and scenario not in names:
            names.append(scenario)
            file = folder.scenario_file(scenario)
            scenario = outline(read_document(file, is_stored=folder.is_stored)).extends or BASELINE
    return names


def continued(lineage: Iterable[str], last_years: Collection[str]) -> str:
    """Of last year's scenarios, the one whose ledger the first in `lineage` takes over."""
    return next((name for name in lineage if name in last_years), BASELINE)


def read_lineage(
    folder: YearFolder, scenario: str, given: Document | None = None
) -> dict[str, Document]:
    """By name, with the scenario's own last, which may be `given`. The baseline has none."""
    lineage, problems = dict[str, Document](), Problems()
    name: str | None = scenario
    while name not in (None, BASELINE):
        if given is None or lineage:
            given = read_document(folder.scenario_file(str(name)), is_stored=folder.is_stored)
        document = lineage[str(name)] = given
        own = outline(document)
        expected = "this key in plan.yaml or valuation.yaml, since scenarios share their data"
        for section, keys in SHARED_BY_SCENARIOS.items():
            found = (key for key in getattr(own, section) if key.rstrip("!") in keys)
            problems += [document.problem((section, key), expected) for key in found]
        others = [each for each in folder.scenarios if each not in lineage]
        if (name := own.extends) and name not in others:
            problems.append(document.problem(("extends",), one_of(others), name))
        problems.raise_any()
    return dict(reversed(lineage.items()))


def outline(document: Document) -> ScenarioFile:
    """Less its supplied figures, which may be whole only with those that it extends."""
    data = {key: x for key, x in document.data.items() if key.rstrip("!") not in SUPPLIED}
    return replace(document, data=data).parse(ScenarioFile)


def merged(lineage: dict[str, Document]) -> tuple[Document, ScenarioFile]:
    """Supplied figures merge key by key, and layers add up. The description is its own."""
    first, *others = lineage.values()
    for each in others:
        first = first.overlaid(each)
    files = [outline(each) for each in lineage.values()]
    own = {"description": files[-1].description, "layers": [x for f in files for x in f.layers]}
    return first, first.parse(ScenarioFile).model_copy(update=own)
