"""Ways of paying 1 a year from an exit: for life, for a term, or in an optional form."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from entryage.plan.provisions.benefits import Form
from entryage.valuation.arithmetic.arrays import Array, Whole, at_places, power, ratio, summed
from entryage.valuation.contingencies.annuities import (
    Annuity,
    Covered,
    Insurance,
    Reversion,
    Start,
)
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments.schedules import Pensions, Schedule


@dataclass(frozen=True, eq=False)
class Stream:
    """An annuity that starts `wait` years after each step. Arrays are [row, step]."""

    annuity: Annuity | Reversion | Covered
    start: Start
    weight: Array | float = 1.0
    wait: Whole | int = 0
    layer: Whole | int = 0  # of an annuity whose amounts differ with service
    elapsed: Whole | int = 0  # the years of a pension that it carries on after
    grown: Array | float = 1.0  # by then, at the annuity's own rate
    schedule: Schedule | None = None  # in place of that rate
    _values: dict[Lives, Array] = field(default_factory=dict, init=False)
    _paid: dict[Lives, Pensions] = field(default_factory=dict, init=False)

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
        paid, weight = self._pensions(schedule, lives), np.asarray(self.weight * schedule.weight)
        if schedule.places is None:
            amount = (amount * weight).take(paid.places)
        elif weight.size > 1 or weight != 1:
            amount = amount * at_places(weight, lives.year.shape, paid.places)
        starting = summed(paid.pension, amount, len(paid.cells))
        return self._scheduled.payments_of(paid.amounts, paid.cells, self.start.offset, starting)

    @property
    def _scheduled(self) -> Annuity | Reversion:
        """Health's amounts are in their annuities, and have no schedule."""
        return cast(Annuity | Reversion, self.annuity)

    def _scheduled_value(self, schedule: Schedule, lives: Lives, discount: Array) -> Array:
        paid, weight = self._pensions(schedule, lives), self.weight * schedule.weight * discount
        factors = self._scheduled.value_of(paid.amounts, paid.cells, self.start.offset)
        value: Array = factors.take(paid.pension)
        if schedule.places is None:
            value = summed(paid.places, value, lives.year.size).reshape(lives.year.shape)
        elif weight.ndim:
            weight = at_places(weight, lives.year.shape, paid.places)
        value *= weight
        return value

    def _pensions(self, schedule: Schedule, lives: Lives) -> Pensions:
        if lives not in self._paid:
            self._paid[lives] = schedule.pensions(
                lives.cells(self.wait), self.elapsed, self.weight != 0
            )
        return self._paid[lives]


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
