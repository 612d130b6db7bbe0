"""The mortality assumption, written out from the plan's definition."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from entryage.plan.language.fields import Rule, rules_in
from entryage.plan.language.typical import typical_member
from entryage.plan.mortality import BEFORE_PENSION, BaseTable, Life, Mortality
from entryage.plan.types import SEX_COLUMNS, Sex
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, line
from entryage.reports.exhibits.terms.rules import in_words, stated
from entryage.reports.figures import fine_percent, whole
from entryage.reports.words import rate, sentences, years
from entryage.valuation.contingencies.group import Group
from entryage.valuation.contingencies.mortality import death_rates

LIVES: dict[Life, str] = {
    "active": "In service",
    "deferred": "Before a deferred pension",
    "retired": "Retired",
    "disabled": "Disabled",
    "beneficiary": "Beneficiaries",
}
SEXES: dict[Sex, str] = {"M": "men", "F": "women"}
SAMPLE_AGES = np.arange(30, 101, 10)


def _for_sex(value: float | Rule, sex: Sex, data: ReportData) -> float | Rule:
    """A rule that asks only the sex reads better as its result."""
    if isinstance(value, Rule) and value.tree.names == {"sex"}:
        return float(typical_member(data.basis, sex=sex).read(value))
    return value


def _entry(mortality: Mortality, data: ReportData) -> str:
    def named(name: str, sex: Sex) -> str:
        table = data.basis.tables[name, SEX_COLUMNS[sex]]
        return f"{table.title} (SOA table {table.number})" if table.number else table.title or name

    def base(table: BaseTable, sex: Sex) -> str:
        return ", and at other ages ".join(
            named(name, sex) for name in table.named(SEX_COLUMNS[sex])
        )

    def tables(sex: Sex) -> str:
        blend = " plus ".join(f"{stated(x.share, data)} of {base(x, sex)}" for x in mortality.blend)
        own = blend or base(mortality, sex) or stated(mortality.rate or 0, data)
        improved = f", improved by {named(scale.named(SEX_COLUMNS[sex]), sex)}" if scale else ""
        if back := mortality.rolled_back:
            first = named(back.named(SEX_COLUMNS[sex]), sex)
            own += f", taken from {back.base_year} to {back.to_year} by {first}"
        return f"For {SEXES[sex]}, {own}{improved}{adjusted(sex)}"

    def adjusted(sex: Sex) -> str:
        share, shift = (_for_sex(x, sex, data) for x in (mortality.multiplier, mortality.age_shift))
        if isinstance(shift, Rule):
            ages = f"forward {stated(shift, data)} years, or back if that is negative"
        else:
            ages = f"{'forward' if shift > 0 else 'back'} {years(abs(shift))}"
        return f", taken at {stated(share, data)}" * (share != 1) + f", set {ages}" * bool(shift)

    scale = mortality.improvement
    until = f"to {scale.to_year}" if scale and scale.to_year else "on, by generation"
    return sentences(
        mortality.when and f"Where {in_words(mortality.when.tree, data)}",
        *map(tables, SEXES),
        scale and f"Improvement runs from {scale.base_year} {until}",
        mortality.floor and f"No rate is under {stated(mortality.floor, data, rate)}",
    )


def _lives(data: ReportData) -> dict[Life, list[Mortality]]:
    assumed = data.basis.plan.assumptions.mortality
    return {life: assumed.of(life) for life in LIVES if getattr(assumed, life)}


def mortality_rows(data: ReportData) -> Iterator[Row]:
    every = _lives(data)
    for life, entries in every.items():
        if (first := next(each for each in every if every[each] == entries)) != life:
            yield line(LIVES[life], f"As for {LIVES[first].lower()}.")
            continue
        for n, entry in enumerate(entries):
            yield line(f"{LIVES[life]}, otherwise" if n else LIVES[life], _entry(entry, data))


@exhibit("Sample rates of death")
def deaths(data: ReportData) -> Blocks:
    plan, today = data.basis.plan, np.zeros_like(SAMPLE_AGES)
    every, shown = _lives(data), list[list[Row]]()
    used = {name for rule in rules_in(every) for name in rule.tree.uses}
    tiers = list(plan.tiers)[: None if "tier" in used else 1]
    job_classes: list[str | None] = [*plan.job_classes[: None if "job_class" in used else 1]]
    for tier, job_class in product(tiers, job_classes or [None]):
        group = Group(data.basis, tier, job_class, "M", "F")
        columns = {
            f"{LIVES[life]}, {SEXES[sex]}": [
                None if life in BEFORE_PENSION and age > plan.assumptions.retirement.last_age else x
                for age, x in zip(
                    SAMPLE_AGES, death_rates(group, life, sex, SAMPLE_AGES, today), strict=True
                )
            ]
            for life, sex in product(every, SEXES)
        }
        rows = [
            line(whole(age), *(fine_percent(rates[n]) for rates in columns.values()))
            for n, age in enumerate(SAMPLE_AGES.tolist())
        ]
        named = (("tier", tier), ("job_class", job_class))
        whose = [data.label(code) for name, code in named if name in used and code]
        if rows not in shown:
            shown.append(rows)
            yield Table.of([", ".join([*whose, "age"]) if whose else "Age", *columns], rows)
    yield Note("For the year after the valuation date.")
