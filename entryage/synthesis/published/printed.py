"""Reading a table as a report prints it: a list of rows, or a grid with several lines to a row."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from entryage.files.document import Document
from entryage.files.formats.grid import Grid
from entryage.files.values.bands import unmarked
from entryage.files.values.numbers import decimal_mark, parse_numbers, parse_typed_numbers
from entryage.problems import InputError, Problem, Problems, one_of
from entryage.synthesis.published.figures import FIGURES, IN_YEARS, Figure, figure
from entryage.synthesis.published.footing import footing_problems
from entryage.synthesis.published.headers import Headers
from entryage.synthesis.published.labels import Label, Labels
from entryage.synthesis.published.settings import SCALES, TableLayout
from entryage.synthesis.published.sheets import NOT_SHOWN, Sheet, open_sheet

MOST_PEOPLE, MOST_YEARS = 10_000_000, 110
MAY_BE_NOTHING = ("members", "vested_members", "average_service", "average_years_retired")


@dataclass(frozen=True)
class Entry:
    """One number, before it or its labels are understood."""

    labels: dict[str, Label]
    name: str
    place: Problem

    @property
    def is_grand_total(self) -> bool:
        """Of all statuses, which says nothing that their own rows do not."""
        return bool(self.labels["status"].text) and self.labels["status"].is_open


def read_printed(
    file: Path, name: str, labels: Labels, settings: Document
) -> tuple[list[Figure], list[str]]:
    """The figures of one of the `tables`, and notes of what was not read."""
    layout = labels.settings.tables[name]
    mapping = labels.basis.mappings.of(f"synthesis/{name}")
    sheet = open_sheet(file, mapping, Headers(labels, layout.across))
    fixed = {
        x: Label(text, settings.problem(("tables", name, "of", x), ""))
        for x, text in layout.of.items()
    }
    if "status" not in (*sheet.labels.values(), *fixed, layout.across):
        raise InputError([sheet.grid.problem("a status, in a column or under `of`")])
    entries = [x for x in _entries(sheet, layout, fixed) if not x.is_grand_total]
    others = defaultdict[str, set[str]](set)
    for label, own in (pair for entry in entries for pair in entry.labels.items()):
        others[label].add(own.text)

    found, problems = [], Problems()
    for entry, number in zip(entries, _numbers(entries, sheet.grid), strict=True):
        with problems.gather():
            cell = labels.cell(entry.labels, others)
            if expected := _fault(entry, number):
                problems.append(replace(entry.place, expected=expected))
            elif number or (number == 0 and entry.name in MAY_BE_NOTHING):
                found.append(
                    figure(cell, entry.name, number, entry.place, SCALES[layout.totals_in])
                )
    problems.raise_any()
    Problems(footing_problems(found, labels.codes)).raise_any()
    if not found:
        raise InputError([sheet.grid.problem("at least one figure")])
    return found, sheet.notes


def layout_problems(name: str, layout: TableLayout, labels: Labels, settings: Document) -> Problems:
    named = [(("of", x), x) for x in layout.of] + [(("across",), x) for x in [layout.across] if x]
    unknown = ((keys, x) for keys, x in named if x not in labels.names)
    expected = one_of(labels.names)
    return Problems(settings.problem(("tables", name, *keys), expected, x) for keys, x in unknown)


def _entries(sheet: Sheet, layout: TableLayout, fixed: dict[str, Label]) -> Iterator[Entry]:
    for lines in sheet.rows(layout.figures):
        row = {
            x: Label(lines[0].cells[n], sheet.place(lines[0], n)) for n, x in sheet.labels.items()
        }
        for line, stated in zip(lines, layout.figures, strict=False):
            for n in (n for n in sheet.values if line.cells[n].lower() not in NOT_SHOWN):
                top = Label(sheet.header.cells[n], sheet.place(sheet.header, n))
                given = row | ({layout.across: top} if layout.across else {})
                labels = given | fixed | {name: x for name, x in given.items() if not x.is_open}
                yield Entry(labels, sheet.values[n] or stated, sheet.place(line, n))


def _numbers(entries: Sequence[Entry], grid: Grid) -> list[float | None]:
    text = pl.Series([unmarked(str(entry.place.value)) for entry in entries], dtype=pl.String)
    if not (mark := decimal_mark([text], grid.separator)):
        raise InputError([grid.problem("numbers that show which mark is the decimal one")])
    return (parse_numbers if grid.separator else parse_typed_numbers)(text, mark).to_list()


def _fault(entry: Entry, number: float | None) -> str:
    measure, text = FIGURES[entry.name][0], str(entry.place.value)
    if number is None:
        return "a number"
    if number < 0 or "%" in text:
        return "a number that is not negative, nor a percentage"
    if measure in ("members", "vested") and (number % 1 or number > MOST_PEOPLE or "$" in text):
        return "a whole number of people. If it is an amount, name it in the table's `figures`"
    return f"at most {MOST_YEARS} years" * (measure in IN_YEARS and number > MOST_YEARS)
