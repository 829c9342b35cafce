"""Paths between distant graphs, on which each graph is a neighbour of the next."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import ceil

from dpgh_check.graphs.case import Case, Ends
from dpgh_check.graphs.neighbours import Pair, pair_of, pair_within
from dpgh_check.graphs.relations import RELATIONS, PairWeights, differing
from dpgh_check.graphs.scope import Scope

_HEAVY = 2**32


class GraphPath:
    """Pair by pair, weights rise by 1 a step and then fall, or both at once to keep the total."""

    def __init__(self, ends: Pair, scope: Scope) -> None:
        self._ends, self._scope = ends, scope
        self._from, self._to = ends.first.weights, ends.second.weights
        changed = differing(self._from, self._to)
        rising = [pair for pair in changed if self._to.get(pair, 0) > self._from.get(pair, 0)]
        falling = [pair for pair in changed if self._to.get(pair, 0) < self._from.get(pair, 0)]
        together = RELATIONS[scope.neighbours].keeps_total
        self._moves = [rising, falling] if together else [rising + falling]
        self.steps = min(sum(map(self._steps_of, pairs)) for pairs in self._moves)
        self.start, self.end = ends.first, self.at(self.steps) if together else ends.second

    def at(self, step: int) -> Case:
        weights = self._weights(step)
        return pair_of(self._scope, self._ends.first, weights, {}, self._ends.changed).first

    def step(self, start: int) -> Pair:
        one, two = self._weights(start), self._weights(start + 1)
        return pair_of(self._scope, self._ends.first, one, two, differing(one, two)[0])

    def _steps_of(self, pair: Ends) -> int:
        return ceil(abs(self._to.get(pair, 0) - self._from.get(pair, 0)))

    def _weights(self, step: int) -> PairWeights:
        weights = dict(self._from)
        for pairs in self._moves:
            left = step
            for pair in pairs:
                start, goal = self._from.get(pair, 0), self._to.get(pair, 0)
                if left < self._steps_of(pair):
                    weights[pair] = start + (left if goal > start else -left)
                    break
                weights[pair], left = goal, left - self._steps_of(pair)
        return weights


def paths(scope: Scope) -> Iterator[GraphPath]:
    """Between them they pass every degree and number of edges, and weights and totals up to 2³²."""
    sizes = (min(max(5, scope.min_vertices), scope.max_vertices), scope.max_vertices)
    legs: list[tuple[int, PairWeights, PairWeights]] = []
    for n in dict.fromkeys(sizes):
        clique, heavy = list(combinations(range(n), 2)), scope.limits.of_weight
        heavy = int(min(_HEAVY, heavy, scope.limits.of_total // len(clique))) or 1
        path, star = _each(list(pairwise(range(n)))), _each([(0, v) for v in range(1, n)])
        legs += [(n, {}, _each(clique)), (n, _each(clique), _each(clique, heavy))]
        legs += [(n, {}, path), (n, path, star), (n, _each(clique), {clique[-1]: len(clique)})]
    legs += [(graph.n, {}, graph.weights) for graph in scope.given]
    for n, one, two in legs:
        ends = pair_within(scope, n, one, two, (n - 2, n - 1))
        found = GraphPath(ends, scope)
        if found.steps and scope.takes(found.start) and scope.takes(found.end):
            yield found


def _each(pairs: Sequence[Ends], weight: int = 1) -> PairWeights:
    return dict.fromkeys(pairs, weight)
