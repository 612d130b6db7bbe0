"""Projected and traditional unit credit, with each benefit earned evenly over service to exit."""

from collections.abc import Iterator

import numpy as np

from entryage.valuation.arithmetic.arrays import Array, Whole, at_step, ratio
from entryage.valuation.arithmetic.members import ByMember
from entryage.valuation.arithmetic.scaled import Totals
from entryage.valuation.methods.entry_age import EntryAge

METHODS = ("projected_unit_credit", "unit_credit")


def unit_credit(entry_age: EntryAge, totals: Totals) -> Iterator[tuple[str, float, float]]:
    """Each method, the value of benefits that are not yet earned, and the normal cost."""
    careers, cash_flows = entry_age.careers, entry_age.earned
    offset, today = careers.group.timing.exit_offset, careers.today
    on_pay, flat = np.zeros((2, *careers.year.shape))
    for _, scale, value in cash_flows.values_by_step(totals):
        if isinstance(scale, ByMember) or scale in ("pay", "fixed"):
            on_pay += value
        elif scale in entry_age.units_at_entry:
            flat += value
    on_pay, flat, at_exit = (
        on_pay * cash_flows.weight,
        flat * cash_flows.weight,
        careers.service + offset,
    )
    average_now, average_at_exit = map(careers.final_average_pay, (0.0, offset))

    def earned(service: Whole, method: str) -> float:
        has_left = at_exit <= service[:, None]
        share = np.where(has_left, 1.0, np.outer(service, ratio(np.ones(1), at_exit)))
        level: Array | float = 1.0
        if method == "unit_credit":
            pay = at_step(average_now, np.minimum(service, careers.service[-1]))
            level = np.where(has_left, 1.0, pay[:, None] / average_at_exit)
        return float(np.vecdot(share, on_pay * level + flat).sum())

    for method in METHODS:
        now = earned(today, method)
        yield method, float((on_pay + flat).sum()) - now, earned(today + 1, method) - now
