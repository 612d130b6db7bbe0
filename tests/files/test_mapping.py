"""A plan declares its own names, codes and units, and `check` proposes them."""

import re

import polars as pl
import pytest
import yaml
from polars.testing import assert_frame_equal

import entryage
from entryage.annual.inputs.files import Files, read_financials
from entryage.funding.assets.financials import changes_of
from entryage.plan.types import PENSION
from entryage.project import YearFolder
from entryage.tables.catalog import FILES
from tests.support.extracts import BODY, CLEAN, HEADER, PLAN, basis_of, read, respelled, text
from tests.support.projects import Workspace

THEIRS = [
    *("EMP_NO", "MBR_STAT", "Gender", "DOB", "Plan", "Hire Dt"),
    *("SVC_MOS", "MO_SAL", "Acct Bal (cents)", "Monthly Benefit"),
]
STATUS_CODES = {
    "active": "A",
    "deferred": "TV",
    "refund_due": "N",
    "retired": "R",
    "disabled": "DIS",
    "beneficiary": "B",
}
NAME, SSN = "Zebulon Quist", "078-05-1120"
MAPPING = """
files:
  census:
    columns:
      EMP_NO: member_id
      MBR_STAT: status
      Gender: sex
      DOB: birth_date
      Plan: tier
      Hire Dt: hire_date
      SVC_MOS: {holds: service, unit: months}
      MO_SAL: {holds: annual_pay, unit: monthly}
      Acct Bal (cents): {holds: account_balance, unit: cents}
      Monthly Benefit: {holds: annual_benefit, unit: monthly}
    codes:
      status: {A: active, TV: deferred, N: refund_due, R: retired, DIS: disabled, B: beneficiary}
      sex: {1: M, 2: F}
      tier: {G: general}
"""
STATEMENTS = """Starter Plan,,
Statement of changes in fiduciary net position,,
,"June 30, 2025","June 30, 2024"
ADDITIONS,,
Employer,"$104,000","$99,000"
Plan members,"51,900","50,000"
Total contributions,"155,900","149,000"
Net appreciation in fair value,"250,400","1,000"
Interest and dividends,"40,000","1,000"
Less investment expense,"(11,200)","(1,000)"
Net investment income,"279,200","1,000"
Securities lending,--,5
DEDUCTIONS,,
Benefit payments,"147,500","1,000"
Refunds of contributions,"3,900","1,000"
Administrative expenses,"3,700","1,000"
Net increase,"280,000","1,000"
"Net position, beginning of year","3,270,000","1,000"
"Net position, end of year","$3,550,000","$3,270,000"
"""


def extract():
    rows = respelled(
        ["status"], STATUS_CODES.get, ["sex"], {"M": 1, "F": 2}.get, ["tier"], lambda _: "G",
        ["service"], lambda x: round(12 * float(x), 2),
        ["annual_pay", "annual_benefit"], lambda x: float(x) / 12,
        ["account_balance"], lambda x: round(100 * float(x)),
    )  # fmt: skip
    return [["Name", "SSN", *THEIRS], *([NAME, SSN, *row] for row in rows[1:])]


def clean_census():
    return entryage.read_census(PLAN / "2025/census.csv", entryage.load_basis(PLAN, 2025))


def paste_proposal(project, *answers):
    """As a user would, with `answers` in place of the question marks."""
    printed = project.invoke("check").output
    proposal = re.search(r"^files:\n(  .*\n)+", printed, re.MULTILINE)[0]
    for answer in answers:
        proposal = proposal.replace(": '?'", f": {answer}", 1)
    project.write("plan.yaml", (PLAN / "plan.yaml").read_text() + proposal)
    return printed


def statements(project):
    return read_financials(Files.of(YearFolder(project.plan, 2025)), basis_of(project), None)


def test_an_extract_gives_the_clean_results_and_leaves_no_names_behind(valued_project, tmp_path):
    project = Workspace(tmp_path / "project", dagster=True)
    project.add_starter()
    project.write("2025/census.csv", text(extract()))
    printed = project.invoke("run").output
    project.declare(MAPPING + "screening: {fill: {sex: {value: M}}}")
    project.edit("2025/census.csv", "0002,A,1", "0002,A,")
    printed += project.succeed("run")
    assert project.totals("starter", 2025) == valued_project.totals("starter", 2025)

    assert "columns not read: Name, SSN" in printed
    stored = [printed, str(project.contents())]
    for file in filter(lambda x: x.is_file(), (project.root / "output").rglob("*")):
        stored.append(file.read_bytes().decode("latin-1"))
        if file.suffix == ".parquet":
            stored.append(pl.read_parquet(file).write_json())
        elif file.parent.parent.name == "questions" and file.suffix == ".xlsx":
            stored.append(str(pl.read_excel(file, sheet_id=0, infer_schema_length=0)))
    assert any("member_id" in each for each in stored)
    assert not any(secret in each for each in stored for secret in ("Zebulon", SSN))


@pytest.mark.parametrize(
    "rows",
    [
        [[NAME, SSN, "Tier 1", *row] for row in BODY],
        [["Name", "SSN", *HEADER], [NAME, "Jr", SSN, *BODY[0]]],
        [["Name", "SSN", *HEADER], [NAME, "", *BODY[0][:7], SSN, "", ""]],
    ],
    ids=["no header", "shifted cells", "the wrong column"],
)
def test_no_message_holds_a_name_or_a_social_security_number(starter, rows):
    starter.write("2025/census.csv", text(rows))
    result = starter.invoke("check")
    assert (result.exit_code, "Zebulon" in result.output, SSN in result.output) == (1, False, False)


def test_pasting_checks_proposals_gives_the_clean_census(starter):
    starter.write("2025/census.csv", text(extract()))
    assert "found 'DOB', expected a column named birth_date" in paste_proposal(starter)
    printed = paste_proposal(starter, "refund_due", "F", "M")
    assert "row 2, column MBR_STAT (status): found 'A', expected one of active" in printed
    starter.succeed("check")
    assert (
        yaml.safe_load((starter.plan / "plan.yaml").read_text())["files"]["census"]["columns"]
        == yaml.safe_load(MAPPING)["files"]["census"]["columns"]
    )
    census = entryage.read_census(starter.plan / "2025/census.csv", basis_of(starter))
    assert_frame_equal(census, clean_census(), abs_tol=1e-9, rel_tol=1e-12)


def test_a_unit_goes_with_its_header_so_a_clean_year_is_not_scaled(starter):
    starter.declare(MAPPING)
    assert_frame_equal(read(starter, CLEAN), clean_census())


@pytest.mark.parametrize(
    ("old", "new", "name", "unit"),
    [
        ("annual_benefit", "Benefit (monthly)", "annual_benefit", "monthly"),
        ("annual_pay", "Bi-weekly pay", "annual_pay", "biweekly"),
        ("account_balance", "Balance (cents)", "account_balance", "cents"),
        ("annual_pay", "Pay", "annual_pay", "monthly"),
        ("service", "Service Months", "service", "months"),
    ],
)
def test_a_unit_in_a_header_must_be_declared(starter, old, new, name, unit):
    with pytest.raises(entryage.InputError, match=f"unit: {unit}, as the file says"):
        read(
            starter,
            "All amounts are monthly\n" + CLEAN.replace(old, new),
            f"{{columns: {{{new}: {name}}}}}",
        )


def test_parts_add_up_and_codes_stand_for_numbers(starter):
    rows = "member_id,status,sex,birth_date,Years,Months,Base,COLA,Option\n"
    rows += "1,retired,M,1950-01-01,20,6,900,100,J50\n2,retired,M,1950-01-01,,,900,,life\n"
    columns = (
        "Years: service, Months: {adds_to: service, unit: months}, Option: survivor_share, "
        "Base: annual_benefit, COLA: {adds_to: annual_benefit, unit: monthly}"
    )
    codes = "survivor_share: {J50: 50%, LIFE: 0}"
    census = read(starter, rows, f"{{columns: {{{columns}}}, codes: {{{codes}}}}}")
    found = census.select("service", "annual_benefit", "survivor_share").rows()
    assert found == [(20.5, 2100, 0.5), (None, 900, 0)]
    with pytest.raises(entryage.InputError, match=r"row 2, .* expected a number in COLA"):
        read(starter, rows.replace(",100,", ",x,"))


def test_a_later_year_can_change_the_mapping(starter):
    starter.add_2026("changes: {files: {census: {columns: {Born: birth_date}}}}")
    starter.edit("2026/census.csv", "birth_date", "Born")
    assert "Warning" not in starter.succeed("check")


def test_parts_have_their_own_settings_and_codes_can_drop_rows(starter):
    actives = [[row[0], *row[2:4], *row[6:8]] for row in BODY[:10]]
    files = {
        "ACT_0625.csv": [["member_id", "sex", "birth_date", "service", "Amount"], *actives],
        "others.csv": [HEADER, *BODY[10:], ["0099", "X", "?", "never", "", "", "", "", "", ""]],
    }
    part = "{constants: {status: active}, columns: {Amount: annual_pay}}"
    census = read(starter, files, f"{{codes: {{status: {{X: ignore}}}}, parts: {{act*: {part}}}}}")
    same = pl.exclude("hire_date", "account_balance")
    assert_frame_equal(census.select(same), clean_census().select(same))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("{cencus: {}}", "key files.cencus: found 'cencus', expected one of census, exits"),
        ("{census: {colums: {}}}", "the nearest is columns"),
        (
            "{census: {columns: {DOB: birthday}}}",
            "DOB: found 'birthday', expected one of member_id",
        ),
        ("{census: {columns: {annual_pay: {unit: months}}}}", "a unit that suits annual_pay"),
        ("{census: {columns: {service: {unit: monthly}}}}", "a unit that suits service"),
        ("{census: {columns: {service: {unit: fortnights}}}}", "expected one of annual,"),
        ("{census: {columns: {sex: {if_empty: M}}}}", "a rule under screening.fill instead"),
        ("{census: {columns: {Pct: survivor_share}}}", "the column Pct, which files.census.col"),
        ("{census: {codes: {status: {A: working}}}}", "status.A: found 'working', expected one of"),
        ("{census: {constants: {tier: gold}}}", "found 'gold', expected one of general"),
        ("{census: {encoding: rot13}}", "the name of a text encoding"),
    ],
)
def test_a_faulty_mapping_is_named(starter, settings, message):
    starter.declare(f"files: {settings}")
    [problem] = starter.problems()
    assert message in problem


def test_a_scenario_cannot_read_the_files_its_own_way(starter):
    starter.write("2025/scenarios/odd.yaml", "changes: {screening: {annualize_pay: true}}")
    assert "scenarios share their data" in starter.problems()[0]


def test_monthly_amounts_taken_for_annual_are_warned_of(starter):
    starter.write("2025/census.csv", text(extract()))
    starter.declare(MAPPING.replace("unit: monthly", "unit: annual"))
    printed = starter.succeed("check")
    assert "pensions of 12,542 a year, but the statements paid 147,500" in printed
    assert "pay of 63,533 a year, but covered_payroll is 742,000" in printed


def test_statements_as_printed_give_the_clean_figures(starter):
    clean = changes_of(statements(starter), PENSION)
    starter.write("2025/financials.csv", STATEMENTS)
    paste_proposal(starter)
    paste_proposal(starter)
    assert "June 30, {year}" in (starter.plan / "plan.yaml").read_text()
    lines = statements(starter)
    assert changes_of(lines, PENSION) == clean
    assert lines.filter(item="refunds")["description"].item() == "Refunds of contributions"


def test_a_heading_tells_two_lines_of_one_wording_apart(starter):
    starter.write(
        "2025/financials.csv",
        ",Item,Amount\nReceivables,,\n,Employer contributions,9\nNet position,,9\n"
        "Additions,,\n,Employer contributions,4\nOpening net position,,5\n"
        "Closing net position,,9\n",
    )
    starter.declare("files: {financials: {columns: {Column A: {adds_to: item}}, codes: {}}}")
    assert "map `Receivables / Employer contributions`" in starter.invoke("check").output
    starter.edit(
        "plan.yaml",
        "codes: {}",
        "codes: {item: {Receivables / Employer contributions: receivables}}",
    )
    assert statements(starter)["item"][:3].to_list() == [
        "receivables",
        "net_position",
        "employer_contributions",
    ]


def test_a_line_with_a_dash_for_one_program_is_no_heading(starter):
    starter.write(
        "2025/financials.csv",
        "Item,Pension,Health\nAdditions,,\nMember contributions,4,-\nInvestment income,2,1\n"
        "Opening net position,5,5\nClosing net position,11,6\n",
    )
    columns = (
        f"{x}: {{holds: amount, constants: {{program: {x}}}}}" for x in ("pension", "health")
    )
    starter.declare(f"files: {{financials: {{columns: {{{', '.join(columns)}}}}}}}")
    assert "is under both" not in starter.succeed("check")


def test_items_in_words_keep_their_sign(starter):
    clean = changes_of(statements(starter), PENSION)
    lines = (PLAN / "2025/financials.csv").read_text().title()
    starter.write("2025/financials.csv", f"{lines}Total,,1,\n")
    assert changes_of(statements(starter), PENSION) == clean


def test_statements_in_thousands_with_a_column_for_each_program(starter):
    starter.write(
        "2025/financials.csv",
        "(Dollars in thousands)\nLine,Pension,Health,Total\nopening_net_position,100,10,110\n"
        "Transfers out,3,1,4\nclosing_net_position,97,9,106\n",
    )
    settings = """
        files:
          financials:
            columns:
              Line: item
              Pension: {holds: amount, constants: {program: pension}}
              Health: {holds: amount, constants: {program: health}}
            codes: {item: {Transfers out: -other_changes}}"""
    starter.declare(settings)
    assert "Health.unit: thousands, as the file says" in paste_proposal(starter)
    totals = statements(starter).filter(item="other_changes").select("program", "amount")
    assert totals.rows() == [("pension", -3000), ("health", -1000)]


def test_every_table_of_an_example_reads_alike_as_an_office_would_save_it(demo, tmp_path):
    """Semicolons, decimal commas, day-first dates, capitals, a title, and UTF-16."""
    seen = set()
    for file in sorted(demo.root.glob("plans/*/20*/**/*.csv")):
        year = next(x for x in file.parents if x.name.isdecimal())
        name = file.relative_to(year).with_suffix("").as_posix()
        if name in ("census", "financials"):
            continue
        rows = pl.read_csv(file, infer_schema=False)
        rows = rows.with_columns(
            pl.exclude("tolerance")
            .str.replace(r"^(-?\d*)\.(\d+%?)$", "${1},${2}")
            .str.replace(r"^(\d{4})-(\d\d)-(\d\d)$", "${3}.${2}.${1}")
        )
        rows = rows.rename(lambda x: x.upper().replace("_", " "))
        clean = Files.of(YearFolder(year.parent, int(year.name)))
        saved = Files(YearFolder(tmp_path, int(year.name)), clean.mappings)
        copy = saved.folder.path / f"{name}.csv"
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text("A title\n\n" + rows.write_csv(separator=";"), "utf-16")
        assert_frame_equal(saved.read(name), clean.read(name))
        assert len(clean.read(name)) == len(rows)
        seen.add(name)
    assert FILES.keys() - seen == {"census", "financials", "investment_flows"}


def test_a_windows_letter_among_utf_8_spoils_no_other(starter):
    rows = "employer,contributions\nDoña Ana,1\nCañon,2\n".encode() + "Española,3".encode("cp1252")
    starter.write("2025/employers.csv", rows)
    employers = Files.of(YearFolder(starter.plan, 2025)).read("employers")
    assert employers["employer"].to_list() == ["Doña Ana", "Cañon", "Española"]


def test_an_employers_totals_row_is_not_an_employer(starter):
    rows = "employer,contributions\nTotal Transit,4000\nCity,60000\nPort,40000\nTotal,104000\n"
    starter.write("2025/employers.csv", rows)
    employers = Files.of(YearFolder(starter.plan, 2025)).read("employers")
    assert employers["employer"].to_list() == ["Total Transit", "City", "Port"]
