"""Pay, balances and benefits for one year, scaled to each group's published totals."""

from dataclasses import dataclass

import numpy as np

from entryage.plan.census_columns import IN_PAY
from entryage.plan.language.names import AVERAGE_PAY
from entryage.plan.language.typical import typical_amount, typical_increase
from entryage.plan.provisions.formulas import Formula
from entryage.plan.types import Decrement
from entryage.synthesis.ages import banded
from entryage.synthesis.grid import BENEFIT_DEVIATION
from entryage.synthesis.people import WORKING, People
from entryage.synthesis.raking import deal, scale_to_total
from entryage.valuation.arithmetic.arrays import Array, Mask

RAKING_ROUNDS = 20
YEARS_RETIRED = 10  # of a usual pensioner
PENSION_FOR: dict[str, Decrement] = {
    "retired": "retirement",
    "disabled": "disability",
    "deferred": "termination",
}


@dataclass(frozen=True)
class Dollars:
    """Not a number where a column does not apply."""

    annual_pay: Array
    account_balance: Array
    annual_benefit: Array
    drop_balance: Array


def dollars(people: People, year: int, last_year: Dollars | None) -> Dollars:
    ago, status = people.source.year - year, people.status(year)
    pay = _pay(people, year)
    balance = _balances(people, year, pay, last_year)
    benefit, drop_balance = _drop_amounts(people, pay, people.years_in_drop - ago)
    if last_year:
        # A DROP pension, once fixed, no longer follows pay.
        was_fixed = ~np.isnan(last_year.drop_balance)
        benefit = np.where(was_fixed, last_year.annual_benefit * (1 + _cola(people)), benefit)
    in_drop = (status == "active") & (people.years_in_drop >= ago)
    benefit = np.where(in_drop, benefit, _benefits(people, year, last_year))
    drop_balance = np.where(in_drop, drop_balance, _placed_drop_balances(people, year, benefit))
    if total := people.source.settings.drop_balances.get(year):
        held = ~np.isnan(drop_balance)
        drop_balance[held] = scale_to_total(drop_balance[held], total)
    pay = np.where(np.isin(status, WORKING), pay, np.nan)
    return Dollars(pay, balance, benefit.round(2), drop_balance.round(2))


def _pay(people: People, year: int) -> Array:
    pay = people.pay.copy()
    if year < people.source.year:
        pay *= people.spread(people.size, 0.01)
    for who, row in people.published("payroll", year):
        pay[who] = scale_to_total(pay[who], row["payroll"])
    return pay.round(2)


def _balances(people: People, year: int, pay: Array, last_year: Dollars | None) -> Array:
    """Interest and past raises roughly cancel, so a balance is rate × pay × service."""
    status = people.status(year)
    balance = np.full(people.size, np.nan)
    pay = np.where(status == "refund_due", people.pay, pay)  # their last, which no longer moves
    service = np.maximum(people.service.value - (people.source.year - year), 0)
    service = np.where(status == "active", service, np.maximum(people.service.value - 0.5, 0))
    for name, tier in people.basis.plan.tiers.items():
        who = (people.tier == name) & np.isin(status, ("active", "refund_due"))
        entry = people.basis, name, people.age.value[who] - service[who], 0.0, pay[who]
        yearly = sum(typical_amount(part.yearly, *entry) for part in tier.member_contributions)
        balance[who] = yearly * service[who]
    # Leavers are drawn from those who stay, so several would otherwise be copies of one record.
    own = np.random.default_rng([people.source.settings.seed, 1]).uniform(0.98, 1.02, people.size)
    balance = np.where(status == "refund_due", balance * own, balance)
    # With no published total, an active member's account is better left to the valuation.
    known = np.where(status == "refund_due", balance, np.nan)
    kept = np.full(people.size, np.nan)  # a refund that was already due stays as it was
    if last_year:
        is_still_due = (status == "refund_due") & (people.status(year - 1) == "refund_due")
        kept[is_still_due] = last_year.account_balance[is_still_due]
    for group, row in people.published("account_balances", year):
        new, rest = group[np.isnan(kept[group])], row["account_balances"] - np.nansum(kept[group])
        if not len(new) or rest <= 0:
            new, rest = group, row["account_balances"]
        known[group] = kept[group]
        known[new] = scale_to_total(np.nan_to_num(balance[new]), rest)
    return known.round(2)


def _placed_drop_balances(people: People, year: int, benefit: Array) -> Array:
    """For those whom a grid puts in or after DROP: the pension, for each year in it."""
    status, election = people.status(year), people.basis.plan.assumptions.drop
    years = np.maximum(people.tenure_in(year) - (people.source.year - year), 0)
    term = election.years if election else 0
    stay: Array = np.select([status == "drop", status == "after_drop"], [years, term], np.nan)
    return benefit * stay


def _cola(people: People) -> Array:
    rates = {
        name: typical_increase(people.basis, name, YEARS_RETIRED)
        for name in people.basis.plan.tiers
    }
    return np.select([people.tier == name for name in rates], list(rates.values()))


def _formula_pension(people: People, decrement: Decrement, service: Array, pay: Array) -> Array:
    pension = np.full(people.size, np.nan)
    for name, tier in people.basis.plan.tiers.items():
        benefit = tier.first_pension(decrement)
        if benefit and benefit.pension:
            who = people.tier == name
            stated, age = benefit.pension, people.age.value[who]
            # Published averages set the level, so flat terms would only narrow the spread.
            tree = stated.fraction * AVERAGE_PAY if isinstance(stated, Formula) else stated.tree
            pension[who] = typical_amount(tree, people.basis, name, age, service[who], pay[who])
    return pension


def _drop_amounts(people: People, pay: Array, years: Array) -> tuple[Array, Array]:
    """The pension and account after `years` in DROP, had the assumptions held."""
    plan = people.basis.plan
    service_at_entry = people.service.value - people.years_in_drop
    pay_at_entry = pay / (1 + plan.assumptions.pay_increases.general) ** (years + 1)
    at_entry = _formula_pension(people, "retirement", service_at_entry, pay_at_entry)
    rates = {name: t.drop.interest_rate if t.drop else 0 for name, t in plan.tiers.items()}
    interest, growth = 1 + np.array([rates[tier] for tier in people.tier]), 1 + _cola(people)
    return at_entry * growth**years, at_entry * years * (interest * growth) ** (years / 2)


def _benefits(people: People, year: int, last_year: Dollars | None) -> Array:
    status = people.status(year)
    benefit = np.full(people.size, np.nan)
    if last_year:
        is_growing = np.isin(people.before, ("active", *IN_PAY))
        benefit = last_year.annual_benefit * (1 + _cola(people) * is_growing)
        for name, decrement in PENSION_FOR.items():
            earned = _formula_pension(people, decrement, people.service.value - 0.5, people.pay)
            benefit = np.where((status == name) & np.isnan(benefit), earned, benefit)

    placed = people.benefit / (1 + _cola(people)) ** (people.source.year - year)
    benefit = np.where(np.isnan(placed), benefit, placed)
    groups = list(people.published("average_monthly_benefit", year))
    for who, row in groups:
        who = who[~(benefit[who] > 0)]
        average = 12 * row["average_monthly_benefit"]
        benefit[who] = average * people.spread(len(who), BENEFIT_DEVIATION)
    has_benefit: Mask = np.isin(status, ("drop", "after_drop", "deferred", *IN_PAY))
    if np.isnan(benefit[has_benefit]).any():
        expected = "an average_monthly_benefit for each group with a pension"
        raise people.source.error("groups.csv", expected)

    bands = []
    for who, table in banded(people, year):
        ranked = who[np.argsort(people.age.value[who], kind="stable")]
        band = deal(table["members"].to_numpy(), len(who))
        averages = enumerate(table["average_monthly_benefit"])
        bands += [(ranked[band == number], average) for number, average in averages if average]
    targets = bands + [(who, row["average_monthly_benefit"]) for who, row in groups]
    for _ in range(RAKING_ROUNDS if bands else 1):
        for who, average in targets:
            benefit[who] = scale_to_total(benefit[who], 12 * average * len(who))
    return np.where(has_benefit, benefit, np.nan)
