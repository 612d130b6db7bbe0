"""A table's values in the order of its axes, with every empty cell accounted for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from entryage.files import limits
from entryage.files.keyed import Cell, KeyedColumn
from entryage.files.settings import IGNORE
from entryage.plan.rates.lookup_shapes import Shape
from entryage.plan.rates.lookup_units import scaled
from entryage.problems import Problem, Problems
from entryage.rules.tables import Axis

Place = tuple[int, ...]
NEAREST = "nearest"


@dataclass(frozen=True)
class Filling:
    """What the plan says of a table's values."""

    unit: str | None
    if_empty: float | str | None
    setting: str  # the full name of `if_empty`
    table: Problem  # the place of the table as a whole


def values_of(
    shape: Shape, axes: Sequence[Axis], places: Sequence[Sequence[int]], filling: Filling
) -> tuple[float, ...]:
    """`places` has, for each axis, the place of each cell. A code that the table lacks gets NaN."""
    size = math.prod(len(axis.keys) for axis in axes)
    limits.refuse_beyond(filling.table.file, size, limits.MOST_KEYED_CELLS, "pairs of keys")
    problems, cells = Problems(), dict[Place, tuple[Cell, KeyedColumn]]()
    every = ((cell, column) for column in shape.columns for cell in column.cells)
    for n, (place, own) in enumerate(zip(zip(*places, strict=True), every, strict=True)):
        if place in cells:
            problems.append(_repeated(shape, n, places))
        elif own[0].fault:
            problems.append(own[0].problem(own[0].fault))
        cells[place] = own
    problems.raise_any()

    known = {at: x for at, own in cells.items() if (x := scaled(*own, filling.unit)) is not None}
    values = dict(known)
    for place in product(*(sorted({*each}) for each in places)):
        if place in known:
            continue
        cell, column = cells.get(place, (None, shape.columns[0]))
        rule = NEAREST if column.settings.if_empty == IGNORE else filling.if_empty
        value = next(_nearest(place, axes, known), None) if rule == NEAREST else rule
        if isinstance(value, float):
            values[place] = value
            continue
        expected = f"a number, or {filling.setting}: the value of an empty cell, or {NEAREST}"
        if rule == NEAREST:
            expected = "a number, since there is no nearest row that has one"
        if cell:
            problems.append(cell.problem(expected))
        else:
            pair = " and ".join(
                f"{x.title} {x.labels[n]}" for x, n in zip(axes, place, strict=True)
            )
            missing = expected.replace("a number", f"a row for {pair}", 1)
            problems.append(replace(filling.table, expected=missing))
    problems.raise_any()
    return tuple(values.get(at, math.nan) for at in product(*(range(len(x.keys)) for x in axes)))


def _repeated(shape: Shape, n: int, places: Sequence[Sequence[int]]) -> Problem:
    if len(shape.keys) == 1:
        return shape.keys[0].labels[n].problem("each key once")
    first, second = shape.keys
    if second.column:
        return second.labels[n].problem(f"one row for this key and {first.labels[n].text}")
    start = n - n % len(shape.columns[0].cells)
    is_header = places[1][n] in places[1][:start]
    return (second if is_header else first).labels[n].problem("each key once")


def _nearest(place: Place, axes: Sequence[Axis], known: dict[Place, float]) -> Iterator[float]:
    """Along the first key that is a number. Of two as near, the lower key's comes first."""
    for along, axis in enumerate(axes):
        if keys := [x for x in axis.keys if not isinstance(x, str)]:
            distances = [abs(x - keys[place[along]]) for x in keys]
            order = sorted(range(len(keys)), key=distances.__getitem__)
            others = ((*place[:along], n, *place[along + 1 :]) for n in order)
            yield from (known[x] for x in others if x in known)
            return
