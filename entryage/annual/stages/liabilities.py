"""Valuing the census."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from entryage.annual.stage import Caution, Check, Faults, Outcome, Tables, stage
from entryage.annual.stages.census import census
from entryage.annual.stages.identities import disagreements
from entryage.annual.year import Scenario
from entryage.funding.added import AddedLiability, carried_on, newly_added, total, with_liabilities
from entryage.funding.costs import GroupCost, supplied_costs, valued_costs
from entryage.plan.basis import Basis
from entryage.plan.census_columns import IN_PAY
from entryage.problems import InputError, Problem, one_of
from entryage.project import BASELINE
from entryage.projection.flows import RunOff
from entryage.records import to_frame
from entryage.tables.results import liabilities as results
from entryage.valuation.health.cautions import Valuer
from entryage.valuation.liabilities import (
    Liabilities,
    expected_payments,
    value_census,
    value_members,
)
from entryage.valuation.revaluation import Revaluation, terms_of
from entryage.vectorized import quotient

PAYMENTS_AGREE = Check(
    "payments_discount_to_pvfb",
    "In each cost group, the expected payments discount to the members' present values.",
)
GROUPS_AGREE = Check(
    "members_sum_to_cost_groups", "Each cost group's liability is the sum of its members'."
)
CUT_IS_POSSIBLE = Caution(
    "added_layers_are_possible",
    "Negative added layers take away no more than pensions in pay are worth.",
)
HEALTH_IS_PLAIN = Caution(
    "health_values_are_plain",
    "Few health liabilities are negative, the census's coverage and subsidies are valued, and "
    "premiums and claims are renewed together.",
)
STILL_CARRIED = Caution(
    "added_layers_are_reviewed",
    "The year says whether the census now shows each earlier added layer's benefit.",
)
CHECKS = STILL_CARRIED, PAYMENTS_AGREE, GROUPS_AGREE, CUT_IS_POSSIBLE, HEALTH_IS_PLAIN
VALUED = (  # in the order of the fields of `Liabilities`
    *(results.MemberLiabilities, results.BenefitLiabilities, results.ExpectedPayments),
    *(results.ExpectedPayroll, results.ExpectedMembers, results.CostMethods),
)


@stage(census, per="program", last_years=["liabilities"], checks=CHECKS)
def liabilities(scenario: Scenario) -> Outcome:
    """Present values, accrued liability and normal cost by member, by benefit and by cost group,
    and expected payments, pay and members by year. Supplied figures fill only the cost groups."""
    people, basis = scenario.census, scenario.basis
    coming = partial(expected_payments, weights=[1.0], basis=basis)
    participants = scenario.benefits.participants(scenario.year.census, coming, _pvfb_on(basis))
    tables: Tables = {results.HealthParticipants: participants}
    carried = _carried(scenario)
    if basis.supplied and not basis.plan.has_trust:
        return Outcome(tables)
    if basis.supplied:
        tables |= _with_added(supplied_costs(people, basis.supplied, basis), carried, basis)
        faults: Faults = {
            CUT_IS_POSSIBLE: _cut_faults(scenario, None),
            STILL_CARRIED: _unreviewed(scenario, carried),
        }
        return Outcome(tables, faults=faults)

    values = valued(scenario)
    members, shared = values.members, _shared(scenario).knowing(basis, lambda: values.members)
    own = valued_costs(shared, members, scenario.prior_basis, basis)
    added = basis.valuation.added_liability + sum(x.amount for x in carried)
    tables |= dict(zip(VALUED, vars(values).values(), strict=True))
    tables[results.CostMethods] = values.methods.with_columns(pl.col("aal") + added)
    tables |= _with_added(own, carried, basis)
    cautions = scenario.benefits.cautions(people, members, _pvfb_on, scenario.prior_basis)
    faults = {
        GROUPS_AGREE: disagreements(scenario, to_frame(own), "aal", members, "aal"),
        CUT_IS_POSSIBLE: _cut_faults(scenario, members if scenario.is_baseline else None),
        HEALTH_IS_PLAIN: list(cautions) if scenario.is_baseline else [],
        STILL_CARRIED: _unreviewed(scenario, carried),
    }
    if not basis.years_rolled:  # which has simple interest, where the payments have compound
        payments = values.payments
        faults[PAYMENTS_AGREE] = disagreements(scenario, payments, "present_value", members, "pvfb")
    totals = {name: round(float(members[name].sum())) for name in ("pvfb", "aal", "normal_cost")}
    return Outcome(tables, totals, faults)


def _pvfb_on(basis: Basis) -> Valuer:
    return lambda rows: value_members(rows, basis, "pvfb")["pvfb"]


def _with_added(own: list[GroupCost], carried: list[AddedLiability], basis: Basis) -> Tables:
    added = [*carried, *newly_added(own, basis)]
    costs = with_liabilities(own, added)
    return {
        results.CostGroupLiabilities: to_frame(costs),
        results.AddedLiabilities: to_frame(added),
    }


def _carried(scenario: Scenario) -> list[AddedLiability]:
    added, last = list[AddedLiability](), scenario.continues_from
    if last:  # Results of earlier versions do not list them.
        added = last.records(AddedLiability, results.AddedLiabilities)
        added = added or list(
            newly_added(last.records(GroupCost, results.CostGroupLiabilities), last.basis)
        )
    names = list(dict.fromkeys(each.name for each in added))
    # Another scenario may have had layers that this one did not.
    if scenario.is_baseline and (unknown := scenario.basis.valuation.carried_layers.keys() - names):
        expected = one_of(names) if names else "nothing: last year's valuation has no added layer"
        file = scenario.year.inputs.folder.valuation_file
        raise InputError([Problem(file, expected, min(unknown), column="carried_layers")])
    return list(carried_on(added, scenario.prior_basis, scenario.basis))


def _unreviewed(scenario: Scenario, carried: list[AddedLiability]) -> Iterator[str]:
    for name in sorted({x.name for x in carried} - scenario.basis.valuation.carried_layers.keys()):
        yield (
            f"{scenario}: the liability still has {total(carried, name):,.0f} for {name}. If the "
            f"census or the provisions now show it, put `carried_layers: {{{name}: 0}}` in "
            "valuation.yaml, and otherwise its amount"
        )


def valued(scenario: Scenario) -> Liabilities:
    """A scenario that differs from the baseline only in funding has the baseline's values."""
    basis, baseline = scenario.basis, scenario.baseline
    if baseline.name == scenario.name or valuation_terms(baseline.basis) != valuation_terms(basis):
        return value_census(scenario.census, basis, validate=False)
    values = Liabilities(*map(baseline.read, VALUED))
    added = baseline.read(results.AddedLiabilities)["amount"].sum()
    return replace(values, methods=values.methods.with_columns(pl.col("aal") - added))


def valuation_terms(basis: Basis) -> object:
    """All that a census's values by cost group depend on."""
    return terms_of(basis), basis.plan.funding.cost_groups


def _cut_faults(scenario: Scenario, members: pl.DataFrame | None) -> Iterator[str]:
    """Against the baseline's `members`, which any other scenario finds stored."""
    if (amount := scenario.basis.valuation.added_liability) < 0:
        members = scenario.baseline.read(results.MemberLiabilities) if members is None else members
        in_pay = float(members.filter(pl.col("status").is_in(IN_PAY))["aal"].sum())
        if amount < -in_pay:
            yield (
                f"{scenario}: its layers take away {-amount:,.0f}, but pensions in pay are worth "
                f"{in_pay:,.0f}"
            )


def added_layers_at(scenario: Scenario, rate: float, *, is_carried: bool = False) -> float:
    """Their worth at another rate. They are paid out like the pensions in pay, at mid-year."""
    basis, source = scenario.basis, scenario.as_valued
    added = scenario.read(results.AddedLiabilities).filter(is_carried=is_carried)
    if not (amount := float(added["amount"].sum())):
        return 0.0
    paid = RunOff.of(source.read(results.ExpectedPayments), source.basis).payments
    times, interest = np.arange(len(paid)) + 0.5, basis.plan.assumptions.interest_rate
    own, usual = (float(paid @ (1 + each) ** -times) for each in (rate, interest))
    return amount * quotient(own, usual, 1.0)


def revaluation(scenario: Scenario) -> Revaluation:
    """The scenario's census, with the values that this stage has stored."""
    shared = _shared(scenario)
    return shared.knowing(scenario.basis, lambda: scenario.read(results.MemberLiabilities))


def _with_dropped_columns(scenario: Scenario) -> pl.DataFrame:
    """Last year's plan is valued on this year's members, so they keep what only it declared."""
    census, last = scenario.census, scenario.year.last
    if last is None:
        return census
    declared = Scenario(last, BASELINE).basis.plan.census_columns
    if not (dropped := [name for name in declared if name not in census]):
        return census
    known = last.census.select("member_id", *dropped)
    return census.join(known, "member_id", "left", maintain_order="left")


def _shared(scenario: Scenario) -> Revaluation:
    """Among the scenarios, which mostly measure their changes from the baseline's values."""
    baseline, key = scenario.baseline, (scenario.program, scenario.benefits.tiers)
    values = scenario.year.once(key, lambda: Revaluation(_with_dropped_columns(scenario)))
    if baseline.name != scenario.name and baseline.benefits.tiers == scenario.benefits.tiers:
        values.knowing(baseline.basis, lambda: baseline.read(results.MemberLiabilities))
    return values
