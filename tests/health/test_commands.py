"""The commands, on a health plan with no pension."""

import re

import pytest
from pytest import approx

from tests.support.plain_health import IN_2026, add_2025, liability, plain_plan, total


@pytest.fixture
def project(tmp_path):
    return plain_plan(tmp_path)


def test_next_year_asks_for_a_census_every_second_year(project):
    assert "no census" in project.succeed("next-year")
    text = (project.plan / "2025/valuation.yaml").read_text()
    assert "valuation_date: 2024-06-30\nmeasurement_date: 2025-06-30\n" in text
    project.write("2025/valuation.yaml", f"{text}municipal_bond_rate: 4%\n")
    assert "everyone as of 2026-06-30" in project.succeed("next-year")
    text = (project.plan / "2026/valuation.yaml").read_text()
    project.write("2026/valuation.yaml", f"{text}municipal_bond_rate: 4%\n")
    project.write("2026/census.csv", IN_2026)
    assert "Plain Health, 2025-06-30" in project.succeed("run")
    found = project.totals("starter", 2026, program="health")["tpl"]
    assert found == approx(total(liability, 0.04, 2026))


def test_an_adopted_census_is_rolled_forward_as_it_was_adopted(project):
    project.succeed("run")
    project.succeed("adopt", "--year", "2024")
    add_2025(project)
    project.edit("2024/census.csv", "staff,10", "staff,20")
    project.succeed("run")
    assert project.totals("starter", 2025, program="health")["tpl_experience"] == approx(
        0, abs=0.01
    )


def test_a_scenario_is_compared(project):
    text = "changes: {health: {benefits: {medical: {retiree_pays: 100%}}}}"
    project.write("2024/scenarios/no_subsidy.yaml", text)
    printed, whole = project.succeed("compare"), total(liability, 0.04)
    assert re.search(rf"Total OPEB liability.*{whole:,.0f}.*{whole * 4 / 7:,.0f}", printed)


@pytest.mark.parametrize(("member", "age"), [("far", 50), ("near", 59), ("retiree", 62)])
def test_a_trace_agrees_with_the_warehouse(project, member, age):
    add_2025(project)
    project.succeed("run")
    shown = re.escape(f"${liability(age, 0.04):,.2f}")
    printed = project.succeed("trace", "--member", member, "--year", "2024")
    assert re.search(rf"^Actuarial accrued liability +{shown} +{shown} +\$0.00$", printed, re.M)
    printed = project.succeed("trace", "--member", member)
    assert re.search(r"^Actuarial accrued liability +(\S+) +\1 +\$0.00$", printed, re.M)


def test_health_beside_a_pension_is_traced_for_each_kind_of_member(demo):
    members = demo.query(
        "SELECT min(member_id), arg_min(aal, member_id) FROM member_liabilities "
        "JOIN census USING (plan, year, member_id, status) WHERE plan = 'lafpp' AND year = 2016 "
        "AND program = 'health' AND scenario = 'baseline' AND aal > 0 GROUP BY status"
    )
    assert len(members) >= 6
    for member, aal in members:
        printed = demo.succeed(
            "trace", "--plan", "lafpp", "--member", member, "--program", "health"
        )
        shown = re.escape(f"${aal:,.2f}")
        assert re.search(rf"^Actuarial accrued liability +{shown} +{shown} +\$0.00$", printed, re.M)
