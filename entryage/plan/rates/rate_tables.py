"""Rate tables, and reading the user's own."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from entryage.files.formats.grid import is_unheaded
from entryage.files.formats.text import read_bytes
from entryage.files.formats.unpacking import packed_kind, unpack
from entryage.files.layout import Layout
from entryage.files.mapping import TableMapping
from entryage.files.reading import read_table
from entryage.files.table import Rule, SourceTable
from entryage.files.values.bands import band_of, uncovered
from entryage.files.values.cells import SEX_WORDS, words_of
from entryage.problems import InputError, Problem, shortest
from entryage.rules.tables import Axis, Table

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
    content_type: str = ""  # of an XTbML table, such as Projection Scale
    sex: str | None = None  # as its title or its sheet's name says
    has_bands: bool = False  # its rows are such as 55-59
    is_open_ended: bool = False  # its last row is such as 65+
    empty: dict[int, Problem] = field(default_factory=dict)  # rows at either end, by index
    notes: tuple[str, ...] = ()  # of what was left out or assumed in reading it
    number: int | None = None  # the Society of Actuaries'

    @property
    def content(self) -> tuple[object, ...]:
        """For telling two tables apart."""
        years = None if self.years is None else self.years.tobytes()
        return self.by, self.index.tobytes(), self.rates.tobytes(), years

    @property
    def has_gaps(self) -> bool:
        return bool((np.diff(self.index) > 1).any())

    def as_lookup(self, *, is_linear: bool) -> Table:
        keys = tuple(self.index.tolist())
        axis = Axis(self.by, keys, tuple(map(str, keys)), is_linear)
        return Table(self.by, (axis,), tuple(self.rates[:, 0].tolist()))

    def held_to(self, last: int) -> "RateTable":
        """With its last row repeated."""
        index = np.append(self.index, np.arange(self.index[-1] + 1, last + 1))
        rows = np.arange(len(index)).clip(max=len(self.index) - 1)
        return replace(self, index=index, rates=self.rates[rows])


def sex_named(text: str) -> str | None:
    """`male` or `female`, if it names just one."""
    found = [sex for sex, words in SEX_WORDS.items() if {*words} & {*words_of(text)}]
    return found[0] if len(found) == 1 else None


def read_rates(
    file: Path, selector: str, column: str, is_scale: bool, mapping: TableMapping
) -> RateTable:
    """`selector` is what follows the file's name and a `#`: a sheet, words of a header, or both."""
    source = _Content(file.name, read_bytes(file), file)
    table = _read_rates(source, selector, column, is_scale, mapping.undated)
    return replace(table, empty={n: replace(x, file=file) for n, x in table.empty.items()})


@dataclass(frozen=True)
class _Content:
    """Stored results keep a copy of each table, which is the same table wherever it is."""

    name: str
    content: bytes
    file: Path = field(compare=False)


@lru_cache(maxsize=256)  # every stage of a run reads the tables again
def _read_rates(
    source: _Content, selector: str, column: str, is_scale: bool, mapping: TableMapping
) -> RateTable:
    file, (sheet, part) = source.file, _sheet_and_part(source, selector)
    table = read_table([file], _layout(column, sheet, part, is_scale=is_scale), mapping, sheet)
    years = [name for name in SCALE_YEARS if is_scale and table.has(name)]
    indexes, columns = list(filter(table.has, INDEXES)), years or [column]
    if len(indexes) != 1 or not table.has(columns[0]):
        expected = (
            f"either an age column or a service column, and one for {column}"
            f"{' or for each year' * is_scale}; other names go in {mapping.setting('columns')}"
        )
        raise InputError.of(file, expected)
    [by], origin = indexes, table.origins[0]
    unread = [x for x in origin.unread if not is_unheaded(x)]
    if years and unread and not mapping.is_stored:
        expected = f"a year as the header, or one or `ignore` in {mapping.setting('columns')}"
        raise InputError([Problem(file, expected, unread[0], sheet=origin.sheet)])
    setting = mapping.setting("columns", origin.headers[columns[0]] or columns[0], "if_empty")
    a_value = f"a rate, or {setting}: 0 if it is none, or ignore if the nearest row's holds"
    is_end = _is_empty_end(table, by, columns)
    empty = {table.frame[by][n]: table.problem(n, columns[0], a_value) for n in is_end.arg_true()}
    table = table.filter(~is_end)
    rules = _rules(table, by, columns, a_value, least=-1 if is_scale else 0)
    frame = table.accept(table.breaches(rules)).sort(by)
    if frame.is_empty():
        raise InputError.of(file, "at least one row of rates")
    bands = list(filter(None, map(band_of, table.text[by])))
    name = f"tables/{file.name}"
    notes = [note.replace(shortest(file), name) for note in table.notes]
    notes += [f"{name}: no row for {by} {x}, so the one before holds" for x in uncovered(bands)]
    return RateTable(
        by,
        frame[by].to_numpy(),
        frame.select(columns).to_numpy(),
        np.array(years, dtype=np.int64) if years else None,
        sex=sex_named(origin.sheet or "") or sex_named(" ".join(origin.captions if years else ())),
        has_bands=any(band.is_range for band in bands),
        is_open_ended=any(band.last is None for band in bands),
        empty=empty,
        notes=tuple(notes),
    )


def _sheet_and_part(source: _Content, selector: str) -> tuple[str, str]:
    if packed_kind(source.content) not in ("xlsx", "xls"):
        return "", selector
    names = (grid.sheet for grid in unpack(source.file, source.content))
    sheet, _, part = (selector, "", "") if selector in names else selector.partition("#")
    return sheet, part


def _layout(column: str, sheet: str, part: str, *, is_scale: bool) -> Layout:
    rates = dict.fromkeys([column, *(SCALE_YEARS if is_scale else ())], pl.Float64())
    words: list[Collection[str]] = [[word] for word in words_of(part)]
    words += [SEX_WORDS[column]] if words and column in SEX_WORDS and not sex_named(sheet) else []
    return Layout(
        {**rates, **dict.fromkeys(INDEXES, pl.Int64())},
        [] if is_scale else [column],
        marks=["age"] if is_scale else [*INDEXES, column],
        is_open=True,
        unheaded="age" if is_scale else None,
        sheet_words=SEX_WORDS[column] if is_scale else (),
        words={column: words} if words else {},
    )


def _is_empty_end(table: SourceTable, by: str, columns: list[str]) -> pl.Series:
    """Columns that share their ages may start and stop at different ones."""
    is_empty = table.text.select(pl.all_horizontal(pl.col(columns).is_null())).to_series()
    known = pl.col(by).filter(~pl.lit(is_empty))
    is_outside = ~pl.col(by).is_between(known.min(), known.max())
    return is_empty & table.frame.select(is_outside.fill_null(False)).to_series()


def _rules(
    table: SourceTable, by: str, columns: list[str], a_value: str, least: int
) -> Iterator[Rule]:
    index, setting = pl.col(by), table.mapping.setting("columns")
    yield Rule(by, f"0 to {OLDEST_AGE}", index.is_between(0, OLDEST_AGE).fill_null(False))
    yield Rule(by, f"each {by} once, in one table", index.is_unique())
    bands = list(map(band_of, table.text[by]))
    ends = {"first": index == index.min(), "last": index == index.max()}
    for end, is_there in ends.items():
        is_open = pl.Series([bool(x) and getattr(x, end) is None for x in bands], dtype=pl.Boolean)
        yield Rule(by, f"an open-ended row only as the {end} by {by}", is_there | ~pl.lit(is_open))
    in_range = f"a rate from {least} to 1 (write 8% as 0.08 or 8%, or give a `unit` in {setting})"
    for name in columns:
        yield Rule(name, a_value, pl.col(name).is_not_null())
        yield Rule(name, in_range, pl.col(name).is_between(least, 1))
