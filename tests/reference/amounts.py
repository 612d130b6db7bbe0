"""The dollars that a benefit gives a member who leaves `tau` into step k."""

from itertools import count
from math import ceil, inf

from tests.reference.children import assumed_children
from tests.reference.cola import Start
from tests.reference.equivalence import annuity_factor, deferral_factor, joint_survivor_factor
from tests.reference.provisions import fits_hire_date, fraction_of_pay
from tests.reference.rates import look_up
from tests.reference.scopes import NEVER, WithService, first_year


class Award:
    """One benefit of one leaver: when its pension starts, and its amounts."""

    def __init__(self, career, decrement, benefit, k, tau, is_limited=True):
        self.career, self.decrement, self.benefit = career, decrement, benefit
        self.k, self.tau = k, tau
        self.wait = years_waited(career, benefit, k)
        kind = decrement == "disability", decrement == "death"
        self.exit = self.start = Start(career.time(k), tau, k + tau, *kind)
        if self.wait:
            self.start = self.exit._replace(t=self.exit.t + self.wait, tau=0.0)

        self.pension = 0.0
        if (stated := benefit.get("pension", benefit.get("spouse_pension"))) is not None:
            leave = career.rate("converted_leave", k) if decrement == "retirement" else 0.0
            self.pension = Amounts(self, self.wait, leave, self._reduction()).dollars(stated)
        if is_limited and decrement in ("retirement", "termination"):
            self.pension = min(self.pension, self._limit())

    def at_exit(self, stated):
        return Amounts(self, 0).dollars(stated)

    def at_start(self, stated):
        return Amounts(self, self.wait).dollars(stated)

    def survivor_share(self, pension):
        """What continues of a pension of that many dollars."""
        survivor = self.benefit.get("survivor", {"share": 0})
        if "max_of_pay" not in survivor or not pension:
            return survivor["share"]
        return min(survivor["share"], self.at_start({"of_pay": survivor["max_of_pay"]}) / pension)

    def _reduction(self):
        factor = self.career.at(self.k, self.wait).read(self.benefit.get("early_factor", 1))
        if share := self.benefit.get("as_joint_survivor"):
            factor *= share * joint_survivor_factor(self.career, self.start, share)
        if reduction := self.benefit.get("early_reduction"):
            n = self._years_early(reduction)
            if "per_year" in reduction:
                return max(0, 1 - n * reduction["per_year"])
            return deferral_factor(self.career, self.start, n)
        return factor

    def _years_early(self, reduction):
        at, goes_on = self.career.at, reduction.get("service_continues")
        later = (at(self.k + n) if goes_on else at(self.k, n) for n in count(self.wait))
        n = first_year(each.meets(reduction["until"]) for each in later)
        return 0 if n == NEVER else n

    def _limit(self):
        career, limit = self.career, self.career.tier.get("benefit_limit")
        if limit is None or not career.fits(limit):
            return inf
        amount = look_up(sorted(limit["by_age"].items()), career.x + self.start.t, "linear")
        return amount * career.basis.indexing(limit, self.start.t)


def years_waited(person, benefit, k):
    """From the beginning of step k until a leaver's pension starts."""
    if "starts_when" in benefit:
        return first_year(person.at(k, n).read(benefit["starts_when"]) for n in count())
    return max(0, ceil(person.at(k).read(benefit.get("starts_at_age", 0))) - person.age(k))


class Amounts(WithService):
    """The names and functions of an amount that is read at exit, or after a `wait`."""

    def __init__(self, award, wait, leave=0.0, reduction=1.0):
        career, k, tau = award.career, award.k, award.tau
        self.award, self.reduction = award, reduction
        year = career.at(k, wait)
        self.eligible, self.years_since = year.eligible, year.years_since
        self.years_until, self.years_to_wait = year.years_until, year.years_to_wait

        waited, pay_growth = max(0, wait - tau), 1.0
        if wait and award.decrement == "termination":
            rate = career.at(k).read(career.basis.assumptions.get("deferred_pay_growth", 0))
            pay_growth = (1 + rate) ** waited
        names = {
            "service": (k + tau) * (1 + leave),
            "average_pay": career.final_average_pay(k, tau) * pay_growth,
            "pay": career.pay(k) * pay_growth,
            "pension": award.pension,
            "leaving_age": career.age(k),
            "children": assumed_children(career, "number", k),
        }
        for name, account in career.accounts.items():
            names[name] = career.account(name, k, tau) * (1 + account.interest(k)) ** waited
        super().__init__(career, year.names | names)

    def dollars(self, stated):
        if isinstance(stated, dict):
            return self._by_formula(stated)
        is_whole = "reduced" not in self.rules.tokens(stated)
        return max(0.0, self.read(stated)) * (self.reduction if is_whole else 1)

    def service_at_age(self, age):
        return self._service_at(age.value(self))

    def annuity(self, dollars):
        certain_years = self.award.benefit.get("certain_years", 0)
        return dollars.value(self) / annuity_factor(self.person, self.award.start, certain_years)

    def reduced(self, dollars):
        return self.reduction * dollars.value(self)

    def _service_at(self, age):
        return self.names["service"] + max(0, age - self.names["leaving_age"] - self.award.tau)

    def _by_formula(self, formula):
        final_pay = self.names["average_pay"]
        service = self._service_at(formula.get("service_to_age", 0))
        amount = fraction_of_pay(formula, service) * final_pay * self.reduction
        for supplement in formula.get("plus", []):
            if fits_hire_date(supplement, self.person.hired):
                amount += supplement["amount"]
        if minimum := formula.get("minimum"):
            least = minimum["amount"]
            if "up_to_pay" in minimum:
                least = min(least, minimum["up_to_pay"] * final_pay)
            amount = max(amount, least)
        return amount
