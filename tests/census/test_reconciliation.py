import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from entryage.census.reconciliation import member_movements, reconciliation
from entryage.plan.census_columns import EXIT_REASONS, STATUSES
from entryage.plan.definition import complete


def frames(people):
    """Each person is a status last year, a status this year and a reason for leaving."""
    rows = pl.DataFrame(people, dict.fromkeys(("was", "now", "why"), pl.String), orient="row")
    rows = rows.with_columns(member_id=pl.int_range(pl.len()).cast(pl.String))
    columns = (("was", "status"), ("now", "status"), ("why", "reason"))
    parts = [rows.select("member_id", pl.col(c).alias(name)).drop_nulls() for c, name in columns]
    return complete(parts[0]), complete(parts[1]), parts[2]


@pytest.mark.parametrize(
    ("person", "movements"),
    [
        (("active", "active", None), []),
        ((None, "active", None), ["new_member"]),
        (("drop", "retired", None), ["retirement"]),
        (("active", "refund_due", None), ["termination"]),
        (("retired", None, "death"), ["death"]),
        (("retired", "beneficiary", "death"), ["death", "new_member"]),
        (("active", "beneficiary", None), ["survivor"]),
        (("retired", None, None), ["data_adjustment"]),
        ((None, "retired", None), ["data_adjustment"]),
        (("beneficiary", "active", None), ["data_adjustment"]),
    ],
)
def test_each_change_has_its_movement(person, movements):
    assert member_movements(*frames([person]))["movement"].to_list() == movements


statuses = st.none() | st.sampled_from(STATUSES)


@given(st.lists(st.tuples(statuses, statuses, st.none() | st.sampled_from(EXIT_REASONS))))
def test_movements_lead_from_opening_to_closing_in_every_status(people):
    before, after, exits = frames(people)
    table = reconciliation(before, after, member_movements(before, after, exits))
    for status in STATUSES:
        reached = table.filter(pl.col("movement") != "closing", status=status)["members"].sum()
        assert reached == sum(now == status for _, now, _ in people)


def test_a_member_who_vanishes_is_listed_and_warned_of(starter):
    starter.add_2026()
    starter.edit("2026/census.csv", "0013,retired,M,1958-03-17,general,,,,,48960\n", "")
    starter.edit("2026/census.csv", "0014,retired,F,1954-07-29,general,,,,,36420\n", "")
    starter.write("2026/exits.csv", "member_id,reason\n0014,Death\n")
    assert "in doubt: vanished 1." in starter.succeed("run")
    assert starter.query("FROM data_adjustments") == [("starter", 2026, "0013", "retired", None)]
