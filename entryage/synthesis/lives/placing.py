"""Giving each of this year's people a row of the roster."""

import numpy as np
import polars as pl

from entryage.census.questions import LONGEST_NEW_SERVICE
from entryage.synthesis.defaults import EARLY_START, YOUNGEST_HIRE
from entryage.synthesis.lives.people import MARGIN, People
from entryage.synthesis.published.figures import BY_SERVICE
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole

YOUNGEST_MEMBER = YOUNGEST_HIRE + 2  # who could have left a survivor


def place(people: People, roster: pl.DataFrame) -> None:
    people.roster, is_new = roster, people.is_new()
    groups = roster.with_row_index("row").partition_by("status", "tier", "employer", as_dict=True)
    for (status, tier, employer), rows in groups.items():
        is_own = (people.after == status) & (people.tier == tier) & (people.employer == employer)
        who = np.flatnonzero(is_own)
        if len(who) != len(rows):
            expected = f"a count of {status} members in both years, by which to split the flows"
            raise people.source.error("flows.csv", expected)
        _fill(people, *_newcomers_first(people, who, is_new[who], rows), rows)


def _newcomers_first(
    people: People, who: Whole, is_new: Mask, rows: pl.DataFrame
) -> tuple[Whole, Mask]:
    """`who` in the rows' order, with newcomers in the likeliest places; and those places."""
    places, least = np.arange(len(who)), rows["years_from"].to_numpy()
    newness = np.exp(-30 * np.minimum(least, 10) - 2 * (rows["years"].to_numpy() - least))
    if rows["status"][0] == "beneficiary":
        newness *= np.where(rows["age"].to_numpy() < YOUNGEST_MEMBER, 1e-6, 1)
    for_new = np.isin(places, people.choose(places, int(is_new.sum()), newness))
    order = np.empty_like(who)
    order[for_new], order[~for_new] = who[is_new], who[~is_new]
    return order, for_new


def _fill(people: People, who: Whole, is_new: Mask, rows: pl.DataFrame) -> None:
    status, age = rows["status"][0], people.age
    years = people.service if status in BY_SERVICE else people.tenure
    (age_low, age_high), (low, high) = _band(rows, "age"), _band(rows, "years")
    if people.source.flows is not None:
        low, high = _as_flows_allow(status, is_new, low, high)
    youngest = np.full(len(who), YOUNGEST_HIRE)  # on entering the status
    if status == "beneficiary":
        # One who takes over a member's record takes over its birth date too.
        youngest = np.where(np.isin(people.before[who], ("", status)), 0, YOUNGEST_MEMBER)
        age_high = np.maximum(age_high, youngest)
    cut = np.maximum(low - np.maximum(age_high - youngest + EARLY_START, 0), 0)
    people.years_cut[who] = cut + MARGIN * (cut > 0)
    low, high = low - cut, np.where(cut > 0, low - cut, high)
    years.low[who], years.high[who] = low, high
    age.low[who] = np.clip(low + youngest, np.minimum(age_low + MARGIN, age_high), age_high)
    age.high[who] = age_high
    people.row[who] = rows["row"].to_numpy()
    for own, name in ((age, "age"), (years, "years")):
        own.value[who] = _inside(rows[name].to_numpy(), own.low[who], own.high[who], people.random)


def _as_flows_allow(status: str, is_new: Mask, low: Array, high: Array) -> tuple[Array, Array]:
    """Newcomers have under a year in their status, and the others a year or more."""
    first_year = np.minimum(high, 1 - MARGIN)
    if status == "active":
        # This comes before the bands, since a census that broke it would be questioned.
        a_year = np.maximum(low, np.clip(high, 1 - MARGIN, 1))
        low = np.where(is_new, np.minimum(low, LONGEST_NEW_SERVICE), a_year)
    elif status in BY_SERVICE:
        return low, high
    else:
        low = np.where(is_new, low, np.clip(1, low, high))
    return low, np.maximum(low, np.where(is_new, first_year, high))


def _inside(drawn: Array, low: Array, high: Array, random: np.random.Generator) -> Array:
    """A value that is outside goes to within a year of the nearer bound, so that none pile up."""
    near = np.clip(drawn, low, high)
    inward = np.sign(near - drawn) * np.minimum(high - low, 1)
    inside: Array = near + inward * random.uniform(size=len(drawn))
    return inside


def _band(rows: pl.DataFrame, name: str) -> tuple[Array, Array]:
    low, high = rows[f"{name}_from"].to_numpy(), rows[f"{name}_below"].to_numpy()
    return low, np.maximum(low, high - MARGIN)
