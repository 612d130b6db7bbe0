"""Ways of paying 1 a year from an exit: for life, for a term, or in an optional form."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from entryage.numbering import distinct
from entryage.plan.provisions.benefits import Form
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, power, ratio, summed
from entryage.valuation.arithmetic.dollars import Dollars
from entryage.valuation.contingencies.annuities import (
    YEARS_PAID,
    Annuity,
    Insurance,
    Reversion,
    Start,
)
from entryage.valuation.contingencies.lives import Lives


@dataclass(frozen=True, eq=False)
class Schedule:
    """What is paid in each year of a pension for 1 of it, where that is not one compound rate."""

    amounts: Callable[[Whole, Whole], Array]  # from some kinds and bands, [that, year of payment]
    kind: Whole  # [row, step]
    where: Mask  # [row, step]: the steps that can set it off
    # A further difference that members' dollars make, at each of `places` or else by [row, step].
    band: Whole | int = 0
    places: Whole | None = None
    _streams: dict["Stream", "Stream"] = field(default_factory=dict, init=False)

    def in_year(self, year: Whole | int, dollars: Dollars) -> Array:
        """For the members of `dollars`, for whom it was made. `year` may be by row."""
        kind, band, year = np.broadcast_arrays(dollars.at(self.kind), self.band, dollars.at(year))
        pattern, examples = distinct([kind.ravel(), band.ravel()])
        amounts = self.amounts(kind.flat[examples], band.flat[examples])
        return amounts[pattern.reshape(kind.shape), year]

    def of(self, stream: "Stream") -> "Stream":
        if stream not in self._streams:
            self._streams[stream] = replace(stream, schedule=self)
        return self._streams[stream]


class _Pensions(NamedTuple):
    """The distinct ones that a scheduled stream pays."""

    amounts: Array  # [pension, year of payment]
    cells: Whole  # [pension]: where in its annuity each starts
    places: Whole  # in a flattened [row, step]
    pension: Whole  # [place]
    weight: Array  # [place]


@dataclass(frozen=True, eq=False)
class Stream:
    """An annuity that starts `wait` years after each step. Arrays are [row, step]."""

    annuity: Annuity | Reversion
    start: Start
    weight: Array | float = 1.0
    wait: Whole | int = 0
    layer: Whole | int = 0  # of an annuity whose amounts differ with service
    elapsed: Whole | int = 0  # the years of a pension that it carries on after
    grown: Array | float = 1.0  # by then, at the annuity's own rate
    schedule: Schedule | None = None  # in place of that rate
    _values: dict[Lives, Array] = field(default_factory=dict, init=False)

    @property
    def places(self) -> Whole | None:
        """If it differs among a row's members, those at which it has values."""
        return self.schedule.places if self.schedule else None

    def value(self, lives: Lives) -> Array:
        """At the beginning of each step."""
        if lives not in self._values:
            discount = power(lives.group.discount, self.wait)
            if self.schedule is None:
                factor = lives.look_up(self.annuity.value(self.start), self.wait, self.layer)
                self._values[lives] = factor * (self.weight * self.grown * discount)
            else:
                self._values[lives] = self._scheduled_value(self.schedule, lives, discount)
        return self._values[lives]

    def starting(self, lives: Lives, amount: Array) -> Array:
        """[layer, cohort, year]: the yearly amounts that start, if it has no schedule."""
        return lives.by_cohort(amount * (self.weight * self.grown), self.wait, self.layer)

    def payments(self, schedule: Schedule, lives: Lives, amount: Array) -> Array:
        """[2, year], if it has one."""
        paid = self._pensions(schedule, lives, 1.0)
        amount = amount.take(paid.places) if schedule.places is None else amount
        starting = summed(paid.pension, amount * paid.weight, len(paid.cells))
        return self.annuity.payments_of(paid.amounts, paid.cells, self.start.offset, starting)

    def _scheduled_value(self, schedule: Schedule, lives: Lives, discount: Array) -> Array:
        paid = self._pensions(schedule, lives, discount)
        factor = self.annuity.value_of(paid.amounts, paid.cells, self.start.offset)
        value: Array = factor.take(paid.pension) * paid.weight
        if schedule.places is not None:
            return value
        return summed(paid.places, value, lives.year.size).reshape(lives.year.shape)

    def _pensions(self, schedule: Schedule, lives: Lives, discount: Array | float) -> _Pensions:
        places = schedule.places
        if places is None:
            places = np.flatnonzero(schedule.where & (np.asarray(self.weight) != 0))

        def at(by_row: Value, some: Whole = places) -> Value:
            return np.broadcast_to(by_row, lives.year.shape).take(some)

        band = at(schedule.band) if schedule.places is None else np.asarray(schedule.band)
        keys = (schedule.kind, self.elapsed, lives.cells(self.wait))
        by_place = distinct([np.broadcast_to(x, lives.year.shape).ravel() for x in keys])[0]
        pension, examples = distinct([by_place.take(places), band])
        kind, elapsed, cells = (at(x, places[examples]) for x in keys)
        pattern, own = distinct([kind, band[examples], elapsed])
        amounts = schedule.amounts(kind[own], band[examples][own])
        if elapsed.any():
            years = elapsed[own, None] + np.arange(YEARS_PAID)
            amounts = np.take_along_axis(amounts, years % YEARS_PAID, 1) * (years < YEARS_PAID)
        return _Pensions(amounts[pattern], cells, places, pension, at(self.weight * discount))


Worth = Callable[[Iterable[Stream], Lives], Array]


def worth(streams: Iterable[Stream], lives: Lives) -> Array:
    return sum((stream.value(lives) for stream in streams), np.zeros(lives.year.shape))


def times(streams: Iterable[Stream], factor: Array | float) -> list[Stream]:
    return [replace(stream, weight=stream.weight * factor) for stream in streams]


def postponed(streams: Iterable[Stream], wait: Whole | int, chance: Array) -> list[Stream]:
    """Those of `Lives.later`, as seen from the steps themselves."""
    return [replace(x, weight=x.weight * chance, wait=x.wait + wait) for x in streams]


def refund_on_death(lives: Lives, waiting: Annuity, offset: float, wait: Whole) -> list[Stream]:
    """An account of 1 at exit, with interest, if the member dies in the `wait` for a pension."""
    group, rate = lives.group, lives.group.account_rate
    cover = Insurance(waiting.survival, rate, group.discount, group.timing)
    lapsed = lives.chance_of_living(waiting, offset, wait) * power(1 + rate, wait)
    streams = [Stream(cover, Start(offset, rate)), Stream(cover, Start(0.0, rate), -lapsed, wait)]
    return times(streams, (wait > 0) * (1 + rate) ** (1 - offset))


def _resumed(lives: Lives, annuity: Annuity, start: Start, years: Whole | int) -> Stream:
    """What is left of a pension after its first `years`, with its increases by then."""
    cola = lives.group.cola
    growth = (1 + start.first_increase) * power(1 + cola, years - 1)
    return Stream(annuity, Start(start.offset, cola), wait=years, elapsed=years, grown=growth)


def life_after(lives: Lives, life: Annuity, start: Start, years: Whole | int) -> list[Stream]:
    alive = lives.chance_of_living(life, start.offset, years, until=start.offset)
    return times([_resumed(lives, life, start, years)], alive)


def certain(lives: Lives, start: Start, years: Whole | int) -> list[Stream]:
    """For ever, less for ever after `years`."""
    forgone = times([_resumed(lives, lives.certain, start, years)], -1)
    return times([Stream(lives.certain, start), *forgone], 1.0 * (np.asarray(years) > 0))


def for_life(lives: Lives, life: Annuity, start: Start, years: Whole | int = 0) -> list[Stream]:
    """And in any case for so many `years`."""
    if not np.any(years):
        return [Stream(life, start)]
    return certain(lives, start, years) + life_after(lives, life, start, years)


def _form_parts(lives: Lives, form: Form, start: Start) -> tuple[list[Stream], list[Stream]]:
    """A form pays its factor times the first streams, and the second in full."""
    own = for_life(lives, lives.member("retired"), start, form.certain_years)
    if not form.survivor_share:
        return own, []
    survivor = Stream(lives.survivor("retired"), start, form.survivor_share)
    popped_up = [Stream(lives.widowed("retired"), start)] if form.pop_up else []
    return [*own, survivor, *times(popped_up, -1)], popped_up


def form_factor(
    lives: Lives, form: Form, start: Start, certain_years: int = 0, worth: Worth = worth
) -> Array:
    """What is equivalent, in this form, to 1 for life with `certain_years`."""
    lives = lives.at_equivalence_rate
    reduced, full = _form_parts(lives, form, start)
    normal = worth(for_life(lives, lives.member("retired"), start, certain_years), lives)
    return ratio(normal - worth(full, lives), worth(reduced, lives))


def chosen_forms(lives: Lives, start: Start, certain_years: int, worth: Worth) -> list[Stream]:
    """A pension of 1 in the normal form, as the tier's retirees choose to take it."""
    forms = lives.group.tier.forms.values()
    normal = for_life(lives, lives.member("retired"), start, certain_years)
    streams = times(normal, 1 - sum(form.share for form in forms))
    for form in forms:
        reduced, full = _form_parts(lives, form, start)
        factor = form_factor(lives, form, start, certain_years, worth)
        streams += times(times(reduced, factor) + full, form.share)
    return streams
