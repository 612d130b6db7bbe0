"""The funding policy and accounting methods, written out from the plan's definition."""

from collections.abc import Iterator

from entryage.plan.policy.amortization import Period, Schedule
from entryage.plan.policy.cost_methods import ENTRY_AGE
from entryage.plan.policy.funding import CostGroup, Funding
from entryage.plan.policy.gain_sharing import GainSharing
from entryage.plan.policy.paying import MinimumRate, PaymentDate
from entryage.reports.assembly import Blocks, exhibit
from entryage.reports.data import ReportData
from entryage.reports.document import Row, Table, heading, line
from entryage.reports.exhibits.terms.methods import (
    COST_METHODS,
    allowances,
    asset_method,
    cost_method,
    fixed_by_law,
    payers,
)
from entryage.reports.figures import dollars
from entryage.reports.words import clauses, listing, rate, sentences, spelled_out, years

METHODS = {"level_percent": "a level percent of payroll", "level_dollar": "level dollar amounts"}
NO_ASSETS = "None are accumulated in a trust that meets the criteria of GASB 75's paragraph 4."


def _period(period: Period, *, restarts: bool = False) -> str:
    length = f"until {period.until}" if period.years is None else years(period.years)
    kind = "" if period.until else ", open" if period.open or restarts else ", closed"
    once = period.once_funded
    return clauses(
        length + kind,
        period.phase_in_years and f"phased in over {years(period.phase_in_years)}",
        period.phase_out_years and f"phased out over {years(period.phase_out_years)}",
        period.growth is not None and f"payments rise by {rate(period.growth)} a year",
        once and f"{years(once.years)} once {rate(once.funded_ratio)} funded",
    )


def _schedule(schedule: Schedule) -> str:
    growth = (
        f"by {rate(x.rate)} a year" + (f" before {x.until_year}" if x.until_year else "")
        for x in schedule.growth
    )
    rising = f"Payments rise {', then '.join(growth)}" if schedule.growth else "Payments are level"
    return sentences(rising, "A credit shortens the term")


def _group(group: CostGroup, data: ReportData) -> str:
    return sentences(
        listing(map(data.label, group.tiers)) if group.tiers else "All tiers",
        group.employers and f"Employed by {listing(map(data.label, group.employers), 'or')}",
        group.method and f"Amortized as {METHODS[group.method]}",
        group.fresh_start
        and f"It has a fresh start each year: {_period(group.fresh_start, restarts=True)}",
        group.amortization_payroll == "employer" and "Its rate is on all of the employer's payroll",
        *fixed_by_law(group.fixed_rates),
    )


def _sharing(sharing: GainSharing, data: ReportData) -> str:
    threshold = dollars.show(sharing.threshold) + ", indexed to assets," * sharing.is_indexed
    reserve = data.label(sharing.reserve)
    shares = (f"{rate(x)} to {data.label(name)}" for name, x in sharing.to_schedules.items())
    limits = (
        f"{rate(x.rate)} from {rate(x.funded_ratio)} funded"
        + f" (when the reserve may hold {x.increases_held} such increases)"
        * (x.increases_held != 1)
        for x in sharing.increase_limits
    )
    return sentences(
        sharing.to_schedules and f"Investment gains up to {threshold} go {listing(shares)}",
        f"{rate(sharing.to_reserve)} of gains above {threshold} goes to {reserve}",
        f"The largest benefit increase is {listing(limits)}",
    )


def _minimum(minimum: MinimumRate, data: ReportData) -> str:
    unpaid = listing(map(data.label, minimum.while_unpaid), "or")
    return sentences(
        f"{rate(minimum.rate)} of payroll" + f" while {unpaid} is unpaid" * bool(unpaid),
        minimum.excess_to and f"What that adds goes to {data.label(minimum.excess_to)}",
    )


def _timing(funding: Funding, data: ReportData) -> str:
    def when(months: float) -> str:
        return f"{months:g} months into the year" if months else "at the start of the year"

    def paid(date: PaymentDate) -> str:
        parts = date.installments
        later = f", {years(date.years_later)} later" * bool(date.years_later)
        grown = f", on payroll {rate(date.payroll_growth)} higher" * bool(date.payroll_growth)
        return (
            (when(date.months or 0) if parts is None else f"{parts} installments") + later + grown
        )

    others = {
        "Another contributor pays": funding.nonemployer_pays_after_months,
        "Benefits are paid": funding.benefits_paid_after_months,
    }

    return sentences(
        f"Contributions are stated as due {when(funding.due_after_months)}",
        funding.rate_lag_years and f"A rate takes effect {years(funding.rate_lag_years)} later",
        funding.adjusts_for_lag and "It allows for what is paid in the meantime",
        f"For the expected return, the employer pays {when(funding.employer_pays_after_months)}",
        *(f"{who} {when(months)}" for who, months in others.items() if months != 6),
        *(f'"{data.label(name)}" is {paid(x)}' for name, x in funding.payment_dates.items()),
        funding.has_simple_interest and "Interest for part of a year is simple",
    )


def _amortization(data: ReportData) -> Iterator[Row]:
    policy = data.basis.plan.funding.amortization
    surplus, reset = policy.surplus, policy.reamortize
    yield heading("Amortization")
    lag = policy.payments_in == "arrears" and "Each payment is figured as though made a year later"
    is_experience = data.benefits.at_trend(0) is not None and policy.trend_as == "experience"
    trend = is_experience and "New trend rates count as experience"
    growth = policy.growth is not None and f"Payments rise by {rate(policy.growth)} a year"
    yield line("Method", sentences(f"As {METHODS[policy.method]}", growth, lag, trend))
    for name, period in policy.periods:
        title = spelled_out(name) + ", and any source not listed" * (name == "experience")
        yield line(title, sentences(_period(period)) if period else None)
    if longest := policy.max_equivalent_years:
        limit = f"They take at most {years(longest)}, but for any phase-in."
        yield line("All layers together", limit)
    if policy.fresh_start:
        yield line("Fresh start each year", sentences(_period(policy.fresh_start, restarts=True)))
    if surplus:
        whose = "the whole plan" if surplus.test == "plan" else "the cost group"
        yield line("Surplus", sentences(f"{years(surplus.years)}, open, when {whose} has one"))
    yield from (line(data.label(name), _schedule(x)) for name, x in policy.schedules.items())
    ratio = reset.at_funded_ratio
    times = [] if ratio is None else [f"once {rate(ratio)} funded"]
    times += [f"every {years(reset.every_years)} from {reset.from_year}"] * bool(reset.from_year)
    yield line("Schedules are reset", sentences(listing(times)) or None)


def _rows(data: ReportData) -> Iterator[Row]:
    funding = data.basis.plan.funding
    sharing = funding.gain_sharing
    assumed = data.basis.plan.assumptions
    if data.basis.plan.has_census:
        yield line("Cost method", cost_method(data))
    else:
        growth = f"payroll grows by {rate(assumed.payroll_growth)}"
        yield line("Assumptions", sentences(f"Interest is {rate(assumed.interest_rate)}", growth))
    yield line("Assets", asset_method(data))
    yield line("Timing", _timing(funding, data))
    yield from allowances(data)
    yield from payers(data)
    yield from (line("Minimum rate", _minimum(each, data)) for each in funding.minimum_rates)
    if terms := funding.pick_up:
        whose = listing(map(data.label, terms.tiers or [])) or "every tier"
        paid = f"The employer pays {rate(terms.rate)} of pay for members of {whose}"
        paid += f" while {rate(terms.from_funded_ratio)} funded"
        yield line("Members' rate", sentences(paid))
    steps = (
        f"{rate(x.added)} more from an employer rate of {rate(x.employer_rate)}"
        for x in funding.member_rate_steps
    )
    yield line("Steps in members' rate", sentences(listing(steps)) or None)
    yield line("Gain sharing", _sharing(sharing, data) if sharing else None)
    if variance := funding.contribution_variance:
        until = f" before {variance.until_year}" if variance.until_year else ""
        to = variance.surplus_to
        excess = to and f"An excess goes to {data.label(to)}{until}"
        yield line("Contribution variance", sentences("It has a layer of its own", excess))
    yield from _amortization(data)
    yield heading("Cost groups")
    if funding.cost_groups != Funding.model_fields["cost_groups"].default:
        yield from (line(data.label(n), _group(x, data)) for n, x in funding.cost_groups.items())
    yield heading("Sub-plans")
    for name, tiers in funding.sub_plans.items():
        yield line(data.label(name), sentences(listing(map(data.label, tiers))))
    yield heading("Side funds, kept out of valuation assets")
    kinds = {"reserve": "A reserve, at the actuarial return.", "own_statements": "At market value."}
    yield from (line(data.label(name), kinds[kind]) for name, kind in funding.side_funds.items())


@exhibit("Funding policy")
def funding_policy(data: ReportData) -> Blocks:
    yield Table.of(["Policy", "Terms"], _rows(data) if data.basis.plan.has_trust else ())


@exhibit("Accounting methods")
def accounting_methods(data: ReportData) -> Blocks:
    if not data.basis.has_current_standards:
        return
    basis, methods = data.basis, data.basis.plan.accounting
    census = {"direct": "From this year's census.", "rolled_forward": "Rolled forward a year."}
    measured = census[methods.measurement]
    if basis.years_rolled:
        growth = f"the service cost growing {rate(basis.yearly_growth - 1)} a year"
        measured = f"Rolled forward from the valuation date, with {growth}."
    rounding = {"hundredths": "to hundredths", "nearest": "to the nearest year", "up": "up"}
    until_drop = data.benefits.has_drop and "Attribution ends at DROP entry"
    dated = methods.experience_dated
    rows = [
        line("Valuation date", basis.census_date),
        line("Measurement date", basis.valuation_date),
        line("Reporting date", basis.valuation.reporting_date),
        line("Measurement", "Supplied." if basis.supplied else measured),
        line("Cost method", sentences(COST_METHODS[ENTRY_AGE], until_drop)),
        line("Assets", "At fair value." if basis.plan.has_trust else NO_ASSETS),
        line("Experience", f"Differences are taken to arise at the year's {dated}."),
        line("Average remaining service", f"Rounded {rounding[methods.service_life_rounding]}."),
        line(
            "Deferrals", "Recognized in whole dollars." * methods.recognizes_whole_dollars or None
        ),
    ]
    yield Table.of(["Method", "Terms"], rows)
