"""What the reports say, and that the three forms and the warehouse agree."""

import re
from html import unescape

import openpyxl
import pytest
from pypdf import PdfReader
from pytest import approx

from assets.printing.reports import Reader
from entryage.reports.document import Table, text_of
from entryage.reports.figures import Figure, dollars, percent
from tests.support.reports import build, figures, read_warehouse, row, titled

VALUATIONS = [
    (plan, year, scenario)
    for plan, years in (("lafpp", (2002, 2009, 2015, 2016)), ("trsl", (2015, 2016)))
    for year in years
    for scenario in ("baseline", "certified")
]


@pytest.fixture(scope="module")
def reports(demo):
    with read_warehouse(demo) as db:
        readers = {plan: Reader(db, plan) for plan in ("lafpp", "trsl")}
        return {
            (*key, name): build(demo, readers[key[0]], *key[1:], name)
            for key in VALUATIONS
            for name in ("funding", "gasb")
        }


@pytest.fixture
def segal(reports):
    return reports["lafpp", 2016, "certified", "funding"]


def test_the_index_links_every_report_in_every_form(demo):
    links = re.findall(r'href="([^"]+)"', (demo.reports / "index.html").read_text())
    files = (file for file in demo.reports.glob("*/*/**/[!.]*.*"))
    lafpps_what_ifs, sfers, comparisons = 2 * 2, 8, 8
    assert len(links) == 3 * (2 * len(VALUATIONS) + lafpps_what_ifs + sfers + comparisons)
    assert sorted(links) == sorted(file.relative_to(demo.reports).as_posix() for file in files)


def test_the_summary_says_what_moved_and_why(segal):
    """The figures are those of Segal's summary and Exhibit G."""
    text = " ".join(titled(segal, "What moved, and why").blocks)
    for said in (
        "The funded ratio rose from 91.45% to 93.87%.",
        "fell from $1.57 billion to $1.15 billion. Had every assumption held, it would be $1.49",
        "lowered most by smaller pay increases than assumed ($186.0 million), smaller cost-of",
        "payroll growing more slowly than the payments (0.56 points)",
        "puts this rate into effect for the year from July 1, 2017",
        "earned 0.91% on market value, against 7.50% assumed",
        "a net loss of $586.5 million",
    ):
        assert said in text


@pytest.mark.parametrize(
    ("exhibit", "label", "printed"),
    [
        ("Members over time", "2016", [13_050, 1_243, 128, 12_819, 0.99]),  # Chart 1
        ("Investment experience", "Average assets", [None, 18_217_795_590, 16_788_524_703]),
        ("Investment experience", "Gain or (loss)", [-1_240_953_883, 14_924_932, 17_729_644]),
        ("Investment returns over time", "2016", [172_083_839, "0.91%", 1_381_259_601, "7.58%"]),
        ("Investment returns over time", "2008", [-776_503_003, None, 1_414_391_128, None]),
        ("Investment returns over time", "5-year average", ["7.17%", "6.64%"]),  # Chart 11
        ("Investment returns over time", "10-year average", ["5.76%", "6.55%"]),
        (
            "Schedule of funding progress",
            "2012",
            [None, None, 2_778_920_000, "83.68%", None, "207.09%"],
        ),
        ("Volatility ratios", "2016", [12.2, 13.4]),  # Chart 18
        ("Statement of net position", "Total assets", [19_021_666_103, 19_223_436_342, None]),
        ("Statement of net position", "Total liabilities", [-481_986_123, -486_335_640, None]),
        ("Actuarial value of assets", "Valuation assets", [17_645_338_395, 16_770_060_026, None]),
        ("Actuarial balance sheet", "Future employer normal costs", [2_717_968_964]),
    ],
)
def test_an_exhibit_matches_segals(segal, exhibit, label, printed):
    for ours, theirs in zip(row(segal, exhibit, label), printed, strict=True):
        if isinstance(theirs, str):
            assert str(ours) == theirs
        elif theirs is not None:
            assert ours.value == approx(theirs, abs=8 if abs(theirs) > 1e6 else 0.05)


@pytest.mark.parametrize(
    ("year", "name", "exhibit", "label", "printed"),
    [
        (2016, "funding", "Pension and health contributions together", "July 15", "44.16%"),
        (2016, "funding", "Pension and health contributions together", "Biweekly", "45.65%"),
        (
            2016,
            "funding",
            "Health: the employer's contribution",
            "With interest (July 15)",
            "12.31%",
        ),
        (2016, "funding", "Health: schedule of funding progress", "2002", "66.37%"),
        (
            2016,
            "funding",
            "Health: development of the unfunded liability",
            "Investment return",
            "$2,804,712",
        ),
        (
            2016,
            "funding",
            "Health: participants",
            "Retired",
            "7,623",
        ),
        (2016, "gasb", "Health: net OPEB obligation", "2016", "$132,506,354"),
        (2009, "gasb", "Schedule of funding progress", "2009", "96.22%"),
        (2002, "funding", "Settlements", "2002", "$6,755,118"),
    ],
)
def test_health_and_earlier_years_have_their_exhibits(reports, year, name, exhibit, label, printed):
    assert printed in map(str, row(reports["lafpp", year, "certified", name], exhibit, label))


def test_a_gasb_report_follows_the_years_standards(reports):
    old, new = (reports["lafpp", year, "baseline", "gasb"] for year in (2009, 2016))
    assert (old.title, new.title) == ("GASB 25, 27, 43 and 45", "GASB 67, 68, 43 and 45")
    assert ["Net pension liability" in [x.title for x in y.sections] for y in (old, new)] == [
        False,
        True,
    ]


def test_the_average_return_matches_trsls(reports):
    report = reports["trsl", 2016, "certified", "funding"]
    assert [*map(str, row(report, "Investment returns over time", "5-year average"))] == ["9.85%"]


@pytest.mark.parametrize(
    ("name", "exhibit"),
    [
        ("funding", "Accrued liability"),
        ("funding", "Actuarial balance sheet"),
        ("funding", "Statement of changes in net position"),
        ("funding", "Actuarial value of assets"),
        ("funding", "Reconciliation of members"),
        ("funding", "Amortization layers"),
        ("gasb", "Pension expense"),
        ("gasb", "Reconciliation of pension expense"),
        ("gasb", "Deferred outflows and inflows of resources"),
        ("gasb", "Allocation to employers"),
    ],
)
def test_a_table_foots(reports, name, exhibit):
    """Each total is the rows since the last, with or without that one."""
    checked = 0
    for table in titled(reports["trsl", 2016, "baseline", name], exhibit).blocks:
        for n in range(1, len(table.header)) if isinstance(table, Table) else ():
            last, since = 0, []
            for each in (x for x in table.rows if isinstance(x.cells[n], Figure)):
                amount = each.cells[n].value
                if each.style == "total" and since:
                    assert amount in (
                        approx(sum(since), abs=0.5),
                        approx(last + sum(since), abs=0.5),
                    )
                    checked += 1
                last, since = (amount, []) if each.style == "total" else (last, [*since, amount])
    assert checked


def test_supplied_figures_and_synthetic_censuses_are_marked(reports, segal):
    baseline = reports["lafpp", 2016, "baseline", "funding"]
    assert str(row(segal, "Key results", "Actuarial accrued liability")[0]) == "$18,798,510,534†"
    assert not row(baseline, "Key results", "Actuarial accrued liability")[0].is_supplied
    years = (row(baseline, "Schedule of funding progress", year)[1] for year in ("2014", "2015"))
    assert [aal.is_supplied for aal in years] == [True, False]
    assert (baseline.warning, segal.warning) == (
        "Synthetic census.",
        "Synthetic census. Supplied liabilities.",
    )


def test_the_gasb_summary_says_where_the_first_year_is_doubtful(reports):
    def said(plan, scenario):
        text = " ".join(titled(reports[plan, 2016, scenario, "gasb"], "What moved, and why").blocks)
        return "that actuary's model and this one" in text, "No deferrals from before 2015" in text

    assert said("lafpp", "baseline") == (True, True)
    assert said("lafpp", "certified") == (False, True)
    assert said("trsl", "certified") == (False, False)


def test_a_first_year_has_no_comparison_or_experience(reports):
    first = reports["trsl", 2015, "baseline", "funding"]
    assert titled(first, "Key results").blocks[0].header == ["Item", "2015"]
    assert "The year's experience" not in [section.title for section in first.sections]


def test_each_employer_has_a_page(demo, reports):
    shares = demo.query(
        "SELECT employer, npl FROM employer_shares WHERE year = 2016 AND scenario = 'baseline'"
    )
    report = reports["trsl", 2016, "baseline", "gasb"]
    assert len(shares) > 30
    for employer, npl in shares:
        assert titled(report, employer).has_own_page
        assert row(report, employer, "Share of the net pension liability")[0].value == npl


def test_no_report_can_read_a_members_row_or_show_one_persons_pay(demo, reports):
    with read_warehouse(demo) as db, pytest.raises(ValueError, match="members' own data"):
        Reader(db, "lafpp")("member_liabilities", 2016)
    _, members, pay, *_ = titled(
        reports["lafpp", 2016, "baseline", "funding"], "Members: Tier 2"
    ).blocks
    cells = [
        (count.value < 3, average == "*")
        for counts, averages in zip(members.rows, pay.rows, strict=True)
        for count, average in zip(counts.cells[1:], averages.cells[1:], strict=True)
        if count
    ]
    assert set(cells) == {(True, True), (False, False)}


@pytest.mark.parametrize(("plan", "name"), [("lafpp", "funding"), ("trsl", "gasb")])
def test_the_page_and_the_workbook_hold_every_figure(demo, reports, plan, name):
    report, file = (
        reports[plan, 2016, "certified", name],
        demo.reports / plan / "2016/certified" / name,
    )
    sections = file.with_suffix(".html").read_text().split("<section ")[1:]
    sheets = openpyxl.load_workbook(file.with_suffix(".xlsx"), read_only=True).worksheets[1:]
    for exhibit, section, sheet in zip(report.exhibits, sections, sheets, strict=True):
        cells = re.findall(r"<t[dh][^>]*>(.*?)</t[dh]>", section)
        shown = {unescape(re.sub("</?span>", "", cell)) for cell in cells}
        assert set(map(str, figures(exhibit))) <= shown
        numbers = [
            x for line in sheet.iter_rows() for x in line if isinstance(x.value, int | float)
        ]
        for figure, cell in zip(figures(exhibit), numbers, strict=False):
            assert (cell.value, cell.number_format) == (approx(figure.value), figure.number_format)
        assert len(numbers) >= len(figures(exhibit))


def test_the_pdf_holds_every_figure_on_numbered_pages(demo, reports):
    report = reports["lafpp", 2016, "baseline", "gasb"]
    pages = [
        page.extract_text()
        for page in PdfReader(demo.reports / "lafpp/2016/baseline/gasb.pdf").pages
    ]
    for number, text in enumerate(pages[1:], 2):
        assert f"Page {number} of {len(pages)}" in text
        assert "Synthetic census." in text
    printed = "".join("".join(pages).split())
    assert [
        x for each in report.exhibits for x in map(text_of, figures(each)) if x not in printed
    ] == []


@pytest.mark.parametrize(
    ("figure", "text", "number_format"),
    [
        (dollars(-1234.5001), "($1,235)", "$#,##0_);($#,##0)"),
        (dollars(-0.4), "$0", "$#,##0_);($#,##0)"),
        (percent(0.31756, True), "31.76%†", '#,##0.00%"†"_);(#,##0.00%)"†"'),
    ],
)
def test_a_figure_is_shown_as_an_accountant_would(figure, text, number_format):
    assert (str(figure), figure.number_format) == (text, number_format)
