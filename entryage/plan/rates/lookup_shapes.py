"""Which of a table's cells are keys and which are values, for one call of it.

A call that does not suit the table raises ValueError, with what was expected of the call.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from entryage.files.keyed import Cell, KeyedColumn, KeyedTable
from entryage.files.records.keyed_headers import is_figure, names_a_key
from entryage.files.values.bands import band_of
from entryage.files.values.spans import is_span
from entryage.plan.rates.lookup_axes import Codes, Key, code_of, nearest, plain_headers, suits
from entryage.problems import InputError, one_of

MOST_NAMED = 8  # columns, in a message


@dataclass(frozen=True)
class Shape:
    keys: Sequence[Key]
    columns: Sequence[KeyedColumn]  # of values. Each key has a label for each of their cells.
    notes: Sequence[str] = ()


def shape_of(table: KeyedTable, name: str, column: str | None, keys: Sequence[Codes]) -> Shape:
    first, *others = table.columns
    if not first.cells:
        raise InputError([replace(table.place, expected="at least one row of values")])
    _refuse_row_numbers(first, others, keys)
    _refuse_values_first(first, others)
    if len(keys) == 1:
        if _is_long(first) and len(others) > 1 and _has_distinct_pairs(first, others[0]):
            titles = " and ".join(x.header.text or "a key" for x in (first, others[0]))
            raise ValueError(f"two keys, since {name} is by {titles}")
        shape = _of_one_column([_key(first)], others, name, column)
    elif len(others) > 1 and _is_long(first) and not _is_wide(others, keys[1]):
        shape = _long(first, others, name, column)
    else:
        shape = _wide(table, name, column, keys[1])
    for place, key, codes in zip(("first", "second"), shape.keys, keys, strict=False):
        _refuse_other_kind(key, codes, f"{name}'s {f'{place} ' * (len(keys) > 1)}key")
    return shape


def _key(column: KeyedColumn) -> Key:
    return Key(column.header.text, column.cells, column)


def _is_long(first: KeyedColumn) -> bool:
    labels = [cell.text for cell in first.cells]
    return len({*labels}) < len(labels) or "" in labels


def _has_distinct_pairs(first: KeyedColumn, second: KeyedColumn) -> bool:
    """Whether the second column is of keys, as against a row that was typed twice."""
    labels = [cell.text for cell in second.cells]
    is_keys = all(x and (band_of(x) or not is_figure(x)) for x in labels)
    repeats = len(labels) - len({cell.text for cell in first.cells})
    return is_keys and repeats >= len(labels) / 3


def _is_wide(others: Sequence[KeyedColumn], codes: Codes) -> bool:
    return suits(plain_headers([x.header.text for x in others], codes)[0], codes)


def _has_figures(column: KeyedColumn) -> bool:
    return any(is_figure(cell.text) for cell in column.cells)


def _left_out(columns: Sequence[KeyedColumn]) -> list[str]:
    names = [x.written for x in columns if any(cell.text for cell in x.cells)]
    return [f"columns not read: {', '.join(names)}"] * bool(names)


def _listed(columns: Sequence[KeyedColumn]) -> str:
    names = [x.header.text or x.written for x in columns]
    return ", ".join(names[:MOST_NAMED]) + ", …" * (len(names) > MOST_NAMED)


def _of_one_column(
    keys: list[Key], others: Sequence[KeyedColumn], name: str, column: str | None
) -> Shape:
    values = [x for x in others if _has_figures(x)] or others
    values = [x for x in values if x.header.text] or values
    notes = _left_out([x for x in others if not any(x is y for y in values)])
    if column is None:
        if len(values) == 1:
            header = values[0].header  # a first row with a mistyped code would pass for one
            if is_figure(header.text) and not re.fullmatch(r"(19|20)\d\d", header.text):
                raise InputError([header.problem("a header above this row, or a key at its start")])
            return Shape(keys, values, notes)
        own = re.sub(r"\W+", "_", values[0].header.text.lower()).strip("_")
        named = f"one of the columns of {name} ({_listed(values)}), as in {name}.{own}"
        second = f"a second key, for the columns of {name} ({_listed(values)})"
        if len(keys) > 1:
            raise ValueError(named)
        raise ValueError(f"{named}, or a second key" if own.isidentifier() else second)
    headers = [x.header.text for x in others]
    for spellings in (headers, plain_headers(headers, (column,))):
        found = [x for x, y in zip(others, spellings, strict=True) if code_of(y, [column])]
        if len(found) == 1:
            return Shape(keys, found, notes)
        if found:
            raise InputError([x.header.problem(f"one column for {column}") for x in found[1:]])
    if not any(headers):
        raise ValueError(f"{name} alone, since its columns have no names")
    near = nearest(column, [x for x in headers if x])
    raise ValueError(f"a column of {name} ({_listed(values)}); the nearest is {near}")


def _long(
    first: KeyedColumn, others: Sequence[KeyedColumn], name: str, column: str | None
) -> Shape:
    labels: list[Cell] = []
    for cell, second in zip(first.cells, others[0].cells, strict=True):
        is_ditto = labels and second.text and not cell.text  # reports print a group's key once
        labels.append(replace(cell, text=labels[-1].text) if is_ditto else cell)
    keys = [_key(replace(first, cells=labels)), _key(others[0])]
    shape = _of_one_column(keys, others[1:], name, column)
    if labels != [*first.cells]:
        return replace(shape, notes=[*shape.notes, "an empty first key is the one above it"])
    return shape


def _wide(table: KeyedTable, name: str, column: str | None, codes: Codes) -> Shape:
    first, *others = table.columns
    values = [x for x in others if _has_figures(x) or suits(x.header.text, codes)] or others
    headers = plain_headers([x.header.text for x in values], codes)
    if not any(suits(x, codes) for x in headers):
        if len(values) == 1:
            raise ValueError(f"one key, since {name} has one column of values")
        if not any(headers):
            raise InputError(
                [replace(table.place, expected="a header with the second key's values")]
            )
        if codes is None or column or all(map(is_span, headers)):
            if not all(map(is_span, headers)):
                raise ValueError(f"one key and a column, since {name} has {_listed(values)}")
            raise ValueError(f"a number as {name}'s second key, which is {_listed(values)}")
    if column is not None:
        raise ValueError(f"{name} with no column, since its second key chooses the column")
    titles = re.split(r"\s*[/\\]\s*", first.header.text)
    down, across = titles if len(titles) == 2 else (first.header.text, table.caption)
    labels = [
        replace(x.header, text=text)
        for x, text in zip(values, headers, strict=True)
        for _ in x.cells
    ]
    keys = [Key(down, [*first.cells] * len(values), first), Key(across, labels)]
    return Shape(keys, values, _left_out([x for x in others if not any(x is y for y in values)]))


def _refuse_other_kind(key: Key, codes: Codes, which: str) -> None:
    """As when the keys are given in the other order."""
    labels = list(dict.fromkeys(cell.text for cell in key.labels if cell.text))
    if not labels or any(suits(x, codes) for x in labels):
        return
    shown = ", ".join(labels[:3]) + ", …" * (len(labels) > 3)
    if codes is None and not any(re.match(r"\W*\d", x) for x in labels):
        raise ValueError(f"a code as {which}, which is {shown}")
    if codes is not None and all(map(is_span, labels)):
        raise ValueError(f"a number as {which}, which is {shown} and not {one_of(codes)}")


def _refuse_values_first(first: KeyedColumn, others: Sequence[KeyedColumn]) -> None:
    """`Rate,Age` would give ages by rate. `Year of birth,Age` means what it says."""
    later = next((x.header for x in others if names_a_key(x.header.text)), None)
    are_values = any(
        is_figure(x.text) and re.search(r"%|[.,]\d*[1-9]", x.text) for x in first.cells
    )
    is_repeated = len(others) > 1 and _is_long(first)
    if later and are_values and not is_repeated and not names_a_key(first.header.text):
        raise InputError([later.problem("the key as the first column, and the values after it")])


def _refuse_row_numbers(
    first: KeyedColumn, others: Sequence[KeyedColumn], keys: Sequence[Codes]
) -> None:
    """pandas and R write them before the first column, where they would pass for years."""
    labels, second = [cell.text for cell in first.cells], others[0]
    is_count = any(labels == [str(n + k) for n in range(len(labels))] for k in (0, 1))
    if first.header.text or not is_count or len(others) < 2 or not second.header.text:
        return
    if len(keys) > 1 and _is_wide(others, keys[1]):
        return
    if all(band_of(x.text) or not is_figure(x.text) for x in second.cells):
        expected = (
            f"a header if this column is the key, or {first.setting}: ignore if it counts rows"
        )
        raise InputError([first.header.problem(expected)])
