"""Who takes a benefit, by assumption and by what the census says."""

from functools import cache
from operator import mul

from tests.reference.dates import IN_PAY


class Coverage:
    """One household's, of one benefit."""

    def __init__(self, program, name, household):
        self.program, self.name, self.household = program, name, household
        self.benefit = program.benefits[name]
        self.enrollment = self._enrollment()
        self.is_enrolled = self.enrollment in ("enrolled", "enrolled_by_rule")
        self.spouse_share = self._family_share("covers_spouse", "spouse_coverage")
        self.offered = cache(self._offered)

    def shares(self, payment, grant):
        """By year, all that a payment is multiplied by, except for proration and lapses."""
        when = self.household.each_year(self.benefit.get("when", True), payment, grant)
        return tuple(map(mul, map(mul, self.offered(payment), when), self._taking(payment, grant)))

    def _enrollment(self):
        household, program = self.household, self.program
        member = household.member
        if member["status"] not in IN_PAY:
            return "assumed"
        if "enrolled_when" in self.benefit:
            return "enrolled_by_rule" if household.read(self.benefit["enrolled_when"]) else None
        if household.names["is_enrolled"]:
            return "enrolled"
        if (
            member.get("health_coverage") is None
            or "life_insurance" in self.benefit
            or household.retiree.age < program.starts_at_age
        ):
            return "assumed"
        payee = household.spouse if member["status"] == "beneficiary" else household.retiree
        return "declined" if payee.age < program.medicare_age else None

    def _family_share(self, in_census, assumed):
        if self.is_enrolled:
            return self.household.names[in_census]
        return self.household.read(self.program.assumptions.get(assumed, 0))

    def _share_with(self, payment):
        """Of those who take the benefit, the share who have that payment's people."""
        is_beneficiary = self.household.member["status"] == "beneficiary"
        if payment == "survivor":
            staying = self.spouse_share * self.program.assumptions.get("survivor_coverage", 1)
            return self.benefit.get("covers_survivors", True) * (1 if is_beneficiary else staying)
        children = self._family_share("covers_children", "child_coverage")
        shares = {"retiree": 1, "spouse": self.spouse_share, "children": children}
        return 0 if is_beneficiary else shares[payment]

    def _offered(self, payment):
        """The multipliers that do not depend on how the member left."""
        program, age = self.program, self.household.retiree.age
        first = 0 if self.is_enrolled else program.starts_at_age
        end = program.assumptions.get("children_until_age", 60)
        if self.is_enrolled:
            end = max(end, age + 1)
        share = self._share_with(payment) * (-1 if self.benefit.get("is_income") else 1)
        paid = self._by_medicare(payment, *program.share_paid(self.name))
        return [
            0 if age + t < first or (payment == "children" and age + t >= end) else share * each
            for t, each in zip(self.household.years, paid, strict=True)
        ]

    def _taking(self, payment, grant):
        def read(stated):
            return self.household.each_year(stated, payment, grant)

        rule = self.benefit.get("elected", self.program.assumptions.get("participation"))
        if self.enrollment == "enrolled_by_rule":
            return read(1)
        if self.is_enrolled or "life_insurance" in self.benefit:
            return read(self.benefit.get("elected", 1))
        if rule is not None:
            return read(0 if self.enrollment == "declined" else rule)
        a, b = self.program.participation(grant.service)
        if self.enrollment == "declined":
            a, b = 0, (0 if a == 1 else max(0, (b - a) / (1 - a)))
        return self._by_medicare(payment, a, b)

    def _by_medicare(self, payment, before, after):
        household = self.household
        is_own = payment != "spouse" or self.benefit.get("spouse_goes_by") == "own_age"
        year = self.program.medicare_age - household.life(payment if is_own else "retiree").age
        return [before if t < year else after for t in household.years]


def frozen_parts(program, member):
    """Whether the subsidy is frozen, with the weight of the member for whom that is so."""
    share = _frozen_share(program, member)
    return [(frozen, weight) for frozen, weight in ((True, share), (False, 1 - share)) if weight]


def _frozen_share(program, member):
    if member.get("health_frozen") is not None:
        return {"yes": 1, "no": 0}[member["health_frozen"]]
    if member["status"] in IN_PAY:
        return 0
    return program.assumptions.get("frozen_shares", {}).get(member["tier"], 0)
