"""An account that grows by credits and interest over a career. Arrays are [row, step]."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from entryage.plan.language.fields import Rule, rules_in
from entryage.plan.language.moments import A_VALUE, Moment
from entryage.plan.provisions.accounts import Contribution
from entryage.plan.provisions.formulas import at_least_nothing
from entryage.rules.evaluation import Value
from entryage.rules.tree import Node
from entryage.threads import cached_property
from entryage.valuation.arithmetic import arrays
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole
from entryage.valuation.arithmetic.dollars import (
    Dollars,
    Earlier,
    Holdings,
    InDollars,
    OfMembers,
    PerDollar,
)
from entryage.valuation.arithmetic.members import Pieces
from entryage.valuation.arithmetic.scaled import Amount, Unit
from entryage.valuation.arithmetic.sharing import for_members, in_pieces


@dataclass(frozen=True, eq=False)
class Credits:
    """What is added in each step."""

    contributions: list[Contribution]
    moment: Moment
    named: Callable[[Node, InDollars], Value]
    matters: Mask

    def __call__(self, dollars: Dollars) -> Value:
        total: Value = 0.0
        for tree, rule in self._trees:
            amount = InDollars(dollars, self.moment, self.named).value(tree)
            total = total + checked(amount, rule, self.moment, dollars, self.matters)
        return total

    @cached_property
    def _trees(self) -> list[tuple[Node, Rule | None]]:
        for each in self.contributions:
            for rule in (x for x in rules_in(each) if not x.tree.has_dollars):
                self.moment.read(rule, self.matters & self.moment.value(each.is_due))
        return [
            (at_least_nothing(x.tree), next(iter(rules_in(x)), None)) for x in self.contributions
        ]


def checked(amount: Value, rule: object, moment: Moment, dollars: Dollars, matters: Mask) -> Value:
    """Raises if a rule's amount has no value where that `matters`. Elsewhere that is 0."""
    if not isinstance(rule, Rule) or np.all(is_sound := np.isfinite(amount)):
        return amount
    if np.any(is_faulty := ~is_sound & dollars.at(matters)):
        facts = {x: dollars.at(moment.facts[x]) for x in ("age", "service") if x in moment.facts}
        raise rule.error(f"an amount {moment.given(**facts).whose(is_faulty)}. {A_VALUE}")
    return np.where(is_sound, amount, 0.0)


@dataclass(frozen=True, eq=False)
class Account:
    credits: Credits
    rate: Array | float  # of interest
    today: Whole  # [row]
    holdings: Holdings
    # The census's balance, and the pay of those who have one. None if it is not to be used.
    census: tuple[Unit, Unit] | None
    _interest: dict[float, Array] = field(default_factory=dict, init=False)
    _balances: dict[tuple[float, bool], Array] = field(default_factory=dict, init=False)
    _pieces: dict[float, Pieces] = field(default_factory=dict, init=False)

    @cached_property
    def credited(self) -> Amount:
        def formula(dollars: Dollars) -> list[tuple[None, Value]]:
            return [(None, self.credits(dollars))]

        return for_members(formula, self.holdings, self.credits.matters)[0][1]

    def balance(self, dollars: Dollars, offset: float) -> Value:
        """`offset` into each step."""
        if self._per_dollar is not None:
            own = dollars.unit("pay") * dollars.at(self._by_row(offset))
        elif self._credits_by_piece:
            own = dollars.piecewise(self._by_piece(self._credits_by_piece, offset))
        else:
            own = dollars.own(lambda: self._by_cell(offset))
        if self.census is None or not dollars.has_balances:
            return own
        excess = dollars.unit(self._excess(*self.census)) * dollars.at(self._since_today(offset))
        if isinstance(dollars, Earlier):  # a shortfall today may exceed an earlier balance
            dollars.chose(own + excess < 0)
            return np.maximum(own + excess, 0)
        return own + excess

    def _excess(self, balance: Unit, known_pay: Unit) -> Unit:
        """How far the census's balance is above the career's own, today."""
        holdings, unit = self.holdings, f"{balance} in excess"
        if unit not in holdings.excesses and self._per_dollar is not None:
            assumed = arrays.at_step(self._by_row(0.0), self.today)
            holdings.excesses[unit] = {balance: np.ones(len(assumed)), known_pay: -assumed}
        elif unit not in holdings.excesses:
            excess = holdings.by_cell(balance) - self._today_by_cell()
            holdings.excesses[unit] = {}
            holdings.cells[unit] = excess * (holdings.by_cell(known_pay) > 0)
        return unit

    def _today_by_cell(self) -> Array:
        if not (credits := self._credits_by_piece):
            row = self.holdings.member_cells().row
            by_cell: Array = np.vecdot(self._credits_by_cell, self._at_today[row])
            return by_cell
        today = credits.mapped(lambda x: np.vecdot(x, self._at_today[credits.row]))
        return today.fixed[today.of_cell] + today.on_pay[today.of_cell] * self.holdings.by_cell(
            "pay"
        )

    @cached_property
    def _per_dollar(self) -> Array | None:
        """The credits for a pay of 1, unless they are not in proportion to pay."""
        credits: Array = self.credits(probe := PerDollar()) * np.ones(self.credits.matters.shape)
        return None if probe.has_curves or probe.units.keys() - {"pay"} else credits

    def _by_row(self, offset: float) -> Array:
        if (offset, False) not in self._balances and self._per_dollar is not None:
            self._balances[offset, False] = self._grown(self._per_dollar, slice(None), offset)
        return self._balances[offset, False]

    @cached_property
    def _credits_by_piece(self) -> Pieces | None:
        """Where contributions go by bands of pay, most of a row's members share their bands."""
        return in_pieces(self.credited, self.credits, self.holdings, self.credits.matters.shape)

    def _by_piece(self, credits: Pieces, offset: float) -> Pieces:
        if offset not in self._pieces:
            self._pieces[offset] = credits.mapped(lambda x: self._grown(x, credits.row, offset))
        return self._pieces[offset]

    def _by_cell(self, offset: float) -> Array:
        """[cell, step]"""
        if (offset, True) not in self._balances:
            row = self.holdings.member_cells().row
            self._balances[offset, True] = self._grown(self._credits_by_cell, row, offset)
        return self._balances[offset, True]

    @cached_property
    def _credits_by_cell(self) -> Array:
        row, steps = self.holdings.member_cells().row, self.credits.matters.shape[1]
        cells, places = np.arange(len(row))[:, None], row[:, None] * steps + np.arange(steps)
        credits = self.credits(OfMembers(self.holdings, self.credits.matters.shape, cells, places))
        return np.broadcast_to(credits, places.shape)

    def _grown(self, credits: Array, row: Whole | slice, offset: float) -> Array:
        growth = (1 + self.rate) * np.ones((len(self.today), 1))
        at_entry = arrays.later(np.cumsum(credits * self._at_entry[row], axis=1), 1)
        at_entry *= (self._level * growth**offset)[row]
        return at_entry + credits * (offset * growth ** (offset / 2))[row] if offset else at_entry

    @cached_property
    def _level(self) -> Array:
        """What 1 at entry has become."""
        return arrays.product_before(1 + self.rate + np.zeros(self.credits.matters.shape))

    @cached_property
    def _at_entry(self) -> Array:
        """What 1 in the middle of each step is worth."""
        return 1 / (self._level * np.sqrt(1 + self.rate))

    @cached_property
    def _at_today(self) -> Array:
        """And today, for the steps before it."""
        is_past = np.arange(self.credits.matters.shape[1]) < self.today[:, None]
        return self._at_entry * arrays.at_step(self._level, self.today)[:, None] * is_past

    def _since_today(self, offset: float) -> Array:
        if offset not in self._interest:
            today = arrays.at_step(self._level, self.today)[:, None]
            self._interest[offset] = self._level / today * (1 + self.rate) ** offset
        return self._interest[offset]
