"""The global minimum cut as a star is added, and all the cuts that are nearly as light."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

from dpgh.cuts.exact import gomory_hu_tree
from dpgh.cuts.grid import GridGraph, contract, degrees, plus_star, rows
from dpgh.cuts.integers import Indices, Integers, integers
from dpgh.model.rooted import Pair, WeightedEdge, root_at
from dpgh.progress import shown_by


def padded(graph: GridGraph, padding: int) -> GridGraph:
    """With an edge of this weight from vertex 0 to each other one."""
    return plus_star(graph, 0, np.arange(1, graph.n), integers([padding] * (graph.n - 1)))


def padded_minima(graph: GridGraph, paddings: Sequence[int]) -> list[int]:
    """The minimum cut for each of some rising paddings.

    A cut's weight is linear in the padding. So one that is the lightest at two paddings is the
    lightest between them.
    """

    def lightest(padding: int) -> tuple[int, int]:
        """A minimum cut's own weight, and how many edges of the star it crosses."""
        edges = _exact_tree(padded(graph, padding))
        a, b, value = min(edges, key=lambda edge: edge[2])
        tree = root_at([edge[:2] for edge in edges], 0)
        size = tree.size(tree.child(a, b))
        return value - size * padding, size

    def between(some: Sequence[int], first: tuple[int, int], last: tuple[int, int]) -> list[int]:
        line = [first[0] + first[1] * padding for padding in some]
        end = last[0] + last[1] * some[-1]
        if line[-1] == end or len(some) == 2:
            return [*line[:-1], end]
        half = len(some) // 2
        middle = lightest(some[half])
        return between(some[: half + 1], first, middle) + between(some[half:], middle, last)[1:]

    return between(paddings, lightest(paddings[0]), lightest(paddings[-1]))


def _exact_tree(graph: GridGraph) -> list[WeightedEdge]:
    with shown_by(None):  # how many trees are built depends on the weights
        return gomory_hu_tree(graph)


def light_cuts(graph: GridGraph, gap: int) -> tuple[Indices, dict[int, int]]:
    """Every cut of a connected graph within both the gap and a third of the minimum.

    Vertices that no such cut parts share a label. Each cut is given by its weight, under a number
    whose bits are the labels on the side without vertex 0.
    """
    edges = _exact_tree(graph)
    least = min(value for _, _, value in edges)
    limit = least + min(gap, least // 3)
    u, v = np.array([edge[:2] for edge in edges if edge[2] > limit], np.int64).reshape(-1, 2).T
    joined = csr_array((np.ones(len(u)), (u, v)), shape=(graph.n, graph.n))
    label = connected_components(joined, directed=False)[1].astype(np.int64)
    merged = contract(graph, label)
    cuts: dict[int, int] = {}
    laplacian = np.diag(degrees(merged)) - rows(merged, 0, merged.n)
    for tree in spread_trees(merged, least, limit):
        cuts.update(_crossing_at_most_twice(laplacian, tree, int(label[0]), limit))
    return label, cuts


def spread_trees(graph: GridGraph, least: int, limit: int) -> Iterator[list[Pair]]:
    """Spanning trees, of which each cut up to the limit crosses some one at most twice.

    Each takes the edges that are least used for their weight. Once every edge is in fewer than
    3·weight/limit of the trees, such a cut crosses them fewer than 3 times on average. That test
    is exact, so floats decide only how soon it passes.
    """
    useful = graph.w > least // (32 * len(graph.w))
    n, u, v, w = graph.n, graph.u[useful], graph.v[useful], graph.w[useful]
    width, used = (w / limit).astype(float), np.zeros(len(w), dtype=np.int64)
    count, too_few = 0, 0
    while count <= too_few:
        lengths = csr_array(((used + 1) / width, (u, v)), shape=(n, n))
        a, b = np.sort(minimum_spanning_tree(lengths).nonzero(), axis=0).astype(np.int64)
        chosen = np.searchsorted(u * n + v, a * n + b)  # `contract` has sorted the pairs
        used[chosen] += 1
        loads = zip(used[chosen].tolist(), w[chosen].tolist(), strict=True)
        count, too_few = count + 1, max(too_few, *(k * limit // (3 * each) for k, each in loads))
        yield list(zip(a.tolist(), b.tolist(), strict=True))


def _crossing_at_most_twice(
    laplacian: Integers, edges: Sequence[Pair], root: int, limit: int
) -> Iterator[tuple[int, int]]:
    """Such a side is a subtree, the union of two, or one less another (Karger, 2000).

    With x its vector of zeros and ones, it weighs xᵀLx. The root stands for the empty subtree.
    """
    tree = root_at(edges, root)
    stop = np.array([tree.span[vertex][1] for vertex in tree.order])
    products = laplacian[np.ix_(tree.order, tree.order)]
    for _ in range(2):  # add up the rows of each subtree, and then the columns
        sums = products.cumsum(axis=0)
        products = (sums[stop - 1] - sums + products).T
    nested, alone = np.arange(len(stop)) < stop[:, None], products.diagonal()
    weights = alone[:, None] + alone + 2 * np.where(nested, -products, products)
    first, second = np.nonzero(np.triu(weights <= limit, 1))

    before = [0, *accumulate(1 << vertex for vertex in tree.order)]
    bits = [0, *(before[stop[place]] - before[place] for place in range(1, len(stop)))]
    sides = (bits[a] ^ bits[b] for a, b in zip(first.tolist(), second.tolist(), strict=True))
    return zip(sides, weights[first, second].tolist(), strict=True)
