"""`entryage synthesize` for health benefits, with a pension or without."""

from datetime import date
from textwrap import dedent

import polars as pl
import pytest
import yaml
from pytest import approx

import entryage
from entryage import InputError
from entryage.synthesis.censuses import synthesize
from tests.support.projects import Workspace
from tests.support.ruled import PLAN as PENSION_PLAN
from tests.support.ruled import merged
from tests.support.synthesis import ACTIVES, AGE, census_of, tables_of

CARRIERS = {
    "hmo": {"elected": "75%", "premium": {"single": 500, "two_party": 1000}},
    "ppo": {"elected": "25%", "premium": {"single": 700, "two_party": 1400}},
}
HEALTH = {
    "covers": {"retirement": True},
    "benefits": {"medical": {}, "dental": {"enrolled_when": "dental_only"}},
    "premiums": {
        "medical": {"year": 2025, "trend": "all", "carriers": CARRIERS},
        "dental": {
            "year": 2025,
            "trend": "all",
            "carriers": {"delta": {"premium": {"single": 40}}},
        },
    },
    "trend": {"all": {2025: "5%"}},
}
PLAN = {
    "name": "Health alone",
    "has_pension": False,
    "has_trust": False,
    "tiers": {"general": {"retirement": "age >= 55 and service >= 5"}},
    "census_columns": {"dental_only": {"type": "flag", "default": "no"}},
    "health": HEALTH,
    "assumptions": {
        "pay_increases": {"general": "3%"},
        "retirement": {"last_age": 70, "rates": "10%"},
        "termination": {"rates": "5%"},
        "mortality": PENSION_PLAN["assumptions"]["mortality"],
    },
}
COUNTS = "status,members\nactive,200\nretired,40\n"
ALL_SINGLE = "active members are all taken to have single health coverage"


def project_of(root, settings=None, plan=None, valued="2025-06-30", **tables):
    project = Workspace(root)
    project.write("plan.yaml", yaml.safe_dump(merged(PLAN, plan or {}), sort_keys=False))
    for year in (2024, 2025) if "flows" in tables else (2025,):
        dates = f"valuation_date: {valued if year == 2025 else '2024-06-30'}\n"
        rest = f"measurement_date: {year}-06-30\nmunicipal_bond_rate: 4%\nis_synthetic_census: true"
        project.write(f"{year}/valuation.yaml", dates + rest)
    listed = {"tables": {name: {} for name in tables if name != "flows"}}
    stated = yaml.safe_dump(merged(listed, settings or {}), sort_keys=False)
    project.write("2025/synthesis/synthesis.yaml", stated)
    for name, text in tables.items():
        project.write(f"2025/synthesis/{name}.csv", dedent(text).lstrip("\n"))
    return project


def synthesized(root, settings=None, plan=None, **tables):
    return synthesize(tables_of(project_of(root, settings, plan, **tables)))


def written(project):
    """The census, once `check` has accepted it."""
    project.succeed("synthesize", "--plan", "starter", "--year", "2025")
    project.succeed("check")
    return pl.read_csv(project.plan / "2025/census.csv", try_parse_dates=True)


def counts(census, *columns, **among):
    return {x[:-1]: x[-1] for x in census.filter(True, **among).group_by(*columns).len().rows()}


def assuming(**assumptions):
    return {"health": {"assumptions": assumptions}}


def test_counts_alone_make_a_census_with_no_amounts(tmp_path):
    project = project_of(tmp_path, summary=COUNTS + "disabled,3\ndeferred,4\nbeneficiary,5\n")
    census = written(project)
    assert len(census) == 252
    assert census.select(pl.selectors.numeric()).columns == ["service"]
    assert synthesize(tables_of(project)).notes == [
        "50% of members are taken to be women: see `female_share`"
    ]
    results = entryage.value_year(project.plan, 2025).tables["key_results"]
    assert results.filter(measure="tpl", split="total")["value"].item() > 0


def test_pay_is_matched_if_printed_and_a_pension_is_not(tmp_path):
    summary = "status,members,average_pay,average_benefit\nactive,20,50000,\nretired,5,,9000\n"
    result = synthesized(tmp_path, summary=summary)
    assert result.censuses[2025]["annual_pay"].mean() == approx(50_000)
    assert "annual_benefit" not in result.censuses[2025]
    assert any("average_benefit is not used" in x for x in result.notes)


def test_a_plan_with_a_trust_needs_pay(tmp_path):
    plan = {"has_trust": True, "funding": PENSION_PLAN["funding"]}
    with pytest.raises(InputError, match="total_pay or average_pay for active"):
        synthesized(tmp_path, plan=plan | {"assumptions": {"interest_rate": "6%"}}, summary=COUNTS)


def test_nobody_is_due_a_refund(tmp_path):
    with pytest.raises(InputError, match="a cell that someone can be in"):
        synthesized(tmp_path, summary=COUNTS + "refund_due,3\n")


def test_coverage_and_carriers_are_counted_in_a_reports_words(tmp_path):
    enrollment = """
        Coverage,hmo,ppo,Total
        Employee Only,70,20,90
        Two Party,30,10,40
        Family,25,5,30
        Waived,,,40
    """
    layout = {"of": {"status": "active"}, "across": "health_carrier"}
    settings = {"tables": {"enrollment": layout}}
    census = written(project_of(tmp_path, settings, summary=COUNTS, enrollment=enrollment))
    assert counts(census, "health_coverage", "health_carrier", status="active") == {
        ("single", "hmo"): 70,
        ("single", "ppo"): 20,
        ("two_party", "hmo"): 30,
        ("two_party", "ppo"): 10,
        ("family", "hmo"): 25,
        ("family", "ppo"): 5,
        ("none", None): 40,
    }
    assert counts(census, "health_coverage", status="retired") == {(None,): 40}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("enrolled,150", {"single": 150, "none": 50}),
        ("none,50", {"single": 150, "none": 50}),
        ("two_party,60", {"single": 140, "two_party": 60}),
    ],
)
def test_the_rest_have_no_coverage_only_if_the_enrolled_are_counted(tmp_path, row, expected):
    enrollment = f"status,health_coverage,members\nactive,{row}\n"
    census = synthesized(tmp_path, summary=COUNTS, enrollment=enrollment).censuses[2025]
    found = counts(census, "health_coverage", status="active")
    assert {key: n for (key,), n in found.items()} == expected


def test_the_rest_have_another_carrier_of_the_same_benefit(tmp_path):
    carriers = "status,Carrier,members\nretired,ppo,15\n"
    census = synthesized(tmp_path, summary=COUNTS, carriers=carriers).censuses[2025]
    assert counts(census, "health_carrier", status="retired") == {("ppo",): 15, ("hmo",): 25}


def test_a_carrier_has_only_the_classes_that_it_serves(tmp_path):
    own = {
        x: {"elected": "100%", "job_classes": y} for x, y in (("hmo", "clerk"), ("ppo", "police"))
    }
    plan = {
        "job_classes": ["clerk", "police"],
        "health": {"premiums": {"medical": {"carriers": own}}},
    }
    carriers = "status,health_carrier,members\nactive,hmo,120\nactive,ppo,80\n"
    census = synthesized(tmp_path, plan=plan, summary=COUNTS, carriers=carriers).censuses[2025]
    found = counts(census, "job_class", "health_carrier", status="active")
    assert found == {("clerk", "hmo"): 120, ("police", "ppo"): 80}


def test_retirees_with_dental_coverage_alone_keep_their_own_ages(tmp_path):
    summary = """
        status,health_coverage,dental_only,members,average_age
        retired,enrolled,no,30,70
        retired,none,yes,10,62
    """
    census = written(project_of(tmp_path, summary=summary))
    alone = census.filter(dental_only="yes")
    assert counts(alone, "health_coverage") == {("none",): 10}
    assert alone.select(AGE.mean()).item() == approx(62, abs=0.05)


@pytest.mark.parametrize(
    "assumed",
    [
        {"participation": "90% if is_enrolled else 10%"},
        {
            "age_factors": {
                "medical": {
                    "scaled_to_premiums": True,
                    "retiree": {sex: {30: 0.6, 64: 2} for sex in ("male", "female")},
                }
            }
        },
    ],
)
def test_active_members_are_enrolled_if_the_plan_asks_and_no_table_says(tmp_path, assumed):
    project = project_of(tmp_path, plan=assuming(**assumed), summary=COUNTS)
    assert counts(written(project), "health_coverage") == {("single",): 200, (None,): 40}
    assert any(ALL_SINGLE in x for x in synthesize(tables_of(project)).notes)


def test_a_note_says_that_the_enrolled_cover_no_dependents(tmp_path):
    summary = "status,health_coverage,members\nretired,enrolled,40\n"
    plan = assuming(spouse_coverage="50%")
    note = "retired members who are enrolled are taken to cover no dependents"
    assert any(note in x for x in synthesized(tmp_path / "a", plan=plan, summary=summary).notes)

    settings = {"health_coverage": {2025: {"spouses": "25%"}}}
    result = synthesized(tmp_path / "b", settings, plan, summary=summary)
    assert counts(result.censuses[2025], "health_coverage") == {("single",): 30, ("two_party",): 10}
    assert not any(note in x for x in result.notes)


def test_coverage_is_not_taken_from_both_a_table_and_the_settings(tmp_path):
    settings = {"health_coverage": {2025: {"retired": {"enrolled": 30}}}}
    with pytest.raises(InputError, match="since a table counts them by it"):
        synthesized(
            tmp_path, settings, summary="status,health_coverage,members\nretired,single,40\n"
        )


def test_a_note_names_tiers_that_are_only_counted_together(tmp_path):
    plan = {"tiers": dict.fromkeys(("staff", "charter"), PLAN["tiers"]["general"])}
    summary = "status,tier,members\nactive,general or staff,100\nactive,charter,4\n"
    notes = synthesized(tmp_path, plan=plan, summary=summary).notes
    assert "no table tells general, staff apart, so they get equal shares" in notes


def test_the_census_goes_in_the_folder_of_its_measurement_date(tmp_path):
    summary = "status,members,average_age\nactive,50,45\n"
    census = written(project_of(tmp_path, valued="2024-12-31", summary=summary))
    days = (date(2024, 12, 31) - census["birth_date"]).dt.total_days()
    assert days.mean() / 365.25 == approx(45, abs=0.05)


def test_two_years_have_coverage_for_those_who_were_active(tmp_path):
    summary = """
        year,status,health_coverage,members
        2025,active,All,200
        2025,active,enrolled,160
        2025,active,none,40
        2025,retired,All,40
        2024,active,All,198
        2024,retired,All,36
    """
    flows = """
        from_status,to_status,reason,members
        ,active,,18
        active,retired,,6
        active,,,10
        retired,,death,2
    """
    plan = assuming(participation="90% if is_enrolled else 10%")
    project = project_of(tmp_path, plan=plan, summary=summary, flows=flows)
    assert counts(written(project), "health_coverage", status="active")["none",] == 40
    last = pl.read_csv(project.plan / "2024/census.csv")
    assert counts(last, "status") == {("active",): 198, ("retired",): 36}
    assert last.filter(status="active")["health_coverage"].null_count() == 0
    assert last.select(pl.selectors.numeric()).columns == ["service"]


def test_a_table_gives_active_members_coverage_beside_a_pension(tmp_path):
    health = HEALTH | {
        "benefits": {"medical": {}, "dental": {}},
        "funding": PENSION_PLAN["funding"],
    }
    enrollment = "status,health_coverage,members\nactive,none,10\n"
    census = census_of(tmp_path, plan={"health": health}, summary=ACTIVES, enrollment=enrollment)
    assert counts(census, "health_coverage") == {("none",): 10}
