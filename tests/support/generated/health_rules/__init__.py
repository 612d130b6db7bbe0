"""Seeded health plans with rules, and their members. Seeds 0 to ROUND - 1 use every key.

Of each four seeds, two are beside a pension, one has only a trust, and one has neither.
"""

from tests.support.generated.health_rules.members import COLUMNS, generate_health_members
from tests.support.generated.health_rules.plans import ROUND, generate_health_plan

__all__ = ["COLUMNS", "ROUND", "generate_health_members", "generate_health_plan"]
