"""Tables are read as reports print them, and a fault is named by its cell."""

from math import inf

import pytest
import xlsxwriter

from entryage import InputError
from entryage.synthesis.published.labels import range_of
from tests.support.synthesis import project_of, tables_of

GRID = {"of": {"status": "active"}, "across": "service", "figures": ["members", "total_pay"]}
PRINTED = """
    Exhibit 4: active members
    ,,Years of service
    Attained Age,,0-4,5 & Up,Total
    Under 30,No.,3,-,3
    ,Pay,"$90,000",$ -,"$90,000"
    30-49,No.,1,2,3
    ,Pay,*,"120,000","120,000"

    Source: the plan's staff
"""
CELLS = {
    ((-inf, 30), (0, 5), "members"): 3,
    ((-inf, 30), (-inf, inf), "members"): 3,
    ((-inf, 30), (0, 5), "pay"): 90_000,
    ((-inf, 30), (-inf, inf), "pay"): 90_000,
    ((30, 50), (0, 5), "members"): 1,
    ((30, 50), (5, inf), "members"): 2,
    ((30, 50), (-inf, inf), "members"): 3,
    ((30, 50), (5, inf), "pay"): 120_000,
    ((30, 50), (-inf, inf), "pay"): 120_000,
}


def cells(project):
    return {(x.cell.age, x.cell.years, x.measure): x.value for x in tables_of(project).printed}


def test_a_grid_with_a_title_captions_dashes_and_a_footnote(tmp_path):
    project = project_of(tmp_path, {"tables": {"actives": GRID}}, actives=PRINTED)
    assert cells(project) == CELLS
    assert [x.rpartition("/")[2] for x in tables_of(project).notes] == [
        "actives.csv: row 9 is not read: Source: the plan's staff"
    ]


def test_a_grid_in_a_workbook(tmp_path, unpacked_here):
    project = project_of(tmp_path, {"tables": {"actives": GRID}})
    with xlsxwriter.Workbook(project.plan / "2025/synthesis/actives.xlsx") as book:
        book.add_worksheet("Cover").write(0, 0, "Member data")
        sheet = book.add_worksheet("Grid")
        for n, row in enumerate([["Age/Service", 0, "1+"], [40, 2, 1], [None, 1234.5, 60000]]):
            sheet.write_row(n + 2, 1, row)
    assert cells(project) == {
        ((40, 41), (0, 1), "members"): 2,
        ((40, 41), (1, inf), "members"): 1,
        ((40, 41), (0, 1), "pay"): 1234.5,
        ((40, 41), (1, inf), "pay"): 60_000,
    }


def test_a_grand_total_and_a_column_of_remarks_are_left_out(tmp_path):
    table = "Status,Members,Remarks\nActive,3,page 4\nRetired,2,\nTotal,5,\n"
    found = tables_of(project_of(tmp_path, t=table))
    assert [(x.cell.statuses, x.value) for x in found.printed] == [
        (("active",), 3),
        (("retired",), 2),
    ]
    assert found.notes[0].endswith("t.csv: the column Remarks is not read")


def test_a_reports_own_words_and_labels_printed_once(tmp_path):
    table = """
        Status,Gender,Age Group,Number,Total Annual Pensions
        Service Retirees,Male,60-69,2,30000
        ,,70-79,1,10000
        ,Female,60-69,3,40000
    """
    found = tables_of(project_of(tmp_path, t=table)).printed
    assert [
        (x.cell.of("sex"), x.cell.age.low, x.value) for x in found if x.name == "total_benefit"
    ] == [
        (("M",), 60, 30_000),
        (("M",), 70, 10_000),
        (("F",), 60, 40_000),
    ]
    assert {x.cell.statuses for x in found} == {("retired",)}


def test_monthly_totals_in_thousands_become_dollars_a_year(tmp_path):
    table = "status,members,total_monthly_benefit,average_monthly_benefit\nretired,4,6,1500\n"
    project = project_of(tmp_path, {"tables": {"t": {"totals_in": "thousands"}}}, t=table)
    assert [x.value for x in tables_of(project).printed] == [4, 72_000, 18_000]


@pytest.mark.parametrize(
    ("label", "others", "ends"),
    [
        ("5-9", ["10-14"], (5, 10)),
        ("0-1", ["1-2"], (0, 1)),
        ("4-5", ["5-9"], (4, 5)),
        ("0-4", ["0", "1", "4", "5-9"], (0, 5)),  # a subtotal
        ("3", ["3-4"], (3, 4)),
        ("< 20", [], (-inf, 20)),
        ("65 & Over", [], (65, inf)),
        ("0-4.99", ["5-9.99"], (0, 5)),
        ("2.5-7.5", ["7.5-10"], (2.5, 7.5)),
    ],
)
def test_a_band(label, others, ends):
    assert range_of(label, [label, *others]) == ends


def test_bands_by_the_nearest_year_start_half_a_year_sooner(tmp_path):
    settings = {"age_counted": "nearest", "service_counted": "nearest"}
    table = "status,age,service,members\nactive,40-44,5-9,1\n"
    assert cells(project_of(tmp_path, settings, t=table)) == {
        ((39.5, 44.5), (4.5, 9.5), "members"): 1
    }


def test_years_of_retirement_are_counted_back_from_the_valuation_date(tmp_path):
    table = "status,retirement_year,members\nretired,2010-2014,1\n"
    [figure] = tables_of(project_of(tmp_path, t=table)).printed
    assert figure.cell.years == pytest.approx((10.5, 15.5), abs=0.01)


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        (
            "status,members,averge_age\nactive,1,40",
            "expected a label or a figure; the nearest is average_age",
        ),
        (
            "status,members\nworking,1",
            "row 2, column status: found 'working', expected one of active",
        ),
        ("status,members\n,1", "row 2, column status: found nothing, expected a status"),
        ("age,members\n40,1", "expected a status, in a column or under `of`"),
        (
            "status,members\nactive,1.5",
            "row 2, column members: found '1.5', expected a whole number",
        ),
        ("status,members\nactive,many", "row 2, column members: found 'many', expected a number"),
        (
            "status,members\nactive,(5)",
            "row 2, column members: found '(5)', expected a number that is not negative",
        ),
        (
            "status,members\nactive,1,250",
            "row 2, column C: found '250', expected a header over this cell",
        ),
        ("status,age,members\nactive,5-Sep,1", "row 2, column age: found '5-Sep', expected a band"),
        (
            "status,service,members\nretired,5-9,1",
            "found '5-9', expected service only for active or deferred",
        ),
        (
            "status,members\nactive,1\nactive,2",
            "found '2', expected one members for these labels; row 2 has another",
        ),
        ("status,age,members\nactive,9-May,1", "A spreadsheet may have made a date of it"),
        ("status,members\nactive,$45000", "If it is an amount, name it in the table's `figures`"),
        (
            "Status,Amount\nactive,1",
            "row 1, column Amount: found 'Amount', expected a label or a figure",
        ),
        (
            "status,age,members\nactive,40,1\nMales\nactive,50,1",
            "row 3, column status: found 'Males', expected a column headed sex",
        ),
        (
            "status,age,members\nactive,40,5\nactive,50,5\nactive,Total,100",
            "row 4, column members: found '100', expected what its cells come to, 10.",
        ),
        (
            "status,sex,members,average_pay\nactive,M,1,40000\nactive,F,3,60000\nactive,,4,550000",
            "found '550000', expected what its cells come to, 55,000.",
        ),
        ("a,b\n1,2", "expected a header row"),
    ],
)
def test_a_fault(tmp_path, table, problem):
    with pytest.raises(InputError) as raised:
        tables_of(project_of(tmp_path, t=table))
    assert problem in str(raised.value)


def test_a_row_of_a_grid_that_has_lost_a_line_is_refused(tmp_path):
    table = "age,0-4,5+\n30-39,1,2\n40-49,3,4\n,90000,120000\n"
    with pytest.raises(InputError, match="row 2: expected a line for each of members, total_pay"):
        tables_of(project_of(tmp_path, {"tables": {"t": GRID}}, t=table))


def test_every_file_and_setting_at_fault_is_named_at_once(tmp_path):
    settings = {"tables": {"a": {}, "b": {}, "c": {"across": "height"}}, "tiers": {"police": {}}}
    with pytest.raises(InputError) as raised:
        tables_of(project_of(tmp_path, settings, a="status,members\nactive,x\nretired,y\n"))
    places = [(x.file.name, x.column, x.value) for x in raised.value.problems]
    assert places == [
        ("a.csv", "members", "x"),
        ("a.csv", "members", "y"),
        ("b.csv", None, None),
        ("synthesis.yaml", "tables.c.across", "height"),
        ("synthesis.yaml", "tiers.police", "police"),
    ]


def test_a_table_that_is_not_listed_is_noted(tmp_path):
    project = project_of(tmp_path, {"tables": {}}, forgotten="status,members\nactive,1\n")
    [note] = tables_of(project).notes
    assert note.endswith("forgotten.csv is not read, since `tables` does not list it")
