"""A year's cost of each of the three payments, for one member, while its people are alive."""

from functools import cache
from operator import add, mul

from tests.reference.health.coverage import share_taking
from tests.reference.health.subsidies import YEARS, weighted_sum
from tests.reference.mortality import SEXES

PAYMENTS = ("retiree", "dependent", "survivor")
KINDS_OF_COVERAGE = {
    "retiree": {"single": 1},
    "dependent": {"two_party": 1, "single": -1},
    "survivor": {"survivor": 1},
}


class Costs:
    """Its lists have an amount for each of `years`."""

    def __init__(self, program, member, coverage, is_frozen, years):
        self.program = program
        self.member = member
        self.coverage = coverage
        self.is_frozen = is_frozen
        self.years = years
        self.of_all = cache(self._of_all)
        self.of_benefit = cache(self._of_benefit)
        self.parts = cache(self._parts)
        self.age_factors = cache(self._age_factors)

    def _of_all(self, service):
        """As `of_benefit`, over all benefits."""
        benefits = [self.of_benefit(name, service) for name in self.program.benefits]
        return [list(map(sum, zip(*each, strict=True))) for each in zip(*benefits, strict=True)]

    def _of_benefit(self, name, service):
        """A list for each of PAYMENTS."""
        costs = []
        for payment in PAYMENTS:
            explicit, implicit = self._parts_at(name, payment, service)
            if payment in self._payments_in_census() and self.program.is_in_census(name):
                explicit = self._scaled_to_actual(explicit, payment, service)
            costs.append(list(map(add, explicit, implicit)))
        return costs

    def _parts_at(self, name, payment, service):
        earned = self.program.earned(name, service)
        taking = share_taking(self.program, name, self.coverage.enrollment, service)
        return self.parts(name, payment, earned, taking)

    def _parts(self, name, payment, earned, taking):
        """The explicit part of a payment, and the implicit subsidy."""
        program, coverage = self.program, self.coverage
        share = {
            "retiree": 1,
            "dependent": coverage.dependent_share,
            "survivor": coverage.survivor_share
            * program.benefits[name].get("covers_survivors", True),
        }[payment]
        before, after = (
            share * paid * taken
            for paid, taken in zip(program.share_paid(name), taking, strict=True)
        )
        start, medicare = coverage.starts_at_age - coverage.member.age, self._medicare_year(payment)
        shares = [0.0 if t < start else before if t < medicare else after for t in self.years]
        return [list(map(mul, part, shares)) for part in self._aged_parts(name, payment, earned)]

    def _aged_parts(self, name, payment, earned):
        subsidies, job_class = self.program.subsidies[name], self.member["job_class"]
        s = self._for_payment(
            payment, lambda kind: subsidies.subsidy(job_class, kind, earned, self.is_frozen)
        )
        factors = self.age_factors(name, "retiree" if payment == "retiree" else "spouse")
        if self.program.has_factors_on_subsidy:
            return [s * f for s, f in zip(s, factors, strict=True)], [0.0] * len(self.years)
        p = self._for_payment(payment, lambda kind: subsidies.premium(job_class, kind))
        return s, [p * (f - 1) for p, f in zip(p, factors, strict=True)]

    def _for_payment(self, payment, amounts_for):
        ours = slice(YEARS.index(self.years[0]), YEARS.index(self.years[-1]) + 1)
        return weighted_sum(
            (sign, amounts_for(kind)[ours]) for kind, sign in KINDS_OF_COVERAGE[payment].items()
        )

    def _age_factors(self, name, person):
        life = self.coverage.member if person == "retiree" else self.coverage.spouse
        ages = [life.age + t for t in self.years]
        return self.program.age_factors(name, person, SEXES[life.sex], ages)

    def _medicare_year(self, payment):
        payee = self.coverage.spouse if payment == "survivor" else self.coverage.member
        return self.program.medicare_age - payee.age

    def _payments_in_census(self):
        if self.member.get("health_subsidy") is None:
            return []
        return ["survivor"] if self.member["status"] == "beneficiary" else ["retiree", "dependent"]

    def _scaled_to_actual(self, explicit, payment, service):
        assumed = 0.0
        for name in filter(self.program.is_in_census, self.program.benefits):
            for each in self._payments_in_census():
                costs, _ = self._parts_at(name, each, service)
                assumed += costs[self.years.index(0)]
        scale = self.member["health_subsidy"] / assumed if assumed else 0.0
        medicare = self._medicare_year(payment)
        return [
            cost * scale if t < medicare or medicare <= 0 else cost
            for t, cost in zip(self.years, explicit, strict=True)
        ]
