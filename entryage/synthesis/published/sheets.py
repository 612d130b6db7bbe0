"""Finding a printed table in its file, and the lines that make up each of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from entryage.files.formats.grid import Grid, column_letters
from entryage.files.mapping import TableMapping
from entryage.files.records.keyed_headers import is_figure, share_of_figures
from entryage.files.records.sheets import grids_of, refuse_long_cells
from entryage.files.values.cells import INVISIBLE, MISSING, MISSING_NUMBER
from entryage.problems import InputError, Problem, Problems, one_of, shortened, shortest
from entryage.synthesis.published.figures import FIGURES
from entryage.synthesis.published.headers import Headers

NOT_SHOWN = (*MISSING, *MISSING_NUMBER, "*", "**", "$")
A_HEADER = "a header row that names its labels and figures, such as age and members"


@dataclass(frozen=True)
class Line:
    row: int
    cells: list[str]


@dataclass
class Sheet:
    grid: Grid
    headers: Headers
    header: Line
    body: list[Line]
    # By position: the labels down the side, and the columns of numbers.
    labels: dict[int, str] = field(default_factory=dict)
    values: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def place(self, line: Line, column: int) -> Problem:
        header = self.header.cells[column] or column_letters(column)
        return replace(self.grid.problem("", line.cells[column], line.row), column=header)

    def note(self, text: str) -> None:
        self.notes.append(f"{shortest(self.grid.file)}: {text}")

    def name_columns(self) -> None:
        problems, headers = Problems(), self.headers
        for n, text in enumerate(self.header.cells):
            name, place = headers.name_of(text), self.place(self.header, n)
            numbers = [self.place(x, n) for x in self.body if is_figure(x.cells[n])]
            if name in (*self.labels.values(), *self.values.values()):
                problems.append(replace(place, expected="each label and figure once"))
            elif name or headers.is_across(text):
                (self.labels if name and name not in FIGURES else self.values)[n] = name or ""
            elif not text:
                expected = 'a header over this cell, or quotes around a number such as "1,250"'
                problems += [replace(x, expected=expected) for x in numbers]
            elif numbers or headers.nearest(text, 0.7) or not (self.labels or self.values):
                problems.append(
                    replace(place, expected=self._a_name(text, is_first=not self.values))
                )
            else:
                self.note(f"the column {shortened(text)} is not read")
        problems.raise_any()

    def _a_name(self, header: str, *, is_first: bool) -> str:
        across, nearest = self.headers.across, self.headers.nearest(header)
        if across and not (is_first and not self.labels):
            return self.headers.labels.expected(across, header)
        what = "a label" if across else "a label or a figure"
        return (
            f"{what}; the nearest is {nearest}"
            if nearest
            else f"{what}: {one_of(self.headers.names)}"
        )

    def rows(self, figures: Sequence[str]) -> list[list[Line]]:
        """Each has a line for each figure. The later ones have no labels, or repeat the first's."""
        rows: list[list[Line]] = []
        for line in (x for x in self.body if not self._is_remark(x)):
            first = rows[-1][0] if rows else line
            has_own = any(line.cells[n] not in ("", first.cells[n]) for n in self.labels)
            if rows and len(rows[-1]) < len(figures) and not has_own:
                rows[-1].append(line)
            else:
                rows.append([self._with_dittos(line, first)])

        def is_faulty(lines: list[Line]) -> bool:
            cells = (line.cells[n].lower() for line in lines for n in self.values)
            return len(lines) < len(figures) and not all(x in (*NOT_SHOWN, "0") for x in cells)

        expected = f"a line for each of {', '.join(figures)}, with labels on the first"
        Problems(
            self.grid.problem(expected, row=x[0].row) for x in filter(is_faulty, rows)
        ).raise_any()
        return rows

    def _with_dittos(self, line: Line, above: Line) -> Line:
        """Reports print an outer label once, beside the first of its rows."""
        start = next((n for n in self.labels if line.cells[n]), 0)
        outer = [n for n in self.labels if n < start and above.cells[n]]
        return replace(
            line, cells=[above.cells[n] if n in outer else x for n, x in enumerate(line.cells)]
        )

    def _is_remark(self, line: Line) -> bool:
        """A footnote, as against a row that has a label and nobody in it."""
        filled, labels = [n for n, text in enumerate(line.cells) if text], self.headers.labels
        if len(filled) > 1 or (filled[0] in self.values and is_figure(line.cells[filled[0]])):
            return False
        text, own = line.cells[filled[0]], self.labels.get(filled[0])
        if text.lower() in NOT_SHOWN or (own and labels.is_label(own, text)):
            return False
        if caption := next((x for x in labels.codes if labels.is_label(x, text)), None):
            expected = f"a column headed {caption}, in place of a caption over some rows"
            raise InputError([replace(self.place(line, filled[0]), expected=expected)])
        self.note(f"row {line.row} is not read: {shortened(text)}")
        return True


def open_sheet(file: Path, mapping: TableMapping, headers: Headers) -> Sheet:
    def likeness(row: Sequence[str]) -> float:
        return share_of_figures(row) + min(headers.known_in([x.strip(' "\r') for x in row]), 2)

    found = []
    for grid in grids_of(file, mapping, mapping.form, likeness):
        refuse_long_cells(grid)
        rows = zip(grid.rows, grid.cells.rows(), strict=True)
        lines = [Line(n, [(x or "").strip(INVISIBLE) for x in cells]) for n, cells in rows]
        lines = [Line(0, grid.header), *lines] if grid.header else lines
        if (first := _header_in(lines, headers)) is not None:
            body = [x for x in lines[first:] if any(x.cells) and x.cells != lines[first].cells]
            found.append(Sheet(grid, headers, lines[first], body))
    if len(found) != 1:
        sheets = ", ".join(str(x.grid.sheet) for x in found) or None
        raise InputError([Problem(file, "the table on one sheet" if found else A_HEADER, sheets)])
    found[0].name_columns()
    return found[0]


def _header_in(lines: Sequence[Line], headers: Headers) -> int | None:
    """A title, or a caption over the columns, has no two cells that a header would. A row with
    only one is taken if there is no better, so that its others can be named as faults."""
    known = [(headers.known_in(x.cells), sum(map(bool, x.cells))) for x in lines[:50]]
    best = (n for n, (ours, _) in enumerate(known) if ours >= 2)
    nearly = (
        n
        for n, (ours, filled) in enumerate(known)
        if ours and filled >= min(2, len(lines[n].cells))
    )
    return next(best, next(nearly, None))
