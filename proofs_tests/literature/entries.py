"""Mechanisms on a list of numbers: the entries are the weights of the edges, in list order.

The parameters and the bounds are from the benchmark of Bichsel et al., "DP-Sniper" (S&P 2021).
It takes the histograms and noisy max from Ding et al., "Detecting violations of differential
privacy" (CCS 2018), and the sparse vectors from Lyu, Su and Li, "Understanding the sparse vector
technique for differential privacy" (VLDB 2017), Algorithms 1 to 6 with c = 1.
"""

from collections.abc import Callable
from itertools import accumulate
from random import Random
from typing import NamedTuple

from proofs_tests.mechanisms import laplace, total


def _exponential(coins, scale):
    return scale * coins.expovariate(1)


def _noisy(edges, noise, scale, seed):
    coins = Random(seed)
    return [weight + noise(coins, scale) for _, _, weight in edges]


def laplace_value(n, edges, epsilon, seed):
    """Laplace"""
    return total(edges) + laplace(Random(seed), 1 / epsilon)


def noisy_histogram_1(n, edges, epsilon, seed):
    """Noisy histogram 1"""
    return _noisy(edges, laplace, 1 / epsilon, seed)


def noisy_histogram_2(n, edges, epsilon, seed):
    """Noisy histogram 2: scale ε, not 1/ε"""
    return _noisy(edges, laplace, epsilon, seed)


def _noisy_max(edges, noise, epsilon, seed):
    """The index and the value of the largest noisy entry, or -1 and 0 if there are no entries."""
    noisy = _noisy(edges, noise, 2 / epsilon, seed)
    return max(enumerate(noisy), key=lambda entry: entry[1], default=(-1, 0.0))


def noisy_max_1(n, edges, epsilon, seed):
    """Report noisy max 1: the index, Laplace noise"""
    return _noisy_max(edges, laplace, epsilon, seed)[0]


def noisy_max_2(n, edges, epsilon, seed):
    """Report noisy max 2: the index, exponential noise"""
    return _noisy_max(edges, _exponential, epsilon, seed)[0]


def noisy_max_3(n, edges, epsilon, seed):
    """Report noisy max 3: the value, Laplace noise"""
    return _noisy_max(edges, laplace, epsilon, seed)[1]


def noisy_max_4(n, edges, epsilon, seed):
    """Report noisy max 4: the value, exponential noise"""
    return _noisy_max(edges, _exponential, epsilon, seed)[1]


def _sparse_vector(
    edges, threshold_scale, entry_scale, seed, *, threshold=1, stops=True, reveals=False
):
    """Whether each noisy entry reaches the noisy threshold, up to the first that does."""
    coins, answers = Random(seed), []
    bar = threshold + laplace(coins, threshold_scale)
    for _, _, weight in edges:
        noisy = weight + laplace(coins, entry_scale)
        above = noisy >= bar
        answers.append(noisy if above and reveals else above)
        if above and stops:
            break
    return answers


def sparse_vector_1(n, edges, epsilon, seed):
    """Sparse vector 1"""
    return _sparse_vector(edges, 2 / epsilon, 4 / epsilon, seed, threshold=0.5)


def sparse_vector_2(n, edges, epsilon, seed):
    """Sparse vector 2"""
    # Algorithm 2 redraws the threshold after each True, but with c = 1 it has stopped by then.
    return _sparse_vector(edges, 2 / epsilon, 4 / epsilon, seed)


def sparse_vector_3(n, edges, epsilon, seed):
    """Sparse vector 3: the noisy entry in place of True"""
    return _sparse_vector(edges, 2 / epsilon, 2 / epsilon, seed, reveals=True)


def sparse_vector_4(n, edges, epsilon, seed):
    """Sparse vector 4: too little noise on the entries"""
    return _sparse_vector(edges, 4 / epsilon, 4 / (3 * epsilon), seed)


def sparse_vector_5(n, edges, epsilon, seed):
    """Sparse vector 5: no noise on the entries, and no stop"""
    return _sparse_vector(edges, 2 / epsilon, 0, seed, stops=False)


def sparse_vector_6(n, edges, epsilon, seed):
    """Sparse vector 6: no stop"""
    return _sparse_vector(edges, 2 / epsilon, 2 / epsilon, seed, stops=False)


def prefix_sum(n, edges, epsilon, seed):
    """Prefix sum"""
    return list(accumulate(_noisy(edges, laplace, 1 / epsilon, seed)))


class Row(NamedTuple):
    mechanism: Callable
    entries: int
    neighbours: str  # "weight" if one entry moves by at most 1, "all-weights" if all may
    published: float


# Lower bounds on the loss at epsilon = 0.1, at 90% confidence, as DP-Sniper's reference results
# give them for its search with logistic regression. The paper plots a final estimate from more
# samples, which differs from these by less than 0.01.
DP_SNIPER = [
    Row(laplace_value, 1, "weight", 0.092),
    Row(noisy_histogram_1, 5, "weight", 0.096),
    Row(noisy_histogram_2, 5, "weight", 4.60),
    Row(noisy_max_1, 5, "all-weights", 0.085),
    Row(noisy_max_2, 5, "all-weights", 0.090),
    Row(noisy_max_3, 5, "all-weights", 0.243),
    Row(noisy_max_4, 5, "all-weights", 0.344),
    Row(sparse_vector_1, 10, "all-weights", 0.077),
    Row(sparse_vector_2, 10, "all-weights", 0.079),
    Row(sparse_vector_3, 10, "all-weights", 0.165),
    Row(sparse_vector_4, 10, "all-weights", 0.167),
    Row(sparse_vector_5, 10, "all-weights", 1.757),
    Row(sparse_vector_6, 10, "all-weights", 0.269),
    Row(prefix_sum, 10, "all-weights", 0.506),
]
