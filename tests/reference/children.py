"""What a family gets while there are minor children."""

from math import floor, inf

from tests.reference.rates import look_up


def years_with_children(career, k):
    return floor(assumed_children(career, "years", k) + 0.5)


def children_benefits(award):
    """What a married member's family gets on top of the life pension."""
    career, children, start = award.career, award.benefit["children"], award.exit
    base = award.at_exit(children["pension"]) if "pension" in children else award.pension
    number = min(assumed_children(career, "number", award.k), children.get("max_children", inf))
    family = base * (1 + children.get("per_child", 0) * number)
    if "max_of_pay" in children:
        family = min(family, children["max_of_pay"] * career.final_average_pay(award.k, award.tau))

    annuities = career.basis.annuities
    certain = annuities.while_alive((), start.t, start.tau, years_with_children(career, award.k))
    payments = annuities.ledger()
    payments.pay_yearly(certain, career.cola.proportional(start), max(0, family - award.pension))
    return payments


def assumed_children(career, name, k):
    """Their `number`, or their `years`."""
    by_age = career.basis.assumptions.get("children")
    if not by_age:
        return 0
    points = sorted((age, family[name]) for age, family in by_age.items())
    return look_up(points, career.age(k), "linear")
