"""Who has a benefit in each year. Arrays broadcast to [layer, cohort, year]."""

from dataclasses import dataclass

import numpy as np

from entryage.plan.census_columns import IN_PAY, WITH_CHILDREN, WITH_SPOUSE
from entryage.plan.health.benefits import HealthBenefit
from entryage.plan.language.fields import Rule
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole, ratio
from entryage.valuation.contingencies.group import Group
from entryage.valuation.health.amounts import earned_share, stepped
from entryage.valuation.health.people import Family, Person


@dataclass(frozen=True, eq=False)
class Participation:
    """Years of service that earn and enroll alike share a layer."""

    terms: HealthBenefit
    family: Family
    status: str
    service: Whole  # it broadcasts to [row, step]
    is_disabled: bool

    @property
    def group(self) -> Group:
        return self.family.member.lives.group

    @property
    def layer(self) -> Whole:
        return self._layers[0]

    @cached_property
    def earned(self) -> Array:
        return earned_share(self.terms, self._layers[1])[:, None, None]

    @cached_property
    def by_census(self) -> bool | None:
        """Whether someone in pay has it, if the benefit has a rule of its own for that."""
        if self.terms.enrolled_when and self.status in IN_PAY:
            return bool(self.group.moment.value(self.terms.enrolled_when.tree))
        return None

    @property
    def is_enrolled(self) -> bool:
        """Today, so that there is no test of who is covered or from what age."""
        return self.group.enrollment.is_enrolled if self.by_census is None else self.by_census

    @cached_property
    def spouses(self) -> float:
        return self._covering(self.group.health.assumptions.spouse_coverage, WITH_SPOUSE)

    @cached_property
    def children(self) -> Value:
        assumed, member = self.group.health.assumptions, self.family.member
        share = self._covering(assumed.child_coverage, WITH_CHILDREN)
        is_known = self.is_enrolled & (member.lives.years == 0)
        return share and share * ((member.age < assumed.children_until_age) | is_known)

    def read(self, stated: float | Rule, person: Person) -> Value:
        if not isinstance(stated, Rule):
            return stated
        moment = person.moment(self._layers[1], is_disabled=self.is_disabled)
        if stated.key.kind == "condition":
            return moment.value(stated.tree)
        return moment.read(stated, person.age <= OLDEST_AGE)

    def of(self, person: Person, age: Whole) -> Value:
        """`age` is the one that the person's payment goes by."""
        health, terms = self.group.health, self.terms
        share = health.assumptions.medicare_share
        periods = {"before_medicare": (1, 1 - share), "with_medicare": (0, share)}
        (young, old), (before, after) = periods.get(terms.paid, (1, 1)), self._enrolling(person)
        paid = np.where(age >= health.medicare_age, old * after, young * before)
        if health.starts_at_age and not self.is_enrolled:
            paid = paid * (person.members_age >= health.starts_at_age)
        return paid * self.read(terms.when, person) if terms.when else paid

    def _covering(self, assumed: float | Rule, coverages: tuple[str, ...]) -> float:
        if self.is_enrolled:
            return float(self.group.enrollment.coverage in coverages)
        return float(self.group.moment.read(assumed))

    def _enrolling(self, person: Person) -> tuple[Value, Value]:
        """Before Medicare, and with it."""
        terms, enrollment = self.terms, self.group.enrollment
        assumed = self.group.health.assumptions.participation
        if self.by_census is not None:
            return float(self.by_census), float(self.by_census)
        if enrollment.coverage == "none" and not terms.is_life_insurance:
            if enrollment.has_declined or terms.elected is not None or assumed is not None:
                return 0.0, 0.0
            before, after = self._by_layer
            return 0.0, ratio(after - before, 1 - before).clip(0)
        if terms.elected is not None:
            assumed = terms.elected
        elif enrollment.is_enrolled or terms.is_life_insurance:
            assumed = 1.0
        if assumed is None:
            return self._by_layer
        return (share := self.read(assumed, person)), share

    @cached_property
    def _by_layer(self) -> tuple[Array, Array]:
        return self._by_service(self._layers[1][:, None, None])

    def _by_service(self, service: Whole) -> tuple[Array, Array]:
        assumed = self.group.health.assumptions
        before, later = assumed.participation_before_medicare, assumed.participation_with_medicare
        return stepped(before, service), stepped(later or before, service)

    @cached_property
    def _layers(self) -> tuple[Whole, Whole]:
        """The layer at each step, and a length of service that each layer stands for."""
        terms, assumed = self.terms, self.group.health.assumptions
        years = np.arange(least := self.service.min(), self.service.max() + 1)
        signs: list[Array | Whole] = [earned_share(terms, years)]
        if terms.elected is None and not self.group.enrollment.is_enrolled:
            signs += self._by_service(years)
        stated = terms.when, terms.elected, terms.retiree_pays, terms.spouse_pays
        every = *stated, terms.life_insurance, assumed.participation
        for rule in (x for x in every if isinstance(x, Rule)):
            for person in vars(self.family).values() if "service" in rule.tree.uses else ():
                found = person.moment(years, is_disabled=self.is_disabled).value(rule.tree)
                signs.append(_alike(found + np.zeros((len(years), 1, 1))))
        layer = _alike(np.column_stack(signs))
        examples = np.flatnonzero(np.diff(np.maximum.accumulate(layer), prepend=-1))
        return layer[self.service - least], years[examples]


def _alike(by_service: Array) -> Whole:
    """A number for each length of service, from 0 up, which is the same where the values are."""
    seen: dict[bytes, int] = {}
    return np.array([seen.setdefault(each.tobytes(), len(seen)) for each in by_service])
