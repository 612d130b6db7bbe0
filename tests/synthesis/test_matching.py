"""A census meets what its tables say, and its user hears of what it could not."""

from datetime import date

import numpy as np
import polars as pl
import pytest
from pytest import approx

from entryage import InputError
from entryage.synthesis.censuses import synthesize
from tests.support.synthesis import (
    ACTIVES,
    AGE,
    TIER,
    census_of,
    project_of,
    synthesized,
    tables_of,
    years_since,
)

SYNTHESIZE = ("synthesize", "--plan", "starter", "--year", "2025")
TWO_TIERS = {"tiers": {"later": TIER}}
FIXED_GRID = "status,tier,age_from,age_below,years_from,years_below,members,average_pay\n"


def count(census, *conditions):
    return len(census.filter(*conditions))


def test_tables_that_overlap_are_all_met(tmp_path):
    census = census_of(
        tmp_path,
        plan=TWO_TIERS,
        summary="status,members,total_pay\nactive,300,15000000\n",
        tiers="status,tier,members,average_age\nactive,general,100,52\nactive,later,200,38\n",
        sexes="status,sex,members,average_pay\nactive,F,210,45000\nactive,M,90,\n",
        ages="status,age,members\nactive,Under 40,140\nactive,40-59,130\nactive,60+,30\n",
        years="status,service,members,average_pay\nactive,0-9,180,40000\nactive,10+,120,\n",
    )
    assert [count(census, x > AGE) for x in (40, 60, 200)] == [140, 270, 300]
    assert census["annual_pay"].sum() == approx(15e6)
    for who, members, pay in (
        (pl.col("sex") == "F", 210, 45e3),
        (pl.col("service") < 10, 180, 40e3),
    ):
        assert count(census, who) == members
        assert census.filter(who)["annual_pay"].mean() == approx(pay, rel=1e-3)
    by_tier = census.group_by("tier").agg(pl.len(), AGE.mean()).sort("tier").rows()
    assert by_tier == [("general", 100, approx(52, abs=0.05)), ("later", 200, approx(38, abs=0.05))]


def test_tiers_follow_from_hire_dates(tmp_path):
    tiers = {"general": {"hired_before": "2013-01-01"}, "later": {"hired_from": "2013-01-01"}}
    summary = "status,members,average_service,average_pay,average_benefit\n"
    summary += "active,400,11,50000,\nretired,200,,,20000\n"
    census = census_of(tmp_path, {"tiers": tiers}, TWO_TIERS, summary=summary)
    actives = census.filter(status="active")
    is_later = actives["hire_date"] >= date(2013, 1, 1)
    assert 100 < is_later.sum() < 300
    assert (is_later == (actives["tier"] == "later")).all()
    # To be in the later tier, a retiree would have had to serve and retire within twelve years.
    assert (
        census.filter(status="retired", tier="later")
        .filter(years_since("retirement_date") > 2.6)
        .is_empty()
    )


def test_service_in_whole_years(tmp_path):
    grid = "status,service,members,average_pay\nactive,0,5,40000\nactive,2,5,\nactive,5-9,200,\n"
    census = census_of(tmp_path, {"service_counted": "whole"}, grid_of_service=grid)
    assert sorted(set(census["service"])) == [0, 2, 5, 6, 7, 8, 9]
    assert [count(census, pl.col("service") == x) for x in (0, 2)] == [5, 5]


def test_the_past_years_pay_and_pensions_get_their_increases(tmp_path):
    plan = {
        "tiers": {"general": {"cola": {"rate": "2%", "simple": True}}},
        "assumptions": {"pay_increases": {"general": "3%", "rates": "2% if service < 5 else 0"}},
    }
    summary = """
        status,service,years_retired,members,average_pay,average_benefit
        active,3,,10,50000,
        active,20,,10,80000,
        retired,,11,10,,12000
    """
    settings = {
        "pay_is_for": "past_year",
        "pensions_are_for": "past_year",
        "age_counted": "nearest",
    }
    census = census_of(tmp_path, settings, plan, summary=summary)
    pay = census.group_by(pl.col("service") < 5).agg(pl.mean("annual_pay")).drop_nulls()
    assert dict(pay.rows()) == approx({True: 52_500, False: 82_400})
    # After 10 or 11 simple increases, the next is 2% of the original 1 / 1.20 or 1 / 1.22.
    assert (
        12_000 * (1 + 0.02 / 1.22) <= census["annual_benefit"].mean() <= 12_000 * (1 + 0.02 / 1.2)
    )


def test_forms_as_counted(tmp_path):
    forms = {"life": {}, "half": {"survivor_share": "50%"}, "term": {"certain_years": 10}}
    table = """
        status,form,years_retired,members,average_benefit
        retired,life,0,30,10000
        retired,half,0,20,20000
        retired,term,0,10,30000
        beneficiary,term,,5,5000
        beneficiary,half,,5,6000
    """
    census = census_of(tmp_path, {"forms": forms}, actives=ACTIVES, pensions=table)
    joint, certain = census.filter(survivor_share=0.5), census.drop_nulls("certain_end_date")
    assert {*joint["status"]} == {"retired"}
    assert 18 <= len(joint) <= 20  # a spouse may have died within the year
    assert (len(certain), certain["annual_benefit"].mean()) == (10, approx(30_000))
    assert count(census, pl.col("benefit_end_date") <= date(2035, 6, 30)) >= 5


def test_ages_in_bands_need_no_average_and_nor_do_others(tmp_path):
    summary = "status,members,average_monthly_benefit\nretired,100,2000\nbeneficiary,10,500\n"
    bands = "status,age,members\nretired,65-69,100\n"
    census = census_of(tmp_path, summary=summary, bands=bands)
    assert count(census, pl.col("status") == "retired", AGE.is_between(65, 70)) == 100
    assert count(census, pl.col("status") == "beneficiary") == 10


def test_every_status_that_lacks_an_amount_is_named_at_once(tmp_path):
    with pytest.raises(InputError) as raised:
        synthesized(tmp_path, summary="status,members\nactive,5\nretired,5\ndisabled,5\n")
    assert [x.expected.rsplit(" ", 2)[1] for x in raised.value.problems] == [
        "active",
        "disabled",
        "retired",
    ]


def test_the_first_table_prevails_and_the_other_is_noted(tmp_path):
    summary = "status,members,average_benefit\nretired,1000,24000\n"
    result = synthesized(
        tmp_path, summary=summary, ages="status,age,members\nretired,60-69,40\nretired,70-89,60\n"
    )
    assert count(result.censuses[2025], AGE.is_between(60, 70)) == 400
    assert count(result.censuses[2025], AGE.is_between(70, 90)) == 600
    [note] = [x for x in result.notes if "ages.csv" in x]
    assert "row 2, members of retired, age 60-69: 400 for 40" in note


def test_pay_that_is_read_as_a_count_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"row 2, column members.*near the 10 that earlier tables"):
        synthesized(tmp_path, summary=ACTIVES, pay="status,age,members\nactive,40-49,45000\n")


def test_few_retired_before_the_plans_earliest_age(tmp_path):
    plan = {"tiers": {"general": {"retirement": {"normal": {"eligible": "age >= 62"}}}}}
    summary = "status,members,average_benefit\nretired,1000,20000\n"
    census = census_of(tmp_path, None, plan, summary=summary)
    assert count(census, AGE - years_since("retirement_date") < 59.5) < 10


def test_a_recent_tiers_retirees_may_have_had_short_careers(tmp_path):
    tiers = {"general": {"hired_before": "2016-01-01"}, "later": {"hired_from": "2016-01-01"}}
    summary = "status,tier,members,average_benefit\nretired,general,20,9000\nretired,later,2,4000\n"
    later = census_of(tmp_path, {"tiers": tiers}, TWO_TIERS, summary=summary).filter(tier="later")
    assert len(later) == 2


def test_flows_that_do_not_add_up_are_named_by_status(tmp_path):
    summary = "year,status,members,average_pay\n2024,active,10,50000\n2025,active,22,50000\n"
    flows = "from_status,to_status,members\n,active,21\n"
    with pytest.raises(InputError, match="take active from 10 to 22, but 21 come and 0 go"):
        synthesized(tmp_path, summary=summary, flows=flows)


def test_an_average_that_the_grid_cannot_give_is_refused_with_its_range(tmp_path):
    summary = "status,members,average_age,average_service\nactive,100,55,20\n"
    cell = "status,age,service,members,average_pay\nactive,40-44,5-9,100,50000\n"
    with pytest.raises(InputError) as raised:
        synthesized(tmp_path, summary=summary, cell=cell)
    assert [x.expected.split(",")[0] for x in raised.value.problems] == [
        "an average_age for active from 40.0 to 45.0",
        "an average_service for active from 5.0 to 10.0",
    ]


def test_amounts_in_thousands_are_not_taken_for_dollars(tmp_path):
    with pytest.raises(
        InputError, match=r"row 2, column total_pay.*comes to \$50\. Is it in thousands"
    ):
        synthesized(tmp_path, summary="status,members,total_pay\nactive,100,5000\n")


def test_a_cell_that_no_tier_admits_is_named(tmp_path):
    settings = {"tiers": {"general": {"hired_before": "2000-01-01"}}}
    with pytest.raises(InputError, match=r"row 2, column members.*a cell that someone can be in"):
        synthesized(
            tmp_path, settings, t="status,service,members,average_pay\nactive,0-4,3,40000\n"
        )


@pytest.mark.parametrize(
    ("groups", "cell", "service", "note"),
    [
        ("active,2,7,\n2025,general,deferred,1,10,900", "40,45,5,10,2", [7, 10], ""),
        ("active,1,,", "40,45,2,2.01,1", [2], ""),
        ("active,1,,", "40,45,35,40,1", [30], "row 2: nobody can be active, general, age from 40"),
    ],
    ids=["service of two statuses", "a narrow band", "an impossible cell"],
)
def test_tables_with_fixed_columns(tmp_path, groups, cell, service, note):
    header = "year,tier,status,members,average_service,average_monthly_benefit\n2025,general,"
    tables = {"groups": header + groups, "grid": f"{FIXED_GRID}active,general,{cell},50000"}
    project = project_of(tmp_path, {"tables": {}}, **tables)
    assert note in project.succeed(*SYNTHESIZE)
    assert "doubt" not in project.succeed("check")
    census = pl.read_csv(project.plan / "2025/census.csv")
    means = census.group_by("status").agg(pl.mean("service")).sort("status")["service"]
    assert means.to_list() == approx(service, abs=0.05)


def test_the_command_ends_with_each_total_beside_what_it_reached(tmp_path):
    ages = "status,age,members\nactive,Under 40,4\nactive,40+,6\n"
    printed = project_of(tmp_path, summary=ACTIVES, ages=ages).succeed(*SYNTHESIZE)
    assert "Note: 50% of members are taken to be women" in printed
    assert [line.split() for line in printed.splitlines()[-3:]] == [
        ["summary.csv", "active", "members", "10", "10"],
        ["active", "average_pay", "50,000", "50,000"],
        ["ages.csv", "by", "band", "figures", "met", "2", "2"],
    ]


def test_the_same_seed_gives_the_same_census(tmp_path):
    project = project_of(tmp_path, summary=ACTIVES)
    first, again = (synthesize(tables_of(project)).censuses[2025] for _ in range(2))
    other = census_of(tmp_path / "other", {"seed": 2}, summary=ACTIVES)
    assert first.equals(again)
    assert not first.equals(other)


def two_years(random):
    """A report's counts and averages, with changes that screening would question."""
    flows = {
        (None, "active", None): 12,
        ("active", "retired", None): 6,
        ("active", "disabled", None): 2,
        ("active", "deferred", None): 3,
        ("active", "refund_due", None): 4,
        ("active", "beneficiary", None): 2,
        ("deferred", "retired", None): 2,
        ("deferred", "active", None): 2,
        ("retired", "beneficiary", None): 3,
        ("retired", None, "death"): 4,
        ("refund_due", None, "refund"): 4,
        ("beneficiary", None, "expiry"): 2,
        (None, "retired", None): 2,
        ("active", None, None): 2,
    }
    flows = {path: int(random.integers(0, most + 1)) for path, most in flows.items()}
    sizes = {
        "active": 40,
        "retired": 20,
        "disabled": 2,
        "deferred": 5,
        "refund_due": 5,
        "beneficiary": 3,
    }
    amounts = {
        "active": 50_000,
        "retired": 30_000,
        "disabled": 15_000,
        "deferred": 8_000,
        "beneficiary": 12_000,
    }
    lines = ["year,status,members,average_age,average_pay,average_benefit,average_account"]
    for status, size in sizes.items():
        size += int(random.integers(0, size))
        change = sum(n * ((now == status) - (was == status)) for (was, now, _), n in flows.items())
        age = {"active": 45, "retired": 70}.get(status, "")
        for year, members in ((2024, size), (2025, size + change)):
            amount = round(amounts.get(status, 0) * random.uniform(0.8, 1.2)) or ""
            figures = (amount, "") if status == "active" else ("", amount)
            account = round(random.uniform(2e4, 5e4)) if status in ("active", "refund_due") else ""
            lines.append(",".join(map(str, (year, status, members, age, *figures, account))))
    rows = [f"{was or ''},{now or ''},{why or ''},{n}" for (was, now, why), n in flows.items()]
    return "\n".join(lines), "\n".join(["from_status,to_status,reason,members", *rows])


@pytest.mark.parametrize("seed", range(4))
def test_two_censuses_raise_no_question_whatever_the_averages_do(tmp_path, seed):
    summary, flows = two_years(np.random.default_rng(seed))
    project = project_of(tmp_path, {"seed": seed}, summary=summary, flows=flows)
    project.succeed(*SYNTHESIZE)
    assert "doubt" not in project.succeed("check")
    census = pl.read_csv(project.plan / "2025/census.csv")
    for row in pl.read_csv(summary.encode()).filter(year=2025).iter_rows(named=True):
        own = census.filter(status=row["status"])
        assert len(own) == row["members"]
        for column, name in (
            ("annual_pay", "pay"),
            ("annual_benefit", "benefit"),
            ("account_balance", "account"),
        ):
            if row[f"average_{name}"] and len(own):
                assert own[column].mean() == approx(row[f"average_{name}"], rel=1e-4), row
