"""Algorithms 3 to 5: subproblems, depth, the Steiner tree, the main theorem, the corollaries."""

from itertools import combinations
from unittest.mock import patch

import pytest

import dpgh
from dpgh.cuts.grid import contract, merging
from dpgh.paper import bounds, budget, steiner
from dpgh.paper.gomory_hu import private_gomory_hu
from dpgh.paper.step import private_step
from dpgh_check.oracle.all_pairs import global_minimum
from dpgh_check.oracle.k_cut import min_k_cut
from dpgh_check.problems.trees import judge_tree
from proofs_tests import brute, families
from proofs_tests.benchmarks.depth import SHAPES, depth
from proofs_tests.lemmas.harness import (
    BETA,
    EPSILON,
    PER_STEP,
    Honest,
    Tally,
    Worst,
    instances,
    oracle_of,
)

SOURCES = pytest.mark.parametrize("source", [Honest, Worst])


@SOURCES
def test_cuts_in_subproblems(source):
    """G_large only raises a cut, by Γ_iso at most. A noisy G_v can also lower it."""
    tally = Tally()
    for case in instances(120, lambda n: bounds.step_error(n, n, PER_STEP, BETA)):
        graph, terminals, noise = case.graph, case.terminals, source(case.seed)
        secret = case.secret(noise, 2 * EPSILON)
        sides = list(private_step(secret, terminals[0], terminals, EPSILON, BETA).values())
        sizes = graph.n, len(terminals), PER_STEP, BETA
        label = merging(graph.n, sides).tolist()
        large = oracle_of(contract(graph, merging(graph.n, sides)))
        for p, q in combinations([v for v in terminals if label[v] >= len(sides)], 2):
            rise = large.min_cut(label[p], label[q])[0] - case.cut(p, q)[0]
            assert rise >= 0
            tally.bound(case, rise, bounds.gamma_iso(*sizes))
        for side in sides:
            label = merging(graph.n, [set(range(graph.n)) - side])
            run = steiner.Recursion(EPSILON, BETA, 1)
            small = oracle_of(steiner.with_noisy_edges(secret.contract(label), run)._grid)
            drawn = int(abs(noise.draws[-1]).sum())
            for p, q in combinations(side & {*terminals}, 2):
                rise = small.min_cut(int(label[p]), int(label[q]))[0] - case.cut(p, q)[0]
                assert rise >= -drawn
                tally.bound(case, rise, bounds.step_error(*sizes) + drawn)
                tally["lowered"] += rise < 0
    tally.require(could_fail=300, errs=10, lowered=3)


@SOURCES
def test_approximate_steiner_tree(source):
    tally = Tally()
    for case in instances(100, lambda n: bounds.steiner_error(n, PER_STEP, BETA) // 10, most=10):
        terminals = case.terminals
        shape = steiner.private_steiner_shape(
            case.secret(source(case.seed), EPSILON / 2), terminals, EPSILON, BETA
        )
        edges = list(shape.edges)
        assert len(edges) == len(terminals) - 1
        assert brute.component(edges, terminals[0]) == {*terminals} == {*shape.owner}
        assert all(shape.owner[r] == r for r in terminals)
        halves = [brute.component(edges[:i] + edges[i + 1 :], a) for i, (a, _) in enumerate(edges)]
        costs = [case.weight([v for v, r in enumerate(shape.owner) if r in h]) for h in halves]
        error = max(
            min(c for c, h in zip(costs, halves, strict=True) if (p in h) != (q in h))
            - case.cut(p, q)[0]
            for p, q in combinations(terminals, 2)
        )
        tally.bound(case, error, bounds.steiner_error(case.graph.n, PER_STEP, BETA))
        tally["not a star"] += all(any(r not in edge for edge in edges) for r in terminals)
    tally.require(could_fail=30, errs=5, **{"not a star": 10})


def released_trees(source, count, most):
    for case in instances(count, lambda n: bounds.tree_error(n, PER_STEP, BETA).cut, most, True):
        noise = source(case.seed)
        edges, _ = private_gomory_hu(case.secret(noise), case.terminals, EPSILON, BETA)
        yield case, edges, bounds.tree_error(case.graph.n, PER_STEP, BETA), noise


def check_main_theorem(source):
    tally = Tally()
    for case, edges, limit, noise in released_trees(source, 80, 10):
        judged = judge_tree(case.oracle, edges, case.terminals)
        tally.bound(case, judged.max_cut_error, limit.cut)
        assert judged.max_value_error <= limit.value
        for i, ((a, _, weight), drawn) in enumerate(zip(edges, noise.draws[-1], strict=True)):
            side = brute.component(edges[:i] + edges[i + 1 :], a)
            assert weight == max(0, case.weight(side) + int(drawn))
    return tally


@SOURCES
def test_main_theorem(source):
    check_main_theorem(source).require(could_fail=45, errs=5)


def test_main_theorem_fails_for_a_star():
    with patch.object(bounds, "allowance", lambda *_: 10**40), pytest.raises(AssertionError):
        check_main_theorem(Honest)


def test_corollaries():
    """Any pair's cut, the global minimum cut and the minimum k-cut."""
    tally = Tally()
    for case, edges, limit, _ in released_trees(Worst, 60, 7):
        tree = dpgh.Tree(tuple(case.terminals), tuple(edges))
        values = list(dpgh.all_pairs(tree))
        assert [pair[:2] for pair in values] == list(combinations(tree.vertices, 2))
        for p, q, value in values:
            cut, least = dpgh.min_cut(tree, p, q), case.cut(p, q)[0]
            assert (p in cut.side, q in cut.side, cut.value) == (True, False, value)
            assert abs(value - least) <= limit.value
            assert case.weight(cut.side) - least <= limit.cut
        lightest = case.weight(dpgh.global_min_cut(tree).side)
        tally.bound(case, lightest - global_minimum(case.oracle)[0], limit.cut)
        cost = sum(map(case.weight, dpgh.min_k_cut(tree, 3))) // 2
        allowed = 2 * min_k_cut(case.oracle, 3)[0] + 2 * limit.cut
        assert cost <= allowed
        tally["k_cut_bites"] += allowed < case.oracle.total
    tally.require(could_fail=30, k_cut_bites=10)


def depths(runs_by_size):
    for n, runs in runs_by_size.items():
        for shape in SHAPES:
            yield from ((n, depth(shape(n, seed), seed)) for seed in range(runs))


def test_recursion_depth():
    found = list(depths({2: 5, 4: 20, 8: 10, 16: 3}))
    assert all(reached is not None and 2 * reached <= budget.max_depth(n) for n, reached in found)
    assert max(reached for _, reached in found) >= 6


@pytest.mark.slow
def test_aborts_are_rarer_than_one_in_a_thousand():
    """No abort in 3,000 runs puts their rate below 0.001 with 95% confidence."""
    found = list(depths({2: 100, 3: 350, 4: 350, 7: 150, 15: 40, 31: 8, 64: 3}))
    assert len(found) >= 3000
    assert all(reached is not None for _, reached in found)


def test_abort_at_the_depth_limit():
    graph = families.rising_path(12)
    needed = depth(graph, 1)
    with patch.object(budget, "max_depth", lambda n: needed):
        assert depth(graph, 1) == needed
    with patch.object(budget, "max_depth", lambda n: needed - 1):
        assert depth(graph, 1) is None
    spent = pytest.raises(dpgh.BudgetSpentError, match=r"^abort: .* 1; the privacy budget is spent")
    with patch.object(budget, "max_depth", lambda n: 1), spent:
        dpgh.private_tree(graph, 10**15, seed=1)


def test_at_ordinary_epsilon_the_tree_is_a_star():
    """The vacuity trap: every side is accepted at once, and nothing recurses."""
    graph = families.nested(16)
    assert depth(graph, 0, epsilon=1) == 1
    assert dpgh.error_bound("gomory-hu", 16, 1).max_cut_error > graph.total_weight
