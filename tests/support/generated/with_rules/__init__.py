"""Seeded plans that are written in rules, and their members.

The first `ROUND` seeds together use every construct of the language, and every key that takes a
rule or came with them. Later seeds combine the same options in other ways.
"""

from tests.support.generated.with_rules.draws import ROUND
from tests.support.generated.with_rules.members import COLUMNS, crowd_around, generate_members
from tests.support.generated.with_rules.plans import generate_plan

__all__ = ["COLUMNS", "ROUND", "crowd_around", "generate_members", "generate_plan"]
