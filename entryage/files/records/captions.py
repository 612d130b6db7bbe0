"""The words around a table's figures, any of which may state their unit or their date."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from entryage.files.records.matching import Match
from entryage.files.records.odd_rows import filled, is_unit

SPLIT_NUMBER = r"(?<=\d)\0(?=\d{3}(?!\d))"  # as by the comma of an unquoted `per 1,000`
ROWS_SEEN = 200  # of a column that is not read


def captions(match: Match, notes: Sequence[int], totals: Sequence[int]) -> Iterator[str]:
    """`notes` and `totals` are the places of rows."""
    grid, header = match.sheet.grid, match.sheet.header
    for at in (*range(header.start - bool(header.row)), *notes):
        line = "\0".join(filled(grid.cells.row(at) if grid.lines is None else [grid.lines[at]]))
        yield from (re.sub(SPLIT_NUMBER, ",", line) if grid.separator == "," else line).split("\0")
    for at in totals:
        yield from (cell for cell in filled(grid.cells.row(at)) if any(map(str.isalpha, cell)))
    yield from (grid.sheet or "", *grid.captions, *_headers(match), *_beside_the_figures(match))


def _headers(match: Match) -> Iterator[str]:
    """Those that are not over amounts or rates."""
    grid, header, layout = match.sheet.grid, match.sheet.header, match.sheet.reader.layout
    for field in header.fields:
        if field.name and field.name in layout.types:
            is_caption = layout.types[field.name] == pl.String or layout.is_label(field.name)
            is_caption &= not layout.is_declared(field.name, field.header)
        else:
            is_empty = not grid.cells[header.start :, field.position].str.len_bytes().sum()
            is_caption = not field.name and (layout.has_own_totals or is_empty)
        if is_caption:
            yield field.header


def _beside_the_figures(match: Match) -> Iterator[str]:
    """A column that holds nothing but units, and the wording of a statement's lines."""
    grid, header, layout = match.sheet.grid, match.sheet.header, match.sheet.reader.layout
    named = {field.position for field in header.fields if field.name}
    for position, column in enumerate(grid.cells.slice(header.start, ROWS_SEEN)):
        if layout.has_own_totals:
            yield from (x for x in filled(column.to_list()) if any(map(str.isalpha, x)))
        elif position not in named:
            cells = dict.fromkeys(filled(column.to_list()))
            yield from cells if all(map(is_unit, cells)) else ()
