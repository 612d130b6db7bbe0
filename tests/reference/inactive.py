"""People who have left."""

from tests.reference.cola import Start, switched
from tests.reference.dates import nearest_service, nearest_years
from tests.reference.deferred import leaving_date, termination_pension
from tests.reference.pensions import cash_refund, refund_on_death, retiree_death_benefit
from tests.reference.person import Person
from tests.reference.provisions import DECREMENT_OF, first_pension, survivor_share


def inactive_benefits(basis, tier, member):
    payments = basis.annuities.ledger()
    if member["drop_balance"]:
        payments.pay_over(basis.payout_years("drop_account"), 0, 0.0, member["drop_balance"])
    if member["status"] == "refund_due":
        payments.pay_over(basis.payout_years("refund_due"), 0, 0.0, member["account_balance"])
    elif member["status"] == "deferred":
        payments.add(_deferred(basis, tier, member))
    else:
        payments.add(_in_pay(basis, tier, member))
    return payments


def census_spouse(basis, member, assumed):
    """The spouse, and the chance that there is one."""
    spouse, married = assumed, basis.married(member["sex"])
    born = member["beneficiary_birth_date"]
    if member["survivor_share"] is not None or born is not None:
        married = 1.0
    if born is not None:
        spouse = spouse._replace(age=nearest_years(born, basis.valuation_date))
    if member["beneficiary_sex"] is not None:
        spouse = spouse._replace(sex=member["beneficiary_sex"])
    return spouse, married


def _person(basis, tier, member, service):
    person = Person(basis, tier, member, service)
    person.spouse, person.married = census_spouse(basis, member, person.spouse)
    return person


def _deferred(basis, tier, member):
    benefit, t = termination_pension(basis, tier, member)
    service, today = nearest_service(member), basis.valuation_date
    years_out = nearest_years(leaving_date(member, today), today)
    person = _person(basis, tier, member, service + years_out)
    life, start, account = (
        person.life("retired"),
        Start(t, 0.0, service),
        member["account_balance"],
    )
    amounts = person.cola.amounts(start, member["annual_benefit"])
    share = benefit.get("survivor", {}).get("share", 0)
    pension = _pension(person, life, start, amounts, share, benefit.get("certain_years", 0))
    if "cash_refund" in benefit and account:
        refund = account * (1 + person.j) ** t
        pension.add(cash_refund(person, life, start, member["annual_benefit"], refund))

    payments = basis.annuities.ledger()
    payments.add(pension, basis.annuities.survival(person.life("deferred"), 0, 0.0, t))
    if benefit.get("refund_on_death") and account:
        payments.add(refund_on_death(person, person.life("deferred"), 0, 0.0, t, account))
    return payments


def _in_pay(basis, tier, member):
    status, amount, today = member["status"], member["annual_benefit"], basis.valuation_date
    years_retired = max(0, nearest_years(member["retirement_date"] or today, today))
    service = nearest_service(member)
    person = _person(basis, tier, member, service + years_retired)
    began = Start(-years_retired, 0.0, service, status == "disabled", status == "beneficiary")
    amounts = person.cola.amounts_in_pay(began, amount, member.get("original_benefit"))
    if end := member["benefit_end_date"]:
        ratio = (member.get("later_benefit") or 0) / amount
        later = [ratio * each for each in amounts]
        amounts = switched(amounts, max(0, nearest_years(today, end)), later)

    life, start, annuities = person.life(status), began._replace(t=0), basis.annuities
    if status == "beneficiary":
        payments = annuities.ledger()
        payments.pay_yearly(annuities.for_life(life, 0, 0.0), amounts)
        return payments
    if end := member["certain_end_date"]:
        payments = _pension(person, life, start, amounts, None, max(0, nearest_years(today, end)))
    else:
        payments = _pension(person, life, start, amounts, survivor_share(tier, status))
    if member["pop_up_benefit"] is not None:
        widowed = annuities.to_survivor(person.spouse, life, 0, 0.0)
        rise = member["pop_up_benefit"] / amount - 1
        payments.pay_yearly(widowed, amounts, person.married * rise)
    if "cash_refund" in first_pension(tier, DECREMENT_OF[status]) and member["account_balance"]:
        payments.add(cash_refund(person, life, start, amount, member["account_balance"]))
    return payments


def _pension(person, life, start, amounts, tiers_share, certain_years=0):
    """The member's own, the survivor's unless `tiers_share` is None, and the death benefit."""
    annuities, member = person.basis.annuities, person.member
    payments = retiree_death_benefit(person, life, start, member["annual_benefit"])
    payments.pay_yearly(annuities.for_life(life, start.t, 0.0, certain_years), amounts)
    if tiers_share is not None:
        share = tiers_share if member["survivor_share"] is None else member["survivor_share"]
        widowed = annuities.to_survivor(life, person.spouse, start.t, 0.0)
        payments.pay_yearly(widowed, amounts, person.married * share)
    return payments
