"""The health program's premiums, trend and assumptions, written out from the plan's definition."""

from calendar import month_name
from collections.abc import Iterator
from typing import get_args

import numpy as np

from entryage.plan.health.assumptions import Former
from entryage.plan.health.premiums import Monthly, Party, Premiums
from entryage.plan.language.fields import Rule
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, line
from entryage.reports.exhibits.terms.assumptions import age_gap
from entryage.reports.exhibits.terms.health_terms import by_service
from entryage.reports.exhibits.terms.rules import in_words, stated
from entryage.reports.figures import Unit, cents, dollars, percent, whole
from entryage.reports.words import STATUSES, listing, rate, sentences, title, years
from entryage.valuation.health.amounts import stepped

PARTIES: dict[Party, str] = {
    "single": "Single",
    "two_party": "Two-party",
    "with_children": "With children",
    "family": "Family",
    "survivor": "Survivor",
}
age_factor = Unit(4)


def _amounts(terms: Premiums, data: ReportData) -> Iterator[Row]:
    def monthly(text: str, amounts: Monthly | None, share: float | None = None) -> Row:
        has_children = amounts and (amounts.family, amounts.with_children) != (None, None)
        shown = (x for x in PARTIES if has_children or x not in ("with_children", "family"))
        cells = {x: cents(amounts.a_year(x) / 12) for x in shown} if amounts else {}
        return line(text, percent(share), *map(cells.get, PARTIES))

    yield monthly("Charged to retirees", terms.retiree_premium)
    yield monthly("Maximum subsidy", terms.maximum)
    yield monthly("Maximum, if frozen", terms.frozen_maximum)
    for name, carrier in terms.carriers.items():
        whose = listing(map(data.label, carrier.job_classes or []))
        yield heading(data.label(name) + f" ({whose})" * bool(whose))
        yield monthly(
            "Premium" if carrier.premium else "Self-insured", carrier.premium, carrier.elected
        )
        yield monthly("Maximum subsidy", carrier.maximum)
        yield monthly("Maximum, if frozen", carrier.frozen_maximum)


def _year_of(terms: Premiums) -> str:
    if month := terms.changes_in_month:
        return f"the year from {month_name[month]} {terms.year}"
    return f"the plan year that begins in {terms.year}"


@exhibit("Monthly premiums and maximum subsidies")
def premiums(data: ReportData) -> Blocks:
    header = ["Amount", "Elected by", *PARTIES.values()]
    for name, terms in data.basis.health.premiums.items():
        yield Table.of(header, _amounts(terms, data), f"{data.label(name)}, for {_year_of(terms)}")


@exhibit("Claims")
def claims(data: ReportData) -> Blocks:
    def amount(value: float | Rule) -> str:
        return in_words(value.tree, data) if isinstance(value, Rule) else dollars.show(value)

    def lines() -> Iterator[Row]:
        for name, terms in data.basis.health.premiums.items():
            own = {"": terms.claims} | {x: each.claims for x, each in terms.carriers.items()}
            said = [
                f"{data.label(carrier)}: " * bool(carrier) + amount(value)
                for carrier, value in own.items()
                if value is not None
            ]
            if terms.childrens_claims is not None:
                said.append(f"For all of a retiree's children, {amount(terms.childrens_claims)}")
            said += [f"These are for {_year_of(terms)}"] * bool(said)
            said += ["Premiums rest on retirees' own claims"] * terms.is_rated_apart
            yield line(data.label(name), sentences(*said) or None)

    yield Table.of(["Benefit", "One person's, for a year"], lines())


@exhibit("Trend of health costs")
def trend(data: ReportData) -> Blocks:
    health, first = data.basis.health, data.basis.at_census.year_beginning
    last = max([first, *(year for table in health.trend.values() for year in table)])
    span = np.arange(first, last + 1)
    columns = [stepped(table, span) for table in health.trend.values()]
    rows = (
        line(whole(year) if year < last else f"{year} on", *(percent(x[n]) for x in columns))
        for n, year in enumerate(span.tolist())
    )
    yield Table.of(["Rise after the year beginning", *map(data.label, health.trend)], rows)
    for name, terms in health.premiums.items():
        own, cap, charged = (
            terms.maximum_trend,
            terms.maximum_trend_cap,
            terms.retiree_premium_trend,
        )
        yield Note(
            sentences(
                f'{data.label(name)} rises at the rates for "{data.label(terms.trend)}"',
                own and f'Its maximum follows "{data.label(own)}"',
                cap < 1
                and (
                    f"Its maximum rises by at most {rate(cap)} a year"
                    if cap
                    else "Its maximum is fixed"
                ),
                charged and f'What retirees are charged follows "{data.label(charged)}"',
            )
        )


def _enrollment(data: ReportData) -> Iterator[Row]:
    health = data.basis.health
    assumed, before = health.assumptions, health.assumptions.participation_before_medicare
    if assumed.participation is not None:
        yield line("Enrollment", sentences(_share(assumed.participation, data)))
    else:
        yield line("Enrollment before Medicare", sentences(by_service(before)))
        after = assumed.participation_with_medicare or before
        yield line("Enrollment with Medicare", sentences(by_service(after)))
    for name, benefit in health.benefits.items():
        today = benefit.enrolled_when and in_words(benefit.enrolled_when.tree, data)
        said = sentences(
            benefit.elected is not None and _share(benefit.elected, data),
            today and f"Of today's retirees, those where {today}",
        )
        yield line(f"Enrollment ({data.label(name)})", said or None)
    lapses = assumed.lapse_rate and f"{rate(assumed.lapse_rate)} drop their coverage each year."
    yield line("Lapses", lapses or None)


def _share(value: float | Rule, data: ReportData) -> str:
    return in_words(value.tree, data) if isinstance(value, Rule) else rate(value)


def _assumed(data: ReportData) -> Iterator[Row]:
    health, plan = data.basis.health, data.basis.plan
    assumed, general = health.assumptions, plan.assumptions
    frozen = (f"{rate(x)} of {data.label(tier)}" for tier, x in assumed.frozen_shares.items())
    statuses = (x for x in get_args(Former) if plan.has_pension or x != "drop")
    service = (f"{title(x, STATUSES)}: {years(assumed.service_of(x))}" for x in statuses)
    if plan.has_pension:
        yield line("Interest", f"{rate(general.interest_rate)} a year.")
        yield line("Pay, exits and deaths", "As for pensions.")
    yield from _enrollment(data)
    yield line("Medicare", f"{rate(assumed.medicare_share)} have it when of age.")
    spouses = sentences(
        f"{stated(assumed.spouse_coverage, data)} cover one",
        f"{rate(assumed.survivor_coverage)} of those spouses stay on as survivors",
        age_gap(general.marriage),
    )
    yield line("Spouses", spouses)
    children = sentences(
        f"{stated(assumed.child_coverage, data)} of future retirees cover them",
        f"Their coverage ends at the member's age {assumed.children_until_age}",
    )
    yield line("Children", children)
    yield line("Frozen subsidies", sentences(listing(frozen)) or None)
    yield line("Service, where unknown", sentences(*service))
    counted = listing(data.label(name) for name, x in health.benefits.items() if x.is_in_subsidy)
    yield line(
        "Subsidies in the census", sentences(f"Where given, they are for {counted or 'nothing'}")
    )
    if (last := assumed.attribution_ends_at_age) is not None:
        yield line("Attribution", f"Costs are spread over pay until age {last}.")


@exhibit("Assumptions of coverage")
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
        if factors.scaled_to_premiums:
            yield Note(
                f"The factors for {data.label(name)} are scaled so that the claims of all who are "
                "enrolled, at work or retired, add up to their premiums."
            )
