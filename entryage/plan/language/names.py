"""The names and functions that rules may use, where each may stand, and its words in a report."""

from enum import Enum
from typing import NamedTuple

from entryage.rules.tree import Kind, Node, name


class Reading(Enum):
    """When a rule is read, which settles what it can know. The values are for messages."""

    FIXED = "once for a member"
    MORTALITY = "for each age and year"
    CAREER = "in each year of a career"
    CREDIT = "for each year's pay"
    PENSION = "to find the pension"
    AMOUNT = "to find an amount"
    IN_PAY = "in each year of payment"
    DEATH_BENEFIT = "for a pensioner"
    ENROLLMENT = "once for a member's health coverage"
    COVERAGE = "in each year of health coverage"
    CLAIMS = "for each age and sex"


ANYWHERE = frozenset(Reading)
AMOUNTS = frozenset({Reading.PENSION, Reading.AMOUNT})
IN_CAREER = AMOUNTS | {Reading.CAREER, Reading.CREDIT}
IN_PAY = frozenset({Reading.IN_PAY})
WITH_SERVICE = IN_CAREER | IN_PAY
COVERED = frozenset({Reading.COVERAGE})
ENROLLING = COVERED | {Reading.ENROLLMENT}


class Word(NamedTuple):
    kind: Kind
    phrase: str
    readings: frozenset[Reading]
    takes: Kind | None = None  # if it is a function


NAMES = {
    "sex": Word("code", "sex", ANYWHERE),
    "tier": Word("code", "the tier", ANYWHERE),
    "job_class": Word("code", "the job class", ANYWHERE),
    "hire_date": Word("date", "the hire date", ANYWHERE),
    "birth_date": Word("date", "the birth date", ANYWHERE),
    "after_drop": Word("condition", "working after DROP", ANYWHERE),
    "inflation": Word("number", "inflation", ANYWHERE),
    "age": Word("number", "age", WITH_SERVICE | COVERED | {Reading.MORTALITY, Reading.CLAIMS}),
    "year": Word("number", "the calendar year", WITH_SERVICE | COVERED | {Reading.MORTALITY}),
    "service": Word("number", "service", WITH_SERVICE | COVERED),
    "entry_age": Word("number", "age at entry", IN_CAREER),
    "pay": Word("dollars", "pay", AMOUNTS | {Reading.CREDIT}),
    "average_pay": Word("dollars", "final average pay", AMOUNTS),
    "account": Word("dollars", "the member's account", AMOUNTS),
    "pension": Word("dollars", "the pension", frozenset({Reading.AMOUNT, Reading.DEATH_BENEFIT})),
    "leaving_age": Word("number", "age on leaving", AMOUNTS),
    "children": Word("number", "the number of children", AMOUNTS),
    "annuity_factor": Word("number", "the annuity factor", AMOUNTS),
    "starting_age": Word("number", "age when the pension started", IN_PAY),
    "years_retired": Word("number", "the years since the pension started", IN_PAY),
    "is_disabled": Word("condition", "disabled", IN_PAY | COVERED),
    "is_beneficiary": Word("condition", "a beneficiary", IN_PAY | COVERED),
    "own_age": Word("number", "the covered person's age", COVERED),
    "is_enrolled": Word("condition", "enrolled today", ENROLLING),
    "covers_spouse": Word("condition", "covering a spouse today", ENROLLING),
    "covers_children": Word("condition", "covering children today", ENROLLING),
}
FUNCTIONS = {
    "service_before": Word("number", "service before {}", WITH_SERVICE, "date"),
    "service_since": Word("number", "service since {}", WITH_SERVICE, "date"),
    "eligible": Word("condition", "eligible for {}", IN_CAREER, "condition"),
    "years_until": Word("number", "the years of further work until {}", IN_CAREER, "condition"),
    "years_to_wait": Word("number", "the years of waiting until {}", IN_CAREER, "condition"),
    "years_since": Word("number", "the years since first {}", IN_CAREER, "condition"),
    "service_at_age": Word("number", "service projected to age {}", AMOUNTS, "number"),
    "annuity": Word("dollars", "the annuity bought by {}", AMOUNTS, "dollars"),
    "reduced": Word("dollars", "the reduced amount of {}", frozenset({Reading.PENSION}), "dollars"),
}
ENROLLED_TODAY = ("is_enrolled", "covers_spouse", "covers_children")
SCANS = ("years_until", "years_to_wait", "years_since")
BY_PERIOD = ("service_before", "service_since")
SINCE_RETIREMENT = ("years_retired", "starting_age", *BY_PERIOD)  # need a pensioner's date
# By the type of a declared column.
COLUMN_READINGS = {"number": WITH_SERVICE, "dollars": AMOUNTS | {Reading.CREDIT}}

PHRASES = {word: each.phrase for word, each in (NAMES | FUNCTIONS).items()} | {
    "floor": "the whole part of {}",
    "eligible retirement": "retirement",
    "eligible unreduced": "unreduced retirement",
    "eligible drop": "DROP",
    "code M": "male",
    "code F": "female",
}


def named(word: str) -> Node:
    return name(word, NAMES[word].kind)


SEX, TIER, JOB_CLASS, HIRE_DATE = map(named, ("sex", "tier", "job_class", "hire_date"))
AFTER_DROP, INFLATION, AGE, YEAR = map(named, ("after_drop", "inflation", "age", "year"))
SERVICE, PAY, AVERAGE_PAY, ACCOUNT = map(named, ("service", "pay", "average_pay", "account"))
