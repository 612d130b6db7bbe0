"""The kernel against the plain reference, on generated plans that are written in rules.

`ENTRYAGE_TEST_SEEDS=300` compares that many plans.
"""

import os
import re
from functools import cache

import pytest
import yaml

import entryage
from tests.reference import HealthReference, Reference
from tests.reference.career import Career
from tests.reference.entry_age import active_outcomes
from tests.reference.exits import active_exits
from tests.support.comparison import assert_as_the_reference, assert_members_have
from tests.support.generated import VALUATION_DATE, generate_health
from tests.support.generated.with_rules import (
    COLUMNS,
    ROUND,
    crowd_around,
    generate_members,
    generate_plan,
)
from tests.support.textbook import as_census

SEEDS = range(int(os.environ.get("ENTRYAGE_TEST_SEEDS", ROUND)))

CONSTRUCTS = r"""
    \+ - \* / \*\* < <= > >= == != = true in not and or if else
    \d+ [\d.]+% \$[\d,]+ \d{4}-\d\d-\d\d ".+" F police start middle
    min max floor eligible years_until years_to_wait years_since retirement unreduced drop normal
    service_before service_since service_at_age annuity reduced
    sex tier job_class hire_date birth_date after_drop inflation age service entry_age year
    pay average_pay account cash_balance pension leaving_age children
    starting_age years_retired is_disabled is_beneficiary
    bought_up union transfer_date sick_leave_years frozen_pension
    vesting by_pay by_class flat since early quit normal_rates raises entry_rates entry_rates\.male
    disablement\.duty
""".split()  # noqa: SIM905
PHRASES = (r"not in \(", r"<= \w+ <", r"max\([^()]+,[^()]+, ", r"\*\* -", r"if .* else .* if ")

# Paths into plan.yaml, where `*` is any key or item.
BENEFIT_KEYS = {
    "retirement": "or_better early_factor early_reduction certain_years cash_refund ends_when "
    "converts_to supplement",
    "termination": "or_better early_factor early_reduction starts_at_age starts_when certain_years "
    "cash_refund ends_when converts_to supplement refund_on_death",
    "disability": "or_better early_reduction starts_at_age starts_when refund_on_death "
    "certain_years cash_refund ends_when converts_to supplement",
    "death": "or_better as_joint_survivor "
    "early_factor starts_at_age starts_when certain_years ends_when",
    "*": "supplement.starts_when supplement.ends_when supplement.has_cola",
}
COLA_KEYS = "when prorated simple on_first amount floor share"
TIER_KEYS = (
    "definitions retiree_death_benefit accounts.*.credits.*.amount member_contributions.*.amount "
    "pay_limit.*.hired_from pay_limit.*.when benefit_limit.when drop.cola_rate cola.*.share "
    "cola.*.amount"
)
ASSUMPTION_KEYS = (
    "deferred_pay_growth drop.rates drop.participation retirement.rates.*.when "
    "timing.retirement timing.termination timing.disability timing.death "
    "marriage.husband_older_by.female mortality.deferred mortality.*.*.when mortality.*.floor "
    "mortality.*.rolled_back mortality.*.blend.* mortality.*.rate "
    "mortality.*.multiplier mortality.*.age_shift"
)
KEYS = [
    *(f"tiers.*.{kind}.*.{key}" for kind, keys in BENEFIT_KEYS.items() for key in keys.split()),
    *(f"tiers.*.cola.{key}" for key in COLA_KEYS.split()),
    *(f"tiers.*.{key}" for key in TIER_KEYS.split()),
    *(f"assumptions.{key}" for key in ASSUMPTION_KEYS.split()),
    *(f"tables.*.{key}" for key in ("between", "unit", "if_empty")),
]
# What a key becomes if it cannot just be left out.
STAND_INS = {"rate": 0.3, "female": 0, "cola_rate": 0, "unit": "per_1000", "if_empty": 20}


@pytest.mark.parametrize("seed", SEEDS)
def test_kernel_equals_the_plain_reference(seed, tmp_path):
    plan = generate_plan(seed, tmp_path)
    basis = entryage.load_basis(tmp_path, VALUATION_DATE.year)
    increase = basis.valuation.benefit_increase
    reference = Reference(plan, tmp_path / "tables", VALUATION_DATE, increase)
    members = generate_members(seed, plan)
    values = entryage.value_census(as_census(members, **COLUMNS), basis)
    expected = assert_as_the_reference(members, values, reference)

    # The kernel values like members together, and takes short cuts through their dollars.
    tier = list(plan["tiers"])[seed % 2]  # one, to save time
    members = [member for member in members if member["tier"] == tier]
    crowd = crowd_around(seed, members)
    values = entryage.value_census(as_census(crowd, **COLUMNS), basis)
    assert_members_have(members, values, expected)
    paid = values.payments["present_value"].sum()
    assert paid == pytest.approx(values.members["pvfb"].sum(), 1e-9)


def test_health_does_so_too_with_rates_of_entering_drop(tmp_path):
    plan = generate_plan(2, tmp_path)
    assert "rates" in plan["assumptions"]["drop"]
    assert plan["tiers"]["general"]["drop"]["accrues"]
    plan["health"] = generate_health(3, plan)
    (tmp_path / "plan.yaml").write_text(yaml.safe_dump(plan, sort_keys=False))
    members = [each for each in generate_members(2, plan) if each["tier"] == "general"][::2]
    basis = entryage.load_basis(tmp_path, VALUATION_DATE.year, program="health")
    values = entryage.value_census(as_census(members, **COLUMNS), basis)
    reference = HealthReference(plan, tmp_path / "tables", VALUATION_DATE)
    assert_as_the_reference(members, values, reference)


class Case:
    def __init__(self, seed, folder):
        self.plan, self.tables = generate_plan(seed, folder), folder / "tables"
        self.members = generate_members(seed, self.plan)
        self.reference = Reference(self.plan, self.tables, VALUATION_DATE)
        self.value = cache(lambda n: rough_value(self.reference, self.members[n]))

    def depends_on(self, path):
        """Whether some member's value changes without the key at that place."""
        changed = Reference(without(self.plan, path), self.tables, VALUATION_DATE)
        if "mortality" not in path:
            for cached in ("mortality", "annuities", "annuities_at"):
                setattr(changed.basis, cached, getattr(self.reference.basis, cached))
        return any(
            rough_value(changed, member) != pytest.approx(self.value(n), 1e-7)
            for n, member in enumerate(self.members)
            if is_ordinary_active(member) and (path[0] != "tiers" or path[1] == member["tier"])
        )


def is_ordinary_active(member):
    return member["status"] == "active" and not member["drop_exit_date"]


def rough_value(reference, member):
    """For an active member, that of a fifth of the exits from one career."""
    if not is_ordinary_active(member):
        return reference.value(member)["pvfb"]
    service = int(member["service"])
    career = Career(reference.basis, reference.tiers[member["tier"]], member, service)
    outcomes = active_outcomes(career, active_exits(career, service)[::5])
    return sum(leaving.chance * paid.present_value for leaving, paid in outcomes)


def items_of(data):
    if isinstance(data, dict):
        return list(data.items())
    return list(enumerate(data)) if isinstance(data, list) else []


def paths_to(data, pattern):
    if not pattern:
        return [()]
    found = (each for each in items_of(data) if pattern[0] in ("*", each[0]))
    return [(key, *rest) for key, item in found for rest in paths_to(item, pattern[1:])]


def without(data, path):
    data = data.copy()
    if path[0] in STAND_INS and len(path) == 1:
        data[path[0]] = STAND_INS[path[0]]
    elif len(path) == 1:
        del data[path[0]]
    else:
        data[path[0]] = without(data[path[0]], path[1:])
    return data


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return [Case(seed, tmp_path_factory.mktemp("plan")) for seed in range(ROUND)]


def test_the_seeds_use_every_construct_of_the_language(cases):
    tokens, texts = set(), []
    for case in cases:
        for name, rules in case.reference.basis.tier_rules.items():
            tokens |= rules.tokens([case.plan["tiers"][name], case.plan["assumptions"]])
        texts += re.findall(r"'(.*?)'", str([case.plan["tiers"], case.plan["assumptions"]]))
    assert [x for x in CONSTRUCTS if not any(re.fullmatch(x, token) for token in tokens)] == []
    assert [x for x in PHRASES if not any(re.search(x, text) for text in texts)] == []


def test_every_key_changes_some_members_value(cases):
    def has_effect(key):
        places = ((case, path) for case in cases for path in paths_to(case.plan, key.split(".")))
        return any(case.depends_on(path) for case, path in places)

    assert " ".join(key for key in KEYS if not has_effect(key)) == ""


@pytest.mark.parametrize("column", [*COLUMNS, "benefit_end_date", "account_balance"])
def test_every_census_column_changes_some_members_value(cases, column):
    other = {"is_hazardous": "no", "other_pension": 0.0}.get(column)  # these have no default
    is_for_pensioners = column.endswith(("benefit", "end_date", "account_balance"))
    assert any(
        rough_value(case.reference, member | {column: other}) != pytest.approx(case.value(n), 1e-7)
        for case in cases
        for n, member in enumerate(case.members)
        if member[column] not in (None, other)
        and (member["status"] == "retired" if is_for_pensioners else is_ordinary_active(member))
    )
