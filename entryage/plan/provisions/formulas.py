"""Shorthand for the commonest rules: a least age and service, and a share of pay for each year."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise
from typing import Annotated

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import OrRule, Rule, tree_of
from entryage.plan.language.names import AGE, AVERAGE_PAY, HIRE_DATE, SERVICE, Reading
from entryage.plan.types import Amount, IsoDate, Multiple, Share, Years, as_list
from entryage.rules.tree import Node, all_of, any_of, apply, choice, day, dollars, number

Age = Annotated[int, Field(ge=0, le=100)]


class Hired(Section):
    """A provision for those hired in a range of dates."""

    hired_from: Annotated[date, IsoDate] | None = None
    """Only for members hired on or after this date. Default: any date."""
    hired_before: Annotated[date, IsoDate] | None = None
    """Only for members hired before this date. Default: any date."""

    @property
    def names_a_date(self) -> bool:
        return bool(self.hired_from or self.hired_before)

    @property
    def is_hired(self) -> Node:
        bounds = ((">=", self.hired_from), ("<", self.hired_before))
        return all_of(apply(op, HIRE_DATE, day(when)) for op, when in bounds if when)


class Condition(Hired):
    """One way to be eligible: all of its parts must hold."""

    age: Years = 0
    """The least age."""
    service: Years = 0
    """The least years of service."""

    @property
    def tree(self) -> Node:
        least = ((AGE, self.age), (SERVICE, self.service))
        return all_of([self.is_hired, *(apply(">=", x, number(n)) for x, n in least if n)])


Conditions = Annotated[
    list[Annotated[Condition | Rule, OrRule(Condition, "condition", Reading.CAREER)]],
    BeforeValidator(as_list),
    Field(min_length=1),
]


def either(conditions: Iterable[Condition | Rule]) -> Node:
    return any_of(each.tree for each in conditions)


class Step(Section):
    from_service: Years
    """The service at which this step takes over."""
    of_pay: Multiple | None = None
    """The share of final average pay that it starts from. Default: what has accrued by then."""
    per_year: Share = 0
    """The share added for each later year."""


class FlatAmount(Hired):
    amount: Amount
    """Dollars a year."""


class Minimum(Section):
    amount: Amount
    """Dollars a year."""
    up_to_pay: Multiple | None = None
    """A share of final average pay that the minimum cannot exceed."""


class Formula(Section):
    """A fraction of final average pay that is piecewise linear in service, and dollar terms."""

    of_pay: Multiple = 0
    """A share of final average pay, whatever the service."""
    per_year: Share = 0
    """A further share for each year of service."""
    steps: list[Step] = []
    """Other rates for longer service, in rising order."""
    min_of_pay: Multiple = 0
    """The least share of final average pay."""
    max_of_pay: Multiple | None = None
    """The greatest share of final average pay."""
    service_to_age: Age | None = None
    """Counts service as though it went on to this age."""
    plus: list[FlatAmount] = []
    """Flat amounts that are added."""
    minimum: Minimum | None = None
    """The least amount."""

    def _faults(self) -> Iterator[str]:
        if any(a.from_service >= b.from_service for a, b in pairwise(self.steps)):
            yield "steps in rising order of from_service"
        if self.max_of_pay is not None and self.max_of_pay < self.min_of_pay:
            yield "max_of_pay at or above min_of_pay"

    @property
    def fraction(self) -> Node:
        """Of final average pay."""
        service = SERVICE
        if self.service_to_age is not None:
            service = Node("service_at_age", "number", (number(self.service_to_age),))
        fraction = service * self.per_year + self.of_pay
        since, accrued, per_year = 0.0, self.of_pay, self.per_year
        for step in self.steps:
            accrued += per_year * (step.from_service - since)
            accrued = accrued if step.of_pay is None else step.of_pay
            since, per_year = step.from_service, step.per_year
            later = (service - since) * per_year + accrued
            fraction = choice(apply(">=", service, number(since)), later, fraction)
        if self.min_of_pay:
            fraction = apply("max", fraction, number(self.min_of_pay))
        if self.max_of_pay is not None:
            fraction = apply("min", fraction, number(self.max_of_pay))
        return fraction

    @property
    def tree(self) -> Node:
        amount = apply("reduced", self.fraction * AVERAGE_PAY)
        for each in self.plus:
            amount = choice(each.is_hired, amount + dollars(each.amount), amount)
        if minimum := self.minimum:
            amount = apply("max", amount, capped(dollars(minimum.amount), minimum.up_to_pay))
        return amount


def capped(amount: Node, of_pay: float | None) -> Node:
    return amount if of_pay is None else apply("min", amount, AVERAGE_PAY * of_pay)


def amount_of(stated: Formula | Rule) -> Node:
    """Reduced as a whole unless it says otherwise, and never less than nothing."""
    tree = tree_of(stated)
    if isinstance(stated, Formula):
        return tree
    return at_least_nothing(tree if "reduced" in tree.uses else apply("reduced", tree))


def at_least_nothing(amount: Node) -> Node:
    """A needless comparison would stop members from sharing it."""
    return apply("max", amount, dollars(0)) if amount.may_be_negative else amount


PensionAmount = Annotated[Formula | Rule, OrRule(Formula, "dollars", Reading.PENSION)]
OtherAmount = Annotated[Formula | Rule, OrRule(Formula, "dollars", Reading.AMOUNT)]
