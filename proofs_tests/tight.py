"""Correct mechanisms that spend all of their claim, in the ways hardest on a test of many coins."""

from itertools import accumulate, combinations
from math import exp, sqrt
from random import Random

from proofs_tests.literature.graphs import neighbour_sets
from proofs_tests.mechanisms import geometric, total


def _degrees(n, edges):
    return [len(around) for around in neighbour_sets(n, edges)]


def _flips(n, edges, epsilon, coins):
    true, lie = {(u, v) for u, v, w in edges if w}, 1 / (1 + exp(epsilon))
    return [(pair in true) != (coins.random() < lie) for pair in combinations(range(n), 2)]


def running_sums(n, edges, epsilon, seed):
    """Each entry mixes all the pairs before it, and their noise."""
    flips = _flips(n, edges, epsilon, Random(seed))
    return {"sums": list(accumulate(flips)), "flips": flips}


def cube_noise(n, edges, epsilon, seed):
    """Degrees with noise of density e^(−ε·‖x‖∞): one radius scales every entry."""
    coins = Random(seed)
    radius = coins.gammavariate(n + 1, 1 / epsilon)
    return [round(degree + coins.uniform(-radius, radius), 2) for degree in _degrees(n, edges)]


def shared_offset(n, edges, epsilon, seed):
    """Noisy degrees that all move together in one call of five."""
    coins = Random(seed)
    offset = coins.choice([0, 0, 0, 0, 1000])
    return [degree + offset + geometric(coins, 2 / epsilon) for degree in _degrees(n, edges)]


def count_everywhere(n, edges, epsilon, seed):
    """One noisy count of all the pairs, which looks like a value for each vertex."""
    return [len(edges) + geometric(Random(seed), 1 / epsilon)] * n


def all_or_flips(n, edges, epsilon, delta, seed):
    """With chance δ it gives every pair away at once."""
    coins = Random(seed)
    if coins.random() < delta:
        return {"true": [edge[:2] for edge in edges]}
    return {"flips": _flips(n, edges, epsilon, coins)}


def gaussian_degrees(n, edges, mu, seed):
    coins = Random(seed)
    return [round(degree + coins.gauss(0, sqrt(2) / mu), 2) for degree in _degrees(n, edges)]


def concentrated_degrees(n, edges, rho, seed):
    return gaussian_degrees(n, edges, sqrt(2 * rho), seed)


def degrees_and_total(n, edges, epsilon, seed):
    """A swap keeps the total, and moves four degrees."""
    coins = Random(seed)
    return total(edges), [degree + geometric(coins, 4 / epsilon) for degree in _degrees(n, edges)]


def out_degrees(n, edges, epsilon, seed):
    coins, tails = Random(seed), [u for u, _, _ in edges]
    return [tails.count(u) + geometric(coins, 1 / epsilon) for u in range(n)]


def mean_weight(n, edges, epsilon, seed):
    """In whole units. If every weight moves by 1, so does this."""
    return int(total(edges) // len(edges)) + geometric(Random(seed), 1 / epsilon)


_PURE = {"epsilon": 1}
TIGHT = [
    (running_sums, _PURE),
    (cube_noise, _PURE),
    (shared_offset, _PURE),
    (count_everywhere, _PURE),
    (all_or_flips, _PURE | {"delta": 0.05}),
    (gaussian_degrees, {"mu": 1}),
    (concentrated_degrees, {"rho": 0.5}),
    (degrees_and_total, _PURE | {"neighbours": "swap"}),
    (out_degrees, _PURE | {"neighbours": "arc"}),
    (mean_weight, _PURE | {"neighbours": "all-weights"}),
]
