"""A tree's worst errors over all pairs, without visiting all pairs.

Both λ and a tree's values obey f(p, r) ≥ min(f(p, q), f(q, r)). So the least λ among a connected
set of tree vertices is found at one of its edges, and the pair whose value the tree understates
most is an edge of the oracle's own tree.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby

import networkx
import numpy as np

from dpgh.model.numbers import Weight
from dpgh_check.accuracy.judgement import Flaw, Judgement, tolerance
from dpgh_check.answers import Side
from dpgh_check.cases import show_number, show_side
from dpgh_check.oracle.all_pairs import PathMinima, TreeEdge, pair_values
from dpgh_check.oracle.flow import Mask, Oracle

Pair = tuple[int, int]


def judge_tree(oracle: Oracle, edges: Sequence[TreeEdge], names: Sequence[object]) -> Judgement:
    """Where several edges of a path are lightest, any may be used, so the worst of them counts."""
    allowed = tolerance(oracle, any(isinstance(weight, Fraction) for _, _, weight in edges))
    if not edges:
        return Judgement(Flaw(0), Flaw(0), allowed)
    true, claimed = pair_values(oracle), PathMinima(oracle.n, edges)
    side_of = _sides(oracle.n, edges)
    served = _weakest_pairs(true, claimed, side_of)

    candidates = [*served.values(), *((p, q) for p, q, _ in true.edges)]
    gaps = {pair: abs(Fraction(claimed.value(*pair) - true.value(*pair))) for pair in candidates}
    p, q = max(gaps, key=gaps.__getitem__)
    minimum, best = _minimum(oracle, p, q)
    value = Flaw(
        gaps[p, q],
        "the tree's value for a pair is not its minimum cut",
        [
            f"the tree gives {show_number(claimed.value(p, q))} for {names[p]}-{names[q]}; the "
            f"minimum cut is {show_side(best, names)}, which costs {show_number(minimum)}"
        ],
        best=[best],
    )

    costs = [oracle.weight(side_of(edge)) for edge in range(len(edges))]
    edge = max(range(len(edges)), key=lambda e: costs[e] - true.value(*served[e]))
    (p, q), (a, b, _), inside = served[edge], edges[edge], side_of(edge)
    side = frozenset(np.flatnonzero(inside == inside[p]).tolist())
    minimum, best = _minimum(oracle, p, q)
    details = [
        f"removing {names[a]}-{names[b]} leaves {show_side(side, names)}, which costs "
        f"{show_number(costs[edge])}; the minimum {names[p]}-{names[q]} cut is "
        f"{show_side(best, names)}, which costs {show_number(minimum)}"
    ]
    if value.error <= allowed:
        details.append("every value is right, so this is a flow-equivalent tree, not a cut tree")
    summary = "a tree edge's side is not a minimum cut"
    return Judgement(Flaw(costs[edge] - minimum, summary, details, [side], [best]), value, allowed)


def _minimum(oracle: Oracle, p: int, q: int) -> tuple[Weight, Side]:
    value, inside = oracle.min_cut(p, q)
    return value, frozenset(np.flatnonzero(inside).tolist())


def _sides(n: int, edges: Sequence[TreeEdge]) -> Callable[[int], Mask]:
    """A function from an edge's number to one side of it."""
    tree: networkx.Graph[int] = networkx.Graph([(a, b) for a, b, _ in edges])
    first, last, clock = np.zeros(n, dtype=np.int64), [n] * n, 0
    for _, vertex, kind in networkx.dfs_labeled_edges(tree, 0):
        if kind == "forward":
            first[vertex], clock = clock, clock + 1
        elif kind == "reverse":
            last[vertex] = clock

    def side_of(edge: int) -> Mask:
        lower = max(edges[edge][:2], key=lambda vertex: first[vertex])
        inside: Mask = (first[lower] <= first) & (first < last[lower])
        return inside

    return side_of


def _weakest_pairs(
    true: PathMinima, claimed: PathMinima, side_of: Callable[[int], Mask]
) -> dict[int, Pair]:
    """For each edge, the pair of least λ among those whose path has it as a lightest edge."""
    edges, time = claimed.edges, 0
    weakest: dict[int, Pair] = {}  # by component of the edges joined so far
    served = {}

    def least(pairs: Sequence[Pair | None]) -> Pair:
        return min(filter(None, pairs), key=lambda pair: true.value(*pair))

    for _, group in groupby(claimed.heaviest_first, key=lambda edge: edges[edge][2]):
        tied = list(group)
        for edge in tied:
            a, b, _ = edges[edge]
            known = [weakest.get(claimed.top(end, time)) for end in (a, b)]
            time += 1
            weakest[claimed.top(a, time)] = least([(a, b), *known])
        for edge in tied:
            (a, b, _), inside = edges[edge], side_of(edge)
            x, y = weakest[claimed.top(a, time)]
            across = [(x, y), (x, a), (x, b), (y, a), (y, b)]
            served[edge] = least([(a, b), *(p for p in across if inside[p[0]] != inside[p[1]])])
    return served
