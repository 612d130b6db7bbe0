"""Whether one table's cells agree with its own totals. If not, it was mistyped."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from entryage.problems import Problem
from entryage.synthesis.published.figures import IN_YEARS, OPEN, Cell, Figure

ROUNDING = 0.02  # of an amount, beside one of the table's units for each cell


def footing_problems(
    figures: Sequence[Figure], codes: Mapping[str, Sequence[str]]
) -> Iterator[Problem]:
    first: dict[tuple[Cell, str], Figure] = {}
    parts = defaultdict[tuple[Cell, str, str], list[Figure]](list)
    for each in figures:
        other = first.setdefault((each.cell, each.name), each)
        if other.value != each.value:  # most often a lost label
            yield each.problem(
                f"one {each.name} for these labels; row {other.place.row} has another"
            )
        elif other is each and each.measure not in IN_YEARS:
            for label, whole in _wholes(each.cell):
                parts[whole, each.name, label].append(each)
    for (whole, name, label), own in parts.items():
        if (total := first.get((whole, name))) and _is_partition(own, label, codes):
            counts = {x.cell: x.value for x in parts.get((whole, "members", label), ()) if x.value}
            yield from _misfit(total, own, counts)


def _wholes(cell: Cell) -> Iterator[tuple[str, Cell]]:
    """The cell with each of its labels left open in turn."""
    yield from [("age", replace(cell, age=OPEN))] * (cell.age != OPEN)
    yield from [("years", replace(cell, years=OPEN))] * (cell.years != OPEN)
    for label, _ in cell.codes:
        yield label, replace(cell, codes=tuple(x for x in cell.codes if x[0] != label))


def _is_partition(parts: Sequence[Figure], label: str, codes: Mapping[str, Sequence[str]]) -> bool:
    if label in codes:
        return sorted(code for x in parts for code in x.cell.of(label)) == sorted(codes[label])
    bands = sorted(getattr(x.cell, label) for x in parts)
    return all(band.high <= after.low for band, after in pairwise(bands))


def _misfit(
    total: Figure, parts: Sequence[Figure], counts: Mapping[Cell, float]
) -> Iterator[Problem]:
    if total.measure in ("members", "vested"):
        added, allowed = sum(x.value for x in parts), 0.0
    elif counts and counts.keys() == {x.cell for x in parts}:  # or else an amount is withheld
        added = sum(x.total_for(int(counts[x.cell])) for x in parts)
        added /= 1 if total.is_total else sum(counts.values())
        allowed = ROUNDING * total.value + total.unit * len(parts)
    else:
        return
    if abs(added - total.value) > allowed:
        yield total.problem(
            f"what its cells come to, {added / total.unit:,.0f}. Correct them, or leave it out if "
            "the report has it wrong"
        )
