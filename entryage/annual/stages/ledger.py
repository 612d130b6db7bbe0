"""The funding ledger, which each year hands to the next."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import polars as pl

from entryage.annual.inputs import files as inputs
from entryage.annual.stage import Caution, Check, Faults, Outcome, Tables, stage
from entryage.annual.stages.financials import financials
from entryage.annual.stages.identities import disagreements
from entryage.annual.stages.liabilities import liabilities
from entryage.annual.year import Scenario
from entryage.funding.amortization import Amortizer
from entryage.funding.assets.census_scale import scale_warnings
from entryage.funding.assets.gain_sharing import SideFund
from entryage.funding.assets.opening import history_warnings
from entryage.funding.assets.smoothing import Gain, Smoothed, TrustAssets
from entryage.funding.closing import close_year, history_of
from entryage.funding.costs import GroupCost
from entryage.funding.layers import Layer, inside
from entryage.funding.ledger import Experience, FundedStatus, Ledger, Opening
from entryage.plan.basis import Basis
from entryage.plan.types import TRUST
from entryage.projection.risk import life_expectancy
from entryage.records import to_frame
from entryage.tables.results import funding
from entryage.tables.results.liabilities import CostGroupLiabilities, ExpectedMembers

FOR_RETIREES = ("inactive_plan_change", "contingent_benefit")
LAYERS_AGREE = Check(
    "layers_sum_to_uaal", "Each cost group's layers add up to its unfunded or frozen liability."
)
SPLIT_AGREES = Caution(
    "asset_split_adds_up",
    "An asset split in dollars adds up to the valuation assets, and fixed rates by group have one.",
)
SAME_SCALE = Caution(
    "census_fits_statements",
    "The census's pay and pensions are of the size that the statements imply.",
)
INCREASE_ALLOWED = Caution(
    "increase_is_allowed",
    "This year's benefit increase is within the limit for last year's funded ratio.",
)
WITHIN_LIFETIMES = Caution(
    "paid_within_lifetimes",
    "No new layer for retirees' benefits runs for longer than they are expected to live.",
)
STAY_CLOSED = Caution(
    "layers_stay_closed",
    "No layer that is brought in with a shorter period is restarted by an open one.",
)
HISTORY_IS_KNOWN = Caution(
    "asset_history_is_known",
    "The asset method has the earlier years' figures that it needs, and they agree.",
)
RECEIVABLE_STATED = Caution(
    "receivable_is_stated", "A year that follows one with a receivable states its own."
)
CHECKS = [
    RECEIVABLE_STATED,
    LAYERS_AGREE,
    SPLIT_AGREES,
    HISTORY_IS_KNOWN,
    INCREASE_ALLOWED,
    SAME_SCALE,
    WITHIN_LIFETIMES,
    STAY_CLOSED,
]


@stage(liabilities, financials, per="program", last_years=["ledger"], checks=CHECKS)
def ledger(scenario: Scenario) -> Outcome:
    """Smoothed assets, side funds, funded status by cost group, and the smoothing and amortization
    layers, carried on from last year's or from the opening folder."""
    basis, brought = scenario.basis, _brought(scenario)
    statements = scenario.funding_statements
    costs = scenario.records(GroupCost, CostGroupLiabilities)
    closed = close_year(brought, statements, costs, _prior(scenario), basis)
    layers, groups = to_frame(closed.layers), to_frame(closed.groups)
    owed = "frozen_liability" if basis.plan.funding.cost_method.spreads_gains else "uaal"
    tables: Tables = {
        funding.FundingExperience: to_frame([closed.experience]),
        funding.AmortizationLayers: layers,
        funding.FundedStatus: groups,
    }
    if basis.governs_trust:
        tables[funding.AssetSmoothing] = to_frame([closed.trust])
        tables[funding.SmoothingLayers] = to_frame(closed.assets.gains, "deferred_gain")
        returns = closed.assets.returns
        tables[funding.AveragedReturns] = pl.DataFrame(
            {"return_year": list(returns), "rate": list(returns.values())}
        )
        tables[funding.SideFunds] = to_frame(closed.funds)
    faults: Faults = {
        LAYERS_AGREE: disagreements(
            scenario, to_frame(inside(closed.layers)), "balance", groups, owed
        ),
        INCREASE_ALLOWED: _increase_faults(scenario, closed.experience),
        WITHIN_LIFETIMES: lifetime_faults(scenario, closed.layers),
    }
    if basis.governs_trust and (
        scenario.is_baseline
        or basis.plan.funding.smoothing != scenario.baseline.basis.plan.funding.smoothing
    ):
        past = history_of(brought, trust := statements[TRUST], _prior(scenario), basis)
        faults[HISTORY_IS_KNOWN] = history_warnings(
            past, trust, basis, is_first=isinstance(brought, Opening)
        )
    if scenario.is_baseline:  # whose inputs the others share
        faults[SPLIT_AGREES] = _split_faults(scenario, closed.valuation_assets)
        if isinstance(brought, Opening):
            amortizer = Amortizer(basis.plan, basis.plan, basis.valuation_date)
            faults[STAY_CLOSED] = amortizer.reopened(brought.layers)
        if scenario.benefits.pays_pensions:
            year = scenario.statement
            faults[SAME_SCALE] = scale_warnings(scenario.census, year, basis.valuation)
        if (
            basis.governs_trust
            and scenario.prior_basis.valuation.receivable
            and not basis.valuation.receivable
        ):
            faults[RECEIVABLE_STATED] = [
                "last year had a receivable. If there is none now, give an amount of 0"
            ]
    headlines = {"valuation_assets": round(closed.valuation_assets), "uaal": round(closed.uaal)}
    return Outcome(tables, headlines, faults)


def stored_ledger(scenario: Scenario) -> Ledger:
    return Ledger(
        Smoothed(
            scenario.record(TrustAssets, funding.AssetSmoothing),
            scenario.records(Gain, funding.SmoothingLayers),
            dict(scenario.read(funding.AveragedReturns).select("return_year", "rate").iter_rows()),
        ),
        scenario.records(SideFund, funding.SideFunds) if scenario.basis.governs_trust else [],
        scenario.record(Experience, funding.FundingExperience),
        scenario.records(GroupCost, CostGroupLiabilities),
        scenario.records(FundedStatus, funding.FundedStatus),
        scenario.records(Layer, funding.AmortizationLayers),
    )


def _prior(scenario: Scenario) -> Basis:
    """A program's first year may not be the trust's."""
    if scenario.basis.governs_trust:
        return scenario.invested_under
    return replace(scenario.prior_basis, shares_trust_with=scenario.governing.prior_basis)


def _brought(scenario: Scenario) -> Ledger | Opening:
    if last := scenario.funded_from:
        return stored_ledger(last)
    if last := scenario.governing.funded_from:  # a program that is new to a running trust
        return Opening([], [], {}, history=stored_ledger(last).assets.a_year_on(last.basis.plan))
    opening = inputs.read_opening(scenario.year.inputs.files, scenario.basis)
    return replace(opening, plan=scenario.baseline.basis.plan)


def lifetime_faults(scenario: Scenario, layers: Iterable[Layer]) -> list[str]:
    """A layer's stated lifetime, or else that of the census's retirees."""
    faults, valuation = [], scenario.basis.valuation
    stated = {layer.name: layer.expected_lifetime for layer in valuation.layers}
    for layer in layers if scenario.benefits.pays_pensions else ():
        if layer.balance <= 0 or layer.established_date != valuation.measured_on:
            continue
        name, source, lifetime = layer.name, layer.source, stated.get(layer.name or "")
        is_increase = source == "plan_change" and not name and valuation.benefit_increase
        if lifetime is None and (source in FOR_RETIREES or is_increase):
            lifetime = life_expectancy(scenario.as_valued.read(ExpectedMembers))
        if lifetime is not None and layer.years_left > lifetime:
            faults.append(
                f"{scenario}: {name or source} is paid off over {layer.years_left} years, but "
                f"those who receive it are expected to live for {lifetime:.1f}"
            )
    return list(dict.fromkeys(faults))


def _increase_faults(scenario: Scenario, experience: Experience) -> Iterator[str]:
    granted, allowed = scenario.basis.valuation.benefit_increase, experience.increase_allowed
    if allowed is not None and granted > allowed:
        yield f"{scenario}: {granted:.2%} is above the {allowed:.2%} that the funded ratio allows"


def _split_faults(scenario: Scenario, assets: float) -> Iterator[str]:
    given = sum((scenario.basis.valuation.asset_split or {}).values())
    funding = scenario.basis.plan.funding
    if not given and funding.fixed and len(funding.cost_groups) > 1:
        yield (
            f"with no {scenario.program} asset_split, the cost groups are equally funded whatever "
            "their fixed rates have brought in, which distorts each one's funding period"
        )
    # Shares add to about 1 or 100; anything much larger is in dollars.
    if given > 1000 and abs(given - assets) > 1e-6 * abs(assets) + 10:
        whose = scenario.program
        yield f"the {whose} asset_split adds to {given:,.0f}; it was scaled to {assets:,.0f}"
