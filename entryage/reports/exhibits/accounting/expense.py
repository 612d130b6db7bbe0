"""GASB 68 and 75: pension expense, and the deferred outflows and inflows."""

from collections.abc import Iterator

from entryage.plan_years import a_year_after
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData, Rows
from entryage.reports.document import Cell, Note, Row, Table, heading, line, text_of, total
from entryage.reports.exhibits.accounting.caveats import on_the_opening
from entryage.reports.exhibits.comparison import as_total, compared, result, years_header
from entryage.reports.figures import deduction, dollars, hundredths, whole

DEFERRED = {
    "experience": words.MEASURES["tpl_experience"],
    "assumption_change": words.MEASURES["tpl_assumption_change"],
    "investment": "Net difference between projected and actual earnings",
    "proportion_change": "Changes in proportion",
    "contribution_difference": "Differences from a proportionate share of contributions",
    "contributions_after_measurement": "Contributions after the measurement date",
}
RECOGNIZED = {
    "experience": "Experience",
    "assumption_change": "Changes of assumptions",
    "investment": "Investment earnings",
}
SIDES = ["Source", "Deferred outflows", "Deferred inflows"]
SIGNS = Note("A deferred outflow is positive, and a deferred inflow is in parentheses.")


def recognized(data: ReportData) -> dict[str, str]:
    """The sources of deferrals that the plan can have."""
    return {
        x: title
        for x, title in RECOGNIZED.items()
        if x != "investment" or data.basis.plan.has_trust
    }


@exhibit("Pension expense")
def expense(data: ReportData) -> Blocks:
    pair = [each.rows("pension_expense").one() for each in data.both]

    def of(title: str, name: str) -> Row:
        return compared(title, *(dollars(row[name]) for row in pair))

    has_trust = data.basis.plan.has_trust
    earnings = (deduction(row["projected_earnings"]) for row in pair)
    rows = [
        *(result(data, name) for name in ("service_cost", "tpl_interest", "tpl_plan_change")),
        *[of("Member contributions", "members_share")] * has_trust,
        *[compared(words.title("projected_earnings"), *earnings)] * has_trust,
        of("Administrative expenses", "admin_expenses"),
        *[of("Other changes in the net position", "other_changes")] * has_trust,
        heading("Deferred amounts recognized"),
        *(of(title, f"recognized_{name}") for name, title in recognized(data).items()),
        as_total(result(data, "pension_expense")),
    ]
    if (years := pair[0]["recognition_years"]) is not None:
        yield Table.of(years_header(data.fiscal_year), rows)
        yield Note(
            f"Members' average remaining service is {pair[0]['service_life']:.2f} years. This "
            "year's experience and changes of assumptions are recognized over "
            f"{words.years(years)}{', and investment differences over five' * has_trust}."
        )


@exhibit("Reconciliation of pension expense")
def reconciliation(data: ReportData) -> Blocks:
    year = data.rows("npl_schedule").where(fiscal_year=data.fiscal_year)
    layers = data.rows("deferrals")
    if not (charged := data.result("pension_expense")):
        return

    def amount(section: str, item: str) -> float:
        return float(year.one(section=section, item=item)["amount"] or 0)

    tpl, position = "total_pension_liability", "fiduciary_net_position"
    payers = ("employer_contributions", "nonemployer_contributions")
    has_trust = data.basis.plan.has_trust
    paid_in = "Employer and nonemployer contributions" if has_trust else "Paid by the employer"
    deferred = layers.where(fiscal_year=data.fiscal_year).total("amount") or 0
    amounts = {
        "Increase or (decrease) in the net pension liability": amount(tpl, "net_change")
        - amount(position, "net_change"),
        paid_in: sum(amount(position, name) for name in payers),
        "Gains or (losses) deferred this year": -deferred,
        "Losses or (gains) recognized this year": layers.total("recognized") or 0,
    }
    rows = [line(title, dollars(x)) for title, x in amounts.items()]
    yield Table.of(["Item", "Amount"], [*rows, total("Pension expense", charged)])


@exhibit("Deferred outflows and inflows of resources")
def deferred_resources(data: ReportData) -> Blocks:
    found, sides = data.rows("deferred_resources"), ("outflows", "inflows")
    rows = [
        line(title, *(dollars(found.one(source=name)[side]) for side in sides))
        for name, title in DEFERRED.items()
    ]
    yield Table.of(SIDES, [*rows, total("Total", *(dollars(found.total(x)) for x in sides))])

    schedule = data.rows("deferral_schedule")

    def across(own: Rows) -> list[Cell]:
        parts = [*(own.where(source=name) for name in recognized(data)), own]
        return [dollars(part.total("recognized")) for part in parts]

    rows = [
        line(whole(year), *across(schedule.where(recognition_year=year)))
        for year in schedule.distinct("recognition_year")
    ]
    rows.append(total("Total", *across(schedule)))
    title = "What they will add to, or (take from), future years' expense"
    yield Table.of(["Year", *recognized(data).values(), "Total"], rows, title)
    if reported := data.basis.valuation.reporting_date:
        yield Note(
            "Years are those of measurement. The first is the employer's fiscal year that ends on "
            f"{text_of(a_year_after(reported))}."
        )


def layer_table(layers: Rows, titles: dict[str, str], title: str = "") -> Table:
    def lines() -> Iterator[Row]:
        for name in titles:
            yield heading(titles[name])
            for row in layers.where(source=name).by("fiscal_year"):
                year = (
                    f"{row['fiscal_year']}, {row['name']}"
                    if row["name"]
                    else whole(row["fiscal_year"])
                )
                yield line(
                    *(year, dollars(row["amount"]), hundredths(row["years"])),
                    *(dollars(row["recognized"]), dollars(row["balance"])),
                )
        totals = (dollars(layers.total(name)) for name in ("recognized", "balance"))
        yield total("Total", None, None, *totals)

    header = ["Year it arose", "Amount", "Years", "Recognized this year", "Still deferred"]
    return Table.of(header, lines(), title)


@exhibit("Deferrals by year")
def layers(data: ReportData) -> Blocks:
    yield layer_table(data.rows("deferrals"), RECOGNIZED)
    yield SIGNS
    yield from map(Note, on_the_opening(data))
