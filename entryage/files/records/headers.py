"""Finding a table's header, and which of its columns hold what."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from entryage.files.formats.delimited import TOP_ROWS
from entryage.files.formats.grid import Grid, column_letters
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.records.guesses import guess_column
from entryage.files.settings import IGNORE, Column, Form
from entryage.files.values import dates
from entryage.files.values.cells import code_key, squeezed
from entryage.plan_years import fiscal_year

DEEPEST_HEADER = 4  # rows

Row = Sequence[str | None]


@dataclass(frozen=True)
class Field:
    """One of a file's columns."""

    position: int
    header: str
    name: str | None  # ours, `ignore`, or none if the header is unknown
    declared: str | None = None  # its key in the plan's `columns`
    settings: Column = Column()  # noqa: RUF009


@dataclass(frozen=True)
class Header:
    fields: list[Field]
    row: int | None  # none if the file has no row for it
    start: int  # the index of the first record below it


def or_the_last(last: str, cell: str) -> str:
    return cell or last


@dataclass(frozen=True)
class HeaderReader:
    layout: Layout
    mapping: TableMapping
    form: Form

    def find(self, grid: Grid) -> Header | None:
        """None if no row near the top is one."""
        if grid.header is not None or self.form.first_row:
            start = int((grid.rows < (self.form.first_row or 0)).sum())
            if grid.header is not None:
                return Header(self.fields(grid.header), None, start + self._captions(grid, start))
            width = grid.cells.width if grid.lengths is None else grid.lengths[start:].mode().max()
            return Header(self.fields([None] * int(str(width or 0))), None, start)
        top = grid.cells.head(TOP_ROWS).rows()
        scores = [self.score(row) for row in top]
        if max(scores, default=0) <= 0:
            return None
        index = scores.index(max(scores))
        row: Row = top[index]
        for lower, joined in self._over_several_rows(top, index):
            if self.score(joined) > self.score(row) + 0.5:
                index, row = lower, joined
        last = max(n for n, cell in enumerate(row) if cell and cell.strip())
        fields = self._with_unheaded(self.fields(row[: last + 1]), row, grid, index + 1)
        return Header(fields, grid.rows[index], index + 1)

    def _with_unheaded(self, fields: list[Field], row: Row, grid: Grid, start: int) -> list[Field]:
        """The Society of Actuaries' improvement scales have no header over their ages."""
        name = self.layout.unheaded
        first = next(n for n, cell in enumerate(row) if cell and cell.strip())
        if name is None or any(field.name == name for field in fields):
            return fields
        for field in reversed(fields[:first]):
            if not field.name and grid.cells[start:, field.position].str.len_bytes().sum():
                return [replace(x, name=name) if x is field else x for x in fields]
        return fields

    def code_in(self, titles: Sequence[str]) -> str | None:
        """The code that the last such of a file's and a sheet's names stands for."""
        if not (name := self.layout.named_by):
            return None
        codes = [*self.layout.codes[name], *self.layout.spellings, *self.form.codes.get(name, {})]
        known = {code_key(code): code for code in codes}
        return next(filter(None, (known.get(code_key(x)) for x in reversed(titles))), None)

    def _over_several_rows(self, top: Sequence[Row], index: int) -> Iterator[tuple[int, Row]]:
        """A row with its neighbours, and the last of them. The shortest come first."""
        for depth in range(2, DEEPEST_HEADER + 1):
            for first in range(max(index - depth + 1, 0), min(index, len(top) - depth) + 1):
                rows = [[(x or "").strip() for x in row] for row in top[first : first + depth]]
                cells = [cell for row in rows for cell in row if cell]
                is_whole = sum(map(bool, rows[0])) > 1 and any(rows[-1])
                if is_whole and not any(map(self._is_data, cells)):
                    yield from ((first + depth - 1, row) for row in self._joined(rows))

    def _joined(self, rows: list[list[str]]) -> Iterator[Row]:
        """Upper cells may stand alone, span those after them, or be only a caption."""
        columns = list(zip(*rows, strict=True))
        spanning = zip(*(accumulate(row, or_the_last) for row in rows[:-1]), strict=True)
        alone = [" ".join(filter(None, own)) for own in columns]
        spanned = [
            " ".join(filter(None, (*above, own[-1]))) if own[-1] else whole
            for above, own, whole in zip(spanning, columns, alone, strict=True)
        ]
        # The first that is best is kept. A sex's caption is over several columns.
        yield from (spanned, alone) if self.layout.words else (alone, spanned)
        if self.layout.is_open:
            yield [next(filter(None, reversed(own)), "") for own in columns]

    def score(self, row: Row) -> float:
        """Nothing for a row that could be a person's, since a header is printed."""
        cells = [cell.strip().strip('"') for cell in row if cell and cell.strip()]
        declared = sum(squeezed(cell) in self._declared for cell in cells)
        known = {self.layout.column_headed(cell) for cell in cells} - {None}
        if not declared and len(known) < 2 and (len(cells) < 2 or any(map(self._is_data, cells))):
            return 0
        guessed = {self.guess(cell) for cell in cells} - known - {None}
        return 2 * (declared + len(known)) + len(guessed) + len(cells) / 10_000

    def guess(self, header: str) -> str | None:
        is_this_year = str(fiscal_year(self.mapping.valuation_date)) in header and len(header) < 40
        if is_this_year and self.layout.has_own_totals:
            return "amount"
        return guess_column(header, self.layout.types)

    def _is_data(self, cell: str) -> bool:
        if self.layout.has_own_totals and re.search(r"\b(19|20)\d\d\b", cell):
            return False  # statements head their columns with dates
        is_number = not re.search(r"[^\W\d]", cell) and bool(re.search(r"\d", cell))
        is_year = cell.isdecimal() and len(cell) == 4 and int(cell) in dates.YEARS
        today = self.mapping.valuation_date
        return (is_number and not is_year) or bool(dates.readings(cell, today))

    def _captions(self, grid: Grid, start: int) -> int:
        """A fixed-width file may begin with a line of captions, which has no digits."""
        if not grid.is_fixed_width or self.form.first_row or start >= grid.cells.height:
            return 0
        return int(not re.search(r"\d", "".join(filter(None, grid.cells.row(start)))))

    @cached_property
    def _declared(self) -> dict[str, str]:
        return {squeezed(self.mapping.dated(header)): header for header in self.form.columns}

    def fields(self, row: Row) -> list[Field]:
        fields = list(self._each_field(row))
        # A declared column takes the place of one that merely has our name.
        taken = {x.name for x in fields if x.declared and not x.settings.adds_to}
        return [
            x if x.declared or x.name not in taken else Field(x.position, x.header, IGNORE)
            for x in fields
        ]

    def _each_field(self, row: Row) -> Iterator[Field]:
        for position, cell in enumerate(row):
            by_place = f"Column {column_letters(position)}"
            header = " ".join((cell or "").split()) or by_place
            key = self._declared.get(squeezed(header), self._declared.get(squeezed(by_place)))
            key = header if header in self.form.columns else key
            if key is None:
                yield Field(position, header, self.layout.column_headed(header))
            else:
                column = self.form.columns[key]
                name = self.layout.column_named(column.name_for(key)) or IGNORE
                yield Field(position, header, name, key, column)
