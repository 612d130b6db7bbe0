"""Life annuities, by commutation columns if they grow at one rate. Arrays are [cohort, year]."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from entryage.numbering import distinct
from entryage.plan.assumptions import Timing
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import (
    Array,
    Whole,
    later,
    product_before,
    ratio,
    sum_after,
    summed,
)

YEARS_PAID = OLDEST_AGE + 13  # more than anyone lives
# Of a start and a pattern, for each pension. With fewer, one product of matrices is quicker.
MOST_PAIRS = 16
SMALL_PRODUCT = 2**18  # multiplications, up to which OpenBLAS keeps to one thread


class Patterns(NamedTuple):
    """Many pensions' yearly amounts, of which few are distinct."""

    by_year: Array  # [pattern, year of payment]
    pattern: Whole  # [pension]


def payment_offsets(timing: Timing, start: float = 0, stop: float = 1) -> Array:
    """How far into a year its payments fall, for the periods from `start` to `stop`."""
    count = timing.payments_per_year
    periods = np.arange(round(start * count), round(stop * count))
    return (periods + float(timing.payments_in == "arrears")) / count


@dataclass(frozen=True)
class Survival:
    """The chance of lasting a fraction u of a year: 1 − linear × u + quadratic × u²."""

    linear: Array
    quadratic: Array | float = 0.0
    _through: dict[float, Array] = field(default_factory=dict, init=False)
    _totals: dict[bytes, Array] = field(default_factory=dict, init=False)

    @classmethod
    def of_both(cls, first: Array, second: Array) -> "Survival":
        return cls(first + second, first * second)

    def through(self, fraction: float) -> Array:
        if fraction not in self._through:
            chance = 1 - self.linear * fraction + self.quadratic * fraction**2
            # Rounding could take two lives' certain end just below zero.
            self._through[fraction] = np.maximum(chance, 0, out=chance)
        return self._through[fraction]

    @cached_property
    def alive(self) -> Array:
        """The chance of beginning each year."""
        return product_before(self.through(1))

    def alive_at(self, fraction: float) -> Array:
        return self.alive * self.through(fraction) if fraction else self.alive

    def total(self, fractions: Array, weights: Array) -> Array:
        """The weighted sum of the chances of lasting each of the fractions."""
        if (key := fractions.tobytes() + weights.tobytes()) not in self._totals:
            moments = [float(weights @ fractions**power) for power in range(3)]
            self._totals[key] = moments[0] - self.linear * moments[1] + self.quadratic * moments[2]
        return self._totals[key]


@dataclass(frozen=True)
class Start:
    """When in the year a pension starts, and the increase that it gets at that year's end."""

    offset: float
    first_increase: float


@dataclass(frozen=True, eq=False)
class Annuity:
    """1 a year, growing by `cola`, for as long as `survival` lasts."""

    survival: Survival
    cola: float
    discount: float
    timing: Timing
    _values: dict[Start, Array] = field(default_factory=dict, init=False)
    _years: dict[tuple[float, float], Array] = field(default_factory=dict, init=False)
    _alike: dict[tuple[type, float], "Annuity"] = field(default_factory=dict, init=False)

    def alike(self, kind: type["Annuity"], cola: float) -> "Annuity":
        """On the same lives. All who ask for it share its columns."""
        if (kind, cola) not in self._alike:
            self._alike[kind, cola] = kind(self.survival, cola, self.discount, self.timing)
        return self._alike[kind, cola]

    def value(self, start: Start) -> Array:
        """At the beginning of the year in which it starts, for lives alive when it does."""
        if start not in self._values:
            value = (1 + start.first_increase) * self._later_years
            value += self._year(start.offset, self.discount)
            self._values[start] = ratio(value, self.survival.through(start.offset))
        return self._values[start]

    def payments(self, starting: Array, start: Start) -> Array:
        """[2, year]: payments on those `starting`, and their value as each year opens."""
        units = ratio(starting, self.survival.through(start.offset))
        in_force = later(np.cumsum(units * self._carried, axis=-1), 1)
        in_force *= self._growth
        totals = [
            _by_year(units, self._year(start.offset, v))
            + _by_year(in_force, self._year(0, v)) * (1 + start.first_increase)
            for v in (1.0, self.discount)
        ]
        return np.array(totals)

    def value_of(self, amounts: Patterns, cells: Whole, offset: float) -> Array:
        """As `value`, for pensions with yearly `amounts` in place of compound ones. Each starts at
        one of the flattened `cells`."""
        start, firsts = distinct([cells])
        later_years, by_year = self._windows[self._in_padded(cells[firsts]) + 1], amounts.by_year
        if len(firsts) * len(by_year) <= MOST_PAIRS * len(cells):
            value = _product(later_years, by_year[:, 1:].T)[start, amounts.pattern]
        else:
            value = np.vecdot(by_year[amounts.pattern, 1:], later_years[start])
        column, first = self._discounted.take(cells), by_year[amounts.pattern, 0]
        value += first * column * self._year(offset, self.discount).take(cells)
        return ratio(value, column * self.survival.through(offset).take(cells))

    def payments_of(self, amounts: Patterns, cells: Whole, offset: float, starting: Array) -> Array:
        """As `payments`, likewise."""
        alive, (cohorts, years) = self.survival.alive, self.survival.alive.shape
        if not len(own := np.flatnonzero(starting != 0)):  # steps in the past start none
            return np.zeros((2, years))
        cells, starting = cells.take(own), starting.take(own)
        amounts = Patterns(amounts.by_year, amounts.pattern.take(own))
        units = ratio(starting, alive.take(cells) * self.survival.through(offset).take(cells))
        start, firsts = distinct([cells])
        pairs = len(firsts), len(amounts.by_year)
        if pairs[0] * pairs[1] <= MOST_PAIRS * len(cells):
            held = summed(start * pairs[1] + amounts.pattern, units, pairs[0] * pairs[1])
            cells, paid = cells[firsts], _product(held.reshape(pairs), amounts.by_year)
        else:
            paid = amounts.by_year[amounts.pattern] * units[:, None]
        first = summed(cells, paid[:, 0], alive.size).reshape(alive.shape) * alive
        due = self._in_padded(cells)[:, None] + np.arange(1, YEARS_PAID)
        in_force = summed(due, paid[:, 1:], cohorts * (years + YEARS_PAID))
        in_force = in_force.reshape(cohorts, -1)[:, :years] * alive
        totals = (
            first * self._year(offset, v) + in_force * self._year(0, v)
            for v in (1.0, self.discount)
        )
        return np.array([each.sum(axis=0) for each in totals])

    @cached_property
    def _discounted(self) -> Array:
        return self.survival.alive * self.discount ** np.arange(self.survival.alive.shape[-1])

    @cached_property
    def _windows(self) -> Array:
        """From each place in the padded years on: the value of each year's payments of 1."""
        padded = np.zeros((len(self.survival.alive), self.survival.alive.shape[-1] + YEARS_PAID))
        padded[:, :-YEARS_PAID] = self._discounted * self._year(0, self.discount)
        return sliding_window_view(padded.ravel(), YEARS_PAID - 1)

    def _in_padded(self, cells: Whole) -> Whole:
        """Their places once each cohort's years are followed by empty ones."""
        years: int = self.survival.alive.shape[-1]
        return cells + cells // years * YEARS_PAID

    def _year(self, offset: float, discount: float) -> Array:
        if (key := (offset, discount)) not in self._years:
            self._years[key] = self._paid(offset, discount)
        return self._years[key]

    def _paid(self, offset: float, discount: float) -> Array:
        """One year's payments from `offset` on, for lives alive as the year opens."""
        dates = payment_offsets(self.timing, offset)
        return self.survival.total(dates, discount**dates / self.timing.payments_per_year)

    @cached_property
    def _growth(self) -> Array:
        if not self.cola:
            return self.survival.alive
        return product_before(self.survival.through(1) * (1 + self.cola))

    @cached_property
    def _carried(self) -> Array:
        return ratio(self.survival.through(1), later(self._growth, -1))

    @cached_property
    def _later_years(self) -> Array:
        """The value of all years after this one, if next year's amount were 1."""
        column = self._column
        return ratio(sum_after(column * self._year(0, self.discount)), column * (1 + self.cola))

    @cached_property
    def _column(self) -> Array:
        return self._growth * self.discount ** np.arange(self._growth.shape[-1])


def _product(rows: Array, matrix: Array) -> Array:
    """A few rows at a time. BLAS would share a large product among threads, which slow ours."""
    product = np.empty((len(rows), matrix.shape[1]))
    step = max(SMALL_PRODUCT // max(matrix.size, 1), 1)
    whole = len(rows) - len(rows) % step
    blocks, out = (x[:whole].reshape(whole // step, step, x.shape[1]) for x in (rows, product))
    np.matmul(blocks, matrix, out=out)
    np.matmul(rows[whole:], matrix, out=product[whole:])
    return product


def _by_year(units: Array, paid: Array) -> Array:
    """Their product's total over layers and cohorts."""
    totals: Array = np.einsum("...cy,...cy->...y", units, paid).sum(axis=0)
    return totals


class Insurance(Annuity):
    """1, growing by `cola`, at the end of the year of death."""

    def _paid(self, offset: float, discount: float) -> Array:
        return (self.survival.through(offset) - self.survival.through(1)) * discount


@dataclass(frozen=True, eq=False)
class Covered:
    """Each year's own amount, [layer, cohort, year], in place of the 1 that the `unit` pays.

    The unit's columns are combined first, since they have no layers and so are far smaller.
    """

    unit: Annuity
    amounts: Array
    _values: dict[Start, Array] = field(default_factory=dict, init=False)

    def value(self, start: Start) -> Array:
        if start not in self._values:
            unit, alive = self.unit, self.unit.survival.through(start.offset)
            to_start = ratio(
                np.array(1 + start.first_increase), unit._column * (1 + unit.cola) * alive
            )
            value = self._later_years * to_start
            value += self.amounts * ratio(unit._year(start.offset, unit.discount), alive)
            self._values[start] = value
        return self._values[start]

    def payments(self, starting: Array, start: Start) -> Array:
        unit, amounts = self.unit, self.amounts[: len(starting)]
        alive = unit.survival.through(start.offset)
        first, in_force = np.zeros((2, *alive.shape))
        if len(years := np.flatnonzero(starting[..., :-1].any(axis=(0, 1)))):  # few have starts
            now, after = (slice(years[0] + n, years[-1] + n + 1) for n in (0, 1))
            units = starting[..., now] * ratio(np.array(1.0), alive[:, now])
            carried = np.cumsum(units * unit._carried[:, now], axis=-1)
            first[:, now] = np.einsum("lcy,lcy->cy", units, amounts[..., now])
            in_force[:, after] = np.einsum("lcy,lcy->cy", carried, amounts[..., after])
            rest = amounts[..., after.stop :]
            in_force[:, after.stop :] = np.einsum("lc,lcy->cy", carried[..., -1], rest)
        in_force *= unit._growth * (1 + start.first_increase)
        totals = (
            first * unit._year(start.offset, v) + in_force * unit._year(0, v)
            for v in (1.0, unit.discount)
        )
        return np.array([each.sum(axis=0) for each in totals])

    @cached_property
    def _later_years(self) -> Array:
        unit = self.unit
        return sum_after(self.amounts * (unit._column * unit._year(0, unit.discount)))


@dataclass(frozen=True, eq=False)
class Reversion:
    """An annuity to one of a couple, except while the other is alive too."""

    payee: Annuity
    both: Annuity

    def value(self, start: Start) -> Array:
        return self.payee.value(start) - self.both.value(start)

    def payments(self, starting: Array, start: Start) -> Array:
        return self.payee.payments(starting, start) - self.both.payments(starting, start)

    def value_of(self, amounts: Patterns, cells: Whole, offset: float) -> Array:
        payee, both = (x.value_of(amounts, cells, offset) for x in (self.payee, self.both))
        return payee - both

    def payments_of(self, amounts: Patterns, cells: Whole, offset: float, starting: Array) -> Array:
        payee, both = (
            x.payments_of(amounts, cells, offset, starting) for x in (self.payee, self.both)
        )
        return payee - both
