"""How many of today's members are expected to be at work, or retired, on each later date.

Arrays are by years from the valuation date.
"""

from collections.abc import Iterator

import numpy as np

from entryage.plan.mortality import Life
from entryage.valuation.arithmetic.arrays import Array, Whole, ratio
from entryage.valuation.arithmetic.scaled import Totals
from entryage.valuation.contingencies.annuities import Annuity, Start
from entryage.valuation.contingencies.careers import Careers, life_after_exit
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.methods.entry_age import EntryAge, PayAhead
from entryage.valuation.payments.awards import awards
from entryage.valuation.payments.drop import living_through
from entryage.valuation.payments.flows import CashFlows, Flow, Label
from entryage.valuation.payments.former_members import life_of
from entryage.valuation.payments.streams import Stream

ANY = Label("retirement", "pension")


class _Living(Annuity):
    """1 at the end of each year, for as long as `survival` lasts."""

    def _paid(self, offset: float, discount: float) -> Array:
        return self.survival.through(1)


def at_work(careers: Careers, chance: Array, totals: Totals) -> dict[str, Array]:
    """`chance` is that of beginning each step in service."""
    present = PayAhead(chance, careers.year, 1.0)
    return {
        "active_members": present.by_year(totals["members"][:, None]),
        "annual_pay": present.by_year(careers.unlimited_pay * totals["pay"][:, None]),
    }


def future_retirees(method: EntryAge, members: Array) -> Array:
    careers, lives, flows = method.careers, method.careers.lives, list[Flow]()
    from_drop = (award for each in method.drop_exits for award in awards(careers, each))
    for award in (x for x in (*method.ordinary_awards, *from_drop) if x.benefit.pension):
        flows += _drawing(
            lives, life_after_exit(award.label.decrement), award.chance, award.offset, award.wait
        )
    for entry in method.drop_entries:
        alive, start = living_through(careers, entry.offset), Start(entry.offset, 0.0)
        stream = Stream(_living(lives, "retired"), start, alive, entry.years_in_drop)
        pensioned = (x for x in awards(careers, entry) if x.benefit.pension)
        flows += (Flow(ANY, "members", award.chance, stream) for award in pensioned)
    return _counted(CashFlows(lives, method.cash_flows.survival, flows), members)


def retirees_from_drop(cash_flows: CashFlows, exit_year: Whole, members: Array) -> Array:
    lives, offset = cash_flows.lives, cash_flows.lives.group.timing.exit_offset
    leaving = 1.0 * (lives.year == exit_year[:, None])
    flows = list(_drawing(lives, "retired", leaving, offset, 0 * lives.year))
    return _counted(CashFlows(lives, cash_flows.survival, flows), members)


def former_retirees(cash_flows: CashFlows, status: str, term: Whole, members: Array) -> Array:
    lives = cash_flows.lives
    if status in ("beneficiary", "refund_due"):
        return np.zeros(1)
    wait = term[:, None] * (status == "deferred")
    flows = list(_drawing(lives, life_of(status), cash_flows.survival, 0.0, wait))
    counts = _counted(CashFlows(lives, cash_flows.survival, flows), members)
    counts[0] = members.sum() * (status != "deferred")
    return counts


def _living(lives: Lives, life: Life) -> _Living:
    return _Living(lives.member(life).survival, 0.0, 1.0, lives.group.timing)


def _drawing(lives: Lives, life: Life, chance: Array, offset: float, wait: Whole) -> Iterator[Flow]:
    living = _living(lives, life)
    yield Flow(ANY, "members", chance * (wait == 0), Stream(living, Start(offset, 0.0)))
    if wait.any():  # a deferred pension counts from the end of the year before it starts
        before = np.maximum(wait - 1, 0)
        alive = lives.chance_of_living(
            lives.member(life if life == "disabled" else "deferred"), offset, wait
        ) * (wait > 0)
        alive = ratio(alive, lives.look_up(living.survival.through(1), before))
        yield Flow(ANY, "members", chance, Stream(living, Start(0.0, 0.0), alive, before))


def _counted(cash_flows: CashFlows, members: Array) -> Array:
    at_year_ends = cash_flows.payments({"members": members})[0]
    return np.append(0.0, at_year_ends)
