"""Audits of nested outputs, other neighbours and larger graphs, and what a pass may claim."""

from math import nan
from random import Random

import networkx
import pytest
from hypothesis import assume

from dpgh_check import check_privacy, options, recheck_report
from dpgh_check.problems import named
from proofs_tests.benchmarks import power
from proofs_tests.literature import graphs
from proofs_tests.mechanisms import PAIR, geometric, geometric_value, laplace, total


def audit(target, problem="values", **options):
    report = check_privacy(target, problem, **{"epsilon": 1, "samples": 2000, "seed": 0, **options})
    return report.checks[0]


def shuffled(coins, items):
    return coins.sample(items, len(items))


def _clusters(n, joined, coins):
    labels = [coins.randrange(3) for _ in range(n)]
    labels[3] = labels[2] if joined else labels[3]
    return [{v for v in range(n) if labels[v] == label} for label in shuffled(coins, [0, 1, 2])]


# Each hides one true bit in an output that otherwise hardly ever repeats.
HIDDEN = {
    "a boolean": lambda bit, coins: [coins.random(), [coins.random(), bool(bit)]],
    "a string": lambda bit, coins: {"x": coins.random(), "kind": ["few", "many"][bit]},
    "a numeral": lambda bit, coins: f"{coins.random()} then {bit + coins.random():.4f}",
    "a member": lambda bit, coins: {*map(str, coins.sample(range(99), 9)), "ab"[bit]},
    "a key": lambda bit, coins: {coins.randrange(9): coins.random(), (bit, "k"): coins.random()},
    "a record": lambda bit, coins: shuffled(
        coins, [(u, v, coins.random() + bit * (u == 2)) for v in range(4) for u in range(v)]
    ),
    "a cluster": lambda bit, coins: [coins.random(), _clusters(4, bit, coins)],
    "parity": lambda bit, coins: [2 * coins.randrange(10**6) + bit, coins.random()],
    "a late number": lambda bit, coins: [
        *(coins.random() for _ in range(299)),
        bit + coins.random(),
    ],
}


@pytest.mark.parametrize("kind", HIDDEN)
def test_a_leak_inside_a_nested_output_is_found_and_found_again(kind, tmp_path):
    def target(n, edges, seed):
        return HIDDEN[kind](len(edges), Random(seed))

    options = {"epsilon": 1, "samples": 1200, "pair": PAIR, "alpha": 0.001, "float_bits": False}
    report = check_privacy(target, "values", seed=0, **options)
    assert report.verdict == "violation"
    (tmp_path / "report.json").write_text(report.to_json())
    assert recheck_report(tmp_path / "report.json", target, seed=1).verdict == "violation"


def test_ints_and_floats_have_the_same_features():
    describe = named("values").features(type("Case", (), {"n": 3}), (1, 2))
    whole, floats = describe((2, 0, 1)), describe((2.0, 0.0, 1.0))
    assert whole.pop("the list of types") != floats.pop("the list of types")
    assert whole == floats


def test_the_order_in_which_a_set_was_filled_is_no_leak():
    assert audit(lambda n, edges: set([0, 8][:: 1 if edges else -1]), pair=PAIR).verdict == "pass"


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda n: [0, 0, 0, 0][n], "IndexError"),
        (lambda n: [nan, [float("inf")]], "nothing but NaN"),
        (lambda n: {"degrees": None}, "nothing but NaN, infinity or None"),
        (lambda n: [1, object()], "cannot be looked into"),
        (lambda n: networkx.empty_graph(n).degree, "DegreeView, which cannot be looked into"),
        (lambda n: assume(False), "skipped every pair"),
    ],
)
def test_no_pass_on_what_was_not_seen(answer, cause):
    check = audit(lambda n, edges: answer(n))
    assert check.verdict == "inconclusive"
    assert cause in check.summary


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "answers",
    [
        [(1e308, -1e308), (-1e308, 5e-324), (1e308, 1e308), (10**400, 0)],
        [1, "a", [1], {"a": 1}, {"a": "b"}, {"a": [1]}, [[1], 2], None, [(0, 1, "x")], {0.5: 1}],
    ],
)
def test_odd_answers_that_ignore_the_graph_pass(answers):
    assert audit(lambda n, edges, seed: Random(seed).choice(answers), pair=PAIR).verdict == "pass"


def test_no_pass_when_a_total_leak_would_likely_get_by():
    assert "even on a total leak" in audit(geometric_value, samples=140).summary
    assert audit(geometric_value, samples=200).verdict == "pass"
    for seed in range(5):
        assert audit(lambda n, edges: len(edges), samples=200, seed=seed).verdict == "violation"


def test_a_tree_without_numbers_is_no_pass():
    check = audit(lambda n, edges: [(0, v, nan) for v in range(1, n)], "gomory-hu")
    assert check.verdict == "inconclusive"


def test_a_pass_names_only_the_graphs_that_were_answered():
    def target(n, edges, epsilon, seed):
        if n > 8:
            raise MemoryError("too large")
        return geometric_value(n, edges, epsilon, seed)

    check = audit(target, samples=6000)
    assert (check.verdict, check.figures["neighbours"]) == ("pass", "edge")
    assert check.figures["max_vertices"] <= 8
    assert "of 16 vertices (an error: MemoryError: too large)" in str(check)
    assert "would likely have refuted a loss of" in str(check)


def test_a_skipped_graph_is_no_leak():
    def target(n, edges, epsilon, seed):
        assume(edges)
        return geometric_value(n, edges, epsilon, seed)

    check = audit(target)
    assert check.verdict == "pass"
    assert "skipped" in str(check)


def test_a_cut_that_gives_only_its_value_can_pass():
    def target(n, edges, epsilon, seed):
        return geometric_value(n, edges, epsilon, seed)

    assert check_privacy(target, "st-cut", epsilon=0.5, samples=2500, seed=0).verdict == "pass"


def test_each_relation_has_its_own_verdict():
    def count(n, edges, seed):
        return len(edges) + geometric(Random(seed), 1)

    assert audit(graphs.spanning_tree, max_vertices=5).verdict == "violation"
    assert audit(graphs.spanning_tree, max_vertices=5, neighbours="weight").verdict == "pass"
    assert audit(count).verdict == "pass"
    check = audit(count, neighbours="vertex")
    assert (check.verdict, check.witness["neighbours"]) == ("violation", "vertex")
    assert "vertex neighbours" in check.summary


def test_options_reach_larger_graphs():
    def target(n, edges, seed):
        return len(edges) + geometric(Random(seed), 1) * (n <= 20)

    assert audit(target).verdict == "pass"
    for more in ({"max_vertices": 21}, {"thorough": True}, {"graph": networkx.path_graph(50)}):
        assert audit(target, **more).verdict == "violation", more


def test_thorough_makes_four_times_the_calls(monkeypatch):
    def calls(**options):
        made = []
        check_privacy(lambda n, edges: made.append(n) or 0, "values", epsilon=1, seed=0, **options)
        return len(made)

    assert options.PRIVACY_SAMPLES == 50_000
    monkeypatch.setattr("dpgh_check.privacy.check.PRIVACY_SAMPLES", 2000)
    assert calls() <= 2000 < 3 * 2000 < calls(thorough=True) <= 4 * 2000
    assert calls(thorough=True, samples=2000) <= 2000


def test_a_synthetic_graph_is_watched_pair_by_pair():
    def synthetic(scale):
        def target(n, edges, seed):
            coins, true = Random(seed), {(u, v): w for u, v, w in edges}
            ends = shuffled(coins, [(u, v) for v in range(n) for u in range(v)])
            return [(v, u, round(true.get((u, v), 0) + laplace(coins, scale), 2)) for u, v in ends]

        return audit(target, "synthetic-graph", pair=PAIR)

    assert [synthetic(1).verdict, synthetic(0.4).verdict] == ["pass", "violation"]


def test_a_rare_total_leak_is_found_beside_an_honest_bulk():
    def target(n, edges, seed):
        coins = Random(seed)
        noise = laplace(coins, 1) if coins.random() > 0.015 else 0
        return [total(edges) + noise]

    check = audit(target, samples=30_000, max_vertices=5, float_bits=False)
    assert check.verdict == "violation"
    assert check.witness["hits"][1] == 0


def test_integer_noise_at_a_small_epsilon():
    assert power.refuted("degrees", 0.25, 0.5, range(1)) == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", power.MECHANISMS)
@pytest.mark.parametrize("epsilon", [0.25, 4])
def test_a_twofold_overspend_is_refuted(name, epsilon):
    assert power.refuted(name, epsilon, 2 * epsilon, range(20)) >= 18


@pytest.mark.slow
def test_false_alarms_of_old_and_new_mechanisms_stay_within_alpha():
    """A rate of 0.05 gives more than 18 alarms in 200 once in 170 times."""
    assert sum(power.honest_audit(number).verdict == "violation" for number in range(200)) <= 18


def test_noise_whose_width_follows_the_graph():
    assert audit(graphs.triangles_by_local_sensitivity, samples=None).verdict == "violation"
