"""`gomory-hu`: a tree whose lightest edge between any two vertices gives their minimum cut."""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations

from dpgh.model.numbers import Weight
from dpgh_check.graphs.case import Case
from dpgh_check.oracle.all_pairs import pair_values
from dpgh_check.oracle.flow import Oracle
from dpgh_check.problems.answers import Malformed, as_edges, as_tree, as_tree_edges, listed_edges
from dpgh_check.problems.features import (
    MOST_LISTED,
    Features,
    each,
    number,
    without_numbers,
)
from dpgh_check.problems.judgement import Judgement
from dpgh_check.problems.problem import KnownAnswers, Problem
from dpgh_check.problems.trees import judge_tree
from dpgh_check.words import show_edges


def judge(case: Case, answer: object, factor: Weight) -> Judgement:
    edges = as_tree(case.n, answer)
    rounded = any(isinstance(weight, float) for _, _, weight in as_edges(case.n, answer))
    return judge_tree(Oracle(case.n, case.edges), edges, range(case.n), rounded)


def _expected(case: Case) -> dict[str, object]:
    true = pair_values(Oracle(case.n, case.edges))
    return {"pair_values": [(p, q, true.value(p, q)) for p, q in combinations(range(case.n), 2)]}


def _features(case: Case, changed: tuple[int, int]) -> Callable[[object], Features]:
    n = case.n
    pairs = list(combinations(range(n), 2)) if n <= 4 else sorted({changed, (0, 1)})

    @lru_cache(maxsize=4096)
    def of_shape(
        ends: tuple[tuple[object, object], ...],
    ) -> tuple[Features, list[str], dict[str, list[int]]]:
        edges = [(a, b) for a, b, _ in as_tree_edges(n, [(*pair, 0) for pair in ends])]
        names = [f"{min(edge)}-{max(edge)}" for edge in edges]
        paths = {pair: _path(edges, *pair) for pair in pairs}
        labels: Features = {
            "the tree's shape": " ".join(sorted(names)),
            "the order of the edges": " ".join(f"{a}-{b}" for a, b in edges),
            "the number of edges between {} and {}".format(*changed): len(paths[changed]),
        }
        values = {f"the tree's value for {p}-{q}": path for (p, q), path in paths.items()}
        return labels, [f"the weight of edge {name}" for name in names], values

    def of_tree(answer: object) -> Features:
        answer = listed_edges(answer)
        if not isinstance(answer, tuple) or any(
            not isinstance(edge, tuple) or len(edge) != 3 for edge in answer
        ):
            raise Malformed
        labels, names, paths = of_shape(tuple([edge[:2] for edge in answer]))
        weights = [number(edge[2]) for edge in answer]
        found = labels | dict(zip(names[:MOST_LISTED], weights, strict=False))
        found.update(each("output[{}]'s weight", weights))
        for name, path in paths.items():
            found[name] = min([weights[edge] for edge in path])
        found["the total weight"] = sum(weights)
        found["the least weight"], found["the greatest weight"] = min(weights), max(weights)
        found["the spread of the weights"] = max(weights) - min(weights)
        ranks = sorted(range(len(weights)), key=weights.__getitem__)
        found["the order of the edges by weight"] = str(ranks)
        return found | without_numbers(weights)

    return of_tree


def _path(edges: list[tuple[int, int]], start: int, goal: int) -> list[int]:
    """The numbers of the edges between two vertices of a tree."""
    routes: dict[int, list[int]] = {start: []}
    while goal not in routes:
        for index, (a, b) in enumerate(edges):
            if (a in routes) != (b in routes):
                near, far = (a, b) if a in routes else (b, a)
                routes[far] = [*routes[near], index]
    return routes[goal]


def _source_side(case: Case, answer: object) -> set[int]:
    edges = as_tree_edges(case.n, answer)
    ends = [(a, b) for a, b, _ in edges]
    lightest = min(_path(ends, 0, 1), key=lambda edge: number(edges[edge][2]))
    return {v for v in range(case.n) if lightest not in _path(ends, 0, v)}


VALUE_ASSERTIONS = """
tree, cuts = list(answer), []
for number, (a, b, weight) in enumerate(tree):
    side, rest = {a}, tree[:number] + tree[number + 1 :]
    while more := {v for x, y, _ in rest if (x in side) != (y in side) for v in (x, y)}:
        side |= more
    assert b not in side and len(tree) == n - 1, "not a tree"
    cuts.append((exact(weight), side))
for p, q in itertools.combinations(range(n), 2):
    path = [cut for cut in cuts if (p in cut[1]) != (q in cut[1])]
    value, minimum = min(weight for weight, _ in path), least({p}, {q})
    expect(f"the tree's value for {p}-{q}", value, minimum)
"""
_SIDE_ASSERTIONS = """\
    for side in [side for weight, side in path if weight == value]:
        expect(f"the weight of the tree's {p}-{q} cut {side}", cost(side), minimum)
"""

PROBLEM = Problem(
    judge=judge,
    assertions=VALUE_ASSERTIONS + _SIDE_ASSERTIONS,
    show=lambda case, answer: show_edges(as_tree(case.n, answer)),
    known_answers=KnownAnswers(
        "The edges form a spanning tree. For each [p, q, value] of pair_values, the "
        "lightest edge between p and q weighs value, and so does the cut that removing it makes.",
        _expected,
    ),
    features=_features,
    source_side=_source_side,
)
