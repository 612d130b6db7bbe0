"""Everyone in either census, as arrays that the steps of a synthesis fill in."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from entryage.plan.language.qualifying import vesting_service
from entryage.synthesis.defaults import YOUNGEST_HIRE
from entryage.synthesis.lives.flows import Path
from entryage.synthesis.published.figures import BY_SERVICE, Figure, Measure, Population
from entryage.synthesis.published.labels import HEALTH_LABELS
from entryage.synthesis.published.source import PublishedTables
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole

Codes = NDArray[np.str_]
MARGIN = 0.01  # keeps a value inside its band once it is rounded to a date or to hundredths


@dataclass
class Bounded:
    """A value for each person, and the range that it may be moved within."""

    value: Array
    low: Array
    high: Array

    @classmethod
    def unknown(cls, size: int, low: float, high: float) -> "Bounded":
        return cls(np.full(size, np.nan), np.full(size, float(low)), np.full(size, float(high)))


class People:
    """Ages and years are as of this year's valuation date, even for those who left before it."""

    def __init__(
        self, source: PublishedTables, paths: Mapping[Path, int], random: np.random.Generator
    ) -> None:
        self.source, self.basis, self.random = source, source.basis, random
        path = random.permutation(np.repeat(np.arange(len(paths)), list(paths.values())))
        self.size = len(path)

        each = pl.DataFrame([{k: x or "" for k, x in vars(own).items()} for own in paths])
        self._paths = each[path]

        def codes(name: str) -> Codes:
            return np.take(each[name].to_list(), path)

        self.tier, self.employer, self.reason = codes("tier"), codes("employer"), codes("reason")
        self.before, self.after = codes("before"), codes("after")
        self.roster = pl.DataFrame()
        self.row: Whole = np.full(self.size, -1)  # in the roster: their own, or a leaver's model's
        self.model: Whole = np.arange(self.size)  # who they were like last year
        self.age = Bounded.unknown(self.size, YOUNGEST_HIRE + 1, 105)
        self.service = Bounded.unknown(self.size, 1, 60)
        # Years since entering this year's status and last year's.
        self.tenure = Bounded.unknown(self.size, 0, 65)
        self.last_tenure: Array = np.full(self.size, np.nan)
        self.years_cut: Array = np.zeros(self.size)  # from those of a cell that nobody can be in
        self.years_in_drop: Array = np.full(self.size, np.nan)

    def status(self, year: int) -> Codes:
        return self.after if year == self.source.year else self.before

    def tenure_in(self, year: int) -> Array:
        if year == self.source.year:
            return self.tenure.value
        return np.where(self.before == self.after, self.tenure.value, self.last_tenure)

    def service_in(self, year: int) -> Array:
        """It stands still for those who had already left."""
        is_rising = (self.before == "active") & (year < self.source.year)
        service: Array = np.maximum(self.service.value - is_rising, 0)
        return service

    def by_tier(self, values: Mapping[str, float]) -> Array:
        return np.select([self.tier == name for name in values], list(values.values()))

    def service_to_vest(self) -> Array:
        return self.by_tier({name: vesting_service(x) for name, x in self.basis.plan.tiers.items()})

    def codes(self, year: int) -> pl.DataFrame:
        own = self._paths.select(
            "tier", "employer", status="after" if year == self.source.year else "before"
        )
        if year < self.source.year and self.basis.plan.health:
            # Enrollment goes with the status, so those who have left one had their model's.
            enrollment = self.roster.select(x for x in HEALTH_LABELS if x in self.roster)
            own = own.hstack(enrollment[self.row[self.model]])
        return self.roster.select(pl.col(pl.String))[self.row].with_columns(own)

    def population(self, year: int) -> Population:
        ago, by_service = self.source.year - year, np.isin(self.status(year), BY_SERVICE)
        years = np.where(by_service, self.service_in(year), self.tenure_in(year) - ago)
        return Population(self.codes(year), self.age.value - ago, years + self.years_cut)

    def published(self, measure: Measure) -> Iterator[tuple[Whole, Figure]]:
        """Each figure of that kind, and its people."""
        for year in self.source.years:
            if figures := list(self.source.of(measure, year=year)):
                population = self.population(year)
                yield from ((who, x) for x in figures if len(who := population.within(x.cell)))

    def choose(self, among: Whole, count: int, weights: Array) -> Whole:
        """`count` different people, each in proportion to a weight."""
        scores = np.log(weights + 1e-300) + self.random.gumbel(size=len(among))
        return among[np.argsort(-scores)[:count]]

    def spread(self, deviation: float) -> Array:
        """Multipliers around 1."""
        return self.random.lognormal(-(deviation**2) / 2, deviation, self.size)

    def evenly(self, step: float) -> Array:
        """Draws from 0 to 1 that are even at each sex and age, so small plans vary less."""
        is_female = (self.roster["sex"] == "F").to_numpy()[self.row]
        rank = np.argsort(np.lexsort((self.age.value, is_female, self.after)))
        draws: Array = (self.random.uniform() + rank * step) % 1
        return draws

    def is_new(self) -> Mask:
        """To this year's status. A member who is rehired is not."""
        was_elsewhere = np.where(
            self.after == "active", self.before == "", self.before != self.after
        )
        is_new: Mask = was_elsewhere & (self.source.flows is not None)
        return is_new
