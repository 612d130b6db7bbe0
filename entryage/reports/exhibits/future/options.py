"""A year's scenarios side by side."""

from collections.abc import Callable, Iterator

from entryage.plan.policy.accounting import ProjectedContributions
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Chart, Note, Row, Table, Text, line, total
from entryage.reports.exhibits.funding.amortization import is_never_paid_off
from entryage.reports.exhibits.funding.outlook import funding_period
from entryage.reports.exhibits.future import forecast
from entryage.reports.figures import Unit, count, dollars, in_words, percent, tenths, whole

RESULTS = (
    *("aal", "added_liability", "valuation_assets", "uaal", "layer_balance", "funded_ratio"),
    *("normal_cost", "new_base", "amortization_payment", "employer_contribution", "employer_rate"),
    *("added_member_rate", "next_year_employer_rate", "equivalent_amortization_years"),
    *(
        "funding_normal_cost",
        "frozen_liability",
        "fixed_employer_rate",
        "nonemployer_rate",
        "contribution_shortfall",
    ),
    *("npl", "pension_expense"),
)


def _name(data: ReportData) -> str:
    return data.label(data.scenario)


def _header(first: str, data: ReportData) -> list[str]:
    return [first, *map(_name, data.compared)]


def _against(each: ReportData, base: ReportData) -> Iterator[str]:
    def change(now: float | None, then: float | None, show: Callable[[float], str]) -> str:
        gap = (now or 0) - (then or 0)
        direction = "more" if gap > 0 else "less"
        return "the same" if show(gap) == show(0) else f"{show(gap)} {direction}"

    if not each.basis.plan.has_trust:
        owed = change(each.value("tpl"), base.value("tpl"), in_words)
        yield f'Against "{_name(base)}", the total pension liability in "{_name(each)}" is {owed}.'
        return
    if each.basis.plan.funding.fixed:
        yield f'"{_name(each)}" {_paying_off(each)}, and "{_name(base)}" {_paying_off(base)}.'
        return
    measure = "employer_contribution" if each.basis.plan.has_census else "amortization_payment"
    lag = each.basis.plan.funding.rate_lag_years
    policies = [x.basis.plan.funding for x in (each, base)]
    later = "next_year_" * all(x.adjusts_for_lag for x in policies)
    first = change(each.value(later + measure), base.value(later + measure), in_words)
    year = each.plan_year(lag * bool(later))
    yield f'Against "{_name(base)}", "{_name(each)}" asks {first} for {year}.'
    if lag and not each.basis.plan.funding.adjusts_for_lag:
        yield f"The plan puts that into effect for {each.plan_year(lag)}."
    now, then = (x.value(f"{later}employer_rate") for x in (each, base))
    if now is not None and then is not None and f"{now:.4f}" != f"{then:.4f}":
        yield f"The employer's rate is {now:.2%} instead of {then:.2%}."
    if (
        any(x.cost_method.spreads_gains for x in policies)
        or policies[0].cost_method != policies[1].cost_method
    ):
        yield "Cost moves between the normal cost and amortization, so no totals are compared."
        return
    if is_never_paid_off(each) or is_never_paid_off(base):
        yield "An open period never ends, so the amortization payments have no total to compare."
        return
    now, then = (x.rows("payoff_schedule").total("payment") for x in (each, base))
    yield f"Over all years, its amortization payments come to {change(now, then, in_words)}."


def _paying_off(data: ReportData) -> str:
    if not data.rows("funding_outlook"):  # the aggregate method has no period
        return "spreads the unfunded liability over its members' future pay"
    if (years := data.value("funding_period")) is None:
        return "never pays off the unfunded liability"
    return f"is fully funded in {years:.1f} years"


@exhibit("The options")
def summary(data: ReportData) -> Blocks:
    described = (line(_name(each), each.basis.description or None) for each in data.compared)
    yield Table.of(["Scenario", "What it is"], described)
    first, *others = data.compared
    for each in others:
        bases = (x for name in each.basis.extends for x in data.compared if x.scenario == name)
        yield Text(" ".join(_against(each, next(bases, first))))
    for each in data.compared:
        if said := forecast.running_out(each):
            yield Text(f'In "{_name(each)}", {words.in_sentence(said)}')
    if data.basis.plan.has_trust:
        yield Note("Totals over the years are not discounted. A longer period pays more interest.")


@exhibit("Key results")
def results(data: ReportData) -> Blocks:
    rows = (
        line(words.title(name), *(each.result(name) for each in data.compared))
        for name in RESULTS
        if any(each.value(name) for each in data.compared)
        and (data.basis.plan.has_trust or name != "aal")
    )
    periods = line(words.title("funding_period"), *map(funding_period, data.compared))
    is_fixed = any(each.basis.plan.funding.fixed for each in data.compared)
    yield Table.of(_header("Item", data), [*rows, *[periods] * is_fixed])


@exhibit("Added layers")
def added_layers(data: ReportData) -> Blocks:
    def lines(each: ReportData) -> Iterator[Row]:
        payoff = each.rows("layer_payoff")
        for layer in each.basis.valuation.layers:
            own = payoff.where(name=layer.name, established_date=each.basis.valuation_date)
            yield line(
                _name(each),
                each.label(layer.name),
                dollars(layer.amount, True),
                count(len(own.distinct("year_beginning")) or None),
                tenths(layer.expected_lifetime),
                dollars(own.where(year_beginning=each.basis.year_beginning).total("payment")),
                dollars(own.total("payment")),
            )

    terms = ("Years", "Expected lifetime", "First payment", "All payments")
    header = ["Scenario", "Layer", "Amount", *terms]
    yield Table.of(header, (row for each in data.compared for row in lines(each)))
    yield Note("A cost group that is in surplus, or starts afresh each year, keeps no such layer.")


def _over_time(
    data: ReportData, title: str, unit: Unit, table: str, key: str, column: str
) -> tuple[Chart, Table]:
    every = [each.rows(table) for each in data.compared]
    years = sorted({year for rows in every for year in rows.column(key)})
    is_schedule = table == "payoff_schedule"
    # After a schedule's end, there is nothing to pay.
    ends = [is_schedule and not is_never_paid_off(each) for each in data.compared]
    known = [{row[key]: row[column] for row in rows} for rows in every]
    series = {
        _name(each): [own.get(year, 0 if has_end else None) for year in years]
        for each, own, has_end in zip(data.compared, known, ends, strict=True)
    }
    lines = [
        line(whole(year), *(unit(own[years.index(year)]) for own in series.values()))
        for year in (years if is_schedule else forecast.listed(years))
    ]
    if all(ends) and years:
        lines.append(total("Total", *(unit(rows.total(column) or 0) for rows in every)))
    chart = Chart("lines", title, unit, "Year beginning", years, series)
    return chart, Table.of(_header("Year beginning", data), lines)


def _forecast(data: ReportData, title: str, column: str) -> tuple[Chart, Table]:
    return _over_time(data, title, percent, "forecasts", "forecast_year", column)


@exhibit("Amortization payments")
def payments(data: ReportData) -> Blocks:
    yield from _over_time(data, "Payments", dollars, "payoff_schedule", "year_beginning", "payment")
    yield Note("On today's layers, as though every assumption held.")


@exhibit("Forecast of the rate that each valuation sets")
def rates(data: ReportData) -> Blocks:
    yield from _forecast(data, "Employer rate", "employer_rate")
    yield forecast.NOT_A_PREDICTION


@exhibit("Forecast of the rate that the employer pays")
def rates_paid(data: ReportData) -> Blocks:
    terms = [each.basis.plan.forecast for each in data.compared]
    if any(each and each.contributions != ProjectedContributions() for each in terms):
        yield from _forecast(data, "Rate paid", "employer_rate_paid")
        yield Note("As of the due date, and without what is added once a fund has run out.")


@exhibit("Forecast of members' rates")
def member_rates(data: ReportData) -> Blocks:
    fundings = (each.basis.plan.funding for each in data.compared)
    if any(each.member_rate_steps or each.pick_up for each in fundings):
        yield from _forecast(data, "Members' rate", "member_rate")


@exhibit("Forecast of the funded ratio")
def funded_ratios(data: ReportData) -> Blocks:
    yield from _forecast(data, "Funded ratio", "funded_ratio")


@exhibit("Chances on random returns")
def chances(data: ReportData) -> Blocks:
    every = [forecast.possible(each) for each in data.compared]
    last = min((rows[-1]["forecast_year"] for rows in every if rows), default=data.year)
    for year in sorted({min(data.year + 10, last), last}):
        found = [
            {forecast.event_title(x): x["chance_so_far"] for x in rows.where(forecast_year=year)}
            for rows in every
        ]
        titles = dict.fromkeys(title for own in found for title in own)
        lines = (line(title, *(percent(own.get(title)) for own in found)) for title in titles)
        yield Table.of(_header("Event", data), lines, f"At any time up to {year}")
