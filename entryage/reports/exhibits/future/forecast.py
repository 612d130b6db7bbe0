"""Where the plan is heading, on the stated returns and on random ones."""

from collections.abc import Iterator

from entryage.plan.policy.accounting import ProjectedContributions
from entryage.plan.policy.forecast import Forecast
from entryage.plan.types import HEALTH
from entryage.projection.stochastic import PERCENTILES
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.columns import Column, tabulate
from entryage.reports.data import Record, ReportData, Rows
from entryage.reports.document import Chart, Note, Row, Table, line
from entryage.reports.figures import Unit, count, dollars, in_words, percent, whole
from entryage.reports.words import listing, rate, sentences, years

VALUATION = Column("forecast_year", "Valuation", whole)
LIABILITY, MARKET = Column("aal", "Accrued liability"), Column("market_assets", "Market value")
FUNDED_RATIO = Column("funded_ratio", "Funded ratio", percent)
ASSETS = Column("valuation_assets", "Valuation assets")
LOSS = Column("experience_loss", "Loss or (gain)")
COST, PAID = Column("normal_cost", "Total normal cost"), Column("employer_paid", "Employer pays")
PAYMENT = Column("amortization_payment", "Amortization")
RATE_SET = Column("employer_rate", "Employer rate set", percent)
RATE_PAID = Column("employer_rate_paid", "Employer rate paid", percent)
MEMBER_RATE = Column("member_rate", "Members' rate", percent)
MEMBERS = (
    Column("active_members", "Active members", count),
    Column("new_entrants", "Of whom new", count),
    Column("retirees", "Retired or disabled", count),
    Column("payroll", "Payroll"),
    Column("benefit_payments", "Benefits"),
)
EVENTS = {
    "funded_below": "Funded ratio below {}",
    "funded_at_least": "Funded ratio of {} or more",
    "rate_above": "Employer rate set above {}",
    "benefit_increase": "A benefit increase is granted",
    "runs_out": "The fund runs out",
}
YEARLY_FOR = 10
NOT_A_PREDICTION = Note("A forecast shows how the funding policy responds. It is not a prediction.")


def listed(every: list[int], yearly_for: int = YEARLY_FOR) -> list[int]:
    """The first years, then every fifth, and the last."""
    return [x for n, x in enumerate(every) if n <= yearly_for or n % 5 == 0 or x == every[-1]]


def _table(rows: Rows, *columns: Column) -> Table:
    shown = [rows.one(forecast_year=year) for year in listed(rows.column("forecast_year"))]
    return tabulate(shown, VALUATION, *columns)


def _chart(title: str, rows: Rows, unit: Unit, *columns: Column) -> Chart:
    series = {column.title: rows.column(column.name) for column in columns}
    return Chart("lines", title, unit, "Valuation", rows.column("forecast_year"), series)


@exhibit("Forecast of funded status")
def funded_status(data: ReportData) -> Blocks:
    rows = data.rows("forecasts")
    yield _chart("Liability and assets", rows, dollars, LIABILITY, MARKET)
    yield _table(rows, LIABILITY, MARKET, ASSETS, FUNDED_RATIO, LOSS)
    yield Note(
        "Even at the assumed return, losses and gains arise from returns that smoothing has "
        "deferred, and from any gap between the rate that is set and the one that is paid."
    )
    yield Note(running_out(data))
    yield NOT_A_PREDICTION


@exhibit("Forecast of contributions")
def contributions(data: ReportData) -> Blocks:
    rows = data.rows("forecasts")
    if (terms := data.basis.plan.forecast) and terms.group == "open":
        yield _chart("Contribution rates", rows, percent, RATE_SET, MEMBER_RATE)
    else:
        yield _chart("Contributions", rows, dollars, PAID, COST)
    yield _table(rows, COST, PAYMENT, RATE_SET, RATE_PAID, PAID, MEMBER_RATE)
    yield Note(
        "For the year after each valuation. The employer's figures are as of the due date. Normal "
        "cost is paid only until a member leaves, so the dollars can be less than the rate on "
        "the whole payroll."
    )


@exhibit("Forecast of members and benefits")
def members(data: ReportData) -> Blocks:
    yield _table(data.rows("forecasts"), *MEMBERS)


@exhibit("The range of outcomes")
def fans(data: ReportData) -> Blocks:
    for measure in (FUNDED_RATIO, RATE_PAID):
        rows = data.rows("forecast_percentiles").where(measure=measure.name)
        title, ahead = measure.title, rows.distinct("forecast_year")
        ranks = {f"{n}th percentile": rows.where(percentile=n) for n in PERCENTILES}
        by_rank = {rank: own.column("value") for rank, own in ranks.items()}
        yield Chart("fan", title, percent, "Valuation", ahead, by_rank)
        lines = (
            line(whole(year), *(percent(own[ahead.index(year)]) for own in by_rank.values()))
            for year in listed(ahead, yearly_for=0)
        )
        yield Table.of(["Valuation", *by_rank], lines, title)
    yield Note("Each year's percentiles are of all paths. No one path follows a line.")


def event_title(row: Record) -> str:
    return EVENTS[row["event"]].format(rate(row["threshold"] or 0))


def possible(data: ReportData) -> Rows:
    """The chances, less that of an increase in a plan that grants none."""
    rows = data.rows("forecast_chances")
    has_increases = any(rows.where(event="benefit_increase").column("chance"))
    return Rows(row for row in rows if has_increases or row["event"] != "benefit_increase")


@exhibit("Chances")
def chances(data: ReportData) -> Blocks:
    rows = possible(data)
    shown = listed(rows.distinct("forecast_year"), yearly_for=0)[1:]
    shown = shown if len(shown) <= 6 else [*shown[1:10:2], shown[-1]]
    for name, title in (("chance", "In that year"), ("chance_so_far", "In that year or before")):
        lines = []
        for first in rows.where(forecast_year=data.year):
            own = rows.where(event=first["event"], threshold=first["threshold"])
            ahead = (percent(own.one(forecast_year=year)[name]) for year in shown)
            lines.append(line(event_title(first), *ahead))
        yield Table.of(["Event", *map(str, shown)], lines, title)


def _paid(policy: ProjectedContributions, data: ReportData) -> str:
    assets = data.value("market_assets") or 0
    if policy.follows(data.basis.plan.funding.fixed):
        return "The rates that the law sets, with those of any other contributor"
    if policy.pays_as_it_goes(assets):
        return "Only the benefits, as they fall due"
    if policy.rate_of_payroll is not None:
        return f"{rate(policy.rate_of_payroll)} of payroll"
    return f"{rate(policy.share(assets))} of the contribution that is set"


def running_out(data: ReportData) -> str:
    short = Rows(row for row in data.rows("forecasts") if row["shortfall"] >= 1)
    if not short:
        return ""
    return (
        f"The fund runs out in the year after the valuation of {short[0]['forecast_year']}, and "
        f"the employer must add {in_words(short.total('shortfall') or 0)} by the forecast's end. "
        "Those payments count as gains."
    )


def _assumed(terms: Forecast, data: ReportData) -> Iterator[Row]:
    plan, new = data.basis.plan, terms.new_entrants
    yield line("Period", sentences(years(terms.years)))
    joining = sentences(
        f"Leavers are replaced, and the active members grow by {rate(new.growth)} a year",
        f"Entrants are like today's members with under {years(new.service_below)} of service",
        new.tier and f"They join {data.label(new.tier)}",
        f"Their starting pay rises by {rate(new.pay_growth_under(plan.assumptions))} a year",
    )
    yield line("New members", joining if terms.group == "open" else "None.")
    usual = plan.assumptions.interest_rate if terms.usual_return is None else terms.usual_return
    own = listing(f"{rate(x)} in {year}" for year, x in sorted(terms.returns.items()))
    yield line("Returns", sentences(own, f"{rate(usual)} a year" + " otherwise" * bool(own)))
    yield line(
        "The employer pays", sentences(_paid(terms.contributions, data.of(data.basis.programs[0])))
    )
    if plan.health and plan.has_pension:
        for_health = _paid(terms.health_contributions, data.of(HEALTH))
        yield line("For health, it pays", sentences(for_health))
    if benefit := terms.contingent_benefit:
        least = benefit.from_funded_ratio
        when = "" if least is None else f", if the plan is {rate(least)} funded on market value"
        text = f"Pensions rise {rate(benefit.increase)} after a return above the assumed{when}"
        yield line("Contingent benefit", sentences(text))
    if plan.funding.gain_sharing:
        granted = "The largest that is allowed, whenever the reserve can pay for it."
        yield line("Benefit increases", granted if terms.grants_increases else "None.")
    if draws := terms.stochastic:
        text = sentences(
            f"{draws.paths:,} paths from the seed {draws.seed}",
            f"Returns are lognormal, with a standard deviation of {rate(draws.volatility)}",
            draws.funded_ratios
            and f"Funded ratios of {listing(map(rate, draws.funded_ratios))} are watched",
            draws.employer_rates
            and f"So are employer rates of {listing(map(rate, draws.employer_rates))}",
        )
        yield line("Random returns", text)
    if data.basis.supplied:
        yield line("Cash flows", "The census's, scaled to the supplied liabilities and costs.")


@exhibit("What the forecast assumes")
def assumptions(data: ReportData) -> Blocks:
    if terms := data.basis.plan.forecast:
        yield Table.of(["Assumption", "As used"], _assumed(terms, data))
