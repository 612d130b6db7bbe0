"""A small plan to try rules in. Nobody dies before 80, and nothing earns interest."""

from datetime import date

import polars as pl
import yaml

import entryage

LIVES = ("active", "retired", "disabled", "beneficiary")
PLAN = {
    "name": "Ruled",
    "job_classes": ["clerk", "police"],
    "tiers": {
        "general": {
            "pay_average_months": 12,
            "retirement": {"normal": {"eligible": "age >= 60", "pension": "$1"}},
        }
    },
    "assumptions": {
        "interest_rate": 0,
        "pay_increases": {"rates": 0},
        "retirement": {"last_age": 60},
        "mortality": {life: {"rate": "1 if age >= 79 else 0"} for life in LIVES},
        "timing": {"decrements": "start", "payments_per_year": 1},
    },
    "funding": {
        "amortization": {"method": "level_dollar", "periods": {"experience": {"years": 9}}}
    },
}
PAYMENTS = 20  # to someone who retires at 60


def merged(base, changes):
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: merged(base.get(key), value) for key, value in changes.items()}


def basis_with(folder, normal=None, tier=None, **keys):
    """`normal` changes the one benefit, and `tier` the one tier."""
    tier = merged({"retirement": {"normal": normal or {}}}, tier or {})
    plan = merged(merged(PLAN, {"tiers": {"general": tier}}), keys)
    (folder / "2025").mkdir(exist_ok=True)
    (folder / "2025/valuation.yaml").write_text("valuation_date: 2025-06-30")
    (folder / "plan.yaml").write_text(yaml.safe_dump(plan, sort_keys=False, width=10_000))
    return entryage.load_basis(folder, 2025)


def member(age=60, service=20.0, **columns):
    return {
        "status": "active",
        "sex": "M",
        "tier": "general",
        "job_class": "clerk",
        "birth_date": date(2025 - age, 6, 30),
        "service": service,
        "annual_pay": 50_000.0,
    } | columns


def valued(basis, *members):
    census = pl.DataFrame([{"member_id": str(n)} | x for n, x in enumerate(members or [member()])])
    return entryage.value_census(census, basis).members
