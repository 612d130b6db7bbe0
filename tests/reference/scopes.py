"""The names and functions of a rule that is read during a career, or while a pension is paid."""

from itertools import count

from tests.reference.language.rulebook import Scope
from tests.reference.language.terms import holds
from tests.reference.provisions import benefit_named, meets
from tests.reference.reading import as_list

NEVER = 100  # the years until a condition that would never hold


class WithService(Scope):
    def __init__(self, person, names):
        super().__init__(person.rules, names)
        self.person = person

    def service_before(self, day):
        return min(self.person.service_on(day.value(self)), self.names["service"])

    def service_since(self, day):
        return self.names["service"] - self.service_before(day)


class InCareer(WithService):
    """As a year begins, `wait` years after step k with no more service."""

    def __init__(self, person, k, wait):
        names = {
            "age": person.age(k) + wait,
            "service": k,
            "entry_age": person.age(0),
            "year": person.basis.first_year + person.time(k) + wait,
        }
        super().__init__(person, person.names | names)
        self.k, self.wait = k, wait
        self.known = {}

    def meets(self, ways):
        """Any one of a list of ways to qualify, each a rule or its shorthand."""
        return any(
            self.read(way) if isinstance(way, str) else meets(way, self.names)
            for way in as_list(ways)
        )

    def qualifies(self, provision):
        return self.meets(provision.get("eligible", {}))

    def eligible(self, name):
        if self.person.is_after_drop:
            return self.is_eligible_for(name)
        if name not in self.known:
            benefit = benefit_named(self.person.tier, name)
            self.known[name] = self.qualifies(benefit) if benefit else self.is_eligible_for(name)
        return self.known[name]

    def is_eligible_for(self, kind):
        tier = self.person.tier
        if self.person.is_after_drop:
            return kind in ("retirement", "unreduced")
        if kind == "retirement":
            return any(map(self.eligible, tier["retirement"]))
        if kind == "unreduced":
            return any(
                self.eligible(name)
                and "early_reduction" not in benefit
                and round(self.read(benefit.get("early_factor", 1)), 12) >= 1
                for name, benefit in tier["retirement"].items()
            )
        return kind == "drop" and "drop" in tier and self.qualifies(tier["drop"])

    def years_until(self, condition):
        later = (self.person.at(self.k + n, self.wait) for n in count())
        return first_year(holds(condition, each) for each in later)

    def years_to_wait(self, condition):
        later = (self.person.at(self.k, self.wait + n) for n in count())
        return first_year(holds(condition, each) for each in later)

    def years_since(self, condition):
        past = [(k, 0) for k in range(int(self.k))] + [(self.k, n) for n in range(self.wait + 1)]
        for n, moment in enumerate(past, 1):
            if holds(condition, self.person.at(*moment)):
                return len(past) - n
        return None


class InPay(WithService):
    """On the nth anniversary after a pension's `start`, or at the start itself if n is 0."""

    def __init__(self, person, start, n):
        names = {
            "age": person.x + start.t + n,
            "year": person.basis.first_year + start.t + n,
            "starting_age": person.x + start.t,
            "years_retired": max(0, n - start.tau) + start.years_in_drop,
            "service": start.service,
            "is_disabled": start.is_disabled,
            "is_beneficiary": start.is_beneficiary,
        }
        super().__init__(person, person.names | names)


def first_year(answers):
    """The place of the first that is true."""
    return next((n for n, answer in zip(range(NEVER), answers, strict=False) if answer), NEVER)
