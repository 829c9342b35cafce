"""Cuts and trees of named graphs, exact or private.

A graph is anything that `as_graph` takes. Two graphs are neighbours if one pair's weight differs
by at most 1. The caller owes a vertex set, terminals and parameters that do not depend on the
edges, and must count ε again for every call.
"""

from dpgh.cuts import exact, plain
from dpgh.cuts.flow import min_side
from dpgh.errors import InputError
from dpgh.methods.filter import filtered_tree
from dpgh.methods.measured_error import measured_error
from dpgh.model.graph import Graph, GraphLike, Name, as_graph
from dpgh.model.numbers import DEFAULT_BETA, DEFAULT_RESOLUTION, Number, ratio
from dpgh.model.tree import Cut, PrivateCut, PrivateIsolatingCuts, SteinerTree, Tree
from dpgh.paper import isolating
from dpgh.paper.budget import unspent_epsilon
from dpgh.paper.gomory_hu import private_gomory_hu
from dpgh.paper.st_cut import private_min_cut
from dpgh.setting import (
    Vertices,
    exact_grid,
    named_graph,
    named_tree,
    numbers_of,
    prepare,
    terminals_of,
)


def exact_cut(graph: GraphLike, sources: Vertices, sinks: Vertices) -> Cut:
    """The minimum cut with the smallest source side. Not private."""
    named = as_graph(graph)
    grid = exact_grid(named)
    ends = plain.terminals(numbers_of(named, sources), numbers_of(named, sinks), named.n)
    side = min_side(grid, *ends)
    return Cut(named.names(side), ratio(grid.cut_weight(side), grid.resolution))


def exact_isolating_cuts(graph: GraphLike, terminals: Vertices) -> dict[Name, Cut]:
    """For each terminal, the minimum cut from all the others. Not private."""
    named = as_graph(graph)
    grid, numbers = exact_grid(named), terminals_of(named, terminals, 2)
    return {
        named.vertices[r]: Cut(named.names(side), ratio(grid.cut_weight(side), grid.resolution))
        for r, side in zip(numbers, isolating.exact_isolating_cuts(grid, numbers), strict=True)
    }


def exact_tree(graph: GraphLike) -> Tree:
    """A Gomory-Hu tree. Not private."""
    named = as_graph(graph)
    grid = exact_grid(named)
    privacy = {"private": False, "warning": "not private: exact answers", "method": "exact"}
    return named_tree(named, exact.gomory_hu_tree(grid), grid.resolution, privacy)


def private_cut(
    graph: GraphLike,
    sources: Vertices,
    sinks: Vertices,
    epsilon: Number,
    *,
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
    seed: int | None = None,
) -> PrivateCut:
    """An ε-DP cut between the sources and the sinks, within `error_bound("st-cut", ...)`."""
    s = prepare(graph, epsilon, beta, resolution, seed)
    side = private_min_cut(
        s.secret, numbers_of(s.graph, sources), numbers_of(s.graph, sinks), s.epsilon
    )
    return PrivateCut(s.graph.names(side), s.privacy("st-cut", "paper"))


def private_isolating_cuts(
    graph: GraphLike,
    terminals: Vertices,
    epsilon: Number,
    *,
    active: Vertices = frozenset(),
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
    seed: int | None = None,
) -> PrivateIsolatingCuts:
    """Algorithm 1, ε-DP, within `error_bound("isolating-cuts", ...)`.

    `active` is the paper's U: a side pays a penalty for each of these vertices that it holds.
    """
    s = prepare(graph, epsilon, beta, resolution, seed)
    numbers, charged = terminals_of(s.graph, terminals, 2), numbers_of(s.graph, active)
    sides = isolating.private_isolating_cuts(s.secret, numbers, charged, s.epsilon, s.beta)
    return PrivateIsolatingCuts(
        dict(zip(s.graph.names(numbers), map(s.graph.names, sides), strict=True)),
        s.privacy("isolating-cuts", "paper", k=len(numbers), active=len(charged)),
    )


def private_tree(
    graph: GraphLike,
    epsilon: Number,
    *,
    method: str = "paper",
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
    seed: int | None = None,
) -> Tree:
    """An ε-DP Gomory-Hu tree, within `error_bound("gomory-hu", ..., method=method)`.

    Use "auto". It and "paper" state their own error, in `privacy["measured_error"]`. "paper" is
    Algorithm 3, which on rare runs raises `BudgetSpentError`.
    """
    if method not in ("auto", "paper", "filter", "spectral"):
        raise InputError(f"method must be 'auto', 'paper', 'filter' or 'spectral', not {method!r}")
    s = prepare(graph, epsilon, beta, resolution, seed, method=method)
    if method == "auto":
        from dpgh.methods.auto.method import auto_tree  # scipy is slow to load

        edges, error = auto_tree(s.secret, s.epsilon, s.beta)
        privacy = s.measured("auto", error)
    elif method == "paper":
        edges, _ = private_gomory_hu(s.secret, range(s.graph.n), s.epsilon, s.beta)
        error = measured_error(s.secret, edges, unspent_epsilon(s.epsilon), s.beta)
        privacy = s.measured("paper", error)
    elif method == "spectral":
        from dpgh.methods.spectral.method import spectral_tree

        edges, certified = spectral_tree(s.secret, s.epsilon, s.beta)
        privacy = s.certified("spectral", certified.cut, certified.value)
    else:
        edges = filtered_tree(s.secret, s.epsilon)
        privacy = s.privacy("gomory-hu", "filter")
    return named_tree(s.graph, edges, s.secret.resolution, privacy)


def synthesize(
    graph: GraphLike,
    epsilon: Number,
    *,
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
    seed: int | None = None,
) -> Graph:
    """An ε-DP graph whose every cut is close to the given graph's; its `privacy` says how close."""
    from dpgh.methods.spectral.method import spectral_graph

    s = prepare(graph, epsilon, beta, resolution, seed, method="spectral")
    released, error = spectral_graph(s.secret, s.epsilon, s.beta)
    return named_graph(s.graph, released, s.certified("spectral", error))


def private_steiner_tree(
    graph: GraphLike,
    terminals: Vertices,
    epsilon: Number,
    *,
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
    seed: int | None = None,
) -> SteinerTree:
    """Algorithm 3 for the cuts between the terminals only, with the same ε and the same bound."""
    s = prepare(graph, epsilon, beta, resolution, seed)
    numbers, names = terminals_of(s.graph, terminals, 1), s.graph.vertices
    edges, owner = private_gomory_hu(s.secret, numbers, s.epsilon, s.beta)
    return SteinerTree(
        named_tree(s.graph, edges, s.secret.resolution, s.privacy("gomory-hu", "paper"), numbers),
        {name: names[terminal] for name, terminal in zip(names, owner, strict=True)},
    )
