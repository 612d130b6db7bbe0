"""Who has retiree health benefits, and what they are worth."""

from collections.abc import Iterator

from entryage.funding.assets.financials import IMPLICIT_SUBSIDY
from entryage.plan.census_columns import IN_PAY, IN_SERVICE, STATUSES
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData, Rows
from entryage.reports.document import Cell, Chart, Note, Row, Table, heading, line, total
from entryage.reports.exhibits.comparison import as_total, compared, years_header
from entryage.reports.figures import count, dollars, whole
from entryage.results.key_results import ALL, TOTAL

FOOTINGS = {
    "members": "In the census",
    "not_covered": "Not covered",
    "not_yet_enrolled": "Yet to enroll",
    "enrolled": "Enrolled",
    "spouses": "Spouses covered",
}
VALUES = ("pvfb", "aal", "normal_cost")
SUBSIDIES = ("Explicit subsidy", "Implicit subsidy", "Total")
YEARS_CHARTED, YEARS_LISTED = 50, 15


@exhibit("Participants")
def participants(data: ReportData) -> Blocks:
    def counts(own: Rows) -> Iterator[Cell]:
        return (count(own.total(name)) for name in FOOTINGS)

    for each in data.both:
        every = each.rows("health_participants")
        titles = {status: words.title(status, words.STATUSES) for status in STATUSES}
        rows = [line(title, *counts(every.where(status=x))) for x, title in titles.items()]
        header = ["Status", *FOOTINGS.values()]
        yield Table.of(header, [*rows, total("Total", *counts(every))], str(each.year))
    yield Note(
        "Those not covered are not eligible, or have declined. Those yet to enroll as retirees are "
        "valued at the assumed participation."
    )


@exhibit("Employees covered by the benefit terms")
def covered(data: ReportData) -> Blocks:
    def counts(each: ReportData) -> list[float | None]:
        if not (every := each.rows("health_participants")):
            return [None] * 4
        working = Rows(row for row in every if row["status"] in IN_SERVICE)
        others = Rows(row for row in every if row not in working)
        parts = others.total("enrolled"), others.total("not_yet_enrolled")
        found = [x or 0 for x in (*parts, working.total("not_yet_enrolled"))]
        return [*found, sum(found)]

    titles = (
        "Inactive employees or beneficiaries receiving benefits",
        "Inactive employees entitled to but not yet receiving benefits",
        *("Active employees", "Total"),
    )
    *rows, last = (
        compared(title, count(now), count(then))
        for title, now, then in zip(titles, *map(counts, data.both), strict=True)
    )
    yield Table.of(years_header(data.fiscal_year), [*rows, as_total(last)])
    unknown = (x for x in data.rows("health_participants") if x["status"] in IN_PAY)
    if number := Rows(unknown).total("not_yet_enrolled"):
        yield Note(f"The second line has {number:,.0f} retirees whose coverage is not known.")


@exhibit("Present values, accrued liability and normal cost")
def values(data: ReportData) -> Blocks:
    def of(split: str, segment: str) -> Iterator[Cell]:
        return (data.result(name, split, segment) for name in VALUES)

    def lines() -> Iterator[Row]:
        plan, benefits = data.basis.plan, data.rows("benefit_liabilities")
        yield heading("By status")
        yield from (line(words.title(x, words.STATUSES), *of("status", x)) for x in STATUSES)
        yield heading("By tier")
        yield from (line(data.label(x), *of("tier", x)) for x in plan.tiers)
        yield heading("By benefit")
        for name in data.basis.health.benefits:
            own = benefits.where(benefit=name)
            yield line(data.label(name), *(dollars(own.total(x)) for x in VALUES))
        yield total("Total", *of(TOTAL, ALL))

    yield Table.of(["Members or benefit", *map(words.title, VALUES)], lines())


def _apart(title: str | Cell, everything: float | None, implicit: float | None) -> Row:
    if everything is None or implicit is None:
        return line(title)
    return line(title, dollars(everything - implicit), dollars(implicit), dollars(everything))


def _paid(data: ReportData) -> Row:
    lines = data.rows("financial_statements").where(program=data.program, item="benefit_payments")
    implicit = lines.where(description=IMPLICIT_SUBSIDY).total("amount")
    return _apart("Paid in the past year", lines.total("amount"), implicit)


@exhibit("Explicit and implicit subsidies")
def subsidies(data: ReportData) -> Blocks:
    benefits = data.rows("benefit_liabilities")
    if not any(benefits.column("implicit_pvfb")):
        return
    rows = [
        _apart(words.title(x), benefits.total(x), benefits.total(f"implicit_{x}")) for x in VALUES
    ]
    if data.basis.plan.has_trust:
        rows.append(_apart(words.title("tpl"), data.value("tpl"), data.value("implicit_tpl")))
    yield Table.of(["Item", *SUBSIDIES], [*rows, _paid(data)])
    yield Note(
        "The explicit subsidy is what the plan pays towards premiums. The implicit subsidy is "
        "retirees' claims above their premiums, which the premiums of active employees carry."
    )


@exhibit("Projected benefit payments, by kind of subsidy")
def payments(data: ReportData) -> Blocks:
    every = data.rows("expected_payments").by("payment_year")
    if not any(every.column("implicit_payments")):
        return
    years = {x: every.where(payment_year=x) for x in every.distinct("payment_year")[:YEARS_CHARTED]}
    paid, implicit = (
        [own.total(name) or 0 for own in years.values()]
        for name in ("benefit_payments", "implicit_payments")
    )
    explicit = [x - own for x, own in zip(paid, implicit, strict=True)]
    series = dict(zip(SUBSIDIES, (explicit, implicit), strict=False))
    yield Chart("lines", "Benefit payments", dollars, "Plan year", list(years), series)
    rows = list(map(_apart, map(whole, years), paid, implicit))
    yield Table.of(["Plan year", *SUBSIDIES], rows[:YEARS_LISTED])
