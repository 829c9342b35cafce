"""The graph that algorithms work on: vertices 0..n-1 and whole numbers of grid steps."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dpgh.cuts import plain
from dpgh.cuts.integers import Indices, Integers, indices, integers, sum_by
from dpgh.cuts.plain import Raw
from dpgh.errors import InputError
from dpgh.model.numbers import DEFAULT_RESOLUTION, Number, Weight, as_count, as_weight, exact

Side = frozenset[int]


def to_grid(weight: Weight, resolution: int) -> int:
    """⌊weight · resolution + ½⌋.

    Weights at most 1 apart end at most `resolution` steps apart. Rounding halves to even would
    not do: it sends 0.5 and 1.5 to 0 and 2.
    """
    return (2 * weight * resolution + 1) // 2


@dataclass(frozen=True, eq=False)
class GridGraph:
    """Edge i joins `u[i]` and `v[i]` with `w[i]` steps. Parallel edges add up; there is no loop.

    `n` and `resolution` (steps per unit of weight) are public, the arrays private. A neighbouring
    graph differs by at most `resolution` steps on one pair.
    """

    n: int
    u: Indices
    v: Indices
    w: Integers
    resolution: int

    def __post_init__(self) -> None:
        """Rebuild the fields, so that every graph is made of plain values."""
        n, w = as_count(self.n, "the number of vertices"), plain.counts(self.w, "weights")
        u, v = plain.vertices(self.u, n, len(w)), plain.vertices(self.v, n, len(w))
        kept, resolution = u != v, as_count(self.resolution, "resolution")
        vars(self).update(vars(assembled(n, u[kept], v[kept], w[kept], resolution)))

    @staticmethod
    def from_edges(
        n: Raw, edges: Iterable[tuple[Raw, Raw, Number]], resolution: Raw = DEFAULT_RESOLUTION
    ) -> GridGraph:
        """Add up each pair's weight, then round it to the grid."""
        count, steps = as_count(n, "the number of vertices"), as_count(resolution, "resolution")
        totals: dict[tuple[Weight, Weight], Weight] = {}
        for first, second, weight in edges:
            a, b = exact(first, "a vertex"), exact(second, "a vertex")  # 2.0 is a vertex too
            if not (0 <= a < count and 0 <= b < count) or a % 1 or b % 1:
                raise InputError(f"edge {first}-{second} has an end outside 0..{count - 1}")
            if a != b:
                pair = (a, b) if a < b else (b, a)
                totals[pair] = totals.get(pair, 0) + as_weight(weight, "a weight")
        u, v = np.array(list(totals), dtype=np.int64).reshape(-1, 2).T
        w = integers([to_grid(total, steps) for total in totals.values()])
        return assembled(count, u, v, w, steps)

    def cut_weight(self, side: Iterable[Raw]) -> int:
        """w(S): the steps on edges with exactly one end in the side."""
        inside = np.zeros(self.n, dtype=bool)
        inside[indices(plain.side(side, self.n))] = True
        return int(self.w[inside[self.u] != inside[self.v]].sum())


def assembled(n: int, u: Indices, v: Indices, w: Integers, resolution: int) -> GridGraph:
    """A graph of values that are plain already, and so are not rebuilt."""
    graph = object.__new__(GridGraph)
    vars(graph).update(n=n, u=u, v=v, w=w, resolution=resolution)
    return graph


def degrees(graph: GridGraph) -> Integers:
    return integers(sum_by(graph.u, graph.w, graph.n) + sum_by(graph.v, graph.w, graph.n))


def with_edges(graph: GridGraph, u: Indices, v: Indices, w: Integers) -> GridGraph:
    """A graph with the same vertices and grid, and these edges only."""
    return assembled(graph.n, u, v, integers(w), graph.resolution)


def plus_edges(graph: GridGraph, u: Indices, v: Indices, w: Integers) -> GridGraph:
    return with_edges(graph, *map(np.concatenate, ((graph.u, u), (graph.v, v), (graph.w, w))))


def without_edges_at(graph: GridGraph, vertex: int) -> GridGraph:
    kept = (graph.u != vertex) & (graph.v != vertex)
    return with_edges(graph, graph.u[kept], graph.v[kept], graph.w[kept])


def plus_star(graph: GridGraph, centre: int, ends: Indices, weights: Integers) -> GridGraph:
    """The graph with an edge added from the centre to each of the ends."""
    return plus_edges(graph, ends, np.full(len(ends), centre), weights)


def rows(graph: GridGraph, start: int, stop: int) -> Integers:
    """These rows of the adjacency matrix."""
    block = np.zeros((stop - start, graph.n), dtype=graph.w.dtype)
    for a, b in ((graph.u, graph.v), (graph.v, graph.u)):
        here = (start <= a) & (a < stop)
        np.add.at(block, (a[here] - start, b[here]), graph.w[here])
    return block


def cut_weights(graph: GridGraph, inside: NDArray[np.bool_]) -> Integers:
    """w(S) for each row, which says for every vertex whether it is in S."""
    return integers((inside[:, graph.u] != inside[:, graph.v]) @ graph.w)


def contract(graph: GridGraph, label: Indices) -> GridGraph:
    """Merge the vertices that share a label; the label is the merged vertex's number."""
    n = int(label.max()) + 1
    u, v = label[graph.u], label[graph.v]
    between = u != v
    keys = (np.minimum(u, v) * n + np.maximum(u, v))[between]
    pairs, pair_of_edge = np.unique(keys, return_inverse=True)
    w = sum_by(pair_of_edge, graph.w[between], len(pairs))
    return assembled(n, pairs // n, pairs % n, w, graph.resolution)


def merging(n: int, groups: Sequence[Collection[int]]) -> Indices:
    """Labels that contract the i-th of some disjoint groups to i, and number the rest after."""
    label = np.full(n, -1)
    members = [vertex for group in groups for vertex in group]
    label[members] = [number for number, group in enumerate(groups) for _ in group]
    rest = label < 0
    label[rest] = len(groups) + np.arange(rest.sum())
    return label


def disjoint_cut_weights(graph: GridGraph, sides: Sequence[Side]) -> Integers:
    """w(S) for each of some disjoint sides."""
    label = merging(graph.n, sides)
    u, v = label[graph.u], label[graph.v]
    w, count = graph.w * (u != v), graph.n + len(sides)
    return integers((sum_by(u, w, count) + sum_by(v, w, count))[: len(sides)])
