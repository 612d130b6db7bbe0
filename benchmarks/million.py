"""Liabilities and cash flows of a million members, under each example's provisions."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

import entryage
from benchmarks.enlarging import of_size
from benchmarks.timing import Result, quickest_in_turn
from entryage.project import Project, years_of
from pipelines.cli.scaffold import add_example

MEMBERS = 1_000_000
# Each plan's target, as a multiple of the yardstick. The last seven have more in rules.
PLANS = dict.fromkeys(("lafpp", "trsl"), 10) | dict.fromkeys(
    ("seattle", "alaska", "delray", "capecoral", "waltham", "hawaii", "sanjuan"), 15
)


def measure(scratch: Path) -> Iterator[Result]:
    for name, most in PLANS.items():
        plan = add_example(Project(scratch), name)
        basis = entryage.load_basis(plan, year := years_of(plan)[-1])
        census = of_size(entryage.read_census(plan / str(year) / "census.csv", basis), MEMBERS)
        for program in basis.programs:
            yield _against_parquet(f"{name} {program}", census, basis.of(program), scratch, most)


def _against_parquet(
    name: str, census: pl.DataFrame, basis: entryage.Basis, scratch: Path, most: int
) -> Result:
    def write_and_read() -> None:
        census.write_parquet(file := scratch / "census.parquet")
        pl.read_parquet(file)

    def value() -> None:
        entryage.value_census(census, basis, validate=False)

    seconds, yardstick = quickest_in_turn(value, write_and_read)
    measure = f"{len(census):,} members, {name}"
    return Result(measure, seconds, "writing and reading Parquet", yardstick, most)
