"""The user's own graphs, from `--graph`, and the examples that `cuts` makes of them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from numbers import Number
from os import PathLike, fspath
from random import Random
from typing import cast

from dpgh.errors import InputError
from dpgh.files.graphs import read_arcs, read_graph
from dpgh.files.text import FilePath
from dpgh.model.graph import Graph as NamedGraph
from dpgh.model.graph import GraphLike, Name, Named, as_graph, sorted_names
from dpgh.model.libraries import Row, arc_rows
from dpgh.model.numbers import Weight, as_weight
from dpgh_check.graphs.case import Case, Graph, Neighbours
from dpgh_check.graphs.scope import Scope
from dpgh_check.records import ExactEdge

_WORK_FOR_AN_EXAMPLE = 100
"""A graph gets about as many vertices and edges in all as the generated examples have."""


def given_graphs(
    option: object, directed: bool = False, vertices: FilePath | None = None
) -> list[Case]:
    """From a file, a graph or whatever a strategy draws, or from a list of these.

    Each comes as a target receives it: vertices by position, and all ints or all floats. If
    `directed`, arcs stay as they are, and an edge is two arcs.
    """
    found = []
    for position, graph in enumerate(_listed(option), start=1):
        origin = fspath(graph) if isinstance(graph, str | PathLike) else f"graph {position}"
        if isinstance(graph, Case):
            case = graph
        elif isinstance(graph, Graph):
            case = Case("", graph.n, tuple(graph.edges))
        elif directed and not isinstance(graph, NamedGraph):
            case = _numbered_arcs(graph, origin, vertices)
        else:
            is_file = isinstance(graph, str | PathLike)
            named = (
                read_graph(origin, vertices=vertices)
                if is_file
                else as_graph(cast(GraphLike, graph))
            )
            case = _numbered(named.vertices, named.edges, origin)
        if directed and not case.directed:
            arcs = sorted([*case.edges, *((v, u, w) for u, v, w in case.edges if u != v)])
            case = replace(case.with_edges(arcs), directed=True)
        if case.n < 2:
            raise InputError(f"{origin}: a graph needs two vertices to be cut")
        found.append(replace(case, origin=origin, names=case.names or tuple(range(case.n))))
    return found


def paired_graphs(option: object, vertices: FilePath | None, directed: bool) -> list[Case]:
    """The two graphs of `--pair`. Unless `vertices` lists them, each must name every vertex."""
    graphs = [
        NamedGraph.from_edges(each.edges, range(each.n))
        if isinstance(each, Case | Graph) and not directed
        else each
        for each in _listed(option)
    ]
    if len(graphs) != 2:
        raise InputError(f"a pair is two graphs, not {len(graphs)}")
    first, second = given_graphs(graphs, directed, vertices)
    for one, other in ((first, second), (second, first)):
        if lone := sorted({*one.names} - {*other.names}, key=str):
            raise InputError(
                f"the two graphs of a pair must have the same vertices, but {lone[0]!r} is only in "
                f"{one.origin}; give --vertices, or name a lone vertex by a row of weight 0"
            )
    return [first, second]


def _listed(option: object) -> Iterator[object]:
    if isinstance(option, Neighbours):
        yield from (Graph(option.n, option.edges), Graph(option.n, option.other_edges))
    elif isinstance(option, list | tuple) and not (isinstance(option, Graph) or _is_matrix(option)):
        for each in option:
            yield from _listed(each)
    elif option is not None:
        yield option


def _is_matrix(rows: Sequence[object]) -> bool:
    first = rows[0] if rows else None
    if isinstance(first, list | tuple) and not isinstance(first, Graph | Neighbours):
        return bool(first) and isinstance(first[0], Number)
    return getattr(first, "ndim", 0) == 1


def _numbered(names: Sequence[Name], edges: Sequence[ExactEdge], origin: str) -> Case:
    whole = all(weight.denominator == 1 for _, _, weight in edges)
    if not whole and sum(weight for _, _, weight in edges) > 10**300:
        raise InputError(f"{origin}: the weights are too large for floats")
    plain = tuple((u, v, int(w) if whole else float(w)) for u, v, w in edges)
    return Case("", len(names), plain, names=tuple(names))


def _numbered_arcs(graph: object, origin: str, listed: FilePath | None) -> Case:
    """As with edges, repeats add up, and loops and weights of 0 are dropped."""
    if isinstance(graph, str | PathLike):
        vertices, arcs = read_arcs(origin, listed)
        rows: Sequence[Row] = [*((v, v, 0) for v in vertices), *arcs]
    else:
        rows = arc_rows(graph)
    if not rows:
        raise InputError(f"{origin}: there are no vertices")
    named = Named(sorted_names(end for row in rows for end in row[:2]))
    totals: dict[tuple[int, int], Weight] = {}
    for a, b, weight in rows:
        arc = named.index(a), named.index(b)
        totals[arc] = totals.get(arc, 0) + as_weight(weight, f"the weight of {a}→{b}")
    kept = sorted((u, v, weight) for (u, v), weight in totals.items() if weight and u != v)
    return replace(_numbered(named.vertices, kept, origin), directed=True)


def variants(given: Case, scope: Scope, examples: int, coins: Random) -> list[Case]:
    """As given, and then relabelled and perturbed."""
    whole = scope.blank.on(given)
    affordable = examples * _WORK_FOR_AN_EXAMPLE // given.work
    count = max(2, min(examples // 5, affordable // 2))
    as_given = [whole] if given.problem == whole.problem else []  # a drawn case has a question
    as_given += [_asked(whole, coins) for _ in range(count)]
    if given.n * (given.n - 1) <= 2 * count:
        as_given += [whole.asking(pair) for pair in permutations(range(given.n), 2)]
    if not whole.takes:  # one question, and many flows to judge it
        count = max(2, min(count, 4 * affordable // given.n))
    changed = [_perturbed(whole, scope, coins) if index else whole for index in range(count)]
    renamed = [scope.loosened(_asked(_relabelled(case, coins), coins), coins) for case in changed]
    renamed = [scope.with_infinite_edges(case, coins) for case in renamed]
    return [case for case in (*dict.fromkeys(as_given), *renamed) if not scope.unmet(case)]


def _asked(case: Case, coins: Random) -> Case:
    """Half of the terminals are drawn by degree: between light vertices most cuts are trivial."""
    chosen: dict[int, None] = {}
    count = coins.randint(2, min(case.n, 4))
    while len(chosen) < count:
        if case.edge_tuple and coins.random() < 0.5:
            chosen[coins.choice(coins.choice(case.edge_tuple)[:2])] = None
        else:
            chosen[coins.randrange(case.n)] = None
    return case.asking(list(chosen))


def _relabelled(case: Case, coins: Random) -> Case:
    order = coins.sample(range(case.n), case.n)
    new = {old: index for index, old in enumerate(order)}
    edges = case.in_order((new[u], new[v], weight) for u, v, weight in case.edges)
    return replace(case.with_edges(edges), names=tuple(case.names[old] for old in order))


def _perturbed(case: Case, scope: Scope, coins: Random) -> Case:
    """Some edges get another edge's weight, or go. The kind of weights stays what it was."""
    share, weights = coins.choice([0.02, 0.1, 0.3]), [weight for _, _, weight in case.edges]
    edges = [
        (u, v, coins.choice(weights) if coins.random() < share else w) for u, v, w in case.edges
    ]
    fewer = [edge for edge in edges if coins.random() > share / 2]
    changed = (case.with_edges(fewer), case.with_edges(edges))
    return next((each for each in changed if not scope.unmet(each)), case)
