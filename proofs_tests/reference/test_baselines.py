from fractions import Fraction
from math import log, sqrt

import pytest

import dpgh
from dpgh import Graph, GridGraph, SecretGraph, baselines
from dpgh.methods import baselines as algorithms
from dpgh.methods import bounds as method_bounds
from dpgh_check import strategies
from dpgh_check.examples import sample
from dpgh_check.replay.tape import Tape
from proofs_tests import brute, families

SMALL = sample(strategies.graphs(1, 7, "decimal"), 50, 2)
EPS, UNIT = Fraction(3, 7), 10
GRID = GridGraph.from_edges(5, families.sparse(5, 7).edges, UNIT)


def test_all_are_exact_at_large_epsilon():
    for n, edges in SMALL:
        graph = Graph.from_edges(edges, range(n))
        for build in (baselines.classic_tree, baselines.synthetic_tree):
            assert brute.tree_errors(n, edges, build(graph, 1e12, seed=0).edges) == (0, 0)
        assert baselines.synthetic_graph(graph, 1e12, seed=0) == graph
        exact = list(dpgh.all_pairs(dpgh.exact_tree(graph)))
        assert baselines.all_pairs_values(graph, 1e12, 1e-6, seed=0) == exact
        if n > 1:
            side = baselines.global_cut(graph, 1e12, seed=0).side
            assert 0 < len(side) < n
            assert brute.weight(edges, side) == min(value for _, _, value in exact)


def transcript(algorithm, *parameters, graph=GRID, budget=EPS):
    tape = Tape(0)
    result = algorithm(SecretGraph(graph, budget, tape), *parameters)
    said = [c.public.get("scale") or (c.public["name"], c.public["epsilon"]) for c in tape.calls]
    return said, tape.calls, result


def test_classic_splits_half_over_its_cuts():
    cuts = [("min cut", EPS / 8), UNIT * 16 / EPS] * 4
    assert transcript(algorithms.classic_tree, EPS)[0] == [("classic", EPS), *cuts, UNIT * 8 / EPS]


def test_synthetic_graph_keeps_what_is_positive():
    empty = GridGraph.from_edges(12, [], 1)
    said, calls, result = transcript(algorithms.synthetic_graph, EPS, graph=empty)
    assert said == [("synthetic graph", EPS), 1 / EPS]
    assert result.w.tolist() == [weight for weight in calls[1].answer if weight > 0]


def test_values_use_the_better_composition():
    delta = Fraction(1, 10**6)
    assert transcript(algorithms.all_pairs_values, EPS, delta)[0] == [
        ("all-pairs values", EPS),
        UNIT * 10 / EPS,
    ]
    empty = GridGraph.from_edges(40, [], 1)
    said, calls, values = transcript(algorithms.all_pairs_values, EPS, delta, graph=empty, budget=9)
    each = 1 / said[1]
    assert 780 * each**2 / 2 + each * sqrt(2 * 780 * log(10**6)) == pytest.approx(EPS)
    assert [value for _, _, value in values] == [max(0, x) for x in calls[1].answer]


def test_exponential_mechanism_pads_and_then_chooses():
    graph = GridGraph.from_edges(4, [(0, 1, 3), (0, 2, 50), (1, 3, 40)], UNIT)
    said, (_, first, second), side = transcript(algorithms.exponential_global_cut, EPS, graph=graph)
    assert said == [("exponential mechanism", EPS), UNIT * 4 / EPS, UNIT * 2 / EPS]
    sides = [{v for v in range(3) if mask >> v & 1} for mask in range(1, 8)]
    cycle = [(v, (v + 1) % 4, 1) for v in range(4)]

    def padded(padding):
        return [graph.cut_weight(s) + padding * brute.weight(cycle, s) for s in sides]

    paddings, target = (
        method_bounds.padding_steps(4, EPS / UNIT),
        method_bounds.padding_target(4, EPS / UNIT),
    )
    assert first.private == [abs(min(padded(padding)) - target) for padding in paddings]
    assert second.private == padded(paddings[first.answer])
    assert side == sides[second.answer]


@pytest.mark.parametrize("n", [1, 17])
def test_exponential_mechanism_refuses_what_it_cannot_list(n):
    assert baselines.global_cut(families.path(16), 1e6, seed=0).side
    with pytest.raises(dpgh.InputError, match=f"takes 2 to 16 vertices, not {n}; give a delta"):
        baselines.global_cut(families.path(n), 1)
