"""A real scheduler and worker processes, on loopback."""

import shutil
import signal
import socket
import threading
from contextlib import contextmanager

import dagster as dg
import pytest
from distributed import LocalCluster

from assets.leases import LeaseEndedError, lease
from assets.store import Store
from entryage.project import Project
from tests.processes import dask_worker, wait_for


@contextmanager
def scheduler(**workers):
    settings = {"n_workers": 0, "processes": False, "protocol": "tcp"} | workers
    with LocalCluster(host="127.0.0.1", dashboard_address=None, **settings) as cluster:
        yield cluster


def test_results_equal_the_local_runs_though_a_worker_is_killed(starter, tmp_path):
    shutil.copytree(starter.plan, starter.plan.with_name("other"))
    starter.add_2026()
    local = starter.copy_to(tmp_path / "local")
    local.succeed("run")

    with scheduler() as cluster:
        workers = [dask_worker(cluster.scheduler_address, tmp_path / "killed") for _ in range(2)]
        try:
            wait_for(lambda: len(cluster.scheduler.workers) == 2)
            on_cluster = ("run", "--scheduler", cluster.scheduler_address)
            printed = starter.succeed(*on_cluster)
            assert {each.exitcode for each in workers} == {None, -signal.SIGKILL}
            assert starter.contents() == local.contents()
            assert printed.index("starter 2025: valued") < printed.index("starter 2026: valued")
            assert starter.succeed(*on_cluster).count("(already current)") == 3

            starter.declare("accounting: {projected_contributions: {share_of_determined: 0}}")
            failed = starter.invoke(*on_cluster)
        finally:
            for each in workers:
                each.kill()

    assert (failed.exit_code, failed.output.count("municipal_bond_rate")) == (1, 1), failed.output
    assert "No results of starter were changed" in failed.output
    assert starter.contents() == local.contents()
    for page in (
        "index.html",
        "other/2025/baseline/funding.html",
        "starter/2026/baseline/gasb.html",
    ):
        assert (starter.reports / page).exists()
    with dg.DagsterInstance.from_config(str(starter.root / "output/dagster")) as instance:
        valued = instance.get_materialized_partitions(dg.AssetKey(["starter", "key_results"]))
    assert valued == {"2025", "2026"}


def test_workers_with_several_threads_are_refused(starter):
    with scheduler(n_workers=1, threads_per_worker=2) as cluster:
        result = starter.invoke("run", "--scheduler", cluster.scheduler_address)
    assert (result.exit_code, "--nthreads 1" in result.output) == (1, True), result.output


def test_a_scheduler_that_does_not_answer_is_named(starter, monkeypatch):
    monkeypatch.setattr("pipelines.cluster.SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = starter.invoke("run", "--scheduler", address)
    assert (result.exit_code, f"--scheduler {address}: " in result.output) == (1, True)
    assert starter.invoke("run", "--scheduler", "").exit_code == 2


def test_a_run_waits_for_the_steps_of_one_that_was_killed_and_bars_the_rest(tmp_path):
    project, order = Project(tmp_path), []

    def next_run():
        with Store(project).locked():
            order.append("next run")

    with lease(project) as orphaned:
        with orphaned.for_step("ledger"):
            (thread := threading.Thread(target=next_run)).start()
            wait_for(lambda: not orphaned.stands)
            thread.join(0.2)
            order.append("step")
        thread.join()
        with pytest.raises(LeaseEndedError), orphaned.for_step("gasb"):
            order.append("late step")
    assert order == ["step", "next run"]
