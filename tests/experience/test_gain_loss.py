"""Gain and loss: nil when all goes as assumed, and otherwise in the right source."""

import polars as pl
import pytest
from pytest import approx

import entryage
from entryage.census.reconciliation import member_movements
from entryage.experience.members import Valued, matched_members, member_losses
from entryage.plan.types import PENSION_MEMBER_SOURCES
from tests.support.ageing import COLA, RATE, population


def sources(project, scenario, table="gain_loss", column="amount"):
    return dict(project.query(f"SELECT source, {column} FROM {table} WHERE scenario = ?", scenario))


def beyond_expected(project, scenario):
    amounts = sources(project, scenario)
    expected = ("opening", "interest", "amortization", "timing")
    return {name: x for name, x in amounts.items() if name not in expected and abs(x) > 0.01}


def test_every_source_is_nil_when_all_goes_as_assumed(exact):
    amounts = sources(exact, "baseline")
    assert {
        *PENSION_MEMBER_SOURCES,
        "investments",
        "contributions",
        "unexplained",
    } <= amounts.keys()
    assert beyond_expected(exact, "baseline") == {}
    # What is left is simple against compound interest, and monthly against mid-year payment.
    totals = exact.totals("starter", 2026)
    assert 0 < abs(amounts["timing"]) < 1e-4 * totals["aal"]
    assert totals["uaal"] == approx(totals["expected_uaal"] + amounts["timing"])


def test_exits_are_as_expected_when_all_goes_as_assumed(exact):
    rows = exact.query(
        "SELECT decrement, status, actual, expected FROM actual_to_expected "
        "WHERE scenario = 'baseline' AND actual + expected > 0"
    )
    counts = {
        ("death", "active"): 2,
        ("death", "beneficiary"): 1,
        ("death", "drop"): 1,
        ("death", "retired"): 5,
        ("disability", "active"): 4,
        ("retirement", "active"): 25,
        ("retirement", "drop"): 5,
        ("termination", "active"): 10,
    }
    assert rows == [(*key, count, approx(count)) for key, count in counts.items()]


def total_on(project, scenario):
    basis = entryage.load_basis(project.plan, 2026, scenario)
    census = entryage.read_census(project.plan / "2026/census.csv", basis)
    return entryage.value_census(census, basis).members["aal"].sum()


@pytest.mark.parametrize(
    ("scenario", "source"), [("interest", "assumption_change"), ("benefit", "plan_change")]
)
def test_a_change_lands_in_its_own_source_layer_and_gasb_line(exact, scenario, source):
    effect = total_on(exact, scenario) - total_on(exact, "baseline")
    assert beyond_expected(exact, scenario) == {source: approx(effect)}
    layer = "SELECT balance FROM amortization_layers WHERE scenario = ? AND source = ?"
    assert exact.query(layer, scenario, source) == [(approx(effect),)]
    deferred = exact.query(
        "SELECT source FROM deferrals WHERE scenario = ? AND amount > 1e6", scenario
    )
    assert ((source,) in deferred) == (source == "assumption_change")

    rates, base = (
        sources(exact, name, "rate_reconciliation", "rate") for name in (scenario, "baseline")
    )
    rise = [exact.totals("starter", 2026, name)["employer_rate"] for name in (scenario, "baseline")]
    # The small loss from timing is amortized at the new rate too.
    assert rates[source] == approx(rise[0] - rise[1], rel=1e-3)
    assert rates["normal_cost"] == approx(base["normal_cost"])


def test_assumptions_change_one_after_another(exact):
    steps = exact.query(
        "SELECT assumption, aal FROM assumption_changes WHERE scenario = ? ORDER BY step",
        "two_assumptions",
    )
    assert [(name, effect > 0) for name, effect in steps] == [
        ("pay_increases", False),
        ("interest_rate", True),
    ]
    total = total_on(exact, "two_assumptions") - total_on(exact, "baseline")
    assert sum(effect for _, effect in steps) == approx(total)


def losses_with(project, change, exits=()):
    """The sources that are not nil, and the change in the liability, once the census is changed."""
    years, aals = [], []
    for year in (2025, 2026):
        basis = entryage.load_basis(project.plan, year)
        census = entryage.read_census(project.plan / str(year) / "census.csv", basis)
        for people in (census, change(census)) if year == 2026 else (census,):
            values = entryage.value_census(people, basis).members.select("aal", "normal_cost")
            aals.append(values["aal"].sum())
        years.append(Valued(people.hstack(values), basis))
    gone = pl.DataFrame([*population().exits, *exits]).with_columns(
        amount_paid=pl.lit(None, pl.Float64)
    )
    moved = member_movements(years[0].census, years[1].census, gone)
    totals = (
        member_losses(matched_members(*years, moved, gone), years[0].basis)
        .select(PENSION_MEMBER_SOURCES)
        .sum()
    )
    return {column.name: column.item() for column in totals if abs(column.item()) > 0.01}, aals[
        2
    ] - aals[1]


def setting(who, **columns):
    return lambda census: census.with_columns(
        pl.when(who).then(pl.lit(x) if isinstance(x, str) else x).otherwise(name).alias(name)
        for name, x in columns.items()
    )


def first_id(status, born):
    before = {person["member_id"]: person for person in population().before}
    return next(
        person["member_id"]
        for person in population().after
        if person["status"] == before.get(person["member_id"], {}).get("status") == status
        and person["birth_date"].startswith(str(born))
    )


YOUNG, OLD, WIDOW = (
    first_id("active", 1985),
    first_id("active", 1963),
    first_id("beneficiary", 1933),
)
member_id, status = pl.col("member_id"), pl.col("status")
CHANGES = {
    "pay": setting(status == "active", annual_pay=pl.col("annual_pay") * 1.03),
    "cola": setting(pl.col("birth_date").dt.year() == 1933, annual_benefit=12_000.0),
    "data": setting(member_id == YOUNG, service=14.0),
    "termination": setting(member_id == YOUNG, status="deferred", annual_benefit=12_000.0),
    "new_entrants": lambda census: census.vstack(
        census.filter(member_id=YOUNG).with_columns(member_id=pl.lit("new"), service=0.5)
    ),
}


@pytest.mark.parametrize("source", CHANGES)
def test_one_change_in_the_census_lands_in_its_own_source(exact, source):
    losses, change = losses_with(exact, CHANGES[source])
    assert losses == {source: approx(change)}


def with_interest(months, chance=lambda _: 1):
    return sum(chance(m / 12) * (1 + RATE) ** (1 - m / 12) for m in months) / 12


@pytest.mark.parametrize(("source", "now"), [("retirement", "retired"), ("disability", "disabled")])
def test_one_more_pension_costs_its_liability_and_half_a_years_payments(exact, source, now):
    losses, change = losses_with(
        exact, setting(member_id == OLD, status=now, annual_benefit=51_000.0)
    )
    assert losses == {source: approx(change + 51_000 / (1 + COLA) * with_interest(range(6, 12)))}


@pytest.mark.parametrize(
    ("source", "who", "pension"),
    [("death_before_retirement", YOUNG, 0), ("death_after_retirement", WIDOW, 12_000)],
)
def test_one_more_death_frees_a_liability_and_the_rest_of_the_years_payments(
    exact, source, who, pension
):
    exits = [{"member_id": who, "reason": "death"}]
    losses, change = losses_with(exact, lambda census: census.filter(member_id != who), exits)
    assert losses == {source: approx(change - pension * with_interest(range(12), lambda t: t))}


def test_a_member_who_vanishes_is_a_data_change(exact):
    losses, change = losses_with(exact, lambda census: census.filter(member_id != YOUNG))
    assert losses == {"data": approx(change)}


def test_the_lines_add_up_to_this_years_figures(demo):
    for table, column, measure in (
        ("gain_loss", "amount", "uaal"),
        ("rate_reconciliation", "rate", "employer_rate"),
    ):
        keys = "plan, year, scenario, program"
        rows = demo.query(f"SELECT {keys}, sum({column}) FROM {table} GROUP BY ALL")
        assert len(rows) == 10
        for *keys, total in rows:
            assert total == approx(demo.totals(*keys)[measure], rel=1e-9)


@pytest.mark.parametrize("plan", ["lafpp", "trsl"])
def test_the_examples_leave_under_a_hundredth_of_a_percent_unexplained(demo, plan):
    totals = demo.totals(plan, 2016)
    assert abs(totals["unexplained_gain"]) < 1e-4 * totals["aal"]


def test_lafpps_rate_moves_as_in_chart_15(demo):
    ours = dict(
        demo.query(
            "SELECT source, 100 * rate FROM rate_reconciliation "
            "WHERE plan = 'lafpp' AND scenario = 'certified' AND program = 'pension'"
        )
    )
    ours["layers_paid_off"] += ours["scheduled_payments"]
    chart = {"contributions": -0.06, "investments": -0.08, "pay": -0.89, "cola": -0.42}
    chart |= {"payroll": 0.56, "layers_paid_off": 0.55}
    assert {source: ours[source] for source in chart} == approx(chart, abs=0.0055)
