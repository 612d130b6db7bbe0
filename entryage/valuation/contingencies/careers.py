"""Careers from entry to the last exit: pay, accounts and the chance of each decrement.

Arrays are [row, step]. Step k is the year that begins with k years of service. Pay is 1 in the
year after the valuation date.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from entryage.plan.assumptions import Rates
from entryage.plan.language.fields import Rule
from entryage.plan.mortality import Life
from entryage.plan.provisions.accounts import Contribution
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.tiers import PayLimit
from entryage.plan.types import Decrement
from entryage.rules.evaluation import Value
from entryage.rules.tree import Node
from entryage.threads import cached_property
from entryage.valuation.arithmetic import arrays
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole
from entryage.valuation.arithmetic.dollars import Holdings, InDollars
from entryage.valuation.arithmetic.scaled import known_pay, own_column
from entryage.valuation.contingencies.accounts import Account, Credits
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.contingencies.rates import rates_at

MEMBERS_OWN = "account"
BEFORE_RETIREMENT: tuple[Decrement, ...] = ("disability", "termination")


def life_after_exit(cause: Decrement) -> Life:
    """Whose mortality applies to a member who leaves alive."""
    return "disabled" if cause == "disability" else "retired"


@dataclass(frozen=True)
class Exit:
    cause: Decrement
    offset: float  # how far into the step
    chance: Array  # for a member who begins the step
    years_in_drop: int = 0  # before the member really leaves

    @property
    def life(self) -> Life:
        return life_after_exit(self.cause)

    def times(self, share: Array | Mask) -> "Exit":
        return replace(self, chance=self.chance * share)


@dataclass(frozen=True)
class Children:
    number: Array
    years: Whole


@dataclass(frozen=True)
class View:
    """The steps as seen from one of them."""

    year: Whole  # counted from then
    survival: Array  # the chance of beginning each, for one in service then; 0 for earlier ones


class Careers:
    def __init__(
        self,
        group: Group,
        age: Whole,
        service: Whole,
        years_ahead: int = 0,
        columns: Mapping[str, Array] | None = None,
        limited_pay: Array | None = None,
        holdings: Holdings | None = None,
    ) -> None:
        """Arrays are [row], today. Every row has at least `years_ahead` more steps.

        `columns` are the plan's own numbers. `limited_pay` is the pay in dollars of rows that may
        reach the pay limit, and 0 for others. Only amounts need `holdings`.
        """
        last_age, election, drop = (
            group.assumptions.retirement.last_age,
            group.assumptions.drop,
            group.tier.drop,
        )
        is_entered = election and not election.is_nothing and drop and drop.accrues
        self.years_in_drop = election.years if election and is_entered else 0
        years_left = np.maximum(last_age + self.years_in_drop - age, years_ahead)
        self.group = group
        self.today = service
        self.limited_pay = np.zeros(len(age)) if limited_pay is None else limited_pay
        self.service: Whole = np.arange(int((service + years_left).max()) + 1)
        self.year: Whole = self.service - service[:, None]
        self.age: Whole = age[:, None] + self.year
        self.is_ever_paid: Mask = self.year <= years_left[:, None]
        self.lives = Lives(group, age, self.year)
        self.moment = group.moment.given(
            age=self.age,
            service=self.service,
            year=group.basis.year_beginning + self.year,
            entry_age=(age - service)[:, None],
            began=-service[:, None],
            **{name: values[:, None] for name, values in (columns or {}).items()},
        )
        self._holdings = holdings and replace(holdings, is_ahead=self.year >= 0)
        self._averages: dict[float, Array] = {}
        self._met: dict[int, Value] = {}
        self._accounts: dict[str, Account] = {}

    @property
    def holdings(self) -> Holdings:
        if self._holdings is None:
            raise ValueError("these careers have no members")
        return self._holdings

    def rates(self, rates: Rates, matters: Mask) -> Array:
        return rates_at(rates, self.group, self.moment, matters)

    @cached_property
    def pay_increases(self) -> Array:
        increases = self.group.assumptions.pay_increases
        return increases.general + self.rates(increases, self.is_ever_paid)

    @cached_property
    def unlimited_pay(self) -> Array:
        level = arrays.product_before(1 + self.pay_increases)
        pay: Array = level / arrays.at_step(level, self.today)[:, None]
        return pay

    @cached_property
    def pay(self) -> Array:
        return self.pay_within(self.group.pay_limit)

    def pay_within(self, limit: PayLimit | None) -> Array:
        pay, own = self.unlimited_pay.copy(), self.limited_pay > 0
        if own.any():
            pay[own] = np.minimum(pay[own], self.indexed(limit)[own] / self.limited_pay[own, None])
        return pay

    def indexed(self, limit: PayLimit | None) -> Array:
        """In dollars."""
        if limit is None:
            return np.full(self.age.shape, np.inf)
        return limit.amount * self.group.indexing(limit, self.year)

    @cached_property
    def converted_leave(self) -> Array:
        return self.rates(
            self.group.assumptions.converted_leave, self.is_ever_paid & self.can_retire
        )

    @cached_property
    def children(self) -> Children:
        families = sorted(self.group.assumptions.children.items())
        table = [(age, each.number, each.years) for age, each in families] or [(0, 0, 0)]
        ages, numbers, years = np.transpose(table)
        # The nudge keeps an exact half from falling just short of it.
        terms = arrays.tabulated(lambda x: np.interp(x, ages, years + 0.5 + 1e-9) // 1, self.age)
        number = arrays.tabulated(lambda x: np.interp(x, ages, numbers), self.age)
        return Children(number, terms.astype(np.int64))

    def final_average_pay(self, offset: float) -> Array:
        if offset not in self._averages:
            years, end = self.group.pay_average_months / 12, self.service + offset
            self._averages[offset] = (self._earned_by(end) - self._earned_by(end - years)) / years
        return self._averages[offset]

    def _earned_by(self, service: Array) -> Array:
        """Pay since entry; negative before it, as though the first year's rate had applied."""
        step = np.maximum(np.floor(service), 0).astype(np.int64)
        earned: Array = self._earned.take(step, 1) + (service - step) * self.pay.take(step, 1)
        return earned

    @cached_property
    def _earned(self) -> Array:
        return arrays.later(np.cumsum(self.pay, axis=1), 1)

    def account(self, name: str = MEMBERS_OWN) -> Account:
        """The member's contributions, or another of the tier's accounts."""
        if name not in self._accounts:
            tier, census = self.group.tier, ("balance", "known_pay")
            credits: list[Contribution] = tier.member_contributions
            rate: float | Rule = self.group.account_rate
            if name != MEMBERS_OWN:
                credits, rate = tier.accounts[name].credits, tier.accounts[name].interest_rate
                census = own_column(name), known_pay(name)
            is_known = self.holdings.has(census[1])
            is_known &= not (self.group.is_after_drop and name == MEMBERS_OWN)
            self._accounts[name] = Account(
                Credits(credits, self.moment, self.in_dollars, self.is_ever_paid),
                self.moment.read(rate, self.is_ever_paid),
                self.today,
                self.holdings,
                census if is_known else None,
            )
        return self._accounts[name]

    @property
    def in_dollars(self) -> Callable[[Node, InDollars], Value]:
        """Not a method: an account that held one would keep these arrays from being freed."""
        return partial(_in_dollars, self.pay, self.holdings)

    def meets(self, benefit: Benefit) -> Value:
        """Its conditions, which are worked out only once."""
        if id(benefit) not in self._met:
            self._met[id(benefit)] = self.moment.value(benefit.eligibility)
        return self._met[id(benefit)]

    def is_eligible(self, kind: str) -> Mask:
        """For `retirement`, an `unreduced` one, or `drop`."""
        return np.broadcast_to(
            self.moment.value(self.group.tier.eligibility_for(kind)), self.age.shape
        )

    @cached_property
    def can_retire(self) -> Mask:
        return self.is_eligible("retirement")

    @cached_property
    def exits(self) -> list[Exit]:
        group, is_last = self.group, self.age >= self.group.assumptions.retirement.last_age
        must_leave = is_last & self.is_ever_paid  # later steps only fill the array
        chances: dict[tuple[Decrement, float, int], Array] = {  # exits that are alike are one
            ("retirement", 0.0, 0): 1.0 * (must_leave & self.can_retire),
            ("termination", 0.0, 0): 1.0 * (must_leave & ~self.can_retire),
        }
        left = 1.0 * ~is_last
        for decrement, rate, years_in_drop in self._decrements(~is_last):
            chance, key = (
                np.minimum(rate, left),
                (decrement, group.offset(decrement), years_in_drop),
            )
            chances[key], left = chances.get(key, 0) + chance, left - chance
        return [Exit(cause, at, x, years) for (cause, at, years), x in chances.items() if x.any()]

    def _decrements(self, applies: Mask) -> Iterator[tuple[Decrement, Array, int]]:
        """In order, with the rates of each and the years in DROP that come first."""
        assumptions = self.group.assumptions

        def rates(assumed: Rates, where: Mask) -> Array:
            return self.rates(assumed, applies & where) * where

        yield "death", self.lives.look_up(self.lives.member("active").survival.linear), 0
        for name in () if self.group.is_after_drop else BEFORE_RETIREMENT:
            stop = (assumed := getattr(assumptions, name)).stops_at
            goes_on = ~self.is_eligible(stop.removesuffix("_eligibility")) if stop else applies
            yield name, rates(assumed, goes_on), 0
        if (election := assumptions.drop) and not election.is_nothing and self.group.tier.drop:
            could_enter = self.can_retire & self.is_eligible("drop")
            yield "retirement", rates(election, could_enter), self.years_in_drop
        yield "retirement", rates(assumptions.retirement, self.can_retire), 0

    def chance_of(self, cause: Decrement) -> Array:
        return sum((x.chance for x in self.exits if x.cause == cause), np.zeros(self.age.shape))

    @cached_property
    def staying(self) -> Array:
        return np.maximum(1 - sum(decrement.chance for decrement in self.exits), 0)

    @cached_property
    def from_entry(self) -> View:
        return View(self.service, arrays.product_before(self.staying))

    @cached_property
    def from_today(self) -> View:
        is_ahead = self.year >= 0
        staying = np.where(is_ahead, self.staying, 1.0)
        return View(self.year, arrays.product_before(staying) * is_ahead)


def _in_dollars(pay: Array, holdings: Holdings, node: Node, rule: InDollars) -> Value:
    """Each step's `pay`, or one of the plan's own columns."""
    if node.value == "pay":
        return rule.dollars.unit("pay") * rule.dollars.at(pay)
    unit = own_column(node.value)
    return rule.dollars.unit(unit) if holdings.has(unit) else 0.0
