"""A plan's assumptions, in rules."""

from tests.support.generated.choices import some
from tests.support.generated.with_rules.rules import career_condition, fixed_condition


def generate_assumptions(draw):
    stops = {}, {"stops_at": "retirement_eligibility"}, {"stops_at": "unreduced_eligibility"}
    return {
        "interest_rate": draw.percent(4, 8),
        "inflation": draw.percent(2, 4),
        "account_interest_rate": draw.deal(
            "account interest", "4%", f"5.5% if {fixed_condition(draw)} else inflation"
        ),
        "pay_increases": {
            "general": draw.percent(2, 3),
            "rates": draw.deal(
                "raises",
                "raises(service, job_class)",
                [{"when": career_condition(draw), "rate": "2%"}, {"rate": "4% * 0.9 ** service"}],
            ),
        },
        **draw.deal(
            "deferred growth",
            {},
            {"deferred_pay_growth": "3%"},
            {"deferred_pay_growth": "inflation + 1% if service >= 10 else 1%"},
        ),
        "retirement": {"last_age": draw.randint(63, 68), "rates": _retirement_rates(draw)},
        "termination": {
            **draw.deal("termination stops", *stops),
            "rates": [
                {"when": "years_until(retirement) == 1", "rate": "0.5%"},
                {"when": career_condition(draw), "service_from": 3, "rate": "3%"},
                {"rate": "quit(service, sex)"},
            ],
        },
        "disability": {
            **draw.deal("disability stops", *stops),
            "rates": "disablement.duty(age) + disablement.ordinary(age)",
        },
        **draw.deal("leave", {}, {"converted_leave": {"rates": "4% if is_hazardous else 1.5%"}}),
        "drop": {
            "years": draw.randint(1, 5),
            **draw.deal(
                "entering",
                {"participation": draw.percent(40, 90)},
                {"rates": draw.percent(10, 40)},
                {"rates": [{"when": "years_since(drop) == 0", "rate": "45%"}, {"rate": "12%"}]},
            ),
        },
        "marriage": {
            "male": draw.percent(60, 90),
            "female": draw.percent(40, 70),
            "husband_older_by": draw.deal("gap", 3, {"male": 4, "female": -1}),
        },
        "children": {30: {"number": 2.2, "years": 15}, 58: {"number": 0.7, "years": 0}},
        "mortality": _mortality(draw),
        "timing": _timing(draw),
        **some(draw, 0.3, payout_years={"drop_account": 5}),
    }


def _retirement_rates(draw):
    return draw.deal(
        "retirement rates",
        [
            {"when": "years_since(normal) == 0", "rate": "30%"},
            {"when": "eligible(normal)", "rate": "normal_rates(age, service)"},
            {"rate": "5%"},
        ],
        [
            {"when": "eligible(unreduced)", "rate": "since(years_since(unreduced))"},
            {"when": "eligible(drop) or after_drop", "rate": "20%"},
            {"rate": "max(2%, 12% - 2% * years_until(unreduced))"},
        ],
        "normal_rates(age, service) * (1.5 if years_since(retirement) < 2 else 1)",
    )


def _timing(draw):
    by_rule = f"start if {fixed_condition(draw)} else middle"
    return {
        **draw.deal(
            "timing",
            {},
            {"decrements": "start"},
            {"retirement": "start", "disability": by_rule},
            {"decrements": "start", "death": "middle", "termination": "middle"},
            {"retirement": by_rule, "termination": "start", "death": "start"},
            {"decrements": "start", "retirement": "middle", "disability": "middle"},
        ),
        "payments_per_year": draw.one(2, 4, 12),
        **some(draw, 0.4, payments_in="arrears", exit_year_pay="full", normal_cost_on="payroll"),
    }


def _mortality(draw):
    mortality = {life: _entries(draw, life) for life in ("active", "retired", "disabled")}
    deferred = draw.deal("has deferred", {}, *[{"deferred": _entry(draw, "deferred")}] * 2)
    return mortality | {"beneficiary": _entries(draw, "beneficiary")} | deferred


def _entries(draw, life):
    if draw.deal(f"{life} list", False, True):
        return [
            {"when": fixed_condition(draw), **_entry(draw, f"first {life}")},
            _entry(draw, life),
        ]
    return _entry(draw, life)


def _entry(draw, pack):
    weight = "(30% if sex == M else 80%)"
    blend = [
        {"table": "mortality.csv", "share": weight},
        {"male": 987, "female": 991, "share": f"1 - {weight}"},
    ]
    by_year = {"male": "scale_male.csv", "female": "scale_female.csv", "base_year": 2014}
    improvement = {"scale": "scale.csv", "base_year": 2006}
    return {
        **draw.deal(
            f"{pack} table",
            {"table": "mortality.csv"},
            {"blend": blend},
            {"rate": "min(1, 0.04% + 0.002% * 1.095 ** (age - (4 if sex == F else 0)))"},
        ),
        **draw.deal(
            f"{pack} adjustment",
            {},
            {"multiplier": "1.2 if sex == M and age < 75 else 0.9 if year > 2030 else 1"},
            {"multiplier": "110% if is_hazardous else 95%", "floor": "0.4%"},
            {"age_shift": f"2 if {fixed_condition(draw)} else -1"},
            {"age_shift": -2, "floor": "1.5% if age >= 55 else 0", "multiplier": "0.5 + age / 150"},
        ),
        **draw.deal(
            f"{pack} improvement",
            {},
            {"improvement": draw.one(improvement, by_year)},
            {"improvement": {"male": 924, "female": 923, "base_year": 2000, "to_year": 2020}},
            {"rolled_back": by_year | {"to_year": 2006}, "improvement": improvement},
        ),
    }
