"""Working a tree out, on numbers or on arrays that broadcast together.

NaN stands for no value: it spreads through arithmetic, and fails every comparison.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from entryage.rules.tables import NEAR
from entryage.rules.tree import Node

Value = Any  # a number, truth or code, or an array of them


def _divided(top: Value, bottom: Value) -> Value:
    """0 ÷ 0 is 0, as for the part of a new member's service that came before a date."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(bottom == 0, np.where(top == 0, 0.0, np.nan), np.divide(top, bottom))[()]


def _power(base: Value, exponent: Value) -> Value:
    with np.errstate(all="ignore"):
        found = np.float_power(base, exponent)
    return np.where(np.isinf(found), np.nan, found)[()]


ARITHMETIC: dict[str, Callable[..., Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divided,
    "**": _power,
    "negative": operator.neg,
    "floor": lambda x: np.floor(x + NEAR),
    "min": lambda *each: reduce(np.minimum, each),
    "max": lambda *each: reduce(np.maximum, each),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": lambda a, b: (a < b) | (a > b),
    "in": lambda x, *listed: reduce(operator.or_, (x == each for each in listed)),
    "not": np.logical_not,
}


class Evaluator(ABC):
    """A branch that a single truth rules out is never worked out."""

    @abstractmethod
    def of_member(self, node: Node) -> Value:
        """A name, or a function that is more than arithmetic."""

    def value(self, node: Node) -> Value:
        op, args = node.op, node.args
        if op == "literal":
            return node.value
        if op in ("defined", "with"):
            return self.value(args[0])
        if op in ("and", "or"):
            return self._joined(args, decisive=op == "or")
        if op == "if":
            if not isinstance(test := self.value(args[0]), np.ndarray):
                return self.value(args[1] if test else args[2])
            return np.where(test, self.value(args[1]), self.value(args[2]))
        if op == "table" or op in ARITHMETIC:
            return self.applied(node, [self.value(arg) for arg in args])
        return self.of_member(node)

    def applied(self, node: Node, values: list[Value]) -> Value:
        return (node.value.at if node.op == "table" else ARITHMETIC[node.op])(*values)

    def _joined(self, conditions: tuple[Node, ...], *, decisive: bool) -> Value:
        arrays = []
        for found in map(self.value, conditions):
            if isinstance(found, np.ndarray):
                arrays.append(found)
            elif bool(found) == decisive:
                return decisive
        return (
            reduce(operator.or_ if decisive else operator.and_, arrays) if arrays else not decisive
        )
