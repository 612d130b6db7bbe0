"""The kernel against the plain reference, the textbook, and what must always be true."""

import gc
from dataclasses import replace
from datetime import date
from pathlib import Path

import polars as pl
import pymort
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

import entryage
from entryage import examples
from entryage.numbering import numbered
from entryage.plan.definition import Plan, complete
from entryage.plan.rates.xtbml import read_xtbml, soa_table
from entryage.valuation.tracing.member import TOTALS, trace_member
from tests.reference import HealthReference, Reference
from tests.support.comparison import assert_as_the_reference
from tests.support.generated import (
    VALUATION_DATE,
    generate_health,
    generate_members,
    generate_plan,
    members_near_medicare,
    with_health_columns,
)
from tests.support.textbook import NO_PENSION, aged_65, as_census, small_plan


class Case:
    def __init__(self, plan, folder, seed, size):
        self.plan, self.folder = plan, folder
        self.basis = entryage.load_basis(folder, 2016)
        self.members = generate_members(seed, plan, size)
        self.census = as_census(self.members)
        self.values = entryage.value_census(self.census, self.basis)

    def actives(self, **columns):
        census = self.census.filter(pl.col("drop_exit_date").is_null(), status="active")
        census = census.drop("account_balance", "drop_balance")
        return entryage.value_census(census.with_columns(**columns), self.basis).members


@pytest.fixture(scope="module", params=[0, 5, 10, "lafpp"])
def case(request, tmp_path_factory):
    if request.param == "lafpp":
        folder = examples.FOLDER / "lafpp"
        return Case(yaml.safe_load((folder / "plan.yaml").read_text()), folder, 0, 40)
    folder = tmp_path_factory.mktemp("plan")
    return Case(generate_plan(request.param, folder), folder, request.param, 25)


def test_kernel_equals_the_plain_reference(case):
    increase = case.basis.valuation.benefit_increase
    reference = Reference(case.plan, case.folder / "tables", VALUATION_DATE, increase)
    assert_as_the_reference(case.members, case.values, reference)


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 6, 7, 8, 9, 11])
def test_it_does_so_on_the_other_generated_plans(seed, tmp_path):
    test_kernel_equals_the_plain_reference(Case(generate_plan(seed, tmp_path), tmp_path, seed, 12))


@pytest.mark.parametrize("seed", range(3))
def test_health_equals_the_plain_reference(seed, tmp_path):
    plan = generate_plan(seed, tmp_path)
    plan["health"] = generate_health(seed, plan)
    (tmp_path / "plan.yaml").write_text(yaml.safe_dump(plan, sort_keys=False))
    members = with_health_columns(seed, generate_members(seed, plan, 40), plan)
    values = entryage.value_census(
        as_census(members), entryage.load_basis(tmp_path, 2016, program="health")
    )
    assert_as_the_reference(
        members, values, HealthReference(plan, tmp_path / "tables", VALUATION_DATE)
    )


@pytest.mark.parametrize(
    ("seed", "day", "count", "deferred"),
    [(6, date(2016, 12, 31), 12, 150), (11, date(2016, 1, 1), 3, 0), (4, date(2016, 12, 28), 2, 0)],
)
def test_kernel_agrees_at_the_turn_of_the_year(tmp_path, seed, day, count, deferred):
    plan = generate_plan(seed, tmp_path, day)
    basis = entryage.load_basis(tmp_path, day.year)
    members = generate_members(seed, plan, count, day)
    members += generate_members(seed, plan, deferred, day, status="deferred")
    valuation = Reference(plan, tmp_path / "tables", day, basis.valuation.benefit_increase)
    assert_as_the_reference(members, entryage.value_census(as_census(members), basis), valuation)


@pytest.mark.parametrize(("seed", "day"), [(1, date(2016, 12, 31)), (6, date(2016, 12, 28))])
def test_health_agrees_at_the_turn_of_the_year(tmp_path, seed, day):
    plan = generate_plan(seed, tmp_path, day)
    plan["health"] = generate_health(seed, plan)
    plan["assumptions"]["retirement"]["last_age"] = 72  # so that some work on past Medicare
    (tmp_path / "plan.yaml").write_text(yaml.safe_dump(plan, sort_keys=False))
    members = [
        *generate_members(seed, plan, 2, day),
        *generate_members(seed, plan, 7, day, status="retired"),
        *members_near_medicare(seed, plan, day),
    ]
    members = with_health_columns(seed, members, plan, day)
    basis = entryage.load_basis(tmp_path, day.year, program="health")
    reference = HealthReference(plan, tmp_path / "tables", day)
    assert_as_the_reference(members, entryage.value_census(as_census(members), basis), reference)


def test_a_trace_adds_up_to_the_members_values(case):
    for member, values in zip(
        case.census.iter_slices(1), case.values.members.head(12).to_dicts(), strict=False
    ):
        trace = trace_member(complete(member), case.basis)
        assert trace.totals == pytest.approx({name: values[name] for name in TOTALS}, 1e-9, 1e-6)
        for seen in (x for career in trace.careers for x in (career.today, career.at_entry) if x):
            parts = seen.benefits.select("survival", "chance", "amount", "factor", "discount")
            assert parts.to_numpy().prod(axis=1) == pytest.approx(
                seen.benefits["value"], 1e-9, 1e-6
            )


def test_accrued_liability_is_zero_at_entry(case):
    hired = case.actives(service=0.0, birth_date=pl.date(pl.int_range(pl.len()) + 1975, 3, 1))
    assert hired["pvfb"].min() > 0
    assert hired["aal"].abs().max() < 1e-6


def test_accrued_liability_is_the_value_of_benefits_at_the_last_age(case):
    if case.basis.plan.assumptions.timing.exit_year_pay == "always_full":
        pytest.skip("even those who leave at once bear a year's normal cost")
    last_age = case.basis.plan.assumptions.retirement.last_age
    leaving = case.actives(birth_date=date(2016 - last_age, 6, 30), service=pl.col("service") + 5)
    assert leaving["pvfb"].max() > 0
    assert leaving["aal"].to_list() == pytest.approx(leaving["pvfb"].to_list(), 1e-12)


def test_payments_and_benefits_add_up_to_the_members_values(case):
    members, values = case.values.members, case.values
    assert values.payments["present_value"].sum() == pytest.approx(members["pvfb"].sum(), 1e-9)
    for name in ("pvfb", "aal", "normal_cost"):
        assert values.benefits[name].sum() == pytest.approx(members[name].sum(), 1e-9)


def test_yearly_payments_discount_to_the_present_value(case):
    # A refund on death is paid at the end of a year; all else then falls at the start.
    text = case.basis.plan.model_dump_json().replace('_on_death":true', '_on_death":false')
    plan = Plan.model_validate_json(text)
    yearly = {"decrements": "start", "payments_per_year": 1, "payments_in": "advance"}
    timing = plan.assumptions.timing.model_copy(update=yearly)
    assumptions = plan.assumptions.model_copy(update={"timing": timing})
    basis = replace(case.basis, plan=plan.model_copy(update={"assumptions": assumptions}))
    values = entryage.value_census(case.census, basis)
    discount = (1 + assumptions.interest_rate) ** (2017 - values.payments["payment_year"])
    discounted = (values.payments["benefit_payments"] * discount).sum()
    assert discounted == pytest.approx(values.members["pvfb"].sum(), 1e-9)


def test_row_order_and_chunk_size_change_nothing(case):
    shuffled = case.census.sample(fraction=1, shuffle=True, seed=1)
    values = entryage.value_census(shuffled, case.basis, chunk_size=1)
    close = {"rel_tol": 1e-10, "abs_tol": 1e-6}
    assert_frame_equal(
        values.members.sort("member_id"), case.values.members.sort("member_id"), **close
    )
    assert_frame_equal(values.benefits, case.values.benefits, **close)


@given(st.lists(st.tuples(*[st.none() | st.integers(-3, 300)] * 4), min_size=1))
def test_rows_have_one_number_if_and_only_if_they_are_equal(rows):
    columns = pl.DataFrame(rows, dict.fromkeys("abcd", pl.Int16), orient="row")
    number, examples = numbered(columns.get_columns())
    assert [rows[n] for n in examples[number]] == rows
    assert len(examples) == len(set(rows))


@pytest.mark.parametrize("number", [987, 3610])
def test_an_xtbml_file_is_read_as_pymort_reads_it(number):
    ours = read_xtbml(Path(pymort.__file__).with_name("table_xml") / f"t{number}.xml")
    assert ours.content == soa_table(number).content
    assert (
        ours.rates.ravel().tolist()
        == pymort.MortXML.from_id(number).Tables[0].Values["vals"].tolist()
    )


def test_annuity_due_at_65_matches_the_standard_ultimate_life_table(starter):
    values = aged_65(small_plan(starter, NO_PENSION), status="retired", annual_benefit=1.0)
    assert values.members["pvfb"].item() == pytest.approx(13.5498, abs=5e-5)


def test_whole_life_insurance_at_65_matches_the_standard_ultimate_life_table(starter):
    # Those still alive at 100 are paid the textbook's A100, 0.87068, in place of the cover.
    tier = {
        "retirement": {"surrender": {"lump_sum": {"of_pay": 0.87068}}},
        "death": {"insurance": {"lump_sum": {"of_pay": 1 / 1.05}}},  # paid at the year's end
    }
    values = aged_65(small_plan(starter, tier), status="active", service=0.0, annual_pay=1.0)
    assert values.members["pvfb"].item() == pytest.approx(0.35477, abs=5e-6)


def test_spouse_pensions_in_a_row_share_out_the_married_only(starter):
    pension = {"spouse_pension": {"of_pay": 0.5}}
    death = {
        "duty": pension | {"share": 0.25},
        "other": pension,
        "rest": {"lump_sum": {"of_pay": 1}},
    }
    basis = small_plan(starter, NO_PENSION | {"death": death}, marriage={"male": 0.8})
    benefits = aged_65(basis, status="active", service=10.0, annual_pay=1.0).benefits
    value = dict(benefits.select("benefit", "pvfb").iter_rows())
    assert value["other"] == pytest.approx(3 * value["duty"])
    everyone = small_plan(starter, NO_PENSION | {"death": {"rest": death["rest"]}})
    whole = aged_65(everyone, status="active", service=10.0, annual_pay=1.0).members["pvfb"].item()
    assert value["rest"] == pytest.approx(0.2 * whole)


@pytest.mark.parametrize(("age", "service", "paid"), [(64.5, 9.5, 1), (65.5, 0, 0), (0, 10.5, 0)])
def test_a_condition_may_ask_for_part_of_a_year(starter, age, service, paid):
    benefit = {"eligible": [{"age": age, "service": service}], "lump_sum": {"of_pay": 1}}
    basis = small_plan(starter, {"retirement": {"grant": benefit}}, retirement={"last_age": 65})
    values = aged_65(basis, status="active", service=10.0, annual_pay=1.0)
    assert values.members["pvfb"].item() == pytest.approx(paid)


def test_a_valuation_leaves_no_arrays_for_the_garbage_collector(case):
    """A cycle would hold a large census's arrays until the next sweep, which may be minutes off."""
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        entryage.value_census(case.census, case.basis, validate=False)
        gc.collect()
        left = {type(x).__module__ for x in gc.garbage}
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert not [name for name in left if name.startswith("entryage.valuation")]
