"""Keys of `plan.yaml` that take a rule."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from entryage.files.yaml_text import Keys, Section
from entryage.plan.language.names import Reading
from entryage.plan.types import Share
from entryage.problems import InputError, Problem
from entryage.rules.syntax import KEYWORDS
from entryage.rules.tree import NEVER, Kind, Node, number

A_CONSTANT = r"(?i)\s*[-+−]?\$?([\d._,]+(e[-+]?\d+)?|inf|nan)\s*%?\s*"


@dataclass(frozen=True)
class OrRule:
    """Marks a key that takes a `usual` value, if it has one, or else a rule of this `kind`."""

    usual: Any
    kind: Kind
    reading: Reading
    least: float = 0
    most: float = math.inf
    codes: tuple[str, ...] = ()

    def __get_pydantic_core_schema__(self, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        written = core_schema.plain_serializer_function_ser_schema(
            lambda value: value.text if isinstance(value, Rule) else value
        )
        usual = handler.generate_schema(self.usual or str)
        return core_schema.no_info_wrap_validator_function(self._read, usual, serialization=written)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        text = {"type": ["string", "boolean"] if self.kind == "condition" else "string"}
        return {"anyOf": [handler(schema), text]} if self.usual else text

    def _read(self, value: object, as_usual: Callable[[object], object]) -> object:
        if isinstance(value, Rule):
            return value
        if isinstance(value, str) and not self._is_usual(value):
            return Rule(" ".join(value.split()), self)
        if self.usual is None:
            raise ValueError("a rule, such as age >= 60")
        return as_usual(value)

    def _is_usual(self, text: str) -> bool:
        if self.usual is None or (isinstance(self.usual, type) and issubclass(self.usual, Section)):
            return False
        return text in self.codes if self.codes else bool(re.fullmatch(A_CONSTANT, text))


@dataclass(frozen=True)
class Rule:
    """Loading a plan gives it the rest. Its `tree` holds the definitions and tables that it uses,
    so a change to one of those is a change to the rule."""

    text: str
    key: OrRule = field(compare=False, repr=False)
    tree: Node = field(default=NEVER, repr=False)
    varies: bool = False  # from year to year, or with more than the fixed names
    place: Problem = field(default=Problem(Path("plan.yaml"), ""), compare=False, repr=False)

    def error(self, expected: str) -> InputError:
        return InputError([replace(self.place, expected=expected, excerpt=(self.text, None))])


def tree_of(value: Any, constant: Callable[[float], Node] = number) -> Node:
    """Of a rule, shorthand for one, or a constant."""
    tree: Node = constant(value) if isinstance(value, int | float) else value.tree
    return tree


def parts_of(value: object, keys: Keys = ()) -> Iterator[tuple[Keys, object]]:
    """`value` and every section, rule and constant within it."""
    yield keys, value
    if isinstance(value, Section):
        value = dict(value)
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from parts_of(inner, (*keys, key))


def rules_in(*values: object) -> list[Rule]:
    return [part for _, part in parts_of(list(values)) if isinstance(part, Rule)]


def _rule_name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", text) or text.lower() in KEYWORDS:
        raise ValueError("a name of letters, digits and _ that starts with a letter")
    return text


RuleName = Annotated[str, AfterValidator(_rule_name)]
Definitions = dict[RuleName, str]
FixedCondition = Annotated[Rule, OrRule(None, "condition", Reading.FIXED)]
CareerCondition = Annotated[Rule, OrRule(None, "condition", Reading.CAREER)]
InPayCondition = Annotated[Rule, OrRule(None, "condition", Reading.IN_PAY)]
CareerShare = Annotated[float | Rule, OrRule(Share, "number", Reading.CAREER, 0, 1)]
