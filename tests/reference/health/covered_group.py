"""The level k at which the covered group's claims add up to its premiums."""

from tests.reference.dates import IN_PAY
from tests.reference.health.carriers import carriers_of, yearly
from tests.reference.health.household import Household


def claims_level(program, name, basis, members):
    """The trend is the same above and below, and so is left out."""
    premiums = claims = 0.0
    for member in members:
        household = Household(basis, member)
        if not _is_in_group(program, name, household):
            continue
        kind, people = "single", ["retiree"]
        if member["status"] == "beneficiary":
            kind, people = "survivor", ["spouse"]
        elif household.names["covers_spouse"]:
            kind, people = "two_party", ["retiree", "spouse"]
        factors = sum(program.age_factors(name, x, household.life(x), [0])[0] for x in people)
        for terms, share in carriers_of(program.premiums[name], member):
            monthly = terms.get("premium") or terms["maximum"]
            premiums += share * yearly(monthly, kind)
            claims += share * factors * yearly(monthly, "single")
    return premiums / claims


def _is_in_group(program, name, household):
    status, paid = household.member["status"], program.benefits[name].get("paid", "always")
    if not household.names["is_enrolled"]:
        return False
    if status not in IN_PAY:
        return status in ("active", "drop") and paid != "with_medicare"
    payee = household.spouse if status == "beneficiary" else household.retiree
    return paid in (
        "always",
        "before_medicare" if payee.age < program.medicare_age else "with_medicare",
    )
