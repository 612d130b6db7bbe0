"""Typing a sheet's columns, and saying why a cell could not be read."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from entryage.files.records.rows import Body
from entryage.files.settings import IGNORE, SCALES, Column
from entryage.files.values import bands, cells, dates, numbers

A_DATE = "a real date, such as 2016-06-30"
AN_ID = "the ID itself, which a spreadsheet has rounded or lost; export the column as text"
A_VALUE = (
    "a value, not an error or a formula that was never calculated; recalculate the workbook and "
    "save it"
)


@dataclass(frozen=True)
class Unread:
    column: str
    expected: str
    where: pl.Series


def _sum(parts: list[pl.Series]) -> pl.Series:
    """Empty only if every part is."""
    total = pl.when(pl.any_horizontal(pl.all().is_not_null())).then(pl.sum_horizontal(pl.all()))
    return pl.DataFrame(parts).select(total.alias(parts[0].name)).to_series()


class Typist:
    """Of one sheet. What a column's own cells leave in doubt, its neighbours may settle."""

    def __init__(self, body: Body) -> None:
        sheet = body.match.sheet
        self.body, self.match, self.grid, self.form = body, body.match, sheet.grid, sheet.form
        self.layout, self.mapping = sheet.reader.layout, sheet.reader.mapping
        text = body.text.with_columns(
            pl.col(name).fill_null(own.settings.if_empty)
            for name, own in self.match.fields.items()
            if own.settings.if_empty not in (None, IGNORE)
        )
        parts, text = text.select(*self.match.addends), text.drop(*self.match.addends)
        for key, own in self.match.addends.items():
            if self.layout.types[name := str(own.name)] == pl.String:
                joined = pl.concat_str(name, parts[key], separator=" ", ignore_nulls=True)
                text, parts = text.with_columns(joined.replace("", None)), parts.drop(key)
        text = text.with_columns(map(self._values_of_codes, text))
        constants = (pl.Series(n, [x] * len(body.rows)) for n, x in self.match.constants.items())
        text = pl.DataFrame([*text, *(column.cast(pl.String) for column in constants)])
        self.codes = pl.DataFrame([self._codes(x) for x in text if x.name in self.layout.codes])
        is_kept = pl.repeat(True, text.height, eager=True)
        for column in self.codes:
            is_kept &= column.ne_missing(IGNORE)
        for name, own in self.match.fields.items():
            if own.settings.if_empty == IGNORE:
                is_kept &= text[name].is_not_null()
        self.left_out = body.rows.filter(~is_kept)
        self.parts = parts.filter(is_kept) if parts.width else parts
        self.text, self.rows = text.filter(is_kept), body.rows.filter(is_kept)
        self.codes = self.codes.filter(is_kept) if self.codes.width else self.codes
        self.unread: list[Unread] = []
        self.assumed: list[str] = []

    def typed(self, siblings: Sequence["Typist"]) -> pl.DataFrame:
        """`siblings` are the table's other files and sheets."""
        columns = [self._typed(column, siblings) for column in self.text]
        for column in self.text:
            is_error = column.str.contains(cells.SPREADSHEET_ERROR).fill_null(False)
            self.unread.insert(0, Unread(column.name, A_VALUE, is_error))
        self.unread = [self._as_its_whole(x) for x in self.unread]
        return pl.DataFrame(columns)

    def _as_its_whole(self, unread: Unread) -> Unread:
        if not (part := self.match.addends.get(unread.column)):
            return unread
        return Unread(str(part.name), f"{unread.expected} in {part.header}", unread.where)

    def _typed(self, text: pl.Series, siblings: Sequence["Typist"]) -> pl.Series:
        dtype = self.layout.types[text.name]
        if text.name in self.codes.columns:
            return self.codes[text.name]
        if text.name in self.layout.ids:
            return self._noting(text, cells.parse_ids(text, self._settings(text).digits), AN_ID)
        if dtype == pl.Date:
            return self._dates(text, siblings)
        if dtype.is_numeric():
            parts = (x for x in self.parts if self.match.addends[x.name].name == text.name)
            each = [self._numbers(x, dtype) for x in (text, *parts)]
            return each[0] if len(each) == 1 else _sum(each)
        if self.grid.is_encoding_guessed and text.str.contains(r"[^\x00-\x7f]").any():
            setting = self.mapping.setting("encoding")
            self.assumed.append(f"{text.name} is read as Windows-1252; {setting} can say otherwise")
        return text

    def _settings(self, text: pl.Series) -> Column:
        own = self.match.columns.get(text.name)
        return own.settings if own else Column()

    def _noting(self, text: pl.Series, values: pl.Series, expected: str) -> pl.Series:
        self.unread.append(Unread(text.name, expected, text.is_not_null() & values.is_null()))
        return values

    def _values_of_codes(self, text: pl.Series) -> pl.Series:
        """Such as J50 for a survivor's share of 50%."""
        if text.name in self.layout.codes or not (declared := self.form.codes.get(text.name)):
            return text
        loose = {cells.code_key(code): value for code, value in declared.items()}
        return cells.parse_codes(text, declared, loose)

    def _codes(self, text: pl.Series) -> pl.Series:
        # Where two differ only in punctuation, as `-refunds` and `refunds` do, the later is meant.
        known = [*self.layout.other_codes.get(text.name, ()), *self.layout.codes[text.name]]
        codes = self.form.codes.get(text.name, {})
        declared = {self.mapping.dated(theirs): ours for theirs, ours in codes.items()}
        own = {x: x for x in known}
        usual = {x: ours for x, ours in self.layout.spellings.items() if ours in known}
        loose = {cells.code_key(x): ours for x, ours in (usual | own | declared).items()}
        return cells.parse_codes(text, own | declared, loose)

    @cached_property
    def mark(self) -> numbers.Mark | None:
        columns = [x for x in self.text if self.layout.types[x.name].is_numeric()]
        columns += self.parts.get_columns()
        return self.form.decimal_mark or numbers.decimal_mark(columns, self.grid.separator)

    def _numbers(self, text: pl.Series, dtype: pl.DataType) -> pl.Series:
        is_typed, mark = self.grid.separator is None, self.mark
        plain = self._without_marks(text, dtype)
        parse = numbers.parse_typed_numbers if is_typed else numbers.parse_numbers
        values = parse(plain, mark or "point")
        if values.null_count() > text.null_count() and numbers.has_overpunch(text):
            values = parse(plain := self._without_overpunch(text), mark or "point")
        if mark is None:
            setting = self.mapping.setting("decimal_mark")
            expected = f"a number with one reading; set {setting} to point or comma"
            self.unread.append(Unread(text.name, expected, values != parse(plain, "comma")))
        elif is_typed and mark == "comma":
            expected = "a number without a thousands mark, since text here has decimal commas"
            is_either = text.str.contains(numbers.THOUSANDS_OR_DECIMAL)
            self.unread.append(Unread(text.name, expected, is_either))
        values = numbers.scaled(values, text, self._settings(text).multiple)
        if dtype.is_integer():
            values = values.set((values % 1 != 0).fill_null(False), None)
        kind = "a whole number" if dtype.is_integer() else "a number"
        kind += ", with a decimal comma like the file's others" * (mark == "comma")
        return self._noting(text, values.cast(dtype, strict=False), kind)

    def _without_marks(self, text: pl.Series, dtype: pl.DataType) -> pl.Series:
        if not self.layout.is_open:
            return text
        if dtype.is_integer():
            return bands.points(text)
        return text.str.replace(bands.FOOTNOTE_MARK, "${1}")

    def _without_overpunch(self, text: pl.Series) -> pl.Series:
        """Such numbers have no decimal point, so their unit must be said."""
        if SCALES.keys().isdisjoint(self._settings(text).units):
            own = self.match.columns.get(text.name)
            setting = self.mapping.setting("columns", own.header if own else text.name, "unit")
            expected = f"{setting}, such as cents or dollars, since this is signed overpunch"
            self.unread.append(Unread(text.name, expected, text.str.contains(numbers.OVERPUNCHED)))
        self.assumed.append(f"{text.name} is read as signed overpunch")
        return numbers.without_overpunch(text)

    @cached_property
    def _date_columns(self) -> dict[str, dates.DateColumn]:
        today, epoch, columns = self.mapping.valuation_date, self.grid.epoch, {}
        for text in (x for x in self.text if self.layout.types[x.name] == pl.Date):
            ahead = self.layout.years_ahead.get(text.name, 1)
            latest = pl.Series([today]).dt.offset_by(f"{ahead}y").item()
            columns[text.name] = dates.DateColumn(dates.without_times(text), latest, epoch)
        return columns

    @cached_property
    def orders(self) -> set[str]:
        """Those that suit every column of dates whose style is not declared."""
        own = self._date_columns.items()
        shown = (x.possible_orders() for name, x in own if not self._style(self.text[name]))
        return set(dates.ORDERS).intersection(*shown)

    def _style(self, text: pl.Series) -> str | None:
        return self._settings(text).dates or self.form.dates

    def _dates(self, text: pl.Series, siblings: Sequence["Typist"]) -> pl.Series:
        column, style = self._date_columns[text.name], self._style(text)
        setting = self.mapping.setting("dates")
        styles = {style} if style else column.possible_orders()
        if not style:
            styles = styles & self.orders or styles
        values, is_disputed = column.parse(styles)
        if is_disputed.any() and (shared := styles.intersection(*(x.orders for x in siblings))):
            values, is_disputed = column.parse(styles := shared)
            if not is_disputed.any():
                how = f"{min(shared).replace('_', ' ')}, as in the other files and sheets"
                self.assumed.append(f"{text.name} is read {how}")
        choices = " or ".join(order for order in dates.ORDERS if order in styles)
        expected = f"a date that shows whether day or month is first, or {setting}: {choices}"
        self.unread.append(Unread(text.name, expected, is_disputed))

        if not style and column.seems_half_converted:
            expected = (
                "dates in one form: a spreadsheet seems to have converted the others, and may have "
                "swapped their day and month. Export them again, or if they are right, set "
                + setting
            )
            self.unread.append(Unread(text.name, expected, ~column.text.str.contains(dates.ISO)))
        if not style and self.grid.sheet is None and column.has_serials:
            self.assumed.append(f"{text.name} is read as Excel's days since 1900; see {setting}")
        if not style and column.has_century_digits:
            self.assumed.append(f"{text.name} is read as CYYMMDD, where C is 1 for the 2000s")
        like = f", {min(styles).replace('_', ' ')} like the others" * (len(styles) == 1)
        return self._noting(column.text, values, A_DATE + like)
