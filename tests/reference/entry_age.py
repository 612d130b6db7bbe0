"""Entry age normal, for one career."""

from collections import defaultdict

from tests.reference.after_drop import after_drop_benefits, new_benefits
from tests.reference.benefits import ordinary_benefits
from tests.reference.drop import drop_member_benefits, future_drop_benefits
from tests.reference.exits import active_exits, drop_member_exits


def value_career(career):
    """The career's results by name, and each exit with what a member who takes it receives."""
    v, s = career.basis.v, career.s
    is_in_drop = career.member["status"] == "drop"
    outcomes = future_outcomes(career)
    exits = [leaving for leaving, _ in outcomes]

    pvfb = present_value(outcomes)
    rate, gasb_rate = _normal_cost_rates(career)
    pay = counted_pay(career, exits, s)
    gasb_exits = _leave_at_drop_entry(exits)
    gasb_pay = {} if is_in_drop else counted_pay(career, gasb_exits, s)
    stated = stated_share(career, exits)
    gasb_stated = 0.0 if is_in_drop else stated_share(career, gasb_exits)
    contributions = {t: career.contribution_rate(s + t) * pay[t] * v**0.5 for t in pay}
    results = {
        "pvfb": pvfb,
        "aal": pvfb - rate * discount(pay, v),
        "normal_cost": rate * stated * career.pay(s),
        "normal_cost_payroll": stated * career.unlimited_pay(s),
        "pv_future_pay": discount(pay, v),
        "pv_member_contributions": discount(contributions, v),
        "member_contributions": career.contribution_rate(s) * stated * career.pay(s) * v**0.5,
        "tpl": pvfb - gasb_rate * discount(gasb_pay, v),
        "next_service_cost": gasb_rate * gasb_stated * career.pay(s),
        "future_service": 0.0 if is_in_drop else _future_service(career, exits),
    }
    return results, outcomes


def future_outcomes(career):
    """Each exit from today on, with what a member who takes it receives."""
    if career.member["status"] == "drop":
        return [(each, drop_member_benefits(career, each)) for each in drop_member_exits(career)]
    exits = active_exits(career, career.s)
    if career.is_after_drop:
        return [(each, after_drop_benefits(career, each)) for each in exits]
    return active_outcomes(career, exits)


def _normal_cost_rates(career):
    """For funding and for GASB. Both sides are valued at time 0, which leaves their ratio alone."""
    exits = active_exits(career, 0)
    pvfb = present_value(active_outcomes(career.at_entry(), exits))
    rates = []
    for counted_exits in (exits, _leave_at_drop_entry(exits)):
        pv_pay = discount(counted_pay(career, counted_exits, 0), career.basis.v)
        rates.append(pvfb / pv_pay if pv_pay else 0.0)
    return rates


def active_outcomes(career, exits):
    """The benefits that service earns."""
    outcomes = []
    for leaving in exits:
        if career.is_after_drop:
            benefits = new_benefits(career, leaving)
        elif leaving.drop_entry is None:
            benefits = ordinary_benefits(career, leaving)
        else:
            benefits = future_drop_benefits(career, leaving)
        outcomes.append((leaving, benefits))
    return outcomes


def present_value(outcomes):
    return sum(leaving.chance * benefits.present_value for leaving, benefits in outcomes)


def _leave_at_drop_entry(exits):
    return [each if each.drop_entry is None else each._replace(k=each.drop_entry) for each in exits]


def _future_service(career, exits):
    """Those whose DROP is taken to have begun already have none."""
    return sum(
        leaving.chance * max(0, career.time(leaving.k) + leaving.tau)
        for leaving in _leave_at_drop_entry(exits)
    )


def counted_pay(career, exits, first_step, pay_in=None):
    """Expected counted pay by year, from `first_step` on. `pay_in` stands in for a step's pay."""
    pay, pay_in = defaultdict(float), pay_in or career.pay
    for leaving in exits:
        for k in range(first_step, leaving.k + 1):
            pay[career.time(k)] += leaving.chance * _part_counted(career, leaving, k) * pay_in(k)
    return pay


def stated_share(career, exits):
    """The share of the coming year's pay on which its costs are stated."""
    if career.basis.states_cost_on_payroll:
        return 1.0
    return sum(leaving.chance * _part_counted(career, leaving, career.s) for leaving in exits)


def _part_counted(career, leaving, k):
    """Of step k's pay, for a member who takes this exit."""
    if k != leaving.k:
        return 1.0 if k < leaving.k else 0.0
    is_full = {"earned": False, "full": leaving.tau > 0, "always_full": True}
    return 1.0 if is_full[career.basis.exit_year_pay] else leaving.tau


def discount(amounts, v):
    return sum(amount * v**t for t, amount in amounts.items())
