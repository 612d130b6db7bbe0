"""A benefit's subsidies as annuities, from the step at which each member's coverage is set off."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from entryage.plan.language.fields import Rule
from entryage.plan.language.moments import Moment
from entryage.plan.mortality import Life
from entryage.rules.evaluation import Value
from entryage.rules.tables import NEAR
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole, power
from entryage.valuation.arithmetic.scaled import Unit
from entryage.valuation.contingencies.annuities import Annuity, Covered, Insurance, Start
from entryage.valuation.contingencies.careers import Exit
from entryage.valuation.health.amounts import is_nil
from entryage.valuation.health.costs import Benefit, Costs
from entryage.valuation.payments.flows import Flow, Label
from entryage.valuation.payments.streams import Stream

NO_WAIT = np.array(0)


@dataclass(frozen=True)
class Leaving:
    """Those who leave in one way and are covered. Arrays broadcast to [row, step]."""

    exit: Exit
    life: Life | None  # with none, the member has died
    wait: Whole = field(default_factory=lambda: NO_WAIT)  # the years until coverage begins


@dataclass(frozen=True, eq=False)
class Terms:
    """What a benefit's rules come to as members leave. Arrays broadcast to [row, step]."""

    is_eligible: Value
    prorated: Value
    years: Whole | None  # for which it lasts

    @classmethod
    def of(cls, benefit: Benefit, moment: Moment, matters: Mask) -> "Terms":
        terms = benefit.terms
        is_eligible = moment.value(terms.eligible.tree) if terms.eligible else True

        def read(stated: float | Rule) -> Value:
            return moment.read(stated, matters & is_eligible)

        years = None if terms.for_years is None else np.floor(read(terms.for_years) + NEAR)
        whole = None if years is None else np.asarray(years).astype(np.int64)
        return cls(is_eligible, read(terms.prorated_by), whole)


@dataclass(frozen=True, eq=False)
class Subsidy:
    """The explicit or implicit part of one benefit. Every way of leaving shares its annuities."""

    benefit: Benefit
    terms: Terms
    costs: Costs
    is_implicit: bool = False
    scale: Unit = "members"
    _by_life: dict[Life | None, list[Covered]] = field(default_factory=dict, init=False)

    def label(self, leaving: Leaving) -> Label:
        return Label(leaving.exit.cause, self.benefit.name, self.is_implicit)

    def chance(self, leaving: Leaving) -> Array:
        chance: Array = leaving.exit.chance
        return chance if self.terms.is_eligible is True else chance * self.terms.is_eligible

    @property
    def share(self) -> Value:
        return 1.0 if self.is_implicit else self.terms.prorated

    def first_year(self, leaving: Leaving) -> Array:
        """The cost of the year in which coverage begins, if everyone who may be alive is."""
        costs, lives, years = self.costs, self.benefit.lives, self.terms.years
        amounts = costs.own + costs.dependent if leaving.life else costs.survivor
        wait = leaving.wait + leaving.exit.years_in_drop
        found = lives.look_up(self._whole(amounts), wait, self.benefit.having.layer) * self.share
        amount: Array = found if years is None else found * (years > 0)
        return amount

    def flows(self, leaving: Leaving) -> Iterator[Flow]:
        if (life := leaving.life) not in self._by_life:
            self._by_life[life] = [*self._spouses, *(self._members(life) if life else ())]
        if self._by_life[life] and (chance := self.chance(leaving)).any():
            amount = chance if is_nil(self.share != 1) else chance * self.share
            for annuity in self._by_life[life]:
                streams = self._streams(annuity, leaving)
                yield from (Flow(self.label(leaving), self.scale, amount, x) for x in streams)

    def _streams(self, annuity: Covered, leaving: Leaving) -> Iterator[Stream]:
        """From when coverage begins, less from when it ends."""
        offset, in_drop, unit = leaving.exit.offset, leaving.exit.years_in_drop, annuity.unit
        layer = self.benefit.having.layer if len(annuity.amounts) > 1 else 0
        lives, years = self.benefit.lives, self.terms.years
        lives = lives.later(in_drop) if in_drop else lives

        def after(wait: Whole, into: float, weight: Value) -> Stream:
            weight = weight * lives.chance_of_living(unit, offset, wait, into)
            return Stream(annuity, Start(into, unit.cola), weight, wait + in_drop, layer)

        is_now = 1.0 * (leaving.wait == 0)
        yield Stream(annuity, Start(offset, unit.cola), is_now, in_drop, layer)
        if leaving.wait.any():
            yield after(leaving.wait, 0.0, 1 - is_now)
        if years is not None:
            left = -power(1 + unit.cola, years)
            yield after(years, offset, left * is_now)
            if leaving.wait.any():
                yield after(leaving.wait + years, 0.0, left * (1 - is_now))

    @cached_property
    def _spouses(self) -> list[Covered]:
        """A survivor's payments are those for the spouse's life, less those while both live."""
        if not (survivor := self.costs.survivor).any():
            return []
        return [self._annuity(self.benefit.lives.spouse, survivor)]

    def _members(self, life: Life) -> Iterator[Covered]:
        lives, costs = self.benefit.lives, self.costs
        if costs.own.any():
            yield self._annuity(lives.member(life), costs.own)
        if (joint := costs.dependent - costs.survivor).any():
            yield self._annuity(lives.survivor(life).both, joint)

    def _annuity(self, life: Annuity, amounts: Array) -> Covered:
        lives, group = self.benefit.lives, self.benefit.lives.group
        if (weights := group.basis.payment_weights) is not None:
            amounts = amounts * np.interp(lives.years, range(len(weights)), weights, 0, 0)
        if self.benefit.terms.is_life_insurance:
            unit = life.alike(Insurance, 0.0)
        else:  # lapses are a negative increase
            unit = life.alike(Annuity, -group.health.assumptions.lapse_rate)
        return Covered(unit, np.broadcast_to(amounts, (len(amounts), *lives.ages.shape)))

    def _whole(self, amounts: Array) -> Array:
        shape = len(self.benefit.having.earned), *self.benefit.lives.ages.shape
        return np.broadcast_to(amounts, shape)


def subsidies_of(benefit: Benefit, terms: Terms) -> list[Subsidy]:
    explicit, implicit = benefit.costs
    return [Subsidy(benefit, terms, explicit), Subsidy(benefit, terms, implicit, is_implicit=True)]
