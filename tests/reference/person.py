"""One member in one tier: what is fixed for them, and the lives that their benefits depend on."""

from datetime import date
from functools import cache, cached_property
from math import floor

from tests.reference.cola import Cola
from tests.reference.dates import hire_date, nearest_years
from tests.reference.language.rulebook import Scope
from tests.reference.mortality import LIVES
from tests.reference.provisions import fits_hire_date
from tests.reference.scopes import InCareer


class Person:
    """`service` is today's, had it gone on unbroken."""

    def __init__(self, basis, tier, member, service):
        self.basis = basis
        self.tier = tier
        self.member = member
        self.rules = basis.tier_rules[member["tier"]]
        self.x = nearest_years(member["birth_date"], basis.valuation_date)
        self.s = service
        self.is_after_drop = member["drop_exit_date"] is not None
        self.names = member_names(basis, member)
        self.hired = self.names["hire_date"]
        self.read = Scope(self.rules, self.names).read
        self.married = basis.married(member["sex"])
        self.spouse = basis.spouse(self.names, self.x)
        self.cola = Cola(self)
        self._at = cache(lambda k, wait: InCareer(self, k, wait))

    def time(self, k):
        return round(k - self.s)

    def age(self, k):
        return self.x + self.time(k)

    def at(self, k, wait=0):
        return self._at(k, wait)

    def life(self, mortality):
        return self.basis.life(mortality, self.names, self.x)

    def fits(self, limit):
        return fits_hire_date(limit, self.hired) and self.read(limit.get("when", True))

    def service_on(self, day):
        if self.hired >= day:
            return 0
        months = floor((day - self.basis.valuation_date).days * 12 / 365.25 + 0.5)
        return max(0, self.s + months / 12)

    @cached_property
    def j(self):
        return self.read(self.basis.assumptions.get("account_interest_rate", 0))

    @cached_property
    def last_year(self):
        """The last in which the member or the spouse can be alive."""
        return max(map(self.basis.last_year, [self.spouse, *map(self.life, LIVES)]))


def member_names(basis, member):
    """The fixed names, and the declared numbers and dollars."""
    return {
        **{name: member[name] for name in ("sex", "tier", "job_class", "birth_date")},
        "hire_date": hire_date(member, basis.valuation_date),
        "after_drop": member["drop_exit_date"] is not None,
        "inflation": basis.inflation,
        **{name: _cell(column, member.get(name)) for name, column in basis.columns.items()},
    }


def _cell(column, value):
    if value is None:
        value = column.get("default")
    if value is None or column["type"] == "code":
        return value
    if column["type"] == "flag":
        return value in ("yes", True)
    if column["type"] == "date":
        return date.fromisoformat(str(value))
    return float(str(value).replace("$", "").replace(",", ""))
