"""Telling a table's records from the rules, totals and notes that are printed among them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import polars as pl

from entryage.files import cells
from entryage.files.matching import Match
from entryage.files.numbers import parse_numbers
from entryage.problems import Problem, shortest

SUMMARY = r"(?i)\b((sub|grand)?totals?|sum|count|average|mean)\b"
BARE_SUMMARY = r"(?i)^\W*((sub|grand)\W?)?(totals?|sum|count|average|mean)\W*$"
BLANK = r"(?i)^[\s\-=_*+–—\x{200b}]*(#?n/a|null)?\s*$"
FIGURE = r"^\W*\d[\W\d]*\w{0,3}[\W\d]*$"  # a number or a date
NUMBER = re.compile(r"[\W\d]*\d[\W\d]*")


@dataclass
class Body:
    """A sheet's records, as text, under our names for the columns that it has."""

    match: Match
    text: pl.DataFrame
    rows: pl.Series
    captions: str  # the titles above the header, and the footnotes
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def body_of(match: Match) -> Body:
    grid, header = match.sheet.grid, match.sheet.header
    indexed = grid.cells.with_row_index("at").slice(header.start)
    wanted = list(_wanted(match))
    text = indexed.select("at", *wanted)
    telling = [name for name in match.sheet.reader.layout.telling if name in match.fields]
    is_odd = pl.any_horizontal(False, *(_is_odd(match, name) for name in telling or match.fields))

    # Only the few odd rows need a look at all of their cells.
    odd = indexed.filter(text.select(is_odd | pl.col("at").is_null()).to_series())
    is_blank = pl.all_horizontal(pl.exclude("at").str.contains(BLANK).fill_null(True))
    blank = odd.filter(is_blank)["at"]
    if match.is_beside_others:  # the last block may be shorter
        blank = pl.concat([blank, text.filter(pl.all_horizontal(pl.exclude("at").is_null()))["at"]])
    end = _end_of_records(match, text["at"], blank)
    skipped = pl.concat(
        [grid.cells.with_row_index("at").head(header.start), indexed.filter(pl.col("at") >= end)]
    )
    text = _without(text, blank).filter(pl.col("at") < end)
    odd = odd.join(text, "at", "semi", maintain_order="left")

    sorter = _Sorter(match, text, odd["at"])
    text = _without(text, pl.Series(sorter.others(odd), dtype=text["at"].dtype))
    misfits = dict(_misfits(match, text["at"]))
    text = _without(text, pl.Series(list(misfits), dtype=text["at"].dtype))
    problems = [*misfits.values(), *_skipped_records(match, skipped.select("at", *wanted), text)]
    captions = ",".join([*_titles(match), *sorter.footnotes])
    return Body(match, text.drop("at"), grid.rows[text["at"]], captions, problems, sorter.notes)


def _titles(match: Match) -> Iterator[str]:
    """Statements may give their unit in a header that is not of amounts."""
    grid, header = match.sheet.grid, match.sheet.header
    for row in grid.cells.head(header.start - 1 if header.row else 0).rows():
        yield from _filled(row)
    if match.sheet.reader.layout.has_own_totals:
        yield from (x.header for x in header.fields if x.name in (None, "item"))


def _end_of_records(match: Match, places: pl.Series, blank: pl.Series) -> int:
    """The place of the first of the declared footer's rows, among which blank ones do not count."""
    grid, footer_rows = match.sheet.grid, match.sheet.form.footer_rows
    # A fixed-width line may have text outside its declared positions.
    is_blank = places.is_in(blank.implode()) if grid.is_blank is None else grid.is_blank[places]
    footer = places.filter(~is_blank).tail(footer_rows)
    return int(footer[0]) if len(footer) else grid.cells.height


def _without(text: pl.DataFrame, places: pl.Series) -> pl.DataFrame:
    return text.filter(~pl.col("at").is_in(places.implode())) if len(places) else text


def _wanted(match: Match) -> Iterator[pl.Expr]:
    types, grid = match.sheet.reader.layout.types, match.sheet.grid
    for name, own in match.columns.items():
        missing = [*cells.MISSING, *own.settings.missing]
        missing += cells.MISSING_NUMBER * (types[str(own.name)] != pl.String)
        declared = {code.lower() for code in match.sheet.form.codes.get(name, {})}
        cell = cells.unwrapped(grid.cells.to_series(own.position))
        yield cells.trim(cell, [x for x in missing if x.lower() not in declared]).alias(name)


def _is_odd(match: Match, name: str) -> pl.Expr:
    cell = pl.col(name)
    is_printed = cell.str.contains(f"{SUMMARY}|{BLANK}") | (cell == match.fields[name].header)
    return is_printed.fill_null(True)


class _Sorter:
    def __init__(self, match: Match, text: pl.DataFrame, odd: pl.Series) -> None:
        self.match, self.text, self.notes = match, text, list[str]()
        self.layout, self.grid = match.sheet.reader.layout, match.sheet.grid
        self.footnotes: list[str] = []
        self.ordinary = _without(text, odd)
        self.last_ordinary = self.ordinary["at"][-1] if len(self.ordinary) else -1
        own = (*self.layout.codes.values(), *match.sheet.form.codes.values())
        self.codes = {code.lower() for codes in own for code in codes}
        self.top = {_filled(row) for row in self.grid.cells.head(match.sheet.header.start).rows()}

    def others(self, odd: pl.DataFrame) -> list[int]:
        """The places of the rows that are not records."""
        found: dict[str, list[int]] = {"a repeated heading": [], "totals": [], "a footnote": []}
        own = self.text.join(odd, "at", "semi", maintain_order="left").iter_rows(named=True)
        for (at, *row), record in zip(odd.iter_rows(), own, strict=True):
            if kind := self._kind(at, _filled(row), record):
                found[kind].append(at)
                self.footnotes += _filled(row) * (kind == "a footnote")
        for kind, places in found.items():
            if places:
                rows = ", ".join(map(str, self.grid.rows[places[:5]])) + ", …" * (len(places) > 5)
                self.notes.append(f"{self._place}: left out as {kind}: row {rows}")
        if len(totals := found["totals"]) == 1:
            records = _without(self.text, pl.Series([x for each in found.values() for x in each]))
            self._check_totals(self.text.filter(at=totals[0]).row(0, named=True), records)
        return [at for places in found.values() for at in places]

    @property
    def _place(self) -> str:
        return shortest(self.grid.file) + (f", sheet {self.grid.sheet}" if self.grid.sheet else "")

    def _kind(self, at: int, filled: tuple[str, ...], record: dict[str, str | None]) -> str | None:
        if filled in self.top:
            return "a repeated heading"
        if self.layout.has_own_totals:
            return None
        is_after = at > self.last_ordinary >= 0
        words = [cell for cell in filled if not NUMBER.fullmatch(cell)]
        has_date = any(
            len(re.findall(r"\d", record[name] or "")) >= 4
            for name in self.match.fields
            if self.layout.types[name] == pl.Date
        )
        is_partial = any(record.get(name, "") is None for name in self.layout.required)
        if not has_date and any(
            re.search(SUMMARY, x) for x in words if x.lower() not in self.codes
        ):
            is_bare = any(re.search(BARE_SUMMARY, word) for word in words)
            if is_partial or (len(words) == 1 and (is_bare or self._adds_up(record))):
                return "totals"
        if is_after and not has_date and not words and is_partial and self._adds_up(record):
            return "totals"
        is_sentence = len(filled) == 1 and re.search(r"[^\W\d]\S* +\S|\d +[^\W\d]", filled[0])
        is_squashed = is_sentence and re.fullmatch(r"\d.*\s[\d.,]+ ?%?", filled[0])  # 65 up 30%
        return "a footnote" if is_after and is_sentence and is_partial and not is_squashed else None

    def _comparisons(
        self, record: dict[str, str | None], records: pl.DataFrame
    ) -> Iterator[tuple[str, bool]]:
        for name in self.match.fields:
            if self.layout.types[name].is_float() and NUMBER.fullmatch(record[name] or ""):
                yield name, _is_summary_of(str(record[name]), records[name])

    def _adds_up(self, record: dict[str, str | None]) -> bool:
        agreements = [agrees for _, agrees in self._comparisons(record, self.ordinary)]
        return len(self.ordinary) > 1 and bool(agreements) and all(agreements)

    def _check_totals(self, record: dict[str, str | None], records: pl.DataFrame) -> None:
        if wrong := [name for name, agrees in self._comparisons(record, records) if not agrees]:
            names = ", ".join(wrong)
            self.notes.append(f"{self._place}: the rows do not add up to the totals of {names}")


def _filled(row: tuple[str | None, ...] | list[str | None]) -> tuple[str, ...]:
    return tuple(text for cell in row if cell and (text := cell.strip()))


def _is_summary_of(cell: str, column: pl.Series) -> bool:
    """Whether it is the column's sum, mean or count."""
    for mark in ("point", "comma"):
        stated, values = parse_numbers(pl.Series([cell]), mark).item(), parse_numbers(column, mark)
        if stated is not None and (count := values.count()):
            whole = float(values.sum())
            rounding = 1.0 if stated % 1 == 0 and abs(stated) > 100 else 0.05
            summaries = (whole, whole / count, count)
            if any(math.isclose(stated, x, rel_tol=1e-6, abs_tol=rounding) for x in summaries):
                return True
    return False


def _misfits(match: Match, places: pl.Series) -> Iterator[tuple[int, Problem]]:
    """A row with a cell too many or too few has had its cells shifted."""
    grid, form, mapping = match.sheet.grid, match.sheet.form, match.sheet.reader.mapping
    if grid.lengths is None or places.is_empty():
        return
    lengths, shorter = grid.lengths[places], mapping.setting("has_short_rows")
    if grid.is_fixed_width:
        width = int(lengths.mode().sort()[-1])
        is_long, things, like = lengths > width, "characters", "as in most rows"
    else:
        width, things, like = len(match.sheet.header.fields), "cells", "as in the header"
        # Exports may end every row with separators, and Excel with those of the widest row.
        longest = max(lengths.sort()[0], grid.lengths[max(match.sheet.header.start - 1, 0)], width)
        beyond = [
            pl.col(x).str.strip_chars().fill_null("") != "" for x in grid.cells.columns[width:]
        ]
        is_long = lengths > longest
        if beyond:
            is_long |= grid.cells.select(pl.any_horizontal(beyond)).to_series()[places]
    advice = "" if grid.is_fixed_width else f"; quote any that contain {grid.separator!r}"
    is_short = (lengths < width) & (not form.has_short_rows)
    for is_wrong, fix in ((is_long, advice), (is_short, f"; if rows may end early, set {shorter}")):
        for at, length in zip(places.filter(is_wrong), lengths.filter(is_wrong), strict=True):
            expected = f"{width} {things}, {like}{fix}"
            yield at, grid.problem(expected, f"{length} {things}", grid.rows[at])


def _skipped_records(match: Match, skipped: pl.DataFrame, body: pl.DataFrame) -> Iterator[Problem]:
    """Records that would pass for titles, as after a sort, or for a footer that is absent."""
    sheet, layout = match.sheet, match.sheet.reader.layout
    telling = [name for name in layout.telling if name in match.fields]
    figures = [name for name in telling if layout.types[name] != pl.String]
    if not figures or layout.has_own_totals:
        return
    is_record = pl.all_horizontal(
        pl.col(telling).is_not_null(),
        pl.col(figures).str.contains(FIGURE),
        *(pl.col(x).is_in(body[x].unique().implode()) for x in telling if x in layout.codes),
    )
    setting = sheet.reader.mapping.setting
    for at in skipped.filter(is_record)["at"]:
        if at >= sheet.header.start:
            expected = f"a footer, as {setting('footer_rows')} says, but this is a record"
        elif sheet.form.first_row:
            expected = f"no records above {setting('first_row')}"
        else:
            expected = "records below the header only"
        yield sheet.grid.problem(expected, row=sheet.grid.rows[at])
