"""What rules come to. The member is a man of 60 with 20 years of service, on $50,000."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

import entryage
from entryage.plan.language.qualifying import vesting_service
from tests.support.ruled import PAYMENTS, basis_with, member, valued


def pension(folder, rule, *members, **keys):
    values = valued(basis_with(folder, {"pension": rule}, **keys), *members)["pvfb"] / PAYMENTS
    return values.to_list() if len(values) > 1 else values.item()


@pytest.mark.parametrize(
    ("rule", "dollars"),
    [
        ("2% × service × average_pay − $1,000.50", 18_999.5),
        ("$2 * 3 ** 2 - $4 / 2 * -1", 20),
        ("5% / 12 * $1,200", 5),
        ("$1 if age < 50 or sex == M and service > 30 else $2 if 55 < age <= 60 else $3", 2),
        ("$1 if NOT job_class in (police) AND tier != general else $2", 2),
        ("max($1,200, 1% * pay, min($900, $800))", 1_200),
        ("floor(service / 3) * $1", 6),
        ("$1 * (service - 20) / (service - 20) + $7", 7),
        ("$100 - 1% * pay", 0),
        ("$1 * (pay / $10,000)", 5),
        ("$1 if service in (10, 20) and (age > 50) == true else 0", 1),
    ],
)
def test_a_rule_means_what_it_says(tmp_path, rule, dollars):
    assert pension(tmp_path, rule) == approx(dollars)


@pytest.mark.parametrize(
    ("test", "passes"),
    [
        ("hire_date < 2005-07-01", [True, False, False]),
        ("hire_date <= 2005-07-01", [True, True, False]),
        ("2005-07-01 < hire_date", [False, False, True]),
        ("2005-07-01 <= hire_date", [False, True, True]),
    ],
)
def test_a_date_is_compared_to_the_day(tmp_path, test, passes):
    days = date(2005, 6, 30), date(2005, 7, 1), date(2005, 7, 2)
    found = pension(tmp_path, f"$1 if {test} else 0", *(member(hire_date=x) for x in days))
    assert found == approx([float(each) for each in passes])


def test_a_definition_is_read_with_other_values(tmp_path):
    definitions = {"accrued": "rate * service * average_pay", "rate": "2% if age >= 65 else 1%"}
    rule = "accrued(age = 65, service = service + 5) + accrued(rate = 0.5%) + accrued"
    assert pension(tmp_path, rule, definitions=definitions) == approx(25_000 + 5_000 + 10_000)


def test_commas_within_braces_need_no_quotation_marks(tmp_path):
    basis_with(tmp_path, {"pension": "pay", "eligible": "age > 1"})
    file = tmp_path / "plan.yaml"
    benefit = "{eligible: [min(age, 70) >= 60], pension: max($1,200, 1% * pay) + $2,000, share: 1}"
    text = file.read_text().replace(
        "\n        eligible: age > 1\n        pension: pay", f" {benefit}"
    )
    file.write_text(text)
    assert valued(entryage.load_basis(tmp_path, 2025))["pvfb"].item() == approx(3_200 * PAYMENTS)


@pytest.mark.parametrize(
    ("deferred", "years"), [({"eligible": "service >= 8", "starts_at_age": 60}, 8), (None, 15)]
)
def test_a_rule_of_80_does_not_vest_a_member_at_once(tmp_path, deferred, years):
    termination = {"deferred": {"pension": "$1", **deferred}} if deferred else {}
    basis = basis_with(tmp_path, {"eligible": "age + service >= 80"}, {"termination": termination})
    assert vesting_service(basis.plan.tiers["general"]) == years


@pytest.mark.parametrize(
    "rule",
    [
        "min(max(2% * service * average_pay, $15,000), $40,000 + 10% * pay)",
        "30% * pay if pay < $40,000 or pay > $90,000 else $1,000",
        "max(20% * pay, account / 10)",
        "max(20% * pay, account / 10, $12,000)",
    ],
)
def test_members_who_share_a_row_have_the_values_that_each_has_alone(tmp_path, rule):
    random = np.random.default_rng(1)
    tier = {"member_contributions": "8%", "cola": {"rate": "3%", "on_first": 18_000}}
    basis = basis_with(tmp_path, {"pension": rule}, tier, assumptions={"interest_rate": "6%"})
    amounts = zip(random.uniform(1e4, 1.5e5, 12), random.uniform(0, 3e5, 12), strict=True)
    members = [member(50, 10.25, annual_pay=pay, account_balance=own) for pay, own in amounts]
    together = valued(basis, *members).select("pvfb", "normal_cost").rows()
    assert together == [
        approx(valued(basis, x).select("pvfb", "normal_cost").row(0)) for x in members
    ]


def test_normal_cost_counts_a_choice_that_was_open_only_in_the_past(tmp_path):
    """Hired at 58. Half leave at 59, for $3,000 a year from 60 or a $5,000 refund."""
    deferred = {"pension": "$3,000", "starts_at_age": 60, "or_better": "refund"}
    tier = {
        "member_contributions": "10%",
        "termination": {"deferred": deferred, "refund": {"refund": True}},
    }
    leaving = {"rates": "50% if service == 1 else 0"}
    assumptions = {"termination": leaving, "retirement": {"last_age": 61}}
    basis = basis_with(tmp_path, {"pension": "0"}, tier, assumptions=assumptions)
    found = valued(basis, member(60, 2.0, account_balance=9_000.0))["normal_cost"].item()
    assert found == approx(0.5 * 3_000 * PAYMENTS / (1 + 0.5 + 0.5))


def test_a_deferred_member_with_no_dates_was_hired_as_late_as_can_be(tmp_path):
    """With the 5 years that vest, that is in mid-2020."""
    vested = {"eligible": "service >= 5", "pension": "$1", "starts_at_age": 60}
    leaver = member(58, None, status="deferred", annual_pay=None, annual_benefit=1.0)

    def refund(day):
        assumptions = {
            "account_interest_rate": f"21% if hire_date < {day} else 0",
            "mortality": {"deferred": {"rate": 1}},
        }
        tier = {"termination": {"vested": vested | {"refund_on_death": True}}}
        basis = basis_with(tmp_path, tier=tier, assumptions=assumptions)
        return valued(basis, leaver | {"account_balance": 1_000.0})["pvfb"].item()

    assert refund("2020-01-01") == approx(1_000)
    assert refund("2021-01-01") > 1_050


def test_an_account_is_not_negative_at_entry_into_a_drop_that_is_already_over(tmp_path):
    """The career would have built $100,000, and the census has $100. So 5 years ago it had none."""
    tier = {"member_contributions": "10%", "drop": {"eligible": "age >= 50", "interest_rate": 0}}
    normal = {"eligible": "age >= 50", "pension": "$1,000 + 10% * account"}
    assumptions = {"drop": {"years": 5, "participation": "100%"}}
    basis = basis_with(
        tmp_path, normal, tier | {"pay_average_months": None}, assumptions=assumptions
    )
    [pvfb] = valued(basis, member(account_balance=100.0))["pvfb"]
    assert pvfb == approx(1_000 * (5 + PAYMENTS))


def test_a_pay_limit_asks_nothing_of_a_member_in_a_drop_that_does_not_accrue(tmp_path):
    drop = {"eligible": "age >= 55", "accrues": False, "interest_rate": 0}
    tier = {"pay_limit": {"amount": 60_000, "year": 2025}, "drop": drop}
    raises = [{"job_classes": [each], "rate": "1%"} for each in ("clerk", "police")]
    assumptions = {"pay_increases": {"rates": raises}, "drop": {"years": 1}}
    basis = basis_with(tmp_path, tier=tier, assumptions=assumptions)
    entered = {"drop_entry_date": date(2024, 6, 30), "drop_balance": 0.0, "annual_benefit": 100.0}
    assert valued(basis, member(status="drop", **entered))["pvfb"].item() == approx(100 * PAYMENTS)
