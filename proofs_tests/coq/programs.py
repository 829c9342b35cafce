"""Random reshapings and measurements, each as a call of the kernel and as a term of the model."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from dpgh.cuts.shape import Shape
from dpgh_check import strategies
from dpgh_check.examples import sample
from proofs_tests import brute
from proofs_tests.coq.running import integer, labelling, listed, nat


class Measurement(NamedTuple):
    term: str
    take: Callable
    """From a secret graph and a scale."""


@cache
def _cases(n):
    return list(sample(strategies.cases("values", n, "int", min_vertices=n), 40, 0))


def some_edges(rng, n):
    """The weights are below 4, so that cuts tie and a little noise matters."""
    return [(u, v, weight % 4) for u, v, weight in rng.choice(_cases(n)).edges]


def some_side(rng, n):
    return rng.sample(range(n), rng.randint(1, n - 1))


def some_terminals(rng, n):
    """Sources and sinks."""
    order = rng.sample(range(n), n)
    a, b = sorted(rng.sample(range(1, min(n, 4) + 1), 2))
    return order[:a], order[a:b]


def reshaped(rng, secret, count):
    """The graph after so many reshapings, and their terms."""
    steps = []
    for _ in range(count):
        n = secret.n
        kind = rng.choice(["contract", "split", "contract", "split", "plus", "without"])
        if kind == "contract" or n > 6:
            size = rng.randint(max(2, n - 2), n)
            label = rng.sample([*range(size), *rng.choices(range(size), k=n - size)], n)
            secret, term = secret.contract(label), f"Contract {labelling(label)}"
        elif kind == "plus":
            edges = [(*rng.sample(range(n), 2), rng.randrange(4)) for _ in range(2)]
            secret = secret.plus_edges(*zip(*edges, strict=True))
            term = "PlusEdges " + listed(f"({nat((u, v))}, {w}%N)" for u, v, w in edges)
        elif kind == "split":
            region = rng.choices(range(3), k=n)
            secret, term = secret.split(region), f"Split {labelling(region)} {nat(n)}"
        else:
            x = rng.randrange(n)
            secret, term = secret.without_pairs_at(x), f"WithoutPairsAt {nat(x)}"
        steps.append(term)
    return secret, listed(steps)


def _branches(edges):
    """Each (child, parent) with the side below it."""
    below = (brute.component(edges[:i] + edges[i + 1 :], v) for i, (v, _) in enumerate(edges))
    return listed(
        f"Build_branch {nat(edge)} (side_of {nat(sorted(side))})"
        for edge, side in zip(edges, below, strict=True)
    )


def _tree(rng, nodes):
    """Its edges as (child, parent). It hangs from the first node."""
    return [(v, rng.choice(nodes[:i])) for i, v in enumerate(nodes) if i]


def _shape(rng, n):
    """A tree on most vertices, with its root, its gains and its term. The edges are in preorder."""
    nodes = rng.sample(range(n), max(2, n - rng.randrange(3)))
    owner = [v if v in nodes else rng.choice(nodes) for v in range(n)]
    hanging, edges, gains = _tree(rng, nodes), [], []

    def forest(parent):
        """Its term, and the nodes in it."""
        edge = next((edge for edge in hanging if edge[1] == parent and edge not in edges), None)
        if edge is None:
            return "NoEdge", set()
        edges.append(edge)
        gains.append(gain := rng.randrange(4))
        (children, below), (siblings, beside) = forest(edge[0]), forest(parent)
        side = [v for v in range(n) if owner[v] in {edge[0], *below}]
        term = f"(Edge {gain} (side_of {nat(side)}) {children} {siblings})"
        return term, {edge[0], *below, *beside}

    term, _ = forest(nodes[0])
    return Shape(tuple(edges), tuple(owner)), nodes[0], gains, term


def _rows(rng, n):
    sides = [some_side(rng, n) for _ in range(3)]
    return sides, [[v in side for v in range(n)] for side in sides]


# One function for each of the kernel's measurements, named after it.


def min_cut(rng, n):
    sources, sinks = some_terminals(rng, n)
    term = f"MinCut {nat(sources)} {nat(sinks)}"
    return Measurement(term, lambda g, scale: g.noisy_min_cut(sources, sinks, scale))


def cut_weights(rng, n):
    sides = [some_side(rng, n) for _ in range(rng.randint(1, 3))]
    if rng.random() < 0.5:
        sides = list(some_terminals(rng, n))
    term = f"CutWeights {nat(sides)}"
    return Measurement(term, lambda g, scale: g.noisy_cut_weights(sides, scale))


def min_cut_values(rng, n):
    s, *sinks = rng.sample(range(n), rng.randint(2, n))
    term = f"MinCutValues {nat(s)} {nat(sinks)}"
    return Measurement(term, lambda g, scale: g.noisy_min_cut_values(s, sinks, scale))


def all_pair_values(rng, n):
    return Measurement("AllPairValues", lambda g, scale: g.noisy_all_pair_values(scale))


def pairs_at(rng, n):
    x = rng.randrange(n)
    return Measurement(f"PairsAt {nat(x)}", lambda g, scale: g.noisy_pairs_at(x, scale))


def pairs(rng, n):
    return Measurement("Pairs", lambda g, scale: list(g.noisy_pairs(scale)))


def heavy_pairs(rng, n):
    """The model shows every pair. What a program makes of the heavy ones is an event of those."""
    return Measurement("Pairs", lambda g, scale: g.noisy_heavy_pairs(1, scale))


def tree_cuts(rng, n):
    shape, _, gains, forest = _shape(rng, n)
    term = f"TreeCuts {forest}"
    return Measurement(term, lambda g, scale: g.noisy_tree_cuts(shape, scale, gains))


def tree_differences(rng, n):
    shape, root, _, forest = _shape(rng, n)
    term = f"TreeDifferences {forest}"
    return Measurement(term, lambda g, scale: g.noisy_tree_differences(shape, root, scale))


def tree_error(rng, n):
    edges, weights = _tree(rng, rng.sample(range(n), n)), None
    term = f"ShapeError {_branches(edges)}"
    if rng.random() < 0.6:
        by_child = rng.choices(range(rng.choice([2, 9])), k=n)
        weights = [by_child[child] for child, _ in edges]
        value = f"(fun e => nth (fst (ends e)) {listed(map(integer, by_child))} 0%Z)"
        term = f"TreeError {_branches(edges)} {value}"
    return Measurement(term, lambda g, scale: g.noisy_tree_error(edges, scale, weights))


def choose_worst_edge(rng, n):
    edges = _tree(rng, rng.sample(range(n), n))
    term = f"ChooseWorstEdge {_branches(edges)}"
    return Measurement(term, lambda g, scale: g.choose_worst_edge(edges, scale))


def choose_cut(rng, n):
    sides, inside = _rows(rng, n)
    return Measurement(f"ChooseCut {nat(sides)}", lambda g, scale: g.choose_cut(inside, scale))


def choose_padding(rng, n):
    (sides, inside), counts, target = _rows(rng, n), rng.choices(range(3), k=3), rng.randrange(9)
    crossed = listed(f"({nat(side)}, {integer(k)})" for side, k in zip(sides, counts, strict=True))
    term = f"ChoosePadding {crossed} {listed(map(integer, range(3)))} {integer(target)}"
    return Measurement(
        term, lambda g, scale: g.choose_padding(inside, counts, range(3), target, scale)
    )


KINDS = [min_cut, cut_weights, min_cut_values, all_pair_values, pairs_at, pairs, heavy_pairs]
KINDS += [tree_cuts, tree_differences, tree_error, choose_worst_edge, choose_cut, choose_padding]
