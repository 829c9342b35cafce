"""Minimum cuts with a certificate: a feasible flow as large as the cut."""

from collections.abc import Collection, Iterable, Sequence
from math import inf, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow

from dpgh.model.numbers import Number, Weight, exact, ratio
from dpgh_check.records import Cost

Mask = NDArray[np.bool_]
Vertices = NDArray[np.int64]
Amounts = NDArray[np.int64]
"""Past a machine word, the array holds Python integers instead."""
_WORD = 61


def members(inside: Mask) -> frozenset[int]:
    return frozenset(np.flatnonzero(inside).tolist())


class OracleError(AssertionError):
    """The solver's answer failed its certificate. No verdict can be given."""


class Oracle:
    """A graph in whole multiples of its weights' common denominator.

    An infinite weight is one more than all the others together, so no finite cut crosses it.
    """

    def __init__(
        self, n: int, edges: Iterable[tuple[int, int, Number]], directed: bool = False
    ) -> None:
        rows = list(edges)
        self.n, self.directed = n, directed
        self.u, self.v = (np.array([row[i] for row in rows], dtype=np.int64) for i in (0, 1))
        given = [weight for _, _, weight in rows]
        whole, total, self.denominator, self.has_fractions = _in_whole_numbers(given)
        self.w = np.array(whole, dtype=object if sum(whole) >> _WORD else np.int64)
        self.total: Weight = ratio(total, self.denominator)
        """Of the finite weights."""
        self._flows = _Flows(n, self.u, self.v, self.w, directed)
        self.degrees = self._flows.degrees

    def mask(self, side: Collection[int]) -> Mask:
        inside = np.zeros(self.n, dtype=bool)
        inside[list(side)] = True
        return inside

    def weight(self, labels: Mask | Vertices) -> Weight:
        """The weight of the edges whose ends have different labels: a side's mask, or parts.

        Of arcs, only those that leave the side count.
        """
        return ratio(self._flows.weight(labels), self.denominator)

    def cost(self, labels: Mask | Vertices) -> Cost:
        """The same for a cut that may cross an infinite edge."""
        weight = self.weight(labels)
        return inf if weight > self.total else weight

    def min_cut(self, source: int, *sinks: int) -> tuple[Weight, Mask]:
        """The minimum weight that parts the source from the sinks, and a side that has it."""
        flows = self._flows
        if len(sinks) > 1:  # the first sink takes over the edges of the others
            label = np.where(self.mask(sinks), sinks[0], np.arange(self.n))
            flows = _Flows(self.n, label[self.u], label[self.v], self.w, self.directed)
        value, inside, _ = flows.certified_cut(source, sinks[0])
        return ratio(value, self.denominator), inside

    def max_flow(self, source: int, sink: int) -> tuple[Weight, Amounts]:
        """Its value, and what each edge carries from u to v, in the whole numbers of `w`."""
        value, _, flow = self._flows.certified_cut(source, sink)
        return ratio(value, self.denominator), flow


def _in_whole_numbers(given: Sequence[Any]) -> tuple[Sequence[int], int, int, bool]:
    """The weights, the total of the finite ones, their denominator, and if any was no integer."""
    if set(map(type, given)) <= {int}:
        return given, sum(given), 1, False
    weights = [None if w == inf else exact(w, "a weight") for w in given]
    finite = [weight for weight in weights if weight is not None]
    denominator = lcm(*{weight.denominator for weight in finite})
    scaled = [None if w is None else int(w * denominator) for w in weights]
    total = sum(filter(None, scaled))
    whole = [total + 1 if weight is None else weight for weight in scaled]
    return whole, total, denominator, not set(map(type, finite)) <= {int}


class _Flows:
    def __init__(self, n: int, u: Vertices, v: Vertices, w: Amounts, directed: bool) -> None:
        self.n, self.u, self.v, self.w, self.directed = n, u, v, w, directed
        self.back = np.zeros_like(w) if directed else w
        """What each edge can carry from v to u."""
        both = np.append(w, self.back)
        self.degrees = np.zeros(n, dtype=w.dtype)
        np.add.at(self.degrees, np.append(u, v), both * np.tile(u != v, 2))
        self.solver = SimpleMaxFlow()
        both = both if w.dtype != object else np.zeros(len(both), dtype=np.int64)
        self.arcs = self.solver.add_arcs_with_capacity(np.append(u, v), np.append(v, u), both)
        self.solver.add_arc_with_capacity(n - 1, n - 1, 0)  # makes the last vertex exist

    def weight(self, labels: Mask | Vertices) -> int:
        if labels.dtype == bool and np.count_nonzero(labels) == 1:  # as most minimum cuts are
            return int(self.degrees[labels.argmax()])
        tails, heads = labels[self.u], labels[self.v]
        return int(self.w[tails > heads if self.directed else tails != heads].sum())

    def certified_cut(self, source: int, sink: int) -> tuple[int, Mask, Amounts]:
        """The value, the source's side, and the flow."""
        route = self._route_in_parts if self.w.dtype == object else self._route
        flow = route(source, sink)
        inside = np.zeros(self.n, dtype=bool)
        inside[self.solver.get_source_side_min_cut()] = True
        value = self.weight(inside)

        used = np.flatnonzero(flow != 0)
        surplus = np.zeros(self.n, dtype=self.w.dtype)
        np.add.at(surplus, self.v[used], flow[used])
        np.subtract.at(surplus, self.u[used], flow[used])
        surplus[source] += value
        surplus[sink] -= value
        fits = (-self.back[used] <= flow[used]) & (flow[used] <= self.w[used])
        feasible = fits.all() and not surplus.any()
        if not (feasible and inside[source] and not inside[sink]):
            raise OracleError(f"the flow from {source} to {sink} does not certify its cut")
        return value, inside, flow

    def _route(self, source: int, sink: int) -> Amounts:
        """The net flow from u to v on each edge."""
        if (status := self.solver.solve(source, sink)) != SimpleMaxFlow.Status.OPTIMAL:
            raise OracleError(f"OR-Tools ended with {status}")
        forward, backward = self.solver.flows(self.arcs).reshape(2, -1)
        net: Amounts = forward - backward
        return net

    def _route_in_parts(self, source: int, sink: int) -> Amounts:
        """For weights beyond a machine word: take in their bits 20 at a time, from the top.

        A maximum flow for the leading bits, shifted, falls short for 20 more by under m·2²⁰.
        """
        flow = np.zeros(len(self.w), dtype=object)
        enough = len(self.w) << 20
        for shift in range(int(self.w.max()).bit_length() // 20 * 20, -1, -20):
            flow <<= 20
            spare = np.append((self.w >> shift) - flow, (self.back >> shift) + flow)
            self.solver.set_arcs_capacity(self.arcs, np.minimum(spare, enough).astype(np.int64))
            flow += self._route(source, sink).astype(object)
        return flow
