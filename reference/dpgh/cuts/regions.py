"""The graph in which regions are cut apart from each other, as `SecretGraph.split` makes it."""

import numpy as np

from dpgh.cuts.grid import GridGraph, assembled, degrees, plus_star, with_edges
from dpgh.cuts.integers import Indices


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
