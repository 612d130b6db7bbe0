"""Why the unfunded liability and the contribution rate differ from last year's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from assets.census import membership
from assets.ledger import ledger, stored_ledger
from assets.liabilities import revaluation
from assets.results import Tables
from assets.stage import Check, Outcome, stage
from assets.year import Scenario, Year
from entryage.experience import contribution_rate, unfunded
from entryage.experience.decrements import decrement_counts
from entryage.experience.investments import Return
from entryage.experience.members import Valued, matched_members, member_losses
from entryage.funding.financials import changes_of
from entryage.plan.types import TRUST
from entryage.project import BASELINE
from entryage.records import to_frame
from entryage.valuation.changes import assumption_steps, steps
from entryage.valuation.revaluation import Revaluation
from schemas import experience
from schemas.funding import FinancialStatements, FundedStatus
from schemas.liabilities import ExpectedPayroll, MemberLiabilities
from schemas.membership import Census, Exits, MemberMovements
from schemas.table import Table

MOST_UNEXPLAINED = 0.001  # of the liability
LITTLE_UNEXPLAINED = Check(
    "gain_is_explained",
    f"Where both years value the census, under {MOST_UNEXPLAINED:.1%} of the liability is left "
    "without a source.",
    is_blocking=False,
)
MOST_BENEFITS_GAP = 0.25
BENEFITS_AGREE = Check(
    "benefits_agree_with_census",
    f"The statements' benefits are within {MOST_BENEFITS_GAP:.0%} of what the censuses imply.",
    is_blocking=False,
)
TABLES = (
    experience.InvestmentExperience,
    experience.GainLoss,
    experience.RateReconciliation,
    experience.AssumptionChanges,
    experience.MemberGainLoss,
    experience.DecrementExperience,
)


@stage(ledger, membership, last_years=["ledger"], checks=[LITTLE_UNEXPLAINED, BENEFITS_AGREE])
def gain_loss(year: Year) -> Outcome:
    """The unfunded liability and the employer's rate from last year's to this year's, by source;
    each member's gain or loss; and actual against expected exits. A first year has only its
    return on market value."""
    analysis = _Analysis()
    tables = year.for_each_program(analysis.explain)
    headlines = {name: round(x) for name, x in analysis.measures.get(BASELINE, {}).items()}
    return Outcome(
        tables,
        headlines,
        {LITTLE_UNEXPLAINED: analysis.faults, BENEFITS_AGREE: _benefit_faults(year, tables)},
    )


def _benefit_faults(year: Year, tables: Tables) -> list[str]:
    members = tables[experience.MemberGainLoss]
    if members.is_empty():
        return []
    implied = float(members.filter(scenario=BASELINE)["benefits_implied"].sum())
    paid = year.scenarios[0].statement.benefits_and_refunds
    if abs(paid - implied) <= MOST_BENEFITS_GAP * max(paid, implied):
        return []
    return [f"the statements show {paid:,.0f} paid, but the censuses imply {implied:,.0f}"]


@dataclass
class _Analysis:
    """Scenarios that continue from the same one share its members' experience."""

    by_last_scenario: dict[str, Tables] = field(default_factory=dict)
    measures: dict[str, dict[str, float]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def explain(self, scenario: Scenario) -> Tables:
        tables = dict.fromkeys(TABLES, pl.DataFrame())
        trust = changes_of(scenario.read(FinancialStatements), TRUST)
        ends = trust.opening_net_position, trust.closing_net_position
        returns = [Return.between("market", *ends, trust, scenario.prior_basis.pension.plan)]
        if (last := scenario.continues_from) is None:
            return tables | _investments(returns)
        basis, prior, values = scenario.basis, last.basis, revaluation(scenario)
        losses, effects = None, {}
        if not basis.supplied:
            tables[experience.AssumptionChanges] = _assumption_changes(values, scenario)
            effects = _normal_cost_effects(values, scenario)
        if not (basis.supplied or prior.supplied or basis.is_health):
            if last.name not in self.by_last_scenario:
                self.by_last_scenario[last.name] = _by_member(values, scenario, last)
            tables |= self.by_last_scenario[last.name]
            losses = tables[experience.MemberGainLoss]

        books = stored_ledger(last), stored_ledger(scenario)
        year = unfunded.PlanYear(*books, scenario.statement, prior, basis, _expected_cost(last))
        ends = year.last.trust.actuarial_assets, year.ledger.trust.actuarial_assets
        returns += [Return.between("actuarial", *ends, trust, prior.pension.plan)]
        tables |= _investments([*returns, unfunded.valuation_return(year)])
        amounts = unfunded.develop(year, losses)
        self.measures[str(scenario)] = unfunded.measures(amounts)
        aal = float(scenario.read(FundedStatus)["aal"].sum())
        if losses is not None and abs(amounts["unexplained"]) > MOST_UNEXPLAINED * aal + 1:
            self.faults.append(f"{scenario.name}: {amounts['unexplained']:,.0f} has no source")

        sections = {name: part for part, names in unfunded.SECTIONS.items() for name in names}
        given = list(basis.supplied.gains) if basis.supplied else []
        tables[experience.GainLoss] = _lines(amounts, list(sections), "amount").with_columns(
            section=pl.col("source").replace_strict(sections),
            is_supplied=pl.col("source").is_in(pl.Series(given, dtype=pl.String).implode()),
        )
        rates = contribution_rate.reconcile_rate(year, amounts, effects)
        tables[experience.RateReconciliation] = _lines(rates, contribution_rate.SOURCES, "rate")
        return tables


def _expected_cost(last: Scenario) -> float | None:
    if last.basis.supplied or last.basis.plan.assumptions.timing.normal_cost_on != "payroll":
        return None
    first_year = last.read(ExpectedPayroll).filter(payment_year=last.basis.year_ending)
    return float(first_year["normal_cost"].sum())


def _investments(returns: list[Return]) -> dict[type[Table], pl.DataFrame]:
    return {experience.InvestmentExperience: to_frame(returns, "rate", "expected", "gain")}


def _lines(amounts: Mapping[str, float], order: Sequence[str], column: str) -> pl.DataFrame:
    rows = [(n, name, amounts[name]) for n, name in enumerate(order, 1) if name in amounts]
    return pl.DataFrame(
        rows, {"line": pl.Int64, "source": pl.String, column: pl.Float64}, orient="row"
    )


def _by_member(values: Revaluation, scenario: Scenario, last: Scenario) -> Tables:
    before = steps(last.basis, scenario.basis).before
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


def _assumption_changes(values: Revaluation, scenario: Scenario) -> pl.DataFrame:
    start = steps(scenario.prior_basis, scenario.basis).retrended
    rows = [
        {"step": step, "assumption": name}
        | {column: values.total_effect(column, *bases) for column in ("aal", "normal_cost")}
        for step, (name, *bases) in enumerate(assumption_steps(start, scenario.basis), 1)
    ]
    return pl.DataFrame(rows)


def _normal_cost_effects(values: Revaluation, scenario: Scenario) -> dict[str, float]:
    before, amended, repriced, retrended = steps(scenario.prior_basis, basis := scenario.basis)
    changes = {"plan_change": (before, amended), "assumption_change": (retrended, basis)}
    if basis.is_health:
        changes |= {"premiums": (amended, repriced), "trend": (repriced, retrended)}
    return {
        name: values.total_effect("normal_cost", *bases)
        - values.total_effect("member_contributions", *bases)
        for name, bases in changes.items()
    }
