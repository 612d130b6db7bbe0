"""Entering a year in the ledger: assets, funded status and new layers."""

from dataclasses import replace
from functools import partial

from entryage.funding.amortization import Unfunded
from entryage.funding.assets.financials import Changes, Statements
from entryage.funding.assets.gain_sharing import SideFund
from entryage.funding.assets.opening import opening_history, with_stated_returns
from entryage.funding.assets.smoothing import History, smooth
from entryage.funding.costs import GroupCost, added_layers
from entryage.funding.ledger import Ledger, Opening
from entryage.funding.roll_forward import RollForward
from entryage.funding.spread_gain import funded_status, to_amortize
from entryage.plan.basis import Basis
from entryage.plan.policy.amortization import LayerSource
from entryage.plan.types import TRUST
from entryage.vectorized import known, quotient


def close_year(
    brought: Ledger | Opening,
    statements: Statements,
    costs: list[GroupCost],
    prior: Basis,
    basis: Basis,
) -> Ledger:
    """`prior` is the basis that was in force during the year just ended."""
    funding, is_first_year = basis.plan.funding, isinstance(brought, Opening)
    old = prior.governing.plan  # its terms govern the trust
    past = history_of(brought, statements[TRUST], prior, basis)
    value = partial(smooth, statements[TRUST], past, prior=old, year=basis.valuation_date.year)
    as_before = smoothed = value(funding.smoothing)
    if funding.smoothing != old.funding.smoothing:
        as_before = value(old.funding.smoothing)
    if basis.valuation.restarts_at_market:
        smoothed = smoothed.at_market()

    year = RollForward(brought, statements, as_before.trust, costs, prior, basis)
    names, trust = funding.funds("own_statements"), smoothed.trust
    own_funds = [_own_fund(name, statements.get(name, Changes())) for name in names]
    funds = [*own_funds, *year.reserves.values()]
    market = statements[basis.program].closing_net_position + sum(x.balance for x in own_funds)
    if split := basis.valuation.program_assets:
        market = split.part_of(trust.market_assets, basis.program)
    held = trust.valuation_assets(market)
    method_change = (
        None if as_before is smoothed else as_before.trust.valuation_assets(market) - held
    )
    assets = held - sum(fund.balance for fund in funds)

    shares = _asset_shares(costs, basis.valuation.asset_split)
    groups, unfunded, added = [], [], added_layers(costs, basis)
    for cost in costs:
        name, own = cost.cost_group, assets * shares[cost.cost_group]
        parts = _plan_changes(cost, known(year.experience.increase_paid_from_reserve), basis)
        has_own_layer = funding.amortization.trend_as == "assumption_change"
        parts["assumption_change"] = cost.assumption_change + cost.trend_change * has_own_layer
        parts["method_change"] = known(method_change) * shares[name] + cost.method_change
        parts |= {source: amount * shares[name] for source, amount in year.new_layers.items()}
        whole = Unfunded(name, cost.aal - own, parts, added[name])
        unfunded.append(to_amortize(whole, year.layers, prior, basis, is_first_year=is_first_year))
        groups.append(funded_status(cost, own, unfunded[-1].uaal, basis))
    layers = year.amortizer.amortize(unfunded, year.layers, is_first_year=is_first_year)
    expenses = _expense_allowance(statements[basis.program], basis)
    experience = replace(
        year.experience, method_change=method_change or None, expense_allowance=expenses
    )
    return Ledger(smoothed, funds, experience, costs, groups, layers)


def history_of(brought: Ledger | Opening, trust: Changes, prior: Basis, basis: Basis) -> History:
    if isinstance(brought, Ledger):
        return with_stated_returns(brought.assets.a_year_on(prior.governing.plan), basis)
    return with_stated_returns(
        brought.history or opening_history(brought.gains, trust, basis), basis
    )


def _expense_allowance(statement: Changes, basis: Basis) -> float:
    if basis.valuation.admin_expenses is not None:
        return basis.valuation.admin_expenses
    policy = basis.plan.funding.admin_expenses
    return statement.admin_expenses if policy == "last_year" else policy


def _plan_changes(cost: GroupCost, from_reserve: float, basis: Basis) -> dict[LayerSource, float]:
    """Less the added layers, which have terms of their own. A reserve pays only for pensioners."""
    whole = cost.plan_change - cost.added_liability - from_reserve
    if basis.plan.funding.amortization.periods.inactive_plan_change is None:
        return {"plan_change": whole}
    inactive = cost.inactive_plan_change - from_reserve
    return {"plan_change": whole - inactive, "inactive_plan_change": inactive}


def _own_fund(name: str, own: Changes) -> SideFund:
    paid_out = own.benefits_and_refunds + own.admin_expenses
    opening, paid_in = own.opening_net_position, own.net_cash_flow + paid_out
    return SideFund(name, opening, paid_in, own.total_return, paid_out, own.closing_net_position)


def _asset_shares(costs: list[GroupCost], split: dict[str, float] | None) -> dict[str, float]:
    weights = split or {cost.cost_group: cost.aal for cost in costs}
    total = sum(weights.values())
    return {name: quotient(weight, total, 1 / len(weights)) for name, weight in weights.items()}
