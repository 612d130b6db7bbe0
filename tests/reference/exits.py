"""Leaving service: every way a career can end, and its chance."""

from itertools import count
from typing import NamedTuple

from tests.reference.dates import completed_months
from tests.reference.provisions import has_accruing_drop

DECREMENTS = ("death", "disability", "termination", "retirement")


class Exit(NamedTuple):
    decrement: str
    k: int
    tau: float
    chance: float
    drop_entry: int | None = None  # the step of entry, for those who will retire through DROP
    is_by_entry_rate: bool = False  # if so, `chance` includes those who die in DROP


def active_exits(career, first_step):
    """The exits of a member who is in service at `first_step`. Their chances add up to 1."""
    exits = []
    in_service = 1.0
    for k in count(first_step):
        if career.age(k) >= career.basis.assumptions["retirement"]["last_age"]:
            decrement = "retirement" if career.can_retire(k) else "termination"
            exits += _split_by_drop(career, Exit(decrement, k, 0.0, in_service))
            break
        staying = 1.0
        for decrement in ("death", "disability", "termination", "drop", "retirement"):
            rate = min(_rate(career, decrement, k), staying)
            staying -= rate
            if decrement == "drop":
                exits.append(_entering_drop(career, k, in_service * rate))
            else:
                leaving = Exit(decrement, k, _tau(career, decrement), in_service * rate)
                exits += _split_by_drop(career, leaving)
        in_service *= staying
    return [leaving for leaving in exits if leaving.chance > 0]


def drop_member_exits(career):
    """The exits of a member who is in DROP today."""
    basis = career.basis
    months_spent = completed_months(career.member["drop_entry_date"], basis.valuation_date)
    months_left = max(0, 12 * basis.assumptions["drop"]["years"] - months_spent)
    tau = _tau(career, "decrements")
    n = months_left // 12 if tau else (months_left + 6) // 12
    exits = []
    alive = 1.0
    for k in range(career.s, career.s + n):
        q = _rate(career, "death", k)
        exits.append(Exit("death", k, tau, alive * q))
        alive *= 1 - q
    return [*exits, Exit("retirement", career.s + n, tau, alive)]


def chance_alive(career, leaving):
    """That a member who takes this exit lives to it."""
    if not leaving.is_by_entry_rate:
        return 1.0
    entry, end, tau = career.time(leaving.drop_entry), career.time(leaving.k), leaving.tau
    return career.basis.annuities.survival(career.life("active"), entry, tau, end, tau)


def _tau(career, decrement):
    timing = career.basis.timing
    return {"start": 0.0, "middle": 0.5}[career.read(timing.get(decrement, timing["decrements"]))]


def _rate(career, decrement, k):
    if decrement == "death":
        return career.basis.q(career.life("active"), career.time(k))
    if decrement == "retirement":
        return career.rate(decrement, k) if career.can_retire(k) else 0.0
    if decrement == "drop":
        return career.rate(decrement, k) if career.can_enter_drop(k) else 0.0
    if career.is_after_drop:
        return 0.0
    stops_at = career.basis.assumptions.get(decrement, {}).get("stops_at")
    if stops_at and career.at(k).is_eligible_for(stops_at.removesuffix("_eligibility")):
        return 0.0
    return career.rate(decrement, k)


def _entering_drop(career, k, chance):
    leaving = Exit("retirement", k, _tau(career, "retirement"), chance)
    if not has_accruing_drop(career.tier):
        return leaving
    return leaving._replace(
        k=k + career.basis.assumptions["drop"]["years"], drop_entry=k, is_by_entry_rate=True
    )


def _split_by_drop(career, leaving):
    if leaving.decrement != "retirement" or not has_accruing_drop(career.tier):
        return [leaving]
    drop = career.basis.assumptions["drop"]
    entry = leaving.k - drop["years"]
    if entry < 0 or not career.can_enter_drop(entry):
        return [leaving]
    participation = drop.get("participation", 0)
    return [
        leaving._replace(chance=leaving.chance * participation, drop_entry=entry),
        leaving._replace(chance=leaving.chance * (1 - participation)),
    ]
