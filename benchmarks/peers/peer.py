"""What each peer's process does around its projection of active members."""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

from benchmarks.peers import exchange
from benchmarks.peers.assumptions import Factors, read_tables, row
from benchmarks.peers.exchange import RESULTS, Columns
from benchmarks.timing import quickest


def serve(project: Callable[[Columns, Factors], Columns]) -> None:
    """Values the folder named on the command line. `project` gives `member` and the results."""
    folder = Path(sys.argv[1])
    careers, retired = exchange.read(folder, "careers"), exchange.read(folder, "retired")
    tables = read_tables()
    members = 1 + max(points["member"].max(initial=0) for points in (careers, retired))
    results: Columns = {}

    def value() -> None:
        factors = Factors(tables)
        active = project(careers, factors)
        for name in RESULTS:
            results[name] = np.bincount(active["member"], active[name], members)
        # A pension in payment needs no projection, so neither peer is made to run one.
        annuity = factors.life_annuity[row(retired["sex"], retired["age"])]
        pvfb = retired["annual_benefit"] * annuity
        results["pvfb"][retired["member"]] = results["aal"][retired["member"]] = pvfb

    seconds = quickest(value)
    exchange.write(folder, "results", {**results, "seconds": seconds})
