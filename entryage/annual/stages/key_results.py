"""The headline figures, and their tie-out to published ones."""

import polars as pl

from entryage.annual.inputs import files as inputs
from entryage.annual.stage import Caution, Outcome, stage
from entryage.annual.stages.contributions import contributions
from entryage.annual.stages.cost_sharing import cost_sharing
from entryage.annual.stages.forecast import forecast
from entryage.annual.stages.gain_loss import gain_loss
from entryage.annual.stages.ledger import stored_ledger
from entryage.annual.stages.risk import risk
from entryage.annual.year import Scenario
from entryage.experience import unfunded
from entryage.funding.paying.contributions import WHOLE_PLAN
from entryage.funding.paying.fixed_rates import FixedContribution
from entryage.results.key_results import TOTAL, Valuation, summarize
from entryage.results.measures import HEADLINES
from entryage.results.tie_out import describe_misses, tie_out
from entryage.tables.results import accounting, experience, funding, liabilities, projection
from entryage.tables.results.key_results import KeyResults, TieOut

TIES_OUT = Caution("tie_out", "Each published figure is within its tolerance of ours.")


@stage(contributions, gain_loss, cost_sharing, risk, forecast, per="scenario", checks=[TIES_OUT])
def key_results(scenario: Scenario) -> Outcome:
    """The headline figures, one row a measure, and each published figure beside ours."""
    return with_tie_out(scenario, pl.concat(map(_summarize, scenario.programs)))


def with_tie_out(scenario: Scenario, results: pl.DataFrame) -> Outcome:
    published = inputs.read_published(scenario.year.inputs.files).filter(scenario=scenario.name)
    compared = tie_out(results.with_columns(scenario=pl.lit(scenario.name)), published)
    is_headline = pl.col("measure").is_in(list(HEADLINES))
    shown = results.filter(is_headline, program=scenario.program, split=TOTAL)
    return Outcome(
        {TieOut: compared, KeyResults: results},
        {f"{name} ({scenario})": x for name, x in shown.select("measure", "value").iter_rows()},
        {TIES_OUT: describe_misses(compared)},
    )


def _summarize(scenario: Scenario) -> pl.DataFrame:
    tables = (
        accounting.TotalPensionLiability,
        accounting.NetPensionLiability,
        accounting.PensionExpense,
        projection.RiskMeasures,
    )
    totals = [row for table in tables for row in scenario.read(table).to_dicts()]
    cost = scenario.benefits.annual_cost
    totals += scenario.read(accounting.AnnualCosts).rename({"annual_cost": cost}).to_dicts()
    basis = scenario.basis
    if len(coming := scenario.read(liabilities.ExpectedPayments)):
        paid = coming.filter(payment_year=basis.year_ending)
        implicit = scenario.read(liabilities.BenefitLiabilities)["implicit_aal"].sum()
        totals.append({"next_year_benefit_payments": paid["benefit_payments"].sum()})
        totals.append({"next_year_implicit_payments": paid["implicit_payments"].sum()})
        totals.append({"implicit_aal": implicit})
    if len(owed := scenario.read(funding.Settlements).filter(year_beginning=basis.year_beginning)):
        totals.append({"settlement_payment": owed["additional_payment"].sum()})
    next_year = scenario.read(funding.NextYearRates).filter(sub_plan=WHOLE_PLAN)
    totals += next_year.select(pl.all().name.prefix("next_year_")).to_dicts()
    if amounts := dict(scenario.read(experience.GainLoss).select("source", "amount").iter_rows()):
        totals.append(unfunded.measures(amounts))
    members = scenario.read(liabilities.MemberLiabilities)
    books = stored_ledger(scenario) if basis.plan.has_trust else None
    reasonable = scenario.read(funding.ReasonableContributions)
    totals += reasonable.select(pl.all().name.prefix("reasonable_")).to_dicts()
    market = scenario.funding_statements[scenario.program].closing_net_position
    fixed = scenario.records(FixedContribution, funding.FixedContributions)
    outlook = scenario.read(funding.FundingOutlook)
    return summarize(
        Valuation(basis, scenario.census, members, market, books, fixed, outlook, totals)
    )
