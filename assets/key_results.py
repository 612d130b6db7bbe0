"""The headline figures, and their tie-out to published ones."""

import polars as pl

from assets import inputs
from assets.contributions import contributions
from assets.cost_sharing import cost_sharing
from assets.forecast import forecast
from assets.gain_loss import gain_loss
from assets.ledger import stored_ledger
from assets.results import Tables
from assets.risk import risk
from assets.stage import Check, Outcome, stage
from assets.year import Scenario, Year
from entryage.experience import unfunded
from entryage.funding.contributions import WHOLE_PLAN
from entryage.plan.types import PENSION
from entryage.results.key_results import TOTAL, Valuation, summarize
from entryage.results.measures import HEADLINES
from entryage.results.tie_out import describe_misses, tie_out
from schemas import accounting, experience, funding, liabilities, projection
from schemas.results import KeyResults, TieOut

TIES_OUT = Check(
    "tie_out", "Each published figure is within its tolerance of ours.", is_blocking=False
)


@stage(contributions, gain_loss, cost_sharing, risk, forecast, checks=[TIES_OUT])
def key_results(year: Year) -> Outcome:
    """The headline figures, one row a measure, and each published figure beside ours."""
    return with_tie_out(year, year.for_each_program(_summarize)[KeyResults])


def with_tie_out(year: Year, results: pl.DataFrame) -> Outcome:
    compared = tie_out(results, inputs.read_published(year.files))
    shown = results.filter(pl.col("measure").is_in(list(HEADLINES)), program=PENSION, split=TOTAL)
    name = pl.format("{} ({})", "measure", "scenario")
    return Outcome(
        {TieOut: compared, KeyResults: results},
        dict(shown.select(name, "value").iter_rows()),
        {TIES_OUT: describe_misses(compared)},
    )


def _summarize(scenario: Scenario) -> Tables:
    tables = (
        accounting.TotalPensionLiability,
        accounting.NetPensionLiability,
        accounting.PensionExpense,
        projection.RiskMeasures,
    )
    totals = [row for table in tables for row in scenario.read(table).to_dicts()]
    cost = "annual_opeb_cost" if scenario.basis.is_health else "annual_pension_cost"
    totals += scenario.read(accounting.AnnualCosts).rename({"annual_cost": cost}).to_dicts()
    basis = scenario.basis
    if len(coming := scenario.read(liabilities.ExpectedPayments)):
        paid = coming.filter(payment_year=basis.year_ending)["benefit_payments"].sum()
        totals.append({"next_year_benefit_payments": paid})
    if len(owed := scenario.read(funding.Settlements).filter(year_beginning=basis.year_beginning)):
        totals.append({"settlement_payment": owed["additional_payment"].sum()})
    next_year = scenario.read(funding.NextYearRates).filter(sub_plan=WHOLE_PLAN)
    totals += next_year.select(pl.all().name.prefix("next_year_")).to_dicts()
    if amounts := dict(scenario.read(experience.GainLoss).select("source", "amount").iter_rows()):
        totals.append(unfunded.measures(amounts))
    valuation = Valuation(
        basis,
        scenario.census,
        scenario.read(liabilities.MemberLiabilities),
        scenario.statement.closing_net_position,
        stored_ledger(scenario),
        totals,
    )
    return {KeyResults: summarize(valuation)}
