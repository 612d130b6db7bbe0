"""Entry age normal for health benefits, for one career."""

from collections import defaultdict
from math import inf

from tests.reference.entry_age import counted_pay, discount, stated_share
from tests.reference.exits import active_exits, drop_member_exits
from tests.reference.health.costs import SUBSIDIES
from tests.reference.health.outcomes import active_outcomes, drop_member_outcomes


def value_career(program, career, set_off, has_pay=True):
    """The results on pay and service; the costs by benefit and subsidy; and the outcomes."""
    v, s = career.basis.v, career.s
    if career.member["status"] == "drop":
        exits, future_service = drop_member_exits(career), 0.0
        outcomes = drop_member_outcomes(program, career, exits)
    else:
        exits = active_exits(career, s)
        future_service = sum(each.chance * (career.time(each.k) + each.tau) for each in exits)
        outcomes = active_outcomes(program, career, exits)
    if not has_pay:
        return {}, {}, outcomes

    pay = _attributed_pay(program, career, exits, s)
    stated = stated_share(career, exits) if _bears_cost(program, career, s) else 0.0
    pv_pay = discount(pay, v)
    contributions = {t: career.contribution_rate(s + t) * pay[t] * v**0.5 for t in pay}
    results = {
        "future_service": future_service,
        "normal_cost_payroll": stated * career.unlimited_pay(s),
        "pv_future_pay": pv_pay,
        "pv_member_contributions": discount(contributions, v),
        "member_contributions": career.contribution_rate(s) * stated * career.pay(s) * v**0.5,
    }
    pvfbs, rates, costs = _pvfbs(outcomes, set_off), _rates_at_entry(program, career, set_off), {}
    for name in program.benefits:
        keys = [(name, subsidy) for subsidy in SUBSIDIES]
        pvfb, rate = (sum(each[key] for key in keys) for each in (pvfbs, rates))
        charged = _share_charged(program, career, pvfb, rate * pv_pay)
        for key in keys:
            rate = charged * rates[key]
            costs[key] = {"future": rate * pv_pay, "coming": rate * stated * career.pay(s)}
    return results, costs, outcomes


def _bears_cost(program, career, k):
    return career.age(k) < program.assumptions.get("attribution_ends_at_age", inf)


def _attributed_pay(program, career, exits, first_step):
    def pay_in(k):
        return career.pay(k) if _bears_cost(program, career, k) else 0.0

    return counted_pay(career, exits, first_step, pay_in)


def _rates_at_entry(program, career, set_off):
    exits = active_exits(career, 0)
    pv_pay = discount(_attributed_pay(program, career, exits, 0), career.basis.v)
    pvfbs = _pvfbs(active_outcomes(program, career, exits), set_off)
    return defaultdict(float, {key: pvfb / pv_pay for key, pvfb in pvfbs.items() if pv_pay})


def _share_charged(program, career, pvfb, future_costs):
    """Of one benefit's rates, for a member who may have outlasted the benefit."""
    if pvfb == 0:
        return 0.0
    if career.x >= program.medicare_age and future_costs:
        return min(max(pvfb / future_costs, 0.0), 1.0)
    return 1.0


def _pvfbs(outcomes, set_off):
    pvfbs = defaultdict(float)
    for _, chance, leaver in outcomes:
        for key, payments in set_off.payments(leaver).items():
            pvfbs[key] += chance * payments.present_value
    return pvfbs
