"""What a benefit costs in each year in which its people are alive.

Arrays broadcast to [layer, cohort, year].
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from entryage.plan.health.premiums import Party
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.health.amounts import Indexes, Prices, chosen, is_nil
from entryage.valuation.health.covered_group import level_of_claims
from entryage.valuation.health.participation import Participation
from entryage.valuation.health.people import Family, Person

NOTHING = np.zeros((1, 1, 1))


@dataclass(frozen=True)
class Costs:
    own: Array  # while the census's person is alive
    dependent: Array  # while the spouse is too
    survivor: Array  # while only the spouse is

    def __sub__(self, other: "Costs") -> "Costs":
        dependent, survivor = self.dependent - other.dependent, self.survivor - other.survivor
        return Costs(self.own - other.own, dependent, survivor)


class _Parts(NamedTuple):
    explicit: Value = 0.0
    implicit: Value = 0.0

    def times(self, factor: Value) -> "_Parts":
        return _Parts(*(0.0 if is_nil(x) else x * factor for x in self))

    def plus(self, other: "_Parts") -> "_Parts":
        return _Parts(self.explicit + other.explicit, self.implicit + other.implicit)


class Benefit:
    """One benefit, for a set of lives of one status with the given years of `service`."""

    def __init__(
        self, name: str, lives: Lives, service: Whole, status: str, *, is_disabled: bool = False
    ) -> None:
        self.name, self.lives, self.health = name, lives, lives.group.health
        self.terms, self.is_beneficiary = self.health.benefits[name], status == "beneficiary"
        self.family = Family.of(lives, is_beneficiary=self.is_beneficiary)
        self.having = Participation(self.terms, self.family, status, service, is_disabled)
        self._subsidies: dict[Party, Value] = {}

    @cached_property
    def costs(self) -> tuple[Costs, Costs]:
        """The explicit subsidy, and the implicit one."""
        member = self.family.member
        if (insured := self.terms.life_insurance) is not None:
            amount = self.having.read(insured, member) * self.having.of(member, member.age)
            payments = [_Parts(amount * (not self.is_beneficiary)), _Parts(), _Parts()]
        elif self.is_beneficiary:
            payments = [self._survivor(1.0), _Parts(), _Parts()]
        else:
            continuing = self.having.spouses * self.health.assumptions.survivor_coverage
            payments = [self._retiree(), self._spouse(), self._survivor(continuing)]
        sign = -1.0 if self.terms.is_income else 1.0
        explicit, implicit = (Costs(*(sign * x[n] + NOTHING for x in payments)) for n in (0, 1))
        return explicit, implicit

    def _retiree(self) -> _Parts:
        """With any children."""
        member, having = self.family.member, self.having
        if is_nil(paid := having.of(member, member.age)):
            return _Parts()
        own = self._of(member, "single")
        if not is_nil(having.children):
            with_spouse = self._of(None, "family", "two_party").times(having.spouses)
            without = self._of(None, "with_children", "single").times(1 - having.spouses)
            own = own.plus(with_spouse.plus(without).times(having.children))
        return own.times(paid)

    def _spouse(self) -> _Parts:
        spouse, having = self.family.spouse, self.having
        if not having.spouses:
            return _Parts()
        age = spouse.age if self.terms.spouse_goes_by == "own_age" else spouse.members_age
        return self._of(spouse, "two_party", "single").times(
            having.spouses * having.of(spouse, age)
        )

    def _survivor(self, share: float) -> _Parts:
        survivor = self.family.survivor
        if not (share and self.terms.covers_survivors):
            return _Parts()
        return self._of(survivor, "survivor").times(share * self.having.of(survivor, survivor.age))

    def _of(self, person: Person | None, party: Party, less: Party | None = None) -> _Parts:
        """What covering the `person`, or else the children, adds. It is the carriers' average."""

        def premium() -> Value:
            whole = sum(x * prices.premium(party) for x, prices in self._prices)
            return whole - sum(x * prices.premium(less) for x, prices in self._prices if less)

        explicit = self._subsidy(party) - self._subsidy(less) if less else self._subsidy(party)
        assumed = self.health.assumptions
        factors = assumed.age_factors.get(self.name)
        if person and factors and assumed.age_factors_on == "subsidy":
            return _Parts(explicit * person.factor(factors))
        if person and factors and factors.scaled_to_premiums:
            level = level_of_claims(self.lives.group.basis, self.name) * person.factor(factors)
            single = sum(x * prices.premium("single") for x, prices in self._prices)
            return _Parts(explicit, level * single - premium())
        if person and factors:
            return _Parts(explicit, premium() * (person.factor(factors) - 1))
        return _Parts(explicit, self._claims_above_premium(person, party, less))

    def _subsidy(self, party: Party) -> Value:
        if party not in self._subsidies:
            other = self.family.survivor if party == "survivor" else self.family.spouse
            terms = party, self.having.earned, *self._paid_by(other)
            self._subsidies[party] = sum(x * prices.subsidy(*terms) for x, prices in self._prices)
        return self._subsidies[party]

    def _claims_above_premium(
        self, person: Person | None, party: Party, less: Party | None
    ) -> Value:
        total: Value = 0.0
        for share, prices in self._prices:
            claims = prices.claims(person.claims) if person else prices.childrens_claims
            is_self_insured = prices.terms.has_claims and not prices.carrier.premium
            if claims is not None and not is_self_insured:
                premium = prices.premium(party) - (prices.premium(less) if less else 0)
                total = total + share * (claims - premium)
        return total

    def _paid_by(self, spouse: Person) -> tuple[Value, Value]:
        """The shares that the retiree and the others pay."""
        own, others = self.terms.retiree_pays, self.terms.spouse_pays
        own = float(bool(self.health.premiums[self.name].retiree_premium)) if own is None else own
        read = self.having.read
        return read(own, self.family.member), read(own if others is None else others, spouse)

    @cached_property
    def _prices(self) -> list[tuple[float, Prices]]:
        group, terms, family = self.lives.group, self.health.premiums[self.name], self.family
        indexes = Indexes(self.health, terms, group.basis.valuation_date, self.lives.years)
        whose = group.enrollment.is_frozen, family.member.claims, family.spouse.claims
        carriers = chosen(terms, group.job_class, group.enrollment.carrier)
        return [(share, Prices(indexes, carrier, *whose)) for share, carrier in carriers]
