"""Exact Gomory-Hu trees."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from dpgh.cuts.contracted import ContractedCuts
from dpgh.cuts.grid import GridGraph, degrees, with_edges
from dpgh.cuts.integers import Integers, integers, sum_by
from dpgh.cuts.lightest import Joins
from dpgh.model.rooted import WeightedEdge
from dpgh.progress import track

MinimumCut = Callable[[int, int], tuple[int, list[int]]]
"""From a source and a sink to their connectivity and the source's side."""


def gusfield(n: int, root: int, others: Iterable[int], cut: MinimumCut) -> list[WeightedEdge]:
    """Gusfield's algorithm: a Gomory-Hu tree by one cut of the uncontracted graph for each of the
    other vertices, in any order. Given only some vertices, it has the values between those."""
    parent = [root] * n
    weight: dict[int, int] = {}
    for s in others:
        t = parent[s]
        weight[s], side = cut(s, t)
        for vertex in side:
            if vertex not in (s, root) and parent[vertex] == t:
                parent[vertex] = s
        if t != root and parent[t] in side:
            parent[s], parent[t] = parent[t], s
            weight[s], weight[t] = weight[t], weight[s]
    return [(vertex, parent[vertex], value) for vertex, value in weight.items()]


def gomory_hu_tree(graph: GridGraph) -> list[WeightedEdge]:
    """Gusfield's tree of the graph without its pendant trees, which are their own cut trees."""
    pendant, core = _strip_leaves(graph)
    order = sorted(_heaviest_first(core, range(graph.n)), key=pendant.__contains__)
    others = (vertex for vertex in track(order[1:], "cuts") if vertex not in pendant)
    return [*_tree(core, order[0], others), *pendant.values()]


def _tree(graph: GridGraph, root: int, heaviest_first: Iterable[int]) -> list[WeightedEdge]:
    return gusfield(graph.n, root, heaviest_first, ContractedCuts(graph, root).cut)


def _heaviest_first(graph: GridGraph, vertices: Iterable[int]) -> list[int]:
    return sorted(vertices, key=degrees(graph).tolist().__getitem__, reverse=True)


def _strip_leaves(graph: GridGraph) -> tuple[dict[int, WeightedEdge], GridGraph]:
    """Take off vertices with one edge while there are any: their edges, and the graph left."""
    ends, m = np.append(graph.u, graph.v), len(graph.w)
    count = np.bincount(ends, minlength=graph.n).tolist()
    last = sum_by(ends, np.tile(np.arange(m), 2), graph.n).tolist()  # once a single edge is left
    pendant, kept = {}, np.ones(m, dtype=bool)
    leaves = [vertex for vertex in range(graph.n) if count[vertex] == 1]
    for leaf in leaves:
        if count[leaf] == 1:
            edge = last[leaf]
            stem = int(graph.u[edge] + graph.v[edge]) - leaf
            pendant[leaf], kept[edge] = (leaf, stem, int(graph.w[edge])), False
            count[leaf], count[stem], last[stem] = 0, count[stem] - 1, last[stem] - edge
            leaves.append(stem)
    return pendant, with_edges(graph, graph.u[kept], graph.v[kept], graph.w[kept])


def single_source_values(graph: GridGraph, source: int, sinks: Sequence[int]) -> list[int]:
    """λ(source, v) for each sink v: the lightest edge between them in a tree on these vertices."""
    root, *others = _heaviest_first(graph, [source, *sinks])
    tree = Joins(graph.n, _tree(graph, root, track(others, "cut values")))
    return [tree.lightest(source, sink) for sink in sinks]


def all_pair_values(graph: GridGraph) -> Integers:
    """λ(a, b) for all a < b, in order: joining the tree's edges from the heaviest down, each edge
    is the lightest between the two components that it joins."""
    values = np.zeros((graph.n, graph.n), dtype=graph.w.dtype)
    component = np.arange(graph.n)
    for a, b, weight in sorted(gomory_hu_tree(graph), key=lambda edge: -edge[2]):
        left, right = component == component[a], component == component[b]
        values[np.ix_(left, right)] = values[np.ix_(right, left)] = weight
        component[right] = component[a]
    return integers(values[np.triu_indices(graph.n, 1)])
