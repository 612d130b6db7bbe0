"""Who has left, from the exits file and from census rows whose status says so."""

import polars as pl

from entryage.census.identity import ended_records, respelled, supplied_ids
from entryage.files.table import Rule, SourceTable
from entryage.plan.basis import Basis
from entryage.plan.census_columns import years_between

# An ID may outlast its exit: a survivor takes it over, or a refunded member is hired again.
SUCCESSORS = {"death": "beneficiary", "refund": "active"}
MOST_LEAVING, FEW = 0.3, 5  # a share in a year; people

member_id = pl.col("member_id")


def as_in_the_censuses(exits: SourceTable, last: pl.DataFrame, census: pl.DataFrame) -> SourceTable:
    """Where an ID has had several records, its exit is of one that has ended."""
    ended = ended_records(last, census).unique("member_id", keep="first")
    ids = respelled(exits.frame["member_id"], supplied_ids(last, census))
    return exits.with_columns(ids.replace(ended["member_id"], ended["record"]))


def exit_rules(census: pl.DataFrame) -> list[Rule]:
    """An exit must not contradict this year's census."""
    ids = census.select("member_id", "status").drop_nulls().unique("member_id")
    status = member_id.replace_strict(ids["member_id"], ids["status"], default=None)
    successor = pl.col("reason").replace_strict(SUCCESSORS, default=None)
    is_gone = status.is_null() | status.eq_missing(successor)
    return [Rule("member_id", "someone who has left, but the census still has them", is_gone)]


def all_exits(
    listed: pl.DataFrame, departed: pl.DataFrame, last: pl.DataFrame, census: pl.DataFrame
) -> pl.DataFrame:
    """An exit ends each of its ID's records that is gone.

    `departed` may hold everyone who ever left, so only last year's members count.
    """
    ended = ended_records(last, census)
    of_listed = listed.join(ended, left_on="member_id", right_on="record")
    reasons = pl.concat([of_listed.select(member_id="member_id_right", reason="reason"), departed])
    others = ended.join(reasons.unique("member_id", keep="first"), "member_id")
    others = others.select(member_id="record", reason="reason").join(listed, "member_id", "anti")
    return pl.concat([listed, others.sort("member_id")], how="diagonal")


def presumed_exits(
    known: pl.DataFrame, last: pl.DataFrame, census: pl.DataFrame, basis: Basis, years: float
) -> pl.DataFrame:
    """With no pension, nothing is owed to those who quit or drop their coverage, and so nobody
    lists them. If too many of a status have gone, a part of the census is more likely missing."""
    is_gone = ~member_id.is_in(pl.concat([census["member_id"], known["member_id"]]).implode())
    age = years_between(pl.col("birth_date"), basis.census_date)
    is_working = pl.col("status") == "active"
    is_past = age >= basis.health.medicare_age - 0.5  # where most benefits end
    gone, everyone = (is_gone & ~is_past).sum().over(is_working), (~is_past).sum().over(is_working)
    is_usual = gone <= pl.max_horizontal(FEW, everyone * (1 - (1 - MOST_LEAVING) ** years))
    reason = pl.when(is_working).then(pl.lit("termination")).otherwise(pl.lit("expiry"))
    presumed = last.filter(is_gone, is_past | is_usual).select("member_id", reason=reason)
    return pl.concat([known, presumed], how="diagonal")
