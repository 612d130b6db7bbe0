"""What a benefit costs in each year in which its people are alive.

Arrays are [layer, cohort, year]. Years of service that earn and enroll alike share a layer.
"""

from dataclasses import dataclass

import numpy as np

from entryage.numbering import distinct
from entryage.plan.health import BySex, Health, Party
from entryage.plan.types import Sex
from entryage.valuation.arithmetic.arrays import Array, Whole, ratio
from entryage.valuation.contingencies.lives import Lives
from entryage.valuation.health.amounts import Amounts, Prices, earned_share, stepped


@dataclass(frozen=True)
class Costs:
    own: Array  # while the census's person is alive
    dependent: Array  # while the spouse is too
    survivor: Array  # while only the spouse is

    def __sub__(self, other: "Costs") -> "Costs":
        dependent, survivor = self.dependent - other.dependent, self.survivor - other.survivor
        return Costs(self.own - other.own, dependent, survivor)


class Benefit:
    """One benefit, for a set of lives with the given years of `service`.

    Without `has_implicit`, its costs are only what the plan pays towards premiums.
    """

    def __init__(
        self, health: Health, name: str, lives: Lives, service: Whole, *, has_implicit: bool = True
    ) -> None:
        group, assumed = lives.group, health.assumptions
        self.has_implicit = has_implicit
        self.health, self.name, self.lives = health, name, lives
        self.terms, self.enrollment = health.benefits[name], group.enrollment
        before = stepped(assumed.participation_before_medicare, service)
        later = assumed.participation_with_medicare
        after = stepped(later, service) if later else before
        shares = np.stack([earned_share(self.terms, service), *self._enrolling(before, after)])
        layer, examples = distinct(list(shares := shares.reshape(3, -1)))
        self.layer: Whole = layer.reshape(service.shape)
        self._earned, self._before, self._after = shares[:, examples]
        year = group.basis.year_beginning + lives.years
        self._prices = Prices(health, name, group.job_class, self.enrollment.is_frozen, year)

    def _enrolling(self, before: Array, after: Array) -> tuple[Array, Array]:
        """Before Medicare, and with it."""
        nobody, elected = np.zeros(before.shape), self.terms.elected
        if self.enrollment.coverage == "none":
            late = ratio(after - before, 1 - before).clip(0)
            return nobody, late if elected is None else nobody
        if elected is not None:
            return nobody + elected, nobody + elected
        return (nobody + 1, nobody + 1) if self.enrollment.is_enrolled else (before, after)

    def of_status(self, status: str) -> Costs:
        return self.of_beneficiary() if status == "beneficiary" else self.of_member()

    def of_member(self) -> Costs:
        lives, group, assumed = self.lives, self.lives.group, self.health.assumptions
        known: dict[str | None, float] = {"single": 0.0, "two_party": 1.0}
        covering = known.get(self.enrollment.coverage, assumed.spouse_coverage)
        continuing = covering * assumed.survivor_coverage * self.terms.covers_survivors
        single, started = self._amounts("single"), self._has_started(lives.ages)
        paid = self._paid(lives.ages) * started
        own = self._cost(single, group.sex, lives.ages, is_spouse=False) * paid
        spouse = group.spouse_sex, lives.spouse_ages
        dependent = survivor = np.zeros((1, 1, 1))
        more = self._amounts("two_party") - single if covering else None
        if more and (more.premium.any() or more.subsidy.any()):
            dependent = covering * paid * self._cost(more, *spouse)
        if continuing:
            paid = self._paid(lives.spouse_ages) * (continuing * started)
            survivor = paid * self._cost(self._amounts("survivor"), *spouse)
        return Costs(own, dependent, survivor)

    def of_beneficiary(self) -> Costs:
        lives, group = self.lives, self.lives.group
        late_members = lives.ages + group.assumptions.marriage.spouse_older_by(group.sex)
        has_started = self._has_started(late_members)
        paid = self._paid(lives.ages) * has_started * self.terms.covers_survivors
        own = paid * self._cost(self._amounts("survivor"), group.sex, lives.ages)
        return Costs(own, np.zeros((1, 1, 1)), np.zeros((1, 1, 1)))

    def _amounts(self, party: Party) -> Amounts:
        return self._prices.of(party, self._earned)

    def _has_started(self, members_age: Whole) -> Array:
        has_started = (members_age >= self.health.starts_at_age) | self.enrollment.is_enrolled
        return has_started.astype(np.float64)

    def _paid(self, age: Whole) -> Array:
        """The share of people of each age who enroll, and are in the benefit's period."""
        share = self.health.assumptions.medicare_share
        periods = {"before_medicare": (1, 1 - share), "with_medicare": (0, share)}
        young, old = periods.get(self.terms.paid, (1, 1))
        before, after = self._before[:, None, None], self._after[:, None, None]
        paid: Array = np.where(age >= self.health.medicare_age, old * after, young * before)
        return paid

    def _cost(self, amounts: Amounts, sex: Sex, age: Whole, *, is_spouse: bool = True) -> Array:
        assumed = self.health.assumptions
        if (factors := assumed.age_factors.get(self.name)) is None:
            return amounts.subsidy
        factor = _factor((is_spouse and factors.spouse) or factors.retiree, sex, age)
        if assumed.age_factors_on == "subsidy":
            return amounts.subsidy * factor
        return amounts.subsidy + amounts.premium * (factor - 1) * self.has_implicit


def _factor(tables: BySex, sex: Sex, age: Whole) -> Array:
    table = tables.male if sex == "M" else tables.female
    return np.interp(age, list(table), list(table.values()))
