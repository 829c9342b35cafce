"""`noise`: draw or read samples, and run every test on them."""

import re
from collections.abc import Sequence
from math import isfinite

import numpy as np

from dpgh.errors import InputError
from dpgh.files.text import FilePath, located, read_text
from dpgh.progress import track
from dpgh_check.noise import shape
from dpgh_check.noise.dependence import independence
from dpgh_check.noise.findings import Samples, Test
from dpgh_check.noise.float_gaps import float_gaps
from dpgh_check.noise.laws import Floats, Law
from dpgh_check.search import Seeds
from dpgh_check.targets.calls import Batch, Outcome
from dpgh_check.targets.pool import Pool
from dpgh_check.targets.worker import TargetFailure
from dpgh_check.verdicts import Check, Verdict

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


def run_tests(samples: Samples, alpha: float, float_bits: bool) -> list[Check]:
    tests = _TESTS | ({"float gaps": float_gaps} if float_bits and not samples.law.whole else {})
    law, each = samples.law, alpha / len(tests)
    witness = {"kind": "noise", "law": law.name, "scale": law.scale, "alpha": alpha}
    witness |= {"samples": len(samples.x), "float_bits": float_bits}
    checks = []
    for name, test in tests.items():
        found = test(samples, each)
        verdict: Verdict = "pass" if found.enough else "inconclusive"
        verdict = "violation" if found.p_value <= each else verdict
        checks.append(
            Check(
                f"noise {name}",
                verdict,
                found.words + ("; more samples are needed" if verdict == "inconclusive" else ""),
                figures={"samples": len(samples.x), "p_value": float(f"{found.p_value:.3g}")},
                witness=witness if verdict == "violation" else None,
                evidence=found.evidence,
            )
        )
    return checks


def draw(pool: Pool, law: Law, count: int, seeds: Seeds) -> Samples:
    """Half in small calls and half in large ones, since a sampler may have a path for each."""
    large = count // 2 // _LARGE
    small, rest = divmod(count - large * _LARGE, _SMALL)
    sizes = [_SMALL] * small + [_LARGE] * large + [rest] * bool(rest)
    requests = [{"problem": "noise", "scale": law.scale, "size": size} for size in sizes]
    pool.probe(requests[0], seeds.fresh(4))
    batches = [Batch(request, seeds.fresh(1)) for request in requests]
    results = zip(track(batches, "samples"), pool.map(batches), strict=True)
    return Samples([_numbers(batch, outcome) for batch, (outcome,) in results], law)


def _numbers(batch: Batch, outcome: Outcome) -> Floats:
    size, value = batch.request["size"], outcome.value
    listed = isinstance(value, tuple) and len(value) == size
    if listed and all(type(item) in (int, float) and abs(item) < 1e300 for item in value):
        return np.array(value, dtype=float)
    reason = "raised an error" if outcome.error else f"did not return {size} finite numbers"
    raise TargetFailure(reason, batch.request, batch.seeds[0], outcome.trace or str(outcome))


def read_samples(path: FilePath, law: Law) -> Samples:
    """Numbers between spaces, commas or line ends, under at most one header; or a JSON list."""
    numbers: list[float] = []
    with located(path):
        lines = [line.partition("#")[0] for line in read_text(path).split("\n")]
        for number, line in enumerate(lines, start=1):
            words = re.findall(r'[^\s,\[\]"]+', line)
            if numbers or not all(w.isidentifier() and w.lower() not in _NOT_FINITE for w in words):
                numbers += _parsed(words, number)
        if not numbers:
            raise InputError("there are no samples")
        if all(re.fullmatch(r"\s*(-?\d+,\d+)?\s*", line) for line in lines[1:-1] or ["?"]):
            raise InputError("the commas could be decimal marks; write points, one sample a line")
    return Samples([np.array(numbers)], law)


_NOT_FINITE = ("nan", "inf", "infinity")


def _parsed(words: Sequence[str], line: int) -> list[float]:
    try:
        numbers = [float(word) for word in words]
    except ValueError as error:
        raise InputError(f"line {line}: {error}") from None
    if not all(map(isfinite, numbers)):
        raise InputError(f"line {line}: a sample is not finite")
    return numbers
