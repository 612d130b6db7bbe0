"""A census that is given as a frame, in the form in which `read_census` returns one."""

import polars as pl

from entryage.census.filling import FILLED
from entryage.census.identity import as_spelled_last_year
from entryage.census.reading import PERSON, Extract, LastYear, layout_of
from entryage.census.rules import all_hold, essential_rules
from entryage.files.table import Origin, SourceTable
from entryage.plan.basis import Basis
from entryage.plan.census_columns import REQUIRED
from entryage.plan.definition import census_types, complete
from entryage.plan.language.columns import FLAGS
from entryage.problems import CENSUS_ARGUMENT, Problem, Problems

EXPECTED = {pl.Date(): "a date", pl.Float64(): "a number", pl.String(): "text"}
STORED_WITH = ("plan", "year")  # in the table `census`


def extract_of_frame(given: pl.DataFrame, basis: Basis, last: LastYear | None) -> Extract:
    """It is taken as it stands: a mapping or an annualized pay would otherwise be applied twice.

    Its rows are numbered from 0.
    """
    layout, types, problems = layout_of(basis.plan), census_types(basis.plan), Problems()
    if not isinstance(given, pl.DataFrame):
        kind = f"{type(given).__module__.partition('.')[0]}.{type(given).__name__}"
        raise TypeError(f"census is a {kind}, and not a polars.DataFrame")
    flags = [name for name in layout.codes if given.schema.get(name) == pl.Boolean]
    given = given.with_columns(pl.col(flags).cast(pl.String).replace(FLAGS))
    only = {name: pl.lit(code) for name, code in layout.defaults.items() if name not in given}
    given = given.with_columns(**only)
    problems += [Problem(CENSUS_ARGUMENT, "at least one member")] * given.is_empty()
    absent = (name for name in REQUIRED if name not in given)
    problems += [Problem(CENSUS_ARGUMENT, "a column of this name", column=name) for name in absent]
    for name, dtype in given.schema.items():
        if name in types and not _converts(dtype, types[name]):
            expected = EXPECTED[types[name]]
            problems.append(Problem(CENSUS_ARGUMENT, expected, str(dtype), column=name))
    problems.raise_any()

    own = given.select(name for name in types if name in given)
    own = own.with_columns(pl.selectors.float().fill_nan(None))  # pandas's empty cell
    every = {name: pl.col(name) if name in own else pl.lit(None) for name in (*types, PERSON)}
    text = own.select(x.cast(pl.String).alias(name) for name, x in every.items())
    frame = own.with_columns(pl.selectors.by_dtype(pl.String).replace("", None)).select(
        _as(x, own.schema.get(name), layout.types[name]).alias(name) for name, x in every.items()
    )
    places = own.select(origin=0, row=pl.int_range(pl.len()))
    origin = Origin(CENSUS_ARGUMENT, None, dict.fromkeys(own.columns), None, {})
    unread = ", ".join(name for name in given.columns if name not in (*types, *STORED_WITH))
    notes = [f"{CENSUS_ARGUMENT}: columns not read: {unread}"] * bool(unread)
    mapping = basis.mappings.of("census")
    table = SourceTable(frame, text, places, [origin], layout, mapping, problems, notes)
    for name in own.columns:
        unreadable = (frame[name].is_null() & (text[name] != "")).arg_true()
        problems += [table.problem(row, name, EXPECTED[types[name]]) for row in unreadable]
    table = as_spelled_last_year(table, last.census) if last else table
    nobody = text.clear().select("member_id", reason="status", column_name="sex", value="sex")
    departed, centuries = nobody.select("member_id", "reason"), nobody.drop("reason")
    return Extract(table, pl.DataFrame(schema=FILLED), departed, centuries)


def validated(given: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """For liabilities alone, where made-up members are common. Most frames pass by one query."""
    rules, types = essential_rules(basis), census_types(basis.plan)
    is_typed = isinstance(given, pl.DataFrame) and all(
        dtype == types.get(name, dtype) for name, dtype in given.schema.items()
    )
    if is_typed and all_hold(census := complete(given, basis.plan), rules):
        return census
    table = extract_of_frame(given, basis, None).table
    return complete(table.accept(table.breaches(rules)), basis.plan)


def _converts(found: pl.DataType, wanted: pl.DataType) -> bool:
    """Polars would take a number for a date's days since 1970, and an ID of 7.0 for "7.0"."""
    if found in (pl.String, pl.Null):
        return True
    if wanted == pl.String:
        return found.is_integer() or found in (pl.Categorical, pl.Enum)
    return found in (pl.Date, pl.Datetime) if wanted == pl.Date else found.is_numeric()


def _as(column: pl.Expr, found: pl.DataType | None, wanted: pl.DataType) -> pl.Expr:
    if found == pl.String and wanted == pl.Date:
        is_iso = column.str.contains(r"^\d{4}-\d\d-\d\d$")
        return pl.when(is_iso).then(column.str.to_date("%Y-%m-%d", strict=False))
    return column.cast(wanted, strict=False)
