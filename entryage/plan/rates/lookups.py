"""The tables that rules look up: their declarations in `plan.yaml`, and reading one for a call."""

from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Literal

import polars as pl
from pydantic import AfterValidator, BeforeValidator, Field

from entryage.files.formats.text import read_bytes
from entryage.files.keyed import Cell, KeyedColumn, KeyedTable, read_keyed
from entryage.files.mapping import Mappings, TableMapping
from entryage.files.values.numbers import parse_numbers
from entryage.files.values.spans import is_span
from entryage.files.yaml_text import Section
from entryage.plan.rates.lookup_axes import Codes, code_axis, nearest, number_axis, suits
from entryage.plan.rates.lookup_shapes import shape_of
from entryage.plan.rates.lookup_units import are_dollars, scaled, unit_problems
from entryage.plan.rates.lookup_values import NEAREST, Filling, values_of
from entryage.plan.types import as_list
from entryage.problems import InputError, Problem, Problems
from entryage.project import SUFFIXES, is_note, visible
from entryage.rules.tables import Table

TABLES = "tables"
Between = Literal["linear", "step"]


def _numbers(texts: Sequence[str]) -> list[float | None]:
    return parse_numbers(pl.Series(texts, dtype=pl.String)).to_list()


def _number_or_nearest(text: str) -> str:
    if text != NEAREST and _numbers([text]) == [None]:
        raise ValueError(f"a number, or {NEAREST}")
    return text


class Lookup(Section):
    """A table that rules look up. A file in `tables/` needs no entry unless it needs a setting."""

    file: str | None = None
    """The table's file in `tables/`, if it is not named for the table. Add `#` and a sheet's name
    for one sheet of a workbook."""
    rows: dict[str, Annotated[list[str | None], BeforeValidator(as_list)]] | None = None
    """Each key and its value, in place of a file, as in `{5: 50%, 6: 60%, 10+: 100%}`. With
    `columns`, each key has a list of values."""
    columns: list[str] = []
    """The headers for `rows` that are lists: names, or the values of a second key."""
    between: Annotated[list[Between], BeforeValidator(as_list), Field(max_length=2)] = []
    """What holds between two keys: `linear` interpolates, and `step` keeps the lower key's value.
    A list of two gives one for each key."""
    if_empty: Annotated[str, AfterValidator(_number_or_nearest)] | None = None
    """What an empty cell means: a number, or `nearest` for its column's nearest value."""
    unit: Literal["dollars", "percent", "per_1000"] | None = None
    """What bare numbers are. With `percent`, 2.5 is 2.5%."""

    def _faults(self) -> Iterator[str]:
        if self.file is not None and self.rows is not None:
            yield "either `file` or `rows`"
        if self.columns and self.rows is None:
            yield "`columns` only with `rows`, since a file has its own header"
        if self.rows == {}:
            yield "at least one row in `rows`"


def table_names(declared: Mapping[str, Lookup], folder: Path) -> list[str]:
    stems = (file.stem for file in _files(folder) if file.stem.isidentifier())
    return list(dict.fromkeys([*declared, *stems]))


def read_lookup(
    name: str,
    column: str | None,
    keys: Sequence[Collection[str] | None],
    declared: Mapping[str, Lookup],
    folder: Path,
    mappings: Mappings,
) -> Table:
    """`keys` has an entry for each argument of the call: its codes, or None for a number.

    Raises InputError for a fault of the table, and ValueError, with what was expected, for a call
    that does not suit it.
    """
    if len(keys) not in (1, 2):
        raise ValueError(f"one key or two for {name}")
    lookup = declared.get(name, Lookup())
    codes = tuple(
        None if x is None else tuple(sorted(x) if isinstance(x, Set) else x) for x in keys
    )
    if () in codes:
        raise ValueError(f"a number, or something that has codes in this plan, as {name}'s key")
    call = _Call(name, column, codes, lookup.model_dump_json(), lookup, mappings)
    if lookup.rows is None:
        file, sheet = _file_of(call, folder)
        mapping = mappings.of(f"{TABLES}/{file.name}").undated
        call = replace(call, file=file, sheet=sheet, mapping=mapping, content=read_bytes(file))
    return _read(call)


@dataclass(frozen=True)
class _Call:
    """Two are equal if they would give the same table, as a copy kept with results does."""

    name: str
    column: str | None
    keys: tuple[Codes, ...]
    declaration: str
    lookup: Lookup = field(compare=False)
    mappings: Mappings = field(compare=False)
    file: Path | None = field(default=None, compare=False)
    sheet: str = ""
    mapping: TableMapping | None = None
    content: bytes = b""

    def problem(self, *keys: str | int, expected: str = "", value: str | None = None) -> Problem:
        return self.mappings.document.problem((TABLES, self.name, *keys), expected, value)

    def setting(self, key: str) -> str:
        return f"{TABLES}.{self.name}.{key}"

    def is_key(self, label: str) -> bool:
        return is_span(label) or suits(label, self.keys[0])


def _files(folder: Path) -> list[Path]:
    files = (x for x in visible(folder) if x.suffix.lower() in SUFFIXES and not is_note(x))
    return [file for file in files if file.is_file()]


def _file_of(call: _Call, folder: Path) -> tuple[Path, str]:
    """With its sheet, if one is named."""
    if (written := call.lookup.file) is None:
        found = [file for file in _files(folder) if file.stem == call.name]
        found = found or [file for file in _files(folder) if file.stem.lower() == call.name.lower()]
        if len(found) == 1:
            return found[0], ""
        names = ", ".join(file.name for file in found) or None
        expected = f"`rows`, `file`, or one file in tables/ named for it, such as {call.name}.csv"
        raise InputError([call.problem(expected=expected, value=names)])
    files = {file.name: file for file in visible(folder) if file.is_file()}
    name, _, sheet = (written, "", "") if written in files else written.partition("#")
    if name not in files:
        near = f"; the nearest is {nearest(name, [*files])}" if files else ""
        expected = f"a file's name in tables/{near}"
        raise InputError([call.problem("file", expected=expected, value=written)])
    return files[name], sheet


@lru_cache(maxsize=256)  # every stage of a run loads the plan again
def _read(call: _Call) -> Table:
    lookup = call.lookup
    if call.file and call.mapping:
        table = read_keyed(call.file, call.sheet, call.mapping, call.is_key)
    else:
        table = _inline(call)
    shape = shape_of(table, call.name, call.column, call.keys)
    problems, notes, axes = Problems(), [*table.notes, *shape.notes], []
    betweens = [*lookup.between, *lookup.between, None, None]
    for key, codes, between in zip(shape.keys, call.keys, betweens, strict=False):
        with problems.gather():
            if codes is None:
                axes.append(number_axis(key, table.mark, between, call.problem("between"), notes))
            else:
                axes.append(code_axis(key, codes))
    if not call.mappings.document.is_stored:
        problems += unit_problems(table, shape.columns, lookup.unit, call.setting("unit"))
    problems.raise_any()

    if_empty: float | str | None = lookup.if_empty
    if lookup.if_empty not in (None, NEAREST):
        cell = Cell(str(if_empty), table.place, _numbers([str(if_empty)])[0])
        if_empty = scaled(cell, None, lookup.unit)
    filling = Filling(lookup.unit, if_empty, call.setting("if_empty"), table.place)
    own, places = tuple(axis for axis, _ in axes), [each for _, each in axes]
    source = call.mapping.table if call.mapping else f"{TABLES}.{call.name}"
    source += f", sheet {table.place.sheet}" if table.place.sheet else ""
    return Table(
        f"{call.name}.{call.column}" if call.column else call.name,
        own,
        values_of(shape, own, places, filling),
        are_dollars(shape.columns, lookup.unit),
        tuple(f"{source}: {note}" for note in notes),
    )


def _inline(call: _Call) -> KeyedTable:
    rows, headers = call.lookup.rows or {}, call.lookup.columns or [""]
    expected = "one value, or `columns` with a header for each"
    if call.lookup.columns:
        expected = f"{len(headers)} values, one for each of `columns`; quote any that has a comma"
    misfits = (key for key, row in rows.items() if len(row) != len(headers))
    Problems(call.problem("rows", key, expected=expected) for key in misfits).raise_any()
    place = call.problem("rows")
    columns = [KeyedColumn(Cell("", place), [Cell(x, call.problem("rows", x)) for x in rows])]
    for n, header in enumerate(headers):
        texts = ["" if row[n] in (None, "-") else str(row[n]).strip() for row in rows.values()]
        cells = [
            Cell(text, call.problem("rows", key), x, "a number" * (bool(text) and x is None))
            for key, text, x in zip(rows, texts, _numbers(texts), strict=True)
        ]
        at = call.problem("columns", n) if header else place
        columns.append(KeyedColumn(Cell(header, at), cells, written=header))
    return KeyedTable(columns, place)
