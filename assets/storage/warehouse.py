"""The DuckDB warehouse, built beside the old file and renamed over it."""

import glob
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb
import polars as pl

import sql
from assets.storage.adoption import adoption_differences
from assets.storage.atomic import replacing
from assets.storage.publication import Published
from entryage.problems import ValuationError
from entryage.project import BASELINE
from entryage.tables.catalog import TABLES
from entryage.tables.results.liabilities import Valuations
from entryage.tables.results.runs import AdoptionDifferences, RunInputs, Runs
from entryage.tables.table import Table
from schemas.models import validated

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


def build_warehouse(file: Path, years: Sequence[Published]) -> int:
    """Returns the number of its rows."""
    caveat, count = _synthetic_caveat(years), 0
    try:
        with replacing(file) as draft, duckdb.connect(draft, config=SETTINGS) as db:
            db.begin()
            db.execute(";".join(map(_create, TABLES)))
            db.execute(";".join(each for table in TABLES for each in _comments(table, caveat)))
            count += sum(_load(db, years))
            for table, rows in _provenance(years).items():
                with tempfile.TemporaryDirectory() as scratch:
                    source = Path(scratch, "rows.parquet")
                    validated(table, table.typed(rows)).write_parquet(source)
                    count += _insert(db, table, [source])
            for view in sql.views():
                db.execute(f"CREATE VIEW {view.name} AS {view.query}")
                db.execute(_comment(f"VIEW {view.name}", view.description + caveat))
            db.commit()
            db.execute("CHECKPOINT")  # closing would do it too, but would not report a full disk
    except duckdb.Error as error:
        raise ValuationError(f"{file}: {error}") from None
    return count


def sql_type(dtype: pl.DataType) -> str:
    return SQL_TYPES[dtype.base_type()]


def _create(table: type[Table]) -> str:
    columns = (f'"{name}" {sql_type(dtype)}' for name, dtype in table.types.items())
    return f"CREATE TABLE {table.table_name()} ({', '.join(columns)})"


def _comments(table: type[Table], note: str) -> Iterator[str]:
    yield _comment(f"TABLE {table.table_name()}", f"{table.__doc__}{note}")
    for name, column in table.columns.items():
        yield _comment(f'COLUMN {table.table_name()}."{name}"', column.comment)


def _load(db: duckdb.DuckDBPyConnection, years: Sequence[Published]) -> Iterator[int]:
    """A scenario that was added after a year's adoption comes from its recomputed results."""
    folders = dict.fromkeys(results for year in years for results in year.in_force.values())
    added = [x for year in years for x in year.recomputed.items() if x[0] not in year.in_force]
    for table in TABLES:
        yield _insert(db, table, [results.file(table) for results in folders])
        for scenario, results in () if table.is_shared() else added:
            yield _insert(db, table, [results.file(table)], scenario)


def _insert(
    db: duckdb.DuckDBPyConnection, table: type[Table], files: Sequence[Path], only: str = ""
) -> int:
    # A file is absent if the table is newer than those results, or is not one of theirs.
    if not (paths := [glob.escape(str(file)) for file in files if file.exists()]):
        return 0
    columns = f"COLUMNS('^({'|'.join(table.types)})$')" if table.has_own_columns else "*"
    insert = f"INSERT INTO {table.table_name()} BY NAME SELECT {columns} FROM {PARQUET}"
    query, values = (f"{insert} WHERE scenario = ?", [paths, only]) if only else (insert, [paths])
    return int(db.execute(query, values).fetchall()[0][0])


def _provenance(years: Sequence[Published]) -> dict[type[Table], pl.DataFrame]:
    runs, inputs = [], []
    for results in (each for year in years for each in year.folders):
        if record := results.record:
            sources = record.sources
            keys = {"plan": results.plan, "year": results.year, "fingerprint": sources.fingerprint}
            run = keys | record.model_dump() | sources.model_dump()
            runs.append({name: run[name] for name in Runs.types})
            inputs += [keys | {"file": name, "sha256": x} for name, x in sources.inputs.items()]
    differences = [adoption_differences(x.in_force, x.recomputed) for x in years if x.recomputed]
    return {
        Runs: pl.DataFrame(runs, infer_schema_length=None),
        RunInputs: pl.DataFrame(inputs),
        AdoptionDifferences: pl.concat(differences or [pl.DataFrame()]),
    }


def _comment(target: str, text: str) -> str:
    # COMMENT takes no parameters.
    return f"COMMENT ON {target} IS {duckdb.ConstantExpression(text)}"


def _synthetic_caveat(years: Sequence[Published]) -> str:
    valuations = (year.results[BASELINE].read(Valuations) for year in years)
    plans = sorted({rows["plan"][0] for rows in valuations if rows["is_synthetic_census"].any()})
    return f" Synthetic census: {', '.join(plans)}; see valuations." if plans else ""
