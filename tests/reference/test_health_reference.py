"""The health reference is the kernel's yardstick, so it is held to worked values."""

from datetime import date

import pytest
from pytest import approx

from tests.reference import HealthReference, Reference
from tests.support.generated import (
    VALUATION_DATE,
    generate_health,
    generate_members,
    generate_plan,
    with_health_columns,
)
from tests.support.textbook import SHORT_TABLE, STANDARD_TABLE, YEARLY, member

FLAT = {"year": 2016, "trend": "flat"}
AMOUNTS = {"single": 100, "two_party": 250, "survivor": 50}
HEALTH = {
    "benefits": {"basic": {}},
    "premiums": {"basic": {**FLAT, "maximum": AMOUNTS}},
    "trend": {"flat": {2016: 0}, "rising": {2015: "10%", 2017: "20%"}},
}


def plan_with(folder, health, table=SHORT_TABLE, tier=None, **assumptions):
    rows = [f"{age},{q},{q}" for age, q in table.items()]
    (folder / "q.csv").write_text("\n".join(["age,male,female", *rows]))
    mortality = {"male": "q.csv", "female": "q.csv"}
    pension = {"pay_average_months": 12, "retirement": {"pension": {"pension": {"of_pay": 1}}}}
    return {
        "health": HEALTH | health,
        "tiers": {"only": pension | (tier or {})},
        "assumptions": {
            "interest_rate": "5%",
            "pay_increases": {"rates": [{"rate": 0}]},
            "retirement": {"last_age": 65, "rates": [{"rate": 0}]},
            "mortality": dict.fromkeys(["active", "retired", "disabled", "beneficiary"], mortality),
            "timing": YEARLY,
            **assumptions,
        },
    }


@pytest.fixture
def value(tmp_path):
    def value(person, health, **changes):
        plan = plan_with(tmp_path, health, **changes)
        return HealthReference(plan, tmp_path, VALUATION_DATE).value(person)

    return value


def test_three_payments_match_the_standard_tables_annuities(value):
    single, joint = 13.5498, 11.6831
    health = {"assumptions": {"spouse_coverage": "80%", "survivor_coverage": "50%"}}
    result = value(member("retired", 65), health, table=STANDARD_TABLE)
    expected = 1200 * single + 0.8 * 1800 * joint + 0.4 * 600 * (single - joint)
    assert result["pvfb"] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("payments_in", ["advance", "arrears"])
def test_a_level_subsidy_is_valued_as_a_level_pension(tmp_path, payments_in):
    pension = {"pension": {"of_pay": 1}, "survivor": {"share": 0.5}}
    plan = plan_with(
        tmp_path,
        {
            "premiums": {"basic": {**FLAT, "maximum": {"single": 100, "survivor": 50}}},
            "assumptions": {"spouse_coverage": 0.7},
        },
        STANDARD_TABLE,
        {"retirement": {"a": pension}, "death": {"b": {"spouse_pension": {"of_pay": 0.5}}}},
        retirement={"last_age": 65, "rates": [{"rate": "20%"}]},
        marriage={"male": 0.7, "husband_older_by": 3},
        timing={"payments_in": payments_in},
    )
    worker = member("active", 60, service=3.4, annual_pay=1200)
    ours = HealthReference(plan, tmp_path, VALUATION_DATE).value(worker)
    for name, expected in Reference(plan, tmp_path, VALUATION_DATE).value(worker).items():
        assert ours[name] == approx(expected, 1e-9, 1e-9), name


@pytest.mark.parametrize(
    ("frozen", "monthly"),
    [("no", [0.5 * 220 + 44, 0.5 * 242 + 48.4, 0.5 * 278.3 + 58.08]), ("yes", [84, 88.4, 90])],
)
def test_each_carrier_is_paid_the_lesser_of_premium_and_earned_maximum(value, frozen, monthly):
    # Half the maximum is earned. It rises 10%, 10% and 15%; premiums rise 10%, 10% and 20%.
    premiums = {
        "year": 2015,
        "trend": "rising",
        "maximum": {"single": 400},
        "maximum_trend_cap": "15%",
        "frozen_maximum": {"single": 200},
        "carriers": {
            "dear": {"elected": 0.5, "premium": {"single": 300}, "frozen_maximum": {"single": 160}},
            "cheap": {"elected": 0.5, "premium": {"single": 80}},
        },
    }
    health = {"benefits": {"basic": {"earned_per_year": "5%"}}, "premiums": {"basic": premiums}}
    result = value(member("retired", 64, service=10.9, health_frozen=frozen), health)
    assert list(result["payments"].values()) == approx([12 * each for each in monthly])


@pytest.mark.parametrize(("on", "costs"), [("premium", [840, 1080]), ("subsidy", [720, 840])])
def test_age_factors_apply_to_the_premium_or_the_subsidy(value, on, costs):
    factors = {"basic": {"retiree": {"male": {64: 1, 66: 1.4}, "female": {64: 9}}}}
    health = {
        "benefits": {"basic": {"earned_by_service": {30: "50%"}}},
        "assumptions": {"age_factors": factors, "age_factors_on": on},
    }
    assert list(value(member("retired", 65), health)["payments"].values()) == approx(costs)


@pytest.mark.parametrize(
    ("age", "columns", "expected"),
    [
        (63, {}, [0, 720, 1080, 1080]),
        (63, {"health_coverage": "none"}, [0, 720, 1080, 1080]),
        (64, {"health_coverage": "none"}, [0, 900, 900]),
        (65, {"health_coverage": "none"}, []),
        (64, {"service": 9.9}, []),
        (63, {"health_coverage": "single", "service": 2.0}, [1200] * 4),
        (64, {"health_coverage": "two_party", "health_subsidy": 500}, [500, 3000, 3000]),
        (65, {"health_coverage": "two_party", "health_subsidy": 500}, [500, 500]),
    ],
)
def test_the_census_overrides_assumed_coverage(value, age, columns, expected):
    assumptions = {
        "participation_before_medicare": {0: "60%"},
        "participation_with_medicare": {0: "90%"},
    }
    health = {"min_service": 10, "starts_at_age": 64, "assumptions": assumptions}
    result = value(member("retired", age, **columns), health)
    assert list(result["payments"].values()) == approx(expected)


def test_a_widow_waits_for_her_late_husbands_age_and_reaches_medicare_at_her_own(value):
    health = {
        "starts_at_age": 66,
        "benefits": {"basic": {"paid": "before_medicare"}},
        "assumptions": {"husband_older_by": 2, "medicare_share": "75%"},
    }
    result = value(member("beneficiary", 63, sex="F"), health)
    assert result["payments"] == approx({0: 0, 1: 600, 2: 150, 3: 150})


def test_three_year_career_matches_its_worked_values(value):
    # Hired at 62. A fifth quit at 64 with no pension. The rest earn 30%, paid at 65 and 66.
    health = {
        "benefits": {"basic": {"earned_per_year": "10%"}},
        "member_contributions": [{"rate": "2%"}],
        "assumptions": {"interest_rate": "10%"},
        "funding": {"due_after_months": 6},
    }
    result = value(
        member("active", 63, service=1.0, annual_pay=1100),
        health,
        pay_increases={"rates": [{"rate": "10%"}]},
        termination={"rates": [{"service_from": 2, "rate": "20%"}, {"rate": 0}]},
    )
    pvfb = 0.8 * 360 * (1.1**-2 + 1.1**-3)
    rate = (pvfb / 1.1) / (1000 + 1000 + 800)
    assert result["pvfb"] == approx(pvfb)
    assert result["aal"] == result["tpl"] == approx(pvfb - rate * (1100 + 880))
    assert result["next_service_cost"] == approx(rate * 1100)
    assert result["normal_cost"] == approx(rate * 1100 * 1.1**0.5)
    assert result["member_contributions"] == approx(22)
    assert result["future_service"] == approx(1.8)


def test_service_does_not_grow_in_drop_but_normal_cost_goes_on(value):
    # He leaves at 65 on today's 2 years, but bears the rate of a member who leaves with 3.
    result = value(
        member("drop", 64, service=2.0, annual_pay=1000, drop_entry_date=VALUATION_DATE),
        {"benefits": {"basic": {"earned_per_year": "10%"}}},
        tier={"drop": {"eligible": [{"service": 2}]}},
        drop={"years": 1},
        interest_rate=0,
    )
    assert result["payments"] == approx({0: 0, 1: 240, 2: 240})
    assert result["normal_cost"] == approx(720 / 3)
    assert result["tpl"] == approx(480 - 720 / 3)
    assert result["future_service"] == 0


@pytest.mark.parametrize(("medicare_share", "normal_cost"), [(1, 0), (0.9, 120), (0, 1200)])
def test_no_more_is_charged_past_medicare_age_than_is_left(value, medicare_share, normal_cost):
    # Hired at 63, when half retire at once. He works until 66, and is then paid for a year.
    health = {
        "benefits": {"basic": {"paid": "before_medicare"}},
        "assumptions": {"medicare_share": medicare_share},
    }
    rates = [{"service_below": 1, "rate": 0.5}, {"rate": 0}]
    result = value(
        member("active", 65, service=2.0, annual_pay=1000),
        health,
        retirement={"last_age": 66, "rates": rates},
        interest_rate=0,
    )
    assert result["normal_cost"] == approx(normal_cost)
    assert result["aal"] == approx(0, abs=1e-9)


def test_an_actual_subsidy_leaves_the_implicit_subsidy_alone(value):
    factors = {"basic": {"retiree": {"male": {65: 1.5}, "female": {65: 9}}}}
    retiree = member("retired", 66, health_coverage="single", health_subsidy=500)
    result = value(retiree, {"assumptions": {"age_factors": factors}})
    assert result["payments"] == approx({0: 500 + 600})


def paid(result, key="payments"):
    return list(result[key].values())


def insured(**terms):
    """Premiums of 1,200 a year for a retiree, and 1,800 more for a spouse and 600 for children."""
    premium = {"single": 100, "two_party": 250, "family": 300}
    return {"premiums": {"basic": {**FLAT, "carriers": {"a": {"premium": premium}}, **terms}}}


def test_the_implicit_subsidy_is_each_persons_claims_less_their_premium(value):
    # The wife is 62 and 63, then a widow, when her premium is 1,200.
    health = insured(claims="$100 * (age - 40) if sex == M else $2,000", childrens_claims=500) | {
        "benefits": {"basic": {"retiree_pays": "25%", "spouse_pays": "100%"}},
        "assumptions": {"husband_older_by": 3},
    }
    result = value(member("retired", 65, health_coverage="family"), health)
    implicit = [1300 + 200 - 100, 1400 + 200, 800, 800, 800]
    assert paid(result, "implicit_payments") == approx(implicit)
    assert paid(result) == approx([900 + 1400, 900 + 1600, 800, 800, 800])


def test_a_self_insured_plan_pays_claims_less_the_retirees_premium(value):
    # Claims rise 10% and 20%. The charge does not, and the spouse pays half of her 1,200.
    premiums = {
        "year": 2016,
        "trend": "rising",
        "claims": "$3,000",
        "retiree_premium": {"single": 50, "two_party": 150},
        "retiree_premium_trend": "flat",
    }
    health = {"benefits": {"basic": {"spouse_pays": 0.5}}, "premiums": {"basic": premiums}}
    result = value(member("retired", 64, health_coverage="two_party"), health)
    assert paid(result) == approx([6000 - 1200, 6600 - 1200, 7920 - 1200])
    assert result["implicit_pvfb"] == 0


def test_scaled_claims_add_up_to_the_covered_groups_premiums(tmp_path):
    factors = {"retiree": {"male": {30: 1, 66: 4}, "female": {30: 2}}, "scaled_to_premiums": True}
    plan = plan_with(tmp_path, insured() | {"assumptions": {"age_factors": {"basic": factors}}})
    census = [
        member("retired", 66, health_coverage="single"),
        member("active", 30, service=1.0, health_coverage="family"),
        member("active", 30, service=1.0, health_coverage="none"),
    ]
    result = HealthReference(plan, tmp_path, VALUATION_DATE, census).value(census[0])
    # Premiums of 1,200 and 3,000 are shared as 4 to 1 to 2.
    assert (result["pvfb"], result["implicit_pvfb"]) == approx((2400, 1200))


def test_a_plan_year_from_july_has_half_of_each_calendar_years_premium(value):
    health = insured(trend="rising", changes_in_month=1)
    assert paid(value(member("retired", 65), health)) == approx([1200 * 1.05, 1200 * 1.21])


def test_the_censuss_carrier_replaces_the_average(value):
    carriers = {x: {"elected": 0.5, "premium": {"single": y}} for x, y in (("a", 100), ("b", 50))}
    retirees = (member("retired", 66, health_carrier=x) for x in (None, "b", "dental"))
    assert [value(x, insured(carriers=carriers))["pvfb"] for x in retirees] == [900, 600, 900]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"paid": "before_medicare"}, [3000, 0, 0, 0, 0]),
        ({"paid": "before_medicare", "spouse_goes_by": "own_age"}, [3000, 1800, 1800, 0, 0]),
        ({"when": "own_age >= 65"}, [0, 1200, 1200, 600, 600]),
        ({"when": "not is_beneficiary", "is_income": True}, [-3000] * 3 + [0, 0]),
        ({"for_years": "service / 3", "prorated_by": "age / 124"}, [1500] * 2),
        ({"eligible": "age >= 63"}, []),
        ({"elected": "50% if age < 66 else 0"}, [1500, 1500, 0, 0, 0]),
        ({"enrolled_when": "not covers_spouse"}, []),
    ],
)
def test_a_benefits_rules_say_who_has_it_and_when(value, terms, expected):
    # He left at 62 with 14 years. His wife is 62, and outlives him by two years.
    retiree = member(
        "retired", 64, service=14.9, retirement_date=date(2014, 7, 1), health_coverage="two_party"
    )
    health = {"benefits": {"basic": terms}, "assumptions": {"husband_older_by": 2}}
    assert paid(value(retiree, health)) == approx(expected)


def test_coverage_lapses_but_life_insurance_does_not(value):
    health = {
        "benefits": {"basic": {}, "life": {"life_insurance": "$9,000 if age < 66 else $5,000"}},
        "assumptions": {"lapse_rate": "10%", "participation": "90% if is_enrolled else 50%"},
    }
    result = value(member("retired", 64), health)
    assert paid(result) == approx([600, 540, 486 + 5000])
    assert result["by_benefit"]["life"]["pvfb"] == approx(5000 / 1.05**3)


def test_a_term_that_begins_in_mid_year_ends_in_mid_year(value):
    result = value(
        member("active", 62, service=1.0, annual_pay=1000),
        {"benefits": {"basic": {"for_years": 2.9}}},
        retirement={"last_age": 65, "rates": [{"rate": 1}]},
        timing={"decrements": "middle"},
    )
    assert paid(result) == approx([600, 1200, 600])


@pytest.mark.parametrize(
    ("health", "expected"),
    [
        ({}, [1200] * 5),
        ({"starts_with_pension": True}, [0, 0, 0, 1200, 1200]),
        ({"covers": {"retirement": True}}, []),
        ({"covers": {"termination": "service >= 2"}}, []),
    ],
)
def test_someone_who_quits_is_covered_as_the_program_says(value, health, expected):
    result = value(
        member("active", 62, service=1.0, annual_pay=1000),
        health,
        tier={"termination": {"vested": {"pension": {"of_pay": 1}, "starts_at_age": 65}}},
        termination={"rates": [{"rate": 1}]},
    )
    assert paid(result) == approx(expected)


@pytest.mark.parametrize(("age", "normal_cost", "aal"), [(62, 800, 800), (64, 0, 2400)])
def test_attribution_can_end_before_the_last_exit(value, age, normal_cost, aal):
    # Hired at 61, he is paid at 65 and 66. That is earned in the three years to 64.
    worker = member("active", age, service=age - 61.0, annual_pay=1000)
    result = value(worker, {"assumptions": {"attribution_ends_at_age": 64}}, interest_rate=0)
    assert (result["normal_cost"], result["aal"]) == approx((normal_cost, aal))


def standing_alone(folder, **year):
    plan = plan_with(folder, {"covers": {"retirement": True}}, payroll_growth="21%")
    plan |= {"has_pension": False, "has_trust": False, "tiers": {"only": {"retirement": "true"}}}
    return HealthReference(plan, folder, VALUATION_DATE, year={"municipal_bond_rate": 0.1, **year})


def test_with_no_pension_or_trust_coverage_can_end_and_goes_by_the_bond_rate(tmp_path):
    retiree = member("retired", 62, benefit_end_date=date(2018, 9, 30))
    assert standing_alone(tmp_path).value(retiree)["tpl"] == approx(1200 + 1200 / 1.1)


def test_eighteen_months_are_rolled_as_a_half_year_and_then_a_year(tmp_path):
    # Hired today at 64, he costs in one year what is paid at 65 and 66.
    reference = standing_alone(tmp_path, measurement_date=date(2017, 12, 31))
    result = reference.value(member("active", 64, service=0.0))
    cost = 1200 / 1.1 + 1200 / 1.21
    assert result["tpl"] == approx((cost / 2 * 1.05 + cost * 1.1) * 1.1 - 600 * 1.05)
    assert result["next_service_cost"] == approx(cost * 1.331)
    assert paid(result) == approx([1200, 600, 0])


def test_a_generated_programs_values_add_up(tmp_path):
    plan = generate_plan(0, tmp_path)
    plan["health"] = generate_health(0, plan)
    reference = HealthReference(plan, tmp_path / "tables", VALUATION_DATE)
    members = with_health_columns(0, generate_members(0, plan, 5), plan)
    assert len({frozenset(each) for each in members}) == 1
    for each in members:
        result = reference.value(each)
        if each["status"] in ("active", "drop"):
            assert 0 < result["pvfb"] == approx(sum(result["pvfb_by_decrement"].values()))
