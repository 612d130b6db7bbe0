"""Faults that span a plan's parts: names that refer to nothing, and members with no rate."""

import math
from collections.abc import Iterable, Iterator
from itertools import product
from typing import get_args

from entryage.files.document import Keys
from entryage.plan.assumptions import RateRule
from entryage.plan.checks.conflict import Conflict, unknown
from entryage.plan.definition import Plan, census_codes
from entryage.plan.policy.accounting import STANDARDS
from entryage.plan.policy.screening import typed_value
from entryage.plan.types import PROGRAMS, Sex

ONE_GROUP = "a plan with one cost group"
NEEDED_BY_NOBODY = ("hire_date", "retirement_date", "survivor_share", "beneficiary_sex")


def of_plan(plan: Plan) -> Iterator[Conflict]:
    yield from _rates(plan)
    yield from of_program(plan, plan.programs[0])
    yield from _fill_rules(plan)
    if plan.has_pension and not plan.has_trust:
        yield Conflict(("has_trust",), "`true`, or else a health plan with `has_pension: false`")
    if plan.forecast:
        keys = ("forecast", "new_entrants", "tier")
        yield from unknown(keys, [plan.forecast.new_entrants.tier], plan.tiers, "tiers")
    if plan.assumptions.drop is None and any(tier.drop for tier in plan.tiers.values()):
        yield Conflict(("assumptions", "drop"), "the years spent in it, since a tier has a DROP")


def of_program(plan: Plan, program: str) -> Iterator[Conflict]:
    """Of `funding` and `accounting`, which each program has."""
    yield from _groups(plan)
    yield from _funding_rules(plan)
    newest = plan.funding.cost_method.newest_tiers
    place: Keys = ("funding", "cost_method", "newest_tiers")
    yield from unknown(place, [*newest, *newest.values()], plan.tiers, "tiers")
    keys: Keys = ("accounting", "standards")
    yield from unknown(keys, plan.accounting.standards, STANDARDS[program], "standards")
    if pick_up := plan.funding.pick_up:
        yield from unknown(("funding", "pick_up", "tiers"), pick_up.tiers, plan.tiers, "tiers")


def _fill_rules(plan: Plan) -> Iterator[Conflict]:
    codes = census_codes(plan)
    for column, rules in plan.screening.fill.items():
        for index, rule in enumerate(rules):
            keys: Keys = ("screening", "fill", column, index)
            if rule.use == "hire_date" and column != "service":
                yield Conflict(keys, "`use: hire_date` for service only")
            if column in NEEDED_BY_NOBODY and not rule.statuses:
                yield Conflict(keys, f"the statuses to fill, since none needs {column}")
            if column in codes:
                yield from unknown((*keys, "value"), [rule.value], codes[column], column)
            elif rule.value is not None and typed_value(column, rule.value) is None:
                yield Conflict((*keys, "value"), f"a value that suits {column}", rule.value)


def _rates(plan: Plan) -> Iterator[Conflict]:
    job_classes: list[str | None] = [*plan.job_classes] or [None]
    careers = [(name, False) for name in plan.tiers]
    careers += [(name, True) for name, tier in plan.tiers.items() if tier.drop and tier.drop.after]
    for name, rates in plan.assumptions.rate_sets.items():
        keys: Keys = ("assumptions", name, "rates")
        for index, rule in enumerate(rates.rates):
            for key, known in (("tiers", list(plan.tiers)), ("job_classes", plan.job_classes)):
                yield from unknown((*keys, index, key), getattr(rule, key), known, key)
        for (tier, after), job_class, sex in product(careers, job_classes, get_args(Sex)):
            service = _first_gap([r for r in rates.rates if r.selects(tier, job_class, sex, after)])
            if service is not None and not (
                after and name in ("termination", "disability", "drop")
            ):
                who = ", ".join(filter(None, (tier, job_class, f"sex {sex}", "after DROP" * after)))
                yield Conflict(keys, f"a rule for {who} at {service} years of service")
                break


def _first_gap(rules: list[RateRule]) -> int | None:
    ends = {0, *(math.ceil(rule.service_below or 0) for rule in rules)}
    gaps = (end for end in ends if end < 100 and not any(rule.covers(end) for rule in rules))
    return min(gaps, default=None)


def _groups(plan: Plan) -> Iterator[Conflict]:
    keys: Keys = ("funding", "cost_groups")
    for name, group in plan.funding.cost_groups.items():
        yield from unknown((*keys, name, "tiers"), group.tiers, plan.tiers, "tiers")
        yield from unknown((*keys, name, "employers"), group.employers, plan.employers, "employers")
    for tier, employer in plan.tiers_by_employer:
        groups = plan.cost_groups_of(tier, employer)
        if len(groups) > 1:
            who = ", ".join(filter(None, (tier, employer)))
            yield Conflict(keys, f"one cost group for {who}", ", ".join(groups))
    listed = sorted(tier for tiers in plan.funding.sub_plans.values() for tier in tiers)
    if plan.funding.sub_plans and listed != sorted(plan.tiers):
        yield Conflict(("funding", "sub_plans"), "each tier once", ", ".join(listed))
    if "all" in plan.funding.sub_plans:
        yield Conflict(("funding", "sub_plans", "all"), "another name: all is the whole plan")


def _funding_rules(plan: Plan) -> Iterator[Conflict]:
    funding = plan.funding
    schedules: dict[Keys, Iterable[str | None]] = {}
    reserves: dict[Keys, Iterable[str | None]] = {}
    if sharing := funding.gain_sharing:
        schedules["gain_sharing", "to_schedules"] = sharing.to_schedules
        reserves["gain_sharing", "reserve"] = [sharing.reserve]
    if variance := funding.contribution_variance:
        schedules["contribution_variance", "surplus_to"] = [variance.surplus_to]
    for index, minimum in enumerate(funding.minimum_rates):
        schedules["minimum_rates", index, "while_unpaid"] = minimum.while_unpaid
        reserves["minimum_rates", index, "excess_to"] = [minimum.excess_to]
    for keys, names in schedules.items():
        yield from unknown(("funding", *keys), names, funding.amortization.schedules, "schedules")
    for keys, names in reserves.items():
        yield from unknown(("funding", *keys), names, funding.funds("reserve"), "reserves")

    for name in set(funding.side_funds) & set(PROGRAMS):
        yield Conflict(("funding", "side_funds", name), "a name that no program has", name)
    for key in ("gain_sharing", "contribution_variance", "minimum_rates"):
        if getattr(funding, key) and len(funding.cost_groups) > 1:
            yield Conflict(("funding", key), ONE_GROUP)
