"""The tables that rules look up, as people type and save them."""

import io
import math
from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from entryage.files.document import read_document
from entryage.files.mapping import Mappings
from entryage.files.settings import TableForm
from entryage.files.yaml_text import Section
from entryage.plan.rates.lookups import Lookup, read_lookup, table_names
from entryage.problems import InputError
from tests.support.extracts import Merged, Styled, text, workbook

pytestmark = pytest.mark.usefixtures("unpacked_here")

SEX, CLASSES, NUMBER = ("M", "F"), ("general", "police_fire", "judges"), None
ONE, TWO, BY_SEX = [NUMBER], [NUMBER, NUMBER], [NUMBER, SEX]


class Declarations(Section):
    tables: dict[str, Lookup] = {}
    files: dict[str, TableForm] = {}


def read_in(folder, content, keys=ONE, own="", column=None, file="x.csv", mapping=""):
    (folder / "tables").mkdir(exist_ok=True)
    if content is not None:
        data = content.encode() if isinstance(content, str) else content
        (folder / "tables" / file).write_bytes(data)
    plan = folder / "plan.yaml"
    plan.write_text(f"tables:\n  x: {{{own}}}\nfiles:\n  tables/{file}: {{{mapping}}}\n")
    document = read_document(plan)
    declared = document.parse(Declarations)
    mappings = Mappings(declared.files, date(2025, 6, 30), document)
    return read_lookup("x", column, keys, declared.tables, folder / "tables", mappings)


@pytest.fixture
def read(tmp_path):
    return lambda *given, **options: read_in(tmp_path, *given, **options)


def parquet(**columns):
    pl.DataFrame(columns).write_parquet(file := io.BytesIO())
    return file.getvalue()


def percents(*values):
    return [Styled(x, "0%") for x in values]


VESTING = "Service,Vested\n5,50%\n6,60%\n7+,100%\n"
ONE_KEY = {
    "plain": (VESTING, {}),
    "falling": ("Service,Vested\n7 and over,1\n6,0.6\n5,0.5\n", {}),
    "dated": ("6/30/2025\n" + VESTING, {}),
    "no header": ("5,50%\n6,60%\n7+,100%\n", {}),
    "printed": (
        "Exhibit 4, vesting, in 2025\n\nService;Vested\n-----;-----\n5;0,5\n6;0,6 (1)\n7+;1\n\n"
        "(1) As amended in 2019\n",
        {},
    ),
    "utf-16": (VESTING.replace(",", "\t").encode("utf-16"), {}),
    "side by side": ("Service,Vested,Service,Vested\n5,50%,7,100%\n6,60%,,\n", {}),
    "remarks": ("Service,Vested,Remarks\n5,50%,since 2019\n6,60%,\n7,100%,\n", {}),
    "percent": ("Service,Vested (%)\n5,50\n6,60\n7,100\n", {"own": "unit: percent"}),
    "one sign": ("Service,Vested\n5,50%\n6,60\n7,100\n", {"own": "unit: percent"}),
    "line of units": ("Service,Vested\n(years),(%)\n5,50\n6,60\n7,100\n", {"own": "unit: percent"}),
    "per 1,000": ("Service,Vested\n5,500\n6,600\n7,1000\n", {"own": "unit: per_1000"}),
    "named column": (
        "Service,Other,Share Vested\n5,?,.5\n6,2,.6\n7,,1\n",
        {"column": "share_vested"},
    ),
    "two rows": (
        ",General,,Safety,\nService,Men,Women,Men,Women\n5,0,0,0,.5\n6,0,0,0,.6\n7,0,0,0,1\n",
        {"column": "safety_women"},
    ),
    "mapped": (
        "Plan,Months,V\nA,60,5\nA,72,6\nA,84,10\n",
        {
            "mapping": "columns: {Plan: ignore, Months: {unit: months}, V: {unit: tenths}}",
            "own": "between: step",
        },
    ),
    "fixed width": (
        "05050\n06060\n07100\n",
        {"mapping": "columns: {service: {at: 1-2}, vested: {at: 3-5, unit: percent}}"},
    ),
    "parquet": (parquet(service=[5, 6, 7], vested=[0.5, 0.6, 1.0]), {"file": "x.parquet"}),
    "workbook": (
        workbook(
            Cover=[["Vesting"], ["Year", 2025]],
            Table=[
                ["Vesting"],
                ["", "Service", "Vested"],
                *(["", 5 + n, x] for n, x in enumerate(percents(0.5, 0.6, 1))),
            ],
        ),
        {"file": "x.xlsx", "own": "unit: percent"},
    ),
    "one sheet": (
        workbook(A=[["s", "v"], [5, 0]], B=[["s", "v"], [5, 0.5], [6, 0.6], [7, 1]]),
        {"file": "all.xlsx", "own": "file: all.xlsx#B"},
    ),
    "inline": (None, {"own": "rows: {5: 50%, 6: 0.6, 7+: 100%}"}),
    "inline columns": (
        None,
        {"own": "columns: [a, b], rows: {5: [1, 50], 6: [1, 60], 7: [1, 100]}, unit: percent"}
        | {"column": "b"},
    ),
}


@pytest.mark.parametrize(("content", "options"), ONE_KEY.values(), ids=ONE_KEY)
def test_a_table_of_one_key_reads_as_the_clean_one(read, content, options):
    table = read(content, **options)
    assert (table.axes[0].keys, table.values) == ((5, 6, 7), (0.5, 0.6, 1))
    assert [table.at(x) for x in (0, 5.9, 6, 40)] == [0.5, 0.5, 0.6, 1]
    assert not table.is_dollars


WIDE = "Age,0-9,10+\n55,70%,80%\n56,75%,85%\n"
TWO_KEYS = {
    "wide": WIDE,
    "empty corner": WIDE.removeprefix("Age"),
    "falling": "Age,10 and over,0 to 9\n56,.85,.75\n55,.8,.7\n",
    "title with commas": "Factors, by age, and service\nAge,0,10\n55,.7,.8\n56,.75,.85\n",
    "caption": ",Service,\n" + WIDE,
    "key above": "Age,Service,\n" + WIDE.removeprefix("Age"),
    "shared word": WIDE.replace("0-9,10+", "Service 0-9,Service 10+"),
    "long": "Age,Service,Factor\n55,0-9,70%\n55,10+,80%\n56,0-9,75%\n56,10+,85%\n",
    "long, by the second": "Age,Service,Factor\n55,0-9,.7\n56,0-9,.75\n55,10+,.8\n56,10+,.85\n",
    "long, printed once": "Age,Service,Factor\n55,0-9,70%\n,10+,80%\n56,0-9,75%\n,10+,85%\n",
}


@pytest.mark.parametrize("content", TWO_KEYS.values(), ids=TWO_KEYS)
def test_a_table_of_two_keys_reads_as_the_clean_one(read, content):
    table = read(content, TWO, "between: step" * ("Factors" in content))
    assert [x.keys for x in table.axes] == [(55, 56), (0, 10)]
    assert table.values == (0.7, 0.8, 0.75, 0.85)


def test_a_merged_key_fills_its_rows(read):
    rows = [
        ["Age", "Sex", "q"],
        [Merged(55, down=1), "M", 1],
        ["", "F", 2],
        [56, "M", 3],
        [56, "F", 4],
    ]
    assert read(workbook(A=rows), BY_SEX, file="x.xlsx").values == (1, 2, 3, 4)


@pytest.mark.parametrize(
    ("content", "titles"),
    [
        (WIDE, ["Age", ""]),
        (TWO_KEYS["caption"], ["Age", "Service"]),
        (TWO_KEYS["key above"], ["Age", "Service"]),
        (TWO_KEYS["long"], ["Age", "Service"]),
        (WIDE.replace("Age", "Age / Service"), ["Age", "Service"]),
        (TWO_KEYS["empty corner"], ["", ""]),
    ],
)
def test_axes_have_the_files_titles_and_labels(read, content, titles):
    table = read(content, TWO)
    assert [x.title for x in table.axes] == titles
    assert table.axes[1].labels == ("0-9", "10+")


@pytest.mark.parametrize(
    ("labels", "keys"),
    [
        (["-2", "-1", "0"], (-2, -1, 0)),
        (["-10 to -6", "-5--1", "0+"], (-10, -5, 0)),
        (["Before 2011", "2011-2014", "2015 and later"], (2010, 2011, 2015)),
        (["Under 20", "20 - 24", "Over 24"], (19, 20, 25)),
        (["Up to 55", "55", "56"], (54, 55, 56)),
        (["0-5", "5-10", "10+"], (0, 5, 10)),
        (["Under $50,000", "$50,000-$99,999", "$100,000+"], (49_999, 50_000, 100_000)),
        (["70-79%", "80%-89%", "90% or more"], (0.7, 0.8, 0.9)),
        (["0-2.4", "2.5 but less than 7.5", "7.5 and over"], (0, 2.5, 7.5)),
    ],
)
def test_bands_and_consecutive_numbers_are_steps(read, labels, keys):
    down = read(text([["k", "v"], *zip(labels, (1, 2, 3), strict=True), ["See the statute."]]))
    across = read(text([["k", *labels], [0, 1, 2, 3]]), TWO)
    assert down.axes[0].keys == across.axes[1].keys == keys
    assert [down.at(x) for x in (-1e9, keys[1], (keys[1] + keys[2]) / 2, 1e9)] == [1, 2, 2, 3]


def test_an_age_may_be_a_tables_value(read):
    assert read("Year of birth,Age\nBefore 1960,66\n1960 and later,67\n").at(1975) == 67


def test_each_key_has_its_own_between(read):
    table = read("Age,0-9,10+\n55,70%,80%\n60+,90%,100%\n", TWO, "between: [linear, step]")
    assert [table.at(57, 9.5), table.at(59, 10), table.at(70, 30)] == approx([0.78, 0.96, 1])
    assert read("k;v\n0,5;1\n2,5;5\n", own="between: linear").at(1) == approx(2)


@pytest.mark.parametrize(
    "headers", ["Female,Male", "women,MEN", "F,M", "Female rate,Male rate", "Females (1),Males (1)"]
)
def test_the_sexes_go_by_any_of_their_names(read, headers):
    content = f"Age,{headers}\n55,1%,2%\n"
    table = read(content, BY_SEX)
    assert (table.axes[1].keys, table.values) == (SEX, (0.02, 0.01))
    men = read(content, column="male")
    assert (men.name, men.values) == ("x.male", (0.02,))


def test_a_code_that_the_table_lacks_has_no_value(read):
    for table in (
        read("Class,Cap\nPolice Fire,2\nGENERAL,1\n", [CLASSES]),
        read(
            "Class,Cap\nPF,2\nG,1\n",
            [CLASSES],
            mapping="codes: {Class: {PF: police_fire, G: general}}",
        ),
    ):
        assert table.axes[0].keys == CLASSES
        assert table.values[:2] == (1, 2)
        assert math.isnan(table.at("judges"))
    assert read("Class,5,6\ngeneral,1,2\njudges,3,4\n", [CLASSES, NUMBER]).at("judges", 5) == 3
    assert read("Married,Load\nTRUE,2\nFALSE,1\n", [("no", "yes")]).values == (1, 2)


def test_dollars_are_told_by_their_signs_or_their_unit(read):
    signed = read('Age,Premium\n64,"$1,200"\n65,($50.25)\n')
    assert (signed.values, signed.is_dollars) == ((1200, -50.25), True)
    assert read("Age,Premium\n64,1200\n", own="unit: dollars").is_dollars
    assert read(None, own="rows: {64: $1,200, 65: $400}").values == (1200, 400)


@pytest.mark.parametrize(
    ("options", "values"),
    [
        ({"own": "if_empty: 0"}, (0, 2, 0, 0, 5)),
        ({"own": "if_empty: 50, unit: percent"}, (0.5, 0.02, 0.5, 0.5, 0.05)),
        ({"own": "if_empty: nearest"}, (2, 2, 2, 5, 5)),
        ({"mapping": "columns: {b: {if_empty: ignore}}"}, (2, 2, 2, 5, 5)),
    ],
)
def test_if_empty_says_what_an_empty_cell_is(read, options, values):
    content = "k,a,b\n1,1,\n2,1,2\n3,1,N/A\n4,1,-\n5,1,5\n"
    assert read(content, column="b", **options).values == values
    assert len(read(content, column="a", **options).values) == 5


def test_rows_with_no_values_at_either_end_are_kept(read):
    table = read("k,v\nUnder 2,\n2,5\n3 and over,\n", own="if_empty: 0")
    assert table.values == (0, 5, 0)


def test_a_pair_that_a_long_table_lacks_is_empty(read):
    content = "Sex,Age,Rate\nM,55,1\nM,56,2\nF,56,4\n"
    assert read(content, [SEX, NUMBER], "if_empty: nearest").values == (1, 2, 4, 4)
    with pytest.raises(InputError, match="a row for Sex F and Age 55"):
        read(content, [SEX, NUMBER])


def test_what_is_left_out_is_noted(read):
    table = read(
        "Age,Rate,Source\n50-54,1,study\n60+,2,\nFrom the 2020 study.\n", own="between: step"
    )
    assert table.notes == (
        "tables/x.csv: left out as a footnote: row 4",
        "tables/x.csv: columns not read: Source",
        "tables/x.csv: nothing is between 50-54 and 60+, so the first holds there",
    )


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Age,q\n55,1\n60,2\n", {}, "key tables.x.between: expected between: linear or step"),
        ("Age,q\n1.5,1\n2.5,2\n", {}, "Age skips from 1.5 to 2.5"),
        ("Age,q\n50-54,1\n60-64,2\n", {}, "between: step, since"),
        ("Age,q\n55-59,1\n60,2\n", {"own": "between: linear"}, "has bands such as 55-59"),
        ("Age,q\n55,1\n56,\n", {}, "x.csv, row 3, column q: found nothing, expected a number, or"),
        ("Age,q\n55,1\n56,1O\n", {}, "row 3, column q: found '1O', expected a number"),
        ("Age,q\n55,1\n56,inf\n", {}, "found 'inf', expected a number"),
        ("Age,q\n55,#DIV/0!\n56,1\n", {}, "row 2, column q: found '#DIV/0!', expected a value"),
        ("Age,q\n5S,1\n56,1\n", {}, "row 2, column Age: found '5S', expected a number, or a band"),
        ("5S,1%\n56,1%\n", {}, "row 1: expected records below the header only"),
        ("Age,q\n55,about 1\n56,1\n", {}, "row 2, column q: found 'about 1', expected a number"),
        ("55,NaN\n56,1\n", {}, "row 1, column B: found nothing"),
        ("Age,5,6\nfifty,1,2\n56,1,2\n", {"keys": TWO}, "row 2, column Age: found 'fifty'"),
        ("q,Age\n0.1,55\n0.2,56\n", {"own": "between: step"}, "the key as the first column"),
        ("Age,q\n55,1\n5G,1\n", {}, "row 3, column Age: found '5G'"),
        ("Age,q\n55,1\n,1\n", {}, "row 3, column Age: found nothing"),
        ("Age,q\n55,1\n56,1\n55,2\n", {}, "row 4, column Age: found '55', expected each key once"),
        ("Age,q\n55-60,1\n58-62,1\n", {}, "found '58-62', expected a key that does not overlap"),
        ("Age,q\n55+,1\n56,1\n", {}, "does not overlap 55+"),
        ("Age,q\n55,1,5\n56,1\n", {}, "row 2: found '3 cells', expected 2 cells"),
        ("Age,q,q\n55,1,2\n", {}, "found 'q', expected each header once"),
        ("Age,q\n", {}, "expected a header row, and below it rows"),
        ("", {}, "x.csv"),
        ("Age,q (%)\n55,1\n", {}, "expected tables.x.unit: percent, as the file says"),
        ("Deaths per 1000\nAge,q\n55,1\n", {"own": "unit: percent"}, "tables.x.unit: per_1000"),
        ("In thousands\nAge,Cap\n55,$1\n", {}, "columns.Cap.unit: thousands, as the file says"),
        ("Age,1,2\n55,5%,6\n", {"keys": TWO}, "since only some cells have a % sign"),
        ("Age,q\n55,$5\n56,6%\n", {}, "found '6%', expected dollars"),
        ("Funded (%),COLA\n80,1%\n81,2%\n", {}, "found '80', expected a % sign"),
        ("k;v\n1;1.250\n", {}, "decimal_mark"),
        (",Age,q\n0,55,1\n1,56,2\n", {"column": "q"}, "Column A: ignore if it counts rows"),
        ("Age,Male,Femal\n55,1,2\n", {"keys": BY_SEX}, "row 1, column Femal: found 'Femal'"),
        ("Age,M,Men\n55,1,2\n", {"keys": BY_SEX}, "found 'Men', expected each key once"),
        ("Age,5,6,Total\n55,1,2,3\n", {"keys": TWO}, "found 'Total', expected a number, or a band"),
        ("Age,5,6\n55,1,2\n55,1,2\n", {"keys": TWO}, "row 3, column Age: found '55'"),
        ("a,s,q\n1,M,1\n1,F,1\n1,M,2\n", {"keys": BY_SEX}, "row 4, column s: found 'M'"),
        ("Class,q\ngenral,1\njudges,2\n", {"keys": [CLASSES]}, "the nearest is general"),
        (None, {}, "plan.yaml, line 2, key tables.x: expected `rows`, `file`, or one file"),
        (VESTING, {"own": "file: y.csv"}, "the nearest is x.csv"),
        (VESTING, {"own": "file: ../plan.yaml"}, "a file's name in tables/"),
        (VESTING, {"own": "file: x.csv#A"}, "expected a workbook"),
        (None, {"own": "rows: {5: 5O%}"}, "key tables.x.rows.5: found '5O%', expected a number"),
        (None, {"own": "rows: {5: 50%, 6: 60}"}, "found '60', expected a % sign"),
        (None, {"own": "rows: {5: [1, 2]}"}, "one value, or `columns`"),
        (None, {"own": "columns: [a, b], rows: {5: [$1,200, 2]}"}, "2 values, one for each"),
        (None, {"own": "file: x.csv, rows: {5: 1}"}, "either `file` or `rows`"),
        (None, {"own": "if_empty: near"}, "found 'near', expected a number, or nearest"),
        (None, {"own": "between: smooth"}, "'linear' or 'step'"),
    ],
)
def test_a_fault_is_refused_with_its_place_and_cause(read, content, options, message):
    with pytest.raises(InputError) as raised:
        read(content, **options)
    assert message in str(raised.value)


def test_of_two_sheets_or_files_neither_is_guessed(read):
    rows = [["Age", "q"], [55, 1]]
    with pytest.raises(InputError, match=r"found 'A, B'.* as in x\.xlsx#A"):
        read(workbook(A=rows, B=rows), file="x.xlsx")
    with pytest.raises(InputError, match=r"found 'x\.csv, x\.xlsx'"):
        read(VESTING)


SEXES = "Age,Male,Female\n55,1%,2%\n"


@pytest.mark.parametrize(
    ("content", "keys", "column", "expected"),
    [
        (SEXES, ONE, "femal", "a column of x (Male, Female); the nearest is Female"),
        (SEXES, ONE, None, "one of the columns of x (Male, Female), as in x.male, or a second key"),
        (SEXES, TWO, None, "one key and a column, since x has Male, Female"),
        (SEXES, BY_SEX, "male", "x with no column"),
        (SEXES, [SEX, NUMBER], None, "one key and a column"),
        (WIDE, ONE, None, "a second key, for the columns of x (0-9, 10+)"),
        (WIDE, BY_SEX, None, "a number as x's second key"),
        (VESTING, TWO, None, "one key, since x has one column of values"),
        (VESTING, [SEX], None, "a number as x's key"),
        ("Sex,q\nM,1\nF,2\n", ONE, None, "a code as x's key, which is M, F"),
        (TWO_KEYS["long"], ONE, None, "two keys, since x is by Age and Service"),
        (VESTING, [NUMBER] * 3, None, "one key or two"),
    ],
)
def test_a_call_that_does_not_suit_says_what_would(read, content, keys, column, expected):
    with pytest.raises(ValueError) as raised:  # noqa: PT011
        read(content, keys, column=column)
    assert str(raised.value).startswith(expected)


def test_names_are_those_declared_and_those_of_files(tmp_path):
    for name in ("a.csv", "b.XLSX", "mp-2021.xlsx", "t.xml", "readme.txt", "~$b.xlsx", "c.pdf"):
        (tmp_path / name).touch()
    assert table_names({"z": Lookup(), "a": Lookup()}, tmp_path) == ["z", "a", "b"]
    assert table_names({}, tmp_path / "absent") == []


def test_a_table_is_read_again_only_when_it_changes(read):
    assert read(VESTING) is read(VESTING)
    assert read(VESTING.replace("60%", "70%")).at(6) == 0.7
    assert read(VESTING, own="between: linear").at(5.5) == approx(0.55)


CELLS = [
    "",
    "",
    "1",
    "2",
    "3",
    "2+",
    "<2",
    "1-3",
    "5%",
    "$4",
    "M",
    "F",
    "Age",
    "-",
    "(%)",
    "a note",
]


@given(
    st.integers(1, 4).flatmap(
        lambda n: st.lists(st.lists(st.sampled_from(CELLS), min_size=n, max_size=n), max_size=5)
    ),
    st.sampled_from([ONE, TWO, BY_SEX, [SEX], [SEX, NUMBER]]),
    st.sampled_from([None, "male"]),
)
def test_any_file_gives_a_table_or_a_message(tmp_path_factory, rows, keys, column):
    folder = tmp_path_factory.mktemp("any")
    try:
        table = read_in(folder, text(rows), keys, "between: step, if_empty: nearest", column)
    except InputError:
        return
    except ValueError as error:
        message = str(error)
    else:
        assert table.grid.ndim == len(keys)
        return
    assert " x" in f" {message}"  # ours name the table
