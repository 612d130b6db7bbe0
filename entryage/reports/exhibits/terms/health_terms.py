"""What the health program promises, written out from the plan's definition."""

from collections.abc import Iterator, Mapping

from entryage.plan.health.benefits import HealthBenefit
from entryage.plan.health.program import Health
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Row, Table, heading, line
from entryage.reports.exhibits.terms.benefits import conditions
from entryage.reports.exhibits.terms.provisions import contributions
from entryage.reports.exhibits.terms.rules import definitions, in_words, lookup_tables, stated
from entryage.reports.figures import dollars
from entryage.reports.words import listing, rate, sentences, years

PERIODS = {"before_medicare": "Paid until Medicare", "with_medicare": "Paid with Medicare"}
LEAVING = {
    "retirement": "On retirement from service",
    "disability": "On disability",
    "termination": "On leaving before retirement",
    "death": "The spouse, on a death in service",
}
SPOUSES = {
    "own_age": "A spouse has Medicare by their own age",
    "member_age": "A spouse is taken to have Medicare when the member does",
}


def by_service(table: Mapping[int, float]) -> str:
    (_, first), *later = table.items()
    return listing([rate(first), *(f"{rate(x)} from {years(start)}" for start, x in later)])


def _benefit(name: str, benefit: HealthBenefit, data: ReportData) -> str:
    per_year, steps, term = benefit.earned_per_year, benefit.earned_by_service, benefit.for_years
    own, others, insured = benefit.retiree_pays, benefit.spouse_pays, benefit.life_insurance
    terms = data.basis.health.premiums.get(name)
    base = "the retiree premium" if terms and terms.retiree_premium else "the premium"
    is_limited = benefit.when or term is not None or insured is not None
    return sentences(
        insured is not None and f"{stated(insured, data, dollars.show)} on a retiree's death",
        benefit.is_income and "The plan receives it",
        benefit.eligible and f"Only where {in_words(benefit.eligible.tree, data)}",
        PERIODS.get(benefit.paid) or (not is_limited and "For life"),
        SPOUSES.get(benefit.spouse_goes_by or ""),
        benefit.when and f"Only while {in_words(benefit.when.tree, data)}",
        term is not None and f"For at most {stated(term, data, '{:g}'.format)} years",
        own is not None and f"Retirees pay {stated(own, data)} of {base}",
        others is not None and f"Spouses and children pay {stated(others, data)} of theirs",
        per_year is not None and f"Each year of service earns {rate(per_year)} of the maximum",
        steps and f"The share of the maximum is {by_service(steps)}",
        benefit.prorated_by != 1
        and f"What the plan pays is prorated by {stated(benefit.prorated_by, data)}",
        not benefit.is_life_insurance
        and ("Survivors have it too" if benefit.covers_survivors else "Survivors do not have it"),
    )


def _covered(health: Health, data: ReportData) -> Iterator[Row]:
    has_pension, whose = data.basis.plan.has_pension, listing(map(data.label, health.tiers or []))
    leaving = " who leave with a pension, or die in service" * has_pension
    eligibility = sentences(
        f"Members of {whose or 'every tier'}{leaving}{', as follows' * bool(health.covers)}",
        health.min_service and f"They need {years(health.min_service)} of service",
        health.starts_at_age and f"Nothing is paid until the member's age {health.starts_at_age}",
        health.starts_with_pension and "Coverage begins when the pension does",
    )
    yield line("Eligibility", eligibility)
    for way, title in LEAVING.items() if health.covers else ():
        rule = getattr(health.covers, way)
        is_all = rule and rule.text == "true"
        said = "Covered" if is_all else rule and f"Covered where {in_words(rule.tree, data)}"
        yield line(title, sentences(said or "Not covered"))


def _groups(data: ReportData) -> Iterator[Row]:
    """In a plan with no pension, when each may retire."""
    yield heading("Retirement, under each group's own system")
    for key, tier in data.basis.plan.tiers.items():
        ways = tier.retirement.items()
        said = (
            f"{data.label(name)}: " * (len(ways) > 1) + conditions(x.eligible, data)
            for name, x in ways
        )
        yield line(data.label(key), sentences(*said))
        yield from list(definitions(tier, data))[1:]


@exhibit("Provisions")
def provisions(data: ReportData) -> Blocks:
    health, has_pension = data.basis.health, data.basis.plan.has_pension
    rows = [
        *_covered(health, data),
        line("Medicare age", f"{health.medicare_age}."),
        line("Members pay", sentences(contributions(health.member_contributions, data)) or None),
        heading("Benefits"),
        *(line(data.label(name), _benefit(name, x, data)) for name, x in health.benefits.items()),
        *(() if has_pension else _groups(data)),
        *definitions(health, data),
    ]
    yield Table.of(["Provision", "Terms"], rows)


def tables(data: ReportData) -> Iterator[Draft]:
    plan = data.basis.plan
    return lookup_tables(data, data.basis.health, None if plan.has_pension else plan.tiers)
