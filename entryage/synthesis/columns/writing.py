"""People written down as each year's census would have them."""

from dataclasses import replace
from datetime import date

import numpy as np
import polars as pl

from entryage.census.rules import YOUNGEST_WORKER
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.plan.definition import complete
from entryage.synthesis import defaults
from entryage.synthesis.columns.coverage import health_columns
from entryage.synthesis.columns.dollars import Dollars
from entryage.synthesis.columns.estimates import accrues_in_drop, increases_due
from entryage.synthesis.columns.forms import with_forms
from entryage.synthesis.columns.history import with_history
from entryage.synthesis.lives.careers import last_raises
from entryage.synthesis.lives.people import People
from entryage.synthesis.published.labels import HEALTH_LABELS
from entryage.synthesis.published.source import WORKING
from entryage.valuation.arithmetic.arrays import Array

GOLDEN, SILVER = (5**0.5 - 1) / 2, 2**0.5 - 1  # steps that never fall into a pattern together


def _years_before(today: date, years: Array) -> pl.Expr:
    days = pl.Series(np.ceil(years * 365.25), nan_to_null=True).cast(pl.Int64)
    return pl.lit(today) - pl.duration(days=pl.lit(days))


def lives_of(people: People) -> pl.DataFrame:
    """What is the same in both years."""
    today, age, service = people.basis.census_date, people.age.value, people.service.value
    has_worked = (people.before == "active") | (people.after == "active")
    since_hire = np.where(has_worked, service, defaults.years_since_hire("deferred", age, service))
    since_hire = np.minimum(since_hire, age - YOUNGEST_WORKER - 0.5)
    is_raised = people.source.settings.pay_is_for == "past_year"
    return people.codes(people.source.year).select(
        pl.exclude("status", "form", *HEALTH_LABELS).replace("", None),
        "form",
        member_id=pl.format("S{}", (pl.int_range(pl.len()) + 1).cast(pl.String).str.zfill(7)),
        birth_date=_years_before(today, age),
        hire_date=_years_before(today, since_hire),
        drop_entry_date=_years_before(today, people.years_in_drop),
        choice=pl.Series(people.evenly(GOLDEN)),
        luck=pl.Series(people.evenly(SILVER)),
        pay_rise=pl.Series(last_raises(people)) if is_raised else 0.0,
        accrues_in_drop=pl.Series(accrues_in_drop(people)),
    )


def census_of(people: People, lives: pl.DataFrame, amounts: Dollars, year: int) -> pl.DataFrame:
    basis, today, benefit = people.basis, people.basis.census_date, amounts.benefit
    if people.source.settings.pensions_are_for == "past_year":
        benefit = (benefit * (1 + increases_due(people, year, benefit))).round(2)
    columns = pl.DataFrame(
        {
            "status": people.status(year),
            "service": people.service_in(year).round(2),
            "annual_pay": amounts.pay,
            "account_balance": amounts.account,
            "annual_benefit": benefit,
            "drop_balance": amounts.drop_balance,
        }
    ).with_columns(health_columns(people, year))
    status, since = pl.col("status"), _years_before(today, people.tenure_in(year))
    in_drop = (status == "drop") | ((status == "active") & pl.col("drop_balance").is_not_null())
    is_paid = status.is_in(WORKING) | ((status == "drop") & pl.col("accrues_in_drop"))
    census = lives.hstack(columns.fill_nan(None)).with_columns(
        pl.when(status.is_in(("active", "deferred"))).then(pl.col("hire_date", "service")),
        pl.when(is_paid).then(pl.col("annual_pay") * (1 + pl.col("pay_rise"))).round(2),
        pl.when(is_paid | _is_class_for_all(basis)).then("job_class"),
        drop_entry_date=pl.when(status == "drop").then(since).when(in_drop).then("drop_entry_date"),
        drop_exit_date=pl.when(status == "after_drop").then(since),
        retirement_date=pl.when(status.is_in(IN_PAY)).then(since),
        status=pl.when(in_drop)
        .then(pl.lit("drop"))
        .otherwise(status.replace("after_drop", "active")),
    )
    # Someone with just under a year in a status was in it a year ago too.
    day = pl.select(pl.lit(today).dt.offset_by(f"{year - people.source.year}y")).item()
    census = census.filter(status != "").with_columns(pl.col(pl.Date).clip(upper_bound=day))
    then = replace(basis, valuation=basis.valuation.model_copy(update={"valuation_date": day}))
    census = complete(census, basis.plan).hstack(census.select("form", "choice", "luck"))
    census = with_history(with_forms(census, then, people.source.settings.forms), basis, today)
    # A column that holds only the plan's default is left to the plan.
    declared = basis.plan.census_columns.items()
    usual = [name for name, x in declared if (census[name] == x.default_value).all()]
    return census.select(x for x in complete(census, basis.plan).drop(usual) if x.count())


def _is_class_for_all(basis: Basis) -> bool:
    by_rule = basis.usage.users("job_class", among=("drop", "deferred", *IN_PAY)) is not None
    return by_rule or (basis.plan.health is not None and basis.plan.health.goes_by_job_class)
