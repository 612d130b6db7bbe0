"""The benefits that two censuses imply were paid to each member in the year between them."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from entryage.census.reconciliation import WORKING
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, months_between
from entryage.plan.language.typical import typical_increase
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.contingencies.annuities import payment_offsets

was, now, movement = pl.col("was"), pl.col("now"), pl.col("movement")


@dataclass(frozen=True)
class Payments:
    """Expressions over matched members, with interest at `rate` to the year's end."""

    basis: Basis  # last year's
    rate: float

    @property
    def expected(self) -> pl.Expr:
        """To a pensioner who lives through the year."""
        whole_year = self._pension(np.ones_like(self._dates))
        return pl.col("pension_due").fill_null(0) * whole_year

    @property
    def on_old_pension(self) -> pl.Expr:
        """One that stops is taken to stop at any time in the year alike."""
        runs_out = pl.col("benefit_end_date").is_not_null() & (movement == "expiry")
        goes_on = (now.is_in(IN_PAY) & ~pl.col("is_new_pension")) | runs_out
        stopping = pl.col("pension_due") * self._pension(1 - self._dates)
        paid = pl.when(goes_on).then(self.expected).otherwise(stopping)
        return pl.when(was.is_in(IN_PAY)).then(paid).otherwise(0.0)

    @property
    def on_new_pension(self) -> pl.Expr:
        """The census shows it with its first increase, which is taken to be a typical retiree's
        unless there is an original amount."""
        start, plan = self._months_to_start, self.basis.plan
        from_month = {n: self._pension(1.0, start=n / 12) for n in range(13)}
        cola = _by_tier({name: typical_increase(self.basis, name, 0) for name in plan.tiers})
        is_prorated = _by_tier({name: float(x.cola[0].prorated) for name, x in plan.tiers.items()})
        share = 1 - is_prorated * start / 12 * (was != "drop").fill_null(True)
        first = pl.col("new_benefit") / (1 + cola * share * ~pl.col("follows_pensioner"))
        original = pl.col("new_original")
        first = pl.when((original > 0) & ~pl.col("is_survivor")).then(original).otherwise(first)
        paid = (
            pl.when("follows_pensioner")
            .then(first / (1 + cola) * self._pension(self._dates))
            .otherwise(first * start.replace_strict(from_month, return_dtype=pl.Float64))
        )
        return pl.when("is_new_pension").then(paid).otherwise(0.0)

    @property
    def lump_sum(self) -> pl.Expr:
        """A refund, or a DROP account less what is left of it; or what the exits file says."""
        has_left_drop = (was == "drop") & movement.is_not_null() & (movement != "data_adjustment")
        implied = (
            pl.when(has_left_drop)
            .then((pl.col("exit_account") - pl.col("new_held")).clip(0))
            .when(movement == "refund")
            .then("exit_account")
        )
        stated = (pl.col("amount_paid") - pl.col("held")).clip(0)
        return pl.coalesce(stated, implied, 0.0) * (1 + self.rate) ** (1 - self._exit_offset)

    @property
    def from_held(self) -> pl.Expr:
        """As the year opens, which is when the valuation takes these balances to be paid."""
        is_unpaid = (was == "refund_due") & movement.is_in(["rehire", "data_adjustment"])
        fall = (pl.col("held") - pl.col("new_held")).clip(0)
        return pl.when(is_unpaid).then(0.0).otherwise(fall) * (1 + self.rate)

    @property
    def _exit_offset(self) -> pl.Expr:
        """How far into the year the member is assumed to leave in that way."""
        delay = (
            pl.when(movement.is_in(["retirement", "drop_entry"]))
            .then("delay_retirement")
            .when(movement == "disability")
            .then("delay_disability")
            .when(movement.is_in(["termination", "refund"]))
            .then("delay_termination")
            .otherwise(pl.coalesce("delay_death", "deceased_delay"))
        )
        return self.basis.plan.assumptions.timing.exit_offset + delay.fill_null(0.0)

    @property
    def _dates(self) -> Array:
        return payment_offsets(self.basis.plan.assumptions.timing)

    def _pension(self, chance: Array | float, start: float = 0) -> float:
        """Of 1 a year from `start`, given the chance that each payment is made."""
        timing = self.basis.plan.assumptions.timing
        growth = (1 + self.rate) ** (1 - payment_offsets(timing, start))
        return float(np.sum(chance * growth)) / timing.payments_per_year

    @property
    def _months_to_start(self) -> pl.Expr:
        """From the census's date if it falls in the year, and otherwise as assumed."""
        assumptions, today = self.basis.plan.assumptions, self.basis.valuation_date
        began = pl.col("new_retirement_date")
        stated = months_between(pl.lit(today), began.dt.offset_by("15d"))
        is_too_old = pl.col("age") >= assumptions.retirement.last_age
        must_leave = was.is_in(WORKING) & (was != "drop") & is_too_old
        return (
            pl.when((began >= today) & (stated <= 12))
            .then(stated)
            .when(must_leave)
            .then(0)
            .when(pl.col("wait").is_not_null() & (now == "retired"))
            .then(12 * pl.col("wait").clip(0, 1))
            .otherwise((12 * self._exit_offset).round().cast(pl.Int64))
        )


def _by_tier(values: dict[str, float]) -> pl.Expr:
    return pl.col("tier").replace_strict(values, default=0.0, return_dtype=pl.Float64)
