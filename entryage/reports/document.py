"""What a report is made of, whatever it is rendered as. All text in it is plain text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from entryage.reports.figures import SUPPLIED, Figure, Unit

Cell = str | date | Figure | None
WITHHELD = "*"  # in place of a figure
ON_SUPPLIED = f"{SUPPLIED} Supplied as an input, not computed in this valuation."


@dataclass(frozen=True)
class Row:
    """Its first cell names it."""

    cells: Sequence[Cell]
    style: Literal["plain", "heading", "total"] = "plain"


def line(*cells: Cell) -> Row:
    return Row(cells)


def total(*cells: Cell) -> Row:
    return Row(cells, "total")


def heading(text: str) -> Row:
    return Row([text], "heading")


def text_of(cell: Cell) -> str:
    if isinstance(cell, date):
        return f"{cell:%B} {cell.day}, {cell.year}"
    return "" if cell is None else str(cell)


def parts_of(cell: Cell) -> tuple[str, str]:
    """Its text, and apart from that, what follows a figure's last digit."""
    text = text_of(cell)
    body = text.rstrip(f"){SUPPLIED}") if isinstance(cell, Figure) else text
    return body, text[len(body) :]


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Row]
    title: str = ""

    @classmethod
    def of(cls, header: Sequence[str], rows: Iterable[Row], title: str = "") -> "Table":
        """Leaves out each row, column and heading that has nothing to show."""
        full = [Row([*r.cells, *[None] * (len(header) - len(r.cells))], r.style) for r in rows]
        kept: list[Row] = []
        for row in reversed(full):
            heads_some = row.style == "heading" and kept and kept[0].style == "plain"
            if heads_some or any(cell is not None for cell in row.cells[1:]):
                kept.insert(0, row)
        shown = [n for n in range(len(header)) if any(row.cells[n] is not None for row in kept)]
        rows = [Row([row.cells[n] for n in shown], row.style) for row in kept]
        return cls([header[n] for n in shown], rows, title)

    def __bool__(self) -> bool:
        return bool(self.rows)

    @property
    def are_figures(self) -> list[bool]:
        """Whether each column is set to the right."""
        columns = list(zip(*(row.cells for row in self.rows), strict=True))
        return [
            False,
            *(any(isinstance(c, Figure) or c == WITHHELD for c in x) for x in columns[1:]),
        ]

    @property
    def has_supplied(self) -> bool:
        return any(isinstance(c, Figure) and c.is_supplied for r in self.rows for c in r.cells)


@dataclass(frozen=True)
class Chart:
    """Bars are stacked. A waterfall has one series, whose first and last values are totals.

    A fan's series are percentiles in order, with the median in the middle.
    """

    kind: Literal["lines", "bars", "waterfall", "fan"]
    title: str
    unit: Unit
    axis: str
    categories: Sequence[str | int]
    values: Mapping[str, Sequence[float | None]]

    @property
    def series(self) -> dict[str, Sequence[float | None]]:
        """Those with something to draw."""
        if self.kind == "fan":
            return dict(self.values)
        return {name: values for name, values in self.values.items() if any(values)}

    def __bool__(self) -> bool:
        return any(sum(x is not None for x in values) > 1 for values in self.series.values())


class Text(str):
    """A paragraph."""


class Note(str):
    """Small print, which an exhibit with nothing else to show does without."""


Block = Table | Chart | Text | Note


def reworded(block: Block, change: Callable[[str], str]) -> Block:
    if isinstance(block, Table):
        rows = [
            Row([change(x) if isinstance(x, str) else x for x in row.cells], row.style)
            for row in block.rows
        ]
        return Table(list(map(change, block.header)), rows, change(block.title))
    if isinstance(block, Chart):
        categories = [change(x) if isinstance(x, str) else x for x in block.categories]
        return replace(block, title=change(block.title), categories=categories)
    return type(block)(change(block))


@dataclass(frozen=True)
class Exhibit:
    number: int
    title: str
    blocks: Sequence[Block]
    has_own_page: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    exhibits: Sequence[Exhibit]


@dataclass(frozen=True)
class Report:
    title: str
    plan_name: str
    subtitle: str
    warning: str  # for every page and sheet
    preface: Sequence[str]
    sections: Sequence[Section]

    @property
    def exhibits(self) -> list[Exhibit]:
        return [exhibit for section in self.sections for exhibit in section.exhibits]
