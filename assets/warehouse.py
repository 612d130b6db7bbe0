"""The DuckDB warehouse, built beside the old file and renamed over it."""

import glob
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb
import polars as pl

import sql
from assets.adoption import adoption_differences, scenarios_of
from assets.atomic import replacing
from assets.formats import RunRecord
from assets.publication import Shown
from assets.results import Results
from schemas.fields import describe
from schemas.liabilities import Valuations
from schemas.results import TABLES
from schemas.runs import AdoptionDifferences, RunInputs, Runs
from schemas.table import Table
from schemas.validation import schema_of, types_of

SQL_TYPES = {
    pl.String: "VARCHAR",
    pl.Int64: "INTEGER",
    pl.Float64: "DOUBLE",
    pl.Boolean: "BOOLEAN",
    pl.Date: "DATE",
    pl.Datetime: "TIMESTAMP",
}
SETTINGS: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "storage_compatibility_version": "v1.0.0",  # so that older clients can open the file
    "memory_limit": "1GB",  # or it would keep all that it had written
}
# DuckDB would take an = in the path for a column.
PARQUET = "read_parquet(?, hive_partitioning = false, union_by_name = true)"


def build_warehouse(file: Path, years: Sequence[Shown]) -> None:
    caveat = _synthetic_caveat(years)
    with replacing(file) as draft, duckdb.connect(draft, config=SETTINGS) as db:
        db.begin()
        db.execute(";".join(map(_create, TABLES)))
        db.execute(";".join(each for table in TABLES for each in _comments(table, caveat)))
        _load(db, years)
        for table, rows in _provenance(years).items():
            with tempfile.TemporaryDirectory() as scratch:
                table.conform(rows).write_parquet(source := Path(scratch, "rows.parquet"))
                _insert(db, table, [source])
        for view in sql.views():
            db.execute(f"CREATE VIEW {view.name} AS {view.query}")
            db.execute(_comment(f"VIEW {view.name}", view.description + caveat))
        db.commit()
        db.execute("CHECKPOINT")  # closing would do it too, but would not report a full disk


def _create(table: type[Table]) -> str:
    columns = (f'"{c}" {SQL_TYPES[kind.base_type()]}' for c, kind in types_of(table).items())
    return f"CREATE TABLE {table.table_name()} ({', '.join(columns)})"


def _comments(table: type[Table], note: str) -> Iterator[str]:
    name, schema = table.table_name(), schema_of(table)
    yield _comment(f"TABLE {name}", f"{schema.description}{note}")
    for column_name, column in schema.columns.items():
        yield _comment(f'COLUMN {name}."{column_name}"', describe(column))


def _load(db: duckdb.DuckDBPyConnection, years: Sequence[Shown]) -> None:
    """A scenario that was added after a year's adoption comes from its recomputed results."""
    later = [(year.recomputed, scenarios_of(year.results)) for year in years if year.recomputed]
    for table in TABLES:
        _insert(db, table, [year.results.file(table) for year in years])
        for recomputed, adopted in later if "scenario" in types_of(table) else ():
            _insert(db, table, [recomputed.file(table)], except_scenarios=adopted)


def _insert(
    db: duckdb.DuckDBPyConnection,
    table: type[Table],
    files: Sequence[Path],
    except_scenarios: Sequence[str] = (),
) -> None:
    # A file is absent if the table is newer than those results, or is not one of a year's.
    if not (paths := [glob.escape(str(file)) for file in files if file.exists()]):
        return
    insert = f"INSERT INTO {table.table_name()} BY NAME FROM {PARQUET}"
    if except_scenarios:
        db.execute(f"{insert} WHERE NOT list_contains(?, scenario)", [paths, except_scenarios])
    else:
        db.execute(insert, [paths])


def _provenance(years: Sequence[Shown]) -> dict[type[Table], pl.DataFrame]:
    runs, inputs = [], []
    for results, record in _records(years):
        sources = record.sources
        keys = {"plan": results.plan, "year": results.year, "fingerprint": sources.fingerprint}
        runs.append(keys | record.model_dump() | sources.model_dump())
        inputs += [keys | {"file": name, "sha256": x} for name, x in sources.inputs.items()]
    differences = [adoption_differences(y.results, y.recomputed) for y in years if y.recomputed]
    return {
        Runs: pl.DataFrame(
            [{name: run[name] for name in types_of(Runs)} for run in runs], infer_schema_length=None
        ),
        RunInputs: pl.DataFrame(inputs),
        AdoptionDifferences: pl.concat(differences or [pl.DataFrame()]),
    }


def _records(years: Sequence[Shown]) -> Iterator[tuple[Results, RunRecord]]:
    for results in (each for year in years for each in (year.results, year.recomputed) if each):
        if record := results.record:
            yield results, record


def _comment(target: str, text: str) -> str:
    # COMMENT takes no parameters.
    return f"COMMENT ON {target} IS {duckdb.ConstantExpression(text)}"


def _synthetic_caveat(years: Sequence[Shown]) -> str:
    synthetic = (y for y in years if y.results.read(Valuations)["is_synthetic_census"].any())
    plans = sorted({year.results.plan for year in synthetic})
    return f" Synthetic census: {', '.join(plans)}; see valuations." if plans else ""
