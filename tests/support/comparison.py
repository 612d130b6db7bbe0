"""Hold the kernel's values to the reference's."""

from collections import defaultdict

import polars as pl
from pytest import approx

from tests.reference.dates import payment_year
from tests.reference.valuation import RESULTS


def assert_as_the_reference(members, values, reference):
    """`values` are those of `members` and no others. Returns the reference's, by member ID."""
    expected = {member["member_id"]: reference.value(member) for member in members}
    assert_members_have(members, values, expected)

    for name in ("pvfb", "aal", "normal_cost"):
        assert values.benefits[name].sum() == approx(values.members[name].sum()), name
    payments = defaultdict(float)
    for each in expected.values():
        for t, amount in each["payments"].items():
            payments[payment_year(reference.basis.valuation_date, t)] += amount
    by_year = values.payments.group_by("payment_year").agg(pl.sum("benefit_payments"))
    paid = dict.fromkeys(payments, 0) | dict(by_year.iter_rows())
    assert paid == approx({year: payments[year] for year in paid}, 1e-9, 1e-6)
    assert sum(paid.values()) > 0
    assert values.members["pvfb"].sum() > 0
    return expected


def assert_members_have(members, values, expected):
    """Those whom a program does not cover have no row."""
    rows = {row["member_id"]: row for row in values.members.to_dicts()}
    for member in members:
        ours = rows.get(member["member_id"], defaultdict(float))
        theirs = expected[member["member_id"]]
        wanted = {name: theirs[name] for name in RESULTS}
        if member["status"] in ("active", "drop"):
            wanted |= {f"pvfb_{way}": value for way, value in theirs["pvfb_by_decrement"].items()}
        assert {name: ours[name] for name in wanted} == approx(wanted, 1e-9, 1e-6), member
