"""Keeping tables of millions of members small."""

import polars as pl

MANY_ROWS = 10_000


def compact(rows: pl.DataFrame) -> pl.DataFrame:
    """A column that is empty, or has the same text throughout, is held as one value."""
    if len(rows) < MANY_ROWS:
        return rows
    return rows.with_columns(pl.lit(x[0], x.dtype).alias(x.name) for x in rows if _is_constant(x))


def _is_constant(column: pl.Series) -> bool:
    if column.has_nulls():
        return column.null_count() == len(column)
    return column.dtype == pl.String and column[0] == column[-1] and (column == column[0]).all()
