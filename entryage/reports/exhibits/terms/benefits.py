"""A benefit, written out from the plan's definition."""

from collections.abc import Sequence

from entryage.plan.language.fields import Rule
from entryage.plan.provisions.benefits import Benefit, Children, EarlyReduction, Supplement
from entryage.plan.provisions.formulas import Condition, Formula, Hired
from entryage.reports.data import ReportData
from entryage.reports.document import text_of
from entryage.reports.exhibits.terms.rules import in_words, stated
from entryage.reports.figures import dollars
from entryage.reports.words import clauses, listing, rate, sentences, years

PAY = "of final average pay"


def hired(dates: Hired) -> str:
    bounds = (("on or after", dates.hired_from), ("before", dates.hired_before))
    given = [f"{word} {text_of(day)}" for word, day in bounds if day]
    return f" if hired {listing(given)}" if given else ""


def conditions(
    ways: Sequence[Condition | Rule], data: ReportData, leads: tuple[str, str] = ("at ", "when ")
) -> str:
    """`leads` are the words before the first, if it is shorthand or if it is a rule."""

    def one(condition: Condition | Rule) -> str:
        if isinstance(condition, Rule):
            return in_words(condition.tree, data)
        age = f"age {condition.age:g}" if condition.age else "any age"
        service = f" with {years(condition.service)} of service" if condition.service else ""
        return age + service + hired(condition)

    return leads[isinstance(ways[0], Rule)] + "; or ".join(map(one, ways))


def _accrual(of_pay: float | None, per_year: float, year: str) -> str:
    parts = [rate(of_pay)] if of_pay else []
    parts += [f"{rate(per_year)} for each {year}"] if per_year else []
    return " plus ".join(parts) or "nothing"


def amount(title: str, terms: Formula | Rule, data: ReportData) -> str:
    if isinstance(terms, Rule):
        return f"{title}: {in_words(terms.tree, data)}"
    is_all_steps = terms.steps and not (terms.of_pay or terms.per_year)
    parts = [] if is_all_steps else [_accrual(terms.of_pay, terms.per_year, "year of service")]
    for step in terms.steps:
        later = _accrual(step.of_pay, step.per_year, "later year")
        if step.of_pay is None:
            later = f"{later} instead" if step.per_year else "no more"
        parts.append(f"from {years(step.from_service)}, {later}")
    floor = terms.minimum
    return f"{title}, as a share of final average pay: " + clauses(
        *parts,
        terms.service_to_age and f"with service projected to age {terms.service_to_age}",
        terms.min_of_pay and f"at least {rate(terms.min_of_pay)}",
        terms.max_of_pay is not None and f"at most {rate(terms.max_of_pay)}",
        *(f"plus {dollars.show(each.amount)} a year{hired(each)}" for each in terms.plus),
        floor and f"at least {dollars.show(floor.amount)} a year",
        floor and floor.up_to_pay and f"that minimum being at most {rate(floor.up_to_pay)}",
    )


def _reduction(early: EarlyReduction, data: ReportData) -> str:
    how = "actuarially" if early.per_year is None else f"by {rate(early.per_year)} a year"
    service = ", counting service as though it went on" * early.service_continues
    return (
        f"It is reduced {how} for the time until {conditions(early.until, data, ('', ''))}{service}"
    )


def _children(children: Children, data: ReportData) -> str:
    return "While there are minor children, " + clauses(
        children.pension and amount("the family's pension", children.pension, data),
        children.per_child
        and f"{rate(children.per_child)} more for each child, up to {children.max_children}",
        children.max_of_pay is not None and f"in all, at most {rate(children.max_of_pay)} {PAY}",
    )


def _supplement(supplement: Supplement, data: ReportData) -> str:
    starts, ends = supplement.starts_when, supplement.ends_when
    return clauses(
        amount("Yearly supplement", supplement.amount, data),
        starts and f"from when {in_words(starts.tree, data)}",
        ends and f"until {in_words(ends.tree, data)}",
        "with increases" if supplement.has_cola else "with no increases",
    )


def _form(benefit: Benefit, data: ReportData) -> list[object]:
    """When its pension is paid, and to whom."""
    survivor, starts, ends = benefit.survivor, benefit.starts_when, benefit.ends_when
    cap = f", up to {rate(survivor.max_of_pay)} {PAY}" if survivor and survivor.max_of_pay else ""
    whose = "when the member would have been" if benefit.spouse_pension else "at age"
    return [
        benefit.starts_at_age and f"It starts {whose} {stated(benefit.starts_at_age, data, str)}",
        starts and f"It starts when {in_words(starts.tree, data)}",
        benefit.refund_on_death and "On an earlier death, contributions are refunded",
        benefit.certain_years and f"It is certain for {years(benefit.certain_years)}",
        ends and f"It ends when {in_words(ends.tree, data)}",
        benefit.converts_to
        and amount("It is then replaced by a pension", benefit.converts_to, data),
        survivor and f"{rate(survivor.share)} continues to the spouse{cap}",
        benefit.cash_refund
        and amount("Cash refund on death, less the pension paid", benefit.cash_refund, data),
        benefit.supplement and _supplement(benefit.supplement, data),
    ]


def benefit_terms(benefit: Benefit, data: ReportData) -> str:
    factor, other = benefit.early_factor, benefit.or_better
    return sentences(
        benefit.eligible != [Condition()] and conditions(benefit.eligible, data),
        benefit.share != 1 and f"Assumed for {stated(benefit.share, data)} of those eligible",
        benefit.pension and amount("Pension", benefit.pension, data),
        benefit.spouse_pension and amount("Pension for any spouse", benefit.spouse_pension, data),
        benefit.early_reduction and _reduction(benefit.early_reduction, data),
        factor is not None and f"It is reduced to {stated(factor, data)} of that",
        (joint := benefit.as_joint_survivor)
        and f"It is the spouse's part of a {rate(joint)} joint and survivor form",
        *_form(benefit, data),
        benefit.children and _children(benefit.children, data),
        benefit.lump_sum and amount("Lump sum", benefit.lump_sum, data),
        benefit.refund and "Contributions are refunded, with any interest",
        other and f"“{data.label(other)}” is taken instead if it is worth more",
    )
