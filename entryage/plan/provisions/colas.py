"""Increases to pensions in payment: automatic ones, and those that are granted once."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from entryage.files.yaml_text import Section
from entryage.plan.language.fields import InPayCondition, OrRule, Rule, tree_of
from entryage.plan.language.names import INFLATION, Reading
from entryage.plan.provisions.formulas import Age
from entryage.plan.types import Amount, Rate, Share
from entryage.rules.tree import Node, apply, number


class Cola(Section):
    """An increase on each anniversary of the valuation date."""

    rate: Annotated[float | Rule, OrRule(Rate, "number", Reading.IN_PAY, 0, 0.25)] = 0
    """The yearly rate. It may be a rule, such as `min(inflation, 3%)`."""
    of_inflation: Share = 0
    """A share of inflation that is added to it."""
    cap: Share = 1
    """The most that the two come to. Default: no cap."""
    when: InPayCondition | None = None
    """A condition for each increase, such as `age >= 65` or `years_retired >= 2`.
    Default: every year."""
    prorated: bool = False
    """Whether the first increase is only for the part of a year since the pension began."""
    simple: bool = False
    """Whether each increase is on the original pension, and so does not compound."""
    on_first: Annotated[Amount, Field(gt=0)] | None = None
    """The most dollars a year that are increased. Default: all."""
    amount: Annotated[float | Rule, OrRule(Amount, "dollars", Reading.IN_PAY)] | None = None
    """Dollars by which the yearly pension rises, in place of a rate. It may be a rule."""
    floor: Share | None = None
    """The share of its original purchasing power below which a pension does not fall."""
    share: Annotated[float | Rule, OrRule(Share, "number", Reading.IN_PAY, 0, 1)] = 1
    """The share of the pension that is increased. It may be a rule, such as
    `service_before(2011-07-01) / service`."""

    def _faults(self) -> Iterator[str]:
        has_rate = self.rate or self.of_inflation or self.simple or self.on_first or self.share != 1
        if self.amount is not None and has_rate:
            yield "either an amount or a rate. For both, write the COLA as a list of two parts"
        if self.floor and (self.has_dollars or self.share != 1):
            yield "a floor only on a COLA with no on_first, amount or share"

    @property
    def tree(self) -> Node:
        """The rate of an increase that is granted."""
        return apply("min", tree_of(self.rate) + INFLATION * self.of_inflation, number(self.cap))

    @property
    def has_dollars(self) -> bool:
        return self.on_first is not None or self.amount is not None

    @property
    def is_plain(self) -> bool:
        """Whether it compounds on the whole pension, at one rate for life."""
        is_special = self.when or self.simple or self.has_dollars or self.floor or self.share != 1
        return not is_special and not (isinstance(self.rate, Rule) and self.rate.varies)


class BenefitIncreases(Section):
    min_age: Age = 0
    """The least age, for all but the disabled."""
    years_retired: int = Field(default=0, ge=0, le=100)
    """The least years since the pension began."""
    on_first: Amount | None = None
    """The most dollars a year that are increased. Default: all."""
