"""A pension's yearly amounts under the tier's COLA, as a sum of dollars times schedules.

Arrays are [kind, year of payment]. Pensions are of one kind if the rules cannot tell them apart.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from entryage.plan.language.fields import rules_in
from entryage.plan.language.moments import Moment
from entryage.plan.provisions.colas import Cola
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.rules.evaluation import Value
from entryage.rules.tree import Node
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, ratio
from entryage.valuation.arithmetic.dollars import Dollars, PerDollar
from entryage.valuation.contingencies.annuities import YEARS_PAID
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.payments.streams import Schedule, Stream, worth

Term = tuple[Value, Schedule | None]  # dollars; with no schedule, the annuity's own rate applies
YEARS = np.arange(YEARS_PAID)


@dataclass(frozen=True, eq=False)
class Payout:
    """Of pensions that start from each step, or that are in payment today.

    The `moment` has the rules' names in that first year, and the `offset` into it of their start.
    `years_paid` is the anniversaries that they have already had.
    """

    group: Group
    moment: Moment
    where: Mask  # [row, step]
    starts: Node | None = None  # a condition, as is `ends`
    ends: Node | None = None
    has_cola: bool = True
    can_prorate: bool = True
    _schedules: dict[object, Schedule] = field(default_factory=dict, init=False)

    def terms(self, dollars: Dollars, pension: Value, original: Value = None) -> list[Term]:
        """`original` is the amount before any increase, unless that is `pension` itself."""
        if self._is_plain:
            return [(pension, None)]
        if not self._parts:
            return [(pension, self._schedule("level", lambda: 1.0))]
        if self._parts[0].floor and original is not None:
            return self._above_floor(dollars, pension, original)
        part, is_alone = self._parts[0], self.group.tier.has_one_cola
        if is_alone and not part.has_dollars and (original is None or not part.simple):
            return [(pension, self._schedule("whole", lambda: self._with_floor(self._grown(0))))]
        terms: list[Term] = [(pension, self._schedule("level", lambda: 1.0))]
        for n in range(len(self._parts)):
            terms += self._increases(n, dollars, pension, pension if original is None else original)
        return terms

    @cached_property
    def proportional(self) -> list[Term]:
        """For a pension of 1, with no `on_first` or `amount`."""
        if self._is_plain or not self._parts:
            return [(1.0, None if self._is_plain else self._schedule("level", lambda: 1.0))]
        if self.group.tier.has_one_cola:
            return [(1.0, self._schedule("whole", lambda: self._with_floor(self._grown(0))))]
        increases = [(self._shares[n], self._compounded(n)) for n in range(len(self._parts))]
        return [(1.0, self._schedule("level", lambda: 1.0)), *increases]

    def worth(self, streams: Iterable[Stream], lives: Lives) -> Array:
        """With the proportional increases."""
        streams = list(streams)
        parts = (x * worth(scheduled(streams, each), lives) for x, each in self.proportional)
        return sum(parts, np.zeros(lives.year.shape))

    def after(self, years: Whole | int, terms: Iterable[Term], dollars: Dollars) -> Value:
        """The yearly amount in that year of payment, which may be by row."""
        total: Value = 0.0
        for amount, schedule in terms:
            if schedule is None:
                total = total + amount * dollars.at((1 + self.group.cola) ** years)
            else:
                total = total + amount * schedule.in_year(years, dollars)
        return total

    def refund_terms(self, dollars: Dollars, refund: Value, pension: Value) -> list[Term]:
        """What is left of a `refund` in each year, after the level `pension` paid by its middle."""
        offset = self._kinds[0].facts["offset"] + self._nothing
        timing = self.group.timing
        half_a_payment = (
            0.5 if timing.payments_in == "advance" else -0.5
        ) / timing.payments_per_year
        paid = np.where(YEARS > 0, YEARS + 0.5 - offset, (1 - offset) / 2) + half_a_payment
        band = self._band(dollars, paid, np.where(pension > 0, ratio(refund, pension), np.inf))
        whole = self._banded(dollars, band, lambda _, years: 1.0 * (years > YEARS))
        less = self._banded(dollars, band, lambda kind, years: paid[kind] * (years > YEARS))
        return [(refund, whole), (-pension, less)]

    def _increases(self, n: int, dollars: Dollars, pension: Value, original: Value) -> list[Term]:
        part, rates = self._parts[n], self._rates[n]
        if part.amount is not None:
            return [(dollars.unit("members"), self._schedule(("sum", n), lambda: rates.cumsum(1)))]
        share = self._shares[n] if part.simple else self._shares_today[n]
        base = (original if part.simple else pension) * dollars.at(share)
        if part.on_first is None:
            return [(base, self._compounded(n))]
        cap = part.on_first * dollars.unit("members")
        if part.simple:
            dollars.chose(base < cap)
            return [(np.minimum(base, cap), self._compounded(n))]
        # It compounds for the `band` years that it is under the cap. Then only the cap does.
        grown, summed = self._grown(n), rates.cumsum(1)
        band = self._band(dollars, grown, np.where(base > 0, ratio(cap, base), np.inf))
        band = np.minimum(band, YEARS[-1])

        def below(kind: Whole, years: Whole) -> Array:
            found: Array = np.take_along_axis(grown[kind], np.minimum(YEARS, years), 1) - 1
            return found

        def above(kind: Whole, years: Whole) -> Array:
            since: Array = summed[kind] - np.take_along_axis(summed[kind], years, 1)
            return since.clip(0)

        return [(x, self._banded(dollars, band, each)) for x, each in ((base, below), (cap, above))]

    def _above_floor(self, dollars: Dollars, pension: Value, original: Value) -> list[Term]:
        """In each year, the floor is the greater for those under some ratio of the two amounts."""
        grown, floor = self._grown(0), self._floor
        on_pension, on_original = (
            (1 + 0 * grown, grown - 1) if self._parts[0].simple else (grown, 0 * grown)
        )
        ratios = (floor - on_original) / on_pension
        rank = ratios.argsort(axis=1).argsort(axis=1)
        band = self._band(
            dollars,
            np.sort(ratios, axis=1),
            np.where(original > 0, ratio(pension, original), np.inf),
        )

        def on(floored: Array, otherwise: Array) -> Schedule:
            return self._banded(
                dollars, band, lambda k, n: np.where(rank[k] >= n, floored[k], otherwise[k])
            )

        return [(pension, on(0 * floor, on_pension)), (original, on(floor, on_original))]

    def _band(self, dollars: Dollars, rising: Array, value: Value) -> Whole:
        """For each member, how many of their kind's `rising` values are less than theirs."""
        kind = dollars.at(self._kinds[1])
        low, value = np.broadcast_arrays(0 * kind, value)
        if len(rising) == 1:
            low = np.asarray(np.searchsorted(rising[0], value))
        for step in 2 ** np.arange(YEARS_PAID.bit_length())[::-1] if len(rising) > 1 else ():
            tried = np.minimum(low + step, YEARS_PAID)
            low = np.where(rising[kind, tried - 1] < value, tried, low)
        dollars.chose(low, sets_form=True)
        return low

    def _banded(
        self, dollars: Dollars, band: Whole, amounts: Callable[[Whole, Whole], Array]
    ) -> Schedule:
        def when_paid(kind: Whole, band: Whole) -> Array:
            return amounts(kind, band[:, None]) * self._is_paid[kind]

        return Schedule(when_paid, self._kinds[1], self.where, band, dollars.places)

    def _schedule(self, key: object, amounts: Callable[[], Value]) -> Schedule:
        if key not in self._schedules:
            paid = amounts() * self._is_paid
            self._schedules[key] = Schedule(lambda kind, _: paid[kind], self._kinds[1], self.where)
        return self._schedules[key]

    def _compounded(self, n: int) -> Schedule:
        """The increases alone, on 1 of that part."""
        return self._schedule(("increases", n), lambda: self._grown(n) - 1)

    def _grown(self, n: int) -> Array:
        part, rates = self._parts[n], self._rates[n] * (self._parts[n].amount is None)
        return 1 + rates.cumsum(1) if part.simple else np.cumprod(1 + rates, axis=1)

    def _with_floor(self, grown: Array) -> Array:
        return np.maximum(grown, self._floor) if self._parts[0].floor else grown

    @cached_property
    def _floor(self) -> Array:
        prices = (1 + self.group.assumptions.inflation) ** self._years.facts["years_paid"]
        floor: Array = (self._parts[0].floor or 0) * prices * (YEARS > 0) + self._nothing
        return floor

    @property
    def _parts(self) -> list[Cola]:
        return self.group.tier.cola if self.has_cola else []

    @property
    def _is_plain(self) -> bool:
        is_whole = self.starts is None and self.ends is None
        return is_whole and self.has_cola and self.group.tier.has_plain_cola

    @cached_property
    def _shares(self) -> list[Value]:
        return [self.moment.read(part.share, self.where) for part in self._parts]

    @cached_property
    def _shares_today(self) -> list[Value]:
        """The parts of a pension in payment have each grown in their own way."""
        if not np.any(years := self.moment.facts["years_paid"]) or self.group.tier.has_one_cola:
            return self._shares
        past, one = self._from_start, PerDollar()
        grown = (1 + past._compounded(n).in_year(years, one) for n in range(len(self._parts)))
        return [share * x / self.so_far for share, x in zip(self._shares, grown, strict=True)]

    @cached_property
    def so_far(self) -> Value:
        """What an original pension of 1 has become by now."""
        past = self._from_start
        return past.after(self.moment.facts["years_paid"], past.proportional, PerDollar())

    @cached_property
    def _from_start(self) -> "Payout":
        then = self.moment.later(-self.moment.facts["years_paid"])
        return Payout(self.group, then.given(years_retired=0, years_paid=0), self.where)

    @cached_property
    def _rates(self) -> list[Array]:
        """Each part's increase as each year opens: a rate, or dollars."""
        return list(self._granted(self._years))

    def _granted(self, years: Moment) -> Iterator[Array]:
        is_alive = years.facts.get("age", 0) <= OLDEST_AGE
        for part in self._parts:
            is_due = (YEARS > 0) & (years.value(part.when.tree) if part.when else True)
            increase = years.read(
                part.rate if part.amount is None else part.amount, is_due & is_alive
            )
            if part.amount is None:
                increase = np.minimum(
                    increase + part.of_inflation * years.facts["inflation"], part.cap
                )
            missed = years.facts["offset"] * (part.prorated and self.can_prorate) * (YEARS == 1)
            yield increase * is_due * (1 - missed) + self._nothing

    @cached_property
    def _is_paid(self) -> Array:
        def has_held(condition: Node | None, otherwise: bool) -> Mask:
            holds = self._years.value(condition) if condition else otherwise
            return np.logical_or.accumulate(np.broadcast_to(holds, self._nothing.shape), axis=1)

        return 1.0 * (has_held(self.starts, True) & ~has_held(self.ends, False))

    @cached_property
    def _kinds(self) -> tuple[Moment, Whole]:
        stated = [[part.rate, part.when, part.amount] for part in self._parts]
        trees = [*(rule.tree for rule in rules_in(stated)), *filter(None, (self.starts, self.ends))]
        names = self.moment.needed_by(*trees) | {"offset"}
        names |= {"years_paid"} if any(part.floor for part in self._parts) else set()
        return self.moment.kinds(names, self.where)

    @cached_property
    def _years(self) -> Moment:
        """The rules' names as each year of payment opens."""
        kinds = self._kinds[0]
        elapsed = {
            "years_retired": np.maximum(YEARS - kinds.facts["offset"], 0),
            "years_paid": YEARS,
        }
        passed = {name: kinds.facts[name] + x for name, x in elapsed.items() if name in kinds.facts}
        return kinds.later(YEARS).given(**passed)

    @cached_property
    def _nothing(self) -> Array:
        return np.zeros((self._kinds[1].max() + 1, YEARS_PAID))


def scheduled(streams: Iterable[Stream], schedule: Schedule | None) -> list[Stream]:
    return [schedule.of(stream) if schedule else stream for stream in streams]
