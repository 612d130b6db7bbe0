"""The opening summary: what moved and why, written from the figures."""

from collections.abc import Callable, Iterator, Mapping

from entryage.plan.types import HEALTH, TRUST
from entryage.records import ratio
from entryage.reports import words
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Text
from entryage.reports.exhibits.accounting.caveats import on_restatement, on_the_opening
from entryage.reports.exhibits.funding.amortization import on_paying_off
from entryage.reports.exhibits.funding.outlook import on_fixed_rates
from entryage.reports.figures import in_words

MOST_CAUSES = 3
# How to name a source when it is a loss, and when it is a gain.
CAUSES = {
    "investments": (
        "recognized returns below the assumed rate",
        "recognized returns above the assumed rate",
    ),
    "contributions": ("contributions below those expected", "contributions above those expected"),
    "expenses": ("expenses that no allowance covered", "expenses below their allowance"),
    "pay": ("larger pay increases than assumed", "smaller pay increases than assumed"),
    "cola": (
        "larger cost-of-living increases than assumed",
        "smaller cost-of-living increases than assumed",
    ),
    "benefit_payments": (
        "benefits above what the censuses imply",
        "benefits below what the censuses imply",
    ),
    "premiums": ("premiums above their trend", "premiums below their trend"),
    "enrollment": ("more coverage than assumed", "less coverage than assumed"),
    "reserves": ("transfers to reserves", "transfers from reserves"),
    "payroll": ("payroll growing more slowly than the payments", "payroll outgrowing the payments"),
    "layers_paid_off": ("the end of earlier credits", "the end of earlier charges"),
    "normal_cost": ("a higher normal cost rate", "a lower normal cost rate"),
    **{name: (f"{name} experience",) * 2 for name in ("retirement", "termination", "disability")},
    "death_before_retirement": ("mortality before retirement",) * 2,
    "death_after_retirement": ("mortality after retirement",) * 2,
}


def _stated(data: ReportData, name: str, measure: str, show: Callable[[float], str]) -> str:
    now, then = (each.value(measure) for each in data.both)
    if now is None:
        return ""
    if then is None:
        return f"{name} is {show(now)}."
    if show(now) == show(then):
        return f"{name} is {show(now)}, {'as it was' if now == then else 'close to'} last year."
    return f"{name} {'rose' if now > then else 'fell'} from {show(then)} to {show(now)}."


def _signed(amount: float) -> str:
    return f"minus {in_words(amount)}" if amount <= -0.5 else in_words(amount)


def _rate(rate: float) -> str:
    return f"{rate:.2%}".replace("-", "minus ")


def _points(rate: float) -> str:
    return f"{abs(100 * rate):.2f} points"


def _cause(source: str, amount: float) -> str:
    return CAUSES[source][amount < 0] if source in CAUSES else words.title(source, words.SOURCES)


def _causes(amounts: Mapping[str, float], show: Callable[[float], str], least: float) -> list[str]:
    """A sentence on what raised it most, and one on what lowered it."""
    sentences = []
    for verb, sign in (("raised", 1), ("lowered", -1)):
        names = [name for name in amounts if sign * amounts[name] >= least]
        names.sort(key=lambda name: -abs(amounts[name]))
        causes = [f"{words.in_sentence(x)} ({show(amounts[x])})" for x in names[:MOST_CAUSES]]
        most = " most" * (len(names) > MOST_CAUSES)
        sentences += [f"It was {verb}{most} by {words.listing(causes)}."] * bool(causes)
    return sentences


def _paragraph(sentences: Iterator[str]) -> Text:
    return Text(" ".join(filter(None, sentences)))


def _on_funded_ratio(data: ReportData) -> Iterator[str]:
    yield _stated(data, "The funded ratio", "funded_ratio", _rate)
    assets, aal = (_signed(data.value(name) or 0) for name in ("valuation_assets", "aal"))
    yield f"Valuation assets of {assets} stand against an accrued liability of {aal}."
    if data.basis.plan.funding.cost_method.spreads_gains:
        yield "That liability is on entry age, since the plan's own cost method measures none."
    if (on_market := data.value("market_funded_ratio")) is not None:
        yield f"On market value, the ratio is {_rate(on_market)}."


def _on_unfunded(data: ReportData) -> Iterator[str]:
    yield _stated(data, "The unfunded liability", "uaal", _signed)
    yield "The plan has a surplus." * ((data.value("uaal") or 0) < 0)
    if (expected := data.value("expected_uaal")) is not None:
        yield f"Had every assumption held, it would be {_signed(expected)}."
    rows = data.rows("gain_loss")
    amounts = {
        _cause(row["source"], row["amount"]): row["amount"]
        for row in rows
        if row["section"] != "expected" and row["source"] != "unexplained"
    }
    least = max(1, 1e-5 * (data.value("aal") or 0))
    yield from _causes(amounts, in_words, least)
    if abs(rest := rows.one(source="unexplained")["amount"] or 0) >= least:
        yield f"A {'loss' if rest > 0 else 'gain'} of {in_words(rest)} has no stated source."
    yield from _on_added_layers(data)
    if not data.rows("fixed_rate_projection"):
        yield from on_paying_off(data)


def _on_lagged_rate(data: ReportData) -> Iterator[str]:
    year = data.plan_year(data.basis.years_ahead)
    due = data.value("next_year_employer_contribution")
    yield f"This valuation sets the employer's contribution for {year}: {_signed(due or 0)}."
    yield _stated(
        data, "As a share of payroll, the rate that is set", "next_year_employer_rate", _rate
    )
    rows = data.rows("rates_in_force").where(year_beginning=data.basis.year_beginning)
    paid = sum(row["employer_rate"] * row["projected_payroll"] for row in rows)
    if (rate := ratio(paid, rows.total("projected_payroll"))) is not None:
        yield f"It allows for the {_rate(rate)} that is in force for {data.plan_year()}."


def _on_added_layers(data: ReportData) -> Iterator[str]:
    now, then = (each.rows("added_liabilities") for each in data.both)
    for name in now.distinct("name"):
        amount = _signed(now.where(name=name).total("amount") or 0)
        yield f'The liability includes {amount} for "{data.label(name)}".'
    for name in (x for x in then.distinct("name") if not now.where(name=x)):
        yield f'The amount for "{data.label(name)}" has moved into the members\' own values:'
        yield "its release is a gain from data, and they show the loss."


def _on_contribution(data: ReportData) -> Iterator[str]:
    if data.basis.plan.funding.fixed:
        yield from on_fixed_rates(data)
        return
    if data.basis.plan.funding.adjusts_for_lag:
        yield from _on_lagged_rate(data)
        return
    yield _stated(data, "The employer's rate, as a share of payroll,", "employer_rate", _rate)
    rates = {
        _cause(row["source"], row["rate"]): row["rate"]
        for row in data.rows("rate_reconciliation")
        if row["source"] not in ("opening", "unexplained")
    }
    yield from _causes(rates, _points, 0.00005)
    due = _signed(data.value("employer_contribution") or 0)
    yield f"On the payroll for {data.plan_year()}, the contribution is {due}."
    if lag := data.basis.plan.funding.rate_lag_years:
        yield f"The plan puts this rate into effect for {data.plan_year(lag)}."
    if (rate := data.value("next_year_employer_rate")) is not None:
        own = (asked := data.basis.valuation.next_year) and asked.interest_rate
        at = f", at {words.rate(own)} interest," if own else ""
        year = data.plan_year(data.basis.years_ahead)
        yield f"The rate projected for {year}{at} is {_rate(rate)}."


def _on_investments(data: ReportData) -> Iterator[str]:
    market = data.rows("investment_experience").one(assets="market")
    if market["rate"] is not None:
        earned, assumed = _rate(market["rate"]), _rate(market["assumed_rate"])
        yield f"Investments earned {earned} on market value, against {assumed} assumed."
    if abs(deferred := data.value("deferred_gain", TRUST) or 0) >= 1:
        kind, effect = ("gain", "lower") if deferred > 0 else ("loss", "raise")
        yield f"Smoothing still defers a net {kind} of {in_words(deferred)}."
        funding = data.basis.plan.funding
        if funding.smoothing.method != "average_return":
            what = "the unfunded liability" if funding.fixed else "future contributions"
            yield f"Unless later returns offset it, that will {effect} {what}."


def _on_health(data: ReportData) -> Iterator[str]:
    if len(data.basis.programs) > 1:
        yield "Those figures are for pensions. Health benefits have their own sections."
        yield _stated(data.of(HEALTH), "Their funded ratio", "funded_ratio", _rate)
        paid = (
            "fixed_employer_rate" if data.of(HEALTH).basis.plan.funding.fixed else "employer_rate"
        )
        yield _stated(data.of(HEALTH), "The employer's rate for them", paid, _rate)


@exhibit("What moved, and why")
def funding(data: ReportData) -> Blocks:
    for topic in (_on_funded_ratio, _on_unfunded, _on_contribution):
        yield _paragraph(topic(data))
    if data.basis.governs_trust:
        yield from map(_paragraph, (_on_investments(data), _on_health(data)))


def _on_net_liability(data: ReportData) -> Iterator[str]:
    yield _stated(data, "The net pension liability", "npl", _signed)
    yield "That is a net pension asset." * ((data.value("npl") or 0) < 0)
    year = data.rows("gasb_history").one(fiscal_year=data.fiscal_year)
    if year["service_cost"] is not None:
        paid = ("employer_contributions", "nonemployer_contributions", "member_contributions")
        names = ("service_cost", "tpl_interest", "tpl_plan_change", "tpl_assumption_change")
        amounts = {words.title(name): year[name] for name in (*names, "tpl_experience")}
        amounts["Contributions"] = -sum(year[name] for name in paid)
        if not data.basis.plan.has_trust:
            del amounts["Contributions"]
            amounts["Benefit payments"] = -year["benefits_and_refunds"]
        income = year["net_investment_income"]
        amounts["Net investment income" if income >= 0 else "A net investment loss"] = -income
        yield from _causes(amounts, in_words, 1)
    yield from on_restatement(data)
    if implicit := data.value("implicit_tpl"):
        yield f"The total liability includes {_signed(implicit)} for the implicit subsidy:"
        yield "retirees' claims above the premiums that they are charged."
    if data.basis.plan.has_trust:
        name = "The net position, as a share of the total liability,"
        yield _stated(data, name, "net_position_to_tpl_ratio", _rate)


def _on_discount_rate(data: ReportData) -> Iterator[str]:
    yield _stated(data, "The discount rate", "single_discount_rate", _rate)
    if crossover := data.rows("total_pension_liability").one()["crossover_year"]:
        yield f"The fund is projected to fall short of benefit payments in {crossover}."
    lower, higher = data.value("npl_rate_down"), data.value("npl_rate_up")
    if lower is not None and higher is not None:
        yield f"At a rate one point lower, the net pension liability would be {_signed(lower)};"
        yield f"at one point higher, {_signed(higher)}."


def _on_expense(data: ReportData) -> Iterator[str]:
    yield _stated(data, "Pension expense", "pension_expense", _signed)
    outflows, inflows = data.value("deferred_outflows"), data.value("deferred_inflows")
    if outflows is None or inflows is None:
        yield "Pension expense is not shown, since last year's liability is not known."
    else:
        yield f"Deferred outflows of {in_words(outflows)} and inflows of {in_words(inflows)}"
        yield "remain for later years."


@exhibit("What moved, and why")
def gasb(data: ReportData) -> Blocks:
    if data.value("tpl") is None:
        yield Text("This scenario supplies no total pension liability, so it has no GASB figures.")
        return
    for topic in (_on_net_liability, _on_discount_rate, _on_expense, on_the_opening):
        yield _paragraph(topic(data))
