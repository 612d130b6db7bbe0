"""From the labels of a table's rows or columns to an axis of numbers or of the plan's codes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import pairwise

from entryage.files.keyed import Cell, KeyedColumn
from entryage.files.values.bands import unmarked
from entryage.files.values.cells import SEX_WORDS, code_key
from entryage.files.values.numbers import Mark
from entryage.files.values.spans import JUST, Span, is_span, span_of
from entryage.problems import InputError, Problem, Problems, one_of
from entryage.rules.tables import Axis

Codes = tuple[str, ...] | None  # that a key can take; none if it is a number
SYNONYMS = (
    {"m", "man", *SEX_WORDS["male"]},
    {"f", "woman", *SEX_WORDS["female"]},
    {"yes", "y", "true"},
    {"no", "n", "false"},
)
A_UNIT = r"(?i)\s*(\([^()]*\)|[%$]|per 1,?000)$"
A_NUMBER = "a number, or a band such as 55-59, Under 20 or 65+"


@dataclass(frozen=True)
class Key:
    """One key of a table, as it is written."""

    title: str
    labels: Sequence[Cell]  # one for each value
    column: KeyedColumn | None = None  # none if the labels are headers


def code_of(label: str, codes: Sequence[str]) -> str | None:
    if label in codes:
        return label
    key = code_key(unmarked(label))
    alike = next((words for words in SYNONYMS if key in words), set())
    # Among job classes, F need not be female.
    has_synonyms = all(any(code_key(code) in words for words in SYNONYMS) for code in codes)
    found = [x for x in codes if code_key(x) == key]
    found = found or [x for x in codes if has_synonyms and code_key(x) in alike]
    return found[0] if len(found) == 1 else None


def suits(label: str, codes: Codes) -> bool:
    return is_span(label) if codes is None else code_of(label, codes) is not None


def plain_headers(headers: Sequence[str], codes: Codes) -> list[str]:
    """Without a unit, or words that all of them have, where those hide the key: `Male rate (%)`."""
    bare = [re.sub(A_UNIT, "", x) for x in headers]
    words = [re.split(r"[\s_]+", x) for x in bare]
    shared = set.intersection(*({x.lower() for x in each if x.isalpha()} for each in words))
    own = (" ".join(x for x in each if x.lower() not in shared) for each in words)
    spellings = zip(headers, bare, own, strict=True)
    return [next((x for x in each if suits(x, codes)), each[0]) for each in spellings]


def nearest(word: str, names: Sequence[str]) -> str:
    known = {code_key(name): name for name in names}
    return known[get_close_matches(code_key(word[:80]), known, n=1, cutoff=0)[0]]


def code_axis(key: Key, codes: tuple[str, ...]) -> tuple[Axis, list[int]]:
    """With the place of each label. Every code has a place, whether or not it is in the table."""
    found = {text: code_of(text, codes) for text in {x.text for x in key.labels}}
    Problems(
        x.problem(f"{one_of(codes)}; the nearest is {nearest(x.text, codes)}")
        for x in key.labels
        if found[x.text] is None
    ).raise_any()
    written = {found[x.text]: x.text for x in reversed(key.labels)}
    axis = Axis(key.title, codes, tuple(written.get(code, code) for code in codes))
    return axis, [codes.index(str(found[x.text])) for x in key.labels]


def number_axis(
    key: Key, mark: Mark | None, between: str | None, setting: Problem, notes: list[str]
) -> tuple[Axis, list[int]]:
    """With the place of each label. `setting` is where `between` is, or would be, declared."""
    spans = list(_spans(key, mark))
    cells = dict(zip(reversed(spans), reversed(key.labels), strict=True))
    order = sorted(cells, key=lambda span: (span.point, span.first is not None))
    Problems(_overlaps(order, cells)).raise_any()
    name = f"the table's {key.title}" if key.title else "the table"
    gaps = [pair for pair in pairwise(order) if not pair[0].adjoins(pair[1])]
    if (band := next((x for x in order if x.is_range), None)) and between == "linear":
        expected = f"step, since {name} has bands such as {cells[band].text}"
        expected += "; two keys may each have their own, as in [linear, step]"
        raise InputError([replace(setting, expected=expected, value=between)])
    if gaps and between is None:
        first, second = (cells[x].text for x in gaps[0])
        choices = "step" if band else "linear or step"
        expected = f"between: {choices}, since {name} skips from {first} to {second}"
        expected += "; or else what is missing there"
        raise InputError([replace(setting, expected=expected)])
    is_odd_one = len(order) > 5 and len(gaps) == 1 and {*gaps[0]}.isdisjoint((order[0], order[-1]))
    for span, after in gaps:
        if span.is_range or (is_odd_one and between == "step"):
            first, second = cells[span].text, cells[after].text
            notes.append(f"nothing is between {first} and {second}, so the first holds there")

    points = [span.point for span in order]
    if len(points) > 1 and points[0] == points[1]:  # `Up to 55` stops short of a row for 55
        points[0] -= 1 if order[0].grain == 1 else JUST
    multiple = key.column.settings.multiple if key.column else 1
    labels = tuple(cells[span].text for span in order)
    keys = (float(x * (1 if "%" in y else multiple)) for x, y in zip(points, labels, strict=True))
    places = {span: n for n, span in enumerate(order)}
    return Axis(key.title, tuple(keys), labels, between == "linear"), [places[x] for x in spans]


def _spans(key: Key, mark: Mark | None) -> Iterator[Span]:
    problems, own = Problems(), key.column
    is_percent = bool(own and not own.settings.unit and re.search(r"%\)?$", own.written))
    is_percent |= any("%" in x.text for x in key.labels) and not (own and own.settings.unit)
    for cell in key.labels:
        if not (span := span_of(cell.text, mark)):
            one_reading = "a number with one reading; set the file's `decimal_mark`"
            problems.append(cell.problem(one_reading if is_span(cell.text) else A_NUMBER))
        elif is_percent and "%" not in cell.text and (span.first or span.last):
            unit = f", or {own.setting}.unit: percent or fraction" if own and own.setting else ""
            problems.append(cell.problem(f"a % sign, since these keys are percentages{unit}"))
        else:
            yield span
    problems.raise_any()


def _overlaps(order: Sequence[Span], cells: dict[Span, Cell]) -> Iterator[Problem]:
    """Bands may share an end, as 0-5 and 5-10 do. It belongs to the later one."""
    for span, after in pairwise(order):
        is_twin = span.first == after.first
        if is_twin or span.last is None or after.first is None or span.last > after.first:
            yield cells[after].problem(f"a key that does not overlap {cells[span].text}")
