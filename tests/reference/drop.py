"""What one member receives on leaving DROP."""

from math import inf

from tests.reference.amounts import Award
from tests.reference.benefits import benefit_shares
from tests.reference.cola import Start
from tests.reference.dates import nearest_service, nearest_years
from tests.reference.exits import chance_alive
from tests.reference.pensions import member_pension, retiree_death_benefit
from tests.reference.person import Person
from tests.reference.provisions import first_pension, survivor_share


def future_drop_benefits(career, leaving):
    entry, tau, t = leaving.drop_entry, leaving.tau, career.time(leaving.k)
    basis = career.basis
    start = Start(t, tau, entry + tau, years_in_drop=leaving.k - entry)
    account, growth = _stay_in_drop(career, career.time(entry), tau, start)
    alive = chance_alive(career, leaving)
    payments = basis.annuities.ledger()
    for benefit, share, _ in benefit_shares(career, "retirement", entry):
        award = Award(career, "retirement", benefit, entry, tau)
        years = basis.payout_years("drop_account")
        payments.pay_over(years, t, tau, share * award.pension * account)
        payments.add(member_pension(award, start, growth), share * alive)
    return payments


def drop_member_benefits(career, leaving):
    basis, member, tau, t = career.basis, career.member, leaving.tau, career.time(leaving.k)
    years_in = nearest_years(member["drop_entry_date"], basis.valuation_date)
    service = nearest_service(member)
    if career.tier["drop"].get("accrues", True):
        service = max(0, service - years_in)
    person = Person(basis, career.tier, member, service + years_in)
    has_died = leaving.decrement == "death"
    start = Start(t, tau, service, False, has_died, basis.assumptions["drop"]["years"])
    account, growth = _stay_in_drop(person, 0, 0.0, start)
    interest = career.tier["drop"].get("interest_rate", 0)
    opening_balance = member["drop_balance"] * (1 + interest) ** (t + tau)

    pension = member["annual_benefit"] * growth
    certain_years = first_pension(career.tier, "retirement").get("certain_years", 0)
    payments = earned_pension(person, start, pension, certain_years)
    years = 1 if has_died else basis.payout_years("drop_account")
    payments.pay_over(years, t, tau, opening_balance + member["annual_benefit"] * account)
    return payments


def earned_pension(person, start, pension, certain_years=0):
    """The pension fixed at DROP entry: for a retiree and survivor, or for a spouse on death."""
    annuities, life, when = person.basis.annuities, person.life("retired"), (start.t, start.tau)
    amounts = person.cola.amounts(start, pension)
    share = person.married * survivor_share(person.tier, "retired")
    payments = annuities.ledger()
    if start.is_beneficiary:
        payments.pay_yearly(annuities.for_life(person.spouse, *when), amounts, share)
    else:
        payments.pay_yearly(annuities.for_life(life, *when, certain_years), amounts)
        payments.pay_yearly(annuities.to_survivor(life, person.spouse, *when), amounts, share)
        payments.add(retiree_death_benefit(person, life, start, pension))
    return payments


def _stay_in_drop(person, entry, entry_tau, end):
    """The account at the `end` from a pension of 1 a year, and what the pension has grown to."""
    basis, drop, cola = person.basis, person.tier["drop"], person.cola
    increase = drop.get("cola_rate")
    if increase is None:  # the COLA is then one rate for life
        (stated,) = cola.stated
        increase = cola.rate(stated, person.read(stated.get("rate", 0)))
    increase = min(increase, drop.get("cola_cap", inf))
    account, pension = 0.0, 1.0
    for t in range(entry, end.t + 1):
        if t == entry + 1 and cola.is_prorated:
            pension *= 1 + (1 - entry_tau) * increase
        elif t > entry:
            pension *= 1 + increase
        dates = basis.payment_dates(
            entry_tau if t == entry else 0.0, end.tau if t == end.t else 1.0
        )
        for u in dates:
            years_to_exit = end.t + end.tau - (t + u)
            payment = pension / basis.payments_per_year
            account += payment * (1 + drop.get("interest_rate", 0)) ** years_to_exit
    return account, pension
