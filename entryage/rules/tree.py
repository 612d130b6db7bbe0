"""A rule as a typed tree. Text is parsed into one, and shorthand keys build the same nodes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal

Kind = Literal["condition", "number", "dollars", "date", "code"]
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
TESTS = (*COMPARISONS, "in", "and", "or", "not")


@dataclass(frozen=True)
class Node:
    """`op` is an operator, a function, or one of these, which have a `value`:

    - `literal`: a number, code or truth, or a date's ordinal;
    - `name`: the name of one of the member's quantities;
    - `table`: the `Table` that `args` are the keys of;
    - `defined`: the name of a definition, whose tree is the one argument;
    - `with`: the names that have other values in a definition. The arguments are what that comes
      to, and for its wording, the definition and those values;
    - `eligible`: the name of a benefit.
    """

    op: str
    kind: Kind
    args: tuple["Node", ...] = ()
    value: Any = None
    written: str = field(default="", compare=False)  # of a literal, such as 2.5%

    def walk(self) -> Iterator["Node"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def with_args(self, args: Iterable["Node"]) -> "Node":
        return replace(self, args=tuple(args))

    @cached_property
    def uses(self) -> frozenset[str]:
        """Every name, operator and function in it."""
        own = self.value if self.op == "name" else self.op
        return frozenset([own]).union(*(arg.uses for arg in self.args))

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(node.value for node in self.walk() if node.op == "name")

    @cached_property
    def has_dollars(self) -> bool:
        return self.kind == "dollars" or any(arg.has_dollars for arg in self.args)

    @cached_property
    def size(self) -> int:
        return 1 + sum(arg.size for arg in self.args)

    @cached_property
    def depth(self) -> int:
        return 1 + max((arg.depth for arg in self.args), default=0)

    @cached_property
    def may_be_negative(self) -> bool:
        """A comparison's own sides do not count, nor a table's keys."""
        if self.op == "table":
            return any(value < 0 for value in self.value.values)
        own = (arg.may_be_negative for arg in self.args[: 1 if self.op == "with" else None])
        if self.op == "max":
            return all(own)
        return self.kind != "condition" and (self.op in ("-", "negative") or any(own))

    def __add__(self, other: "Node | float") -> "Node":
        return apply("+", self, _as_node(other)) if other != 0 else self

    def __sub__(self, other: "Node | float") -> "Node":
        return apply("-", self, _as_node(other))

    def __mul__(self, other: "Node | float") -> "Node":
        return apply("*", self, _as_node(other))


def number(value: float) -> Node:
    return Node("literal", "number", value=float(value))


def dollars(value: float) -> Node:
    return Node("literal", "dollars", value=float(value))


def day(value: date) -> Node:
    return Node("literal", "date", value=value.toordinal())


def code(value: str) -> Node:
    return Node("literal", "code", value=value)


def name(word: str, kind: Kind) -> Node:
    return Node("name", kind, value=word)


ALWAYS, NEVER = (Node("literal", "condition", value=truth) for truth in (True, False))


def _as_node(value: Node | float) -> Node:
    return value if isinstance(value, Node) else number(value)


def apply(op: str, *args: Node) -> Node:
    """For operands that are known to suit it."""
    if op in TESTS:
        return Node(op, "condition", args)
    is_dollars = any(arg.kind == "dollars" for arg in args)
    is_ratio = op == "/" and args[1].kind == "dollars"
    return Node(op, "dollars" if is_dollars and not is_ratio else "number", args)


def choice(condition: Node, if_so: Node, if_not: Node) -> Node:
    return if_so if condition is ALWAYS else Node("if", if_so.kind, (condition, if_so, if_not))


def all_of(conditions: Iterable[Node]) -> Node:
    return _joined("and", [each for each in conditions if each is not ALWAYS], ALWAYS)


def any_of(conditions: Iterable[Node]) -> Node:
    return _joined("or", list(conditions), NEVER)


def _joined(op: str, conditions: list[Node], if_none: Node) -> Node:
    return apply(op, *conditions) if len(conditions) > 1 else next(iter(conditions), if_none)
