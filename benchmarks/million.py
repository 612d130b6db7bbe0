"""Liabilities and cash flows of a million members, under each example's provisions."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

import entryage
from benchmarks.enlarging import of_size
from benchmarks.made_up import made_up_census
from benchmarks.timing import Result, quickest
from entryage import examples
from entryage.project import Project, years_of
from pipelines.cli.scaffold import add_example

MEMBERS, YEAR = 1_000_000, 2016
FURTHER = ("seattle", "alaska", "delray", "capecoral", "waltham", "hawaii")


def measure(scratch: Path) -> Iterator[Result]:
    for name in ("lafpp", "trsl"):
        plan = add_example(Project(scratch), name)
        basis = entryage.load_basis(plan, YEAR)
        census = of_size(entryage.read_census(plan / str(YEAR) / "census.csv", basis), MEMBERS)
        for program in basis.programs:
            yield _against_parquet(f"{name} {program}", census, basis.of(program), scratch)
    for name in FURTHER:
        basis = entryage.load_basis(plan := examples.FOLDER / name, years_of(plan)[-1])
        yield _against_parquet(name, made_up_census(basis, MEMBERS), basis, scratch, most=15)


def _against_parquet(
    name: str, census: pl.DataFrame, basis: entryage.Basis, scratch: Path, most: int = 10
) -> Result:
    def write_and_read() -> None:
        census.write_parquet(file := scratch / "census.parquet")
        pl.read_parquet(file)

    seconds = quickest(lambda: entryage.value_census(census, basis, validate=False))
    measure = f"{len(census):,} members, {name}"
    return Result(measure, seconds, "writing and reading Parquet", quickest(write_and_read), most)
