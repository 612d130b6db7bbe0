"""The assumptions, written out from the plan's definition."""

from collections.abc import Iterator
from itertools import groupby
from math import ceil

from entryage.plan.assumptions import ExitRates, Marriage, RateRule, Rates
from entryage.plan.language.fields import Rule
from entryage.plan.rates.rate_tables import RateTable
from entryage.plan.types import DECREMENTS
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Note, Row, Table, heading, line
from entryage.reports.exhibits.terms.mortality import SEXES, mortality_rows
from entryage.reports.exhibits.terms.rules import definitions, in_words, lookup_tables, stated
from entryage.reports.figures import fine_percent, tenths, whole
from entryage.reports.words import clauses, listing, rate, sentences, spelled_out, years

STOPS = {
    "retirement_eligibility": "retire",
    "unreduced_eligibility": "retire with no reduction",
    "drop_eligibility": "enter DROP",
}
RATE_SETS = {
    "retirement": "Rates of retirement",
    "termination": "Rates of termination",
    "disability": "Rates of disability",
    "drop": "Rates of entering DROP",
    "converted_leave": "Service added by unused leave",
}
RATES_ACROSS = 8


def age_gap(marriage: Marriage) -> str:
    def older(gap: int) -> str:
        return f"{years(abs(gap))} {'younger' if gap < 0 else 'older'}"

    men, women = marriage.husband_older_by.male, marriage.husband_older_by.female
    if men == women:
        return f"Husbands are {older(men)}" if men else ""
    return f"The husband is {older(men)} if he is the member, and {older(women)} if the wife is"


def _rows(data: ReportData) -> Iterator[Row]:
    plan, assumed = data.basis.plan, data.basis.plan.assumptions
    source = "net of investment expenses" if plan.has_trust else "the municipal bond rate"
    yield heading("Economic")
    yield line("Interest", f"{rate(assumed.interest_rate)} a year, {source}.")
    for name, growth in (
        ("Inflation", assumed.inflation),
        ("Payroll growth", assumed.payroll_growth),
    ):
        yield line(name, f"{rate(growth)} a year." if growth or plan.has_trust else None)
    general = assumed.pay_increases.general
    plus = f"{rate(general)} a year, plus " if general else ""
    increases = f"{plus}the rates in their own exhibit"
    is_flat = assumed.pay_increases.is_nothing
    yield line("Pay increases", sentences(f"{rate(general)} a year" if is_flat else increases))
    if plan.has_pension:
        credited = stated(assumed.account_interest_rate, data)
        yield line("Interest on member accounts", f"{credited} a year.")
    if waiting := assumed.deferred_pay_growth:
        yield line("Pay while a pension is deferred", f"It grows {stated(waiting, data)} a year.")

    yield heading("Mortality")
    yield from mortality_rows(data)

    yield heading("Other")
    marriage, drop, timing = assumed.marriage, assumed.drop, assumed.timing
    yield line("Last age in service", f"Everyone has left by {assumed.retirement.last_age}.")
    married = f"{rate(marriage.male)} of men and {rate(marriage.female)} of women are married"
    yield line("Marriage", sentences(married, age_gap(marriage)) if plan.has_pension else None)
    if drop:
        entering = drop.participation and f"{rate(drop.participation)} of eligible retirees use it"
        yield line("DROP", sentences(entering, f"Members stay in it for {years(drop.years)}"))
    balances = {
        "DROP accounts": assumed.payout_years.drop_account,
        "Refunds due": assumed.payout_years.refund_due,
    }
    if drawn := [f"{name} are drawn over {years(n)}" for name, n in balances.items() if n > 1]:
        yield line("Balances", sentences(*drawn))
    pay = "the pay that they earn" if timing.exit_year_pay == "earned" else "a whole year's pay"
    is_whole = timing.normal_cost_on == "payroll"
    own = {name: x for name in DECREMENTS if (x := getattr(timing, name))}
    paid = "Pensions" if plan.has_pension else "Benefits"
    when = sentences(
        f"Members leave at the {timing.decrements} of the year",
        *(f"On {name}, at the {stated(x, data, str)}" for name, x in own.items()),
        (timing.pay_counted(timing.exit_offset) or own)
        and f"In that year they bear normal cost on {pay}",
        is_whole and "The coming year's costs are stated on everyone's whole pay",
        f"{paid} are paid {timing.payments_per_year} times a year, in {timing.payments_in}",
    )
    yield line("Timing", when)
    yield from definitions(assumed, data)


@exhibit("Assumptions")
def assumptions(data: ReportData) -> Blocks:
    yield Table.of(["Assumption", "As used"], _rows(data))
    families = sorted(data.basis.plan.assumptions.children.items())
    rows = (line(whole(age), tenths(x.number), tenths(x.years)) for age, x in families)
    yield Table.of(["Member's age", "Minor children", "Years until the youngest is of age"], rows)


def _may_overlap(rule: RateRule, other: RateRule) -> bool:
    lists = ((rule.tiers, other.tiers), (rule.job_classes, other.job_classes))
    flags = ((rule.sex, other.sex), (rule.after_drop, other.after_drop))
    return (
        all(None in (a, b) or {*(a or ())} & {*(b or ())} for a, b in lists)
        and all(None in (a, b) or a == b for a, b in flags)
        and (other.covers(ceil(rule.service_from)) or rule.covers(ceil(other.service_from)))
    )


def _selected(rule: RateRule, earlier: list[RateRule], data: ReportData) -> str:
    """An earlier rule takes its members first."""
    codes = (listing(map(data.label, x), "or") for x in (rule.tiers, rule.job_classes) if x)
    service = clauses(
        rule.service_from and f"from {years(rule.service_from)}",
        rule.service_below is not None and f"under {years(rule.service_below)}",
    )
    drop = {True: "after DROP", False: "not after DROP", None: ""}[rule.after_drop]
    when = rule.when and f"where {in_words(rule.when.tree, data)}"
    text = clauses(*codes, rule.sex and SEXES[rule.sex], drop, service, when)
    if any(_may_overlap(rule, other) for other in earlier):
        text = f"{text}, unless listed before" if text else "all others"
    return text[:1].upper() + text[1:] or "All members"


def _table_of(rule: RateRule, data: ReportData) -> RateTable | None:
    return None if rule.table is None else data.basis.tables[rule.table, rule.column]


def _by_key(columns: list[dict[int, float]]) -> Iterator[Row]:
    """Consecutive ages or years with the same rates share a row."""
    keys = sorted({key for column in columns for key in column})
    runs = groupby(enumerate(keys), lambda x: (x[1] - x[0], [own.get(x[1]) for own in columns]))
    for (_, rates), run in runs:
        first, *others = (key for _, key in run)
        yield line(f"{first}–{others[-1]}" if others else whole(first), *map(fine_percent, rates))


def _rates(rates: Rates, data: ReportData) -> Blocks:
    rules = [
        (_selected(x, rates.rates[:n], data), x, _table_of(x, data))
        for n, x in enumerate(rates.rates)
    ]
    between = {"linear": ", interpolated", "step": ", in steps", None: ""}

    def given(value: float | Rule) -> str:
        return sentences(in_words(value.tree, data)) if isinstance(value, Rule) else rate(value)

    summary = (
        line(who, f"By {table.by}{between[rule.between]}" if table else given(rule.rate or 0))
        for who, rule, table in rules
    )
    yield Table.of(["Members", "Rate"], summary)
    for by in ("age", "service"):
        columns = [
            (who, dict(zip(table.index.tolist(), table.rates[:, 0], strict=True)))
            for who, _, table in rules
            if table and table.by == by
        ]
        for start in range(0, len(columns), RATES_ACROSS):
            shown = columns[start : start + RATES_ACROSS]
            rows = _by_key([own for _, own in shown])
            yield Table.of([spelled_out(by), *(who for who, _ in shown)], rows)
    if any(table for *_, table in rules):
        yield Note("Beyond either end of a table, the rate at that end applies.")
    if rates is data.basis.plan.assumptions.retirement:
        yield Note("These rates are for members who can retire.")
    if isinstance(rates, ExitRates) and rates.stops_at:
        yield Note(f"These rates stop once a member can {STOPS[rates.stops_at]}.")


@exhibit("Rates of pay increase")
def pay_increases(data: ReportData) -> Blocks:
    rates = data.basis.plan.assumptions.pay_increases
    if rates.is_nothing:
        return
    yield from _rates(rates, data)
    if rates.general:
        yield Note(f"These are added to a general increase of {rate(rates.general)}.")


def other_rates(data: ReportData) -> Iterator[Draft]:
    for name, title in RATE_SETS.items():
        rates = data.basis.plan.assumptions.rate_sets.get(name)
        if rates and rates.rates != Rates().rates:
            yield Draft(title, _rates(rates, data))
    yield from lookup_tables(data, data.basis.plan.assumptions)


def disclosed_tables(data: ReportData) -> Iterator[Draft]:
    """Those behind the assumptions that GASB's notes give, which leave out the other rates."""
    assumed = data.basis.plan.assumptions
    return lookup_tables(data, [x for name, x in assumed if name not in RATE_SETS])
