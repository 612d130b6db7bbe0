"""No part of a plan can go undescribed: a change to any key changes the reports' words."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Literal, get_args, get_origin

import pytest
import yaml

import entryage
from entryage import examples
from entryage.files.yaml_text import Section
from entryage.plan.assumptions import Assumptions, RateRule
from entryage.plan.definition import Plan
from entryage.plan.health.assumptions import HealthAssumptions
from entryage.plan.health.benefits import Covers, HealthBenefit
from entryage.plan.health.premiums import Premiums
from entryage.plan.language.columns import CensusColumn
from entryage.plan.language.fields import Rule, parts_of, rules_in
from entryage.plan.language.names import PHRASES
from entryage.plan.mortality import BlendedTable, Improvement, Mortality
from entryage.plan.policy.accounting import Accounting
from entryage.plan.policy.assets import Smoothing
from entryage.plan.policy.cost_methods import CostMethod
from entryage.plan.policy.funding import Funding
from entryage.plan.policy.rates import FixedRates, MemberShare
from entryage.plan.provisions.colas import BenefitIncreases
from entryage.plan.provisions.tiers import Tier
from entryage.reports.data import ReportData, Rows
from entryage.reports.exhibits.terms import rules
from entryage.reports.words import sentences
from entryage.rules import tree
from entryage.rules.words import Wording
from tests.support.generated import (
    VALUATION_DATE,
    generate_health,
    generate_plan,
    health_rules,
    with_rules,
)
from tests.support.reports import in_words

# Every key under these must be tried. The others are tried where a plan sets them.
TERMS = (
    Smoothing,
    CostMethod,
    FixedRates,
    MemberShare,
    Tier,
    Assumptions,
    BenefitIncreases,
    CensusColumn,
    Covers,
    HealthAssumptions,
    HealthBenefit,
    Premiums,
)
SAID_OTHERWISE = {
    # These hold rates and rules, or say where they are. Other tests follow what they hold.
    Tier: {"definitions"},
    RateRule: {"table", "column"},
    Mortality: {"table", "male", "female"},
    BlendedTable: {"table", "male", "female"},
    Improvement: {"scale", "male", "female"},
    # And these are not terms: they name things, or choose which reports are written.
    Plan: {"definitions", "tables", "labels", "job_classes", "employers"},
    Accounting: {"standards"},
}
PERIOD = {"years": 20, "phase_in_years": 5, "phase_out_years": 5, "growth": 0.02}
AMORTIZATION = {"method": "level_percent", "growth": 0.03, "periods": {"experience": PERIOD}}
POLICIES = [
    {
        "smoothing": {"years": 4, "expected_on": "actuarial_value", "offsets_gains": True},
        "cost_method": {"name": "aggregate", "members_share": "coming_year"},
        "fixed_rates": {
            "employer": 0.1,
            "nonemployer": 0.02,
            "member": 0.08,
            "paid_after_months": 3,
            "projection": "open_group",
        },
        "payment_dates": {"late": {"months": 3, "years_later": 1, "payroll_growth": 0.03}},
        "admin_expenses": 1000.0,
        "normal_cost_load": 0.1,
        "receivables": "discounted",
    },
    {
        "smoothing": {"method": "share_of_gap", "share": 0.2, "net_of_expenses": True},
        "cost_method": {"name": "entry_age_newest_tier", "newest_tiers": {"tier1": "tier6"}},
        "member_share": {"share": 0.5, "of": "total", "at_least": 0.05, "at_most": 0.1},
        "reasonable_contribution": {"years": 20, "method": "level_dollar"},
        "rate_lag_years": 1,
        "adjusts_for_lag": True,
        "pays_at_least_normal_cost": True,
    },
    {
        "smoothing": {
            "method": "average_return",
            "years": 3,
            "mean": "arithmetic",
            "interest": "compound",
        },
        "cost_method": {"name": "projected_unit_credit_by_formula", "formula_pay": 50_000},
        "fixed_rates": {"employer": 0.1, "nonemployer_pays_rest": True},
        "nonemployer_pays_after_months": 0,
        "benefits_paid_after_months": 5.5,
        "rate_payroll": "wider",
    },
]


@pytest.fixture(scope="module")
def bases(tmp_path_factory):
    found = [entryage.load_basis(examples.FOLDER / name, 2016) for name in ("lafpp", "trsl")]
    found.append(entryage.load_basis(examples.FOLDER / "sanjuan", 2024))
    for seed in range(with_rules.ROUND):
        with_rules.generate_plan(seed, folder := tmp_path_factory.mktemp("plan"))
        found.append(entryage.load_basis(folder, VALUATION_DATE.year))
    for seed in range(3):
        plan = generate_plan(seed, folder := tmp_path_factory.mktemp("plan"))
        plan["health"] = generate_health(seed, plan)
        plan["definitions"] = {"premium_share": "shares(age) / 2"}
        plan["tables"] = {"shares": {"between": "step", "rows": {20: "1.5%", 50: "2.5%"}}}
        limit = {"amount": 90_000, "year": 2016, "hired_before": date(1996, 1, 1)}
        next(iter(plan["tiers"].values()))["pay_limit"] = limit
        plan["health"]["member_contributions"] = [{"rate": "premium_share"}]
        (folder / "plan.yaml").write_text(yaml.safe_dump(plan, sort_keys=False))
        found.append(entryage.load_basis(folder, VALUATION_DATE.year))
    for seed in range(health_rules.ROUND):
        made = health_rules.generate_health_plan(seed, folder := tmp_path_factory.mktemp("plan"))
        found.append(entryage.load_basis(folder, made.folder_year))
    for funding in POLICIES:
        policy = Funding(**{"amortization": AMORTIZATION} | funding)
        found.append(
            replace(
                found[0], plan=found[0].plan.model_copy(update={"funding": policy, "health": None})
            )
        )
    return found


def within(annotation):
    yield annotation
    for arg in get_args(annotation):
        yield from within(arg)


def keys_under(section):
    """Those that take a value, and not only further keys."""
    for name, field in section.model_fields.items():
        types = set(filter(lambda x: isinstance(x, type), within(field.annotation)))
        inner = [x for x in types if issubclass(x, Section)]
        if not inner or Rule in types:
            yield section, name
        for each in inner:
            yield from keys_under(each)


def others(value, field):
    """Values that differ from it."""
    if isinstance(value, bool):
        yield not value
    elif isinstance(value, int | float):
        yield value + 1 if isinstance(value, int) else value * 0.9 or 0.5
    elif isinstance(value, date):
        yield value + timedelta(1)
    elif isinstance(value, Rule):
        yield replace(value, tree=tree.choice(tree.NEVER, value.tree, value.tree))
    elif isinstance(value, dict | list) and value:
        key = next(iter(value)) if isinstance(value, dict) else 0
        yield from (changed(value, [key], new) for new in others(value[key], field))
    elif isinstance(value, str):
        choices = (get_args(x) for x in within(field.annotation) if get_origin(x) is Literal)
        yield from (x for each in choices for x in each if x != value)
        yield from {"medical": ["slow"], "tier6": ["tier5"]}.get(value, [])  # names in the plans


def changed(value, keys, new):
    if not keys:
        return new
    key, *rest = keys
    if isinstance(value, Section):
        fields = dict(value)
        return type(value).model_construct(**fields | {key: changed(fields[key], rest, new)})
    copy = value.copy()
    copy[key] = changed(value[key], rest, new)
    return copy


def changes(plan):
    """For each kind of key that it sets, one place and another value for it."""
    found = {}
    for keys, section in parts_of(plan):
        if isinstance(section, Section) and keys[:1] != ("tables",):
            for name in section.model_fields_set:
                field, value = type(section).model_fields[name], getattr(section, name)
                has_keys = any(isinstance(x, Section) for _, x in parts_of(value))
                usual = value if field.is_required() or has_keys else field.get_default()
                for new in [*others(value, field), *[usual] * (usual != value)][:1]:
                    found[type(section), name] = (*keys, name), new
    return found


def is_term(section, name):
    return name not in SAID_OTHERWISE.get(section, ())


def test_a_change_to_any_key_changes_the_words(bases):
    wanted, said = {key for section in TERMS for key in keys_under(section)}, set()
    for basis in bases:
        before = in_words(basis)
        for key, (place, new) in changes(basis.plan).items():
            wanted.add(key)
            if (
                is_term(*key)
                and key not in said
                and in_words(replace(basis, plan=changed(basis.plan, place, new))) != before
            ):
                said.add(key)
    assert len(said) > 200
    assert {f"{x.__name__}.{name}" for x, name in wanted - said if is_term(x, name)} == set()


def test_a_change_to_any_table_of_rates_changes_the_words(bases):
    """But for the Society of Actuaries', which are given by name."""
    for basis in bases[:2]:
        before = in_words(basis)
        for key, table in [x for x in basis.tables.items() if not x[1].number][::3]:
            tables = basis.tables | {key: replace(table, rates=table.rates * 0.5)}
            assert in_words(replace(basis, tables=tables)) != before, key


def test_every_definition_and_table_that_a_rule_uses_is_written_out(bases):
    for basis in bases:
        text, data = repr(in_words(basis)), ReportData(lambda *_: Rows(), 2016, "baseline", basis)
        for node in {node for rule in rules_in(basis.plan) for node in rule.tree.walk()}:
            if node.op == "defined":
                assert sentences(rules.in_words(node.args[0], data)) in text
            elif node.op == "table":
                title = f"Table: {data.label(node.value.name.partition('.')[0])}"
                assert title.lower() in text.lower()


def test_rules_that_differ_read_differently(bases):
    """Within a tier, where each name has one meaning."""
    wording = Wording(PHRASES, str)
    for basis in bases:
        for tier in basis.plan.tiers.values():
            nodes = {node for rule in rules_in(tier) for node in rule.tree.walk() if node.args}
            assert len({wording.of(node) for node in nodes}) == len(nodes)
