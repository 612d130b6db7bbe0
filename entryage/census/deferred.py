"""Which of a tier's termination pensions each deferred member left with, and when it starts."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import polars as pl

from entryage.numbering import Whole
from entryage.plan.basis import Basis
from entryage.plan.census_columns import nearest_years
from entryage.plan.language.moments import NEVER_WITHIN, Moment
from entryage.plan.language.qualifying import Way, ways_to
from entryage.plan.language.typical import default_facts
from entryage.plan.language.usage import used_by
from entryage.plan.provisions.benefits import Benefit
from entryage.rules.evaluation import Value

tier, service = pl.col("tier"), pl.col("service")
is_deferred = pl.col("status") == "deferred"
LATEST_START = 75  # a later date is a placeholder, such as 2099-12-31
TERMS = {
    "termination_pension": pl.Int16,  # its place among the tier's
    "least_service": pl.Float64,  # that it needs, if the census does not show it met
    "wait": pl.Int64,  # in years
    "deferred_share": pl.Float64,  # the survivor's
}
EPOCH = date(1970, 1, 1).toordinal()


def deferred_terms(census: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """The `TERMS` of each member's pension. Other members have 0, and no `wait`."""
    places = census.select(is_deferred.arg_true()).to_series()
    found = [pl.DataFrame(schema={"place": places.dtype, **TERMS})]
    for members in census[places].with_columns(place=places).partition_by("tier"):
        if pensions := basis.plan.tiers[members["tier"][0]].pensions("termination"):
            found.append(_terms(members, pensions, basis))
    terms = pl.concat(found)
    return census.select(_spread(terms[name], terms["place"], len(census)) for name in TERMS)


def _spread(values: pl.Series, places: pl.Series, members: int) -> pl.Expr:
    """Most plans' are 0 throughout, which is held as one value."""
    others = None if values.name == "wait" else 0
    if others == 0 and (values == 0).all():
        return pl.repeat(0, pl.len(), dtype=values.dtype).alias(values.name)
    column = pl.repeat(others, members, dtype=values.dtype, eager=True)
    return pl.lit(column.scatter(places, values).alias(values.name))


def _terms(members: pl.DataFrame, pensions: list[Benefit], basis: Basis) -> pl.DataFrame:
    today = _today(members, basis)
    which, least_service = _qualified_for(members, pensions, today, basis)
    today = today.given(service=np.maximum(today.facts["service"], least_service))
    waits = (today.wait_for(x, which == n) * (which == n) for n, x in enumerate(pensions))
    wait = np.sum(list(waits), axis=0)
    at_last_age = np.maximum(basis.plan.assumptions.retirement.last_age - today.facts["age"], 0)
    assumed = pl.Series(np.where(wait < NEVER_WITHIN, wait, at_last_age))
    shares = np.array([x.survivor.share if x.survivor else 0.0 for x in pensions])
    return members.select(
        "place",
        termination_pension=pl.Series(which, dtype=pl.Int16),
        least_service=pl.Series(least_service, dtype=pl.Float64),
        wait=stated_wait(basis.census_date).fill_null(assumed),
        deferred_share=pl.Series(shares[which]),
    )


def _qualified_for(
    members: pl.DataFrame, pensions: list[Benefit], today: Moment, basis: Basis
) -> tuple[Whole, Value]:
    """The first that each met on leaving. If the census shows none, as when it gives no service,
    the one that needs the least; and then that service too."""
    date_today = pl.lit(basis.census_date)
    left = pl.min_horizontal(pl.col("hire_date") + _days(service), date_today)
    age_then = members.select(nearest_years(pl.col("birth_date"), left)).to_series().to_numpy()
    on_leaving = today.later(age_then - today.facts["age"])
    ways = [
        (n, x) for n, each in enumerate(pensions) for x in ways_to(each.eligibility, today.tier)
    ]

    def hired(way: Way) -> Value:
        return _ordinals(members, _hire_date(basis.census_date, way.service))

    tests = [(n, 0.0, on_leaving.given(hire_date=hired(x)).value(x.condition)) for n, x in ways]
    for n, way in sorted(ways, key=lambda each: each[1][:2]):
        least = on_leaving.given(hire_date=hired(way), age=way.age, service=way.service)
        tests.append((n, way.service, least.value(way.condition)))
    met = [np.broadcast_to(is_met, len(members)) for *_, is_met in tests] or [age_then < 0]
    which, needed = ([test[n] for test in tests] or [0] for n in range(2))
    return np.select(met, which), np.select(met, needed)


def _today(members: pl.DataFrame, basis: Basis) -> Moment:
    name, today = members["tier"][0], basis.census_date
    provisions, facts = basis.plan.tiers[name], default_facts(basis, name)
    used = used_by(provisions).names
    for column in used & facts.keys() & {*members.columns} - {"tier"}:
        values = (
            members[column].cast(pl.String) if members[column].dtype == pl.Enum else members[column]
        )
        declared = basis.plan.census_columns.get(column)
        if values.dtype == pl.Date:
            facts[column] = _ordinals(members, pl.col(column))
        elif values.dtype == pl.String:
            codes = values.fill_null("").to_numpy().astype(str)
            facts[column] = codes == "yes" if declared and declared.type == "flag" else codes
        else:
            facts[column] = values.to_numpy()
    age, served = members.select(nearest_years(pl.col("birth_date"), today), service.fill_null(0))
    now = {"age": age.to_numpy(), "service": served.to_numpy(), "year": basis.year_beginning}
    since = {"entry_age": (age - served).to_numpy(), "began": -served.to_numpy()}
    return Moment(
        provisions, facts | now | since | {"hire_date": _ordinals(members, _hire_date(today, 0))}
    )


def _hire_date(today: date, unknown_service: float) -> pl.Expr:
    return pl.col("hire_date").fill_null(pl.lit(today) - _days(service.fill_null(unknown_service)))


def _ordinals(members: pl.DataFrame, dates: pl.Expr) -> Value:
    return members.select(dates.cast(pl.Int32) + EPOCH).to_series().to_numpy()


def _days(years: pl.Expr) -> pl.Expr:
    return pl.duration(days=(years * 365.25).floor())


def stated_wait(today: date) -> pl.Expr:
    """The years until a deferred member's `retirement_date`, if that is still to come."""
    start = pl.col("retirement_date")
    is_ahead = (start > today) & (nearest_years(pl.col("birth_date"), start) <= LATEST_START)
    return pl.when(is_deferred, is_ahead).then(nearest_years(pl.lit(today), start))


def unknown_starting_ages(census: pl.DataFrame, basis: Basis) -> Iterator[str]:
    """Warnings, where the age depends on a column that is empty or cannot be used."""
    census = census.filter(is_deferred).filter(stated_wait(basis.census_date).is_null())
    if len(unused := census.filter(pl.col("retirement_date").is_not_null())):
        yield (
            f"{_some(unused)} have a retirement_date that is past, or after age {LATEST_START}. "
            "They are given the plan's starting age"
        )
    for name, provisions in basis.plan.tiers.items():
        pensions = provisions.pensions("termination")
        starts = [(each.starts_at_age, each.starts_when) for each in pensions]
        used = used_by([list(each) for each in starts]).names
        if "eligible" in used:
            used |= used_by(provisions.retirement).names | {"service"}
        if any(each != starts[0] for each in starts):
            used |= used_by([each.eligible for each in pensions]).names - {"service"}
            ways = (way for each in pensions for way in ways_to(each.eligibility, provisions))
            used |= {"service"} if len({way.service for way in ways}) > 1 else set()
        taken = {  # in place of each column
            "service": "the pension that needs the least service",
            "hire_date": "the latest hire date that their service allows",
        }
        for column in (each for each in taken if each in used):
            if len(lacking := census.filter(tier == name, pl.col(column).is_null())):
                yield (
                    f"{_some(lacking)} of {name} have no {column}, on which their starting age "
                    f"depends. They are given {taken[column]}"
                )


def _some(members: pl.DataFrame) -> str:
    return f"deferred members ({len(members):,}, such as {members['member_id'][0]})"
