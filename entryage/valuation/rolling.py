"""Bringing a valuation's results forward from the date of its census to the measurement date."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from entryage.plan.basis import Basis, at_interest_rate
from entryage.plan.types import DECREMENTS

PRESENT_VALUES = ("pvfb", "implicit_pvfb", *(f"pvfb_{name}" for name in DECREMENTS))
# Each liability, and the yearly cost that it accrues by.
ACCRUING = {"aal": "normal_cost", "tpl": "next_service_cost"}
ACCRUING |= {"implicit_aal": "implicit_normal_cost", "implicit_tpl": "implicit_service_cost"}
# Each present value, and the yearly amount that it runs off by.
RUNNING_OFF = {"pv_future_pay": "normal_cost_payroll"}
RUNNING_OFF |= {"pv_member_contributions": "member_contributions"}
AS_OF_DUE_DATE = ("normal_cost", "implicit_normal_cost", "member_contributions")


def paying(basis: Basis, *weights: float) -> Basis:
    """On this, a `pvfb` is the sum of each coming year's payments times its weight."""
    return replace(at_interest_rate(basis.at_census, 0.0), payment_weights=weights)


@dataclass(frozen=True)
class Roll:
    """Any part of a year comes first, and then whole years, each by GASB's simple interest."""

    basis: Basis

    @property
    def paying(self) -> Basis:
        """Its present values are what is paid on the way, with interest."""
        weights = np.zeros(int(self.basis.years_rolled) + 1)
        for start, length, growth in self._periods():
            years, rate = np.arange(len(weights)), self.basis.plan.assumptions.interest_rate
            within = (np.minimum(years + 1, start + length) - np.maximum(years, start)).clip(0)
            weights += within * growth * (1 + length * rate / 2) / (1 + length * rate)
        return paying(self.basis, *weights)

    @property
    def growth(self) -> float:
        return float(self.basis.yearly_growth**self.basis.years_rolled)

    def values(self, rows: pl.DataFrame, paid: pl.DataFrame) -> pl.DataFrame:
        """`paid` has the same rows, valued on `paying`."""
        periods = list(self._periods())
        interest = periods[0][2]
        accrued = sum(h * growth * self.basis.yearly_growth**start for start, h, growth in periods)

        def yearly(name: str) -> pl.Expr:
            return (
                pl.col(name) * accrued / (self.basis.to_due_date if name in AS_OF_DUE_DATE else 1)
            )

        def rolled(name: str) -> pl.Expr:
            if name in RUNNING_OFF:
                return (pl.col(name) * interest - yearly(RUNNING_OFF[name])).clip(0)
            if name not in ACCRUING:
                return pl.col(name) * interest - paid[name]
            own = "implicit_pvfb" if name.startswith("implicit") else "pvfb"
            return pl.col(name) * interest + yearly(ACCRUING[name]) - paid[own]

        values = (*PRESENT_VALUES, *ACCRUING, *RUNNING_OFF)
        grown = (x for x in (*ACCRUING.values(), *RUNNING_OFF.values()) if x in rows)
        costs = (pl.col(x) * self.growth for x in grown)
        return rows.with_columns(*costs, **{x: rolled(x) for x in values if x in rows})

    def by_year(self, rows: pl.DataFrame, keys: tuple[str, ...]) -> pl.DataFrame:
        """Each year from the measurement date has its share of the two plan years that it spans."""
        whole, part = divmod(self.basis.years_rolled, 1)
        first, year = self.basis.year_ending, pl.col("payment_year")
        moved = year - self.basis.at_census.year_ending + first - int(whole)
        amounts = pl.exclude(*keys, "payment_year")
        parts = [
            rows.with_columns(amounts * share, payment_year=moved - earlier)
            for earlier, share in enumerate((1 - part, part))
        ]
        ahead = pl.concat(parts).filter(year >= first).group_by(*keys, year).sum().sort(*keys, year)
        growth = (1 + self.basis.plan.assumptions.interest_rate) ** self.basis.years_rolled
        return ahead.with_columns(pl.col("present_value") * growth).select(rows.columns)

    def _periods(self) -> Iterator[tuple[float, float, float]]:
        """Each one's start and length in years, and what 1 at its start comes to in the end."""
        rate = self.basis.plan.assumptions.interest_rate
        whole, part = divmod(self.basis.years_rolled, 1)
        yield 0.0, part, (1 + part * rate) * (1 + rate) ** whole
        yield from ((part + n, 1.0, (1 + rate) ** (whole - n)) for n in range(int(whole)))
