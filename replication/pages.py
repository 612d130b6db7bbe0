"""Writing the tables between their markers, such as `<!-- replicate: headline -->`."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from replication import tables
from replication.valuing import Result

ROOT = Path(__file__).parent.parent
PAGES = (ROOT / "README.md", ROOT / "docs/replication.md")
CHART = ROOT / "docs/images/replication.svg"
MARKED = re.compile(r"<!-- replicate: (.*?) -->\n(.*?)<!-- end -->", re.DOTALL)


def tables_of(results: Sequence[Result]) -> dict[str, str]:
    """By marker, all but those of the variants."""
    found = {"headline": tables.headline(results)}
    for result in results:
        plan = result.valuation.plan
        own = [each for each in results if each.valuation.plan == plan]
        found[f"ties {plan}"] = tables.ties(own, "pension")
        if len(result.tie_out.filter(program="health")):
            found[f"health {plan}"] = tables.ties(own, "health")
        if result.valuation.by_benefit:
            found[f"benefits {plan}"] = tables.by_benefit(result)
    return found


def rewritten(page: str, found: Mapping[str, str]) -> str:
    return MARKED.sub(
        lambda x: f"<!-- replicate: {x[1]} -->\n\n{found[x[1]]}\n\n<!-- end -->", page
    )
