"""Reads the cases in `topics/`. Each file has a `topic` and a list of `cases`, with these keys:

title       The cookbook's heading, and the test's name.
provision   As a plan's summary would state it. A case with none is left out of the cookbook.
plan        The part of plan.yaml that states it. It is laid over `base.yaml`.
tables      The files in `tables/` that it needs, by name.
given       More of plan.yaml, which the cookbook does not show.
examples    One for each member. The cookbook shows the first.

An example has a `member` (census columns, with `age` for the birth date), the `working` in words,
and one or more results, each written as `arithmetic = value`. A result is a column of
`Liabilities.members`, such as `pvfb`, or a year's expected payments, such as `paid in 2030`.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent, indent

import yaml

FOLDER = Path(__file__).parent
BASE = (FOLDER / "base.yaml").read_text(encoding="utf-8")
AS_PYTHON = str.maketrans(
    {"×": "*", "÷": "/", "−": "-", "^": "**", "%": "e-2", "$": None, ",": None}
)


@dataclass(frozen=True)
class Example:
    member: dict
    working: str
    results: dict


@dataclass(frozen=True)
class Case:
    title: str
    plan: str
    examples: list
    tables: dict
    provision: str = ""
    given: str = ""

    @property
    def whole_plan(self):
        return overlay(overlay(BASE, self.given), self.plan)


def read_topics():
    files = sorted((FOLDER / "topics").glob("*.yaml"))
    loaded = [yaml.load(file.read_text(encoding="utf-8"), yaml.CSafeLoader) for file in files]
    return {each["topic"]: [_case(**case) for case in each["cases"]] for each in loaded}


def _case(examples, tables=None, **keys):
    return Case(examples=[_example(**each) for each in examples], tables=tables or {}, **keys)


def _example(member, working, **results):
    assert results, working
    return Example(member, working, results)


def calculate(arithmetic):
    """What a calculator gives for text such as `2% × 26 × $50,000`."""
    assert re.fullmatch(r"[\d.,$%()+−×÷^ ]+", arithmetic), arithmetic
    return eval(arithmetic.translate(AS_PYTHON))


def overlay(under, over, levels=3):
    """Merges two YAML texts by their indentation, so that the product reads a recipe as written.

    A key at the third level, such as a tier's `retirement`, is replaced whole. So is one that has
    its value on the same line.
    """
    entries = _entries(under)
    for key, (value, block) in _entries(over).items():
        if levels > 1 and key in entries and not value and not entries[key][0]:
            block = overlay(entries[key][1], block, levels - 1)
        entries[key] = value, block
    return "".join(
        f"{key}:{value}\n{indent(block, '  ')}" for key, (value, block) in entries.items()
    )


def _entries(text):
    """Each outermost key, with the rest of its line and the block below it."""
    found = re.findall(r"^(\w+):(.*)\n((?: .*\n)*)", text, re.MULTILINE)
    return {key: (value, dedent(block)) for key, value, block in found}
