"""Value the health benefits of one member of any status."""

from functools import cached_property
from math import ceil

from tests.reference.basis import Basis
from tests.reference.career import Career
from tests.reference.dates import career_service, whole_services
from tests.reference.health.after_leaving import payments_after_leaving
from tests.reference.health.coverage import frozen_parts
from tests.reference.health.covered_group import claims_level
from tests.reference.health.household import Household
from tests.reference.health.in_service import value_career
from tests.reference.health.lives import Lives
from tests.reference.health.plan import covered_tiers, due_after_months, with_own_assumptions
from tests.reference.health.program import Program
from tests.reference.health.results import Results
from tests.reference.health.rolling import Roll
from tests.reference.health.set_off import SetOff
from tests.reference.provisions import has_accruing_drop
from tests.reference.reading import parse_percents


class HealthReference:
    """`plan` is plan.yaml, with `health`, as `yaml.safe_load` gives it. It is taken to be valid.

    `census` is needed for claims that are `scaled_to_premiums`. `year` has the `measurement_date`
    and the `municipal_bond_rate` of valuation.yaml.
    """

    def __init__(self, plan, tables_folder, valuation_date, census=(), year=None):
        year = parse_percents(year or {})
        plan = with_own_assumptions(parse_percents(plan), year)
        self.program = Program(plan["health"], valuation_date, plan.get("has_pension", True))
        self.basis = Basis(plan, tables_folder, valuation_date)
        self.lives = Lives(self.basis, self.program.assumptions.get("lapse_rate", 0))
        self.tiers = covered_tiers(plan)
        self.interest_to_due_date = self.basis.v ** (-due_after_months(plan) / 12)
        self.measurement_date = year.get("measurement_date", valuation_date)
        self.roll = Roll(plan["assumptions"], valuation_date, self.measurement_date)
        self.census = [member for member in census if member["tier"] in self.tiers]

    @cached_property
    def levels(self):
        return {
            name: claims_level(self.program, name, self.basis, self.census)
            for name, factors in self.program.factors.items()
            if factors.get("scaled_to_premiums")
        }

    def value(self, member):
        """As `Reference.value`, with the implicit subsidy's part and the values `by_benefit`.

        Everything is 0 in a tier that does not have the benefits.
        """
        results = Results(self.basis)
        if member["tier"] in self.tiers:
            is_in_service = member["status"] in ("active", "drop")
            (self._add_in_service if is_in_service else self._add_after_leaving)(member, results)
        return results.stated(self.roll, self.interest_to_due_date)

    def _add_in_service(self, member, results):
        tier = self.tiers[member["tier"]]
        has_pay = member["status"] == "active" or has_accruing_drop(tier)
        service = career_service(member, self.basis.valuation_date) if has_pay else 0
        paid = member | {"annual_pay": member["annual_pay"] or 1.0}  # only its growth matters
        careers = [
            (Career(self.basis, tier, paid, whole), weight)
            for whole, weight in whole_services(service)
        ]
        for set_off, share in self._set_offs(member, -ceil(service)):
            for career, weight in careers:
                on_pay, costs, outcomes = value_career(self.program, career, set_off, has_pay)
                if member["annual_pay"] is None:
                    on_pay = {"future_service": on_pay.get("future_service", 0.0)}
                results.add_costs(on_pay, costs, share * weight)
                for way, chance, leaver in outcomes:
                    results.add_payments(set_off.payments(leaver), share * weight * chance, way)

    def _add_after_leaving(self, member, results):
        for set_off, share in self._set_offs(member, 0):
            payments = payments_after_leaving(self.program, self.tiers[member["tier"]], set_off)
            results.add_payments(payments, share)

    def _set_offs(self, member, first_year):
        """For the member's frozen and unfrozen parts, each with its weight."""
        household = Household(self.basis, member, first_year)
        for is_frozen, share in frozen_parts(self.program, member):
            yield SetOff(self.program, self.lives, household, is_frozen, self.levels), share
