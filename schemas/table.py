"""What every table of results has in common."""

import re
from functools import cache

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from entryage.plan.types import HEALTH, PENSION
from schemas.fields import label
from schemas.validation import passes, schema_of, types_of


class ImpossibleResultError(Exception):
    """A result breaks its table's checks."""


class Table(pa.DataFrameModel):
    """A model's `unique` columns are unique within one plan and year."""

    plan: str = label("The name of the plan's folder.")
    year: int = label("The year of the valuation date.")

    @classmethod
    def table_name(cls) -> str:
        return re.sub(r"(?<!^)(?=[A-Z])", "_", cls.__name__).lower()

    @classmethod
    def conform(cls, rows: pl.DataFrame) -> pl.DataFrame:
        """The model's columns, typed and in order. Raises if they break any of its checks."""
        types = types_of(cls)
        if rows.is_empty():
            return pl.DataFrame(schema=types)
        typed = rows.select(*types).cast(pl.Schema(types))
        if passes(typed, cls, pl.col(pl.Float64).is_finite()):
            return typed
        try:
            return _with_finite_numbers(cls).validate(typed, lazy=True)
        except SchemaErrors as errors:
            column, check, value = errors.failure_cases.select(
                "column", "check", "failure_case"
            ).row(0)
            raise ImpossibleResultError(
                f"{cls.table_name()}.{column} came to {value}, which fails its check ({check}). "
                "Look for an extreme amount or rate among the inputs"
            ) from None


@cache
def _with_finite_numbers(table: type[Table]) -> pa.DataFrameSchema:
    """Infinity passes a range check that is open at one end."""
    finite = pa.Check(
        lambda data: data.lazyframe.select(pl.col(data.key).is_finite()), error="finite"
    )
    schema = schema_of(table)
    floats = [name for name, dtype in types_of(table).items() if dtype == pl.Float64]
    return schema.update_columns(
        {name: {"checks": [*schema.columns[name].checks, finite]} for name in floats}
    )


class ScenarioTable(Table):
    scenario: str = label("`baseline`, or the name of a scenario file.")


class ProgramTable(ScenarioTable):
    program: str = label("The benefits that the row is about.", (PENSION, HEALTH))


class CostGroupTable(ProgramTable):
    cost_group: str = label("Members whose unfunded liability is paid off together.")
