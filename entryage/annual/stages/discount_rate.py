"""The test of GASB's discount rate, from a scenario's stored cash flows and ledger."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from entryage.accounting import discount_rate
from entryage.accounting.total_liability import TotalLiability
from entryage.annual.stages.forecast import closed_group
from entryage.annual.year import Scenario
from entryage.plan.basis import Basis
from entryage.plan.policy.forecast import Forecast
from entryage.problems import InputError, Problem
from entryage.projection.entrants import FutureMembers
from entryage.valuation.revaluation import terms_of

LEAST_PAID = 0.5  # of what is projected for the coming year
LEAST_EFFECT = 0.00005  # on the single rate, for it to show when rounded to a basis point


def project_fund(scenario: Scenario) -> list[discount_rate.ProjectedYear]:
    basis, statement = scenario.basis, scenario.statement
    start = replace(closed_group(scenario), market_assets=statement.closing_net_position)
    years = discount_rate.project_fund(start, statement.admin_expenses, _future_members(scenario))
    interest, bond_rate = basis.plan.assumptions.interest_rate, basis.valuation.municipal_bond_rate
    if bond_rate is None and (dry := [year.payment_year for year in years if not year.is_funded]):
        at_nothing = discount_rate.discounted(years, interest, 0)
        if interest - discount_rate.single_rate(at_nothing, interest, 0) >= LEAST_EFFECT:
            reason = f"a rate, since the fund runs out in {dry[0]} in the scenario {scenario}"
            file = scenario.year.inputs.folder.valuation_file
            raise InputError([Problem(file, reason, column="municipal_bond_rate")])
    return discount_rate.discounted(years, interest, _bond_rate(basis))


def _bond_rate(basis: Basis) -> float:
    """A year may leave it out only if it could make no difference."""
    stated = basis.valuation.municipal_bond_rate
    return basis.plan.assumptions.interest_rate if stated is None else stated


def _future_members(scenario: Scenario) -> FutureMembers | None:
    """Those of the plan's forecast. Scenarios that value members alike share them."""
    basis, year = scenario.basis, scenario.year
    if (terms := basis.plan.forecast or Forecast()).group == "closed":
        return None
    key = FutureMembers, terms_of(basis), terms.new_entrants
    return year.once(key, lambda: FutureMembers.of(year.census, terms.new_entrants, basis))


def single_rate(basis: Basis, projection: list[discount_rate.ProjectedYear]) -> float:
    interest = basis.plan.assumptions.interest_rate
    if basis.supplied:
        return basis.supplied.single_discount_rate or interest
    if not basis.plan.has_trust:
        return interest
    return discount_rate.single_rate(projection, interest, _bond_rate(basis))


def likely_last_rate(scenario: Scenario, own_rate: float) -> float:
    """With no word of it: this year's baseline's, unless the interest rate has changed."""
    source = scenario if scenario.basis.supplied else scenario.baseline
    basis, was = source.basis, source.prior_basis.plan.assumptions.interest_rate
    if was != basis.plan.assumptions.interest_rate:
        return was
    if source.name == scenario.name:
        return own_rate
    if not basis.plan.has_trust:
        return was
    return source.year.once(("rate", str(source)), lambda: single_rate(basis, project_fund(source)))


def overstated_contributions(
    scenario: Scenario, history: pl.DataFrame, first: discount_rate.ProjectedYear
) -> Iterator[str]:
    """By the last five years' record, or with none, by the past year's statements."""
    policy, statement = scenario.basis.plan.accounting.projected_contributions, scenario.statement
    share, whose = policy.share(statement.closing_net_position), scenario.program
    if policy.rate_of_payroll is not None or policy.follows(scenario.basis.plan.funding.fixed):
        return
    recent = history.filter(
        pl.col("fiscal_year") > scenario.basis.fiscal_year - 5,
        pl.col("determined_contribution").cast(pl.Float64) > 0,
    )
    record = pl.col("actual_contribution").cast(pl.Float64) / pl.col("determined_contribution")
    if (paid := recent.select(record.mean()).item()) is not None:
        if paid <= share - 0.05:
            yield (
                f"employers paid {paid:.0%} of the determined {whose} contribution in the last "
                f"five years, but the test of the discount rate projects {share:.0%}"
            )
    elif policy.share_of_determined is None:
        paid = statement.employer_contributions + statement.nonemployer_contributions
        if paid < LEAST_PAID * (coming := first.employer_contributions):
            yield (
                f"employers paid {paid:,.0f} for {whose} last year, but the test of the discount "
                f"rate projects {coming:,.0f} for the next. Say what they will pay in "
                "accounting.projected_contributions"
            )


def doubtful_last_rate(scenario: Scenario, liability: TotalLiability) -> Iterator[str]:
    """In a first year, a lower rate in the history was either blended, or the interest rate."""
    if scenario.continues_from or not scenario.statement.opening_net_position:
        return
    last, rate = liability.last_discount_rate, liability.single_discount_rate
    was, now = (x.plan.assumptions.interest_rate for x in (scenario.prior_basis, scenario.basis))
    if last < was == now == rate:
        yield (
            f"opening/history.csv has a {scenario.program} discount rate of {last:.2%}, but last "
            f"year's interest rate is taken to be {was:.2%}. If it was {last:.2%} too, put "
            "that in plan.yaml, and this year's under `changes` in valuation.yaml"
        )
