"""Each cost group's liability and normal cost: valued from the census, or supplied."""

from dataclasses import dataclass, replace

import polars as pl

from entryage.census.standing import is_accruing
from entryage.plan.assumptions import Timing
from entryage.plan.basis import Basis, with_increase
from entryage.plan.census_columns import IN_SERVICE
from entryage.plan.interest import Terms
from entryage.plan.supplied import Supplied
from entryage.plan.year import AddedLayer
from entryage.records import from_frame
from entryage.valuation.changes import steps
from entryage.valuation.grouping.keys import cost_group
from entryage.valuation.revaluation import COSTS, Revaluation
from entryage.vectorized import quotient

FUTURE = ("pv_future_pay", "pv_member_contributions")
EFFECTS = {"premiums": "premium_change", "trend": "trend_change"}  # as `GroupCost` names them


@dataclass(frozen=True)
class GroupCost:
    cost_group: str
    payroll: float
    aal: float
    normal_cost: float
    member_contributions: float
    plan_change: float = 0
    inactive_plan_change: float = 0  # the part of that for members who have left service
    added_liability: float = 0  # the part of that, and of `aal`, which is from added layers
    assumption_change: float = 0
    premium_change: float = 0
    trend_change: float = 0
    pick_up: float = 0  # what the employer would pay of `member_contributions`
    one_percent_increase_cost: float | None = None  # only where there is gain sharing
    is_supplied: bool = False
    normal_cost_payroll: float | None = None  # none is `payroll`
    method_change: float = 0
    carried_liability: float = 0  # the part of `aal` from earlier years' added layers
    pv_future_normal_cost: float | None = None
    pv_future_pay: float | None = None
    pv_member_contributions: float | None = None

    @property
    def outside_census(self) -> float:
        """The part of `aal` that no member has."""
        return self.added_liability + self.carried_liability

    @property
    def matching_pay(self) -> float:
        """That on which `normal_cost` and `member_contributions` are stated."""
        return self.payroll if self.normal_cost_payroll is None else self.normal_cost_payroll

    def employer_normal_cost(self, timing: Timing) -> float:
        """On the whole payroll. Exits at the start take a year's pay out of the normal cost, but
        not out of the payroll, so the rate on those who stay is charged on all of it."""
        cost = self.normal_cost - self.member_contributions
        return cost if timing.exit_offset else cost * quotient(self.payroll, self.matching_pay, 1.0)

    def with_added(self, amount: float, carried: float = 0.0) -> "GroupCost":
        aal, changed = self.aal + amount + carried, self.plan_change + amount
        return replace(
            self, aal=aal, plan_change=changed, added_liability=amount, carried_liability=carried
        )

    def scaled(self, growth: float) -> "GroupCost":
        """Its pay and yearly costs."""
        return replace(
            self,
            payroll=self.payroll * growth,
            normal_cost=self.normal_cost * growth,
            member_contributions=self.member_contributions * growth,
            normal_cost_payroll=self.matching_pay * growth,
            pick_up=self.pick_up * growth,
        )


def _totals(people: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """A row for every group, even one with no members."""
    plan, picked_up = basis.plan, pl.lit(0.0)
    growth = basis.yearly_growth**basis.years_rolled
    payroll = pl.col("annual_pay").filter(is_accruing(plan)).sum() * growth
    if terms := plan.funding.pick_up:
        is_theirs = is_accruing(plan) & pl.col("tier").is_in(terms.tiers or list(plan.tiers))
        theirs = pl.col("annual_pay").filter(is_theirs).sum()
        picked_up = theirs * terms.rate * Terms.of(plan).from_mid_year
    amounts = pl.col("^amount_.*$").sum().name.map(lambda name: name.removeprefix("amount_"))
    totals = people.group_by(cost_group(plan)).agg(amounts, payroll=payroll, pick_up=picked_up)
    groups = pl.DataFrame({"cost_group": list(plan.funding.cost_groups)})
    return groups.join(totals, "cost_group", "left", maintain_order="left").fill_null(0.0)


def valued_costs(
    values: Revaluation, members: pl.DataFrame, prior: Basis, basis: Basis
) -> list[GroupCost]:
    """`members` are the census's values on this year's basis."""
    changes = {EFFECTS.get(name, name): bases for name, bases in steps(prior, basis).items()}
    _, amended = changes["plan_change"]
    if basis.plan.funding.gain_sharing:
        without, with_one = (with_increase(amended, rate) for rate in (0, 0.01))
        changes["one_percent_increase_cost"] = without, with_one
    own = members.select(*COSTS, *FUTURE, pv_future_normal_cost=pl.col("pvfb") - pl.col("aal"))
    effects = {f"amount_{name}": values.effect("aal", *bases) for name, bases in changes.items()}
    people = values.census.with_columns(own.select(pl.all().name.prefix("amount_")), **effects)
    has_left = ~pl.col("status").is_in(IN_SERVICE)
    for_inactives = pl.col("amount_plan_change") * has_left
    people = people.with_columns(amount_inactive_plan_change=for_inactives)
    return from_frame(GroupCost, _totals(people, basis))


def supplied_costs(census: pl.DataFrame, supplied: Supplied, basis: Basis) -> list[GroupCost]:
    costs = []
    for name, payroll, pick_up in _totals(census, basis).iter_rows():
        given = supplied.cost_groups[name].model_dump(exclude_none=True)
        if "pvfb" in given:
            given["pv_future_normal_cost"] = given.pop("pvfb") - given["aal"]
        costs.append(
            GroupCost(name, **{"payroll": payroll} | given, pick_up=pick_up, is_supplied=True)
        )
    return costs


def added_layers(costs: list[GroupCost], basis: Basis) -> dict[str, list[AddedLayer]]:
    """By cost group. One that names none is shared in proportion to their own liabilities."""
    own = {cost.cost_group: cost.aal - cost.outside_census for cost in costs}
    added: dict[str, list[AddedLayer]] = {name: [] for name in own}
    for layer in basis.valuation.layers:
        if layer.cost_group:
            added[layer.cost_group].append(layer)
            continue
        for name, aal in own.items():
            share = quotient(aal, sum(own.values()), 1 / len(own))
            added[name].append(layer.model_copy(update={"amount": layer.amount * share}))
    return added
