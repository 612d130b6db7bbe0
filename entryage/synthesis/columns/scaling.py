"""Scaling one year's amounts to its published figures."""

from collections.abc import Callable, Sequence

import numpy as np

from entryage.census.questions import LEAST_A_YEAR
from entryage.synthesis.lives.people import People
from entryage.synthesis.published.figures import Measure
from entryage.synthesis.raking import scale_to_total
from entryage.valuation.arithmetic.arrays import Array, Mask, Whole

MOST_ROUNDS, SETTLED = 100, 1e-5
Target = tuple[Whole, float]
Bound = Array | float


class Scaler:
    def __init__(self, people: People, year: int) -> None:
        self.people, self.year, self.status = people, year, people.status(year)
        self.population = people.population(year)
        # Those at the least would otherwise look like copies of one record.
        self.least = LEAST_A_YEAR * (1.01 + people.random.uniform(size=people.size) / 10)

    def among(self, *statuses: str) -> Mask:
        return np.isin(self.status, statuses)

    def targets(self, measure: Measure, amounts: Array) -> list[Target]:
        """Those that prevail come last. So does a total, after an average that is rounded."""
        source, found = self.people.source, []
        shapes = [x for x in source.shapes if x.measure == measure and not x.is_total]
        figures = [*source.of(measure, year=self.year), *shapes * (self.year == source.year)]
        files = list(dict.fromkeys(x.place.file for x in figures))
        for each in sorted(
            figures, key=lambda x: (-files.index(x.place.file), -x.cell.bands, x.is_total)
        ):
            who = self.population.within(each.cell)
            if len(own := who[~np.isnan(amounts[who])]):
                found.append((own, each.total_for(len(who))))
        return found

    def is_published(self, measure: Measure) -> Mask:
        found = np.zeros(self.people.size, dtype=bool)
        for who, _ in self.targets(measure, np.ones(self.people.size)):
            found[who] = True
        return found

    def scaled(
        self, measure: Measure, amounts: Array, low: Bound = 0, high: Bound = np.inf
    ) -> Array:
        return raked(amounts, self.targets(measure, amounts), low, high)


def raked(amounts: Array, targets: Sequence[Target], low: Bound = 0, high: Bound = np.inf) -> Array:
    """In whole cents. Each target in turn scales those of its people who have room to move, until
    a round changes nothing. If they conflict, the last is met."""
    least, most = np.broadcast_arrays(low, np.maximum(low, high), amounts)[:2]
    amounts = np.where(amounts == 0, 1e-9, amounts)  # or a group of them could not be scaled
    covered = np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *(who for who, _ in targets)]))
    if len(covered):
        amounts[covered] *= sum(x for _, x in targets) / sum(
            amounts[who].sum() for who, _ in targets
        )
    amounts = np.clip(amounts, least, most)

    def meet(scale: Callable[[Array, float], Array]) -> None:
        for who, total in targets:
            own = amounts[who]
            is_free = own < most[who] if total > own.sum() else own > least[who]
            if own[is_free].any():
                own[is_free] = scale(own[is_free], max(total - own[~is_free].sum(), 0))
                amounts[who] = np.clip(own, least[who], most[who])

    for _ in range(MOST_ROUNDS):
        before = amounts[covered]
        meet(lambda own, total: own * (total / own.sum()))
        if np.allclose(before, amounts[covered], rtol=SETTLED):
            break
    meet(scale_to_total)
    return amounts.round(2)
