"""People who have left."""

from math import inf

from tests.reference.annuities import Terms
from tests.reference.basis import Life
from tests.reference.dates import nearest_years
from tests.reference.deferred import termination_pension
from tests.reference.provisions import survivor_share


def inactive_benefits(basis, tier, member):
    status, sex, amount = member["status"], member["sex"], member["annual_benefit"]
    age = nearest_years(member["birth_date"], basis.valuation_date)
    g = basis.cola(tier)
    life = Life("disabled" if status == "disabled" else "retired", sex, age)
    annuities = basis.annuities
    payments = annuities.ledger()

    if member["drop_balance"]:
        payments.pay_over(basis.payout_years("drop_account"), 0, 0.0, member["drop_balance"])
    if status == "refund_due":
        payments.pay_over(basis.payout_years("refund_due"), 0, 0.0, member["account_balance"])
    elif status == "beneficiary":
        end = member["benefit_end_date"]
        years = inf if end is None else nearest_years(basis.valuation_date, end)
        terms = Terms(0, 0.0, g, g, years)
        payments.add(annuities.for_life(Life("beneficiary", sex, age), terms), amount)
    elif member["certain_end_date"] is not None:
        years = max(0, nearest_years(basis.valuation_date, member["certain_end_date"]))
        payments.add(annuities.certain_and_life(life, Terms(0, 0.0, g, g), years), amount)
    else:
        if status == "deferred":
            benefit = termination_pension(tier, member, basis.valuation_date)
            start = max(0, benefit.get("starts_at_age", age) - age)
            stated = member["retirement_date"] or basis.valuation_date
            if stated > basis.valuation_date and nearest_years(member["birth_date"], stated) <= 75:
                start = nearest_years(basis.valuation_date, stated)
            share = benefit.get("survivor", {}).get("share", 0)
            if benefit.get("refund_on_death"):
                rate = basis.assumptions.get("account_interest_rate", 0)
                cover = annuities.on_death(life, 0, 0.0, start, rate)
                payments.add(cover, member["account_balance"] or 0)
        else:
            start, share = 0, survivor_share(tier, status)
        if member["survivor_share"] is not None:
            share = member["survivor_share"]
        spouse, married = census_spouse(basis, member, age)
        terms = Terms(start, 0.0, g, g)
        pension = annuities.pension(life, amount, spouse, married * share * amount, terms)
        payments.add(pension, annuities.survival(life, 0, 0.0, start))
        if member["pop_up_benefit"] is not None:
            widowed = annuities.to_survivor(spouse, life, terms)
            payments.add(widowed, married * (member["pop_up_benefit"] - amount))
    return payments


def census_spouse(basis, member, age):
    """The spouse, and the chance that there is one."""
    spouse, married = basis.spouse(member["sex"], age), basis.married(member["sex"])
    born = member["beneficiary_birth_date"]
    if member["survivor_share"] is not None or born is not None:
        married = 1.0
    if born is not None:
        spouse = spouse._replace(age=nearest_years(born, basis.valuation_date))
    if member["beneficiary_sex"] is not None:
        spouse = spouse._replace(sex=member["beneficiary_sex"])
    return spouse, married
