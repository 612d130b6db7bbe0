"""Synthesizes and values each example in a scratch folder, then rewrites the pages."""

import sys
import tempfile
from pathlib import Path

from entryage.plan.types import PENSION
from entryage.project import Project
from pipelines.cli.scaffold import add_example
from replication import pages, tables, valuing
from replication.chart import chart
from replication.plans import valuations


def replicate(project: Project) -> None:
    results, found = [], {}
    for each in valuations():
        print(f"Valuing {each}, {each.program}", flush=True)
        if each.plan not in project.plans:
            add_example(project, each.plan)
        results.append(result := valuing.value(each, project.plans_folder))
        if each.variants:
            variants = valuing.variants(result, project.plans_folder)
            found[each.marker("variants")] = tables.variants(result, variants)
    found |= pages.tables_of(results)
    texts = {page: page.read_text(encoding="utf-8") for page in pages.PAGES}
    shown = {name for text in texts.values() for name, _ in pages.MARKED.findall(text)}
    if odd := sorted(shown ^ found.keys()):
        sys.exit(f"Expected a table for each marker, and a marker for each table: {', '.join(odd)}")
    for page, text in texts.items():
        page.write_text(pages.rewritten(text, found), encoding="utf-8")
    pages.CHART.write_text(chart(pages.of_program(results, PENSION)), encoding="utf-8")
    print(found["headline"], found["headline health"], sep="\n\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        replicate(Project(Path(scratch)))
