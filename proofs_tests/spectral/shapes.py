"""Seeded graphs on which a private tree is hard to get right, as functions of n and a seed."""

from functools import partial
from itertools import pairwise

import numpy as np
from hypothesis import strategies as st

from dpgh import Graph

HEAVY = 10**5


def from_upper(matrix):
    u, v = np.nonzero(np.triu(matrix, 1))
    weights = matrix[u, v].astype(np.int64).tolist()
    return Graph(
        tuple(range(len(matrix))), tuple(zip(u.tolist(), v.tolist(), weights, strict=True))
    )


def _together(n, groups):
    group = np.arange(n) * groups // n
    return group[:, None] == group


def _sizes(n, coins):
    size = coins.lognormal(size=n)
    return np.outer(size, size)


def gravity(n, seed=0, *, pull):
    """Towns of log-normal size in the unit square, with trips by the inverse square of distance."""
    coins = np.random.default_rng(seed)
    x, y = coins.random((2, n))
    squares = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2
    return from_upper(coins.poisson(pull * _sizes(n, coins) / (squares + 1e-4)))


def regions(n, seed=0, *, count, density, even=False):
    """Regions with no edge between them."""
    coins = np.random.default_rng(seed)
    sizes = 1 if even else _sizes(n, coins)
    return from_upper(coins.poisson(density * sizes * _together(n, count)))


def cliques(n, seed=0, *, count, density):
    """Heavy cliques, joined in couples by light pairs."""
    light = np.random.default_rng(seed).poisson(density * _together(n, count // 2))
    return from_upper(np.where(_together(n, count), HEAVY, light))


def path(n, seed=0, *, heaviest):
    weights = np.random.default_rng(seed).integers(1, heaviest * n, n - 1, endpoint=True)
    return from_upper(np.diag(weights, 1))


def ring(n, seed=0, *, density):
    """A heavy cycle, whose arcs nearly tie, and light pairs everywhere."""
    coins = np.random.default_rng(seed)
    return from_upper(_ring(n, coins, 8 * n, 24 * n) + coins.poisson(density, (n, n)))


def _ring(n, coins, lightest, heaviest):
    heavy = np.diag(coins.integers(lightest, heaviest, n - 1), 1)
    heavy[0, n - 1] += coins.integers(lightest, heaviest)
    return heavy


def hierarchy(n, seed=0):
    """Halves within halves. Pairs weigh a quarter as much at each level, so cuts nearly tie."""
    level = np.log2(np.maximum(np.arange(n)[:, None] ^ np.arange(n), 1)).astype(int)
    return from_upper(np.random.default_rng(seed).poisson(300 / 4**level))


SKELETONS = ("none", "cliques", "path", "ring", "poles")
PATTERNS = ("within groups", "between couples", "band")


def mixture(n, seed=0, **family):
    return from_upper(_mixture(n, seed, **family))


def places(n, seed=0, *, count, link, density, **family):
    """Mixtures side by side, each joined to the next by one edge of weight `link`."""
    matrix, starts = np.zeros((n, n), dtype=np.int64), 2 * (np.arange(count) * n // (2 * count))
    for number, (start, stop) in enumerate(pairwise([*starts, n])):
        light = density * ((stop - start) / n) ** 0.5  # a pair weighs as it would in the whole
        own = _mixture(stop - start, seed + 1000 * number, density=light, **family)
        matrix[start:stop, start:stop] = own
    matrix[starts[:-1] + 2, starts[1:]] = link
    return from_upper(matrix)


def _mixture(n, seed, *, skeleton, parts, pattern, groups, density, skew, tilt=0):
    """A heavy skeleton that leaves many cuts nearly tied, and light pairs that decide among them.

    A light pair weighs `density`/√n on average: noise hides about as much at any n. With a `tilt`,
    the groups take turns to lean by that much towards the first pole and the second.
    """
    coins, vertex = np.random.default_rng(seed), np.arange(n)
    group, gap = vertex * groups // n, vertex - vertex[:, None]
    where = {
        "within groups": group[:, None] == group,
        "between couples": group[:, None] ^ 1 == group,
        "band": gap < n / groups,
    }[pattern]
    sizes = _sizes(n, coins) ** skew
    light = coins.poisson(density / n**0.5 * where * sizes / sizes.mean())
    heavy = np.zeros((n, n), dtype=np.int64)
    if skeleton == "cliques":
        heavy += HEAVY * _together(n, parts)
    elif skeleton == "path":
        heavy += (gap == 1) * coins.integers(parts * n, (parts + 1) * n, (n, 1))
    elif skeleton == "ring":
        heavy += _ring(n, coins, parts * n, 2 * parts * n)
    elif skeleton == "poles":  # each is two welded vertices, and pulls all others equally
        heavy[: 2 * parts : 2, 2 * parts :] = HEAVY
        heavy[vertex[: 2 * parts : 2], vertex[1 : 2 * parts : 2]] = 2 * n * HEAVY
        heavy[2 * (group % 2), vertex] += tilt
    return heavy + light


_CHOICES = {
    "skeleton": st.sampled_from(SKELETONS),
    "parts": st.integers(2, 16),
    "pattern": st.sampled_from(PATTERNS),
    "groups": st.integers(1, 16),
    "density": st.integers(-4, 14).map(lambda step: round(2 ** (step / 2), 2)),
    "skew": st.sampled_from([0, 0.5, 1]),
}
mixtures = st.fixed_dictionaries(_CHOICES)


def in_places(skeleton, counts):
    """The keywords of `places`."""
    more = {"skeleton": st.just(skeleton), "count": st.sampled_from(counts)}
    more["link"] = st.sampled_from([0, HEAVY // 20, 3 * HEAVY])
    if skeleton == "poles":  # three or more leave no tie
        more |= {"parts": st.just(2), "tilt": st.integers(0, 12)}
    return st.fixed_dictionaries(_CHOICES | more)


TWO_POLES = {"skeleton": "poles", "parts": 2, "pattern": "within groups", "groups": 1}
TWO_POLES |= {"density": 4, "skew": 0, "count": 1, "link": 0}

ORDINARY = {
    "four cliques": partial(cliques, count=4, density=4),
    "heavy path": partial(path, heaviest=20),
    "light path": partial(path, heaviest=1),
    "heavy gravity": partial(gravity, pull=0.3),
    "gravity": partial(gravity, pull=0.03),
    "light gravity": partial(gravity, pull=0.003),
    "two regions": partial(regions, count=2, density=3),
    "three even regions": partial(regions, count=3, density=4, even=True),
}
HARD = {
    "two poles": partial(places, **TWO_POLES),
    "ring": partial(ring, density=0.25),
    "hierarchy": hierarchy,
}
