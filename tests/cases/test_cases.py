"""Each provision gives the value that was worked for it independently."""

from datetime import date

import polars as pl
import pytest
from pytest import approx

from entryage import load_basis, value_census
from tests.cases.cookbook import cookbook
from tests.cases.reading import FOLDER, calculate, read_topics

YEAR = 2025
CASES = [case for cases in read_topics().values() for case in cases]


def basis_of(case, folder):
    files = {
        "plan.yaml": case.whole_plan,
        f"{YEAR}/valuation.yaml": f"valuation_date: {YEAR}-01-01\n",
        **{f"tables/{name}": text for name, text in case.tables.items()},
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return load_basis(folder, YEAR)


def record_of(age, status="active", **columns):
    usual = {"member_id": "1", "sex": "M", "tier": "general", "birth_date": date(YEAR - age, 1, 1)}
    pay = {"annual_pay": 50_000} if status == "active" else {}
    return pl.DataFrame([{"status": status} | usual | pay | columns])


def payments_of(record, basis):
    payments = value_census(record, basis).payments
    by_year = payments.group_by("payment_year").agg(pl.col("benefit_payments").sum())
    return dict.fromkeys(range(YEAR, YEAR + 100), 0) | dict(by_year.rows())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_the_valuation_agrees_with_the_working(case, tmp_path):
    """A case's members are valued together, so that those who are alike share their arrays."""
    basis = basis_of(case, tmp_path / "cases")
    records = [record_of(**example.member) for example in case.examples]
    members = value_census(pl.concat(records, how="diagonal_relaxed"), basis).members.to_dicts()
    for example, record, found in zip(case.examples, records, members, strict=True):
        if any(name.startswith("paid in") for name in example.results):
            found |= {f"paid in {year}": paid for year, paid in payments_of(record, basis).items()}
        for name, text in example.results.items():
            worked = calculate(text.partition(" = ")[0])
            assert found[name] == approx(worked, rel=1e-7, abs=1e-6), f"{name}: {example.working}"


def test_the_arithmetic_comes_to_the_stated_values():
    for text in (x for case in CASES for each in case.examples for x in each.results.values()):
        arithmetic, _, stated = text.partition(" = ")
        decimals = len(stated.partition(".")[2])
        assert round(calculate(arithmetic), decimals) == calculate(stated or arithmetic), text


def test_the_cookbook_is_current():
    page = FOLDER.parents[1] / "docs/cookbook.md"
    assert page.read_text(encoding="utf-8") == cookbook(), "run `make docs`"
