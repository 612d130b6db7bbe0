"""The census columns that a plan declares, for its rules to use."""

import math
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Literal

import polars as pl

from entryage.files.yaml_text import Section
from entryage.plan.census_columns import YES_OR_NO
from entryage.plan.types import Name, without_dollar_sign
from entryage.rules.tree import Kind

FLAGS = {"true": "yes", "false": "no"}


class CensusColumn(Section):
    type: Literal["flag", "code", "date", "number", "dollars"]
    """What it holds. A `flag` is yes or no. A `number` or `dollars` is 0 or more."""
    codes: list[Name] = []
    """The values that a `code` may have."""
    default: str | None = None
    """The value of an empty cell. Default: a value is required."""

    def _faults(self) -> Iterator[str]:
        if bool(self.codes) != (self.type == "code"):
            yield "a list of codes for a column whose type is code, and for no other"
        if self.default is not None and self.default_value is None:
            yield f"a default that suits a column of type {self.type}"

    @property
    def kind(self) -> Kind:
        return "condition" if self.type == "flag" else self.type

    @property
    def known(self) -> tuple[str, ...]:
        return YES_OR_NO if self.type == "flag" else tuple(self.codes)

    @property
    def dtype(self) -> pl.DataType:
        return pl.String() if self.known else pl.Date() if self.type == "date" else pl.Float64()

    @property
    def default_value(self) -> str | date | float | None:
        """As the census would hold it."""
        if (text := self.default) is None:
            return None
        if self.known:
            text = FLAGS.get(text.lower(), text.lower()) if self.type == "flag" else text
            return text if text in self.known else None
        with suppress(ValueError):
            if self.type == "date":
                return date.fromisoformat(text)
            value = float(str(without_dollar_sign(text)))
            return value if 0 <= value < math.inf else None
        return None
