"""The unit of a table's values: as the plan declares it, and as the table itself states it."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from entryage.files.keyed import Cell, KeyedColumn, KeyedTable
from entryage.files.settings import SCALES
from entryage.files.values.scales import scales_in, scales_in_caption
from entryage.problems import Problem

OURS = {"percent": "percent", "per_1000": "per_thousand"}  # as `files` calls each
OF_DOLLARS = {"dollars", "cents", "thousands", "millions", "billions"}


def scaled(cell: Cell, column: KeyedColumn | None, unit: str | None) -> float | None:
    """A cell's own % sign comes first, and then its column's unit under `files`."""
    if cell.number is None or unit not in OURS or "%" in cell.text or (column and _scale(column)):
        return cell.number
    # In decimal, so that 0.7 percent is the very float that 0.007 is.
    return float(Decimal(repr(cell.number)) / SCALES[OURS[unit]].denominator)


def are_dollars(columns: Sequence[KeyedColumn], unit: str | None) -> bool:
    return unit == "dollars" or any(
        _scale(x) in OF_DOLLARS
        or re.search(r"\((in )?(\$|dollars)\)", x.written.lower())
        or any("$" in cell.text or "USD" in cell.text for cell in x.cells)
        for x in columns
    )


def unit_problems(
    table: KeyedTable, columns: Sequence[KeyedColumn], unit: str | None, setting: str
) -> Iterator[Problem]:
    """Reading on would be wrong by a unit's factor. `setting` is the full name of `unit`."""
    is_dollars, cells = are_dollars(columns, unit), [x for own in columns for x in own.cells]
    signed = [cell for cell in cells if "%" in cell.text]
    if is_dollars and signed:
        yield signed[0].problem("dollars, like the table's other values")
    elif is_dollars and unit in OURS:
        yield columns[0].header.problem(f"no dollars, since {setting} is {unit}")
    # One column's `fraction` says that the file's words are not about the table's figures.
    is_overruled = any(SCALES.get(_scale(x) or "") == 1 for x in columns)
    for column in columns:
        bare = [x for x in column.cells if x.number and "%" not in x.text]
        if not bare or _scale(column) or is_overruled:
            continue
        if not column.setting:  # in plan.yaml, 0.5 and 50% are both usual
            if signed and unit is None:
                expected = f"a % sign like the other values, or {setting}: percent"
                yield from (x.problem(expected) for x in bare if abs(x.number or 0) > 1)
            continue
        stated = _stated(table, column, columns, is_dollars=is_dollars)
        reason = "as the file says"
        if signed and not is_dollars and not stated:
            stated, reason = ["percent"], "since only some cells have a % sign"
        if stated and OURS.get(unit or "") not in stated:
            ours = next((x for x in OURS if OURS[x] == stated[0]), None)
            wanted = f"{setting}: {ours}" if ours else f"{column.setting}.unit: {stated[0]}"
            plain = "dollars" if stated[0] in OF_DOLLARS else "fraction"
            yield bare[0].problem(f"{wanted}, {reason}; or else {column.setting}.unit: {plain}")
            return


def _scale(column: KeyedColumn) -> str | None:
    return next((x for x in column.settings.units if x in SCALES), None)


def _stated(
    table: KeyedTable, column: KeyedColumn, columns: Sequence[KeyedColumn], *, is_dollars: bool
) -> list[str]:
    """Its own header comes before the others', and those before titles and footnotes."""
    kinds = [True] if is_dollars else [False, True]
    key = table.columns[0]
    captions = [x for x in table.captions if x != key.written or not x.rstrip(")").endswith("%")]
    for texts in ([column.written], [x.written for x in columns], captions):
        is_own = texts is not captions
        for of_amounts in kinds:
            # A header that is a key, such as 7%, states no unit.
            read = scales_in if is_own else scales_in_caption
            bare = (re.sub(r"\d ?%", "", text) for text in texts)
            if found := [x for text in bare for x in read(text, of_amounts=of_amounts)]:
                return found
    return []
