"""The pensions, refunds and DROP accounts that the tiers define."""

from entryage.plan.policy.accounting import ProjectedContributions
from entryage.plan.policy.forecast import Forecast
from entryage.valuation.arithmetic.arrays import Array
from entryage.valuation.contingencies.careers import Careers
from entryage.valuation.contingencies.rows import Rows
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.drop import cash_flows_in_drop
from entryage.valuation.payments.flows import CashFlows
from entryage.valuation.payments.former_members import FormerMembers
from entryage.valuation.programs.program import Program


class PensionProgram(Program):
    annual_cost = "annual_pension_cost"
    pays_pensions = True

    @property
    def has_drop(self) -> bool:
        return any(tier.drop for tier in self.basis.plan.tiers.values())

    def entry_age(self, careers: Careers) -> EntryAge:
        return EntryAge(careers)

    def in_drop(self, rows: Rows) -> tuple[CashFlows, Array]:
        return cash_flows_in_drop(rows)

    def former_members(self, rows: Rows, status: str) -> CashFlows:
        return FormerMembers(rows, status).cash_flows

    def contributions_in(self, forecast: Forecast) -> ProjectedContributions:
        return forecast.contributions
