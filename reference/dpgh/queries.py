"""The paper's corollaries. They read the tree alone, so they cost no privacy."""

from collections.abc import Hashable, Iterator
from itertools import accumulate

from dpgh.errors import InputError
from dpgh.model.graph import Name
from dpgh.model.numbers import Weight, as_count
from dpgh.model.rooted import root_at
from dpgh.model.tree import Cut, Tree, pairs, rooted


def min_cut(tree: Tree, a: Hashable, b: Hashable) -> Cut:
    """The cut between two vertices: a's side of the lightest edge on their path."""
    source, sink = tree.index(a), tree.index(b)
    if source == sink:
        raise InputError(f"a cut needs two different vertices, but both are {a!r}")
    return _cut_at(tree, _lightest_edges(tree, source)[sink], source)


def all_pairs(tree: Tree) -> Iterator[tuple[Name, Name, Weight]]:
    """The value of the cut between every two vertices, in the order of `tree.vertices`.

    The pairs are made as they are read, in memory that grows with n and not with n².
    """
    for source, edges in enumerate(edges_by_source(tree)):
        for sink, edge in enumerate(edges, source + 1):
            yield tree.vertices[source], tree.vertices[sink], tree.edges[edge][2]


def edges_by_source(tree: Tree) -> Iterator[list[int]]:
    """For each vertex but the last, the number of a lightest edge on its path to each later one.

    Joining the parts by the heaviest edges first puts the vertices in a row, with one edge between
    each two. The lightest on a path is then the lightest between its two ends in the row.
    """
    order = _lightest_first(tree)
    rows = [[(0, vertex)] for vertex in range(tree.n)]  # each after the rank of the edge before it
    for rank in reversed(range(len(order))):
        short, long = sorted((rows[end] for end in pairs(tree)[order[rank]]), key=len)
        long += [(rank, short[0][1]), *short[1:]]
        for _, vertex in short:
            rows[vertex] = long
    ranks = [rank for rank, _ in rows[0][1:]]
    place = sorted(range(tree.n), key=lambda at: rows[0][at][1])
    for source, at in enumerate(place[:-1]):
        before = list(accumulate(reversed(ranks[:at]), min))
        lightest = [*reversed(before), 0, *accumulate(ranks[at:], min)]
        yield [order[lightest[there]] for there in place[source + 1 :]]


def global_min_cut(tree: Tree) -> Cut:
    """The smaller side of the tree's lightest edge."""
    if tree.n < 2:
        raise InputError("a single vertex has no cut")
    edge = _lightest_first(tree)[0]
    return min((_cut_at(tree, edge, end) for end in pairs(tree)[edge]), key=lambda c: len(c.side))


def min_k_cut(tree: Tree, k: int) -> tuple[tuple[Name, ...], ...]:
    """The k parts left by removing the k − 1 lightest edges.

    They cost at most twice the optimum plus k − 1 times the tree's cut error. They are the
    tree's components: looking at the graph's own would leak.
    """
    if as_count(k, "k") > tree.n:
        raise InputError(f"k must be at most the number of vertices, {tree.n}, not {k}")
    removed = {frozenset(pairs(tree)[edge]) for edge in _lightest_first(tree)[: k - 1]}
    shape = rooted(tree, 0)
    top = {0: 0}
    for vertex in shape.order[1:]:
        parent = shape.parent[vertex]
        top[vertex] = vertex if {vertex, parent} in removed else top[parent]
    parts: dict[int, list[int]] = {}
    for vertex in range(tree.n):
        parts.setdefault(top[vertex], []).append(vertex)
    return tuple(tree.names(part) for part in parts.values())


def _lightest_first(tree: Tree) -> list[int]:
    return sorted(range(tree.n - 1), key=lambda edge: tree.edges[edge][2])


def _lightest_edges(tree: Tree, source: int) -> dict[int, int]:
    """For every other vertex, the number of the lightest edge on its path from the source."""
    shape = rooted(tree, source)
    lightest = {shape.child(a, b): edge for edge, (a, b) in enumerate(pairs(tree))}
    for vertex in shape.order[1:]:
        earlier = lightest.get(shape.parent[vertex])
        if earlier is not None and tree.edges[earlier][2] <= tree.edges[lightest[vertex]][2]:
            lightest[vertex] = earlier
    return lightest


def _cut_at(tree: Tree, edge: int, inside: int) -> Cut:
    others = pairs(tree)[:edge] + pairs(tree)[edge + 1 :]
    return Cut(tree.names(root_at(others, inside).order), tree.edges[edge][2])
