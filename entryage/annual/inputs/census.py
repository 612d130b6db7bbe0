"""A year's census, from its files to validated, filled and screened rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from entryage.annual.inputs.files import Files
from entryage.census import exits
from entryage.census.answers import with_confirmations
from entryage.census.deferred import unknown_starting_ages
from entryage.census.frames import extract_of_frame
from entryage.census.questions import ANSWERS, Doubt, doubt, questions
from entryage.census.reading import PERSON, SPELLINGS, LastYear, extract, parse_census
from entryage.census.rules import all_hold, census_rules
from entryage.census.table_ages import ages_without_rates
from entryage.census.unstated import broken_service, unfilled_columns, unstated_terms
from entryage.files.table import Rule
from entryage.plan.basis import Basis
from entryage.plan.census_columns import TYPES
from entryage.plan.definition import complete
from entryage.problems import CENSUS_ARGUMENT, InputError, Problem, Problems, shortest
from entryage.project import find_table, require_table
from entryage.tables.inputs.valuation import AnswersFile, CensusFile, ExitsFile
from entryage.tables.results.liabilities import Valuations
from entryage.tables.results.membership import Census
from entryage.tables.results.screening import DataQuestions, FilledValues
from entryage.tables.table import Table


@dataclass(frozen=True)
class Intake:
    file: Path
    census: pl.DataFrame
    exits: pl.DataFrame
    filled: pl.DataFrame
    questions: pl.DataFrame
    doubt: Doubt

    def in_words(self, workbook: Path | None) -> str:
        """With no `workbook`, the reader has only the tables."""
        place = shortest(workbook) if workbook else "the table data_questions"
        open_questions = self.questions.filter(~pl.col("is_confirmed"))
        counts = open_questions.group_by("question", maintain_order=True).len().rows()
        kinds = [f"{name} {count:,}" for name, count in counts]
        kinds += [f"filled {len(self.filled):,}"] * bool(len(self.filled))
        doubt = self.doubt
        return (
            f"{doubt.in_doubt:,} of {doubt.records:,} records ({doubt.share_in_doubt:.1%}) are in "
            f"doubt: {', '.join(kinds)}. See {place}"
        )

    def refusal(self, workbook: Path | None) -> Problem:
        expected = (
            f"at most {100 * self.doubt.max_in_doubt:g}% of records in doubt "
            f"(screening.max_in_doubt), but {self.in_words(workbook)}"
        )
        return Problem(self.file, expected)


def as_last_year(read: Callable[[type[Table]], pl.DataFrame]) -> LastYear:
    census = read(Census).drop("plan", "year")
    return LastYear(census, read(FilledValues), read(Valuations)["valuation_date"][0])


def take_in(
    files: Files, bases: Sequence[Basis], last: LastYear | None, given: pl.DataFrame | None = None
) -> Intake:
    """The census, or the one `given`, must suit all `bases`, of which the first is the baseline."""
    if last and last.dated == bases[0].census_date and not bases[0].plan.has_pension:
        if given is None:
            return _carried_on(files, bases, last)
        last = None
    last = last and replace(last, census=last.census.select(*TYPES))
    if given is None:
        paths = require_table(files.folder.path, "census")
        this = extract(parse_census(paths, bases[0].plan, files.mappings), bases[0], last)
    else:
        paths, this = [CENSUS_ARGUMENT], extract_of_frame(given, bases[0], last)
    files.notes += this.table.notes
    census = this.table.frame.drop(PERSON)
    before = last.census if last else census.clear()

    problems = Problems()
    with problems.gather():
        rules = [rule for rule in distinct_rules(bases) if rule.column in census]
        this.table.accept(CensusFile.faults(this.table, rules))
    with problems.gather():
        listed = _read_exits(files, before, census)
    with problems.gather():
        confirmed = confirmations(files)
    problems.raise_any()

    left = exits.all_exits(listed, this.departed, before, census)
    screening, years = bases[0].plan.screening, last.years_until(bases[0]) if last else 1.0
    if not bases[0].plan.has_pension:
        left = exits.presumed_exits(left, before, census, bases[0], years)
    asked = with_confirmations(questions(this, left, last, screening, years), confirmed)
    place = paths[0] if len(paths) == 1 else paths[0].parent
    doubts = doubt(census, asked, this.filled, screening)
    return Intake(place, census, left, this.filled, asked, doubts)


def _carried_on(files: Files, bases: Sequence[Basis], last: LastYear) -> Intake:
    """For a year that rolls the last valuation forward. Its questions were asked then."""
    place = files.folder.valuation_file
    for file in find_table(files.folder.path, "census"):
        raise InputError.of(file, f"no census, or in {place.name} a new valuation_date for it")
    census = complete(last.census, bases[0].plan)
    for rule in (x for x in distinct_rules(bases) if not all_hold(census, [x])):
        expected = (
            f"a new census and valuation_date, or changes that the last census suits. With these, "
            f"its {rule.column} would need {rule.expected}"
        )
        raise InputError([Problem(place, expected, column="changes")])
    filled = last.filled.drop("plan", "year", strict=False)
    nothing = Doubt(len(census), 0, bases[0].plan.screening.max_in_doubt)
    return Intake(place, census, ExitsFile.empty(), filled, DataQuestions.empty(), nothing)


def misfits(census: pl.DataFrame, bases: Sequence[Basis]) -> list[str]:
    """Warnings of what is assumed where a basis and the census do not meet."""
    found: list[str] = []
    for basis in (each for each in bases if not each.supplied):
        found += ages_without_rates(census, basis)
        found += unknown_starting_ages(census, basis)
        found += unstated_terms(census, basis.plan)
        found += unfilled_columns(census, basis.plan)
        found += broken_service(census, basis)
    return list(dict.fromkeys(found))


def check_without_plan(files: Files) -> None:
    """Only whether the census and exits can be read."""
    problems = Problems()
    with problems.gather():
        paths = require_table(files.folder.path, "census")
        problems += parse_census(paths, None, files.mappings).problems
    with problems.gather():
        _read_exits(files, pl.DataFrame(schema=TYPES), pl.DataFrame(schema=TYPES))
    problems.raise_any()


def distinct_rules(bases: Sequence[Basis]) -> list[Rule]:
    rules: list[Rule] = []
    for rule in (rule for basis in bases for rule in census_rules(basis)):
        if not any(rule.is_same_as(other) for other in rules):
            rules.append(rule)
    return rules


def _read_exits(files: Files, last: pl.DataFrame, census: pl.DataFrame) -> pl.DataFrame:
    layout = replace(ExitsFile.layout(), spellings=SPELLINGS, named_by="reason")
    layout = replace(layout, marks=["member_id"], joins_sheets=True)
    if (table := files.open("exits", layout)) is None:
        return ExitsFile.empty()
    table = exits.as_in_the_censuses(table, last, census)
    return table.accept(ExitsFile.faults(table, exits.exit_rules(census)))


def confirmations(files: Files) -> pl.DataFrame:
    """The answers in which the staff say that a record is right."""
    spellings = {"y": "yes", "x": "yes", "true": "yes", "n": "no", "false": "no"}
    layout = replace(AnswersFile.layout(), spellings=spellings, joins_sheets=True)
    layout = replace(layout, required=["member_id", "question", "confirmed"])
    quiet = replace(files, notes=[])  # its other columns and sheets are our own
    if (table := quiet.open("answers", layout)) is None:
        return AnswersFile.empty()
    rows = table.accept(AnswersFile.faults(table))
    return rows.filter(confirmed=ANSWERS[0])
