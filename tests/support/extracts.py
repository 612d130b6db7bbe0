"""The starter plan's files, written again as pension offices send them."""

import csv
import io
from dataclasses import dataclass
from datetime import date

import polars as pl
import pytest
import xlsxwriter

import entryage
from entryage import examples
from entryage.plan.census_columns import TYPES
from entryage.plan.definition import complete

PLAN = examples.FOLDER / "starter"
CLEAN = (PLAN / "2025/census.csv").read_text()
HEADER, *BODY = ROWS = list(csv.reader(io.StringIO(CLEAN)))
DATES = ("birth_date", "hire_date")
MONEY = ("annual_pay", "account_balance", "annual_benefit")
NUMBERS = ("service", *MONEY)


def respelled(*changes, rows=ROWS):
    """`changes` are columns, then what to do to each of their cells, and so on."""
    spell = {
        name: f for names, f in zip(changes[::2], changes[1::2], strict=True) for name in names
    }
    pairs = (zip(rows[0], row, strict=True) for row in rows[1:])
    return [rows[0], *([spell[n](x) if x and n in spell else x for n, x in row] for row in pairs)]


def dated(pattern):
    return respelled(DATES, lambda x: date.fromisoformat(x).strftime(pattern))


def typed(rows=ROWS):
    return respelled(DATES, date.fromisoformat, NUMBERS, float, rows=rows)


def without(name, rows=ROWS):
    return [[x for x, own in zip(row, rows[0], strict=True) if own != name] for row in rows]


def of_status(status, rows=ROWS):
    return [rows[0], *(row for row in rows[1:] if row[1] == status)]


def text(rows, separator=",", **options):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n", **options).writerows(rows)
    return file.getvalue()


@dataclass
class Styled:
    value: float
    number_format: str


@dataclass
class Merged:
    value: object
    down: int = 0
    across: int = 0


def _write(book, sheet, row, column, cell):
    if isinstance(cell, Merged):
        sheet.merge_range(row, column, row + cell.down, column + cell.across, "", book.add_format())
        _write(book, sheet, row, column, cell.value)
    elif isinstance(cell, Styled):
        sheet.write(row, column, cell.value, book.add_format({"num_format": cell.number_format}))
    elif isinstance(cell, tuple):
        sheet.write_formula(row, column, cell[0], None, cell[1])
    else:
        sheet.write(row, column, cell)


def workbook(hidden=(), options=None, finish=lambda book: None, **sheets):
    """A cell that is a tuple is a formula and its stored value. `hidden` are sheets or rows."""
    file = io.BytesIO()
    settings = {"default_date_format": "m/d/yy", "in_memory": True, **(options or {})}
    with xlsxwriter.Workbook(file, settings) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            cells = [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row)]
            for place in sorted(cells, key=lambda x: isinstance(x[2], Merged)):
                _write(book, sheet, *place)
            for row in (x for x in hidden if isinstance(x, int)):
                sheet.set_row(row - 1, options={"hidden": True})
            if name in hidden:
                sheet.hide()
        finish(book)
    return file.getvalue()


def basis_of(project, year=2025):
    return entryage.load_basis(project.plan, year)


def aal_of(project):
    basis = basis_of(project)
    census = entryage.read_census(project.plan / "2025/census.csv", basis)
    return entryage.value_census(census, basis).members["aal"].sum()


def refusal(project):
    """Of its plan's definition."""
    with pytest.raises(entryage.InputError) as raised:
        basis_of(project)
    return str(raised.value)


def read(project, content, settings=None):
    """`content` is one file's, or several by name."""
    if settings:
        project.declare(f"files: {{census: {settings}}}")
    files = content if isinstance(content, dict) else {"extract.dat": content}
    for name, own in files.items():
        project.write(f"2025/extracts/{name}", text(own) if isinstance(own, list) else own)
    return entryage.read_census(project.plan / "2025/extracts", basis_of(project))


EXPECTED = complete(pl.read_csv(PLAN / "2025/census.csv", schema={x: TYPES[x] for x in HEADER}))


WIDTHS = dict(zip(HEADER, (4, 11, 1, 8, 7, 8, 4, 9, 9, 9), strict=True))


def fixed_width(names=("Smith",)):
    """A name, then the cells with nothing between them, and with no decimal points."""
    rows = respelled(
        DATES, lambda x: x.replace("-", ""), NUMBERS, lambda x: f"{100 * float(x):.0f}"
    )
    return "".join(
        names[n % len(names)].ljust(10) + "".join(map(str.rjust, row, WIDTHS.values())) + "\n"
        for n, row in enumerate(rows[1:])
    )


def positions(more=""):
    columns, start = [], 11
    for name, width in WIDTHS.items():
        unit = ", unit: hundredths" * (name in NUMBERS)
        columns.append(f"{name}: {{at: {start}-{start + width - 1}{unit}}}")
        start += width
    return f"{{columns: {{{', '.join(columns)}}}{more}}}"


def with_cell(row, name, cell, rows):
    changed = [list(each) for each in rows]
    changed[row - 1][HEADER.index(name)] = cell
    return changed
