"""GASB 67 and 74: the net pension liability, its discount rate and the ten-year schedules."""

from collections.abc import Iterator

from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, tabulate
from entryage.reports.data import Record, ReportData, Rows
from entryage.reports.document import Chart, Note, Row, Table, Text, heading, line, text_of, total
from entryage.reports.exhibits.accounting.caveats import first_year, on_restatement, on_the_opening
from entryage.reports.exhibits.comparison import as_total
from entryage.reports.figures import Figure, deduction, dollars, percent, whole

TPL, POSITION = "total_pension_liability", "fiduciary_net_position"
YEARS_ACROSS = 4
ENDS = {"opening": "Beginning of year", "closing": "End of year", "net_change": "Net change"}
MEASURES = {
    "closing": "tpl",
    "service_cost": "service_cost",
    "changes_of_benefit_terms": "tpl_plan_change",
    "changes_of_assumptions": "tpl_assumption_change",
}
PROJECTION = (
    Column("payment_year", "Plan year", whole),
    Column("opening_net_position", "Opening net position"),
    Column("member_contributions", "Member contributions"),
    Column("employer_contributions", "Employer contributions"),
    Column("benefit_payments", "Benefit payments", deduction),
    Column("admin_expenses", "Expenses", deduction),
    Column("investment_earnings", "Investment earnings"),
    Column("closing_net_position", "Closing net position"),
)


def _title(item: str) -> str:
    return words.title(item, words.MEASURES | words.ITEMS | ENDS)


def _figure(row: Record, data: ReportData) -> Figure | None:
    if row["amount"] is None:
        return None
    year, item = row["fiscal_year"], row["item"]
    is_supplied = year < data.ended_by(first_year(data)) or item == "covered_payroll"
    if row["section"] == TPL and item == "opening":
        is_supplied |= bool(data.rows("gasb_history").one(fiscal_year=year - 1)["is_supplied"])
    elif row["section"] == TPL and item in MEASURES:
        is_supplied |= bool((stored := data.at(year).result(MEASURES[item])) and stored.is_supplied)
    return (percent if item.endswith("_ratio") else dollars)(row["amount"], is_supplied)


@exhibit("Changes in the net pension liability")
def changes(data: ReportData) -> Blocks:
    year = data.rows("npl_schedule").where(fiscal_year=data.fiscal_year)

    def of(item: str) -> Row:
        tpl, position = (_figure(year.one(section=x, item=item), data) for x in (TPL, POSITION))
        net = (tpl.value if tpl else 0) - (position.value if position else 0)
        shown = line(_title(item), tpl, position, dollars(net))
        return as_total(shown) if item in ENDS else shown

    items = Rows(row for row in year if row["section"] in (TPL, POSITION)).distinct("item")
    rows: Iterator[Row] = map(
        of, ["opening", *(x for x in items if x not in ENDS), "net_change", "closing"]
    )
    if not data.basis.plan.has_trust:
        rows = (Row(row.cells[:2], row.style) for row in rows)
    if year.where(section=TPL, item="opening"):
        header = ["Item", *map(words.title, ("tpl", POSITION, "npl"))]
        yield Table.of(header if data.basis.plan.has_trust else header[:2], rows)
    yield from map(Note, on_restatement(data))
    if data.basis.supplied:
        yield Note("The effect of any change that was not supplied is in the experience.")


def _at(data: ReportData, changed: str) -> Iterator[Row]:
    ends = (f"_{changed}_down", "", f"_{changed}_up")
    yield line(words.title("tpl"), *(data.result(f"tpl{end}") for end in ends))
    if data.basis.plan.has_trust:
        yield total(words.title("npl"), *(data.result(f"npl{end}") for end in ends))


@exhibit("Sensitivity to the discount rate")
def sensitivity(data: ReportData) -> Blocks:
    rate = data.value("single_discount_rate") or 0
    rates = (percent(rate + step) for step in (-0.01, 0, 0.01))
    rows = [line("Discount rate", *rates), *_at(data, "rate")]
    if data.result("npl_rate_down") and data.result("npl_rate_up"):
        yield Table.of(["Item", "1% decrease", "Current rate", "1% increase"], rows)


@exhibit("Sensitivity to the trend of health costs")
def trend_sensitivity(data: ReportData) -> Blocks:
    if data.result("npl_trend_down") and data.result("npl_trend_up"):
        yield Table.of(["Item", "1% decrease", "Current trend", "1% increase"], _at(data, "trend"))


def _on_the_test(data: ReportData, crossover: int | None) -> Iterator[str]:
    plan, bond_rate = data.basis.plan, data.basis.valuation.municipal_bond_rate
    paying = plan.accounting.projected_contributions
    assets = data.value("fiduciary_net_position") or 0
    if paying.pays_as_it_goes(assets) and data.value("single_discount_rate") == bond_rate:
        yield "There are no assets, and employers pay the benefits as they fall due."
        yield f"So all are discounted at a municipal bond rate of {words.rate(bond_rate or 0)}."
        return
    amount = f"{words.rate(paying.share(assets))} of the actuarially determined contribution"
    if paying.rate_of_payroll is not None:
        amount = f"{words.rate(paying.rate_of_payroll)} of payroll"
    elif paying.follows(plan.funding.fixed):
        amount = "and any other contributor the rates that the law sets"
    yield f"The projection assumes that members pay their current rates, and employers {amount}."
    if crossover is None:
        yield "On that basis, the net position covers all of today's members' benefit payments."
    else:
        yield f"On that basis, the net position first falls short of payments in {crossover}."
        yield f"Those are discounted at a municipal bond rate of {words.rate(bond_rate or 0)}."


def _on_the_bond_rate(measured: Record) -> Iterator[str]:
    yield "There is no trust, and benefits are paid as they fall due."
    yield "So that is the yield on 20-year, tax-exempt general obligation bonds rated AA or higher."
    if (last := measured["last_discount_rate"]) != measured["single_discount_rate"]:
        yield f"A year before, it was {last:.2%}."


@exhibit("The discount rate")
def discount_rate(data: ReportData) -> Blocks:
    measured = data.rows("total_pension_liability").one()
    if measured["tpl"] is None:
        return
    expected = words.rate(data.basis.plan.assumptions.interest_rate)
    sentences = [
        f"The total pension liability is measured at {measured['single_discount_rate']:.2%}.",
        f"The long-term expected return on investments is {expected}.",
    ]
    if not data.basis.plan.has_trust:
        sentences[1:] = _on_the_bond_rate(measured)
    elif data.rows("discount_rate_projection"):
        sentences += _on_the_test(data, measured["crossover_year"])
    else:
        sentences.append("The liability was supplied, so that rate is not tested here.")
    if data.basis.years_rolled and not data.basis.supplied:
        census = text_of(data.basis.census_date)
        sentences.append(f"The liability is rolled forward from a valuation as of {census}.")
    if measured["is_rolled_forward"]:
        sentences.append(f"The liability is rolled forward from the census of {data.year - 1}.")
        sentences.append("So the year's own experience is first measured next year.")
    yield Text(" ".join(sentences))
    rows = (
        line(row["asset_class"], percent(row["target_share"]), percent(row["expected_real_return"]))
        for row in data.rows("asset_allocation")
    )
    yield Table.of(["Asset class", "Target allocation", "Long-term expected real return"], rows)


@exhibit("Projection of the fiduciary net position")
def projection(data: ReportData) -> Blocks:
    years = data.rows("discount_rate_projection").by("payment_year")
    # An overdraft, with its interest, would dwarf the rest.
    held = [max(amount, 0) for amount in years.column("opening_net_position")]
    series = {
        "Opening net position, if any": held,
        "Benefit payments": years.column("benefit_payments"),
    }
    title = "The fund for today's members"
    yield Chart("lines", title, dollars, "Plan year", years.column("payment_year"), series)
    yield tabulate(years, *PROJECTION)
    yield Note("For today's members only. It is a test of the discount rate, not a forecast.")
    if not all(years.column("is_funded")):
        yield Note("A net position below zero is carried with interest, to see if it is repaid.")


@exhibit("Schedule of changes in the net pension liability and related ratios")
def ten_years(data: ReportData) -> Blocks:
    every = data.rows("npl_schedule")
    if not data.basis.plan.has_trust:
        every = Rows(row for row in every if row["section"] == TPL or "payroll" in row["item"])
    years = every.distinct("fiscal_year")

    def lines(shown: list[int]) -> Iterator[Row]:
        for section in every.by("line").distinct("section"):
            own = every.where(section=section).by("line")
            yield heading(words.spelled_out(section))
            for item in (items := own.distinct("item")):
                title = words.spelled_out(section) if items == ["closing"] else _title(item)
                cells = (_figure(own.one(item=item, fiscal_year=year), data) for year in shown)
                yield (total if item in ("closing", "net_change") else line)(title, *cells)

    for start in range(0, len(years), YEARS_ACROSS):
        shown = years[start : start + YEARS_ACROSS]
        yield Table.of(["Item", *map(str, shown)], lines(shown))
    if not data.basis.plan.has_trust:
        yield Note("No assets are accumulated in a trust to pay these benefits.")
    if len(years) < 10:
        yield Note("Years are added as they become available, up to ten.")
    for item in ("changes_of_benefit_terms", "changes_of_assumptions"):
        made = (row for row in every.where(item=item) if abs(row["amount"]) >= 1)
        if changed := [str(row["fiscal_year"]) for row in made]:
            yield Note(f"There were {words.in_sentence(_title(item))} in {words.listing(changed)}.")
    for year in years:
        yield from map(Note, on_restatement(data.at(year)))
    yield from map(Note, on_the_opening(data))


@exhibit("Schedule of investment returns")
def returns(data: ReportData) -> Blocks:
    if known := data.rows("return_schedule"):
        rows = (line(whole(x["fiscal_year"]), percent(x["money_weighted_return"])) for x in known)
        yield Table.of(["Fiscal year", "Money-weighted return, net of expenses"], rows)
    else:
        yield Text("The money-weighted return is not shown, since no dated cash flows were given.")


@exhibit("What the plan must add")
def not_included(data: ReportData) -> Blocks:
    is_shared = bool(data.rows("employer_shares"))
    has_trust = data.basis.plan.has_trust
    rate = "how the expected return was arrived at" if has_trust else "the bond index that is used"
    topics = [
        "the type of plan, its board, and the authority for its benefits and contributions",
        f"the dates of the experience studies, and {rate}",
        "the reasons for any changes of benefit terms or assumptions",
        *["the valuations and methods behind each year's determined contribution"] * has_trust,
        *["DROP balances"] * data.benefits.has_drop,
        *["each employer's own ten-year schedules, and any special funding"] * is_shared,
        *["contributions after the measurement date"]
        * (not is_shared and data.basis.valuation.contributions_after_measurement is None),
    ]
    yield Text(f"The notes also need these, which are not in this report: {'; '.join(topics)}.")
