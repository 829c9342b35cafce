"""The filter method: not from the paper, and far more accurate at the sizes of real graphs."""

from collections import Counter
from fractions import Fraction
from itertools import accumulate
from statistics import median_low
from typing import NamedTuple

import numpy as np

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph, degrees, plus_star
from dpgh.cuts.shape import Shape, tree_cut_weights
from dpgh.kernel import SecretGraph, longest_path
from dpgh.methods import bounds
from dpgh.methods.pairs import NoisyPairs, noisy_pairs
from dpgh.model.rooted import WeightedEdge, root_at
from dpgh.paper.round_up import sqrt

_DEVIATIONS = Fraction(5, 2)


def filtered_tree(graph: SecretGraph, epsilon: Fraction) -> list[WeightedEdge]:
    """The exact tree of a noisy, filtered graph, with its cuts measured again on the true one.

    Public: the vertices. Spends ε. Error: `bounds.filter_error`.
    """
    if graph.n == 1:
        return []
    first_share = bounds.filter_pairs_epsilon(epsilon, graph.n)
    with graph.scope("filter", epsilon):
        with graph.scope("pairs", first_share):
            threshold = bounds.filter_threshold(graph.n, epsilon / graph.resolution)
            noisy = noisy_pairs(graph, bounds.filter_pairs_scale(epsilon, graph.n), threshold)
        edges = tuple((a, b) for a, b, _ in gomory_hu_tree(_with_dropped_weight(noisy)))
        shape = Shape(edges, tuple(range(graph.n)))
        with graph.scope("cuts", epsilon - first_share):
            measured = _measure(graph, shape, epsilon)
    both = zip(edges, measured, _from_pairs(noisy, shape), strict=True)
    return [(a, b, _combine(second, first)) for (a, b), second, first in both]


def _with_dropped_weight(noisy: NoisyPairs) -> GridGraph:
    """Give back, as an edge to the heaviest vertex, what a vertex clearly lost to the filter.

    Many light edges can add up to a heavy cut, which would otherwise look empty. The more the
    median vertex lost, the less evidence each one needs.
    """
    kept, dropped = noisy.kept, noisy.degrees - degrees(noisy.kept)
    evidence = int(_DEVIATIONS * noisy.scale * sqrt(2 * kept.n))
    least = max(0, evidence - max(0, median_low(dropped.tolist())))
    hub = int(np.argmax(noisy.degrees))
    ends = np.flatnonzero((dropped > least) & (np.arange(kept.n) != hub))
    return plus_star(kept, hub, ends, dropped[ends])


class Estimate(NamedTuple):
    value: Fraction
    spread: Fraction
    """The scale of Laplace noise with the same mean square error."""


def _measure(graph: SecretGraph, shape: Shape, epsilon: Fraction) -> list[Estimate]:
    """The cuts of a public shape, with fresh noise.

    Most edges end in a leaf, yet a path has at most two of them, so those are measured at twice
    the precision.
    """
    count = Counter(end for edge in shape.edges for end in edge)
    gains = [2 if 1 in (count[a], count[b]) else 1 for a, b in shape.edges]
    scale = bounds.filter_cuts_scale(epsilon, graph.n, longest_path(shape.edges, gains))
    measured, steps = graph.noisy_tree_cuts(shape, scale, gains).tolist(), scale * graph.resolution
    return [Estimate(Fraction(x, g), steps / g) for x, g in zip(measured, gains, strict=True)]


def _from_pairs(noisy: NoisyPairs, shape: Shape) -> list[Estimate]:
    """The same cuts from the first step: the kept pairs across, and what the smaller side lost.

    That has the noise of k degrees, and wrongly counts the pairs dropped within the side.
    """
    n, tree = noisy.kept.n, root_at(shape.edges, 0)
    lost = [0, *accumulate((noisy.degrees - degrees(noisy.kept))[tree.order].tolist())]
    estimates = []
    for edge, across in zip(shape.edges, tree_cut_weights(noisy.kept, shape).tolist(), strict=True):
        start, stop = tree.span[tree.child(*edge)]
        k, extra = stop - start, lost[stop] - lost[start]
        if 2 * k > n:
            k, extra = n - k, lost[n] - extra
        spread = noisy.scale * sqrt(k * (n - 1) + (k * (k - 1)) ** 2)
        estimates.append(Estimate(Fraction(across + extra), spread))
    return estimates


def _combine(measured: Estimate, other: Estimate) -> int:
    """Their mean, each weighted by the other's variance, but never far from the measured one."""
    pull = (other.value - measured.value) / (1 + (other.spread / measured.spread) ** 2)
    limit = bounds.MOST_PULL * measured.spread
    return max(0, round(measured.value + max(-limit, min(pull, limit))))
