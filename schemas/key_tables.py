"""The docs' tables of YAML keys, written from the sections that read them.

`make docs` rewrites whatever is between `<!-- keys: Funding -->` and `<!-- end -->`. Where two
classes share a name, put the module's before it: `provisions.Form`.
"""

import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from entryage.plan.descriptions import describe, sections, sections_in

MARKED = re.compile(r"^<!-- keys: (\S+) -->\n(?:\|.*\n|\n)*<!-- end -->$", re.MULTILINE)
HEADER = "| Key | Meaning | Default |\n|---|---|---|\n"

Model = type[BaseModel]


@dataclass(frozen=True)
class Place:
    """The page that has a table, and the heading above it."""

    page: str
    heading: str

    def link_from(self, page: str) -> str:
        anchor = re.sub(r"[^\w-]", "", self.heading.lower().replace(" ", "-"))
        return f"[{self.heading}]({self.page * (page != self.page)}#{anchor})"


@dataclass(frozen=True)
class Row:
    section: Model
    key: str
    path: str  # from the table's own section, such as smoothing.years
    links: tuple[Place, ...]  # to the tables of the sections that it holds


def read_pages(folder: Path) -> dict[str, str]:
    return {file.name: file.read_text(encoding="utf-8") for file in sorted(folder.glob("*.md"))}


def with_tables(pages: Mapping[str, str]) -> dict[str, str]:
    """The pages, with each marked table written anew."""
    places = places_in(pages)

    def rewritten(page: str) -> str:
        def table(marked: re.Match[str]) -> str:
            lines = "".join(_line(row, page) for row in rows(_named(marked[1]), places))
            return f"<!-- keys: {marked[1]} -->\n\n{HEADER}{lines}\n<!-- end -->"

        return MARKED.sub(table, pages[page])

    return {page: rewritten(page) for page in pages}


def places_in(pages: Mapping[str, str]) -> dict[Model, Place]:
    places: dict[Model, Place] = {}
    for page, text in pages.items():
        found = list(MARKED.finditer(text))
        if len(found) != len(re.findall("(?m)^<!-- keys:", text)):
            raise ValueError(f"{page}: expected only a table between a marker and <!-- end -->")
        for marked in found:
            above = re.sub(r"(?ms)^```.*?^```", "", text[: marked.start()])
            heading = re.findall(r"(?m)^#+ (.*)", above)[-1]
            places.setdefault(_named(marked[1]), Place(page, heading))
    return places


def rows(
    section: Model, places: Mapping[Model, Place], prefix: str = "", within: tuple[Model, ...] = ()
) -> Iterator[Row]:
    """One for each key, followed by those of any section that it holds and that has no table."""
    if section in within:
        raise ValueError(f"{section.__name__} holds itself, so it needs a table of its own")
    for key, field in section.model_fields.items():
        held = {inner: path for path, inner in sections_in(field.annotation)}
        homes = {inner: _place_of(inner, places) for inner in held}
        yield Row(section, key, prefix + key, tuple(dict.fromkeys(filter(None, homes.values()))))
        for inner in (inner for inner in held if not homes[inner]):
            yield from rows(inner, places, f"{prefix}{key}{held[inner]}.", (*within, section))


def _place_of(section: Model, places: Mapping[Model, Place]) -> Place | None:
    """Of its own table, or else of a subclass's, which has all its keys."""
    wider = (place for model, place in places.items() if issubclass(model, section))
    return places.get(section) or next(wider, None)


def _named(name: str) -> Model:
    found = [x for x in sections() if f".{x.__module__}.{x.__name__}".endswith(f".{name}")]
    if len(found) != 1:
        raise ValueError(f"<!-- keys: {name} --> names {len(found)} sections, and not one")
    return found[0]


def _line(row: Row, page: str) -> str:
    key = describe(row.section, row.key)
    links = " and ".join(place.link_from(page) for place in row.links)
    meaning = f"{key.meaning} See {links}.".strip() if links else key.meaning
    cells = (f"`{row.path}`", meaning.replace(f"]({page}#", "](#"), key.default)
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |\n"


if __name__ == "__main__":
    docs = Path(sys.argv[1])
    for name, text in with_tables(read_pages(docs)).items():
        (docs / name).write_text(text, encoding="utf-8")
