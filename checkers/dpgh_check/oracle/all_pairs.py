"""Every pair's minimum cut value, from n − 1 certified cuts."""

from collections.abc import Collection, Sequence
from itertools import islice

import numpy as np

from dpgh.model.numbers import Weight, ratio
from dpgh.progress import track
from dpgh_check.oracle.flow import Oracle, OracleError, members
from dpgh_check.oracle.paths import Weights, close_cut
from dpgh_check.oracle.pieces import Piece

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
            small, large = self.top(edges[edge][0]), self.top(edges[edge][1])
            if size[small] > size[large]:
                small, large = large, small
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
    weights = _by_vertex(oracle)
    pendants = _pluck_pendants(weights)
    left = oracle.degrees.tolist()
    for leaf, stem, weight in pendants:  # a flow by itself, certified if its side weighs no more
        if left[leaf] != weight:
            raise OracleError("an edge was taken for a bridge, and is none")
        left[stem] -= weight
    whole = [*pendants, *_flow_tree(oracle, weights)]
    return PathMinima(oracle.n, [(a, b, ratio(value, oracle.denominator)) for a, b, value in whole])


def _by_vertex(oracle: Oracle) -> Weights:
    """Without loops, and with the weights of a pair added up. Heavy neighbours come first, since
    they have the most room."""
    n, proper = oracle.n, oracle.u != oracle.v
    u, v = oracle.u[proper], oracle.v[proper]
    heaviest = np.argsort(-oracle.degrees, kind="stable")
    place = np.argsort(heaviest)
    arcs, arc_of = np.unique(np.append(u * n + place[v], v * n + place[u]), return_inverse=True)
    sums = np.zeros(len(arcs), dtype=oracle.w.dtype)
    np.add.at(sums, arc_of, np.tile(oracle.w[proper], 2))
    rows = zip(heaviest[arcs % n].tolist(), sums.tolist(), strict=True)
    counts = np.bincount(arcs // n, minlength=n).tolist()
    return {vertex: dict(islice(rows, count)) for vertex, count in enumerate(counts)}


def _pluck_pendants(weights: Weights) -> list[tuple[int, int, int]]:
    """Remove each vertex that has a single neighbour, or is left with one. No other cut changes."""
    plucked = []
    for vertex in range(len(weights)):
        while len(weights.get(vertex, ())) == 1:
            neighbour, weight = weights.pop(vertex).popitem()
            del weights[neighbour][vertex]
            plucked.append((vertex, neighbour, weight))
            vertex = neighbour
    return plucked


def _flow_tree(oracle: Oracle, weights: Weights) -> list[tuple[int, int, int]]:
    """Heaviest first, each vertex is cut from the hub of its piece."""
    degree = {vertex: sum(around.values()) for vertex, around in weights.items()}
    hub, *others = sorted(weights, key=degree.__getitem__, reverse=True)
    piece_of = [Piece(weights, hub)] * oracle.n
    edges, effort = [], 300 + len(oracle.w) // 4
    for vertex in track(others, "flows"):
        piece, cut = piece_of[vertex], None
        piece.lower_to(degree[vertex])
        if piece.failures < 3 or piece.failures % 8 == 0:
            cut = close_cut(piece.weights, vertex, piece.hub, effort)
        piece.failures = 0 if cut else piece.failures + 1
        value, side = cut or _full_cut(oracle, vertex, piece)
        edges.append((vertex, piece.hub, value))
        if value == degree[vertex]:
            piece.absorb(vertex)
        else:
            smaller = piece.split_off(vertex, side)
            for moved in smaller.weights:
                piece_of[moved] = smaller
    return edges


def _full_cut(oracle: Oracle, source: int, piece: Piece) -> tuple[int, Collection[int]]:
    value, inside = oracle.min_cut(source, piece.hub)
    return int(value * oracle.denominator), piece.weights.keys() & members(inside)


def global_minimum(oracle: Oracle) -> tuple[Weight, frozenset[int]]:
    """Along arcs, every side holds some vertex and lacks the next one, counted in a ring."""
    if oracle.directed:
        pairs = [(v, (v + 1) % oracle.n) for v in range(oracle.n)]
    else:
        pairs = [min(pair_values(oracle).edges, key=lambda edge: edge[2])[:2]]
    value, inside = min((oracle.min_cut(p, q) for p, q in pairs), key=lambda cut: cut[0])
    return value, members(inside)
