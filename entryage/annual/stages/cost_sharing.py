"""GASB 68 and 75 for each employer of a cost-sharing plan."""

from collections.abc import Iterator

import polars as pl

from entryage.accounting.cost_sharing import Collective, allocate, proportions_of
from entryage.accounting.deferrals import Deferral
from entryage.accounting.expense import PensionExpense
from entryage.accounting.net_pension_liability import NetPensionLiability
from entryage.annual.inputs import accounting as accounting_inputs
from entryage.annual.stage import Caution, Outcome, Tables, stage
from entryage.annual.stages.gasb import as_rounded, gasb
from entryage.annual.year import Scenario, Year
from entryage.funding.assets.financials import ROUNDING
from entryage.plan.types import PENSION
from entryage.records import from_frame
from entryage.tables.results import accounting

CAN_SHARE = Caution(
    "shares_are_allocated",
    "A cost-sharing plan has its employers, their last proportions, and the collective amounts.",
)


@stage(gasb, per="program", last_years=["cost_sharing"], checks=[CAN_SHARE])
def cost_sharing(scenario: Scenario) -> Outcome:
    """Each contributor's share of the liability, expense and deferrals, and its own deferrals from
    changes in proportion and contribution differences. Empty without a list of employers."""
    tables, last = _share(scenario), scenario.year.last
    listed = len(_listed(scenario.year, scenario.program))
    faults = []
    if listed and not tables and scenario.is_baseline:
        faults.append("no shares: opening/history.csv needs last year's tpl and next_service_cost")
    if not listed and last and len(_listed(last, scenario.program)):
        faults.append("no employers.csv, so last year's employers' own deferrals are not carried")
    if tables and tables[accounting.EmployerShares]["last_proportion"].has_nulls():
        faults.append(
            "employers.csv has no last_proportion, so proportions are taken not to have changed"
        )
    if tables and scenario.is_baseline:
        faults += _disagreements(scenario)
    return Outcome(tables, {"employers": listed}, {CAN_SHARE: faults})


def _disagreements(scenario: Scenario) -> Iterator[str]:
    """With the year's own figures, as when last year's list is used again."""
    listed = _listed(scenario.year, scenario.program)
    own, statement = float(listed["contributions"].sum()), scenario.statement
    if not scenario.basis.plan.has_trust and own - statement.employer_contributions >= ROUNDING:
        paid = f"{statement.employer_contributions:,.0f}"
        yield f"employers.csv has contributions of {own:,.0f}, but only {paid} was paid in all"
    later = listed["contributions_after_measurement"]
    stated = scenario.basis.valuation.contributions_after_measurement
    if later.count() and stated is not None and abs(float(later.sum()) - stated) >= ROUNDING:
        yield (
            f"contributions_after_measurement are {later.sum():,.0f} in employers.csv, but "
            f"{stated:,.0f} in valuation.yaml"
        )


def _listed(year: Year, program: str) -> pl.DataFrame:
    """Earlier versions listed only a pension's, and did not say so."""
    return year.read(accounting.Employers).filter(pl.col("program").fill_null(PENSION) == program)


def _share(scenario: Scenario) -> Tables:
    year, listed = scenario.basis.fiscal_year, _listed(scenario.year, scenario.program)
    expense = scenario.record_if_any(PensionExpense, accounting.PensionExpense)
    if listed.is_empty() or expense is None:
        return {}
    stated = dict(listed.select("employer", pl.col("last_proportion").fill_null(0)).iter_rows())
    proportions, kinds = stated, {}
    if last := scenario.continues_from:
        own = from_frame(Deferral, last.handed_over(accounting.EmployerDeferrals))
        proportions = proportions_of(_listed(last.year, last.program)) or stated
        kinds = dict(last.read(accounting.EmployerShares).select("employer", "kind").iter_rows())
    else:
        brought_in = accounting_inputs.read_opening_deferrals(
            scenario.year.inputs.files, scenario.program
        )
        own = [each for each in brought_in if each.employer]
    accounts = scenario.record(NetPensionLiability, accounting.NetPensionLiability)
    deferrals = as_rounded(scenario.records(Deferral, accounting.Deferrals), scenario)
    has_trust = scenario.basis.plan.has_trust
    collective = Collective(year, accounts, expense, deferrals, scenario.statement, has_trust)
    result = allocate(listed, proportions, own, collective)
    has_left = ~pl.col("employer").is_in(listed["employer"].implode())
    last_kind = pl.col("employer").replace_strict(kinds, default=pl.col("kind"))
    shares = result.shares.with_columns(
        kind=pl.when(has_left).then(last_kind).otherwise("kind"),
        is_invented=scenario.basis.valuation.has_invented_employers,
    )
    return {
        accounting.EmployerShares: shares,
        accounting.EmployerDeferrals: result.deferrals,
        accounting.EmployerRecognition: result.recognition,
    }
