import copy
import os
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from unittest.mock import patch

import numpy as np
import pytest

import dpgh
from dpgh import BudgetSpentError, GridGraph, InputError, NoiseSource, SecretGraph
from dpgh.cuts.integers import indices, integers
from dpgh.cuts.shape import Shape
from dpgh.kernel import charges, difference_sensitivity, ledger, trace
from dpgh.kernel.charges import Charge
from dpgh.methods import filter
from dpgh.paper import budget
from proofs_tests import families

EDGES = [(0, 1, 5), (1, 2, 7), (2, 3, 1), (0, 3, 2), (1, 4, 3)]
TREE = Shape(((1, 0), (1, 2), (3, 2), (1, 4)), tuple(range(5)))
EXACT = Fraction(1, 10**9)


def secret(epsilon=10**30, n=5):
    return SecretGraph(GridGraph.from_edges(n, EDGES, 1), epsilon, NoiseSource(0))


def test_what_each_measurement_measures():
    graph = secret()
    assert graph.noisy_min_cut([0], [2], EXACT) == {0, 3}
    assert graph.noisy_cut_weights([{0}, {1, 4}], EXACT).tolist() == [7, 12]
    assert graph.noisy_cut_weights([{0, 1}, {1, 4}, ()], EXACT).tolist() == [12, 12, 0]
    assert graph.noisy_tree_cuts(TREE, EXACT, [1, 1, 2, 1]).tolist() == [7, 9, 6, 3]
    assert graph.noisy_tree_differences(TREE, 0, EXACT).tolist() == [7 - 9 - 3, 9 - 3, 3, 3]
    assert graph.noisy_min_cut_values(0, [4, 2], EXACT).tolist() == [3, 6]
    assert graph.noisy_all_pair_values(EXACT).tolist()[:4] == [6, 6, 3, 3]
    assert graph.noisy_pairs_at(1, EXACT).tolist() == [5, 7, 0, 3]
    [(top, pairs)] = graph.noisy_pairs(EXACT)
    assert (top, pairs[1].tolist()) == (0, [0, 0, 7, 0, 3])
    assert graph.choose_cut(np.eye(5)[:4], EXACT) == 3


def test_what_each_reshaping_does():
    def at(graph, vertex):
        return graph.noisy_pairs_at(vertex, EXACT).tolist()

    assert at(secret().contract([0, 1, 1, 0, 2]), 1) == [6, 3]
    assert at(secret().plus_edges([0, 0, 1], [1, 0, 3], [10, 99, 4]), 1) == [15, 7, 4, 3]
    assert at(secret().without_pairs_at(2), 1) == [5, 0, 0, 3]
    assert at(secret().split([0, 0, 1, 1, 0]), 5) == [2, 7, 7, 2, 0]


def test_the_differences_cost_four_only_where_the_tree_forks():
    assert [difference_sensitivity(TREE.edges, root) for root in range(5)] == [4, 2, 4, 4, 4]


def test_measurements_of_different_pairs_share_the_budget():
    """Each degree costs its own pairs a half, so all five fit in ε = 1, and nothing more does."""
    graph = secret(1)
    for vertex in range(5):
        graph.noisy_cut_weights([{vertex}], 2)
    assert graph.epsilon_spent == 1
    with pytest.raises(BudgetSpentError, match=r"refused: .* 1.001, past the budget of 1.0$"):
        graph.noisy_pairs_at(0, 1000)
    assert graph.epsilon_spent == 1


@pytest.mark.parametrize("epsilon", [0.3, 1 / 3, 0.1 + 0.2, 0.7, 1e-5, 49.0])
def test_scales_worked_out_in_floats_can_spend_it_all(epsilon):
    graph = secret(epsilon)
    for _ in range(7):
        graph.noisy_cut_weights([{0}, {1}], 2 / (epsilon / 7))
    assert 1 - 1e-9 < graph.epsilon_spent / Fraction(str(epsilon)) <= 1
    with pytest.raises(BudgetSpentError):
        graph.noisy_pairs(1e8 / epsilon)


def test_a_refusal_costs_nothing_and_draws_nothing():
    graph, untouched = secret(1), secret(1)
    with pytest.raises(BudgetSpentError):
        graph.noisy_cut_weights([{0}, {0, 1}, {0, 2}], 2)
    assert graph.epsilon_spent == 0
    assert graph.noisy_pairs_at(0, 99).tolist() == untouched.noisy_pairs_at(0, 99).tolist()


@pytest.mark.parametrize("cells", [1, 40, 2**20])
@pytest.mark.parametrize("largest", [6, 10**12])
def test_the_worst_pair_is_found(cells, largest):
    """Exactly, or a hair above where the denominators have no small common multiple."""
    coins, n = random.Random(cells), 12
    for count in [*range(12)] * 3:
        entries = []
        for _ in range(count):
            if not entries or coins.random() < 0.5:
                members = indices(coins.sample(range(n), coins.randint(0, n)))
                where = trace.Trace(members, integers(coins.choices(range(6), k=len(members))))
            group, load = (integers(coins.choices(range(3), k=6)) for _ in range(2))
            group = coins.choice([group, np.arange(6)])
            entries.append((where, Charge(group, load, Fraction(1, coins.randint(1, largest)))))
        true = max(
            sum(trace.cost(*e, *pair) for e in entries) for pair in combinations(range(n), 2)
        )
        with patch.multiple(ledger, _FIRST_CELLS=cells, _BLOCK_CELLS=cells):
            found = ledger.worst_pair(n, entries)
        assert true <= found <= true * (1 + Fraction(largest > 6, 10**12))


@pytest.mark.parametrize("cells", [1, 25, 40])
def test_the_worst_pair_is_found_in_every_row(cells):
    """Loads within one group set the order of the search, and cost nothing. One pair alone pays."""
    n = 12
    order = trace.start(n), Charge(np.zeros(n, dtype=np.int64), 10 * np.arange(n))
    for pair in combinations(range(n), 2):
        alone = trace.Trace(indices(pair), np.arange(2)), charges.every_pair(2, 1)
        with patch.multiple(ledger, _FIRST_CELLS=cells, _BLOCK_CELLS=cells):
            assert ledger.worst_pair(n, [order, alone]) == 1, pair


def test_a_large_graph_needs_no_table_of_pairs():
    graph = secret(1, n=200_000)
    graph.noisy_cut_weights([{0}, {1}], 2)
    assert graph.epsilon_spent == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda g: g.contract([0, 1]), "list of 5 vertex numbers, not 2"),
        (lambda g: g.contract([0, 1, 2, 3, -1]), "must not be negative"),
        (lambda g: g.contract(dict.fromkeys(range(5), 0)), "expected a list"),
        (lambda g: g.noisy_min_cut(0, 1, 1), "expected a list"),
        (lambda g: g.noisy_cut_weights([[True] + [False] * 4], 1), "not by truth values"),
        (lambda g: g.choose_cut([range(5)], 1), "rows of 5 truth values"),
        (lambda g: g.choose_cut([[1] * 5, [0]], 1), "rows of 5 truth values"),
        (lambda g: g.split([0.5] * 5), "whole number"),
        (lambda g: g.plus_edges([0], [1], [-1]), "weights must not be negative"),
        (lambda g: g.plus_edges([0], [5], [1]), "vertex 5 lies outside 0..4"),
        (lambda g: g.without_pairs_at(-1), "vertex -1 lies outside"),
        (lambda g: g.noisy_min_cut([0], [0], 1), "no vertex can be both"),
        (lambda g: g.noisy_cut_weights([{4}, {-1}], 1), "vertex -1 lies outside"),
        (lambda g: g.noisy_cut_weights([{4}], -1), "scale must be positive"),
        (lambda g: g.noisy_tree_cuts(Shape(TREE.edges * 2, TREE.owner), 1), "one tree"),
        (lambda g: g.noisy_tree_cuts(Shape(TREE.edges[:3], TREE.owner), 1), "one tree"),
        (lambda g: g.noisy_tree_cuts(TREE, 1, [9, -9, 1, 1]), "gains must not be negative"),
        (lambda g: g.noisy_tree_differences(TREE, 7, 1), "root 7 is not in the shape"),
        (lambda g: g.noisy_min_cut_values(0, [1, 0], 1), "must all be different"),
        (lambda g: g.choose_cut([[1, 0]], 1), "rows of 5 truth values"),
        (lambda g: g.choose_padding(np.eye(5), [1] * 5, [], 0, 1), "number of paddings"),
        (lambda g: SecretGraph(families.path(3), 1), "GridGraph.from_edges"),
        (copy.deepcopy, "same budget again"),
        (pickle.dumps, "same budget again"),
    ],
)
def test_bad_calls_cost_nothing(call, words):
    graph = secret()
    with pytest.raises(InputError, match=words):
        call(graph)
    assert graph.epsilon_spent == 0


def test_the_noisy_pairs_are_drawn_once_and_in_their_turn():
    graph = secret()
    blocks = graph.noisy_pairs(1)
    with pytest.raises(TypeError):
        copy.deepcopy(blocks)
    graph.noisy_pairs_at(0, 1)
    with pytest.raises(InputError, match="before the next measurement"):
        next(blocks)


def test_the_order_of_a_side_says_nothing_of_the_weights():
    """8, 16 and 24 collide in a small set, and the solver reaches them in the path's order."""
    orders = set()
    for path in permutations([8, 16, 24]):
        edges = [(u, v, 9) for u, v in pairwise([0, *path])]
        graph = SecretGraph(GridGraph.from_edges(25, edges, 1), 10**30, NoiseSource(0))
        orders.add(tuple(graph.noisy_min_cut([0], [1], EXACT)))
    assert [sorted(order) for order in orders] == [[0, 8, 16, 24]]


def test_threads_share_one_budget():
    graph = secret(10)

    def attempt(_):
        try:
            return len(graph.noisy_pairs_at(0, 1)) == 4
        except BudgetSpentError:
            return False

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(attempt, range(40))) == 10


def test_another_process_cannot_spend_the_budget():
    graph = secret()
    with patch.object(os, "getpid", lambda: -1), pytest.raises(InputError, match="forked"):
        graph.noisy_pairs_at(0, 1)


@pytest.mark.parametrize(
    ("method", "module", "name", "slip"),
    [
        ("paper", budget, "isolating_cut_epsilon", lambda epsilon, rounds: 10**4 * epsilon),
        ("paper", budget, "step_epsilon", lambda epsilon, max_depth: 2 * epsilon),
        ("paper", budget, "tree_weights_scale", lambda epsilon, edges: 1 / epsilon),
        ("filter", filter, "longest_path", lambda edges, lengths: 2),
    ],
)
def test_a_slip_in_an_algorithm_is_refused(method, module, name, slip):
    with patch.object(module, name, slip), pytest.raises(BudgetSpentError, match="refused"):
        dpgh.private_tree(families.nested(8), 10**9, method=method, seed=0)
