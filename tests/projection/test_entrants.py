"""New entrants get the rules of the day on which they join.

They join at 40, are paid $50,000 for 20 years, and then have a pension for 20. Nothing earns
interest.
"""

import polars as pl
import pytest
from pytest import approx

import entryage
from entryage.plan.definition import complete
from entryage.plan.policy.forecast import Forecast, NewEntrants
from entryage.projection.entrants import Cohorts, FutureMembers, recent_hires
from tests.support.ruled import PAYMENTS, PLAN, basis_with, member

YEARS, PAY = 8, 50_000
COLUMNS = {
    "bought_up": {"type": "flag", "default": "no"},
    "union": {"type": "code", "codes": ["local_1", "local_2"]},
    "joined": {"type": "date"},
    "hours": {"type": "number"},
    "offset": {"type": "dollars"},
    "frozen": {"type": "dollars", "default": 0},
}


def census_of(basis, **columns):
    return complete(pl.DataFrame([member(40, 0.0, member_id="1", **columns)]), basis.plan)


def pensions(basis, **columns):
    """Of those who join in each year."""
    terms = Forecast(years=YEARS)
    hires = recent_hires(census_of(basis, **columns), terms.new_entrants, basis)
    cohorts = Cohorts.of(hires, terms, basis)
    return [cohorts.joining(n + 1)["benefit_payments"].sum() / PAYMENTS for n in range(YEARS)]


@pytest.mark.parametrize(
    ("pension", "expected"),
    [
        ("$900 if hire_date < 2028-07-01 else $500", [900] * 3 + [500] * 5),
        ("$900 if birth_date < 1988-01-01 else $500", [900] * 2 + [500] * 6),
        ("$100 * service_before(2029-06-30)", [300, 200, 100] + [0] * 5),
        ("$900 if year <= 2049 else $500", [900] * 4 + [500] * 4),
        ("$100 * by_year(year)", [100] * 2 + [700] * 6),
        ("$100 * min(year - 2045, 3)", [100, 200] + [300] * 6),
    ],
)
def test_each_years_entrants_have_their_own_rules(tmp_path, pension, expected):
    tables = {"by_year": {"rows": {2000: 1, 2048: 7}, "between": "step"}}
    basis = basis_with(tmp_path, {"pension": pension}, tables=tables)
    assert pensions(basis) == approx(expected, abs=1e-6)


def test_entrants_keep_their_models_columns_but_for_a_past_that_has_a_default(tmp_path):
    pension = (
        "frozen + hours * ($800 if bought_up and union == local_2 else $1) - offset"
        " + ($50 if joined >= 2028-01-01 else 0)"
    )
    basis = basis_with(tmp_path, {"pension": pension}, census_columns=COLUMNS)
    own = {"bought_up": "yes", "union": "local_2", "hours": 0.5, "offset": 100, "frozen": 7_000}
    assert pensions(basis, **own, joined=basis.valuation_date) == approx([300] * 2 + [350] * 6)


def test_a_column_that_only_the_entrants_tier_uses_must_be_known(tmp_path):
    normal = {"eligible": "age >= 60", "pension": "$100 * hours"}
    newer = PLAN["tiers"]["general"] | {"retirement": {"normal": normal}}
    basis = basis_with(tmp_path, tiers={"newer": newer}, census_columns=COLUMNS)
    with pytest.raises(entryage.InputError, match=r"census_columns\.hours.*a default"):
        recent_hires(census_of(basis), NewEntrants(tier="newer"), basis)


def test_gasbs_future_members_have_the_rules_of_those_hired_after_today(tmp_path):
    basis = basis_with(tmp_path, {"pension": "$9,000 if hire_date < 2025-07-01 else $5,000"})
    future = FutureMembers.of(census_of(basis), NewEntrants(), basis)
    assert future.normal_cost_rate == approx(5_000 * PAYMENTS / (PAY * 20))
