"""What one member receives on leaving in the ordinary way."""

from functools import cache

from tests.reference.amounts import Award
from tests.reference.children import children_benefits, years_with_children
from tests.reference.pensions import member_pension, refund_on_death, spouse_pension


def benefit_shares(career, decrement, k):
    """Each benefit that takes leavers at step k, the share it takes, and the married part."""
    left = {True: career.married, False: 1 - career.married}
    for benefit in career.tier.get(decrement, {}).values():
        taken = {
            is_married: share * career.at(k).read(benefit.get("share", 1))
            for is_married, share in left.items()
            if share and _is_open_to(career, decrement, benefit, k, is_married)
        }
        for is_married, share in taken.items():
            left[is_married] -= share
        if taken:
            yield benefit, sum(taken.values()), taken.get(True, 0.0)


def ordinary_benefits(career, leaving):
    decrement, k = leaving.decrement, leaving.k
    benefits = career.tier.get(decrement, {})
    names = {id(benefit): name for name, benefit in benefits.items()}

    @cache
    def offered(name):
        return _payments(Award(career, decrement, benefits[name], k, leaving.tau))

    def best(name, is_married):
        own, other = offered(name)[is_married], benefits[name].get("or_better")
        if other and _is_open_to(career, decrement, benefits[other], k, is_married):
            return max(own, best(other, is_married), key=lambda each: each.present_value)
        return own

    payments = career.basis.annuities.ledger()
    for benefit, share, married in benefit_shares(career, decrement, k):
        if married:
            payments.add(best(names[id(benefit)], True), married)
        if share != married:
            payments.add(best(names[id(benefit)], False), share - married)
    return payments


def _is_open_to(career, decrement, benefit, k, is_married):
    if "spouse_pension" in benefit:
        is_open = is_married
    elif decrement == "death" and "children" in benefit:
        is_open = is_married and years_with_children(career, k) > 0
    else:
        is_open = True
    return is_open and career.at(k).qualifies(benefit)


def _payments(award):
    """To a leaver who is not married, and to one who is."""
    career, benefit, annuities = award.career, award.benefit, award.career.basis.annuities
    t, tau, start = award.exit.t, award.tau, award.start
    payments = annuities.ledger()

    def lives_to_start(life):
        return annuities.survival(life, t, tau, start.t, start.tau)

    if "lump_sum" in benefit:
        payments.pay(t, tau, award.at_exit(benefit["lump_sum"]))
    if benefit.get("refund"):
        payments.pay(t, tau, career.account("account", award.k, tau))
    if benefit.get("refund_on_death"):
        account = career.account("account", award.k, tau)
        payments.add(refund_on_death(career, t, tau, start.t, account))
    if "pension" in benefit:
        payments.add(member_pension(award, start), lives_to_start(career.life("deferred")))
    if "spouse_pension" in benefit:
        payments.add(spouse_pension(award), lives_to_start(career.spouse))
    if "children" not in benefit:
        return payments, payments
    family = children_benefits(award)
    family.add(payments)
    return payments, family
