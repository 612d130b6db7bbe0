"""What a published table says of itself, against what a plan uses it for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from entryage.plan.mortality import Life
from entryage.plan.rates.rate_tables import RateTable, sex_named

# The Society of Actuaries' content types.
A_SCALE = "Projection Scale"
OF_DEATHS = r"Mortality|CSO|Group Life|Life Table"
# Tables that suit only one kind of life, by a word of their titles.
ONLY_FOR: dict[str, Life] = {"disabled": "disabled", "survivor": "beneficiary"}
WHOSE = {"male": "men", "female": "women"}


@dataclass(frozen=True)
class Use:
    purpose: Life | Literal["improvement", "rates"]
    sex: str | None  # none if it is for both

    @property
    def is_mortality(self) -> bool:
        return self.purpose not in ("improvement", "rates")


def misuses(table: RateTable, name: str, use: Use) -> Iterator[str]:
    """What was expected instead. A plan that means it adds the table's own word: 987#male."""
    title, kind, said = (table.title or "").strip(), table.content_type, name.partition("#")[2]
    if kind == A_SCALE:
        if use.purpose != "improvement":
            yield "a table of rates, not an improvement scale"
    elif kind:
        if use.purpose == "improvement":
            yield f"an improvement scale, but this is {title}"
        if not said and bool(re.search(OF_DEATHS, kind)) != use.is_mortality:
            wanted = "death rates" if use.is_mortality else "rates other than of death"
            yield f"{wanted}, but this is {title} ({kind})"
    if use.sex and table.sex not in (None, use.sex):
        if not title:
            yield f"a table for {WHOSE[use.sex]}"
        elif not sex_named(said):
            yield f"a table for {WHOSE[use.sex]}, but this is {title}{_if_meant(name, table.sex)}"
    for word, life in ONLY_FOR.items():
        is_other = use.is_mortality and use.purpose != life and word not in said.lower()
        if is_other and re.search(rf"(?i)(?<!non)(?<!non-)\b{word}", title):
            yield f"a table for {use.purpose} lives, but this is {title}{_if_meant(name, word)}"


def _if_meant(name: str, word: str | None) -> str:
    return f". If that is meant, write {name}{' ' if '#' in name else '#'}{word}"
