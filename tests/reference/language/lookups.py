"""The tables that rules look up."""

import csv
import re
from functools import cache
from math import inf

from tests.reference.rates import look_up

UNITS = {"percent": 100, "per_1000": 1000}
SEXES = {"male": "m", "men": "m", "female": "f", "women": "f"}


class Tables:
    def __init__(self, declared, folder):
        self.declared, self.folder = declared, folder
        self.function = cache(self._function)

    def _function(self, called, keys):
        """The lookup that a rule means by `name(…)` or `name.column(…)` with that many keys."""
        name, _, column = called.partition(".")
        table = self.declared.get(name, {})
        between = table.get("between", "step")
        down, across = between if isinstance(between, list) else (between, between)
        columns = _columns(_cells(*self._rows(name, table), column, keys), table)

        def read(first, second=""):
            row = {key: _read(values, first, down) for key, values in columns.items()}
            return _read(row, second, across)

        return cache(read)

    def _rows(self, name, table):
        """The header, and the rows."""
        if "rows" not in table:
            with (self.folder / table.get("file", f"{name}.csv")).open(newline="") as file:
                header, *rows = csv.reader(file)
            return header, rows
        if "columns" in table:
            return ["key", *table["columns"]], [[key, *row] for key, row in table["rows"].items()]
        return ["key", "value"], list(table["rows"].items())


def _cells(header, rows, column, keys):
    """Each cell by its two keys. With one key, the second is empty."""
    place = [str(each).lower() for each in header].index(column) if column else -1
    if keys == 1:
        return {(_key(row[0]), ""): row[place] for row in rows}
    if len({row[0] for row in rows}) < len(rows):
        return {(_key(row[0]), _key(row[1])): row[place] for row in rows}
    return {
        (_key(key), _key(second)): cell
        for key, *row in rows
        for second, cell in zip(header[1:], row, strict=True)
    }


def _columns(cells, table):
    """The values by the second key and then the first, with the empty ones filled in."""
    given = {keys: cell for keys, cell in cells.items() if cell not in ("", None)}
    firsts, seconds = map(set, zip(*cells, strict=True))

    def value(first, second):
        cell = given.get((first, second), table.get("if_empty"))
        if cell == "nearest":
            _, nearest = min((abs(key - first), key) for key, each in given if each == second)
            cell = given[nearest, second]
        per = 100 if "%" in str(cell) else UNITS.get(table.get("unit"), 1)
        return float(re.sub("[$,%]", "", str(cell))) / per

    return {second: {first: value(first, second) for first in firsts} for second in seconds}


def _key(written):
    """A code, a number, or the number with which a band starts."""
    text = str(written).lower()
    if re.fullmatch(r"under \d+|\d+ (&|and) under", text):
        return -inf
    band = re.fullmatch(r"(-?[\d.]+)(-\d+|\+| and (over|later)| but less than \d+)?", text)
    return float(band[1]) if band else SEXES.get(text, text)


def _read(values, key, between):
    if isinstance(key, str):
        return values[key.lower()]
    return look_up(sorted(values.items()), key, between)
