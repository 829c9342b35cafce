"""The approaches that the paper's introduction compares itself with."""

from fractions import Fraction
from itertools import combinations

import numpy as np

from dpgh.cuts.grid import GridGraph, Side, merging
from dpgh.cuts.shape import Shape
from dpgh.errors import InputError
from dpgh.kernel import SecretGraph
from dpgh.methods import bounds
from dpgh.methods.pairs import noisy_pairs
from dpgh.model.rooted import Pair, WeightedEdge, root_at
from dpgh.paper import budget
from dpgh.paper.gomory_hu import measure
from dpgh.paper.st_cut import private_min_cut

MOST_VERTICES_TO_ENUMERATE = 16
MOST_VERTICES_TO_LIST = 2000
"""A ring has n²/2 minimum cuts, and each is kept as n bits."""


def classic_tree(graph: SecretGraph, epsilon: Fraction) -> list[WeightedEdge]:
    """Gomory and Hu's algorithm on n − 1 private cuts, with basic composition.

    Public: the vertices. Spends ε. Error: `bounds.classic_error`.
    """
    owner = [0] * graph.n  # each supernode goes by one of its vertices
    edges: list[Pair] = []
    with graph.scope("classic", epsilon):
        for new in range(1, graph.n):
            old = owner[new]
            tree = root_at(edges, old)
            neighbours = [node for node, parent in tree.parent.items() if parent == old]
            branches = [set(tree.order[slice(*tree.span[node])]) for node in neighbours]
            groups = [[v for v in range(graph.n) if owner[v] in branch] for branch in branches]
            label = merging(graph.n, groups)
            share = bounds.classic_cut_epsilon(epsilon, graph.n)
            side = private_min_cut(
                graph.contract(label), [int(label[new])], [int(label[old])], share
            )
            owner = [new if o == old and label[v] in side else o for v, o in enumerate(owner)]
            edges = [edge for edge in edges if old not in edge] + [(new, old)]
            edges += [(node, new if label[node] in side else old) for node in neighbours]
        scale = budget.tree_weights_scale(epsilon, len(edges))
        return measure(graph, Shape(tuple(edges), tuple(owner)), scale)


def synthetic_graph(graph: SecretGraph, epsilon: Fraction) -> GridGraph:
    """Laplace noise on every pair, with negative weights raised to 0.

    Public: the vertices. Spends ε. Error of its exact tree: `bounds.synthetic_error`.
    """
    with graph.scope("synthetic graph", epsilon):
        return noisy_pairs(graph, budget.laplace_scale(1, epsilon), 0).kept


def pure_epsilon(n: int, epsilon: Fraction, delta: Fraction) -> Fraction:
    """The ε at δ = 0 of noise that makes all the values (ε, δ)-DP by the better composition."""
    count = max(bounds.pair_count(n), 1)
    return max(epsilon, count / bounds.advanced_scale(epsilon, delta, count))


def all_pairs_values(graph: SecretGraph, epsilon: Fraction, delta: Fraction) -> list[WeightedEdge]:
    """Every λ(a, b) with noise of its own, and no cuts.

    Public: the vertices. (ε, δ)-DP by its own accounting. On the ledger it spends `pure_epsilon`.
    """
    if graph.n == 1:
        return []
    pure = pure_epsilon(graph.n, epsilon, delta)
    with graph.scope("all-pairs values", pure):
        scale = budget.laplace_scale(bounds.pair_count(graph.n), pure)
        noisy = graph.noisy_all_pair_values(scale).tolist()
    pairs = combinations(range(graph.n), 2)
    return [(a, b, max(value, 0)) for (a, b), value in zip(pairs, noisy, strict=True)]


def exponential_global_cut(graph: SecretGraph, epsilon: Fraction) -> Side:
    """The global minimum cut of Gupta et al. (2010): pad the graph, then choose among all cuts.

    Public: the vertices. Spends ε. Error: `bounds.global_cut_error`. They pad with a fixed
    sequence of unit edges; weights allow a cycle that grows heavier instead.
    """
    n, unit = graph.n, graph.resolution
    if not 2 <= n <= MOST_VERTICES_TO_ENUMERATE:
        raise InputError(
            f"the exponential mechanism lists every cut, so it takes 2 to "
            f"{MOST_VERTICES_TO_ENUMERATE} vertices, not {n}; give a delta for the polynomial one"
        )
    inside = np.arange(1, 2 ** (n - 1))[:, None] >> np.arange(n) & 1
    crossings = (inside != np.roll(inside, 1, axis=1)).sum(axis=1)
    target = bounds.padding_target(n, epsilon / unit)
    paddings = bounds.padding_steps(n, epsilon / unit)
    with graph.scope("exponential mechanism", epsilon):
        scale = bounds.padding_scale(epsilon)
        padding = paddings[graph.choose_padding(inside, crossings, paddings, target, scale)]
        padded = graph.plus_edges(range(n), [*range(1, n), 0], [padding] * n)
        chosen = padded.choose_cut(inside, bounds.global_cut_scale(epsilon))
    return frozenset(np.flatnonzero(inside[chosen]).tolist())


def polynomial_global_cut(graph: SecretGraph, epsilon: Fraction, delta: Fraction) -> Side:
    """The same two choices, the second among the light cuts only. See docs/global-cut.md.

    Public: the vertices. Spends ε and δ. Error: `bounds.polynomial_cut_error`.
    """
    if graph.n > MOST_VERTICES_TO_LIST:
        raise InputError(
            f"the global cut lists up to n²/2 cuts, so it takes at most {MOST_VERTICES_TO_LIST:,} "
            f"vertices, not {graph.n:,}; query a private tree instead"
        )
    with graph.scope("global cut", epsilon):
        return graph.noisy_global_cut(bounds.global_cut_scale(epsilon), delta)
