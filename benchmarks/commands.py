"""Timing whole commands, as a user would start them."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import REPEATS, Result

BIN = Path(sys.executable).parent


class Cost(NamedTuple):
    seconds: float
    gibibytes: float  # resident, at the most


def cost_of(program: str, *arguments: object) -> Cost:
    command, start = [str(x) for x in (BIN / program, *arguments)], time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    assert process.stderr
    printed = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(command)} failed:\n{printed}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(time.perf_counter() - start, usage.ru_maxrss * unit / 2**30)


def least_seconds(program: str, *arguments: object) -> float:
    return min(cost_of(program, *arguments).seconds for _ in range(REPEATS))


def against_the_import(measure: str, seconds: float, most: float) -> Result:
    imported = least_seconds("python", "-c", "import dagster, polars, duckdb, pandera.polars")
    return Result(measure, seconds, "the import", imported, most)
