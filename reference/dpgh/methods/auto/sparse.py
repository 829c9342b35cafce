"""What the auto method knows of a graph that is too large for a matrix of its pairs."""

from collections.abc import Iterator
from fractions import Fraction

from dpgh.cuts.grid import GridGraph, with_edges
from dpgh.kernel import SecretGraph
from dpgh.methods.auto import bounds
from dpgh.methods.filter import with_dropped_weight
from dpgh.methods.pairs import NoisyPairs
from dpgh.paper.round_up import sqrt


def heavy_pairs(graph: SecretGraph, epsilon: Fraction) -> NoisyPairs:
    """The noisy pairs above a threshold and, measured apart, the degrees.

    Spends the pairs' share of ε.
    """
    scale, degree_scale = bounds.sparse_scales(epsilon)
    threshold = bounds.sparse_threshold(graph.n, scale * graph.resolution)
    kept = graph.noisy_heavy_pairs(threshold, scale)
    degrees = graph.noisy_cut_weights(([vertex] for vertex in range(graph.n)), degree_scale)
    deviation = sqrt(2) * degree_scale * graph.resolution
    return NoisyPairs(kept, degrees, scale * graph.resolution, deviation)


def models(noisy: NoisyPairs) -> Iterator[GridGraph]:
    """About n/4 absent pairs pass the threshold, and can hide a cut. Hardly one passes twice it."""
    yield with_dropped_weight(noisy)
    kept = noisy.kept
    sure = kept.w > 2 * bounds.sparse_threshold(kept.n, noisy.scale)
    yield with_edges(kept, kept.u[sure], kept.v[sure], kept.w[sure])
