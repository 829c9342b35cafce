import json
from fractions import Fraction
from itertools import combinations

import networkx
import numpy as np
import pytest

import dpgh
from dpgh import Graph
from dpgh.cuts.grid import contract, merging
from dpgh.cuts.integers import integers
from dpgh_check import strategies
from dpgh_check.examples import sample
from proofs_tests import brute

SMALL = sample(strategies.graphs(1, 7), 120, 1)


def variants(n, edges):
    """The graph, and the same with weights far beyond 64 bits that differ in their last digits."""
    huge = [(u, v, int(w * 100) * 10**40 + u * v) for u, v, w in edges]
    return [(Graph.from_edges(each, range(n)), each) for each in (edges, huge)]


def test_cuts_have_the_smallest_minimum_side():
    for n, plain in SMALL:
        for graph, edges in variants(n, plain) if n > 2 else ():
            for sources, sinks in ([[n - 1], [0]], [[0, 2], [1]], [[1], [0, n - 1]]):
                cut = dpgh.exact_cut(graph, sources, sinks)
                assert (cut.value, {*cut.side}) == brute.min_cut(n, edges, sources, sinks)


def test_isolating_cuts():
    for n, plain in SMALL:
        terminals = range(n)[::2] if n % 2 else range(1, n)
        for graph, edges in variants(n, plain) if n > 2 else ():
            for r, cut in dpgh.exact_isolating_cuts(graph, terminals).items():
                assert (cut.value, {*cut.side}) == brute.min_cut(n, edges, [r], {*terminals} - {r})


def test_trees_and_their_queries():
    for n, plain in SMALL:
        for graph, edges in variants(n, plain):
            tree = dpgh.exact_tree(graph)
            assert brute.tree_errors(n, edges, tree.edges) == (0, 0)
            values = list(dpgh.all_pairs(tree))
            assert [pair[:2] for pair in values] == list(combinations(range(n), 2))
            for p, q, value in values:
                assert brute.weight(edges, dpgh.min_cut(tree, q, p).side) == value
            if n > 1:
                assert dpgh.global_min_cut(tree).value == min(value for _, _, value in values)
            for k in range(1, n + 1):
                parts = dpgh.min_k_cut(tree, k)
                assert (len(parts), sorted(sum(parts, ()))) == (k, list(range(n)))
                if n <= 5:
                    assert brute.partition_weight(edges, parts) <= 2 * brute.min_k_cut(n, edges, k)


def test_known_answers(shared):
    for case in json.loads((shared / "cases/exact.json").read_text(), parse_float=Fraction):
        tree = dpgh.exact_tree(Graph.from_edges(case["edges"], range(case["n"])))
        assert {f"{p},{q}": value for p, q, value in dpgh.all_pairs(tree)} == case["min_cut"]


def test_contraction_adds_parallel_edges_and_drops_loops():
    graph = dpgh.GridGraph.from_edges(4, [(0, 1, 1), (1, 2, 2), (2, 0, 4), (2, 3, 8)], 1)
    merged = contract(graph, merging(4, [{0, 1}]))
    assert (merged.n, [*zip(merged.u, merged.v, merged.w, strict=True)]) == (
        3,
        [(0, 1, 6), (1, 2, 8)],
    )


def test_integer_arrays_widen_before_they_overflow():
    assert integers(np.full(4, 2**62)).sum() == integers([2**62] * 4).sum() == 2**64
    assert integers(np.arange(3, dtype=np.uint8)).dtype == np.int64


def test_networkx_graphs_and_matrices():
    expected = Graph.from_edges([(0, 1, 2.5), (1, 2, 1)], range(4))
    theirs = networkx.MultiDiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 0.5})])
    theirs.add_weighted_edges_from([(1, 2, np.int32(1)), (3, 3, 9)])
    matrix = np.array([[0, 2.5, 0, 0], [2.5, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 7]])
    assert Graph.from_networkx(theirs) == Graph.from_matrix(matrix) == expected
    assert dpgh.exact_tree(theirs) == dpgh.exact_tree(matrix) == dpgh.exact_tree(matrix.tolist())
    assert dpgh.exact_cut(networkx.grid_2d_graph(3, 3), (0, 0), (1, 1)).value == 2


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Graph.from_edges([(0, 1, -1)]), "0-1 must not be negative"),
        (lambda: Graph.from_edges([(0, 1, float("nan"))]), "finite number"),
        (lambda: Graph.from_edges([(0, 1)]), "an edge must be"),
        (lambda: Graph.from_edges([(1, "1", 1)]), "both called"),
        (lambda: Graph.from_edges([(0, 5, 1)], range(2)), "unknown vertex 5"),
        (lambda: Graph.from_edges([]), "at least one vertex"),
        (lambda: Graph.from_matrix([[0, 1], [2, 0]]), "not symmetric"),
        (lambda: Graph.from_matrix([[0, 1, 2]]), "must be square"),
        (lambda: dpgh.exact_tree(networkx.Graph([(0, 1, {"capacity": 3})])), "has no 'weight'"),
        (lambda: dpgh.exact_cut([[0, 1], [1, 0]], 0, 0), "no vertex can be both"),
        (lambda: dpgh.Tree((0, 1, 2), ((0, 1, 1), (1, 0, 1))), "no path joins"),
        (lambda: dpgh.min_k_cut(dpgh.exact_tree([[0]]), 2), "at most the number"),
        (lambda: dpgh.global_min_cut(dpgh.exact_tree([[0]])), "no cut"),
    ],
)
def test_bad_input(build, words):
    with pytest.raises(dpgh.InputError, match=words):
        build()
