"""One year's results from one set of inputs: a folder of Parquet files."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from assets.atomic import replacing
from assets.formats import Receipt, RunRecord, has_files
from entryage.frames import compact
from entryage.project import YearFolder
from schemas.table import Table
from schemas.validation import types_of

Tables = Mapping[type[Table], pl.DataFrame]


@dataclass(frozen=True)
class Results:
    plan: str
    year: int
    path: Path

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
    def definition(self) -> YearFolder:
        """The plan as it stood when these results were worked out."""
        return YearFolder(self.path / "definition" / self.plan, self.year, is_stored=True)

    @property
    def warnings(self) -> list[str]:
        receipts = map(self._receipt, record.stages if (record := self.record) else ())
        return [line for receipt in receipts if receipt for line in receipt.warnings]

    def has(self, stage: str) -> bool:
        receipt = self._receipt(stage)
        return receipt is not None and has_files(self.path, receipt.sizes)

    def file(self, table: type[Table]) -> Path:
        return self.path / f"{table.table_name()}.parquet"

    def read(self, table: type[Table]) -> pl.DataFrame:
        """A table or column that is newer than a finished year's results is empty in them."""
        types = types_of(table)
        if not self.file(table).exists() and self.is_whole:
            return pl.DataFrame(schema=types)
        rows = compact(pl.read_parquet(self.file(table), glob=False, hive_partitioning=False))
        if rows.columns == list(types):
            return rows
        return pl.concat([pl.DataFrame(schema=types), rows], how="diagonal")

    def write(
        self, stage: str, tables: Tables, copies: Mapping[Path, Path], warnings: Sequence[str]
    ) -> None:
        """`copies` gives the original of each file to be kept."""
        keys = {"plan": pl.lit(self.plan), "year": pl.lit(self.year)}
        for table, rows in tables.items():
            valid = table.conform(rows if rows.is_empty() else rows.with_columns(**keys))
            with replacing(self.file(table)) as draft:
                valid.write_parquet(draft)
        for copy, original in copies.items():
            with replacing(copy) as draft:
                shutil.copyfile(original, draft)
        sizes = self._sizes([*map(self.file, tables), *copies])
        Receipt(sizes=sizes, warnings=list(warnings)).save(self._receipt_file(stage))

    def _sizes(self, files: Iterable[Path]) -> dict[str, int]:
        return {file.relative_to(self.path).as_posix(): file.stat().st_size for file in files}

    def _receipt_file(self, stage: str) -> Path:
        return self.path / "stages" / f"{stage}.json"

    def _receipt(self, stage: str) -> Receipt | None:
        return Receipt.load(self._receipt_file(stage))
