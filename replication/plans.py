"""`plans.yaml`: the valuations that are replicated, and what is said about each."""

from pathlib import Path
from typing import Any

import yaml

from entryage.files.yaml_text import Section
from entryage.plan.types import PENSION, Decrement


class BenefitLine(Section):
    """The benefits that follow from some `decrements`, but for those that another line names."""

    decrements: list[Decrement] = []
    title: str = ""
    benefits: list[str] = []
    pvfb: float | None = None
    aal: float | None = None
    normal_cost: float | None = None


class Variant(Section):
    changes: dict[str, Any] = {}
    synthesis: dict[str, Any] = {}


class Valuation(Section):
    plan: str
    year: int
    title: str
    actuary: str
    program: str = PENSION
    in_view: list[str] = []
    by_benefit: list[BenefitLine] = []
    variants: dict[str, Variant] = {}

    def __str__(self) -> str:
        return f"{self.plan} {self.year}"

    def marker(self, table: str) -> str:
        """The table and the plan, and then any program but the pension."""
        return f"{table} {self.plan}" + f" {self.program}" * (self.program != PENSION)


def valuations() -> list[Valuation]:
    listed = yaml.safe_load(Path(__file__).with_name("plans.yaml").read_text(encoding="utf-8"))
    return [Valuation.model_validate(each) for each in listed["valuations"]]
