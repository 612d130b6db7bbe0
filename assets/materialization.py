"""The stages, the warehouse and the reports as Dagster assets."""

import inspect
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

import dagster as dg

from assets.leases import Lease
from assets.stage import Check, Outcome, Stage, StageFailedError
from assets.stages import STAGES, perform, perform_alone
from assets.store import Store
from assets.updating import publish
from entryage.problems import InputError
from entryage.project import Project

WAREHOUSE, REPORTS, OUTPUTS = "warehouse", "reports", "outputs"
ALL_CURRENT = Check(
    "plans_are_current",
    "Each plan could be brought up to date. One that could not keeps its last results.",
    is_blocking=False,
)


class ProjectFolder(dg.ConfigurableResource["ProjectFolder"]):
    """The folder that holds `plans/` and `output/`."""

    path: str
    lease: str | None = None  # of the run that holds the project's lock, for a cluster's workers

    @property
    def store(self) -> Store:
        return Store(Project(Path(self.path)))

    def writing(self, step: str) -> AbstractContextManager[None]:
        store = self.store
        return Lease(store.project, self.lease).for_step(step) if self.lease else store.locked()


class Plans(dg.Config):
    """The plans to bring up to date; by default, all. The others stay as they are."""

    plans: list[str] | None = None


class Printing(Plans):
    """With `only`, just those plans' reports are written, from the warehouse as it is."""

    only: list[str] | None = None


def identifier(plan: str) -> str:
    """Dagster's names have no hyphens."""
    return plan.replace("-", "__")


def stage_asset(stage: Stage, plan: str, years: dg.PartitionsDefinition) -> dg.AssetsDefinition:
    key = dg.AssetKey([plan, stage.name])
    deps = {each.name: dg.AssetDep([plan, each.name]) for each in stage.after}
    has_order = isinstance(years, dg.TimeWindowPartitionsDefinition)
    for name in stage.after_last_years if has_order else ():
        start, end = -1, 0 if name in deps else -1
        mapping = dg.TimeWindowPartitionMapping(start_offset=start, end_offset=end)
        deps[name] = dg.AssetDep([plan, name], partition_mapping=mapping)
    spec = dg.AssetSpec(
        key,
        deps=deps.values(),
        description=inspect.getdoc(stage.work),
        group_name=identifier(plan),
        partitions_def=years,
        kinds={"polars", "parquet"},
    )
    checks = [_spec(check, key) for check in stage.checks]

    @dg.multi_asset(name=f"{identifier(plan)}__{stage.name}", specs=[spec], check_specs=checks)
    def materialize(
        context: dg.AssetExecutionContext, project: ProjectFolder
    ) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        store = project.store
        folder = store.project.year(plan, int(context.partition_key))
        try:
            with project.writing(f"{plan}-{folder.year}-{stage.name}"):
                # A cluster performs several stages at once, and no two may do the same work.
                work = perform_alone if project.lease else perform
                outcome = work(stage, folder, store, context.run.run_id)
                fingerprint = store.sources(folder).fingerprint
        except (InputError, StageFailedError) as error:
            if isinstance(error, StageFailedError) and error.outcome:
                yield from _check_results(error.outcome, year=folder.year)
            raise dg.Failure(str(error), allow_retries=False) from None
        rows = {f"{table.table_name()} rows": len(frame) for table, frame in outcome.tables.items()}
        yield dg.MaterializeResult(
            metadata={**outcome.headlines, **rows},
            check_results=_check_results(outcome, year=folder.year),
            data_version=dg.DataVersion(fingerprint),
        )

    return materialize


def warehouse_asset(plans: Sequence[str]) -> dg.AssetsDefinition:
    @dg.asset(
        name=WAREHOUSE,
        deps=[dg.AssetKey([plan, STAGES[-1].name]) for plan in plans],
        check_specs=[_spec(ALL_CURRENT, dg.AssetKey(WAREHOUSE))],
        group_name=OUTPUTS,
        kinds={"duckdb"},
    )
    def warehouse(
        context: dg.AssetExecutionContext, config: Plans, project: ProjectFolder
    ) -> Iterator[dg.MaterializeResult[None]]:
        """Every valued year of every plan in one DuckDB file, with views for the usual schedules.
        Years that a correction has left behind are first valued again. A reader who has the old
        file open neither blocks a run nor sees half of one."""
        store = project.store
        with project.writing(WAREHOUSE):
            entries, faults = publish(store, config.plans, context.run.run_id)
        yield dg.MaterializeResult(
            metadata={
                "path": dg.MetadataValue.path(store.project.warehouse),
                "years": ", ".join(f"{each.plan} {each.year}" for each in entries),
            },
            check_results=_check_results(Outcome({}, faults={ALL_CURRENT: faults})),
        )

    return warehouse


@dg.asset(name=REPORTS, deps=[WAREHOUSE], group_name=OUTPUTS, kinds={"html", "pdf", "excel"})
def reports(
    context: dg.AssetExecutionContext, config: Printing, project: ProjectFolder
) -> dg.MaterializeResult[None]:
    """The funding and GASB reports of every year and scenario in the warehouse, each as HTML, PDF
    and a workbook, with an index page. Those that are current are left as they are."""
    from assets.reports import write_reports  # the renderers are slow to import

    store = project.store
    with project.writing(f"{REPORTS}-{context.run.run_id}"):
        if config.only is None:
            publish(store, config.plans, context.run.run_id, force=False)
        faults = write_reports(store, config.only)
    if faults:
        raise dg.Failure("\n".join(faults), allow_retries=False)
    return dg.MaterializeResult(metadata={"path": dg.MetadataValue.path(store.project.reports)})


def _spec(check: Check, asset: dg.AssetKey) -> dg.AssetCheckSpec:
    return dg.AssetCheckSpec(
        check.name, asset=asset, description=check.description, blocking=check.is_blocking
    )


def _check_results(outcome: Outcome, **metadata: int) -> list[dg.AssetCheckResult]:
    severity = {True: dg.AssetCheckSeverity.ERROR, False: dg.AssetCheckSeverity.WARN}
    return [
        dg.AssetCheckResult(
            check_name=check.name,
            passed=not faults,
            severity=severity[check.is_blocking],
            description="\n".join(outcome.shown(check)) or None,
            metadata={**metadata, "faults": len(faults)},
        )
        for check, faults in outcome.faults.items()
    ]
