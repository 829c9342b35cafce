"""The filter method: not from the paper, and far more accurate at the sizes of real graphs."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from dpgh.cuts.exact import WeightedEdge, gomory_hu_tree
from dpgh.cuts.grid import GridGraph, degrees, plus_star
from dpgh.cuts.integers import Integers
from dpgh.cuts.shape import Shape, tree_cut_weights
from dpgh.model.rooted import Pair, hang
from dpgh.noise.source import NoiseSource
from dpgh.private import bounds, budget
from dpgh.private.pairs import NoisyPairs, noisy_pairs
from dpgh.private.upward import sqrt

_DEVIATIONS = Fraction(5, 2)


def filtered_tree(graph: GridGraph, epsilon: Fraction, noise: NoiseSource) -> list[WeightedEdge]:
    """The exact tree of a noisy, filtered graph, with its cuts measured again on the true one.

    Public: the vertices. Spends ε. Error: `bounds.filter_error`.
    """
    if graph.n == 1:
        return []
    scale = budget.filter_pairs_scale(epsilon)
    with noise.scope("filter", epsilon):
        with noise.scope("pairs", budget.filter_pairs_epsilon(epsilon)):
            threshold = bounds.filter_threshold(graph.n, epsilon / graph.resolution)
            noisy = noisy_pairs(graph, scale, threshold, noise)
        edges = tuple((a, b) for a, b, _ in gomory_hu_tree(_with_dropped_weight(noisy, scale)))
        with noise.scope("cuts", epsilon - budget.filter_pairs_epsilon(epsilon)):
            return _measure(graph, edges, noisy.degrees, epsilon, noise)


def _with_dropped_weight(noisy: NoisyPairs, scale: Fraction) -> GridGraph:
    """Give back, as an edge to the heaviest vertex, what a vertex clearly lost to the filter.

    Many light edges can add up to a heavy cut, which would otherwise look empty.
    """
    kept = noisy.kept
    dropped = noisy.degrees - degrees(kept)
    deviation = scale * kept.resolution * sqrt(2 * kept.n)
    hub = int(np.argmax(noisy.degrees))
    ends = np.flatnonzero((dropped > int(_DEVIATIONS * deviation)) & (np.arange(kept.n) != hub))
    return plus_star(kept, hub, ends, dropped[ends])


def _measure(
    graph: GridGraph,
    edges: tuple[Pair, ...],
    noisy_degrees: Integers,
    epsilon: Fraction,
    noise: NoiseSource,
) -> list[WeightedEdge]:
    """Noisy weights for the cuts of a public shape.

    Most edges end in a leaf, yet a path has at most two of them, so those are measured at twice
    the precision. A leaf's cut is its degree, so the two estimates of it are averaged, each
    weighted by the other's variance.
    """
    count = Counter(end for edge in edges for end in edge)
    leaves = [next((end for end in edge if count[end] == 1), None) for edge in edges]
    gains = [1 if leaf is None else 2 for leaf in leaves]
    scale = budget.filter_cuts_scale(epsilon, longest_path(edges, gains))
    true = tree_cut_weights(graph, Shape(edges, tuple(range(graph.n))))
    measured = noise.laplace(true * np.array(gains), scale * graph.resolution).tolist()

    cut_variance = (scale / 2) ** 2
    degree_variance = (graph.n - 1) * budget.filter_pairs_scale(epsilon) ** 2
    trust = degree_variance / (degree_variance + cut_variance)
    weights = [
        value if leaf is None else round(trust * value / 2 + (1 - trust) * int(noisy_degrees[leaf]))
        for leaf, value in zip(leaves, measured, strict=True)
    ]
    return [(a, b, max(weight, 0)) for (a, b), weight in zip(edges, weights, strict=True)]


def longest_path(edges: Sequence[Pair], lengths: Sequence[int]) -> int:
    """The diameter of a tree that contains vertex 0."""
    tree = hang(edges, 0)
    length = {tree.child(*edge): value for edge, value in zip(edges, lengths, strict=True)}
    height = dict.fromkeys(tree.order, 0)
    longest = 0
    for vertex in reversed(tree.order[1:]):
        parent, reach = tree.parent[vertex], height[vertex] + length[vertex]
        longest = max(longest, height[parent] + reach)
        height[parent] = max(height[parent], reach)
    return longest
