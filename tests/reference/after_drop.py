"""What a member who works on after DROP receives on leaving."""

from tests.reference.amounts import Award
from tests.reference.cola import Start
from tests.reference.drop import earned_pension
from tests.reference.pensions import spouse_pension


def new_benefits(career, leaving):
    """The pension for service since DROP. It alone bears normal cost."""
    drop, annuities = career.tier["drop"], career.basis.annuities
    payments = annuities.ledger()
    if leaving.decrement == "retirement":
        benefit, life = {"pension": drop["after"]}, career.life("retired")
        award = Award(career, "retirement", benefit, leaving.k, leaving.tau, is_limited=False)
        for_life = annuities.for_life(life, award.start.t, award.start.tau)
        payments.pay_yearly(for_life, career.cola.amounts(award.start, award.pension))
    elif drop.get("after_to_spouse"):
        benefit = {"spouse_pension": drop["after"], "as_joint_survivor": True}
        award = Award(career, "death", benefit, leaving.k, leaving.tau)
        payments.add(spouse_pension(award), career.married)
    return payments


def after_drop_benefits(career, leaving):
    k, tau = leaving.k, leaving.tau
    start = Start(career.time(k), tau, k + tau, is_beneficiary=leaving.decrement == "death")
    payments = new_benefits(career, leaving)
    payments.add(earned_pension(career, start, career.member["annual_benefit"]))
    return payments
