"""Each published figure beside what the synthetic members come to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from entryage.problems import shortest
from entryage.synthesis.columns.dollars import Dollars
from entryage.synthesis.lives.people import People
from entryage.synthesis.published.figures import IN_YEARS, Figure
from entryage.synthesis.published.source import HELD_BY

YEARS_APART, SHARE_APART = 0.3, 0.01  # beyond which a figure is missed
MOST_LISTED = 3


@dataclass(frozen=True)
class Reached:
    """Both are in the table's own units."""

    figure: Figure
    published: float
    value: float

    @property
    def is_missed(self) -> bool:
        gap = abs(self.value - self.published)
        if self.figure.measure in ("members", "vested"):
            return gap > 0
        if self.figure.measure in IN_YEARS:
            return gap > YEARS_APART
        return gap > max(SHARE_APART * self.published, 1)  # 1 is the rounding, in thousands too

    def in_words(self, number: float) -> str:
        return f"{number:,.2f}" if self.figure.measure in IN_YEARS else f"{number:,.0f}"


def reached(people: People, amounts: Dollars, year: int) -> Iterator[Reached]:
    """Amounts are as printed, before any raise from the past year's to the coming year's."""
    population, status = people.population(year), people.status(year)
    is_vested = population.years >= people.service_to_vest()
    values = {"members": np.ones(people.size), "vested": is_vested, **vars(amounts)}
    values |= {name: population.measured(name) for name in IN_YEARS}
    values |= {
        name: np.where(np.isin(status, own), values[name], 0) for name, own in HELD_BY.items()
    }
    for each in (x for x in people.source.figures if x.cell.year == year):
        own = values[each.measure][population.within(each.cell)]
        if len(own) or each.is_total:
            value = float(np.nansum(own)) / (1 if each.is_total else len(own))
            yield Reached(each, each.value / each.unit, value / each.unit)


def disagreements(found: Sequence[Reached]) -> Iterator[str]:
    """A note for each table that has figures which the others did not allow."""
    missed = sorted((x for x in found if x.is_missed), key=lambda x: x.figure.place.file)
    for file, own in groupby(missed, lambda x: x.figure.place.file):
        worst = sorted(own, key=_seriousness, reverse=True)
        listed = (
            f"row {x.figure.place.row}, {x.figure.name} of {x.figure.cell.words}: "
            f"{x.in_words(x.value)} for {x.in_words(x.published)}"
            for x in worst[:MOST_LISTED]
        )
        yield (
            f"{shortest(file)}: figures that disagree with others, and are not met: {len(worst):,} "
            f"({'; '.join(listed)}{'; …' * (len(worst) > MOST_LISTED)})"
        )


def _seriousness(each: Reached) -> tuple[bool, float]:
    """A count comes first, since the amounts of its cell follow from it."""
    gap, is_count = abs(each.value - each.published), each.figure.measure == "members"
    return is_count, gap if is_count else gap / (each.published or 1)
