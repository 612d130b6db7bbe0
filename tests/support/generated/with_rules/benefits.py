"""A tier's benefits, in rules."""

from tests.support.generated.choices import some
from tests.support.generated.with_rules.rules import (
    career_condition,
    fixed_condition,
    lump_sum,
    pension,
    pension_or_formula,
    share,
)

NOT_THROUGH_DROP = ("lump_sum", "or_better", "supplement", "ends_when", "cash_refund")


def retirement_benefits(draw, has_accruing_drop, may_cap):
    normal = {
        "eligible": draw.deal(
            "normal",
            "age >= 62 and service >= 5 or age + service >= 85",
            ["service >= 28", {"age": 60, "service": 5}],
            f"age >= (55 if {fixed_condition(draw)} else 61) and is_vested",
            "age >= 60 or service_before(2012-01-01) >= 20 and year >= 2018",
        ),
        "pension": pension_or_formula(draw),
        **_form(draw, "normal form", may_cap),
        **draw.deal("normal extra", {}, _supplement(draw), _ending(draw), {"lump_sum": "pension"}),
    }
    early = {
        "eligible": draw.one(
            "age >= 50 and service >= 10", "years_until(normal) <= 7 and is_vested"
        ),
        "pension": _reducible(draw),
        **_reduction(draw, "early"),
        **_form(draw, "early form", may_cap),
        **draw.deal("early extra", {}, _supplement(draw), _ending(draw)),
        **draw.deal("early choice", {}, {"or_better": "purchase"}, {"share": share(draw)}),
    }
    purchase = {
        "eligible": draw.one("age >= 54", "age >= 58 or years_since(service >= 20) >= 6"),
        "pension": "annuity(cash_balance + account)",
        **some(draw, share=share(draw), certain_years=10),
    }
    normal |= some(draw, 0.3, or_better=draw.one("early", "purchase"))
    benefits = {"normal": normal, "early": early, "purchase": purchase}
    if has_accruing_drop:
        for benefit in benefits.values():
            for key in (*NOT_THROUGH_DROP, "converts_to"):
                benefit.pop(key, None)
    return benefits


def termination_benefits(draw, may_cap):
    start = draw.deal(
        "start",
        {"starts_at_age": draw.randint(52, 62)},
        {
            "starts_at_age": draw.one(
                "55 if service >= 15 or bought_up else 62", "max(52.5, age + 2)"
            )
        },
        {"starts_when": "eligible(retirement) or age >= 66"},
        {"starts_when": "eligible(unreduced) or age >= 66"},
        {"starts_when": "age + service >= 72 and year >= 2019"},
        {"starts_when": "age >= 55 and service >= 5"},
    )
    vested = {
        "eligible": draw.one(
            "service >= 5",
            "service >= 10 or age >= 45 and service >= 5",
            [f"service >= 6 and ({fixed_condition(draw)})", {"service": 9}],
        ),
        "pension": _reducible(draw),
        **start,
        **draw.deal("is reduced", {}, *[_reduction(draw, "vested")] * 3),
        **_form(draw, "vested form", may_cap),
        **draw.deal("vested extra", {}, _supplement(draw), _ending(draw)),
        **draw.deal("vested choice", {"or_better": "refund"}, {"share": share(draw)}, {}),
        **some(draw, refund_on_death=True),
        **some(draw, 0.2, lump_sum="pension / 2 + 10% * pay"),
    }
    frozen = {
        "eligible": draw.one("is_hazardous and service >= 3", "age >= 40 and service >= 2"),
        "pension": "annuity(cash_balance) + frozen_pension",
        "starts_at_age": 65,
        **some(draw, certain_years=5, or_better="refund"),
    }
    refund = {"refund": True, **some(draw, lump_sum=lump_sum(draw))}
    if "or_better" in vested:
        vested["or_better"] = draw.one("refund", "frozen")
    return {"vested": vested, "frozen": frozen, "refund": refund}


def disability_benefits(draw, may_cap):
    duty = {
        "share": share(draw),
        "pension": pension_or_formula(draw),
        **_form(draw, "duty form", may_cap),
        **draw.deal("duty extra", _ending(draw), _ending(draw), _supplement(draw), {}),
        **draw.deal("duty choice", {"or_better": "ordinary"}, _children(draw), {}),
        **some(draw, 0.3, early_factor="min(1, 70% + 1% * service)"),
    }
    ordinary = {
        "eligible": f"is_vested and not eligible(normal) or {career_condition(draw)}",
        "pension": pension(draw, 1),
        **some(draw, 0.3, **_children(draw)),
        **draw.deal(
            "ordinary start",
            {},
            {"starts_at_age": 55, "refund_on_death": True},
            {"starts_when": "age + service >= 70"},
        ),
        **draw.deal("is ordinary reduced", {}, _reduction(draw, "ordinary")),
    }
    return {"duty": duty, "ordinary": ordinary}


def death_benefits(draw):
    spouse = {
        "eligible": draw.one("is_vested", "service >= 2 or is_hazardous"),
        "spouse_pension": _reducible(draw),
        **draw.deal(
            "spouse start",
            {},
            {"starts_at_age": 55},
            {"starts_when": "eligible(retirement) or age >= 60"},
        ),
        **draw.deal(
            "spouse extra",
            {},
            {"certain_years": 10},
            _ending(draw),
            _children(draw),
            _children(draw),
        ),
        **draw.deal("spouse choice", {}, {"or_better": "basic"}, {"share": share(draw)}),
        **some(draw, as_joint_survivor=draw.one(True, "50%"), early_factor="early(age, service)"),
    }
    basic = {"lump_sum": lump_sum(draw), **some(draw, refund=True)}
    return {"spouse": spouse, "basic": basic}


def _reducible(draw):
    in_part = draw.one(
        f"reduced({pension(draw, 1)}) + $1,200",
        "max(reduced(accrued), annuity(2 * account))",
    )
    return in_part if draw.random() < 0.4 else pension_or_formula(draw)


def _reduction(draw, pack):
    until = draw.one("eligible(normal)", "age >= 62 or age + service >= 85", [{"age": 63}])
    reduction = {"until": until, **some(draw, service_continues=True)}
    return draw.deal(
        f"{pack} reduction",
        {"early_reduction": reduction},
        {"early_reduction": reduction | {"per_year": draw.percent(2, 7)}},
        {"early_factor": "early(age, service)"},
        {"early_factor": "max(40%, 1 - 4% * years_until(normal))"},
        {"early_factor": "0.95 ** min(years_to_wait(age >= 60 or eligible(normal)), 15)"},
    )


def _form(draw, pack, may_cap):
    cap = some(draw, max_of_pay=draw.percent(15, 35)) if may_cap else {}
    return draw.deal(
        pack,
        {},
        {"survivor": {"share": draw.percent(50, 100), **cap}},
        {"certain_years": draw.one(5, 10, 15)},
        {"cash_refund": draw.one("account", "account + cash_balance", "max(account, 6 * pension)")},
    )


def _supplement(draw):
    term = draw.one(
        {"ends_when": "age >= 62"},
        {"ends_when": "years_retired >= 3"},
        {"starts_when": "age >= 65"},
        {"starts_when": "years_retired >= 1 or service > 25", "ends_when": "age == 70"},
    )
    amount = draw.one("$150 * service", "min(25% * pension, $9,000)", {"per_year": "0.4%"})
    return {"supplement": {"amount": amount, **term, **some(draw, has_cola=True)}}


def _ending(draw):
    ends = draw.one("age >= 65", "years_retired >= 4.5", "age >= 62 and year >= 2024")
    later = draw.one(
        "75% * pension", "multiplier * service_at_age(65) * average_pay", pension(draw)
    )
    return {"ends_when": ends, **some(draw, 0.7, converts_to=later)}


def _children(draw):
    base = draw.one("pension + $3,000 * children", "max(pension, 45% * average_pay)")
    extras = some(draw, pension=base, max_of_pay="80%")
    return {"children": {"per_child": draw.percent(10, 25), **extras}}
