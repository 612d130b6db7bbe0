"""Who is covered, by assumption and by what the census says."""

from typing import NamedTuple

from tests.reference.dates import IN_PAY, nearest_years
from tests.reference.inactive import census_spouse
from tests.reference.mortality import Life
from tests.reference.person import member_names


class Coverage(NamedTuple):
    member: Life  # for a beneficiary, the late member
    spouse: Life
    enrollment: str  # assumed, enrolled or declined
    starts_at_age: int
    dependent_share: float
    survivor_share: float


def coverage_of(program, basis, member):
    """None if nothing is due."""
    status = member["status"]
    stated = member.get("health_coverage") if status in IN_PAY else None
    is_enrolled = stated in ("single", "two_party")
    is_temporary = status == "beneficiary" and member["benefit_end_date"] is not None
    if status == "refund_due" or (is_temporary and not is_enrolled):
        return None

    life, spouse = _lives(basis, member)
    enrollment = "enrolled" if is_enrolled else "assumed"
    if stated == "none" and life.age >= program.starts_at_age:
        if (spouse if status == "beneficiary" else life).age >= program.medicare_age:
            return None
        enrollment = "declined"

    dependent_share = program.assumptions.get("spouse_coverage", 0)
    if is_enrolled:
        dependent_share = 1 if stated == "two_party" else 0
    survivor_share = dependent_share * program.assumptions.get("survivor_coverage", 1)
    if status == "beneficiary":
        dependent_share, survivor_share = 0, 1
    return Coverage(
        life,
        spouse,
        enrollment,
        0 if is_enrolled else program.starts_at_age,
        dependent_share,
        survivor_share,
    )


def share_taking(program, name, enrollment, service):
    """Of payees under `medicare_age`, and of those past it."""
    if (elected := program.benefits[name].get("elected")) is not None:
        return (0, 0) if enrollment == "declined" else (elected, elected)
    if enrollment == "enrolled":
        return 1, 1
    a, b = program.participation(service)
    if enrollment == "declined":
        return 0, (0 if a == 1 else max(0, (b - a) / (1 - a)))
    return a, b


def _lives(basis, member):
    status, names = member["status"], member_names(basis, member)
    age = nearest_years(member["birth_date"], basis.valuation_date)
    spouse = basis.spouse(names, age)
    if status == "beneficiary":
        return spouse, basis.life("beneficiary", names, age)
    life = basis.life("disabled" if status == "disabled" else "retired", names, age)
    if status in ("active", "drop"):
        return life, spouse
    return life, census_spouse(basis, member, spouse)[0]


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
