"""Faults that span the parts of a plan's `health` key."""

from collections.abc import Iterator

from entryage.files.document import Keys
from entryage.plan.checks.conflict import Conflict, each_of, unknown
from entryage.plan.definition import Plan
from entryage.plan.health.program import Health
from entryage.plan.health_alone import HealthAlone

OF_PENSIONS = (
    *("account_interest_rate", "deferred_pay_growth", "converted_leave"),
    *("children", "drop", "payout_years"),
)
NO_PENSION = "no such key in a plan with no pension"


def health_conflicts(health: Health, plan: Plan) -> Iterator[Conflict]:
    """`plan` is as it was stated. The keys are within `health`."""
    assumed = health.assumptions
    job_classes: list[str | None] = [*plan.job_classes] or [None]
    yield from unknown(("tiers",), health.tiers, plan.tiers, "tiers")
    yield from unknown(("assumptions", "frozen_shares"), assumed.frozen_shares, plan.tiers, "tiers")
    keys: Keys = ("assumptions", "age_factors")
    priced = [name for name, benefit in health.benefits.items() if not benefit.is_life_insurance]
    yield from unknown(keys, assumed.age_factors, priced, "benefits")
    yield from each_of(("premiums",), health.premiums, priced)
    for name, terms in health.premiums.items():
        for key in ("trend", "maximum_trend", "retiree_premium_trend"):
            yield from unknown(
                ("premiums", name, key), [getattr(terms, key)], health.trend, "trend"
            )
        if (factors := assumed.age_factors.get(name)) and terms.has_claims:
            yield Conflict(("premiums", name), "either claims or age_factors, not both")
        elif factors and factors.scaled_to_premiums and not terms.carriers:
            yield Conflict(("premiums", name), "carriers, whose premiums the factors are scaled to")
        keys = ("premiums", name, "carriers")
        for carrier, own in terms.carriers.items():
            place = (*keys, carrier, "job_classes")
            yield from unknown(place, own.job_classes, plan.job_classes, "job_classes")
        for job_class in job_classes:
            total = sum(x.elected for x in terms.carriers.values() if x.serves(job_class))
            if terms.carriers and abs(total - 1) > 1e-6:
                whose = f" for {job_class}" * health.goes_by_job_class
                yield Conflict(keys, f"shares that add up to 100%{whose}", f"{total:.1%}")

    if plan.has_pension:
        yield from _funding_conflicts(health, plan)


def _funding_conflicts(health: Health, plan: Plan) -> Iterator[Conflict]:
    if health.funding is None:
        yield Conflict(("funding",), "this key, with the program's own amortization")
        return
    groups = health.funding.cost_groups.values()
    for tier, employer in plan.tiers_by_employer:
        is_covered = tier in (health.tiers or plan.tiers) and plan.cost_groups_of(tier, employer)
        if is_covered and not any(group.covers(tier, employer) for group in groups):
            who = ", ".join(filter(None, (tier, employer)))
            yield Conflict(("funding", "cost_groups"), f"a cost group for {who}")


def alone_conflicts(plan: HealthAlone) -> Iterator[Conflict]:
    """Keys that such a plan needs, and those that would do nothing in it."""
    assumed, health = plan.assumptions, plan.health
    if health.covers is None:
        yield Conflict(("health", "covers"), "this key, as in {retirement: true}")
    for key in (x for x in OF_PENSIONS if x in assumed.model_fields_set):
        yield Conflict(("assumptions", key), NO_PENSION)
    for sex in assumed.marriage.model_fields_set & {"male", "female"}:
        yield Conflict(("assumptions", "marriage", sex), "health.assumptions.spouse_coverage")
    if "benefit_increases" in plan.model_fields_set:
        yield Conflict(("benefit_increases",), NO_PENSION)
    if health.starts_with_pension:
        yield Conflict(("health", "starts_with_pension"), "starts_at_age, with no pension")
    for key in health.model_fields_set & {"funding", "accounting"}:
        yield Conflict(("health", key), "this key at the top of the file, with no pension")
    if plan.forecast and "health_contributions" in plan.forecast.model_fields_set:
        yield Conflict(("forecast", "health_contributions"), "`contributions`, with no pension")
    if health.assumptions.interest_rate is not None:
        yield Conflict(("health", "assumptions", "interest_rate"), NO_PENSION)
    yield from _trust_conflicts(plan)


def _trust_conflicts(plan: HealthAlone) -> Iterator[Conflict]:
    needed: dict[Keys, object] = {
        ("funding",): plan.funding,
        ("assumptions", "interest_rate"): plan.assumptions.interest_rate,
    }
    if plan.has_trust:
        expected = "this key, or `has_trust: false` if benefits are paid as they fall due"
        yield from (Conflict(keys, expected) for keys, value in needed.items() if value is None)
        return
    accounting = plan.accounting
    needless = needed | {
        ("forecast",): plan.forecast,
        ("accounting", "standards"): "gasb_43_45" in (accounting.standards or ()) or None,
        ("health", "member_contributions"): plan.health.member_contributions or None,
    }
    if "projected_contributions" in accounting.model_fields_set:
        needless["accounting", "projected_contributions"] = accounting.projected_contributions
    expected = "no such key with no trust: nothing is funded, and the rate is municipal_bond_rate"
    yield from (Conflict(keys, expected) for keys, value in needless.items() if value is not None)
