"""The Society of Actuaries' tables by name. Numbers are those of mort.soa.org."""

import re

import numpy as np
import pytest
from typer.testing import CliRunner

from entryage.plan.checks.cautions import cautions
from entryage.plan.rates.soa_index import TABLES
from entryage.plan.rates.soa_names import table_named
from entryage.plan.rates.xtbml import soa_table
from pipelines.cli.commands import app
from tests.support.extracts import aal_of, basis_of, refusal
from tests.support.projects import ROOT

SEXES = ("male", "female")
SCALES = [name for name in TABLES if name.startswith(("Scale", "MP"))]


@pytest.mark.parametrize(
    ("name", "male", "female"),
    [
        ("PubG-2010 Retiree", 3400, 3399),
        ("retiree pubg2010", 3400, 3399),
        ("Pub-2010 General Employees Healthy Retiree Amount-Weighted Mortality Table", 3400, 3399),
        ("PubT-2010 Employee", 3388, 3387),
        ("PubS-2010(A) Retiree", 3418, 3417),
        ("Pub-2010 Public Safety Healthy Retirees, Above-Median", 3418, 3417),
        ("PubG.H-2010 Retiree", 3446, 3445),
        ("Pub–2010 Teachers' headcount-weighted below median employees", 3454, 3453),
        ("PubNS-2010 Disabled Retiree", 3402, 3401),
        ("Pub-2010 Non-Safety Disabled", 3402, 3401),
        ("PubG-2010 Disabled Retiree", 3402, 3401),
        ("PubS-2010 Disabled Retiree", 3396, 3395),
        ("Pub-2010 Contingent Survivor", 3404, 3403),
        ("PubS-2010 Contingent Survivor", 3404, 3403),
        ("RP-2000 Combined Healthy", 987, 991),
        ("RP-2000 Employees", 1594, 1597),
        ("RP-2000 Healthy Annuitant", 1595, 1598),
        ("RP-2000 Disabled", 1596, 1599),
        ("RP 2000 combined with white collar adjustment", 1555, 1557),
        ("RP-2014 Blue Collar Employee", "3125#employee", "3126#employee"),
        (
            "RP-2014 White Collar Healthy Annuitant",
            "3127#healthy annuitant",
            "3128#healthy annuitant",
        ),
        ("RP-2014 Disabled Retiree", "3123#disabled retiree", "3124#disabled retiree"),
        ("RP-2014 Total Dataset Employee", "3123#employee", "3124#employee"),
        ("Headcount-Weighted RP-2014 Employee", "3141#employee", "3142#employee"),
        ("Pri-2012 Retiree", 3534, 3533),
        ("Pri-2012 Non-Disabled Annuitant", 3560, 3559),
        ("1994 GAM", 835, 834),
        ("GAM-94 Static", 835, 834),
        ("1994 GAM Basic", 833, 832),
        ("UP-94", 833, 832),
        ("1983 Group Annuity Mortality Table", 826, 825),
        ("Scale AA", 924, 923),
        ("Scale BB", 1511, 1512),
        ("MP-2014", 3135, 3136),
        ("Scale MP-2020", 3610, 3609),
        ("PubG-2010 Male Retiree", 3400, 3400),
        ("RP-2000 Combined Healthy for women", 991, 991),
        ("RP-2000 Combined Healthy for males and females", 987, 991),
    ],
)
def test_a_reports_name_gives_the_tables_number(name, male, female):
    assert [table_named(name, sex) for sex in SEXES] == [str(male), str(female)]


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("PubG-2010", "PubG-2010 Employee, PubG-2010 Retiree"),
        ("Pub-2010 Retiree", "PubT-2010 Retiree, PubS-2010 Retiree, PubG-2010 Retiree"),
        ("Pub-2010 Disabled Retiree", "PubS-2010 Disabled Retiree, PubNS-2010 Disabled Retiree"),
        ("PubG-2010 Retiree Median", "PubG-2010 Retiree"),
        ("PubG-2010 Retriee", "nearest are PubG-2010 Retiree"),
        ("PubG.H-2010 Amount-Weighted Retiree", "PubG.H-2010 Retiree"),
        ("PubG-2016 Retiree", "PubG-2010 Retiree"),
        ("110% of PubG-2010 Retiree", "PubG-2010 Retiree"),
        ("Pri-2012 Healthy Annuitant", "Pri-2012 Nondisabled Annuitant"),
        ("RP-2000 Healthy", "RP-2000 Healthy Annuitant, RP-2000 Combined Healthy"),
        ("RP-2000 Healthy Annuitant White Collar", "only here as Combined Healthy"),
        ("RP-2014 Collar Employee", "RP-2014 Blue Collar Employee"),
        ("RP-2006 Employee", "RP-2014 Employee"),
        ("MP-2021", "nearest are MP-2020, MP-2019"),
        ("", "a file's name in tables/"),
    ],
)
def test_a_name_that_fits_none_or_several_is_refused_with_the_nearest(name, named):
    with pytest.raises(ValueError, match=re.escape(named)):
        table_named(name, "male")


def table(name, sex):
    number, _, part = table_named(name, sex).partition("#")
    return soa_table(int(number), part)


def deaths(name, sex):
    """The sum of the rates from 55 to 70, which every adult table has."""
    own = table(name, sex)
    return own.rates[(own.index >= 55) & (own.index <= 70)].sum()


@pytest.mark.parametrize("name", TABLES)
def test_the_index_agrees_with_pymorts_titles(name):
    def words(text):
        text = text.lower().replace("employees", "employee").replace("1994 gam basic", "")
        return set(re.findall(r"[a-z]+|\d+", text))

    unsaid = {"combined", "healthy"} if re.match("RP-2000.*Collar", name) else set()
    plain = words("Mortality Table Rates Total Dataset Aggregate Static ANB formerly Interim")
    plain |= words("Improvement Projection Scale Underlying 1994" * (name in SCALES))
    assert tuple(table_named(name, sex) for sex in SEXES) == TABLES[name]
    for sex in SEXES:
        own = table(name, sex)
        assert words(own.title) - plain - {sex} == words(name) - plain - unsaid
        assert own.sex == (None if name == "UP-1984" else sex)
    assert np.array_equal(*(table(name, sex).index for sex in SEXES))


ADULTS = [x for x in TABLES if x not in SCALES and "Juvenile" not in x]


def test_men_die_sooner_than_women_in_every_table():
    assert [x for x in ADULTS if deaths(x, "male") <= deaths(x, "female")] == ["UP-1984"]


@pytest.mark.parametrize(
    ("heavier", "lighter", "exceptions"),
    [
        ("(B)", "(A)", []),
        ("(B)", "", []),
        ("", "(A)", []),
        ("Bottom Quartile", "Top Quartile", []),
        ("Disabled Retiree", "Employee", []),
        ("Retiree", "Employee", []),
        ("Healthy Annuitant", "Employee", []),
        # Pri-2012 has one set of rates for widowers.
        ("Blue Collar", "White Collar", ["Pri-2012 Contingent", "Pri.H-2012 Contingent"]),
    ],
)
def test_rates_are_in_the_order_that_their_names_imply(heavier, lighter, exceptions):
    if heavier:
        pairs = [(x, x.replace(heavier, lighter)) for x in ADULTS if heavier in x]
    else:
        pairs = [(x.replace(lighter, ""), x) for x in ADULTS if lighter in x]
    pairs = [pair for pair in pairs if {*pair} <= {*TABLES}]
    wrong = [x for x, y in pairs for sex in SEXES if deaths(x, sex) <= deaths(y, sex)]
    assert pairs
    assert [" ".join(x.split()[:2]) for x in wrong] == exceptions


@pytest.mark.parametrize("name", [x for x in SCALES if x.startswith("MP") or "2D" in x])
def test_a_scales_sexes_are_not_swapped(name):
    """In the 1950s, women's mortality at 65 fell by over 1% a year, and men's hardly at all."""
    men, women = (table(name, sex) for sex in SEXES)
    assert men.rates[men.index == 65, men.years == 1955] < 0.005
    assert women.rates[women.index == 65, women.years == 1955] > 0.01


def test_rp_2000s_collar_tables_are_not_the_annuitants():
    """At 50, RP-2000 has 0.002138 for male employees and 0.005347 for annuitants."""
    blue = table("RP-2000 Combined Healthy Blue Collar", "male")
    assert 0.002138 < blue.rates[blue.index == 50, 0] < 0.003


def by_name(starter):
    for old, new in {
        "male: 987": "male: RP-2000 Combined Healthy",
        "female: 991": "female: RP-2000 Combined Healthy",
        "male: 3610, female: 3609": "male: MP-2020, female: MP-2020",
        "male: 1596, female: 1599": "male: RP-2000 Disabled, female: RP-2000 Disabled",
    }.items():
        starter.edit("plan.yaml", old, new)


def test_a_plan_values_alike_by_name_and_by_number(starter):
    by_number = aal_of(starter)
    by_name(starter)
    assert aal_of(starter) == by_number
    assert list(cautions([basis_of(starter)])) == []
    own = basis_of(starter).tables["RP-2000 Combined Healthy", "female"]
    assert (own.number, own.title.strip()) == (991, "RP-2000 - Female Aggregate - Combined Healthy")


def test_a_file_of_that_name_wins(starter):
    starter.write("tables/UP-94", "age,male\n" + "".join(f"{x},0.02\n" for x in range(121)))
    starter.edit("plan.yaml", "male: 987", "male: UP-94")
    assert {*basis_of(starter).tables["UP-94", "male"].rates.flat} == {0.02}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("male: 987", "male: Scale AA", "a table of rates, not an improvement scale"),
        ("male: 3610", "male: UP-94", "an improvement scale, but this is UP-94"),
        ("male: 987", "male: RP-2014 Disabled", "a table for active lives, but this is"),
        ("female: 991", "female: UP-94 Male", "a table for women, but this is UP-94"),
        ("male: 987", "male: PubG-2010", "active.male: found 'PubG-2010', expected an SOA table's"),
        ("male: 987", "male: rp-2000.csv", "an SOA table's number, or a file's name in tables/"),
    ],
)
def test_a_misused_name_is_refused(starter, old, new, message):
    starter.edit("plan.yaml", old, new)
    assert message in refusal(starter)


def test_a_plan_can_say_that_it_means_the_other_sex(starter):
    starter.edit("plan.yaml", "female: 991", "female: UP-94#male")
    assert basis_of(starter).tables["UP-94#male", "female"].number == 833


def listed(*words):
    return CliRunner().invoke(app, ["tables", *words])


def test_the_command_prints_what_the_docs_show():
    page = (ROOT / "docs/running.md").read_text(encoding="utf-8")
    [(words, shown)] = re.findall(r"\$ entryage tables (.*?)\n(.*?)```", page, re.DOTALL)
    assert listed(*words.split()).output == shown


def test_the_command_finds_by_number_and_names_the_nearest():
    assert listed("3399").output.splitlines()[1].split() == [
        *("PubG-2010", "Retiree", "3400", "3399", "50-120")
    ]
    assert len(listed("scale").output.splitlines()) == 1 + 3 + 7  # AA, two of BB, and MP's years
    missed = listed("PubG", "retriee")
    assert (missed.exit_code, "PubG-2010 Retiree" in missed.output) == (1, True)
