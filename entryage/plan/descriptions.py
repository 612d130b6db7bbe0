"""What each key of a plan's YAML files means, and its default, for the schema and the docs."""

import ast
import inspect
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from entryage.plan.definition import Plan
from entryage.plan.health_alone import EmployeeGroup
from entryage.plan.types import percent
from entryage.plan.year import ScenarioFile, ValuationFile

FILES: dict[str, type[BaseModel]] = {
    "plan": Plan,
    "valuation": ValuationFile,
    "scenario": ScenarioFile,
}
DEFAULT = "Default: "  # begins a docstring's last sentence, where the value alone would not explain
REQUIRED, NONE, ITS_KEYS = "required", "none", "its keys' defaults"


@dataclass(frozen=True)
class Description:
    """In Markdown, with links from the folder of the docs."""

    meaning: str
    default: str


def describe(section: type[BaseModel], key: str) -> Description:
    field = section.model_fields[key]
    # A key that a subclass declares again keeps its docstring, unless it is given another.
    texts = (_docstrings(x.__module__).get((x.__name__, key)) for x in section.__mro__)
    text = field.description or next(filter(None, texts), "")
    meaning, _, default = (part.strip() for part in text.partition(DEFAULT))
    choices = [f"`{choice}`" for choice in _choices(field.annotation)]
    if meaning and len(choices) > 1 and not all(choice in meaning for choice in choices):
        meaning += f" One of {', '.join(choices)}."
    return Description(meaning, default.removesuffix(".") or _default(field))


def sections() -> list[type[BaseModel]]:
    """Every one that the files can hold."""
    found: list[type[BaseModel]] = [*FILES.values(), EmployeeGroup]
    for section in found:
        for field in section.model_fields.values():
            found += (inner for _, inner in sections_in(field.annotation) if inner not in found)
    return found


def sections_in(kind: Any, path: str = "") -> Iterator[tuple[str, type[BaseModel]]]:
    """Those that a key of this type holds, each with the way to it, such as `[]` or `.<name>`."""
    if get_origin(kind) is dict:
        key, value = get_args(kind)
        is_number = any(part in (int, float) for part in _parts(key))
        yield from sections_in(value, path + (".<number>" if is_number else ".<name>"))
    elif get_origin(kind):
        for inner in get_args(kind):
            yield from sections_in(inner, path + "[]" * (get_origin(kind) in (list, tuple)))
    elif isinstance(kind, type) and issubclass(kind, BaseModel):
        yield path, kind


@cache
def _docstrings(module: str) -> dict[tuple[str, str], str]:
    """By class and attribute, each on one line."""
    if module.partition(".")[0] in ("builtins", "pydantic"):
        return {}
    found = {}
    for node in ast.parse(inspect.getsource(sys.modules[module])).body:
        if isinstance(node, ast.ClassDef):
            for pair in pairwise(node.body):
                match pair:
                    case ast.AnnAssign(ast.Name(key)), ast.Expr(ast.Constant(str(text))):
                        found[node.name, key] = " ".join(text.split())
    return found


def _parts(kind: Any) -> Iterator[Any]:
    """A type, and all the types and annotations within it."""
    yield kind
    for inner in get_args(kind):
        yield from _parts(inner)


def _choices(kind: Any) -> list[Any]:
    if get_origin(kind) is Literal:
        return list(get_args(kind))
    inner = get_args(kind)[-1:] if get_origin(kind) is dict else get_args(kind)
    return [choice for each in inner for choice in _choices(each)]


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return REQUIRED
    value = field.get_default(call_default_factory=True)
    if value is None or value in ("", [], {}, ()):
        return NONE
    if isinstance(value, BaseModel) and not value.model_fields_set:
        return ITS_KEYS
    parts = (*field.metadata, *_parts(field.annotation))
    text = _as_yaml(value, is_share=any(getattr(x, "func", None) is percent for x in parts))
    return text if isinstance(value, int | float) else f"`{text}`"


def _as_yaml(value: Any, *, is_share: bool) -> str:
    if isinstance(value, BaseModel):
        value = value.model_dump(exclude_unset=True)
    if isinstance(value, dict):
        pairs = (f"{key}: {_as_yaml(x, is_share=is_share)}" for key, x in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(_as_yaml(x, is_share=is_share) for x in value)}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{100 * value:g}%" if is_share and value else f"{value:.12g}"
    return str(value)
