"""Finding the header of a table whose columns have no known names, from the rows of figures."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate

from entryage.files.formats.delimited import TOP_ROWS
from entryage.files.formats.grid import Grid
from entryage.files.records.guesses import guess_column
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


def names_a_key(header: str) -> bool:
    """Such as `Age`, `Years of service` or `Age/Service`."""
    return any(guess_column(x, ("age", "service", "sex")) for x in re.split(r"[/\\]", header))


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
    rows = _without_ignored(top, reader)
    # If no label is a key, the table is still found, so that a message can say what they are.
    if not (found := _first_record(rows, is_key) or _first_record(rows, bool, least=1)):
        return None
    first, key = found
    if (at := _header_row(rows[:first], key, is_key)) is None:
        first = next(n for n, row in enumerate(rows) if n == first or is_key(row[key]))
        records = (row for row in rows[first:] if row is rows[first] or _is_record(row, is_key))
        fields = reader.fields([None] * max(map(_width, records)))
        return KeyedHeader(Header(fields, None, first))
    upper = top[at - 1] if at else [""] * len(top[at])
    names = _with_upper(top[at], upper, key)
    header = Header(reader.fields(names[: _width(names)]), grid.rows[at], at + 1)
    captions = {cell for cell in upper[key + 1 :] if cell}
    is_caption = len(captions) == 1 and upper[key] in ("", names[key])
    return KeyedHeader(header, captions.pop() if is_caption else "")


def _without_ignored(top: list[Row], reader: HeaderReader) -> list[Row]:
    ignored = {name_key(key) for key, x in reader.form.columns.items() if x.holds == IGNORE}
    header = next((row for row in top if ignored & {*map(name_key, row)}), None)
    fields = reader.fields(header or [""] * max(map(len, top), default=0))
    skipped = {x.position for x in fields if x.settings.holds == IGNORE}
    return [["" if n in skipped else cell for n, cell in enumerate(row)] for row in top]


def _header_row(above: list[Row], key: int, is_key: IsKey) -> int | None:
    """The last of the rows above the first good record that is not a faulty record itself."""
    found = [
        n
        for n, row in enumerate(above)
        if any(row[key + 1 :]) and not is_key(row[key]) and not _is_units(row, key)
    ]
    while len(found) > 1 and _is_mislabelled(above[found[-1]], above[found[-2]], key):
        found.pop()
    return found[-1] if found else None


def _width(row: Row) -> int:
    return max(n for n, cell in enumerate(row) if cell) + 1


def _is_record(row: Row, is_key: IsKey) -> bool:
    label, *others = [cell for cell in row if cell] or [""]
    is_value = (is_figure(x) or re.match(SPREADSHEET_ERROR, x) for x in others)
    return any(is_value) and is_key(label)


def _start(row: Row) -> int:
    return next(n for n, cell in enumerate(row) if cell)


def _first_record(rows: list[Row], is_key: IsKey, least: int = 0) -> tuple[int, int] | None:
    """Its row, and its key's column. A header of numbers with an empty corner starts later."""
    records = [n for n, row in enumerate(rows) if n >= least and _is_record(row, is_key)]
    first = min(records, key=lambda n: _start(rows[n]), default=None)
    return None if first is None else (first, _start(rows[first]))


def _is_units(row: Row, key: int) -> bool:
    """Or the numbers that a report gives its columns."""
    cells = [cell for cell in row if cell]
    is_numbering = cells == [f"({n + 1})" for n in range(len(cells))]
    is_bare = (is_unit(x) and not is_figure(x) and not re.match(r"\w.*[(%]", x) for x in cells)
    return is_numbering or (all(is_bare) and (len(cells) > 1 or not row[key]))


def _is_mislabelled(row: Row, upper: Row, key: int) -> bool:
    """Whether it is a record whose key is mistyped, as against a header of numbers."""
    values = [n for n in range(key + 1, len(row)) if row[n].lower() not in MISSING]
    if not (row[key] and values and is_figure(row[values[-1]])) or names_a_key(row[key]):
        return False
    return len({upper[n] for n in values} - {""}) == len(values)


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
