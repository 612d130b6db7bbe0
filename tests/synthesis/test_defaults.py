"""The defaults are those of the reports' own tables, and a census with no tables has them."""

from functools import cache
from statistics import median

import numpy as np
import polars as pl
import pytest
from pytest import approx

import entryage
from entryage import examples
from entryage.annual.inputs.synthesis import read_published_tables
from entryage.project import YearFolder
from tests.support.synthesis import AGE, census_of

YEARS = {
    "trsl": 2016,
    "lafpp": 2016,
    "delray": 2015,
    "waltham": 2017,
    "seattle": 2015,
    "alaska": 2021,
}
SUMMARY = """
    status,members,average_age,average_pay,average_benefit
    active,3000,,50000,
    retired,5000,71,,24000
    disabled,3000,67,,15000
    beneficiary,3000,74,,14000
    deferred,3000,48,,9000
"""


@cache
def printed(plan):
    folder = examples.FOLDER / plan
    basis = entryage.load_basis(folder, YEARS[plan])
    return read_published_tables(YearFolder(folder, YEARS[plan]), basis).printed


def by_age(plan, status):
    """Each band's middle, count and total pension, from the finest cells that a report prints."""
    own = [x for x in printed(plan) if status in x.cell.statuses and np.isfinite(x.cell.age).any()]
    amounts = {x.cell: x for x in own if x.measure == "benefit"}
    counts = [x for x in own if x.measure == "members" and x.cell in amounts and x.value]
    finest = max((-len(x.cell.statuses), len(x.cell.codes), x.cell.bands) for x in counts)
    rows = []
    for x in counts:
        if (-len(x.cell.statuses), len(x.cell.codes), x.cell.bands) == finest:
            low, high = x.cell.age
            middle = (low + high) / 2 if np.isfinite(low + high) else min(abs(low) + 3, high - 3)
            rows.append((middle, x.value, amounts[x.cell].total_for(x.value)))
    return np.transpose(rows)


def spread_and_slope(age, members, pensions):
    """The deviation of ages, and how the average pension changes with a year from 55 to 90."""
    deviation = np.sqrt(np.cov(age, aweights=members, ddof=0))
    slope = np.polyfit(np.clip(age, 55, 90), pensions / members, 1, w=np.sqrt(members))[0]
    return deviation, slope / (pensions.sum() / members.sum())


@pytest.fixture(scope="module")
def census(tmp_path_factory):
    plan = {"tiers": {"general": {"retirement": {"normal": {"eligible": "service >= 25"}}}}}
    census = census_of(tmp_path_factory.mktemp("defaults"), None, plan, summary=SUMMARY)
    return census.with_columns(age=AGE)


@pytest.mark.parametrize(
    ("status", "plans"),
    [
        ("retired", list(YEARS)),
        ("disabled", ["trsl", "lafpp", "waltham", "seattle"]),
        ("beneficiary", ["trsl", "lafpp", "delray", "seattle"]),
    ],
)
def test_pensioners_ages_and_pensions_vary_as_in_the_median_report(census, status, plans):
    deviations, slopes = zip(*(spread_and_slope(*by_age(x, status)) for x in plans), strict=True)
    age, pensions = census.filter(status=status).select("age", "annual_benefit").to_numpy().T
    deviation, slope = spread_and_slope(age, np.ones(len(age)), pensions)
    assert deviation == approx(median(deviations), rel=0.06)
    assert slope == approx(median(slopes), abs=0.003)


def test_deferred_members_ages_are_as_spread_as_louisianas_and_delrays(census):
    deviations = [spread_and_slope(*by_age(x, "deferred"))[0] for x in ("trsl", "delray")]
    assert census.filter(status="deferred")["age"].std() == approx(np.mean(deviations), rel=0.06)


def test_most_survivors_are_women_and_two_in_five_new_retirees_have_a_joint_form(census):
    women = dict(census.group_by("status").agg((pl.col("sex") == "F").mean()).rows())
    assert (women["retired"], women["beneficiary"]) == approx((1 / 2, 10 / 11), abs=0.001)
    recent = census.filter(pl.col("retirement_date").dt.year() >= 2023, status="retired")
    assert (recent["survivor_share"] == 0.7).mean() == approx(0.4, abs=0.05)
