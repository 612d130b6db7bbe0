"""Numbering distinct rows without sorting or hashing them, which is several times quicker."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

Whole = NDArray[np.int64]

SPARSEST = 4  # possible numbers for each row, beyond which the gaps are closed up
MOST_COUNTED = 2**24  # possible numbers, beyond which it is quicker to sort


def numbered(columns: Sequence[pl.Series]) -> tuple[Whole, Whole]:
    """Each row's number from 0, and a row that has each."""
    varied = [_as_whole(x) for x in columns if x.null_count() < len(x)]
    return distinct(varied or [np.zeros(len(columns[0]), dtype=np.int64)])


def _as_whole(column: pl.Series) -> NDArray[Any]:
    codes = column.rank("dense") if column.dtype.is_float() else column.to_physical()
    if codes.has_nulls():
        codes = codes.cast(pl.Int64).fill_null(int(codes.min()) - 1)  # type: ignore[arg-type]
    return codes.to_numpy()


def distinct(columns: Sequence[NDArray[Any]]) -> tuple[Whole, Whole]:
    """The same, for arrays of one length."""
    number, size = np.zeros(len(columns[0]), dtype=np.int64), 1
    for column in columns if len(number) else ():
        if column.dtype.kind not in "iub":
            column = np.unique(column, return_inverse=True)[1]
        least = int(column.min())
        if (span := int(column.max()) - least + 1) == 1:
            continue
        if size * span > SPARSEST * len(number):
            number, size = _closed_up(number, size)
        number *= span
        number += column
        number -= least
        size *= span
    return renumbered(number, size)


def renumbered(number: Whole, size: int) -> tuple[Whole, Whole]:
    """Numbers below `size` with their gaps closed up, and a place at which each is found."""
    number, size = _closed_up(number, size)
    examples = np.empty(size, dtype=np.int64)
    examples[number] = np.arange(len(number))
    return number, examples


def _closed_up(number: Whole, size: int) -> tuple[Whole, int]:
    if size > min(MOST_COUNTED, 256 * len(number)):
        used, places = np.unique(number, return_inverse=True)
        return places, len(used)
    is_used = np.zeros(size, dtype=bool)
    is_used[number] = True
    used = np.flatnonzero(is_used)
    places = np.empty(size, dtype=np.int64)
    places[used] = np.arange(len(used))
    return places.take(number), len(used)
