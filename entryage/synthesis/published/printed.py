"""Reading a table as a report prints it: a list of rows, or a grid with several lines to a row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

import polars as pl

from entryage.files.document import Document
from entryage.files.formats.grid import Grid, column_letters
from entryage.files.records.guesses import guess_column
from entryage.files.records.keyed_headers import is_figure, share_of_figures
from entryage.files.records.sheets import grids_of, refuse_long_cells
from entryage.files.values.bands import unmarked
from entryage.files.values.cells import INVISIBLE, MISSING, MISSING_NUMBER, squeezed
from entryage.files.values.numbers import decimal_mark, parse_numbers, parse_typed_numbers
from entryage.problems import InputError, Problem, Problems, one_of, shortest
from entryage.synthesis.published.figures import FIGURES, Figure, figure
from entryage.synthesis.published.labels import Label, Labels
from entryage.synthesis.published.settings import SCALES, TableLayout

NOT_SHOWN = (*MISSING, *MISSING_NUMBER, "*", "**", "$")
MOST_PEOPLE, MOST_YEARS = 10_000_000, 110


@dataclass(frozen=True)
class Line:
    row: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Entry:
    """One number, before it or its labels are understood."""

    labels: dict[str, Label]
    name: str
    place: Problem


class PrintedTable:
    def __init__(self, file: Path, name: str, labels: Labels, settings: Document) -> None:
        self.labels, self.layout = labels, labels.settings.tables[name]
        self.notes: list[str] = []
        self.fixed = {
            label: Label(text, settings.problem(("tables", name, "of", label), ""))
            for label, text in self.layout.of.items()
        }
        self.grid, lines = self._open(file, name)
        self.header, *self.body = lines
        # By position, the label or figure that each column holds.
        self.columns = {n: x for n, text in enumerate(self.header.cells) if (x := self._name(text))}

    def figures(self) -> list[Figure]:
        self._check_header()
        entries = list(self._entries())
        others: dict[str, set[str]] = {}
        for entry in entries:
            for name, label in entry.labels.items():
                others.setdefault(name, set()).add(label.text)
        found, problems = [], Problems()
        for entry, number in zip(entries, self._numbers(entries), strict=True):
            with problems.gather():
                cell = self.labels.cell(entry.labels, others)
                if number is None or (expected := _fault(entry, number)):
                    expected = "a number" if number is None else expected
                    raise InputError([replace(entry.place, expected=expected)])
                if number or entry.name.endswith("members") or _is_of_newcomers(entry):
                    scale = SCALES[self.layout.totals_in]
                    found.append(figure(cell, entry.name, number, entry.place, scale))
        problems += _repeated(found)
        problems.raise_any()
        if not found:
            raise InputError([self.grid.problem("at least one figure")])
        return found

    def _open(self, file: Path, name: str) -> tuple[Grid, list[Line]]:
        """The sheet that has the table, and its lines from the header on."""
        mapping, found = self.labels.basis.mappings.of(f"synthesis/{name}"), []
        for grid in grids_of(file, mapping, mapping.form, self._likeness):
            refuse_long_cells(grid)
            rows = zip(grid.rows, grid.cells.rows(), strict=True)
            lines = [Line(n, [(x or "").strip(INVISIBLE) for x in cells]) for n, cells in rows]
            lines = [Line(0, grid.header), *lines] if grid.header else lines
            first = next((n for n, line in enumerate(lines) if self._is_header(line.cells)), None)
            if first is not None:
                found.append((grid, [line for line in lines[first:] if any(line.cells)]))
        if len(found) != 1:
            sheets = ", ".join(str(grid.sheet) for grid, _ in found) or None
            header = "a header row that names its labels and figures, such as age and members"
            raise InputError([Problem(file, "the table on one sheet" if found else header, sheets)])
        return found[0]

    def _likeness(self, row: Sequence[str]) -> float:
        return share_of_figures(row) + self._is_header([cell.strip(' "\r') for cell in row])

    def _is_header(self, cells: Sequence[str]) -> bool:
        """A title, or a caption over the columns, has no two cells that a header would."""
        known = [self._name(text) or self._is_across(text) for text in cells if text]
        return sum(map(bool, known)) >= 2 or (cells[:1] == ["members"] and len(known) == 1)

    def _is_across(self, text: str) -> bool:
        name, label = self.layout.across, Label(text, Problem(Path(), ""))
        return name is not None and (label.is_open or self.labels.is_known(name, label))

    def _name(self, header: str) -> str | None:
        across = self.layout.across
        names = [x for x in self.labels.names if x != across] + ([] if across else [*FIGURES])
        if exact := [name for name in names if squeezed(name) == squeezed(unmarked(header))]:
            return exact[0]
        # A grid's corner may read `Attained age`, or `Age/Service`.
        sides = header.replace("\\", "/").split("/") if across and not is_figure(header) else []
        usual = tuple(name for name in ("age", "service", "sex") if name in names)
        guesses = (guess_column(x, usual) for x in sides if not self._is_across(x))
        return next(filter(None, guesses), None)

    def _place(self, line: Line, column: int) -> Problem:
        header = self.header.cells[column] or column_letters(column)
        return replace(self.grid.problem("", line.cells[column], line.row), column=header)

    def _check_header(self) -> None:
        problems, seen = Problems(), list[str]()
        for n, text in enumerate(self.header.cells):
            place, name = self._place(self.header, n), self.columns.get(n)
            if name in seen:
                problems.append(replace(place, expected="each label and figure once"))
            elif name:
                seen.append(name)
            elif not text:
                used = (self._place(x, n) for x in self.body if is_figure(x.cells[n]))
                expected = 'a header over this cell, or quotes around a number such as "1,250"'
                problems += [replace(x, expected=expected) for x in used]
            elif not self.layout.across:
                known = [*self.labels.names, *FIGURES]
                nearest = get_close_matches(text.lower(), known, n=1, cutoff=0)[0]
                expected = f"a label or a figure; the nearest is {nearest}"
                problems.append(replace(place, expected=expected))
        if "status" not in (*seen, *self.fixed, self.layout.across):
            problems.append(self.grid.problem("a status, in a column or under `of`"))
        problems.raise_any()

    def _entries(self) -> Iterator[Entry]:
        across = self.layout.across
        own = {n: name for n, name in self.columns.items() if name not in FIGURES}
        values = [n for n, text in enumerate(self.header.cells) if text and n not in own]
        for lines in self._rows(list(own), values):
            row = {x: Label(lines[0].cells[n], self._place(lines[0], n)) for n, x in own.items()}
            for line, stated in zip(lines, self.layout.figures, strict=False):
                for n in (n for n in values if line.cells[n].lower() not in NOT_SHOWN):
                    top = Label(self.header.cells[n], self._place(self.header, n))
                    given = row | ({across: top} if across else {})
                    labels = given | self.fixed | {k: x for k, x in given.items() if not x.is_open}
                    yield Entry(labels, stated if across else self.columns[n], self._place(line, n))

    def _rows(self, labels: list[int], values: list[int]) -> list[list[Line]]:
        """Each row's lines. The later ones have no labels, or repeat the first's."""
        size, rows = len(self.layout.figures), list[list[Line]]()
        for line in self.body:
            filled = [n for n, text in enumerate(line.cells) if text]
            if line.cells == self.header.cells:
                continue
            if len(filled) == 1 and filled[0] not in values and self._is_remark(line, filled[0]):
                self.notes.append(f"{shortest(self.grid.file)}: row {line.row} is not read")
                continue
            has_own = bool(rows) and any(
                line.cells[n] not in ("", rows[-1][0].cells[n]) for n in labels
            )
            if rows and len(rows[-1]) < size and not has_own:
                rows[-1].append(line)
            else:
                rows.append([line])

        def is_faulty(lines: list[Line]) -> bool:
            is_empty = all(x.cells[n].lower() in (*NOT_SHOWN, "0") for x in lines for n in values)
            return len(lines) < size and not is_empty

        expected = f"a line for each of {', '.join(self.layout.figures)}, with labels on the first"
        faulty = filter(is_faulty, rows)
        Problems(self.grid.problem(expected, row=lines[0].row) for lines in faulty).raise_any()
        return rows

    def _is_remark(self, line: Line, column: int) -> bool:
        """As against a row that has a label and nobody in it."""
        label, name = Label(line.cells[column], self._place(line, column)), self.columns.get(column)
        return not (name and (label.is_open or self.labels.is_known(name, label)))

    def _numbers(self, entries: Sequence[Entry]) -> list[float | None]:
        text = pl.Series([unmarked(str(entry.place.value)) for entry in entries], dtype=pl.String)
        if not (mark := decimal_mark([text], self.grid.separator)):
            raise InputError([self.grid.problem("numbers that show which mark is the decimal one")])
        parse = parse_numbers if self.grid.separator else parse_typed_numbers
        return parse(text, mark).to_list()


def _is_of_newcomers(entry: Entry) -> bool:
    """Only a count of years can really average 0."""
    return entry.name in ("average_service", "average_years_retired")


def _fault(entry: Entry, number: float) -> str:
    measure = FIGURES[entry.name][0]
    if number < 0 or "%" in str(entry.place.value):
        return "a number that is not negative, nor a percentage"
    if measure in ("members", "vested") and (number % 1 or number > MOST_PEOPLE):
        return f"a whole number of people, up to {MOST_PEOPLE:,}"
    is_in_years = measure in ("age", "years", "starting_age")
    return f"at most {MOST_YEARS} years" * (is_in_years and number > MOST_YEARS)


def _repeated(figures: Sequence[Figure]) -> Iterator[Problem]:
    """Most often a lost label, or a subtotal that does not say whose it is."""
    first: dict[tuple[object, ...], Figure] = {}
    for each in figures:
        other = first.setdefault((each.cell, each.name), each)
        if other.value != each.value:
            yield each.problem(
                f"one {each.name} for these labels; row {other.place.row} has another"
            )


def layout_problems(name: str, layout: TableLayout, labels: Labels, settings: Document) -> Problems:
    named = {("of", x): x for x in layout.of} | (
        {("across",): layout.across} if layout.across else {}
    )
    unknown = ((keys, x) for keys, x in named.items() if x not in labels.names)
    expected = one_of(labels.names)
    return Problems(settings.problem(("tables", name, *keys), expected, x) for keys, x in unknown)
