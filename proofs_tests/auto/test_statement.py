"""The measured error: how often it holds, and what `query` and `verify` make of it."""

import json
from dataclasses import replace
from fractions import Fraction
from math import exp

import pytest
from scipy.stats import binomtest

import dpgh
import dpgh_check
from dpgh import Graph, InputError
from dpgh.methods.measured_error import margin
from dpgh_check import strategies
from dpgh_check.examples import sample
from proofs_tests import brute, families
from proofs_tests.conftest import assert_refused

GRAPH = Graph.from_edges([("a", "b", 900), ("b", "c", 400), ("c", "d", 700)], [*"abcde"])


def release(method="auto", graph=GRAPH, epsilon=1, seed=1, **keywords):
    return dpgh.private_tree(graph, epsilon, method=method, seed=seed, **keywords)


def test_it_fails_no_more_often_than_beta_allows():
    """The margin leaves a chance of β/2, so a far smaller count would show one that is too wide."""
    beta, cases, misses = Fraction(1, 5), sample(strategies.cases("values", 5, "int"), 50, 0), 0
    for seed in range(1000):
        case, method = cases[seed % len(cases)], "paper" if seed % 7 == 0 else "auto"
        graph = Graph.from_edges(case.edges, range(case.n))
        tree = release(method, graph, [0.1, 1, 10][seed % 3], seed, beta=beta)
        assert tree.privacy["measured_error"]["beta"] == beta
        true = max(brute.tree_errors(case.n, case.edges, tree.edges))
        misses += true > tree.privacy["measured_error"]["at_most"]
    assert misses <= 1000 * beta
    assert binomtest(misses, 1000, float(beta / 2)).pvalue > 0.001


@pytest.mark.parametrize("scale", [Fraction(1, 50), Fraction(1, 2), 1, Fraction(7, 3), 10**6])
@pytest.mark.parametrize("beta", [Fraction(1, 10**9), Fraction(1, 100), Fraction(99, 100)])
def test_the_margin_covers_discrete_noise(scale, beta):
    below = exp(-(margin(scale, beta) + 1) / scale) / (1 + exp(-1 / scale))
    assert below < beta


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_it_covers_the_rounding_to_a_coarse_grid(method):
    graph = Graph.from_edges([(u, v, 0.49) for u in range(8) for v in range(u)])
    tree = release(method, graph, 10**12, resolution=1)
    figures = dpgh_check.assert_tree(graph, tree, "measured").checks[0].figures
    assert figures["max_value_error"] > 3


def test_the_paper_method_no_longer_hides_its_error():
    graph = families.four_cliques(24)
    tree = release("paper", graph)
    figures = dpgh_check.assert_tree(graph, tree, "measured").checks[0].figures
    true = max(figures["max_cut_error"], figures["max_value_error"])
    assert 10**4 < true <= tree.privacy["measured_error"]["at_most"] < 1.01 * true
    assert tree.privacy["epsilon_spent"] <= 1
    assert dpgh_check.verify_tree(graph, tree).verdict == "violation"


def test_verify_holds_an_auto_release_to_it():
    tree = release()
    [check] = dpgh_check.assert_tree(GRAPH, tree).checks
    assert "the measured error" in check.summary
    true = check.figures["max_value_error"]
    for at_most, verdict in ((true, "pass"), (true - Fraction(1, 1000), "violation")):
        stated = {**tree.privacy, "measured_error": {"at_most": at_most, "beta": 0.01}}
        assert dpgh_check.verify_tree(GRAPH, replace(tree, privacy=stated)).verdict == verdict
        dpgh_check.assert_tree(GRAPH, replace(tree, privacy=stated), "guarantee")
    with pytest.raises(InputError, match=r"states no privacy\.measured_error"):
        dpgh_check.verify_tree(GRAPH, release("filter"), "measured")


def test_the_best_bound_is_used():
    tree = release()
    assert dpgh.stated_error(tree).source == "measured_error"
    loose = {**tree.privacy, "measured_error": {"at_most": 10**9, "beta": 0.01}}
    best, proved = dpgh.stated_error(replace(tree, privacy=loose)), tree.privacy["guarantee"]
    assert (best.source, best.max_cut_error) == ("guarantee", proved["max_cut_error"])
    assert best.range(10**6) == tuple(10**6 + s * proved["max_value_error"] for s in (-1, 1))
    assert dpgh.stated_error(dpgh.exact_tree(GRAPH)).range(7) == (7, 7)
    assert dpgh.stated_error(replace(tree, privacy={})) is None


def test_queries_carry_it(run, tmp_path):
    dpgh.write_tree(tree := release(), tmp_path / "t.json")
    error = tree.privacy["measured_error"]["at_most"]

    def query(*words):
        result = run("dpgh", "query", "t.json", *words)
        return json.loads(result.stdout, parse_float=Fraction), result.stderr

    answer, note = query("a", "d")
    assert answer["true_minimum"] == [answer["value"] - error, answer["value"] + error]
    assert answer["true_minimum"][0] < 400 < answer["true_minimum"][1]
    assert (answer["side_excess_at_most"], answer["reaches_zero"], note) == (error, False, "")
    answer, note = query("--global")
    assert (answer["true_minimum"][0], answer["reaches_zero"]) == (0, True)
    assert "reaches 0" in note
    answer, note = query("--all-pairs")
    ranges = [[a, b, max(0, value - error), value + error] for a, b, value in answer["pairs"]]
    assert (answer["true_minima"], answer["beta"]) == (ranges, Fraction(1, 100))
    assert "4 of 10 pairs" in note


def test_a_tree_without_a_bound_answers_as_before(run, tmp_path):
    dpgh.write_tree(dpgh.exact_tree(GRAPH), tmp_path / "t.csv")
    answer = json.loads(run("dpgh", "query", "t.csv", "a", "d").stdout)
    assert answer == {"side": ["a", "b"], "value": 400}
    assert json.loads(run("dpgh", "query", "t.csv", "--all-pairs").stdout).keys() == {"pairs"}


@pytest.mark.parametrize("own", ["pure DP", {"epsilon": 1}, {"max_cut_error": 5, "beta": 0.01}])
def test_a_guarantee_in_the_users_own_words_is_no_bound(own):
    """Earlier releases saved any record, and answered from its tree."""
    tree = release()
    assert dpgh.stated_error(replace(tree, privacy={"guarantee": own})) is None
    beside = replace(tree, privacy={**tree.privacy, "guarantee": own})
    assert dpgh.stated_error(beside) == dpgh.stated_error(tree)


@pytest.mark.parametrize(
    ("stated", "field"),
    [
        (7, "at_most"),
        ({}, "at_most"),
        ({"at_most": -1, "beta": 0.01}, "at_most"),
        ({"at_most": True, "beta": 0.01}, "at_most"),
        ({"at_most": 1}, "beta"),
        ({"at_most": 1, "beta": 2}, "beta"),
    ],
)
def test_a_damaged_statement_is_refused(stated, field):
    with pytest.raises(InputError, match=rf"privacy\.measured_error\.{field}"):
        dpgh.stated_error(replace(release(), privacy={"measured_error": stated}))


def test_a_query_names_the_damaged_field(run, tmp_path):
    dpgh.write_tree(replace(release(), privacy={"measured_error": 7}), tmp_path / "t.json")
    assert_refused(run("dpgh", "query", "t.json", "a", "b"), "privacy.measured_error")
