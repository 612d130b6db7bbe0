"""The roster: a row for each of this year's people, with their codes, age and years."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from entryage.census.standing import STANDINGS
from entryage.problems import Problems, shortest
from entryage.synthesis.published.figures import IN_YEARS, Figure
from entryage.synthesis.published.source import PublishedTables
from entryage.synthesis.roster.fitting import NOWHERE, fitted, inhabited, population
from entryage.synthesis.roster.kinds import Kinds
from entryage.synthesis.roster.mesh import mesh_of
from entryage.synthesis.roster.rounding import BOUNDS, whole_people


def draw_roster(
    source: PublishedTables, settled: Sequence[Figure], random: np.random.Generator
) -> pl.DataFrame:
    """`settled` are counts that prevail over the published ones."""
    figures = [*settled, *source.of("members", *IN_YEARS, year=source.year)]
    drawn, problems, kinds = [], Problems(), Kinds(source)
    for statuses in _counted_together(figures):
        own = [x for x in figures if statuses & {*x.cell.statuses}]
        with problems.gather():
            drawn.append(_draw(sorted(statuses), own, kinds, random))
            if "active" in statuses:
                kinds = Kinds(source, drawn[-1].filter(status="active"))
    problems.raise_any()
    if not drawn:
        raise source.error("synthesis.yaml", f"a table that counts members in {source.year}")
    return pl.concat(drawn)


def _counted_together(figures: Sequence[Figure]) -> Iterator[set[str]]:
    """The statuses that have anyone, in sets that share no figure. Active members come first."""
    counts = (x for x in figures if x.measure == "members" and x.value)
    left = {status for x in counts for status in x.cell.statuses}
    joined = {frozenset(x.cell.statuses) & left for x in figures}
    for first in (status for status in STANDINGS if status in left):
        statuses = {first}
        for _ in STANDINGS:
            statuses = statuses.union(*(each for each in joined if each & statuses))
        left -= statuses
        yield statuses


def _draw(
    statuses: list[str], figures: Sequence[Figure], kinds: Kinds, random: np.random.Generator
) -> pl.DataFrame:
    source, counts = kinds.source, [x for x in figures if x.measure == "members"]
    meshes = [mesh_of(own, figures, source) for x in statuses if len(own := kinds.of(x))]
    if not meshes:
        Problems(x.problem(NOWHERE) for x in counts if x.value).raise_any()
    mesh = pl.concat(meshes)
    mesh = mesh.filter(inhabited(mesh, counts)).sort(*kinds.labels, *BOUNDS, "age", "years")
    shapes = [x for x in source.shapes if {*x.cell.statuses} <= {*statuses}]
    weights = fitted(mesh, figures, [x for x in shapes if x.measure == "members"])
    mesh = mesh.with_columns(weight=np.maximum(weights, 1e-200))
    in_each = whole_people(mesh, kinds.labels, figures, random)
    people = mesh[np.repeat(np.arange(len(mesh)), in_each)]
    source.notes.extend(_impossible(people.filter(~pl.col("is_possible")), counts))
    age, years = (random.uniform(*people.select(f"{x}_low", f"{x}_high")) for x in ("age", "years"))
    return people.select(*kinds.labels, *BOUNDS, age=age, years=years)


def _impossible(people: pl.DataFrame, counts: Sequence[Figure]) -> Iterator[str]:
    found = population(people)
    for each in counts:
        if each.cell.bands == 2 and len(found.within(each.cell)):
            yield (
                f"{shortest(each.place.file)}, row {each.place.row}: nobody can be "
                f"{each.cell.words}, so they keep their age and have as many years as it allows"
            )
