"""From a rule's syntax to a typed tree, with every name looked up and every operand checked."""

import ast
from collections.abc import Collection, Iterable, Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import Protocol

from entryage.rules.syntax import RuleError, parse
from entryage.rules.tables import Table
from entryage.rules.tree import ALWAYS, NEVER, Kind, Node, all_of, apply, choice, code, dollars

MOST_TERMS, DEEPEST = 2_000, 60
OPERATORS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "**",
}
OPERATORS |= {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
OPERATORS |= {ast.And: "and", ast.Or: "or"}
TRUTHS = {"true": ALWAYS, "yes": ALWAYS, "false": NEVER, "no": NEVER}
REPLACEABLE = ("number", "dollars", "condition")
OWN_FUNCTIONS = ("min", "max", "floor")
WANTED: dict[Kind, str] = {
    "condition": "a condition",
    "number": "a number",
    "dollars": "dollars",
    "date": "a date",
    "code": "a code",
}
EXAMPLES: dict[Kind, str] = {
    "condition": "age >= 60",
    "dollars": "$1,200 or 2% * average_pay",
    "date": "2011-07-01",
}
TOO_DEEP = f"a rule that is nested at most {DEEPEST} deep, with its definitions written out"
WHAT_IF_COVERS = (
    "brackets to show what the `if` covers: a - (b if c else 0), or (a - b) if c else 0"
)
# A table's title for its keys, and the names that it is not to be looked up by.
OTHER_KEYS = {"age": ("service",), "service": ("age", "entry_age")}


class Vocabulary(Protocol):
    """What words mean where a rule stands. Each may raise ValueError with what was expected."""

    def name(self, word: str) -> Node | None: ...

    def benefit(self, word: str) -> Node | None:
        """Eligibility for the benefit of that name."""

    def function(self, word: str) -> tuple[Kind, Kind] | None:
        """The kinds of its one argument and of its result."""

    def table(
        self, word: str, column: str | None, keys: Sequence[Collection[str] | None]
    ) -> Table | None:
        """`keys` has each key's codes, or none for a number."""

    def codes(self, name: str) -> Collection[str]: ...

    def words(self, role: str) -> Iterable[str]:
        """Every `name`, `benefit`, or thing to `call`."""


def tree_of_text(
    text: str, vocabulary: Vocabulary, kind: Kind | None = None, codes: Collection[str] = ()
) -> Node:
    """Raises RuleError. With `codes`, it must come to one of them."""
    checker = _Checker(text, vocabulary)
    return checker.of_kind(kind, checker.root, codes) if kind else checker.node(checker.root)


def nearest(word: str, known: Iterable[str], what: str) -> str:
    """What was expected in its place."""
    by_case = {each.lower(): each for each in known}
    found = get_close_matches(word.lower(), by_case, n=1, cutoff=0)
    return f"{what}; the nearest is {by_case[found[0]]}" if found else what


class _Checker:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        syntax = parse(text)
        self.root, self.tokens, self.vocabulary = syntax.root, syntax.tokens, vocabulary
        self.depth = 0

    def node(self, part: ast.expr, codes: Collection[str] = ()) -> Node:
        self.depth += 1
        try:
            if self.depth > DEEPEST or (tree := self._node(part, codes)).depth > DEEPEST:
                raise ValueError(TOO_DEEP)
            if tree.size > MOST_TERMS:
                raise ValueError(f"at most {MOST_TERMS:,} terms, with its definitions written out")
        except ValueError as error:
            raise RuleError(str(error), part.col_offset) from None
        self.depth -= 1
        return tree

    def of_kind(self, kind: Kind, part: ast.expr, codes: Collection[str] = ()) -> Node:
        return _as_kind(kind, self.node(part, codes), part)

    def _node(self, part: ast.expr, codes: Collection[str]) -> Node:
        match part:
            case ast.Name():
                return self._token(self.tokens[part.col_offset], codes)
            case ast.BoolOp(op, values):
                return apply(OPERATORS[type(op)], *(self.of_kind("condition", x) for x in values))
            case ast.UnaryOp(ast.Not(), operand):
                return apply("not", self.of_kind("condition", operand))
            case ast.UnaryOp(ast.USub(), operand):
                return apply("negative", *self._alike([operand]))
            case ast.UnaryOp(ast.UAdd(), operand):
                return self._alike([operand])[0]
            case ast.BinOp(left, op, right) if type(op) in OPERATORS:
                return self._arithmetic(OPERATORS[type(op)], left, right)
            case ast.Compare(left, ops, others):
                pairs = zip(ops, pairwise([left, *others]), strict=True)
                return all_of([self._comparison(op, *sides) for op, sides in pairs])
            case ast.IfExp(test, body, orelse):
                sides = _matched([(self.node(x, codes), x) for x in (body, orelse)])
                if sides[0].kind == "date":
                    raise ValueError("a choice between numbers, dollars or conditions")
                if _is_bare_sum(body, part) and _is_zero(sides[1]):
                    raise ValueError(WHAT_IF_COVERS)
                return Node("if", sides[0].kind, (self.of_kind("condition", test), *sides))
            case ast.Call(ast.Name() as callee, args, []) if args:
                return self._call(self._word(callee), None, args)
            case ast.Call(ast.Attribute(ast.Name() as callee, column) as whole, args, []) if args:
                header = self.tokens[(whole.end_col_offset or 0) - len(column)]
                text = header if isinstance(header, str) else header.written or str(header.value)
                return self._call(self._word(callee), text, args)
            case ast.Call(ast.Name() as callee, [], given) if given and all(x.arg for x in given):
                return self._with(callee, given)
            case ast.Call(_, _, [first, *_]):
                raise RuleError(
                    "== to compare, or only names with = after a definition", first.col_offset
                )
            case ast.Tuple([ast.Compare() | ast.BoolOp(), second, *_]):
                raise RuleError("`and` or `or` before this, and no comma", second.col_offset)
            case ast.Tuple():
                raise ValueError("one value. Write decimals with a point, and dollars as $1,200")
            case ast.Attribute() | ast.Call(_, []):
                raise ValueError("a key in brackets after it, such as (age)")
        raise ValueError("a number, a name, or a function with its values in brackets")

    def _word(self, part: ast.Name) -> str:
        if not isinstance(word := self.tokens[part.col_offset], str):
            raise ValueError("an operator, such as *, before the bracket")
        return word

    def _token(self, token: Node | str, codes: Collection[str]) -> Node:
        text = token if isinstance(token, str) else token.written or str(token.value)
        if text in codes:
            return code(text)
        if isinstance(token, str) and (known := self.vocabulary.name(token) or TRUTHS.get(token)):
            return known
        if codes:
            raise ValueError(f"one of {', '.join(codes)}")
        if isinstance(token, Node):
            return token
        if token in self.vocabulary.words("benefit"):
            raise ValueError(f"eligible({token}), since {token} is a benefit")
        if token in (*self.vocabulary.words("call"), *OWN_FUNCTIONS):
            raise ValueError(f"brackets after it, as in {token}(…)")
        raise ValueError(nearest(token, self.vocabulary.words("name"), "a known name"))

    def _alike(self, parts: Sequence[ast.expr]) -> list[Node]:
        """All numbers, or all dollars."""
        return _matched([(self._amount(part), part) for part in parts])

    def _amount(self, part: ast.expr) -> Node:
        tree = self.node(part)
        return tree if tree.kind == "dollars" else _as_kind("number", tree, part)

    def _arithmetic(self, op: str, left: ast.expr, right: ast.expr) -> Node:
        if op in ("+", "-"):
            return apply(op, *self._alike([left, right]))
        if op == "**":
            return apply(op, self.of_kind("number", left), self.of_kind("number", right))
        first, second = self._amount(left), self._amount(right)
        if second.kind == "dollars" and (first.kind == "dollars") == (op == "*"):
            _as_kind("number", second, right)
        above = first.args[-1] if first.op == "*" else first
        if op == "/" and second.written.endswith("%") and above.written[:1].isdecimal():
            raise RuleError("the % on top of a fraction, as in 5% / 12", right.col_offset)
        return apply(op, first, second)

    def _comparison(self, op: ast.cmpop, left: ast.expr, right: ast.expr) -> Node:
        first = self.node(left)
        if first.kind == "code" or isinstance(op, ast.In | ast.NotIn):
            return self._membership(op, first, left, right)
        sign, (first, second) = (
            OPERATORS[type(op)],
            _matched([(first, left), (self.node(right), right)]),
        )
        if first.kind == "date":
            if sign in ("==", "!=") or (first.op == "literal") == (second.op == "literal"):
                raise ValueError("a date column that is <, <=, > or >= a date such as 2011-07-01")
        elif first.kind == "condition":
            if sign not in ("==", "!="):
                raise ValueError("numbers on both sides of this comparison")
            same = choice(first, second, apply("not", second))
            return same if sign == "==" else apply("not", same)
        return apply(sign, first, second)

    def _membership(self, op: ast.cmpop, first: Node, left: ast.expr, right: ast.expr) -> Node:
        if not isinstance(op, ast.In | ast.NotIn | ast.Eq | ast.NotEq):
            raise ValueError("==, != or `in` to compare a code")
        is_list = isinstance(op, ast.In | ast.NotIn) and isinstance(right, ast.Tuple)
        items = right.elts if is_list and isinstance(right, ast.Tuple) else [right]
        if first.kind == "code":
            known = self._codes(first)
            found = apply("in", first, *(self.of_kind("code", x, known) for x in items))
        else:
            _as_kind("number", first, left)
            found = apply("in", first, *(self.of_kind("number", x) for x in items))
        return apply("not", found) if isinstance(op, ast.NotIn | ast.NotEq) else found

    def _codes(self, tree: Node) -> Collection[str]:
        """Those that it can come to."""
        if tree.op in ("literal", "name"):
            return [tree.value] if tree.op == "literal" else self.vocabulary.codes(tree.value)
        inner = (x for arg in tree.args if arg.kind == "code" for x in self._codes(arg))
        return list(dict.fromkeys(inner))

    def _call(self, word: str, column: str | None, args: list[ast.expr]) -> Node:
        if column is None and word in ("min", "max"):
            if len(args) < 2:
                raise ValueError(f"two or more values for {word}")
            return apply(word, *self._alike(args))
        kinds: tuple[Kind, Kind] | None = ("number", "number")
        if column is None and (word == "floor" or (kinds := self.vocabulary.function(word))):
            if len(args) != 1 or kinds is None:
                raise ValueError(f"one value for {word}")
            return self._function(word, *kinds, args[0])
        return self._lookup(word, column, args)

    def _function(self, word: str, takes: Kind, gives: Kind, part: ast.expr) -> Node:
        token = self.tokens[part.col_offset] if isinstance(part, ast.Name) else None
        arg = None
        if takes == "condition" and isinstance(token, str):
            arg = self.vocabulary.benefit(token)
            if arg is None and self.vocabulary.name(token) is None:
                expected = nearest(token, self.vocabulary.words("benefit"), "a benefit's name")
                raise RuleError(expected, part.col_offset)
        arg = arg or self.of_kind(takes, part)
        if takes == "date" and arg.op != "literal":
            raise RuleError("a date such as 2011-07-01", part.col_offset)
        if arg.has_dollars and takes != "dollars" and word != "floor":
            raise RuleError(f"no dollars within {word}", part.col_offset)
        return arg if word == "eligible" else Node(word, gives, (arg,))

    def _with(self, callee: ast.Name, given: list[ast.keyword]) -> Node:
        """A definition, with other values for some of its names."""
        if (usual := self.node(callee)).op != "defined":
            raise ValueError("the name of a definition before the bracket")
        within = {
            x.value: x
            for x in usual.args[0].walk()
            if x.op in ("name", "defined") and x.kind in REPLACEABLE
        }
        values: dict[str, Node] = {}
        for each in given:
            if (word := self.tokens[each.col_offset]) not in within.keys() - values.keys():
                expected = nearest(str(word), within, f"a name that {usual.value} uses, once")
                raise RuleError(expected, each.col_offset)
            values[str(word)] = self.of_kind(within[word].kind, each.value)
        shown = (usual, *values.values())
        return Node("with", usual.kind, (_replaced(usual.args[0], values), *shown), tuple(values))

    def _lookup(self, word: str, column: str | None, args: list[ast.expr]) -> Node:
        if word not in (known := [*self.vocabulary.words("call"), *OWN_FUNCTIONS]):
            raise ValueError(nearest(word, known, "a function, or a table in tables/"))
        if len(args) > 2:
            raise ValueError("one key or two for a table")
        keys = []
        for part in args:
            key = self.node(part)
            if key.kind == "date":
                _as_kind("number", key, part)
            keys.append(choice(key, code("yes"), code("no")) if key.kind == "condition" else key)
        codes = [self._codes(key) if key.kind == "code" else None for key in keys]
        if (table := self.vocabulary.table(word, column, codes)) is None:
            raise ValueError(f"a table before the point, and {word} is a function")
        for axis, key, part in zip(table.axes, keys, args, strict=True):
            title = axis.title.lower().removeprefix("years of ")
            if key.op == "name" and key.value in OTHER_KEYS.get(title, ()):
                raise RuleError(f"{title} here, since that is the table's key", part.col_offset)
        return Node("table", "dollars" if table.is_dollars else "number", tuple(keys), table)


def _replaced(tree: Node, values: dict[str, Node]) -> Node:
    if tree.op in ("name", "defined") and tree.value in values:
        return values[tree.value]
    if tree.op in ("defined", "with"):
        return _replaced(tree.args[0], values)
    return tree.with_args(_replaced(arg, values) for arg in tree.args)


def _matched(found: Sequence[tuple[Node, ast.expr]]) -> list[Node]:
    """Of one kind. Where dollars meet a number, it is the number that is at fault."""
    kinds = [tree.kind for tree, _ in found]
    kind: Kind = "dollars" if "dollars" in kinds else kinds[0]
    return [_as_kind(kind, tree, part) for tree, part in found]


def _as_kind(kind: Kind, tree: Node, part: ast.expr) -> Node:
    if tree.kind == kind:
        return tree
    if kind == "dollars" and tree.kind == "number" and _is_zero(tree):
        return dollars(0)
    example = f", such as {EXAMPLES[kind]}," if kind in EXAMPLES else ""
    is_table = kind == "dollars" and any(node.op == "table" for node in tree.walk())
    hint = ". A table of dollars says `unit: dollars`, under `tables`" * is_table
    raise RuleError(f"{WANTED[kind]}{example} and not {WANTED[tree.kind]}{hint}", part.col_offset)


def _is_bare_sum(part: ast.expr, whole: ast.expr) -> bool:
    is_sum = isinstance(part, ast.BinOp) and isinstance(part.op, ast.Add | ast.Sub)
    return is_sum and part.col_offset == whole.col_offset  # a bracket would start earlier


def _is_zero(tree: Node) -> bool:
    return (
        _is_zero(tree.args[0]) if tree.op == "defined" else (tree.op, tree.value) == ("literal", 0)
    )
