"""A table that a rule looks up, by one key or two."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

NEAR = 1e-9  # so that arithmetic's 19.999999999999996 years are 20


@dataclass(frozen=True)
class Axis:
    """The values of one key: numbers in rising order, or codes."""

    title: str
    keys: tuple[float, ...] | tuple[str, ...]  # of a band, its first number
    labels: tuple[str, ...]  # as they were written, such as 55-59
    is_linear: bool = False  # between two numbers; otherwise the lower one's value holds

    def weights(self, key: Any) -> list[tuple[Any, Any]]:
        """The places that a key falls on or between, and the weight of each."""
        if isinstance(self.keys[0], str):
            matches = [key == code for code in self.keys]
            place = sum(n * is_it for n, is_it in enumerate(matches))
            return [(place, np.where(np.any(matches, axis=0), 1.0, np.nan)[()])]
        keys = np.array(self.keys, dtype=np.float64)
        below = np.maximum(np.searchsorted(keys, key + NEAR, side="right") - 1, 0)
        if not self.is_linear or len(keys) == 1:
            return [(below, 1.0 + 0.0 * key)]  # a key with no value gives none
        below = np.minimum(below, len(keys) - 2)
        part = np.clip((key - keys[below]) / np.diff(keys)[below], 0, 1)
        return [(below, 1 - part), (below + 1, part)]


@dataclass(frozen=True)
class Table:
    """Beyond either end of an axis, the value at that end holds."""

    name: str  # as rules call it, such as retirement.male
    axes: tuple[Axis, ...]
    values: tuple[float, ...]  # one for each place, with the last axis changing fastest
    is_dollars: bool = False
    notes: tuple[str, ...] = field(default=(), compare=False)  # of what was left out or assumed

    @cached_property
    def grid(self) -> NDArray[np.float64]:
        return np.reshape(self.values, [len(axis.keys) for axis in self.axes])

    def at(self, *keys: Any) -> Any:
        """Keys are numbers or codes, or arrays of them that broadcast together."""
        if len(keys) == 1 and np.ndim(key := keys[0]) > 1 and key.dtype.kind == "i":
            least = key.min()  # it is quicker to look each age up once
            return self.at(np.arange(least, key.max() + 1)).take(key - least)
        total = 0.0
        for corner in product(*map(Axis.weights, self.axes, keys)):
            value = self.grid[tuple(place for place, _ in corner)]
            for _, weight in corner:
                value = value * weight
            total = total + value
        return total
