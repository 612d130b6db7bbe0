"""An account whose credits go by bands of pay, for many members who share a row."""

from datetime import date

import polars as pl
import pytest
from pytest import approx

import entryage
from tests.support.ruled import PAYMENTS, basis_with, member

BANDS = {"amount": "4% * pay + 3% * max(pay - $40,000, 0)"}
PAYS = [25_000.0 + 500 * n for n in range(120)]


def values(basis, members):
    census = pl.DataFrame([x | {"member_id": str(n)} for n, x in enumerate(members)])
    return entryage.value_census(census, basis).members


def test_each_has_the_account_of_their_own_years_in_each_band(tmp_path):
    basis = basis_with(
        tmp_path,
        {"pension": "account"},
        {"member_contributions": BANDS},
        assumptions={"pay_increases": {"rates": "4%"}, "account_interest_rate": 0},
    )
    past = ([pay / 1.04**ago for ago in range(1, 21)] for pay in PAYS)
    accounts = [sum(0.04 * x + 0.03 * max(x - 40_000, 0) for x in own) for own in past]
    found = values(basis, [member(annual_pay=pay) for pay in PAYS])
    assert found["pvfb"].to_list() == approx([PAYMENTS * x for x in accounts], rel=1e-10)


@pytest.mark.parametrize("has_balances", [False, True])
def test_through_drop_they_are_valued_as_if_alone(tmp_path, has_balances):
    tier = {"member_contributions": BANDS, "drop": {"eligible": "age >= 55", "accrues": True}}
    assumptions = {
        "interest_rate": "5%",
        "account_interest_rate": "3%",
        "pay_increases": {"rates": "4%"},
        "drop": {"years": 3, "participation": "80%"},
    }
    normal = {"eligible": "age >= 55", "pension": "account / 10"}
    basis = basis_with(tmp_path, normal, tier, assumptions=assumptions)
    balances = [x if has_balances else None for x in reversed(PAYS)]
    born = date(1975, 6, 30)
    members = [
        member(birth_date=born, service=12.4, annual_pay=pay, account_balance=balance)
        for pay, balance in zip(PAYS, balances, strict=True)
    ]
    together = values(basis, members).select("pvfb", "aal", "normal_cost", "tpl")
    assert (together["tpl"] > together["aal"]).all()  # which shows that some use DROP
    for n in (0, 31, 77, 119):
        alone = values(basis, [members[n]]).select(together.columns)
        assert together.row(n) == approx(alone.row(0), rel=1e-10)
