"""Gain and loss for a plan in rules, whose members age exactly as assumed.

Nobody dies before 90, so that every count is whole. Every amount is worked out here.
"""

import shutil

import polars as pl
import pytest
import yaml
from pytest import approx

import entryage
from entryage.plan.types import PENSION_MEMBER_SOURCES
from entryage.valuation.changes import assumption_steps, steps
from entryage.valuation.revaluation import Revaluation
from tests.support.ageing import Population, aged
from tests.support.exact import statements, write_rows

PLAN = """
name: Exact Plan in Rules
census_columns:
  bought_up: {type: flag, default: no}
  union: {type: code, codes: [local_1, local_2]}
  transfer_date: {type: date, default: 1990-01-01}
  leave_years: {type: number, default: 0}
  frozen: {type: dollars, default: 0}
definitions: {accrued: multiplier * service * average_pay, multiplier: 2%, leaving: 20%}
tables:
  bridge: {rows: {0-19: 100, 20+: 200}}
  retiring: {rows: {0-62: 20%, 63+: 50%}}
tiers:
  entering: &tier
    pay_average_months: 12
    cola: {rate: 2%}
    retirement: {normal: {eligible: age >= 60, pension: accrued}}
    drop: {eligible: age + service >= 80, interest_rate: 0}
  cash:
    pay_average_months: 12
    member_contributions: 6%
    accounts: {cash_balance: {credits: 5%, interest_rate: 4%}}
    retirement: {normal: {eligible: age >= 60, pension: "max(accrued, cash_balance / 12)"}}
    termination:
      paid_out: {eligible: service >= 5, lump_sum: cash_balance, or_better: deferred}
      deferred: {eligible: service >= 5, pension: accrued, starts_at_age: 60}
      refund: {refund: true}
  declared:
    pay_average_months: 12
    retirement:
      normal:
        eligible: age >= 60
        pension: >
          frozen + (2.5% if bought_up else 2%) * (service + leave_years) * average_pay
          + ($600 if union == local_2 else 0) + ($300 if transfer_date >= 2010-01-01 else 0)
        supplement: {amount: $1 * bridge(service) * service, ends_when: age >= 65}
  simple: &plain
    pay_average_months: 12
    cola: {rate: 3%, simple: true}
    retirement: {normal: {eligible: age >= 60, pension: accrued}}
  capped: {<<: *plain, cola: {rate: 3%, on_first: 13000}}
  delayed: {<<: *plain, cola: {rate: 3%, when: years_retired >= 3}}
  flat: {<<: *plain, cola: {amount: $12 * service}}
  split:
    <<: *plain
    cola: {rate: 3%, share: service_before(2011-06-30) / service}
    termination: {deferred: {pension: accrued, starts_at_age: 60}}
    drop: {eligible: age >= 60, accrues: false, cola_rate: 0, interest_rate: 0}
assumptions:
  interest_rate: 7%
  pay_increases: {general: 4%}
  termination: {stops_at: retirement_eligibility, rates: leaving}
  retirement: {last_age: 70, rates: retiring(age)}
  drop: {years: 3, rates: 30%}
  timing:
    retirement: start if tier == declared else middle
    termination: start if service_is_short else middle
  mortality:
    active: &life {rate: 1 if age >= 90 else 0}
    retired: *life
    disabled: *life
    beneficiary: *life
screening: {max_in_doubt: 100%}  # many records are alike
funding:
  amortization: {method: level_dollar, periods: {experience: {years: 20}}}
""".replace("service_is_short", "hire_date >= 2022-01-01")
PAY, RAISE = 80_000, 1.04
AVERAGE = (PAY + PAY / RAISE) / 2  # of someone who leaves at mid-year
GONE = dict.fromkeys(("service", "annual_pay", "account_balance", "cash_balance"))
RETIRED = GONE | {"status": "retired"}


def active(tier, age, service, **columns):
    return aged(age, "active", tier=tier, service=service, annual_pay=PAY, **columns)


def stay(people, count, was, **columns):
    people.add(count, was, {"service": was["service"] + 1, "annual_pay": PAY * RAISE} | columns)


def add_drop_entrants(people):
    was, pension = active("entering", 61, 25), 0.02 * 25.5 * AVERAGE
    people.add(2, was, RETIRED | {"annual_benefit": pension * 1.02}, paid=pension / 2)
    in_drop = {"status": "drop", "drop_entry_date": "2025-12-31", "drop_balance": pension / 2}
    stay(people, 3, was, annual_benefit=pension * 1.02, **in_drop)
    stay(people, 5, was)


def add_accounts(people):
    """The pension is worth about $50,000, so only the larger balance is taken."""
    for balance in (20_000, 150_000):
        was = active("cash", 40, 10, cash_balance=balance)
        stay(people, 4, was, cash_balance=balance * 1.04 + 0.05 * PAY * 1.04**0.5)
        if balance == 20_000:
            people.add(1, was, {"status": "deferred", "annual_benefit": 0.02 * 10.5 * AVERAGE})
        else:
            paid = balance * 1.04**0.5 + 0.05 * PAY / 2 * 1.04**0.25
            people.add(1, was, reason="refund", paid=paid, amount_paid=paid)
    was = active("cash", 30, 2, account_balance=9_000)  # who leave as the year begins
    stay(people, 4, was, account_balance=9_000 + 0.06 * PAY)
    people.add(1, was, reason="refund", paid=9_000)
    early = aged(55, "deferred", tier="cash", annual_benefit=9_000, retirement_date="2026-06-30")
    people.add(1, early, {"status": "retired"})


def add_declared(people):
    """They retire as the year begins."""
    own = {"bought_up": "yes", "transfer_date": "2012-03-01", "leave_years": 2, "frozen": 5_000}
    for columns, pension in (
        ({"union": "local_1"}, 0.02 * 25 * PAY / RAISE),
        ({"union": "local_2"} | own, 5_000 + 0.025 * 27 * PAY / RAISE + 900),
    ):
        was, whole = active("declared", 61, 25, **columns), pension + 200 * 25
        bridged = {"later_benefit": pension, "benefit_end_date": "2029-06-30"}
        people.add(1, was, RETIRED | bridged | {"annual_benefit": whole}, paid=whole)
        stay(people, 4, was)


def add_new_pensions(people):
    """Theirs is not a typical retiree's increase."""
    was, pension = active("capped", 61, 35), 0.02 * 35.5 * AVERAGE
    now = {"annual_benefit": pension + 390, "original_benefit": pension}
    people.add(1, was, RETIRED | now, paid=pension / 2)
    stay(people, 4, was)


def add_pensioners(people):
    def add(tier, years, benefit, raised, now=(), paid=None, **columns):
        began = f"{2025 - years}-06-30"
        was = aged(70, "retired", tier=tier, retirement_date=began, annual_benefit=benefit)
        people.add(1, was | columns, {"annual_benefit": raised, **dict(now)}, paid=paid or benefit)

    add("simple", 10, 26_000, 26_600)
    add("simple", 10, 26_000, 26_540, original_benefit=18_000)
    add("capped", 5, 10_000, 10_300)
    add("capped", 5, 12_900, 12_900 * 1.03)
    add("capped", 5, 40_000, 40_390)
    for years, raised in ((1, 30_000), (2, 30_900), (8, 30_900)):
        add("delayed", years, 30_000, raised)
    add("flat", 5, 30_000, 30_240, service=20)
    ended = dict.fromkeys(("later_benefit", "benefit_end_date"))
    for end, raised, now, paid in (
        ("2028-06-30", 30_600, {"later_benefit": 20_400}, 30_000),
        ("2026-06-29", 20_400, ended, 30_000),
        ("2025-07-01", 20_400, ended, 20_000),
    ):
        add("entering", 5, 30_000, raised, now, paid, later_benefit=20_000, benefit_end_date=end)


def add_split_service(people):
    """Their service is over, so the part of it before a date stays as it is."""
    terms = {"tier": "split", "annual_benefit": 12_000}
    people.add(1, aged(50, "deferred", hire_date="2003-06-30", service=10, **terms), {})
    was = aged(62, "drop", drop_entry_date="2024-06-30", service=26, drop_balance=12_000, **terms)
    people.add(1, was, {"drop_balance": 24_000})


@pytest.fixture(scope="module")
def people():
    people = Population()
    add_split_service(people)
    for add in (add_drop_entrants, add_accounts, add_declared, add_new_pensions, add_pensioners):
        add(people)
    return people


@pytest.fixture(scope="module")
def original(tmp_path_factory, people):
    folder = tmp_path_factory.mktemp("exact_rules")
    (folder / "plan.yaml").write_text(
        yaml.dump(yaml.safe_load(PLAN), Dumper=Plain, sort_keys=False)
    )
    for year, census, paid in ((2025, people.before, 0), (2026, people.after, people.benefits)):
        (own := folder / str(year)).mkdir()
        (own / "valuation.yaml").write_text(f"valuation_date: {year}-06-30\n")
        (own / "financials.csv").write_text(statements(20e6, benefits=round(paid, 2)))
        write_rows(own / "census.csv", census)
    (folder / "2025/opening").mkdir()
    write_rows(folder / "2026/exits.csv", people.exits)
    return folder


class Plain(yaml.SafeDumper):
    def ignore_aliases(self, data):
        return True


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "plan")


def amend(folder, changes):
    with (folder / "2026/valuation.yaml").open("a") as file:
        file.write(f"changes: {{{changes}}}\n")


def not_nil(tables):
    """The liability's sources."""
    amounts = dict(tables["gain_loss"].select("source", "amount").rows())
    names = (*PENSION_MEMBER_SOURCES, "unexplained", "plan_change", "assumption_change")
    return {name: amounts[name] for name in names if abs(amounts[name]) > 0.01}


def liability(tables, tier):
    return tables["member_liabilities"].filter(tier=tier)["aal"].sum()


@pytest.fixture(scope="module")
def as_assumed(original):
    return entryage.value_year(original, 2026).tables


def test_no_member_gains_or_loses_when_all_goes_as_assumed(as_assumed):
    assert not_nil(as_assumed) == {}
    by_tier = as_assumed["member_gain_loss"].group_by("tier").agg(pl.sum(*PENSION_MEMBER_SOURCES))
    assert len(by_tier) == 8
    assert by_tier.drop("tier").to_numpy() == approx(0, abs=0.01)


def test_the_censuses_imply_the_benefits_that_were_paid(as_assumed, people):
    assert as_assumed["member_gain_loss"]["benefits_implied"].sum() == approx(people.benefits)


def test_a_pension_that_steps_down_as_stated_is_not_questioned(as_assumed):
    assert "benefit" not in as_assumed["data_questions"]["question"]


def test_entering_drop_counts_among_the_expected_retirements(as_assumed):
    exits = as_assumed["decrement_experience"].filter(tier="entering", decrement="retirement")
    assert exits.select("actual", "expected").rows() == [(5, approx(5))]


def test_an_amendments_columns_are_a_plan_change_and_a_later_benefits_rise_is_cola(
    folder, as_assumed, people
):
    dropped = ("union", "bought_up", "frozen")
    after = [{x: v for x, v in each.items() if x not in dropped} for each in people.after]
    for person in after[-3:]:
        person |= {x: person[x] * 1.01 for x in ("annual_benefit", "later_benefit") if person[x]}
    write_rows(folder / "2026/census.csv", [each | {"grade": 3} for each in after])
    amend(
        folder,
        "census_columns: {union: null, bought_up: null, frozen: null, grade: {type: number}}, "
        "tiers: {declared: {retirement: {normal: {pension: accrued + $100 * grade}}}}",
    )
    tables = entryage.value_year(folder, 2026).tables
    rise = {x: liability(tables, x) - liability(as_assumed, x) for x in ("entering", "declared")}
    assert not_nil(tables) == approx({"cola": rise["entering"], "plan_change": rise["declared"]})


@pytest.mark.parametrize(
    ("changes", "source", "assumptions"),
    [
        ("definitions: {multiplier: 2.1%}", "plan_change", []),
        ("tables: {bridge: {rows: {20+: 300}}}", "plan_change", []),
        ("definitions: {leaving: 10%}", "assumption_change", ["termination"]),
        ("tables: {retiring: {rows: {63+: 40%}}}", "assumption_change", ["retirement"]),
    ],
)
def test_a_table_or_definition_is_a_change_in_what_uses_it(folder, changes, source, assumptions):
    amend(folder, changes)
    prior, basis = (entryage.load_basis(folder, year) for year in (2025, 2026))
    census = entryage.read_census(folder / "2026/census.csv", basis)
    values = Revaluation(census.filter(pl.col("tier").is_in(["cash", "declared"]), status="active"))
    bases = steps(prior, basis)
    assert [name for name in bases if values.total_effect("aal", *bases[name])] == [source]
    start, _ = bases["assumption_change"]
    assert [name for name, *_ in assumption_steps(start, basis)] == assumptions


def test_a_column_keeps_its_type_from_year_to_year(folder, people):
    write_rows(folder / "2026/census.csv", [each | {"bought_up": 1} for each in people.after])
    amend(
        folder,
        "census_columns: {bought_up!: {type: number}}, "
        "tiers: {declared: {retirement: {normal: {pension: accrued * bought_up}}}}",
    )
    with pytest.raises(entryage.InputError, match=r"bought_up to be a flag.*new name"):
        entryage.value_year(folder, 2026)
