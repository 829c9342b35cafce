"""Tests of the residual N − K: where does it hold more weight than noise would?"""

from collections.abc import Iterable
from math import sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, depth_first_order, minimum_spanning_tree

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import Indices
from dpgh.methods.spectral.eigen import Floats, extreme_pairs

_LEFT_OF_WHOLE, _LEFT_OF_CLUSTERS = 0.8, 0.5
"""How much of the noise's edge an eigenvalue keeps. Taking all of it would fit the noise too."""
_LEVEL = 4
"""The ratio between the weights at which clusters are taken."""
_RUNS = (0.4, 1.5)
"""How many vertices a run has, over √n."""


class Excess(NamedTuple):
    """The matrix Σ values[i]·vᵢvᵢᵀ, with the vᵢ as the orthonormal columns of `vectors`."""

    values: Floats
    vectors: Floats


def find_excess(residual: Floats, deviation: float, partitions: Iterable[Indices]) -> Excess | None:
    """What lies beyond noise of this standard deviation, by the first test to find anything.

    The whole matrix comes first. Contracted to m clusters, each scaled by one over the root of its
    size, noise keeps its deviation but has m rows, so a far lighter block stands out.
    """
    if whole := _beyond_noise(residual, deviation, _LEFT_OF_WHOLE):
        return whole
    for label in partitions:
        entries = (np.bincount(label)[label] ** -0.5).astype(residual.dtype)
        clusters = csr_array((entries, (label, np.arange(len(label)))))
        contracted = clusters @ (clusters @ residual).T
        if found := _beyond_noise(contracted, deviation, _LEFT_OF_CLUSTERS):
            return Excess(found.values, clusters.T @ found.vectors)
    return None


def _beyond_noise(matrix: Floats, deviation: float, left: float) -> Excess | None:
    """The spectrum of noise on m rows ends near 2√m deviations, give or take m^(−1/6) of them."""
    m = len(matrix)
    edge = 2 * deviation * (sqrt(m) + m ** (-1 / 6))
    values, vectors = extreme_pairs(matrix)
    beyond = np.abs(values) > edge
    if not beyond.any():
        return None
    return Excess(values[beyond] - left * edge * np.sign(values[beyond]), vectors[:, beyond])


def heavy_partitions(graph: GridGraph) -> list[Indices]:
    """Labels for the clusters of edges above each of some weights, the heaviest level first.

    The small clusters share one label. A level counts if it has two large ones.
    """
    n, u, v, w = graph.n, graph.u, graph.v, graph.w
    found: dict[bytes, Indices] = {}
    while len(w):
        _, component = connected_components(csr_array((np.ones(len(u)), (u, v)), shape=(n, n)))
        large = np.bincount(component) >= max(2, sqrt(n) / 4)
        if large.sum() > 1:
            label = np.unique(np.where(large[component], component, -1), return_inverse=True)[1]
            found[label.tobytes()] = label
        heavier = w // _LEVEL > w.min()
        u, v, w = u[heavier], v[heavier], w[heavier]
    return list(reversed(found.values()))


def nearby_partitions(graph: GridGraph) -> list[Indices]:
    """Labels for runs of vertices, in a walk along the heaviest edges that span the graph.

    Vertices that are near each other by heavy edges often have light pairs in the same places.
    """
    n, m = graph.n, len(graph.w)
    rank = 1 + np.argsort(np.argsort(-graph.w, kind="stable"))
    # A further vertex, number n, holds the components together, and the walk starts there.
    ends = np.append(graph.u, np.arange(n)), np.append(graph.v, np.full(n, n))
    lengths = csr_array((np.append(rank, np.full(n, m + 1.0)), ends), shape=(n + 1, n + 1))
    walk = depth_first_order(minimum_spanning_tree(lengths), n, directed=False)[0][1:]
    return [np.argsort(walk) // max(2, int(length * sqrt(n))) for length in _RUNS]
