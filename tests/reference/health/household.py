"""A member and their spouse, and the rules that are read for them in each year of coverage."""

from functools import cache

from tests.reference.dates import nearest_years
from tests.reference.inactive import census_spouse
from tests.reference.language.rulebook import Scope
from tests.reference.mortality import LIVES
from tests.reference.person import member_names


class Household:
    """Its lists have a value for each of `years`."""

    def __init__(self, basis, member, first_year=0):
        self.basis, self.member = basis, member
        self.rules = basis.tier_rules[member["tier"]]
        self.names = member_names(basis, member) | _enrollment(member)
        self.read = Scope(self.rules, self.names).read
        self.retiree, self.spouse = _lives(basis, member, self.names)
        lives = [self.spouse, *(self.retiree._replace(mortality=each) for each in LIVES)]
        self.years = range(first_year, max(0, *map(basis.last_year, lives)) + 1)
        self._each_year = cache(self._read_each_year)

    def life(self, person):
        return self.retiree if person in ("retiree", "children") else self.spouse

    def each_year(self, stated, payment, grant):
        """A rule's values, as they are read for that payment."""
        used = self.rules.tokens(stated)
        names = {
            "service": grant.service,
            "is_disabled": grant.is_disabled,
            "is_beneficiary": payment == "survivor",
        }
        own_age = self.life(payment).age if "own_age" in used else 0
        # Only the names that it uses are kept, so that most rules are read once for all exits.
        return self._each_year(stated, own_age, *(x for x in names.items() if x[0] in used))

    def by_own_age(self, stated, person):
        life = self.life(person)
        return [self._read(stated, sex=life.sex, age=life.age + t) for t in self.years]

    def _read_each_year(self, stated, own_age, *names):
        if not isinstance(stated, str):
            return (stated,) * len(self.years)
        age, year = self.retiree.age, self.basis.first_year
        return tuple(
            self._read(stated, age=age + t, own_age=own_age + t, year=year + t, **dict(names))
            for t in self.years
        )

    def _read(self, stated, **names):
        return Scope(self.rules, self.names | names).read(stated)


def _enrollment(member):
    stated = member.get("health_coverage")
    has_family = member["status"] != "beneficiary"
    return {
        "is_enrolled": stated not in (None, "none"),
        "covers_spouse": has_family and stated in ("two_party", "family"),
        "covers_children": has_family and stated in ("with_children", "family"),
    }


def _lives(basis, member, names):
    """For a beneficiary, the first is the late member."""
    status = member["status"]
    age = nearest_years(member["birth_date"], basis.valuation_date)
    spouse = basis.spouse(names, age)
    if status == "beneficiary":
        return spouse, basis.life("beneficiary", names, age)
    life = basis.life("disabled" if status == "disabled" else "retired", names, age)
    if status in ("active", "drop"):
        return life, spouse
    return life, census_spouse(basis, member, spouse)[0]
