"""A whole run: each plan's years in order, then the warehouse and the reports."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from assets.adoption import adopt
from assets.printouts import stale_printouts
from assets.publication import (
    Shown,
    entries_for,
    is_plan_published,
    is_published,
    shown,
    warnings_of,
)
from assets.stage import RunFailedError, StageFailedError
from assets.store import Store
from assets.updating import bring_up_to_date, years_due
from entryage.problems import InputError, Problem
from entryage.project import Project, YearFolder

if TYPE_CHECKING:
    from pipelines.cluster import ClusterExecutor
    from pipelines.execution import Executor


@dataclass
class Report:
    valued: list[YearFolder] = field(default_factory=list)
    years: list[Shown] = field(default_factory=list)  # of the plans that are now up to date
    warnings: list[str] = field(default_factory=list)
    failures: dict[str, InputError | StageFailedError] = field(default_factory=dict)
    unwritten: str = ""  # why some reports could not be written


@dataclass
class _Update:
    """Of one plan."""

    plan: str
    years: list[YearFolder] = field(default_factory=list)
    valued: list[YearFolder] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    failure: InputError | StageFailedError | None = None


@dataclass
class Run:
    """`force` values current years too. `restate` lets the wanted years' adopted figures change.

    With the address of a Dask `scheduler`, its workers value several plans at once.
    """

    project: Project
    force: bool = False
    restate: bool = False
    scheduler: str | None = None
    _stack: ExitStack = field(default_factory=ExitStack)

    def update(self, wanted: Mapping[str, Sequence[YearFolder]]) -> Report:
        """A plan that fails keeps its last results, and stops no other."""
        store, report, ready = Store(self.project), Report(), {}
        with store.locked(), self._stack:
            for each in self._each_plan(store, wanted):
                report.valued += each.valued
                report.warnings += each.warnings
                if each.failure:
                    report.failures[each.plan] = each.failure
                else:
                    ready[each.plan] = each.years
            if report.failures and not ready:
                return report
            entries = entries_for(store, ready)
            if report.valued or not is_published(store, entries):
                self._publish(list(ready))
            report.unwritten = self._write_reports(store)
            for entry in store.manifest.entries:
                if entry.plan in ready or entry.plan not in self.project.plans:
                    report.years.append(year := shown(store, entry))
                    report.warnings += warnings_of(store, year)
        return report

    def adopt(self, folder: YearFolder) -> Path:
        """Only what the warehouse shows can be adopted, since that is what the board saw."""
        store = Store(self.project)
        with store.locked(), self._stack:
            if adopted := store.adopted(folder):
                if store.is_as_adopted(folder):
                    return adopted.path
                expected = "a year that is not yet adopted; `entryage run --restate` replaces one"
                raise InputError([Problem(folder.path, expected)])
            years = years_due(store, folder.plan, [folder])
            if not is_plan_published(store, folder.plan, years):
                expected = "results in the warehouse for the files as they are; run the plan first"
                raise InputError([Problem(folder.path, expected)])
            place = adopt(folder, store)
            self._publish([folder.plan])
            if unwritten := self._write_reports(store):
                raise RunFailedError(unwritten)
        return place

    def _publish(self, plans: list[str]) -> None:
        try:
            self._executor.publish(plans)
        except StageFailedError as error:
            raise RunFailedError(str(error)) from None

    def _write_reports(self, store: Store) -> str:
        try:
            if stale_printouts(store):
                self._executor.write_reports()
        except StageFailedError as error:
            return f"{error}\nThe warehouse is up to date, but those reports are not."
        return ""

    def _each_plan(self, store: Store, wanted: Mapping[str, Sequence[YearFolder]]) -> list[_Update]:
        def update(plan: str) -> _Update:
            return self._update_plan(store, plan, wanted[plan])

        return self._cluster.map(update, wanted) if self._cluster else list(map(update, wanted))

    def _update_plan(self, store: Store, plan: str, wanted: Sequence[YearFolder]) -> _Update:
        update, restating = _Update(plan), wanted if self.restate else ()

        def value(folder: YearFolder) -> None:
            self._executor.value(folder, force=self.force)
            update.valued.append(folder)

        try:
            self.project.check_layout([plan])
            years = update.years = years_due(store, plan, wanted)
            update.warnings = bring_up_to_date(store, years, value, restating, force=self.force)
        except (InputError, StageFailedError) as error:
            update.failure = error
        return update

    @cached_property
    def _executor(self) -> "Executor":
        """Dagster is not even imported if there is nothing to do."""
        from pipelines.execution import executor

        return self._cluster or self._stack.enter_context(executor(self.project))

    @cached_property
    def _cluster(self) -> "ClusterExecutor | None":
        if self.scheduler is None:
            return None
        from pipelines.cluster import cluster_executor

        try:
            return self._stack.enter_context(cluster_executor(self.project, self.scheduler))
        except StageFailedError as error:
            raise RunFailedError(str(error)) from None
