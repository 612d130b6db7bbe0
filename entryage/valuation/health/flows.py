"""The health payments that each decrement sets off, and those of people who have left."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from entryage.plan.language.moments import Moment
from entryage.plan.types import Decrement
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, ratio
from entryage.valuation.contingencies.careers import Exit
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.contingencies.rows import NO_TERM, Rows
from entryage.valuation.health.costs import NOTHING, Benefit, Costs
from entryage.valuation.health.subsidies import NO_WAIT, Leaving, Subsidy, Terms, subsidies_of
from entryage.valuation.methods.entry_age import EntryAge
from entryage.valuation.payments.awards import awards
from entryage.valuation.payments.drop import leaving_drop, living_through
from entryage.valuation.payments.flows import CashFlows, Flow
from entryage.valuation.payments.former_members import LEFT_BY, life_of

Grant = tuple[Subsidy, Leaving]


def flows_in(grants: Iterable[Grant]) -> list[Flow]:
    return [flow for subsidy, leaving in grants for flow in subsidy.flows(leaving)]


def _is_covered(lives: Lives, moment: Moment, cause: Decrement | None) -> Value:
    """With no `cause`, as for a beneficiary, only service is tested."""
    health = lives.group.health
    has_earned = moment.facts["service"] >= health.min_service
    if health.covers is None or cause is None:
        return has_earned
    rule = getattr(health.covers, cause)
    return has_earned & (moment.value(rule.tree) if rule else False)


def _on_leaving(lives: Lives, moment: Moment, matters: Mask, every: list[Leaving]) -> list[Grant]:
    """For members who are still in service."""
    health = lives.group.health
    service = np.maximum(moment.facts["service"], health.min_service)  # less needs no layer
    asks = "is_disabled" in lives.group.basis.usage.of_coverage.names

    @cache
    def subsidies(is_disabled: bool) -> list[Subsidy]:
        own = (
            Benefit(x, lives, service, "active", is_disabled=is_disabled) for x in health.benefits
        )
        return [each for x in own for each in subsidies_of(x, Terms.of(x, moment, matters))]

    covered = (
        replace(x, exit=x.exit.times(_is_covered(lives, moment, x.exit.cause))) for x in every
    )
    return [
        (subsidy, leaving)
        for leaving in covered
        if leaving.exit.chance.any()
        for subsidy in subsidies(asks and leaving.exit.cause == "disability")
    ]


@dataclass(frozen=True)
class HealthEntryAge(EntryAge):
    @cached_property
    def drop_exits(self) -> list[Exit]:
        return []

    @cached_property
    def grants(self) -> list[Grant]:
        careers, group, moment = self.careers, self.careers.group, self.careers.moment
        if group.is_after_drop:
            service = int(group.health.assumptions.service_of("retired"))
            fixed = np.full(careers.service.shape, service)
            entry_age = careers.age - careers.year - fixed
            moment = moment.given(service=fixed, entry_age=entry_age, began=-fixed)
        grants = []
        for wait in sorted({x.years_in_drop for x in careers.exits}):
            exits = (x for x in careers.exits if x.years_in_drop == wait)
            leaving = [each for decrement in exits for each in self._leaving(decrement)]
            then = moment.later(wait) if wait else moment
            grants += _on_leaving(careers.lives, then, careers.is_ever_paid, leaving)
        return grants

    @cached_property
    def _flows(self) -> list[Flow]:
        return flows_in(self.grants)

    @cached_property
    def cash_flows(self) -> CashFlows:
        return self.earned

    def attributed(self, base: Array | None) -> Array:
        last = self.careers.group.health.assumptions.attribution_ends_at_age
        whole = super().attributed(base)
        return whole if last is None else whole * (self.careers.age < last)

    def _leaving(self, decrement: Exit) -> Iterator[Leaving]:
        """Where there is a pension, only those who leave with one, and all who die."""
        careers, group = self.careers, self.careers.group
        if decrement.cause == "death" or not group.basis.plan.has_pension:
            yield Leaving(decrement, None if decrement.cause == "death" else decrement.life)
            return
        at_once = np.zeros(decrement.chance.shape)
        for award in (x for x in awards(careers, decrement) if x.benefit.pension):
            if group.health.starts_with_pension and award.wait.any():
                yield Leaving(replace(decrement, chance=award.chance), decrement.life, award.wait)
            else:
                at_once += award.chance
        if decrement.years_in_drop:
            at_once *= living_through(careers, decrement.offset)
        yield Leaving(replace(decrement, chance=at_once), decrement.life)


def _moment(rows: Rows, age: Whole, years_ago: Value) -> Moment:
    """For members whose service no longer grows, `years_ago` from today. Arrays are [row, step]."""
    group, service = rows.group, rows.key("health_service")[:, None]
    return group.moment.given(
        age=age - years_ago,
        service=service,
        year=group.basis.year_beginning - years_ago,
        entry_age=age - np.maximum(years_ago, 0) - service,
        began=-service - np.maximum(years_ago, 0),
        **{name: values[:, None] for name, values in rows.columns.items()},
    )


@dataclass(frozen=True)
class InDrop:
    """Members in DROP today. Arrays are [row, year]."""

    cash_flows: CashFlows
    leaving: Array  # the chance in each year
    grants: list[Grant]

    @classmethod
    def of(cls, rows: Rows) -> "InDrop":
        age, offset = rows.key("age"), rows.group.timing.exit_offset
        lives, survival, retiring, dying = leaving_drop(rows.group, age, rows.key("years_left"))
        every = [
            Leaving(Exit("retirement", offset, retiring), "retired"),
            Leaving(Exit("death", offset, dying), None),
        ]
        grants = _on_leaving(lives, _moment(rows, age[:, None], -lives.year), survival > 0, every)
        return cls(CashFlows(lives, survival, flows_in(grants)), retiring + dying, grants)


@dataclass(frozen=True, eq=False)
class FormerMembersHealth:
    """Of one status. There is a single step, which begins today."""

    rows: Rows
    status: str

    @cached_property
    def lives(self) -> Lives:
        return Lives(self.rows.group, self.rows.key("age"), spouse_age=self.rows.key("spouse_age"))

    @cached_property
    def cash_flows(self) -> CashFlows:
        return CashFlows(self.lives, self._one, flows_in(self._grants()))

    def _grants(self) -> Iterator[Grant]:
        group, actual = self.rows.group, list[Grant]()
        for name in group.health.benefits if group.enrollment.is_eligible else ():
            service, is_disabled = self._moment.facts["service"], self.status == "disabled"
            benefit = Benefit(name, self.lives, service, self.status, is_disabled=is_disabled)
            explicit, implicit = subsidies_of(benefit, self._terms(benefit))
            leaving = self._leaving(is_enrolled=benefit.having.is_enrolled)
            if group.enrollment.has_subsidy and benefit.terms.is_in_subsidy:
                now = self._this_period(explicit.costs)
                actual.append((replace(explicit, costs=now, scale="subsidy"), leaving))
                explicit = replace(explicit, costs=explicit.costs - now)
            yield from ((explicit, leaving), (implicit, leaving))
        coming = sum((x.first_year(own) * x.chance(own) for x, own in actual), 0 * self._one)
        per_dollar = ratio(self._one, coming)
        yield from ((x, replace(own, exit=own.exit.times(per_dollar))) for x, own in actual)

    def _leaving(self, *, is_enrolled: bool) -> Leaving:
        cause, wait = LEFT_BY[self.status], NO_WAIT
        tested = None if self.status == "beneficiary" else cause
        is_covered = is_enrolled or _is_covered(self.lives, self._moment, tested)
        if self.status == "deferred" and self.rows.group.health.starts_with_pension:
            wait = self.rows.key("years_left")[:, None]
        return Leaving(Exit(cause, 0.0, self._one * is_covered), life_of(self.status), wait)

    def _terms(self, benefit: Benefit) -> Terms:
        terms = Terms.of(benefit, self._moment, self._one > 0)
        years, to_end = terms.years, self.rows.key("years_to_end")[:, None]
        if years is not None:
            years = np.maximum(years - self.rows.key("years_retired")[:, None], 0)
        if (to_end != NO_TERM).any():
            most = len(self.lives.years) if years is None else years
            years = np.where(to_end == NO_TERM, most, np.minimum(most, to_end))
        return replace(terms, years=years)

    @cached_property
    def _moment(self) -> Moment:
        """As the member left."""
        group, age = self.rows.group, self.rows.key("age")[:, None]
        if self.status == "beneficiary":
            age = age + group.assumptions.marriage.spouse_older_by(group.sex)
        return _moment(self.rows, age, self.rows.key("years_retired")[:, None])

    @cached_property
    def _one(self) -> Array:
        return np.ones(self.lives.year.shape)

    def _this_period(self, costs: Costs) -> Costs:
        """The costs that today's subsidy stands for. Medicare ends them."""
        has_medicare = self.lives.ages >= self.rows.group.health.medicare_age
        is_now = has_medicare == self.lives.from_today(has_medicare)[:, :1]
        return Costs(costs.own * is_now, costs.dependent * is_now, NOTHING)
