"""Each algorithm of the paper, as one property over `strategies.cases`.

The noise is the worst that the bounds allow, so each guarantee must hold on every run. The larger
an ε, the smaller the bound: at the last there is no noise, and the answer must be exact.
"""

from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import dpgh
from dpgh import GridGraph, SecretGraph
from dpgh.cuts.grid import merging
from dpgh.paper import bounds
from dpgh.paper.gomory_hu import private_gomory_hu
from dpgh.paper.isolating import private_isolating_cuts
from dpgh.paper.st_cut import private_min_cut
from dpgh.paper.steiner import Inside, Part, combine, private_steiner_shape
from dpgh.paper.step import private_step
from dpgh_check import assert_answer, strategies
from dpgh_check.oracle.flow import Oracle
from proofs_tests import brute
from proofs_tests.conftest import seeded
from proofs_tests.lemmas.harness import BETA, Worst

NO_NOISE = Fraction(10**18)
EPSILONS = st.sampled_from([Fraction(1), Fraction(10**3), Fraction(10**6), NO_NOISE])


def cases(problem):
    return strategies.cases(problem, max_vertices=12, weights="int")


def secret(case, epsilon):
    """With whole weights on a grid of 1, a bound in grid steps is one in weight."""
    return SecretGraph(GridGraph.from_edges(case.n, case.edges, 1), epsilon, Worst(case.work))


def excess(case, side, source, sink):
    least = Oracle(case.n, case.edges).min_cut(source, sink)[0]
    return brute.weight(case.edges, side) - least


def sides_of(shape):
    """For each edge a-b of a Steiner tree, the vertices that belong to a's half."""
    edges = list(shape.edges)
    for i, (a, b) in enumerate(edges):
        half = brute.component(edges[:i] + edges[i + 1 :], a)
        yield a, b, [v for v, owner in enumerate(shape.owner) if owner in half]


@seeded(100)
@given(cases("st-cut"), EPSILONS)
def test_the_private_cut(case, epsilon):
    source, sink = case.terminals
    side = private_min_cut(secret(case, epsilon), [source], [sink], epsilon)
    assert_answer(case, side, bound=bounds.cut_error(case.n, epsilon, BETA))


@seeded(100)
@given(cases("isolating-cuts"), EPSILONS)
def test_algorithm_1(case, epsilon):
    sides = private_isolating_cuts(secret(case, epsilon), case.terminals, (), epsilon, BETA)
    assert sum(map(len, sides)) == len(set().union(*sides))
    assert_answer(case, sides, bound=bounds.isolating_error(case.n, case.size, 0, epsilon, BETA))


@seeded(100)
@given(cases("gomory-hu"), EPSILONS)
def test_algorithm_2(case, epsilon):
    for v, side in private_step(secret(case, epsilon), 0, range(case.n), epsilon, BETA).items():
        assert v in side and 0 not in side and 10 * len(side) <= 9 * case.n
        assert excess(case, side, v, 0) <= bounds.step_error(case.n, case.n, epsilon, BETA)


@seeded(100)
@given(cases("gomory-hu"), EPSILONS)
def test_algorithm_3(case, epsilon):
    tree, _ = private_gomory_hu(secret(case, epsilon), range(case.n), epsilon, BETA)
    assert_answer(case, tree, bound=bounds.tree_error(case.n, epsilon, BETA).cut)


@seeded(100)
@given(cases("isolating-cuts"), EPSILONS)
def test_algorithm_4(case, epsilon):
    shape = private_steiner_shape(secret(case, epsilon / 2), case.terminals, epsilon, BETA)
    assert (len(shape.edges), {*shape.owner}) == (case.size - 1, {*case.terminals})
    for a, b, side in sides_of(shape):
        assert excess(case, side, a, b) <= bounds.steiner_error(case.n, epsilon, BETA)


@seeded(100)
@given(cases("gomory-hu"))
def test_algorithm_5(case):
    """Exact trees of the two sides of a minimum cut combine into an exact tree."""
    side = set(dpgh.exact_cut(dpgh.Graph.from_edges(case.edges, range(case.n)), 0, 1).side)

    def part(contracted):
        label = np.asarray(merging(case.n, [contracted]))
        graph = secret(case, NO_NOISE).contract(label)
        return Part(private_steiner_shape(graph, range(1, graph.n), NO_NOISE, BETA), label)

    small = Inside(part(set(range(case.n)) - side).shape, sorted(side))
    shape = combine(part(side), [small])
    assert_answer(case, [(a, b, brute.weight(case.edges, s)) for a, b, s in sides_of(shape)])
