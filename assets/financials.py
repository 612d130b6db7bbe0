"""The financial statements."""

from assets import accounting_inputs, inputs
from assets.plan_definition import plan_definition
from assets.results import Tables
from assets.stage import Outcome, stage
from assets.year import Year
from entryage.funding.financials import changes_of
from entryage.plan.types import PENSION, TRUST
from schemas import accounting
from schemas.funding import FinancialStatements, PastValuations


@stage(plan_definition, last_years=["financials"])
def financials(year: Year) -> Outcome:
    """The statements of fiduciary net position and of its changes, one row a line. They foot, roll
    from opening to closing, and open where last year closed. With them, any list of employers,
    investment flows, asset allocation and past valuations."""
    last_year = year.last.read(FinancialStatements) if year.last else None
    files, basis = year.files, year.scenarios[0].basis
    statements = inputs.read_financials(files, basis, last_year)
    pension = changes_of(statements, PENSION)
    tables: Tables = {
        FinancialStatements: statements,
        PastValuations: inputs.read_past_valuations(files),
        accounting.Employers: accounting_inputs.read_employers(files, pension),
        accounting.InvestmentFlows: accounting_inputs.read_investment_flows(files, basis, pension),
        accounting.AssetAllocation: accounting_inputs.read_asset_allocation(files),
    }
    return Outcome(
        tables, {"net_position": round(changes_of(statements, TRUST).closing_net_position)}
    )
