import random
from fractions import Fraction

import pytest

import dpgh
from dpgh_check import check_replay
from dpgh_check.targets import ours
from proofs_tests.zoo import slips


def replayed(target, problem="values"):
    [check] = check_replay(target, problem, epsilon=1, examples=30, seed=0).checks
    return check


def steps(n, edges):
    return int(dpgh.GridGraph.from_edges(n, edges, resolution=1).w.sum())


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
