"""The scaffolding of isolating cuts, shared by the exact algorithm and Algorithm 1."""

from collections.abc import Callable, Sequence

import numpy as np

from dpgh.cuts.grid import GridGraph, Side, assembled, degrees, plus_star, with_edges
from dpgh.cuts.integers import Indices, indices

CutFinder = Callable[[Sequence[int], Sequence[int]], Side]
"""Given sources and sinks, returns the sources' side."""


def rounds(terminals: int) -> int:
    """L = ⌊lg(|R| − 1)⌋ + 1, the number of bits that tell the terminals apart."""
    return (terminals - 1).bit_length()


def find_regions(n: int, terminals: Sequence[int], cut: CutFinder) -> Indices:
    """For each vertex the r with vertex ∈ W_r, or a number ≥ |R| if it lies in no region.

    Round i separates the terminals by bit i of their position r. A vertex stays in W_r as long as
    it falls on r's side, so its sides spell out r.
    """
    region = np.zeros(n, dtype=np.int64)
    for i in range(rounds(len(terminals))):
        zeros = [terminal for r, terminal in enumerate(terminals) if not r >> i & 1]
        ones = [terminal for r, terminal in enumerate(terminals) if r >> i & 1]
        bit = np.full(n, 1 << i)
        bit[indices(cut(zeros, ones))] = 0
        region += bit
    return region


def combined_graph(graph: GridGraph, region: Indices) -> GridGraph:
    """The union of the graphs H_r, with one new vertex, number n, for all the sinks t_r.

    An edge between two regions counts twice, once from each of its ends to the sink. A vertex's
    edges to the sink are added up, or each further split could double their number.
    """
    within = region[graph.u] == region[graph.v]
    leaving = degrees(with_edges(graph, graph.u[~within], graph.v[~within], graph.w[~within]))
    inner = assembled(
        graph.n + 1, graph.u[within], graph.v[within], graph.w[within], graph.resolution
    )
    ends = np.flatnonzero(leaving)
    return plus_star(inner, graph.n, ends, leaving[ends])


def cut_regions(terminals: Sequence[int], region: Indices, cut: CutFinder) -> list[Side]:
    """C ∩ W_r for each terminal, from one cut C of the combined graph."""
    in_no_region = np.flatnonzero(region >= len(terminals)).tolist()
    sides: list[list[int]] = [[] for _ in terminals]
    for vertex in cut(terminals, [*in_no_region, len(region)]):
        sides[region[vertex]].append(vertex)
    return [frozenset(side) for side in sides]
