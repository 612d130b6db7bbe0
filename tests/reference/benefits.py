"""What one member receives on leaving in the ordinary way."""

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
    payments = career.basis.annuities.ledger()
    for benefit, share, married in benefit_shares(career, leaving.decrement, leaving.k):
        payments.add(_best(career, leaving, benefit, share, married))
    return payments


def _best(career, leaving, benefit, share, married):
    """For a `share` of leavers, this benefit's payments or its `or_better`'s."""
    decrement, k = leaving.decrement, leaving.k
    own = _payments(Award(career, decrement, benefit, k, leaving.tau), share, married)
    other = career.tier[decrement].get(benefit.get("or_better"))
    if other is None or not career.at(k).qualifies(other):
        return own
    better = _best(career, leaving, other, share, married)
    return better if better.present_value > own.present_value else own


def _is_open_to(career, decrement, benefit, k, is_married):
    if "spouse_pension" in benefit:
        is_open = is_married
    elif decrement == "death" and "children" in benefit:
        is_open = is_married and years_with_children(career, k) > 0
    else:
        is_open = True
    return is_open and career.at(k).qualifies(benefit)


def _payments(award, share, married):
    career, benefit, annuities = award.career, award.benefit, award.career.basis.annuities
    t, tau, start = award.exit.t, award.tau, award.start
    waiting = career.life("disabled" if award.decrement == "disability" else "deferred")
    payments = annuities.ledger()

    def lives_to_start(life):
        return annuities.survival(life, t, tau, start.t, start.tau)

    if "lump_sum" in benefit:
        payments.pay(t, tau, share * award.at_exit(benefit["lump_sum"]))
    if benefit.get("refund"):
        payments.pay(t, tau, share * career.account("account", award.k, tau))
    if benefit.get("refund_on_death"):
        account = career.account("account", award.k, tau)
        payments.add(refund_on_death(career, waiting, t, tau, start.t, account), share)
    if "pension" in benefit:
        payments.add(member_pension(award, start), share * lives_to_start(waiting))
    if "spouse_pension" in benefit:
        payments.add(spouse_pension(award), married * lives_to_start(career.spouse))
    if "children" in benefit:
        payments.add(children_benefits(award), married)
    return payments
