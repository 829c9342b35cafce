"""A tree without weights, and what its cuts weigh in a graph."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import Integers, integers, sum_by
from dpgh.model.rooted import Pair, Rooted, WeightedEdge, root_at


@dataclass(frozen=True)
class Shape:
    """The paper's (T, f) without weights: edges between terminals, and each vertex's terminal."""

    edges: tuple[Pair, ...]
    owner: tuple[int, ...]


def tree_cut_weights(graph: GridGraph, shape: Shape) -> Integers:
    """For each edge of the shape, the weight in the graph of the cut that removing it makes."""
    tree = root_at(shape.edges, shape.owner[0])
    before = [0, *accumulate(_differences(graph, shape, tree))]
    spans = (tree.span[tree.child(a, b)] for a, b in shape.edges)
    return integers(before[stop] - before[start] for start, stop in spans)


def weighted_by(graph: GridGraph, shape: Shape) -> list[WeightedEdge]:
    """The shape's edges, each with that weight."""
    cuts = tree_cut_weights(graph, shape).tolist()
    return [(a, b, cut) for (a, b), cut in zip(shape.edges, cuts, strict=True)]


def tree_cut_differences(graph: GridGraph, shape: Shape, root: int) -> list[int]:
    """For each edge of the shape, the weight of its cut less those of the edges just below it."""
    tree = root_at(shape.edges, root)
    entries = _differences(graph, shape, tree)
    return [entries[tree.span[tree.child(a, b)][0]] for a, b in shape.edges]


def _differences(graph: GridGraph, shape: Shape, tree: Rooted) -> list[int]:
    """In preorder, numbers whose sum over a subtree is its cut.

    An edge adds its weight at both ends, and takes it off twice where their paths to the root
    meet. That is the earliest parent of the places after the first end, up to the second.
    """
    place = np.array([tree.span[terminal][0] for terminal in shape.owner])
    parents = np.array([0, *(tree.span[tree.parent[vertex]][0] for vertex in tree.order[1:])])
    u, v, count = place[graph.u], place[graph.v], len(parents)
    first, last = np.minimum(u, v), np.maximum(u, v)
    meeting, width = first.copy(), 1
    while width < count:  # parents[i] is now the earliest of `width` places from i on
        here = np.flatnonzero((last - first) // width == 1)
        meeting[here] = np.minimum(parents[first[here] + 1], parents[last[here] + 1 - width])
        parents, width = np.minimum(parents[:-width], parents[width:]), 2 * width
    at_u, at_v, at_meeting = (sum_by(places, graph.w, count) for places in (u, v, meeting))
    entries: list[int] = (at_u + at_v - 2 * at_meeting).tolist()
    return entries
