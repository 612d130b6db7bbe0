"""What the plan's own terms would give each person, before any scaling to published figures."""

from itertools import product

import numpy as np

from entryage.plan.census_columns import IN_PAY
from entryage.plan.language.names import AVERAGE_PAY
from entryage.plan.language.typical import increase_for, typical_amount, typical_increase
from entryage.plan.provisions.formulas import Formula
from entryage.plan.types import Decrement
from entryage.synthesis import defaults
from entryage.synthesis.lives.people import People
from entryage.valuation.arithmetic.arrays import Array, Mask

YEARS_RETIRED = 10  # of a usual pensioner
PENSION_FOR: dict[str, Decrement] = {
    "retired": "retirement",
    "disabled": "disability",
    "deferred": "termination",
}


def colas(people: People) -> Array:
    tiers = people.basis.plan.tiers
    return people.by_tier({x: typical_increase(people.basis, x, YEARS_RETIRED) for x in tiers})


def increases_due(people: People, year: int, benefit: Array) -> Array:
    """The COLA that falls as a year begins, as a share of each pension in pay."""
    ago, increases = people.source.year - year, np.zeros(people.size)
    for tier, status in product(people.basis.plan.tiers, IN_PAY):
        years = np.round(people.tenure_in(year) - ago)
        if (who := (people.tier == tier) & (people.status(year) == status) & (years > 0)).any():
            age, years = np.round(people.age.value[who] - ago), years[who]
            own = people.basis, tier, status, age, years, benefit[who]
            increases[who] = increase_for(*own, simple_years=years - 1)
    return increases


def accrues_in_drop(people: People) -> Mask:
    tiers = people.basis.plan.tiers.items()
    return np.isin(people.tier, [name for name, x in tiers if x.drop and x.drop.accrues])


def accounts(people: People, year: int, pay: Array) -> Array:
    """Interest and past raises roughly cancel, so a balance is rate × pay × service."""
    service, balance = people.service_in(year), np.full(people.size, np.nan)
    has_one = np.isin(people.status(year), ("active", "deferred", "refund_due"))
    for name, tier in people.basis.plan.tiers.items():
        who = (people.tier == name) & has_one
        entry = people.basis, name, people.age.value[who] - service[who], 0.0, pay[who]
        yearly = sum(typical_amount(part.yearly, *entry) for part in tier.member_contributions)
        balance[who] = yearly * service[who]
    return balance


def _formula_pension(people: People, decrement: Decrement, service: Array, pay: Array) -> Array:
    pension = np.full(people.size, np.nan)
    for name, tier in people.basis.plan.tiers.items():
        benefit = tier.first_pension(decrement)
        who = (people.tier == name) & (service >= 0) & (pay > 0)
        if benefit and benefit.pension and who.any():
            stated, age = benefit.pension, people.age.value[who]
            # Published averages set the level, so flat terms would only narrow the spread.
            tree = stated.fraction * AVERAGE_PAY if isinstance(stated, Formula) else stated.tree
            pension[who] = typical_amount(tree, people.basis, name, age, service[who], pay[who])
    return pension


def earned_pensions(people: People, pay: Array) -> Array:
    """Of those who have just left service, and of deferred members, on their pay at the time."""
    service, pension = people.service.value, np.full(people.size, np.nan)
    away = defaults.years_since_hire("deferred", people.age.value, service) - service
    pay = pay / (1 + defaults.PAY_GROWTH) ** np.where(people.before == "active", 0, away)
    for status, decrement in PENSION_FOR.items():
        own = np.where(people.after == status, service, np.nan)
        pension = np.fmax(pension, _formula_pension(people, decrement, own, pay))
    from_drop, _ = drop_amounts(people, pay, people.years_in_drop)
    return np.where((people.after == "retired") & (from_drop > 0), from_drop, pension)


def drop_amounts(people: People, pay: Array, years: Array) -> tuple[Array, Array]:
    """The pension and account after `years` in DROP, had the assumptions held."""
    plan = people.basis.plan
    service_at_entry = people.service.value - people.years_in_drop
    pay_at_entry = pay / (1 + plan.assumptions.pay_increases.general) ** (years + 1)
    at_entry = _formula_pension(people, "retirement", service_at_entry, pay_at_entry)
    rates = {name: t.drop.interest_rate if t.drop else 0 for name, t in plan.tiers.items()}
    interest, growth = 1 + people.by_tier(rates), 1 + colas(people)
    return at_entry * growth**years, at_entry * years * (interest * growth) ** (years / 2)


def drop_balances(people: People, year: int, pay: Array, benefit: Array) -> Array:
    """Where a table counts those in or after DROP, it is their pension for each year in it."""
    status, election = people.status(year), people.basis.plan.assumptions.drop
    ago = people.source.year - year
    so_far, term = np.maximum(people.tenure_in(year) - ago, 0), election.years if election else 0
    counted = benefit * np.select(
        [status == "drop", status == "after_drop"], [so_far, term], np.nan
    )
    is_among_actives = (status == "active") & (people.years_in_drop >= ago)
    return np.where(
        is_among_actives, drop_amounts(people, pay, people.years_in_drop - ago)[1], counted
    )
