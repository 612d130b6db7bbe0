"""The reference's own reading of rules, held to values worked from docs/rules.md."""

import pytest

from tests.reference.basis import Basis
from tests.reference.person import Person
from tests.support.generated import VALUATION_DATE
from tests.support.textbook import member

PLAN = {
    "definitions": {"twice": "2 * sum", "sum": "1 + 2"},
    "tables": {
        "steps": {"rows": {"0-4": 0, 5: 0.5, "10+": 1}},
        "grid": {
            "between": ["linear", "step"],
            "columns": [10, 20],
            "rows": {40: [10, 20], 60: [30, 60]},
            "unit": "percent",
        },
    },
    "tiers": {"only": {"retirement": {"normal": {"eligible": "age + service >= 80"}}}},
    "assumptions": {"interest_rate": 0, "mortality": {}},
}


@pytest.mark.parametrize(
    ("rule", "value"),
    [
        ("10 - 4 - 3 + 8 / 4 / 2", 4),
        ("-2 ** 2 + 2 ** 3 ** 2", 508),
        ("min($1,200, $900) + 50% * $10.50", 905.25),
        ("twice + twice(sum = sum + 1) + 0 / 0", 14),
        ("1 if age > 60 else 2 if 45 <= age < 51 else 3", 2),
        ("not sex == F and age > 60 or service == 20", True),
        ('tier not in (a, "2-b") and hire_date < 2000-01-01', True),
        ("years_until(normal)", 5),
        ("years_to_wait(normal)", 10),
        ("years_to_wait(service > 20)", 100),
        ("years_since(40 <= age < 45)", 10),
        ("years_since(normal) != 1 or years_since(normal) + 1 >= 0", False),
        ("service_before(2011-01-01)", 14.5),
        ("service_since(2020-01-01) + service_before(1990-01-01)", 0),
        ("steps(9.9) + steps(50)", 1.5),
        ("grid(age, 19) + grid(70, 25)", 0.8),
    ],
)
def test_a_rule_has_its_worked_value_at_50_with_20_years(tmp_path, rule, value):
    basis = Basis(PLAN, tmp_path, VALUATION_DATE)
    person = Person(basis, PLAN["tiers"]["only"], member("active", 50, service=20), 20)
    assert person.at(20).read(rule) == pytest.approx(value)
