"""Reading a census from a user's files."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from entryage.census import identity
from entryage.census.filling import fill
from entryage.census.rules import LARGEST, YOUNGEST_WORKER, census_rules
from entryage.files.layout import Layout
from entryage.files.mapping import Mappings
from entryage.files.reading import read_table
from entryage.files.table import SourceTable
from entryage.files.values.dates import has_short_year
from entryage.plan.basis import Basis
from entryage.plan.census_columns import EXIT_REASONS, REQUIRED, TYPES, years_between
from entryage.plan.definition import Plan, census_codes, census_types, complete
from entryage.plan_years import nearest_months
from entryage.problems import InputError, Problem
from entryage.project import files_at

PERSON = "person_id"  # compared between records, and never kept
BIRTH_DATES = ("birth_date", "beneficiary_birth_date")
SPELLINGS = {
    **dict.fromkeys(("male", "man"), "M"),
    **dict.fromkeys(("female", "woman"), "F"),
    "actives": "active",
    **dict.fromkeys(("retiree", "retirees"), "retired"),
    **dict.fromkeys(("beneficiaries", "survivor", "survivors"), "beneficiary"),
    **dict.fromkeys(("terminated vested", "vested terminated", "deferred vested"), "deferred"),
    **dict.fromkeys(("deceased", "died"), "death"),
    **dict.fromkeys(("y", "true"), "yes"),
    **dict.fromkeys(("n", "false"), "no"),
    **dict.fromkeys(("waived", "waive", "declined", "not enrolled"), "none"),
    **dict.fromkeys(("employee only", "retiree only", "individual"), "single"),
    **dict.fromkeys(("employee spouse", "employee and spouse", "retiree and spouse"), "two_party"),
    **dict.fromkeys(("employee children", "employee and children"), "with_children"),
    "refunded": "refund",
    "expired": "expiry",
}
# Nobody is born after the valuation date. Other events may be a little late, to be named as such.
YEARS_AHEAD = {
    **dict.fromkeys(BIRTH_DATES, 0),
    "retirement_date": 30,
    "certain_end_date": 60,
    "benefit_end_date": 80,
}
STATUS_LETTERS = {"r": "retired", "ret": "retired", "tv": "deferred", "vt": "deferred"}


@dataclass(frozen=True)
class LastYear:
    census: pl.DataFrame
    filled: pl.DataFrame
    dated: date

    def years_until(self, basis: Basis) -> float:
        """A pension plan has a census every year."""
        months = nearest_months(self.dated, basis.census_date)
        return months / 12 if not basis.plan.has_pension else 1.0


@dataclass(frozen=True)
class Extract:
    """A census that is ready to validate, and what was done to make it so."""

    table: SourceTable
    filled: pl.DataFrame
    departed: pl.DataFrame  # the IDs and reasons of rows whose status is an exit
    centuries: pl.DataFrame  # the IDs and columns of birth dates that could be a century earlier


def layout_of(plan: Plan | None) -> Layout:
    codes, fills = census_codes(plan), plan.screening.fill if plan else ()
    own_dollars = (
        [name for name, x in plan.own_columns.items() if x.type == "dollars"] if plan else []
    )
    return Layout(
        {**census_types(plan), PERSON: pl.String()},
        [name for name in REQUIRED if name not in fills and (plan or name != "tier")],
        codes,
        other_codes={"status": EXIT_REASONS},
        spellings=SPELLINGS,
        defaults={name: next(iter(known)) for name, known in codes.items() if len(known) == 1},
        named_by="status",
        marks=("member_id", "sex", "birth_date"),
        years_ahead=YEARS_AHEAD,
        dollars=[name for name, largest in LARGEST.items() if largest > 100] + own_dollars,
        declared=list(plan.own_columns) if plan else [],
        unshown=[PERSON],
        joins_sheets=True,
        has_fill_rules=True,
        guess_code=lambda name, x: STATUS_LETTERS.get(x.lower()) if name == "status" else None,
    )


def parse_census(files: Sequence[Path], plan: Plan | None, mappings: Mappings) -> SourceTable:
    """The typed rows. With no plan, its codes are left as they were written."""
    table = read_table(files, layout_of(plan), mappings.of("census"))
    if table.frame["status"].is_in(EXIT_REASONS).fill_null(False).all():
        raise InputError(table.problems or [Problem(files[0], "at least one member")])
    return table


def extract(table: SourceTable, basis: Basis, last: LastYear | None) -> Extract:
    before = last.census if last else pl.DataFrame(schema=TYPES)
    table = identity.as_spelled_last_year(table, before)
    has_left = table.frame["status"].is_in(EXIT_REASONS).fill_null(False)
    departed = table.frame.filter(has_left).select("member_id", reason="status")
    table = _with_centenarians(table.filter(~has_left), basis.census_date)
    table = table.with_columns(identity.one_id_a_record(table.frame, before))
    centuries = _doubtful_centuries(table, basis.census_date)
    table, filled = fill(table, basis, before, last.years_until(basis) if last else 1.0)
    return Extract(table, filled, departed, centuries)


def _is_child(column: str, today: date) -> pl.Expr:
    return years_between(pl.col(column), today) < YOUNGEST_WORKER


def _with_centenarians(table: SourceTable, today: date) -> SourceTable:
    """A pensioner born in '22 is not three years old."""
    is_pensioner = pl.col("status").is_in(("retired", "disabled"))
    is_young = (is_pensioner & _is_child("birth_date", today)).fill_null(False)
    where, written = table.frame.select(is_young).to_series(), table.text["birth_date"]
    is_old = where & written.is_in([x for x in written.filter(where).unique() if has_short_year(x)])
    earlier = pl.col("birth_date").dt.offset_by("-100y")
    return table.with_columns(pl.when(is_old).then(earlier).otherwise("birth_date"))


def _doubtful_centuries(table: SourceTable, today: date) -> pl.DataFrame:
    """A survivor born in '22 could be a child or a widow, unless the pension has an end.

    Four digits prove nothing, since a spreadsheet makes 2022 of that year.
    """
    is_for_life = pl.col("benefit_end_date").is_null()
    return pl.concat(
        table.frame.filter(is_for_life, _is_child(name, today)).select(
            "member_id", column_name=pl.lit(name), value=pl.col(name).cast(pl.String)
        )
        for name in BIRTH_DATES
    )


def read_census(file: str | Path, basis: Basis) -> pl.DataFrame:
    """A census file, or a folder of them, as the plan maps and fills it.

    Raises InputError with every problem that it has.
    """
    parsed = parse_census(files_at(Path(file)), basis.plan, basis.mappings)
    table = extract(parsed, basis, None).table
    return table.accept(table.breaches(census_rules(basis))).pipe(complete, basis.plan)
