"""Benefits of each kind, with their premiums and age factors."""

from typing import NamedTuple

from tests.support.generated.choices import rate, some

KINDS = ("insured", "life", "blended", "self_insured", "dental", "factored", "stipend", "income")
ELIGIBLE = (
    "hire_date < 2006-01-01",
    "is_first or has_served",
    "age >= 52 or union == local_2",
    "entry_age < 35 and year < 2040",
    "service_before(2010-01-01) >= 5",
)
WHEN = (
    "age < 72",
    "own_age < 75 or is_disabled",
    "year < 2035 or service >= 20",
    "not is_beneficiary or own_age >= 55",
)
FOR_YEARS = (5, 12, "service / 3", "min(service / 2, 10) + (4 if age < 58 else 0)")
PRORATED = (
    "full_time",
    "min(service / 25, 1)",
    "min(age / 70, 1)",
    "min(max(entry_age, 0) / 50, 1)",
    "min(max((year - 1950) / 100, 0), 1)",
    "1 - min(service_since(2005-01-01) / 100, 1)",
    "1 if sex == F else 90%",
)
RETIREE_PAYS = (
    "25%",
    "100% - min(4% * service, 100%)",
    "10% if is_disabled else 20% if own_age < 65 else 45%",
    "20% if sex == F else 30%",
    "100%",
)
SPOUSE_PAYS = ("100%", "50%", "30% if is_beneficiary else 60%", "70% if own_age < 62 else 35%")
ELECTED = ("75%", "90% if is_enrolled else 35%", "80% if own_age < 70 else 55%")
CLAIMS = ("claim_costs(age, sex)", "$9,000", "$7,000 * 1.03 ** (min(age, 80) - 50)")
SUMS = (
    "$10,000",
    "$20,000 if age < 70 else $5,000",
    "$400 * service + ($5,000 if is_disabled else 0)",
)


class Benefit(NamedTuple):
    terms: dict
    premiums: dict | None = None
    factors: dict | None = None


def generate_benefit(rng, kind, job_classes):
    terms = some(
        rng,
        0.35,
        eligible=rng.choice(ELIGIBLE),
        when=rng.choice(WHEN),
        for_years=rng.choice(FOR_YEARS),
        prorated_by=rng.choice(PRORATED),
        paid=rng.choice(["before_medicare", "before_medicare", "with_medicare"]),
    )
    if kind == "life":
        terms |= rng.choice([{}, {"elected": rng.choice(ELECTED)}, {"enrolled_when": "has_dental"}])
        return Benefit(terms | {"life_insurance": rng.choice(SUMS)})
    terms |= some(rng, 0.7, spouse_goes_by=rng.choice(["own_age", "own_age", "member_age"]))
    terms |= some(rng, 0.2, covers_survivors=False, is_in_census=False)
    premiums = {
        "year": rng.randint(2014, 2019),
        "trend": "medical",
        **some(rng, changes_in_month=rng.choice([1, 1, 7, 10])),
    }
    if kind == "income":
        return Benefit(terms | {"is_income": True}, premiums | {"claims": "$600"})
    terms |= some(rng, retiree_pays=rng.choice(RETIREE_PAYS), spouse_pays=rng.choice(SPOUSE_PAYS))
    terms |= rng.choice(
        [{}, {}, {"earned_per_year": rate(rng, 3.5, 5)}, {"earned_by_service": {10: 0.6, 20: 1}}]
    )
    if kind == "dental":
        terms |= some(rng, 0.7, elected=rng.choice(ELECTED))
        terms |= some(
            rng, 0.7, enrolled_when=rng.choice(["has_dental", "has_dental or covers_spouse"])
        )
        carriers = {"only": {"premium": _amounts(rng, 45)}}
        return Benefit(terms, premiums | {"trend": "slow", "carriers": carriers})
    if kind == "stipend":
        return Benefit(terms, premiums | _maximum(rng), rng.choice([None, _factors(rng)]))

    if rng.random() < 0.4:
        premiums |= {
            "retiree_premium": _amounts(rng, 200),
            **some(rng, retiree_premium_trend="slow"),
        }
    if rng.random() < 0.4:
        premiums |= _maximum(rng)
    premiums |= some(rng, childrens_claims=rng.randint(30, 60) * 100)
    if kind in ("insured", "self_insured"):
        premiums["claims"] = rng.choice(CLAIMS)
    if kind != "self_insured":
        premiums["carriers"] = _carriers(rng, kind, job_classes)
    if kind == "blended":
        return Benefit(terms, premiums, _factors(rng) | {"scaled_to_premiums": True})
    return Benefit(terms, premiums, _factors(rng) if kind == "factored" else None)


def _amounts(rng, single):
    """The ratios keep the kinds of coverage in order, whichever are left out."""
    single = round(single * rng.uniform(0.9, 1.1), 2)
    ratios = {"two_party": rng.uniform(1.8, 2.1), "survivor": rng.uniform(0.7, 1.1)}
    ratios |= some(rng, with_children=rng.uniform(1.3, 1.7), family=rng.uniform(2.4, 2.9))
    ratios = some(rng, 0.85, **ratios)
    return {"single": single, **{kind: round(single * x, 2) for kind, x in ratios.items()}}


def _maximum(rng):
    """It is near what is left of the premiums, so that it binds in some years."""
    return {
        "maximum": _amounts(rng, 650),
        **some(
            rng,
            maximum_trend="slow",
            maximum_trend_cap=rng.choice([0, "3.2%"]),
            frozen_maximum=_amounts(rng, 600),
        ),
    }


def _carriers(rng, kind, job_classes):
    percent = rng.randint(30, 70)
    ppo = {"elected": f"{percent}%", "premium": _amounts(rng, 950)}
    hmo = {"elected": f"{100 - percent}%", "premium": _amounts(rng, 600)}
    hmo |= some(rng, 0.3, maximum=_amounts(rng, 450), frozen_maximum=_amounts(rng, 400))
    if kind == "insured":
        hmo |= some(rng, 0.7, claims="80% * claim_costs(age, sex)")
        if rng.random() < 0.4:
            del ppo["premium"]
    if not job_classes or rng.random() < 0.5:
        return {"ppo": ppo, "hmo": hmo}
    local = {"elected": hmo["elected"], "premium": _amounts(rng, 800)}
    return {
        "ppo": ppo,
        "hmo": hmo | {"job_classes": job_classes[:1]},
        "local": local | {"job_classes": job_classes[1:]},
    }


def _factors(rng):
    def by_sex():
        ranges = {25: (0.4, 0.6), 58: (1, 1.3), 64: (1.4, 1.8), 65: (0.8, 0.9), 85: (1.1, 1.3)}
        return {
            sex: {age: round(rng.uniform(*ends), 3) for age, ends in ranges.items()}
            for sex in ("male", "female")
        }

    return {"retiree": by_sex(), **some(rng, spouse=by_sex())}
