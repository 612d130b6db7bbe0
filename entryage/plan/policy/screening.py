"""How a plan's census is screened, and how its missing values are filled."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Literal

import polars as pl
from pydantic import BeforeValidator

from entryage.files.values.numbers import parse_numbers
from entryage.files.yaml_text import Section
from entryage.plan.census_columns import TYPES
from entryage.plan.types import Multiple, Share, Years, as_list

Status = Literal["active", "drop", "deferred", "refund_due", "retired", "disabled", "beneficiary"]
Likeness = Literal["tier", "employer", "job_class", "sex", "age", "service"]
Fillable = Literal[
    "sex",
    "birth_date",
    "tier",
    "employer",
    "job_class",
    "hire_date",
    "service",
    "annual_pay",
    "account_balance",
    "annual_benefit",
    "drop_entry_date",
    "drop_balance",
    "retirement_date",
    "survivor_share",
    "beneficiary_sex",
]


class FillRule(Section):
    use: Literal["last_year", "similar_members", "hire_date"] | None = None
    """Where the value comes from: the member's record of `last_year`, the mean or commonest value
    of `similar_members`, or for service the time since `hire_date`. Give this or `value`."""
    by: list[Likeness] = []
    """What similar members must share besides their status: any of `tier`, `employer`, `job_class`,
    `sex`, `age` and `service`, the last two in five-year bands."""
    value: str | None = None
    """The value to fill in."""
    statuses: list[Status] | None = None
    """The statuses of the members whom the rule fills. Required for a column that nobody needs.
    Default: those who need the column."""

    def _faults(self) -> Iterator[str]:
        if (self.use is None) == (self.value is None):
            yield "either use or value"
        if self.by and self.use != "similar_members":
            yield "`by` only with `use: similar_members`"

    @property
    def wording(self) -> str:
        alike = " and ".join(", ".join(("status", *self.by)).replace("_", " ").rsplit(", ", 1))
        return {
            None: f"the value {self.value}",
            "last_year": "last year's record",
            "hire_date": "the time since hire",
            "similar_members": f"members of the same {alike}",
        }[self.use]


class Screening(Section):
    max_in_doubt: Share = 0.1
    """The run stops if more than this share of records is in doubt. It is a share of this year's
    records and those that vanished."""
    service_tolerance: Years = 0.1
    """The years by which a member's service may differ from that expected without a question."""
    pay_rise: Multiple = 0.25
    """The most that a member's pay may rise in a year without a question."""
    pay_fall: Share = 0.1
    """The most that a member's pay may fall in a year without a question."""
    benefit_rise: Multiple = 0.1
    """The most that a pension may rise in a year without a question."""
    benefit_fall: Share = 0.01
    """The most that a pension may fall in a year without a question."""
    annualize_pay: bool = False
    """Whether a new member's pay is what they earned in part of a year, and so must be [made a
    yearly rate](screening.md#first-year-pay)."""
    annualize_from_service: Years = 0.08
    """With fewer years of service than this, such pay counts as missing and needs a fill rule."""
    fill: dict[Fillable, Annotated[list[FillRule], BeforeValidator(as_list)]] = {}
    """By census column, a rule or a list of rules for its missing values. The first that gives a
    value applies."""


def typed_value(column: str, text: str) -> str | float | date | None:
    """A rule's `value`; none if it does not suit the column."""
    cell, dtype = pl.Series([text]), TYPES[column]
    if dtype == pl.Date:
        cell = cell.str.to_date("%Y-%m-%d", strict=False)
    value: str | float | date | None = (parse_numbers(cell) if dtype.is_numeric() else cell)[0]
    return value
