"""From a table's labels, such as `retired or drop` and `55-59`, to the cell that they name."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

from entryage.census.standing import STANDINGS
from entryage.files.values.bands import unmarked
from entryage.files.values.cells import SEX_WORDS, squeezed
from entryage.files.values.spans import span_of
from entryage.plan.basis import Basis
from entryage.plan.census_columns import COVERAGES, ENROLLED, IN_PAY, SEXES
from entryage.plan.types import SEX_COLUMNS
from entryage.problems import InputError, Problem, one_of
from entryage.synthesis.published.figures import OPEN, Cell, Range, codes_of
from entryage.synthesis.published.settings import A_BAND, Settings
from entryage.threads import cached_property

# Each way to count a person's years, and the statuses that have it.
YEARS = {
    "service": ("active", "deferred"),
    "years_retired": IN_PAY,
    "retirement_year": IN_PAY,
    "years_in_drop": ("drop", "after_drop"),
}
STATUS_WORDS = {
    "active": "actives activemembers",
    "deferred": "terminatedvested vestedterminated",
    "retired": "retiree retirees serviceretirees",
    "disabled": "disabilityretirees",
    "beneficiary": "beneficiaries survivors",
}
HEALTH_LABELS = ("health_coverage", "health_carrier")
COVERAGE_WORDS = {
    ENROLLED: "enrolled covered",
    ("none",): "waived waiving notenrolled",
    ("single",): "employeeonly retireeonly",
}
A_DATE = r"\d+-[A-Z][a-z][a-z]$|[A-Z][a-z][a-z]-\d+$|\d{4}-\d\d-\d\d"
EVERYONE = r"(?i)(grand |sub-?)?totals?:?|all|"


@dataclass(frozen=True)
class Label:
    text: str
    place: Problem

    @property
    def is_open(self) -> bool:
        return _is_open(self.text)

    def error(self, expected: str) -> InputError:
        return InputError([replace(self.place, expected=expected, value=self.text)])


def _is_open(text: str) -> bool:
    return bool(re.fullmatch(EVERYONE, unmarked(text)))


def range_of(text: str, others: Collection[str] = ()) -> Range | None:
    """In completed years. A band stops short of an end with which one of the `others` begins."""
    if not (span := span_of(text, "point")):
        return None
    low = -inf if span.first is None else span.first
    if span.last is None:
        return Range(low, inf)
    spans = [x for other in others if (x := span_of(other, "point")) and x != span]
    starts = {x.first for x in spans if x.first is not None}
    is_subtotal = any(low < start < span.last for start in starts)
    is_shared = span.last in starts and not is_subtotal
    is_exact = span.grain < 1 and round(span.last + span.grain, 6) not in starts
    stops_short = span.last > low and (is_shared or is_exact)
    return Range(low, round(span.last + (0 if stops_short else span.grain), 6))


@dataclass(frozen=True)
class Labels:
    """Those that one plan's tables may have."""

    basis: Basis
    settings: Settings

    @cached_property
    def codes(self) -> dict[str, list[str]]:
        plan = self.basis.plan
        known = {
            "status": STANDINGS,
            "tier": plan.tiers,
            "employer": plan.employers,
            "job_class": plan.job_classes,
            "sex": SEXES,
            "form": self.settings.forms,
            "health_coverage": COVERAGES if plan.health else (),
            "health_carrier": plan.health.carriers if plan.health else (),
            **{name: column.known for name, column in plan.census_columns.items()},
        }
        return {name: list(codes) for name, codes in known.items() if codes}

    @property
    def names(self) -> list[str]:
        return [*self.codes, "age", *YEARS, "year"]

    def cell(self, labels: Mapping[str, Label], others: Mapping[str, Collection[str]]) -> Cell:
        """`others` are all of the table's labels, by name."""
        given = {name: label for name, label in labels.items() if not label.is_open}
        codes = {name: self._codes(name, given[name]) for name in self.codes if name in given}
        if "status" not in codes:
            raise labels["status"].error("a status, or several joined by `or`")
        year, years = self._year(given.get("year")), OPEN
        for name in (name for name in YEARS if name in given):
            if years != OPEN or not {*codes["status"]} <= {*YEARS[name]}:
                raise given[name].error(f"{name} only for {' or '.join(YEARS[name])}, and once")
            years = self._range(name, given[name], others[name], year)
        age = self._range("age", given["age"], others["age"], year) if "age" in given else OPEN
        words = (f"{x} {own.text}" if x not in codes else own.text for x, own in given.items())
        return Cell(year, codes_of(**codes), age, years, ", ".join(words))

    def is_label(self, name: str, text: str) -> bool:
        is_known = None not in self._spelled(name, text) if name in self.codes else range_of(text)
        return bool(is_known or _is_open(text))

    def expected(self, name: str, text: str) -> str:
        if name in self.codes:
            return one_of([*self.codes[name], *["enrolled"] * (name == "health_coverage")])
        return A_BAND + ". A spreadsheet may have made a date of it" * bool(re.match(A_DATE, text))

    def as_counted(self, name: str, band: Range) -> Range:
        counted = {"age": self.settings.age_counted, "service": self.settings.service_counted}
        early = 0 if counted.get(name, "completed") == "completed" else 0.5
        return Range(band.low - early, band.high - early)

    def _spelled(self, name: str, text: str) -> list[str | None]:
        spellings = {squeezed(code): code for code in self.codes[name]}
        if name == "status":
            spellings |= {x: status for status, own in STATUS_WORDS.items() for x in own.split()}
        if name == "sex":
            spellings |= {x: sex for sex, own in SEX_COLUMNS.items() for x in SEX_WORDS[own]}
        meanings: dict[str, Sequence[str | None]] = {x: [own] for x, own in spellings.items()}
        if name == "health_coverage":
            meanings |= {x: codes for codes, own in COVERAGE_WORDS.items() for x in own.split()}
        parts = re.split(r"(?i)\s+or\s+", unmarked(text))
        return list(
            dict.fromkeys(x for part in parts for x in meanings.get(squeezed(part), [None]))
        )

    def _codes(self, name: str, label: Label) -> list[str]:
        if not self.is_label(name, label.text):
            raise label.error(self.expected(name, label.text))
        return [code for code in self._spelled(name, label.text) if code]

    def _year(self, label: Label | None) -> int:
        year = self.basis.census_date.year
        if label and label.text.removesuffix(".0") not in (str(year - 1), str(year)):
            raise label.error(f"{year - 1} or {year}")
        return int(float(label.text)) if label else year

    def _range(self, name: str, label: Label, others: Collection[str], year: int) -> Range:
        band, is_calendar = range_of(label.text, others), name == "retirement_year"
        least, most = (1900, year + 1) if is_calendar else (0, 120)
        if band is None or not all(least <= end <= most for end in band if abs(end) < inf):
            raise label.error(
                f"calendar years up to {year}" if is_calendar else self.expected(name, label.text)
            )
        if not is_calendar:
            return self.as_counted(name, band)
        today = year + self.basis.census_date.timetuple().tm_yday / 365.25
        return Range(today - band.high, today - band.low)
