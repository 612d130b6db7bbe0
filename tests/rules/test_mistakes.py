"""A mistake in a rule gets its file, line, a caret and what was expected."""

from datetime import date

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import entryage
from entryage.annual.inputs.census import misfits
from entryage.plan.checks.cautions import cautions
from entryage.plan.definition import complete
from entryage.rules.checking import tree_of_text
from entryage.rules.syntax import RuleError
from entryage.rules.tree import name
from tests.support.ruled import PAYMENTS, basis_with, member, valued

TABLES = {"early": {"rows": {55: "50%", 56: "60%"}}}


def problem(folder, normal=None, tier=None, **keys):
    with pytest.raises(entryage.InputError) as error:
        valued(basis_with(folder, normal, tier, **keys), member(50, 10.0))
    return error.value.problems[0]


def test_a_misspelled_name_is_shown_in_its_place(tmp_path):
    found = str(problem(tmp_path, {"pension": "2% * service * avg_pay"}))
    line = (tmp_path / "plan.yaml").read_text().split("avg_pay")[0].count("\n") + 1
    assert found.splitlines() == [
        f"{tmp_path}/plan.yaml, line {line}, key tiers.general.retirement.normal.pension: "
        "expected a known name; the nearest is average_pay",
        "    2% * service * avg_pay",
        "                   ^",
    ]


@pytest.mark.parametrize(
    ("key", "rule", "expected"),
    [
        ("pension", "‸2% * service + $300", "dollars, such as"),
        ("pension", "‸2% * service", "and not a number"),
        ("pension", "‸1200", "dollars, such as $1,200"),
        ("pension", "pay * ‸average_pay", "a number and not dollars"),
        ("pension", "‸2,5% * pay", "Write decimals with a point"),
        ("pension", "2% ‸pay", "an operator"),
        ("pension", "2‸pay", "an operator"),
        ("pension", "pay * 5/‸12%", "5% / 12"),
        ("pension", "min‸(pay, $1", "a ) to close"),
        ("pension", "pay * 1.03 ‸^ 2", "** for a power"),
        ("pension", "‸pay if age > 1", "an else"),
        ("pension", "pay * ‸erly(age)", "the nearest is early"),
        ("pension", "pay * ‸early", "early(…)"),
        ("pension", "pay * ‸early(age, service)", ""),
        ("pension", "‸annuity(account)", "an equivalence_rate"),
        ("pension", "pay * ‸years_retired", "with no years_retired"),
        ("pension", "2 * ‸pension", "with no pension"),
        ("pension", "‸__import__('os').system('true')", "a number, a name, or a function"),
        ("pension", "‸pay.real", "a key in brackets"),
        ("pension", "‸pay - $100 if sex == M else 0", "what the `if` covers"),
        ("eligible", "year >= ‸7/1/2010", "year-month-day"),
        ("eligible", "year >= ‸7-1-2010", "year-month-day"),
        ("eligible", "age >= 55, ‸service >= 10", "`and` or `or`"),
        ("eligible", "age ‸= 60", "=="),
        ("eligible", "age ‸≥ 60", ">="),
        ("eligible", "age >= 60 and ‸service", "a condition"),
        ("eligible", "‸pay > $1", "with no pay"),
        ("eligible", "sex == ‸female", "one of M, F"),
        ("eligible", "job_class in (police, ‸fire)", "one of clerk, police"),
        ("eligible", "hire_date < ‸2011", "a date, such as"),
        ("eligible", "hire_date < ‸2011-02-30", "a real date"),
        ("eligible", "‸hire_date < birth_date", "a date column"),
        ("eligible", "service_before(‸hire_date) > 1", "a date such as"),
        ("eligible", "eligible(‸nromal)", "the nearest is normal"),
        ("eligible", "‸normal", "eligible(normal)"),
    ],
)
def test_each_kind_of_mistake_is_pointed_at(tmp_path, key, rule, expected):
    found = problem(tmp_path, {key: rule.replace("‸", "")}, tables=TABLES)
    assert expected in found.expected
    assert found.excerpt == (rule.replace("‸", ""), rule.index("‸"))
    assert found.column == f"tiers.general.retirement.normal.{key}"


def doubling(levels):
    return {"d0": "pay", **{f"d{n + 1}": f"d{n} + d{n}" for n in range(levels)}}


@pytest.mark.parametrize(
    ("rule", "definitions", "place", "expected"),
    [
        ("a", {"a": "2 * b", "b": "a + $1"}, "definitions.b", "does not lead back to a"),
        ("a", {"a": "2% * servce * pay"}, "definitions.a", "the nearest is service"),
        ("$1", {"unused": "2 +"}, "definitions.unused", "a value or a name"),
        ("$1", {"service": "2"}, "definitions.service", "does not already mean"),
        ("a(agee = 1)", {"a": "age * $1"}, "pension", "the nearest is age"),
        ("d19", doubling(19), "definitions.d", "at most 2,000 terms"),
        ("d90", doubling(90), "definitions.d", "nested at most"),
        ("$1" + " + $1" * 500, {}, "pension", "at most 2,000 characters"),
        ("-" * 1_900 + "$1", {}, "pension", "nested"),
        ("(" * 900 + "$1" + ")" * 900, {}, "pension", ""),
    ],
    ids=lambda value: str(value)[:20],
)
def test_definitions_size_and_depth_are_checked(tmp_path, rule, definitions, place, expected):
    found = problem(tmp_path, {"pension": rule}, definitions=definitions)
    assert place in found.column
    assert expected in found.expected
    assert max(map(len, str(found).splitlines()[1:]), default=0) < 100


BY_PERIOD = "({} * service_before({}-07-01) + {} * service_since({}-07-01)) * average_pay"


def retiring(*rules):
    return {"assumptions": {"retirement": {"last_age": 65, "rates": list(rules)}}}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"normal": {"eligible": "years_until(normal) < 3"}}, "does not depend on itself"),
        ({"normal": {"or_better": "normal"}}, "a later benefit under retirement"),
        ({"normal": {"pension": "pay / (service - 20)"}}, "an amount for tier general"),
        ({"tier": {"cola": {"rate": "max(inflation, 3)"}}}, "from 0 to 0.25, but it is 3"),
        ({"tier": {"cola": {"rate": "2%", "simpel": True}}}, "the nearest is simple"),
        (
            {"tier": {"cola": {"rate": "2%", "simple": True}, "drop": {"eligible": "age > 1"}}},
            "a cola_rate",
        ),
        (
            {"tier": {"termination": {"later": {"pension": "$1", "starts_when": "service > 15"}}}}
            | {"assumptions": {"termination": {"rates": "5%"}}},
            "it never does for tier general, job_class clerk, sex M, age 40, service 0",
        ),
        (retiring({"rate": "age / 10"}), "but it is 6 for tier general"),
        (retiring({"when": "age < 62", "rate": "5%"}), "none holds for tier general"),
        (retiring({"rate": "1% * years_since(age >= 62)"}), "years_since a condition"),
        (
            retiring({"rate": "usual"})
            | {"definitions": {"usual": "5%"}, "tier": {"definitions": {"usual": "9%"}}},
            "general has its own usual",
        ),
        (
            {"normal": {"pension": "50% * average_pay"}, "tier": {"pay_average_months": None}},
            "pay_average_months, since a benefit uses average pay",
        ),
        ({"census_columns": {"Annual_Pay": {"type": "dollars"}}}, "no other column"),
        ({"census_columns": {"union": {"type": "flag", "default": "maybe"}}}, "a default that"),
    ],
)
def test_what_cannot_be_valued_is_refused(tmp_path, changes, expected):
    if "drop" in changes.get("tier", {}):
        changes = changes | {"assumptions": {"drop": {"years": 3}}}
    found = problem(tmp_path, **changes)
    assert expected in found.expected
    assert found.file.name == "plan.yaml"
    assert found.row


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"normal": {"pension": "2 * service * average_pay"}}, "6000% of pay after 30 years"),
        ({"normal": {"pension": "0.02% * service * average_pay"}}, "0.6% of pay after 30 years"),
        ({"assumptions": {"disability": {"rates": "0.17 if sex == M else 0.34"}}}, "17% a year"),
        (
            {"normal": {"pension": "(60% - (0.25 * service if is_covered else 0)) * average_pay"}}
            | {"census_columns": {"is_covered": {"type": "flag"}}},
            "for is_covered yes, is -690% of pay",
        ),
        (
            {"normal": {"pension": BY_PERIOD.format("2%", 2001, "0.02%", 2001)}},
            "for a new member, is 0.6% of pay",
        ),
        (
            {"normal": {"pension": BY_PERIOD.format("2%", 2010, "2%", 2001)}},
            "counts service from 2001-07-01 to 2010-07-01 twice",
        ),
        (
            {
                "normal": {"pension": "annuity(account) + account"},
                "tier": {"equivalence_rate": 0.05},
            },
            "260% of pay",
        ),
        ({"normal": {"eligible": "age + service == 80"}}, "Is >= meant?"),
        ({"normal": {"eligible": ["age >= 55", "service >= 10"]}}, "any one is enough"),
        ({"tier": {"pay_average_months": 3}}, "Are those years?"),
        ({"tier": {"cola": {"rate": "2%", "on_first": 18}}}, "on_first is 18"),
        (
            {"tier": {"retirement": {"reduced": {"eligible": "age >= 62", "pension": "$1"}}}},
            "retirement.reduced never applies",
        ),
        (
            retiring(
                {"when": "eligible(unreduced)", "rate": "20%"},
                {"when": "years_since(unreduced) == 0", "rate": "35%"},
                {"rate": "5%"},
            ),
            "retirement.rates.1 never applies",
        ),
        ({"tier": {"definitions": {"multipler": "3%"}}}, "multipler is used by no rule"),
        (
            {"normal": {"pension": "pay * age / 100"}}
            | retiring({"when": "eligible(unreduced)", "rate": "20%"}, {"rate": "5%"}),
            "counts as unreduced",
        ),
    ],
)
def test_a_rule_that_can_hardly_be_meant_is_warned_of(tmp_path, changes, warning):
    [found] = cautions([basis_with(tmp_path, **changes)])
    assert warning in found


def test_a_table_is_not_looked_up_with_its_keys_swapped(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/early.csv").write_text("age,10,11\n55,70%,75%\n56,80%,85%\n")
    found = problem(tmp_path, {"early_factor": "early(service, age)"})
    assert found.expected == "age here, since that is the table's key"


def test_a_changed_table_keeps_none_of_its_old_rows(tmp_path):
    tables = {"share": {"between": "linear", "rows": {0: 0, 10: "50%", 40: "100%"}}}
    basis_with(tmp_path, {"pension": "share(service) * pay"}, tables=tables)
    with (tmp_path / "2025/valuation.yaml").open("a") as file:
        file.write("\nchanges: {tables: {share: {rows: {0: 0, 40: 80%}}}}")
    [pvfb] = valued(entryage.load_basis(tmp_path, 2025))["pvfb"]
    assert pvfb == pytest.approx(0.4 * 50_000 * PAYMENTS)


def test_a_census_that_does_not_show_what_rules_need_is_warned_of(tmp_path):
    basis = basis_with(
        tmp_path,
        {"pension": BY_PERIOD.format("2%", 2001, "3%", 2001)},
        {"accounts": {"savings": {"credits": "4%", "interest_rate": 0}}, "pay_average_months": 12},
        census_columns={"is_covered": {"type": "flag", "default": "no"}},
    )

    def warnings(**columns):
        census = pl.DataFrame([member(member_id="7", **columns)])
        return " ".join(misfits(complete(census, basis.plan), [basis]))

    assert warnings(hire_date=date(2005, 1, 1), savings=1.0, is_covered="yes") == ""
    found = warnings(hire_date=date(1991, 1, 1))
    assert "every member has the default for is_covered" in found
    assert "(1 of 1) have no value for savings" in found
    assert "(1, such as 7) have had a break in service" in found


class Anything:
    """A vocabulary of one name of each kind."""

    def name(self, word):
        kinds = {"n": "number", "d": "dollars", "c": "condition", "t": "date", "k": "code"}
        return name(word, kinds[word]) if word in kinds else None

    def function(self, word):
        return ("condition", "number") if word == "f" else None

    def codes(self, _):
        return ["x"]

    def benefit(self, *_):
        return None

    def words(self, _):
        return []


PIECES = [*"ndctkxf()(),.=+-*/<>'$% ", "**", "==", "2", "5%", "$1", "2011-07-01", "min", "floor"]
PIECES += [f" {word} " for word in ("and", "or", "not", "if", "else", "in", "is", "lambda")]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=8))
def test_any_text_is_a_tree_or_a_mistake_with_a_place(text):
    try:
        found = tree_of_text(text := text.strip(), Anything()).size
    except RuleError as error:
        found = 0 <= error.position <= len(text)
    assert found
