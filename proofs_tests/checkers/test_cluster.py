"""A real Dask cluster on loopback."""

import pytest

import dpgh_check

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


def test_the_report_survives_a_killed_worker(write, tmp_path):
    fuse = tmp_path / "fuse"
    target = f"{write('target.py', TARGET.format(fuse=str(fuse)))}:f"
    settings = {"epsilon": 1, "samples": 8000, "seed": 0}
    local = dpgh_check.check_privacy(target, "st-cut", **settings)
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    )
    with cluster:
        fuse.touch()
        remote = dpgh_check.check_privacy(
            target, "st-cut", scheduler=cluster.scheduler_address, **settings
        )
    assert not fuse.exists()
    assert remote.to_json() == local.to_json()
