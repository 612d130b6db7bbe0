"""Reading and validating a year's `synthesis/` folder."""

from collections.abc import Iterator

import polars as pl

from entryage.annual.inputs.files import Files
from entryage.files.document import Document, read_document
from entryage.plan.basis import Basis
from entryage.plan.loading import A_HEALTH_KEY
from entryage.problems import Problem, Problems, one_of, shortest
from entryage.project import YearFolder, require_table, strays
from entryage.synthesis.published import fixed
from entryage.synthesis.published.figures import Figure
from entryage.synthesis.published.labels import Labels
from entryage.synthesis.published.printed import layout_problems, read_printed
from entryage.synthesis.published.settings import Settings
from entryage.synthesis.published.source import PublishedTables
from entryage.tables.catalog import FILES


def read_published_tables(folder: YearFolder, basis: Basis) -> PublishedTables:
    path, files, problems = folder.synthesis, Files(folder, basis.mappings), Problems()
    document = read_document(path / "synthesis.yaml")
    labels = Labels(basis, document.parse(Settings))
    listed, rules = labels.settings.tables, fixed.fixed_rules(basis)
    problems += _misfits(labels, document)

    figures: list[Figure] = []
    flows: pl.DataFrame | None = None
    for name in (name for name in (*fixed.NAMES, "flows") if name not in listed):
        columns = FILES[f"synthesis/{name}"].columns
        known = {x: labels.codes.get(x, []) for x in columns if x in ("tier", "employer")}
        with problems.gather():
            if table := files.checked(f"synthesis/{name}", rules[name], known):
                flows = table.frame if name == "flows" else None
                figures += fixed.fixed_figures(table, labels) if flows is None else ()
    for name, layout in listed.items():
        with problems.gather():
            layout_problems(name, layout, labels, document).raise_any()
            for file in require_table(path, name):
                printed, notes = read_printed(file, name, labels, document)
                figures += printed
                files.notes += notes
    problems.raise_any()
    for stray in strays(path, ("synthesis", "flows", *fixed.NAMES, *listed)):
        files.notes.append(f"{shortest(stray)} is not read, since `tables` does not list it")
    return PublishedTables(path, labels, figures, flows, files.notes)


def _misfits(labels: Labels, document: Document) -> Iterator[Problem]:
    """Where the settings and the plan do not go together."""
    plan, settings = labels.basis.plan, labels.settings
    if settings.health_coverage and not plan.health:
        yield document.problem(("health_coverage",), A_HEALTH_KEY)
    for name in (name for name, column in plan.census_columns.items() if column.default is None):
        expected = "a default, which a synthesized census gives to everyone"
        yield labels.basis.mappings.document.problem(("census_columns", name), expected)

    named: list[tuple[tuple[str | int, ...], str, str | None]] = []
    for tier, ways in settings.tiers.items():
        named.append((("tiers", tier), "tier", tier))
        named += [(("tiers", tier), "job_class", x) for way in ways for x in way.job_class]
    for n, mix in enumerate(settings.job_classes):
        own = [("tier", mix.tier), ("employer", mix.employer)]
        own += [("job_class", name) for name in mix.members]
        named += [(("job_classes", n), *each) for each in own]
    for keys, label, code in named:
        if code and code not in (known := labels.codes.get(label, [])):
            yield document.problem(keys, one_of(known) if known else f"no {label}", code)
