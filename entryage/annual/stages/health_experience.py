"""A health program's year of experience, from two years' stored results."""

import polars as pl

from entryage.annual.stage import Tables
from entryage.annual.year import Scenario
from entryage.experience.decrements import decrement_counts
from entryage.experience.health_members import matched_members, member_losses, years_apart
from entryage.experience.health_sources import HealthYear
from entryage.plan.basis import Basis
from entryage.tables.results import experience
from entryage.tables.results.liabilities import ExpectedPayments
from entryage.tables.results.membership import MemberMovements
from entryage.valuation.revaluation import Revaluation


def health_year(
    values: Revaluation, scenario: Scenario, last: Scenario, before: Basis
) -> tuple[HealthYear, Tables]:
    """`before` is last year's basis, on this year's dates."""
    prior, basis, tables = last.basis, scenario.basis, Tables()
    if years := years_apart(prior, basis):
        then, now = prior.at_census, before.at_census
        # Those for whom last year's plan has no place can only be valued on this year's.
        aal = values.members(now)["aal"].fill_null(values.members(basis.at_census)["aal"])
        this = values.census.with_columns(aal)
        members = matched_members(last.census, this, scenario.read(MemberMovements), then, now)
        tables[experience.MemberGainLoss] = member_losses(members, then, years)
        if not basis.plan.has_pension:  # which would have counted the same exits
            known = members.filter(pl.col("was").is_not_null())
            tables[experience.DecrementExperience] = decrement_counts(known, prior.plan)
    coming = last.read(ExpectedPayments).filter(payment_year=prior.year_ending)
    paid = scenario.statement.benefits_and_refunds, float(coming["benefit_payments"].sum())
    return HealthYear(prior, basis, *paid, tables.get(experience.MemberGainLoss)), tables
