"""The financial statements, and the values that are put on the assets."""

from collections.abc import Callable, Iterator

from entryage.funding.assets.financials import CLOSING, OPENING
from entryage.plan.types import PENSION, TRUST
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, amounts, tabulate
from entryage.reports.data import Record, ReportData, Rows
from entryage.reports.document import Chart, Note, Row, Table, heading, line, total
from entryage.reports.exhibits.comparison import as_total, compared, result, years_header
from entryage.reports.figures import Figure, count, deduction, dollars, percent, whole

PAID_OUT = ("benefits_and_refunds", "admin_expenses")
CASH_FLOWS = ("employer_contributions", "member_contributions", *PAID_OUT, "other_changes")
OF_THE_TRUST = "These figures are for the whole trust, with any other programs and side funds."


def _fiscal_year(data: ReportData, name: str = "valuation_year") -> Column:
    return Column(name, "Year", lambda year: whole(data.ended_by(year)))


@exhibit("Statement of net position")
def net_position(data: ReportData) -> Blocks:
    pair = [each.rows("net_position_schedule") for each in data.both]

    def summed(title: str, **keys: str) -> Row:
        return compared(title, *(dollars(rows.where(**keys).total("amount")) for rows in pair))

    def lines() -> Iterator[Row]:
        every = Rows((*pair[0], *pair[1])).by("line")
        for side in ("assets", "liabilities"):
            yield heading(side.title())
            described = ((row["item"], row["description"]) for row in every.where(side=side))
            for item, text in dict.fromkeys(described):
                kind = "Not itemized" if item == f"total_{side}" else words.spelled_out(item)
                is_plain = side == "liabilities" or item[:4] in (text or "").lower()
                title = kind if not text else text if is_plain else f"{kind}: {text}"
                yield summed(title, item=item, description=text)
            yield as_total(summed(f"Total {side}", side=side))
        yield as_total(summed("Net position at market value"))

    yield Table.of(years_header(data.fiscal_year), lines() if pair[0] else ())


@exhibit("Statement of changes in net position")
def changes(data: ReportData) -> Blocks:
    now, then = (each.rows("changes_schedule") for each in data.both)
    programs = sorted(set(now.column("program")) - {TRUST}, key=lambda x: (x != PENSION, x))
    columns = {data.label(x): now.where(program=x) for x in programs if len(programs) > 1}
    total_of = "Total, " * bool(columns)
    columns[f"{total_of}{data.fiscal_year}"] = now.where(program=TRUST)
    columns[f"{total_of}{data.fiscal_year - 1}"] = then.where(program=TRUST)
    rows = (
        (total if item in (OPENING, CLOSING) else line)(
            words.title(item, words.ITEMS),
            *(dollars(own.one(item=item)["amount"]) for own in columns.values()),
        )
        for item in Rows((*now, *then)).by("line").distinct("item")
    )
    yield Table.of(["Item", *columns], rows)


@exhibit("Actuarial value of assets")
def smoothing(data: ReportData) -> Blocks:
    def step(
        title: str, measure: str, show: Callable[[float | None], Figure | None] = dollars
    ) -> Row:
        return compared(title, *(show(each.value(measure, TRUST)) for each in data.both))

    def others(each: ReportData) -> float | None:
        actuarial = each.value("actuarial_assets", TRUST)
        kept = sum(each.value(name) or 0 for name in ("valuation_assets", "side_funds"))
        return None if actuarial is None or abs(kept - actuarial) < 0.5 else kept - actuarial

    policy = data.basis.plan.funding.smoothing
    rows = [
        step("Market value of the trust", "market_assets"),
        step("Less gains, or plus losses, not yet recognized", "deferred_gain", deduction),
        *([step("Adjustment to the corridor", "corridor_adjustment")] if policy.corridor else []),
        as_total(step("Actuarial value of the trust", "actuarial_assets")),
        compared("Less other programs' share", *(dollars(others(x)) for x in data.both)),
        compared("Less side funds", *(deduction(x.value("side_funds") or None) for x in data.both)),
        as_total(result(data, "valuation_assets")),
    ]
    yield Table.of(years_header(data.year), rows)
    if market := data.value("market_assets", TRUST):
        share = (data.value("actuarial_assets", TRUST) or 0) / market
        limits = (dollars.show(market * (1 + x * (policy.corridor or 0))) for x in (-1, 1))
        corridor = f" The corridor runs from {' to '.join(limits)}." * bool(policy.corridor)
        yield Note(f"The actuarial value is {share:.1%} of market value.{corridor}")

    yield from _rolled_forward(data)
    yield tabulate(
        data.rows("smoothing_layers").by("gain_year"),
        _fiscal_year(data, "gain_year"),
        Column("gain", "Gain or (loss)"),
        Column("initial_years", "Years in all", count),
        Column("years_left", "Years left", count),
        Column("deferred_gain", "Not yet recognized", has_total=True),
        title="Returns on market value, above or below the assumed rate",
    )
    yield tabulate(
        data.rows("recognition_schedule"),
        Column("recognition_year", "Valuation", whole),
        Column("recognized_gain", "Gain or (loss)"),
        title="When they will be recognized",
    )


def _rolled_forward(data: ReportData) -> Blocks:
    if (found := data.rows("asset_smoothing").one())["smoothed_from"] is None:
        return
    opening, closing = found["smoothed_from"], found["market_assets"] - found["deferred_gain"]
    flow = found["smoothed_cash_flow"]
    further = closing - opening - flow - found["expected_return"]
    rows = [
        line("Last year's actuarial value", dollars(opening)),
        line("Net cash flow", dollars(flow)),
        line("Return at the assumed rate", dollars(found["expected_return"])),
        line("Gain or (loss) recognized", dollars(further)),
        total("Actuarial value, before any corridor", dollars(closing)),
    ]
    yield Table.of(["Item", "Amount"], rows, "From last year's actuarial value")
    returns = data.rows("averaged_returns").by("return_year")
    years = [line(whole(data.ended_by(x["return_year"])), percent(x["rate"])) for x in returns]
    average = [total("Average", percent(found["average_return"]))] * bool(years)
    yield Table.of(["Year", "Market return"], years + average, "The returns that are averaged")


@exhibit("Side funds")
def side_funds(data: ReportData) -> Blocks:
    for each in data.both:
        yield tabulate(
            each.rows("side_funds"),
            Column("fund", "Fund", data.label),
            Column("opening_balance", "Opening"),
            Column("additions", "Additions"),
            Column("interest", "Interest"),
            Column("deductions", "Deductions", deduction),
            Column("balance", "Closing"),
            title=str(data.ended_by(each.year)),
        )


@exhibit("Market and actuarial value over time")
def values(data: ReportData) -> Blocks:
    titles = {
        "market_assets": "Market value",
        "actuarial_assets": "Actuarial value",
        "valuation_assets": "Valuation assets",
    }
    known = data.history.having(*titles)
    series = {title: known.column(name) for name, title in titles.items()}
    yield Chart("lines", "Assets", dollars, "Year", known.column("valuation_year"), series)
    year = Column("valuation_year", "Year", whole)
    yield tabulate(known, year, *amounts(titles, "is_brought_in"))
    if data.basis.plan.has_pension:
        yield Note(
            "Market and actuarial value are the whole trust's. Valuation assets are the pension's."
        )


def _signed(row: Record) -> Record:
    return row | {name: -row[name] for name in PAID_OUT if row[name] is not None}


@exhibit("Development of the fund")
def development(data: ReportData) -> Blocks:
    history = Rows(map(_signed, data.history.having("net_cash_flow")))
    flows = {name: words.title(name, words.ITEMS) for name in CASH_FLOWS}
    series = {title: history.column(name) for name, title in flows.items()}
    series["Investment income, on market value"] = history.column("market_income")
    ended = [data.ended_by(year) for year in history.column("valuation_year")]
    yield Chart("bars", "Money in and out", dollars, "Year", ended, series)
    income = Column("actuarial_income", "Investment income recognized")
    closing = Column("actuarial_assets", "Actuarial value", dollars, "is_brought_in")
    yield tabulate(history, _fiscal_year(data), *amounts(flows, "is_brought_in"), income, closing)
    yield Note(
        f"{OF_THE_TRUST} The chart has income as earned; the table, as smoothing recognizes it."
    )


@exhibit("Investment returns over time")
def returns(data: ReportData) -> Blocks:
    history = data.history
    names = {"On market value": "market_return", "On actuarial value": "actuarial_return"}
    known = history.having(*names.values())
    series = {title: known.column(name) for title, name in names.items()}
    ended = [data.ended_by(year) for year in known.column("valuation_year")]
    yield Chart("lines", "Rates of return", percent, "Year", ended, series)
    years = (
        line(
            whole(data.ended_by(row["valuation_year"])),
            dollars(row["market_income"], row["is_brought_in"]),
            percent(row["market_return"], row["is_brought_in"]),
            dollars(row["actuarial_income"]),
            percent(row["actuarial_return"], row["is_return_supplied"]),
        )
        for row in history
    )
    averages = (
        total(
            f"{row['years']}-year average",
            *(None, percent(row["market_return"]), None, percent(row["actuarial_return"])),
        )
        for row in data.rows("average_returns")
    )
    header = ["Year", "Market income", "Market return", "Actuarial income", "Actuarial return"]
    yield Table.of(header, [*years, *averages])
    yield Note(f"{OF_THE_TRUST} Averages are geometric.")
