"""Algorithms 4 and 5: the shape of a private Gomory-Hu Steiner tree.

The paper also carries weights through the recursion. Those of a nested graph hold noise of either
sign, so here Algorithm 3 measures every cut afterwards, on the input graph.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dpgh.cuts.grid import Side, merging
from dpgh.cuts.integers import Indices
from dpgh.cuts.shape import Shape
from dpgh.errors import AbortError
from dpgh.kernel import SecretGraph
from dpgh.paper import bounds, budget
from dpgh.paper.step import private_step

OUTSIDE = 0
"""The number of x_v in G_v."""


@dataclass(frozen=True)
class Recursion:
    """What every instance of one recursion shares."""

    epsilon: Fraction
    step_beta: Fraction
    max_depth: int


@dataclass(frozen=True)
class Part:
    """A subproblem's shape, and the label in the subproblem of each vertex of G."""

    shape: Shape
    label: Indices


@dataclass(frozen=True)
class Inside:
    """The shape of G_v, and the vertices of Ŝ_v, which are numbered from 1 there."""

    shape: Shape
    members: Sequence[int]


def private_steiner_shape(
    graph: SecretGraph, terminals: Sequence[int], epsilon: Fraction, beta: Fraction
) -> Shape:
    """Algorithm 4: a tree on the terminals U, and the terminal f(v) of every vertex.

    Public: U. Spends ε/2. Error: `bounds.steiner_error`. Raises `AbortError` at depth t_max.

    Property: `lemmas/test_properties.py::test_algorithm_4`.
    """
    recursion = Recursion(epsilon, bounds.instance_beta(graph.n, beta), budget.max_depth(graph.n))
    with graph.scope("Algorithm 4", budget.steiner_epsilon(epsilon)):
        return solve(graph, terminals, 0, recursion)


def solve(graph: SecretGraph, terminals: Sequence[int], depth: int, recursion: Recursion) -> Shape:
    """One instance of Algorithm 4."""
    if len(terminals) == 1:
        return Shape((), (terminals[0],) * graph.n)
    if depth >= recursion.max_depth:  # lines 2-4
        raise AbortError(
            f"abort: the recursion reached its depth limit of {recursion.max_depth}; "
            "the privacy budget is spent, and another run would spend it again"
        )
    source = terminals[graph.uniform(len(terminals))]  # line 5
    share = budget.step_epsilon(recursion.epsilon, recursion.max_depth)
    with graph.scope(f"depth {depth}", share, parallel=f"depth {depth}"):
        found = private_step(graph, source, terminals, share, recursion.step_beta)  # line 6
    sides = list(found.values())

    # lines 7-12
    small = [_solve_inside(graph, side, terminals, depth, recursion) for side in sides]

    label = merging(graph.n, sides)  # line 13: y_v is the number of v's side
    remaining = [int(label[v]) for v in terminals if label[v] >= len(sides)]  # line 14
    large = Part(solve(graph.contract(label), remaining, depth + 1, recursion), label)  # line 15
    return combine(large, small)  # line 16


def _solve_inside(
    graph: SecretGraph, side: Side, terminals: Sequence[int], depth: int, recursion: Recursion
) -> Inside:
    """(T_v, f_v)."""
    members = sorted(side)
    label = np.full(graph.n, OUTSIDE)
    label[members] = 1 + np.arange(len(members))
    inside = [int(label[v]) for v in sorted(side.intersection(terminals))]
    if len(inside) == 1:  # nothing would read G_v, so it is not built
        return Inside(Shape((), (inside[0],) * (len(members) + 1)), members)
    noisy = with_noisy_edges(graph.contract(label), recursion)
    return Inside(solve(noisy, inside, depth + 1, recursion), members)


def with_noisy_edges(graph: SecretGraph, recursion: Recursion) -> SecretGraph:
    """Line 9: G_v with noise on the pair from x_v to every other vertex, present or not.

    An edge that leaves Ŝ_v is paid for here, once, and nothing below depends on it any more.
    """
    epsilon, max_depth = recursion.epsilon, recursion.max_depth
    with graph.scope("noisy edges", budget.noisy_edges_epsilon(epsilon, max_depth)):
        noisy = graph.noisy_pairs_at(OUTSIDE, budget.noisy_edges_scale(epsilon, max_depth))
    rest, members = graph.without_pairs_at(OUTSIDE), range(1, graph.n)
    return rest.plus_edges(members, [OUTSIDE] * len(members), np.maximum(noisy, 0))


def combine(large: Part, small: Sequence[Inside]) -> Shape:
    """Algorithm 5: join each T_v to T_large by an edge from f_v(x_v) to f_large(y_v).

    Property: `lemmas/test_properties.py::test_algorithm_5`.
    """
    name_large = {label: v for v, label in enumerate(large.label.tolist())}
    edges = [(name_large[a], name_large[b]) for a, b in large.shape.edges]
    owner = [name_large[large.shape.owner[label]] for label in large.label.tolist()]
    for y, part in enumerate(small):
        name = dict(enumerate(part.members, start=1))
        edges += [(name[a], name[b]) for a, b in part.shape.edges]
        edges.append((name[part.shape.owner[OUTSIDE]], name_large[large.shape.owner[y]]))
        for label, v in name.items():
            owner[v] = name[part.shape.owner[label]]
    return Shape(tuple(edges), tuple(owner))
