"""Synthetic members' careers under the plan's own rates."""

import numpy as np
import polars as pl

from entryage.synthesis.lives.people import People
from entryage.valuation.arithmetic.arrays import Array, Whole, at_step
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.group import Group


def typical_careers(people: People, tier: str, who: Whole) -> tuple[Careers, Whole]:
    """To judge who is likely to leave; and each one's row."""
    job_class = next(iter(people.basis.plan.job_classes), None)
    # Those near retirement were hired long ago, so the oldest provisions apply.
    return _careers(people, Group(people.basis, tier, job_class, "M", "F"), who)


def _careers(people: People, group: Group, who: Whole) -> tuple[Careers, Whole]:
    age, service = (np.floor(x.value[who]).astype(np.int64) for x in (people.age, people.service))
    keys, row = np.unique(age * 1000 + service, return_inverse=True)
    return Careers(group, keys // 1000, keys % 1000, years_ahead=10), row


def last_raises(people: People) -> Array:
    """The assumed increase from the past year's pay to the coming year's, for active members."""
    raises = np.full(people.size, people.basis.plan.assumptions.pay_increases.general)
    actives = people.codes(people.source.year).with_row_index().filter(pl.col("status") == "active")
    for tier, job_class, sex, places in (
        actives.group_by("tier", "job_class", "sex").agg("index").rows()
    ):
        group = Group(people.basis, tier, job_class or None, sex, "F" if sex == "M" else "M")
        careers, row = _careers(people, group, np.array(places))
        raises[places] = at_step(careers.pay_increases, np.maximum(careers.today - 1, 0))[row]
    return raises
