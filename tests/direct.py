"""Runs without Dagster, whose bookkeeping takes longer than valuing a small plan.

The two-year project, and the tests of Dagster, the daemon, the cluster and faults all use it.
"""

from contextlib import contextmanager, nullcontext
from unittest.mock import patch

from assets.stages import STAGES, perform, unfinished
from assets.store import Store
from assets.updating import publish


class DirectExecutor:
    def __init__(self, project):
        self.store = Store(project)

    def value(self, folder, *, force):
        for stage in STAGES if force else unfinished(folder, self.store):
            perform(stage, folder, self.store, None)

    def publish(self, plans):
        publish(self.store, plans, None)

    def write_reports(self):
        """Tests that want reports use Dagster."""


@contextmanager
def without_dagster():
    """Also without the warehouse's comments, which are most of the time that it takes to build."""
    with (
        patch("pipelines.execution.executor", lambda x: nullcontext(DirectExecutor(x))),
        patch("assets.warehouse._comments", lambda *_: ()),
        patch("os.fsync"),
    ):
        yield


class ReportingExecutor(DirectExecutor):
    def write_reports(self):
        from assets.reports import write_reports

        assert write_reports(self.store) == []


def typesetting_only(pdf=(), xlsx=()):
    """Every report is built and made a page. Drawing and typesetting them all would add minutes."""
    from assets.reports import RENDERERS

    def for_some(render, subtitles):
        return lambda report: render(report) if report.subtitle.endswith(subtitles) else b""

    def page(report, render=RENDERERS["html"]):
        with nullcontext() if report.subtitle.endswith(pdf) else _without_charts():
            return render(report)

    fewer = {"pdf": for_some(RENDERERS["pdf"], pdf), "xlsx": for_some(RENDERERS["xlsx"], xlsx)}
    fewer["html"] = page
    return patch.dict(RENDERERS, fewer)


@contextmanager
def as_for_the_demo():
    with (
        patch("pipelines.execution.executor", lambda x: nullcontext(ReportingExecutor(x))),
        typesetting_only(pdf=("2016", "2017"), xlsx=("certified", "2017")),
    ):
        yield


def without_reports():
    return patch("pipelines.execution.Executor.write_reports", lambda _: None)


def _without_charts():
    return patch("entryage.reports.rendering.charts._draw", lambda _: "<svg></svg>")
