"""A year's cost of each of a benefit's payments, for one household, while its people are alive."""

from functools import cache
from operator import mul, sub

from tests.reference.health.carriers import Carrier, carriers_of, weighted_sum

PAYMENTS = ("retiree", "spouse", "children", "survivor")
SUBSIDIES = ("explicit", "implicit")


class Costs:
    """`level` is k, for claims that are scaled to premiums."""

    def __init__(self, coverage, is_frozen, level):
        self.coverage, self.level = coverage, level
        self.program, self.name = coverage.program, coverage.name
        self.household = household = coverage.household
        self.carriers = [
            (Carrier(terms, self.program.indexes[self.name], household, is_frozen), share)
            for terms, share in carriers_of(self.program.premiums[self.name], household.member)
        ]
        self.explicit = cache(self._explicit)
        self.implicit = cache(self._implicit)
        self.factors = cache(self._factors)

    def of(self, grant):
        """A list by year for each subsidy and payment, less those that are always 0."""
        earned, costs = self.program.earned(self.name, grant.service), {}
        retiree_pays, spouse_pays = self.program.shares_charged(self.name)
        a = self.household.each_year(retiree_pays, "retiree", grant)
        for payment in PAYMENTS:
            shares = self.coverage.shares(payment, grant)
            if not any(shares):
                continue
            read_as = "survivor" if payment == "survivor" else "spouse"
            b = self.household.each_year(spouse_pays, read_as, grant)
            explicit = map(mul, shares, self.explicit(payment, earned, a, b))
            costs["explicit", payment] = [grant.prorated * each for each in explicit]
            costs["implicit", payment] = list(map(mul, shares, self.implicit(payment)))
        return {key: amounts for key, amounts in costs.items() if any(amounts)}

    def _explicit(self, payment, earned, a, b):
        subsidy = weighted_sum(
            (share, self._persons_part(payment, carrier.subsidy, earned, a, b))
            for carrier, share in self.carriers
        )
        if self.program.has_factors_on_subsidy and payment != "children":
            return list(map(mul, subsidy, self.factors(payment)))
        return subsidy

    def _implicit(self, payment):
        return weighted_sum(
            (share, self._claims_less_premium(carrier, payment)) for carrier, share in self.carriers
        )

    def _claims_less_premium(self, carrier, payment):
        terms, premium = carrier.terms, self._persons_part(payment, carrier.premium)
        if "claims" in terms and "premium" not in terms:
            claims = premium  # it is the claims, which subtraction would leave a trace of
        elif payment == "children":
            claims = carrier.claims(payment) if "childrens_claims" in terms else premium
        elif "claims" in terms:
            claims = carrier.claims(payment)
        elif self.level is not None:
            shape = map(mul, self.factors(payment), carrier.premium("single"))
            claims = [self.level * each for each in shape]
        elif self.program.has_factors_on_subsidy:
            claims = premium
        else:
            claims = map(mul, self.factors(payment), premium)
        return list(map(sub, claims, premium))

    def _persons_part(self, payment, amounts, *terms):
        """Of the `amounts` for each kind of coverage."""

        def added(kind, to):
            return list(map(sub, amounts(kind, *terms), amounts(to, *terms)))

        if payment == "spouse":
            return added("two_party", "single")
        if payment == "children":
            share = self.coverage.spouse_share
            return weighted_sum(
                [
                    (share, added("family", "two_party")),
                    (1 - share, added("with_children", "single")),
                ]
            )
        return amounts("single" if payment == "retiree" else "survivor", *terms)

    def _factors(self, payment):
        person = "retiree" if payment == "retiree" else "spouse"
        life, years = self.household.life(person), self.household.years
        return self.program.age_factors(self.name, person, life, years)


class LifeInsurance:
    """As `Costs`, with the sum that a death in each year would bring."""

    def __init__(self, coverage):
        self.coverage = coverage

    def of(self, grant):
        coverage = self.coverage
        sums = coverage.household.each_year(coverage.benefit["life_insurance"], "retiree", grant)
        insured = map(mul, sums, coverage.shares("retiree", grant))
        return {("explicit", "death"): [grant.prorated * each for each in insured]}
