"""The total pension or OPEB liability at the single discount rate, and each change's effect."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from entryage.plan.basis import Basis, at_interest_rate, with_increase
from entryage.plan.supplied import Supplied
from entryage.valuation.changes import steps
from entryage.valuation.programs import program_of
from entryage.valuation.revaluation import Revaluation

SENSITIVITY = 0.01


@dataclass(frozen=True)
class TotalLiability:
    tpl: float
    single_discount_rate: float
    last_discount_rate: float
    tpl_rate_down: float | None
    tpl_rate_up: float | None
    tpl_plan_change: float
    tpl_assumption_change: float
    next_service_cost: float | None
    next_service_life: float
    tpl_trend_down: float | None = None
    tpl_trend_up: float | None = None
    crossover_year: int | None = None
    is_rolled_forward: bool = False
    is_supplied: bool = False
    implicit_tpl: float | None = None

    def with_added(self, worth: Callable[[float], float], *, is_new: bool) -> "TotalLiability":
        """New added layers are a change of benefit terms. `worth` is their value at any rate."""
        rate, down, up = self.single_discount_rate, self.tpl_rate_down, self.tpl_rate_up
        now, at_last_rate = worth(rate), worth(self.last_discount_rate)
        return replace(
            self,
            tpl=self.tpl + now,
            tpl_plan_change=self.tpl_plan_change + at_last_rate * is_new,
            tpl_assumption_change=self.tpl_assumption_change + now - at_last_rate,
            tpl_rate_down=None if down is None else down + worth(rate - SENSITIVITY),
            tpl_rate_up=None if up is None else up + worth(rate + SENSITIVITY),
        )


@dataclass(frozen=True)
class Direct:
    """Measured from this year's census."""

    values: Revaluation

    def total(self, basis: Basis) -> float:
        return float(self.values.members(basis)["tpl"].sum())

    def effect(self, before: Basis, after: Basis) -> float:
        return self.values.total_effect("tpl", before, after)


@dataclass(frozen=True)
class RolledForward:
    """Measured from last year's census, as of last year, and brought forward."""

    values: Revaluation
    last_values: Revaluation
    prior: Basis
    benefits_paid: float

    def _last_year(self, basis: Basis) -> Basis:
        increases = self.prior.plan.benefit_increases
        plan = basis.plan.model_copy(update={"benefit_increases": increases})
        return replace(basis, plan=plan, valuation=self.prior.valuation)

    def covers(self, basis: Basis) -> bool:
        """Whether the plan still has a place for all of last year's members."""
        return not self.last_values.members(self._last_year(basis))["tpl"].has_nulls()

    def total(self, basis: Basis) -> float:
        members = self.last_values.members(self._last_year(basis))
        rate = basis.plan.assumptions.interest_rate
        opening = float((members["tpl"] + members["next_service_cost"]).sum())
        rolled = opening * (1 + rate) - self.benefits_paid * (1 + rate / 2)
        if not basis.valuation.benefit_increase:
            return rolled
        return rolled + Direct(self.values).effect(with_increase(basis, 0), basis)

    def effect(self, before: Basis, after: Basis) -> float:
        return self.total(after) - self.total(before)


def measure_liability(
    method: Direct | RolledForward,
    rate: float,
    last_rate: float,
    service_life: float,
    prior: Basis,
    basis: Basis,
) -> TotalLiability:
    """Provisions change first, on last year's assumptions. New premiums are experience."""
    final = at_interest_rate(basis, rate)
    if isinstance(method, RolledForward) and not method.covers(final):
        method = Direct(method.values)
    changes = steps(prior, basis)
    stations = (*changes["plan_change"], changes.get("premiums", changes["plan_change"])[1])
    before, amended, repriced = (at_interest_rate(x, last_rate) for x in stations)
    down, up = (
        method.total(shifted) if (shifted := program_of(final).at_trend(change)) else None
        for change in (-SENSITIVITY, SENSITIVITY)
    )
    implicit = method.values.members(final)["implicit_tpl"].fill_null(0).to_numpy()
    return TotalLiability(
        method.total(final),
        rate,
        last_rate,
        tpl_rate_down=method.total(at_interest_rate(basis, rate - SENSITIVITY)),
        tpl_rate_up=method.total(at_interest_rate(basis, rate + SENSITIVITY)),
        tpl_plan_change=method.effect(before, amended),
        tpl_assumption_change=method.effect(repriced, final),
        tpl_trend_down=down,
        tpl_trend_up=up,
        next_service_cost=float(method.values.members(final)["next_service_cost"].sum()),
        next_service_life=service_life,
        is_rolled_forward=isinstance(method, RolledForward),
        implicit_tpl=float(implicit.sum())
        if isinstance(method, Direct) and implicit.any()
        else None,
    )


def supplied_liability(
    supplied: Supplied, rate: float, last_rate: float, service_life: float
) -> TotalLiability | None:
    if supplied.tpl is None:
        return None
    return TotalLiability(
        supplied.tpl,
        rate,
        last_rate,
        supplied.tpl_rate_down,
        supplied.tpl_rate_up,
        supplied.tpl_plan_change or 0,
        supplied.tpl_assumption_change or 0,
        next_service_cost=None,
        next_service_life=service_life,
        tpl_trend_down=supplied.tpl_trend_down,
        tpl_trend_up=supplied.tpl_trend_up,
        is_supplied=True,
    )
