"""The reference's algorithms as targets. Replay passes `noise`; the other checks pass `seed`."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from dpgh import queries, release
from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph
from dpgh.kernel import SecretGraph
from dpgh.kernel.source import NoiseSource
from dpgh.methods import baselines
from dpgh.methods.filter import filtered_tree
from dpgh.model.graph import Graph, Name
from dpgh.model.numbers import DEFAULT_BETA, as_epsilon, as_probability
from dpgh.model.rooted import WeightedEdge
from dpgh.model.tree import Tree
from dpgh.paper.gomory_hu import private_gomory_hu
from dpgh.paper.isolating import private_isolating_cuts
from dpgh.paper.st_cut import private_min_cut
from dpgh.setting import named_graph, named_tree
from dpgh_check.records import Edge
from dpgh_check.targets.builtins import BUILT_IN_DELTA
from dpgh_check.targets.calls import Function

_DELTA = as_probability(BUILT_IN_DELTA, "δ")


def _private(
    algorithm: Function, delta: Fraction = Fraction(0), composed: bool = False
) -> Function:
    """A target from `algorithm(secret graph, epsilon, **keywords)`.

    If it is `composed`, its δ pays for a pure ε above the one that it claims.
    """

    def target(
        n: int,
        edges: list[Edge],
        epsilon: float,
        seed: int | None = None,
        noise: NoiseSource | None = None,
        **keywords: object,
    ) -> object:
        checked = as_epsilon(epsilon)
        budget = baselines.pure_epsilon(n, checked, delta) if composed else checked
        grid, source = GridGraph.from_edges(n, edges), noise or NoiseSource(seed)
        return algorithm(SecretGraph(grid, budget, source, delta=delta), checked, **keywords)

    return target


def _tree(graph: SecretGraph, edges: Sequence[WeightedEdge]) -> Tree:
    return named_tree(Graph(tuple(range(graph.n)), ()), edges, graph.resolution, {})


def _tree_targets(
    build: Callable[[SecretGraph, Fraction], Sequence[WeightedEdge]],
) -> tuple[Function, Function, Function]:
    """The targets for gomory-hu, global-cut and k-cut."""

    def tree(graph: SecretGraph, epsilon: Fraction) -> Tree:
        return _tree(graph, build(graph, epsilon))

    return (
        _private(lambda *inputs: [(a, b, float(w)) for a, b, w in tree(*inputs).edges]),
        _private(lambda *inputs: queries.global_min_cut(tree(*inputs)).side),
        _private(lambda *inputs, k: queries.min_k_cut(tree(*inputs), k)),
    )


@_private
def paper_st_cut(graph: SecretGraph, epsilon: Fraction, source: int, sink: int) -> list[int]:
    return sorted(private_min_cut(graph, [source], [sink], epsilon))


@_private
def paper_isolating_cuts(
    graph: SecretGraph, epsilon: Fraction, terminals: list[int]
) -> list[list[int]]:
    sides = private_isolating_cuts(graph, terminals, (), epsilon, DEFAULT_BETA)
    return [sorted(side) for side in sides]


def _spectral_tree(graph: SecretGraph, epsilon: Fraction) -> list[WeightedEdge]:
    from dpgh.methods.spectral.method import spectral_tree  # scipy would slow every worker's start

    return spectral_tree(graph, epsilon, DEFAULT_BETA)[0]


def _auto_tree(graph: SecretGraph, epsilon: Fraction, **sizes: int) -> list[WeightedEdge]:
    from dpgh.methods.auto.method import auto_tree

    return auto_tree(graph, epsilon, DEFAULT_BETA, **sizes)[0]


auto_gomory_hu, auto_global_cut, auto_k_cut = _tree_targets(_auto_tree)
sparse_gomory_hu, *_ = _tree_targets(partial(_auto_tree, most_in_matrix=0))
paper_gomory_hu, paper_global_cut, paper_k_cut = _tree_targets(
    lambda graph, eps: private_gomory_hu(graph, range(graph.n), eps, DEFAULT_BETA)[0]
)
filter_gomory_hu, filter_global_cut, filter_k_cut = _tree_targets(filtered_tree)
spectral_gomory_hu, spectral_global_cut, spectral_k_cut = _tree_targets(_spectral_tree)
classic_gomory_hu, *_ = _tree_targets(baselines.classic_tree)
synthetic_gomory_hu, *_ = _tree_targets(
    lambda *inputs: gomory_hu_tree(baselines.synthetic_graph(*inputs))
)
exponential_global_cut = _private(lambda *inputs: sorted(baselines.exponential_global_cut(*inputs)))


@partial(_private, delta=_DELTA)
def polynomial_global_cut(graph: SecretGraph, epsilon: Fraction) -> list[int]:
    return sorted(baselines.polynomial_global_cut(graph, epsilon, _DELTA))


@partial(_private, delta=_DELTA, composed=True)
def advanced_values(graph: SecretGraph, epsilon: Fraction) -> list[float]:
    values = baselines.all_pairs_values(graph, epsilon, _DELTA)
    return [value / graph.resolution for _, _, value in values]


@_private
def spectral_synthetic_graph(graph: SecretGraph, epsilon: Fraction) -> list[Edge]:
    from dpgh.methods.spectral.method import spectral_graph

    released, _ = spectral_graph(graph, epsilon, DEFAULT_BETA)
    edges = named_graph(Graph(tuple(range(graph.n)), ()), released, {}).edges
    return [(a, b, float(w)) for a, b, w in edges]


def paper_noise(scale: float, size: int, seed: int) -> list[int]:
    return list(NoiseSource(seed).laplace([0] * size, scale).tolist())


def _exact_tree(n: int, edges: list[Edge]) -> Tree:
    return release.exact_tree(Graph.from_edges(edges, range(n)))


def exact_st_cut(n: int, edges: list[Edge], source: int, sink: int) -> Sequence[Name]:
    return release.exact_cut(Graph.from_edges(edges, range(n)), source, sink).side


def exact_isolating_cuts(n: int, edges: list[Edge], terminals: list[int]) -> list[Sequence[Name]]:
    cuts = release.exact_isolating_cuts(Graph.from_edges(edges, range(n)), terminals)
    return [cuts[terminal].side for terminal in terminals]


def exact_gomory_hu(n: int, edges: list[Edge]) -> Sequence[object]:
    return _exact_tree(n, edges).edges


def exact_global_cut(n: int, edges: list[Edge]) -> Sequence[Name]:
    return queries.global_min_cut(_exact_tree(n, edges)).side


def exact_k_cut(n: int, edges: list[Edge], k: int) -> Sequence[Sequence[Name]]:
    return queries.min_k_cut(_exact_tree(n, edges), k)
