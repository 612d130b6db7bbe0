"""Why the unfunded liability and the contribution rate differ from last year's."""

from collections.abc import Mapping, Sequence

import polars as pl

from entryage.annual.stage import Caution, Faults, Outcome, Tables, stage
from entryage.annual.stages.census import membership
from entryage.annual.stages.health_experience import health_year
from entryage.annual.stages.ledger import ledger, stored_ledger
from entryage.annual.stages.liabilities import revaluation
from entryage.annual.year import Scenario
from entryage.experience import contribution_rate, total_liability, unfunded
from entryage.experience.decrements import decrement_counts
from entryage.experience.health_sources import HealthYear
from entryage.experience.investments import Return
from entryage.experience.members import Valued, matched_members, member_losses
from entryage.funding.costs import GroupCost
from entryage.plan.basis import Basis
from entryage.plan.types import TRUST
from entryage.records import to_frame
from entryage.tables.results import experience
from entryage.tables.results.liabilities import (
    CostGroupLiabilities,
    ExpectedPayroll,
    MemberLiabilities,
)
from entryage.tables.results.membership import Census, Exits, MemberMovements
from entryage.valuation.changes import assumption_steps, steps
from entryage.valuation.revaluation import Revaluation

MOST_UNEXPLAINED = 0.001  # of the liability
LITTLE_UNEXPLAINED = Caution(
    "gain_is_explained",
    f"Where both years value the census, under {MOST_UNEXPLAINED:.1%} of the liability is left "
    "without a source.",
)
MOST_BENEFITS_GAP = 0.25
BENEFITS_AGREE = Caution(
    "benefits_agree_with_census",
    f"The statements' benefits are within {MOST_BENEFITS_GAP:.0%} of what the censuses imply.",
)
CHECKS = LITTLE_UNEXPLAINED, BENEFITS_AGREE


@stage(ledger, membership, per="program", last_years=["ledger"], checks=CHECKS)
def gain_loss(scenario: Scenario) -> Outcome:
    """The unfunded liability and the employer's rate from last year's to this year's, by source;
    each member's gain or loss; and actual against expected exits. A first year has only its
    return on market value."""
    if not scenario.basis.plan.has_trust:
        return _with_no_trust(scenario)
    trust = scenario.funding_statements[TRUST]
    ends = trust.opening_net_position, trust.closing_net_position
    returns = [Return.between("market", *ends, trust, scenario.invested_under.governing.plan)]
    if (last := scenario.funded_from) is None:
        return Outcome(_investments(returns))
    basis, prior, values = scenario.basis, last.basis, revaluation(scenario)
    analysis, tables = _of_members(scenario, last)
    effects = {
        name: values.total_effect("normal_cost", *bases)
        - values.total_effect("member_contributions", *bases)
        for name, bases in ({} if basis.supplied else steps(prior, basis)).items()
    }

    books = stored_ledger(last), stored_ledger(scenario)
    year = unfunded.PlanYear(
        *books, scenario.funding_statements[scenario.program], prior, basis, _expected_cost(last)
    )
    ends = year.last.trust.actuarial_assets, year.ledger.trust.actuarial_assets
    returns += [Return.between("actuarial", *ends, trust, prior.governing.plan)]
    tables |= _investments([*returns, unfunded.valuation_return(year)])
    amounts = unfunded.develop(year, analysis)
    rates = contribution_rate.reconcile_rate(year, amounts, effects)
    tables[experience.RateReconciliation] = _lines(rates, contribution_rate.SOURCES, "rate")
    return _outcome(scenario, tables, amounts, year.ledger.aal)


def _with_no_trust(scenario: Scenario) -> Outcome:
    """The whole liability is then the unfunded one."""
    if (last := scenario.continues_from) is None:
        return Outcome()
    analysis, tables = _of_members(scenario, last)
    if not isinstance(analysis, HealthYear):
        return Outcome(tables)
    before, costs = (x.records(GroupCost, CostGroupLiabilities) for x in (last, scenario))
    amounts = total_liability.develop(analysis, before, costs)
    return _outcome(scenario, tables, amounts, sum(cost.aal for cost in costs))


def _of_members(
    scenario: Scenario, last: Scenario
) -> tuple[pl.DataFrame | HealthYear | None, Tables]:
    """There is no analysis if either year's figures are supplied."""
    if scenario.basis.supplied:
        return None, {}
    values, changes = revaluation(scenario), steps(last.basis, scenario.basis)
    changed = _assumption_changes(values, *changes["assumption_change"])
    tables: Tables = {experience.AssumptionChanges: changed}
    if last.basis.supplied:
        return None, tables
    if scenario.benefits.pays_pensions:
        tables |= _by_member(values, scenario, last, changes["plan_change"][0])
        return tables[experience.MemberGainLoss], tables
    year, own = health_year(values, scenario, last, changes["plan_change"][0])
    return year, tables | own


def _outcome(scenario: Scenario, tables: Tables, amounts: dict[str, float], aal: float) -> Outcome:
    sections = {name: part for part, names in unfunded.SECTIONS.items() for name in names}
    given = list(supplied.gains) if (supplied := scenario.basis.supplied) else []
    tables[experience.GainLoss] = _lines(amounts, list(sections), "amount").with_columns(
        section=pl.col("source").replace_strict(sections),
        is_supplied=pl.col("source").is_in(pl.Series(given, dtype=pl.String).implode()),
    )
    faults: Faults = {}
    losses = tables.get(experience.MemberGainLoss)
    if losses is not None and "roll_forward" not in amounts:
        if abs(rest := amounts["unexplained"]) > MOST_UNEXPLAINED * aal + 1:
            faults[LITTLE_UNEXPLAINED] = [f"{scenario}: {rest:,.0f} has no source"]
        implied = float(losses["benefits_implied"].sum())
        paid = scenario.statement.benefits_and_refunds
        if scenario.is_baseline and abs(paid - implied) > MOST_BENEFITS_GAP * max(paid, implied):
            gap = f"{paid:,.0f} is stated as paid in {scenario.program} benefits"
            faults[BENEFITS_AGREE] = [f"{gap}, but the censuses imply {implied:,.0f}"]
    return Outcome(tables, {x: round(own) for x, own in unfunded.measures(amounts).items()}, faults)


def _expected_cost(last: Scenario) -> float | None:
    if last.basis.supplied or last.basis.plan.assumptions.timing.normal_cost_on != "payroll":
        return None
    first_year = last.read(ExpectedPayroll).filter(payment_year=last.basis.year_ending)
    return float(first_year["normal_cost"].sum())


def _investments(returns: list[Return]) -> Tables:
    return {experience.InvestmentExperience: to_frame(returns, "rate", "expected", "gain")}


def _lines(amounts: Mapping[str, float], order: Sequence[str], column: str) -> pl.DataFrame:
    rows = [(n, name, amounts[name]) for n, name in enumerate(order, 1) if name in amounts]
    types = {"line": pl.Int64, "source": pl.String, column: pl.Float64}
    return pl.DataFrame(rows, types, orient="row")


def _by_member(values: Revaluation, scenario: Scenario, last: Scenario, before: Basis) -> Tables:
    # Those for whom last year's plan has no place can only be valued on this year's.
    aal = values.members(before)["aal"].fill_null(values.members(scenario.basis)["aal"])
    stored = last.read(MemberLiabilities).select("aal", "normal_cost")  # in the census's order
    members = matched_members(
        Valued(last.read(Census).hstack(stored), last.basis),
        Valued(values.census.with_columns(aal), before),
        scenario.read(MemberMovements),
        scenario.read(Exits),
    )
    return {
        experience.MemberGainLoss: member_losses(members, last.basis),
        experience.DecrementExperience: decrement_counts(members, last.basis.plan),
    }


def _assumption_changes(values: Revaluation, start: Basis, basis: Basis) -> pl.DataFrame:
    rows = [
        {"step": step, "assumption": name}
        | {column: values.total_effect(column, *bases) for column in ("aal", "normal_cost")}
        for step, (name, *bases) in enumerate(assumption_steps(start, basis), 1)
    ]
    return pl.DataFrame(rows)
