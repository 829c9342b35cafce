"""Whether some of a case's edges still join what its cut must part."""

from collections import defaultdict
from collections.abc import Iterable
from math import inf

from dpgh_check.graphs.case import Case, Ends
from dpgh_check.records import Edge


def uncut(case: Case, edges: Iterable[Edge], terminal: int = 0) -> list[int] | None:
    """None if these edges leave no way from the terminal of this number to another.

    Else it is a shortest such way. Without terminals, None if they leave k parts, and else empty.
    Edges of weight 0 join nothing.
    """
    arcs = [(u, v) for u, v, weight in edges if weight]
    if not case.directed:
        arcs += [(v, u) for u, v in arcs]
    if not case.terminals:
        left, backwards = set(range(case.n)), [(v, u) for u, v in arcs]
        for _ in range(case.k - 1):
            if left:
                left -= _paths(arcs, min(left)).keys() & _paths(backwards, min(left)).keys()
        return None if left else []
    start = case.terminals[terminal]
    paths = _paths(arcs, start)
    found = [paths[other] for other in case.terminals if other in paths and other != start]
    return min(found, key=len, default=None)


def _paths(arcs: Iterable[Ends], start: int) -> dict[int, list[int]]:
    """A shortest way to each vertex that can be reached."""
    heads = defaultdict(list)
    for u, v in arcs:
        heads[u].append(v)
    paths, queue = {start: [start]}, [start]
    for u in queue:
        for v in heads[u]:
            if v not in paths:
                paths[v] = [*paths[u], v]
                queue.append(v)
    return paths


def has_finite_cut(case: Case) -> bool:
    """Whether the infinite edges leave an answer. The last terminal is never a source."""
    infinite = [edge for edge in case.edge_tuple if edge[2] == inf]
    return not infinite or all(uncut(case, infinite, t) is None for t in range(case.size - 1))
