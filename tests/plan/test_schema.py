"""The JSON Schemas accept what entryage does, as an editor reads it, and mark the usual slips."""

import json
import re
from functools import cache
from typing import Annotated

import pytest
import yaml
from jsonschema import Draft7Validator
from pydantic import BeforeValidator, WithJsonSchema

from entryage import examples
from entryage.files.document import read_document
from entryage.files.yaml_text import Section
from entryage.plan.definition import Plan
from entryage.plan.descriptions import FILES, describe, sections
from entryage.plan.policy.forecast import Stochastic
from entryage.plan.policy.screening import Screening
from entryage.plan.schema import schema_text
from entryage.plan.schema_values import AsWritten
from entryage.plan.types import as_list
from entryage.problems import InputError
from tests.support.projects import ROOT

PLANS = [*(examples.FOLDER / name for name in examples.NAMES), ROOT / "benchmarks/peers/plan"]
PATTERNS = {"plan": "plan.yaml", "valuation": "*/valuation.yaml", "scenario": "*/scenarios/*.yaml"}
WRITTEN = [
    (kind, file) for kind, x in PATTERNS.items() for p in PLANS for file in sorted(p.glob(x))
]
SMALL = """
name: Small
tiers:
  one:
    pay_average_months: 36
    retirement:
      pension: &pension {eligible: [{age: 60}], pension: {per_year: 2%}}
assumptions:
  interest_rate: 7%
  pay_increases: {general: 3%}
  retirement: {last_age: 70}
  mortality:
    active: &table {male: 987, female: 991}
    retired: *table
    disabled: *table
    beneficiary: *table
funding:
  amortization: {method: level_percent, periods: {experience: {years: 20}}}
"""
DATED = "valuation_date: 2025-06-30\n"


class Editor(yaml.SafeLoader):
    """YAML 1.2's core schema, with merges. Keys become strings, as in JSON."""

    yaml_implicit_resolvers = {}

    def construct_mapping(self, node, deep=False):
        return {str(key): x for key, x in super().construct_mapping(node, deep).items()}


for tag, pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?\d+",
    "float": r"[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?",
    "merge": "<<",
}.items():
    Editor.add_implicit_resolver(f"tag:yaml.org,2002:{tag}", re.compile(f"({pattern})$"), None)
Editor.add_constructor("tag:yaml.org,2002:int", lambda _, node: int(node.value))


@cache
def validator(kind):
    return Draft7Validator(json.loads(schema_text(kind)))


def faults(kind, text):
    return [x.message for x in validator(kind).iter_errors(yaml.load(text, Editor))]


def small(old, new):
    assert old in SMALL
    return SMALL.replace(old, new, 1) if old else SMALL + new


def is_read(text, folder):
    (folder / "plan.yaml").write_text(text, encoding="utf-8")
    try:
        return bool(read_document(folder / "plan.yaml").parse(Plan))
    except InputError:
        return False


@pytest.mark.parametrize("kind", FILES)
def test_each_schema_is_draft_07_and_stands_alone(kind):
    schema = json.loads(schema_text(kind))
    Draft7Validator.check_schema(schema)
    targets = set(re.findall(r'"\$ref": "([^"]+)"', schema_text(kind)))
    assert targets == {f"#/definitions/{name}" for name in schema["definitions"]}


@pytest.mark.parametrize(
    ("kind", "file"), WRITTEN, ids=[str(x.relative_to(ROOT)) for _, x in WRITTEN]
)
def test_every_example_is_valid(kind, file):
    assert faults(kind, file.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("7%", "0.07"),
        ("7%", "'.07'"),
        ("7%", "7.25 %"),
        ("name: Small", "name: 1937\nformat: 1"),
        ("  one:", "  1:"),
        ("male: 987", "male: [3123#employee, 987]"),
        ("retired: *table", "retired: {<<: *table, age_shift: -1}"),
        ("{years: 20}", "{years: 20, open: yes}"),
        ("", "  payment_dates: {july: 0.5, biweekly: {installments: 26}}"),
        ("", "  smoothing:\n  admin_expense_rate:"),
        ("", "  settlements: {a: {year: 2020, balance: $1,200, interest_rate: 0, payment: 900}}"),
        ("", "benefit_increases:\n  on_first: $60,000.50"),
        ("", "forecast: {returns: {2027: -10%, 2028: −5%}}"),
        ("", "accounting: {standards: gasb_25_27}"),
        ("", "screening: {fill: {sex: {value: F}, service: [{value: 0}]}}"),
        ("", "files: {exits: , census: {columns: {DOB: birth_date}, codes: {sex: {1: M}}}}"),
        ("", "files: {census: {columns: {status: {at: 7, missing: [0, 1900-01-01]}}}}"),
    ],
)
def test_what_entryage_reads_is_valid(old, new, tmp_path):
    assert is_read(small(old, new), tmp_path)
    assert faults("plan", small(old, new)) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("name: Small", ""),
        ("name: Small", "name:"),
        ("  interest_rate: 7%", ""),
        ("  retirement: {last_age: 70}", ""),
        ("interest_rate", "intrest_rate"),
        ("7%", "7"),
        ("7%", "seven"),
        ("7%", "[7%]"),
        ("level_percent", "level"),
        ("{years: 20}", "{years: 20.5}"),
        ("{years: 20}", "{years: 0}"),
        ("{years: 20}", "20"),
        ("{years: 20}", "{years: 20, open: maybe}"),
        ("", "  smothing:"),
        ("", "  payment_dates: {july: 15}"),
        ("", "forecast: {stochastic: {paths: 10}}"),
        ("", "forecast: {stochastic: {volatility: 0.6}}"),
        ("", "forecast: {returns: {next: -10%}}"),
        ("", "accounting: {standards: gasb_68}"),
        ("", "screening: {fill: {gender: {value: F}}}"),
    ],
)
def test_a_slip_that_entryage_refuses_is_marked(old, new, tmp_path):
    assert not is_read(small(old, new), tmp_path)
    assert faults("plan", small(old, new))


@pytest.mark.parametrize(
    ("changes", "is_valid"),
    [
        ("", True),
        ("{assumptions: {interest_rate: 6.75%}}", True),
        ("{assumptions: {mortality!: {active: {male: 1}}}}", True),
        ("{tiers: {one: null, two!: {retirement: {pension: null}}}, forecast: null}", True),
        ("{funding: {amortization: {periods: {experience: {years: null, until: 2040}}}}}", True),
        ("{assumptions: {intrest_rate: 6.75%}}", False),
        ("{assumptions: {mortalty!: {}}}", False),
        ("{funding!: {smoothing: {years: five}}}", False),
        ("{funding: {minimum_rates: [{excess_to: reserve}]}}", False),  # a list is given whole
    ],
)
def test_changes_take_any_part_of_a_plan(changes, is_valid):
    assert (not faults("valuation", f"{DATED}changes: {changes}")) == is_valid
    assert (not faults("valuation", f"{DATED}changes_this_year: {changes}")) == is_valid
    assert (not faults("scenario", f"changes: {changes}")) == is_valid


@pytest.mark.parametrize(
    ("kind", "text", "is_valid"),
    [
        ("valuation", f"{DATED}low_default_risk: 3%", True),
        ("valuation", f"{DATED}low_default_risk: {{0.5: 1%, 30: 3%}}", True),
        ("valuation", "valuation_date: 6/30/2025", False),
        ("valuation", "valuation_date: 20250630", False),
        ("valuation", "covered_payroll: 1000", False),
        ("scenario", "valuation: {benefit_increase: 1%}", True),
        ("scenario", "valuation: {valuation_date: 2025-06-30}", False),
        ("scenario", "changes: {screening: {pay_rise: 5%}}", False),
        ("scenario", "layers: [{name: ruling}]", False),
        ("scenario", "supplied: {tpl: lots}", False),
        ("scenario", "extends: certified\nsupplied: {tpl: 5}", True),
    ],
)
def test_a_years_files_have_their_own_keys(kind, text, is_valid):
    assert (not faults(kind, text)) == is_valid


def test_a_field_with_a_schema_of_its_own_keeps_it():
    class Own(Section):
        stated: Annotated[float, WithJsonSchema({"type": "string"})]
        typed: Annotated[list[int], BeforeValidator(as_list, json_schema_input_type=list[int])]

    keys = Own.model_json_schema(schema_generator=AsWritten)["properties"]
    assert (keys["stated"]["type"], keys["typed"]["type"]) == ("string", "array")


def test_an_editor_shows_a_keys_meaning_and_default_without_links():
    shown = json.loads(schema_text())["definitions"]["Funding"]["properties"]["sub_plans"]
    assert shown["description"].endswith(
        "next year's rate. Every tier is in one. Default: one, `all`."
    )


def test_a_default_is_shown_as_it_would_be_written():
    keys = [
        (Screening, "pay_rise"),
        (Screening, "service_tolerance"),
        (Stochastic, "funded_ratios"),
    ]
    assert [describe(*key).default for key in keys] == ["25%", "0.1", "`[60%, 100%]`"]


def test_every_key_has_a_description():
    keys = ((section, key) for section in sections() for key in section.model_fields)
    assert [f"{x.__name__}.{key}" for x, key in keys if not describe(x, key).meaning] == []
