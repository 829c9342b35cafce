"""Minimum cuts by OR-Tools' maximum flow, for integers of any size."""

from collections.abc import Collection

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from dpgh.cuts.grid import GridGraph, Side
from dpgh.cuts.integers import Indices, Integers, indices, integers

_PHASE_BITS = 40


class Network:
    """Undirected edges loaded into the solver once, to be cut between many pairs."""

    def __init__(self, n: int, u: Indices, v: Indices, w: Integers) -> None:
        # Without an arc at the last vertex, the solver would not know that the vertex exists.
        tails, heads = np.concatenate([u, v, [n - 1]]), np.concatenate([v, u, [n - 1]])
        self._w = w
        self._solver = SimpleMaxFlow()
        capacities = np.zeros(len(tails), dtype=np.int64)
        if w.dtype != object:
            capacities[:-1] = np.concatenate([w, w])
        self._arcs = self._solver.add_arcs_with_capacity(tails, heads, capacities)[:-1]

    def value(self, source: int, sink: int) -> int:
        """λ(source, sink)."""
        if self._w.dtype == object:
            return self._solve_in_phases(source, sink)
        return self._solve(source, sink)

    def cut(self, source: int, sink: int) -> tuple[int, list[int]]:
        """λ(source, sink), and the smallest source side that has this weight."""
        return self.value(source, sink), self._solver.get_source_side_min_cut()

    def _solve(self, source: int, sink: int) -> int:
        status = self._solver.solve(source, sink)
        if status != SimpleMaxFlow.Status.OPTIMAL:
            raise RuntimeError(f"OR-Tools' maximum flow ended with {status}")
        return int(self._solver.optimal_flow())

    def _solve_in_phases(self, source: int, sink: int) -> int:
        """Capacity scaling: route the leading bits of what is left, until all of it fits."""
        residual = np.concatenate([self._w, self._w])
        total, ceiling = 0, int(self._w.sum()) + 1  # more than the flow still to be routed
        while True:
            shift = max(0, ceiling.bit_length() - _PHASE_BITS)
            leading = (np.minimum(residual, np.array(ceiling, object)) >> shift).astype(np.int64)
            self._solver.set_arcs_capacity(self._arcs, leading)
            total += self._solve(source, sink) << shift
            if shift == 0:
                return total
            flows = self._solver.flows(self._arcs).astype(object) << shift
            residual += np.roll(flows, len(self._w)) - flows
            ceiling = len(residual) << shift


def network(graph: GridGraph) -> Network:
    return Network(graph.n, graph.u, graph.v, graph.w)


def free_vertices(n: int, sources: Collection[int], sinks: Collection[int]) -> list[int]:
    """The vertices that a cut may put on either side."""
    terminals = {*sources, *sinks}
    return [vertex for vertex in range(n) if vertex not in terminals]


def min_side(
    graph: GridGraph,
    sources: Collection[int],
    sinks: Collection[int],
    tolls: Integers | None = None,
) -> Side:
    """The smallest S, with the sources and without the sinks, that minimises w(S) + tolls(S).

    `tolls` has one term for each free vertex, paid if it is in S. A positive toll is an edge to
    the sinks; a negative one is, up to a constant, an edge from the sources.
    """
    free = free_vertices(graph.n, sources, sinks)
    source, sink = len(free), len(free) + 1
    label = np.full(graph.n, sink)
    label[indices(sources)] = source
    label[free] = np.arange(len(free))
    u, v, w = label[graph.u], label[graph.v], graph.w
    if tolls is not None:
        u = np.concatenate([u, label[free]])
        v = np.concatenate([v, np.where(tolls > 0, sink, source)])
        w = integers(np.concatenate([w, abs(tolls)]))
    _, side = Network(sink + 1, u, v, w).cut(source, sink)
    return frozenset(sources).union(free[vertex] for vertex in side if vertex != source)
