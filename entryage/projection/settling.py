"""For how long a plan's rules treat each year's new entrants differently from the last's."""

import math
from collections.abc import Iterator
from datetime import date

import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.language.fields import rules_in
from entryage.plan_years import years_after
from entryage.rules.tree import COMPARISONS, Node


def years_to_settle(hires: pl.DataFrame, basis: Basis, most: int) -> int:
    """The years until those who join are past every date and calendar year that their rules name.

    `hires` are as though they joined today. Mortality is left to drift with the year.
    """
    plan, tiers = basis.plan, hires["tier"].unique().to_list()
    declared = plan.census_columns.items()
    joining = ("hire_date", *(name for name, x in declared if x.type == "date" and not x.default))
    earliest = dict.fromkeys(joining, basis.valuation_date)
    earliest["birth_date"] = hires.select(pl.min("birth_date")).item()
    waits = [
        _years_until(start, day, most)
        for name, start in earliest.items()
        for tier in tiers
        for day in basis.usage.dates(name, (tier, "active"))
    ]
    assumed = [value for name, value in plan.assumptions if name != "mortality"]
    rules = rules_in(assumed, [plan.tiers[tier] for tier in tiers])
    waits += [
        math.ceil(min(year - basis.year_beginning, most))
        for rule in rules
        for year in _settled_years(rule.tree)
    ]
    return max([0, *waits])


def _years_until(start: date, day: int, most: int) -> int:
    return next((n for n in range(most) if years_after(start, n).toordinal() >= day), most)


def _settled_years(node: Node) -> Iterator[float]:
    """For each use of `year`, the first from which it makes no difference."""
    for place, arg in enumerate(node.args):
        if (arg.op, arg.value) != ("name", "year"):
            yield from _settled_years(arg)
        elif node.op == "table":
            yield node.value.axes[place].keys[-1]
        elif node.op in COMPARISONS and (other := node.args[1 - place]).op == "literal":
            yield other.value + 1
        else:
            yield math.inf
