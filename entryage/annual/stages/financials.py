"""The financial statements."""

from entryage.annual.inputs import accounting as accounting_inputs
from entryage.annual.inputs import files as inputs
from entryage.annual.inputs.statements import NOTHING_EXPECTED, read_statements
from entryage.annual.stage import Outcome, Tables, stage
from entryage.annual.stages.plan_definition import plan_definition
from entryage.annual.year import Scenario
from entryage.funding.assets.financials import changes_of, statements_of
from entryage.plan.types import TRUST
from entryage.tables.results import accounting
from entryage.tables.results.funding import FinancialStatements, PastValuations
from entryage.tables.results.liabilities import ExpectedPayments


@stage(plan_definition, per="year", last_years=["financials", "liabilities"])
def financials(scenario: Scenario) -> Outcome:
    """The statements of fiduciary net position and of its changes, one row a line. They foot, roll
    from opening to closing, and open where last year closed. With them, any list of employers,
    investment flows, asset allocation and past valuations."""
    last, files, basis = scenario.year.last, scenario.year.inputs.files, scenario.basis
    last_year = last.read(FinancialStatements) if last else None
    statements = read_statements(files, basis, last_year, _expected(scenario))
    by_program = statements_of(statements)
    own = by_program[basis.program]
    tables: Tables = {
        FinancialStatements: statements,
        PastValuations: inputs.read_past_valuations(files),
        accounting.Employers: accounting_inputs.read_employers(
            files, by_program, basis.plan.has_trust
        ),
        accounting.InvestmentFlows: accounting_inputs.read_investment_flows(files, basis, own),
        accounting.AssetAllocation: accounting_inputs.read_asset_allocation(files),
    }
    position = changes_of(statements, TRUST).closing_net_position
    return Outcome(tables, {"net_position": round(position)})


def _expected(scenario: Scenario) -> tuple[float, float]:
    """The past year's explicit and implicit subsidies, by last year's valuation."""
    if scenario.basis.plan.has_trust or (last := scenario.year.last) is None:
        return NOTHING_EXPECTED
    rows = last.read(ExpectedPayments).filter(payment_year=scenario.basis.fiscal_year)
    whole, implicit = (float(rows[x].sum()) for x in ("benefit_payments", "implicit_payments"))
    return round(whole - implicit, 2), round(implicit, 2)
