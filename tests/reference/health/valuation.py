"""Value the health benefits of one member of any status."""

from math import ceil

from tests.reference.basis import Basis
from tests.reference.career import Career
from tests.reference.dates import calendar_year, career_service, whole_services
from tests.reference.exits import DECREMENTS
from tests.reference.health.costs import Costs
from tests.reference.health.coverage import coverage_of, frozen_parts
from tests.reference.health.in_service import value_career
from tests.reference.health.lives import Lives
from tests.reference.health.program import Program
from tests.reference.health.set_off import SetOff, Start
from tests.reference.mortality import LIVES
from tests.reference.provisions import has_accruing_drop
from tests.reference.reading import as_list, parse_percents
from tests.reference.valuation import RESULTS


class HealthReference:
    """`plan` is plan.yaml, with `health`, as `yaml.safe_load` gives it. It is taken to be valid."""

    def __init__(self, plan, tables_folder, valuation_date):
        plan = parse_percents(plan)
        health = plan["health"]
        self.program = Program(health, calendar_year(valuation_date, 0))
        assumptions = _with_overrides(plan["assumptions"], self.program.assumptions)
        self.basis = Basis(plan | {"assumptions": assumptions}, tables_folder, valuation_date)
        self.lives = Lives(self.basis)
        contributions = {"member_contributions": health.get("member_contributions", [])}
        self.tiers = {
            name: plan["tiers"][name] | contributions
            for name in as_list(health.get("tiers", list(plan["tiers"])))
        }
        months = health.get("funding", {}).get("due_after_months", 0)
        self.interest_to_due_date = (1 + assumptions["interest_rate"]) ** (months / 12)

    def value(self, member):
        """As `Reference.value`. Everything is 0 in a tier that does not have the benefits."""
        totals = dict.fromkeys(RESULTS, 0.0)
        by_decrement = dict.fromkeys(DECREMENTS, 0.0)
        payments = self.basis.annuities.ledger()
        coverage = coverage_of(self.program, self.basis, member)
        is_covered = coverage is not None and member["tier"] in self.tiers

        if is_covered and member["status"] in ("active", "drop"):
            for weight, results, outcomes in self._careers(member, coverage):
                for name, result in results.items():
                    totals[name] += weight * result
                for decrement, chance, benefits in outcomes:
                    by_decrement[decrement] += weight * chance * benefits.present_value
                    payments.add(benefits, weight * chance)
            for name in ("normal_cost", "member_contributions"):
                totals[name] *= self.interest_to_due_date
        elif is_covered:
            payments = self._after_leaving(member, coverage)
            totals |= dict.fromkeys(("pvfb", "aal", "tpl"), payments.present_value)

        return {**totals, "pvfb_by_decrement": by_decrement, "payments": payments.by_year()}

    def _careers(self, member, coverage):
        tier = self.tiers[member["tier"]]
        has_pay = member["status"] == "active" or has_accruing_drop(tier)
        service = career_service(member, self.basis.valuation_date) if has_pay else 0
        careers = [
            (Career(self.basis, tier, member, whole), weight)
            for whole, weight in whole_services(service)
        ]
        for set_off, share in self._set_offs(-ceil(service), member, coverage):
            for career, weight in careers:
                yield share * weight, *value_career(self.program, career, set_off, has_pay)

    def _after_leaving(self, member, coverage):
        service = self.program.census_service(member)
        if coverage.enrollment == "enrolled":
            service = max(service, self.program.min_service)
        mortality = None if member["status"] == "beneficiary" else coverage.member.mortality
        payments = self.basis.annuities.ledger()
        for set_off, share in self._set_offs(0, member, coverage):
            payments.add(set_off.payments(Start(mortality, service, 0, 0.0)), share)
        return payments

    def _set_offs(self, first_year, member, coverage):
        """For the member's frozen and unfrozen parts, each with its weight."""
        lives = [coverage.spouse, *(coverage.member._replace(mortality=each) for each in LIVES)]
        years = range(first_year, max(0, *map(self.basis.last_year, lives)) + 1)
        for is_frozen, share in frozen_parts(self.program, member):
            yield SetOff(self.lives, Costs(self.program, member, coverage, is_frozen, years)), share


def _with_overrides(pension, health):
    marriage = dict(pension.get("marriage", {}))
    if "husband_older_by" in health:
        marriage["husband_older_by"] = health["husband_older_by"]
    interest_rate = health.get("interest_rate", pension["interest_rate"])
    return pension | {"interest_rate": interest_rate, "marriage": marriage}
