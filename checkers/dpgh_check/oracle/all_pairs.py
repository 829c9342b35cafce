"""Every pair's minimum cut value, from at most about n certified flows."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from dpgh.model.numbers import Weight, ratio
from dpgh.progress import track
from dpgh_check.oracle.flow import Oracle, members

TreeEdge = tuple[int, int, Weight]


class PathMinima:
    """The lightest edge between any two vertices of a tree, in logarithmic time.

    Edges are joined from the heaviest down, so the last to join two vertices is their lightest.
    """

    def __init__(self, n: int, edges: Sequence[TreeEdge]) -> None:
        self.edges = edges
        self.heaviest_first = sorted(range(len(edges)), key=lambda e: edges[e][2], reverse=True)
        self._above = list(range(n))
        self._joined = [n] * n
        size = [1] * n
        for time, edge in enumerate(self.heaviest_first):
            small, large = sorted((self.top(end) for end in edges[edge][:2]), key=size.__getitem__)
            self._above[small], self._joined[small] = large, time
            size[large] += size[small]

    def top(self, vertex: int, time: int | None = None) -> int:
        """The name of the vertex's component once `time` edges, or all so far, are joined."""
        limit = len(self._above) if time is None else time
        while self._joined[vertex] < limit:
            vertex = self._above[vertex]
        return vertex

    def value(self, p: int, q: int) -> Weight:
        time = 0
        while p != q:
            if self._joined[p] > self._joined[q]:
                p, q = q, p
            time, p = self._joined[p], self._above[p]
        return self.edges[self.heaviest_first[time]][2]


def pair_values(oracle: Oracle) -> PathMinima:
    """λ(p, q) for all pairs, as Gusfield's flow-equivalent tree."""
    *others, hub = np.argsort(oracle.degrees, kind="stable").tolist()
    easy = {v for group in _light_groups(oracle, others, hub) for v in oracle.drained(group, hub)}
    edges = [(v, hub, ratio(int(oracle.degrees[v]), oracle.denominator)) for v in sorted(easy)]
    partner = np.full(oracle.n, hub)
    for vertex in track([v for v in reversed(others) if v not in easy], "flows"):
        other = int(partner[vertex])
        value, inside = oracle.min_cut(vertex, other)
        edges.append((vertex, other, value))
        partner[inside & (partner == other)] = vertex
    return PathMinima(oracle.n, edges)


def _light_groups(oracle: Oracle, lightest_first: list[int], hub: int) -> list[list[int]]:
    """Groups light enough for the hub to take at once, and large enough to be worth a flow."""
    share = int(oracle.degrees[hub]) // 8 + 1
    number = dict(
        zip(lightest_first, oracle.degrees[lightest_first].cumsum() // share, strict=True)
    )
    groups = [list(group) for _, group in groupby(lightest_first, key=number.__getitem__)]
    return [group for group in groups if len(group) >= 4]


def global_minimum(oracle: Oracle) -> tuple[Weight, frozenset[int]]:
    value, inside = min((oracle.min_cut(v, 0) for v in range(1, oracle.n)), key=lambda c: c[0])
    return value, members(inside)
