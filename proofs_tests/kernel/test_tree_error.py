"""A public tree's worst error, against trying every pair and every side."""

import tracemalloc
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import exp
from random import Random
from unittest.mock import patch

import networkx
import pytest

import dpgh
import dpgh_check
from dpgh import GridGraph, InputError, NoiseSource, SecretGraph
from dpgh.cuts import exact, tree_error
from dpgh.cuts.shape import Shape
from proofs_tests import brute, families

NO_NOISE = Fraction(1, 10**12)


class Truth:
    """Every cut and every pair's minimum cut of a small graph."""

    def __init__(self, n, edges):
        sides = [frozenset(side) for k in range(n + 1) for side in combinations(range(n), k)]
        self.cut = {s: sum(w for u, v, w in edges if (u in s) != (v in s)) for s in sides}
        self.least = {
            (a, b): min(self.cut[s] for s in sides if a in s and b not in s)
            for a, b in combinations(range(n), 2)
        }

    def shape_errors(self, paths):
        return {
            pair: min(self.cut[s] for s in (*path.values(), *(frozenset({v}) for v in pair)))
            - self.least[pair]
            for pair, path in paths.items()
        }

    def worst_error(self, paths, weights):
        errors = []
        for pair, path in paths.items():
            value, least = min(weights[e] for e in path), self.least[pair]
            errors += [abs(value - least)]
            errors += [self.cut[side] - least for e, side in path.items() if weights[e] == value]
        return max(errors)


def paths_of(n, ends):
    """For each pair, the side of each edge on its path."""
    sides = [brute.component(ends[:e] + ends[e + 1 :], a) for e, (a, _) in enumerate(ends)]
    return {
        (a, b): {e: frozenset(s) for e, s in enumerate(sides) if (a in s) != (b in s)}
        for a, b in combinations(range(n), 2)
    }


@pytest.mark.parametrize(
    ("n", "heaviest", "tree_weights"),
    [
        (2, 3, range(5)),
        (3, 3, range(5)),
        (4, 1, range(4)),
        pytest.param(4, 3, range(4), marks=pytest.mark.slow),
        pytest.param(5, 1, range(3), marks=pytest.mark.slow),
    ],
)
def test_errors_are_right_and_move_by_at_most_one(n, heaviest, tree_weights):
    """All graphs by their labels meet one tree of each shape, so all trees are covered."""
    pairs, worst, by_edge = list(combinations(range(n), 2)), {}, {}
    trees = [tuple(map(tuple, map(sorted, t.edges))) for t in networkx.nonisomorphic_trees(n)]
    shapes = [(Shape(ends, tuple(range(n))), paths_of(n, ends)) for ends in trees]
    for weights in product(range(heaviest + 1), repeat=len(pairs)):
        edges = [(*pair, w) for pair, w in zip(pairs, weights, strict=True) if w]
        graph, truth = GridGraph.from_edges(n, edges, 1), Truth(n, edges)
        tree, worst[weights], by_edge[weights] = exact.gomory_hu_tree(graph), [], []
        for shape, paths in shapes:
            errors = truth.shape_errors(paths)
            assert tree_error.shape_error(graph, tree, shape) == max(errors.values())
            assert tree_error.edge_errors(graph, tree, shape) == [errors[e] for e in shape.edges]
            worst[weights].append(max(errors.values()))
            by_edge[weights] += [errors[e] for e in shape.edges]
            for given in product(tree_weights, repeat=n - 1):
                worst[weights].append(tree_error.worst_error(graph, tree, shape, given))
                assert worst[weights][-1] == truth.worst_error(paths, given), (edges, shape, given)
    moves = set()
    for weights, i in product(worst, range(len(pairs))):
        if (other := (*weights[:i], weights[i] + 1, *weights[i + 1 :])) in worst:
            both = zip(
                worst[weights] + by_edge[weights], worst[other] + by_edge[other], strict=True
            )
            moves |= {after - before for before, after in both}
    assert {-1, 1} <= moves <= {-1, 0, 1}


def test_larger_trees_have_the_oracles_error():
    coins = Random(0)
    for graph in families.assorted(12):
        secret = SecretGraph(GridGraph.from_edges(graph.n, graph.edges, 1), 10**15)
        right = dpgh.exact_tree(graph).edges
        nudged = [(a, b, max(0, w + coins.randint(-2, 2))) for a, b, w in right]
        guessed = [(v, coins.randrange(v), coins.choice(right)[2]) for v in range(1, graph.n)]
        for tree in (right, nudged, guessed):
            figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
            ends, weights = [edge[:2] for edge in tree], [edge[2] for edge in tree]
            measured = secret.noisy_tree_error(ends, NO_NOISE, weights)
            assert measured == max(figures["max_cut_error"], figures["max_value_error"])


PATH = [(v, v + 1) for v in range(5)]
COUPLES = [(0, 1, 50), (2, 3, 50), (4, 5, 50), (0, 4, 9)]
"""Cutting the path at 1-2 or at 3-4 costs 9, though nothing joins the middle couple to the rest."""


def test_the_choice_has_the_law_of_the_exponential_mechanism():
    graph = SecretGraph(GridGraph.from_edges(6, COUPLES, 1), 10**15, NoiseSource(0))
    assert graph.noisy_tree_error(PATH, NO_NOISE) == 9
    counts = Counter(graph.choose_worst_edge(PATH, 9) for _ in range(1500))
    errors = [0, 9, 0, 9, 0]
    total = sum(exp(error / 9) for error in errors)
    for edge, error in enumerate(errors):
        assert counts[edge] / 1500 == pytest.approx(exp(error / 9) / total, abs=0.04)


def test_the_choice_needs_its_charge_of_two():
    """A unit on 0-2 crosses the cut of the edge 2-3, and joins the ends of 3-4."""
    edges, errors = [(1, 3, 5), (0, 4, 1), (2, 3, 5)], []
    for more in ([], [(0, 2, 1)]):
        graph, shape = GridGraph.from_edges(6, edges + more, 1), Shape(tuple(PATH), tuple(range(6)))
        errors.append(tree_error.edge_errors(graph, exact.gomory_hu_tree(graph), shape))
    assert errors == [[1, 0, 0, 1, 0], [1, 0, 1, 0, 0]]
    secret = SecretGraph(graph, 9)
    secret.choose_worst_edge(PATH, 1)
    assert secret.epsilon_spent == 2
    secret.noisy_tree_error(PATH, 1)
    assert secret.epsilon_spent == 3


def two_measurements(n, edges, epsilon, noise):
    graph = SecretGraph(GridGraph.from_edges(n, edges), epsilon, noise)
    path = [(v - 1, v) for v in range(1, n)]
    error = graph.noisy_tree_error(path, 3 / epsilon, [2 * graph.resolution] * (n - 1))
    return [error, graph.choose_worst_edge(path, 3 / epsilon)]


def test_replay_finds_them_within_their_charges():
    dpgh_check.assert_replay(two_measurements, "values", epsilon=1, examples=40, jobs=1, seed=0)


def test_one_exact_tree_serves_every_call_and_no_table_is_made():
    n, path = 2000, [(v - 1, v) for v in range(1, 2000)]
    graph = SecretGraph(GridGraph.from_edges(n, families.path(n).edges), 3)
    with patch.object(exact, "gomory_hu_tree", wraps=exact.gomory_hu_tree) as built:
        tracemalloc.start()
        graph.noisy_tree_error(path, 2, range(n - 1))
        graph.noisy_tree_error(path, 2)
        graph.choose_worst_edge(path, 10**6)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert built.call_count == 1
    assert peak < n * n  # bytes


@pytest.mark.parametrize(
    ("edges", "weights", "words"),
    [
        (PATH[:4], None, "form a tree"),
        ([*PATH[:4], (0, 4)], None, "form a tree"),
        ([*PATH[:4], (4, 6)], None, "form a tree"),
        ([(*edge, 1) for edge in PATH], None, "2 ends"),
        (7, None, "list of edges"),
        (PATH, [1] * 4, "5 weights"),
        (PATH, [1, 1, 1, 1, -1], "negative"),
        (PATH, [0.5] * 5, "whole number"),
    ],
)
def test_bad_arguments_cost_nothing(edges, weights, words):
    graph = SecretGraph(GridGraph.from_edges(6, COUPLES), 1)
    with pytest.raises(InputError, match=words):
        graph.noisy_tree_error(edges, 1, weights)
    assert graph.epsilon_spent == 0


def test_the_edges_may_be_networkxs():
    graph = SecretGraph(GridGraph.from_edges(6, COUPLES, 1), 10**15)
    assert graph.noisy_tree_error(networkx.Graph(PATH).edges, NO_NOISE) == 9


def test_a_single_vertex_has_no_error_and_no_edge():
    graph = SecretGraph(GridGraph.from_edges(1, []), 10**15)
    assert graph.noisy_tree_error([], NO_NOISE) == graph.noisy_tree_error([], NO_NOISE, []) == 0
    with pytest.raises(InputError, match="number of edges"):
        graph.choose_worst_edge([], 1)
