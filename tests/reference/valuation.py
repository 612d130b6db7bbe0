"""Value one member of any status."""

from tests.reference.basis import Basis
from tests.reference.career import Career
from tests.reference.dates import career_service, whole_services
from tests.reference.entry_age import future_outcomes, value_career
from tests.reference.exits import DECREMENTS
from tests.reference.inactive import inactive_benefits
from tests.reference.increase import with_increase
from tests.reference.provisions import has_accruing_drop
from tests.reference.reading import parse_percents

RESULTS = (
    "pvfb",
    "aal",
    "normal_cost",
    "normal_cost_payroll",
    "pv_future_pay",
    "pv_member_contributions",
    "member_contributions",
    "tpl",
    "next_service_cost",
    "future_service",
)


class Reference:
    """`plan` is plan.yaml as `yaml.safe_load` gives it. It is taken to be valid."""

    def __init__(self, plan, tables_folder, valuation_date, benefit_increase=0):
        plan = parse_percents(plan)
        self.tiers = plan["tiers"]
        self.basis = Basis(plan, tables_folder, valuation_date)
        self.increase = parse_percents(benefit_increase)
        self.increase_rules = plan.get("benefit_increases", {})

    def value(self, member):
        """The RESULTS, `pvfb_by_decrement` (0 for people who have left) and `payments` by year."""
        basis, tier = self.basis, self.tiers[member["tier"]]
        member = with_increase(member, self.increase, self.increase_rules, basis.valuation_date)
        totals = dict.fromkeys(RESULTS, 0.0)
        by_decrement = dict.fromkeys(DECREMENTS, 0.0)
        payments = basis.annuities.ledger()

        def add_outcomes(outcomes, weight):
            for leaving, benefits in outcomes:
                chance = weight * leaving.chance
                by_decrement[leaving.decrement] += chance * benefits.present_value
                payments.add(benefits, chance)

        def add_fully_accrued(value):
            for name in ("pvfb", "aal", "tpl"):
                totals[name] += value

        if member["status"] not in ("active", "drop"):
            payments.add(inactive_benefits(basis, tier, member))
            add_fully_accrued(payments.present_value)
        elif member["status"] == "drop" and not has_accruing_drop(tier):
            add_outcomes(future_outcomes(Career(basis, tier, member, service=0)), 1.0)
            add_fully_accrued(payments.present_value)
        else:
            for service, weight in whole_services(career_service(member, basis.valuation_date)):
                results, outcomes = value_career(Career(basis, tier, member, service))
                for name in RESULTS:
                    totals[name] += weight * results[name]
                add_outcomes(outcomes, weight)
            if member["drop_exit_date"] is not None and member["drop_balance"]:
                payments.pay_over(
                    basis.payout_years("drop_account"), 0, 0.0, member["drop_balance"]
                )
                by_decrement["retirement"] += member["drop_balance"]
                add_fully_accrued(member["drop_balance"])

        return {**totals, "pvfb_by_decrement": by_decrement, "payments": payments.by_year()}
