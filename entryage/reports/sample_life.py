"""A member's trace as a report. Unlike the others, it holds that member's data."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import polars as pl

from entryage.plan.census_columns import IN_PAY
from entryage.plan.types import DECREMENTS, HEALTH
from entryage.reports import document, words
from entryage.reports.columns import Column, tabulate
from entryage.reports.document import (
    Block,
    Cell,
    Note,
    Report,
    Table,
    line,
    reworded,
    text_of,
    total,
)
from entryage.reports.exhibits.terms.methods import COST_METHODS
from entryage.reports.figures import Unit, cents, factor, fine_percent, percent, proportion, whole
from entryage.valuation.tracing.careers import Career, Projection
from entryage.valuation.tracing.member import Trace, career_totals

WHEN = Column("year", "Year beginning", whole), Column("age", "Age", whole)
SURVIVAL, DISCOUNT = Column("survival", "Survival", factor), Column("discount", "Discount", factor)
VALUE = Column("value", "Present value", cents, has_total=True)
CAREER = (
    *WHEN,
    Column("service", "Service", whole),
    Column("pay", "Pay", cents),
    *(Column(name, name.title(), factor) for name in DECREMENTS),
    *(SURVIVAL, DISCOUNT),
    Column("cost_pay", "Expected pay", cents),
    Column("gasb_pay", "Of it, before DROP", cents),
    Column("member_rate", "Member's rate", fine_percent),
)
BENEFIT = (
    *(*WHEN, SURVIVAL),
    Column("chance", "Chance", factor),
    Column("amount", "Amount", cents),
    Column("factor", "Factor", factor),
    *(DISCOUNT, VALUE),
)
PAYMENTS = (
    *(*WHEN, Column("death", "Death", factor), SURVIVAL),
    Column("spouse_age", "Spouse's age", whole),
    Column("spouse_survival", "Spouse's survival", factor),
    Column("to_member", "Expected to member", cents),
    Column("to_survivor", "Expected to survivor", cents),
    Column("explicit", "Expected explicit subsidy", cents),
    Column("implicit", "Expected implicit subsidy", cents),
    Column("opening_value", "Value as year opens", cents),
    *(DISCOUNT, VALUE),
)
EARNED = (
    Column("earned", "Of a retirement then, earned so far", factor),
    Column("earning", "Earned in the coming year", factor),
)
TITLES = words.MEASURES | {
    "next_service_cost": "Service cost",
    "tpl": "Total pension liability, at the interest rate",
}
ON_CAREER = Note(
    "Survival is the chance of beginning the year in service. Expected pay allows for it, and for "
    "leaving during the year."
)
ON_BENEFITS = Note(
    "Present value = survival × chance × amount × factor × discount. The amount is the year's "
    "pension, or else the sum paid. The factor is the value of 1 of it as the year opens, with all "
    "that goes with it, such as increases, survivors' pensions and optional forms."
)
ON_HEALTH = Note(
    "Present value = survival × chance × amount × factor × discount. The amount is the first "
    "year's cost, with the assumed enrollment and family. The factor is the value of all the "
    "years' costs, as the year opens, for 1 of that."
)
Draft = tuple[str, list[Block]]  # an exhibit's title and contents


def sample_life(trace: Trace, member: Mapping[str, Any], stored: Mapping[str, float]) -> Report:
    """`member` is the census's row, and `stored` the warehouse's values."""
    basis, totals = trace.basis, trace.totals
    record = (line(words.spelled_out(name), _as_cell(name, x)) for name, x in member.items())
    compared = (
        line(words.title(name, TITLES), cents(x), cents(stored[name]), cents(x - stored[name]))
        for name, x in totals.items()
    )
    drafts: list[Draft] = [("Census record", [Table.of(["Field", "Value"], record)])]
    for career in trace.careers:
        drafts += _career(career, trace)
    if len(trace.payments):
        drafts.append(("Expected payments", [_table(trace.payments, PAYMENTS)]))
    if basis.years_rolled:
        drafts.append((f"Rolled forward to {text_of(basis.valuation_date)}", _rolled(trace)))
    header = ["Measure", "This trace", "Warehouse", "Difference"]
    drafts.append(("Totals", [Table.of(header, compared)]))
    interest = words.rate(basis.plan.assumptions.interest_rate)
    preface = [f"Interest is {interest}. Ages are to the nearest year."]
    if (increase := basis.valuation.benefit_increase) and member["status"] in IN_PAY:
        preface.append(
            f"If the member qualifies, the pension has a one-time {words.rate(increase)} increase."
        )
    if not trace.has_pay:
        preface.append("The census has no pay. Only its growth matters, so a nominal one is shown.")
    if len(trace.careers) > 1:
        parts = (f"{x.weight:.2%} at {_part(x, trace)}" for x in trace.careers)
        is_split = len({x.service for x in trace.careers}) > 1
        reason = "Service is between whole years" if is_split else "The subsidy may be frozen"
        preface.append(f"{reason}, so the member is valued {words.listing(parts)}.")
    if basis.program == HEALTH:
        drafts = [(title, [reworded(x, words.for_opeb) for x in own]) for title, own in drafts]
    exhibits = [document.Exhibit(n, *draft) for n, draft in enumerate(drafts, 1)]
    return Report(
        f"Sample life: member {member['member_id']}",
        basis.plan.name,
        f"As of {text_of(basis.census_date)}. Scenario: {basis.scenario}",
        "Synthetic census." if basis.valuation.is_synthetic_census else "Confidential.",
        preface,
        [document.Section("Exhibits", exhibits)],
    )


def _rolled(trace: Trace) -> list[Block]:
    before, after = trace.at_census["tpl"], trace.totals["tpl"]
    rows = [
        line("Liability on the valuation date", cents(before)),
        line("Service cost and interest since", cents(after - before + trace.paid_since)),
        line("Expected payments since, with interest", cents(-trace.paid_since)),
        total("Liability on the measurement date", cents(after)),
    ]
    return [Table.of(["Item", "Amount"], rows)]


def _part(career: Career, trace: Trace) -> str:
    is_mixed = len({x.is_frozen for x in trace.careers}) > 1
    return words.years(career.service) + " frozen" * (is_mixed and career.is_frozen)


def _as_cell(name: str, value: Any) -> Cell:
    units = {"service": Unit(4), "survivor_share": percent}
    return text_of(units.get(name, cents)(value)) if isinstance(value, float) else value


def _table(rows: pl.DataFrame, columns: Sequence[Column], title: str = "") -> Table:
    return tabulate(rows.to_dicts(), *(x for x in columns if x.name in rows.columns), title=title)


def _projection(seen: Projection, name: str, trace: Trace) -> Iterator[Draft]:
    years, labels = seen.years, trace.basis.plan.labels
    is_needless = years["gasb_pay"].equals(years["cost_pay"]) or not years["gasb_pay"].sum()
    yield f"Career {name}", [_table(years.drop(["gasb_pay"] * is_needless), CAREER), ON_CAREER]
    tables: list[Block] = []
    benefits = seen.benefits.group_by("decrement", "benefit", "is_implicit", maintain_order=True)
    for (cause, benefit, is_implicit), rows in benefits:
        title = f"On {cause}: {labels.get(benefit) or words.spelled_out(benefit)}"
        tables.append(_table(rows, BENEFIT, title + ", implicit subsidy" * is_implicit))
    yield f"Benefits {name}", [*tables, ON_HEALTH if trace.basis.program == HEALTH else ON_BENEFITS]


def _other_cost(
    costs: pl.DataFrame, totals: Mapping[str, float], which: str, trace: Trace
) -> Iterator[Draft]:
    method = COST_METHODS[trace.basis.plan.funding.cost_method.name]
    years = _table(
        costs, (*WHEN, Column("cost", "Expected normal cost", cents), DISCOUNT, VALUE, *EARNED)
    )
    rows = [
        line(words.title("pvfb"), cents(totals["pvfb"])),
        line("Present value of future normal costs", cents(float(costs["value"].sum()))),
        total("Accrued liability: the first less the second", cents(totals["aal"])),
        total("Normal cost, with interest to the due date", cents(totals["normal_cost"])),
    ]
    note = Note(f"{method}. The career from entry is for GASB's figures.")
    yield f"Cost{which}", [years, Table.of(["Item", "Amount"], rows), note]


def _career(career: Career, trace: Trace) -> Iterator[Draft]:
    which = f", {_part(career, trace)}" * (len(trace.careers) > 1)
    yield from _projection(career.today, f"from today{which}", trace)
    if (entry := career.at_entry) is None:
        return
    yield from _projection(entry, f"from entry{which}", trace)
    totals = dict(career_totals(career, trace.basis.at_census))
    if career.other_costs is not None:
        yield from _other_cost(career.other_costs, totals, which, trace)
        return
    is_whole = trace.basis.plan.assumptions.timing.normal_cost_on == "payroll"
    before_drop = career.cost_rate("gasb_pay") if trace.basis.program != HEALTH else None
    pay = "this year's whole pay" if is_whole else "this year's expected pay"
    rows = [
        line("Value of benefits at entry", cents(entry.benefit_value)),
        line("Value of expected pay at entry", cents(entry.present_value(pl.col("cost_pay")))),
        line("Share still charged", percent(career.owed) if career.owed != 1 else None),
        total("Normal cost rate", proportion(career.cost_rate("cost_pay"))),
        line("The same on pay before DROP, for GASB", proportion(before_drop)),
        *(line(words.title(name), cents(totals[name])) for name in ("pvfb", "pv_future_pay")),
        total("Accrued liability: the first, less the rate times the second", cents(totals["aal"])),
        line("Interest to the due date", factor(trace.basis.to_due_date)),
        total(f"Normal cost: the rate on {pay}, with interest", cents(totals["normal_cost"])),
        line("Weight in the totals", percent(career.weight)),
    ]
    yield f"Cost{which}", [Table.of(["Item", "Amount"], rows)]
