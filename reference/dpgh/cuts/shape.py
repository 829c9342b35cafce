"""A tree without weights, and what its cuts weigh in a graph."""

from dataclasses import dataclass

import numpy as np

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import Integers, integers
from dpgh.model.rooted import Pair, root_at


@dataclass(frozen=True)
class Shape:
    """The paper's (T, f) without weights: edges between terminals, and each vertex's terminal."""

    edges: tuple[Pair, ...]
    owner: tuple[int, ...]


def tree_cut_weights(graph: GridGraph, shape: Shape) -> Integers:
    """For each edge of the shape, the weight in the graph of the cut that removing it makes."""
    tree = root_at(shape.edges, shape.owner[0])
    place = np.array([tree.span[terminal][0] for terminal in shape.owner], dtype=np.int32)
    u, v = place[graph.u], place[graph.v]
    return integers(
        graph.w[((start <= u) & (u < stop)) != ((start <= v) & (v < stop))].sum()
        for start, stop in (tree.span[tree.child(a, b)] for a, b in shape.edges)
    )


def tree_cut_differences(graph: GridGraph, shape: Shape, root: int) -> list[int]:
    """For each edge of the shape, the weight of its cut less those of the edges just below it."""
    tree = root_at(shape.edges, root)
    lower = [tree.child(a, b) for a, b in shape.edges]
    entry = dict.fromkeys(tree.order, 0)
    for vertex, weight in zip(lower, tree_cut_weights(graph, shape).tolist(), strict=True):
        entry[vertex] += weight
        entry[tree.parent[vertex]] -= weight
    return [entry[vertex] for vertex in lower]
