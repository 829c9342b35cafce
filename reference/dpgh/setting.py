"""The way from a named graph to the grid that algorithms work on, and back."""

import warnings
from collections.abc import Callable, Hashable, Iterable
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import integers
from dpgh.errors import InputError, NotPrivateWarning
from dpgh.guarantees import Guarantee, error_bound, in_weight
from dpgh.kernel import SecretGraph
from dpgh.kernel.source import NoiseSource
from dpgh.memory import check_memory
from dpgh.model.graph import Graph, GraphLike, as_graph
from dpgh.model.numbers import Number, as_epsilon, as_probability, ratio
from dpgh.model.rooted import WeightedEdge
from dpgh.model.tree import Privacy, Tree
from dpgh.paper.round_up import four_digits

Vertices = Hashable | Iterable[Hashable]


@dataclass(frozen=True)
class Setting:
    """The checked inputs of one private release."""

    graph: Graph
    secret: SecretGraph
    epsilon: Fraction
    beta: Fraction
    seeded: bool

    def record(self, method: str) -> Privacy:
        """What a finished release says of itself. All of it is public; the seed is not in it."""
        spent = self.secret.epsilon_spent
        shown = four_digits(spent)  # upward, so that it can be saved as a decimal
        return {
            "private": not self.seeded,
            **({"warning": "not private: the noise came from a seed"} if self.seeded else {}),
            "method": method,
            "epsilon": self.epsilon,
            "epsilon_spent": min(shown, self.epsilon) if spent <= self.epsilon else shown,
            "resolution": self.secret.resolution,
            "vertices_inferred": self.graph.vertices_inferred,
            "layout_inferred": self.graph.layout_inferred,
        }

    def privacy(self, problem: str, method: str, **sizes: Any) -> Privacy:
        """The record, with the method's proved bound."""
        guarantee = error_bound(
            problem,
            self.graph.n,
            self.epsilon,
            method=method,
            beta=self.beta,
            resolution=self.secret.resolution,
            **sizes,
        )
        return {**self.record(method), "guarantee": _stated(guarantee)}

    def certified(self, method: str, cut: int, value: int | None = None) -> Privacy:
        """The record, with errors in grid steps that this run has proved of itself."""
        guarantee = in_weight(self.graph.n, self.secret.resolution, self.beta, cut, value)
        return {**self.record(method), "guarantee": {**_stated(guarantee), "certified": True}}

    def measured(self, method: str, error: int) -> Privacy:
        """A tree's record, with its proved bound and the error in grid steps that was measured."""
        most = in_weight(self.graph.n, self.secret.resolution, self.beta, error, None).max_cut_error
        stated = {"at_most": most, "beta": self.beta}
        return {**self.privacy("gomory-hu", method), "measured_error": stated}


def _stated(guarantee: Guarantee) -> dict[str, Fraction]:
    return {key: value for key, value in asdict(guarantee).items() if value is not None}


def prepare(
    graph: GraphLike,
    epsilon: Number,
    beta: Number,
    resolution: int,
    seed: int | None,
    *,
    method: str = "",
    pure: Callable[[int, Fraction], Fraction] | None = None,
    delta: Fraction = Fraction(0),
) -> Setting:
    """The ledger's budget is ε and δ or, for a release with its own accounting, `pure(n, ε)`.

    A method that would not fit in memory is refused.
    """
    checked, failure, noise = as_epsilon(epsilon), as_probability(beta, "beta"), NoiseSource(seed)
    named = as_graph(graph)
    grid = GridGraph.from_edges(named.n, named.edges, resolution)
    check_memory(method, named.n)
    secret = SecretGraph(grid, pure(named.n, checked) if pure else checked, noise, delta=delta)
    setting = Setting(named, secret, checked, failure, seed is not None)
    if setting.seeded:
        _warn("a seed makes the noise predictable, so this release is not private")
    if named.vertices_inferred:
        _warn(
            "the vertices were inferred from the private input, which can reveal who has an edge; "
            "give the public list with --vertices FILE "
            "(in Python, vertices= of read_graph, Graph.from_networkx, from_edges or from_matrix)"
        )
    if named.layout_inferred:
        _warn(
            "the layout was guessed, so a column may be no weight, or one row could change how "
            f"others are read; make it public with {named.layout_options or 'the reading options'}"
        )
    return setting


def _warn(message: str) -> None:
    warnings.warn(message, NotPrivateWarning, stacklevel=4)


def exact_grid(graph: Graph) -> GridGraph:
    """A grid that holds every weight exactly. It depends on the data, so it is not private."""
    u, v = (np.array([edge[end] for edge in graph.edges], dtype=np.int64) for end in (0, 1))
    resolution = lcm(*{weight.denominator for _, _, weight in graph.edges})
    w = integers([x.numerator * resolution // x.denominator for _, _, x in graph.edges])
    return GridGraph(graph.n, u, v, w, resolution)


def numbers_of(graph: Graph, vertices: Vertices) -> list[int]:
    """The numbers of one vertex or of several different ones. A tuple may be a vertex itself."""
    if isinstance(vertices, str) or not isinstance(vertices, Iterable) or vertices in graph:
        return [graph.index(vertices)]
    numbers: dict[int, None] = {}
    for vertex in vertices:
        if graph.index(vertex) in numbers:
            raise InputError(f"vertex {vertex!r} is given twice")
        numbers[graph.index(vertex)] = None
    return list(numbers)


def terminals_of(graph: Graph, terminals: Vertices, least: int) -> list[int]:
    numbers = sorted(numbers_of(graph, terminals))
    if len(numbers) < least:
        raise InputError(f"at least {least} terminals are needed, not {len(numbers)}")
    return numbers


def named_graph(graph: Graph, released: GridGraph, privacy: Privacy) -> Graph:
    """The released edges on the graph's vertices. What was inferred for the graph stays marked."""
    edges = zip(released.u.tolist(), released.v.tolist(), released.w.tolist(), strict=True)
    weighted = sorted((a, b, ratio(w, released.resolution)) for a, b, w in edges)
    return replace(graph, edges=tuple(weighted), privacy=privacy)


def named_tree(
    graph: Graph,
    edges: Iterable[WeightedEdge],
    resolution: int,
    privacy: Privacy,
    terminals: Iterable[int] | None = None,
) -> Tree:
    """The tree with its edges in the order of their names."""
    ordered = sorted((min(a, b), max(a, b), weight) for a, b, weight in edges)
    names = graph.vertices
    return Tree(
        names if terminals is None else graph.names(terminals),
        tuple((names[a], names[b], ratio(weight, resolution)) for a, b, weight in ordered),
        privacy,
    )
