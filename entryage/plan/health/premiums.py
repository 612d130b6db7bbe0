"""What a health benefit costs today, and the most that the plan pays for it."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from entryage.files.yaml_text import Section
from entryage.plan.health.fields import Claims
from entryage.plan.types import Amount, CalendarYear, Name, Share, as_list

Party = Literal["single", "two_party", "with_children", "family", "survivor"]


class Monthly(Section):
    single: Amount
    """Dollars a month for a retiree alone."""
    two_party: Amount | None = None
    """Dollars a month for a retiree and spouse together. Default: as `single`."""
    with_children: Amount | None = None
    """Dollars a month for a retiree and children. Default: `single`, and what `family` adds to
    `two_party`."""
    family: Amount | None = None
    """Dollars a month for a retiree, spouse and children. Default: `two_party`, and what
    `with_children` adds to `single`."""
    survivor: Amount | None = None
    """Dollars a month for a surviving spouse. Default: as `single`."""

    def a_year(self, party: Party) -> float:
        if (own := getattr(self, party)) is not None:
            return float(12 * own)
        if party == "family":
            return self.a_year("two_party") + self._children("with_children", "single")
        children = self._children("family", "two_party") if party == "with_children" else 0
        return 12 * self.single + children

    def _children(self, with_them: Party, without: Party) -> float:
        is_stated = getattr(self, with_them) is not None
        return self.a_year(with_them) - self.a_year(without) if is_stated else 0.0

    def times(self, factor: float) -> "Monthly":
        return self.model_copy(update={party: x * factor for party, x in self if x is not None})


class Carrier(Section):
    premium: Monthly | None = None
    """What the carrier charges. Default: its `claims`, as in a self-insured plan."""
    claims: Claims | None = None
    """Its own yearly claims for one person. Default: the benefit's."""
    elected: Share = 1
    """The share who choose it, of those whose `health_carrier` the census does not give. Each job
    class's shares add up to 100%."""
    job_classes: Annotated[list[Name], BeforeValidator(as_list)] | None = None
    """The job classes that it serves, one or a list. Default: all."""
    maximum: Monthly | None = None
    """The most that the plan pays for this carrier. Default: the benefit's."""
    frozen_maximum: Monthly | None = None
    """The most that the plan pays for this carrier, for members whose subsidy is frozen. Default:
    the benefit's."""

    def serves(self, job_class: str | None) -> bool:
        return self.job_classes is None or job_class in self.job_classes


class Premiums(Section):
    """One benefit's amounts, for the year that begins in `year`."""

    year: CalendarYear
    """The amounts are for the year that begins in this calendar year."""
    changes_in_month: int | None = Field(default=None, ge=1, le=12)
    """The month in which such a year begins, as `1` for January. Default: with the plan year."""
    trend: Name
    """The name of the table under `health.trend` by which premiums and claims rise."""
    carriers: dict[Name, Carrier] = {}
    """By name, the insurers or health plans that retirees choose among."""
    claims: Claims | None = None
    """One person's claims for a whole year: dollars, or a rule on their own `age` and `sex`, such
    as `claim_costs(age, sex)`. Default: by `age_factors`, or else the premium."""
    childrens_claims: Amount | None = None
    """A whole year's claims for all of a retiree's children. Default: their premium."""
    is_rated_apart: bool = False
    """Whether premiums rest on retirees' claims alone, so that no implicit subsidy is expected."""
    retiree_premium: Monthly | None = None
    """What retirees are charged, where that is dollars and not a share of the premium."""
    retiree_premium_trend: Name | None = None
    """The name of the table by which that rises. Default: as `trend`."""
    maximum: Monthly | None = None
    """The most that the plan pays. A benefit needs this, `carriers` or `claims`. Default: the
    premium."""
    maximum_trend: Name | None = None
    """The name of the table by which the maximum rises. Default: as `trend`."""
    maximum_trend_cap: Share = 1
    """The most that the maximum rises in a year. `0` fixes it."""
    frozen_maximum: Monthly | None = None
    """A maximum that never rises, for members whose subsidy is frozen. Default: the rising
    maximum."""

    def _faults(self) -> Iterator[str]:
        if not (self.carriers or self.maximum) and self.claims is None:
            yield "carriers, claims or a maximum"
        for name, own in self.carriers.items():
            if own.premium is None and own.claims is None and self.claims is None:
                yield f"a premium or claims for {name}"
        if self.retiree_premium_trend and not self.retiree_premium:
            yield "a retiree_premium to go with retiree_premium_trend"

    @property
    def has_claims(self) -> bool:
        return self.claims is not None or any(x.claims is not None for x in self.carriers.values())
