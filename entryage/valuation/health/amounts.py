"""A benefit's premiums, claims and subsidies in each year: carriers, maximums and their trends.

Arrays broadcast to [layer, cohort, year].
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from entryage.plan.health.benefits import HealthBenefit
from entryage.plan.health.premiums import Carrier, Monthly, Party, Premiums
from entryage.plan.health.program import Health
from entryage.plan.language.fields import Rule
from entryage.plan_years import year_beginning
from entryage.rules.evaluation import Value
from entryage.threads import cached_property
from entryage.valuation.arithmetic.arrays import Array, Whole, product_before

ClaimsOf = Callable[[float | Rule], Value]  # one person's, before any trend


def is_nil(value: Value) -> bool:
    """Without the cost of making an array of a number."""
    return not (value.any() if isinstance(value, np.ndarray) else value)


def stepped(table: dict[int, float], key: Whole) -> Array:
    """Each value holds until the next key, and the first holds before its own."""
    index = np.maximum(np.searchsorted(list(table), key, side="right") - 1, 0)
    values: Array = np.array(list(table.values()), dtype=np.float64)[index]
    return values


def trended(trend: dict[int, float], since: int, year: Whole, cap: float = 1) -> Array:
    """What 1 in the year that begins in `since` is in each `year`."""
    first = min(since, int(year.min()))
    span = np.arange(first, max(since, int(year.max())) + 1)
    level = product_before(1 + np.minimum(stepped(trend, span), cap))
    index: Array = level[year - first] / level[since - first]
    return index


def earned_share(benefit: HealthBenefit, service: Whole) -> Array:
    if benefit.earned_per_year is not None:
        share: Array = np.minimum(benefit.earned_per_year * service, 1.0)
        return share
    return stepped(benefit.earned_by_service or {0: 1}, service)


def chosen(terms: Premiums, job_class: str | None, name: str | None) -> list[tuple[float, Carrier]]:
    """A member's carriers, with the share of each. `name` is the census's."""
    if name in terms.carriers:
        return [(1.0, terms.carriers[name])]
    own = [(x.elected, x) for x in terms.carriers.values() if x.serves(job_class)]
    return own or [(1.0, Carrier())]


@dataclass(frozen=True)
class Indexes:
    """What 1 of each of a benefit's stated amounts has become, in some plan years."""

    health: Health
    terms: Premiums
    today: date
    years: Whole  # from today

    @cached_property
    def premium(self) -> Array:
        return self._of(self.terms.trend)

    @cached_property
    def maximum(self) -> Array:
        return self._of(self.terms.maximum_trend, self.terms.maximum_trend_cap)

    @cached_property
    def retiree_premium(self) -> Array:
        return self._of(self.terms.retiree_premium_trend)

    def _of(self, name: str | None, cap: float = 1) -> Array:
        trend, since = self.health.trend[name or self.terms.trend], self.terms.year
        parts = (x * trended(trend, since, year + self.years, cap) for year, x in self._spanned())
        return sum(parts, np.zeros(len(self.years)))

    def _spanned(self) -> Iterator[tuple[int, float]]:
        """The premium years in the coming plan year, and the share of it that each has."""
        if (month := self.terms.changes_in_month) is None:
            yield year_beginning(self.today), 1.0
            return
        years, months = divmod(self.today.month + (self.today.day > 15) - month, 12)
        yield self.today.year + years, 1 - months / 12
        yield self.today.year + years + 1, months / 12


@dataclass(frozen=True)
class Prices:
    """One carrier's yearly amounts, for a member and spouse."""

    indexes: Indexes
    carrier: Carrier
    is_frozen: bool
    claims_of_member: ClaimsOf
    claims_of_spouse: ClaimsOf

    @property
    def terms(self) -> Premiums:
        return self.indexes.terms

    def claims(self, claims_of: ClaimsOf) -> Value | None:
        """If they are given directly."""
        stated = self.terms.claims if self.carrier.claims is None else self.carrier.claims
        return None if stated is None else claims_of(stated) * self.indexes.premium

    @property
    def childrens_claims(self) -> Value | None:
        stated = self.terms.childrens_claims
        return None if stated is None else stated * self.indexes.premium

    def premium(self, party: Party) -> Value:
        if self.carrier.premium:
            return self.carrier.premium.a_year(party) * self.indexes.premium
        if not self.terms.has_claims:
            return (self.terms.maximum or Monthly(single=0)).a_year(party) * self.indexes.maximum
        total: Value = 0.0 if party == "survivor" else self.claims(self.claims_of_member)
        if party in ("two_party", "family", "survivor"):
            total = total + self.claims(self.claims_of_spouse)
        if party in ("with_children", "family") and self.childrens_claims is not None:
            total = total + self.childrens_claims
        return total

    def subsidy(
        self, party: Party, earned: Array, retiree_pays: Value, spouse_pays: Value
    ) -> Value:
        left = self.premium(party)
        if not (is_nil(retiree_pays) and is_nil(spouse_pays)):
            own = 0.0 if party == "survivor" else self._charged("single")
            charge = retiree_pays * own + spouse_pays * (self._charged(party) - own)
            left = np.maximum(left - charge, 0)
        frozen = self.carrier.frozen_maximum or self.terms.frozen_maximum
        if self.is_frozen and frozen:
            return np.minimum(left, earned * frozen.a_year(party))
        if rising := self.carrier.maximum or self.terms.maximum:
            return np.minimum(left, earned * (rising.a_year(party) * self.indexes.maximum))
        return earned * left

    def _charged(self, party: Party) -> Value:
        """That of which retirees pay their share."""
        if stated := self.terms.retiree_premium:
            return stated.a_year(party) * self.indexes.retiree_premium
        return self.premium(party)
