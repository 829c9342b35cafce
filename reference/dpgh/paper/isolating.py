"""Algorithm 1: private minimum isolating cuts."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from dpgh.cuts.flow import min_side
from dpgh.cuts.grid import GridGraph, Side
from dpgh.cuts.integers import Indices, indices
from dpgh.cuts.regions import combined_graph
from dpgh.kernel import SecretGraph
from dpgh.paper import bounds, budget
from dpgh.paper.st_cut import private_min_cut

CutFinder = Callable[[Sequence[int], Sequence[int]], Side]
"""Given sources and sinks, returns the sources' side."""


def private_isolating_cuts(
    graph: SecretGraph,
    terminals: Sequence[int],
    active: Collection[int],
    epsilon: Fraction,
    beta: Fraction,
) -> list[Side]:
    """Disjoint sides, one for each of two or more terminals (R), in order.

    Public: R and `active` (U). Spends ε. Error: `bounds.isolating_error`, in total. With the same
    probability, a terminal whose minimum isolating cut holds at most 0.5|U| vertices of U gets a
    side with at most 0.9|U|. An empty U means no penalty.

    Property: `lemmas/test_properties.py::test_algorithm_1`.
    """
    share = budget.isolating_cut_epsilon(epsilon, budget.rounds(len(terminals)))
    with graph.scope("Algorithm 1", epsilon):
        cut = partial(private_min_cut, graph, epsilon=share)
        region = find_regions(graph.n, terminals, cut)  # lines 1-8
        combined, sink = graph.split(region), graph.n  # lines 10 and 13
        if size := len(active):  # line 11
            per_step = epsilon / graph.resolution
            slack = bounds.isolating_slack(graph.n, len(terminals), per_step, beta)
            penalty = bounds.penalty(slack, size)
            combined = combined.plus_edges(active, [sink] * size, [penalty] * size)
        cut = partial(private_min_cut, combined, epsilon=share)
        return cut_regions(terminals, region, cut)  # lines 14-15


def find_regions(n: int, terminals: Sequence[int], cut: CutFinder) -> Indices:
    """Lines 1 to 8: for each vertex the r with vertex ∈ W_r, or a number ≥ |R| if there is none.

    Round i separates the terminals by bit i of their position r. A vertex stays in W_r as long as
    it falls on r's side, so its sides spell out r.
    """
    region = np.zeros(n, dtype=np.int64)  # lines 1-2
    for i in range(budget.rounds(len(terminals))):  # line 3
        zeros = [terminal for r, terminal in enumerate(terminals) if not r >> i & 1]  # line 4: A_i
        ones = [terminal for r, terminal in enumerate(terminals) if r >> i & 1]
        side = cut(zeros, ones)  # line 5: C_i
        bit = np.full(n, 1 << i)  # lines 6-7
        bit[indices(side)] = 0
        region += bit
    return region


def cut_regions(terminals: Sequence[int], region: Indices, cut: CutFinder) -> list[Side]:
    """Lines 14 and 15: C ∩ W_r for each terminal, from one cut C of the combined graph."""
    in_no_region = np.flatnonzero(region >= len(terminals)).tolist()
    sides: list[list[int]] = [[] for _ in terminals]
    for vertex in cut(terminals, [*in_no_region, len(region)]):
        sides[region[vertex]].append(vertex)
    return [frozenset(side) for side in sides]


def exact_isolating_cuts(graph: GridGraph, terminals: Sequence[int]) -> list[Side]:
    """The same steps with exact cuts: the smallest minimum isolating cuts, which are disjoint."""
    region = find_regions(graph.n, terminals, partial(min_side, graph))
    return cut_regions(terminals, region, partial(min_side, combined_graph(graph, region)))
