"""The baselines of the paper's introduction, on named graphs. Arguments are as in `release`."""

from functools import partial

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.methods import baselines
from dpgh.model.graph import Graph, GraphLike
from dpgh.model.numbers import (
    DEFAULT_BETA,
    DEFAULT_RESOLUTION,
    Number,
    as_delta,
    as_probability,
    ratio,
)
from dpgh.model.tree import PrivateCut, PrivateValues, Tree
from dpgh.setting import named_graph, named_tree, prepare

__all__ = ["all_pairs_values", "classic_tree", "global_cut", "synthetic_graph", "synthetic_tree"]


def classic_tree(graph: GraphLike, epsilon: Number, *, seed: int | None = None) -> Tree:
    """Gomory and Hu's recursion on private s-t cuts, ε-DP by basic composition."""
    s = prepare(graph, epsilon, DEFAULT_BETA, DEFAULT_RESOLUTION, seed)
    edges = baselines.classic_tree(s.secret, s.epsilon)
    return named_tree(s.graph, edges, s.secret.resolution, s.privacy("gomory-hu", "classic"))


def synthetic_graph(graph: GraphLike, epsilon: Number, *, seed: int | None = None) -> Graph:
    """An ε-DP copy of the graph, with Laplace noise on every pair. About half of them remain."""
    s = prepare(graph, epsilon, DEFAULT_BETA, DEFAULT_RESOLUTION, seed, method="synthetic")
    noisy = baselines.synthetic_graph(s.secret, s.epsilon)
    return named_graph(s.graph, noisy, s.privacy("gomory-hu", "synthetic"))


def synthetic_tree(graph: GraphLike, epsilon: Number, *, seed: int | None = None) -> Tree:
    """The exact tree of `synthetic_graph`."""
    s = prepare(graph, epsilon, DEFAULT_BETA, DEFAULT_RESOLUTION, seed, method="synthetic")
    edges = gomory_hu_tree(baselines.synthetic_graph(s.secret, s.epsilon))
    return named_tree(s.graph, edges, s.secret.resolution, s.privacy("gomory-hu", "synthetic"))


def all_pairs_values(
    graph: GraphLike, epsilon: Number, delta: Number, *, seed: int | None = None
) -> PrivateValues:
    """Every pair's minimum cut value, (ε, δ)-DP by advanced composition.

    Its `epsilon_spent` is the ledger's, which holds with δ = 0 and can be far above ε.
    """
    failure = as_probability(delta, "delta")
    pure = partial(baselines.pure_epsilon, delta=failure)
    s = prepare(
        graph, epsilon, DEFAULT_BETA, DEFAULT_RESOLUTION, seed, method="advanced", pure=pure
    )
    values = PrivateValues(
        (s.graph.vertices[a], s.graph.vertices[b], ratio(value, s.secret.resolution))
        for a, b, value in baselines.all_pairs_values(s.secret, s.epsilon, failure)
    )
    values.privacy = {**s.record("advanced"), "delta": failure}
    return values


def global_cut(
    graph: GraphLike, epsilon: Number, *, delta: Number = 0, seed: int | None = None
) -> PrivateCut:
    """Gupta et al.'s global minimum cut: ε-DP for at most 16 vertices or, given a δ, (ε, δ)-DP in
    polynomial time for at most 2,000."""
    failure = as_delta(delta)
    s = prepare(graph, epsilon, DEFAULT_BETA, DEFAULT_RESOLUTION, seed, delta=failure)
    if failure:
        side = baselines.polynomial_global_cut(s.secret, s.epsilon, failure)
        privacy = {**s.privacy("global-cut", "polynomial", delta=failure), "delta": failure}
        return PrivateCut(s.graph.names(side), privacy)
    side = baselines.exponential_global_cut(s.secret, s.epsilon)
    return PrivateCut(s.graph.names(side), s.privacy("global-cut", "exponential"))
