"""A career of whole age and service: its eligibility, pay and account at each step k."""

from functools import cache, cached_property
from math import floor, inf

from tests.reference.annuities import Terms
from tests.reference.basis import Life
from tests.reference.dates import hire_date, nearest_years
from tests.reference.provisions import first_increase, is_eligible, pay_average_months


class Career:
    def __init__(self, basis, tier, member, service):
        self.basis = basis
        self.tier = tier
        self.member = member
        self.x = nearest_years(member["birth_date"], basis.valuation_date)
        self.s = service
        self.is_after_drop = member["drop_exit_date"] is not None
        self.married = basis.married(member["sex"])
        self.spouse = basis.spouse(member["sex"], self.x)
        self.j = basis.assumptions.get("account_interest_rate", 0)
        self.pay = cache(self._pay)
        self.unlimited_pay = cache(self._unlimited_pay)

    @cached_property
    def hired(self):
        """Found only if asked for: in a DROP that does not accrue, it may be unknown."""
        return hire_date(self.member, self.basis.valuation_date)

    def time(self, k):
        return k - self.s

    def age(self, k):
        return self.x - self.s + k

    def life(self, mortality):
        return Life(mortality, self.member["sex"], self.x)

    def terms(self, k, tau):
        """Those of a pension that starts `tau` into step k."""
        g = self.basis.cola(self.tier)
        return Terms(self.time(k), tau, first_increase(self.tier, g, tau), g)

    def rate(self, name, k):
        return self.basis.rates[name].at(self.member, self.age(k), k)

    def qualifies(self, provision, k):
        return is_eligible(provision.get("eligible", [{}]), self.age(k), k, self.hired)

    def can_retire(self, k):
        if self.is_after_drop:
            return True
        return any(self.qualifies(benefit, k) for benefit in self.tier["retirement"].values())

    def can_enter_drop(self, k):
        return "drop" in self.tier and self.qualifies(self.tier["drop"], k)

    def _pay(self, k):
        if k < 0:
            return self.pay(0)
        if limit := self.tier.get("pay_limit"):
            most = limit["amount"] * self.basis.indexing(limit, self.time(k))
            return min(self.unlimited_pay(k), most)
        return self.unlimited_pay(k)

    def _unlimited_pay(self, k):
        if k < self.s:
            return self.unlimited_pay(k + 1) / self._pay_growth(k)
        if k > self.s:
            return self.unlimited_pay(k - 1) * self._pay_growth(k - 1)
        return self.member["annual_pay"]

    def _pay_growth(self, k):
        general = self.basis.assumptions["pay_increases"].get("general", 0)
        return 1 + general + self.rate("pay_increases", k)

    def final_average_pay(self, k, tau):
        months = pay_average_months(self.tier, self.hired)
        exit_month = round(12 * (k + tau))
        window = range(exit_month - months, exit_month)
        return sum(self.pay(floor(month / 12)) for month in window) / months

    def contribution_rate(self, k):
        calendar_year = self.basis.first_year + self.time(k)
        return sum(
            each["rate"] * each.get("share", 1)
            for each in self.tier.get("member_contributions", [])
            if k < each.get("until_service", inf) and calendar_year < each.get("until_year", inf)
        )

    def account(self, k, tau):
        balance = 0.0
        for step in range(k + 1):
            part = tau if step == k else 1
            paid = part * self.contribution_rate(step) * self.pay(step)
            balance = balance * (1 + self.j) ** part + paid * (1 + self.j) ** (part / 2)
        return balance

    def account_excess(self):
        """What the census's balance adds to today's account. It may be negative."""
        balance = self.member["account_balance"]
        return 0.0 if balance is None else balance - self.account(self.s, 0)
