"""The inputs on which the releases are tried."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from random import Random

from dpgh.model.numbers import DEFAULT_RESOLUTION, Weight
from dpgh_check import examples, problems
from dpgh_check.records import ExactEdge
from dpgh_check.selfcheck.releases import Input

UNROUND = Fraction("0.30000000000000004")
"""An ε from floating-point arithmetic. The scales that it buys are long fractions."""
NOISELESS = Fraction(10**18)
"""An ε at which every scale is below a hundredth of a grid step, so that every draw is 0."""
_SIZES = (2, 3, 4, 5, 7, 12, 2, 4, 6, 9)
_EPSILONS = (Fraction(1), Fraction(1, 1000), UNROUND, Fraction(50))
_RESOLUTIONS = (DEFAULT_RESOLUTION, 1, 10, 10**9)
_HEAVY = 10**13
"""Times 1/ε, weights at which the paper's recursion goes deep."""


def graphs(rng: Random, sizes: Sequence[int], unit: Weight = 1) -> list[list[ExactEdge]]:
    """The edges of a graph of each size, in any order and direction, and a few given twice."""
    found = []
    for case in examples.light(problems.blank("values"), sizes, rng):
        edges = [(u, v, unit * int(weight)) for u, v, weight in case.edges]
        edges += [(v, u, weight) for u, v, weight in edges if rng.random() < 0.2]
        found.append(rng.sample(edges, len(edges)))
    return found


def varied(rng: Random, most_vertices: int) -> Iterator[Input]:
    """Each size at each ε, one graph large enough for batches, and weights between grid points."""
    sizes = [*product(_SIZES, _EPSILONS), (most_vertices, Fraction(1))]
    for (n, epsilon), edges in zip(sizes, graphs(rng, [n for n, _ in sizes]), strict=True):
        units: list[Weight] = [1, Fraction(1, 4), 1000, _HEAVY / epsilon // 1]
        unit = rng.choice(units) if n <= max(_SIZES) else 1
        yield Input(n, [(u, v, unit * w) for u, v, w in edges], epsilon, rng.choice(_RESOLUTIONS))
    for part in (Fraction(1, 2), Fraction(49, 100), Fraction(1, 100)):  # where rounding may jump
        yield Input(4, [(2, 3, part), (0, 2, 1 + part)], Fraction(1), resolution=1)


def neighbours(rng: Random, request: Input) -> dict[tuple[int, int], Input]:
    """By pair, the request with that pair 1 heavier. The pairs are edges, and any others."""
    pairs = list(combinations(range(request.n), 2))
    count = 4 if request.n <= max(_SIZES) else 1
    present = [(min(u, v), max(u, v)) for u, v, _ in request.edges[: count // 2]]
    return {
        pair: replace(request, edges=[*request.edges, (*pair, 1)])
        for pair in present + rng.sample(pairs, min(count, len(pairs)))
    }


def heavy_shapes(n: int) -> list[Input]:
    """A clique, a path and a star, each so heavy that no noise is lost in a threshold."""
    clique = [(u, v, 1000 + u * v) for u, v in combinations(range(n), 2)]
    path = [(v - 1, v, 1000 * v) for v in range(1, n)]
    star = [(0, v, 1000 * v) for v in range(1, n)]
    return [Input(n, edges, Fraction(1)) for edges in (clique, path, star)]
