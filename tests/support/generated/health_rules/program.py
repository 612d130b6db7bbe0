"""The `health` key."""

from tests.support.generated.choices import rate, some
from tests.support.generated.health_rules.benefits import KINDS, generate_benefit

COVERS = {
    "retirement": (True, "service >= 10", "age + service >= 70 or hire_date < 1995-01-01"),
    "disability": (True, "service >= 5", "age >= 40"),
    "termination": ("has_served", "service >= 8 and age >= 35"),
    "death": (True, "eligible(retirement)", "service >= 12"),
}
PARTICIPATION = (
    "70%",
    "90% if is_enrolled else 20%",
    "(85% if own_age < 70 else 60%) * (50% if is_beneficiary else 1)",
    "min(30% + 2% * service, 95%) if not is_disabled else 100%",
)
SPOUSES = ("65%", "80% if covers_spouse else 15%", "70% if sex == M else 40%")
CHILDREN = ("25%", "90% if covers_children else 5%", "30% if union == local_2 else 10%")


def generate_program(rng, seed, plan):
    has_pension, first_tier = plan.get("has_pension", True), next(iter(plan["tiers"]))
    kinds = [KINDS[(3 * seed + n) % len(KINDS)] for n in range(4)]
    made = {kind: generate_benefit(rng, kind, plan.get("job_classes")) for kind in kinds}
    covers = some(rng, 0.7, **{way: rng.choice(rules) for way, rules in COVERS.items()})
    health = {
        "covers": covers | {"retirement": rng.choice(COVERS["retirement"])},
        **some(
            rng,
            0.35,
            tiers=[first_tier],
            min_service=rng.randint(5, 12),
            starts_at_age=rng.randint(52, 58),
            medicare_age=rng.choice([63, 67]),
        ),
        "benefits": {name: each.terms for name, each in made.items()},
        "premiums": {name: each.premiums for name, each in made.items() if each.premiums},
        "trend": {
            "medical": {2014: rate(rng, 7, 9), 2018: rate(rng, 6, 7), 2023: rate(rng, 4, 5)},
            "slow": {2017: rate(rng, 3, 4), 2030: rate(rng, 2, 3)},
        },
        "assumptions": _assumptions(rng, seed, first_tier)
        | {"age_factors": {name: each.factors for name, each in made.items() if each.factors}},
    }
    if "factored" in kinds and "blended" not in kinds and rng.random() < 0.5:
        health["assumptions"]["age_factors_on"] = "subsidy"
    if plan.get("has_trust", True):
        health |= some(rng, member_contributions=[{"rate": rate(rng, 0.5, 2)}])
    if has_pension:
        health |= some(rng, 0.6, starts_with_pension=True)
        health["funding"] = plan["funding"] | some(rng, due_after_months=6)
        health["assumptions"] |= some(rng, interest_rate=rate(rng, 3, 6))
        if rng.random() < 0.3:
            del health["covers"]
    return health


def _assumptions(rng, seed, first_tier):
    tables = {
        "participation_before_medicare": {10: rate(rng, 40, 55), 20: rate(rng, 75, 85), 30: "100%"},
        "participation_with_medicare": {12: rate(rng, 60, 70), 25: rate(rng, 90, 99)},
    }
    statuses = ("retired", "disabled", "deferred", "beneficiary", "drop")
    return {
        **({"participation": rng.choice(PARTICIPATION)} if seed % 3 else tables),
        **({"attribution_ends_at_age": rng.choice([58, 62, 65])} if seed % 3 == 1 else {}),
        **({"frozen_shares": {first_tier: rate(rng, 15, 40)}} if seed % 3 == 2 else {}),
        "spouse_coverage": rng.choice(SPOUSES),
        **some(
            rng,
            0.6,
            child_coverage=rng.choice(CHILDREN),
            children_until_age=rng.randint(57, 68),
            survivor_coverage=rate(rng, 60, 90),
            medicare_share=rate(rng, 80, 95),
        ),
        **some(
            rng,
            0.4,
            lapse_rate=rate(rng, 1, 6),
            husband_older_by=rng.choice([0, 5]),
            unknown_service={status: rng.randint(9, 24) for status in statuses},
        ),
    }
