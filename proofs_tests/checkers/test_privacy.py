import random
from math import exp, log
from statistics import median

import pytest
from scipy.stats import multinomial

import dpgh
from dpgh_check import check_privacy
from dpgh_check.privacy.bets import EventCounts
from dpgh_check.privacy.claims import PrivacyClaim
from dpgh_check.targets import ours
from proofs_tests import mechanisms
from proofs_tests.benchmarks.auditor import CELLS, bound
from proofs_tests.mechanisms import PAIR, laplace, total
from proofs_tests.zoo import leaks

slow = pytest.mark.slow


def verdicts(report):
    return {check.name.partition(" ")[2]: check.verdict for check in report.checks}


@pytest.mark.parametrize("seeds", [2, pytest.param(20, marks=slow)])
def test_scale_one_is_refuted_without_a_pair(seeds):
    reports = [
        check_privacy(mechanisms.unit_cut, "st-cut", epsilon=1, samples=20_000, seed=seed)
        for seed in range(seeds)
    ]
    assert sum(report.verdict == "violation" for report in reports) >= 0.9 * seeds
    assert all(report.checks[0].figures["epsilon_lower_bound"] <= 2 for report in reports)


@pytest.mark.parametrize(
    ("target", "problem", "epsilon", "pair", "audits"),
    [
        (mechanisms.geometric_value, "values", 1, PAIR, 60),
        pytest.param(mechanisms.geometric_value, "values", 1, PAIR, 200, marks=slow),
        pytest.param(mechanisms.unit_cut, "st-cut", 2, PAIR, 200, marks=slow),
        pytest.param(mechanisms.one_value, "values", 1, PAIR, 200, marks=slow),
        pytest.param(mechanisms.unit_cut, "st-cut", 2, None, 200, marks=slow),
    ],
)
def test_false_alarms_stay_within_alpha(target, problem, epsilon, pair, audits):
    """The loss is exactly ε. A rate of 0.05 passes 18 alarms in 200 once in 170 times."""
    settings = {"epsilon": epsilon, "alpha": 0.05, "pair": pair, "float_bits": False}
    reports = [
        check_privacy(target, problem, samples=1500, seed=s, **settings) for s in range(audits)
    ]
    assert sum(report.verdict == "violation" for report in reports) <= 18 * audits // 200
    assert median(r.checks[0].figures["epsilon_lower_bound"] for r in reports) > 0.5 * epsilon


@pytest.mark.parametrize(("delta", "other"), [(0, 0.3), (0.02, 0.3), (0.1, 0)])
def test_the_bound_has_exact_coverage(delta, other):
    """Summed over every outcome of 50 calls, for an event at the very edge of the claim."""
    calls, alpha = 50, 0.2
    p = exp(0.7) * other + delta
    outcomes = [
        (hits, n - hits, k, calls - n - k)
        for n in range(calls + 1)
        for hits in range(n + 1)
        for k in range(calls - n + 1)
        if EventCounts([hits, k], [n, calls - n]).refute(PrivacyClaim(0.7, delta), 0.7, alpha, True)
    ]
    wrong = multinomial.pmf(outcomes, calls, [p / 2, (1 - p) / 2, other / 2, (1 - other) / 2]).sum()
    assert alpha / (20 if not delta else 2000) < wrong <= alpha


@pytest.mark.parametrize(
    ("calls", "peers"),
    [(10**4, (0.88, 1.68, 1.14)), pytest.param(10**5, (0.96, 1.95, 1.68), marks=slow)],
)
def test_bounds_match_the_better_peer(calls, peers):
    for (_, epsilon, target, problem), peer in zip(CELLS, peers, strict=True):
        assert median(bound(target, problem, epsilon, calls, s) for s in range(3)) >= peer - 0.03


@pytest.mark.parametrize(
    ("problem", "pair"), [("st-cut", None), ("st-cut", PAIR), ("values", None)]
)
@pytest.mark.parametrize("samples", [200, 333, 3001])
def test_samples_count_every_call(problem, pair, samples):
    seeds = []

    def target(n, edges, seed):
        seeds.append(seed)
        return [0] if problem == "st-cut" else mechanisms.one_value(n, edges, seed)

    check_privacy(target, problem, epsilon=0.1, samples=samples, pair=pair, seed=0)
    assert len(seeds) == len(set(seeds)) == samples


def test_a_small_budget_is_inconclusive():
    for epsilon, samples in ((1, 20), (6, 2000)):
        report = check_privacy(
            mechanisms.unit_cut, "st-cut", epsilon=epsilon, samples=samples, seed=0
        )
        assert report.verdict == "inconclusive"


@pytest.mark.parametrize("target", [lambda n, edges: 1 / 0, lambda n, edges: "a cut"])
def test_no_pass_without_answers(target):
    assert (
        check_privacy(target, "st-cut", epsilon=1, samples=2000, seed=0).verdict == "inconclusive"
    )


def test_float_bits_are_a_check_of_their_own():
    settings = {"epsilon": 1, "samples": 8000, "pair": PAIR, "seed": 0}
    report = check_privacy(leaks.float_noise, "values", **settings)
    assert verdicts(report) == {"privacy": "pass", "float bits": "violation"}
    assert (
        check_privacy(leaks.float_noise, "values", float_bits=False, **settings).verdict == "pass"
    )


def test_delta_excuses_a_rare_leak_and_no_more():
    def target(n, edges, seed):
        coins = random.Random(seed)
        return (
            1000 + total(edges)
            if coins.random() < 0.05
            else round(total(edges) + laplace(coins, 1))
        )

    def verdict(delta):
        return check_privacy(
            target, "values", epsilon=1, delta=delta, samples=20_000, pair=PAIR, seed=0
        ).verdict

    assert [verdict(0), verdict(0.01), verdict(0.05)] == ["violation", "violation", "pass"]


def test_a_plain_event_is_preferred_to_a_fitted_score():
    report = check_privacy(ours.exact_st_cut, "st-cut", epsilon=0.5, samples=2500, seed=0)
    assert report.checks[0].witness["event"].startswith(("the side is", "[2 is in", "the size"))


def test_a_leak_late_in_a_long_output():
    def target(n, edges, seed):
        coins = random.Random(seed)
        return [total(edges) if i == 70 else coins.randrange(99) for i in range(100)]

    assert (
        check_privacy(target, "values", epsilon=1, samples=1000, pair=PAIR, seed=0).verdict
        == "violation"
    )


def test_a_leak_in_shape_and_weight_together():
    """The shape is a fair coin and the weight is symmetric; only their combination tells."""

    def target(n, edges, seed):
        coins = random.Random(seed)
        centre, noise = coins.choice((0, 1)), coins.gauss(0, 1)
        weight = abs(noise) * (1 if centre else -1) if total(edges) else noise
        return [(centre, v, round(weight, 3)) for v in range(n) if v != centre]

    [check] = check_privacy(target, "gomory-hu", epsilon=1, samples=4000, pair=PAIR, seed=0).checks[
        :1
    ]
    assert check.verdict == "violation"
    assert check.figures["epsilon_lower_bound"] > log(10)


@pytest.mark.parametrize("problem", ["st-cut", "isolating-cuts", "gomory-hu"])
def test_an_exact_cut_is_too_accurate(problem):
    target = getattr(ours, f"exact_{problem.replace('-', '_')}")
    report = check_privacy(target, problem, epsilon=0.5, samples=2500, seed=0)
    assert verdicts(report) == {"privacy": "violation", "lower bound": "violation"}


def test_the_lower_bound_is_tight_and_raises_no_alarm():
    """On these graphs noise of scale 1 misplaces a vertex with probability exactly 1/(2e)."""
    report = check_privacy(
        mechanisms.unit_cut, "st-cut", epsilon=1, samples=20_000, alpha=0.05, seed=0
    )
    assert report.checks[-1].verdict == "pass"
    assert report.checks[-1].figures["epsilon_lower_bound"] > 0.7


@pytest.mark.parametrize(
    ("edges", "vertices", "words"),
    [
        ([(0, 1, 1.5)], 4, "differs by 1.5"),
        ([(0, 1, 1), (1, 2, 1)], 4, "2 pairs differ"),
        ([], 4, "0 pairs differ"),
        ([(0, 1, 1)], 5, "same vertices"),
    ],
)
def test_a_pair_must_be_neighbours_of_the_kind_named(edges, vertices, words):
    pair = mechanisms.EMPTY, dpgh.Graph.from_edges(edges, range(vertices))
    with pytest.raises(dpgh.InputError, match=words):
        check_privacy(mechanisms.one_value, "values", epsilon=1, pair=pair, neighbours="edge")
