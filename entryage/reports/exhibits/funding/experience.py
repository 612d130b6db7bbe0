"""How the past year differed from the assumptions."""

from collections.abc import Iterator
from itertools import groupby

from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, tabulate
from entryage.reports.data import ReportData
from entryage.reports.document import Chart, Note, Row, Table, heading, line, total
from entryage.reports.exhibits.comparison import compared, years_header
from entryage.reports.figures import Figure, count, dollars, hundredths, percent, tenths

MOST_STEPS = 8
ASSETS = {"market": "Market value", "actuarial": "Actuarial value", "valuation": "Valuation assets"}
SECTIONS = {"experience": "Losses and (gains)", "changes": "Changes"}
TOTALS = {
    "expected": "Expected unfunded liability",
    "experience": "Net loss or (gain)",
    "changes": "Net changes",
}
GAIN_SHARING = {
    "actuarial_return_gain": "Gain or (loss), at the return used for sharing",
    "gain_threshold": "Threshold for sharing",
    "gain_to_schedules": "Credited to statutory schedules",
    "gain_to_reserve": "Credited to the reserve",
    "reserve_cap": "Cap on the reserve",
    "increase_paid_from_reserve": "Benefit increase paid from the reserve",
    "contribution_variance": "Contribution shortfall or (excess), with interest",
}


@exhibit("Investment experience")
def investments(data: ReportData) -> Blocks:
    found = data.rows("investment_experience")
    columns = [found.one(assets=name) for name in ASSETS]
    rows = [
        line("Average assets", *(dollars(x["average_assets"]) for x in columns)),
        line("Actual return", *(dollars(x["earned"]) for x in columns)),
        line("Actual rate of return", *(percent(x["rate"]) for x in columns)),
        line("Assumed rate of return", *(percent(x["assumed_rate"]) for x in columns)),
        line("Expected return", *(dollars(x["expected"]) for x in columns)),
        total("Gain or (loss)", *(dollars(x["gain"]) for x in columns)),
    ]
    yield Table.of(["Item", *ASSETS.values()], rows if data.rows("gain_loss") else ())
    yield Note(
        "Market and actuarial value are the whole trust's. Valuation assets are the "
        f"{data.program} program's."
    )
    if (stated := data.result("actuarial_return")) and stated.is_supplied:
        rate = percent.show(stated.value)
        yield Note(f"The plan states its own figure for the actuarial return, {rate}.")


def _waterfall(data: ReportData, titles: dict[str, str]) -> Chart:
    steps = [row for row in data.rows("gain_loss")[1:] if abs(row["amount"]) >= 0.5]
    largest = sorted(steps, key=lambda row: -abs(row["amount"]))[:MOST_STEPS]
    shown = [row for row in steps if row in largest or len(steps) == MOST_STEPS + 1]
    opening, *changes = data.rows("gain_loss").column("amount") or [0.0]
    amounts = {titles["opening"]: opening}
    amounts |= {words.title(row["source"], titles): row["amount"] for row in shown}
    if rest := [row["amount"] for row in steps if row not in shown]:
        amounts["All other sources"] = sum(rest)
    amounts[titles["closing"]] = opening + sum(changes)
    series = {"Amount": list(amounts.values())} if steps else {}
    return Chart("waterfall", "The unfunded liability", dollars, "Source", list(amounts), series)


@exhibit("Development of the unfunded liability")
def unfunded(data: ReportData) -> Blocks:
    titles = words.SOURCES | {
        "opening": f"Unfunded liability, {data.year - 1}",
        "amortization": "Amortization payment",
        "closing": f"Unfunded liability, {data.year}",
    }
    supplied = data.rows("gain_loss").where(is_supplied=True).column("source")

    def lines() -> Iterator[Row]:
        for section, own in groupby(data.rows("unfunded_schedule"), lambda row: row["section"]):
            *parts, last = own
            yield from [heading(SECTIONS[section])] if section in SECTIONS and parts else ()
            for row in parts:
                amount = dollars(row["amount"], row["item"] in supplied)
                yield line(words.title(row["item"], titles), amount)
            if parts or section == "closing":
                yield total((titles | TOTALS)[section], dollars(last["amount"]))

    yield _waterfall(data, titles)
    yield Table.of(["Source", "Amount"], lines())
    if data.basis.plan.has_trust:
        yield Note("Amounts include interest to the end of the year.")
    if data.rows("gain_loss").where(source="demographic"):
        yield Note("Members' experience and claims is the rest of the change in the liability.")
    if data.rows("unfunded_schedule").where(item="roll_forward"):
        yield Note(
            "Members' sources cover the whole time between the two censuses. A roll-forward had "
            "already allowed for the cost of new hires, and that is most of its difference."
        )


@exhibit("Changes of assumptions")
def assumption_changes(data: ReportData) -> Blocks:
    yield tabulate(
        data.rows("assumption_changes").by("step"),
        Column("assumption", "Assumption", words.spelled_out),
        Column("aal", "Accrued liability", has_total=True),
        Column("normal_cost", "Total normal cost", has_total=True),
    )
    yield Note("Each effect is measured after those above it.")


@exhibit("Actual and expected exits")
def decrements(data: ReportData) -> Blocks:
    every = data.rows("actual_to_expected")
    is_pooled = any(years > 1 for years in every.column("pooled_years"))

    def lines() -> Iterator[Row]:
        for decrement in every.distinct("decrement"):
            yield heading(words.title(decrement, words.SOURCES | {"death": "Deaths"}))
            for row in every.where(decrement=decrement):
                pooled = count(row["pooled_years"]), hundredths(row["pooled_ratio"])
                yield line(
                    words.title(row["status"], words.STATUSES),
                    *(count(row["exposed"]), count(row["actual"]), tenths(row["expected"])),
                    hundredths(row["ratio"]),
                    *(pooled if is_pooled else ()),
                )

    counts = ("Members", "Actual", "Expected", "Actual over expected")
    yield Table.of(["Status last year", *counts, "Years pooled", "Pooled ratio"], lines())
    stops_cost = any(x.drop and not x.drop.accrues for x in data.basis.plan.tiers.values())
    as_retirement = " Entering DROP counts as retirement." if stops_cost else ""
    yield Note(f"Members with a data adjustment are left out.{as_retirement}")


@exhibit("Gain sharing and contribution variance")
def gain_sharing(data: ReportData) -> Blocks:
    funding, pair = data.basis.plan.funding, [x.rows("funding_experience").one() for x in data.both]

    def figures(name: str) -> Iterator[Figure | None]:
        for each, row in zip(data.both, pair, strict=True):
            yield each.result(name) or dollars(row[name])

    if funding.gain_sharing or funding.contribution_variance:
        rows = [compared(title, *figures(name)) for name, title in GAIN_SHARING.items()]
        allowed = (percent(row["increase_allowed"]) for row in pair)
        rows.append(compared("Largest increase allowed", *allowed))
        yield Table.of(years_header(data.year), rows)
        yield Note(
            "These follow the funding policy's own measures of the return and of what employers "
            "owed, so they differ from the sources of the change in the unfunded liability."
        )
