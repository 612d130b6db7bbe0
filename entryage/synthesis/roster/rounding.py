"""From fractions of people to whole ones, without spoiling a count."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array, vstack
from scipy.special import logit

from entryage.synthesis.published.figures import IN_YEARS, Figure, Population
from entryage.synthesis.raking import membership
from entryage.valuation.arithmetic.arrays import Array, Whole

BOUNDS = ("age_from", "age_below", "years_from", "years_below")
MARGINS = (("tier", "employer"), ("tier", "employer", "job_class"), ("sex",), ("form",))
WHOLE = 0.02  # a count this near to a whole number is that number
MOST_NODES = 200  # not a time limit, which would make the result depend on the machine


def whole_people(
    mesh: pl.DataFrame,
    labels: Sequence[str],
    figures: Sequence[Figure],
    random: np.random.Generator,
) -> Whole:
    """How many are in each patch. The patches must be in order of `labels` and `BOUNDS`."""
    band = mesh.select(pl.struct(*labels, *BOUNDS).rle_id()).to_series().to_numpy()
    weights = mesh["weight"].to_numpy()
    expected = np.bincount(band, weights).astype(np.float64)
    bands = mesh[np.unique(band, return_index=True)[1]]
    counts = _rounded(expected, *_limits(bands, expected, figures), random)
    # Systematic sampling within each band, which varies less than a draw for each person.
    running = np.cumsum(weights / expected[band] * counts[band])
    offset = random.uniform(0.001, 0.999, len(counts))[band]
    found: Whole = (
        np.floor(running + offset) - np.floor(np.append(0, running[:-1]) + offset)
    ).astype(np.int64)
    return found


def _limits(
    bands: pl.DataFrame, expected: Array, figures: Sequence[Figure]
) -> tuple[csr_array, Array, Array]:
    """Each count stays between the whole numbers around it, and each average within reach."""
    age_from, age_below, years_from, years_below = (bands[x].to_numpy() for x in BOUNDS)
    middles = Population(bands, (age_from + age_below) / 2, (years_from + years_below) / 2)
    groups = [middles.within(x.cell) for x in figures if x.measure == "members" and x.value]
    for margin in MARGINS:
        own = bands.with_row_index().group_by("status", *margin, maintain_order=True).agg("index")
        groups += [np.array(places, dtype=np.int64) for places in own["index"].to_list()]
    counts = membership(groups, len(bands))

    least, most = Population(bands, age_from, years_from), Population(bands, age_below, years_below)
    places, room = [], []
    for each in (x for x in figures if x.measure in IN_YEARS[:2]):
        own_places = middles.within(each.cell)
        low, high = (x.measured(each.measure)[own_places] for x in (least, most))
        for slack in (each.value - low, high - each.value):
            if slack @ expected[own_places] >= 0:
                places.append(own_places)
                room.append(slack)
    totals = counts @ expected
    rows = vstack([counts, membership(places, len(bands), room)], format="csr")
    lower = np.concatenate([np.floor(totals + WHOLE), np.zeros(len(places))])
    return rows, lower, np.concatenate([np.ceil(totals - WHOLE), np.full(len(places), np.inf)])


def _rounded(
    expected: Array, rows: csr_array, lower: Array, upper: Array, random: np.random.Generator
) -> Whole:
    """Each goes up or down with about the chance of its fraction, within the limits."""
    base = np.floor(expected + 1e-6)
    fraction = np.clip(expected - base, 1e-9, 1 - 1e-9)
    cost = random.logistic(size=len(base)) - logit(fraction)
    limits = LinearConstraint(rows, lower - rows @ base, upper - rows @ base)
    # Overlapping tables can leave no answer in whole people. The nearest then misses a few by one.
    for is_whole in (True, False):
        integrality = np.full(len(base), int(is_whole))
        found = milp(
            cost,
            constraints=limits,
            integrality=integrality,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0.01, "node_limit": MOST_NODES},
        ).x
        if found is not None:
            break
    rises = fraction if found is None else found
    rounded: Whole = (base + np.diff(np.round(np.cumsum(rises)), prepend=0)).astype(np.int64)
    return rounded
