"""Rate tables, and reading the user's own."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from entryage.files.cells import BAND
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.reading import read_table
from entryage.files.table import Rule
from entryage.files.text import read_bytes
from entryage.problems import InputError, Problem, shortest

OLDEST_AGE = 120
INDEXES = ("age", "service")
SCALE_YEARS = tuple(map(str, range(1900, 2200)))


@dataclass(frozen=True)
class RateTable:
    """Rates by age or by service. An improvement scale may have a column for each year."""

    by: str
    index: NDArray[np.int64]  # rising
    rates: NDArray[np.float64]  # [index, year], with one column unless `years` is given
    years: NDArray[np.int64] | None = None
    title: str | None = None  # of an XTbML table
    has_bands: bool = False  # its rows are such as 55-59
    notes: tuple[str, ...] = ()  # of what was left out or assumed in reading it

    @property
    def content(self) -> tuple[object, ...]:
        """For telling two tables apart."""
        years = None if self.years is None else self.years.tobytes()
        return self.by, self.index.tobytes(), self.rates.tobytes(), years

    @property
    def has_gaps(self) -> bool:
        return bool((np.diff(self.index) > 1).any())


def read_rates(
    file: Path, sheet: str, column: str, is_scale: bool, mapping: TableMapping
) -> RateTable:
    source = _Content(file.name, read_bytes(file), file)
    return _read_rates(source, sheet, column, is_scale, mapping.undated)


@dataclass(frozen=True)
class _Content:
    """Stored results keep a copy of each table, which is the same table wherever it is."""

    name: str
    content: bytes
    file: Path = field(compare=False)


@lru_cache(maxsize=256)  # every stage of a run reads the tables again
def _read_rates(
    source: _Content, sheet: str, column: str, is_scale: bool, mapping: TableMapping
) -> RateTable:
    file = source.file
    rates = dict.fromkeys([column, *(SCALE_YEARS if is_scale else ())], pl.Float64())
    types: dict[str, pl.DataType] = {**rates, **dict.fromkeys(INDEXES, pl.Int64())}
    marks = ["age"] if is_scale else [*INDEXES, column]
    layout = Layout(types, [] if is_scale else [column], marks=marks, is_open=True)
    table = read_table([file], layout, mapping, sheet)
    years = [name for name in rates if name != column and table.has(name)]
    indexes, columns = list(filter(table.has, INDEXES)), years or [column]
    if len(indexes) != 1 or not table.has(columns[0]):
        expected = (
            f"either an age column or a service column, and one for {column}"
            f"{' or for each year' * is_scale}; other names go in {mapping.setting('columns')}"
        )
        raise InputError([Problem(file, expected)])
    [by] = indexes
    low = -1 if is_scale else 0
    setting = mapping.setting("columns")
    expected = f"a rate from {low} to 1 (write 8% as 0.08 or 8%, or give a `unit` in {setting})"
    a_value = f"a rate, or an `if_empty` in {setting}"
    rules = [
        Rule(by, f"0 to {OLDEST_AGE}", pl.col(by).is_between(0, OLDEST_AGE).fill_null(False)),
        Rule(by, f"each {by} once, in one table", pl.col(by).is_unique()),
        *(Rule(c, a_value, pl.col(c).is_not_null()) for c in columns),
        *(Rule(c, expected, pl.col(c).is_between(low, 1)) for c in columns),
    ]
    frame = table.accept([problem for rule in rules for problem in table.breaches(rule)]).sort(by)
    if frame.is_empty():
        raise InputError([Problem(file, "at least one row of rates")])
    year_numbers = np.array(years, dtype=np.int64) if years else None
    return RateTable(
        by,
        frame[by].to_numpy(),
        frame.select(columns).to_numpy(),
        year_numbers,
        has_bands=bool(table.text[by].str.contains(BAND).any()),
        notes=tuple(note.replace(shortest(file), f"tables/{file.name}") for note in table.notes),
    )
