"""This year's pay, pensions and balances: usual amounts, scaled to the published ones."""

from dataclasses import dataclass

import numpy as np

from entryage.census.questions import WIDEST_NEW_PENSION
from entryage.problems import Problems
from entryage.synthesis import defaults
from entryage.synthesis.columns import estimates
from entryage.synthesis.columns.scaling import Scaler, raked
from entryage.synthesis.published.figures import Measure
from entryage.synthesis.published.source import WITH_PENSION, WORKING
from entryage.valuation.arithmetic.arrays import Array, Mask


@dataclass(frozen=True)
class Dollars:
    """Not a number where one does not apply."""

    pay: Array
    account: Array
    benefit: Array
    drop_balance: Array


def this_years(scaler: Scaler) -> Dollars:
    people, problems = scaler.people, Problems()
    service = np.nan_to_num(people.service.value, nan=defaults.PAY_RISES_FOR)
    usual = defaults.relative_pay(service) * people.spread(defaults.PAY_DEVIATION)
    is_paid = earners(scaler)
    # With no trust there are no rates of contribution, and only the growth of pay matters.
    needs_pay = scaler.among("active") & people.basis.plan.has_trust
    pay = _leveled(scaler, "pay", np.where(is_paid, usual, np.nan), needs_pay, problems)
    # Everyone else is given the pay that they had, or would have had, for the estimates.
    level = pay[is_paid].sum() / usual[is_paid].sum() if is_paid.any() else np.nan
    like = np.where(is_paid[people.model], pay[people.model], usual * level)
    notional = np.where(is_paid, pay, like * people.spread(defaults.COPY_DEVIATION))

    benefit = _pensions(scaler, notional, problems)
    problems.raise_any()
    in_drop = scaler.among("active") & (people.years_in_drop >= 0)
    frozen, _ = estimates.drop_amounts(people, notional, people.years_in_drop)
    benefit = np.where(in_drop, frozen.round(2), benefit)
    account = scaler.scaled("account", estimated_accounts(scaler, notional))
    return Dollars(notional, account, benefit, drop_balances(scaler, notional, benefit))


def earners(scaler: Scaler) -> Mask:
    in_drop = scaler.among("drop") & estimates.accrues_in_drop(scaler.people)
    return scaler.among(*WORKING) | in_drop


def estimated_accounts(scaler: Scaler, pay: Array) -> Array:
    """Only a refund that is due needs one. With no published total, the others are better left to
    the valuation."""
    is_known = scaler.among("refund_due") | scaler.is_published("account")
    return np.where(is_known, estimates.accounts(scaler.people, scaler.year, pay), np.nan)


def _leveled(
    scaler: Scaler, measure: Measure, shape: Array, needed: Mask, problems: Problems
) -> Array:
    """From relative amounts. Those whom no figure covers get the same level as the rest."""
    is_covered, source = scaler.is_published(measure) & ~np.isnan(shape), scaler.people.source
    for status in sorted({*scaler.status[needed]} - {*scaler.status[is_covered]}):
        expected = f"a table with total_{measure} or average_{measure} for {status} members"
        problems += source.error("synthesis.yaml", expected).problems
    amounts = scaler.scaled(measure, np.where(is_covered, shape, np.nan), scaler.least)
    level = amounts[is_covered].sum() / shape[is_covered].sum() if is_covered.any() else np.nan
    return np.where(is_covered, amounts, np.maximum(shape * level, scaler.least).round(2))


def _pensions(scaler: Scaler, pay: Array, problems: Problems) -> Array:
    people, shape = scaler.people, np.full(scaler.people.size, np.nan)
    if not people.basis.plan.has_pension:
        return shape
    spread = people.spread(defaults.PENSION_DEVIATION)
    for status in (x for x in WITH_PENSION if scaler.among(x).any()):
        who = scaler.among(status)
        shape[who] = spread[who] * defaults.relative_pension(status, people.age.value[who])
    is_deferred = scaler.among("deferred")
    if is_deferred.any():
        served = np.maximum(people.service.value[is_deferred], 1)
        shape[is_deferred] *= served / served.mean() / 2
    benefit = _leveled(
        scaler, "benefit", shape, scaler.among(*WITH_PENSION) & ~is_deferred, problems
    )

    # A pension that was already fixed is like those of the members who still wait for theirs.
    was_fixed = np.isin(people.before, ("deferred", "drop", "after_drop")) & (benefit > 0)
    like = benefit[people.model] * people.spread(defaults.COPY_DEVIATION)
    benefit = np.where(was_fixed & (people.before != people.after) & (like > 0), like, benefit)
    earned = estimates.earned_pensions(people, pay)
    is_estimated = (people.before == "active") | (is_deferred & ~scaler.is_published("benefit"))
    benefit = np.where(is_estimated & (earned > 0), earned, benefit)
    most = np.where(people.before == "active", WIDEST_NEW_PENSION * pay, np.inf)
    return scaler.scaled(
        "benefit", benefit, scaler.least, np.where(scaler.among("beneficiary"), np.inf, most)
    )


def drop_balances(scaler: Scaler, pay: Array, benefit: Array) -> Array:
    balances = estimates.drop_balances(scaler.people, scaler.year, pay, benefit)
    total = scaler.people.source.settings.drop_balances.get(scaler.year)
    held = np.flatnonzero(~np.isnan(balances))
    stated = [(held, total)] if total and len(held) else []
    return raked(balances, [*scaler.targets("drop_balance", balances), *stated])
