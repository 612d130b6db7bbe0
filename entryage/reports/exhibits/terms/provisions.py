"""Each tier's provisions, written out from the plan's definition."""

from collections.abc import Iterable, Iterator

from entryage.plan.language.fields import Rule
from entryage.plan.provisions.accounts import Contribution
from entryage.plan.provisions.benefits import Form
from entryage.plan.provisions.colas import Cola
from entryage.plan.provisions.tiers import Drop, Limit, Tier
from entryage.plan.types import DECREMENTS
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, Text, heading, line
from entryage.reports.exhibits.terms.benefits import amount, benefit_terms, conditions, hired
from entryage.reports.exhibits.terms.rules import definitions, in_words, lookup_tables, stated
from entryage.reports.figures import dollars
from entryage.reports.words import listing, rate, sentences, years


def contributions(parts: Iterable[Contribution], data: ReportData) -> str:
    def one(part: Contribution) -> str:
        paid = f"{stated(part.amount or 0, data, dollars.show)} a year"
        return (
            (paid if part.rate is None else f"{stated(part.rate, data)} of pay")
            + (f" until {years(part.until_service)} of service" if part.until_service else "")
            + (f" until {part.until_year}" if part.until_year else "")
            + (f", from {stated(part.share, data)} of members" if part.share != 1 else "")
        )

    return "; plus ".join(map(one, parts))


def _cola(cola: Cola, data: ReportData) -> str:
    parts = [stated(cola.rate, data)] * bool(cola.rate)
    parts += [f"{rate(cola.of_inflation)} of inflation"] * bool(cola.of_inflation)
    cap = f", up to {rate(cola.cap)}" * (cola.cap < 1)
    base = "of the original pension" if cola.simple else "compounded"
    if not (parts or cola.amount or cola.floor):
        return "None."
    return sentences(
        parts and f"{' plus '.join(parts)} a year{cap}, {base}",
        cola.amount and f"{stated(cola.amount, data, dollars.show)} more each year",
        cola.share != 1 and f"It is on {stated(cola.share, data)} of the pension",
        cola.on_first and f"It is on the first {dollars.show(cola.on_first)} a year",
        cola.when and f"It is given when {in_words(cola.when.tree, data)}",
        cola.prorated and "The first is prorated",
        cola.floor and f"A pension keeps at least {rate(cola.floor)} of its purchasing power",
    )


def _drop(drop: Drop, data: ReportData) -> str:
    return sentences(
        conditions(drop.eligible, data),
        f"The account earns {rate(drop.interest_rate)}",
        drop.cola_rate is not None and f"The pension rises {rate(drop.cola_rate)} a year meanwhile",
        drop.cola_cap < 1 and f"Increases meanwhile are at most {rate(drop.cola_cap)}",
        "For funding, normal cost goes on during DROP"
        if drop.accrues
        else "There is no normal cost during DROP",
        drop.after and amount("Service after it earns a further pension", drop.after, data),
        drop.after_to_spouse and "On a death in service, that pension goes to the spouse",
    )


def _form(form: Form) -> str:
    return sentences(
        form.certain_years and f"For life, with {years(form.certain_years)} certain",
        form.survivor_share and f"{rate(form.survivor_share)} continues to the survivor",
        form.pop_up and "The full pension returns if the survivor dies first",
        f"Assumed for {rate(form.share)} of retirees",
    )


def _indexed(limit: Limit) -> str:
    growth = "with inflation" if limit.growth is None else f"{rate(limit.growth)} a year"
    return f"in {limit.year}, rising {growth}"


def _whose(limit: Limit, data: ReportData) -> str:
    return hired(limit) + (f" where {in_words(limit.when.tree, data)}" if limit.when else "")


def _pay(tier: Tier, data: ReportData) -> Iterator[Row]:
    yield line(
        "Member contributions", sentences(contributions(tier.member_contributions, data) or "None")
    )
    for name, account in tier.accounts.items():
        interest = f"It earns {stated(account.interest_rate, data)} a year"
        yield line(
            data.label(name),
            sentences(f"Credits of {contributions(account.credits, data)}", interest),
        )
    averages = (
        ("the final rate" if x.months == 1 else f"{stated(x.months, data, str)} months") + hired(x)
        for x in tier.pay_average_months
    )
    yield line("Final average pay", sentences("; otherwise ".join(averages)) or None)
    limits = (f"{dollars.show(x.amount)} {_indexed(x)}{_whose(x, data)}" for x in tier.pay_limit)
    yield line("Limit on pay", sentences("; otherwise ".join(limits)) or None)


def _rows(tier: Tier, data: ReportData) -> Iterator[Row]:
    yield from _pay(tier, data)
    if most := tier.benefit_limit:
        by_age = (f"{dollars.show(x)} at {age}" for age, x in sorted(most.by_age.items()))
        at_most = f"A year's pension{_whose(most, data)} is at most {listing(by_age)}"
        yield line("Limit on pensions", sentences(at_most, f"These are as {_indexed(most)}"))
    first, *others = (_cola(part, data) for part in tier.cola)
    yield line("Cost-of-living increases", first)
    yield from (line("Further increases", each) for each in others)
    if on_death := tier.retiree_death_benefit:
        lump_sum = (
            in_words(on_death.tree, data) if isinstance(on_death, Rule) else dollars.show(on_death)
        )
        yield line("On a pensioner's death", f"Lump sum: {lump_sum}.")
    yield line("DROP", _drop(tier.drop, data) if tier.drop else None)
    given = [f"{rate(x)} for the {name}" for name, x in tier.survivor_shares if x is not None]
    shares = f"Where the census does not say, spouses are assumed to get {listing(given)}."
    yield line("Today's pensioners", shares if given else None)
    for decrement in reversed(DECREMENTS):
        yield heading(f"On {decrement}")
        benefits = tier.benefits(decrement).items()
        yield from (line(data.label(name), benefit_terms(each, data)) for name, each in benefits)
    yield heading("Forms of payment")
    yield from (line(data.label(name), _form(form)) for name, form in tier.forms.items())
    if tier.equivalence_rate is not None:
        yield line("Actuarial equivalence", f"At {rate(tier.equivalence_rate)} interest.")
    yield from definitions(tier, data)


def _of_tier(tier: Tier, data: ReportData) -> Blocks:
    yield Table.of(["Provision", "Terms, as valued"], _rows(tier, data))
    yield Note("A member gets the first benefit under a heading for which they are eligible.")


def tiers(data: ReportData) -> Iterator[Draft]:
    """Tiers with the same provisions share an exhibit."""
    every = data.basis.plan.tiers
    for name, tier in every.items():
        if (same := [each for each in every if every[each] == tier])[0] == name:
            yield Draft(f"Provisions: {listing(map(data.label, same))}", _of_tier(tier, data))
    yield from lookup_tables(data, every)


@exhibit("This year's benefit increase")
def increase(data: ReportData) -> Blocks:
    terms = data.basis.plan.benefit_increases
    if granted := data.basis.valuation.benefit_increase:
        retired = terms.years_retired
        text = sentences(
            f"Pensions in payment are valued with a one-time increase of {rate(granted)}",
            terms.on_first and f"It applies to the first {dollars.show(terms.on_first)} a year",
            terms.min_age and f"It is for those aged {terms.min_age} or more, and the disabled",
            retired and f"They must have been retired for {years(retired)}",
        )
        yield Text(text)
