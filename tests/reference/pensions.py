"""All that goes with a pension once it has started, for a payee who is alive then."""

from math import inf

from tests.reference.cola import switched
from tests.reference.equivalence import pension_in_forms
from tests.reference.language.rulebook import Scope


def spouse_pension(award):
    career, start = award.career, award.start
    years = award.benefit.get("certain_years", 0)
    for_life = career.basis.annuities.for_life(career.spouse, start.t, start.tau, years)
    payments = career.basis.annuities.ledger()
    payments.pay_yearly(for_life, _amounts(award, start, 1.0)[0])
    return payments


def member_pension(award, start, growth=1.0):
    """After DROP, it has a later `start` than the award's, and has grown meanwhile."""
    career, benefit, annuities = award.career, award.benefit, award.career.basis.annuities
    life = career.life("disabled" if award.decrement == "disability" else "retired")
    amounts, to_survivor = _amounts(award, start, growth)
    years = benefit.get("certain_years", 0)
    if award.decrement == "retirement" and not benefit.keys() & {"survivor", "ends_when"}:
        payments = pension_in_forms(career, start, amounts, years)
    else:
        payments = annuities.ledger()
        payments.pay_yearly(annuities.for_life(life, start.t, start.tau, years), amounts)
    if "survivor" in benefit:
        widowed = annuities.to_survivor(life, career.spouse, start.t, start.tau)
        payments.pay_yearly(widowed, to_survivor, career.married)
    if "supplement" in benefit:
        payments.add(_supplement(award, life))
    if "cash_refund" in benefit:
        refund = award.at_start(benefit["cash_refund"])
        payments.add(cash_refund(career, life, start, award.pension, refund))
    payments.add(retiree_death_benefit(career, life, start, award.pension * growth))
    return payments


def cash_refund(person, life, start, pension, refund):
    deaths = person.basis.annuities.on_death(life, start.t, start.tau)
    times = [(1 - start.tau) / 2] + [n + 0.5 - start.tau for n in range(1, len(deaths.paid))]
    half_period = (0.5 if person.basis.pays_in_advance else -0.5) / person.basis.payments_per_year
    payments = person.basis.annuities.ledger()
    payments.pay_yearly(deaths, [max(0, refund - pension * (time + half_period)) for time in times])
    return payments


def retiree_death_benefit(person, life, start, pension):
    payments = person.basis.annuities.ledger()
    if stated := person.tier.get("retiree_death_benefit"):
        amount = Scope(person.rules, person.names | {"pension": pension}).read(stated)
        deaths = person.basis.annuities.on_death(life, start.t, start.tau)
        payments.pay_yearly(deaths, [1] * len(deaths.paid), max(0, amount))
    return payments


def refund_on_death(person, life, t, tau, until, account):
    """The account with interest, on a death during the wait."""
    deaths = person.basis.annuities.on_death(life, t, tau, until)
    interest = [(1 + person.j) ** (n + 1 - tau) for n in range(until - t)]
    payments = person.basis.annuities.ledger()
    payments.pay_yearly(deaths, interest, account)
    return payments


def _amounts(award, start, growth):
    """The yearly amounts of the pension and of what it converts to, and the survivor's."""
    cola, benefit = award.career.cola, award.benefit

    def increased(pension):
        amounts, share = cola.amounts(start, pension * growth), award.survivor_share(pension)
        return amounts, [share * each for each in amounts]

    first = increased(award.pension)
    if "ends_when" not in benefit:
        return first
    later = [[0.0] * len(first[0])] * 2
    if "converts_to" in benefit:
        later = increased(award.at_start(benefit["converts_to"]))
    end = cola.first_year(start, benefit["ends_when"])
    return [switched(before, end, after) for before, after in zip(first, later, strict=True)]


def _supplement(award, life):
    career, start, supplement = award.career, award.start, award.benefit["supplement"]
    begins = career.cola.first_year(start, supplement.get("starts_when", True))
    ends = inf
    if "ends_when" in supplement:
        ends = career.cola.first_year(start, supplement["ends_when"])
    amounts = [
        (growth if supplement.get("has_cola") else 1) if begins <= n < ends else 0
        for n, growth in enumerate(career.cola.proportional(start))
    ]
    for_life = career.basis.annuities.for_life(life, start.t, start.tau)
    payments = career.basis.annuities.ledger()
    payments.pay_yearly(for_life, amounts, award.at_start(supplement["amount"]))
    return payments
