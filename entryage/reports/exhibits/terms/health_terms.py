"""The health program's provisions and assumptions, written out from the plan's definition."""

from collections.abc import Iterator, Mapping
from typing import get_args

import numpy as np

from entryage.plan.health.assumptions import Former
from entryage.plan.health.benefits import HealthBenefit
from entryage.plan.health.premiums import Monthly, Party, Premiums
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, line
from entryage.reports.exhibits.terms.assumptions import age_gap
from entryage.reports.exhibits.terms.provisions import contributions
from entryage.reports.exhibits.terms.rules import definitions, lookup_tables
from entryage.reports.figures import Unit, cents, percent, whole
from entryage.reports.words import STATUSES, listing, rate, sentences, title, years
from entryage.valuation.health.amounts import stepped

PERIODS = {"before_medicare": "Paid until Medicare", "with_medicare": "Paid with Medicare"}
age_factor = Unit(4)


def _by_service(table: Mapping[int, float]) -> str:
    (_, first), *later = table.items()
    return listing([rate(first), *(f"{rate(x)} from {years(start)}" for start, x in later)])


def _benefit(benefit: HealthBenefit) -> str:
    per_year, steps = benefit.earned_per_year, benefit.earned_by_service
    return sentences(
        PERIODS.get(benefit.paid, "Paid for life"),
        per_year is not None and f"Each year of service earns {rate(per_year)} of the maximum",
        steps and f"The share of the maximum is {_by_service(steps)}",
        "Survivors have it too" if benefit.covers_survivors else "Survivors do not have it",
        benefit.is_in_subsidy and "The subsidies in the census include it",
    )


@exhibit("Provisions")
def provisions(data: ReportData) -> Blocks:
    health = data.basis.health
    whose = listing(map(data.label, health.tiers or [])) or "every tier"
    eligibility = sentences(
        f"Members of {whose} who leave with a pension, or die in service",
        health.min_service and f"They need {years(health.min_service)} of service",
        health.starts_at_age and f"Nothing is paid until the member's age {health.starts_at_age}",
    )
    rows = [
        line("Eligibility", eligibility),
        line("Medicare age", f"{health.medicare_age}."),
        line("Members pay", sentences(contributions(health.member_contributions, data)) or None),
        *(line(data.label(name), _benefit(x)) for name, x in health.benefits.items()),
        *definitions(health, data),
    ]
    yield Table.of(["Provision", "Terms"], rows)


def tables(data: ReportData) -> Iterator[Draft]:
    return lookup_tables(data, data.basis.health)


def _amounts(terms: Premiums, data: ReportData) -> Iterator[Row]:
    def monthly(text: str, amounts: Monthly | None, share: float | None = None) -> Row:
        parties = (cents(amounts.a_year(x) / 12) if amounts else None for x in get_args(Party))
        return line(text, percent(share), *parties)

    yield monthly("Maximum subsidy", terms.maximum)
    yield monthly("Maximum, if frozen", terms.frozen_maximum)
    for name, carrier in terms.carriers.items():
        whose = listing(map(data.label, carrier.job_classes or []))
        yield heading(data.label(name) + f" ({whose})" * bool(whose))
        yield monthly("Premium", carrier.premium, carrier.elected)
        yield monthly("Maximum subsidy", carrier.maximum)
        yield monthly("Maximum, if frozen", carrier.frozen_maximum)


@exhibit("Monthly premiums and maximum subsidies")
def premiums(data: ReportData) -> Blocks:
    header = ["Amount", "Elected by", "Single", "Two-party", "Survivor"]
    for name, terms in data.basis.health.premiums.items():
        caption = f"{data.label(name)}, for the plan year that begins in {terms.year}"
        yield Table.of(header, _amounts(terms, data), caption)


@exhibit("Trend of health costs")
def trend(data: ReportData) -> Blocks:
    health, first = data.basis.health, data.basis.year_beginning
    last = max(first, *(year for table in health.trend.values() for year in table))
    span = np.arange(first, last + 1)
    columns = [stepped(table, span) for table in health.trend.values()]
    rows = (
        line(whole(year) if year < last else f"{year} on", *(percent(x[n]) for x in columns))
        for n, year in enumerate(span.tolist())
    )
    yield Table.of(["Rise after the year beginning", *map(data.label, health.trend)], rows)
    for name, terms in health.premiums.items():
        own, cap = terms.maximum_trend, terms.maximum_trend_cap
        yield Note(
            sentences(
                f'{data.label(name)} follows "{data.label(terms.trend)}"',
                own and f'Its maximum follows "{data.label(own)}"',
                cap < 1 and f"Its maximum rises by at most {rate(cap)} a year",
            )
        )


def _assumed(data: ReportData) -> Iterator[Row]:
    health, general = data.basis.health, data.basis.plan.assumptions
    assumed, before = health.assumptions, health.assumptions.participation_before_medicare
    frozen = (f"{rate(x)} of {data.label(tier)}" for tier, x in assumed.frozen_shares.items())
    service = (f"{title(x, STATUSES)}: {years(assumed.service_of(x))}" for x in get_args(Former))
    yield line("Interest", f"{rate(general.interest_rate)} a year.")
    yield line("Pay, exits and deaths", "As for pensions.")
    yield line("Enrollment before Medicare", sentences(_by_service(before)))
    after = assumed.participation_with_medicare or before
    yield line("Enrollment with Medicare", sentences(_by_service(after)))
    for name, benefit in health.benefits.items():
        if benefit.elected is not None:
            yield line(f"Enrollment ({data.label(name)})", sentences(rate(benefit.elected)))
    yield line("Medicare", f"{rate(assumed.medicare_share)} have it when of age.")
    spouses = sentences(
        f"{rate(assumed.spouse_coverage)} cover one",
        f"{rate(assumed.survivor_coverage)} of those spouses stay on as survivors",
        age_gap(general.marriage),
    )
    yield line("Spouses", spouses)
    yield line("Frozen subsidies", sentences(listing(frozen)) or None)
    yield line("Service, where unknown", sentences(*service))


@exhibit("Assumptions")
def assumptions(data: ReportData) -> Blocks:
    yield Table.of(["Assumption", "As used"], _assumed(data))
    assumed = data.basis.health.assumptions
    for name, factors in assumed.age_factors.items():
        columns = {
            f"{who}, {sex}": table
            for who, tables in (("Retiree", factors.retiree), ("Spouse", factors.spouse))
            for sex, table in tables or ()
        }
        ages = sorted({age for table in columns.values() for age in table})
        tables = columns.values()
        rows = (line(whole(age), *(age_factor(x.get(age)) for x in tables)) for age in ages)
        caption = f"{data.label(name)}: factors on the {assumed.age_factors_on}"
        yield Table.of(["Age", *columns], rows, caption)
