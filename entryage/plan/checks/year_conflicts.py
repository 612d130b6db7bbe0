"""Faults between a year's or a scenario's keys and the plan."""

from collections.abc import Collection, Iterator

from entryage.files.document import Keys
from entryage.plan.checks.conflict import Conflict, each_of, unknown
from entryage.plan.definition import Plan
from entryage.plan.policy.assets import Smoothing
from entryage.plan.policy.cost_methods import FROZEN
from entryage.plan.policy.funding import ProgramFunding
from entryage.plan.policy.rates import rate_in
from entryage.plan.supplied import Supplied
from entryage.plan.year import AddedLayer, ProgramYear, ValuationFile
from entryage.plan_years import nearest_months

OLDEST_VALUATION = 30  # months
WITH_NO_TRUST = {
    *("valuation_date", "measurement_date", "reporting_date", "municipal_bond_rate"),
    *("covered_payroll", "paid_by_employer", "contributions_after_measurement"),
    *("is_synthetic_census", "has_invented_employers", "changes", "changes_this_year"),
}
SPREAD_NEEDS = ("pvfb", "pv_future_pay", "pv_member_contributions")


def of_valuation(valuation: ValuationFile, plan: Plan, year: int) -> Iterator[Conflict]:
    funding = plan.funding
    yield from _dates(valuation, plan, year)
    yield from _of_health(valuation, plan)
    yield from _split(("asset_split",), valuation.asset_split, funding.cost_groups)
    if plan.health and plan.health.funding:
        groups = plan.health.funding.cost_groups
        yield from _split(("health", "asset_split"), valuation.health.asset_split, groups)
    if (assets := valuation.program_assets) and not assets.pension + assets.health:
        yield Conflict(("program_assets",), "amounts with a positive total")
    for index, credit in enumerate(valuation.credits):
        keys: Keys = ("credits", index)
        yield from unknown(keys, [credit.schedule], funding.amortization.schedules, "schedules")
        yield from unknown(keys, [credit.from_reserve], funding.funds("reserve"), "reserves")
    yield from _of_year((), valuation, funding)
    if plan.health and plan.health.funding:
        yield from _of_year(("health",), valuation.health, plan.health.funding)
    yield from _past_assets(valuation, funding.smoothing)
    has_variance = funding.contribution_variance or funding.cost_method.name == FROZEN
    if valuation.contribution_variance is not None and not has_variance:
        yield Conflict(("contribution_variance",), "a plan with funding.contribution_variance")


def _dates(valuation: ValuationFile, plan: Plan, year: int) -> Iterator[Conflict]:
    valued, measured = valuation.valuation_date, valuation.measured_on
    key = "measurement_date" if valuation.measurement_date else "valuation_date"
    if measured.year != year:
        hint = ", or a measurement_date" * (measured.year < year and key == "valuation_date")
        expected = f"a date in {year}{hint * (not plan.has_pension)}"
        yield Conflict((key,), expected, str(measured))
    if measured != valued and plan.has_pension:
        yield Conflict((key,), "the valuation date, in a plan with a pension", str(measured))
    elif measured != valued and plan.accounting.measurement != "direct":
        yield Conflict((key,), "the valuation date, or else accounting.measurement: direct")
    elif measured < valued:
        yield Conflict(
            (key,), f"a date no earlier than the valuation date, {valued}", str(measured)
        )
    elif nearest_months(valued, measured) > OLDEST_VALUATION:
        expected = f"a date within {OLDEST_VALUATION} months of the measurement date, as GASB asks"
        yield Conflict(("valuation_date",), expected, str(valued))
    if (reported := valuation.reporting_date) and reported < measured:
        yield Conflict(("reporting_date",), f"a date no earlier than {measured}", str(reported))


def _of_health(valuation: ValuationFile, plan: Plan) -> Iterator[Conflict]:
    stated = set(valuation.model_dump(exclude_defaults=True))
    if plan.has_pension:
        if "paid_by_employer" in stated:
            yield Conflict(("paid_by_employer",), "this key under `health`")
        return
    if "health" in stated:
        yield Conflict(("health",), "its keys at the top of the file, with no pension")
    for key in sorted(stated & {"program_assets", "benefit_increase", "receivable"}):
        yield Conflict((key,), "no such key in a plan with no pension")
    if not plan.has_trust:
        if valuation.municipal_bond_rate is None:
            expected = "the 20-year rate on the measurement date, since there is no trust"
            yield Conflict(("municipal_bond_rate",), expected)
        for key in sorted(stated - WITH_NO_TRUST):
            yield Conflict((key,), "no such key in a plan with no trust")


def _of_year(keys: Keys, year: ProgramYear, funding: ProgramFunding) -> Iterator[Conflict]:
    if asked := year.next_year:
        keys = (*keys, "next_year")
        if funding.member_rate_steps:
            yield Conflict(keys, "a plan without member_rate_steps; a forecast has them")
        if asked.interest_rate is not None and funding.cost_method.spreads_gains:
            yield Conflict((*keys, "interest_rate"), "a cost method that does not spread gains")
        lag = funding.rate_lag_years if funding.adjusts_for_lag else None
        if lag and asked.years not in (None, lag):
            yield Conflict((*keys, "years"), f"{lag}, the plan's rate_lag_years", str(asked.years))
        if isinstance(asked.adopted_rate, dict):
            yield from each_of((*keys, "adopted_rate"), asked.adopted_rate, funding.cost_groups)
        if max(len(asked.adopted(x)) for x in funding.cost_groups) > (
            most := asked.years or lag or 1
        ):
            yield Conflict((*keys, "adopted_rate"), f"at most {most}, one for each of `years`")


def _past_assets(valuation: ValuationFile, policy: Smoothing) -> Iterator[Conflict]:
    past, year = valuation.past_assets, valuation.measured_on.year
    if later := [x for x in past.returns if x > year]:
        yield Conflict(
            ("past_assets", "returns", str(later[0])), f"{year} or earlier", str(later[0])
        )
    if past.adjusted_values and policy.method == "adjusted_market_average":
        needed = range(year - min(len(past.adjusted_values), policy.years - 1), year)
        if sorted(past.adjusted_values) != list(needed):
            expected = f"a value for each year from {needed[0]} to {needed[-1]}, and no other"
            yield Conflict(("past_assets", "adjusted_values"), expected)


def of_fixed_rates(plan: Plan, year: int) -> Iterator[Conflict]:
    """`year` is that in which the coming plan year begins."""
    funding = plan.funding
    rates = {name: funding.rates_of(name) for name in funding.cost_groups}
    is_fixed = any(x.employer or x.nonemployer for x in rates.values())
    is_fixed |= bool(funding.fixed_rates and funding.fixed_rates.nonemployer_pays_rest)
    for name, own in rates.items() if is_fixed else ():
        is_own = funding.cost_groups[name].fixed_rates.employer
        keys: Keys = ("funding", *(("cost_groups", name) if is_own else ()), "fixed_rates")
        if rate_in(own.employer, year) is None:
            whose = f" of {name}" * (len(rates) > 1)
            yield Conflict(keys, f"an employer rate{whose} for the year that begins in {year}")
        if own.nonemployer and funding.fixed_rates and funding.fixed_rates.nonemployer_pays_rest:
            yield Conflict(keys, "either a nonemployer rate or nonemployer_pays_rest")
    share = funding.member_share
    if is_fixed and (funding.member_rate_steps or (share and share.of == "total")):
        yield Conflict(
            ("funding", "fixed_rates"), "a members' rate that does not follow the employer's"
        )


def of_layers(layers: list[AddedLayer], plan: Plan, year: int) -> Iterator[Conflict]:
    if layers and not plan.has_trust:
        yield Conflict(("layers",), "no layers in a plan with no trust")
    for index, layer in enumerate(layers):
        keys: Keys = ("layers", index, "cost_group")
        yield from unknown(keys, [layer.cost_group], plan.funding.cost_groups, "cost groups")
        if (until := layer.period and layer.period.until) and until <= year:
            yield Conflict(("layers", index, "period", "until"), f"a year after {year}", str(until))


def _split(
    keys: Keys, split: dict[str, float] | None, groups: Collection[str]
) -> Iterator[Conflict]:
    if split is not None:
        yield from each_of(keys, split, groups)
        if sum(split.values()) <= 0:
            yield Conflict(keys, "amounts with a positive total")


def of_supplied(supplied: Supplied, plan: Plan, key: str) -> Iterator[Conflict]:
    keys: Keys = (key, "cost_groups")
    groups = plan.funding.cost_groups if plan.has_trust else ()
    if supplied.cost_groups and not groups:
        yield Conflict(keys, "no such key in a plan with no trust")
    elif not groups and supplied.tpl is None:
        yield Conflict((key, "tpl"), "the total OPEB liability")
    else:
        yield from each_of(keys, supplied.cost_groups, groups)
    for name, group in supplied.cost_groups.items():
        if plan.funding.gain_sharing and group.one_percent_increase_cost is None:
            expected = "a value, since the plan has gain sharing"
            yield Conflict((*keys, name, "one_percent_increase_cost"), expected)
        for needed in SPREAD_NEEDS if plan.funding.cost_method.spreads_gains else ():
            if getattr(group, needed) is None:
                expected = f"a value, for the cost method {plan.funding.cost_method.name}"
                yield Conflict((*keys, name, needed), expected)
    if supplied.next_year and (rates := supplied.next_year.employer_normal_cost_rates):
        keys = (key, "next_year", "employer_normal_cost_rates")
        yield from each_of(keys, rates, plan.funding.sub_plans or ["all"])
