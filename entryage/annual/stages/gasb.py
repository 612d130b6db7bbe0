"""GASB 67 and 68, or 74 and 75, for the plan as a whole."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import polars as pl

from entryage.accounting import discount_rate, expense, total_liability
from entryage.accounting.deferrals import Deferral, recognition_period
from entryage.accounting.history import this_years_row, unfooted_years
from entryage.accounting.net_pension_liability import net_pension_liability
from entryage.annual.inputs import accounting as accounting_inputs
from entryage.annual.stage import Caution, Check, Faults, Outcome, Tables, stage
from entryage.annual.stages import discount_rate as discounting
from entryage.annual.stages.annual_cost import annual_costs
from entryage.annual.stages.ledger import ledger
from entryage.annual.stages.liabilities import added_layers_at, revaluation
from entryage.annual.year import Scenario
from entryage.records import from_frame, to_frame
from entryage.tables.results import accounting
from entryage.tables.results.liabilities import MemberLiabilities

EXPENSE_AGREES = Check(
    "expense_reconciles",
    "Pension expense is the change in the net pension liability, plus contributions, less the "
    "change in net deferred outflows.",
)
RECORD_SUPPORTS = Caution(
    "record_supports_projection",
    "Employers have lately paid about the share of the determined contribution that is projected.",
)
LAST_RATE_KNOWN = Caution(
    "last_rate_is_known",
    "In a first year, the history's discount rate is not at odds with last year's interest rate.",
)
PAYMENTS_STATED = Caution(
    "health_payments_are_stated",
    "The year says what the employer paid in health benefits, where its expense depends on that.",
)
HISTORY_FOOTS = Caution(
    "history_foots", "In the history that a first year brings in, each year's changes add up."
)
CHECKS = EXPENSE_AGREES, RECORD_SUPPORTS, LAST_RATE_KNOWN, PAYMENTS_STATED, HISTORY_FOOTS


@dataclass(frozen=True)
class Past:
    """What last year, or the opening folder, hands over."""

    history: pl.DataFrame
    deferrals: list[Deferral]
    net_deferred: float
    last_year: dict[str, Any]


@stage(ledger, per="program", last_years=["gasb", "contributions"], checks=CHECKS)
def gasb(scenario: Scenario) -> Outcome:
    """The test of the discount rate, the total and net pension liability and their changes,
    expense, deferred outflows and inflows, and the ten-year schedules. Under the earlier standards,
    the annual cost and net obligation."""
    current = _account(scenario) if scenario.basis.has_current_standards else Outcome()
    return replace(current, tables=current.tables | annual_costs(scenario))


def _past(scenario: Scenario) -> Past:
    last_year, files = scenario.basis.fiscal_year - 1, scenario.year.inputs.files
    if last := scenario.continues_from:
        history = last.handed_over(accounting.GasbHistory)
        deferrals = from_frame(Deferral, last.handed_over(accounting.Deferrals))
        deferred = float(last.read(accounting.Deferrals)["balance"].sum())
    else:
        history = accounting_inputs.read_opening_history(files, scenario.program)
        history = history.with_columns(is_supplied=True)
        if not scenario.basis.plan.has_trust:
            history = history.with_columns(pl.col("fiduciary_net_position").fill_null(0.0))
        brought_in = accounting_inputs.read_opening_deferrals(files, scenario.program)
        deferrals = [each for each in brought_in if not each.employer]
        deferrals = as_rounded(deferrals, scenario)
        deferred = sum(each.balance(last_year) for each in deferrals)
    rows = history.filter(fiscal_year=last_year).to_dicts() or [{}]
    return Past(history, deferrals, deferred, {k: v for k, v in rows[0].items() if v is not None})


def as_rounded(deferrals: list[Deferral], scenario: Scenario) -> list[Deferral]:
    is_rounded = scenario.basis.plan.accounting.recognizes_whole_dollars
    return [replace(each, is_rounded=is_rounded) for each in deferrals]


def _account(scenario: Scenario) -> Outcome:
    basis, statement, past = scenario.basis, scenario.statement, _past(scenario)
    is_tested = basis.plan.has_trust and not basis.supplied
    projection = discounting.project_fund(scenario) if is_tested else []
    total = _total_liability(scenario, projection, past)
    if total is None:
        return Outcome({accounting.GasbHistory: past.history})
    total = total.with_added(partial(added_layers_at, scenario), is_new=True)
    total = total.with_added(partial(added_layers_at, scenario, is_carried=True), is_new=False)

    def stated(name: str) -> float | None:
        given: float | None = getattr(basis.supplied, name, None)
        return past.last_year.get(f"next_{name}") if given is None else given

    opening = past.last_year.get("tpl")
    accounts = net_pension_liability(total, opening, stated("service_cost"), statement, basis)
    year, life = basis.fiscal_year, stated("service_life") or total.next_service_life
    period = recognition_period(life, basis.plan.accounting)
    investment = expense.investment_deferral(
        past.deferrals, statement, scenario.invested_under, year
    )
    deferrals = expense.carry_deferrals(past.deferrals, accounts, investment, period)
    deferrals = as_rounded(deferrals, scenario)
    charged = expense.pension_expense(accounts, statement, deferrals, investment, life, period)
    faults: Faults = {}
    if scenario.is_baseline and not scenario.continues_from:
        faults[HISTORY_FOOTS] = unfooted_years(past.history)
    if charged:
        deferred = charged.deferred_outflows - charged.deferred_inflows
        implied = expense.expense_by_balances(accounts, statement, past.net_deferred, deferred)
        # The statements themselves may be out by their rounding.
        if abs((own := charged.pension_expense) - implied) > 1 + 1e-12 * accounts.tpl:
            faults[EXPENSE_AGREES] = [f"{scenario}: {own:,.2f} against {implied:,.2f}"]

    flows = scenario.read(accounting.InvestmentFlows)
    flows = flows if basis.governs_trust else flows.clear()
    row = this_years_row(accounts, total, statement, flows, basis)
    history = pl.concat([past.history, row], how="diagonal_relaxed").sort("fiscal_year")
    if scenario.is_baseline:  # whose inputs the others share
        for first in projection[:1]:
            faults[RECORD_SUPPORTS] = discounting.overstated_contributions(scenario, history, first)
        faults[LAST_RATE_KNOWN] = discounting.doubtful_last_rate(scenario, total)
        faults[PAYMENTS_STATED] = _unstated_payments(scenario, total) if charged else ()
    tables: Tables = {
        accounting.DiscountRateProjection: to_frame(projection),
        accounting.TotalPensionLiability: to_frame([total]),
        accounting.NetPensionLiability: to_frame([accounts]),
        accounting.PensionExpense: to_frame([charged] if charged else []),
        accounting.Deferrals: to_frame(deferrals).with_columns(
            recognized=pl.Series([each.recognized(year) for each in deferrals]),
            balance=pl.Series([each.balance(year) for each in deferrals]),
        ),
        accounting.GasbHistory: history,
    }
    return Outcome(tables, {"tpl": round(accounts.tpl), "npl": round(accounts.npl)}, faults)


def _unstated_payments(scenario: Scenario, total: total_liability.TotalLiability) -> Iterator[str]:
    paid, has_trust = scenario.basis.valuation.paid_by_employer, scenario.basis.plan.has_trust
    is_expected = not has_trust and scenario.year.last is not None
    if not has_trust and (paid is None or paid.explicit is None):
        taken = "what the last valuation expected" if is_expected else "0"
        yield f"valuation.yaml has no paid_by_employer.explicit, so it is taken to be {taken}"
    if total.implicit_tpl and not is_expected and (paid is None or paid.implicit is None):
        otherwise = ", or 0 if the statements have it" * has_trust
        yield (
            "the health liability has an implicit subsidy, which counts as a benefit payment. Give "
            f"the past year's as paid_by_employer.implicit{otherwise}"
        )


def _total_liability(
    scenario: Scenario, projection: list[discount_rate.ProjectedYear], past: Past
) -> total_liability.TotalLiability | None:
    basis, prior, last = scenario.basis, scenario.prior_basis, scenario.continues_from
    members = scenario.benefits.provided_for(scenario.as_valued.read(MemberLiabilities))
    life = float(members["future_service"].sum()) / max(len(members), 1)
    rate = discounting.single_rate(basis, projection)
    last_rate = past.last_year.get("single_discount_rate")
    last_rate = last_rate or discounting.likely_last_rate(scenario, rate)
    if basis.supplied:
        return total_liability.supplied_liability(basis.supplied, rate, last_rate, life)

    values, paid = revaluation(scenario), scenario.statement.benefits_and_refunds
    method = (
        total_liability.RolledForward(values, revaluation(last), prior, paid)
        if last and basis.plan.accounting.measurement == "rolled_forward"
        else total_liability.Direct(values)
    )
    measured = total_liability.measure_liability(method, rate, last_rate, life, prior, basis)
    crossover = next((year.payment_year for year in projection if not year.is_funded), None)
    return replace(measured, crossover_year=crossover)
