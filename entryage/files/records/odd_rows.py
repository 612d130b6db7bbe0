"""Sorting out the headings, totals and notes that are printed among a table's records."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import polars as pl

from entryage.files.records.matching import Match
from entryage.files.values.bands import band_of, unmarked
from entryage.files.values.numbers import parse_numbers
from entryage.files.values.scales import scales_in

HEADING, TOTALS, FOOTNOTE, UNITS = "a repeated heading", "totals", "a footnote", "a line of units"
SUMMARY = r"(?i)\b((sub|grand)?totals?|sum|count|average|mean)\b"
BARE_SUMMARY = r"(?i)^\W*((sub|grand)\W?)?(totals?|sum|count|average|mean)\W*$"
BLANK = r"(?i)^[\s\-=_*+–—\x{200b}]*(#?n/a|null)?\s*$"
NUMBER = re.compile(r"[\W\d]*\d[\W\d]*")
SENTENCE = r"[^\W\d]\S* +\S|\d +[^\W\d]"
MARKER = r"(?i)\W*(\d|[a-z]|notes?|sources?)?\W*"  # of a footnote, in a cell of its own
PLAIN_UNIT = r"(?i)\W*(\$|years?|yrs)\W*|[-–—]+"  # a dash stands for none
PAGE = r"(?i)\b(page|sheet|pg\b|p\.)\W*(no\b\W*)?\d+(\s*(of|/)\s*\d+)?"
CONTINUED = r"(?i)\b(continued|cont'?d|cont)\b"
ON_EACH_PAGE = rf"{PAGE}|^\W*continued\b|^(printed|run date|run on|run \d+)\b|^- ?\d+ ?-$"
DATE_AND_TIME = r"(?i)\d+([-/:]\d+)+( \d+([-/:]\d+)+)* ?([ap]m)?"

Record = dict[str, str | None]


def is_odd(match: Match, text: pl.DataFrame) -> pl.Series:
    """Which rows may not be records. Only those few need a look at all of their cells."""
    layout = match.sheet.reader.layout
    telling = [name for name in layout.telling if name in match.fields] or list(match.fields)
    signs = [
        (pl.col(x).str.contains(f"{SUMMARY}|{BLANK}") | (pl.col(x) == match.fields[x].header))
        for x in telling
    ]
    if layout.is_open:
        labels = _labels(match)
        signs += [pl.col(x).str.contains(SENTENCE) for x in match.fields if x not in labels]
        signs += [pl.lit(pl.Series([not layout.names_row(x) for x in text[n]])) for n in labels]
    found = pl.any_horizontal(pl.col("at").is_null(), *(sign.fill_null(True) for sign in signs))
    return text.select(found).to_series()


def repeated_titles(match: Match) -> pl.Series:
    """The places of rows that repeat a title on a later page, whatever their numbers and dates."""
    grid, header = match.sheet.grid, match.sheet.header
    titles = header.start - bool(header.row)
    if grid.lines is None and not titles:
        return pl.Series(dtype=pl.UInt32)
    whole = pl.concat_str(pl.all(), separator=" ", ignore_nulls=True)
    lines = grid.cells.select(whole).to_series() if grid.lines is None else grid.lines
    above = lines.head(titles)
    # A record above the header is a fault to be named, not a title for others to repeat.
    is_title = _is_wordy(above) | above.str.strip_chars().str.contains(ON_EACH_PAGE)
    wording = _wording(above.filter(is_title & above.str.contains(r"\pL")))
    is_paged = lines.str.contains(f"{PAGE}|{CONTINUED}|\f")
    begins_alike = lines.str.head(8).is_in(above.str.head(8).implode())
    places = (is_paged | begins_alike).arg_true()
    places = places.filter(places >= header.start)
    paged = lines[places]
    is_own = paged.str.contains(rf"^\W*(?:{PAGE})\W*$")
    if grid.is_fixed_width and grid.lengths is not None:  # then it would be refused as a record
        is_misfit = grid.lengths[places] != grid.lengths.mode().max()
        is_own |= is_misfit & paged.str.contains(rf"{PAGE}\s*$") & _is_wordy(paged)
    return places.filter(_wording(paged).is_in(wording.implode()) | is_own)


def _is_wordy(lines: pl.Series) -> pl.Series:
    return lines.str.count_matches(r"\pL") > lines.str.count_matches(r"\d")


def _wording(lines: pl.Series) -> pl.Series:
    bare = lines.str.replace_all(f"{PAGE}|{CONTINUED}", "")
    return bare.str.replace_all(r"\PL", "").str.to_lowercase()


def _labels(match: Match) -> list[str]:
    """A rate table's column of ages or service."""
    layout = match.sheet.reader.layout
    return [name for name in match.fields if layout.is_open and layout.types[name].is_integer()]


class Sorter:
    """`text` has the place, `at`, of each row that is not blank, and our columns."""

    def __init__(self, match: Match, text: pl.DataFrame, odd: pl.Series) -> None:
        self.match, self.text, self.odd = match, text, odd
        self.layout, self.grid = match.sheet.reader.layout, match.sheet.grid
        self.ordinary = without(text, odd)
        places = self.ordinary["at"]
        self.first_ordinary: int = places[0] if len(places) else -1
        self.last_ordinary: int = places[-1] if len(places) else -1
        own = (*self.layout.codes.values(), *match.sheet.form.codes.values())
        self.codes = {code.lower() for codes in own for code in codes}
        self.top = {filled(row) for row in self.grid.cells.head(match.sheet.header.start).rows()}

    @cached_property
    def others(self) -> dict[str, list[int]]:
        """The places of the rows that are not records, by what they are."""
        found: dict[str, list[int]] = defaultdict(list)
        records = self.text.filter(pl.col("at").is_in(self.odd.implode()))
        rows = self.grid.cells[records["at"]].iter_rows()
        for row, record in zip(rows, records.iter_rows(named=True), strict=True):
            if kind := self._kind(record["at"], filled(row), record, FOOTNOTE in found):
                found[kind].append(record["at"])
        return dict(found)

    @property
    def wrong_totals(self) -> list[str]:
        """The columns that do not add up to the one row of totals."""
        if len(totals := self.others.get(TOTALS, [])) != 1:
            return []
        places = pl.Series([at for each in self.others.values() for at in each])
        record = self.text.filter(at=totals[0]).row(0, named=True)
        compared = self._comparisons(record, without(self.text, places))
        return [name for name, agrees in compared if not agrees]

    def _kind(
        self, at: int, cells: tuple[str, ...], record: Record, is_in_note: bool
    ) -> str | None:
        if cells in self.top:
            return HEADING
        is_units = at < self.first_ordinary and all(map(is_unit, cells))
        if self.layout.has_own_totals:  # a heading is kept, since the lines below go by it
            has_wording = any(record[x] for x in self.match.fields if x in self.layout.codes)
            return UNITS if is_units and not has_wording else None
        is_after = at > self.last_ordinary >= 0
        words = [cell for cell in cells if not NUMBER.fullmatch(cell)]
        days = (record[x] or "" for x in self.match.fields if self.layout.types[x] == pl.Date)
        has_date = any(len(re.findall(r"\d", day)) >= 4 for day in days)
        is_partial = any(record.get(name, "") is None for name in self.layout.required)
        is_summary = any(re.search(SUMMARY, x) for x in words if x.lower() not in self.codes)
        if is_summary and not has_date:
            is_bare = any(re.search(BARE_SUMMARY, word) for word in words)
            if is_partial or (len(words) == 1 and (is_bare or self._adds_up(record))):
                return TOTALS
        if is_after and not has_date and not words and is_partial and self._adds_up(record):
            return TOTALS
        if _is_of_the_page(cells) or cells == tuple(f"({n + 1})" for n in range(len(cells))):
            return HEADING
        if is_units:
            return UNITS
        if not is_after:
            return None
        if self.layout.is_open:
            return FOOTNOTE if self._is_rate_note(cells, record) else None
        return FOOTNOTE if is_partial and _is_note(cells, is_in_note) else None

    def _is_rate_note(self, cells: tuple[str, ...], record: Record) -> bool:
        """It has no rate, and is not a row that only lacks one."""
        labels = _labels(self.match)
        rates = [record[name] or "" for name in self.match.fields if name not in labels]
        if any(NUMBER.fullmatch(unmarked(rate)) for rate in rates):
            return False
        if any(self.layout.names_row(record[name]) for name in labels):
            return len(cells) == 2 and _is_note(cells, False) and len(cells[1].split()) > 3
        return not _is_squashed(cells[0]) and any(re.search(r"[^\W\d]", x) for x in cells)

    def _comparisons(self, record: Record, records: pl.DataFrame) -> Iterator[tuple[str, bool]]:
        for name in self.match.fields:
            if self.layout.types[name].is_float() and NUMBER.fullmatch(record[name] or ""):
                yield name, _is_summary_of(str(record[name]), records[name])

    def _adds_up(self, record: Record) -> bool:
        agreements = [agrees for _, agrees in self._comparisons(record, self.ordinary)]
        return len(self.ordinary) > 1 and bool(agreements) and all(agreements)


def without(text: pl.DataFrame, places: pl.Series) -> pl.DataFrame:
    return text.filter(~pl.col("at").is_in(places.implode())) if len(places) else text


def filled(row: Sequence[str | None]) -> tuple[str, ...]:
    return tuple(text for cell in row if cell and (text := cell.strip()))


def is_unit(cell: str) -> bool:
    is_scale = scales_in(cell, of_amounts=True) or scales_in(cell, of_amounts=False)
    is_figure = re.fullmatch(r"[\d.,]+ ?%?", cell)
    return bool((is_scale and not is_figure) or re.fullmatch(PLAIN_UNIT, cell))


def _is_of_the_page(cells: tuple[str, ...]) -> bool:
    """Its number or the like, with nothing beside it but a date or time."""
    others = [cell for cell in cells if not re.search(ON_EACH_PAGE, cell)]
    is_when = (re.fullmatch(DATE_AND_TIME, cell) for cell in others)
    return len(others) < len(cells) and all(is_when)


def _is_squashed(cell: str) -> bool:
    """A record that lost its separators, such as `65 up 30%`."""
    found = re.fullmatch(r"(.*)\s[\d.,]+ ?%?", cell)
    return bool(found and (cell[0].isdecimal() or band_of(found[1])))


def _is_note(cells: tuple[str, ...], is_in_note: bool) -> bool:
    """A sentence, with or without a marker before it; or the last word of one that has wrapped."""
    *markers, text = cells or ("",)
    if len(markers) > 1 or not all(re.fullmatch(MARKER, x) for x in markers) or _is_squashed(text):
        return False
    is_wrapped = is_in_note and not markers and re.fullmatch(r"\D+|.*[.)]", text)
    return bool(re.search(SENTENCE, text) or is_wrapped)


def _is_summary_of(cell: str, column: pl.Series) -> bool:
    """Whether it is the column's sum, mean or count."""
    for mark in ("point", "comma"):
        stated, values = parse_numbers(pl.Series([cell]), mark).item(), parse_numbers(column, mark)
        if stated is not None and (count := values.count()):
            whole = float(values.sum())
            rounding = min(1.0 if stated % 1 == 0 and abs(stated) > 100 else 0.05, abs(stated) / 50)
            summaries = (whole, whole / count, count)
            if any(math.isclose(stated, x, rel_tol=1e-6, abs_tol=rounding) for x in summaries):
                return True
    return False
