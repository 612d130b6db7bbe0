"""The kernel against the plain reference, on generated health plans that use every key."""

import re
from collections import Counter
from copy import deepcopy
from functools import cache, reduce
from operator import getitem
from pathlib import Path

import polars as pl
import pytest
from pytest import approx

import entryage
from tests.reference import HealthReference
from tests.reference.dates import payment_year
from tests.reference.health.results import IMPLICIT
from tests.reference.valuation import RESULTS
from tests.support.generated.health_rules import (
    COLUMNS,
    ROUND,
    generate_health_members,
    generate_health_plan,
)
from tests.support.textbook import as_census

IN_SERVICE, LEFT = 3, 16
BY_BENEFIT = [f"{part}{x}" for part in ("", "implicit_") for x in ("pvfb", "aal", "normal_cost")]
# They change no member's value.
IDLE_KEYS = ("accounting", "is_rated_apart")


class Case:
    def __init__(self, seed, folder):
        self.folder, self.made = folder, generate_health_plan(seed, folder)
        self.members = generate_health_members(seed, self.made, IN_SERVICE, LEFT)
        self.reference = self.reference_for(self.made.plan)
        self.expected = cache(lambda n: self.reference.value(self.members[n]))

    def reference_for(self, plan):
        year = self.made.year
        return HealthReference(
            plan, self.folder / "tables", year["valuation_date"], self.members, year
        )


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    return cache(lambda seed: Case(seed, tmp_path_factory.mktemp("plan")))


@pytest.mark.parametrize("seed", range(ROUND))
def test_kernel_equals_the_plain_reference(cases, seed):
    assert_as_the_reference(cases(seed))


def assert_as_the_reference(case):
    basis = entryage.load_basis(case.folder, case.made.folder_year, program="health")
    values = entryage.value_census(as_census(case.members, **COLUMNS), basis)
    expected = [case.expected(n) for n in range(len(case.members))]
    assert any(each["pvfb"] for each in expected)

    rows = {row["member_id"]: row for row in values.members.to_dicts()}
    for member, theirs in zip(case.members, expected, strict=True):
        wanted = {name: theirs[name] for name in (*RESULTS, *IMPLICIT)}
        if member["status"] in ("active", "drop"):
            wanted |= {f"pvfb_{way}": value for way, value in theirs["pvfb_by_decrement"].items()}
        ours = rows.get(member["member_id"], Counter())
        assert {name: ours[name] for name in wanted} == approx(wanted, 1e-9, 1e-6), member

    for name in case.made.plan["health"]["benefits"]:
        ours = values.benefits.filter(benefit=name).select(BY_BENEFIT).sum().row(0, named=True)
        wanted = {x: sum(each["by_benefit"][name][x] for each in expected) for x in BY_BENEFIT}
        assert ours == approx(wanted, 1e-9, 1e-6), name

    first = payment_year(case.reference.measurement_date, 0)
    for column, key in (("benefit_payments", "payments"), ("implicit_payments",) * 2):
        ours = Counter(dict(values.payments.group_by("payment_year").agg(pl.sum(column)).rows()))
        wanted = Counter()
        for each in expected:
            wanted.update({first + t: amount for t, amount in each[key].items()})
        years = sorted({*ours, *wanted})
        assert [ours[x] for x in years] == approx([wanted[x] for x in years], 1e-9, 1e-6), column


def documented_keys():
    """Each as a pattern for its place under `health`."""
    monthly = r"premiums\..*(premium|maximum)\."
    places = {
        "Health": "",
        "HealthBenefit": r"benefits\.\w+\.",
        "Premiums": r"premiums\.\w+\.",
        "Monthly": monthly,
        "HealthAssumptions": r"assumptions\.",
    }
    text = (Path(__file__).parents[2] / "docs/health.md").read_text()
    for section, place in places.items():
        table = text.partition(f"<!-- keys: {section} -->")[2].partition("<!-- end -->")[0]
        for key, default in re.findall(r"^\| `(\S+)` \|.*\| (.*) \|$", table, re.MULTILINE):
            if default != "required" and key not in IDLE_KEYS:
                yield place + re.escape(key).replace("<name>", r"\w+")


def paths(data, path=()):
    for key, value in data.items():
        yield (*path, key)
        if isinstance(value, dict):
            yield from paths(value, (*path, key))


def matters(case, path, members):
    """Whether one of those members' values changes without the key at that place."""
    plan = deepcopy(case.made.plan)
    del reduce(getitem, path[:-1], plan["health"])[path[-1]]
    try:
        changed = case.reference_for(plan)
        changed.basis.mortality = case.reference.basis.mortality  # to save time
        if "interest_rate" not in path:
            changed.lives.years_of = case.reference.lives.years_of
        pairs = ((changed.value(case.members[n]), case.expected(n)) for n in members)
        return any(abs(new[x] - old[x]) > 1e-6 for new, old in pairs for x in RESULTS)
    except KeyError:  # a value could not be found without it
        return True


def test_each_documented_key_changes_some_generated_members_value(cases):
    places = [
        (case, path, members)
        for members in (range(IN_SERVICE, IN_SERVICE + LEFT), range(IN_SERVICE))  # quickest first
        for case in map(cases, range(ROUND))
        for path in paths(case.made.plan["health"])
    ]

    def is_used(key):
        found = (x for x in places if re.fullmatch(key, ".".join(map(str, x[1]))))
        return any(matters(*place) for place in found)

    keys = list(documented_keys())
    assert len(keys) > 60
    assert [key for key in keys if not is_used(key)] == []
