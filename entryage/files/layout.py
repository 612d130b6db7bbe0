"""What a reader wants of a table."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from entryage.files.values.bands import ONWARD, band_of, unmarked
from entryage.files.values.cells import squeezed, words_of

# Of a rate table's headers: `Rate (cont.)`, `Age/Year`, `2036 and later`, and pandas's `Rate.1`.
TRIMMINGS = rf"(?i)(\W+cont(inued|'?d)?\W*|(?<=age)\W+years?|(?<=\d{{4}}) ?{ONWARD}|(?<=\D)\.\d)$"
IDS = ("member_id", "survivor_of")


@dataclass(frozen=True)
class Layout:
    """The columns to read. Others, such as names, are never kept."""

    types: Mapping[str, pl.DataType]
    required: Collection[str]
    codes: Mapping[str, Collection[str]] = field(default_factory=dict)  # empty if not yet known
    other_codes: Mapping[str, Collection[str]] = field(default_factory=dict)  # for the caller
    spellings: Mapping[str, str] = field(default_factory=dict)  # of codes, beside their own
    defaults: Mapping[str, str] = field(default_factory=dict)  # for a column that is absent
    named_by: str | None = None  # a column whose code may be its file's or sheet's name instead
    marks: Collection[str] = ()  # which columns tell this table from others; else the required
    years_ahead: Mapping[str, int] = field(default_factory=dict)  # the furthest that a date can be
    ids: Collection[str] = IDS
    dollars: Collection[str] = ()
    unshown: Collection[str] = ()  # columns whose cells no message may hold
    joins_sheets: bool = False  # only where reading the same rows twice would be noticed
    has_own_totals: bool = False
    has_fill_rules: bool = False
    is_open: bool = False  # other readers want other columns of the same file
    unheaded: str | None = None  # what a column with no header holds, if it is before all others
    sheet_words: Collection[str] = ()  # a sheet that has one in its name is the one to read
    words: Mapping[str, Sequence[Collection[str]]] = field(default_factory=dict)
    guess_code: Callable[[str, str], str | None] = lambda _column, _code: None
    names_row: Callable[[str | None], object] = band_of  # whether a cell is a rate table's label

    @property
    def telling(self) -> Collection[str]:
        return self.marks or [name for name in self.required if name not in self.defaults]

    def column_named(self, header: str) -> str | None:
        return self._by_key.get(squeezed(header))

    def column_headed(self, header: str) -> str | None:
        """A column that has `words` is the one whose header has a word from each of those sets."""
        if self.is_open and not self.column_named(header):
            header = re.sub(TRIMMINGS, "", unmarked(header))
        if not self.words:
            return self.column_named(header)
        own = words_of(header)
        for name, wanted in self.words.items():
            if all(any(word in own for word in choices) for choices in wanted):
                return name
        named = self.column_named(header)
        return named if named and named not in self.words else None

    def is_label(self, name: str) -> bool:
        """A number that names its row: a year, or a rate table's age or service."""
        return self.types[name].is_integer() and (self.is_open or name.endswith("_year"))

    def is_amount(self, name: str) -> bool:
        """Dollars or a count, as against a rate."""
        return name in self.dollars or (self.types[name].is_integer() and not self.is_open)

    @cached_property
    def _by_key(self) -> dict[str, str]:
        return {squeezed(name): name for name in self.types}
