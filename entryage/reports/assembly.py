"""From functions that yield an exhibit's blocks to numbered exhibits in sections."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from entryage.plan.types import HEALTH
from entryage.reports import words
from entryage.reports.data import ReportData
from entryage.reports.document import ON_SUPPLIED, Block, Exhibit, Note, Section, Table, reworded

Blocks = Iterator[Block]


@dataclass(frozen=True)
class Draft:
    title: str
    blocks: Blocks  # not yet read
    has_own_page: bool = False


Drafts = Callable[[ReportData], Iterable[Draft]]
Contents = Mapping[str, Sequence[Drafts]]


def exhibit(title: str) -> Callable[[Callable[[ReportData], Blocks]], Drafts]:
    return lambda blocks: lambda data: [Draft(title, blocks(data))]


def assemble(*parts: tuple[Contents, ReportData]) -> list[Section]:
    """An exhibit or section with nothing to show is left out."""
    sections, numbers = [], count(1)
    for contents, data in parts:
        for title, own in contents.items():
            drafts = (draft for each in own for draft in each(data))
            exhibits = [
                Exhibit(next(numbers), _title(draft.title, data), blocks, draft.has_own_page)
                for draft in drafts
                if (blocks := _finished(draft, data))
            ]
            sections += [Section(_title(title, data), exhibits)] if exhibits else []
    return sections


def _wording(data: ReportData) -> Callable[[str], str] | None:
    """Exhibits are written in a pension's words."""
    if data.program != HEALTH:
        return None
    return words.for_opeb if data.basis.plan.has_trust else words.for_no_trust


def _title(title: str, data: ReportData) -> str:
    if not (reword := _wording(data)):
        return title
    if data.basis.governs_trust:
        return reword(title)
    return f"{data.program.capitalize()}: {words.in_sentence(reword(title))}"


def _finished(draft: Draft, data: ReportData) -> list[Block]:
    data.used.clear()
    blocks = [block for block in draft.blocks if block]
    if all(isinstance(block, Note) for block in blocks):
        return []
    if reword := _wording(data):
        blocks = [reworded(block, reword) for block in blocks]
    if any(isinstance(block, Table) and block.has_supplied for block in blocks):
        blocks.append(Note(ON_SUPPLIED))
    return blocks + [Note(f"Source: {', '.join(sorted(data.used))}.")] * bool(data.used)
