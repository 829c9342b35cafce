"""The shapes that the auto method tries on a graph that is too large for a matrix of its pairs."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph, degrees, plus_star, with_edges
from dpgh.cuts.integers import Integers, integers
from dpgh.kernel import SecretGraph
from dpgh.methods.auto import bounds
from dpgh.model.rooted import Pair

_CLEAR_SCALES = 4


class HeavyPairs(NamedTuple):
    kept: GridGraph
    """The noisy pairs above the threshold."""
    threshold: int
    degrees: Integers
    """Measured apart."""
    clear: int
    """Noise seldom adds this much to a degree."""


def heavy_pairs(graph: SecretGraph, epsilon: Fraction) -> HeavyPairs:
    """Spends the pairs' share of ε."""
    scale, degree_scale = bounds.sparse_scales(epsilon)
    threshold = bounds.sparse_threshold(graph.n, scale * graph.resolution)
    kept = graph.noisy_heavy_pairs(threshold, scale)
    measured = graph.noisy_cut_weights(([vertex] for vertex in range(graph.n)), degree_scale)
    clear = int(_CLEAR_SCALES * degree_scale * graph.resolution)
    return HeavyPairs(kept, threshold, measured, clear)


def shapes(noisy: HeavyPairs) -> Iterator[list[Pair]]:
    """About n/4 absent pairs pass the threshold, and can hide a cut. Hardly one passes twice it."""
    kept = noisy.kept
    yield _tree_without_last(_with_lost_weight(noisy))
    sure = kept.w > 2 * noisy.threshold
    heavy = with_edges(kept, kept.u[sure], kept.v[sure], kept.w[sure])
    yield [(a, b) for a, b, _ in gomory_hu_tree(heavy)]


def _with_lost_weight(noisy: HeavyPairs) -> GridGraph:
    """One more vertex stands for the bulk of the graph. Each other is joined to it by what it
    clearly lost to the threshold, or else by the mean loss."""
    n, lost = noisy.kept.n, (noisy.degrees - degrees(noisy.kept)).tolist()
    mean = max(0, sum(lost) // n)
    weights = integers([own if own > max(0, noisy.clear - mean) else mean for own in lost])
    return plus_star(replace(noisy.kept, n=n + 1), n, np.arange(n), weights)


def _tree_without_last(graph: GridGraph) -> list[Pair]:
    """That vertex is merged along its heaviest tree edge, which no other pair needs."""
    last, edges = graph.n - 1, gomory_hu_tree(graph)
    around = {a + b - last: weight for a, b, weight in edges if last in (a, b)}
    heir = max(around, key=around.__getitem__)
    others = [(a, b) for a, b, _ in edges if last not in (a, b)]
    return others + [(vertex, heir) for vertex in around if vertex != heir]
