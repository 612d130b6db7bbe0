"""Labels that are any number, or a band of them: `-1.5`, `Before 2011`, `$50,000+`, `80%-89%`."""

import re
from dataclasses import dataclass
from functools import lru_cache

import polars as pl

from entryage.files.values.bands import band_of, unmarked
from entryage.files.values.numbers import Mark, parse_numbers

# A dash that follows a number or a word is a band's, and not a minus sign.
NUMBER = r"(?:(?<![\w%])(?<![\d%] )[-−])?\$?(?:\d+(?:[.,]\d+)*|[.,]\d+)(?: ?%)?"
STAND_INS = (100, 200)  # for a label's own numbers, so that `band_of` reads its words
JUST = 1e-6  # how far `over 2.5` is from 2.5. Between whole numbers, the step is 1.
MARKS: tuple[Mark, Mark] = ("point", "comma")


@dataclass(frozen=True)
class Span:
    """Both ends are in it. None is open."""

    first: float | None
    last: float | None
    grain: float = 1  # its last decimal place, so that 70%-79% adjoins 80%-89%

    @property
    def point(self) -> float:
        return self.first if self.first is not None else self.last or 0

    @property
    def is_range(self) -> bool:
        return self.first is not None and self.last is not None and self.first < self.last

    def adjoins(self, after: "Span") -> bool:
        """Whether the labels themselves say what holds between the two."""
        end = self.point if self.last is None else self.last
        if self.first == self.last and after.first == after.last:
            return after.point - end == 1 and end % 1 == 0
        return after.point - end <= max(self.grain, after.grain) + JUST / 2


def is_span(label: str | None) -> bool:
    return any(span_of(label or "", mark) for mark in MARKS)


@lru_cache(maxsize=4096)
def span_of(label: str, mark: Mark | None) -> Span | None:
    """`mark` settles a number that has two readings, such as 1,250."""
    text = unmarked(" ".join(label.split()))
    written = re.findall(NUMBER, text, re.ASCII)
    if not 1 <= len(written) <= len(STAND_INS):
        return None
    if re.fullmatch(rf"\({NUMBER}\)|[\d.]+[eE][-+]?\d+|\+{NUMBER}|\d{{1,3}}( \d{{3}})+", text):
        written, text = [text], "0"
    if written[-1].endswith("%") and not written[0].endswith("%"):
        written[0] += "%"  # as in 80-89%
    stand_ins = map(str, STAND_INS)
    band = band_of(re.sub(NUMBER, lambda _: next(stand_ins), text, flags=re.ASCII))
    if band is None:
        return None
    numbers = [x for each in written if (x := _number(each, mark)) is not None]
    if len(numbers) < len(written) or numbers[0] > numbers[-1]:
        return None
    grain = min(map(_grain, written, numbers))

    def end(stand_in: int | None) -> float | None:
        if stand_in is None:
            return None
        place = int(stand_in > sum(STAND_INS) / 2)
        return numbers[place] + (stand_in - STAND_INS[place]) * (1 if grain == 1 else JUST)

    return Span(end(band.first), end(band.last), grain)


def _number(text: str, mark: Mark | None) -> float | None:
    if re.fullmatch(r"-?\d{1,15}(\.\d{1,2})?", text, re.ASCII):  # Polars is slow over one cell
        return float(text)
    readings: dict[Mark, float | None] = {x: parse_numbers(pl.Series([text]), x)[0] for x in MARKS}
    found = {x for x in readings.values() if x is not None}
    if len(found) == 1:
        return found.pop()
    mark = "point" if "$" in text else mark
    return readings[mark] if mark else None


def _grain(text: str, number: float) -> float:
    scale = 100 if "%" in text else 1
    places = len(f"{number * scale:.8f}".rstrip("0").partition(".")[2])
    return 10.0**-places / scale
