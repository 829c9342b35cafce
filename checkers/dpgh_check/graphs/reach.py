"""Whether some of a case's edges still join what its cut must part."""

from collections.abc import Iterable
from math import inf

from dpgh_check.graphs.case import Case
from dpgh_check.records import Edge


def uncut(case: Case, edges: Iterable[Edge], terminal: int = 0) -> list[int] | None:
    """None if these edges leave no way from the terminal of this number to another.

    Else it is a shortest such way. Without terminals, None if they leave k parts, and else empty.
    Edges of weight 0 join nothing.
    """
    import networkx  # slow to load, and few checks come here

    graph: networkx.DiGraph[int] = networkx.empty_graph(case.n, networkx.DiGraph)
    arcs = [(u, v) for u, v, weight in edges if weight]
    graph.add_edges_from(arcs if case.directed else arcs + [(v, u) for u, v in arcs])
    if not case.terminals:
        return None if networkx.number_strongly_connected_components(graph) >= case.k else []
    start = case.terminals[terminal]
    paths = networkx.single_source_shortest_path(graph, start)
    found = [paths[other] for other in case.terminals if other in paths and other != start]
    return min(found, key=len, default=None)


def has_finite_cut(case: Case) -> bool:
    """Whether the infinite edges leave an answer. The last terminal is never a source."""
    infinite = [edge for edge in case.edge_tuple if edge[2] == inf]
    return not infinite or all(uncut(case, infinite, t) is None for t in range(case.size - 1))
