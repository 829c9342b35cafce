"""The polynomial global cut: its parts against brute force, its exact law, and its releases."""

from fractions import Fraction
from itertools import combinations
from math import exp, log
from unittest.mock import patch

import networkx
import pytest
from hypothesis import given

import dpgh
import dpgh_check
from dpgh import BudgetSpentError, Graph, GridGraph, NoiseSource, SecretGraph, baselines
from dpgh.cuts import global_cuts
from dpgh.cuts.global_cuts import light_cuts, padded, padded_minima
from dpgh.kernel import global_cut_plan, log_odds, source
from dpgh_check.strategies import cases
from proofs_tests import brute, families
from proofs_tests.conftest import seeded
from proofs_tests.proofs.choices import law_of

pytestmark = pytest.mark.usefixtures("same_examples")

SMALL = cases("global-cut", 9, "int")


def all_cuts(graph):
    return {side: graph.cut_weight(side) for side in brute.sides(graph.n, [], [0])[1:]}


def listed(graph, gap):
    label, cuts = light_cuts(graph, gap)
    return {
        frozenset(v for v, bit in enumerate(label.tolist()) if bits >> bit & 1): weight
        for bits, weight in cuts.items()
    }


def uniform(graph, weight):
    numbered = networkx.convert_node_labels_to_integers(graph)
    return Graph.from_edges([(u, v, weight) for u, v in numbered.edges], range(len(graph)))


@seeded(100)
@given(SMALL)
def test_the_light_cuts_are_those_of_brute_force(case):
    for times, padding in ((1, 1), (1, 9), (10**20, 10**20 + 1)):
        edges = [(u, v, w * times) for u, v, w in case.edges]
        graph = padded(GridGraph.from_edges(case.n, edges, 1), padding)
        cuts = all_cuts(graph)
        least = min(cuts.values())
        for gap in (0, 2, least):
            limit = least + min(gap, least // 3)
            assert listed(graph, gap) == {side: w for side, w in cuts.items() if w <= limit}


@pytest.mark.parametrize(
    ("graph", "count"),
    [
        (networkx.cycle_graph(40), 40 * 39 // 2),
        (networkx.complete_graph(30), 30),
        (networkx.circular_ladder_graph(15), 30 + 30 + 15 * 14 // 2),
    ],
    ids=["ring", "clique", "prism"],
)
def test_every_tie_is_listed(graph, count):
    """In a prism, cuts of 4 edges are exactly a third above the minimum."""
    grid = GridGraph.from_edges(len(graph), uniform(graph, 1).edges, 30)
    assert len(listed(grid, 10**6)) == count


@seeded(60)
@given(SMALL)
def test_the_padded_minima_are_those_of_brute_force(case):
    graph, paddings = GridGraph.from_edges(case.n, case.edges, 3), [1, 1, 2, 3, 5, 9, 40, 10**4]
    cuts = all_cuts(graph).items()
    expected = [min(w + padding * len(side) for side, w in cuts) for padding in paddings]
    assert padded_minima(graph, paddings) == expected


def ideal_choice(bits, costs, scale):
    weights = [exp((min(costs) - cost) / scale) for cost in costs]
    return bits.branch([weight / sum(weights) for weight in weights])


def law(edges, epsilon, delta):
    """Of the release on four vertices, at one step to the unit."""
    grid, kept = GridGraph.from_edges(4, edges, 1), {}

    def program(bits):
        noise = NoiseSource(0)
        noise._bits = bits
        return SecretGraph(grid, epsilon, noise, delta=delta).noisy_global_cut(2 / epsilon, delta)

    def once(function):
        def remembered(graph, given):
            key = graph.w.tobytes(), given
            return kept[key] if key in kept else kept.setdefault(key, function(graph, given))

        return remembered

    parts = {"padded_minima": once(padded_minima), "light_cuts": once(light_cuts)}
    with (
        patch.object(source, "exponential_choice", ideal_choice),
        patch.multiple(global_cuts, **parts),
    ):
        return law_of(program, 1e-9)


def needed_delta(one, other, epsilon):
    return max(
        sum(max(0, p - exp(epsilon) * q.get(side, 0)) for side, p in first.items())
        for first, q in ((one, other), (other, one))
    )


AROUND_THE_GOAL = [
    weights
    for k in range(0, 130, 7)
    for weights in [(k, 0, 0, k + 20, 0, k + 23), (k, 1, k, k, 9, k), (0, 0, 0, k, k, 3)]
]


@pytest.mark.parametrize(
    "graphs",
    [
        [(0, 0, 0, 0, 0, 0), (500, 0, 0, 521, 0, 501)],
        pytest.param(AROUND_THE_GOAL, marks=pytest.mark.slow),
    ],
)
def test_the_exact_law_keeps_epsilon_and_delta(graphs):
    """On the heavy path, one cut lies just where the list ends."""
    epsilon, delta, pairs = Fraction(1), Fraction(1, 100), list(combinations(range(4), 2))
    laws = []
    for weights in graphs:
        edges = [(*pair, weight) for pair, weight in zip(pairs, weights, strict=True)]
        own = law(edges, epsilon, delta)
        laws += [(own, law([*edges, (*pair, 1)], epsilon, delta)) for pair in pairs[::3]]
    assert 0 < max(needed_delta(*both, epsilon) for both in laws) <= delta
    assert max(needed_delta(*both, epsilon / 4) for both in laws) > delta


@pytest.mark.parametrize("n", [2, 30, 2000])
@pytest.mark.parametrize("scale", [Fraction(1, 10**6), Fraction(2), Fraction(2 * 10**9)])
def test_the_plan_meets_the_conditions_of_the_derivation(n, scale):
    odds = log_odds(Fraction(1), Fraction(1, 10**6))
    paddings, goal, gap = global_cut_plan(n, scale, odds)
    assert (1 + exp(1)) * exp(-odds) <= 1e-6
    half = -odds - log(2) + 1e-9
    assert log(4 / 3) + 8 / 3 * log(n) - gap / scale <= half
    assert log(len(paddings)) - (goal - 3 * gap) / (2 * scale) <= half
    assert list(paddings) == sorted(paddings) and paddings[0] >= 1 and paddings[-1] == goal
    assert paddings[0] <= goal / (16 * n) + 1


@seeded(25)
@given(cases("global-cut", 30, "decimal"))
def test_releases_are_within_their_bound(case):
    edges = [(u, v, Fraction(str(w)) * 100) for u, v, w in case.edges]
    graph = Graph.from_edges(edges, range(case.n))
    least = dpgh.global_min_cut(dpgh.exact_tree(graph)).value
    for epsilon in (1, 10**12):
        cut = baselines.global_cut(graph, epsilon, delta=1e-6, seed=0)
        assert 0 < len(cut.side) < case.n
        bound = cut.privacy["guarantee"]["max_cut_error"]
        assert brute.weight(edges, cut.side) - least <= bound < 400 / epsilon + 13


def test_a_thousand_vertices():
    halves = families.power_law(500).edges
    edges = [(u + k, v + k, 1000 * w) for u, v, w in halves for k in (0, 500)] + [(0, 500, 9000)]
    ring = [(v + k, (v + 1) % 500 + k, 5000) for v in range(500) for k in (0, 500)]
    cut = baselines.global_cut(Graph.from_edges(edges + ring, range(1000)), 1, delta=1e-6, seed=0)
    assert cut.side == tuple(range(500, 1000))
    stated = dpgh.error_bound("global-cut", 1000, 1, method="polynomial", delta=1e-6)
    assert cut.privacy["guarantee"]["max_cut_error"] == stated.max_cut_error == Fraction("424.3")
    assert (cut.privacy["epsilon_spent"], cut.privacy["delta"]) == (1, Fraction(1, 10**6))


@pytest.mark.parametrize(
    ("n", "delta", "words"),
    [
        (1, 0.1, "at least 2, not 1"),
        (2001, 0.1, "not 2,001; query a private tree"),
        (5, 1, "delta must"),
        (5, -0.1, "delta must"),
    ],
)
def test_refusals(n, delta, words):
    with pytest.raises(dpgh.InputError, match=words):
        baselines.global_cut(families.path(n), 1, delta=delta)


def test_the_ledger_adds_up_delta():
    grid = GridGraph.from_edges(3, [(0, 1, 5)])
    with pytest.raises(BudgetSpentError, match="needs δ"):
        SecretGraph(grid, 9).noisy_global_cut(2, 1e-9)
    graph = SecretGraph(grid, 9, delta=0.25)
    graph.noisy_global_cut(2, 0.125)
    graph.contract([0, 1, 1]).noisy_global_cut(2, 0.125)
    with pytest.raises(BudgetSpentError, match="needs δ"):
        graph.noisy_global_cut(2, 1e-9)
    assert graph.epsilon_spent == 2


def test_the_built_in_passes_the_three_checks():
    report = dpgh_check.assert_all("dpgh-polynomial", examples=10, samples=200, jobs=1, seed=0)
    assert [check.name.removeprefix("global-cut") for check in report.checks] == [
        "",
        " privacy",
        " replay",
    ]


@pytest.mark.parametrize(
    ("scale", "odds", "delta", "words"),
    [(2, 16, 1e-6, None), (1.9, 16, 1e-6, "spends"), (2, 14, 1e-6, "δ"), (2, 16, 0, "δ")],
)
def test_replay_holds_it_to_epsilon_and_delta(scale, odds, delta, words):
    def cut(n, edges, epsilon, noise, **_):
        return sorted(noise.global_cut(GridGraph.from_edges(n, edges), scale * 10**6, odds))

    options = {"examples": 10, "max_vertices": 6, "jobs": 1, "seed": 0}
    report = dpgh_check.check_replay(cut, "global-cut", epsilon=1, delta=delta, **options)
    assert report.verdict == ("violation" if words else "pass")
    assert not words or words in report.checks[0].summary


def test_replay_lets_two_cuts_share_epsilon_and_delta():
    def twice(n, edges, epsilon, noise):
        grid, half = GridGraph.from_edges(n, edges), {"delta": 5e-7}
        graphs = [SecretGraph(grid, epsilon / 2, noise, **half) for _ in range(2)]
        return [sorted(graph.noisy_global_cut(4 / epsilon, **half)) for graph in graphs]

    options = {"epsilon": 1, "examples": 8, "max_vertices": 6, "jobs": 1, "seed": 0}
    dpgh_check.assert_replay(twice, "values", delta=1e-6, **options)
    assert dpgh_check.check_replay(twice, "values", delta=5e-7, **options).verdict == "violation"
