"""Answers by trying everything, with no code of the reference or of the oracle."""

from fractions import Fraction
from itertools import combinations, product


def weight(edges, side):
    return sum(Fraction(str(w)) for u, v, w in edges if (u in side) != (v in side))


def sides(n, sources, sinks):
    free = [v for v in range(n) if v not in {*sources, *sinks}]
    return [frozenset({*sources, *c}) for k in range(len(free) + 1) for c in combinations(free, k)]


def min_cut(n, edges, sources, sinks):
    """The least weight and its smallest side."""
    best = min(sides(n, sources, sinks), key=lambda side: weight(edges, side))
    return weight(edges, best), best


def partition_weight(edges, parts):
    return sum(weight(edges, part) for part in parts) / Fraction(2)


def min_k_cut(n, edges, k):
    labellings = (labels for labels in product(range(k), repeat=n) if len(set(labels)) == k)
    return min(sum(Fraction(str(w)) for u, v, w in edges if x[u] != x[v]) for x in labellings)


def component(tree, start):
    side = {start}
    for _ in tree:
        side |= {end for a, b, *_ in tree if {a, b} & side for end in (a, b)}
    return side


def tree_errors(n, edges, tree):
    """The worst cut error and value error, pair by pair and over every lightest edge."""
    cuts = [(w, component(tree[:i] + tree[i + 1 :], a)) for i, (a, _, w) in enumerate(tree)]
    cut_error = value_error = 0
    for p, q in combinations(range(n), 2):
        least = min_cut(n, edges, [p], [q])[0]
        between = [(w, side) for w, side in cuts if (p in side) != (q in side)]
        value = min(w for w, _ in between)
        value_error = max(value_error, abs(value - least))
        cut_error = max(cut_error, *(weight(edges, s) - least for w, s in between if w == value))
    return cut_error, value_error
