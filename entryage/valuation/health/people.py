"""The people whom a benefit may cover, as its rules see them. Arrays are [cohort, year]."""

from dataclasses import dataclass

import numpy as np

from entryage.plan.health.assumptions import AgeFactors
from entryage.plan.language.fields import Rule
from entryage.plan.language.moments import Moment
from entryage.plan.rates.rate_tables import OLDEST_AGE
from entryage.plan.types import Sex
from entryage.rules.evaluation import Value
from entryage.valuation.arithmetic.arrays import Array, Whole, tabulated
from entryage.valuation.contingencies.lives import Lives


@dataclass(frozen=True)
class Person:
    lives: Lives
    sex: Sex
    age: Whole
    members_age: Whole  # living or not
    is_spouse: bool = False
    is_survivor: bool = False

    def moment(self, service: Whole, *, is_disabled: bool) -> Moment:
        """`service` is [layer]."""
        group = self.lives.group
        return group.moment.given(
            age=self.members_age,
            own_age=self.age,
            year=group.basis.year_beginning + self.lives.years,
            service=service[:, None, None],
            is_disabled=is_disabled,
            is_beneficiary=self.is_survivor,
        )

    def claims(self, stated: float | Rule) -> Value:
        if not isinstance(stated, Rule):
            return stated
        own = self.lives.group.moment.given(sex=self.sex)
        ages = self.age.clip(0, OLDEST_AGE)
        return tabulated(lambda x: own.given(age=x).read(stated) + np.zeros(len(x)), ages)

    def factor(self, factors: AgeFactors) -> Array:
        return age_factor(factors, self.sex, self.age, is_spouse=self.is_spouse)


def age_factor(factors: AgeFactors, sex: Sex, age: Whole, *, is_spouse: bool) -> Array:
    tables = (is_spouse and factors.spouse) or factors.retiree
    table = tables.male if sex == "M" else tables.female
    return tabulated(lambda ages: np.interp(ages, list(table), list(table.values())), age)


@dataclass(frozen=True)
class Family:
    member: Person
    spouse: Person
    survivor: Person

    @classmethod
    def of(cls, lives: Lives, *, is_beneficiary: bool) -> "Family":
        """The census's person is the member, or else the survivor."""
        group, age = lives.group, lives.ages
        sex, spouse = group.sex, (group.spouse_sex, lives.spouse_ages)
        if is_beneficiary:
            sex, spouse = "F" if group.sex == "M" else "M", (group.sex, age)
            age = age + group.assumptions.marriage.spouse_older_by(group.sex)
        return cls(
            Person(lives, sex, age, age),
            Person(lives, *spouse, age, is_spouse=True),
            Person(lives, *spouse, age, is_spouse=True, is_survivor=True),
        )
