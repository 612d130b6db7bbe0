"""What one member receives on leaving DROP."""

from math import inf

from tests.reference.amounts import pension_amounts
from tests.reference.annuities import Terms
from tests.reference.benefits import benefit_shares, member_pension
from tests.reference.provisions import first_increase, survivor_share


def future_drop_benefits(career, leaving):
    entry, tau, t = leaving.drop_entry, leaving.tau, career.time(leaving.k)
    account, growth = _stay_in_drop(career, entry, tau, leaving)
    terms = _terms_after_drop(career, leaving)
    years = career.basis.payout_years("drop_account")
    payments = career.basis.annuities.ledger()
    for benefit, share, _ in benefit_shares(career, "retirement", entry):
        amount, survivor_amount = pension_amounts(career, "retirement", benefit, entry, tau)
        payments.pay_over(years, t, tau, share * amount * account)
        pension = member_pension(career, "retirement", benefit, amount, survivor_amount, terms)
        payments.add(pension, share * growth)
    return payments


def drop_member_benefits(career, leaving):
    member, tau, t = career.member, leaving.tau, career.time(leaving.k)
    account, growth = _stay_in_drop(career, career.s, 0.0, leaving)
    interest = career.tier["drop"].get("interest_rate", 0)
    opening_balance = member["drop_balance"] * (1 + interest) ** (t + tau)
    terms = _terms_after_drop(career, leaving)
    payments = earned_pension(career, leaving, member["annual_benefit"] * growth, terms)
    years = 1 if leaving.decrement == "death" else career.basis.payout_years("drop_account")
    payments.pay_over(years, t, tau, opening_balance + member["annual_benefit"] * account)
    return payments


def earned_pension(career, leaving, amount, terms):
    """The pension fixed at DROP entry: for a retiree and survivor, or for a spouse on death."""
    annuities = career.basis.annuities
    survivor_amount = career.married * survivor_share(career.tier, "retired") * amount
    if leaving.decrement == "death":
        payments = annuities.ledger()
        payments.add(annuities.for_life(career.spouse, terms), survivor_amount)
        return payments
    return annuities.pension(career.life("retired"), amount, career.spouse, survivor_amount, terms)


def _stay_in_drop(career, entry, entry_tau, leaving):
    """The account at exit from a pension of 1 a year, and what the pension has grown to."""
    basis, drop = career.basis, career.tier["drop"]
    increase = min(basis.cola(career.tier), drop.get("cola_cap", inf))
    account, pension = 0.0, 1.0
    for k in range(entry, leaving.k + 1):
        if k == entry + 1:
            pension *= 1 + first_increase(career.tier, increase, entry_tau)
        elif k > entry:
            pension *= 1 + increase
        start = entry_tau if k == entry else 0.0
        end = leaving.tau if k == leaving.k else 1.0
        for u in basis.payment_dates(start, end):
            years_to_exit = leaving.k + leaving.tau - (k + u)
            payment = pension / basis.payments_per_year
            account += payment * (1 + drop.get("interest_rate", 0)) ** years_to_exit
    return account, pension


def _terms_after_drop(career, leaving):
    g = career.basis.cola(career.tier)
    return Terms(career.time(leaving.k), leaving.tau, g, g)
