"""Gusfield's cuts, each found in a graph from which all that cannot matter has been contracted.

Each vertex t of the tree so far has a graph of its own, in which two rules apply:

1. All that lies beyond a tree edge at t is one node. A minimum cut need not cross another one
   (Gomory and Hu).
2. Once that edge weighs as much as the degree of the source, its node is part of t. No lighter
   cut can part them.

So most sources have few nodes around them, or a large sink nearby. Neither rule changes on which
side of the smallest minimum cut a vertex of t's graph, or a neighbour of t in the tree, lies.
"""

from collections.abc import Collection
from heapq import heappop, heappush
from math import isqrt

from dpgh.cuts.flow import network
from dpgh.cuts.grid import GridGraph, degrees
from dpgh.cuts.nearby import Neighbours, nearby_cut


class ContractedCuts:
    """The cuts for one run of `gusfield`, in which no source is heavier than the one before it.

    A node is a vertex, or the number ~s for what lies beyond the tree edge that s's cut made.
    """

    def __init__(self, graph: GridGraph, root: int) -> None:
        self._graphs = {root: neighbours(graph)}
        self._degree: list[int] = degrees(graph).tolist()
        self._ends: dict[int, set[int]] = {}  # of each tree edge
        self._waiting: list[tuple[int, int]] = []  # a heap of (−weight, tree edge), for rule 2
        self._flows = network(graph)
        self._patience = 300 + len(graph.w) // 4  # steps, for less than a full flow costs
        self._misses: dict[int, int] = {}  # in a row, by sink

    def cut(self, source: int, sink: int) -> tuple[int, list[int]]:
        """λ(source, sink) and the smallest source side. Of all that lies beyond a tree edge, only
        the edge's far end is listed."""
        while self._waiting and -self._waiting[0][0] >= self._degree[source]:
            _, edge = heappop(self._waiting)
            for end in self._ends.pop(edge):
                merge(self._graphs[end], [edge], end)
        value, side = self._smallest_cut(source, sink)
        if len(side) == 1:  # its edge weighs the degree, so both rules apply at once
            merge(self._graphs[sink], side, sink)
            return value, [source]
        vertices = [self._vertex(node, sink) for node in side]
        self._split(source, sink, side)
        heappush(self._waiting, (-value, ~source))
        return value, vertices

    def _vertex(self, node: int, sink: int) -> int:
        return node if node >= 0 else sum(self._ends[node]) - sink

    def _smallest_cut(self, source: int, sink: int) -> tuple[int, set[int]]:
        graph, found, misses = self._graphs[sink], None, self._misses.pop(sink, 0)
        if misses % isqrt(1 + misses) == 0:  # search less often while it does not pay
            found = nearby_cut(graph, source, sink, self._patience)
        if found:
            return found
        self._misses[sink] = misses + 1
        value, listed = self._flows.cut(source, sink)
        inside = set(listed)
        edges = [node for node in graph if node < 0 and self._vertex(node, sink) in inside]
        return value, inside.intersection(graph).union(edges)

    def _split(self, source: int, sink: int, side: set[int]) -> None:
        """The smaller side is copied out, and the larger keeps the graph."""
        graph, edge = self._graphs[sink], ~source
        for node in side:
            if node < 0:
                self._ends[node] ^= {source, sink}
        self._ends[edge] = {source, sink}
        if 2 * len(side) <= len(graph):
            self._graphs[source] = cut_out(graph, side, edge)
        else:
            self._graphs[source] = graph
            self._graphs[sink] = cut_out(graph, graph.keys() - side, edge)


def neighbours(graph: GridGraph) -> Neighbours:
    around: Neighbours = {vertex: {} for vertex in range(graph.n)}
    for a, b, weight in zip(graph.u.tolist(), graph.v.tolist(), graph.w.tolist(), strict=True):
        around[a][b] = around[b][a] = around[a].get(b, 0) + weight
    return around


def merge(graph: Neighbours, nodes: Collection[int], into: int) -> None:
    """Make the nodes part of another one."""
    merged = graph[into]
    for node in nodes:
        for other, weight in graph.pop(node).items():
            around = graph[other]
            del around[node]
            if other != into:
                around[into] = merged[other] = merged.get(other, 0) + weight


def cut_out(graph: Neighbours, side: set[int], name: int) -> Neighbours:
    """A graph of the side, with one node for the rest. In the given graph, the side becomes one
    node. Both get this name."""
    part: Neighbours = {name: {}}
    for node in side:
        part[node] = {other: weight for other, weight in graph[node].items() if other in side}
        if leaving := sum(graph[node].values()) - sum(part[node].values()):
            part[node][name] = part[name][node] = leaving
    graph[name] = {}
    merge(graph, side, name)
    return part
