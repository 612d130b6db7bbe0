"""Giving each of this year's people a row of the roster."""

import numpy as np
import polars as pl

from entryage.census.questions import LONGEST_NEW_SERVICE
from entryage.synthesis.defaults import YOUNGEST_HIRE
from entryage.synthesis.lives.people import MARGIN, People
from entryage.synthesis.published.figures import BY_SERVICE
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole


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
        newness *= np.where(rows["age"].to_numpy() < YOUNGEST_HIRE + 2, 1e-6, 1)
    for_new = np.isin(places, people.choose(places, int(is_new.sum()), newness))
    order = np.empty_like(who)
    order[for_new], order[~for_new] = who[is_new], who[~is_new]
    return order, for_new


def _fill(people: People, who: Whole, is_new: Mask, rows: pl.DataFrame) -> None:
    status, age = rows["status"][0], people.age
    years = people.service if status in BY_SERVICE else people.tenure
    age_low, age_high = _band(rows, "age")
    low, high = _band(rows, "years")
    if people.source.flows is not None and status == "active":
        # These come before the bands, since a census that broke them would be questioned.
        a_year = np.maximum(low, np.clip(high, 1 - MARGIN, 1))
        low = np.where(is_new, np.minimum(low, LONGEST_NEW_SERVICE), a_year)
        high = np.maximum(low, np.where(is_new, np.minimum(high, 1 - MARGIN), high))
    elif people.source.flows is not None and status not in BY_SERVICE:
        later, first_year = np.clip(1, low, high), np.maximum(low, np.minimum(high, 1 - MARGIN))
        low, high = np.where(is_new, low, later), np.where(is_new, first_year, high)
    is_survivor = (status == "beneficiary") & np.isin(people.before[who], ("", status))
    youngest = np.where(is_survivor, 0, YOUNGEST_HIRE)
    if status == "beneficiary":
        # One who takes over a member's record takes over its birth date too.
        youngest = youngest + 2 * ~is_survivor
        age_high = np.maximum(age_high, youngest)
    cut = np.maximum(low - np.maximum(age_high - youngest + 3, 0), 0)
    people.years_cut[who] = cut + MARGIN * (cut > 0)
    low, high = low - cut, np.where(cut > 0, low - cut, high)
    years.low[who], years.high[who] = low, high
    age.low[who] = np.clip(low + youngest, np.minimum(age_low + MARGIN, age_high), age_high)
    age.high[who] = age_high
    people.row[who] = rows["row"].to_numpy()
    for own, drawn in ((age, rows["age"].to_numpy()), (years, rows["years"].to_numpy())):
        is_outside = (drawn < own.low[who]) | (drawn > own.high[who])
        near = np.clip(drawn, own.low[who], own.high[who])
        inward = np.sign(near - drawn) * np.minimum(own.high[who] - own.low[who], 1)
        own.value[who] = near + is_outside * inward * people.random.uniform(size=len(who))


def _band(rows: pl.DataFrame, name: str) -> tuple[Array, Array]:
    low, high = rows[f"{name}_from"].to_numpy(), rows[f"{name}_below"].to_numpy()
    return low, np.maximum(low, high - MARGIN)
