"""The kinds of value that the sections of a plan's definition share."""

import re
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from entryage.names import EXPECTED_NAME, is_name

PENSION, HEALTH, TRUST = PROGRAMS = "pension", "health", "trust"  # the last holds shared assets

Sex = Literal["M", "F"]
SEX_COLUMNS: dict[Sex, str] = {"M": "male", "F": "female"}
Decrement = Literal["death", "disability", "termination", "retirement"]
DECREMENTS: tuple[Decrement, ...] = get_args(Decrement)
MemberSource = Literal[
    "pay",
    "cola",
    "retirement",
    "termination",
    "disability",
    "death_before_retirement",
    "death_after_retirement",
    "new_entrants",
    "accounts",
    "enrollment",
    "data",
]
HealthSource = Literal["premiums", "trend"]
MEMBER_SOURCES: tuple[MemberSource, ...] = get_args(MemberSource)  # of gain and loss
PENSION_MEMBER_SOURCES = [x for x in MEMBER_SOURCES if x != "enrollment"]
HEALTH_MEMBER_SOURCES = [x for x in MEMBER_SOURCES if x not in ("pay", "cola", "accounts")]


def as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


def percent(value: object) -> object:
    if isinstance(value, str) and (found := re.fullmatch(r"\s*([-+−]?[\d._]+)\s*%", value)):
        return found[1].replace("−", "-") + "e-2"
    return value


def without_dollar_sign(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"-?\$?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?", value):
        return value.replace(",", "").replace("$", "")
    return value


def _between(low: float, high: float) -> AfterValidator:
    def check(value: float) -> float:
        if not low <= value <= high:
            raise ValueError(f"a fraction from {low:g} to {high:g} (write 7.5% as 0.075 or 7.5%)")
        return value

    return AfterValidator(check)


def _needs_sign_from(least: float) -> BeforeValidator:
    """For a rate that can be so large, but is more likely to have lost its % sign."""

    def check(value: object) -> object:
        if re.fullmatch(r"[-+]?\d+\.?\d*", text := str(value)) and abs(float(text)) >= least:
            raise ValueError(f"a % sign: write {text}% or {100 * float(text):g}%")
        return percent(value)

    return BeforeValidator(check)


def _iso_date(value: object) -> object:
    # pydantic would read 20160630 as a count of seconds.
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError("a date written year-month-day, such as 2016-06-30")
    return value


def _name(text: str) -> str:
    if not is_name(text):
        raise ValueError(EXPECTED_NAME)
    return text


Name = Annotated[str, AfterValidator(_name)]
Share = Annotated[float, BeforeValidator(percent), _between(0, 1)]
Rate = Annotated[float, BeforeValidator(percent), _between(0, 0.25)]
Return = Annotated[float, BeforeValidator(percent), _between(-1, 1)]
Multiple = Annotated[float, BeforeValidator(percent), _between(0, 5)]
OfPayroll = Annotated[float, _needs_sign_from(1), _between(0, 5)]
PastReturn = Annotated[float, _needs_sign_from(0.5), _between(-1, 1)]
Dollars = Annotated[float, BeforeValidator(without_dollar_sign)]
Amount = Annotated[Dollars, Field(ge=0)]
Years = Annotated[float, Field(ge=0, le=100)]
Months = Annotated[float, Field(ge=0, le=12)]
CalendarYear = Annotated[int, Field(ge=1900, le=2200)]
IsoDate = BeforeValidator(_iso_date)
