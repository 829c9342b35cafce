"""Without a seed, releases take fresh bits from the operating system, and noise has its law."""

import copy
import os
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import product
from math import exp, expm1, log2
from random import Random
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

import dpgh
from dpgh import BudgetSpentError, NoiseSource
from dpgh.kernel.bits import RandomBits
from dpgh_check import stats
from dpgh_check.noise.check import run_tests
from dpgh_check.noise.samples import Finding, Law, Samples, worst
from dpgh_check.selfcheck.budget import taped
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.inputs import UNROUND
from dpgh_check.selfcheck.releases import RELEASES, Input

_REQUEST = Input(12, [(0, 1, 10**9)], Fraction(1))
_CALLS = 12
"""No answer to that request has a chance above 1/30, so all are alike less than once in 10¹⁶."""


def check_unseeded(name: str, rng: Random, alpha: float) -> ProbePass:
    documents, seeds, start = [], set(), RandomBits.__init__

    def watched(bits: RandomBits, seed: int | None = None) -> None:
        seeds.add(seed)
        start(bits, seed)

    with patch.object(RandomBits, "__init__", watched):
        for _ in range(_CALLS):
            with suppress(BudgetSpentError):  # the paper's recursion may abort
                documents.append(RELEASES[name].document(_REQUEST))
    if seeds - {None}:
        raise ProbeFailure("it was given no seed, yet it seeds its noise", _REQUEST)
    if len(set(map(repr, documents))) < 2:
        raise ProbeFailure(f"{_CALLS} calls without a seed all gave the same release", _REQUEST)
    if not all(document["privacy"]["private"] for document in documents):
        raise ProbeFailure("it was given no seed, yet it says that it is not private", _REQUEST)
    words = f"{_CALLS} calls seed nothing and are not all alike; even a fresh seed would show"
    return ProbePass(words, {"samples": _CALLS})


def check_copies(_: str, rng: Random, alpha: float) -> ProbePass:
    """Two of these draws are alike by chance less than once in 10¹⁴."""

    def draw(source: NoiseSource) -> bytes:
        return repr([source.laplace([0] * size, 2**45).tolist()[:3] for size in (3, 64)]).encode()

    source = NoiseSource()
    draw(source)  # so that any buffer is full
    drawn = {"a deep copy": draw(copy.deepcopy(source))}
    if hasattr(os, "fork"):
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                os.write(writing, draw(source))
            finally:
                os._exit(0)
        os.close(writing)
        with open(reading, "rb") as pipe:
            drawn["a forked process"] = pipe.read()
        os.waitpid(child, 0)
    ours = set(draw(source).split())
    for who, theirs in drawn.items():
        if not theirs or ours & set(theirs.split()):
            raise ProbeFailure(f"{who} repeats the noise of the source that it came from")
    return ProbePass(f"no value comes again in {' or '.join(drawn)}; one would show", {})


@contextmanager
def system_bytes() -> Iterator[list[int]]:
    """The size of each request to the operating system for random bytes."""
    sizes: list[int] = []
    original = os.urandom

    def counted(size: int) -> bytes:
        sizes.append(size)
        return original(size)

    with patch.object(os, "urandom", counted), patch.object(random, "_urandom", counted):
        yield sizes


# The sampler, at the scales that releases ask of it, singly and in batches

_MANNERS = {
    "singly": [1] * 10_000,
    "a few at a time": [2] * 2000 + [11] * 1000 + [63] * 200,
    "in batches": [64] * 100 + [1000] * 20 + [2**17],
}
_LARGEST_FOR_ARRAYS = 2**50
"""Above it the reference draws one value at a time, so the largest batch would take too long."""
_SETTINGS = list(product([Fraction(1), UNROUND, Fraction(1, 1000)], [10, 10**9, 10**6]))
"""Of ε and the resolution."""
_MODULI = (2, 3, 5, 8, 256)


def scales_in_use() -> list[Fraction]:
    """Of the scales that releases draw at, one for each 8 bits of size, long and short fractions
    apart. They are in grid steps. One small scale and one past 64 bits are always there."""
    found = {}
    for release in RELEASES.values():
        for epsilon, resolution in _SETTINGS:
            with suppress(Exception):  # a release that fails is reported by its own probes
                run = taped(release, Input(6, [], epsilon, resolution), 0)
                for scale in filter(None, (call.public.get("scale") for call in run.tape.calls)):
                    found[int(log2(scale)) // 8, scale.numerator > _LARGEST_FOR_ARRAYS] = scale
    return sorted({*found.values(), Fraction(5, 2), Fraction(2**70, 3)})


def shown(scale_text: str) -> str:
    return f"{float(Fraction(scale_text)):.4g}"


def check_sampler(scale_text: str, rng: Random, alpha: float) -> ProbePass:
    scale, words, total = Fraction(scale_text), [], 0
    each = alpha / (2 * len(_MANNERS))
    for manner, sizes in _MANNERS.items():
        if scale > _LARGEST_FOR_ARRAYS:
            sizes = [min(size, 5000) for size in sizes]
        with system_bytes() as asked:
            calls = _draw(scale, sizes, rng)
        values = [value for call in calls for value in call]
        if 8 * sum(asked) < len(values) * log2(scale):
            raise ProbeFailure(
                f"{len(values):,} values drawn {manner} took only {sum(asked):,} random bytes"
            )
        found = worst([*_residues(values, scale), _repeats(values, scale)], "", each)
        if found.p_value <= each:
            raise ProbeFailure(f"drawn {manner}, {found.words}")
        samples = Samples(
            [np.array(call, dtype=float) for call in calls], Law("discrete", float(scale))
        )
        checks = {check.name: check for check in run_tests(samples, each, float_bits=False)}
        for check in checks.values():
            if check.verdict == "violation":
                raise ProbeFailure(f"drawn {manner}, {check.summary}")
        words.append(f"{manner}, {checks['noise scale'].summary}")
        total += len(values)
    return ProbePass("the law and the low bits fit, without a seed", {"samples": total}, words)


def _draw(scale: Fraction, sizes: Sequence[int], rng: Random) -> list[list[int]]:
    """The noise that `laplace` adds to values of any size. Each source serves a few calls."""
    calls, source = [], NoiseSource()
    for size in sizes:
        source = NoiseSource() if rng.random() < 0.5 else source
        value = rng.choice([0, 7, 2**40, 2**62, 2**80] if size < 1000 else [0, 2**40])
        calls.append([noisy - value for noisy in source.laplace([value] * size, scale).tolist()])
    return calls


def _residues(values: Sequence[int], scale: Fraction) -> Iterator[Finding]:
    """A sampler that goes through floats leaves gaps that no test of the shape would see."""
    rate = float(1 / scale)
    for m in _MODULI:
        counts = np.bincount([value % m for value in values], minlength=m).tolist()
        for r, count in enumerate(counts):
            mass = expm1(-rate) / expm1(-m * rate) * (exp(-r * rate) + exp((r - m) * rate))
            p = mass / (1 + exp(-rate))
            words = f"{count:,} values are {r} modulo {m}; the law expects {len(values) * p:,.1f}"
            yield Finding(stats.two_sided(count, len(values), p), words)


def _repeats(values: Sequence[int], scale: Fraction) -> Finding:
    """No value has a chance above 1/(2·scale), so an earlier one seldom comes again."""
    count, p = len(values) - len(set(values)), min(1.0, float(len(values) / (2 * scale)))
    words = f"{count:,} of {len(values):,} values repeat an earlier one"
    return Finding(stats.at_least(count, len(values), p), words)


# The laws of the noisy cut, the exponential mechanism and the public coins

_DRAWS = 20_000


class Frequency(NamedTuple):
    words: str
    hits: int
    trials: int
    chance: float


def _cut_events() -> Iterator[Frequency]:
    """Each part of the graph has its own noise, so one release is many independent trials.

    With q = exp(−1/scale), a vertex joins the source against a pull of w steps when its noise is
    below −w: a tie goes to the sink. An edge is cut when both of its ends resist.
    """
    for resolution, parts, calls in (
        (1, 10, 400),
        (1, 400, 40),
        (10**6, 10, 400),
        (10**6, 400, 40),
    ):
        q, counts = exp(-1 / (2 * resolution)), Counter[str]()
        firsts = range(2, 2 + 5 * parts, 5)
        edges = [e for v in firsts for e in ((v + 1, 1, 2), (v + 2, 0, 2), (v + 3, v + 4, 1))]
        graph = dpgh.Graph.from_edges(edges, range(2 + 5 * parts))
        for _ in range(calls):
            side = set(dpgh.private_cut(graph, 0, 1, 1, resolution=resolution).side)
            counts["a lone vertex joins the source"] += sum(v in side for v in firsts)
            counts["an edge to the sink is cut"] += sum(v + 1 in side for v in firsts)
            counts["an edge to the source is cut"] += sum(v + 2 not in side for v in firsts)
            counts["an edge is cut"] += sum((v + 3 in side) != (v + 4 in side) for v in firsts)
        y = q ** (2 * resolution)
        chances = q / (1 + q), q * y / (1 + q), y / (1 + q), 2 * q * y / (1 + q) ** 2
        for (words, count), chance in zip(counts.items(), chances, strict=True):
            where = f"at n = {graph.n} and resolution {resolution}"
            yield Frequency(f"{words}, {where},", count, parts * calls, chance)


def _heavy_pair_events() -> Iterator[Frequency]:
    """Each pair is a trial. A weight w ends above t ≥ w with the chance q^(t + 1 − w)/(1 + q)."""
    n, calls = 100, 40
    for resolution, scales in product((1, 10**6), (1, 3)):
        grid = dpgh.GridGraph.from_edges(n, [(v, v + 1, 1) for v in range(n - 1)], resolution)
        graph, q = dpgh.SecretGraph(grid, calls), exp(-1 / resolution)
        drawn = [graph.noisy_heavy_pairs(scales * resolution, 1) for _ in range(calls)]
        is_edge = np.concatenate([kept.v == kept.u + 1 for kept in drawn])
        values = np.concatenate([kept.w for kept in drawn])
        for weight, pairs in ((0, (n - 1) * (n - 2) // 2), (1, n - 1)):
            for level in (scales, scales + 1):
                hits = int((values[is_edge == weight] > level * resolution).sum())
                words = f"a weight of {weight} ends above {level}, at resolution {resolution},"
                chance = q ** ((level - weight) * resolution + 1) / (1 + q)
                yield Frequency(words, hits, calls * pairs, chance)


def _choice_events() -> Iterator[Frequency]:
    for unit in (1, 4 * 10**6, 2**70):
        steps, source = (3, 1, 2, 1, 6), dpgh.NoiseSource()
        costs, scale = [unit * step for step in steps], Fraction(3 * unit, 2)
        counts = Counter(source.choose(costs, scale) for _ in range(_DRAWS // 2))
        odds = [exp(-step / 1.5) for step in steps]
        for i, odd in enumerate(odds):
            words = f"option {i} is chosen at scale {float(scale):g}"
            yield Frequency(words, counts[i], _DRAWS // 2, odd / sum(odds))


def _crowded_choice_events() -> Iterator[Frequency]:
    """One cheap option among many dear ones, as among the cuts of a graph. Most tries fail."""
    costs, source, trials = [0] + [8] * 3000, dpgh.NoiseSource(), 300
    hits = sum(source.choose(costs, 1) == 0 for _ in range(trials))
    yield Frequency(
        "the cheapest of 3,001 options is chosen", hits, trials, 1 / (1 + 3000 * exp(-8))
    )


def _coin_events() -> Iterator[Frequency]:
    for bound in (2, 3, 12):
        counts = Counter(dpgh.NoiseSource().uniform(bound) for _ in range(_DRAWS))
        for face in range(bound):
            yield Frequency(f"a coin below {bound} shows {face}", counts[face], _DRAWS, 1 / bound)


LAWS = {
    "private_cut": _cut_events,
    "heavy pairs": _heavy_pair_events,
    "choose": _choice_events,
    "choose among many": _crowded_choice_events,
    "uniform": _coin_events,
}


def check_law(name: str, rng: Random, alpha: float) -> ProbePass:
    events, gap = list(LAWS[name]()), 0.0
    each = alpha / len(events)
    for words, count, trials, chance in events:
        if stats.two_sided(count, trials, chance) <= each:
            expected = f"the law expects {trials * chance:,.0f}"
            raise ProbeFailure(f"{words} {count:,} times in {trials:,}; {expected}")
        low, high = (f(count, trials, each / 2) for f in (stats.lower_limit, stats.upper_limit))
        gap = max(gap, chance - low, high - chance)
    words = f"each event's chance is within {gap:.3f} of the law's"
    return ProbePass(words, {"samples": sum(event.trials for event in events)})
