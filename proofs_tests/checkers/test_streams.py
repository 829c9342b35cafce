"""Copies of a target that share a random stream."""

import pytest

import dpgh_check
from dpgh_check.options import Running
from dpgh_check.running import Job, run_jobs
from dpgh_check.targets.resolve import resolve

COINS = """
import random
shared = random.Random(0)

def wholly(size):
    return shared.random()

def in_part(size, seed):
    return random.Random(seed).random(), shared.random()

def at_first_alike(size):
    return shared.random() if size else 0

def seeded(size, seed):
    return random.Random(seed).random(), float("nan")

def sampler(scale, size):
    return [scale * (shared.expovariate(1) - shared.expovariate(1)) for _ in range(size)]
"""


def sampled(target, refutes, **execution):
    """A check that shows the samples of each time that it is run."""
    runs = []

    def body(pool, seeds, memory):
        runs.append(None)
        pool.probe({"problem": "noise", "size": 0}, seeds.fresh(32))
        runs[-1] = repr(pool.sample({"problem": "noise", "size": 1}, seeds.fresh(600)))
        return [dpgh_check.Check("coins", "violation" if refutes else "pass", "")]

    run_jobs([Job("coins", resolve(target, "noise"), body)], Running(seed=0, **execution))
    return runs


@pytest.mark.parametrize(
    ("name", "refutes", "times"),
    [("wholly", False, 2), ("at_first_alike", False, 2), ("in_part", True, 2), ("seeded", True, 1)],
)
def test_the_samples_that_count_are_those_of_one_copy(write, name, refutes, times):
    target = f"{write('coins.py', COINS)}:{name}"
    [alone], several = (sampled(target, refutes, jobs=jobs) for jobs in (1, 3))
    assert (len(several), several[-1] == alone) == (times, True)


def test_a_sampler_seeded_at_import_gets_one_report_for_any_jobs(write):
    target = f"{write('coins.py', COINS)}:sampler"
    settings = {"float_bits": False, "samples": 30_000}
    one, two = (dpgh_check.assert_noise(target, 1, jobs=jobs, **settings) for jobs in (1, 2))
    assert one == two
