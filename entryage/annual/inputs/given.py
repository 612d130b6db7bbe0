"""All that one year is given: its folder, and anything that takes the place of a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from entryage.annual.inputs.census import Intake
from entryage.annual.inputs.files import Files, first_program
from entryage.files.document import Document
from entryage.plan.basis import Basis
from entryage.plan.loading import basis_before_changes, basis_of
from entryage.project import BASELINE, YearFolder
from entryage.stored.results import YearResults

WHAT_IF = "what if"  # no file can give a scenario this name


@dataclass(eq=False)
class Inputs:
    """Each is read once, by the check before a run or by the first stage that needs it."""

    folder: YearFolder
    scenarios: list[str]  # with the baseline first
    what_if: Document | None = None
    census: pl.DataFrame | None = None
    intake: Intake | None = None
    _definitions: Mapping[str, YearFolder] = field(default_factory=dict)
    _bases: dict[str, Basis] = field(default_factory=dict)

    @classmethod
    def of(cls, folder: YearFolder) -> "Inputs":
        return cls(folder, [BASELINE, *folder.scenario_names])

    @classmethod
    def as_valued(cls, results: YearResults) -> "Inputs":
        """From the copies that were kept, whatever has since become of the plan's files."""
        kept = {name: own.definition for name, own in results.items()}
        return cls(kept[BASELINE], list(kept), _definitions=kept)

    def basis(self, scenario: str) -> Basis:
        if scenario not in self._bases:
            folder = self._definitions.get(scenario, self.folder)
            given = self.what_if if scenario == WHAT_IF else None
            self._bases[scenario] = basis_of(folder, scenario, given)
        return self._bases[scenario]

    def continued_by(self, later: Basis) -> Basis:
        return self.basis(later.continues(self.scenarios))

    @cached_property
    def before_changes(self) -> Basis | None:
        return basis_before_changes(self.folder)

    @cached_property
    def has_census(self) -> bool:
        return self.folder.has_census

    @cached_property
    def first_program(self) -> str:
        return first_program(self.folder)

    @property
    def files(self) -> Files:
        return Files(self.folder, self.basis(BASELINE).mappings)
