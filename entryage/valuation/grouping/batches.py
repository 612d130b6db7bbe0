"""A census's rows in batches that share provisions and rates."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

import numpy as np

from entryage.plan.basis import Basis
from entryage.plan.policy.cost_methods import BY_FORMULA, LEVEL_DOLLAR, PRORATE
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole
from entryage.valuation.arithmetic.dollars import Holdings
from entryage.valuation.arithmetic.scaled import Totals
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.rows import Rows
from entryage.valuation.grouping.cells import Cells
from entryage.valuation.grouping.keys import SEGMENT, group_of
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.programs import program_of
from entryage.valuation.programs.program import ByBenefit, Program

CHUNK_SIZE, STEPS = 1024, 16
# Of a batch. A formula may have to be worked out for each of them at each step.
MOST_MEMBERS, MOST_ONE_BY_ONE = 250_000, 40_000
PAY_ALONE = ("members", "fixed", "pay")


@dataclass(frozen=True)
class Batch:
    group: Group
    cells: Cells
    place: slice  # among the census's rows

    @property
    def program(self) -> Program:
        return program_of(self.group.basis)

    @property
    def segment(self) -> dict[str, str]:
        return {name: self.cells.rows[name][self.place.start] for name in SEGMENT}

    @property
    def status(self) -> str:
        return self.segment["status"]

    @property
    def totals(self) -> Totals:
        return {unit: dollars[self.place] for unit, dollars in self.cells.totals.items()}

    def key(self, name: str) -> Whole:
        return self.cells.key(self.place, name)

    def one_by_one(self) -> Iterator["Batch"]:
        for row in range(self.place.start, self.place.stop):
            yield replace(self, place=slice(row, row + 1))

    @cached_property
    def rows(self) -> Rows:
        member_cells = cache(partial(self.cells.member_cells, self.place))
        return Rows(
            self.group, partial(self.cells.key, self.place), Holdings(self.totals, member_cells)
        )

    def entry_age(self, years_ahead: int = 0) -> EntryAge:
        return self.program.entry_age(self.rows.careers(years_ahead))

    def level_cost(self, own: EntryAge, years_ahead: int = 0) -> tuple[ByBenefit, Array] | None:
        """The funding method's rates and their [row, step] base, unless it has none."""
        name = self.group.basis.plan.funding.cost_method.name
        if name in (PRORATE, BY_FORMULA):
            return None
        if name == LEVEL_DOLLAR:
            return own.cost_rates(ones := np.ones(own.careers.year.shape)), ones
        if (group := self.group.in_newest_tier) is None:
            return own.cost_rates(), own.careers.pay
        holdings = Holdings(self.totals, self.rows.holdings.member_cells, has_balances=False)
        newest = self.program.entry_age(Rows(group, self.rows.key, holdings).careers(years_ahead))
        return newest.cost_rates(), own.careers.pay_within(group.pay_limit)


def batches(cells: Cells, basis: Basis, chunk_size: int = CHUNK_SIZE) -> Iterator[Batch]:
    """Each has about `chunk_size` careers at the most."""
    starts = cells.rows["group"].is_first_distinct().arg_true()
    for first, end in pairwise([*starts, len(cells.rows)]):
        group = group_of(cells.rows.row(first, named=True), basis)
        is_in_service = cells.rows["is_in_service"][first]
        # A career has many steps, and anyone else has one.
        most_rows = chunk_size * (1 if is_in_service else STEPS)
        # With no dollars but pay, members are valued by runs, which take little memory.
        held = (x[first:end].any() for unit, x in cells.totals.items() if unit not in PAY_ALONE)
        is_by_member = is_in_service and group.tier_name in basis.usage.by_member and any(held)
        most = MOST_ONE_BY_ONE if is_by_member else MOST_MEMBERS
        fills = np.maximum(cells.totals["members"][first:end] / most, 1 / most_rows)
        number = np.floor(fills.cumsum() - fills)
        bounds = [*(first + np.flatnonzero(np.diff(number, prepend=-1))).tolist(), end]
        yield from (Batch(group, cells, slice(*each)) for each in pairwise(bounds))
