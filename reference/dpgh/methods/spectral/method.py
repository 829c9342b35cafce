"""The two releases: the graph K, and its tree."""

from fractions import Fraction

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph
from dpgh.kernel import SecretGraph
from dpgh.methods.pairs import noisy_matrix
from dpgh.methods.spectral import bounds, certificate
from dpgh.methods.spectral.fitting import Fit, fitted
from dpgh.methods.spectral.measuring import measure_cuts
from dpgh.methods.spectral.weights import weighted_tree
from dpgh.model.rooted import WeightedEdge
from dpgh.paper.bounds import TreeError


def spectral_graph(graph: SecretGraph, epsilon: Fraction, beta: Fraction) -> tuple[GridGraph, int]:
    """A sparse graph, and how far any of its cuts is from the truth, with probability 1 − β.

    Public: the vertices. Spends ε. The error is never above `bounds.graph_error`.
    """
    with graph.scope("spectral", epsilon):
        fit = _fit(graph, epsilon, match_total=True)
    return fit.graph, certificate.graph_error(fit, beta)


def spectral_tree(
    graph: SecretGraph, epsilon: Fraction, beta: Fraction
) -> tuple[list[WeightedEdge], TreeError]:
    """The exact tree of that graph, measured again and pruned, and its error likewise.

    Public: the vertices. Spends ε. The error is never above `bounds.tree_error`.
    """
    if graph.n == 1:
        return [], TreeError(0, 0)
    first_share = bounds.PAIRS_SHARE * epsilon
    with graph.scope("spectral", epsilon):
        fit = _fit(graph, first_share, match_total=False)
        ends = [(a, b) for a, b, _ in gomory_hu_tree(fit.graph)]
        with graph.scope("cuts", epsilon - first_share):
            measured = measure_cuts(graph, ends, epsilon - first_share, beta / 4)
    shape = certificate.shape_error(fit, beta / 2)
    error = bounds.weighted_error(graph.n, fit.scale, beta, shape, measured.error)
    return weighted_tree(ends, fit, measured), error


def _fit(graph: SecretGraph, epsilon: Fraction, *, match_total: bool) -> Fit:
    bounds.check_size(graph.n)
    with graph.scope("pairs", epsilon):
        noisy = noisy_matrix(graph, 1 / epsilon)
    return fitted(noisy, graph.resolution / epsilon, graph.resolution, match_total=match_total)
