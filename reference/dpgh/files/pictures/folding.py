"""Choosing a tree's main cuts, and folding the other vertices into the hubs at their ends."""

from dataclasses import dataclass

import numpy as np

from dpgh.model.graph import Name
from dpgh.model.numbers import Weight
from dpgh.model.rooted import Rooted, root_at
from dpgh.model.tree import Tree, pairs, rooted


@dataclass(frozen=True)
class MainCut:
    """The tree edge from a hub towards the root."""

    weight: Weight
    side: int
    """How many vertices it parts from the root. They are at most half of all."""
    parent: int
    """The place, in the list of hubs, of the hub that holds the edge's other end."""
    direct: bool
    """Whether that end is the hub itself, and not a vertex folded into it."""


@dataclass(frozen=True)
class Hub:
    name: Name
    cut: MainCut | None
    """The root has none."""
    folded: tuple[Weight, ...]
    """For each vertex folded into the hub, the weight of its edge towards the hub."""


def fold(tree: Tree, most_hubs: int) -> list[Hub]:
    """The hubs in preorder. Any other vertex is folded into the nearest hub above it."""
    edges = zip(pairs(tree), (weight for _, _, weight in tree.edges), strict=True)
    ranked = sorted(edges, key=lambda edge: (int(edge[1]), edge[1]))  # integers compare faster
    shape = root_at([pair for pair, _ in ranked], rooted(tree, 0).centre())
    weights = {shape.child(*pair): weight for pair, weight in ranked}
    shown = _choose(shape, list(weights), min(most_hubs, tree.n) - 1)

    root = shape.order[0]
    place = {root: 0}
    folded: dict[int, list[Weight]] = {root: []}
    hubs = [root]
    for vertex in shape.order[1:]:
        if vertex in shown:
            place[vertex] = len(hubs)
            hubs.append(vertex)
            folded[vertex] = []
        else:
            place[vertex] = place[shape.parent[vertex]]
            folded[hubs[place[vertex]]].append(weights[vertex])

    cuts = {}
    for vertex in shown:
        end = shape.parent[vertex]
        cuts[vertex] = MainCut(weights[vertex], shape.size(vertex), place[end], end in hubs)
    return [Hub(tree.vertices[hub], cuts.get(hub), tuple(folded[hub])) for hub in hubs]


def _choose(shape: Rooted, ranked: list[int], count: int) -> set[int]:
    """The main cuts. An edge is named by its lower end, and `ranked` has the lightest first.

    The first is the lightest edge, the global minimum cut. Each next one parts the most vertices
    from the piece that the earlier cuts left it in, counting its smaller side. A tie goes to the
    lighter edge. The arrays follow the preorder, and a round takes linear time.
    """
    at = np.arange(len(shape.order))
    size = np.array([shape.size(vertex) for vertex in shape.order])  # within the vertex's piece
    stop = at + size
    top = np.zeros_like(at)  # of the vertex's piece
    lightest_first = np.array([shape.span[vertex][0] for vertex in ranked])
    chosen: set[int] = set()
    for _ in range(count):
        parted = np.minimum(size, size[top] - size)
        cut = lightest_first[parted[lightest_first].argmax() if chosen else 0]
        chosen.add(shape.order[cut])
        piece = top == top[cut]
        size[piece & (at < cut) & (cut < stop)] -= size[cut]
        top[piece & (cut <= at) & (at < stop[cut])] = cut
    return chosen
