"""What a synthesis refuses to believe, and the defaults that its user should know of."""

from collections.abc import Iterator

import numpy as np

from entryage.census.questions import LEAST_A_YEAR
from entryage.census.rules import LARGEST
from entryage.plan.census_columns import ENROLLED
from entryage.problems import Problems, shortest
from entryage.synthesis import defaults
from entryage.synthesis.columns.coverage import presumed_enrolled
from entryage.synthesis.columns.forms import forms_by_share
from entryage.synthesis.lives.people import People
from entryage.synthesis.published.figures import Measure

MOST_SHRINKING = 10  # times, by which a table that gives only a shape may be scaled down
# A whole group's average, in dollars a year.
LIKELY: dict[Measure, tuple[float, float]] = {
    "pay": (10 * LEAST_A_YEAR, LARGEST["annual_benefit"]),
    "benefit": (LEAST_A_YEAR, LARGEST["annual_benefit"] / 4),
    "account": (0, LARGEST["account_balance"] / 4),
    "drop_balance": (0, LARGEST["drop_balance"] / 4),
}


def refuse_unlikely_amounts(people: People) -> None:
    """A wrong unit would otherwise scale the whole liability."""
    problems = Problems()
    for measure, (least, most) in LIKELY.items():
        for who, each in people.published(measure):
            average = each.total_for(len(who)) / len(who)
            is_few = (
                each.cell.bands and len(who) < 10 and (measure != "pay" or average >= LEAST_A_YEAR)
            )
            if average > 4 * most or not (is_few or least <= average <= most):
                expected = f"${least:,} to ${most:,.0f} a person, but it comes to ${average:,.0f}"
                problems.append(each.problem(f"{expected}. Is it in thousands, or for a month?"))
    for who, each in people.published("members"):
        if each.value > MOST_SHRINKING * max(len(who), 10):
            expected = f"a count near the {len(who):,} that earlier tables allow"
            problems.append(each.problem(f"{expected}. If it is an amount, name it in `figures`"))
    problems.raise_any()


def defaults_used(people: People) -> Iterator[str]:
    """Those that can move a liability by a percent or more."""
    source, settings, plan = people.source, people.source.settings, people.basis.plan
    statuses = sorted({*people.after} - {""})
    if settings.female_share.members is None and not source.goes_by("sex", "active"):
        yield f"{defaults.FEMALE_SHARE:.0%} of members are taken to be women: see `female_share`"
    has_mix = bool(
        settings.job_classes or any(x.job_class for own in settings.tiers.values() for x in own)
    )
    if len(plan.job_classes) > 1 and not has_mix and not source.goes_by("job_class", "active"):
        yield "the job classes are taken to be of equal size. Count them in a table if not"
    is_open = [name for name in plan.tiers if name not in settings.tiers]
    if len(is_open) > 1 and (
        unsplit := [x for x in statuses if x != "refund_due" and not source.goes_by("tier", x)]
    ):
        how = "equally" if "active" in unsplit else "as active members are"
        yield (
            f"{', '.join(unsplit)} members are shared among the tiers {how}. "
            "Say who can be in each under `tiers`"
        )
    if together := _never_apart(source.splits("tier", "active"), is_open):
        yield f"no table tells {', '.join(together)} apart, so they get equal shares"
    if plan.has_pension:
        yield from _for_pensions(people)
    if plan.health:
        yield from _for_health(people)
    unused = {(shortest(x.place.file), x.name) for x in source.printed if not source.is_usable(x)}
    yield from (
        f"{file}: {name} is not used for a status that has none" for file, name in sorted(unused)
    )
    if source.flows is None and any(x.cell.year < source.year for x in source.printed):
        yield f"with no flows.csv, there is no census for {source.year - 1} to match its figures"


def _never_apart(splits: set[tuple[str, ...]], among: list[str]) -> list[str]:
    """Codes that are counted, but always with the same other."""
    counted = {x: {codes for codes in splits if x in codes} for x in among}
    return [x for x, own in counted.items() if own and [*counted.values()].count(own) > 1]


def _for_health(people: People) -> Iterator[str]:
    source, assumed = people.source, people.basis.health.assumptions
    stated = source.settings.health_coverage.get(source.year)
    if presumed_enrolled(people, source.year).any():
        yield (
            "active members are all taken to have single health coverage. "
            "Count them in a table by health_coverage if not"
        )
    alone = [
        status
        for status in ("active", "retired", "disabled")
        if (splits := source.splits("health_coverage", status))
        and splits <= {("none",), tuple(sorted(ENROLLED))}
        and not (stated and stated.spouses and status != "active")
    ]
    if alone and (assumed.spouse_coverage or assumed.child_coverage):
        yield (
            f"{', '.join(alone)} members who are enrolled are taken to cover no dependents. "
            "Count them by kind of coverage if they do"
        )


def _for_pensions(people: People) -> Iterator[str]:
    source, settings, plan = people.source, people.source.settings, people.basis.plan
    retired = (
        {*people.tier[people.after == "retired"]} if not source.goes_by("form", "retired") else ()
    )
    if any(
        forms_by_share(plan.tiers[x], "retired", settings.forms) is defaults.FORMS for x in retired
    ):
        [joint] = defaults.FORMS
        yield (
            f"{joint.share:.0%} of retirees are taken to have chosen a joint pension, of which "
            f"{joint.survivor_share:.0%} continues: see `forms`"
        )
    for status, measure in (("deferred", "benefit"), ("refund_due", "account")):
        stated = (x for x in source.figures if x.measure == measure and status in x.cell.statuses)
        if np.any(people.after == status) and not any(stated):
            yield f"no table has a total_{measure} for {status} members, so it is a rough estimate"
