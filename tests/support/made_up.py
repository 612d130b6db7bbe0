"""A made-up census for any plan, with members of every tier and status who differ as real ones do.

Tiers, job classes and hire dates are drawn independently, so a member may be in a tier that was
closed to them. That reaches more of a plan's rules than a real census does.
"""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl
from numpy.typing import NDArray

from entryage import Basis
from entryage.census.unstated import LEFT_BY
from entryage.plan.language.columns import CensusColumn
from entryage.plan.provisions.benefits import Benefit
from entryage.plan.provisions.tiers import Tier

SHARES = {
    "active": 0.50,
    "drop": 0.02,
    "deferred": 0.06,
    "refund_due": 0.04,
    "retired": 0.30,
    "disabled": 0.03,
    "beneficiary": 0.05,
}
WORKING = ("active", "drop")
IN_PAY = ("retired", "disabled", "beneficiary")
USES_DEFAULT = 0.8  # the share of members, in a declared column that has one

Numbers = NDArray[np.float64]


def made_up_census(basis: Basis, members: int, seed: int = 0) -> pl.DataFrame:
    """The same seed gives the same members. About half are active."""
    plan, today, rng = basis.plan, basis.valuation_date, np.random.default_rng(seed)
    people = pl.DataFrame(
        {
            "member_id": pl.int_range(1, members + 1, eager=True).cast(pl.String),
            "status": _drawn(rng, list(SHARES), members, list(SHARES.values())),
            "sex": _drawn(rng, ["M", "F"], members),
            "tier": _drawn(rng, list(plan.tiers), members),
        }
    )
    codes = {"job_class": plan.job_classes, "employer": plan.employers}
    people = people.with_columns(
        **{name: _drawn(rng, list(known), members) for name, known in codes.items() if known},
        status=_provided_status(plan.tiers),
    )
    if plan.employers and plan.funding.cost_groups:
        people = people.with_columns(employer=_covering_employer(basis, rng, members))
    years_in_drop = plan.assumptions.drop.years if plan.assumptions.drop else 0
    people = people.with_columns(**_careers(rng, people["status"], years_in_drop))
    declared = {name: _declared(rng, x, members, today) for name, x in plan.census_columns.items()}
    return people.with_columns(**_dates(plan.tiers, today)).select(
        pl.exclude("age", "service", "years_out"),
        **_amounts(rng, plan.tiers, members),
        **_survivors(rng, members, today),
        **declared,
        service=pl.col("service").round(2),
    )


def _drawn(
    rng: np.random.Generator, codes: list[str], count: int, shares: list[float] | None = None
) -> pl.Series:
    return pl.Series(codes).gather(rng.choice(len(codes), count, p=shares))


def _is(*statuses: str) -> pl.Expr:
    return pl.col("status").is_in(statuses)


def _before(today: date, years: pl.Expr) -> pl.Expr:
    return (pl.lit(today).cast(pl.Int32) - (365.25 * years).cast(pl.Int32)).cast(pl.Date)


def _provided_status(tiers: dict[str, Tier]) -> pl.Expr:
    """Another status takes the place of one that the member's tier does not have."""
    no_drop = [name for name, tier in tiers.items() if not tier.drop]
    no_deferral = [name for name, tier in tiers.items() if not tier.pensions("termination")]
    return (
        pl.when(_is("drop") & pl.col("tier").is_in(no_drop))
        .then(pl.lit("retired"))
        .when(_is("deferred") & pl.col("tier").is_in(no_deferral))
        .then(pl.lit("refund_due"))
        .otherwise("status")
    )


def _covering_employer(basis: Basis, rng: np.random.Generator, count: int) -> pl.Expr:
    """One with which the member's tier falls in a cost group."""
    plan, employer = basis.plan, pl.col("employer")
    for tier in plan.tiers:
        groups = (x for x in plan.funding.cost_groups.values() if not x.tiers or tier in x.tiers)
        known = sorted({name for group in groups for name in group.employers or plan.employers})
        employer = pl.when(tier=tier).then(_drawn(rng, known, count)).otherwise(employer)
    return employer


def _careers(rng: np.random.Generator, status: pl.Series, years_in_drop: int) -> dict[str, Numbers]:
    """Age today, service, and the years since leaving service or entering DROP."""
    count = len(status)

    def by_status(**values: Numbers) -> Numbers:
        return np.select([(status == name).to_numpy() for name in values], list(values.values()))

    def between(low: float, high: float) -> Numbers:
        return rng.uniform(low, high, count)

    entry_age = 20 + 38 * rng.beta(1.5, 3.5, count)
    to_retirement = np.clip(rng.normal(61, 4, count) - entry_age, 10, 40)
    to_today = (np.minimum(entry_age + 40, 69) - entry_age) * rng.beta(1, 2, count)
    service = by_status(
        active=to_today,
        drop=to_retirement,
        deferred=10 + np.maximum(45 - entry_age, 0) * rng.beta(1, 3, count),
        refund_due=between(0.2, 5),
        retired=to_retirement,
        disabled=to_retirement * between(0.3, 0.9),
        beneficiary=to_retirement,
    )
    in_pay = (100 - entry_age - service) * rng.beta(1.1, 2.8, count)
    years_out = by_status(
        drop=between(0, years_in_drop),
        deferred=between(0, 8),
        refund_due=between(0, 5),
        **dict.fromkeys(IN_PAY, in_pay),
    )
    age = entry_age + service + years_out
    # Service goes on in DROP.
    return {"age": age, "service": service + by_status(drop=years_out), "years_out": years_out}


def _pensions(tiers: dict[str, Tier]) -> Iterator[tuple[pl.Expr, Benefit]]:
    """Each pension whose form today's pensioners are taken to have, and who they are."""
    for name, tier in tiers.items():
        for status, decrement in LEFT_BY.items():
            if pension := tier.first_pension(decrement):
                yield _is(status) & (pl.col("tier") == name), pension


def _has_pension_with(tiers: dict[str, Tier], key: str) -> pl.Expr:
    return pl.any_horizontal(False, *(has_it for has_it, x in _pensions(tiers) if x.has(key)))


def _dates(tiers: dict[str, Tier], today: date) -> dict[str, pl.Expr]:
    age, service, years_out = pl.col("age"), pl.col("service"), pl.col("years_out")
    since_hire = service + pl.when(_is("drop")).then(0).otherwise(years_out)
    certain_years = pl.sum_horizontal(
        0, *(has_it * pension.certain_years for has_it, pension in _pensions(tiers))
    )
    is_temporary = _has_pension_with(tiers, "ends_when")
    return {
        "birth_date": _before(today, age),
        "hire_date": _before(today, since_hire),
        "retirement_date": pl.when(_is(*IN_PAY)).then(_before(today, years_out)),
        "drop_entry_date": pl.when(_is("drop")).then(_before(today, years_out)),
        "certain_end_date": pl.when(certain_years > years_out + 0.1).then(
            _before(today, years_out - certain_years)
        ),
        "benefit_end_date": pl.when(is_temporary & (age < 64)).then(_before(today, age - 65)),
    }


def _amounts(rng: np.random.Generator, tiers: dict[str, Tier], count: int) -> dict[str, pl.Expr]:
    """Lognormal pay that rises with service, and pensions and balances that follow from it."""

    def spread(sigma: float) -> pl.Expr:
        return pl.lit(pl.Series(rng.lognormal(0, sigma, count)))

    service, years_out = pl.col("service"), pl.col("years_out")
    pay = 48_000 * spread(0.35) * (1 + 0.6 * service / (service + 12)) / 1.03**years_out
    share = pl.when(_is("beneficiary")).then(0.6).otherwise(1)
    pension = (0.021 * service).clip(0.1, 0.8) * share * pay * spread(0.1)
    balance = 0.075 * service * pay * spread(0.2)
    unrefunded = (balance - pension * years_out).clip(0)
    amounts = {
        "annual_pay": pl.when(_is(*WORKING)).then(pay),
        "annual_benefit": pl.when(~_is("active", "refund_due")).then(pension),
        "account_balance": pl.when(_is("active", "deferred", "refund_due"))
        .then(balance)
        .when(_has_pension_with(tiers, "cash_refund"))
        .then(unrefunded),
        "drop_balance": pl.when(_is("drop")).then(pension * years_out * 1.03**years_out),
    }
    for account in sorted({name for tier in tiers.values() for name in tier.accounts}):
        holders = [name for name, tier in tiers.items() if account in tier.accounts]
        part = balance * spread(0.2) / max(len(tiers[name].accounts) for name in holders)
        amounts[account] = pl.when(_is("active") & pl.col("tier").is_in(holders)).then(part)
    return {name: amount.round(2) for name, amount in amounts.items()}


def _survivors(rng: np.random.Generator, count: int, today: date) -> dict[str, pl.Expr]:
    """A third of the retirees whose pension has no certain period have named a survivor."""
    has_choice = _is("retired") & pl.col("certain_end_date").is_null()
    is_joint = has_choice & pl.lit(pl.Series(rng.random(count) < 1 / 3))
    older_by = pl.when(sex="M").then(-3).otherwise(3) + pl.Series(rng.normal(0, 3, count))
    return {
        "survivor_share": pl.when(is_joint).then(pl.Series(rng.choice([0.5, 0.75, 1], count))),
        "beneficiary_birth_date": pl.when(is_joint).then(_before(today, pl.col("age") + older_by)),
    }


def _declared(rng: np.random.Generator, column: CensusColumn, count: int, today: date) -> pl.Expr:
    """Numbers are few and whole, since members share a valuation only if theirs are the same."""
    if column.known:
        values = pl.lit(_drawn(rng, list(column.known), count))
    elif column.type == "date":
        values = _before(today, pl.col("years_out") + pl.col("service") * rng.random(count))
    elif column.type == "number":
        values = pl.lit(pl.Series(rng.integers(1, 4, count), dtype=pl.Float64))
    else:
        values = pl.lit(pl.Series(rng.lognormal(9, 0.6, count).round(2)))
    if column.default_value is None:
        return values
    is_usual = pl.Series(rng.random(count) < USES_DEFAULT)
    return pl.when(is_usual).then(pl.lit(column.default_value)).otherwise(values)
