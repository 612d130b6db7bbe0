"""Six plans that have provisions and assumptions but no members, against what their reports say."""

import shutil
from datetime import date
from functools import cache

import polars as pl
import pytest
from pytest import approx

import entryage
from entryage import examples
from entryage.plan.checks.cautions import cautions
from entryage.valuation.tracing.member import TOTALS, trace_member
from tests.support.made_up import SHARES, made_up_census

YEARS = {
    "alaska": 2021,
    "capecoral": 2016,
    "delray": 2015,
    "hawaii": 2016,
    "seattle": 2015,
    "waltham": 2017,
}
# Pay is level, and whoever may retire does so today. So the first year's payment is the pension.
RETIRING_TODAY = """
changes:
  assumptions:
    pay_increases!: {general: 0}
    retirement: {rates: 100%}
    termination!: {rates: 0}
    disability!: {rates: 0}
    mortality: {active!: {rate: 0}}
    timing!: {decrements: start, payments_per_year: 1}
"""
UNPROJECTED = "changes: {assumptions: {mortality: {retired: {improvement: null}}}}"

pytestmark = pytest.mark.xdist_group("further_plans")


@cache
def baseline(plan):
    return entryage.load_basis(examples.FOLDER / plan, YEARS[plan])


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    @cache
    def basis(plan, scenario):
        folder = shutil.copytree(examples.FOLDER / plan, tmp_path_factory.mktemp("plans") / plan)
        scenarios = folder / f"{YEARS[plan]}/scenarios"
        (scenarios / "changed.yaml").write_text(scenario, encoding="utf-8")
        return entryage.load_basis(folder, YEARS[plan], "changed")

    return basis


def valued(basis, age, service, **columns):
    today = basis.valuation_date
    member = {
        "member_id": "1",
        "sex": "M",
        "birth_date": today.replace(year=today.year - age),
        "hire_date": today.replace(year=today.year - service),
        "service": float(service),
    }
    return entryage.value_census(pl.DataFrame([member | columns]), basis)


def survivors(basis, age, **columns):
    """Of one new retiree, as each year begins."""
    retiree = {"status": "retired", "annual_benefit": 1e4, "retirement_date": basis.valuation_date}
    return valued(basis, age, 20, **retiree, **columns).counts.sort("payment_year")["retirees"]


def life_expectancy(alive):
    """As the years of monthly payments in advance, which is what the reports print."""
    return alive.sum() / alive[0] - 11 / 24


@pytest.mark.parametrize("plan", YEARS)
def test_a_plan_is_short(plan):
    lines = (examples.FOLDER / plan / "plan.yaml").read_text(encoding="utf-8").splitlines()
    assert len(lines) < 400
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize("plan", YEARS)
def test_a_plan_loads_with_no_warnings_and_values_every_tier_and_status(plan):
    basis = baseline(plan)
    assert cautions([basis]) == []
    census = made_up_census(basis, 3000).group_by("tier", "status", maintain_order=True).head(1)
    members = entryage.value_census(census, basis).members
    assert set(members.select("tier", "status").rows()) == {
        (name, status)
        for name, tier in basis.plan.tiers.items()
        for status in SHARES
        if status != "drop" or tier.drop
    }
    assert members["pvfb"].is_between(1, 1e7).all()
    assert members.filter(status="active")["normal_cost"].sum() > 0


def test_a_seed_fixes_the_made_up_census():
    first, again, other = (made_up_census(baseline("delray"), 50, seed) for seed in (1, 1, 2))
    assert first.equals(again)
    assert not first.equals(other)


NO_BALANCE = {"before_2012": 0.0, "since_2012": 0.0}
ALASKA_LEAVE = 1 + 4.5 / 172


@pytest.mark.parametrize(
    ("plan", "tier", "age", "service", "columns", "pension"),
    [
        # 2% for 20 years and 2.5% after, with sick leave. Tier 1 has the Alaska COLA at once.
        ("alaska", "tier_2", 50, 25, {}, 40_000 + 2_500 * (25 * ALASKA_LEAVE - 20)),
        ("alaska", "tier_1", 55, 10, {}, 2_000 * 10 * ALASKA_LEAVE * 1.06),
        ("capecoral", "before_2013", 60, 19, {}, 2_500 * 19),
        ("capecoral", "before_2013", 50, 25, {}, 2_600 * 20 + 2_750 * 5),
        ("capecoral", "before_2013", 50, 25, {"annual_pay": 200_000.0}, 95_000),
        # Four years before 62; the maximum at 3%; the minimum of $500 a month.
        ("delray", "hired_by_2010", 58, 22, {}, 2_500 * 22 * 0.8),
        ("delray", "grandfathered", 60, 32, {"elected_upgrade": "yes"}, 90_000),
        ("delray", "hired_later", 65, 10, {"annual_pay": 20_000.0}, 6_000),
        # Sick leave adds 3.75%, 4.25% and 5% to service. The first two are four years before 62.
        ("hawaii", "hybrid", 58, 24, {"job_class": "general"}, 2_000 * 24 * 1.0375 * 0.8),
        ("hawaii", "noncontributory", 58, 20, {"job_class": "teacher"}, 25_000 * 1.0425 * 0.76),
        ("hawaii", "police_fire", 50, 25, {"job_class": "police_fire"}, 2_500 * 25 * 1.05),
        # Three years short of 80 points; the maximum.
        ("seattle", "general", 55, 22, NO_BALANCE, 1_700 * 22),
        ("seattle", "general", 60, 33, NO_BALANCE, 60_000),
        ("waltham", "group_1", 60, 25, {}, 2_000 * 25),
        ("waltham", "group_4", 55, 20, {"hire_date": date(2012, 4, 2)}, 2_200 * 20),
    ],
)
def test_a_pension_is_as_the_report_describes(changed, plan, tier, age, service, columns, pension):
    member = {"status": "active", "tier": tier, "annual_pay": 100_000.0} | columns
    payments = valued(changed(plan, RETIRING_TODAY), age, service, **member).payments
    assert payments.sort("payment_year")["benefit_payments"][0] == approx(pension)


@pytest.mark.parametrize(
    ("sex", "age", "rate", "years"), [("M", 65, 0.0103, 19.68), ("F", 75, 0.0249, 13.59)]
)
def test_delrays_printed_death_rates_and_life_expectancies(sex, age, rate, years):
    alive = survivors(baseline("delray"), age, sex=sex, tier="hired_by_2010")
    assert 1 - alive[1] == approx(rate, abs=5e-5)
    assert life_expectancy(alive) == approx(years, abs=0.005)


@pytest.mark.parametrize(("sex", "age", "rate"), [("M", 67, 0.0127), ("F", 82, 0.0508)])
def test_seattles_printed_death_rates(changed, sex, age, rate):
    alive = survivors(changed("seattle", UNPROJECTED), age, sex=sex, tier="general")
    assert 1 - alive[1] == approx(rate, abs=5e-5)


@pytest.mark.parametrize(
    ("job_class", "sex", "rate", "years"),
    [
        ("general", "M", 0.006301, 23.2),
        ("teacher", "F", 0.002428, 27.3),
        ("police_fire", "M", 0.007561, 21.8),
    ],
)
def test_hawaiis_death_rates_at_60_and_life_expectancies_at_65_in_2020(job_class, sex, rate, years):
    """The second tries how its sample rates are filled in and extended."""
    member = {"sex": sex, "tier": "hybrid", "job_class": job_class}
    assert 1 - survivors(baseline("hawaii"), 60, **member)[1] == approx(rate, abs=1e-6)
    alive = survivors(baseline("hawaii"), 61, **member)
    assert life_expectancy(alive[4:]) == approx(years, abs=0.15)


@pytest.mark.parametrize("plan", YEARS)
def test_a_trace_adds_up_to_the_value_of_a_member_of_each_status(plan):
    basis = baseline(plan)
    census = made_up_census(basis, 200).unique("status", keep="first", maintain_order=True)
    assert set(census["status"]) >= set(SHARES) - {"drop"}
    values = entryage.value_census(census, basis).members
    for place, row in enumerate(values.select(TOTALS).iter_rows(named=True)):
        assert trace_member(census[place], basis).totals == approx(row, abs=0.005)


@pytest.mark.parametrize("plan", ["seattle", "waltham"])
def test_members_who_crowd_a_row_are_valued_as_if_alone_and_on_any_thread(plan, monkeypatch):
    people = made_up_census(baseline(plan), 12, seed=3).filter(status="active")
    amounts = pl.col("^(annual_pay|account_balance|before_2012|since_2012)$")
    copies = [
        people.with_columns(pl.col("member_id") + f"-{n}", amounts * (0.3 + n / 5))
        .with_columns(pl.col("annual_pay") * (0.5 + n % 4 / 3))
        .head(len(people) - n % 2)
        for n in range(11)
    ]
    alone = [entryage.value_census(x, baseline(plan)) for x in copies]
    monkeypatch.setattr("entryage.valuation.liabilities.FEWEST_FOR_THREADS", 0)
    together = entryage.value_census(pl.concat(copies), baseline(plan))
    for column in ("pvfb", "aal", "normal_cost", "member_contributions"):
        each = pl.concat(x.members for x in alone)[column].to_numpy()
        assert together.members[column].to_numpy() == approx(each, rel=1e-9, abs=1e-6)
    paid = sum(x.payments["benefit_payments"].sum() for x in alone)
    assert together.payments["benefit_payments"].sum() == approx(paid, rel=1e-9)
