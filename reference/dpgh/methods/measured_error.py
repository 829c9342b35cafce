"""A finished tree's error, as its release can state it."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from dpgh.kernel import SecretGraph
from dpgh.model.rooted import WeightedEdge
from dpgh.paper.round_up import ln


def measured_error(
    graph: SecretGraph, edges: Sequence[WeightedEdge], epsilon: Fraction, beta: Fraction
) -> int:
    """No pair's cut or value is off by more, in grid steps, with probability 1 − β.

    Public: the tree, however it was made. Spends ε.
    """
    if not edges:
        return 0
    with graph.scope("error", epsilon):
        ends, weights = [edge[:2] for edge in edges], [edge[2] for edge in edges]
        noisy = graph.noisy_tree_error(ends, 1 / epsilon, weights)
    return max(0, noisy + margin(graph.resolution / epsilon, beta))


def margin(scale: Fraction, beta: Fraction) -> int:
    """Noise falls below −k with chance q^(k + 1)/(1 + q), where q = e^(−1/scale): less than β."""
    return floor(scale * ln(1 / beta))
