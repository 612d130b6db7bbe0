"""A benefit's subsidy and premium in each year: carriers, maximums and their trends."""

from dataclasses import dataclass

import numpy as np

from entryage.plan.health import Carrier, Health, HealthBenefit, Monthly, Party, Premiums
from entryage.valuation.arithmetic.arrays import Array, Whole, product_before


def stepped(table: dict[int, float], key: Whole) -> Array:
    """Each value holds until the next key, and the first holds before its own."""
    index = np.maximum(np.searchsorted(list(table), key, side="right") - 1, 0)
    values: Array = np.array(list(table.values()), dtype=np.float64)[index]
    return values


def trended(trend: dict[int, float], since: int, year: Whole, cap: float = 1) -> Array:
    """What 1 in the plan year that begins in `since` is in each `year`."""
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


@dataclass(frozen=True)
class Amounts:
    """Dollars a year, [earned share, 1, year]."""

    subsidy: Array
    premium: Array

    def __sub__(self, other: "Amounts") -> "Amounts":
        return Amounts(self.subsidy - other.subsidy, self.premium - other.premium)


class Prices:
    """One benefit's amounts for a job class, averaged over its carriers."""

    def __init__(
        self, health: Health, name: str, job_class: str | None, is_frozen: bool, year: Whole
    ) -> None:
        self.terms: Premiums = health.premiums[name]
        terms, self.is_frozen = self.terms, is_frozen
        self.carriers = [each for each in terms.carriers.values() if each.serves(job_class)]
        self.premium_index = trended(health.trend[terms.trend], terms.year, year)
        own = health.trend[terms.maximum_trend or terms.trend]
        self.maximum_index = trended(own, terms.year, year, terms.maximum_trend_cap)

    def of(self, party: Party, earned: Array) -> Amounts:
        earned = earned[:, None, None]
        if not self.carriers:
            premium = (self.terms.maximum or Monthly(single=0)).a_year(party) * self.maximum_index
            return Amounts(self._subsidy(None, party, premium, earned), premium)
        premiums = [each.premium.a_year(party) * self.premium_index for each in self.carriers]
        subsidies = (
            self._subsidy(each, party, premium, earned)
            for each, premium in zip(self.carriers, premiums, strict=True)
        )
        shares = [each.elected for each in self.carriers]
        return Amounts(*(np.einsum("c,c...->...", shares, x) for x in (list(subsidies), premiums)))

    def _subsidy(
        self, carrier: Carrier | None, party: Party, premium: Array, earned: Array
    ) -> Array:
        frozen = (carrier and carrier.frozen_maximum) or self.terms.frozen_maximum
        rising = (carrier and carrier.maximum) or self.terms.maximum
        most: Array | float = rising.a_year(party) * self.maximum_index if rising else premium
        if self.is_frozen and frozen:
            most = frozen.a_year(party)
        subsidy: Array = np.minimum(premium, earned * most)
        return subsidy
