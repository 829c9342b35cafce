"""PyMaxflow's cuts."""

import maxflow

from dpgh_check.records import Edge


def pymaxflow_st_cut(
    n: int, edges: list[Edge], source: int, sink: int, directed: bool = False
) -> object:
    never_full = 2 * sum(weight for _, _, weight in edges) + 1
    graph = maxflow.Graph[type(never_full)]()
    graph.add_nodes(n)
    graph.add_tedge(source, never_full, 0)
    graph.add_tedge(sink, 0, never_full)
    for u, v, weight in edges:
        graph.add_edge(u, v, weight, 0 if directed else weight)
    return graph.maxflow(), [v for v in range(n) if graph.get_segment(v) == 0]
