"""What one benefit's carriers charge one household, and its claims, as lists by year."""

from functools import cache
from operator import add, mul

from tests.reference.reading import as_list

PEOPLE = {
    "single": ("retiree",),
    "two_party": ("retiree", "spouse"),
    "with_children": ("retiree", "children"),
    "family": ("retiree", "spouse", "children"),
    "survivor": ("spouse",),
}


def carriers_of(premiums, member):
    """Each one's terms, over the benefit's, with the share of the member who has it."""
    carriers = premiums.get("carriers") or {None: {}}
    if (chosen := member.get("health_carrier")) and chosen in carriers:
        return [(premiums | carriers[chosen], 1)]
    return [
        (premiums | carrier, carrier.get("elected", 1))
        for carrier in carriers.values()
        if member["job_class"] in as_list(carrier.get("job_classes", member["job_class"]))
    ]


def yearly(monthly, kind):
    """Of one kind of coverage, before any trend."""
    single = monthly["single"]
    two_party = monthly.get("two_party", single)
    # The differences come first: a trace left by rounding could be scaled to an actual subsidy.
    with_children = monthly.get(
        "with_children", single + (monthly.get("family", two_party) - two_party)
    )
    family = two_party + (with_children - single)
    defaults = {"two_party": single, "with_children": with_children, "family": family}
    return 12 * monthly.get(kind, defaults.get(kind, single))


class Carrier:
    def __init__(self, terms, indexes, household, is_frozen):
        self.terms, self.household, self.is_frozen = terms, household, is_frozen
        self.indexes = {name: [each[t] for t in household.years] for name, each in indexes.items()}
        self.premium = cache(self._premium)
        self.claims = cache(self._claims)
        self.maximum = cache(self._maximum)
        self.basis_of_charge = cache(self._basis_of_charge)

    def subsidy(self, kind, earned, retiree_pays, spouse_pays):
        """S. The two shares are lists too."""
        whole = self.basis_of_charge(kind)
        own = [0.0] * len(whole) if kind == "survivor" else self.basis_of_charge("single")
        years = zip(self.premium(kind), whole, own, retiree_pays, spouse_pays, strict=True)
        rest = [max(p - a * own - b * (whole - own), 0.0) for p, whole, own, a, b in years]
        if (maximum := self.maximum(kind)) is None:
            return [earned * each for each in rest]
        return [min(each, earned * most) for each, most in zip(rest, maximum, strict=True)]

    def _premium(self, kind):
        """P."""
        if "premium" in self.terms:
            return self._trended("premium", kind, "trend")
        if "claims" not in self.terms:
            return self._trended("maximum", kind, "maximum")
        return weighted_sum((1, self.claims(person)) for person in PEOPLE[kind])

    def _claims(self, person):
        if person == "children":
            return [self.terms.get("childrens_claims", 0) * each for each in self.indexes["trend"]]
        claims = self.household.by_own_age(self.terms["claims"], person)
        return list(map(mul, claims, self.indexes["trend"]))

    def _basis_of_charge(self, kind):
        """B."""
        if "retiree_premium" in self.terms:
            return self._trended("retiree_premium", kind, "retiree_premium")
        return self.premium(kind)

    def _maximum(self, kind):
        if self.is_frozen and "frozen_maximum" in self.terms:
            return [yearly(self.terms["frozen_maximum"], kind)] * len(self.household.years)
        return self._trended("maximum", kind, "maximum") if "maximum" in self.terms else None

    def _trended(self, key, kind, index):
        amount = yearly(self.terms[key], kind)
        return [amount * growth for growth in self.indexes[index]]


def weighted_sum(terms):
    """Of (weight, list) pairs, item by item."""
    first, *rest = ([weight * each for each in amounts] for weight, amounts in terms)
    for amounts in rest:
        first = list(map(add, first, amounts))
    return first
