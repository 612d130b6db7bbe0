"""The people whom the plan covers."""

from collections.abc import Callable, Iterator

from entryage.census.standing import STANDINGS
from entryage.plan.census_columns import IN_PAY
from entryage.records import ratio
from entryage.reports import words
from entryage.reports.assembly import Blocks, Draft, exhibit
from entryage.reports.data import Record, ReportData, Rows
from entryage.reports.document import WITHHELD, Cell, Chart, Note, Row, Table, heading, line, total
from entryage.reports.exhibits.comparison import as_total, compared, years_header
from entryage.reports.figures import Figure, count, dollars, hundredths, tenths, whole
from entryage.results.key_results import ALL

FEWEST = 3  # an average of fewer people would give away their own amounts
ON_WITHHELD = Note(f"{WITHHELD} Withheld, since there are fewer than {FEWEST} people.")
COVERAGE = {
    "average_age": ("Average age", tenths),
    "average_service": ("Average service", tenths),
    "average_retirement_age": ("Average age at retirement", tenths),
    "payroll": ("Payroll", dollars),
    "average_pay": ("Average pay", dollars),
    "account_balances": ("Account balances", dollars),
    "average_monthly_benefit": ("Average monthly pension", dollars),
}
MOVEMENTS = {
    "new_member": "New members and beneficiaries",
    "rehire": "Rehires",
    "drop_entry": "Entered DROP",
    "drop_exit": "Left DROP and worked on",
    "survivor": "Died, leaving a survivor",
    "refund": "Refunds",
    "death": "Deaths",
    "expiry": "Pensions that expired",
    "data_adjustment": "Data adjustments",
}


def _status(code: str) -> str:
    return words.title(code, words.STATUSES)


def _withheld(figure: Figure | None, members: float | None) -> Cell:
    return WITHHELD if figure and (members or 0) < FEWEST else figure


def _with_note(*tables: Table) -> Blocks:
    yield from tables
    if any(WITHHELD in row.cells for table in tables for row in table.rows):
        yield ON_WITHHELD


@exhibit("Members over time")
def population(data: ReportData) -> Blocks:
    names = ("members_in_service", "members_in_drop", "inactive_members", "members_in_pay")
    rows = (
        line(
            whole(row["valuation_year"]),
            *(count(row[name] or None, row["is_brought_in"]) for name in names),
            hundredths(row["support_ratio"]),
        )
        for row in data.history
    )
    titles = ("In service", "Of whom in DROP", "Inactive", "Receiving a pension")
    yield Table.of(["Year", *titles, "Others for each member in service"], rows)


def _coverage_rows(data: ReportData, tier: str) -> Iterator[Row]:
    for status in STANDINGS:
        pair = [x.rows("coverage_schedule").one(tier=tier, status=status) for x in data.both]
        yield heading(_status(status))
        yield compared("Number", *(count(row["members"]) for row in pair))
        yield compared("Vested", *(count(row["vested_members"]) for row in pair))
        for name, (title, unit) in COVERAGE.items():
            row = compared(title, *(unit(each[name]) for each in pair))
            cells = [_withheld(unit(each[name]), each["members"]) for each in pair]
            yield line(title, *cells) if WITHHELD in cells else row


@exhibit("Plan coverage")
def coverage(data: ReportData) -> Blocks:
    yield from _with_note(Table.of(years_header(data.year), _coverage_rows(data, ALL)))
    yield Note("Members in a DROP during which cost accrues are counted as active.")


@exhibit("Members by tier and employer")
def members_by_tier(data: ReportData) -> Blocks:
    rows = data.rows("coverage")
    statuses = [status for status in STANDINGS if status in rows.column("status")]

    def counts(own: Rows) -> list[Cell]:
        parts = [*(own.where(status=status) for status in statuses), own]
        return [count(part.total("members") or 0) for part in parts]

    plan = data.basis.plan
    for key, names in (("tier", list(plan.tiers)), ("employer", plan.employers)):
        if len(names) > 1:
            lines = [line(data.label(x), *counts(rows.where(**{key: x}))) for x in names]
            header = [key.title(), *map(_status, statuses), "Total"]
            yield Table.of(header, [*lines, total("Total", *counts(rows))])


def _bands(rows: Rows, name: str, prefix: str = "") -> dict[str, Rows]:
    start, below = f"{name}_from", f"{name}_below"
    return {
        words.band(first, own.one()[below], prefix): own
        for first in rows.by(start).distinct(start)
        if (own := rows.where(**{start: first}))
    }


def _grids(rows: Rows) -> tuple[Table, Table]:
    def average_pay(cell: Rows) -> Cell:
        members = cell.total("members")
        average = ratio(cell.total("payroll") or 0, members)
        return _withheld(dollars(average), members)

    def grid(title: str, show: Callable[[Rows], Cell]) -> Table:
        def across(own: Rows) -> list[Cell]:
            cells = _bands(own, "service")
            return [*(show(cells.get(name, Rows())) for name in services), show(own)]

        lines = [line(age, *across(own)) for age, own in _bands(rows, "age").items()]
        return Table.of(["Age", *services, "All"], [*lines, total("All", *across(rows))], title)

    services = list(_bands(rows, "service"))
    return (
        grid("Members, by age and years of service", lambda cell: count(cell.total("members"))),
        grid("Average pay, by age and years of service", average_pay),
    )


@exhibit("Members in service, by age and service")
def age_and_service(data: ReportData) -> Blocks:
    rows = data.rows("age_service")
    for name, axis in (("age", "Age"), ("service", "Years of service")):
        bands = _bands(rows, name)
        members = {"Members": [own.total("members") for own in bands.values()]}
        yield Chart("bars", f"Members in service, by {name}", count, axis, list(bands), members)
    yield from _with_note(*_grids(rows)[: 1 + bool(rows.total("payroll"))])
    if any(tier.drop for tier in data.basis.plan.tiers.values()):
        yield Note("These are the members whose pay bears normal cost, less those after DROP.")


def _of_tier(data: ReportData, tier: str) -> Blocks:
    covered = Table.of(years_header(data.year), _coverage_rows(data, tier))
    yield from _with_note(covered, *_grids(data.rows("age_service").where(tier=tier)))


def tiers(data: ReportData) -> Iterator[Draft]:
    for tier in names if len(names := data.basis.plan.tiers) > 1 else ():
        yield Draft(f"Members: {data.label(tier)}", _of_tier(data, tier))


def _profile(data: ReportData, dimension: str, axis: str, has_chart: bool = True) -> Blocks:
    rows = data.rows("benefit_profile").where(dimension=dimension)
    statuses = [status for status in STANDINGS if status in rows.column("status")]
    bands = _bands(rows, "band", "$" * (dimension == "monthly_benefit"))

    def across(own: Rows) -> list[Cell]:
        members, yearly = own.total("members"), own.total("annual_benefits")
        average = dollars(yearly / members / 12) if members and yearly is not None else None
        by_status = (count(own.where(status=status).total("members")) for status in statuses)
        return [*by_status, count(members), _withheld(average, members)]

    if has_chart:
        series = {
            _status(status): [own.where(status=status).total("members") for own in bands.values()]
            for status in IN_PAY
        }
        yield Chart("bars", f"Pensioners, by {axis.lower()}", count, axis, list(bands), series)
    lines = [line(name, *across(own)) for name, own in bands.items()]
    header = [axis, *map(_status, statuses), "All", "Average monthly pension"]
    yield from _with_note(Table.of(header, [*lines, total("All", *across(rows))]))


def pensions(data: ReportData) -> Iterator[Draft]:
    yield Draft("Pensions by age", _profile(data, "age", "Age"))
    yield Draft("Pensions by amount", _profile(data, "monthly_benefit", "Monthly pension"))
    years = _profile(data, "years_retired", "Years retired", has_chart=False)
    yield Draft("Pensions by years since retirement", years)


@exhibit("Reconciliation of members")
def reconciliation(data: ReportData) -> Blocks:
    def of(row: Record) -> Row:
        ends = {"opening": f"Members in {data.year - 1}", "closing": f"Members in {data.year}"}
        title = words.title(row["movement"], words.SOURCES | MOVEMENTS | ends)
        shown = line(title, *(count(row[name] or None) for name in columns), count(row["total"]))
        return as_total(shown) if row["movement"] in ends else shown

    columns = ["in_drop" if status == "drop" else status for status in STANDINGS]
    header = ["Movement", *map(_status, STANDINGS), "Total"]
    if not data.has_last_years_census:
        yield Table.of(header, map(of, data.rows("membership_schedule")))


@exhibit("Members covered by the benefit terms")
def covered(data: ReportData) -> Blocks:
    pair = [each.rows("membership_note").one() for each in data.both]
    titles = {
        "receiving": "Inactive members or beneficiaries receiving benefits",
        "entitled": "Inactive members entitled to but not yet receiving benefits",
        "in_drop": "Members in DROP",
        "active": "Active members",
        "total": "Total",
    }
    *rows, last = (
        compared(title, *(count(row[name]) for row in pair))
        for name, title in titles.items()
        if name != "in_drop" or any(row[name] for row in pair)
    )
    yield Table.of(years_header(data.fiscal_year), [*rows, as_total(last)])
