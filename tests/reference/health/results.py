"""One member's results, gathered by benefit and subsidy."""

from collections import Counter, defaultdict

from tests.reference.exits import DECREMENTS
from tests.reference.valuation import RESULTS

IMPLICIT = {
    "implicit_pvfb": "pvfb",
    "implicit_tpl": "tpl",
    "implicit_service_cost": "next_service_cost",
}


class Results:
    def __init__(self, basis):
        self.on_pay = Counter()
        self.costs = defaultdict(Counter)
        self.ledgers = defaultdict(lambda: defaultdict(basis.annuities.ledger))

    def add_costs(self, on_pay, costs, weight):
        _add(self.on_pay, on_pay, weight)
        for key, each in costs.items():
            _add(self.costs[key], each, weight)

    def add_payments(self, ledgers, weight, way=None):
        """`way` is None for people who have left."""
        for key, ledger in ledgers.items():
            self.ledgers[key][way].add(ledger, weight)

    def stated(self, roll, interest_to_due_date):
        """As of the measurement date."""
        totals = Counter(dict.fromkeys([*RESULTS, *IMPLICIT], 0.0))
        totals.update(self._on_pay(roll, interest_to_due_date))
        by_decrement = Counter(dict.fromkeys(DECREMENTS, 0.0))
        by_benefit, paid, implicit_paid = defaultdict(Counter), Counter(), Counter()
        for name, subsidy in sorted({*self.ledgers, *self.costs}):
            values, pvfbs, payments = self._part((name, subsidy), roll, interest_to_due_date)
            totals.update(values)
            by_benefit[name].update(values)
            by_decrement.update({way: pvfb for way, pvfb in pvfbs.items() if way})
            paid.update(payments)
            if subsidy == "implicit":
                totals.update({ours: values[whole] for ours, whole in IMPLICIT.items()})
                by_benefit[name].update({f"implicit_{x}": value for x, value in values.items()})
                implicit_paid.update(payments)
        return {
            **totals,
            "pvfb_by_decrement": dict(by_decrement),
            "by_benefit": by_benefit,
            "payments": dict(sorted(paid.items())),
            "implicit_payments": dict(sorted(implicit_paid.items())),
        }

    def _on_pay(self, roll, interest_to_due_date):
        today = self.on_pay
        pay, contributions = today["normal_cost_payroll"], today["member_contributions"]
        return {
            "future_service": today["future_service"],
            "normal_cost_payroll": roll.grown(pay),
            "member_contributions": roll.grown(contributions) * interest_to_due_date,
            "pv_future_pay": roll.of_pay(today["pv_future_pay"], pay),
            "pv_member_contributions": roll.of_pay(today["pv_member_contributions"], contributions),
        }

    def _part(self, key, roll, interest_to_due_date):
        """One benefit's one subsidy: its values, its `pvfb` by way of leaving, and its payments."""
        pvfb, pvfbs, payments = 0.0, {}, Counter()
        for way, ledger in self.ledgers[key].items():
            by_year = ledger.by_year()
            pvfb += ledger.present_value
            pvfbs[way] = roll.liability(ledger.present_value, 0.0, by_year)
            payments.update(by_year)
        future, coming = self.costs[key]["future"], self.costs[key]["coming"]
        liability = roll.liability(pvfb - future, coming, payments)
        values = {
            "pvfb": sum(pvfbs.values()),
            "aal": liability,
            "tpl": liability,
            "normal_cost": roll.grown(coming) * interest_to_due_date,
            "next_service_cost": roll.grown(coming),
        }
        return values, pvfbs, roll.payments(payments)


def _add(totals, amounts, weight):
    totals.update({name: weight * amount for name, amount in amounts.items()})
