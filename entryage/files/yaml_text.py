"""YAML text as plain data, with the line of each key.

Scalars stay text until a model types them, so YAML's own guesses (010 is eight, `no` is false)
never apply.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

import yaml
from pydantic import BaseModel, ConfigDict, model_validator

from entryage.files import limits
from entryage.files.formats.text import read_text
from entryage.problems import InputError, Problem

Keys = tuple[str | int, ...]
Places = dict[Keys, tuple[Path, int | None]]  # file and line; the key () is the file itself

NULL, MERGE = "tag:yaml.org,2002:null", "tag:yaml.org,2002:merge"
REPLACING = "!"
THOUSANDS = r"-?\$?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"
DOLLARS_SO_FAR = r"\$\d{1,3}(,\d{3})*$"
LISTS_OF_AMOUNTS = ("missing",)  # in others, [987,991] is two values
IN_A_RULE = ". A rule has only round brackets, and needs quotation marks if it has a colon"
TOO_DEEP = f"keys nested at most {limits.DEEPEST_YAML} deep"
TOO_MUCH = (
    f"at most {limits.MOST_YAML_VALUES:,} values and {limits.MOST_YAML_TEXT:,} characters, with "
    "aliases written out"
)
A_COMMA = (
    "`key: value`. Between braces a comma ends a value, so write a decimal with a point, and put "
    "text that has a comma in quotation marks"
)
# Text that is pasted from a web page or a word processor brings these, which nobody can see.
ODD_SPACES = dict.fromkeys((0xA0, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000), " ")
PASTED = str.maketrans(ODD_SPACES | dict.fromkeys((0x200B, 0x200E, 0x200F, 0x2060), ""))


class Section(BaseModel):
    """Keys and values in a YAML file.

    The docstring under each key describes it, in the schema and the docs. It is read only for
    those, since pydantic's `use_attribute_docstrings` would slow the start of every command.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        validate_default=True,  # a rate of 0 must be a float, or NumPy refuses its negative powers
    )

    def _faults(self) -> Iterator[str]:
        """What was expected instead, where keys that are each valid do not go together."""
        return iter(())

    @model_validator(mode="after")
    def _refuse_first_fault(self) -> Self:
        if expected := next(self._faults(), None):
            raise ValueError(expected)
        return self


class Reader:
    """With `is_lenient`, what has no value is passed over, as it was when results were stored."""

    def __init__(self, file: Path, *, is_lenient: bool) -> None:
        self.file, self.is_lenient = file, is_lenient
        self.places: Places = {(): (file, None)}
        self.blanks: set[Keys] = set()  # keys with no value, but for those that remove one merged
        self._values_read = self._text_read = 0

    def read(self) -> dict[str, Any]:
        text = read_text(self.file, limits.LARGEST_YAML).translate(PASTED)
        try:
            root = _compose(text)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else None
            own = "".join(text.split("\n")[line - 1 : line]) if line else ""
            hint = IN_A_RULE if re.match(r"[^\t]*([<>=]=|[*?] | (if|and|or) )", own) else ""
            problem = Problem(self.file, f"valid YAML ({error.problem}){hint}", row=line)
            raise InputError([problem]) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            problem = Problem(self.file, "text", f"character {error.character:#x}", line)
            raise InputError([problem]) from None
        except RecursionError:
            raise InputError.of(self.file, TOO_DEEP) from None
        except (yaml.YAMLError, ValueError, OverflowError) as error:  # such as a bad escape
            cause = str(error).splitlines()[0]
            raise InputError.of(self.file, f"valid YAML ({cause})") from None
        if root is not None and not isinstance(root, yaml.MappingNode):
            raise InputError.of(self.file, "keys and values, such as `name: value`")
        return {} if root is None else self._mapping(root, (), 1)

    def _value(self, node: yaml.Node, keys: Keys, depth: int) -> Any:
        self._count(node, depth)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, keys, depth + 1)
        if isinstance(node, yaml.SequenceNode):
            if keys and keys[-1] in LISTS_OF_AMOUNTS and not self.is_lenient:
                self._refuse_split_amounts(node)
            for index, item in enumerate(items := _items(node)):
                self.places[*keys, index] = (self.file, item.start_mark.line + 1)
            return [self._value(item, (*keys, i), depth + 1) for i, item in enumerate(items)]
        return None if node.tag == NULL else node.value

    def _refuse_split_amounts(self, node: yaml.SequenceNode) -> None:
        for first, second in pairwise(x for x in node.value if isinstance(x, yaml.ScalarNode)):
            text = f"{first.value},{second.value}"
            if _between(first, second) == "," and re.fullmatch(THOUSANDS, text):
                raise self._error(first, "one value in quotes, or a space between two", text)

    def _count(self, node: yaml.Node, depth: int) -> None:
        text = node.value if isinstance(node, yaml.ScalarNode) else ""
        self._values_read += 1
        self._text_read += len(text)
        if depth > limits.DEEPEST_YAML:
            raise self._error(node, TOO_DEEP)
        if len(text) > limits.LONGEST_CELL:
            raise self._error(node, f"a value of at most {limits.LONGEST_CELL:,} characters")
        if self._values_read > limits.MOST_YAML_VALUES or self._text_read > limits.MOST_YAML_TEXT:
            raise self._error(node, TOO_MUCH)
        if re.search("[\ud800-\udfff]", text):
            raise self._error(node, "text, not an escape for half of a character")

    def _mapping(self, node: yaml.MappingNode, keys: Keys, depth: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for key, item in _rejoined(node):
            self._count(key, depth)
            if key.tag == MERGE:
                for parent in item.value if isinstance(item, yaml.SequenceNode) else [item]:
                    if not isinstance(parent, yaml.MappingNode):
                        raise self._error(key, "keys and values to merge")
                    inherited = self._value(parent, keys, depth) | inherited
            elif not isinstance(key, yaml.ScalarNode):
                raise self._error(key, "a plain word as a key")
            elif _is_bare(key, item) and not self.is_lenient:
                raise self._error(key, A_COMMA, key.value)
            elif self._is_repeated(key.value, own):
                raise self._error(key, "each key once", key.value)
            else:
                self.places[*keys, key.value] = (self.file, key.start_mark.line + 1)
                own[key.value] = self._value(item, (*keys, key.value), depth)
        blank = (key for key, value in own.items() if value is None and key not in inherited)
        self.blanks |= {(*keys, key) for key in blank if not self.is_lenient}
        return inherited | own

    def _is_repeated(self, key: str, own: dict[str, Any]) -> bool:
        twins = () if self.is_lenient else (key + REPLACING, key.removesuffix(REPLACING))
        return any(each in own for each in (key, *twins))

    def _error(self, node: yaml.Node, expected: str, value: str | None = None) -> InputError:
        return InputError([Problem(self.file, expected, value, node.start_mark.line + 1)])


@lru_cache(maxsize=64)  # every stage of a run reads the plan again
def _compose(text: str) -> yaml.Node | None:
    node: yaml.Node | None = yaml.compose(text, yaml.SafeLoader)
    return node


def _between(first: yaml.Node, second: yaml.Node) -> str:
    return (first.end_mark.buffer or "")[first.end_mark.pointer : second.start_mark.pointer]


def _is_bare(key: yaml.Node, item: yaml.Node) -> bool:
    """Whether it has no colon, as what follows a stray comma between braces has not."""
    is_empty = item.tag == NULL and item.start_mark.pointer == item.end_mark.pointer
    return is_empty and ":" not in _between(key, item)


def _rejoined(node: yaml.MappingNode) -> Iterator[tuple[yaml.Node, yaml.Node]]:
    """Between braces, YAML ends a value at any comma: even in `350,000` or in `min(a, b)`."""
    pairs: list[tuple[yaml.Node, yaml.Node]] = []
    for key, item in node.value:
        last = pairs[-1][1] if pairs else None
        if _is_bare(key, item) and last and (whole := _joined(last, key, has_amounts=True)):
            pairs[-1] = pairs[-1][0], whole
        else:
            pairs.append((key, item))
    yield from pairs


def _items(node: yaml.SequenceNode) -> list[yaml.Node]:
    """Likewise between square brackets, for the commas within a rule's own brackets."""
    items: list[yaml.Node] = []
    for item in node.value:
        whole = _joined(items[-1], item, has_amounts=False) if items else None
        items[len(items) - bool(whole) :] = [whole or item]
    return items


def _joined(first: yaml.Node, second: yaml.Node, *, has_amounts: bool) -> yaml.Node | None:
    if not (isinstance(first, yaml.ScalarNode) and isinstance(second, yaml.ScalarNode)):
        return None
    text = first.value + (comma := _between(first, second)) + second.value
    is_open = first.value.count("(") > first.value.count(")") and comma.strip() == ","
    goes_on = re.search(DOLLARS_SO_FAR, first.value) and re.match(r"\d{3}(?!\d)", second.value)
    is_amount = comma == "," and (re.fullmatch(THOUSANDS, text) or goes_on)
    if first.style or second.style or not (is_open or (has_amounts and is_amount)):
        return None
    return yaml.ScalarNode(first.tag, text, first.start_mark, second.end_mark)
