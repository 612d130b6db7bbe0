"""Operations along the last axis of an array, which is always time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Whole = NDArray[np.int64]
Mask = NDArray[np.bool_]


def later(values: Array, steps: int) -> Array:
    """Each value moved `steps` later, or earlier if negative; the gap is filled with zeros."""
    moved = np.zeros(values.shape)
    if steps >= 0:
        moved[..., steps:] = values[..., : max(values.shape[-1] - steps, 0)]
    else:
        moved[..., :steps] = values[..., -steps:]
    return moved


def product_before(factors: Array) -> Array:
    """At each step, the product of the earlier steps' factors."""
    product = np.ones(factors.shape)
    np.cumprod(factors[..., :-1], axis=-1, out=product[..., 1:])
    return product


def sum_after(values: Array) -> Array:
    """At each step, the sum of the later steps' values."""
    total = np.zeros(values.shape)
    np.cumsum(values[..., :0:-1], axis=-1, out=total[..., :-1][..., ::-1])
    return total


def ratio(top: Array, bottom: Array) -> Array:
    """Zero where the bottom is zero."""
    quotient: Array = top / np.where(bottom == 0, np.inf, bottom)
    return quotient


def at_step(values: Array, step: Whole) -> Array:
    """Each row's value at its own step."""
    picked: Array = values[np.arange(len(step)), step]
    return picked


def at_places(values: NDArray[Any], shape: tuple[int, ...], places: Whole) -> NDArray[Any]:
    """Of a flattened array of that shape, to which the values broadcast."""
    if values.size == 1:
        return np.full(places.shape, values.item())
    return (values if values.shape == shape else np.broadcast_to(values, shape)).take(places)


def distinct_pairs(first: Whole, second: Whole) -> tuple[Whole, Whole]:
    """Of ages or years, as rows; and which of them each pair is. One number sorts faster."""
    _, index, inverse = np.unique(first * 1024 + second, return_index=True, return_inverse=True)
    return np.column_stack([first[index], second[index]]), inverse


def tabulated(function: Callable[[Whole], NDArray[Any]], whole: Whole) -> NDArray[Any]:
    """Of ages or years. It is worked out once for each, which is quicker than for each element."""
    least = whole.min()
    found: NDArray[Any] = function(np.arange(least, whole.max() + 1)).take(whole - least)
    return found


def power(base: float, years: Whole | int) -> Array:
    if isinstance(years, int):
        return np.array(float(base) ** years)
    return tabulated(lambda each: float(base) ** each, years)


def summed(places: Whole, values: Array, size: int = 0) -> Array:
    """The total of the values at each place."""
    return np.bincount(places.ravel(), values.ravel(), size).astype(np.float64, copy=False)
