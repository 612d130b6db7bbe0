"""One scenario's results from one set of inputs: a folder of Parquet files.

The baseline's folder also has the tables that the year's scenarios share, such as the census.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from entryage.frames import compact
from entryage.project import YearFolder
from entryage.stored.formats import Receipt, RunRecord, has_files
from entryage.tables.results.liabilities import Valuations
from entryage.tables.table import Table


@dataclass(frozen=True)
class Results:
    plan: str
    year: int
    path: Path

    @property
    def fingerprint(self) -> str:
        """Until they are finished, only their folder's name has it."""
        return record.sources.fingerprint if (record := self.record) else self.path.name

    @property
    def record_file(self) -> Path:
        return self.path / "run.json"

    @property
    def record(self) -> RunRecord | None:
        return RunRecord.load(self.record_file)

    @property
    def is_whole(self) -> bool:
        record = self.record
        return record is not None and all(map(self.has, record.stages))

    @property
    def scenarios(self) -> list[str]:
        if (record := self.record) and record.scenario:
            return [record.scenario]
        return self.read(Valuations)["scenario"].to_list()

    @property
    def definition(self) -> YearFolder:
        """The plan as it stood when these results were worked out."""
        return YearFolder(self.path / "definition" / self.plan, self.year, is_stored=True)

    @property
    def warnings(self) -> list[str]:
        receipts = map(self.receipt, record.stages if (record := self.record) else ())
        return [line for receipt in receipts if receipt for line in receipt.warnings]

    def has(self, stage: str) -> bool:
        receipt = self.receipt(stage)
        return receipt is not None and has_files(self.path, receipt.sizes)

    def receipt_file(self, stage: str) -> Path:
        return self.path / "stages" / f"{stage}.json"

    def receipt(self, stage: str) -> Receipt | None:
        return Receipt.load(self.receipt_file(stage))

    def file(self, table: type[Table]) -> Path:
        return self.path / f"{table.table_name()}.parquet"

    def read(self, table: type[Table]) -> pl.DataFrame:
        """A table or column that is newer than finished results is empty in them."""
        if not self.file(table).exists() and self.is_whole:
            return table.empty()
        rows = compact(pl.read_parquet(self.file(table), glob=False, hive_partitioning=False))
        if rows.columns[: len(table.types)] == list(table.types):
            return rows
        return pl.concat([table.empty(), rows], how="diagonal")


YearResults = dict[str, Results]  # by scenario, with the baseline first


def by_scenario(folders: Iterable[Results]) -> YearResults:
    return {scenario: results for results in folders for scenario in results.scenarios}


def are_whole(year: YearResults) -> bool:
    return all(results.is_whole for results in set(year.values()))


def read_all(year: YearResults, table: type[Table]) -> pl.DataFrame:
    """Every scenario's rows of a table that they do not share."""
    rows = (results.read(table).filter(scenario=name) for name, results in year.items())
    return pl.concat([table.empty(), *rows])
