"""Moving weights and drawn values as little as will give published totals and averages."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit, logit

from entryage.valuation.arithmetic.arrays import Array, Whole, ratio

ROUNDS, NEWTON_ROUNDS = 60, 100
SETTLED = 1e-4  # of a person
CLOSE_ENOUGH = 0.02  # published averages are rounded to a tenth
OFF_THE_BOUND = 0.001
DAMPING = 0.001  # for averages that contradict each other, or that no one is free to move


@dataclass(frozen=True)
class Average:
    people: Whole
    value: float


def membership(groups: Sequence[Whole], size: int, values: Sequence[Array] = ()) -> csr_array:
    """A row for each group, with 1, or else its `values`, at its members' places."""
    starts = np.cumsum([0, *map(len, groups)])
    places = np.concatenate([np.zeros(0, dtype=np.int64), *groups])
    data = np.concatenate(values) if values else np.ones(len(places))
    return csr_array((data, places, starts), shape=(len(groups), size))


def rake(prior: Array, rows: csr_array, targets: Array, give: Array) -> Array:
    """The weights nearest to `prior`, by relative entropy, for which `rows @ weights` = `targets`.

    Where targets conflict, each is missed in proportion to its `give`. This is Newton's method on
    the dual, which has a multiplier for each row.
    """
    weights, multipliers, columns = prior, np.zeros(len(targets)), rows.T.tocsr()
    for _ in range(NEWTON_ROUNDS):
        gaps = targets - rows @ weights - give * multipliers
        if np.abs(gaps).max() < SETTLED:
            break
        response = (rows.multiply(weights) @ columns).toarray() + np.diag(give)
        step = np.linalg.solve(response, gaps)
        change = columns @ step
        # No weight may grow past the largest target in one step, however little it starts from.
        room = np.log(np.abs(targets).max() + 1) - np.log(weights + 1e-300)
        scale = min(1.0, 1 / (change / np.maximum(room, 1)).max(initial=1))
        while scale > 1e-9:
            curvature = weights @ (np.expm1(scale * change) - scale * change)
            if curvature + scale**2 * (give @ step**2) / 2 <= 0.9 * scale * (gaps @ step):
                break
            scale /= 2
        weights, multipliers = weights * np.exp(scale * change), multipliers + scale * step
    return weights


def shift_to_averages(values: Array, low: Array, high: Array, averages: list[Average]) -> Array:
    """The least shifts, within each person's bounds, that meet all of the averages.

    They are solved together, because one year's group is nearly the same people as the next's.
    What shifts is the log-odds of a value's place in its range, so that no one piles up on a bound.
    """
    values, averages = np.clip(values, low, high), [x for x in averages if len(x.people)]
    if not averages:
        return values
    sizes = np.array([len(average.people) for average in averages])
    shares = [np.full(size, 1 / size) for size in sizes]
    means = membership([average.people for average in averages], len(values), shares)
    targets = np.array([average.value for average in averages])
    width = high - low
    odds = logit(np.clip(ratio(values - low, width), OFF_THE_BOUND, 1 - OFF_THE_BOUND))
    for _ in range(ROUNDS):
        gaps = targets - means @ values
        if np.abs(gaps).max() < CLOSE_ENOUGH:
            break
        slopes = width * expit(odds) * expit(-odds)
        response = (means.multiply(slopes) @ means.T).toarray()
        damping = DAMPING / sizes * np.eye(len(averages))
        odds += np.clip(means.T @ np.linalg.solve(response + damping, gaps), -1, 1)
        values = low + width * expit(odds)
    return values


def scale_to_total(dollars: Array, total: float) -> Array:
    """In whole cents that add up to `total`."""
    weights = dollars if dollars.any() else np.ones(len(dollars))
    running_cents: Array = np.round(np.cumsum(weights) / weights.sum() * total * 100)
    return np.diff(running_cents, prepend=0) / 100


def deal(counts: Array, size: int) -> Whole:
    """`size` category numbers in order, in proportion to `counts`."""
    edges = np.round(np.cumsum(counts) / counts.sum() * size).astype(np.int64)
    return np.repeat(np.arange(len(counts)), np.diff(edges, prepend=0))
