"""Each census is screened against the last, and filled only by declared rules."""

from datetime import date

import openpyxl
import polars as pl
import pytest

from entryage.annual.inputs.census import take_in
from entryage.annual.inputs.files import Files
from entryage.census.reading import LastYear
from entryage.project import YearFolder
from tests.support.extracts import CLEAN, basis_of

CENSUS = "2026/census.csv"
RETIREE = "0013,retired,M,1958-03-17,general,,,,,48960\n"
AS_WIDOWER = "0013,beneficiary,M,1958-03-17,general,,,,,9000\n"
BOTH_PENSIONS = {"0013": 48960, "0013#2": 9000}
STRANGER = "0099,retired,F,1950-01-01,general,,,,,9000\n"
VETERAN = "0099,active,F,1970-01-01,general,,25,50000,,\n"


@pytest.fixture
def project(starter):
    starter.add_2026()
    return starter


def intake(project, year=2026):
    basis, last = basis_of(project, year), None
    if year > 2025:
        before = intake(project, year - 1)
        last = LastYear(before.census, before.filled, basis_of(project, year - 1).census_date)
    return take_in(Files(YearFolder(project.plan, year), basis.mappings), [basis], last)


def asked(project, year=2026):
    found = intake(project, year).questions
    return found.select("member_id", "question", "last_value", "value").rows()


def with_column(project, name, file, **values):
    census = pl.read_csv(project.plan / file, infer_schema=False)
    own = {key.removeprefix("_"): value for key, value in values.items()}
    column = pl.col("member_id").replace_strict(own, default=None).alias(name)
    census.with_columns(column).write_csv(project.plan / file)


def test_a_year_that_goes_as_usual_raises_no_question(project):
    project.edit(CENSUS, ",55200,", ",57000,")
    project.edit(CENSUS, ",48960", ",49939.20")
    project.edit(CENSUS, "0010,active", "0010,retired")
    project.edit(CENSUS, "1998-11-16,27.62,97600,167702.26,", ",,,,52000")
    project.edit(CENSUS, "0014,retired,F,1954-07-29", "0014,beneficiary,M,1950-01-01")
    project.edit(CENSUS, RETIREE.replace("48960", "49939.20"), "")
    project.write("2026/exits.csv", "member_id,reason\n0013,Deceased\n")
    assert asked(project) == []


@pytest.mark.parametrize(
    ("old", "new", "question"),
    [
        ("1994-11-02", "1994-02-11", ("0002", "birth_date", "1994-11-02", "1994-02-11")),
        ("0002,active,M", "0002,active,F", ("0002", "sex", "M", "F")),
        (",5.48,", ",4.48,", ("0002", "service", "4.48", "4.48")),
        (",5.48,", ",5.59,", ("0002", "service", "4.48", "5.59")),
        (",5.48,", ",5.58,", None),
        (",55200,", ",69001,", ("0002", "pay", "55200", "69001")),
        (",55200,", ",69000,", None),
        (",55200,", ",49000,", ("0002", "pay", "55200", "49000")),
        (",48960", ",4080", ("0013", "benefit", "48960", "4080")),
        (",48960", ",54000", ("0013", "benefit", "48960", "54000")),
        (",167702.26,", ",16770226,", ("0010", "balance", "167702.26", "16770226")),
        ("0013,retired", "0013,deferred", ("0013", "status", "retired", "deferred")),
        (RETIREE, "", ("0013", "vanished", "retired", None)),
        (RETIREE, RETIREE + VETERAN, ("0099", "service", None, "25")),
        (RETIREE, RETIREE + VETERAN.replace("25,50000", "0.5,31"), ("0099", "amount", None, "31")),
        (RETIREE, RETIREE + STRANGER, ("0099", "status", None, "retired")),
    ],
)
def test_one_change_raises_its_own_question(project, old, new, question):
    project.edit(CENSUS, old, new)
    assert asked(project) == [question] * bool(question)


def test_a_new_pension_is_compared_with_last_years_pay(project):
    project.edit(CENSUS, "0010,active", "0010,retired")
    project.edit(CENSUS, "167702.26,", ",520000")
    assert asked(project) == [("0010", "new_pension", "97600", "520000")]


def test_a_confirmation_lapses_when_the_value_changes(project):
    answers = '0002,pay,"99,000.00",yes\n0002,birth_date,1994-02-11 00:00:00,yes\n'
    project.write("2026/answers.csv", f"Member ID,Question,This year,Confirmed\n{answers}")
    project.edit(CENSUS, "1994-11-02", "1994-02-11")
    project.edit(CENSUS, ",55200,", ",99000,")
    assert intake(project).questions["is_confirmed"].to_list() == [True, True]
    project.edit(CENSUS, ",99000,", ",990000,")
    assert intake(project).questions["is_confirmed"].to_list() == [True, False]


def test_the_plan_sets_what_counts_as_a_jump(project):
    project.declare("screening: {pay_rise: 2%}")
    project.edit(CENSUS, ",55200,", ",57000,")
    assert asked(project) == [("0002", "pay", "55200", "57000")]


def test_a_two_digit_year_that_could_be_a_childs_or_a_widows_is_asked_about(project):
    project.edit("2025/census.csv", "1943-05-26", "26-May-21")
    assert asked(project, 2025) == [("0017", "century", None, "2021-05-26")]


@pytest.mark.parametrize(
    ("record", "ids"),
    [
        (RETIREE.replace("0013", "0099"), ["0013", "0099"]),
        ("13,deferred,M,1958-03-17,general,,,,,100\n", ["0013", "13"]),
        ("0013,active,M,1958-03-17,general,2025-01-06,0.4,30000,,\n", ["0013", "0013#2"]),
        (AS_WIDOWER, []),
    ],
    ids=["a copy", "without its zeros", "working and retired", "a survivor too"],
)
def test_one_person_with_two_records(project, record, ids):
    project.write("2025/census.csv", CLEAN + record)
    assert [row[:2] for row in asked(project, 2025)] == [(x, "two_records") for x in ids]
    assert len(intake(project, 2025).census) == 18


def test_a_social_security_number_finds_two_records_and_is_not_kept(project):
    project.declare("files: {census: {columns: {SSN: person_id}}}")
    same, nobody = (
        {"_0010": "078-05-1120", "_0013": "78051120", "_0017": "078051120"},
        "000-00-0000",
    )
    with_column(project, "SSN", "2025/census.csv", **same, _0001=nobody, _0002=nobody)
    assert [row[::3] for row in asked(project, 2025)] == [("0010", "0013"), ("0013", "0010")]
    assert "1120" not in str(intake(project, 2025).census.rows())


@pytest.mark.parametrize(
    ("then", "now", "exits", "records", "gone"),
    [
        (RETIREE, AS_WIDOWER + RETIREE, "", BOTH_PENSIONS, []),
        (AS_WIDOWER + RETIREE, RETIREE + AS_WIDOWER, "", BOTH_PENSIONS, []),
        (RETIREE + AS_WIDOWER, RETIREE, "0013,expiry", {"0013": 48960}, ["0013#2"]),
        (RETIREE + AS_WIDOWER, "", "13,death", {}, ["0013", "0013#2"]),
        (RETIREE, RETIREE.replace("retired", "Deceased"), "", {}, ["0013"]),
    ],
    ids=["widowed", "in another order", "one pension ends", "both end", "an exit as a status"],
)
def test_records_under_one_id_keep_their_identity(project, then, now, exits, records, gone):
    project.edit("2025/census.csv", RETIREE, then)
    project.edit(CENSUS, RETIREE, now)
    project.write("2026/exits.csv", f"member_id,reason\n{exits}")
    found = intake(project)
    own = found.census.filter(pl.col("member_id").str.starts_with("0013"))
    assert dict(own.select("member_id", "annual_benefit").rows()) == records
    assert (found.exits["member_id"].to_list(), len(found.questions)) == (gone, 0)


@pytest.mark.parametrize("year", [2025, 2026])
def test_zeros_that_excel_dropped_in_one_year_change_no_result(project, valued_project, year):
    file = project.plan / f"{year}/census.csv"
    census = pl.read_csv(file, infer_schema=False)
    census.with_columns(pl.col("member_id").cast(int)).write_csv(file)
    assert "only in leading zeros or case are written as they were then: 17" in project.succeed(
        "run"
    )
    assert project.totals("starter", 2026) == valued_project.totals("starter", 2026)
    assert project.query("FROM member_movements") == []


def test_a_newcomer_gets_back_the_zeros_that_the_others_lost(project):
    project.edit(CENSUS, "0001,", "18,active,F,2001-01-01,general,2026-01-05,0.5,40000,,\n1,")
    assert intake(project).census["member_id"][:2].to_list() == ["0018", "0001"]


def filled(project, year=2026):
    return intake(project, year).filled.select("member_id", "column_name", "value", "method").rows()


def test_missing_values_are_filled_by_the_first_rule_that_can(project):
    project.declare("""
        screening:
          fill:
            sex: [{use: last_year}, {value: M}]
            birth_date: {use: similar_members, by: [service]}
            service: [{use: last_year}, {use: hire_date}]
            annual_pay: [{use: similar_members, by: [sex, service]}, {use: similar_members}]""")
    project.edit(CENSUS, "0003,active,F", "0003,active,")
    project.edit(CENSUS, "2017-05-15,9.13", "2017-05-15,")
    newcomers = "0098,active,,2000-01-01,general,2025-12-30,,,,\n0099,active,M,,general,,6,,,\n"
    project.edit(CENSUS, RETIREE, RETIREE + newcomers)
    # Of those whose service was given, 0002 and 0004 have 5 to 9 years. No man has under 5.
    born = date(1986, 1, 30) + (date(1994, 11, 2) - date(1986, 1, 30)) / 2
    assert filled(project) == [
        ("0003", "service", "9.13", "last_year"),
        ("0003", "sex", "F", "last_year"),
        ("0098", "annual_pay", f"{762400 / 10:.0f}", "similar_members"),
        ("0098", "service", "0.5", "hire_date"),
        ("0098", "sex", "M", "value"),
        ("0099", "annual_pay", f"{(55200 + 71000) / 2:.0f}", "similar_members"),
        ("0099", "birth_date", str(born), "similar_members"),
    ]
    assert intake(project).doubt.in_doubt == 3


def test_a_value_that_replaces_a_filled_one_is_no_question(project):
    project.declare("screening: {fill: {sex: {value: M}}}")
    project.edit("2025/census.csv", "0001,active,F", "0001,active,")
    assert asked(project) == []


@pytest.mark.parametrize(
    ("rules", "cell", "message"),
    [
        ("{}", "", "or a rule in screening.fill.annual_pay"),
        ("{annual_pay: {value: 50000}}", "lots", "found 'lots', expected a number"),
        ("{annual_pay: {value: -5}}", "", "found '-5 (from the value -5)', expected 0 to"),
        ("{annual_pay: {value: lots}}", "55200", "a value that suits annual_pay"),
        ("{hire_date: {use: last_year}}", "55200", "the statuses to fill"),
    ],
)
def test_nothing_is_filled_without_a_sound_rule(starter, rules, cell, message):
    starter.declare(f"screening: {{fill: {rules}}}")
    starter.edit("2025/census.csv", ",55200,", f",{cell},")
    assert message in starter.problems()[0]


def test_first_year_pay_is_annualized_once_and_is_not_in_doubt(project):
    project.declare("screening: {annualize_pay: true}")
    project.edit("2025/census.csv", ",0.86,48500,", ",0.5,24000,")
    project.edit(CENSUS, ",1.86,48500,", ",0.9,48500,")
    assert filled(project, 2025) == [("0001", "annual_pay", "48000", "annualized")]
    assert (filled(project), intake(project, 2025).doubt.in_doubt) == ([], 0)


def test_a_few_days_pay_is_not_annualized(starter):
    starter.declare("screening: {annualize_pay: true}")
    starter.edit("2025/census.csv", ",0.86,48500,", ",0.01,900,")
    assert "too short to annualize" in starter.problems()[0]


def test_too_much_doubt_stops_the_run_until_the_staff_confirm_it(two_years):
    two_years.declare("screening: {fill: {sex: {value: M}}}")
    two_years.edit(CENSUS, ",55200,", ",99000,")
    two_years.edit(CENSUS, "0013,retired,M", "0013,retired,")
    two_years.edit(CENSUS, "0017,", "=1+1,")
    before = two_years.warehouse.read_bytes()
    result = two_years.invoke("run")
    assert (result.exit_code, two_years.warehouse.read_bytes() == before) == (1, True)
    assert "(screening.max_in_doubt), but 3 of 18 records (16.7%)" in result.output

    sent = two_years.root / "output/questions/starter/2026.xlsx"
    book = openpyxl.load_workbook(sent)
    assert [row[:5] for row in book["Questions"].values][1:] == [
        ("0017", "beneficiary", "vanished", "beneficiary", None),
        ("0002", "active", "pay", 55200, 99000),
    ]
    assert list(book["Filled values"].values)[1] == (
        "0013",
        "retired",
        "sex",
        None,
        "M",
        "the value M",
    )
    book["Questions"]["G2"] = book["Questions"]["G3"] = "Yes"
    book.save(sent)
    book.save(two_years.plan / "2026/answers.xlsx")

    assert "1 of 18 records (5.6%) are in doubt: filled 1" in two_years.succeed("run")
    assert two_years.query("SELECT member_id, question, is_confirmed FROM data_questions") == [
        ("0017", "vanished", True),
        ("0002", "pay", True),
    ]
    assert two_years.query("SELECT member_id, value FROM filled_values") == [("0013", "M")]
    assert sent.with_stem("2026-edited-1").exists()


def test_last_years_census_sent_again_stops_the_run(project):
    project.write(CENSUS, CLEAN)
    assert "10 of 17 records (58.8%) are in doubt: service 10" in project.problems()[0]


def test_an_id_stays_text_in_the_workbook(project):
    project.edit(CENSUS, "0013,", "=1+1,")
    project.invoke("check")
    sheet = openpyxl.load_workbook(project.root / "output/questions/starter/2026.xlsx")["Questions"]
    assert (sheet["A3"].value, sheet["A3"].data_type) == ("=1+1", "s")
