"""Last year's amounts: this year's less a year's growth, scaled to last year's figures.

Nobody's changes by more than screening allows. Those who came or went make up the difference.
"""

from dataclasses import dataclass

import numpy as np

from entryage.census.questions import LEAST_A_YEAR, MOST_INTEREST, WIDEST_NEW_PENSION
from entryage.plan.census_columns import IN_PAY
from entryage.synthesis.columns import estimates
from entryage.synthesis.columns.dollars import Dollars, drop_balances, earners, estimated_accounts
from entryage.synthesis.columns.scaling import Bound, Scaler
from entryage.synthesis.defaults import COPY_DEVIATION
from entryage.synthesis.published.figures import Measure
from entryage.synthesis.published.source import WITH_PENSION, WORKING
from entryage.valuation.arithmetic.arrays import Array, Mask, ratio

CLEAR = 1e-4  # keeps a change inside its threshold once it is in whole cents


@dataclass(frozen=True)
class Change:
    """This year's amount is from `least` times last year's, to `most` times it `plus` a sum."""

    who: Mask
    least: float
    most: Bound
    plus: Bound = 0

    def after(self, then: Array) -> tuple[Array, Array]:
        return self._bounds(then * self.least, then * self.most + self.plus)

    def before(self, now: Array) -> tuple[Array, Array]:
        return self._bounds((now - self.plus) / self.most, now / self.least)

    def _bounds(self, low: Array, high: Array) -> tuple[Array, Array]:
        is_bound = self.who & ~np.isnan(low + high)
        return np.where(is_bound, low, 0), np.where(is_bound, high, np.inf)


def _allowing(who: Mask, fall: float, rise: float) -> Change:
    return Change(who, min(1 - fall + CLEAR, 1), max(1 + rise - CLEAR, 1))


@dataclass(frozen=True)
class Years:
    last: Scaler
    this: Scaler

    def scaled(
        self, measure: Measure, then: Array, now: Array, change: Change, least: Bound
    ) -> tuple[Array, Array]:
        """If both years' figures cannot be met, this year's are."""
        then, floor = self.last.scaled(measure, then, least), np.minimum(least, self.this.least)
        low, high = change.after(then)
        if ((now < low) | (now > high)).any():
            now = self.this.scaled(measure, now, np.maximum(low, floor), high)
            now = self.this.scaled(measure, now, floor)
        low, high = change.before(now)
        return self.last.scaled(measure, then, np.maximum(low, least), high), now


def both_years(this: Scaler, now: Dollars) -> dict[int, Dollars]:
    years = Years(Scaler(this.people, this.year - 1), this)
    benefits = _benefits(years, now.benefit)
    pay = _pay(years, now.pay, benefits[1])
    accounts = _accounts(years, now.account, pay)
    both = zip((years.last, this), pay, accounts, benefits, strict=True)
    return {
        scaler.year: Dollars(paid, account, benefit, drop_balances(scaler, paid, benefit))
        for scaler, paid, account, benefit in both
    }


def _before_a_pension(years: Years, benefit: Array) -> Array:
    """The least pay or pension last year, for those whose pension has since begun."""
    has_begun = years.this.among("retired", "disabled", "drop") & (
        years.last.status != years.this.status
    )
    has_begun &= ~np.isnan(benefit)
    return np.maximum(
        np.where(has_begun, benefit / WIDEST_NEW_PENSION * (1 + CLEAR), 0), years.last.least
    )


def _benefits(years: Years, now: Array) -> tuple[Array, Array]:
    last, people = years.last, years.last.people
    was_in_drop = last.among("active") & (people.years_in_drop >= 1)
    stayed = people.before == people.after
    is_own = ~np.isnan(now) & (stayed | ~years.this.among("beneficiary"))
    like = np.nan_to_num(now[people.model], nan=np.nanmedian(np.append(now, LEAST_A_YEAR)))
    then = np.where(is_own, now, like * people.spread(COPY_DEVIATION))
    then /= 1 + estimates.colas(people) * (last.among(*IN_PAY) | was_in_drop)
    had_one = (last.among(*WITH_PENSION) | was_in_drop) & people.basis.plan.has_pension
    then = np.where(had_one, then, np.nan)
    limits = people.basis.plan.screening
    change = _allowing(stayed, limits.benefit_fall, limits.benefit_rise)
    then, now = years.scaled("benefit", then, now, change, last.least)
    return np.maximum(then, _before_a_pension(years, now)).round(2), now


def _pay(years: Years, now: Array, benefit: Array) -> tuple[Array, Array]:
    plan, people = years.last.people.basis.plan, years.last.people
    then = now / (1 + plan.assumptions.pay_increases.general) * people.spread(0.01)
    was_paid, is_paid = earners(years.last), earners(years.this)
    stayed = years.last.among(*WORKING, "drop") & years.this.among(*WORKING, "drop")
    change = _allowing(
        stayed & was_paid & is_paid, plan.screening.pay_fall, plan.screening.pay_rise
    )
    least = np.where(
        years.last.among("active"), _before_a_pension(years, benefit), years.last.least
    )
    own = np.where(was_paid, then, np.nan), np.where(is_paid, now, np.nan)
    scaled = years.scaled("pay", *own, change, least)
    return np.where(was_paid, scaled[0], then), np.where(is_paid, scaled[1], now)


def _accounts(years: Years, now: Array, pay: tuple[Array, Array]) -> tuple[Array, Array]:
    last, people = years.last, years.last.people
    then, stayed = estimated_accounts(last, pay[0]), (people.before == people.after) & (now >= 0)
    is_working = last.among("active")
    as_estimated = ratio(now, estimates.accounts(people, years.this.year, pay[1]))
    then = np.where(stayed & (then >= 0), np.where(is_working, then * as_estimated, now), then)
    # Screening allows for interest, and for contributions of up to half of a year's pay.
    change = Change(stayed, 1, 1 + (MOST_INTEREST - CLEAR) * is_working, pay[0] / 2.1 * is_working)
    return years.scaled("account", then, now, change, 0)
