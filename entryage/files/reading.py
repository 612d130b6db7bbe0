"""Reading one table from a user's file, or from several."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

import polars as pl

from entryage.files import limits
from entryage.files.formats.grid import column_letters, is_unheaded
from entryage.files.formats.text import read_bytes
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.records.columns import Typist
from entryage.files.records.matching import Match, match_columns
from entryage.files.records.rows import Body, body_of
from entryage.files.records.sheets import open_sheets
from entryage.files.records.units import unit_problems
from entryage.files.settings import IGNORE, is_named
from entryage.files.table import Origin, SourceTable
from entryage.files.values.cells import squeezed
from entryage.frames import compact
from entryage.plan_years import fiscal_year, year_beginning
from entryage.problems import InputError, Problem, Problems, shortest

AS_OF = r"(?i)\b(?:as of|as at|ended|ending)\b.{0,20}?\b((?:19|20)\d\d)\b"
MOST_LISTED = 5  # rows, in a note
LARGEST_KEPT = 2**20  # bytes; a larger file is read again rather than held in memory


def read_table(
    files: Sequence[Path], layout: Layout, mapping: TableMapping, sheet: str | None = None
) -> SourceTable:
    """Raises only if a file cannot be read as the table. A cell's fault is in `problems`."""
    if not all(file.is_file() and file.stat().st_size <= LARGEST_KEPT for file in files):
        return _read(files, layout, mapping, sheet)
    contents = tuple((file, hashlib.sha256(read_bytes(file)).digest()) for file in files)
    table = _read_once(_Request(contents, repr(layout), mapping, sheet, layout))
    return replace(table, mapping=mapping, problems=[*table.problems], notes=[*table.notes])


@dataclass(frozen=True)
class _Request:
    contents: tuple[tuple[Path, bytes], ...]
    described: str
    mapping: TableMapping
    sheet: str | None
    layout: Layout = field(compare=False)


@lru_cache(maxsize=48)  # a run checks each file first, and then its stages read it
def _read_once(request: _Request) -> SourceTable:
    files = [file for file, _ in request.contents]
    return _read(files, request.layout, request.mapping, request.sheet)


def _read(
    files: Sequence[Path], layout: Layout, mapping: TableMapping, sheet: str | None
) -> SourceTable:
    Problems(mapping.problems(layout)).raise_any()
    problems, notes, bodies = Problems(), [], list[Body]()
    for file in files:
        with problems.gather():
            sheets, others = open_sheets(file, layout, mapping, sheet)
            notes += [f"{shortest(file)}: sheets not read: {', '.join(others)}"] * bool(others)
            for each in sheets:
                with problems.gather():
                    bodies += map(body_of, match_columns(each))
        rows = sum(len(body.rows) for body in bodies)
        limits.refuse_beyond(file, rows, limits.MOST_ROWS, "rows in all")
    if not bodies:
        raise InputError(problems)

    typists = [Typist(body) for body in bodies]
    table = joined(typists, layout, mapping)
    table.problems.extend(problem for body in bodies for problem in body.problems)
    problems += [problem for body in bodies for problem in unit_problems(body)]
    if not problems and not layout.is_open:
        problems += _unused(bodies, table)
    if problems:
        raise InputError([*problems, *table.problems])
    for typist, origin in zip(typists, table.origins, strict=True):
        notes += [f"{typist.grid.place}: {note}" for note in notes_of(typist, origin)]
    titles = [name for typist in typists for name in typist.grid.names]
    for pattern in mapping.form.parts:
        if not any(is_named(title, pattern) for title in titles):
            part = mapping.setting("parts", pattern)
            notes.append(f"{shortest(table.file.parent)}: no file or sheet is named as in {part}")
    table.notes.extend(dict.fromkeys(notes))
    return table


def joined(typists: Sequence[Typist], layout: Layout, mapping: TableMapping) -> SourceTable:
    def stacked(frames: list[pl.DataFrame], types: dict[str, pl.DataType]) -> pl.DataFrame:
        empty = pl.DataFrame(schema=types)
        return compact(pl.concat([empty, *frames], how="diagonal", rechunk=True))

    frame = stacked([each.typed(typists) for each in typists], dict(layout.types))
    text = stacked([each.text for each in typists], dict.fromkeys(layout.types, pl.String()))
    rows = (each.rows.cast(pl.Int64).to_frame("row") for each in typists)
    places = pl.concat(x.select(origin=pl.lit(n), row="row") for n, x in enumerate(rows))
    table = SourceTable(frame, text, places, list(map(_origin, typists)), layout, mapping, [], [])
    start = 0
    for each in typists:
        for unread in each.unread:
            indexes = unread.where.fill_null(False).arg_true() + start
            table.problems.extend(table.problem(n, unread.column, unread.expected) for n in indexes)
        start += len(each.rows)
    return table


def _origin(typist: Typist) -> Origin:
    headers: dict[str, str | None] = dict.fromkeys(typist.match.constants)
    for name, own in typist.match.fields.items():
        headers[name] = None if squeezed(own.header) == squeezed(name) else own.header
    omitted = {**typist.body.omitted, IGNORE: typist.left_out.to_list()}
    grid, row = typist.grid, typist.match.sheet.header.row
    unread = list(_unread_columns(typist.match))
    return Origin(grid.file, grid.sheet, headers, row, omitted, typist.body.captions, unread)


def _unused(bodies: Sequence[Body], table: SourceTable) -> Iterator[Problem]:
    """A column that an export has renamed or dropped would otherwise just be empty."""
    mapping, layout = table.mapping, table.layout
    for body in bodies:
        for header, column in body.match.sheet.form.columns.items():
            name = layout.column_named(column.name_for(header))
            if name and not table.has(name):
                expected = f"the column {header}, which {mapping.setting('columns')} declares"
                yield Problem(table.file, expected)


def notes_of(typist: Typist, origin: Origin) -> Iterator[str]:
    body, grid, match, layout = typist.body, typist.grid, typist.match, typist.layout
    yield from (f"left out as {kind}: {_listed(rows)}" for kind, rows in body.omitted.items())
    if len(typist.left_out):
        count, rows = len(typist.left_out), _listed(typist.left_out.head(MOST_LISTED + 1).to_list())
        yield f"rows left out, since a code is mapped to {IGNORE}: {count:,} ({rows})"
    if body.wrong_totals:
        yield f"the rows do not add up to the totals of {', '.join(body.wrong_totals)}"
    if grid.hidden_rows and (hidden := sorted({*grid.hidden_rows} & {*typist.rows})):
        yield f"{len(hidden):,} hidden rows are read like the others: {_listed(hidden)}"
    # A rate table's other columns are other rules', which need a header to name them by.
    unread = [x for x in origin.unread if not layout.is_open or is_unheaded(x)]
    if unread:
        yield f"columns not read: {', '.join(unread)}"
    today, captions = typist.mapping.valuation_date, ",".join(body.captions)
    if (
        (dated := re.search(AS_OF, captions))
        and not any(str(year(today)) in captions for year in (fiscal_year, year_beginning))
        and not layout.is_open
    ):
        yield f"its title is dated {dated[1]}, but it is valued as {today.year}'s"
    name = layout.named_by
    if name in match.constants and name not in typist.form.constants and len(typist.rows):
        yield f"{name} is {typist.codes[name][0]}, from its name"
    yield from typist.assumed


def _listed(rows: Sequence[int]) -> str:
    return "row " + ", ".join(map(str, rows[:MOST_LISTED])) + ", …" * (len(rows) > MOST_LISTED)


def _unread_columns(match: Match) -> Iterator[str]:
    """With those beyond the header's end, in which a sheet may have cells too."""
    grid, header = match.sheet.grid, match.sheet.header
    unknown = {
        x.position: x.header[:40]
        for x in header.fields
        if x.name is None or (x.name == IGNORE and not x.declared)
    }
    beyond = range(len(header.fields), grid.cells.width) if grid.lengths is None else ()
    for position, name in (unknown | {n: f"Column {column_letters(n)}" for n in beyond}).items():
        start = 0 if position in unknown else header.start
        if grid.cells[start:, position].str.len_bytes().sum():
            yield name
