"""Exact isolating cuts and Gomory-Hu trees."""

from collections.abc import Sequence

import numpy as np

from dpgh.cuts.flow import drained_in_two_hops, min_side, network
from dpgh.cuts.grid import GridGraph, Side, degrees
from dpgh.cuts.integers import Integers, integers
from dpgh.cuts.regions import combined_graph, cut_regions, find_regions
from dpgh.progress import track

WeightedEdge = tuple[int, int, int]


def isolating_cuts(graph: GridGraph, terminals: Sequence[int]) -> list[Side]:
    """The smallest minimum isolating cut of each terminal. They are disjoint."""
    region = find_regions(graph, terminals, min_side)
    return cut_regions(combined_graph(graph, region), terminals, region, min_side)


def gomory_hu_tree(graph: GridGraph) -> list[WeightedEdge]:
    """Gusfield's algorithm: n − 1 cuts of the uncontracted graph.

    Any order of the vertices is correct. Heaviest first keeps the tree shallow.
    """
    degree = degrees(graph).tolist()
    root, *others = sorted(range(graph.n), key=lambda vertex: -degree[vertex])
    flows, easy = network(graph), drained_in_two_hops(graph, root)
    parent = [root] * graph.n
    weight = [0] * graph.n
    for s in track(others, "cuts"):
        t = parent[s]
        weight[s], side = (degree[s], [s]) if t == root and s in easy else flows.cut(s, t)
        for vertex in side:
            if vertex not in (s, root) and parent[vertex] == t:
                parent[vertex] = s
        if t != root and parent[t] in side:
            parent[s], parent[t] = parent[t], s
            weight[s], weight[t] = weight[t], weight[s]
    return [(vertex, parent[vertex], weight[vertex]) for vertex in others]


def single_source_values(graph: GridGraph, source: int, sinks: Sequence[int]) -> list[int]:
    """λ(source, v) for each sink v."""
    flows, degree = network(graph), degrees(graph).tolist()
    # The solver is faster from the lighter end, which sends out less that must come back.
    pairs = [sorted((source, sink), key=degree.__getitem__) for sink in sinks]
    return [flows.value(*pair) for pair in track(pairs, "cut values")]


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
