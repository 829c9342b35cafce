"""`synthetic-graph`: edges whose every cut weighs what it does in the input.

Weights may be negative, as noise leaves them. A pair that comes twice adds up, and a loop is in no
cut. Finding the worst cut is as hard as max-cut, so all of them are weighed.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations, islice
from math import lcm

import numpy as np

from dpgh.model.numbers import Weight, exact
from dpgh_check.graphs.case import Case
from dpgh_check.oracle.flow import Oracle
from dpgh_check.problems.answers import Malformed, Side, as_edges, as_number, listed_edges
from dpgh_check.problems.features import (
    MOST_LISTED,
    Features,
    number,
    without_numbers,
)
from dpgh_check.problems.judgement import Flaw, Judgement, Tolerance
from dpgh_check.problems.problem import Problem
from dpgh_check.words import show_edges, show_number, show_side

Edges = Sequence[tuple[int, int, Weight]]


def _edges(case: Case, answer: object) -> Edges:
    return [(u, v, as_number(w, "an edge's weight")) for u, v, w in as_edges(case.n, answer)]


def _farthest_from_zero(n: int, edges: Edges) -> Side:
    """A side whose cut has the largest absolute weight."""
    denominator = lcm(*{weight.denominator for _, _, weight in edges})
    matrix = np.zeros((n, n), dtype=object)
    for u, v, weight in edges:
        if u != v:
            matrix[u, v] = matrix[v, u] = matrix[u, v] + int(weight * denominator)
    if abs(matrix).sum() < 2**61:
        matrix = matrix.astype(np.int64)
    cuts = np.zeros(1, dtype=matrix.dtype)  # by the bits of a side; the last vertex is in none
    for v in range(n - 1):
        into_side = np.zeros(1, dtype=matrix.dtype)
        for u in range(v):
            into_side = np.append(into_side, into_side + matrix[u, v])
        cuts = np.append(cuts, cuts + matrix[v].sum() - 2 * into_side)
    bits = int(abs(cuts).argmax())
    return frozenset(v for v in range(n) if bits >> v & 1)


def _judge(case: Case, answer: object, factor: Weight) -> Judgement:
    edges, oracle = _edges(case, answer), Oracle(case.n, case.edges)
    negated = [(u, v, -exact(weight, "a weight")) for u, v, weight in case.edges]
    side = _farthest_from_zero(case.n, [*edges, *negated])
    true = oracle.weight(oracle.mask(side))
    given = sum(weight for u, v, weight in edges if (u in side) != (v in side))
    error = max(given - true, true - given)
    tolerance = Tolerance.of(
        oracle, any(isinstance(w, float) for _, _, w in as_edges(case.n, answer))
    )
    words = f"{show_side(side)} costs {show_number(given)} in it, and {show_number(true)} in truth"
    summary = "a cut of the returned graph has the wrong weight"
    flaw = Flaw("side", tolerance.excess(error, true), summary, [words], [side], edges=edges)
    return Judgement(error, None, [flaw])


def _features(case: Case, changed: tuple[int, int]) -> Callable[[object], Features]:
    """The pairs that are listed, their weights, and the cuts that the changed pair crosses."""
    watched = [changed, *islice(combinations(range(case.n), 2), MOST_LISTED)]
    names = {pair: "output's weight of {}-{}".format(*pair) for pair in watched}

    @lru_cache(maxsize=1024)
    def of_shape(ends: tuple[tuple[object, object], ...]) -> tuple[list[tuple[int, int]], Features]:
        listed = [(min(e[:2]), max(e[:2])) for e in as_edges(case.n, [(*end, 0) for end in ends])]
        return listed, {
            "the list of pairs": " ".join(f"{u}-{v}" for u, v, *_ in ends[:MOST_LISTED]),
            "the number of times that {}-{} is listed".format(*changed): listed.count(changed),
            "the place of {}-{} in the list".format(*changed): [*listed, changed].index(changed),
            "the number of edges": len(listed),
        }

    def of_graph(answer: object) -> Features:
        answer = listed_edges(answer)
        if not isinstance(answer, tuple) or any(
            type(e) is not tuple or len(e) != 3 for e in answer
        ):
            as_edges(case.n, answer)  # says what is wrong
            raise Malformed("expected a list of edges")
        listed, shape = of_shape(tuple([edge[:2] for edge in answer]))
        weights = dict.fromkeys(names, 0.0)
        for pair, edge in zip(listed, answer, strict=True):
            weights[pair] = weights.get(pair, 0.0) + number(edge[2])
        found = shape | dict(zip(names.values(), weights.values(), strict=False))
        found["the total weight"] = sum(weights.values())
        found["the greatest weight"] = max(weights.values())
        for end in changed:
            found[f"the degree of {end}"] = sum(w for pair, w in weights.items() if end in pair)
        return found | without_numbers([edge[2] for edge in answer])

    return of_graph


_ASSERTIONS = """
graph = list(answer)
assert all(u in range(n) and v in range(n) for u, v, _ in graph), "not on the same vertices"
for size in range(1, n):
    for side in map(set, itertools.combinations(range(n - 1), size)):
        expect(f"the returned weight of {side}", cost(side, graph), cost(side))
"""

PROBLEM = Problem(
    most_vertices=16,
    most_judged=20,
    judge=_judge,
    assertions=_ASSERTIONS,
    show=lambda case, answer: show_edges(_edges(case, answer)) or "no edges",
    features=_features,
)
