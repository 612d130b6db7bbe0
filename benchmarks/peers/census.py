"""A seeded census, as varied as a real one."""

from datetime import date

import numpy as np
import polars as pl

ACTIVE_SHARE = 0.55
SEED = 1


def generate(members: int, valuation_date: date) -> pl.DataFrame:
    """Rows come in no order, so the first of them are a fair sample."""
    random = np.random.default_rng(SEED)
    is_active = random.random(members) < ACTIVE_SHARE
    entry_age = random.triangular(20, 26, 55, members)
    service = (70 - entry_age) * random.beta(1, 2.4, members)
    age = np.where(is_active, entry_age + service, random.triangular(55, 68, 100, members))
    pay = random.lognormal(np.log(52_000) + 0.015 * service, 0.35)
    benefit = random.lognormal(np.log(28_000), 0.6, members)
    days_old = (age * 365.25).astype("timedelta64[D]")
    return pl.DataFrame(
        {
            "member_id": np.arange(members),
            "status": np.where(is_active, "active", "retired"),
            "sex": random.choice(["M", "F"], members),
            "birth_date": np.datetime64(valuation_date) - days_old,
            "tier": "general",
            "service": np.where(is_active, service.round(2), np.nan),
            "annual_pay": np.where(is_active, pay.round(2), np.nan),
            "annual_benefit": np.where(is_active, np.nan, benefit.round(2)),
        },
        nan_to_null=True,
    )
