"""Where each year's results are, and which of them are in force.

Results are kept under the fingerprint of their sources, so a run never writes over those that the
warehouse was built from, and never mixes two sets of inputs.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from assets.formats import Manifest
from assets.leases import end_leases
from assets.results import Results
from assets.sources import Sources, sources_of
from entryage.problems import InputError, Problem
from entryage.project import Project, YearFolder, visible

progress = logging.getLogger("entryage.progress")


@dataclass(frozen=True)
class Store:
    project: Project

    @property
    def folder(self) -> Path:
        return self.project.output / "results"

    @property
    def manifest_file(self) -> Path:
        return self.project.output / "manifest.json"

    @property
    def manifest(self) -> Manifest:
        return Manifest.load(self.manifest_file) or Manifest()

    @contextmanager
    def locked(self) -> Iterator[None]:
        """One writer at a time. The system frees the lock of a process that is killed."""
        self.project.output.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.project.output.resolve() / ".lock", is_singleton=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            progress.info("Waiting for another run of this project to finish")
            lock.acquire()
        try:
            Manifest.load(self.manifest_file)  # refuses the output of a later release
            if lock.lock_counter == 1:
                end_leases(self.project)
            yield
        finally:
            lock.release()

    def sources(self, folder: YearFolder) -> Sources:
        last = folder.last_year
        return sources_of(folder, self._fingerprint_in_force(last) if last else None)

    def _fingerprint_in_force(self, folder: YearFolder) -> str:
        return (self._adopted_sources(folder) or self.sources(folder)).fingerprint

    def _adopted_sources(self, folder: YearFolder) -> Sources | None:
        adopted = self.adopted(folder)
        return adopted.record.sources if adopted and adopted.record else None

    def computed(self, folder: YearFolder) -> Results:
        """The place for the results of the year's files as they are now."""
        path = self.folder / folder.plan / str(folder.year) / self.sources(folder).fingerprint
        return Results(folder.plan, folder.year, path)

    def adoptions(self, folder: YearFolder) -> list[Path]:
        """Numbered from 1. Each restatement adds one."""
        found = visible(self.project.adopted / folder.plan / str(folder.year))
        return sorted((path for path in found if path.name.isdecimal()), key=lambda p: int(p.name))

    def adopted(self, folder: YearFolder) -> Results | None:
        if not (paths := self.adoptions(folder)):
            return None
        results = Results(folder.plan, folder.year, paths[-1])
        if not results.is_whole:
            expected = "the whole of the adopted results; restore this folder from a backup"
            raise InputError([Problem(results.path, expected)])
        return results

    def in_force(self, folder: YearFolder) -> Results:
        return self.adopted(folder) or self.computed(folder)

    def is_as_adopted(self, folder: YearFolder) -> bool:
        return self._adopted_sources(folder) == self.sources(folder)

    def is_current(self, folder: YearFolder) -> bool:
        return self.is_as_adopted(folder) or self.computed(folder).is_whole
