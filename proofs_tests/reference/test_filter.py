from fractions import Fraction
from math import log
from statistics import median
from unittest.mock import patch

import numpy as np
import pytest

import dpgh
import dpgh_check
from dpgh import GridGraph
from dpgh.private import filter, pairs
from dpgh_check.replay.tape import Tape
from proofs_tests import brute, families


def errors(graph, epsilon, seed):
    tree = dpgh.private_tree(graph, epsilon, method="filter", seed=seed)
    figures = dpgh_check.verify_tree(graph, tree).checks[0].figures
    return figures["max_cut_error"], figures["max_value_error"]


@pytest.mark.parametrize("heavy", [20, 1000])
def test_two_cliques_joined_by_light_edges(heavy):
    runs = [errors(families.two_cliques(100, heavy), 1, seed) for seed in range(3)]
    assert max(map(median, zip(*runs, strict=True))) <= 100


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
    with patch.object(pairs, "_BLOCK_CELLS", cells):
        noisy = pairs.noisy_pairs(graph, Fraction(3, 2), 1, tape)
    upper, true, seen = np.triu_indices(7, 1), np.zeros((7, 7), int), np.zeros((7, 7), int)
    true[graph.u, graph.v] = graph.w
    assert {call.public["scale"] for call in tape.calls} == {3}
    assert len(tape.calls) == {1: 7, 20: 4, 10**6: 1}[cells]
    assert [x for call in tape.calls for x in call.private] == true[upper].tolist()
    seen[upper] = np.concatenate([call.answer for call in tape.calls])
    assert noisy.degrees.tolist() == (seen + seen.T).sum(axis=0).tolist()
    kept = zip(noisy.kept.u, noisy.kept.v, noisy.kept.w, strict=True)
    assert 1 in seen
    assert [*kept] == [(u, v, seen[u, v]) for u, v in zip(*upper, strict=True) if seen[u, v] > 1]


def test_clear_losses_go_to_the_hub():
    kept = GridGraph.from_edges(8, [(0, 1, 5)], 10)  # 2.5 deviations are 2.5·3·10·√16 = 300 steps
    noisy = pairs.NoisyPairs(kept, np.array([350, 351, 900, 301, 300, 0, -400, 0]))
    mended = filter._with_dropped_weight(noisy, Fraction(3))
    assert [*zip(mended.u, mended.v, mended.w, strict=True)] == [
        (0, 1, 50),
        (1, 2, 301),
        (3, 2, 301),
    ]


def test_the_two_measurements():
    """The tree is the path itself, which counts 2 + 1 + 1 + 2."""
    edges, tape = [(0, 1, 900), (1, 2, 700), (2, 3, 800), (3, 4, 0.1)], Tape(7)
    shape = [(0, 1, 0), (1, 2, 0), (2, 3, 0), (3, 4, 0)]
    with (
        patch.object(filter, "gomory_hu_tree", lambda graph: shape),
        patch.object(filter, "noisy_pairs", wraps=pairs.noisy_pairs) as spy,
    ):
        tree = filter.filtered_tree(GridGraph.from_edges(5, edges, 1000), Fraction(2), tape)
    whole, first, noisy, second, cuts = tape.calls
    declared = [(c.public["name"], c.public["epsilon"]) for c in (whole, first, second)]
    assert declared == [("filter", 2), ("pairs", Fraction(6, 5)), ("cuts", Fraction(4, 5))]
    assert spy.call_args.args[1:3] == (Fraction(5, 6), int(1000 * log(5) / 1.2))
    assert (cuts.public["scale"], cuts.private) == (7500, [1_800_000, 700_000, 800_000, 200])
    trust = 4 / 1.2**2 / (4 / 1.2**2 + 3.75**2)
    degrees = sum(noisy.answer[:4]), sum(noisy.answer[[3, 6, 8, 9]])
    ends = [trust * m / 2 + (1 - trust) * d for m, d in zip(cuts.answer[::3], degrees, strict=True)]
    expected = [round(ends[0]), *cuts.answer[1:3], max(0, round(ends[1]))]
    assert [weight for _, _, weight in tree] == expected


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
