"""Everyone who could exist, as small patches of age and years for each kind of person."""

from collections.abc import Sequence
from datetime import date
from math import inf

import numpy as np
import polars as pl

from entryage.plan.language.qualifying import trade_offs, vesting_service
from entryage.plan.provisions.tiers import Tier
from entryage.synthesis import defaults
from entryage.synthesis.published.figures import OPEN, Figure, Range
from entryage.synthesis.published.labels import range_of
from entryage.synthesis.published.settings import WayIn
from entryage.synthesis.published.source import PublishedTables
from entryage.valuation.arithmetic.arrays import Array, Mask

STEP = 2.5  # years: the widest that a patch is
AGES = {"active": (16, 90), "drop": (30, 90), "after_drop": (30, 90), "beneficiary": (1, 105)}
ADULT_AGES, MOST_YEARS = (19, 105), 65
UNEARNED = 1e-3  # the weight of one that only earlier provisions would fill
IMPOSSIBLE = 1e-6  # the weight left to a patch that only a misprint would fill


def mesh_of(
    kinds: pl.DataFrame, figures: Sequence[Figure], source: PublishedTables
) -> pl.DataFrame:
    """For one status. A patch runs from `_low` to `_high`, inside a band from `_from` to `_below`
    that no published edge cuts."""
    status = kinds["status"][0]
    ways = [_bands(way, source) for ways in source.settings.tiers.values() for way in ways]
    cells = [(x.cell.age, x.cell.years) for x in figures if status in x.cell.statuses]
    ages, years = zip((OPEN, OPEN), *cells, *(ways if status == "active" else ()), strict=True)
    election = source.basis.plan.assumptions.drop
    term = [Range(0, election.years)] if election and status == "drop" else []
    fine = [x.cell.age for x in source.shapes if status in x.cell.statuses]
    patches = _pieces("age", AGES.get(status, ADULT_AGES), ages, fine).join(
        _pieces("years", (0, MOST_YEARS), [*years, *term], [Range(0, 1)]), how="cross"
    )
    # A patch that nobody could be in is kept only for a cell that has no other.
    youngest = 0 if status == "beneficiary" else defaults.YOUNGEST_HIRE - defaults.EARLY_START
    is_possible = pl.col("age_high") - pl.col("years_low") > youngest
    is_needed = pl.col("age_below") - pl.col("years_from") <= youngest
    patches = patches.filter(is_possible | is_needed).with_columns(is_possible=is_possible)

    age, served = patches["age"].to_numpy(), patches["years"].to_numpy()
    cohorts = defaults.COHORTS[status]
    area = patches.select(_width("age") * _width("years")).to_series().to_numpy()
    is_usual = (age - served >= youngest + 2) & np.all([x.holds(served) for x in term], axis=0)
    density = cohorts.density(age, served) * area * np.where(is_usual, 1, IMPOSSIBLE)
    weights = _by_kind(kinds, age, served, source) * density
    weights *= cohorts.size / (weights.sum() or 1)
    kind, patch = np.nonzero(weights)
    own = kinds.drop("share", "tier_share")[kind].hstack(patches[patch])
    return own.with_columns(weight=weights[kind, patch])


def _width(name: str) -> pl.Expr:
    return pl.col(f"{name}_high") - pl.col(f"{name}_low")


def _pieces(
    name: str, ends: tuple[float, float], bands: Sequence[Range], finer: Sequence[Range]
) -> pl.DataFrame:
    def edges(*ranges: Range) -> Array:
        inside = [x for band in ranges for x in band if ends[0] < x < ends[1]]
        return np.unique(np.round([*map(float, ends), *inside], 6))

    stated, known = edges(*bands), edges(*bands, *finer)
    counts = np.ceil(np.diff(known) / STEP - 1e-6).astype(np.int64)
    steps = zip(known[:-1], known[1:], counts, strict=True)
    low = np.concatenate([np.linspace(*each, endpoint=False) for each in steps])
    high, band = np.append(low[1:], ends[1]), np.searchsorted(stated, low, side="right")
    columns = {"low": low, "high": high, "from": stated[band - 1], "below": stated[band]}
    return pl.DataFrame(
        {name: (low + high) / 2} | {f"{name}_{x}": own for x, own in columns.items()}
    )


def _bands(way: WayIn, source: PublishedTables) -> tuple[Range, Range]:
    """Of age, and of years since hire."""

    def ago(day: date | None, otherwise: float) -> float:
        """In hundredths, as service is."""
        return round((source.basis.census_date - day).days / 365.25, 2) if day else otherwise

    def band(name: str, text: str | None) -> Range:
        return source.labels.as_counted(name, range_of(text or "") or OPEN)

    low, high = band("service", way.service)
    years = Range(max(low, ago(way.hired_before, -inf)), min(high, ago(way.hired_from, inf)))
    return band("age", way.age), years


def _by_kind(kinds: pl.DataFrame, age: Array, years: Array, source: PublishedTables) -> Array:
    """[kind, patch]: how each patch's people are shared among the kinds that can be there."""
    status, tiers = kinds["status"][0], source.basis.plan.tiers
    usual = defaults.years_since_hire(status, age, years)
    # Those who have left may have been hired at any time that their age allows.
    unusual = [] if status == "active" else [years + 1, age - defaults.YOUNGEST_HIRE]

    def fit(tier: str, job_class: str) -> Array:
        found = np.zeros(len(age))
        for way in source.settings.tiers.get(tier, [WayIn()]):
            if job_class in (way.job_class or [job_class]):
                ages, hired = _bands(way, source)
                weights = [hired.holds(usual), *(IMPOSSIBLE * hired.holds(x) for x in unusual)]
                found = np.maximum(found, ages.holds(age) * np.max(weights, axis=0))
        return found

    pairs = kinds.select("tier", "job_class").rows()
    fits = {pair: fit(*pair) for pair in set(pairs)}
    sizes = (kinds["share"] * kinds["tier_share"]).to_numpy()
    shares = np.array([fits[pair] for pair in pairs]) * sizes[:, None]
    earned = {x: _is_earned(tiers[x], status, age, years) for x in {*kinds["tier"]}}
    is_earned = np.array([earned[tier] for tier, _ in pairs])
    weights: Array = (
        shares / np.maximum(shares.sum(axis=0), 1e-300) * np.where(is_earned, 1, UNEARNED)
    )
    return weights


def _is_earned(tier: Tier, status: str, age: Array, years: Array) -> Mask:
    """Whether today's provisions could have put someone in that status."""
    if status in ("deferred", "refund_due"):
        is_earned: Mask = (years >= vesting_service(tier)) == (status == "deferred")
        return is_earned
    ways = trade_offs(tier.eligibility_for("retirement"), tier) if status == "retired" else ()
    youngest = (max(x.age, x.service + defaults.YOUNGEST_HIRE) for own in ways for x in own)
    return age - years >= min(youngest, default=-inf)
