import math
import random
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import assume

import dpgh
from dpgh.kernel import SecretGraph, charges
from dpgh_check import check_replay, recheck_report
from dpgh_check.targets import ours
from proofs_tests.zoo import slips


def replayed(target, problem="values", **settings):
    settings = {"epsilon": 1, "examples": 30, "seed": 0, **settings}
    [check] = check_replay(target, problem, **settings).checks
    return check


def steps(n, edges):
    return int(dpgh.GridGraph.from_edges(n, edges, resolution=1).w.sum())


def count(n, edges, noise):
    return int(noise.laplace([steps(n, edges)], 1)[0])


@pytest.mark.parametrize(
    ("target", "problem", "words"),
    [
        (slips.scale_one, "st-cut", "min cut declares 1 and spends 2"),
        (slips.no_split_over_rounds, "isolating-cuts", "Algorithm 1 declares 1 and spends"),
        (slips.no_split_over_depth, "gomory-hu", "Algorithm 3 > Algorithm 4 declares 0.25"),
        (slips.no_noisy_edges, "gomory-hu", "reaches more than one parallel scope"),
        (slips.true_values, "gomory-hu", "depends on the graph outside the noise source"),
        (slips.sensitivity_one, "values", "the whole run declares 1 and spends 2"),
        (slips.grid_from_data, "values", "call 1, in the whole run"),
        (slips.threshold_from_data, "values", "in the result"),
    ],
)
def test_the_report_names_the_call_or_scope(target, problem, words):
    assert words in str(replayed(target, problem))


def test_a_distant_graph_shows_a_branch_that_neighbours_miss():
    def target(n, edges, noise):
        value = noise.laplace([steps(n, edges)], 1)
        return value + (steps(n, edges) > 123_456_789)

    assert "other_edges" in replayed(target).witness


def test_an_extra_call_diverges_even_if_errors_are_swallowed():
    def target(n, edges, noise):
        try:
            return [noise.uniform(1) for _ in edges][:0]
        except Exception:
            return []

    assert "the end of the run" in str(replayed(target))


def test_choose_is_charged_by_its_spread():
    def target(scale):
        return lambda n, edges, noise: noise.choose([steps(n, edges), -steps(n, edges)], scale)

    assert (replayed(target(2)).figures["max_charge"], replayed(target(1.9)).verdict) == (
        1,
        "violation",
    )


def test_two_runs_of_the_tree_compose():
    def target(n, edges, noise):
        return [ours.paper_gomory_hu(n, edges, Fraction(1, 2), noise=noise) for _ in range(2)]

    assert replayed(target).verdict == "pass"


@pytest.mark.parametrize(
    ("target", "words"),
    [
        (lambda n, edges, noise, seed: steps(n, edges) + random.Random(seed).random(), "outside"),
        (lambda n, edges, noise, seed: random.Random(seed).random() < 0.1, "outside"),
        (lambda n, edges, noise: (count(n, edges, noise), object()), "an object"),
        (lambda n, edges, noise: (count(n, edges, noise), nx.Graph()), "holds a Graph"),
        (lambda n, edges, noise: {"a": count(n, edges, noise) * math.nan}, "only NaN"),
        (lambda n, edges, noise: 0, "ever reached"),
        (lambda n, edges, noise: noise.laplace([0.5], 1), "raised an error"),
    ],
)
def test_no_verdict_without_evidence(target, words):
    check = replayed(target)
    assert (check.verdict, words in check.summary) == ("inconclusive", True)


def test_a_target_without_the_keyword_is_refused():
    with pytest.raises(dpgh.InputError, match="`noise` keyword"):
        replayed(lambda n, edges: 0)


@dataclass
class Box:
    content: object


@pytest.mark.parametrize(
    "wrap",
    [
        lambda x: {"sum": x},
        lambda x: {x: 0},
        lambda x: {x},
        str,
        Box,
        lambda x: [[[[[[[[[x]]]]]]]]],
    ],
)
def test_a_leak_shows_in_any_container(wrap):
    check = replayed(lambda n, edges, noise: [count(n, edges, noise), wrap(steps(n, edges))])
    assert (check.verdict, "in the result" in str(check)) == ("violation", True)


@pytest.mark.parametrize(
    ("size", "settings"),
    [
        (40, {}),
        (23, {"examples": 160}),
        (55, {"max_vertices": 55}),
        (100, {"thorough": True}),
        (70, {"graph": nx.path_graph(70)}),
    ],
)
def test_a_leak_at_one_size(size, settings):
    def target(n, edges, noise):
        return count(n, edges, noise), n == size and steps(n, edges)

    assert replayed(target, **settings).witness["n"] == size


def test_a_pass_says_what_was_tried():
    def target(n, edges, noise):
        assume(edges)
        return noise.laplace([steps(n, edges) // (n < 30)], 2)

    check = replayed(target, weights="int")
    assert (check.verdict, check.figures["max_vertices"] < 30) == ("pass", True)
    for words in (" vertices, with ", "edge neighbours", "over 2 times less noise", "no answer"):
        assert words in str(check)


def hidden_noise(n, edges, seed):
    return int(dpgh.NoiseSource(seed).laplace([steps(n, edges)], 1)[0])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "target",
    [
        lambda n, edges, noise, seed: hidden_noise(n, edges, seed) > 5000,
        lambda n, edges, noise, seed: hidden_noise(n, edges, seed) > 0,
        lambda n, edges, noise, seed: noise.laplace([hidden_noise(n, edges, seed)], 1),
    ],
)
def test_a_private_target_with_coins_of_its_own_is_never_refuted(target, seed):
    assert "outside the noise source" in (check := replayed(target, seed=seed)).summary
    assert check.verdict == "inconclusive"


def test_other_neighbours(write):
    def public_edges(n, edges, noise):
        return [edge[:2] for edge in edges], count(n, edges, noise)

    assert replayed(public_edges).verdict == "violation"
    assert "weight neighbours" in str(check := replayed(public_edges, neighbours="weight"))
    assert check.verdict == "pass"
    report = check_replay(count, "values", epsilon=1, examples=30, seed=0, neighbours="vertex")
    assert "spends more" in str(report)
    saved = write("report.json", report.to_json())
    assert recheck_report(saved, count).checks[0].details == report.checks[0].details


def on_the_kernel(n, edges, noise):
    """Relabelled and doubled, read late, and with a draw of its own in between."""
    turned = [((u + 1) % n, (v + 1) % n, 2 * w) for u, v, w in edges]
    graph = SecretGraph(dpgh.GridGraph.from_edges(n, turned), 1, noise)
    pairs = graph.noisy_pairs(40)
    own = noise.laplace([steps(n, edges)], 4)
    blocks = list(pairs)
    degrees = graph.noisy_cut_weights([[v] for v in range(n)], 20)
    return own, degrees, blocks, graph.noisy_min_cut_values(0, [1], 40)


def test_the_ledger_is_checked_on_a_users_mechanism(monkeypatch):
    settings = {"weights": "int", "max_vertices": 8}
    check = replayed(on_the_kernel, **settings)
    assert (check.verdict, "more than the kernel charged" in str(check)) == ("pass", True)
    real = charges.every_pair
    monkeypatch.setattr(charges, "every_pair", lambda n, times: real(n, 0))
    assert "moves by more than the kernel charged" in replayed(on_the_kernel, **settings).summary
