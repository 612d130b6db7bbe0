"""Warnings where a health program leaves to a default what many plans would state otherwise."""

from collections.abc import Iterator

from entryage.plan.definition import Plan
from entryage.plan.health.benefits import HealthBenefit
from entryage.plan.health.premiums import Premiums
from entryage.plan.health.program import Health
from entryage.plan.year import ValuationFile
from entryage.plan_years import nearest_months

MOST_MONTHLY = 4_000  # dollars for one person, above which it is more likely a year's


def health_cautions(health: Health, plan: Plan) -> Iterator[str]:
    tiers = (plan.tiers[name] for name in health.tiers or plan.tiers)
    if health.covers is None and any(tier.pensions("termination") for tier in tiers):
        yield (
            "health has no `covers`, so those who leave with a deferred pension are covered too. "
            "Most plans cover only those who retire from service: `covers: {retirement: true}`"
        )
    for name, terms in health.premiums.items():
        yield from _of_benefit(name, health.benefits[name], terms, health)


def dates_beyond_limits(valuation: ValuationFile) -> Iterator[str]:
    """Those of GASB 75."""
    reported = valuation.reporting_date or valuation.measured_on
    limits = ("valuation", valuation.valuation_date, 30), ("measurement", valuation.measured_on, 12)
    for name, day, months in limits:
        if nearest_months(day, reported) > months:
            yield (
                f"the {name} date, {day}, is more than the {months} months before the reporting "
                f"date, {reported}, that GASB 75 allows"
            )
    if nearest_months(valuation.valuation_date, valuation.measured_on) >= 24:
        yield "the census is two years old, and GASB 75 asks for a valuation every second year"


def _of_benefit(
    name: str, benefit: HealthBenefit, terms: Premiums, health: Health
) -> Iterator[str]:
    carriers, assumed = terms.carriers.values(), health.assumptions
    amounts = [x for own in carriers for x in (own.premium, own.maximum) if x]
    amounts += [terms.maximum] if terms.maximum else []
    has_spouses = terms.has_claims or any(
        x.a_year("two_party") > x.a_year("single") for x in amounts
    )
    if has_spouses and benefit.paid != "always" and benefit.spouse_goes_by is None:
        yield (
            f"health.benefits.{name} has no spouse_goes_by, so a spouse has Medicare when the "
            "member does. If each goes by their own age, say `own_age`, and otherwise `member_age`"
        )
    is_unadjusted = not (terms.has_claims or name in assumed.age_factors or terms.is_rated_apart)
    if carriers and is_unadjusted and benefit.paid == "before_medicare":
        yield (
            f"health.premiums.{name} has no claims or age_factors, so no implicit subsidy is "
            "valued. If its premiums are for retirees alone, say `is_rated_apart: true`"
        )
    has_cap = any(x and x.a_year("single") for x in (terms.maximum, *(c.maximum for c in carriers)))
    is_unsaid = terms.maximum_trend is None and terms.maximum_trend_cap == 1
    if has_cap and is_unsaid and (carriers or terms.has_claims):
        yield (
            f"health.premiums.{name} has a maximum that rises with its premiums. If it is fixed, "
            "say `maximum_trend_cap: 0`, and otherwise name its maximum_trend"
        )
    if any(x.single > MOST_MONTHLY for x in amounts):
        yield f"health.premiums.{name} has over ${MOST_MONTHLY:,} a month. Is that a year's?"


def misdated_amounts(then: Health, now: Health, year_beginning: int) -> Iterator[str]:
    """All of a benefit's amounts are for its one `year`, so they are renewed together."""
    for name in (x for x in now.premiums if x in then.premiums):
        old, new = then.premiums[name], now.premiums[name]
        key = f"health.premiums.{name}"
        if new.year != old.year and any(x in _claims(old) for x in _claims(new)):
            yield (
                f"{key} is now for {new.year}, but has claims that were {old.year}'s. They are "
                f"read as {new.year}'s, with no trend between. Give new claims under `changes`"
            )
        both = (x for x in new.carriers if x in old.carriers)
        is_repriced = any(new.carriers[x].premium != old.carriers[x].premium for x in both)
        is_repriced |= _claims(new) != _claims(old)
        if is_repriced and new.year == old.year < year_beginning:
            yield (
                f"{key} has new amounts, but its `year` is still {old.year}, so they are raised "
                "by the trend since then. If they are a later year's, say which"
            )


def _claims(terms: Premiums) -> list[object]:
    stated = terms.claims, terms.childrens_claims, *(x.claims for x in terms.carriers.values())
    return [x for x in stated if x]
