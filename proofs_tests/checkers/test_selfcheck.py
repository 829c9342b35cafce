"""The probes of `all dpgh` pass on the reference, and catch a fault of each kind planted in it.

The probes of noise are unseeded on purpose. Their α here is 10⁻¹², and each planted fault is so
large that it is missed less often still.
"""

import inspect
import random
import secrets
from dataclasses import replace

import numpy as np
import pytest

import dpgh
import dpgh_check
from dpgh import baselines, release, setting
from dpgh.cli.main import cli
from dpgh.cuts import grid, tree_error
from dpgh.cuts.lightest import Joins
from dpgh.cuts.shape import weighted_by
from dpgh.kernel import bits, charges, ledger, source
from dpgh.methods import measured_error
from dpgh_check.report import Report
from dpgh_check.selfcheck.check import probe
from dpgh_check.selfcheck.ledger import MEASUREMENTS
from dpgh_check.selfcheck.randomness import scales_in_use
from dpgh_check.selfcheck.releases import RELEASES

USUAL_SCALE = str(2 * 10**6)


def check(kind, subject):
    return probe(kind, subject, 1e-12, 0)


def assert_caught(kind, subject, words):
    found = check(kind, subject)
    assert found.verdict == "violation", found
    assert words in found.summary, found


@pytest.fixture
def plant(monkeypatch):
    """Replace `owner.name` by a function that is given the original first."""

    def replace(owner, name, faulty):
        original = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, **k: faulty(original, *a, **k))

    return replace


def test_every_private_function_command_and_method_is_probed():
    public = [getattr(package, name) for package in (dpgh, baselines) for name in package.__all__]
    seeded = [
        f for f in public if inspect.isfunction(f) and "seed" in inspect.signature(f).parameters
    ]
    expected = {function.__name__ for function in seeded}
    for name, command in cli.commands.items():
        options = {option.name: option for option in command.params}
        if "method" in options:
            methods = set(options["method"].type.choices) - {"exact"}
            expected |= {f"{f} {m}" for m in methods for f in ("private_tree", f"dpgh {name}")}
        elif "epsilon" in options:
            expected.add(f"dpgh {name}")
    assert expected - {"private_tree"} | {"global_cut with delta"} == set(RELEASES)
    measuring = {name for name in vars(dpgh.SecretGraph) if name.startswith(("noisy_", "choose_"))}
    assert measuring == set(MEASUREMENTS)


@pytest.mark.parametrize(
    ("kind", "subject"),
    [
        *((kind, name) for name in RELEASES for kind in ("unseeded", "record")),
        *{each.answer: ("accuracy", name) for name, each in RELEASES.items()}.values(),
        ("budget", "private_cut"),
        ("budget", "all_pairs_values"),
        ("measured error", "private_tree auto"),
        ("tree error", "SecretGraph"),
        ("law", "uniform"),
        ("law", "heavy pairs"),
        ("copies", "NoiseSource"),
        ("sampler", f"{2**70}/3"),
    ],
)
def test_the_reference_passes(kind, subject):
    found = check(kind, subject)
    assert found.verdict == "pass", found


def test_the_scales_span_what_releases_use():
    scales = scales_in_use()
    for bits_of_size in range(8, 56, 8):
        assert any(2**bits_of_size <= scale < 2 ** (bits_of_size + 8) for scale in scales)
    assert any(scale < 2**50 < scale.numerator for scale in scales)


@pytest.mark.parametrize("name", RELEASES)
def test_a_tripled_epsilon(name, plant):
    for module in (release, baselines):
        plant(module, "prepare", lambda real, g, eps, *a, **k: real(g, 3 * eps, *a, **k))
    assert_caught("budget", name, "records ε")
    plant(setting.Setting, "record", lambda old, s, *a: {**old(s, *a), "epsilon": s.epsilon / 3})
    assert_caught("budget", name, "spends more than its ε")


def test_a_release_that_is_made_twice(plant):
    plant(dpgh, "private_cut", lambda cut, *a, **k: [cut(*a, **k), cut(*a, **k)][1])
    assert_caught("budget", "dpgh cut", "more than the release records")


def test_rounding_that_moves_a_weight_by_two_steps(monkeypatch):
    monkeypatch.setattr(grid, "to_grid", lambda weight, resolution: round(weight * resolution))
    assert_caught("budget", "private_cut", "but pays")


def test_a_record_that_holds_a_secret(plant):
    def record(original, self, method):
        return {**original(self, method), "edges": len(self.graph.edges)}

    plant(setting.Setting, "record", record)
    assert_caught("budget", "private_cut", "another release, in privacy")


@pytest.mark.parametrize("name", RELEASES)
def test_a_fallback_to_a_fixed_seed(name, plant):
    plant(setting, "NoiseSource", lambda new, seed: new(seed or 0))
    assert_caught("unseeded", name, "seeds its noise")


def test_a_fallback_to_a_small_fresh_seed(plant):
    plant(setting, "NoiseSource", lambda new, seed: new(seed or secrets.randbits(16)))
    assert_caught("unseeded", "private_cut", "seeds its noise")


def test_a_fixed_seed_deep_in_the_bits(plant):
    plant(bits.RandomBits, "__init__", lambda start, self, seed: start(self, seed or 0))
    assert_caught("unseeded", "private_cut", "the same release")


def test_bits_from_a_generator_that_is_not_the_systems(plant):
    plant(bits, "_system_bits", lambda _, width: random.getrandbits(width))
    assert_caught("sampler", USUAL_SCALE, "random bytes")


def halved(draw, stream, scale, count):
    return draw(stream, scale / 2, count)


def through_single_precision(draw, stream, scale, count):
    return draw(stream, scale, count).astype(np.float32).astype(np.int64)


def tiled(draw, stream, scale, count):
    return np.resize(draw(stream, scale, min(count, 2**16)), count)


@pytest.mark.parametrize(
    ("fault", "applies", "words"),
    [
        (halved, lambda scale, count: scale > 1000, "singly"),
        (halved, lambda scale, count: scale > 1000 and count == 1, "singly"),
        (halved, lambda scale, count: scale > 1000 and count >= 64, "in batches"),
        (through_single_precision, lambda scale, count: scale > 1000, "modulo"),
        (tiled, lambda scale, count: count > 2**16, "in batches"),
    ],
    ids=["large scales", "single values", "batches", "low bits", "long batches"],
)
def test_a_sampler_that_is_wrong_only_in_places(fault, applies, words, plant):
    def sample(draw, stream, scale, count):
        return (
            fault(draw, stream, scale, count)
            if applies(scale, count)
            else draw(stream, scale, count)
        )

    plant(source, "laplace_noise", sample)
    assert_caught("sampler", str(2 * 10**9), words)


def test_mechanisms_with_too_little_noise(plant):
    plant(dpgh.NoiseSource, "noisy_min_cut", lambda cut, *a: cut(*a[:-1], a[-1] / 2))
    assert_caught("law", "private_cut", "the law expects")
    plant(source, "exponential_choice", lambda choose, *a: choose(*a[:-1], a[-1] / 2))
    assert_caught("law", "choose", "the law expects")
    plant(source.sparse, "keeps", lambda *_: True)
    assert_caught("law", "heavy pairs", "the law expects")


def test_a_global_cut_that_ignores_the_graph(plant):
    plant(dpgh.NoiseSource, "global_cut", lambda *_: frozenset({1}))
    assert_caught("accuracy", "global_cut with delta", "without noise")


def test_a_charge_that_is_too_low(plant):
    plant(charges, "every_pair", lambda charge, n, count: charge(n, min(count, 1)))
    assert_caught("refusals", "SecretGraph", "the ledger let")
    assert_caught("budget", "all_pairs_values", "but pays")


def test_a_ledger_that_forgets(plant):
    plant(ledger, "worst_pair", lambda worst, n, paid: worst(n, paid[-1:]))
    assert_caught("refusals", "SecretGraph", "the ledger let")


def test_a_search_for_the_worst_pair_that_stops_early(plant):
    plant(ledger, "_paid", lambda paid, *a: paid(*a)[:1])
    assert_caught("worst pair", "SecretGraph", "were entered as")


def test_a_fork_that_keeps_buffered_bits(monkeypatch):
    monkeypatch.setattr(bits, "_spare_words", [])  # the hook empties another list
    assert_caught("copies", "NoiseSource", "a forked process")


def test_a_choice_that_settles_for_the_cheapest(plant):
    plant(source, "exponential_choice", lambda _, __, costs, scale: costs.index(min(costs)))
    assert_caught("law", "choose among many", "the law expects")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"private": True}, "not private"),
        ({"resolution": 7}, "resolution 7"),
        ({"guarantee": {"max_cut_error": 0}}, "is proved"),
    ],
)
def test_a_record_that_is_not_so(change, words, plant):
    plant(setting.Setting, "privacy", lambda privacy, *a, **k: privacy(*a, **k) | change)
    assert_caught("record", "private_isolating_cuts", words)


def test_a_certificate_that_is_too_small(plant):
    plant(setting.Setting, "certified", lambda certified, s, method, _: certified(s, method, 0))
    assert_caught("accuracy", "synthesize", "its own guarantee")


def test_a_measured_error_without_its_margin(monkeypatch):
    monkeypatch.setattr(measured_error, "margin", lambda scale, beta: 0)
    assert_caught("measured error", "private_tree auto", "more than its measured error")


def test_a_record_without_its_measured_error(plant):
    plant(setting.Setting, "measured", lambda _, s, method, error: s.privacy("gomory-hu", method))
    assert_caught("measured error", "private_tree paper", "states no measured error")


def test_a_tree_error_that_looks_only_at_the_ends_of_edges(plant):
    def at_ends(_, graph, exact, shape, weights):
        true, cuts = Joins(graph.n, exact), weighted_by(graph, shape)
        gaps = [(w, cut, true.lightest(a, b)) for w, (a, b, cut) in zip(weights, cuts, strict=True)]
        return max(max(abs(w - least), cut - least) for w, cut, least in gaps)

    plant(tree_error, "worst_error", at_ends)
    assert_caught("tree error", "SecretGraph", "not by")


def test_an_exact_tree_that_is_wrong_only_on_larger_graphs(plant):
    def tree(exact_tree, graph):
        return exact_tree(replace(graph, edges=graph.edges[:60]))

    plant(dpgh, "exact_tree", tree)
    assert_caught("shortcuts", "exact_tree", "not a minimum cut")


def test_the_wrong_side_and_its_recheck(monkeypatch, tmp_path):
    cut = dpgh.private_cut
    monkeypatch.setattr(dpgh, "private_cut", lambda g, s, t, *a, **k: cut(g, t, s, *a, **k))
    found = check("accuracy", "private_cut")
    assert found.verdict == "violation"
    (tmp_path / "report.json").write_text(Report([found]).to_json(), "utf-8")
    assert dpgh_check.recheck_report(tmp_path / "report.json").verdict == "pass"  # in a new process
