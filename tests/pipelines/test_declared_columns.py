"""A plan's own census columns, from its files to a second year."""

import polars as pl
import yaml
from pytest import approx

import entryage
from tests.support.exact import statements, write_rows
from tests.support.projects import Workspace
from tests.support.ruled import PAYMENTS, PLAN, member, merged

PENSION = (
    "frozen + $100 * grade + ($20 if bought_up else 0) + ($3 if union == local_2 else 0)"
    " + ($0.50 if joined >= 2010-01-01 else 0) + cash_balance / 20"
)
CHANGES = {
    "census_columns": {
        "bought_up": {"type": "flag", "default": "no"},
        "union": {"type": "code", "codes": ["local_1", "local_2"]},
        "joined": {"type": "date"},
        "grade": {"type": "number", "default": 1},
        "frozen": {"type": "dollars", "default": 0},
    },
    "tiers": {
        "general": {
            "accounts": {"cash_balance": {"credits": 0, "interest_rate": 0}},
            "retirement": {"normal": {"pension": PENSION}},
        }
    },
    "forecast": {"years": 2},
}
OWN = {"bought_up": "Y", "grade": "4", "frozen": "$5,000.00", "cash_balance": "200,000"}
MEMBERS = [
    member(40, 0.5, member_id="a", union="local_1", joined="2001-05-01"),
    member(50, 9.0, member_id="b", union="local_2", joined="2015-05-01", **OWN),
]
PENSIONS = {"a": 100, "b": 15_423.50}


def test_they_are_valued_traced_and_carried_into_a_second_year(tmp_path):
    project = Workspace(tmp_path)
    project.write("plan.yaml", yaml.safe_dump(merged(PLAN, CHANGES), sort_keys=False))
    project.write("2025/valuation.yaml", "valuation_date: 2025-06-30")
    project.write("2025/financials.csv", statements(100_000))
    (project.plan / "2025/opening").mkdir()
    write_rows(project.plan / "2025/census.csv", MEMBERS)
    project.succeed("run")
    expected = {name: PAYMENTS * pension for name, pension in PENSIONS.items()}
    assert dict(project.query("SELECT member_id, pvfb FROM member_liabilities")) == approx(expected)
    assert "$15,423.50" in project.succeed("trace", "--member", "b")

    project.succeed("next-year")
    project.write("2026/financials.csv", statements(100_000))
    a_year_on = [each | {"service": each["service"] + 1} for each in MEMBERS]
    write_rows(project.plan / "2026/census.csv", a_year_on)
    tables = entryage.value_year(project.plan, 2026).tables
    assert dict(tables["member_liabilities"].select("member_id", "pvfb").rows()) == approx(expected)
    losses = tables["gain_loss"].filter(pl.col("source").is_in(["data", "unexplained"]))
    assert losses["amount"].to_list() == approx([0, 0], abs=0.01)
