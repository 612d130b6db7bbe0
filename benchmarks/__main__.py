"""Runs the benchmarks that are named, or all of them, each in a scratch folder."""

import sys
import tempfile
from pathlib import Path

from benchmarks import forecast, many_plans, million, runs
from benchmarks.peers import comparison

BENCHMARKS = {
    "peers": comparison.measure,
    "million": million.measure,
    "runs": runs.measure,
    "forecast": forecast.measure,
    "many_plans": many_plans.measure,
}

if __name__ == "__main__":
    if unknown := [name for name in sys.argv[1:] if name not in BENCHMARKS]:
        sys.exit(f"Found {', '.join(unknown)}; expected any of {', '.join(BENCHMARKS)}.")
    for name in sys.argv[1:] or BENCHMARKS:
        with tempfile.TemporaryDirectory() as scratch:
            for result in BENCHMARKS[name](Path(scratch)):
                print(result, flush=True)
