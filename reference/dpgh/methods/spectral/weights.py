"""One weight for each tree edge, from three estimates of its cut: fresh, in N and in K."""

from collections.abc import Sequence

import numpy as np

from dpgh.cuts.grid import degrees, with_edges
from dpgh.cuts.pruning import pruned_inside
from dpgh.cuts.shape import Shape, tree_cut_weights, weighted_by
from dpgh.methods.spectral.bounds import threshold
from dpgh.methods.spectral.eigen import Floats
from dpgh.methods.spectral.fitting import Fit
from dpgh.methods.spectral.measuring import Measured
from dpgh.model.rooted import Pair, WeightedEdge, root_at

_NOISE_ON_AVERAGE, _NOISE_AT_MOST = 2, 9
"""Squared deviations that noise explains: over all cuts, and for a single one."""
_NOISE_IN_TOTAL = 6
"""Three deviations of the sum of a matrix of noise, in units of n scales."""


def weighted_tree(ends: Sequence[Pair], fit: Fit, measured: Measured) -> list[WeightedEdge]:
    """The shape with weights, pruned by the noisy degrees of its inner vertices."""
    noisy = (degrees(fit.graph) + fit.residual.sum(axis=1)).tolist()
    return pruned_inside(_weighed(ends, fit, measured), noisy)


def _weighed(ends: Sequence[Pair], fit: Fit, measured: Measured) -> list[WeightedEdge]:
    """Each weight is within `measured.error` of the measured one."""
    shape = Shape(tuple(ends), tuple(range(fit.graph.n)))
    edges = weighted_by(fit.graph, shape)
    fresh = [(x - w) / fit.unit for x, (_, _, w) in zip(measured.values, edges, strict=True)]
    variance = (float(measured.scale / fit.scale) * np.array(measured.spreads)) ** 2
    corrections = _corrections(shape, fit, np.array(fresh), variance).tolist()
    return [
        (a, b, max(0, x - measured.error, min(w + round(more) * fit.unit, x + measured.error)))
        for (a, b, w), more, x in zip(edges, corrections, measured.values, strict=True)
    ]


def _corrections(shape: Shape, fit: Fit, fresh: Floats, variance: Floats) -> Floats:
    """What to add to each cut of K, by least squares. Variances count in pairs' worth of noise.

    K's cut has the noise of the pairs that it kept, and lacks the weight of the others. Where the
    fit saw no sign of such weight, an estimate of it counts only as far as it stands out.
    """
    graph = fit.graph
    heavy = graph.w > threshold(graph.n, fit.scale)
    counted = with_edges(graph, graph.u[heavy], graph.v[heavy], np.ones(heavy.sum(), np.int64))
    kept = tree_cut_weights(counted, shape)
    in_residual, pairs = _residual_cuts(shape, fit)
    share = (pairs - kept) / (pairs + variance)
    lacking = share * fresh + (1 - share) * in_residual
    if heavy.all() and int(fit.residual.sum()) <= _NOISE_IN_TOTAL * graph.n * fit.scale:
        noise = 2 * float(fit.scale / fit.unit) ** 2 * share * (kept + variance)
        squares = (lacking**2 + 1e-9) / (noise + 1e-9)
        explained = np.minimum(_NOISE_ON_AVERAGE / squares.mean(), _NOISE_AT_MOST / squares)
        lacking *= np.maximum(0, 1 - explained)
    corrections: Floats = lacking + (fresh - lacking) * kept / (kept + variance)
    return corrections


def _residual_cuts(shape: Shape, fit: Fit) -> tuple[Floats, Floats]:
    """For each edge, what its cut weighs in the residual, and how many pairs cross it."""
    n, tree = fit.graph.n, root_at(shape.edges, 0)
    start, stop = np.array([tree.span[tree.child(a, b)] for a, b in shape.edges]).T
    order, cuts = np.array(tree.order), np.zeros(n - 1)
    for place, vertex in enumerate(tree.order):
        before = np.concatenate([[0], np.cumsum(fit.residual[vertex][order])])
        around = np.flatnonzero((start <= place) & (place < stop))
        leaving = before[n] - before[stop[around]] + before[start[around]]
        cuts[around] += (leaving / fit.unit).astype(float)
    return cuts, (stop - start) * (n - stop + start)
