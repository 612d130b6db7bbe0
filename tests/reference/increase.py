"""The year's one-time increase to pensions in pay."""

from math import inf

from tests.reference.dates import IN_PAY, completed_months


def with_increase(member, rate, rules, valuation_date):
    """The member as the census would show them after the increase."""
    if not (_qualifies(member, rules, valuation_date) and member["annual_benefit"]):
        return member
    before = member["annual_benefit"]
    after = before + rate * min(before, rules.get("on_first", inf))
    raised = {"annual_benefit": after}
    for name in ("pop_up_benefit", "later_benefit"):
        if member.get(name) is not None:
            raised[name] = member[name] * after / before
    return member | raised


def _qualifies(member, rules, valuation_date):
    def has_completed(years, since):
        return completed_months(since, valuation_date) // 12 >= years

    status, retired_on = member["status"], member["retirement_date"]
    return (
        status in IN_PAY
        and (status == "disabled" or has_completed(rules.get("min_age", 0), member["birth_date"]))
        and (retired_on is None or has_completed(rules.get("years_retired", 0), retired_on))
    )
