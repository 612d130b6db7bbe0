"""A whole synthesis: draw the people once, then write them down as each year saw them."""

from dataclasses import asdict, dataclass, replace
from datetime import date

import numpy as np
import polars as pl

from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.plan.definition import complete
from entryage.synthesis import workforce
from entryage.synthesis.ages import retirement_ages, settle_ages
from entryage.synthesis.coverage import health_columns
from entryage.synthesis.dollars import Dollars, dollars
from entryage.synthesis.drop_members import assign_drop
from entryage.synthesis.flows import paths
from entryage.synthesis.forms import with_forms
from entryage.synthesis.grid import place_in_grid
from entryage.synthesis.history import with_history
from entryage.synthesis.leavers import draw_leavers
from entryage.synthesis.people import WORKING, People
from entryage.synthesis.published import PublishedTables
from entryage.valuation.arithmetic.arrays import Array


@dataclass(frozen=True)
class Synthesis:
    censuses: dict[int, pl.DataFrame]
    exits: pl.DataFrame | None


def synthesize(source: PublishedTables, basis: Basis) -> Synthesis:
    random = np.random.default_rng(source.settings.seed)
    people = People(source, basis, paths(source, random), random)
    place_in_grid(people)
    draw_leavers(people)
    workforce.assign_job_classes(people)
    settle_ages(people)
    workforce.settle_service(people)
    assign_drop(people)

    lives = _lives(people)
    censuses: dict[int, pl.DataFrame] = {}
    amounts = None
    for year in people.years:
        amounts = dollars(people, year, amounts)
        censuses[year] = _census(people, lives, amounts, year)
    reasons = lives.select("member_id", reason=pl.Series(people.reason))
    exits = reasons.filter(pl.col("reason") != "")
    return Synthesis(censuses, None if source.flows is None else exits)


def _years_before(today: date, years: Array) -> pl.Expr:
    days = pl.Series(np.ceil(years * 365.25), nan_to_null=True).cast(pl.Int64)
    return pl.lit(today) - pl.duration(days=pl.lit(days))


def _lives(people: People) -> pl.DataFrame:
    """What is the same in both years."""
    today, shares = people.basis.valuation_date, people.source.settings.female_share
    is_beneficiary = (people.before == "beneficiary") | (people.after == "beneficiary")
    female_share = np.where(is_beneficiary, shares.beneficiaries, shares.members)
    codes = {"tier": people.tier, "employer": people.employer, "job_class": people.job_class}
    return pl.DataFrame({name: [str(x) or None for x in codes[name]] for name in codes}).select(
        pl.all(),
        member_id=pl.format("S{}", (pl.int_range(pl.len()) + 1).cast(pl.String).str.zfill(7)),
        sex=pl.Series(np.where(people.random.uniform(size=people.size) < female_share, "F", "M")),
        birth_date=_years_before(today, people.age.value),
        hire_date=_years_before(today, people.service.value),
        drop_entry_date=_years_before(today, people.years_in_drop),
        retirement_date=_years_before(today, people.age.value - retirement_ages(people)),
        choice=pl.Series(people.random.uniform(size=people.size)),
        luck=pl.Series(people.random.uniform(size=people.size)),
    )


def _census(people: People, lives: pl.DataFrame, amounts: Dollars, year: int) -> pl.DataFrame:
    basis, today = people.basis, people.basis.valuation_date
    service = np.maximum(people.service.value - (people.source.year - year), 0).round(2)
    columns = pl.DataFrame({"status": people.status(year), "service": service, **asdict(amounts)})
    columns = columns.with_columns(health_columns(people, year))
    status, since = pl.col("status"), _years_before(today, people.tenure_in(year))
    is_active = status == "active"
    in_drop = (status == "drop") | (is_active & pl.col("drop_balance").is_not_null())
    retired = pl.when(status != "beneficiary").then("retirement_date")
    census = lives.hstack(columns.fill_nan(None)).with_columns(
        pl.when(is_active).then(pl.col("hire_date", "service")),
        pl.when(status.is_in(WORKING) | workforce.is_class_for_all(basis)).then("job_class"),
        drop_entry_date=pl.when(in_drop).then(pl.coalesce(since, "drop_entry_date")),
        drop_exit_date=pl.when(status == "after_drop").then(since),
        retirement_date=pl.when(status.is_in(IN_PAY)).then(pl.coalesce(since, retired)),
        status=pl.when(in_drop)
        .then(pl.lit("drop"))
        .otherwise(status.replace("after_drop", "active")),
    )
    # Someone with just under a year in a status was in it a year ago too.
    day = pl.select(pl.lit(today).dt.offset_by(f"{year - people.source.year}y")).item()
    census = census.filter(status != "").with_columns(pl.col(pl.Date).clip(upper_bound=day))
    then = replace(basis, valuation=basis.valuation.model_copy(update={"valuation_date": day}))
    census = with_forms(complete(census).hstack(census.select("choice", "luck")), then)
    census = with_history(census, basis, today)
    return census.select(column for column in complete(census, basis.plan) if column.count())
