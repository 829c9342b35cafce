"""`noise`: is a sampler's law the Laplace or Gaussian law that it claims?

`noise_job` draws the samples, or `check_file` reads them. `run_tests` then gives each of the tests
below an equal share of α. Every test is exact, and says whether it had samples enough to pass.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import cast

import numpy as np

from dpgh.errors import InputError
from dpgh.model.numbers import exact
from dpgh.progress import track
from dpgh_check.memory import Memory
from dpgh_check.noise import shape
from dpgh_check.noise.dependence import independence
from dpgh_check.noise.families import Floats
from dpgh_check.noise.float_gaps import float_gaps, low_bits
from dpgh_check.noise.sample_files import read_samples
from dpgh_check.noise.samples import FINE, Law, Samples, Test
from dpgh_check.options import NOISE_SAMPLES, NoiseOptions, TargetLike
from dpgh_check.records import Figures, Request, Witness
from dpgh_check.report import Check, Report
from dpgh_check.running import Job, probability
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.pool import Pool, Seeds
from dpgh_check.targets.resolve import resolve, traits
from dpgh_check.targets.worker import Breakdown

_TESTS: dict[str, Test] = {
    "scale": shape.scale,
    "distribution": shape.distribution,
    "symmetry": shape.symmetry,
    "mass at zero": shape.zero,
    "tails": shape.tails,
    "independence": independence,
    "shift ratio": shape.shift,
    "sums": shape.sums,
}
_SMALL, _LARGE = 50, 5000


def noise_law(options: NoiseOptions) -> Law:
    target, scale = options.target, options.scale
    if not 1e-100 <= exact(scale, "the scale") <= 1e100:
        raise InputError(f"the scale must be positive, from 1e-100 to 1e100, not {scale}")
    usual = "laplace" if isinstance(target, Path) else traits(target).law
    return Law(options.law or usual, float(scale))


def noise_job(options: NoiseOptions, sampler: TargetLike) -> Job:
    law, alpha = noise_law(options), probability(options.alpha, "alpha")
    samples = options.samples or NOISE_SAMPLES

    def body(pool: Pool, seeds: Seeds, _: Memory) -> list[Check]:
        return run_tests(draw(pool, law, samples, seeds), alpha, options.float_bits)

    return Job("noise", resolve(sampler, "noise"), body, remembers=False)


def check_file(options: NoiseOptions) -> Report:
    path, alpha = str(options.target), probability(options.alpha, "alpha")
    checks = run_tests(read_samples(path, noise_law(options)), alpha, options.float_bits)
    return Report([replace(check, target=path) for check in checks])


def run_tests(samples: Samples, alpha: float, float_bits: bool) -> list[Check]:
    tests = dict(_TESTS)
    if float_bits and not samples.law.whole:
        tests["float gaps"] = float_gaps
    if float_bits and samples.law.whole and samples.exact and samples.law.scale >= FINE:
        tests["low bits"] = low_bits
    law, each = samples.law, alpha / len(tests)
    witness: Witness = {
        "kind": "noise",
        "law": law.name,
        "scale": law.scale,
        "alpha": alpha,
        "samples": len(samples.x),
        "float_bits": float_bits,
    }
    checks = []
    for name, test in tests.items():
        found = test(samples, each)
        figures = Figures(samples=len(samples.x), p_value=float(f"{found.p_value:.3g}"))
        if samples.grid:
            figures["grid"] = samples.grid.step
        check = Check(f"noise {name}", "pass", found.words, (), figures, None, found.evidence)
        check = replace(check, brief="noise")
        if found.p_value <= each:
            check = replace(check, verdict="violation", witness=witness)
        elif not found.enough:
            summary = f"{found.words}; {found.remedy}"
            check = replace(check, verdict="inconclusive", summary=summary)
        checks.append(check)
    return checks


def draw(pool: Pool, law: Law, count: int, seeds: Seeds) -> Samples:
    """Half in small calls and half in large ones, since a sampler may have a path for each."""
    large = count // 2 // _LARGE
    small, rest = divmod(count - large * _LARGE, _SMALL)
    sizes = [_SMALL] * small + [_LARGE] * large + [rest]
    requests = [Request(problem="noise", scale=law.scale, size=size) for size in sizes if size]
    pool.probe(requests[0], seeds.fresh(4))
    batches = [Batch(request, seeds.fresh(1)) for request in requests]
    calls, exact = [], []
    for batch, (outcome,) in zip(track(batches, "samples"), pool.map(batches), strict=True):
        calls.append(as_numbers(batch, outcome))
        exact.append(cast(Sequence[int | float | Fraction], outcome.value))
    return Samples(calls, law, exact)


def as_numbers(batch: Batch, outcome: Outcome) -> Floats:
    size, value = batch.request["size"], outcome.value
    items = value if isinstance(value, tuple) else ()
    numbers = all(type(item) in (int, float, Fraction) and abs(item) < 1e300 for item in items)
    if numbers and len(items) == size:
        return np.array(items, dtype=float)
    reason = "raised an error" if outcome.error else f"did not return {size} finite numbers"
    output = outcome.trace or str(outcome)
    raise Breakdown("protocol", reason, batch.request, batch.seeds[0], output)


def recheck(name: str, witness: Witness, pool: Pool, seeds: Seeds) -> Check:
    """The call on which a sampler broke down."""
    request = Request(problem="noise", scale=witness["scale"], size=witness["size"])
    batch = Batch(request, [witness["seed"]])
    [[outcome]] = pool.map([batch])
    as_numbers(batch, outcome)
    return Check(name, "pass", "the target now answers this input; run the whole check again")
