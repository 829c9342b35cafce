"""networkx's cuts."""

import networkx

from dpgh_check.records import Edge


def networkx_st_cut(
    n: int, edges: list[Edge], source: int, sink: int, directed: bool = False
) -> object:
    graph = networkx.empty_graph(n, networkx.DiGraph if directed else networkx.Graph)
    graph.add_weighted_edges_from(edges, weight="capacity")
    return networkx.minimum_cut(graph, source, sink)


def networkx_global_cut(n: int, edges: list[Edge]) -> object:
    graph = networkx.empty_graph(n)
    graph.add_weighted_edges_from(edges)
    return networkx.stoer_wagner(graph)


def networkx_gomory_hu(n: int, edges: list[Edge]) -> object:
    graph = networkx.empty_graph(n)
    graph.add_weighted_edges_from(edges, weight="capacity")
    return list(networkx.gomory_hu_tree(graph).edges(data="weight"))
