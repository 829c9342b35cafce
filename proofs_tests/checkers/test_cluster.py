"""A real Dask cluster on loopback."""

import sys
import types

import pytest

import dpgh
import dpgh_check
from dpgh_check.targets import cluster as clusters
from dpgh_check.targets.calls import Batch
from dpgh_check.targets.resolve import resolve
from proofs_tests.checkers.test_streams import COINS, sampled

distributed = pytest.importorskip("distributed")

TARGET = """
import os, signal
from proofs_tests.mechanisms import unit_cut

calls = 0

def f(n, edges, source, sink, seed):
    '''Kills the Dask worker that runs it, once, well into the audit.'''
    global calls
    calls += 1
    if calls == 1000:
        try:
            os.remove({fuse!r})
            os.kill(os.getppid(), signal.SIGKILL)
        except FileNotFoundError:
            pass
    return unit_cut(n, edges, source, sink, seed)
"""


def local_cluster(workers, **settings):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address="127.0.0.1:0",
        **settings,
    )


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(clusters, "_LEAST_SILENCE", 0)


def test_a_cluster_without_workers(impatient):
    with local_cluster(0) as cluster, pytest.raises(dpgh.InputError, match="has no worker"):
        dpgh_check.check_noise("numpy", 1, scheduler=cluster.scheduler_address, timeout=1)


def test_a_cluster_that_loses_its_workers_and_then_its_scheduler(impatient):
    batches = [Batch({"problem": "noise", "scale": 1, "size": 1}, [0])]
    with local_cluster(1, processes=False) as cluster:
        place = clusters.Cluster(cluster.scheduler_address, resolve("numpy", "noise"), 120, False)
        assert place.submit(batches).result()[0][0].error is None
        cluster.sync(cluster.workers[0].close)
        place._patience = 1
        with pytest.raises(dpgh.InputError, match="has no worker"):
            place.submit(batches).result()
        task = place.submit(batches)
    with pytest.raises(dpgh.InputError, match=r"failed|has no worker"):
        task.result()
    place.close()


def test_targets_that_workers_cannot_import_or_must_not_copy(write, monkeypatch):
    with local_cluster(2) as cluster:
        address = cluster.scheduler_address
        module = types.ModuleType("only_here")
        exec("def f(scale, size): return [0] * size", vars(module))
        monkeypatch.setitem(sys.modules, "only_here", module)
        for target in (module.f, "only_here:f"):
            with pytest.raises(dpgh.InputError, match=r"Dask worker: cannot import.*only_here"):
                dpgh_check.check_noise(target, 1, scheduler=address)
        target = f"{write('coins.py', COINS)}:in_part"
        assert sampled(target, True, scheduler=address)[1:] == sampled(target, True, jobs=1)
        with distributed.Client(address, set_as_default=False) as client:
            client.run(lambda: sys.modules.update({"dpgh_check.targets.remote": None}))
        with pytest.raises(dpgh.InputError, match="cannot import this dpgh"):
            dpgh_check.check_noise("numpy", 1, scheduler=address)


def test_the_report_survives_a_killed_worker(write, tmp_path):
    fuse = tmp_path / "fuse"
    target = f"{write('target.py', TARGET.format(fuse=str(fuse)))}:f"
    settings = {"epsilon": 1, "samples": 8000, "seed": 0}
    local = dpgh_check.check_privacy(target, "st-cut", **settings)
    with local_cluster(2) as cluster:
        fuse.touch()
        remote = dpgh_check.check_privacy(
            target, "st-cut", scheduler=cluster.scheduler_address, **settings
        )
    assert not fuse.exists()
    assert remote.to_json() == local.to_json()
