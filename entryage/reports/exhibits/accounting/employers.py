"""A cost-sharing plan: the allocation, and a page for each contributor's own statements."""

from collections.abc import Iterator

from entryage.accounting.cost_sharing import NONEMPLOYER
from entryage.plan.types import PENSION
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.columns import Column, tabulate
from entryage.reports.data import Record, ReportData, Rows
from entryage.reports.document import Cell, Note, Row, Table, Text, line, total
from entryage.reports.exhibits.accounting.expense import DEFERRED, RECOGNIZED, SIDES, layer_table
from entryage.reports.exhibits.comparison import as_total, compared, years_header
from entryage.reports.figures import Unit, dollars, proportion, whole

OWN = "Changes in proportion, and differences in contributions"
PARTS = {**{name: DEFERRED[name] for name in RECOGNIZED}, "own": OWN}


def _deferred(rows: Rows, side: str) -> float:
    return sum(rows.total(f"{name}_{side}") or 0 for name in PARTS)


def _invented(data: ReportData) -> Blocks:
    if data.basis.valuation.has_invented_employers:
        yield Text("The employers are invented, to show the method.")


def _on_last_proportions(data: ReportData) -> Blocks:
    if data.rows("employer_shares")[0]["last_proportion"] is None:
        yield Text(
            f"The proportions for {data.fiscal_year - 1} were not given. They are assumed not to "
            "have changed, so expense and deferrals leave out any change in proportion."
        )


@exhibit("Allocation to employers")
def allocation(data: ReportData) -> Blocks:
    def across(own: Rows) -> list[Cell]:
        return [
            dollars(own.total("contributions")),
            proportion(own.total("proportion")),
            dollars(own.total("npl")),
            *(dollars(_deferred(own, side)) for side in ("outflows", "inflows")),
            dollars(own.total("pension_expense")),
        ]

    if shares := data.rows("employer_shares"):
        yield from _invented(data)
        yield from _on_last_proportions(data)
        rows = [line(row["employer"], *across(Rows([row]))) for row in shares]
        amounts = ("Net pension liability", *SIDES[1:], "Pension expense")
        header = ["Employer", "Contributions", "Proportion", *amounts]
        yield Table.of(header, [*rows, total("Total", *across(shares))])
        is_given = any(
            x["proportion_basis"]
            for x in data.rows("employers")
            if (x["program"] or PENSION) == data.program
        )
        basis = "a basis that the plan supplied, not on these" if is_given else "these"
        yield Note(f"Proportions rest on {basis} contributions.")
        yield Note(
            "Deferrals include each employer's own, from changes in proportion and differences in "
            "contributions, so their totals exceed the collective amounts by the same sum. They "
            "leave out contributions after the measurement date."
        )


def _page(data: ReportData, name: str) -> Blocks:
    pair = [each.rows("employer_shares").one(employer=name) for each in data.both]

    def of(title: str, column: str, unit: Unit = dollars) -> Row:
        return compared(title, *(unit(row[column]) for row in pair))

    yield from _invented(data)
    yield from _on_last_proportions(data)
    if pair[0]["kind"] == NONEMPLOYER:
        yield Text("This is a nonemployer contributor, in a special funding situation.")
    if not pair[0]["proportion"]:
        yield Text("It now has no share, and stays here until its own deferrals are recognized.")
    elif pair[0]["last_proportion"] == 0:
        yield Text("It had no share last year.")
    proportions = (proportion(pair[0][name]) for name in ("proportion", "last_proportion"))
    rows = [
        of("Contributions", "contributions"),
        compared("Proportion", *proportions),
        as_total(of("Share of the net pension liability", "npl")),
        of("At a discount rate 1 point lower", "npl_rate_down"),
        of("At a discount rate 1 point higher", "npl_rate_up"),
        of("At trend rates 1 point lower", "npl_trend_down"),
        of("At trend rates 1 point higher", "npl_trend_up"),
        of("Share of the collective pension expense", "share_of_expense"),
        of("Own deferrals recognized", "own_recognized"),
        as_total(of("Pension expense", "pension_expense")),
    ]
    if pair[0]["nonemployer_revenue"]:
        rows.append(of("Revenue from nonemployers", "nonemployer_revenue"))
    yield Table.of(years_header(data.fiscal_year), rows)
    yield _deferrals(pair[0], data)
    future = data.rows("employer_recognition").where(employer=name).by("recognition_year")
    recognized = Column("recognized", "Added to or (taken from) expense", has_total=True)
    title = "Future recognition, apart from contributions after the measurement date"
    yield tabulate(future, Column("recognition_year", "Year", whole), recognized, title=title)
    own = data.rows("employer_deferrals").where(employer=name)
    yield layer_table(own, DEFERRED, "Own deferred outflows and (inflows), by year")


def _deferrals(share: Record, data: ReportData) -> Table:
    later = share["contributions_after_measurement"]
    outflows, inflows = (_deferred(Rows([share]), side) for side in ("outflows", "inflows"))
    rows = [
        *(
            line(title, dollars(share[f"{name}_outflows"]), dollars(share[f"{name}_inflows"]))
            for name, title in PARTS.items()
            if name != "investment" or data.basis.plan.has_trust
        ),
        line(DEFERRED["contributions_after_measurement"], dollars(later)),
        total("Total", dollars(outflows + (later or 0)), dollars(inflows)),
    ]
    return Table.of(SIDES, rows, "Deferred outflows and inflows of resources")


def pages(data: ReportData) -> Iterator[Draft]:
    for name in data.rows("employer_shares").column("employer"):
        yield Draft(name, _page(data, name), has_own_page=True)
