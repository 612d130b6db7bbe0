"""What a scenario's added layers pay, and what that is worth at other rates."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from assets.year import Scenario
from entryage.projection.flows import RunOff, discounts
from schemas.liabilities import ExpectedPayments


@dataclass(frozen=True)
class Added:
    scenario: Scenario

    @property
    def amount(self) -> float:
        return sum(layer.amount for layer in self.scenario.basis.valuation.layers)

    @property
    def payments(self) -> pl.DataFrame:
        """As rows of `expected_payments`. Supplied figures take the baseline's pattern."""
        basis = self.scenario.basis
        source = self.scenario.baseline if basis.supplied else self.scenario
        run_off = RunOff.of(source.read(ExpectedPayments), source.basis)
        columns = {
            "payment_year": basis.year_ending + np.arange(len(run_off.payments)),
            "benefit_payments": self.amount * run_off.payments,
            "present_value": self.amount * run_off.values * discounts(source.basis),
        }
        return pl.DataFrame(columns).filter(pl.col("benefit_payments") != 0)

    def worth(self, rate: float) -> float:
        """Payments are at mid-year, and are worth the amount itself at the interest rate."""
        if not self.amount or (rows := self.payments).is_empty():
            return self.amount
        basis, paid = self.scenario.basis, rows["benefit_payments"].to_numpy()
        years = rows["payment_year"].to_numpy() - basis.year_ending + 0.5
        own, usual = (
            paid @ (1 + x) ** -years for x in (rate, basis.plan.assumptions.interest_rate)
        )
        return float(self.amount * own / usual)
