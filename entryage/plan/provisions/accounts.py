"""Members' contributions, and other accounts that grow by credits and interest."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import CareerShare, OrRule, Rule, tree_of
from entryage.plan.language.names import PAY, SERVICE, YEAR, Reading
from entryage.plan.types import Amount, CalendarYear, Rate, as_list
from entryage.rules.tree import Node, all_of, apply, choice, dollars, number


class Contribution(Section):
    rate: Annotated[float | Rule, OrRule(Rate, "number", Reading.CREDIT, 0, 0.25)] | None = None
    """The share of pay. It may be a rule, such as a table by `entry_age`."""
    amount: Annotated[float | Rule, OrRule(Amount, "dollars", Reading.CREDIT)] | None = None
    """In its place, dollars a year, such as `2% * max(pay - $30,000, 0)`."""
    share: CareerShare = 1
    """The share of members who pay it."""
    until_service: Annotated[int, Field(ge=0, le=100)] | None = None
    """The service at which it stops. Default: never."""
    until_year: CalendarYear | None = None
    """The first plan year without it. Default: never."""

    def _faults(self) -> Iterator[str]:
        if (self.rate is None) == (self.amount is None):
            yield "either rate or amount"

    @property
    def is_due(self) -> Node:
        ends = ((SERVICE, self.until_service), (YEAR, self.until_year))
        return all_of(apply("<", name, number(end)) for name, end in ends if end is not None)

    @property
    def tree(self) -> Node:
        return self._dollars(choice(self.is_due, tree_of(self.share), number(0)))

    @property
    def yearly(self) -> Node:
        """While it is due."""
        return self._dollars(tree_of(self.share))

    def _dollars(self, share: Node) -> Node:
        if self.rate is not None:
            return tree_of(self.rate) * share * PAY
        return share * tree_of(self.amount or 0.0, dollars)


def _as_contributions(value: object) -> object:
    return [{"rate": value}] if isinstance(value, str | float | int) else as_list(value)


Contributions = Annotated[
    list[Contribution],
    BeforeValidator(
        _as_contributions, json_schema_input_type=list[Contribution] | Contribution | float | str
    ),
]


class Account(Section):
    credits: Contributions
    """What is added each year: a rate of pay, or a list like `member_contributions`."""
    interest_rate: Annotated[float | Rule, OrRule(Rate, "number", Reading.CAREER, 0, 0.25)]
    """The interest credit. It may be a rule."""
