"""From a rule's text to Python's syntax tree, which is only ever read.

Python has no `2%`, `$300` or `2011-07-01`. So each value and name is first masked by underscores of
the same length, and found again by its position.
"""

import ast
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache

from entryage.rules.tree import Node, code, day, dollars, number

LONGEST_RULE = 2_000  # characters
KEYWORDS = ("and", "or", "not", "if", "else", "in")
TOKEN = re.compile(
    r"""(?P<date>\d{4}-\d\d?-\d\d?(?!\d))
    |(?P<dollars>\$(\d{1,3}(,\d{3})+(?!\d)|\d+)(\.\d+)?)
    |(?P<number>(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?(\ *%)?)
    |(?P<code>"[^"]*"|'[^']*')
    |(?P<word>[A-Za-z_]\w*)
    |(?P<sign>[<>=!]=|\*\*|[-+*/<>=(),.\s])
    |(?P<other>.)""",
    re.VERBOSE | re.ASCII,
)
# As they are pasted from a report.
SIGNS = {"×": "*", "÷": "/", "−": "-", "–": "-"}
HINTS = {
    "^": "** for a power",
    "%": "a number just before %",
    "$": "digits just after $",
    "≥": ">=",
    "≤": "<=",
    "&": "the word `and`",
    "|": "the word `or`",
    "!": "the word `not`",
    "?": "a choice such as: 2% if age >= 60 else 1%",
    **dict.fromkeys("\"'", "a closing quotation mark"),
    **dict.fromkeys("[]{}", "round brackets"),
}
FAULTS = {
    "never closed": "a ) to close this (",
    "unmatched": "a ( before this )",
    "'else'": "an else for this if",
}


class RuleError(Exception):
    def __init__(self, expected: str, position: int = 0) -> None:
        super().__init__(expected, position)
        self.expected, self.position = expected, position


@dataclass(frozen=True)
class Syntax:
    root: ast.expr
    tokens: Mapping[int, Node | str]  # each literal or word, by where it starts


@lru_cache(maxsize=2048)  # every stage of a run reads the plan again
def parse(text: str) -> Syntax:
    if len(text) > LONGEST_RULE:
        raise RuleError(f"at most {LONGEST_RULE:,} characters; name its parts as definitions")
    if slashed := re.search(r"(?<![\d.])\d\d?([-/])\d\d?\1(19|20)\d\d(?!\d)", text):
        raise RuleError("a date written year-month-day, such as 2011-07-01", slashed.start())
    masked, tokens = "", dict[int, Node | str]()
    for found in TOKEN.finditer(text):
        kind, word, at = found.lastgroup, found[0], found.start()
        if kind == "sign" or word in SIGNS:
            masked += " " if word.isspace() else SIGNS.get(word, word)
        elif kind == "other":
            raise RuleError(HINTS.get(word, "a number, a name or an operator"), at)
        elif word.lower() in KEYWORDS:
            masked += word.lower()
        elif masked.endswith("_"):
            raise RuleError("an operator, such as *, before this", at)
        else:
            tokens[at] = word if kind == "word" else _literal(str(kind), word, at)
            masked += "_" * len(word)
    return Syntax(_parsed(masked), tokens)


def _literal(kind: str, word: str, at: int) -> Node:
    if kind == "code":
        return code(word[1:-1])
    if kind == "date":
        try:
            return day(date(*map(int, word.split("-"))))
        except ValueError:
            raise RuleError("a real date, written year-month-day", at) from None
    digits = re.sub(r"[$,% ]", "", word)
    value = float(digits)
    if not math.isfinite(value):
        raise RuleError("a smaller number", at)
    if word.endswith("%"):  # 7.1 / 100 is not the number nearest to 0.071
        value = value / 100 if "e" in digits.lower() else float(f"{digits}e-2")
    return replace(dollars(value) if kind == "dollars" else number(value), written=word)


def _parsed(masked: str) -> ast.expr:
    if not masked.strip():
        raise RuleError("a rule")
    try:
        return ast.parse(masked, mode="eval").body
    except SyntaxError as error:
        at = error.offset - 1 if error.offset else len(masked)
        if sign := re.search(r"(?<![<>=!])=(?!=)", re.sub(r"([(,] *_+ *)=", r"\1 ", masked)):
            raise RuleError(">=, <= or == to compare", sign.start()) from None
        if gap := re.search(r"(?<=[_)]) +(?=_)", masked):
            raise RuleError("an operator, such as * or `and`, before this", gap.end()) from None
        hints = (hint for words, hint in FAULTS.items() if words in error.msg)
        raise RuleError(next(hints, "a value or a name here"), at) from None
    except (RecursionError, MemoryError):
        raise RuleError("a rule that is nested less deeply") from None
