"""What a plan may say of its own files, under `files` in `plan.yaml`."""

import re
from fnmatch import fnmatchcase
from fractions import Fraction
from math import prod
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.problems import one_of

IGNORE = "ignore"
DateStyle = Literal[
    "month_first", "day_first", "year_first", "century_digit", "serial_1900", "serial_1904"
]

# What turns each unit into years, dollars a year, dollars or a fraction.
PERIODS = {
    "annual": 1,
    "quarterly": 4,
    "monthly": 12,
    "semimonthly": 24,
    "biweekly": 26,
    "weekly": 52,
}
SPANS = {"years": Fraction(1), "months": Fraction(1, 12)}
SCALES = {
    "dollars": Fraction(1),
    "cents": Fraction(1, 100),
    "thousands": Fraction(1_000),
    "millions": Fraction(1_000_000),
    "billions": Fraction(1_000_000_000),
    "fraction": Fraction(1),
    "percent": Fraction(1, 100),
    "per_thousand": Fraction(1, 1_000),
    "per_ten_thousand": Fraction(1, 10_000),
    "per_hundred_thousand": Fraction(1, 100_000),
    "per_million": Fraction(1, 1_000_000),
    "tenths": Fraction(1, 10),
    "hundredths": Fraction(1, 100),
    "thousandths": Fraction(1, 1_000),
}
UNITS = {name: Fraction(times) for name, times in PERIODS.items()} | SPANS | SCALES


def _unit(text: str) -> str:
    words = text.split()
    is_repeated = any(sum(x in kind for x in words) > 1 for kind in (PERIODS | SPANS, SCALES))
    if not words or is_repeated or not set(words) <= UNITS.keys():
        raise ValueError(f"{one_of(UNITS)}; or two, as in `monthly cents`")
    return text


def _span(text: str) -> str:
    found = re.fullmatch(r"([1-9]\d{0,4})(?:-(\d{1,5}))?", text)
    if not found or int(found[1]) > int(found[2] or found[1]):
        raise ValueError("the first and last characters, counted from 1, as in 10-17")
    return text


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError("the name of a text encoding, such as cp1250") from None
    return name


def _separator(text: str) -> str:
    if text != "tab" and (len(text) != 1 or text in '"\n\r\0'):
        raise ValueError("one character, or `tab`")
    return "\t" if text == "tab" else text


class Column(Section):
    holds: str | None = None
    """Our name for the column, or `ignore`. Default: the header."""
    adds_to: str | None = None
    """In place of `holds`, the column that this is a further part of, such as months of service or
    a COLA. Numbers are added, and text is joined."""
    unit: Annotated[str, AfterValidator(_unit)] | None = None
    """The [unit](files.md#units) of its numbers, such as `monthly` or `percent`. A period or span
    may be combined with a scale, as in `monthly cents`. Default: years, dollars a year,
    fractions."""
    dates: DateStyle | None = None
    """How this column's dates are written, if not as the file's. Default: the file's."""
    digits: int | None = Field(default=None, ge=1, le=40)
    """The width to which a numeric ID is padded with zeros."""
    missing: list[str] = []
    """More spellings of an empty cell, as in `[0, 1900-01-01]`."""
    if_empty: str | None = None
    """A value for empty cells, or `ignore` to leave their rows out. A census uses [fill
    rules](screening.md#filling) instead."""
    at: Annotated[str, AfterValidator(_span)] | None = None
    """For fixed width, the column's first and last characters, counted from 1, as in `10-17`."""
    constants: dict[str, str] = {}
    """Values of other columns that go with this one, where several hold the same thing, as in
    `{program: health}`."""

    def name_for(self, header: str) -> str:
        return self.adds_to or self.holds or header

    @property
    def units(self) -> list[str]:
        return (self.unit or "").split()

    @property
    def multiple(self) -> Fraction:
        return prod((UNITS[word] for word in self.units), start=Fraction(1))

    @property
    def span(self) -> slice:
        first, _, last = str(self.at).partition("-")
        return slice(int(first) - 1, int(last or first))


def _in_full(column: object) -> object:
    return {"holds": column} if isinstance(column, str) else column


class Form(Section):
    """How one file, or one sheet of it, is written."""

    columns: dict[str, Annotated[Column, BeforeValidator(_in_full)]] = {}
    """By header, what each column holds. `Column C` means the third column, and `{year}` and
    `{last_year}` stand for the years. Default: our names."""
    codes: dict[str, dict[str, str]] = {}
    """By our column's name, each of your codes and our code or value, as in `survivor_share: {J50:
    50%}`. `ignore` leaves the row out. Default: our codes."""
    constants: dict[str, str] = {}
    """Values for columns that the file lacks, as in `{status: active}`."""
    dates: DateStyle | None = None
    """How the file's dates are written. Default: from the dates."""
    decimal_mark: Literal["point", "comma"] | None = None
    """Whether decimals follow a `point` or a `comma`. Default: from the numbers."""
    separator: Annotated[str, AfterValidator(_separator)] | None = None
    """The one character between cells, or `tab`. Default: from the header."""
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    """Python's name for the text's encoding, such as `cp1250` or `cp037` (EBCDIC). Default: from
    the bytes."""
    sheets: list[str] | None = None
    """The sheets of a workbook to read. `*` in a name matches anything. Default: from their
    headers."""
    first_row: int | None = Field(default=None, ge=1, le=10_000)
    """For a file with no header, the row of the first record."""
    footer_rows: int = Field(default=0, ge=0, le=10_000)
    """How many rows to drop from the end, not counting blank ones."""
    record_length: int | None = Field(default=None, ge=1, le=100_000)
    """For fixed width with no line ends, the characters in each record."""
    has_short_rows: bool = False
    """Whether a row may end before its empty cells."""
    has_quotes: bool | None = None
    """Whether quotation marks enclose cells. `true` also allows a cell whose lines look like
    records. Default: they do."""

    @property
    def is_fixed_width(self) -> bool:
        return any(column.at for column in self.columns.values())

    def overlaid(self, part: "Form") -> "Form":
        codes = {name: self.codes.get(name, {}) | own for name, own in part.codes.items()}
        merged = {
            "columns": self.columns | part.columns,
            "constants": self.constants | part.constants,
            "codes": self.codes | codes,
        }
        stated = {key: getattr(part, key) for key in part.model_fields_set}
        return self.model_copy(update=stated | merged)


class TableForm(Form):
    """How a table is written, and what differs in each of its files or sheets."""

    parts: dict[str, Form] = {}
    """Any of the other keys for only some files or sheets, by name, as in `{ACT_*: {constants:
    {status: active}}}`."""

    def of(self, *names: str) -> Form:
        """For the part that goes by any of `names`."""
        form: Form = self
        for pattern, part in self.parts.items():
            if any(is_named(name, pattern) for name in names):
                form = form.overlaid(part)
        return form


def is_named(name: str, pattern: str) -> bool:
    return fnmatchcase(name.casefold().strip(), pattern.casefold().replace("[", "[[]"))
