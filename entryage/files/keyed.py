"""Reading a table whose first column holds a key, and whose other columns may have any names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from entryage.files import limits
from entryage.files.formats.grid import Grid, is_unheaded
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.reading import joined, notes_of
from entryage.files.records.columns import Typist
from entryage.files.records.headers import Field, HeaderReader
from entryage.files.records.keyed_headers import (
    IsKey,
    KeyedHeader,
    find_keyed_header,
    share_of_figures,
)
from entryage.files.records.matching import match_columns
from entryage.files.records.rows import body_of
from entryage.files.records.sheets import Sheet, grids_of, refuse_long_cells, sheets_named
from entryage.files.settings import IGNORE, SCALES, Column
from entryage.files.table import SourceTable
from entryage.files.values.cells import name_key, squeezed
from entryage.files.values.numbers import Mark
from entryage.problems import InputError, Problem, Problems

NO_COLUMNS = Layout({}, [], is_open=True)
CONTINUED = r"(?i)\W+cont(inued|'?d)?\W*$|(?<=\D)\.\d$"  # the last is how pandas repeats a header
A_TABLE = "a header row, and below it rows that each have a key and then its values"


@dataclass(frozen=True)
class Cell:
    text: str  # empty if it holds nothing
    place: Problem
    number: float | None = None  # in the unit that `files` gives its column
    fault: str = ""  # what was expected, if it cannot be read as a number

    def problem(self, expected: str) -> Problem:
        return replace(self.place, expected=expected, value=self.text)


@dataclass(frozen=True)
class KeyedColumn:
    header: Cell  # with the name that `files` gives it
    cells: Sequence[Cell]
    settings: Column = Column()  # noqa: RUF009
    written: str = ""  # the file's own header
    setting: str = ""  # its full name under `files`


@dataclass(frozen=True)
class KeyedTable:
    columns: Sequence[KeyedColumn]
    place: Problem
    mark: Mark | None = "point"
    caption: str = ""  # over the columns of values
    captions: Sequence[str] = ()  # titles, footnotes and the like
    notes: list[str] = field(default_factory=list)  # of what was left out or assumed


def read_keyed(file: Path, sheet: str, mapping: TableMapping, is_key: IsKey) -> KeyedTable:
    """Raises only if the file is no such table. A cell's fault is in the cell."""
    grid, found, others = _chosen(file, sheet, mapping, is_key)
    refuse_long_cells(grid)
    form = mapping.form.of(*grid.names)
    if form.constants or any(x.constants for x in form.columns.values()):
        raise InputError([mapping.problem((), "no `constants`, for a table that rules look up")])
    fields = _named(grid, found)
    own = {str(x.name): x for x in reversed(fields) if x.name != IGNORE and not x.settings.adds_to}
    own = dict(sorted(own.items(), key=lambda item: item[1].position))
    if len(own) < 2:
        raise InputError([grid.problem(A_TABLE)])
    key = next(iter(own))
    types = {name: pl.Int64() if name == key else pl.Float64() for name in own}
    layout = Layout(types, [], marks=[*own][:2], is_open=True, names_row=lambda x: is_key(x or ""))
    codes = {squeezed(name): each for name, each in form.codes.items()}
    codes = {name: codes.get(squeezed(_title(x)), {}) for name, x in own.items()}
    reader = HeaderReader(layout, mapping, form.model_copy(update={"codes": codes}))
    header = replace(found.header, fields=[_with_every_row(x) for x in fields])
    bodies = [*map(body_of, match_columns(Sheet(grid, header, reader)))]
    Problems(problem for body in bodies for problem in body.problems).raise_any()
    count = len(own) * sum(len(body.rows) for body in bodies)
    limits.refuse_beyond(file, count, limits.MOST_KEYED_CELLS, "cells")

    typists = [*map(Typist, bodies)]
    table = joined(typists, layout, mapping)
    notes = [x for pair in zip(typists, table.origins, strict=True) for x in notes_of(*pair)]
    notes += [f"sheets not read: {', '.join(others)}"] * bool(others)
    columns = [_column(table, grid, x, header.row) for x in own.values()]
    place, notes = grid.problem(""), list(dict.fromkeys(notes))
    return KeyedTable(columns, place, typists[0].mark, found.caption, bodies[0].captions, notes)


def _chosen(
    file: Path, sheet: str, mapping: TableMapping, is_key: IsKey
) -> tuple[Grid, KeyedHeader, list[str]]:
    """The sheet that has the table, its header, and the other sheets if none was named."""
    form = mapping.form.of(file.stem, file.name)
    grids = [x for x in grids_of(file, mapping, form, share_of_figures) if x.cells.width]
    is_workbook, named = any(x.sheet for x in grids), [sheet] if sheet else form.sheets
    if sheet and not is_workbook:
        raise InputError([Problem(file, "a workbook, since a sheet is named", sheet)])
    wanted = sheets_named(file, grids, named) if named and is_workbook else grids
    found = []
    for grid in wanted:
        reader = HeaderReader(NO_COLUMNS, mapping, mapping.form.of(*grid.names))
        if header := find_keyed_header(grid, reader, is_key):
            found.append((_has_keys(grid, header, is_key), grid, header))
    found = [x for x in found if x[0]] or found  # a cover sheet may have a figure or two
    if not found:
        raise InputError.of(file, A_TABLE)
    if len(found) > 1:
        names = [str(grid.sheet) for _, grid, _ in found]
        expected = f"the table on one sheet, or its sheet in `file`, as in {file.name}#{names[0]}"
        raise InputError([Problem(file, expected, ", ".join(names))])
    [(_, grid, header)] = found
    return grid, header, [] if named else [str(x.sheet) for x in grids if x is not grid]


def _has_keys(grid: Grid, found: KeyedHeader, is_key: IsKey) -> bool:
    rows = grid.cells.slice(found.header.start, 5).rows()
    return any(is_key(next(filter(None, row), "").strip()) for row in rows)


def _title(own: Field) -> str:
    title = own.settings.name_for(own.header)
    return "" if is_unheaded(title) or title.startswith("Unnamed: ") else title


def _named(grid: Grid, found: KeyedHeader) -> list[Field]:
    """Headers such as `5+` and `<5` are no names to the readers, so each column gets a number.

    Blocks that are printed side by side share theirs.
    """
    start, names = found.header.start, dict[str, str]()

    def is_read(own: Field) -> bool:
        is_used = grid.cells[start:, own.position].str.strip_chars().str.len_bytes().sum()
        return own.settings.holds != IGNORE and bool(_title(own) or is_used)

    def named() -> Iterator[Field]:
        for own in found.header.fields:
            title = name_key(re.sub(CONTINUED, "", _title(own))) or own.header
            name = names.setdefault(title, f"c{own.position}") if is_read(own) else IGNORE
            yield replace(own, name=name)

    fields = list(named())
    read = [x for x in fields if x.name != IGNORE and not x.settings.adds_to]
    order = [x.name for x in read]
    width = len({*order})
    if width and (order != order[:width] * (len(order) // width) or width == 1):
        twins = (x for n, x in enumerate(read) if x.name in order[:n])
        row = found.header.row
        Problems(grid.problem("each header once", x.header, row) for x in twins).raise_any()
    return fields


def _with_every_row(own: Field) -> Field:
    """To ignore one column's empty cells must not drop those rows of the others."""
    if own.settings.if_empty != IGNORE:
        return own
    return replace(own, settings=own.settings.model_copy(update={"if_empty": None}))


def _column(table: SourceTable, grid: Grid, own: Field, header_row: int | None) -> KeyedColumn:
    name = str(own.name)
    faults = {(x.row, x.value): x.expected for x in reversed(table.problems) if x.column == name}
    place = replace(grid.problem("", row=header_row), column=own.header.removeprefix("Column "))
    setting = table.mapping.setting("columns", own.declared or own.header)
    if own.position in grid.scaled_columns and any(
        SCALES.get(x, 1) > 1 for x in own.settings.units
    ):
        expected = f"{setting}.unit: dollars, since its cells only show them scaled"
        raise InputError([replace(place, expected=expected)])
    cells = [
        Cell(text or "", replace(place, row=row), number, faults.get((row, text), ""))
        for text, number, row in zip(
            table.text[name], table.frame[name], table.places["row"], strict=True
        )
    ]
    return KeyedColumn(Cell(_title(own), place), cells, own.settings, own.header, setting)
