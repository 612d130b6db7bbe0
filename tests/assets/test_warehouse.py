import pytest

import sql
from entryage.results.measures import MEASURES


def test_every_table_column_and_view_has_a_comment(demo):
    comments = demo.query(
        "SELECT table_name, comment FROM duckdb_tables() "
        "UNION ALL SELECT view_name, comment FROM duckdb_views() WHERE NOT internal"
    )
    assert len(comments) > 20
    assert all("Synthetic census: lafpp, trsl" in comment for _, comment in comments)
    columns = "duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid)"
    assert demo.query(f"SELECT column_name FROM {columns} WHERE comment IS NULL") == []


def test_key_results_keeps_its_columns(demo):
    assert [column[:2] for column in demo.query("DESCRIBE key_results")] == [
        ("plan", "VARCHAR"),
        ("year", "INTEGER"),
        *((name, "VARCHAR") for name in ("scenario", "program", "split", "segment", "measure")),
        ("value", "DOUBLE"),
        ("is_supplied", "BOOLEAN"),
    ]


# The tests of funding produce these.
OF_OTHER_POLICIES = (
    *("added_member_rate", "carried_liability", "funding_normal_cost", "frozen_liability"),
    *("normal_cost_load", "outside_payment", "fixed_employer_contribution", "fixed_employer_rate"),
    *("nonemployer_contribution", "nonemployer_rate", "contribution_shortfall", "shortfall_rate"),
    *("determined_rate", "reasonable_employer_contribution", "reasonable_employer_rate"),
    *("implicit_aal", "implicit_tpl", "next_year_implicit_payments"),
)


def test_every_measure_is_documented_and_produced(demo):
    produced = {name for (name,) in demo.query("SELECT DISTINCT measure FROM key_results")}
    dated = {
        name for name in produced if name.startswith(("employer_contribution_", "employer_rate_"))
    }
    in_no_example = {name for name in MEASURES if "_trend_" in name} | set(OF_OTHER_POLICIES)
    assert produced - dated == set(MEASURES) - in_no_example


def test_every_split_adds_up_to_the_total(demo):
    gaps = demo.query(
        """
        SELECT max(value) - min(value) FROM (
            SELECT plan, year, scenario, program, measure, split, sum(value) AS value
            FROM key_results
            WHERE measure IN ('members', 'payroll', 'aal', 'normal_cost', 'uaal')
                AND scenario = 'baseline'
            GROUP BY ALL
        ) GROUP BY plan, year, scenario, program, measure
        """
    )
    assert max(gaps) < (0.01,)


# No example's report gives its monthly cash flows.
QUERIES = [query for query in (*sql.views(), *sql.examples()) if query.name != "return_schedule"]


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query.name)
def test_each_query_is_described_and_has_rows(demo, query):
    assert query.description
    assert demo.query(query.query)


def test_the_file_is_in_the_format_of_duckdb_1_0(demo):
    assert int.from_bytes(demo.warehouse.read_bytes()[12:20], "little") == 64
