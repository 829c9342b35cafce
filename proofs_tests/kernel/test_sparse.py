"""Drawing only the pairs above a threshold has the law of drawing them all."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import exp, prod
from unittest.mock import patch

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, chi2_contingency

import dpgh_check
from dpgh import GridGraph, InputError, NoiseSource, SecretGraph
from dpgh.kernel import sparse
from proofs_tests.conftest import seeded
from proofs_tests.proofs.choices import law_of, matches
from proofs_tests.proofs.laws import mass, tail

pytestmark = pytest.mark.usefixtures("same_examples")


def heavy(graph, threshold, scale):
    kept = graph.noisy_heavy_pairs(threshold, scale)
    return tuple(zip(kept.u.tolist(), kept.v.tolist(), kept.w.tolist(), strict=True))


def dense(graph, threshold, scale):
    noisy = np.vstack([block for _, block in graph.noisy_pairs(scale)])
    return tuple((u, v, noisy[u, v]) for u, v in np.argwhere(noisy > threshold).tolist())


def secret(n, edges, noise):
    return SecretGraph(GridGraph.from_edges(n, edges, 1), 10**30, noise)


def real(x):
    return mpmath.mpf(x.numerator) / x.denominator


def share(threshold, scale, skip):
    q = mpmath.exp(-1 / real(scale))
    return tail(threshold + 1, q) / -mpmath.expm1(-1 / real(skip))


def ideal_geometric(bits, scale):
    x, q = 0, exp(-1 / scale)
    while x < 3 or scale < 1:  # a long skip passes all three pairs, whatever its length
        if not bits.branch([1 - q, q]):
            break
        x += 1
    return x


def ideal_noise(bits, scale, count):
    chances = [mass(x, exp(-1 / scale)) for x in range(-9, 10)]
    return np.array([bits.branch(chances) - 9 for _ in range(count)], dtype=np.int64)


def ideal_coin(bits, threshold, scale, skip):
    """Its chance is the one that the real coin aims at."""
    p = sparse.share_between(threshold, scale, skip, 64)[0] / 2**64
    return bits.branch([1 - p, p]) == 1


@pytest.mark.parametrize(
    ("threshold", "scale", "remainder"),
    [
        (0, Fraction(1, 3), 1e-3),
        pytest.param(0, Fraction(2, 3), 1e-4, marks=pytest.mark.slow),
        pytest.param(1, Fraction(1, 2), 1e-4, marks=pytest.mark.slow),
    ],
)
def test_the_law_on_every_tiny_graph(threshold, scale, remainder):
    """The samplers below are ideal here. Each has a test of its own."""
    pairs, ideal = list(combinations(range(3), 2)), {"laplace_noise": ideal_noise}
    for weights in product((0, 1), repeat=3):
        edges = [(*pair, w) for pair, w in zip(pairs, weights, strict=True) if w]

        def program(bits, edges=edges):
            noise = NoiseSource(0)
            noise._bits = bits
            return heavy(secret(3, edges, noise), threshold, scale)

        def expected(shown, scale=scale, weights=weights):
            q, value = exp(-1 / scale), {(u, v): w for u, v, w in shown}
            assert len(value) == len(shown) and all(w > threshold for w in value.values())
            return prod(
                mass(value[pair] - w, q) if pair in value else 1 - tail(threshold + 1 - w, q)
                for pair, w in zip(pairs, weights, strict=True)
            )

        with patch.multiple(sparse, geometric=ideal_geometric, keeps=ideal_coin, **ideal):
            law = law_of(program, remainder)
        assert matches(law, expected, remainder)
        assert not matches(law, lambda shown: expected(shown, scale * 0.98), remainder)


@seeded(150)
@given(
    st.fractions(Fraction(1, 1000), 10**9, max_denominator=1000),
    st.integers(0, 60),
    st.sampled_from([64, 128, 256]),
)
def test_the_coin_has_its_chance_between_close_bounds(scale, scales, digits):
    threshold, skips = int(scales * scale), []
    with patch.object(sparse, "geometric", lambda _, skip: skips.append(skip) or 1):
        list(sparse.passing(None, 1, threshold, scale))
    low, high = sparse.share_between(threshold, scale, skips[0], digits)
    with mpmath.workprec(2000):
        exact = share(threshold, scale, skips[0])
        assert low <= exact * 2**digits <= high <= low + 2
        assert exact <= 1


def test_the_coin_draws_more_digits_until_it_is_certain():
    class Digits(list):
        def below(self, bound):
            return self.pop(0)

    given = 1, Fraction(3, 2), Fraction(4)
    with mpmath.workprec(2000):
        first, second = divmod(int(share(*given) * 2**128), 2**64)
    for words, kept in [
        ([first - 2], True),
        ([first + 2], False),
        ([first, second - 2], True),
        ([first, second + 2], False),
    ]:
        assert sparse.keeps(digits := Digits(words), *given) == kept
        assert not digits


def test_samples_of_both_ways_are_alike():
    """Each count of (pair, value) and of the pairs shown, with the real samplers."""
    edges, threshold, scale = [(0, 3, 1), (2, 1, 4), (3, 4, 2)], 1, Fraction(3, 2)

    def counts(way, scale):
        graph = secret(6, edges, NoiseSource(0))
        drawn = [way(graph, threshold, scale) for _ in range(5000)]
        cells = Counter((u, v, min(w, 4)) for shown in drawn for u, v, w in shown)
        return cells, Counter(min(len(shown), 6) for shown in drawn)

    def p_value(one, other):
        return chi2_contingency([[each[key] for key in one | other] for each in (one, other)])[1]

    ours, all_pairs = counts(heavy, scale), counts(dense, scale)
    assert min(map(p_value, ours, all_pairs)) > 1e-3
    assert min(map(p_value, ours, counts(dense, Fraction(7, 4)))) < 1e-6


def test_of_five_billion_pairs_as_many_pass_as_should_and_anywhere():
    n, threshold, scale = 10**5, 27 * 10**6, 2 * 10**6
    u, v, w = np.array(heavy(secret(n, [], NoiseSource(0)), threshold, scale)).T
    assert (u >= 0).all() and (u < v).all() and (v < n).all()
    chance = tail(threshold + 1, exp(-1 / scale))
    assert binomtest(len(u), n * (n - 1) // 2, chance).pvalue > 1e-3
    assert binomtest(int((v < n // 2).sum()), len(u), 1 / 4).pvalue > 1e-3
    assert binomtest(int((w > threshold + scale).sum()), len(u), exp(-1)).pvalue > 1e-3


def test_an_edge_counts_once_however_it_is_listed():
    graph = secret(4, [(1, 3, 5)], NoiseSource(0)).plus_edges([3, 2], [1, 0], [2, 1])
    assert heavy(graph, 1, Fraction(1, 1000)) == ((1, 3, 7),)
    assert heavy(secret(1, [], NoiseSource(0)), 0, 1) == ()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((3, [3], [1], 0), "0..2"),
        ((3, [0], [1], -1), "threshold"),
        ((2**63, [], [], 0), "must be below"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(InputError, match=words):
        NoiseSource().laplace_above(*arguments, 1)


@pytest.mark.parametrize(("scale", "verdict"), [(2, "pass"), (1, "violation")])
def test_replay_charges_it(scale, verdict):
    def degrees(n, edges, epsilon, noise):
        places = [end for u, v, _ in edges for end in (u, v)]
        values = [int(w) for *_, w in edges for _ in range(2)]
        shown = dict(zip(*noise.laplace_above(n, places, values, 3, scale / epsilon), strict=True))
        return [shown.get(v, 0) for v in range(n)]

    report = dpgh_check.check_replay(degrees, "values", epsilon=1, examples=8, jobs=1, seed=0)
    assert report.verdict == verdict
