"""From a file to the sheets of it that hold a table, each with its columns identified."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from entryage.files import limits
from entryage.files.formats import delimited, fixed_width
from entryage.files.formats.grid import Grid
from entryage.files.formats.markup import UNCALCULATED
from entryage.files.formats.text import ENCODINGS, WINDOWS, decode, read_bytes
from entryage.files.formats.unpacking import packed_kind, unpack
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.records.headers import Header, HeaderReader
from entryage.files.settings import Form, is_named
from entryage.files.values.cells import words_of
from entryage.problems import InputError, Problem, Problems, one_of


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    header: Header
    reader: HeaderReader

    @property
    def form(self) -> Form:
        return self.reader.form

    @property
    def likeness(self) -> int:
        """How many of the table's telling columns it has, or seems to have."""
        names = {field.name or self.reader.guess(field.header) for field in self.header.fields}
        return len(names & {*self.reader.layout.telling})


def open_sheets(
    file: Path, layout: Layout, mapping: TableMapping, sheet: str | None = None
) -> tuple[list[Sheet], list[str]]:
    """Those to read, and the names of the others that are not empty."""
    form = mapping.form.of(file.stem, file.name)
    score = HeaderReader(layout, mapping, form).score
    grids = [grid for grid in grids_of(file, mapping, form, score) if grid.cells.width]
    named = [sheet] if sheet else form.sheets
    is_chosen = named is not None and any(grid.sheet for grid in grids)
    wanted = sheets_named(file, grids, named or []) if is_chosen else grids
    own = [x for x in grids if {*words_of(x.sheet or "")} & {*layout.sheet_words}]
    if not is_chosen and len(own) == 1:
        wanted, is_chosen = own, True

    sheets, problems = [], Problems()
    for grid in wanted:
        reader = HeaderReader(layout, mapping, mapping.form.of(*grid.names))
        if header := reader.find(grid):
            sheets.append(Sheet(grid, header, reader))
        elif is_chosen or (grid.cells.height > 1 and reader.code_in([grid.sheet or ""])):
            problems.append(grid.problem(_a_header(layout, mapping)))
    if not sheets and not problems:
        problems.append(Problem(file, _a_header(layout, mapping)))
    problems.raise_any()

    sheets = sheets if is_chosen else _likely(sheets, layout, mapping)
    for each in sheets:
        refuse_long_cells(each.grid)
    read = [each.grid.sheet for each in sheets]
    return sheets, [] if is_chosen else [str(x.sheet) for x in grids if x.sheet not in read]


def grids_of(
    file: Path, mapping: TableMapping, form: Form, score: Callable[[Sequence[str]], float]
) -> list[Grid]:
    """Text is split at the separator that gives a row the best `score`."""
    content = read_bytes(file)
    if packed_kind(content):
        grids = unpack(file, content)
        return grids if mapping.is_stored else list(map(_without_placeholders, grids))
    if not (decoded := decode(content, form.encoding)):
        expected = f"{ENCODINGS}, or its encoding in {mapping.setting('encoding')}"
        raise InputError.of(file, f"text in {form.encoding}" if form.encoding else expected)
    text, encoding = decoded
    if text[:1000].lstrip().startswith("<"):
        expected = "CSV or a workbook, but this is HTML or XML; save it again"
        raise InputError.of(file, expected)
    if form.is_fixed_width:
        grid = fixed_width.cut(file, text, form, mapping)
    else:
        separator = form.separator or delimited.find_separator(text, score)
        grid = delimited.split(file, text, separator, form, mapping)
    return [replace(grid, is_encoding_guessed=encoding == WINDOWS and not form.encoding)]


def _without_placeholders(grid: Grid) -> Grid:
    own = grid.placeholders.items()
    marked = (grid.cells.to_series(n).clone().scatter(rows, UNCALCULATED) for n, rows in own)
    return replace(grid, cells=grid.cells.with_columns(marked))


def _a_header(layout: Layout, mapping: TableMapping) -> str:
    return (
        f"a header row with the columns {', '.join(layout.telling)}. Other names or fixed widths "
        f"go in {mapping.setting('columns')}; with no header, also set `first_row`"
    )


def sheets_named(file: Path, grids: Sequence[Grid], patterns: Sequence[str]) -> list[Grid]:
    names = [str(grid.sheet) for grid in grids]
    absent = (x for x in patterns or [""] if not any(is_named(name, x) for name in names))
    Problems(Problem(file, f"a sheet's name: {one_of(names)}", x) for x in absent).raise_any()
    return [grid for grid in grids if any(is_named(str(grid.sheet), x) for x in patterns)]


def _likely(sheets: list[Sheet], layout: Layout, mapping: TableMapping) -> list[Sheet]:
    """Leaving out a sheet of the table, or reading a copy of it, would be silent otherwise."""
    alike = [
        each
        for each in sheets
        if each.likeness > len(layout.telling) / 2 or each.reader.code_in([each.grid.sheet or ""])
    ]
    if len(alike) > 1 and (not layout.joins_sheets or any(x.grid.is_hidden for x in alike)):
        names = ", ".join(f"{x.grid.sheet}{' (hidden)' * x.grid.is_hidden}" for x in alike)
        expected = f"the table on one sheet, or those to read in {mapping.setting('sheets')}"
        raise InputError([Problem(alike[0].grid.file, expected, names)])
    return alike or [max(sheets, key=lambda each: (each.likeness, each.grid.cells.height))]


def refuse_long_cells(grid: Grid) -> None:
    def rows() -> Iterator[int]:
        for column in grid.cells:
            suspect = (column.str.len_bytes() > limits.LONGEST_CELL).arg_true()
            if len(suspect):
                yield from suspect.filter(column[suspect].str.len_chars() > limits.LONGEST_CELL)

    expected = f"cells of at most {limits.LONGEST_CELL:,} characters"
    Problems(grid.problem(expected, row=row) for row in grid.rows[list(rows())]).raise_any()
