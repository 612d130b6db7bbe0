"""What a census must satisfy before it can be valued."""

from collections.abc import Iterator
from datetime import date
from typing import get_args

import polars as pl

from entryage.census.standing import is_accruing, is_after_drop
from entryage.files.table import Rule
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY, IN_SERVICE, LONGEST_TERM, REQUIRED, years_between
from entryage.plan.definition import Plan, census_codes
from entryage.plan.health.program import Health
from entryage.plan.language.names import ENROLLED_TODAY, SINCE_RETIREMENT
from entryage.plan.language.usage import used_by
from entryage.plan.policy.screening import Fillable
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.plan.types import PENSION
from entryage.problems import one_of

YOUNGEST_WORKER, OLDEST_WORKER = 14, 100
# Far above any real member's, yet low enough to catch cents taken for dollars.
LARGEST = {
    "annual_pay": 20_000_000,
    "annual_benefit": 2_000_000,
    "pop_up_benefit": 2_000_000,
    "original_benefit": 2_000_000,
    "later_benefit": 2_000_000,
    "health_subsidy": 200_000,
    "account_balance": 20_000_000,
    "drop_balance": 20_000_000,
    "service": 80,
    "survivor_share": 1,
}
NEEDED_BY = {
    "annual_benefit": ("drop", "deferred", *IN_PAY),
    "account_balance": ("refund_due",),
    "drop_entry_date": ("drop",),
    "drop_balance": ("drop",),
}
PAST = ("birth_date", "hire_date", "drop_entry_date", "drop_exit_date", "beneficiary_birth_date")
# Each date follows these others, where both are given.
FOLLOWS = {
    "drop_entry_date": ("hire_date", "birth_date"),
    "drop_exit_date": ("drop_entry_date", "hire_date", "birth_date"),
    "retirement_date": ("hire_date", "birth_date"),
    "certain_end_date": ("birth_date",),  # a spreadsheet makes 1935 of '35
}
ONE_RECORD = "an ID that no other row has, but for a survivor's or the same person's other status"

status = pl.col("status")


def census_rules(basis: Basis) -> list[Rule]:
    """A rule is not broken by an empty cell, unless it is a rule about empty cells."""
    return [
        *_presence(basis),
        Rule("member_id", ONE_RECORD, pl.col("member_id").is_unique()),
        *_codes(basis.plan),
        *_amounts(basis.plan),
        *_forms(basis.census_date),
        *_dates(basis.census_date),
    ]


def essential_rules(basis: Basis) -> list[Rule]:
    """Those without which a member would be misvalued. The others are tests of plausibility."""
    ages = (rule for rule in _dates(basis.census_date) if rule.column.endswith("birth_date"))
    rules = [*_presence(basis), *_codes(basis.plan), *_amounts(basis.plan), *ages]
    return [rule for rule in rules if rule.column != "member_id"]


def all_hold(census: pl.DataFrame, rules: list[Rule]) -> bool:
    """A scenario's new account has no column."""
    held = (rule.holds.all() for rule in rules if rule.column in census)
    return bool(census.select(pl.all_horizontal(held)).item())


def needs(basis: Basis) -> dict[str, pl.Expr]:
    """Who must have a value, by column."""
    found: dict[str, pl.Expr] = {}
    for column, who, _ in _needs(basis):
        found[column] = found[column] | who if column in found else who
    return found


def _presence(basis: Basis) -> Iterator[Rule]:
    for column, who, reason in _needs(basis):
        expected = f"a value, since {reason}" if reason else "a value"
        expected += f", or a rule in screening.fill.{column}" * (column in get_args(Fillable))
        yield Rule(column, expected, ~who | pl.col(column).is_not_null())


def _needs(basis: Basis) -> Iterator[tuple[str, pl.Expr, str]]:
    plan = basis.plan
    for column in (*REQUIRED, *(["employer"] if plan.employers else [])):
        yield column, pl.lit(True), ""
    for column, statuses in NEEDED_BY.items():
        needing = statuses if plan.has_pension else ()
        yield from ((column, status == s, f"the status is {s}") for s in needing)
    # Costs are level over pay, whatever its amount. Only rates of contribution are stated on it.
    in_service = ["annual_pay"] * plan.has_trust + ["job_class"] * bool(plan.job_classes)
    for s in IN_SERVICE:
        earns = (status == s) & is_accruing(plan)
        yield "service", earns & ~is_after_drop, f"the status is {s}"
        for column in in_service:
            yield column, earns, f"the status is {s}"
    yield from _for_health(plan.health, plan) if plan.health else ()
    yield "health_coverage", pl.col("health_subsidy") > 0, "there is a health_subsidy"
    yield "annual_benefit", is_after_drop, "the member has been in DROP"
    has_account = (status == "active") & (pl.col("drop_balance") > 0)
    yield "drop_exit_date", has_account, "an active member has a drop_balance"
    yield "benefit_end_date", pl.col("later_benefit").is_not_null(), "there is a later_benefit"
    for program in basis.programs if basis.governs_trust else [basis.program]:
        found = _for_rules(basis.of(program))
        yield from ((column, who, reason) for column, who, reason in found if who is not None)


def _for_health(health: Health, plan: Plan) -> Iterator[tuple[str, pl.Expr, str]]:
    is_covered = pl.col("tier").is_in(health.tiers or list(plan.tiers))
    if health.goes_by_job_class:
        yield "job_class", status != "refund_due", "the health carriers go by it"
    benefits = health.benefits.values()
    in_service = [x.model_copy(update={"enrolled_when": None}) for x in benefits]
    if health.derives_claims:
        yield "health_coverage", is_covered & (status == "active"), "claims are derived from it"
    elif used_by(in_service, health.assumptions).names.intersection(ENROLLED_TODAY):
        yield "health_coverage", is_covered & (status == "active"), "a health rule uses it"
    by_date = used_by([x.on_leaving for x in benefits]).names & {"age", "year", "eligible"}
    if by_date or any(x.for_years is not None for x in benefits):
        has_benefit = is_covered & status.is_in(IN_PAY) & pl.col("benefit_end_date").is_null()
        has_benefit &= pl.col("health_coverage").ne_missing("none")
        yield "retirement_date", has_benefit, "a health benefit depends on when the member left"


def _for_rules(basis: Basis) -> Iterator[tuple[str, pl.Expr | None, str]]:
    plan, usage = basis.plan, basis.usage
    for name in (x for x, column in plan.census_columns.items() if column.default is None):
        yield name, usage.users(name), "a rule uses it, and it has no default"
    not_active = ("drop", "deferred", *IN_PAY)
    by_rule = "the COLA or mortality depends on it"
    by_rule = by_rule if basis.program == PENSION else "a rule for health or mortality uses it"
    yield "job_class", usage.users("job_class", among=not_active), by_rule
    yield "service", usage.pensioners("service", among=not_active), "the COLA depends on it"
    if (who := usage.users("hire_date", among=not_active[1:])) is not None:
        yield "hire_date", who & pl.col("service").is_null(), by_rule
    if basis.program != PENSION:
        return
    yield "retirement_date", usage.pensioners(*SINCE_RETIREMENT), "the COLA depends on it"
    if tiers := [name for name, tier in plan.tiers.items() if any(x.simple for x in tier.cola)]:
        who = (
            pl.col("tier").is_in(tiers)
            & status.is_in(IN_PAY)
            & pl.col("original_benefit").is_null()
        )
        yield "retirement_date", who, "the COLA is simple and there is no original_benefit"


def _codes(plan: Plan) -> Iterator[Rule]:
    for column, known in census_codes(plan).items():
        if known:
            yield Rule(column, one_of(known), pl.col(column).is_in(known))

    for tier, employer in plan.tiers_by_employer:
        if not plan.cost_groups_of(tier, employer):
            is_other = pl.col("tier") != tier
            is_other |= pl.col("employer") != employer if employer else False
            yield Rule("tier", "a tier and employer that one of the cost groups covers", is_other)
    if not plan.has_pension:
        yield Rule("status", "another status: there is no pension", status != "refund_due")
    for name, provisions in plan.tiers.items():
        is_other = pl.col("tier") != name
        if not provisions.drop:
            expected = f"another status: {name} has no DROP"
            yield Rule("status", expected, is_other | (status != "drop"))
        if not (provisions.drop and provisions.drop.after):
            expected = f"no date: {name} has no formula for service after DROP"
            yield Rule("drop_exit_date", expected, is_other | ~is_after_drop)
        if plan.has_pension and not provisions.first_pension("termination"):
            expected = f"another status: {name} has no deferred pension"
            yield Rule("status", expected, is_other | (status != "deferred"))


def _amounts(plan: Plan) -> Iterator[Rule]:
    own = (name for name, column in plan.own_columns.items() if column.dtype == pl.Float64)
    for column, largest in (LARGEST | dict.fromkeys(own, LARGEST["annual_pay"])).items():
        yield Rule(column, f"0 to {largest:,}", pl.col(column).is_between(0, largest))
    is_unpaid = (status != "active") | (pl.col("annual_pay") > 0)
    yield Rule("annual_pay", "more than 0, since the status is active", is_unpaid)
    is_covered = (pl.col("health_coverage") != "none") | (pl.col("health_subsidy") == 0)
    yield Rule("health_subsidy", "nothing, since health_coverage is none", is_covered)


def _forms(today: date) -> Iterator[Rule]:
    has_survivor = pl.col("survivor_share").fill_null(0) > 0
    has_own_pension = status.is_in(("retired", "disabled"))
    pop_up, certain = pl.col("pop_up_benefit"), pl.col("certain_end_date")
    can_pop_up = has_own_pension & has_survivor & (pop_up >= pl.col("annual_benefit"))
    expected = "at least annual_benefit, and only for a pensioner with a survivor_share"
    yield Rule("pop_up_benefit", expected, pop_up.is_null() | can_pop_up)
    is_own = pl.col("later_benefit").is_null() | has_own_pension
    yield Rule("later_benefit", "a value only for a retired or disabled member", is_own)

    ends_in_time = years_between(certain, today) > -LONGEST_TERM
    yield Rule(
        "certain_end_date",
        f"a date within {LONGEST_TERM} years, and only for a pensioner with no survivor_share",
        certain.is_null() | (has_own_pension & ~has_survivor & ends_in_time),
    )


def _dates(today: date) -> Iterator[Rule]:
    on_time = f"a date no later than the valuation date, {today}"
    for column in PAST:
        yield Rule(column, on_time, pl.col(column) <= today)
    # Pensions often begin on the day after the plan year ends.
    has_begun = pl.col("retirement_date") <= pl.lit(today).dt.offset_by("1d")
    yield Rule("retirement_date", on_time, ~status.is_in(IN_PAY) | has_begun)

    for column in ("birth_date", "beneficiary_birth_date"):
        age = years_between(pl.col(column), today)
        yield Rule(column, f"an age under {OLDEST_AGE}", age < OLDEST_AGE)
    age = years_between(pl.col("birth_date"), today)
    is_survivor, is_in_service = status == "beneficiary", status.is_in(IN_SERVICE)
    can_work = age.is_between(YOUNGEST_WORKER, OLDEST_WORKER)
    expected = f"an age from {YOUNGEST_WORKER} to {OLDEST_WORKER} for a member in service"
    yield Rule("birth_date", expected, ~is_in_service | can_work)
    expected = f"an age of {YOUNGEST_WORKER} or more for anyone but a beneficiary"
    yield Rule("birth_date", expected, is_survivor | (age >= YOUNGEST_WORKER))

    # A beneficiary's row may carry the dates and service of the member who died.
    had_time = pl.col("service") <= age - YOUNGEST_WORKER
    expected = f"no more service than the member's age less {YOUNGEST_WORKER}"
    yield Rule("service", expected, is_survivor | (age < YOUNGEST_WORKER) | had_time)
    age_at_hire = years_between(pl.col("birth_date"), pl.col("hire_date"))
    expected = f"a date at least {YOUNGEST_WORKER} years after birth_date"
    yield Rule("hire_date", expected, is_survivor | (age_at_hire >= YOUNGEST_WORKER))
    for column, earlier_columns in FOLLOWS.items():
        for earlier in earlier_columns:
            # A retiree who returned to work was hired after retiring.
            is_exempt = is_survivor | (is_in_service & (column == "retirement_date"))
            is_ordered = pl.col(column) >= pl.col(earlier)
            yield Rule(column, f"a date on or after {earlier}", is_exempt | is_ordered)
    end = pl.col("benefit_end_date")
    expected = "an end date for those in pay only, and not before the valuation date"
    yield Rule(
        "benefit_end_date", expected, end.is_null() | (status.is_in(IN_PAY) & (end >= today))
    )
