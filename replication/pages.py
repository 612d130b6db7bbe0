"""Writing the tables between their markers, such as `<!-- replicate: headline -->`."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from entryage.plan.types import HEALTH, PENSION
from replication import tables
from replication.valuing import Result

ROOT = Path(__file__).parent.parent
PAGES = (ROOT / "README.md", ROOT / "docs/replication.md")
CHART = ROOT / "docs/images/replication.svg"
MARKED = re.compile(r"<!-- replicate: (.*?) -->\n(.*?)<!-- end -->", re.DOTALL)


def of_program(results: Sequence[Result], program: str) -> list[Result]:
    return [each for each in results if each.valuation.program == program]


def tables_of(results: Sequence[Result]) -> dict[str, str]:
    """By marker, all but those of the variants."""
    found = {
        "headline": tables.headline(of_program(results, PENSION)),
        "headline health": tables.headline(of_program(results, HEALTH)),
    }
    for result in results:
        marker = result.valuation.marker("ties")
        found[marker] = tables.ties([x for x in results if x.valuation.marker("ties") == marker])
        if result.valuation.by_benefit:
            found[result.valuation.marker("benefits")] = tables.by_benefit(result)
    return found


def rewritten(page: str, found: Mapping[str, str]) -> str:
    return MARKED.sub(
        lambda x: f"<!-- replicate: {x[1]} -->\n\n{found[x[1]]}\n\n<!-- end -->", page
    )
