"""Lists of examples from `strategies.cases`, for checks that spread them over processes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle
from random import Random
from typing import TypeVar

import hypothesis
from hypothesis.strategies import SearchStrategy

from dpgh_check import strategies
from dpgh_check.graphs.case import Case
from dpgh_check.graphs.neighbours import (
    Change,
    Pair,
    any_change,
    changed,
    changes_within,
    first_changes,
)
from dpgh_check.graphs.scope import Scope

T = TypeVar("T")
_AT_A_TIME = 40
_MOST_REPEATS = 200


def sample(strategy: SearchStrategy[T], count: int, seed: int) -> list[T]:
    """What `@given` would try after its simplest example, under `@seed` and no profile."""
    if hypothesis.currently_in_test_context():  # it refuses to nest, but only within a thread
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(lambda: sample(strategy, count, seed)).result()
    drawn: list[T] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count + 1,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def collect(example: T) -> None:
        drawn.append(example)

    collect()
    return drawn[1:]


def of_sizes(
    scope: Scope, sizes: Sequence[int], coins: Random, families: Sequence[str] = strategies.FAMILIES
) -> list[Case]:
    """A case for each of these numbers of vertices, in their order."""
    drawn = {}
    for n, count in Counter(sizes).items():
        drawn[n] = sample(_cases(scope, n, n, families), count, coins.getrandbits(32))
    return [scope.blank.on(drawn[n].pop()) for n in sizes]


def of_any_size(scope: Scope, count: int, coins: Random) -> list[Case]:
    strategy = _cases(scope, 2, scope.max_vertices, strategies.FAMILIES)
    return [scope.blank.on(case) for case in sample(strategy, count, coins.getrandbits(32))]


def _cases(scope: Scope, least: int, most: int, families: Sequence[str]) -> SearchStrategy[Case]:
    return strategies.cases(
        scope.blank.problem,
        most,
        scope.weights,
        scope.assume,
        scope.allow,
        min_vertices=least,
        families=families,
        max_weight=scope.limits.weight,
        max_total=scope.limits.total,
    )


def light(blank: Case, sizes: Sequence[int], coins: Random) -> list[Case]:
    """Sparse cases with weights from 1 to 9, which are cheap at any size."""
    drawn = of_sizes(Scope(blank, "int"), sizes, coins, ["scattered"])
    return [case.with_edges((u, v, 1 + w % 9) for u, v, w in case.edges) for case in drawn]


def pairs(scope: Scope, coins: Random) -> Iterator[Pair]:
    """Different pairs in scope, until no new one turns up. Every third is at a given graph."""
    sources = [chain(first_changes(scope, coins), _drawn_changes(scope, coins))]
    if scope.given:
        within = (changes_within(graph, scope, coins) for graph in scope.given)
        sources += [chain.from_iterable(zip(*within, strict=True)), sources[0]]
    seen: set[Pair] = set()
    repeats = 0
    for source in cycle(sources):
        graph, change = next(source)
        pair = changed(graph, change, scope, len(seen), coins)
        repeats = repeats + 1 if pair in seen or not pair.is_within(scope) else 0
        if repeats == _MOST_REPEATS:
            return
        if not repeats:
            seen.add(pair)
            yield pair


def _drawn_changes(scope: Scope, coins: Random) -> Iterator[tuple[Case, Change]]:
    shapes = strategies.shapes(scope.min_vertices, scope.max_vertices)
    while True:
        for graph in sample(shapes, _AT_A_TIME, coins.getrandbits(32)):
            yield graph, any_change(scope.weights, coins)
