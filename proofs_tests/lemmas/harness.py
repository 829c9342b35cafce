"""Generated instances, and noise sources that show what they drew."""

import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from statistics import median_high

import numpy as np

from dpgh import GridGraph, NoiseSource, SecretGraph
from dpgh.cuts.flow import free_vertices, min_side
from dpgh.cuts.integers import integers
from dpgh.kernel.batch import laplace_noise
from dpgh.paper import bounds
from dpgh_check import strategies
from dpgh_check.examples import sample
from dpgh_check.oracle.flow import Oracle

EPSILON, BETA, RESOLUTION = Fraction(1), Fraction(1, 100), 10
PER_STEP = EPSILON / RESOLUTION


class Honest(NoiseSource):
    """The real noise, with a note of each cut's side and Σ|Z|, each Laplace draw and each coin."""

    def __init__(self, seed):
        super().__init__(seed)
        self.cuts, self.draws, self.coins = [], [], []

    def draw(self, scale, count, each_bounded):
        return laplace_noise(self._bits, scale, count)

    def uniform(self, bound):
        self.coins.append(super().uniform(bound))
        return self.coins[-1]

    def laplace(self, values, scale):
        self.draws.append(self.draw(scale, len(values), each_bounded=True))
        return integers(integers(values) + self.draws[-1])

    def noisy_min_cut(self, graph, sources, sinks, scale):
        tolls = self.draw(scale, len(free_vertices(graph.n, sources, sinks)), each_bounded=False)
        self.cuts.append((min_side(graph, sources, sinks, tolls), int(abs(tolls).sum())))
        return self.cuts[-1][0]


class Worst(Honest):
    """All the noise that the bounds allow at β, on one value, a few or all, often of one sign.

    Algorithms use smaller β inside, so under this source every guarantee must hold on every run.
    """

    def __init__(self, seed):
        super().__init__(seed)
        self.whim = random.Random(seed)

    def draw(self, scale, count, each_bounded):
        if not count:
            return integers([])
        chosen = self.whim.sample(range(count), self.whim.choice([1, count, (count + 1) // 2]))
        size = bounds.magnitude_sum(scale, count, BETA) // len(chosen)
        if each_bounded:
            size = min(size, bounds.largest_magnitude(scale, count, BETA))
        signs = self.whim.choice([[1], [-1], [1, -1]])
        return integers([size * self.whim.choice(signs) * (i in chosen) for i in range(count)])


def oracle_of(graph):
    return Oracle(graph.n, zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True))


@dataclass(frozen=True)
class Instance:
    """All weights here are in grid steps."""

    graph: GridGraph
    terminals: list[int]
    seed: int

    @cached_property
    def oracle(self):
        return oracle_of(self.graph)

    def secret(self, noise, epsilon=EPSILON):
        return SecretGraph(self.graph, epsilon, noise)

    def weight(self, side):
        return self.oracle.weight(self.oracle.mask(side))

    def cut(self, source, *sinks):
        value, inside = self.oracle.min_cut(source, *sinks)
        return value, frozenset(np.flatnonzero(inside).tolist())

    def isolating(self, terminals):
        return [self.cut(r, *(t for t in terminals if t != r)) for r in terminals]


def instances(count, yardstick, most=12, everyone=False):
    """Graphs whose typical edge weighs from a hundredth of `yardstick(n)` to ten times it.

    They come from a seed alone, so the tallies below are the same on every run.
    """
    coins = random.Random(0)
    drawn = strategies.cases("values", most, "int", min_vertices=3)
    for seed, case in enumerate(sample(drawn, count, 0)):
        n, edges = case.n, case.edges
        typical = median_high([w for _, _, w in edges if w] or [1])
        stretch = Fraction(yardstick(n) * coins.choice([100, 1000, 10, 300, 1]), 100)
        scaled = [(u, v, w * stretch / typical / RESOLUTION) for u, v, w in edges]
        some = coins.sample(range(n), coins.randint(2, n))
        terminals = list(range(n)) if everyone or coins.randrange(2) else some
        yield Instance(GridGraph.from_edges(n, scaled, RESOLUTION), terminals, seed)


class Tally(Counter):
    def bound(self, instance, error, limit):
        """Assert one bound, and note whether it could have failed and whether noise showed."""
        assert error <= limit
        self["could_fail"] += limit < instance.oracle.total
        self["errs"] += error > 0

    def require(self, **least):
        assert all(self[name] >= count for name, count in least.items()), self
