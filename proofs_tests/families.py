"""Graphs of a stated shape and size, on which figures and pinned releases rest."""

import random
from itertools import combinations
from pathlib import Path

import networkx

from dpgh import Graph
from dpgh_check import strategies
from dpgh_check.examples import sample

SHARED = Path(__file__).resolve().parents[2] / "shared"
REAL = ("ny_commuting_2011", "hospital_contacts", "us_flights_2008", "us_air_passengers_2010")
WEIGHTS = ("uniform", "Pareto", "lognormal", "gravity")
_ASSORTED = ("scattered", "sparse", "clusters", "halves", "random", "sparse halves")


def _by_pair(n, weight):
    return Graph.from_edges([(u, v, weight(u, v)) for u, v in combinations(range(n), 2)], range(n))


def path(n, seed=0):
    weights = random.Random(seed).sample(range(1, n), n - 1)
    return Graph.from_edges([(v, v + 1, w) for v, w in enumerate(weights)], range(n))


def rising_path(n, seed=0):
    """Every minimum cut is nested in the next."""
    return Graph.from_edges([(v, v + 1, v + 1) for v in range(n - 1)], range(n))


def nested(n, seed=0):
    """Clusters within clusters: each halving makes the weights 8 times heavier."""
    return _by_pair(n, lambda u, v: 8 ** (n.bit_length() - (u ^ v).bit_length()))


def sparse(n, m=None, seed=0):
    coins, pairs = random.Random(seed), set()
    while len(pairs) < (m or 10 * n):
        pairs.add(tuple(sorted(coins.sample(range(n), 2))))
    return Graph.from_edges([(u, v, coins.randint(1, 100)) for u, v in sorted(pairs)], range(n))


def two_cliques(n=100, heavy=1000):
    """Two heavy cliques, joined by all pairs at weight 2."""
    return _by_pair(n, lambda u, v: heavy if u % 2 == v % 2 else 2)


def four_cliques(n=100, light=4):
    """Four heavy cliques, joined in two couples by all pairs at a weight below the threshold."""
    return _by_pair(n, lambda u, v: 10**4 if u % 4 == v % 4 else light * (u % 2 == v % 2))


def _weighted(n, pairs, coins):
    return Graph.from_edges([(u, v, coins.randint(1, 100)) for u, v in pairs], range(n))


def power_law(n, seed=0, weights="uniform"):
    """Preferential attachment: each new vertex joins four others, so there are about 4n edges."""
    coins, sizes = random.Random(seed), random.Random(seed + 1)
    size = [sizes.paretovariate(1.2) for _ in range(n)]
    weight = {
        "uniform": lambda u, v: coins.randint(1, 100),
        "Pareto": lambda u, v: int(coins.paretovariate(1.2)),
        "lognormal": lambda u, v: 1 + int(coins.lognormvariate(2, 2)),
        "gravity": lambda u, v: int(size[u] * size[v]),
    }[weights]
    pairs = networkx.barabasi_albert_graph(n, 4, seed).edges
    return Graph.from_edges([(u, v, weight(u, v)) for u, v in pairs], range(n))


def complete(n, seed=0):
    return _weighted(n, combinations(range(n), 2), random.Random(seed))


def grid(rows, columns, seed=0):
    lattice = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(rows, columns))
    return _weighted(rows * columns, lattice.edges, random.Random(seed))


def cycle(n, seed=0):
    return _weighted(n, networkx.cycle_graph(n).edges, random.Random(seed))


def assorted(count=40):
    """Graphs of dozens of vertices: sparse or dense, with ties, hanging trees or huge weights."""
    drawn = strategies.cases("values", 70, "int", min_vertices=10, families=_ASSORTED)
    for number, case in enumerate(sample(drawn, count, 0)):
        top = [1, 3, 100, 10**25][number % 4]
        edges = [(u, v, 1 + w * 7**40 % top) for u, v, w in case.edges]
        yield Graph.from_edges(edges, range(case.n))
    yield from (power_law(200), grid(9, 12), cycle(40), path(30), nested(32), four_cliques(24))
