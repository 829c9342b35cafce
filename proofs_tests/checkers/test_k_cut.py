"""The k-cut oracle where a double cannot tell two cuts apart."""

from itertools import product
from random import Random

import pytest

from dpgh_check import strategies
from dpgh_check.examples import sample
from dpgh_check.oracle.flow import Oracle
from dpgh_check.oracle.k_cut import min_k_cut

WEIGHTS = {
    "any": lambda coins, bits: coins.getrandbits(bits),
    "near ties": lambda coins, bits: 2**bits + coins.randint(-3, 3),
    "low bits decide": lambda coins, bits: coins.randint(1, 3) * 2**bits + coins.randint(0, 5),
    "mixed sizes": lambda coins, bits: coins.getrandbits(coins.randint(1, bits)),
}


@pytest.mark.parametrize("count", [50, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", WEIGHTS)
def test_large_weights_match_brute_force(kind, count):
    coins = Random(kind)
    dense = strategies.cases("k-cut", 6, min_vertices=4, families=["clique", "random", "halves"])
    for case in sample(dense, count, 0):
        n, k, bits = case.n, coins.randint(2, 4), coins.choice([54, 56, 59, 64, 170])
        edges = [(u, v, WEIGHTS[kind](coins, bits)) for u, v, _ in case.edges]
        labellings = (x for x in product([0], *[range(k)] * (n - 1)) if len(set(x)) == k)
        least = min(sum(w for u, v, w in edges if x[u] != x[v]) for x in labellings)
        value, parts = min_k_cut(Oracle(n, edges), k)
        assert (value, len(set(parts))) == (least, k), (n, edges, k)
