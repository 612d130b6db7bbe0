"""The terms of a parsed rule. Each has a value in a scope, which gives its names and functions.

Dollars are plain numbers here, and `None` is the lack of a value.
"""

import operator
from math import floor
from typing import NamedTuple

ARITHMETIC = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: 0 if a == b == 0 else a / b,
    "**": operator.pow,
}
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
FUNCTIONS = {"min": min, "max": max, "floor": floor}


def holds(term, scope):
    """In `years_until` and its like, a benefit's name stands for its eligibility."""
    value = term.value(scope)
    return scope.eligible(value) if isinstance(value, str) else value


class Literal(NamedTuple):
    written: object

    def value(self, scope):
        return self.written


class Word(NamedTuple):
    """A name, or else a code."""

    word: str

    def value(self, scope):
        return scope.names.get(self.word, self.word)


class Applied(NamedTuple):
    """Arithmetic, a table, or a function that needs no more than its arguments."""

    function: object
    arguments: tuple

    def value(self, scope):
        values = [each.value(scope) for each in self.arguments]
        return None if None in values else self.function(*values)


class Asked(NamedTuple):
    """A function that depends on the member. It is given its argument unread."""

    function: str
    argument: tuple

    def value(self, scope):
        return getattr(scope, self.function)(self.argument)


class Eligible(NamedTuple):
    benefit: str

    def value(self, scope):
        return scope.eligible(self.benefit)


class Comparison(NamedTuple):
    compare: object
    left: tuple
    right: tuple

    def value(self, scope):
        left, right = self.left.value(scope), self.right.value(scope)
        return left is not None and right is not None and self.compare(left, right)


class Not(NamedTuple):
    condition: tuple

    def value(self, scope):
        return not self.condition.value(scope)


class All(NamedTuple):
    conditions: tuple

    def value(self, scope):
        return all(each.value(scope) for each in self.conditions)


class Any(NamedTuple):
    conditions: tuple

    def value(self, scope):
        return any(each.value(scope) for each in self.conditions)


class Choice(NamedTuple):
    condition: tuple
    then: tuple
    otherwise: tuple

    def value(self, scope):
        return (self.then if self.condition.value(scope) else self.otherwise).value(scope)
