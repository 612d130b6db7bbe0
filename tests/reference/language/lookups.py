"""The tables that rules look up."""

import csv
import re
from functools import cache
from math import inf

from tests.reference.rates import look_up

UNITS = {"percent": 100, "per_1000": 1000}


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
        columns = self._columns(name, table, keys)
        if keys == 1:
            values = columns[column] if column else next(iter(columns.values()))
            return cache(lambda key: _read(values, key, down))

        def by_two_keys(first, second):
            row = {_key(each): _read(values, first, down) for each, values in columns.items()}
            return _read(row, second, across)

        return cache(by_two_keys)

    def _columns(self, name, table, keys):
        """Each column's values by the first key. A long table is made wide."""
        header, rows = self._cells(name, table)
        is_long = keys == 2 and len({row[0] for row in rows}) < len(rows)
        if not is_long:
            rows = [(key, *each) for key, *row in rows for each in zip(header, row, strict=True)]
        columns = {}
        for key, column, cell in rows:
            if cell in ("", None):
                cell = table.get("if_empty", "ignore")
            if cell != "ignore":
                columns.setdefault(str(column), {})[_key(key)] = _value(cell, table.get("unit"))
        return columns

    def _cells(self, name, table):
        """The headings after the first, and the rows."""
        if "rows" not in table:
            with (self.folder / table.get("file", f"{name}.csv")).open(newline="") as file:
                header, *rows = csv.reader(file)
            return header[1:], rows
        if "columns" in table:
            return table["columns"], [[key, *row] for key, row in table["rows"].items()]
        return ["value"], list(table["rows"].items())


def _key(written):
    """A code, a number, or the number with which a band starts."""
    text = str(written)
    if re.fullmatch(r"(?i)under \d+|\d+ (&|and) under", text):
        return -inf
    band = re.fullmatch(r"(-?[\d.]+)(-\d+|\+| and over| but less than \d+)?", text)
    return float(band[1]) if band else text


def _value(cell, unit):
    text = str(cell)
    return float(re.sub("[$,%]", "", text)) / (100 if "%" in text else UNITS.get(unit, 1))


def _read(values, key, between):
    return values[key] if isinstance(key, str) else look_up(sorted(values.items()), key, between)
