"""A whole synthesis: draw the people once, then write them down as each year saw them."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from entryage.census.reconciliation import DATA_ADJUSTMENT, member_movements
from entryage.plan.definition import complete
from entryage.synthesis.agreement import Reached, disagreements, reached
from entryage.synthesis.cautions import defaults_used, refuse_unlikely_amounts
from entryage.synthesis.columns.dollars import this_years
from entryage.synthesis.columns.last_year import both_years
from entryage.synthesis.columns.scaling import Scaler
from entryage.synthesis.columns.writing import census_of, lives_of
from entryage.synthesis.lives.averages import settle_averages
from entryage.synthesis.lives.drop_members import assign_drop
from entryage.synthesis.lives.flows import closing_counts, paths_of, paths_through
from entryage.synthesis.lives.leavers import draw_leavers
from entryage.synthesis.lives.people import People
from entryage.synthesis.lives.placing import place
from entryage.synthesis.published.source import PublishedTables
from entryage.synthesis.roster.drawing import draw_roster


@dataclass(frozen=True)
class Synthesis:
    censuses: dict[int, pl.DataFrame]  # by their folder's year, which is the measurement date's
    others: dict[str, pl.DataFrame]  # this year's other files, by name
    reached: list[Reached]
    notes: list[str]


def synthesize(source: PublishedTables) -> Synthesis:
    people = _people(source)
    refuse_unlikely_amounts(people)
    scaler = Scaler(people, source.year)
    amounts = {source.year: this_years(scaler)}
    if source.flows is not None:
        amounts = both_years(scaler, amounts[source.year])
    lives = lives_of(people)
    censuses = {year: census_of(people, lives, amounts[year], year) for year in source.years}

    others = {}
    if source.flows is not None:
        reasons = lives.select("member_id", reason=pl.Series(people.reason))
        others["exits"] = reasons.filter(pl.col("reason") != "")
        if len(answers := _printed_adjustments(censuses, others["exits"])):
            others["answers"] = answers
    found = [x for year in source.years for x in reached(people, amounts[year], year)]
    notes = [*source.notes, *disagreements(found), *defaults_used(people)]
    later = source.basis.valuation.measured_on.year - source.year
    return Synthesis({year + later: x for year, x in censuses.items()}, others, found, notes)


def _people(source: PublishedTables) -> People:
    random = np.random.default_rng(source.settings.seed)
    if source.flows is None:
        roster = draw_roster(source, (), random)
        paths = paths_of(roster)
    else:
        paths = paths_through(source.flows, source, random)
        roster = draw_roster(source, closing_counts(paths, source), random)
    people = People(source, paths, random)
    place(people, roster)
    draw_leavers(people)
    settle_averages(people)
    assign_drop(people)
    return people


def _printed_adjustments(censuses: dict[int, pl.DataFrame], exits: pl.DataFrame) -> pl.DataFrame:
    """No event explains these changes, but the report's reconciliation confirms them."""
    last, this = map(complete, censuses.values())
    odd = member_movements(last, this, exits).filter(movement=DATA_ADJUSTMENT)
    question = pl.when(pl.col("to_status").is_null()).then(pl.lit("vanished"))
    return odd.select(
        "member_id", question=question.otherwise(pl.lit("status")), confirmed=pl.lit("yes")
    )
