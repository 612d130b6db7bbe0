"""Prints docs/cookbook.md from the cases."""

import re
import sys
from textwrap import fill

from tests.cases.reading import read_topics

INTRODUCTION = """\
# Cookbook

Common provisions and assumptions, each with the part of `plan.yaml` that states it. Copy the
nearest recipe and change its figures. [Rules](rules.md) explains the formulas, and
[the plan format](plan-format.md) lists every key.

Every recipe is a test in `tests/cases/`, from which `make docs` writes this page. Its example can
be followed with a calculator, because it is valued in a very simple plan. Unless it says otherwise:

- The valuation date is January 1, 2025, and there is no interest. So `pvfb`, the present value of
  future benefits, is the sum of the payments.
- The member is a man who is paid $50,000 every year. He retires as soon as he is eligible, which is
  at 65, on 2% of pay for each year of service: $1,000 for each.
- Members leave, and pensions are paid, at the start of a year. Everyone dies at 79. So a pension
  from 65 is paid 15 times, and one from 60 is paid 20 times.
"""


def cookbook():
    topics = read_topics()
    parts = [INTRODUCTION, "".join(f"1. [{topic}](#{_anchor(topic)})\n" for topic in topics)]
    for topic, cases in topics.items():
        parts += [f"## {topic}\n", *(_recipe(case) for case in cases if case.provision)]
    return "\n".join(parts)


def _recipe(case):
    example = case.examples[0]
    name, arithmetic = next(iter(example.results.items()))
    label = name.capitalize() if " " in name else f"`{name}`"
    parts = [f"### {case.title}\n", _paragraph(case.provision), f"```yaml\n{case.plan}```\n"]
    for file, text in case.tables.items():
        parts += [f"`tables/{file}`:\n", f"```csv\n{text}```\n"]
    worked = _paragraph(f"*Example.* {example.working}") + f"{label} = {arithmetic}.\n"
    return "\n".join([*parts, worked])


def _paragraph(text):
    return fill(text, 100, break_on_hyphens=False) + "\n"


def _anchor(title):
    return re.sub(r"[^\w-]", "", title.lower().replace(" ", "-"))


if __name__ == "__main__":
    sys.stdout.buffer.write(cookbook().encode())
