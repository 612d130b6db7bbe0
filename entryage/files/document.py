"""A YAML file, or several laid over each other, and its faults with their lines."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from entryage.files.limits import DEEPEST_YAML
from entryage.files.settings import Form
from entryage.files.yaml_text import REPLACING, TOO_DEEP, Keys, Places, Reader
from entryage.problems import InputError, Problem, Problems

__all__ = ["Document", "Keys", "as_document", "read_document"]

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Document:
    data: dict[str, Any]
    places: Places
    blanks: frozenset[Keys] = frozenset()  # keys that have no value, and have removed none
    is_stored: bool = False  # with results, so that later checks do not apply to it

    def section(self, key: str) -> "Document":
        key = key + REPLACING * (key + REPLACING in self.data)
        inner = {keys[1:]: place for keys, place in self.places.items() if keys[:1] == (key,)}
        blanks = frozenset(keys[1:] for keys in self.blanks if keys[0] == key and keys[1:])
        places = {(): self.places[()]} | inner
        return replace(self, data=self.data.get(key) or {}, places=places, blanks=blanks)

    def overlaid(self, changes: "Document") -> "Document":
        """Mappings merge key by key, other values are replaced, and null removes a key.

        A key that ends in `!` replaces a whole mapping, as a table's `rows` always do.
        """
        own = {_bare(keys): place for keys, place in changes.places.items()}
        places = self.places | own | {(): self.places[()]}
        blanks = (self.blanks - own.keys()) | ({*map(_bare, changes.blanks)} - self.places.keys())
        return replace(self, data=_merge(self.data, changes.data), places=places, blanks=blanks)

    def only(self, key: str) -> "Document":
        blanks = frozenset(keys for keys in self.blanks if keys[0] == key)
        return replace(self, data={k: x for k, x in self.data.items() if k == key}, blanks=blanks)

    def problem(self, keys: Keys, expected: str, value: str | None = None) -> Problem:
        keys = self._as_written(keys)
        known = next(keys[:n] for n in range(len(keys), -1, -1) if keys[:n] in self.places)
        file, line = self.places[known]
        return Problem(file, expected, value, line, ".".join(map(str, keys)) or None)

    def _as_written(self, keys: Keys) -> Keys:
        """One value may stand for a list of one, or for keys and values."""
        written: list[str | int] = []
        value: Any = self.data
        for key in keys:
            if isinstance(value, str):
                break
            if isinstance(value, dict) and key == 0:
                continue
            written.append(key)
            is_listed = isinstance(value, list) and isinstance(key, int) and key < len(value)
            value = value.get(key) if isinstance(value, dict) else value[key] if is_listed else None
        return tuple(written)

    def parse(self, model: type[M]) -> M:
        data, problems = _merge({}, self.data), Problems(self._lost_blanks(model))
        try:
            parsed = model.model_validate(data)
        except ValidationError as error:
            problems += (self._explain(model, x) for x in error.errors())
            raise InputError(problems) from None
        problems += () if self.is_stored else self._lost_twins(data, parsed, ())
        problems.raise_any()
        return parsed

    def _lost_blanks(self, model: type[BaseModel]) -> Iterator[Problem]:
        """A known key with no value has its default. Any other would vanish."""
        for keys in sorted(self.blanks, key=str):
            kind = _kind_at(model, _bare(keys[:-1]))
            if any(isinstance(key, int) for key in keys):
                continue  # a list's keys are kept, for the model to judge
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                if _bare(keys)[-1] not in kind.model_fields:
                    yield self._unknown(keys, kind)
            elif get_origin(kind) is dict and not _may_be_blank(get_args(kind)[-1]):
                others = (x for x in self.places if x and x != keys and x[:-1] == keys[:-1])
                nearest = get_close_matches(str(keys[-1]), [str(x[-1]) for x in others], n=1)
                hint = "".join(f"; the nearest is {name}" for name in nearest)
                yield self.problem(keys, f"a value, if only {{}}, or a key to remove{hint}")

    def _lost_twins(self, written: Any, parsed: Any, keys: Keys) -> Iterator[Problem]:
        """Keys such as 10 and 10.0, which are one once they are numbers."""
        inner: Any = ()
        if isinstance(written, list) and isinstance(parsed, list):
            inner = zip(range(len(written)), written, parsed, strict=False)
        elif isinstance(written, dict) and isinstance(parsed, BaseModel):
            inner = ((key, value, getattr(parsed, key)) for key, value in written.items())
        elif isinstance(written, dict) and isinstance(parsed, dict):
            if len(parsed) < len(written):
                yield self.problem(keys, "each number once as a key", ", ".join(written))
            inner = ((key, value, parsed[key]) for key, value in written.items() if key in parsed)
        for key, *pair in inner:
            yield from self._lost_twins(pair[0], pair[1], (*keys, key))

    def _unknown(self, keys: Keys, model: type[BaseModel]) -> Problem:
        nearest = get_close_matches(str(keys[-1]), model.model_fields, n=1, cutoff=0)[0]
        return self.problem(keys, f"a known key; the nearest is {nearest}", str(keys[-1]))

    def _explain(self, model: type[BaseModel], fault: ErrorDetails) -> Problem:
        keys = tuple(key for key in fault["loc"] if key != "[key]")
        if fault["type"] == "extra_forbidden":
            return self._unknown(keys, _kind_at(model, keys[:-1]))
        if fault["type"] == "missing":
            return self.problem(keys, "a value for this key")
        if fault["type"] in ("model_type", "dict_type"):
            expected = "keys and values"
        else:
            expected = fault["msg"].removeprefix("Value error, ").removeprefix("Input should be ")
        found = fault["input"]
        return self.problem(keys, expected, None if isinstance(found, dict | list) else str(found))


def read_document(file: Path, *, is_stored: bool = False) -> Document:
    reader = Reader(file, is_lenient=is_stored)
    return Document(reader.read(), reader.places, frozenset(reader.blanks), is_stored)


def as_document(name: Path, data: Mapping[Any, Any]) -> Document:
    """As though it were read from a file of that `name`, so every key and scalar is text."""
    places: Places = {}
    blanks: set[Keys] = set()

    def written(value: Any, keys: Keys) -> Any:
        places[keys] = name, None
        if len(keys) > DEEPEST_YAML:
            raise InputError.of(name, TOO_DEEP)
        if isinstance(value, Mapping):
            blanks.update((*keys, str(key)) for key, x in value.items() if x is None)
            return {str(key): written(x, (*keys, str(key))) for key, x in value.items()}
        if isinstance(value, Iterable) and not isinstance(value, str):
            return [written(x, (*keys, n)) for n, x in enumerate(value)]
        return None if value is None else str(value)

    return Document(written(data, ()), places, frozenset(blanks))


def _may_be_blank(kind: Any) -> bool:
    """Whether an empty one means the same as none."""
    is_form = isinstance(kind, type) and issubclass(kind, Form)
    return is_form or kind is Any or get_origin(kind) is dict


def _bare(keys: Keys) -> Keys:
    return tuple(key.removesuffix(REPLACING) if isinstance(key, str) else key for key in keys)


def _merge(base: dict[str, Any], changes: dict[str, Any], keys: Keys = ()) -> dict[str, Any]:
    merged = dict(base)
    for written, value in changes.items():
        key = written.removesuffix(REPLACING)
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, dict):
            is_table = (*keys, key)[-3::2] == ("tables", "rows")  # old rows would hide among new
            old = merged.get(key) if key == written and not is_table else None
            merged[key] = _merge(old if isinstance(old, dict) else {}, value, (*keys, key))
        else:
            merged[key] = value
    return merged


def _kind_at(model: type[BaseModel], keys: Keys) -> Any:
    """The type that reads what is at `keys`; none if nothing does."""
    kind: Any = model
    for n, key in enumerate(keys):
        if get_origin(kind) in (dict, list):
            kind = get_args(kind)[-1]
        elif field := getattr(kind, "model_fields", {}).get(key):
            kind = field.annotation
        else:
            return None
        is_indexed = any(isinstance(each, int) for each in keys[n + 1 : n + 2])
        while get_origin(kind) in (Annotated, Union, UnionType, *([] if is_indexed else [list])):
            kind = get_args(kind)[0]  # one value may stand for a list of one
    return kind
