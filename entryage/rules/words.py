"""A tree in words, for a reader who does not know the language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from entryage.rules.tree import Node

SIGNS = {"+": "+", "-": "−", "*": "×", "/": "÷", "**": "to the power of"}
RELATIONS = {
    "<": "is under",
    "<=": "is at most",
    ">": "is over",
    ">=": "is at least",
    "==": "is",
    "!=": "is not",
}
OF_DATES = {"<": "is before", "<=": "is on or before", ">": "is after", ">=": "is on or after"}
# How tightly each binds. A phrase such as "the greater of" has no clear end, so it binds least.
BINDING = {"if": 0, "or": 1, "and": 2, "not": 3, **dict.fromkeys((*RELATIONS, "in"), 4)}
BINDING |= {"+": 5, "-": 5, "*": 6, "/": 6, "negative": 7, "**": 8}
PHRASE, WORD = 0, 9


def table_title(name: str, label: Callable[[str], str]) -> str:
    return ", ".join(map(label, name.split(".", 1)))


@dataclass(frozen=True)
class Wording:
    phrases: Mapping[str, str]  # for names, and for functions with {} for the argument
    label: Callable[[str], str]  # for the plan's own names

    def of(self, node: Node) -> str:
        op, args = node.op, node.args
        if op == "literal":
            return self._literal(node)
        if op in ("name", "defined"):
            own = self.phrases.get(node.value) if op == "name" else None
            return own or f"“{self.label(node.value)}”"
        if op == "with":
            given = zip(node.value, args[2:], strict=True)
            each = (
                f"{self.phrases.get(x) or self.label(x)} taken as {self._within(y, 5)}"
                for x, y in given
            )
            return f"{self.of(args[1])}, with {' and '.join(each)}"
        if op == "eligible":
            return self.phrases[op].format(
                self.phrases.get(f"{op} {node.value}") or self._own(node)
            )
        if op == "table":
            keys = " and ".join(self._within(key, BINDING["+"]) for key in args)
            return f"the table “{table_title(node.value.name, self.label)}” at {keys}"
        if op == "if":
            test, if_so, if_not = args
            return f"{self._within(if_so, 1)} if {self.of(test)}, otherwise {self.of(if_not)}"
        if op in ("min", "max"):
            *others, last = (self._within(arg, 1) for arg in args)
            word = {"min": ("lesser", "least"), "max": ("greater", "greatest")}[op][len(others) > 1]
            return f"the {word} of {', '.join(others)} and {last}"
        if op in BINDING:
            return self._operation(node)
        binding = BINDING["not"] if args[0].kind == "condition" else WORD
        return self.phrases[op].format(self._within(args[0], binding))

    def _own(self, node: Node) -> str:
        return f"“{self.label(node.value)}”"

    def _operation(self, node: Node) -> str:
        op, binding = node.op, BINDING[node.op]
        if op == "not" and node.args[0].op == "in":
            return self._membership(node.args[0], "is not")
        if op == "in":
            return self._membership(node, "is")
        if op in ("not", "negative"):
            return {"not": "not ", "negative": "−"}[op] + self._within(node.args[0], WORD)
        if op in ("and", "or"):  # brackets spare the reader from knowing which comes first
            return f" {op} ".join(self._within(arg, BINDING["not"]) for arg in node.args)
        left, right = node.args
        between = SIGNS.get(op) or (OF_DATES if left.kind == "date" else RELATIONS)[op]
        sides = self._within(left, binding + (op == "**")), self._within(right, binding + 1)
        is_years = op in RELATIONS and (left.value, right.op) == ("service", "literal")
        unit = " year" if right.value == 1 else " years"
        return f" {between} ".join(sides) + (unit if is_years else "")

    def _membership(self, node: Node, verb: str) -> str:
        first, *listed = (self._within(arg, BINDING["+"]) for arg in node.args)
        return f"{first} {verb} {' or '.join(listed)}"

    def _within(self, node: Node, binding: int) -> str:
        is_word = node.op in ("literal", "name", "defined", "eligible") or (
            node.op not in (*BINDING, "min", "max", "table", "with") and not node.args[0].args
        )
        own = WORD if is_word else BINDING.get(node.op, PHRASE)
        return self.of(node) if own >= binding else f"({self.of(node)})"

    def _literal(self, node: Node) -> str:
        value = node.value
        if node.kind == "condition":
            return "always" if value else "never"
        if node.kind == "date":
            when = date.fromordinal(value)
            return f"{when:%B} {when.day}, {when.year}"
        if node.kind == "code":
            return self.phrases.get(f"code {value}") or self.label(value)
        if node.kind == "dollars":
            return f"${value:,.2f}".removesuffix(".00")
        return node.written or f"{value:g}"
