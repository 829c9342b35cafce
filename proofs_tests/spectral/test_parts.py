"""The pieces that only process noisy values."""

from fractions import Fraction
from itertools import combinations, product

import networkx
import numpy as np
import pytest
import sympy
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dpgh import GridGraph
from dpgh.cuts.pruning import pruned
from dpgh.methods.spectral import bounds, certificate, eigen
from dpgh.methods.spectral.evidence import nearby_partitions
from dpgh.methods.spectral.fitting import fitted

pytestmark = pytest.mark.usefixtures("same_examples")

seeded = settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
SCALE = 1000


def symmetric(matrix):
    upper = np.triu(matrix, 1)
    return upper + upper.T


def with_noise(weights, seed=0):
    noise = np.random.default_rng(seed).laplace(0, SCALE, weights.shape)
    return symmetric(np.rint(SCALE * weights + noise).astype(np.int64))


@st.composite
def matrices(draw):
    n = draw(st.integers(1, 6))
    entries = draw(st.lists(st.integers(-60, 60), min_size=n * n, max_size=n * n))
    return symmetric(np.array(entries).reshape(n, n))


@settings(seeded, max_examples=40)
@given(matrices())
def test_the_enclosure_holds_in_exact_arithmetic(matrix):
    low, high = eigen.enclosure(matrix.astype(float))
    roots = sympy.Matrix(matrix).charpoly().sqf_part()
    assert roots.count_roots(sympy.Rational(low), sympy.Rational(high)) == roots.degree()


def test_the_enclosure_of_a_large_matrix_is_tight_and_needs_no_good_estimate(monkeypatch):
    matrix = with_noise(np.zeros((400, 400))) / SCALE
    least, *_, largest = np.linalg.eigvalsh(matrix)
    low, high = eigen.enclosure(matrix)
    assert 1.2 * least < low < least < largest < high < 1.2 * largest
    monkeypatch.setattr(eigen, "extreme_pairs", lambda _: (np.zeros(2), None))
    low, high = eigen.enclosure(matrix)
    assert low < least < largest < high


def test_the_rounding_allowance_covers_the_largest_size():
    n = bounds.MOST_VERTICES
    assert 1 + Fraction(2 * n * n + 8 * n, 2**53) < eigen.ROUNDING


@settings(seeded, max_examples=60)
@given(matrices(), st.sampled_from([1, 10**30]), st.sampled_from([Fraction(1, 3), 4, 20]))
def test_the_fit_and_its_range_of_cuts_hold_for_any_matrix(matrix, factor, scale):
    noisy, n = matrix.astype(object) * factor if factor > 1 else matrix, len(matrix)
    fit = fitted(noisy.copy(), Fraction(scale * factor), 1, match_total=True)
    kept = np.zeros_like(noisy)
    kept[fit.graph.u, fit.graph.v] = fit.graph.w
    assert (kept + kept.T + fit.residual == noisy).all()
    assert (fit.graph.w > 0).all()
    assert (fit.graph.w <= noisy[fit.graph.u, fit.graph.v]).all()
    assert fit.residual.max() <= bounds.threshold(n, fit.scale)
    low, high = certificate.cut_range(fit)
    for side in map(np.array, product([False, True], repeat=n)):
        assert low <= fit.residual[np.ix_(side, ~side)].sum() <= high


def test_noise_alone_leaves_almost_no_edge():
    fit = fitted(with_noise(np.zeros((300, 300))), Fraction(SCALE), SCALE, match_total=True)
    assert len(fit.graph.w) < 5


@pytest.mark.parametrize(("clique", "light"), [(0, 2), (100, 0.25)])
def test_weight_below_the_threshold_is_restored_where_it_was(clique, light):
    """The lighter block is far inside the whole spectrum, and shows only between the cliques."""
    part = np.arange(320) // 80
    weights = np.where(part[:, None] == part, clique, light * (part[:, None] + part == 1))
    graph = fitted(with_noise(weights), Fraction(SCALE), SCALE, match_total=False).graph
    between = np.zeros((4, 4))
    np.add.at(between, (part[graph.u], part[graph.v]), graph.w / (SCALE * light * 80 * 80))
    assert 0.4 < between[0, 1] < 1.2
    assert between[:2, 2:].sum() + between[2, 3] < 0.2


@pytest.mark.parametrize("terms", [1, 2, 30])
@pytest.mark.parametrize("scale", [Fraction(1, 2), Fraction(7)])
def test_the_tail_bound_holds_for_the_exact_law(scale, terms):
    one = np.exp(-np.abs(np.arange(-300, 301)) / float(scale))
    law = np.ones(1)
    for _ in range(terms):
        law = np.convolve(law, one / one.sum())
    for log_odds in (1, 4, 12):
        beyond = law[300 * terms + bounds.noise_sum(scale, terms, Fraction(log_odds)) + 1 :].sum()
        assert 0 < beyond <= np.exp(-log_odds)


def sides_and_weights(edges):
    tree = networkx.Graph([edge[:2] for edge in edges])
    for a, b, weight in edges:
        rest = networkx.restricted_view(tree, [], [(a, b)])
        yield frozenset(networkx.node_connected_component(rest, 0)), weight


@seeded
@given(st.data())
def test_a_pruned_tree_answers_with_the_lightest_cut_on_offer(data):
    n, weights = data.draw(st.integers(2, 8)), st.integers(0, 9)
    edges = [(data.draw(st.integers(0, v - 1)), v, data.draw(weights)) for v in range(1, n)]
    degrees = data.draw(st.dictionaries(st.integers(0, n - 1), weights))
    alone = [(frozenset(range(n)) - {v} if v else frozenset({0}), w) for v, w in degrees.items()]
    offered = {*sides_and_weights(edges), *alone}
    chosen = set(sides_and_weights(pruned(edges, degrees)))
    assert len(chosen) == n - 1
    assert chosen <= offered
    for s, t in combinations(range(n), 2):
        lightest = [min(w for S, w in cuts if (s in S) != (t in S)) for cuts in (chosen, offered)]
        assert lightest[0] == lightest[1]


def test_runs_follow_the_heavy_edges_whatever_the_numbering():
    names = np.random.default_rng(0).permutation(100)
    light = [(names[v], names[v + 7], 1) for v in range(93)]
    ring = [(names[v - 1], names[v], 50 + v) for v in range(100)]
    short, long = nearby_partitions(GridGraph.from_edges(100, light + ring))
    for label, length in ((short, 4), (long, 15)):
        assert np.bincount(label).max() == length
        assert np.count_nonzero(np.diff(label[names])) <= 100 // length + 1
