"""The plan in cashflower, with array variables. Time `t` is years since entry."""

import multiprocessing
import sys
from typing import Any

import numpy as np
import pandas as pd
from cashflower import ModelPointSet, discount, run, variable

from benchmarks.peers.assumptions import (
    LAST_AGE,
    LONGEST_CAREER,
    VESTING_SERVICE,
    Factors,
    V,
    row,
)
from benchmarks.peers.exchange import RESULTS, Columns
from benchmarks.peers.peer import serve

STEPS = np.arange(LONGEST_CAREER + 1)
IS_VESTED = STEPS >= VESTING_SERVICE
SETTINGS = {
    "GROUP_BY": "member",
    "OUTPUT_VARIABLES": list(RESULTS),
    "SAVE_OUTPUT": False,
    "T_MAX_CALCULATION": LONGEST_CAREER,
    "T_MAX_OUTPUT": 0,
}

career = ModelPointSet(data=pd.DataFrame())
factors: Factors


def by_age(table: Any) -> Any:
    first = int(career.get("entry_row"))
    return table[first : first + len(STEPS)]


@variable(array=True)
def age() -> Any:
    return career.get("entry_age") + STEPS


@variable(array=True)
def termination() -> Any:
    return factors.termination * (age() < factors.retirement_age)


@variable(array=True)
def retirement() -> Any:
    return by_age(factors.retirement) * (age() >= factors.retirement_age)


@variable(array=True)
def staying() -> Any:
    return 1 - by_age(factors.death) - termination() - retirement()


@variable(array=True)
def benefits() -> Any:
    deferred = factors.pension * by_age(factors.deferred_annuity)
    pension = np.where(age() < LAST_AGE, factors.pension, factors.pension_at_start)
    return (
        by_age(factors.death) * factors.refund
        + termination() * np.where(IS_VESTED, deferred, factors.refund)
        + retirement() * pension * by_age(factors.retirement_annuity)
    )


@variable(array=True)
def counted_pay() -> Any:
    return factors.pay * (1 + staying()) / 2 * (age() < LAST_AGE)


@variable(array=True)
def year_discount() -> Any:
    """For the interest and decrements of the year that ends at `t`."""
    return np.concatenate(([1], V * staying()[:-1]))


@variable(array=True)
def pv_benefits() -> Any:
    return discount(benefits(), year_discount())


@variable(array=True)
def pv_pay() -> Any:
    return discount(counted_pay(), year_discount())


@variable()
def pvfb() -> Any:
    return career.get("entry_pay") * pv_benefits()[int(career.get("service"))]


@variable()
def aal() -> Any:
    rate, today = pv_benefits(0) / pv_pay(0), int(career.get("service"))
    return career.get("entry_pay") * (pv_benefits()[today] - rate * pv_pay()[today])


@variable()
def normal_cost() -> Any:
    rate, today = pv_benefits(0) / pv_pay(0), int(career.get("service"))
    return career.get("entry_pay") * rate * counted_pay()[today]


def run_part(points: Any) -> Any:
    career.data = points
    output, _, _ = run(SETTINGS)
    return output.assign(member=points["member"].unique())


def project(careers: Columns, tabulated: Factors) -> Columns:
    global factors
    factors = tabulated
    entry_age = careers["age"] - careers["service"]
    columns = {
        "member": careers["member"],
        "entry_age": entry_age,
        "entry_row": row(careers["sex"], entry_age),
        "service": careers["service"],
        "entry_pay": careers["pay"] / factors.pay[careers["service"]],
    }
    points = pd.DataFrame(columns, dtype=float)  # rows of one type are quicker to read
    # A run for each core, as with cashflower's `--chunk`. Its MULTIPROCESSING is slower here,
    # because every core then builds every member's output.
    parts = np.array_split(points.index, multiprocessing.cpu_count())
    with multiprocessing.get_context("fork").Pool(len(parts)) as pool:
        output = pd.concat(pool.map(run_part, [points.loc[part] for part in parts]))
    results = {name: output[name].to_numpy() for name in RESULTS}
    return {"member": output["member"].to_numpy(int), **results}


if __name__ == "__main__":
    # cashflower looks for its model points and its variables in modules of these names.
    sys.modules["input"] = sys.modules["model"] = sys.modules[__name__]
    serve(project)
