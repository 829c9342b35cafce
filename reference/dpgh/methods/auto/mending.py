"""One step of Gomory and Hu's algorithm, made again for one edge of a finished tree."""

from collections.abc import Sequence
from fractions import Fraction

from dpgh.cuts.grid import merging
from dpgh.kernel import SecretGraph
from dpgh.model.rooted import Pair, root_at
from dpgh.paper.st_cut import private_min_cut


def branches_at(edges: Sequence[Pair], edge: Pair) -> list[list[int]]:
    """The subtrees that hang from the edge's two ends, each with its top vertex first."""
    tree = root_at(edges, edge[0])
    tops = [v for v, parent in tree.parent.items() if parent in edge and v not in edge]
    return [tree.order[slice(*tree.span[top])] for top in tops]


def mended(graph: SecretGraph, edges: Sequence[Pair], edge: Pair, epsilon: Fraction) -> list[Pair]:
    """The tree with a private cut between the edge's ends. Each branch goes whole to one of them,
    so every other edge keeps its side.

    Public: the edges. Spends ε.
    """
    (s, t), branches = edge, branches_at(edges, edge)
    label = merging(graph.n, [[s], [t], *branches])
    side = private_min_cut(graph.contract(label), [0], [1], epsilon)
    hung = [(top, s if label[top] in side else t) for top, *_ in branches]
    return [edge, *hung, *(other for other in edges if s not in other and t not in other)]
