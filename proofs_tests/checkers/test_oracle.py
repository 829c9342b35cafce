import json
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import dpgh
import dpgh_check
from dpgh_check import strategies
from dpgh_check.examples import sample
from dpgh_check.oracle import flow
from dpgh_check.oracle.all_pairs import global_minimum, pair_values
from dpgh_check.oracle.flow import Oracle, OracleError
from dpgh_check.oracle.k_cut import min_k_cut
from dpgh_check.oracle.paths import close_cut
from dpgh_check.oracle.pieces import Piece
from dpgh_check.oracle.sides import TreeSides
from dpgh_check.problems.trees import judge_tree
from proofs_tests import brute, families

PLAIN = sample(strategies.graphs(2, 6), 80, 3)
HUGE = [(n, [(u, v, int(w * 100) * 10**30 + u + v) for u, v, w in edges]) for n, edges in PLAIN]


def test_flows_match_brute_force():
    for n, edges in PLAIN + HUGE:
        oracle = Oracle(n, edges)
        values = pair_values(oracle)
        least = {(p, q): brute.min_cut(n, edges, [p], [q])[0] for p, q in combinations(range(n), 2)}
        assert {pair: values.value(*pair) for pair in least} == least
        assert global_minimum(oracle)[0] == min(least.values())
        value, inside = oracle.min_cut(n - 1, *range(n // 2))
        assert value == oracle.weight(inside) == brute.min_cut(n, edges, [n - 1], range(n // 2))[0]


def test_short_cuts_change_no_value():
    for graph in families.assorted():
        oracle = Oracle(graph.n, [*graph.edges, (0, 0, 5), (0, 1, 1)])
        values = pair_values(oracle)
        for p, q in combinations(range(0, graph.n, 1 + graph.n // 15), 2):
            assert values.value(p, q) == oracle.min_cut(p, q)[0]


def test_short_cuts_change_no_value_among_ties():
    coins = random.Random(0)
    for _ in range(300):
        n, weights = coins.randint(2, 12), coins.choice([[1], [0, 1, 2], [1, 2, 4, 50, 10**20]])
        ends = [coins.sample(range(n), 2) for _ in range(coins.randint(0, 3 * n))]
        oracle = Oracle(n, [(u, v, coins.choice(weights)) for u, v in ends])
        values = pair_values(oracle)
        for p, q in combinations(range(n), 2):
            assert values.value(p, q) == oracle.min_cut(p, q)[0]


WRONG_MOVES = {
    "short": ({}, {0}),
    "too wide": ({(1, 2): 3}, {0}),
    "no edge": ({(1, 2): 2, (1, 4): 1}, {0}),
    "into the sink": ({(1, 2): 2, (1, 3): 1}, {0}),
    "from nothing": ({(1, 2): 2, (4, 2): 1}, {0}),
    "another side": ({(1, 2): 2}, {0}),
    "the sink's side": ({(1, 2): 2}, {2, 3, 4}),
}


@pytest.mark.parametrize("name", WRONG_MOVES)
def test_wrong_moves_fail_their_certificate(name, monkeypatch):
    weights = {vertex: {} for vertex in range(5)}
    for u, v, w in [(0, 1, 4), (1, 3, 1), (1, 2, 2), (2, 3, 9), (2, 4, 5), (3, 4, 5)]:
        weights[u][v] = weights[v][u] = w
    assert close_cut(weights, 0, 3, 100) == (3, {0, 1})
    monkeypatch.setattr("dpgh_check.oracle.paths._find_moves", lambda *_: WRONG_MOVES[name])
    with pytest.raises(OracleError):
        close_cut(weights, 0, 3, 100)


def test_a_wrong_merger_blames_no_tree(monkeypatch):
    """Here the far side of every cut joins the hub too early."""
    monkeypatch.setattr(Piece, "lower_to", lambda self, _, real=Piece.lower_to: real(self, 0))
    graph = families.grid(12, 12)
    with pytest.raises(OracleError, match="disagree"):
        dpgh_check.verify_tree(graph, dpgh.exact_tree(graph))


def test_a_false_bridge_fails_its_certificate(monkeypatch):
    monkeypatch.setattr("dpgh_check.oracle.all_pairs._pluck_pendants", lambda _: [(0, 1, 1)])
    with pytest.raises(OracleError, match="bridge"):
        pair_values(Oracle(3, [(0, 1, 1), (1, 2, 2), (0, 2, 3)]))


def test_the_sides_of_any_tree_are_weighed_rightly():
    coins = random.Random(0)
    for graph in families.assorted():
        order, reach = coins.sample(range(graph.n), graph.n), coins.choice([1, 3, graph.n])
        tree = [(order[i], coins.choice(order[:i][-reach:]), 0) for i in range(1, graph.n)]
        oracle, sides = Oracle(graph.n, [*graph.edges, (1, 1, 7)]), TreeSides(graph.n, tree)
        assert sides.weights(oracle) == [oracle.weight(sides.mask(e)) for e in range(len(tree))]


def test_k_cuts_match_brute_force():
    for n, edges in PLAIN[:50] + HUGE[:30]:
        for k in range(2, min(n, 3) + 1):
            value, parts = min_k_cut(Oracle(n, edges), k)
            assert (value, len(set(parts))) == (brute.min_k_cut(n, edges, k), k)


def test_known_answers(shared):
    for case in json.loads((shared / "cases/exact.json").read_text(), parse_float=Fraction):
        values = pair_values(Oracle(case["n"], case["edges"]))
        for pair, value in case["min_cut"].items():
            assert values.value(*map(int, pair.split(","))) == value


@pytest.mark.parametrize("wrong", [[0, 0], [2, 2], [1, 0]], ids=["small", "infeasible", "leaking"])
def test_a_wrong_flow_fails_its_certificate(wrong, monkeypatch):
    real = flow._Flows._route

    def route(self, source, sink):
        real(self, source, sink)
        return np.array(wrong)

    monkeypatch.setattr(flow._Flows, "_route", route)
    with pytest.raises(OracleError):
        Oracle(3, [(0, 1, 1), (1, 2, 5)]).min_cut(0, 2)


def test_tree_errors_match_a_visit_to_every_pair():
    coins, flawed = random.Random(0), 0
    for n, edges in PLAIN * 4:
        order = coins.sample(range(n), n)
        weights = [-1, 0, 1, 2, 3, *(Fraction(str(w)) for _, _, w in edges)][: coins.randint(1, 12)]
        tree = [(order[i], coins.choice(order[:i]), coins.choice(weights)) for i in range(1, n)]
        judged = judge_tree(Oracle(n, edges), tree, range(n))
        assert (judged.max_cut_error, judged.max_value_error) == brute.tree_errors(n, edges, tree)
        flawed += judged.max_cut_error > 0
    assert flawed > 100


@pytest.mark.parametrize(
    ("weight", "claimed", "verdict"),
    [
        (2**53 + 1, float(2**53), "pass"),
        (2**53 + 1, 2**53, "violation"),
        (0.3, 0.1 + 0.2, "pass"),
        (0.3, 0.3000001, "violation"),
        (3, float("nan"), "violation"),
    ],
)
def test_only_floats_get_a_tolerance(weight, claimed, verdict):
    graph = dpgh.Graph.from_edges([("a", "b", weight)])
    assert dpgh_check.verify_tree(graph, [("a", "b", claimed)]).verdict == verdict


def test_a_huge_edge_does_not_excuse_errors_in_light_cuts():
    graph = dpgh.Graph.from_edges([(0, 1, 1e15), (1, 2, 0.5), (2, 3, 900)])
    report = dpgh_check.verify_tree(graph, [(0, 1, 1e15 + 950), (1, 2, 700), (1, 3, 0)])
    assert report.verdict == "violation"
    assert report.checks[0].figures["max_value_error"] == 950


def test_strategies_reach_the_hard_cases():
    graphs = sample(strategies.graphs(), 300, 0)
    weights = [[w for _, _, w in edges] for _, edges in graphs]
    least = [global_minimum(Oracle(*graph))[0] for graph in graphs]
    counts = {
        "tiny": sum(n <= 3 for n, _ in graphs),
        "dozens": sum(n >= 24 for n, _ in graphs),
        "ties": sum(len(set(each)) < len(each) for each in weights),
        "zeros": sum(0 in each for each in weights),
        "decimals": sum(any(w % 1 for w in each) for each in weights),
        "past 32 bits": sum(max(each, default=0) > 2**32 for each in weights),
        "disconnected": least.count(0),
        "cliques": sum(n > 4 and len(edges) == n * (n - 1) // 2 for n, edges in graphs),
    }
    assert min(counts.values()) >= 5, counts
    whole = sample(strategies.graphs(weights="int"), 50, 0)
    assert {type(w) for _, edges in whole for _, _, w in edges} == {int}


def test_generated_neighbours_are_neighbours():
    for _, edges, others, changed in sample(strategies.neighbours(0.1), 200, 0):
        one, two = ({(u, v): w for u, v, w in each} for each in (edges, others))
        gaps = {pair: two.get(pair, 0) - one.get(pair, 0) for pair in {*one, *two}}
        assert {pair: gap for pair, gap in gaps.items() if gap} == {changed: 1}
