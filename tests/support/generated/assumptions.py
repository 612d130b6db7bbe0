"""A plan's assumptions."""

from tests.support.generated.choices import rate, some


def generate_assumptions(rng, seed, options, has_classes):
    has_drop = "drop" in options
    by_class = {"job_classes": "fire"} if has_classes else {"sex": "M"}
    between = ["linear", "step"][seed // 2 % 2]
    stops = [{}, {"stops_at": "retirement_eligibility"}, {"stops_at": "unreduced_eligibility"}]
    if has_drop:
        stops.append({"stops_at": "drop_eligibility"})
    assumptions = {
        "interest_rate": rate(rng, 4, 8),
        **some(rng, 0.85, inflation=rate(rng, 2, 4), account_interest_rate=rate(rng, 2, 6)),
        "pay_increases": {
            **some(rng, 0.75, general=rate(rng, 2, 4)),
            "rates": [
                {"tiers": "old", "table": "merit.csv", "between": between},
                {"service_from": 10, "table": "by_age.csv", "column": "pay", "between": "linear"},
                {"rate": rate(rng, 1, 4)},
            ],
        },
        "retirement": {
            "last_age": rng.randint(62, 70),
            "rates": [
                # With the other decrements this exceeds 1, and so is limited.
                {"tiers": ["new"], "service_from": 36, "rate": 1},
                {**by_class, "table": "retirement.csv", "column": "early"},
                {"table": "retirement.csv"},
            ],
        },
        "mortality": {
            name: _mortality(rng, seed + n, name)
            for n, name in enumerate(["active", "retired", "disabled", "beneficiary"])
        },
    }
    if seed != 5:
        ultimate = {"table": "by_age.csv", "column": "termination", "between": between}
        assumptions["termination"] = {
            **stops[seed // 2 % len(stops)],
            "rates": [
                {**by_class, "service_below": 5, "table": "select.csv"},
                {"sex": "F", "service_from": 1, "service_below": 8, "rate": rate(rng, 3, 7)},
                ultimate,
            ],
        }
    if seed != 8:
        assumptions["disability"] = {
            **stops[(seed // 2 + 1) % len(stops)],
            "rates": [
                {"tiers": ["old"], "sex": "F", "rate": rate(rng, 0.1, 0.6)},
                {"table": "by_age.csv", "column": "disability", "between": between},
            ],
        }
    if seed != 11:
        assumptions["marriage"] = {
            "male": rate(rng, 60, 90),
            "female": rate(rng, 40, 70),
            **some(rng, 0.8, husband_older_by=rng.randint(1, 4)),
        }
    if has_drop:
        participation = 1 if seed == 6 else rate(rng, 40, 95)
        assumptions["drop"] = {"participation": participation, "years": 1 + seed % 5}
    if "children" in options:
        # The years fall on halves at some ages, and round to 0 before they reach it.
        assumptions["children"] = {
            26: {"number": round(rng.uniform(0.8, 1.4), 2), "years": 17},
            34: {"number": round(rng.uniform(2.1, 3.2), 2), "years": 13},
            50: {"number": round(rng.uniform(1.1, 1.8), 2), "years": 3},
            58: {"number": 1, "years": 0 if seed != 5 else 2},
        }
    if "converted_leave" in options:
        assumptions["converted_leave"] = {
            "rates": [
                {**by_class, "service_from": 20, "rate": rate(rng, 3, 6)},
                {"tiers": "new", "table": "by_age.csv", "column": "pay", "between": between},
                {"rate": rate(rng, 1, 3)},
            ]
        }
    if "work_after_drop" in options and seed != 1:
        assumptions["retirement"]["rates"][:0] = [
            {"after_drop": True, "service_below": 3, "rate": rate(rng, 15, 35)},
            {"after_drop": False, "service_from": 33, "service_below": 35, "rate": "45%"},
        ]
        assumptions["pay_increases"]["rates"].insert(
            0, {"after_drop": True, "sex": "M", "rate": rate(rng, 0, 1)}
        )
    for option, balance in (("slow_drop_accounts", "drop_account"), ("slow_refunds", "refund_due")):
        if option in options:
            assumptions.setdefault("payout_years", {})[balance] = rng.choice([2, 5, 10, 30])
    if seed != 0:
        assumptions["timing"] = _timing(seed, options)
    return assumptions


def _timing(seed, options):
    is_middle = seed % 4 in (0, 1) or seed == 10
    counts = [12, 2, 4, 26] if is_middle else [1, 12, 3, 1]
    return {
        "decrements": "middle" if is_middle else "start",
        "exit_year_pay": ["earned", "full", "always_full"][seed // 4 % 3],
        "normal_cost_on": "payroll" if "cost_on_payroll" in options else "expected_pay",
        "payments_per_year": counts[seed // 3],
        "payments_in": ["advance", "arrears"][seed % 2],
    }


def _mortality(rng, turn, name):
    tables = [
        (1596, 1599) if name == "disabled" else (987, 991),
        ("mortality.csv", "mortality.csv"),
        ([3392, 3394], [3391, 3393]),  # Pub-2010 safety: employees to 80, then retirees
        ("gam_male.xml", 832),
        (["young_mortality.csv", 833], ["young_mortality.csv", 832]),
    ]
    scales = [
        None,
        (3610, 3609),
        (924, 923),
        ("scale_male.csv", "scale_female.csv"),
        (1511, 1512),
        ("scale.csv", "scale.csv"),
    ]
    male, female = tables[turn % len(tables)]
    mortality = {
        "male": male,
        "female": female,
        **some(rng, 0.4, multiplier=rng.choice([0.9, 1.25]), age_shift=rng.choice([-3, -1, 2])),
    }
    if scale := scales[turn % len(scales)]:
        mortality["improvement"] = {
            "male": scale[0],
            "female": scale[1],
            "base_year": rng.choice([2000, 2010, 2014]),
            **some(rng, 0.35, to_year=rng.randint(2016, 2030)),
        }
    return mortality
