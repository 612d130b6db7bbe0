"""Members' dollars as a formula sees them, and rules that are worked out on them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from entryage.plan.language.moments import Moment
from entryage.rules.evaluation import ARITHMETIC, Evaluator, Value
from entryage.rules.tree import COMPARISONS, Node
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, at_places, later
from entryage.valuation.arithmetic.members import MemberCells, Ordering, Pieces
from entryage.valuation.arithmetic.scaled import Totals, Unit


@dataclass(frozen=True, eq=False)
class Holdings:
    """The dollars of the members of a set of rows."""

    totals: Totals
    member_cells: Callable[[], MemberCells]
    # How far each account's balance in the census is above the career's own. Where it can be, it is
    # so much of some other units, by row.
    excesses: dict[Unit, Mapping[Unit, Array]] = field(default_factory=dict)
    is_ahead: Mask | bool = True  # [row, step]: the steps that an excess applies to
    has_balances: bool = True  # or else accounts are what the careers would have built
    cells: dict[Unit, Array] = field(default_factory=dict)  # [cell], as they are asked for
    orderings: dict[tuple[Unit, Unit], Ordering] = field(default_factory=dict)

    @property
    def at_entry(self) -> "Holdings":
        return replace(self, has_balances=False)

    def has(self, unit: Unit) -> bool:
        return bool(self.totals[unit].any())

    def by_cell(self, unit: Unit) -> Array:
        if unit not in self.cells:
            cells, parts = self.member_cells(), self.excesses.get(unit, {})
            amounts = [cells.dollars(each) * x[cells.row] for each, x in parts.items()]
            self.cells[unit] = np.sum(amounts, axis=0) if amounts else cells.dollars(unit)
        return self.cells[unit]

    def ordering(self, *units: Unit) -> Ordering:
        first, second = units
        if (first, second) not in self.orderings:
            amounts = self.by_cell(first), self.by_cell(second)
            self.orderings[first, second] = Ordering.of(self.member_cells(), *amounts)
        return self.orderings[first, second]


class Dollars(ABC):
    """A formula reads everything through this, and says what it chose by the dollars.

    Between two members for whom every choice is the same, the formula must be linear.
    """

    places: Whole | None = None  # in a flattened [row, step]; none for the whole of one
    has_balances: bool  # whether the census's balances count

    @abstractmethod
    def at(self, by_row: Value) -> Value:
        """Something that broadcasts to [row, step], at these places."""

    @abstractmethod
    def unit(self, name: Unit) -> Array: ...

    @abstractmethod
    def own(self, by_cell: Callable[[], Array]) -> Array:
        """Something that is already worked out by [cell, step]."""

    @abstractmethod
    def piecewise(self, pieces: Pieces) -> Array:
        """Something that is already worked out for each piece of a row."""

    @abstractmethod
    def chose(self, choice: Value, *, sets_form: bool = False) -> None:
        """With `sets_form`, the choice also decides when the amount is paid."""

    @abstractmethod
    def is_curved(self) -> None:
        """Says that the formula is not linear between choices after all."""


@dataclass
class PerDollar(Dollars):
    """A member with a dollar of one unit, or of every one, at every step of every row."""

    only: Unit | None = None
    has_balances: bool = True
    units: dict[Unit, None] = field(default_factory=dict)  # those that were asked for, in order
    has_choices: bool = False
    has_own_forms: bool = False
    has_curves: bool = False

    def at(self, by_row: Value) -> Value:
        return by_row

    def unit(self, name: Unit) -> Array:
        self.units[name] = None
        return np.full((1, 1), float(self.only in (None, name)))

    def own(self, by_cell: Callable[[], Array]) -> Array:
        self.is_curved()
        return np.ones((1, 1))

    def piecewise(self, pieces: Pieces) -> Array:
        self.has_choices = True
        return self.unit("members") + self.unit("pay")

    def chose(self, choice: Value, *, sets_form: bool = False) -> None:
        self.has_choices = True
        self.has_own_forms |= sets_form

    def is_curved(self) -> None:
        self.has_curves = True


@dataclass
class OfMembers(Dollars):
    """Those of `cells`, each at its own place; or if there are `counts`, at so many places."""

    holdings: Holdings
    shape: tuple[int, ...]
    cells: Whole
    places: Whole = field()
    counts: Whole | None = None  # along the last axis
    choices: list[Value] | None = None  # they are kept only if there is a list for them
    _units: dict[Unit, Array] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.has_balances = self.holdings.has_balances

    def at(self, by_row: Value) -> Value:
        return at_places(by_row, self.shape, self.places) if getattr(by_row, "ndim", 0) else by_row

    def unit(self, name: Unit) -> Array:
        if name not in self._units:
            self._units[name] = self._repeated(self.holdings.by_cell(name).take(self.cells))
        return self._units[name]

    def own(self, by_cell: Callable[[], Array]) -> Array:
        steps = self.shape[1]
        entries: Whole = self._repeated(self.cells * steps) + self.places % steps
        return by_cell().take(entries)

    def piecewise(self, pieces: Pieces) -> Array:
        steps, piece = self.shape[1], self._repeated(pieces.of_cell.take(self.cells))
        self.chose(piece)
        entries = piece * steps + self.places % steps
        found: Array = pieces.on_pay.take(entries) * self.unit("pay")
        found += pieces.fixed.take(entries) * self.unit("members")
        return found

    def _repeated(self, by_cell: NDArray[Any]) -> NDArray[Any]:
        return by_cell if self.counts is None else by_cell.repeat(self.counts, axis=-1)

    def chose(self, choice: Value, *, sets_form: bool = False) -> None:
        if self.choices is not None:
            self.choices.append(choice)

    def is_curved(self) -> None:
        pass


class Earlier(Dollars):
    """At each step, what was so `years` before it."""

    def __init__(self, now: Dollars, years: int, shape: tuple[int, ...]) -> None:
        self.now, self.years, self.shape, self.places = now, years, shape, now.places
        self.has_balances = now.has_balances

    def at(self, by_row: Value) -> Value:
        if not np.ndim(by_row):
            return by_row
        steps = np.maximum(np.arange(self.shape[1]) - self.years, 0)
        return self.now.at(np.broadcast_to(by_row, self.shape)[:, steps])

    def unit(self, name: Unit) -> Array:
        return self.now.unit(name)

    def own(self, by_cell: Callable[[], Array]) -> Array:
        return self.now.own(lambda: later(by_cell(), self.years))

    def piecewise(self, pieces: Pieces) -> Array:
        return self.now.piecewise(pieces.mapped(lambda x: later(x, self.years)))

    def chose(self, choice: Value, *, sets_form: bool = False) -> None:
        self.now.chose(choice, sets_form=sets_form)

    def is_curved(self) -> None:
        self.now.is_curved()


@dataclass(frozen=True)
class InDollars(Evaluator):
    """Whatever has no dollars in it is worked out by row, and once."""

    dollars: Dollars
    moment: Moment
    named: Callable[[Node, "InDollars"], Value]  # the names and functions that come to dollars

    def value(self, node: Node) -> Value:
        if not node.has_dollars:
            return self.dollars.at(self.moment.remembered(node))
        if node.op == "literal":
            return node.value * self.dollars.unit("members") if node.value else 0.0
        return super().value(node)

    def of_member(self, node: Node) -> Value:
        return self.named(node, self)

    def applied(self, node: Node, values: list[Value]) -> Value:
        op, on_dollars = node.op, [arg.kind == "dollars" for arg in node.args]
        if (op == "table" and any(on_dollars)) or (op == "/" and on_dollars[1]):
            self.dollars.is_curved()
        elif op in COMPARISONS and any(on_dollars):
            self.dollars.chose(np.sign(values[0] - values[1]))
        elif op in ("min", "max") and any(on_dollars):
            *so_far, found = accumulate(values, ARITHMETIC[op])
            for best, other in zip(so_far, values[1:], strict=True):
                self.dollars.chose(best < other)
            return found
        found = super().applied(node, values)
        return (
            found * self.dollars.unit("members")
            if op == "table" and node.value.is_dollars
            else found
        )
