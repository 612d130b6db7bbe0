"""Finding the header of a table whose columns have no known names, from the rows of figures."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from entryage.files.formats.delimited import TOP_ROWS
from entryage.files.formats.grid import Grid
from entryage.files.records.headers import Header, HeaderReader, or_the_last
from entryage.files.records.odd_rows import is_unit
from entryage.files.settings import IGNORE
from entryage.files.values.bands import unmarked
from entryage.files.values.cells import INVISIBLE, MISSING, SPREADSHEET_ERROR, name_key

FIGURE = r"""(?:US|USD)?[-+−–($ '="]*[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?[-+%$) "]*(?:USD)?"""
RULE = r"[\s\-=_*+–—]*"
IsKey = Callable[[str], bool]
Row = list[str]


@dataclass(frozen=True)
class KeyedHeader:
    header: Header
    caption: str = ""  # the one cell over the columns of values, such as `Years of service`


def is_figure(cell: str) -> bool:
    return "\t" not in cell and bool(re.fullmatch(FIGURE, unmarked(cell)))


def share_of_figures(row: Sequence[str]) -> float:
    """For choosing a separator: the wrong one leaves figures run together."""
    cells = [text for cell in row if (text := cell.strip(' "\r'))]
    return sum(map(is_figure, cells)) / len(cells) if len(cells) > 1 else 0


def find_keyed_header(grid: Grid, reader: HeaderReader, is_key: IsKey) -> KeyedHeader | None:
    """None if there are no rows of figures. `is_key` tells the labels of the first column."""
    if grid.header is not None or reader.form.first_row:
        header = reader.find(grid)
        return KeyedHeader(header) if header else None
    top = [[(x or "").strip(INVISIBLE) for x in row] for row in grid.cells.head(TOP_ROWS).rows()]
    top = [[""] * len(row) if re.fullmatch(RULE, "".join(row)) else row for row in top]
    ignored = {name_key(key) for key, x in reader.form.columns.items() if x.holds == IGNORE}
    named = (x for x in top if ignored & {*map(name_key, x)})
    skipped = {
        x.position
        for x in reader.fields(next(named, [""] * grid.cells.width))
        if x.settings.holds == IGNORE
    }
    rows = [["" if n in skipped else cell for n, cell in enumerate(row)] for row in top]
    if not (found := _first_record(rows, is_key) or _first_record(rows, bool, least=1)):
        return None
    first, key = found
    above = [n for n in range(first) if any(rows[n]) and not _is_units(rows[n], key)]
    # A first row whose label is mistyped must be reported, and not taken for the header.
    while len(above) > 1 and _is_under_header(rows[above[-1]], rows[above[-2]], key):
        first = above.pop()
    while (
        len(above) > 1 and not any(rows[above[-1]][key + 1 :]) and any(rows[above[-2]][key + 1 :])
    ):
        above.pop()  # a subheading, or a key whose values are empty
    if not above or not any(rows[above[-1]][key + 1 :]):
        width = (
            max(
                n
                for row in rows[first:]
                if _is_record(row, is_key) or row is rows[first]
                for n, cell in enumerate(row)
                if cell
            )
            + 1
        )
        return KeyedHeader(Header(reader.fields([None] * width), None, first))
    at = above[-1]
    upper = top[at - 1] if at else [""] * len(top[at])
    names = _with_upper(top[at], upper, key)
    fields = reader.fields(names[: max(n for n, name in enumerate(names) if name) + 1])
    captions = {cell for cell in upper[key + 1 :] if cell}
    is_caption = len(captions) == 1 and upper[key] in ("", names[key])
    header = Header([replace(x, name=None) for x in fields], grid.rows[at], at + 1)
    return KeyedHeader(header, captions.pop() if is_caption else "")


def _is_record(row: Row, is_key: IsKey) -> bool:
    label, *others = [cell for cell in row if cell] or [""]
    is_value = (is_figure(x) or re.match(SPREADSHEET_ERROR, x) for x in others)
    return any(is_value) and is_key(label)


def _start(row: Row) -> int:
    return next(n for n, cell in enumerate(row) if cell)


def _first_record(rows: list[Row], is_key: IsKey, least: int = 0) -> tuple[int, int] | None:
    """Its row, and its key's column. A header of numbers with an empty corner starts later."""
    records = [n for n, row in enumerate(rows) if n >= least and _is_record(row, is_key)]
    if not records:
        return None
    key = min(_start(rows[n]) for n in records)
    first = next(n for n in records if _start(rows[n]) == key)
    while first > least and rows[first - 1][key] and is_key(rows[first - 1][key]):
        if not all(x.lower() in MISSING for x in rows[first - 1][key + 1 :]):
            break
        first -= 1
    return first, key


def _is_units(row: Row, key: int) -> bool:
    """Or the numbers that a report gives its columns."""
    cells = [cell for cell in row if cell]
    is_numbering = cells == [f"({n + 1})" for n in range(len(cells))]
    is_bare = (is_unit(x) and not is_figure(x) and not re.match(r"\w.*[(%]", x) for x in cells)
    return is_numbering or (all(is_bare) and (len(cells) > 1 or not row[key]))


def _is_under_header(row: Row, upper: Row, key: int) -> bool:
    values = [n for n in range(key + 1, len(row)) if row[n].lower() not in MISSING]
    has_figures = bool(row[key] and values) and is_figure(row[values[-1]])
    return (
        has_figures
        and all(upper[n] for n in values)
        and (len({upper[n] for n in values}) == len(values))
    )


def _with_upper(row: Row, upper: Row, key: int) -> Row:
    """The row above names the key, or tells like columns apart: General Men, Safety Men."""
    own = [name_key(cell) for cell in row[key + 1 :] if cell]
    names = list(row)
    if len({*own}) < len(own) and name_key(row[key]) not in own and any(upper[key + 1 :]):
        spanning = accumulate(upper[key + 1 :], or_the_last)
        pairs = zip(spanning, row[key + 1 :], strict=True)
        names[key + 1 :] = [f"{over} {cell}".strip() if cell else "" for over, cell in pairs]
    if any(upper[key + 1 :]):
        is_partial = not row[key]  # then headers of one line may be on either row
        for n in range(key, len(row) if is_partial else key):
            names[n] = names[n] or upper[n]
    return names
