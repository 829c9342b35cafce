"""Noisy pairs, a search for a good shape, its weights, and the error that is left."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil

import numpy as np

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph, plus_edges
from dpgh.cuts.integers import integers
from dpgh.cuts.pruning import pruned_inside
from dpgh.kernel import SecretGraph
from dpgh.methods.auto import bounds, sparse
from dpgh.methods.auto.mending import branches_at, mended
from dpgh.methods.measured_error import measured_error
from dpgh.methods.pairs import noisy_matrix, pairs_above
from dpgh.methods.spectral.bounds import MOST_VERTICES
from dpgh.methods.spectral.fitting import Fit, fitted
from dpgh.methods.spectral.measuring import Measured, measure_cuts
from dpgh.methods.spectral.weights import weighted_tree
from dpgh.model.rooted import Pair, WeightedEdge
from dpgh.paper.round_up import ln
from dpgh.progress import stage

_MORE_SCALES, _STRIDES = 4, 8
_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples lie evenly between whole numbers."""


def auto_tree(
    graph: SecretGraph, epsilon: Fraction, beta: Fraction, most_in_matrix: int = MOST_VERTICES
) -> tuple[list[WeightedEdge], int]:
    """A tree, and a number that its worst error exceeds with probability at most β.

    Public: the vertices. Spends ε. Error, as known before the run: `bounds.tree_error`.
    """
    if graph.n == 1:
        return [], 0
    with graph.scope("auto", epsilon):
        build = _from_matrix if graph.n <= most_in_matrix else _from_heavy_pairs
        edges = build(graph, epsilon, beta)
        return edges, measured_error(graph, edges, bounds.STATEMENT_SHARE * epsilon, beta)


def _from_matrix(graph: SecretGraph, epsilon: Fraction, beta: Fraction) -> list[WeightedEdge]:
    share = bounds.PAIRS_SHARE * epsilon
    with graph.scope("pairs", share):
        noisy, scale = noisy_matrix(graph, 1 / share), graph.resolution / share
    filtered = pairs_above(noisy, int(scale * ln(graph.n)), graph.resolution)
    fit = fitted(noisy, scale, graph.resolution, match_total=False)

    search = ShapeSearch(graph, epsilon)
    search.try_shapes([(a, b) for a, b, _ in gomory_hu_tree(m)] for m in _models(fit, filtered))
    search.mend()
    return weighted_tree(search.best, fit, search.measure_best(beta / 4))


def _from_heavy_pairs(graph: SecretGraph, epsilon: Fraction, beta: Fraction) -> list[WeightedEdge]:
    """Nothing is mended, since the ledger might then need all n² pairs to find its worst."""
    with graph.scope("pairs", bounds.PAIRS_SHARE * epsilon):
        noisy = sparse.heavy_pairs(graph, epsilon)

    search = ShapeSearch(graph, epsilon)
    search.try_shapes(sparse.shapes(noisy))
    cuts = zip(search.best, search.measure_best(beta / 4).values, strict=True)
    return pruned_inside([(a, b, max(0, cut)) for (a, b), cut in cuts], noisy.degrees.tolist())


def _models(fit: Fit, filtered: GridGraph) -> Iterator[GridGraph]:
    """Graphs that could have given the noisy pairs. The exact tree of each is a shape to try."""
    yield fit.graph
    yield _with_faint_weight(fit)
    yield filtered


def _with_faint_weight(fit: Fit) -> GridGraph:
    """What the fit lacks in total, and enough more to outweigh the noise, spread over all vertices.

    Where many cuts nearly tie, noise would split the vertices evenly, and so cut the most weight
    that is too faint to see. A few strides around the vertices stand in for all pairs.
    """
    n = fit.graph.n
    degree = max(0, int(fit.residual.sum()) // n) + _MORE_SCALES * fit.scale
    strides = [1 + int((n - 1) * (k * _GOLDEN % 1)) for k in range(1, 1 + _STRIDES)]
    u = np.tile(np.arange(n), _STRIDES)
    weights = integers([ceil(degree / (2 * _STRIDES))] * len(u))
    return plus_edges(fit.graph, u, (u + np.repeat(strides, n)) % n, weights)


class ShapeSearch:
    """The shapes that were looked at, and the ε that is left for more of them and for the cuts."""

    def __init__(self, graph: SecretGraph, epsilon: Fraction) -> None:
        self.graph, self.epsilon = graph, epsilon
        self.left = (1 - bounds.PAIRS_SHARE - bounds.STATEMENT_SHARE) * epsilon
        self.look = bounds.look_share(graph.n) * epsilon
        self.noise = graph.resolution / self.look
        self.seen: list[tuple[int, Sequence[Pair]]] = []

    @property
    def best(self) -> Sequence[Pair]:
        return min(self.seen)[1]

    def look_at(self, edges: Sequence[Pair]) -> int:
        self.left -= self.look
        with stage("measuring the error"):
            self.seen.append((self.graph.noisy_tree_error(edges, 1 / self.look), edges))
        return self.seen[-1][0]

    def pays(self, price: Fraction) -> bool:
        """Whether the best shape clearly errs by more than its weights would, after this price."""
        if self.left - price < bounds.LEAST_CUTS_SHARE * self.epsilon:
            return False
        weights = bounds.weights_error(self.graph.n, (self.left - price) / self.graph.resolution)
        return min(self.seen)[0] - self.noise > weights

    def try_shapes(self, shapes: Iterable[Sequence[Pair]]) -> None:
        for shape in shapes:
            self.look_at(shape)
            if not self.pays(self.look):
                return

    def mend(self) -> None:
        """Each round goes on from the last, better or not: the worst place may have an equal."""
        n, (error, edges) = self.graph.n, min(self.seen)
        while True:
            # The worst of n edges stands out if its error is about lg n times the scale.
            choice = 2 * self.look / max(1, error // (self.noise * n.bit_length()))
            usual = bounds.mending_share(n, n // 8) * self.epsilon  # the edge is not known yet
            if not self.pays(choice + usual + self.look):
                return
            edge = edges[self.graph.choose_worst_edge(edges, 2 / choice)]
            wanted = bounds.mending_share(n, len(branches_at(edges, edge))) * self.epsilon
            spare = self.left - choice - self.look - bounds.LEAST_CUTS_SHARE * self.epsilon
            edges = mended(self.graph, edges, edge, cut := min(wanted, spare))
            self.left -= choice + cut
            error = self.look_at(edges)

    def measure_best(self, beta: Fraction) -> Measured:
        """Its cuts, with all that is left."""
        with self.graph.scope("cuts", self.left):
            return measure_cuts(self.graph, self.best, self.left, beta, leaf_gain=1)
