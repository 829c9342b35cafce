from fractions import Fraction
from itertools import combinations
from math import log
from statistics import median
from unittest.mock import patch

import numpy as np
import pytest

import dpgh
import dpgh_check
from dpgh import GridGraph, SecretGraph
from dpgh.kernel import secret
from dpgh.methods import filter, pairs
from dpgh_check.replay.tape import Tape
from proofs_tests import brute, families


def errors(graph, epsilon, seed):
    tree = dpgh.private_tree(graph, epsilon, method="filter", seed=seed)
    figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
    return figures["max_cut_error"], figures["max_value_error"]


@pytest.mark.parametrize(("n", "heavy"), [(40, 30), (100, 20), (100, 1000)])
def test_two_cliques_joined_by_light_edges(n, heavy):
    runs = [errors(families.two_cliques(n, heavy), 1, seed) for seed in range(3)]
    assert max(map(median, zip(*runs, strict=True))) <= n


def test_exact_at_large_epsilon():
    assert errors(families.sparse(30, 60), 10**9, 0) == (0, 0)


def test_four_cliques_have_quadratic_error_within_the_bound():
    worst = [errors(families.four_cliques(n), 1, 0)[0] for n in (40, 80)]
    assert (
        3 * worst[0]
        < worst[1]
        < dpgh.error_bound("gomory-hu", 80, 1, method="filter").max_cut_error
    )


@pytest.mark.parametrize("cells", [1, 20, 10**6])
def test_every_pair_gets_noise_once(cells):
    graph, tape = GridGraph.from_edges(7, families.sparse(7, 9).edges, 2), Tape(0)
    with patch.object(secret, "_BLOCK_CELLS", cells):
        noisy = pairs.noisy_pairs(SecretGraph(graph, 1, tape), Fraction(3, 2), 1)
    upper, true, seen = np.triu_indices(7, 1), np.zeros((7, 7), int), np.zeros((7, 7), int)
    true[graph.u, graph.v] = graph.w
    assert {call.public["scale"] for call in tape.calls} == {3}
    assert len(tape.calls) == {1: 7, 20: 4, 10**6: 1}[cells]
    assert [x for call in tape.calls for x in call.private] == true[upper].tolist()
    seen[upper] = np.concatenate([call.answer for call in tape.calls])
    assert noisy.scale == 3
    assert noisy.degrees.tolist() == (seen + seen.T).sum(axis=0).tolist()
    kept = zip(noisy.kept.u, noisy.kept.v, noisy.kept.w, strict=True)
    assert 1 in seen
    assert [*kept] == [(u, v, seen[u, v]) for u, v in zip(*upper, strict=True) if seen[u, v] > 1]


@pytest.mark.parametrize(
    ("degrees", "ends"),
    [
        ([350, 351, 900, 301, -5, -5, -400, -5], [1, 3]),
        ([250, 251, 900, 201, 100, 100, 9, 0], [1, 3]),  # the median lost 100
        ([999, 998, 2000, 1, 0, 400, 400, 400], [0, 1, 3, 5, 6, 7]),
    ],
)
def test_clear_losses_go_to_the_hub(degrees, ends):
    """2.5 deviations are 2.5·30·√16 = 300 steps."""
    kept = GridGraph.from_edges(8, [(0, 1, 5)], 10)
    mended = filter._with_dropped_weight(pairs.NoisyPairs(kept, np.array(degrees), 30))
    added = [(v, 2, degrees[v] - 50 * (v < 2)) for v in ends]
    assert [*zip(mended.u, mended.v, mended.w, strict=True)] == [(0, 1, 50), *added]


@pytest.mark.parametrize("seed", range(4))
def test_the_two_measurements(seed):
    """The tree is the path itself, which counts 2 + 1 + 1 + 1 + 2. Each step gets ε = 3 or 4."""
    edges, tape = [(0, 1, 900), (1, 2, 700), (2, 3, 800), (3, 4, 600), (4, 5, 0.1)], Tape(seed)
    graph = GridGraph.from_edges(6, edges, 1000)
    with (
        patch.object(filter, "gomory_hu_tree", lambda graph: edges),
        patch.object(filter, "noisy_pairs", wraps=pairs.noisy_pairs) as spy,
    ):
        tree = filter.filtered_tree(SecretGraph(graph, 7, tape), Fraction(7))
    whole, first, noisy, second, cuts = tape.calls
    declared = [(c.public["name"], c.public["epsilon"]) for c in (whole, first, second)]
    assert declared == [("filter", 7), ("pairs", 3), ("cuts", 4)]
    threshold = int(1000 * log(6) / 3)
    assert spy.call_args.args[1:3] == (Fraction(1, 3), threshold)
    assert (cuts.public["scale"], cuts.private) == (
        1750,
        [1_800_000, 700_000, 800_000, 600_000, 200],
    )

    seen = dict(zip(combinations(range(6), 2), noisy.answer, strict=True))
    sides = [{0}, {0, 1}, {3, 4, 5}, {4, 5}, {5}]
    for (_, _, weight), side, answer in zip(tree, sides, cuts.answer, strict=True):
        k, gain = len(side), 1 + (len(side) == 1)
        other = sum(x * len(side & {*p}) for p, x in seen.items() if x <= threshold or {*p} - side)
        trust = 1 / (1 + (5 * k + (k * k - k) ** 2) * (1000 / 3) ** 2 / (1750 / gain) ** 2)
        assert weight == max(0, round(trust * other + (1 - trust) * answer / gain))


def test_the_first_step_moves_a_weight_by_five_scales_at_most():
    measured = filter.Estimate(Fraction(100), Fraction(2))
    others = [filter.Estimate(Fraction(x), Fraction(2)) for x in (0, 104, 900)]
    assert [filter._combine(measured, other) for other in others] == [90, 102, 110]


def test_weights_stop_at_zero():
    tree = dpgh.private_tree(dpgh.Graph.from_edges([], range(12)), 1, method="filter", seed=0)
    assert min(weight for _, _, weight in tree.edges) == 0


def test_longest_path():
    for seed in range(20):
        tree = dpgh.exact_tree(families.sparse(8, 9, seed)).edges
        cuts = [
            (brute.component(tree[:i] + tree[i + 1 :], a), w) for i, (a, _, w) in enumerate(tree)
        ]
        lengths = (
            sum(w for s, w in cuts if (p in s) != (q in s)) for p in range(8) for q in range(8)
        )
        assert filter.longest_path([e[:2] for e in tree], [e[2] for e in tree]) == max(lengths)
