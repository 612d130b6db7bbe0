"""Everyone who could exist, as small patches of age and years for each kind of person."""

from collections.abc import Iterator, Sequence
from datetime import date
from math import inf

import numpy as np
import polars as pl

from entryage.plan.language.qualifying import vesting_service
from entryage.synthesis import defaults
from entryage.synthesis.published.figures import OPEN, Figure, Range
from entryage.synthesis.published.labels import range_of
from entryage.synthesis.published.settings import WayIn
from entryage.synthesis.published.source import PublishedTables
from entryage.valuation.arithmetic.arrays import Array, Mask

STEP = 2.5  # years: the widest that a patch is
AGES = {"active": (16, 90), "drop": (30, 90), "after_drop": (30, 90), "beneficiary": (1, 105)}
ADULT_AGES, MOST_YEARS = (19, 105), 65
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
    youngest = 0 if status == "beneficiary" else defaults.YOUNGEST_HIRE - 3
    is_possible = pl.col("age_high") - pl.col("years_low") > youngest
    is_needed = pl.col("age_below") - pl.col("years_from") <= youngest
    patches = patches.filter(is_possible | is_needed).with_columns(is_possible=is_possible)

    age, served = patches["age"].to_numpy(), patches["years"].to_numpy()
    cohorts = defaults.COHORTS[status]
    area = patches.select(_width("age") * _width("years")).to_series().to_numpy()
    is_usual = (age - served >= youngest + 2) & np.all([x.holds(served) for x in term], axis=0)
    density = cohorts.density(age, served) * area * np.where(is_usual, 1, IMPOSSIBLE)
    weights = _by_tier(kinds, age, served, source) * density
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
        return round((source.basis.valuation_date - day).days / 365.25, 2) if day else otherwise

    def band(name: str, text: str | None) -> Range:
        return source.labels.as_counted(name, range_of(text or "") or OPEN)

    low, high = band("service", way.service)
    years = Range(max(low, ago(way.hired_before, -inf)), min(high, ago(way.hired_from, inf)))
    return band("age", way.age), years


def _by_tier(kinds: pl.DataFrame, age: Array, years: Array, source: PublishedTables) -> Array:
    """[kind, patch]: how each patch's people are shared among the kinds that can be there."""
    status = kinds["status"][0]
    since_hire = defaults.years_since_hire(status, age, years)

    def fitting(tier: str, job_class: str) -> Iterator[Mask]:
        for way in source.settings.tiers.get(tier, [WayIn()]):
            if job_class in (way.job_class or [job_class]):
                ages, hired = _bands(way, source)
                yield ages.holds(age) & hired.holds(since_hire)

    pairs = kinds.select("tier", "job_class").rows()
    fits = {pair: sum(fitting(*pair), np.zeros(len(age))) > 0 for pair in set(pairs)}
    shares = (
        np.array([fits[x] for x in pairs])
        * (kinds["share"] * kinds["tier_share"]).to_numpy()[:, None]
    )
    shares /= np.maximum(shares.sum(axis=0), 1e-300)
    if status in ("deferred", "refund_due"):
        tiers = source.basis.plan.tiers
        vesting = np.array([vesting_service(tiers[x]) for x in tiers])[
            [[*tiers].index(x) for x, _ in pairs]
        ]
        is_vested = years >= vesting[:, None]
        shares *= np.where(is_vested == (status == "deferred"), 1, IMPOSSIBLE)
    weights: Array = shares
    return weights
