"""A release is exact where all noise is 0, and elsewhere within the guarantee that it states."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations
from math import inf
from random import Random

import networkx

import dpgh
from dpgh.model.numbers import DEFAULT_BETA, Weight
from dpgh_check import stats
from dpgh_check.oracle.all_pairs import global_minimum, pair_values
from dpgh_check.oracle.flow import Oracle
from dpgh_check.selfcheck import inputs
from dpgh_check.selfcheck.budget import taped
from dpgh_check.selfcheck.findings import ProbeFailure, ProbePass
from dpgh_check.selfcheck.releases import RELEASES, Document, Input, Release

_SMALL_GRAPHS, _LARGE_GRAPHS, _LARGE = 24, 3, 30
_SPARSE_GRAPHS = 30


def check_accuracy(name: str, rng: Random, alpha: float) -> ProbePass:
    release = RELEASES[name]
    largest = min(_LARGE, release.most_vertices)
    sizes = [rng.randint(2, 12) for _ in range(_SMALL_GRAPHS)] + [largest] * _LARGE_GRAPHS
    answered = 0
    for n, edges in zip(sizes, inputs.graphs(rng, sizes, release.exact_unit), strict=True):
        request = Input(n, edges, inputs.NOISELESS)
        document = taped(release, request, rng.getrandbits(32)).document
        answered += "abort" not in document
        if _exceeds(release, request, document, {CUT: 0, VALUE: 0}):
            raise ProbeFailure(f"without noise it should give the exact {release.answer}", request)
    if 2 * answered < len(sizes):
        raise ProbeFailure(f"it aborted on {len(sizes) - answered} of {len(sizes)} graphs")
    shapes = inputs.heavy_shapes(min(16, largest))
    for request in shapes:
        _hold_to_its_guarantee(release, request, rng, alpha / len(shapes))
    words = f"exact without noise on {answered} graphs of up to {largest} vertices"
    if release.bound:
        words += "; at ε = 1, a guarantee that always failed on one of "
        words += f"{len(shapes)} heavy shapes would show"
    return ProbePass(words, {"examples": answered})


def check_shortcuts(name: str, rng: Random, alpha: float) -> ProbePass:
    """The kernel's cut values share the searches that exact trees make on larger, sparse graphs."""
    sizes = [rng.randint(40, 80) for _ in range(_SPARSE_GRAPHS)]
    for n, edges in zip(sizes, inputs.graphs(rng, sizes), strict=True):
        request = Input(n, edges, inputs.NOISELESS)
        document = vars(dpgh.exact_tree(request.graph))
        if any(error for _, error in ERRORS["tree"](request, Oracle(n, request.edges), document)):
            raise ProbeFailure("a tree edge is not a minimum cut", request)
    words = f"exact on {_SPARSE_GRAPHS} sparse graphs of 40 to 80 vertices; any error would show"
    return ProbePass(words, {"examples": _SPARSE_GRAPHS})


def _hold_to_its_guarantee(release: Release, request: Input, rng: Random, alpha: float) -> None:
    """Run it until it keeps its guarantee, or has missed it more often than β allows."""
    misses = 0
    while stats.at_least(misses, misses, float(DEFAULT_BETA)) > alpha:
        document = taped(release, request, rng.getrandbits(32)).document
        if not _exceeds(release, request, document, document.get("privacy", {}).get("guarantee")):
            return
        misses += 1
    raise ProbeFailure(f"it erred by more than its own guarantee in all of {misses} runs", request)


def _exceeds(
    release: Release, request: Input, document: Document, limits: Mapping[str, Weight] | None
) -> bool:
    if "abort" in document or limits is None:
        return False
    errors = ERRORS[release.answer](request, Oracle(request.n, request.edges), document)
    return any(error > limits.get(kind, inf) for kind, error in errors)


# How far a release is from the truth, by the oracle. A malformed one is infinitely far.

Errors = Iterator[tuple[str, Weight | float]]
"""Each under the name of the guarantee that bounds it."""
CUT, VALUE = "max_cut_error", "max_value_error"


def _numbers(names: Iterable[str]) -> list[int]:
    return [int(name[1:]) for name in names]


def _weight(oracle: Oracle, names: Iterable[str], source: int, *sinks: int) -> Weight | float:
    side = set(_numbers(names))
    return oracle.weight(oracle.mask(side)) if source in side and side.isdisjoint(sinks) else inf


def _cut(request: Input, oracle: Oracle, document: Document) -> Errors:
    yield CUT, _weight(oracle, document["side"], 0, 1) - oracle.min_cut(0, 1)[0]


def _global_cut(request: Input, oracle: Oracle, document: Document) -> Errors:
    side = _numbers(document["side"])
    weight = oracle.weight(oracle.mask(side)) if 0 < len(side) < request.n else inf
    yield CUT, weight - global_minimum(oracle)[0]


def _isolating_cuts(request: Input, oracle: Oracle, document: Document) -> Errors:
    total: Weight | float = 0
    for name in request.terminals:
        ends = _numbers([name, *(other for other in request.terminals if other != name)])
        total += _weight(oracle, document["sides"][name], *ends) - oracle.min_cut(*ends)[0]
    yield CUT, total


def _tree(request: Input, oracle: Oracle, document: Document) -> Errors:
    """The errors for the two ends of each edge. If they are all 0, so are those of every pair."""
    owner = document.get("owner") or {name: name for name in request.names}
    tree: networkx.Graph[str] = networkx.Graph([(a, b) for a, b, _ in document["edges"]])
    spanned = request.terminals if "owner" in document else request.names
    if not networkx.is_tree(tree) or set(tree) != set(spanned):
        yield CUT, inf
        return
    true = pair_values(oracle)
    for a, b, weight in document["edges"]:
        half = networkx.node_connected_component(networkx.restricted_view(tree, [], [(a, b)]), a)
        ends = _numbers([a, b])
        least = true.value(*ends)
        yield CUT, _weight(oracle, [v for v in owner if owner[v] in half], *ends) - least
        yield VALUE, abs(weight - least)


def _values(request: Input, oracle: Oracle, document: Document) -> Errors:
    given = {frozenset(_numbers([a, b])): value for a, b, value in document["edges"]}
    true = pair_values(oracle)
    for pair in combinations(range(request.n), 2):
        yield VALUE, abs(given.get(frozenset(pair), inf) - true.value(*pair))


def _graph(request: Input, oracle: Oracle, document: Document) -> Errors:
    """On the sides of one or two vertices, which settle every weight, and on all the prefixes."""
    released = Oracle(request.n, [(int(a[1:]), int(b[1:]), w) for a, b, w in document["edges"]])
    vertices = range(request.n)
    for side in (*combinations(vertices, 1), *combinations(vertices, 2), *map(range, vertices)):
        gap = released.weight(oracle.mask(side)) - oracle.weight(oracle.mask(side))
        yield CUT, max(gap, -gap)


ERRORS: dict[str, Callable[[Input, Oracle, Document], Errors]] = {
    "cut": _cut,
    "global cut": _global_cut,
    "isolating cuts": _isolating_cuts,
    "tree": _tree,
    "values": _values,
    "graph": _graph,
}
