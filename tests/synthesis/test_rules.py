"""`entryage synthesize` for a plan in rules."""

from datetime import date

import polars as pl
import pytest
import yaml
from pytest import approx

import entryage
from tests.support.projects import Workspace
from tests.support.ruled import PLAN, merged

RULE_OF_80 = "age + service >= 80"
CHANGES = {
    "census_columns": {
        "bought_up": {"type": "flag", "default": "no"},
        "frozen": {"type": "dollars", "default": 0},
    },
    "tiers": {
        "general": {
            "equivalence_rate": "7%",
            "cola": {"rate": "3% if service >= 20 else 2%", "simple": True},
            "retirement": {
                "normal": {
                    "eligible": f"age >= 65 and service >= 5 or {RULE_OF_80}",
                    "pension": "frozen + (2.5% if bought_up else 2%) * service * average_pay",
                }
            },
            "forms": {"joint": {"share": "50%", "survivor_share": "50%", "pop_up": True}},
            "drop": {"eligible": RULE_OF_80, "cola_rate": 0},
        }
    },
    "assumptions": {
        "retirement": {"last_age": 70, "rates": "20%"},
        "drop": {"years": 3, "rates": "30%"},
        "mortality": {"retired": {"rate": "1 if age >= 99 else by_class(job_class)"}},
    },
    "tables": {"by_class": {"rows": {"clerk": "1%", "police": "2%"}}},
}
FILES = {
    "synthesis.yaml": """
seed: 1
female_share: {members: 50%, beneficiaries: 90%}
drop_members: {2024: 4, 2025: 6}
job_classes: [{members: {clerk: 2, police: 1}}]
""",
    "groups.csv": """\
year,tier,status,members,average_age,average_service,payroll,average_monthly_benefit
2024,general,active,60,,,3500000,
2024,general,retired,30,70,,,2000
2025,general,active,60,,,3600000,
2025,general,retired,36,,,,2100
""",
    "grid.csv": """status,tier,age_from,age_below,years_from,years_below,members,average_pay
active,general,30,35,0,5,30,50000
active,general,55,60,25,30,30,70000
""",
    "flows.csv": "from_status,to_status,reason,members\n,active,,6\nactive,retired,,6\n",
}


def project_with(root, plan):
    project = Workspace(root)
    project.write("plan.yaml", yaml.safe_dump(plan, sort_keys=False))
    for year in (2024, 2025):
        text = f"valuation_date: {year}-06-30\nis_synthetic_census: true\n"
        project.write(f"{year}/valuation.yaml", text)
    for name, text in FILES.items():
        project.write(f"2025/synthesis/{name}", text)
    return project


@pytest.fixture(scope="module")
def censuses(tmp_path_factory):
    """Reading them shows that they have all that the rules need."""
    project = project_with(tmp_path_factory.mktemp("synthesis"), merged(PLAN, CHANGES))
    project.succeed("synthesize", "--plan", "starter", "--year", "2025")
    return [
        entryage.read_census(project.plan / f"{x}/census.csv", entryage.load_basis(project.plan, x))
        for x in (2024, 2025)
    ]


def age_on(day):
    return (day - pl.col("birth_date")).dt.total_days() / 365.25


def test_members_enter_drop_under_a_rule_of_80(censuses):
    assert [len(census.filter(status="drop")) for census in censuses] == [4, 6]
    entry = pl.col("drop_entry_date")
    points = age_on(entry) + (entry - pl.col("hire_date")).dt.total_days() / 365.25
    assert censuses[1].filter(points < 79.99).is_empty()


def test_new_retirees_under_a_rule_of_80_are_as_old_as_the_members_who_meet_it(censuses):
    last, this = censuses
    new = this.filter(status="retired").join(last.filter(status="retired"), "member_id", "anti")
    ages = new.select(age_on(pl.lit(date(2025, 6, 30)))).to_series()
    assert len(ages) == 6
    assert ages.is_between(55, 61).all()


def test_pensioners_have_the_history_that_their_cola_needs(censuses):
    last, this = (census.filter(status="retired") for census in censuses)
    history = ("member_id", "retirement_date", "service")
    assert last.join(this, history, "anti").is_empty()  # an empty cell would match nothing
    assert this["annual_benefit"].mean() == approx(12 * 2_100)


def test_a_column_with_no_default_is_refused(tmp_path):
    plan = merged(merged(PLAN, CHANGES), {"census_columns": {"hours": {"type": "number"}}})
    result = project_with(tmp_path, plan).invoke(
        "synthesize", "--plan", "starter", "--year", "2025"
    )
    assert (result.exit_code, "census_columns.hours" in result.output) == (1, True)
