"""A stage of the valuation: its work, what it follows, and its checks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from assets.results import Tables
from assets.year import Year

MOST_FAULTS_SHOWN = 20


@dataclass(frozen=True)
class Check:
    name: str
    description: str
    is_blocking: bool = True  # otherwise a failure is a warning


@dataclass(frozen=True)
class Outcome:
    tables: Tables
    headlines: Mapping[str, float | int | str] = field(default_factory=dict)
    faults: Mapping[Check, Sequence[str]] = field(default_factory=dict)  # none is a pass
    copies: Mapping[Path, Path] = field(default_factory=dict)  # files to keep, and their originals

    def shown(self, check: Check) -> list[str]:
        faults = self.faults[check]
        more = len(faults) - MOST_FAULTS_SHOWN
        return [*faults[:MOST_FAULTS_SHOWN], *([f"and {more:,} more"] if more > 0 else [])]

    def failures(self, *, blocking: bool) -> list[str]:
        checks = (check for check in self.faults if check.is_blocking == blocking)
        return [f"{check.name}: {line}" for check in checks for line in self.shown(check)]


class StageFailedError(Exception):
    """Nothing of the stage was stored."""

    def __init__(self, message: str, outcome: Outcome | None = None) -> None:
        super().__init__(message)
        self.outcome = outcome


class RunFailedError(Exception):
    """The warehouse is as it was."""


@dataclass(frozen=True)
class Stage:
    work: Callable[[Year], Outcome]
    after: Sequence["Stage"]
    after_last_years: Sequence[str]
    checks: Sequence[Check]

    @property
    def name(self) -> str:
        return self.work.__name__


def stage(
    *after: Stage, last_years: Sequence[str] = (), checks: Sequence[Check] = ()
) -> Callable[[Callable[[Year], Outcome]], Stage]:
    """Declares a stage that follows `after`, and last year's stages named in `last_years`."""
    return lambda work: Stage(work, after, last_years, checks)
