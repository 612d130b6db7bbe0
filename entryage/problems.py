"""What is wrong with a user's input, and where."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

LONGEST_VALUE_SHOWN, EXCERPT_WIDTH = 60, 90
KEYED = (".yaml", ".json")  # files of keys, not of columns
WHAT_IF_ARGUMENT, CENSUS_ARGUMENT = Path("<what_if>"), Path("<census>")  # given in place of files
# A column in the wrong place must not carry one of these into a log.
SOCIAL_SECURITY_NUMBER = re.compile(r"(?<!\d)\d{3}-\d\d-\d{4}(?!\d)")


@dataclass(frozen=True)
class Proposal:
    """An entry under `files` in `plan.yaml` that may settle a problem."""

    keys: tuple[str, ...]
    value: object


@dataclass(frozen=True)
class Problem:
    """One fault in one file. Tables have a row and column; YAML files have a line and key."""

    file: Path
    expected: str
    value: str | None = None
    row: int | None = None
    column: str | None = None
    sheet: str | None = None
    header: str | None = None  # the file's own name for `column`
    proposals: tuple[Proposal, ...] = field(default=(), compare=False, repr=False)
    excerpt: tuple[str, int | None] | None = None  # a rule's text, and where in it the fault is

    def __str__(self) -> str:
        is_keyed = self.file.suffix in KEYED or self.file == WHAT_IF_ARGUMENT
        row, column = ("line", "key") if is_keyed else ("row", "column")
        place = [shortest(self.file)]
        if self.sheet:
            place.append(f"sheet {self.sheet}")
        if self.row is not None:
            place.append(f"{row} {self.row}")
        if self.column:
            name = f"{self.header} ({self.column})" if self.header else self.column
            place.append(f"{column} {name}")
        shown = _pointed_at(*self.excerpt) if self.excerpt else ""
        return printable(f"{', '.join(place)}: {self._found()}expected {self.expected}") + shown

    def _found(self) -> str:
        if self.value is None:
            return ""
        if not self.value:
            return "found nothing, "
        return f"found {shortened(self.value)!r}, "


def _pointed_at(text: str, position: int | None) -> str:
    """Two more lines: as much of the text as fits, and a caret."""
    start = max((position or 0) - EXCERPT_WIDTH + 20, 0) if len(text) > EXCERPT_WIDTH else 0
    before, after = "…" * bool(start), "…" * (len(text) > start + EXCERPT_WIDTH)
    caret = "" if position is None else f"\n    {' ' * (len(before) + position - start)}^"
    return f"\n    {before}{printable(text[start : start + EXCERPT_WIDTH])}{after}{caret}"


class InputError(Exception):
    """Bad input. `problems` holds every fault found, in order of file and row."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        distinct = dict.fromkeys(problems)
        self.problems = sorted(distinct, key=lambda p: (p.file, p.sheet or "", p.row or 0))
        super().__init__(self.problems)

    @classmethod
    def of(cls, file: Path, expected: str) -> "InputError":
        """One fault, of a file as a whole."""
        return cls([Problem(file, expected)])

    def __str__(self) -> str:
        return "\n".join(self.lines(most_of_a_kind=20))

    def lines(self, most_of_a_kind: int) -> list[str]:
        """A line a problem, except that a fault repeated down a column is counted, not listed."""
        seen: Counter[tuple[Path, str | None, str]] = Counter()
        lines = []
        for problem in self.problems:
            kind = (problem.file, problem.column, problem.expected)
            seen[kind] += 1
            if seen[kind] <= most_of_a_kind:
                lines.append(str(problem))
        for (file, column, expected), count in seen.items():
            if count > most_of_a_kind:
                more = f"{expected} ({count - most_of_a_kind:,} more rows)"
                lines.append(str(Problem(file, more, column=column)))
        return lines


class ValuationError(Exception):
    """Valid inputs could not be valued, such as when a result fails a check."""


class Problems(list[Problem]):
    """Gathers the faults of many files, so that a user hears of them all at once."""

    @contextmanager
    def gather(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(self)


def one_of(choices: Iterable[str]) -> str:
    return "one of " + ", ".join(choices)


def shortened(text: str) -> str:
    masked = SOCIAL_SECURITY_NUMBER.sub("###-##-####", text[: 2 * LONGEST_VALUE_SHOWN])
    return masked[:LONGEST_VALUE_SHOWN] + "…" * (len(masked) > LONGEST_VALUE_SHOWN)


def printable(text: str) -> str:
    """A header or sheet name must not start a line of its own, or steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]+", " ", text)


def shortest(file: Path) -> str:
    here = Path.cwd()
    return str(file.relative_to(here) if file.is_relative_to(here) else file)


def newer_format(latest: int) -> str:
    return f"format {latest} or earlier: this is from a later release, so upgrade entryage"
