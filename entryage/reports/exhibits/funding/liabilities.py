"""What the benefits are worth, and how well they are funded."""

from collections.abc import Iterator

from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, amounts, tabulate
from entryage.reports.data import ReportData, Rows
from entryage.reports.document import Cell, Chart, Note, Row, Table, Text, heading, line, total
from entryage.reports.exhibits.comparison import (
    as_total,
    compared,
    matching_pay,
    on_matching_pay,
    payroll_header,
    result,
    share,
    years_header,
)
from entryage.reports.figures import Figure, dollars, percent, tenths, whole

IN_SERVICE = {
    "active_retirement": "Retirement benefits",
    "active_disability": "Disability benefits",
    "active_death": "Death benefits",
    "active_termination": "Termination benefits",
}
OTHERS = {
    "retired": "Retired members",
    "disabled": "Disabled members",
    "beneficiary": "Beneficiaries",
    "deferred": "Deferred pensions",
    "refund_due": "Refunds due",
    "drop_pensions": "DROP pensions",
    "drop_accounts": "DROP accounts",
}
BALANCE_SHEET = {
    "valuation_assets": "Valuation assets",
    "future_member_contributions": "Future member contributions",
    "future_employer_normal_costs": "Future employer normal costs",
    "future_amortization_payments": "Future payments on the unfunded liability",
    "in_pay": "Retired and disabled members, and beneficiaries",
    "inactive": "Inactive members",
    "in_service": "Members in service",
}
COMPUTED = ("valuation_assets", "future_amortization_payments")  # even where the rest is supplied
STATUS_TODAY = {
    "in_pay": "Retirees and survivors",
    "inactive": "Inactive",
    "in_service": "In service",
}
YEARS_CHARTED, YEARS_LISTED = 70, 20


@exhibit("Accrued liability")
def accrued_liability(data: ReportData) -> Blocks:
    pair = [each.rows("liability_schedule") for each in data.both]

    def lines(titles: dict[str, str]) -> Iterator[Row]:
        for item, title in titles.items():
            yield compared(title, *(dollars(rows.one(item=item)["aal"]) for rows in pair))

    parts = {"aal_active": "Members in service", "aal_inactive": "Inactive members"}
    parts["aal_in_pay"] = BALANCE_SHEET["in_pay"]
    rows = [heading("Members in service"), *lines(IN_SERVICE), heading("Others"), *lines(OTHERS)]
    added = ("added_liability", "carried_liability")
    rows += [result(data, name) for name in added if any(each.value(name) for each in data.both)]
    rows = rows if all(pair) or (pair[0] and not data.prior.result("aal")) else []
    rows = rows or [result(data, measure, title) for measure, title in parts.items()]
    yield Table.of(
        years_header(data.year),
        [*rows, as_total(result(data, "aal", "Total"))],
    )


@exhibit("Normal cost")
def normal_cost(data: ReportData) -> Blocks:
    def of_item(item: str) -> Iterator[Cell]:
        for each in data.both:
            cost = dollars(each.rows("liability_schedule").one(item=item)["normal_cost"])
            yield from (cost, share(cost, matching_pay(each)))

    def of_segment(measure: str, *segment: str) -> Iterator[Cell]:
        for each in data.both:
            cost = each.result(measure, *segment)
            payroll = matching_pay(each, *segment)
            yield from ((cost, share(cost, payroll)) if cost and cost.value else (None, None))

    tiers = every if len(every := data.basis.plan.tiers) > 1 else {}
    rows = [
        heading("By benefit"),
        *(line(title, *of_item(item)) for item, title in IN_SERVICE.items()),
        heading("By tier, on its own payroll"),
        *(line(data.label(x), *of_segment("normal_cost", "tier", x)) for x in tiers),
        total("Total normal cost", *of_segment("normal_cost")),
        line("Of which members pay", *of_segment("member_contributions")),
        line(words.title("funding_normal_cost"), *of_segment("funding_normal_cost")),
    ]
    yield Table.of(payroll_header(data), rows)
    yield from on_matching_pay(data)


@exhibit("Actuarial balance sheet")
def balance_sheet(data: ReportData) -> Blocks:
    pair = [each.rows("balance_sheet") for each in data.both]

    def summed(title: str, **keys: str) -> Row:
        def figure(rows: Rows) -> Figure | None:
            is_supplied = rows.one()["is_supplied"] and keys.get("item") not in COMPUTED
            return dollars(rows.where(**keys).total("amount"), is_supplied)

        return compared(title, *map(figure, pair))

    def lines(side: str, title: str) -> Iterator[Row]:
        yield heading(title)
        for item in pair[0].where(side=side).column("item"):
            yield summed(BALANCE_SHEET[item], side=side, item=item)
        yield as_total(summed("Total", side=side))

    rows = [
        *lines("assets", "Assets, and the present value of contributions"),
        *lines("liabilities", "Present value of future benefits"),
    ]
    yield Table.of(years_header(data.year), rows if pair[0] else ())


@exhibit("Projected benefit payments")
def payments(data: ReportData) -> Blocks:
    charted = Rows(data.rows("payment_schedule")[:YEARS_CHARTED])
    series = {title: charted.column(name) for name, title in STATUS_TODAY.items()}
    title = "Benefit payments, by status today"
    yield Chart("bars", title, dollars, "Plan year", charted.column("payment_year"), series)
    listed = (*charted[: YEARS_LISTED - 1], *charted[YEARS_LISTED - 1 :: 10])
    year = Column("payment_year", "Plan year", whole)
    yield tabulate(listed, year, *amounts(STATUS_TODAY), Column("total", "Total"))
    yield Note("For today's members only, not discounted. Later years are listed ten apart.")
    if data.benefits.pays_pensions:
        yield Note("The first year includes all refunds due, and any balances left after DROP.")


@exhibit("Schedule of funding progress")
def funding_progress(data: ReportData) -> Blocks:
    known = data.rows("funding_history").having("aal")
    series = {"Funded ratio": known.column("funded_ratio")}
    yield Chart("lines", "Funded ratio", percent, "Year", known.column("valuation_year"), series)
    yield tabulate(
        known,
        Column("valuation_year", "Year", whole),
        Column("valuation_assets", "Valuation assets", supplied_if="is_brought_in"),
        Column("aal", "Accrued liability", supplied_if="is_supplied"),
        Column("uaal", "Unfunded liability"),
        Column("funded_ratio", "Funded ratio", percent),
        Column("payroll", "Payroll", supplied_if="is_payroll_supplied"),
        Column("uaal_to_payroll_ratio", "Unfunded, as a share of payroll", percent),
    )
    if len(set(known.column("is_supplied"))) > 1:
        yield Note("Where supplied liabilities end, part of the change is a change of model.")


@exhibit("Volatility ratios")
def volatility(data: ReportData) -> Blocks:
    if (multiple := data.value("asset_volatility_ratio")) is not None:
        yield Text(
            f"Assets are {multiple:,.1f} times payroll, so a return 1% short of the assumed one "
            f"is a loss of {multiple:,.1f}% of a year's payroll."
        )
    yield tabulate(
        data.history,
        Column("valuation_year", "Year", whole),
        Column("asset_volatility_ratio", "Market value over payroll", tenths, "is_brought_in"),
        Column("liability_volatility_ratio", "Accrued liability over payroll", tenths),
    )
