"""Deferrals, employers' shares and returns, on cases worked by hand."""

from datetime import date
from types import SimpleNamespace

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from entryage.accounting.cost_sharing import Collective, allocate, in_cents
from entryage.accounting.deferrals import Deferral, recognition_period, reported
from entryage.accounting.history import money_weighted_return
from entryage.funding.assets.financials import Changes
from entryage.plan.policy.accounting import Accounting
from entryage.tables.inputs.accounting import EmployersFile


def test_a_fractional_service_life_ends_with_a_part_year():
    deferral = Deferral("experience", 2020, 250, 2.5)
    assert [deferral.recognized(year) for year in range(2019, 2024)] == approx([0, 100, 100, 50, 0])


@pytest.mark.parametrize(
    ("life", "rounding", "years"),
    [(4.324, "hundredths", 4.32), (4.32, "up", 5), (4.5, "nearest", 5), (0.2, "hundredths", 1)],
)
def test_the_service_life_is_rounded_as_the_plan_does(life, rounding, years):
    assert recognition_period(life, Accounting(service_life_rounding=rounding)) == years


def test_only_investment_differences_are_netted():
    layers = [
        Deferral(source, year, amount, 5)
        for source in ("experience", "investment")
        for year, amount in ((2019, 100), (2020, -50))
    ]
    table = reported(layers, 2020)
    assert (table["experience"], table["investment"]) == (approx((60, 40)), approx((20, 0)))


@given(st.lists(st.floats(0.001, 1), min_size=1, max_size=50), st.floats(-1e11, 1e11))
def test_shares_are_within_a_cent_and_add_up(weights, total):
    exact = np.array(weights) / sum(weights) * total
    cents = np.round(in_cents(exact, total) * 100).astype(np.int64)
    assert cents.sum() == round(round(total, 2) * 100)
    assert np.abs(cents - exact * 100).max() < 1.01


@pytest.fixture
def shared():
    """The net liability went from 1,000 to 1,200, and 100 of last year's was deferred.

    Employers paid 90, a listed state 10, and an unlisted one 20. The deferral falls to 50, so
    the expense is 200 + 120 + 50.
    """
    unknown = dict.fromkeys(("npl_rate_up", "npl_trend_down", "npl_trend_up"))
    accounts = SimpleNamespace(opening_tpl=3000, npl=1200, npl_rate_down=1500, **unknown)
    collective = Collective(
        2026,
        accounts,
        SimpleNamespace(pension_expense=370, recognition_years=4),
        [Deferral("experience", 2025, 150, 3)],
        Changes(2000, employer_contributions=90, nonemployer_contributions=30),
    )
    rows = [("city", None, 60, 50), ("town", None, 30, 40), ("state", "nonemployer", 10, 10)]
    listed = pl.DataFrame([(*x, None, None, None) for x in rows], EmployersFile.types, orient="row")
    last = {"city": 0.6, "village": 0.3, "state": 0.1}
    return allocate(listed, last, [], collective)


def test_each_contributor_takes_its_proportion_and_defers_its_own_differences(shared):
    columns = (
        "employer",
        "npl",
        "experience_outflows",
        "own_outflows",
        "own_inflows",
        "pension_expense",
    )
    assert shared.shares.select(columns).rows() == [
        # A tenth less of the opening 900, and 10 paid above its share; a quarter is recognized.
        ("city", 600, 25, 7.5, 67.5, 185 - 20),
        ("town", 480, 20, 270, 7.5, 148 + 87.5),
        ("state", 120, 5, 0, 0, 37),
        ("village", 0, 0, 0, 202.5, -67.5),
    ]
    assert shared.shares["nonemployer_revenue"].to_list() == [10, 8, 2, 0]


def test_each_contributors_own_books_balance(shared):
    for row in shared.shares.to_dicts():
        deferred = row["experience_outflows"] + row["own_outflows"] - row["own_inflows"]
        change = row["npl"] - deferred - row["last_proportion"] * 900
        paid = row["contributions"] + row["nonemployer_revenue"]
        assert row["pension_expense"] == approx(change + paid), row["employer"]


def test_a_contributors_future_years_use_up_its_deferrals(shared):
    city = shared.recognition.filter(employer="city").select("recognition_year", "recognized")
    assert city.rows() == [(2027, 25 - 20), (2028, -20), (2029, -20)]


def test_money_weighted_return_compounds_each_flow_for_its_time():
    flows = pl.DataFrame(
        {"flow_date": [date(2023, 12, 30), date(2024, 6, 30)], "amount": [500.0, -100.0]}
    )
    closing = 1000 * 1.21 + 500 * 1.1 - 100  # the first flow is 183 of 366 days from the end
    assert money_weighted_return(flows, 1000, closing, date(2024, 6, 30)) == approx(0.21)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("employers", "employer,contributions\nCity,100000\n", "add up to 104,000.00"),
        (
            "employers",
            "employer,contributions,proportion_basis\nA,4000,1\nB,100000,\n",
            "every row or in none",
        ),
        ("employers", "employer,contributions,last_proportion\nA,104000,50%\n", "add up to 1"),
        ("investment_flows", "flow_date,amount\n2025-01-31,5000\n", "flows that add up to 800"),
        ("investment_flows", "flow_date,amount\n2023-01-31,800\n", "in the year to 2025-06-30"),
        (
            "asset_allocation",
            "asset_class,target_share,expected_real_return\nCash,60%,1%\n",
            "add up to 1",
        ),
        (
            "opening/deferrals",
            "source,fiscal_year,amount,years\nexperience,2025,1,5\n",
            "a year before 2025",
        ),
        (
            "opening/deferrals",
            "source,fiscal_year,amount,years\nproportion_change,2024,1,5\n",
            "a name for",
        ),
        ("opening/history", "fiscal_year,tpl\n2025,1\n", "a year before 2025"),
        ("opening/side_funds", "fund,balance\nreserve,1\n", "the plan defines none"),
    ],
)
def test_fault_in_an_accounting_file_is_named(starter, name, text, message):
    starter.write(f"2025/{name}.csv", text)
    [problem] = starter.problems()
    assert problem.startswith(f"2025/{name}.csv")
    assert message in problem


def test_an_employer_is_the_same_whatever_its_case_spaces_and_accents(starter):
    rows = "La Pe\u00f1a,4000\nLA\u00a0PEN\u0303A,100000\n"
    starter.write("2025/employers.csv", f"employer,contributions\n{rows}")
    assert ["a name that no other row has" in x for x in starter.problems()] == [True, True]


def test_a_restatement_moves_the_opening_position_and_is_no_expense(starter):
    starter.edit("2025/financials.csv", "opening_net_position,3270000", "restatement,70000")
    starter.edit(
        "2025/financials.csv", "pension,cash", "pension,opening_net_position,3200000,\npension,cash"
    )
    starter.edit("2025/valuation.yaml", "covered", "determined_contribution: 208000\ncovered")
    assert "employers paid 50% of the determined pension contribution" in starter.succeed("run")
    assert starter.query("SELECT DISTINCT other_changes FROM pension_expense") == [(0,)]
    assert starter.query(
        "SELECT DISTINCT amount FROM npl_schedule WHERE fiscal_year = 2025 AND line = 18"
    ) == [(3_270_000,)]


def test_a_year_with_no_past_defers_only_later_contributions(starter):
    (starter.plan / "2025/opening/history.csv").unlink()
    starter.edit("2025/valuation.yaml", "covered", "contributions_after_measurement: 9000\ncovered")
    starter.succeed("run")
    assert starter.query("SELECT DISTINCT source, outflows FROM deferred_resources") == [
        ("contributions_after_measurement", 9000)
    ]
