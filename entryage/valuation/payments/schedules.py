"""What is paid in each year of a pension, where that does not grow at one rate."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from entryage.numbering import distinct
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, at_places
from entryage.valuation.arithmetic.dollars import Dollars
from entryage.valuation.contingencies.annuities import YEARS_PAID, Patterns


class Pensions(NamedTuple):
    """The distinct ones among those that some places set off."""

    amounts: Patterns
    cells: Whole  # [pension]: where in its annuity each starts
    places: Whole  # in a flattened [row, step]
    pension: Whole  # [..., place]


@dataclass(frozen=True, eq=False)
class Schedule:
    """For a pension of 1. Arrays are [row, step]."""

    amounts: Callable[[Whole, Whole], Array]  # from some kinds and bands, [that, year of payment]
    kind: Whole
    where: Mask  # the steps that can set it off
    weight: Value = 1.0
    # A further difference that members' dollars make, at each of `places` if they are given.
    band: Whole | None = None
    places: Whole | None = None

    @property
    def is_banded(self) -> bool:
        return self.band is not None

    def in_year(self, year: Whole | int, dollars: Dollars) -> Array:
        """For the members of `dollars`, for whom it was made. `year` may be by row."""
        band = 0 if self.band is None else self.band
        kind, band, year = np.broadcast_arrays(dollars.at(self.kind), band, dollars.at(year))
        pattern, examples = distinct([kind.ravel(), band.ravel()])
        amounts = self.amounts(kind.flat[examples], band.flat[examples])
        found: Array = amounts[pattern.reshape(kind.shape), year] * dollars.at(self.weight)
        return found

    def pensions(self, cells: Whole, elapsed: Whole | int, is_paid: Value) -> Pensions:
        """From each step's `cells` of an annuity on, after the first `elapsed` years."""
        shape, keys = cells.shape, [self.kind, np.asarray(elapsed), cells]
        places = np.flatnonzero(self.where & is_paid) if self.places is None else self.places
        at_each = [at_places(x, shape, places) for x in keys if x.size > 1] or [0 * places]
        pension, examples = distinct(at_each)
        band = 0 * examples
        if self.band is not None:
            bands = at_places(self.band, shape, places) if self.places is None else self.band
            by_place, bands = np.broadcast_arrays(pension, bands)
            pension, examples = distinct([by_place.ravel(), bands.ravel()])
            pension, band = pension.reshape(bands.shape), bands.flat[examples]
        kind, elapsed, cells = (at_places(x, shape, places[examples % len(places)]) for x in keys)
        pattern, own = distinct([kind, band, elapsed])
        amounts = self.amounts(kind[own], band[own])
        if elapsed.any():
            years = elapsed[own, None] + np.arange(YEARS_PAID)
            amounts = np.take_along_axis(amounts, years % YEARS_PAID, 1) * (years < YEARS_PAID)
        return Pensions(Patterns(amounts, pattern), cells, places, pension)
