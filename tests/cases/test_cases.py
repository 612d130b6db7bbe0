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


def census_of(age, status="active", **columns):
    usual = {"member_id": "1", "sex": "M", "tier": "general", "birth_date": date(YEAR - age, 1, 1)}
    pay = {"annual_pay": 50_000} if status == "active" else {}
    return pl.DataFrame([{"status": status} | usual | pay | columns])


def result(values, name):
    if name.startswith("paid in "):
        year = int(name.removeprefix("paid in "))
        return values.payments.filter(payment_year=year)["benefit_payments"].sum()
    return values.members[name].item()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_the_valuation_agrees_with_the_working(case, tmp_path):
    basis = basis_of(case, tmp_path / "cases")
    for example in case.examples:
        values = value_census(census_of(**example.member), basis)
        worked = {name: calculate(text.split(" = ")[0]) for name, text in example.results.items()}
        found = {name: result(values, name) for name in worked}
        assert found == approx(worked, rel=1e-7, abs=1e-6), example.working


def test_the_arithmetic_comes_to_the_stated_values():
    for text in (x for case in CASES for each in case.examples for x in each.results.values()):
        arithmetic, _, stated = text.partition(" = ")
        decimals = len(stated.partition(".")[2])
        assert round(calculate(arithmetic), decimals) == calculate(stated or arithmetic), text


def test_the_cookbook_is_current():
    page = FOLDER.parents[1] / "docs/cookbook.md"
    assert page.read_text(encoding="utf-8") == cookbook(), "run `make docs`"
