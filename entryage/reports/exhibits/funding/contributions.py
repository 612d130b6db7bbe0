"""What the employer is asked to pay, and why that changed."""

from collections.abc import Iterator

from entryage.funding.paying.contributions import WHOLE_PLAN
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, tabulate
from entryage.reports.data import ReportData
from entryage.reports.document import Cell, Chart, Note, Row, Table, heading, line, total
from entryage.reports.exhibits.comparison import (
    as_total,
    is_on_less_than_payroll,
    matching_pay,
    on_matching_pay,
    payroll_header,
    share,
)
from entryage.reports.figures import dollars, percent, whole

OWN_RATES = {
    "employer_normal_cost": "employer_normal_cost_rate",
    "amortization_payment": "amortization_rate",
}
LEAST_RATE = 0.00005  # less than this prints as nothing


def _development(data: ReportData, *segment: str) -> Iterator[Row]:
    def cells(measure: str, base: str | None, rate: str | None) -> Iterator[Cell]:
        for each in data.both:
            yield (amount := each.result(measure, *segment))
            payroll = each.result(base, *segment) if base else None
            payroll = matching_pay(each, *segment) if base == "normal_cost_payroll" else payroll
            if payroll and base == "projected_payroll":
                payroll = dollars(payroll.value * data.basis.rate_payroll_factor)
            yield each.result(rate, *segment) if rate else share(amount, payroll)

    def item(measure: str, base: str | None = None, rate: str | None = None) -> Row:
        return line(words.title(measure), *cells(measure, base, rate or OWN_RATES.get(measure)))

    def is_charged(measure: str) -> bool:
        return any((figure := x.result(measure, *segment)) and figure.value for x in data.both)

    policy = data.basis.plan.funding
    yield from (
        item(name) for name in ("aal", "valuation_assets", "uaal", "frozen_liability", "payroll")
    )
    if is_on_less_than_payroll(data, *segment):
        yield item("normal_cost_payroll")
    yield from (
        item(x, "normal_cost_payroll")
        for x in ("normal_cost", "funding_normal_cost", "member_contributions")
    )
    if any(each.value("projected_payroll") != each.value("payroll") for each in data.both):
        yield item("projected_payroll")
    if not segment and (factor := data.basis.valuation.amortization_payroll_factor) != 1:
        wider = factor * (data.value("projected_payroll") or 0)
        yield line("Payroll that bears amortization", dollars(wider))
    yield heading(
        "As determined" if policy.fixed or policy.adjusts_for_lag else "The employer pays"
    )
    yield from map(item, OWN_RATES)
    for name in filter(
        is_charged, ("admin_expense", "normal_cost_load", "outside_payment", "minimum_addition")
    ):
        yield item(name, "projected_payroll")
    due = data.basis.plan.funding.due_after_months
    when = f"{due:g} months into the year" if due else "at the start of the year"
    yield total(f"Total, due {when}", *cells("employer_contribution", None, "employer_rate"))
    for name in data.basis.plan.funding.payment_dates:
        dated = cells(f"employer_contribution_{name}", None, f"employer_rate_{name}")
        yield line(f"With interest ({data.label(name)})", *dated)


@exhibit("The employer's contribution")
def contribution(data: ReportData) -> Blocks:
    yield Table.of(payroll_header(data), _development(data))
    yield Note(f"For {data.plan_year()}.")
    if data.basis.plan.funding.fixed:
        yield Note(
            "This is the actuarially determined contribution. Employers pay the fixed rates."
        )
    elif data.basis.plan.funding.adjusts_for_lag:
        yield Note("Employers pay the rate in force. A later year's rate allows for the gap.")
    if data.basis.plan.funding.cost_method.spreads_gains:
        yield Note(
            "The liability and the first normal cost are on entry age. The funding method's normal "
            "cost also pays for the unfunded liability that is not frozen."
        )
    yield from on_matching_pay(data)
    if is_on_less_than_payroll(data) and data.result("normal_cost_payroll"):
        yield Note(
            "The employer's normal cost is the difference in dollars, as a share of all payroll."
            if data.basis.plan.assumptions.timing.exit_offset
            else "The employer's normal cost is the difference in those shares, on all payroll."
        )
    if data.value("projected_payroll") != data.value("payroll"):
        yield Note(
            "The employer's normal cost is the total less what members pay, scaled up from payroll "
            "to projected payroll. The employer's rates are on projected payroll."
        )
    yield from _on_shared_costs(data)
    yield from _on_wider_payroll(data)


def _on_shared_costs(data: ReportData) -> Blocks:
    pick_up = data.basis.plan.funding.pick_up
    if pick_up and (data.value("funded_ratio") or 0) >= pick_up.from_funded_ratio:
        amount = data.rows("cost_group_liabilities").total("pick_up") or 0
        yield Note(
            f"The employer picks up {dollars.show(amount)} of the members' contributions that are "
            "shown. That is within the employer's normal cost."
        )
    if added := data.value("added_member_rate"):
        yield Note(
            f"Under the funding policy, members pay {abs(added):.2%} of pay "
            f"{'more' if added > 0 else 'less'} than is shown. The employer's normal cost allows "
            "for it."
        )


def _on_wider_payroll(data: ReportData) -> Blocks:
    if (factor := data.basis.rate_payroll_factor) != 1:
        yield Note(f"The employer's rates are on {factor:g} times the projected payroll.")
    elif (factor := data.basis.valuation.amortization_payroll_factor) != 1:
        yield Note(
            f"Amortization is also charged on others' pay, so its rate is on {factor:g} times the "
            "projected payroll. The total rate is the sum of the rates."
        )


@exhibit("Pension and health contributions together")
def combined(data: ReportData) -> Blocks:
    columns = [Column("payment_date", "Paid", lambda name: data.label(name) if name else "As due")]
    for name in ("pension", "health", "combined"):
        columns += [Column(name, name.title()), Column(f"{name}_rate", "Rate", percent)]
    yield tabulate(data.rows("combined_rates"), *columns)
    yield Note(f"For {data.plan_year()}. Each rate is of its own program's payroll.")


@exhibit("The contribution by cost group")
def by_cost_group(data: ReportData) -> Blocks:
    groups = data.basis.plan.funding.cost_groups
    for name in groups if len(groups) > 1 else ():
        rows = _development(data, "cost_group", name)
        yield Table.of(payroll_header(data), rows, data.label(name))
    if wider := [data.label(x) for x in groups if groups[x].amortization_payroll == "employer"]:
        yield Note(
            f"For {words.listing(wider)}, the amortization rate is on all of the employer's "
            "payroll, so the rates do not add up to a total."
        )


@exhibit("Reconciliation of the employer's rate")
def rate_reconciliation(data: ReportData) -> Blocks:
    if steps := data.rows("rate_reconciliation").by("line"):
        opening, *changes = steps
        shown = (row for row in changes if abs(row["rate"]) >= LEAST_RATE)
        rows = [
            total(f"Rate in {data.year - 1}", percent(opening["rate"])),
            *(line(words.title(x["source"], words.SOURCES), percent(x["rate"])) for x in shown),
            total(f"Rate in {data.year}", percent(steps.total("rate"))),
        ]
        yield Table.of(["Source", "Share of payroll"], rows)
        yield Note("Effects that round to nothing are left out, so the lines may not add exactly.")


@exhibit("A later year's rate")
def next_year(data: ReportData) -> Blocks:
    def lines() -> Iterator[Row]:
        given = data.basis.supplied and data.basis.supplied.next_year
        is_supplied = bool(given and given.employer_normal_cost_rates)
        for row in sorted(data.rows("next_year_rates"), key=lambda x: x["sub_plan"] == WHOLE_PLAN):
            is_whole = row["sub_plan"] == WHOLE_PLAN
            shown = line(
                "Whole plan" if is_whole else data.label(row["sub_plan"]),
                dollars(row["projected_payroll"]),
                percent(row["employer_normal_cost_rate"], is_supplied),
                *(percent(row[name]) for name in ("amortization_rate", "employer_rate")),
                dollars(row["employer_contribution"]),
            )
            yield as_total(shown) if is_whole else shown

    rates = ("Employer normal cost", "Amortization", "Employer rate")
    yield Table.of(["Sub-plan", "Projected payroll", *rates, "Contribution"], lines())
    own = (asked := data.basis.valuation.next_year) and asked.interest_rate
    rate = f", at {words.rate(own)} interest" if own else ""
    others = ("admin_expense", "normal_cost_load", "outside_payment", "minimum_addition")
    also = " The employer rate also has any expenses, load and minimum." * any(
        map(data.value, others)
    )
    yield Note(f"For {data.plan_year(data.basis.years_ahead)}{rate}.{also}")
    groups, in_force = data.basis.plan.funding.cost_groups, data.rows("rates_in_force")
    if len(groups) > 1 or data.basis.plan.funding.adjusts_for_lag:
        by_year = (
            line(
                whole(year),
                *(
                    percent(in_force.one(year_beginning=year, cost_group=x)["employer_rate"])
                    for x in groups
                ),
            )
            for year in sorted(in_force.distinct("year_beginning"))
        )
        titles = map(data.label, groups) if len(groups) > 1 else ["Employer rate"]
        yield Table.of(["Year beginning", *titles], by_year, "Rates in force until then")
    yield from _on_wider_payroll(data)


@exhibit("Contribution rates over time")
def rates(data: ReportData) -> Blocks:
    set_by = data.history.having("employer_rate")
    paid = {
        row["fiscal_year"] - data.fiscal_year + data.year: row["contribution_rate"]
        for row in data.rows("contribution_schedule")
    }
    years = sorted({*set_by.column("valuation_year"), *paid})
    determined = [set_by.one(valuation_year=year) for year in years]
    series = {
        "Set by the valuation": [row["employer_rate"] for row in determined],
        "Paid in the year just ended": [paid.get(year) for year in years],
    }
    yield Chart("lines", "Employer rates", percent, "Year", years, series)
    rows = (
        line(whole(year), percent(x["employer_rate"], x["is_brought_in"]), percent(paid.get(year)))
        for year, x in zip(years, determined, strict=True)
    )
    yield Table.of(["Year", *series], rows)
    yield Note(
        "The two are not directly comparable. What was paid answers an earlier valuation, and is a "
        "share of covered payroll."
    )
    yield from _on_wider_payroll(data)


@exhibit("Schedule of employer contributions")
def schedule(data: ReportData) -> Blocks:
    yield tabulate(
        data.rows("contribution_schedule"),
        Column("fiscal_year", "Fiscal year", whole),
        Column("determined_contribution", "Actuarially determined"),
        Column("actual_contribution", "Contributed"),
        Column("deficiency", "Deficiency or (excess)"),
        Column("covered_payroll", "Covered payroll"),
        Column("contribution_rate", "Contributed, as a share of payroll", percent),
    )
    yield Note("All of these amounts are as the plan reported them.")
    year = data.rows("gasb_history").one(fiscal_year=data.fiscal_year)
    received = sum(year[f"{payer}_contributions"] or 0 for payer in ("employer", "nonemployer"))
    if abs((year["actual_contribution"] or 0) - received) >= 1:
        yield Note(
            f"The plan states its own figure for what was contributed in {data.fiscal_year}. Its "
            f"statements show {dollars.show(received)} from employers and nonemployers."
        )
