"""Entry age normal for health benefits, for one career."""

from tests.reference.benefits import benefit_shares
from tests.reference.entry_age import counted_pay, discount, stated_share
from tests.reference.exits import active_exits, chance_alive, drop_member_exits
from tests.reference.health.set_off import Start


def value_career(program, career, set_off, has_pay=True):
    """The career's results by name, and each exit with its chance of the payments it sets off."""
    v, s = career.basis.v, career.s
    is_in_drop = career.member["status"] == "drop"
    if is_in_drop:
        exits = drop_member_exits(career)
        service = program.census_service(career.member)
        outcomes = [_outcome(career, each, 1.0, service) for each in exits]
    else:
        exits = active_exits(career, s)
        outcomes = _active_outcomes(program, career, exits)

    pvfbs = _pvfbs(program, outcomes, set_off)
    pvfb = sum(pvfbs.values())
    future_service = sum(each.chance * (career.time(each.k) + each.tau) for each in exits)
    results = {
        "pvfb": pvfb,
        "aal": pvfb,
        "tpl": pvfb,
        "future_service": 0.0 if is_in_drop else future_service,
    }
    if has_pay:
        pay, stated = counted_pay(career, exits, s), stated_share(career, exits)
        pv_pay = discount(pay, v)
        rate = sum(
            rate * _share_charged(program, career, pvfbs[name], rate * pv_pay)
            for name, rate in _rates_at_entry(program, career, set_off).items()
        )
        aal, normal_cost = pvfb - rate * pv_pay, rate * stated * career.pay(s)
        contributions = {t: career.contribution_rate(s + t) * pay[t] * v**0.5 for t in pay}
        results |= {
            "aal": aal,
            "normal_cost": normal_cost,
            "normal_cost_payroll": stated * career.unlimited_pay(s),
            "pv_future_pay": pv_pay,
            "pv_member_contributions": discount(contributions, v),
            "member_contributions": career.contribution_rate(s) * stated * career.pay(s) * v**0.5,
            "tpl": aal,
            "next_service_cost": normal_cost,
        }
    return results, [(way, chance, set_off.payments(start)) for way, chance, start in outcomes]


def _rates_at_entry(program, career, set_off):
    """Each benefit's normal cost rate."""
    exits = active_exits(career, 0)
    pv_pay = discount(counted_pay(career, exits, 0), career.basis.v)
    pvfbs = _pvfbs(program, _active_outcomes(program, career, exits), set_off)
    return {name: pvfb / pv_pay if pv_pay else 0.0 for name, pvfb in pvfbs.items()}


def _share_charged(program, career, pvfb, future_costs):
    """Of one benefit's rate, for a member who may have outlasted the benefit."""
    if pvfb == 0:
        return 0.0
    if career.x >= program.medicare_age and future_costs:
        return min(max(pvfb / future_costs, 0.0), 1.0)
    return 1.0


def _active_outcomes(program, career, exits):
    if career.is_after_drop:
        service = program.unknown_service("retired")
        return [_outcome(career, each, 1.0, service) for each in exits]
    outcomes = []
    for each in exits:
        k = each.drop_entry if each.is_by_entry_rate else each.k
        if share := _share_covered(career, each.decrement, k) * chance_alive(career, each):
            outcomes.append(_outcome(career, each, share, k))
    return outcomes


def _share_covered(career, decrement, k):
    if decrement == "death":
        return 1.0
    shares = benefit_shares(career, decrement, k)
    return sum(share for benefit, share, _ in shares if "pension" in benefit)


def _outcome(career, leaving, share, service):
    mortality = {"death": None, "disability": "disabled"}.get(leaving.decrement, "retired")
    start = Start(mortality, service, career.time(leaving.k), leaving.tau)
    return leaving.decrement, leaving.chance * share, start


def _pvfbs(program, outcomes, set_off):
    return {
        name: sum(chance * set_off.value(name, start) for _, chance, start in outcomes)
        for name in program.benefits
    }
