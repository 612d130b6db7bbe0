"""How many people each patch holds: as near to the defaults as the published figures allow."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, groupby

import numpy as np
import polars as pl
from scipy.sparse import csr_array, vstack

from entryage.problems import Problems
from entryage.synthesis.published.figures import IN_YEARS, Codes, Figure, Population
from entryage.synthesis.raking import membership, rake
from entryage.valuation.arithmetic.arrays import Array, Mask

# How readily a count yields to one that contradicts it, for each person that it counts.
EARLIER_TABLE, LAST_YEARS = 1e-12, 0.02
BY_BANDS = (1e-8, 1e-7, 1e-5)  # so a grid's totals outweigh its cells
NO_GIVE = 1e-9  # a little keeps the equations solvable, where one count is a sum of others
AGREED = 0.05  # of a person
IN_A_PATCH = 0.5  # the variance of ages there, by which an average can be moved later
NOWHERE = "a cell that someone can be in; the plan, `tiers` or another table leaves it nobody"


def population(mesh: pl.DataFrame) -> Population:
    return Population(mesh, mesh["age"].to_numpy(), mesh["years"].to_numpy())


def inhabited(mesh: pl.DataFrame, counts: Sequence[Figure]) -> Mask:
    """The patches that some table counts, and that none leaves empty."""
    patches, is_counted = population(mesh), np.zeros(len(mesh), dtype=bool)
    is_open, tables = ~is_counted, defaultdict[tuple[object, Codes], list[Figure]](list)
    for each in counts:
        own = patches.within(each.cell)
        (is_counted if each.value else is_open)[own] = each.value > 0
        tables[each.place.file, each.cell.codes].append(each)
    for (_, codes), cells in tables.items():
        if bands := max(x.cell.bands for x in cells):
            is_open &= _inside(patches, [x for x in cells if x.cell.bands == bands], codes)
    # A summary lists every group of the statuses that it has.
    summary = [x for x in counts if x.place.file == counts[0].place.file]
    if not any(x.cell.bands for x in summary):
        statuses = tuple(sorted({status for x in summary for status in x.cell.statuses}))
        is_open &= _inside(patches, summary, (("status", statuses),))
    return is_open & is_counted


def _inside(patches: Population, cells: Sequence[Figure], among: Codes) -> Mask:
    found = np.ones(len(patches.age), dtype=bool)
    found[patches.with_codes(among)] = False
    for each in cells:
        found[patches.within(each.cell)] = True
    return found


def fitted(mesh: pl.DataFrame, figures: Sequence[Figure], shapes: Sequence[Figure]) -> Array:
    """First to the counts, which settles any conflict among them. Then to the averages too."""
    patches, counts = population(mesh), [x for x in figures if x.measure == "members" and x.value]
    cells = [patches.within(x.cell) for x in counts]
    empty = (x for x, own in zip(counts, cells, strict=True) if not len(own))
    Problems(x.problem(NOWHERE) for x in empty).raise_any()
    rows, targets = membership(cells, len(mesh)), np.array([x.value for x in counts])
    prior = mesh["weight"].to_numpy()
    weights = _to_counts(prior * targets.max() / prior.sum(), rows, counts)

    averages = [x for x in figures if x.measure in IN_YEARS]
    groups = [patches.within(x.cell) for x in averages]
    gaps = [
        patches.measured(x.measure)[own] - x.value for x, own in zip(averages, groups, strict=True)
    ]
    sizes = np.array([weights[own].sum() + 1e-6 for own in groups])
    then = defaultdict[Codes, float](float)
    for each in shapes:
        then[each.cell.codes] += each.value
    now = {codes: weights[patches.with_codes(codes)].sum() for codes in then}
    scaled = np.array([x.value * now[x.cell.codes] / (then[x.cell.codes] or 1) for x in shapes])
    by_age = membership([patches.within(x.cell) for x in shapes], len(mesh))
    return rake(
        weights,
        vstack([rows, membership(groups, len(mesh), gaps), by_age], format="csr"),
        np.concatenate([rows @ weights, np.zeros(len(groups)), scaled]),
        np.concatenate([targets * NO_GIVE, IN_A_PATCH * sizes, LAST_YEARS * (scaled + 1)]),
    )


def _to_counts(prior: Array, rows: csr_array, counts: Sequence[Figure]) -> Array:
    """If they conflict, each table in turn gets as near as the earlier ones allow."""
    targets = np.array([x.value for x in counts])
    weights = rake(prior, rows, targets, targets * NO_GIVE)
    if np.abs(rows @ weights - targets).max() < AGREED:
        return weights
    give = targets * [BY_BANDS[x.cell.bands] for x in counts]
    for end in accumulate(len(list(own)) for _, own in groupby(x.place.file for x in counts)):
        weights = rake(prior, rows[:end], targets[:end], give[:end])
        targets[:end] = rows[:end] @ weights
        give[:end] = np.maximum(targets[:end], 1) * EARLIER_TABLE
    return weights
