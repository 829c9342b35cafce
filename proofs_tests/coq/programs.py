"""Random reshapings and measurements, each as a call of the kernel and as a term of the model."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

from dpgh.cuts.shape import Shape
from dpgh_check import strategies
from dpgh_check.examples import sample
from proofs_tests import brute
from proofs_tests.coq.running import graph, labelling, listed, nat

DEFINITIONS = """
Definition between a b : linear :=
  fun u v => one_if ((u =? a) && (v =? b) || (u =? b) && (v =? a))%nat.
Definition cuts (parts : list (Z * list nat)) : linear :=
  fun u v => sum (fun '(k, l) => k * crosses (side_of l) u v) parts.
"""


class Measurement(NamedTuple):
    term: str
    take: Callable
    """From a secret graph and a scale."""


def some_edges(rng, n):
    """Coq computes in unary, so the weights are below 4."""
    [case] = sample(strategies.cases("values", n, "int", min_vertices=n), 1, rng.getrandbits(32))
    return [(u, v, weight % 4) for u, v, weight in case.edges]


def some_side(rng, n):
    return rng.sample(range(n), rng.randint(1, n - 1))


def some_terminals(rng, n):
    order = rng.sample(range(n), n)
    a, b = sorted(rng.sample(range(1, min(n, 4) + 1), 2))
    return order[:a], order[a:b], sorted(order[b:])


def reshaped(rng, secret, count):
    """The graph after so many reshapings, and their terms."""
    steps = []
    for _ in range(count):
        n, kind = secret.n, rng.choice(["contract", "contract", "plus", "split", "without"])
        if kind == "contract":
            size = rng.randint(max(2, n - 2), n)
            label = rng.sample([*range(size), *rng.choices(range(size), k=n - size)], n)
            secret, term = secret.contract(label), f"Contract {labelling(label)}"
        elif kind == "plus":
            edges = [(0, 1, 1), *some_edges(rng, n)]
            secret, term = secret.plus_edges(*zip(*edges, strict=True)), f"PlusEdges {graph(edges)}"
        elif kind == "split":
            region = rng.choices(range(3), k=n)
            secret, term = secret.split(region), f"Split {labelling(region)} {nat(n)}"
        else:
            x = rng.randrange(n)
            secret, term = secret.without_pairs_at(x), f"WithoutPairsAt {nat(x)}"
        steps.append(term)
    return secret, listed(steps)


def _linear(rows):
    return "Linear " + listed(
        "cuts " + listed(f"(({k})%Z, {nat(sorted(side))})" for k, side in row) for row in rows
    )


def _padded(side, padding):
    return f"(side_of {nat(side)}, {padding}%Z)"


def _values(n, pairs):
    problems = [([s], sorted({*range(n)} - {s, t})) for s, t in pairs]
    return f"MinCutValues {nat(problems)}"


def _tree(rng, n):
    """A tree on all vertices that hangs from 0, and the side below each of its edges."""
    edges = [(v, rng.randrange(v)) for v in range(1, n)]
    below = [brute.component(edges[:i] + edges[i + 1 :], v) for i, (v, _) in enumerate(edges)]
    return Shape(tuple(edges), tuple(range(n))), below


def min_cut(rng, n):
    sources, sinks, free = some_terminals(rng, n)
    term = f"NoisyCut {nat(sources)} {nat(free)}"
    return Measurement(term, lambda g, scale: g.noisy_min_cut(sources, sinks, scale))


def cut_weights(rng, n):
    sides = [some_side(rng, n) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.5:
        sides = some_terminals(rng, n)[:2]
    term = _linear([(1, side)] for side in sides)
    return Measurement(term, lambda g, scale: g.noisy_cut_weights(sides, scale))


def min_cut_values(rng, n):
    s, *sinks = rng.sample(range(n), rng.randint(2, n))
    term = _values(n, [(s, t) for t in sinks])
    return Measurement(term, lambda g, scale: g.noisy_min_cut_values(s, sinks, scale))


def all_pair_values(rng, n):
    term = _values(n, combinations(range(n), 2))
    return Measurement(term, lambda g, scale: g.noisy_all_pair_values(scale))


def pairs_at(rng, n):
    x = rng.randrange(n)
    term = "Linear " + listed(f"between {x} {v}" for v in range(n) if v != x)
    return Measurement(term, lambda g, scale: g.noisy_pairs_at(x, scale))


def pairs(rng, n):
    term = "Linear " + listed(f"between {a} {b}" for a, b in combinations(range(n), 2))
    return Measurement(term, lambda g, scale: list(g.noisy_pairs(scale)))


def tree_cuts(rng, n):
    (shape, below), gains = _tree(rng, n), rng.choices((1, 2), k=n - 1)
    term = _linear([part] for part in zip(gains, below, strict=True))
    return Measurement(term, lambda g, scale: g.noisy_tree_cuts(shape, scale, gains))


def tree_differences(rng, n):
    shape, below = _tree(rng, n)
    term = _linear(
        [(1, below[v - 1]), *((-1, below[c - 1]) for c, parent in shape.edges if parent == v)]
        for v in range(1, n)
    )
    return Measurement(term, lambda g, scale: g.noisy_tree_differences(shape, 0, scale))


def _rows(rng, n):
    sides = [some_side(rng, n) for _ in range(3)]
    return sides, [[v in side for v in range(n)] for side in sides]


def choose_cut(rng, n):
    sides, inside = _rows(rng, n)
    term = "ChooseCut " + listed(_padded(side, 0) for side in sides)
    return Measurement(term, lambda g, scale: g.choose_cut(inside, scale))


def choose_padding(rng, n):
    (sides, inside), counts, target = _rows(rng, n), rng.choices(range(3), k=3), rng.randrange(9)
    offers = [
        [_padded(side, f"({p * c - target})") for side, c in zip(sides, counts, strict=True)]
        for p in range(3)
    ]
    term = "ChoosePadding " + listed(f"({first}, {listed(rest)})" for first, *rest in offers)
    return Measurement(
        term, lambda g, scale: g.choose_padding(inside, counts, range(3), target, scale)
    )


BY_PAIR = [min_cut, cut_weights, min_cut_values, all_pair_values, pairs_at, pairs]
BY_PAIR += [choose_cut, choose_padding]
BY_WORST_PAIR = [tree_cuts, tree_differences]
"""For these the kernel charges every pair alike."""
