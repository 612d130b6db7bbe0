"""A tier's provisions, in rules."""

from tests.support.generated.choices import HIRE_CUTOFF, some
from tests.support.generated.with_rules.benefits import (
    death_benefits,
    disability_benefits,
    retirement_benefits,
    termination_benefits,
)
from tests.support.generated.with_rules.colas import generate_cola
from tests.support.generated.with_rules.rules import fixed_condition, pension


def generate_tier(draw):
    cola, is_plain = generate_cola(draw)
    may_cap = not any(key in str(cola) for key in ("on_first", "amount"))
    accrues = draw.deal("drop", None, None, None, True, True, False)
    tier = {
        **draw.deal(
            "definitions",
            {},
            {"definitions": {"multiplier": "2.8% if is_hazardous else 2.2%", "vesting_at": 10}},
        ),
        "pay_average_months": draw.deal(
            "months",
            36,
            f"12 if {fixed_condition(draw)} else 60",
            [{"months": "18 if bought_up else 30", "hired_before": HIRE_CUTOFF}, {"months": 48}],
        ),
        "member_contributions": _contributions(draw),
        "accounts": {"cash_balance": _account(draw)},
        "equivalence_rate": draw.percent(4, 8),
        "cola": cola,
        "retirement": retirement_benefits(draw, accrues, may_cap),
        "termination": termination_benefits(draw, may_cap),
        "disability": disability_benefits(draw, may_cap),
        "death": death_benefits(draw),
        **draw.deal("limit", {}, {}, _pay_limits(draw), _benefit_limit(draw)),
        **draw.deal("forms", {}, _forms(draw), {"survivor_shares": {"retired": "60%"}}),
        **draw.deal(
            "death benefit",
            {},
            {"retiree_death_benefit": 5000},
            {"retiree_death_benefit": "pension / 2 if sex == F else max(pension / 4, $8,000)"},
        ),
    }
    if accrues is not None:
        tier["drop"] = _drop(draw, accrues, is_plain)
    return tier


def _contributions(draw):
    return draw.deal(
        "contributions",
        draw.percent(4, 9),
        "by_pay(pay)",
        "7% if pay > $80,000 else 5%",
        "entry_rates.male(entry_age) if sex == M else entry_rates.female(entry_age)",
        [{"rate": "5%"}, {"amount": f"3% * (pay - {draw.dollars(50, 90)})"}],
        {"amount": "4% * min(pay, $70,000) + 7% * max(pay - $70,000, 0)", "until_service": 30},
        [{"rate": "6% if year < 2012 else 8%"}, {"amount": 600, "until_year": 2024}],
        [{"rate": "entry_rates(entry_age, sex)", "share": "50% if eligible(normal) else 1"}],
    )


def _account(draw):
    return {
        "credits": draw.deal(
            "credits",
            draw.percent(6, 12),
            "6% if age + service < 60 else 10%",
            [{"rate": "7%"}, {"amount": "min(4% * pay, $3,500)", "until_service": 25}],
        ),
        "interest_rate": draw.one("4%", "inflation + 2%", "6% if year < 2020 or age > 55 else 3%"),
    }


def _pay_limits(draw):
    return {
        "pay_limit": [
            {"amount": 60_000, "year": 2014, "growth": "1%", "when": fixed_condition(draw)},
            {"amount": 70_000, "year": 2016, "hired_from": HIRE_CUTOFF},
            *draw.one([], [{"amount": 110_000, "year": 2016}]),
        ]
    }


def _benefit_limit(draw):
    by_age = {52: 30_000, 63: draw.randint(45, 70) * 1000}
    return {"benefit_limit": {"by_age": by_age, "year": 2016, "when": "not is_hazardous"}}


def _forms(draw):
    return {
        "forms": {
            "joint": {"share": "30%", "survivor_share": "75%", **some(draw, pop_up=True)},
            "certain": {"share": "20%", "certain_years": draw.one(10, 20)},
        }
    }


def _drop(draw, accrues, is_plain):
    """Only a plain COLA can serve in DROP."""
    return {
        "eligible": draw.one("eligible(normal)", "service >= 20", "is_senior and age <= 64"),
        "accrues": accrues,
        "after": pension(draw, 1),
        **some(draw, 0.3 if is_plain else 1, cola_rate=draw.percent(1, 3)),
        **some(draw, interest_rate="4%", cola_cap="2%", after_to_spouse=True),
    }
