"""The reports, and the order of their exhibits."""

from collections.abc import Sequence
from dataclasses import replace

from entryage.plan.basis import Basis
from entryage.plan.types import HEALTH, PENSION
from entryage.project import BASELINE
from entryage.reports import words
from entryage.reports.assembly import Contents, Drafts, assemble
from entryage.reports.data import ReportData
from entryage.reports.document import Report, text_of
from entryage.reports.exhibits import key_results, members, replication, screening, summary
from entryage.reports.exhibits.accounting import (
    annual_cost,
    employers,
    expense,
    net_pension_liability,
)
from entryage.reports.exhibits.funding import (
    amortization,
    assets,
    contributions,
    experience,
    health,
    liabilities,
    outlook,
)
from entryage.reports.exhibits.future import forecast, options, risk
from entryage.reports.exhibits.terms import (
    assumptions,
    glossary,
    health_costs,
    health_terms,
    mortality,
    policy,
    provisions,
    rules,
)
from entryage.reports.preface import common_preface, preface, warning

RISK = [risk.maturity, risk.on_market, risk.low_default_risk, risk.cost_methods]
FORECAST = [
    forecast.funded_status,
    forecast.contributions,
    forecast.members,
    forecast.fans,
    forecast.chances,
]
FUNDING: Contents = {
    "Summary": [summary.funding, key_results.funding, contributions.combined],
    "Contribution": [
        outlook.fixed_rates,
        contributions.contribution,
        outlook.implications,
        contributions.rate_reconciliation,
        contributions.next_year,
        contributions.rates,
        contributions.schedule,
        contributions.by_cost_group,
    ],
    "Liabilities and funded status": [
        liabilities.funding_progress,
        liabilities.accrued_liability,
        liabilities.normal_cost,
        liabilities.balance_sheet,
        liabilities.payments,
    ],
    "The year's experience": [
        experience.unfunded,
        experience.investments,
        experience.assumption_changes,
        experience.gain_sharing,
        experience.decrements,
    ],
    "Assets": [
        assets.net_position,
        assets.changes,
        assets.smoothing,
        assets.side_funds,
        assets.values,
        assets.development,
        assets.returns,
    ],
    "Amortization": [
        amortization.payoff,
        amortization.layers,
        amortization.next_years_layers,
        amortization.schedules,
        amortization.settlements,
    ],
    "Risk": [liabilities.volatility, *RISK],
    "Forecast": [*FORECAST, forecast.assumptions],
    "Members": [
        members.population,
        members.coverage,
        members.reconciliation,
        screening.data_questions,
        members.members_by_tier,
        members.age_and_service,
        members.pensions,
        members.tiers,
    ],
    "Replication": [replication.exhibits(is_gasb=False)],
    "Assumptions and methods": [
        policy.funding_policy,
        assumptions.assumptions,
        mortality.deaths,
        assumptions.pay_increases,
        assumptions.other_rates,
    ],
    "Plan provisions": [provisions.increase, provisions.tiers, rules.census_columns],
}
HEALTH_TERMS = [
    health_terms.provisions,
    health_terms.tables,
    health_costs.premiums,
    health_costs.claims,
    health_costs.trend,
    health_costs.assumptions,
    policy.funding_policy,
]
OF_CAREERS = [  # which a pension's pages have, if there is one
    assumptions.assumptions,
    mortality.deaths,
    assumptions.pay_increases,
    assumptions.other_rates,
    rules.census_columns,
]
HEALTH_ALONE_TERMS = [*HEALTH_TERMS, *OF_CAREERS]
HEALTH_ALONE_MEMBERS = [
    health.participants,
    members.reconciliation,
    screening.data_questions,
    members.members_by_tier,
    members.age_and_service,
]
HEALTH_FUNDING: Contents = {
    "Summary": [summary.funding, key_results.funding, health.participants],
    "Contribution": [
        outlook.fixed_rates,
        contributions.contribution,
        outlook.implications,
        contributions.rate_reconciliation,
        contributions.next_year,
        contributions.by_cost_group,
    ],
    "Liabilities and funded status": [
        liabilities.funding_progress,
        health.values,
        health.subsidies,
        liabilities.balance_sheet,
        liabilities.payments,
        health.payments,
    ],
    "The year's experience": [
        experience.unfunded,
        experience.investments,
        experience.assumption_changes,
        experience.decrements,
    ],
    "Amortization": [amortization.payoff, amortization.layers, amortization.settlements],
    "Risk and forecast": [*RISK, *FORECAST],
    "Replication": [replication.exhibits(is_gasb=False)],
    "Provisions, assumptions and methods": HEALTH_TERMS,
}
HEALTH_ALONE: Contents = {
    **{name: HEALTH_FUNDING[name] for name in list(HEALTH_FUNDING)[:4]},
    "Summary": [summary.funding, key_results.funding],
    "Assets": FUNDING["Assets"],
    "Amortization": HEALTH_FUNDING["Amortization"],
    "Risk and forecast": [*RISK, *FORECAST, forecast.assumptions],
    "Members": HEALTH_ALONE_MEMBERS,
    "Replication": HEALTH_FUNDING["Replication"],
    "Provisions, assumptions and methods": HEALTH_ALONE_TERMS,
}
LAYERS_ALONE: Contents = {
    "Summary": [key_results.layers_alone],
    "Amortization": [amortization.payoff, amortization.layers],
    "Replication": [replication.exhibits(is_gasb=False)],
    "Methods": [policy.funding_policy],
}
COMPARISON: Contents = {
    "Summary": [options.summary, options.results, options.added_layers],
    "The years ahead": [
        options.payments,
        options.rates,
        options.rates_paid,
        options.member_rates,
        options.funded_ratios,
        options.chances,
    ],
}
HEALTH_COMPARISON: Contents = {"Summary": [options.results, options.rates]}
CURRENT_STANDARDS: Contents = {
    "Summary": [summary.gasb, key_results.gasb],
    "Net pension liability": [
        net_pension_liability.changes,
        net_pension_liability.sensitivity,
        net_pension_liability.trend_sensitivity,
        net_pension_liability.discount_rate,
        net_pension_liability.projection,
    ],
    "Pension expense and deferrals": [
        expense.expense,
        expense.reconciliation,
        expense.deferred_resources,
        expense.layers,
    ],
    "Required supplementary information": [
        net_pension_liability.ten_years,
        contributions.schedule,
        net_pension_liability.returns,
        net_pension_liability.not_included,
    ],
}
NO_TRUST: Contents = {
    "Summary": [summary.gasb, key_results.gasb, health.covered],
    "Total pension liability": [
        *CURRENT_STANDARDS["Net pension liability"],
        health.subsidies,
        health.values,
        liabilities.payments,
        health.payments,
    ],
    "The year's experience": [
        experience.unfunded,
        experience.assumption_changes,
        experience.decrements,
    ],
    "Pension expense and deferrals": CURRENT_STANDARDS["Pension expense and deferrals"],
    "Required supplementary information": [
        net_pension_liability.ten_years,
        net_pension_liability.not_included,
    ],
    "Employers": [employers.allocation, employers.pages],
    "Members": HEALTH_ALONE_MEMBERS,
    "Replication": [replication.exhibits(is_gasb=x) for x in (True, False)],
    "Provisions, assumptions and methods": [policy.accounting_methods, *HEALTH_ALONE_TERMS],
}
EARLIER_STANDARDS: Contents = {
    "Annual cost and funding progress": [
        annual_cost.coming_year,
        annual_cost.obligation,
        annual_cost.contributions,
        liabilities.funding_progress,
    ]
}
DISCLOSED: dict[str, list[Drafts]] = {
    PENSION: [
        members.covered,
        policy.accounting_methods,
        assumptions.assumptions,
        assumptions.pay_increases,
        assumptions.disclosed_tables,
        policy.funding_policy,
        provisions.increase,
        provisions.tiers,
        rules.census_columns,
    ],
    HEALTH: [health.covered, health.subsidies, policy.accounting_methods, *HEALTH_TERMS],
}
REPORTS = {"funding": "Funding valuation", "gasb": "GASB"}


def build_report(name: str, data: ReportData) -> Report:
    basis, title = data.basis, REPORTS[name]
    programs = [data.of(program) for program in basis.programs]
    if not basis.plan.has_census:
        parts = [(LAYERS_ALONE, data)]
    elif not basis.plan.has_trust:
        title, parts = "GASB 75", [(NO_TRUST, data)]
    elif name == "gasb":
        standards = (x for each in programs for x in each.basis.standards)
        title = f"{title} {words.listing(n for x in standards for n in x.split('_')[1:])}".strip()
        parts = [(_accounting(each.basis), each) for each in programs]
        parts += [({"Employers": [employers.allocation, employers.pages]}, x) for x in programs]
    else:
        contents = (FUNDING, HEALTH_FUNDING) if basis.plan.has_pension else (HEALTH_ALONE,)
        parts = list(zip(contents, programs, strict=False))
        parts.append(({"Glossary": [glossary.terms]}, data))
    subtitle = f"As of {text_of(basis.valuation_date)}"
    if name == "gasb" and (reported := basis.valuation.reporting_date):
        subtitle += f", for the fiscal year that ends on {text_of(reported)}"
    if data.scenario != BASELINE:
        subtitle += f". Scenario: {words.in_sentence(words.spelled_out(data.scenario))}"
    marks, notes = warning(data.rows("valuations").one()), list(preface(data))
    return Report(title, basis.plan.name, subtitle, marks, notes, assemble(*parts))


def reports_of(basis: Basis) -> list[str]:
    if not basis.plan.has_trust:
        return ["gasb"]
    return list(REPORTS) if basis.plan.has_census else ["funding"]


def build_comparison(sources: Sequence[ReportData]) -> Report:
    """The others are measured against the first, or against the one that they extend."""
    first = sources[0]
    data = replace(first, compared=[replace(each, used=first.used) for each in sources])
    basis, valuations = first.basis, [each.rows("valuations").one() for each in sources]
    parts = [(COMPARISON, data)]
    parts += [(HEALTH_COMPARISON, data.of(HEALTH))] if len(basis.programs) > 1 else []
    marks = warning({key: any(row[key] for row in valuations) for key in valuations[0]})
    subtitle = f"As of {text_of(basis.valuation_date)}"
    notes = list(common_preface(first))
    title = "Comparison of scenarios"
    return Report(title, basis.plan.name, subtitle, marks, notes, assemble(*parts))


def _accounting(basis: Basis) -> Contents:
    return {
        **(CURRENT_STANDARDS if basis.has_current_standards else {}),
        **(EARLIER_STANDARDS if basis.has_earlier_standards else {}),
        "Replication": [replication.exhibits(is_gasb=True)],
        "Members, assumptions and provisions": [
            *DISCLOSED[basis.program],
            *(() if basis.plan.has_pension else OF_CAREERS),
        ],
    }
