"""What a member's values depend on: keys that many members share, and dollars that scale them."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import polars as pl

from entryage.census.deferred import deferred_terms
from entryage.census.standing import is_accruing, is_after_drop, with_one_time_increase
from entryage.frames import compact
from entryage.plan.basis import Basis
from entryage.plan.census_columns import (
    COVERAGES,
    IN_SERVICE,
    STATUSES,
    months_between,
    nearest_years,
)
from entryage.plan.definition import Plan
from entryage.plan.provisions.tiers import Tier
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.valuation.arithmetic.scaled import UNITS, Unit, known_pay, own_column
from entryage.valuation.contingencies.group import Enrollment, Group
from entryage.valuation.contingencies.rows import NO_TERM
from entryage.valuation.grouping import rule_keys
from entryage.valuation.payments.former_members import LEFT_BY
from entryage.valuation.programs import program_of

SEGMENT = ("status", "tier", "cost_group")
GROUP_KEYS = (
    *(*SEGMENT, "job_class", "sex", "spouse_sex"),
    *("is_after_drop", "termination_pension"),
)
ROW_KEYS = (
    *("age", "service", "spouse_age", "years_left", "limited_pay"),
    *("years_to_end", "years_paid", "past_service", "years_out"),
)
ENROLLMENT = tuple(field.name for field in fields(Enrollment))
# A member is valued in parts. Each of these is the share of the dollars that has the key 1 higher.
SHARES = {"service": "part_year", "is_frozen": "frozen"}

status, tier = pl.col("status"), pl.col("tier")
is_in_service, is_male = status.is_in(IN_SERVICE), pl.col("is_male")


def keys_of(basis: Basis) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What members must share to be in one group, and to be in one row of it."""
    program = program_of(basis)
    fixed, numbers = rule_keys.fixed_keys(basis).values(), rule_keys.number_keys(basis).values()
    return (*GROUP_KEYS, *fixed, *program.group_keys), (*ROW_KEYS, *numbers, *program.row_keys)


def units_of(basis: Basis) -> list[Unit]:
    own = (name for name, column in basis.plan.own_columns.items() if column.type == "dollars")
    return [*UNITS, *map(own_column, own), *map(known_pay, basis.plan.accounts)]


def group_of(keys: Mapping[str, Any], basis: Basis) -> Group:
    own = (keys[name] for name in ("tier", *GROUP_KEYS[len(SEGMENT) :]))
    enrolled = Enrollment(**{name: keys[name] for name in ENROLLMENT if name in keys})
    fixed = {name: keys[key] for name, key in rule_keys.fixed_keys(basis).items()}
    return replace(Group(basis, *own), fixed=fixed, enrollment=enrolled)


def cost_group(plan: Plan) -> pl.Expr:
    employer = pl.col("employer") if plan.employers else pl.lit("")
    if len(names := list(plan.funding.cost_groups)) == 1:
        return pl.repeat(names[0], pl.len()).alias("cost_group")
    groups = {
        f"{name}/{code or ''}": group
        for name, code in plan.tiers_by_employer
        for group in plan.cost_groups_of(name, code)
    }
    return (tier + "/" + employer).replace_strict(groups).alias("cost_group")


def keys_and_dollars(census: pl.DataFrame, basis: Basis) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The keys are codes and numbers, for `spelled_out`. Beside the dollars are the `SHARES`."""
    plan, today, program = basis.plan, basis.valuation_date, program_of(basis)
    earns, benefit = is_accruing(plan), pl.col("annual_benefit")
    since_drop = months_between(pl.col("drop_exit_date"), today) / 12
    career = pl.when(is_after_drop).then(since_drop).otherwise("service")
    members = with_one_time_increase(_coded(census, plan), basis).with_columns(career=career)
    members = members.hstack(deferred_terms(census, basis))
    by_class = basis.usage.users("job_class", if_given=True)
    service = pl.when(earns).then("career").otherwise(0.0)
    keys = {
        "status": status,
        "tier": tier,
        "employer": pl.col("employer"),
        "job_class": pl.when(earns if by_class is None else earns | by_class).then("job_class"),
        "is_male": is_male,
        "is_spouse_male": _of_former_members("is_spouse_male"),
        "is_after_drop": is_after_drop,
        "termination_pension": pl.col("termination_pension"),
        "age": nearest_years(pl.col("birth_date"), today),
        "service": service.cast(pl.Int64),
        "spouse_age": _of_former_members(nearest_years(pl.col("beneficiary_birth_date"), today)),
        "years_left": pl.when(program.needs_years_left).then(_years_left(basis)),
        "years_to_end": pl.when(status != "beneficiary").then(_years_to("benefit_end_date", basis)),
        **rule_keys.keys_for_rules(basis),
        **program.keys(),
    }
    dollars = {
        "pay": pl.col("annual_pay"),
        "known_pay": pl.when(pl.col("account_balance").is_not_null()).then("annual_pay"),
        "balance": pl.col("account_balance"),
        "drop_balance": pl.col("drop_balance"),
        "benefit": benefit,
        "survivor_benefit": benefit * _expected_survivor_share(plan),
        "pop_up": pl.col("pop_up_benefit") - benefit,
        "original": pl.col("original_benefit"),
        "later": pl.col("later_benefit"),
        **{
            own_column(name): pl.col(own_column(name))
            for name, x in plan.own_columns.items()
            if x.type == "dollars"
        },
        **{
            known_pay(name): pl.when(pl.col(own_column(name)).is_not_null()).then("annual_pay")
            for name in plan.accounts
        },
        "subsidy": pl.col("health_subsidy"),
        "part_year": service % 1,
        **program.shares(),
    }
    query = members.lazy().select(**keys, **{name: x.fill_null(0.0) for name, x in dollars.items()})
    both = query.collect(engine="in-memory")  # streaming would spell the constants out
    return both.select(*keys), both.select(*dollars)


def spelled_out(keys: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """As `keys_of` names them. Text is slow, so this waits until few distinct rows are left."""
    marriage = basis.plan.assumptions.marriage
    gap = (
        pl.when(is_male)
        .then(marriage.spouse_older_by("M"))
        .otherwise(marriage.spouse_older_by("F"))
    )

    def sex(is_man: pl.Expr) -> pl.Expr:
        return pl.when(is_man).then(pl.lit("M")).otherwise(pl.lit("F"))

    return keys.cast({pl.Enum: pl.String}).with_columns(
        cost_group(basis.plan),
        sex=sex(is_male),
        spouse_sex=sex(pl.col("is_spouse_male").fill_null(~is_male)),
        **rule_keys.dates_from(basis),
        spouse_age=pl.col("spouse_age").fill_null(pl.col("age") + gap),
        years_left=pl.col("years_left").fill_null(NO_TERM),
        years_to_end=pl.col("years_to_end").fill_null(NO_TERM),
        is_in_service=is_in_service,
        is_frozen=0,
        limited_pay=0.0,
    )


def _coded(census: pl.DataFrame, plan: Plan) -> pl.DataFrame:
    """Codes as enums, and empty columns as constants: both are many times quicker to work on."""
    codes = {
        "employer": plan.employers if len(plan.funding.cost_groups) > 1 else (),
        "job_class": plan.job_classes,
        "health_coverage": COVERAGES,
        "health_carrier": plan.health.carriers if plan.health else (),
    }
    own = {name: own_column(name) for name in plan.own_columns}
    return (
        compact(census)
        .rename(own)
        .with_columns(
            status.cast(pl.Enum(STATUSES)),
            tier.cast(pl.Enum(list(plan.tiers))),
            *(
                (pl.col(name) if known else pl.lit(None))
                .cast(pl.Enum(known), strict=False)
                .alias(name)
                for name, known in codes.items()
            ),
            is_male=pl.col("sex") == "M",
            is_spouse_male=pl.col("beneficiary_sex") == "M",
        )
    )


def _of_former_members(column: str | pl.Expr) -> pl.Expr:
    return pl.when(~is_in_service).then(column)


def _years_to(column: str, basis: Basis) -> pl.Expr:
    return nearest_years(pl.lit(basis.valuation_date), pl.col(column)).clip(0, OLDEST_AGE)


def _years_left(basis: Basis) -> pl.Expr:
    """In DROP, until a deferred pension, of a temporary one, or of a member's certain payments."""
    assumptions, today = basis.plan.assumptions, basis.valuation_date
    term = 12 * assumptions.drop.years if assumptions.drop else 0
    months = (term - months_between(pl.col("drop_entry_date"), today)).clip(lower_bound=0)
    in_drop = (months + (6 if assumptions.timing.decrements == "start" else 0)) // 12
    temporary, certain = (_years_to(end, basis) for end in ("benefit_end_date", "certain_end_date"))
    payable = pl.when(status == "beneficiary").then(temporary).otherwise(certain)
    unpaid = pl.when(status == "drop").then(in_drop).when(status == "deferred")
    return unpaid.then("wait").otherwise(payable)


def _assumed_share(provisions: Tier, now: str) -> float:
    left_as = "retired" if now in IN_SERVICE else now
    if left_as not in ("retired", "disabled"):
        return 0.0
    stated: float | None = getattr(provisions.survivor_shares, left_as)
    if stated is not None:
        return stated
    form = provisions.first_pension(LEFT_BY[left_as])
    return form.survivor.share if form and form.survivor else 0.0


def _expected_survivor_share(plan: Plan) -> pl.Expr:
    """The share of the pension that continues, times the chance that there is a spouse."""
    shares = [float(_assumed_share(x, now)) for x in plan.tiers.values() for now in STATUSES]
    place = tier.to_physical().cast(pl.UInt32) * len(STATUSES) + status.to_physical()
    assumed = pl.lit(pl.Series(shares)).gather(place) + pl.col("deferred_share")
    given = _of_former_members("survivor_share")
    has_spouse = given.is_not_null() | _of_former_members("beneficiary_birth_date").is_not_null()
    marriage = plan.assumptions.marriage
    married = pl.when(has_spouse).then(1.0).when(is_male).then(marriage.male)
    has_no_term = _of_former_members("certain_end_date").is_null()
    return given.fill_null(assumed) * married.otherwise(marriage.female) * has_no_term
