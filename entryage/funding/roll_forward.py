"""Bringing last year's layers and reserves up to date, step by step."""

from dataclasses import replace
from typing import Any

from entryage.funding.amortization import Amortizer
from entryage.funding.assets.cash_timing import CashTiming, as_measured
from entryage.funding.assets.financials import Statements
from entryage.funding.assets.gain_sharing import SideFund, share_gain
from entryage.funding.assets.smoothing import TrustAssets
from entryage.funding.costs import GroupCost
from entryage.funding.ledger import Experience, Ledger, Opening
from entryage.funding.paying.contributions import contributions, minimums_in_force
from entryage.plan.basis import Basis
from entryage.plan.interest import Terms
from entryage.plan.policy.amortization import LayerSource
from entryage.plan.policy.cost_methods import FROZEN
from entryage.plan.types import TRUST
from entryage.vectorized import either, greater, known, lesser, quotient


class RollForward:
    """Leaves `layers` and `reserves` as of this valuation, and `new_layers` to be opened."""

    def __init__(
        self,
        last: Ledger | Opening,
        statements: Statements,
        trust: TrustAssets,
        costs: list[GroupCost],
        prior: Basis,
        basis: Basis,
    ) -> None:
        self.prior, self.basis, self.funding = prior, basis, basis.plan.funding
        self.new_layers: dict[LayerSource, float] = {}
        highest = last.highest_funded_ratio if isinstance(last, Ledger) else 0
        self.amortizer = Amortizer(prior.plan, basis.plan, basis.valuation_date, highest)
        self.experience = Experience(highest)
        if isinstance(last, Opening):
            self._record(actuarial_return=basis.valuation.actuarial_return)
            as_stated = replace(self.amortizer, prior=last.plan or prior.plan)
            self.layers = list(as_stated.reschedule(last.layers, over_whole_term=False))
            self.reserves = {
                name: SideFund(name, None, None, None, None, last.reserves.get(name, 0))
                for name in self.funding.funds("reserve")
            }
            return

        self.layers = self.amortizer.carry(last.layers)
        rate, gain = self._measure_return(last, statements, trust)
        balances = {fund.fund: fund.balance for fund in last.funds}
        self.reserves = {
            name: SideFund.rolled(name, balances.get(name, 0), 0, balances.get(name, 0) * rate, 0)
            for name in self.funding.funds("reserve")
        }
        self._share_gain(last, trust, costs, rate, gain)
        self._settle_contributions(last, statements)
        self._apply_credits()
        is_reset = self.funding.amortization.reamortize.applies(self.year, last.funded_ratio)
        self.layers = list(self.amortizer.reschedule(self.layers, over_whole_term=is_reset))

    @property
    def year(self) -> int:
        return self.basis.year_beginning

    def _record(self, **figures: Any) -> None:
        self.experience = replace(self.experience, **figures)

    def _post(self, name: str, additions: float = 0, deductions: float = 0) -> None:
        fund = self.reserves[name]
        added, taken = known(fund.additions) + additions, known(fund.deductions) + deductions
        opening, interest = known(fund.opening_balance), known(fund.interest)
        self.reserves[name] = SideFund.rolled(name, opening, added, interest, taken)

    def _measure_return(
        self, last: Ledger, statements: Statements, trust: TrustAssets
    ) -> tuple[float, float]:
        plan, opening = self.prior.governing.plan, last.trust.actuarial_assets
        changes = as_measured(statements[TRUST], plan)
        invested = CashTiming.of(plan).average_invested(changes, opening)
        rate = self.basis.valuation.actuarial_return
        if rate is None:
            rate = quotient(trust.actuarial_assets - opening - changes.net_cash_flow, invested)
        gain = (rate - plan.assumptions.interest_rate) * invested
        self._record(actuarial_return=rate, actuarial_return_gain=gain)
        return rate, gain

    def _share_gain(
        self, last: Ledger, trust: TrustAssets, costs: list[GroupCost], rate: float, gain: float
    ) -> None:
        if (policy := self.funding.gain_sharing) is None:
            return
        growth = quotient(trust.actuarial_assets, last.trust.actuarial_assets, 1.0)
        index = last.experience.threshold_index * (greater(growth, 1.0) if policy.is_indexed else 1)
        one_percent = sum(known(cost.one_percent_increase_cost) for cost in costs)
        opening = known(self.reserves[policy.reserve].opening_balance)
        shared = share_gain(
            policy,
            gain=gain,
            threshold=policy.threshold * index,
            reserve=opening,
            actuarial_return=rate,
            increase_cost=self.basis.valuation.benefit_increase * 100 * one_percent,
            one_percent_cost=one_percent,
            funded_ratio=last.funded_ratio,
        )
        credited = 0.0
        for schedule, amount in shared.to_schedules.items():
            self.layers, used = self.amortizer.credit(self.layers, schedule, amount)
            credited = credited + used
        flows = shared.to_reserve, shared.reserve_interest, shared.increase_paid
        self.reserves[policy.reserve] = SideFund.rolled(policy.reserve, opening, *flows)
        self.new_layers["gain_sharing"] = shared.to_reserve
        self._record(
            threshold_index=index,
            gain_threshold=policy.threshold * index,
            gain_to_schedules=credited,
            gain_to_reserve=shared.to_reserve,
            reserve_cap=shared.reserve_cap,
            increase_paid_from_reserve=shared.increase_paid,
            increase_allowed=policy.limits_at(last.funded_ratio)[0],
        )

    def _settle_contributions(self, last: Ledger, statements: Statements) -> None:
        """What employers paid against what they owed, with interest to the year's end."""
        old = self.prior.plan.funding
        has_layer = self.funding.contribution_variance or old.cost_method.name == FROZEN
        if not (old.minimum_rates or has_layer):
            return
        owed, terms = contributions(last, self.prior), Terms.of(self.prior.plan)
        for minimum, where in minimums_in_force(last.layers, self.prior.plan):
            if minimum.excess_to in self.reserves:
                excess = either(where, sum(each.minimum_addition for each in owed))
                self._post(str(minimum.excess_to), additions=terms.a_year_on(0, -excess))
        if not has_layer:
            return
        variance = self.basis.valuation.contribution_variance
        if variance is None:
            statement = statements[self.basis.program]
            flows = CashTiming.of(self.prior.plan).contributed(statement)
            paid = sum(amount * terms.interest(1 - months / 12) for amount, months in flows)
            variance = terms.a_year_on(0, -sum(each.employer_contribution for each in owed)) - paid
        self.layers, left = self.amortizer.settle_variance(self.layers, variance)
        self.new_layers["contribution_variance"] = left
        self._record(contribution_variance=variance)

    def _apply_credits(self) -> None:
        for credit in self.basis.valuation.credits:
            source, amount = credit.from_reserve, credit.amount
            amount = lesser(amount, self.reserves[source].balance) if source else amount
            self.layers, used = self.amortizer.credit(self.layers, credit.schedule, amount)
            if source:
                self._post(source, deductions=used)
