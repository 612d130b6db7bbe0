"""The most that a user's file may hold. Each limit is far above any real plan's needs."""

from pathlib import Path

from entryage.problems import InputError, Problem

MEGABYTE = 1_000_000

LARGEST_FILE = 1_000 * MEGABYTE
MOST_ROWS = 10_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 200_000_000
LONGEST_CELL = 32_767  # Excel's own limit
MOST_SHEETS = 500
LARGEST_XTBML = 20 * MEGABYTE
MOST_KEYED_CELLS = 250_000  # of a table that rules look up

LARGEST_YAML = MEGABYTE // 2
DEEPEST_YAML = 40
# Aliases let a small file expand without end.
MOST_YAML_VALUES = 200_000
MOST_YAML_TEXT = 5_000_000


def most_unpacked(size: int) -> int:
    """Of a compressed file of `size` bytes. Real workbooks unpack to about ten times their size."""
    return min(100 * MEGABYTE + 100 * size, 3_000 * MEGABYTE)


def most_memory(size: int) -> int:
    """For unpacking a file of `size` bytes."""
    return min(1_000 * MEGABYTE + 100 * size, 12_000 * MEGABYTE)


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:,.{2 if size < 10 * MEGABYTE else 0}f} MB"


def refuse_beyond(file: Path, found: int, most: int, things: str, row: int | None = None) -> None:
    if found > most:
        raise InputError([Problem(file, f"at most {most:,} {things}", f"{found:,}", row)])


def refuse_larger_table(file: Path, rows: int, columns: int) -> None:
    refuse_beyond(file, rows, MOST_ROWS, "rows")
    refuse_beyond(file, columns, MOST_COLUMNS, "columns")
    refuse_beyond(file, rows * columns, MOST_CELLS, "cells")
