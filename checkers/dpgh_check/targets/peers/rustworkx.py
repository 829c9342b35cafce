"""rustworkx's cuts."""

import rustworkx

from dpgh_check.records import Edge


def rustworkx_global_cut(n: int, edges: list[Edge]) -> object:
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from(edges)
    value, side = rustworkx.stoer_wagner_min_cut(graph, float) or (None, [])
    return value, list(side)
