"""Mechanisms whose privacy loss is known exactly, written without the reference."""

import random
from itertools import product

import dpgh


def laplace(coins, scale):
    return scale * (coins.expovariate(1) - coins.expovariate(1))


def total(edges):
    return sum(weight for _, _, weight in edges)


def one_value(n, edges, seed):
    """Loss 1."""
    return total(edges) + laplace(random.Random(seed), 1)


def five_values(n, edges, seed):
    """Loss 2."""
    coins = random.Random(seed)
    return [total(edges) + laplace(coins, 2.5) for _ in range(5)]


def geometric_value(n, edges, epsilon, seed):
    """Loss ε, on the integers."""
    coins = random.Random(seed)
    return (
        int(total(edges) + 0.5) + int(coins.expovariate(epsilon)) - int(coins.expovariate(epsilon))
    )


def noisy_cut(n, edges, source, sink, tolls):
    """The side that minimises its weight plus its vertices' tolls, by trying all."""
    free = [v for v in range(n) if v not in (source, sink)]
    toll = {v: tolls() for v in free}

    def cost(side):
        crossing = sum(weight for u, v, weight in edges if (u in side) != (v in side))
        return crossing + sum(toll.get(v, 0) for v in side)

    choices = product((False, True), repeat=len(free))
    sides = ([source, *(v for v, inside in zip(free, c, strict=True) if inside)] for c in choices)
    return sorted(min(sides, key=cost))


def unit_cut(n, edges, source, sink, seed):
    """Loss 2, from four vertices up."""
    coins = random.Random(seed)
    return noisy_cut(n, edges, source, sink, lambda: laplace(coins, 1))


EMPTY = dpgh.Graph.from_edges([], range(4))
PAIR = EMPTY, dpgh.Graph.from_edges([(2, 3, 1)], range(4))
