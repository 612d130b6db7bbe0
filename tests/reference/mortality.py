"""The chance of dying within a year."""

from functools import cache
from typing import NamedTuple

from tests.reference.language.rulebook import Scope
from tests.reference.reading import as_list

LIVES = ("active", "deferred", "retired", "disabled", "beneficiary")
SEXES = {"M": "male", "F": "female"}
OLDEST = 120  # the last age at which a rule is read
RULES = ("when", "rate", "multiplier", "age_shift", "floor")


class Life(NamedTuple):
    mortality: str  # one of LIVES
    sex: str
    age: int  # at time 0
    traits: tuple  # the member's fixed names that mortality's rules use, with their values


def mortality_rules(assumption):
    entries = [entry for stated in assumption.values() for entry in as_list(stated)]
    shares = [each["share"] for entry in entries for each in entry.get("blend", [])]
    return shares + [entry.get(key) for entry in entries for key in RULES]


class Mortality:
    """One kind of life's assumption, for those with these fixed `names`."""

    def __init__(self, entries, rules, names, read_table):
        self.rules, self.names = rules, names
        read, sex = Scope(rules, names).read, SEXES[names["sex"]]
        self.entry = next(each for each in as_list(entries) if read(each.get("when", True)))
        self.age_shift = round(read(self.entry.get("age_shift", 0)))
        self.tables = []  # each with its share, and its first and last ages
        for each in self.entry.get("blend", [self.entry]):
            if "rate" in each:
                table = dict.fromkeys(range(OLDEST + 1), each["rate"])
            else:
                table = read_table(each.get(sex) or each["table"], sex)
            self.tables.append((read(each.get("share", 1)), table, min(table), max(table)))
        self.last_age = max(last for *_, last in self.tables) + 1 - self.age_shift
        stated = filter(None, map(self.entry.get, ("rolled_back", "improvement")))
        self.projections = [Projection(each, sex, read_table) for each in stated]
        self.q = cache(self._q)

    def _q(self, age, year):
        if age >= self.last_age:
            return 1.0
        return sum(share * self._by_table(*table, age, year) for share, *table in self.tables)

    def _by_table(self, table, first, last, age, year):
        def read(stated, age):
            return Scope(self.rules, self.names | {"age": age, "year": year}).read(stated)

        z = max(age + self.age_shift, first)
        if z > last:
            return 1.0
        q = read(self.entry.get("multiplier", 1), min(age, OLDEST)) * read(table[z], z)
        for projection in self.projections:
            q *= projection.factor(z, projection.to_year or year)
        return min(1.0, max(read(self.entry.get("floor", 0), min(age, OLDEST)), q))


class Projection:
    def __init__(self, stated, sex, read_table):
        self.base_year, self.to_year = stated["base_year"], stated.get("to_year")
        self.scale = read_table(stated.get(sex) or stated["scale"], sex)
        self.factor = cache(self._factor)

    def _factor(self, z, year):
        if year > self.base_year:
            return self.factor(z, year - 1) * (1 - self._scale_at(z, year))
        if year < self.base_year:
            return self.factor(z, year + 1) / (1 - self._scale_at(z, year + 1))
        return 1.0

    def _scale_at(self, z, year):
        rate = _nearest(self.scale, z)
        return _nearest(rate, year) if isinstance(rate, dict) else rate


def _nearest(table, key):
    return table[key] if key in table else table[min(max(key, min(table)), max(table))]
