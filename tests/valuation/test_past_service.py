"""A COLA on the service before a date, for members whose service ended some years ago."""

from datetime import date

import pytest
from pytest import approx

from tests.support.ruled import PAYMENTS, basis_with, member, valued

TIER = {
    "cola": {"rate": "3%", "share": "service_before(2011-06-30) / service"},
    "termination": {"deferred": {"pension": "$1", "starts_at_age": 60}},
}
IN_DROP = {"status": "drop", "drop_entry_date": date(2023, 6, 30), "drop_balance": 0.0}


@pytest.mark.parametrize(
    ("accrues", "columns", "share"),
    [
        (False, {"status": "deferred", "service": 10.0}, 8 / 10),
        (False, IN_DROP | {"service": 20.0}, 8 / 20),
        (True, IN_DROP | {"service": 22.0}, 8 / 20),
    ],
)
def test_service_is_dated_from_when_it_ended(tmp_path, accrues, columns, share):
    drop = {"eligible": "age >= 55", "accrues": accrues, "cola_rate": 0}
    assumed = {"drop": {"years": 2, "participation": 0}}
    basis = basis_with(tmp_path, tier=TIER | {"drop": drop}, assumptions=assumed)
    one = member(hire_date=date(2003, 6, 30), annual_benefit=1_000.0) | columns
    expected = sum(1_000 * (1 - share + share * 1.03**n) for n in range(PAYMENTS))
    assert valued(basis, one)["pvfb"].item() == approx(expected)
