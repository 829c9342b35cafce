"""How far a tree's answers are from a graph's minimum cuts, given the graph's exact tree.

Every pair has λ(a, c) ≥ min(λ(a, b), λ(b, c)). So the least λ in a connected part of any tree is
that of the two ends of one of its edges, and n − 1 pairs of each tree stand for all pairs.
"""

from collections.abc import Sequence
from itertools import groupby

from dpgh.cuts.grid import GridGraph, degrees
from dpgh.cuts.lightest import Joins
from dpgh.cuts.pruning import pruned
from dpgh.cuts.shape import Shape, tree_cut_weights, weighted_by
from dpgh.model.rooted import WeightedEdge


def shape_error(graph: GridGraph, exact: Sequence[WeightedEdge], shape: Shape) -> int:
    """For a tree without weights. A pair's answer is the lightest of the true cuts on its path and
    around its two ends, and this is the most by which any pair's exceeds λ."""
    true = Joins(graph.n, exact)
    best = pruned(weighted_by(graph, shape), dict(enumerate(degrees(graph).tolist())))
    return max((cut - true.lightest(a, b) for a, b, cut in best), default=0)


def edge_errors(graph: GridGraph, exact: Sequence[WeightedEdge], shape: Shape) -> list[int]:
    """By how much that answer exceeds λ for the two ends of each edge."""
    true, degree = Joins(graph.n, exact), degrees(graph).tolist()
    return [
        min(cut, degree[a], degree[b]) - true.lightest(a, b)
        for a, b, cut in weighted_by(graph, shape)
    ]


def worst_error(
    graph: GridGraph, exact: Sequence[WeightedEdge], shape: Shape, weights: Sequence[int]
) -> int:
    """The most, over all pairs, by which the tree's value differs from λ or its cut exceeds it.

    Where a path has several lightest edges, each of them counts.
    """
    true, given = Joins(graph.n, exact), Joins(graph.n)
    cuts = tree_cut_weights(graph, shape).tolist()
    least: dict[int, int] = {}  # by its top, the least λ within a part
    errors = [0]
    heaviest_first = sorted(range(len(weights)), key=lambda edge: -weights[edge])
    for weight, group in groupby(heaviest_first, key=weights.__getitem__):
        tied = [(*shape.edges[edge], cuts[edge]) for edge in group]
        for a, b, _ in tied:
            within = [least[top] for top in (given.top(a), given.top(b)) if top in least]
            given.join(a, b, weight)
            least[given.top(a)] = min([true.lightest(a, b), *within])
        errors += [max(weight, cut) - least[given.top(a)] for a, _, cut in tied]
    return max(errors + [value - given.lightest(a, b) for a, b, value in exact])
