"""Neighbouring inputs. A pair is a case and a change to it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, count, pairwise
from math import sqrt
from random import Random
from typing import Literal, NamedTuple

from dpgh.errors import InputError
from dpgh_check.graphs.case import Case, Ends
from dpgh_check.graphs.families import FAMILIES
from dpgh_check.graphs.relations import RELATIONS, PairWeights, differing
from dpgh_check.graphs.scope import Scope
from dpgh_check.records import Witness
from dpgh_check.words import show_edges, show_list, show_number

_FINE = 2**-12
"""Off every decimal grid down to 10⁻¹¹, and exact in a float."""

LEVELS: dict[str, Callable[[int, int], tuple[int | float, ...]]] = {
    "unit": lambda n, noise: (1,),
    "light": lambda n, noise: (1, 2, 3),
    "noise": lambda n, noise: (noise, 2 * noise, n * noise),
    "fractional": lambda n, noise: (0.25, 0.5, 1.5, 2.75),
    "mixed": lambda n, noise: (1, 50 * n * noise),
    "tied": lambda n, noise: (50 * n * noise, 50 * n * noise + 1),
    "heavy": lambda n, noise: (10**5, 10**6),
    "huge": lambda n, noise: (2**32,),
}
"""Weights for an audit, given n and the scale of noise. Their sums are exact in floats, so that a
target's rounding cannot turn a change of 1 into a larger one."""


@dataclass(frozen=True)
class Pair:
    first: Case
    second: Case
    changed: Ends
    """The first of the pairs whose weight differs."""
    neighbours: str = "edge"

    @staticmethod
    def from_witness(witness: Witness) -> "Pair":
        first, (u, v) = Case.from_request(witness), witness["changed"]
        second = first.with_edges((a, b, weight) for a, b, weight in witness["neighbour_edges"])
        return Pair(first, second, (u, v), witness.get("neighbours", "edge"))

    def swapped(self) -> "Pair":
        return replace(self, first=self.second, second=self.first)

    def difference(self) -> str:
        one, two, link = self.first.weights, self.second.weights, self.first.link
        pairs = differing(one, two)
        if len(pairs) > 1 and RELATIONS[self.neighbours].at_one_vertex:
            [vertex] = set.intersection(*map(set, pairs))
            edges = show_edges(edge for edge in self.second.edges if vertex in edge[:2])
            return f"vertex {vertex} has " + (f"the edges {edges}" if edges else "no edges")

        def change(ends: Ends) -> str:
            before, after = (show_number(weights.get(ends, 0)) for weights in (one, two))
            return f"{ends[0]}{link}{ends[1]} weighs {after}, not {before}"

        return show_list(map(change, pairs), 12, "; ")

    def is_within(self, scope: Scope) -> bool:
        """Whether these are neighbours, and keep to what the target is said to require."""
        apart = RELATIONS[scope.neighbours].why_apart(self.first.weights, self.second.weights)
        return not apart and scope.takes(self.first) and scope.takes(self.second)

    def fits(self, scope: Scope) -> bool:
        """Whether a pair from another run may be tried in this one."""
        same_edges = self.first.weights.keys() == self.second.weights.keys()
        return (
            self.neighbours == scope.neighbours
            and (same_edges or not RELATIONS[scope.neighbours].public)
            and scope.admits(self.first)
            and scope.admits(self.second)
            and self.is_within(scope)
        )


class Change(NamedTuple):
    """The pair at `place` weighs `start` in one graph, and `step` more in the other."""

    levels: str | None = "unit"
    """The weights that the edges get first. With None they keep their own."""
    start: float | Literal["own", "below"] = 0
    step: float = 1
    place: str = "last"

    def fits(self, weights: str) -> bool:
        """Whether it keeps to `--weights`."""
        numbers = [self.step, *(LEVELS[self.levels](2, 1) if self.levels else ())]
        if not isinstance(self.start, str):
            numbers.append(self.start)
        return not any(x % {"int": 1, "decimal": 0.25}.get(weights, _FINE) for x in numbers)


def changed(graph: Case, change: Change, scope: Scope, turn: int, coins: Random) -> Pair:
    """The source is 0 and the sink 1. `turn` picks among the ways to change several pairs."""
    n, weights, relation = graph.n, graph.weights, RELATIONS[scope.neighbours]
    if "unweighted" in scope.assume:
        change = change._replace(levels=change.levels and "unit", start=0, step=1)
    ends = _place(n, weights, change.place, coins)
    if relation.directed and change.levels:  # in turn: forwards, both ways, and either way
        backwards = [
            pair for pair in weights if turn % 3 == 1 or (turn % 3 and coins.random() < 0.5)
        ]
        weights = {pair: 1 for pair in weights if turn % 3 < 2 or coins.random() < 0.5}
        weights |= {(v, u): 1 for u, v in backwards}
    if relation.directed and ends not in weights and turn % 2:
        ends = ends[::-1]
    own = weights.get(ends, 0)
    if change.levels:
        levels = LEVELS[change.levels](n, _scale_of_noise(scope.blank))
        weights, own = {pair: coins.choice(levels) for pair in weights}, coins.choice(levels)
        if relation.public:  # edges of weight 0 join the graph up
            public = combinations(range(n), 2) if n <= 6 and not weights else pairwise(range(n))
            weights = {**dict.fromkeys(public, 0), **weights}
    else:
        own = int(min(own, 2**50))  # so that a step of 1 is exactly 1 in floats too
    start = own if change.start == "own" else change.start
    start = max(0, own - 1) if start == "below" else start

    one, two = relation.spread(n, weights | {ends: start}, ends, change.step, turn, coins)
    terminals = coins.randint(2, max(2, min(3, n - 1))) if turn else 2
    return pair_within(scope, n, one, two, ends, terminals)


def _scale_of_noise(claimed: Case) -> int:
    loss = claimed.epsilon or claimed.mu or sqrt(2 * claimed.rho) or 1
    return min(10**9, max(1, round(1 / loss)))


def _place(n: int, weights: PairWeights, place: str, coins: Random) -> Ends:
    """Terminals are taken from 0 upward, so the last pair lies away from them."""
    degrees = Counter(vertex for pair in weights for vertex in pair)
    ranked = sorted(range(n), key=lambda vertex: -degrees[vertex])
    edges = sorted(weights, key=weights.__getitem__) or [(0, 1)]
    ends = {
        "last": (n - 2, n - 1),
        "first": (0, 1),
        "ends": (0, n - 1),
        "middle": (n // 2 - 1, n // 2),
        "hubs": ranked[:2],
        "hub and leaf": (ranked[0], ranked[-1]),
        "leaves": ranked[-2:],
        "any pair": coins.sample(range(n), 2),
        "busiest edge": max(edges, key=lambda pair: degrees[pair[0]] + degrees[pair[1]]),
        "lightest edge": edges[0],
        "heaviest edge": edges[-1],
        "any edge": coins.choice(edges),
    }[place]
    return (ends[0], ends[1]) if ends in edges else (min(ends), max(ends))


def pair_within(
    scope: Scope, n: int, one: PairWeights, two: PairWeights, ends: Ends, terminals: int = 2
) -> Pair:
    """Two graphs with these weights, and with what `--assume` needs added to both."""
    listed = {*one, *two}
    if "positive" in scope.assume and RELATIONS[scope.neighbours].public:
        zeros = [pair for pair in listed if not (one.get(pair) and two.get(pair))]
        one, two = (each | {pair: each.get(pair, 0) + 1 for pair in zeros} for each in (one, two))
    if "connected" in scope.assume:
        from networkx.utils import UnionFind  # slow to load, and few checks come here

        joined, links = UnionFind(range(n)), {}
        for pair in listed:
            if one.get(pair) and two.get(pair):
                joined.union(*pair)
        offered = [*((u, v) for u in (0, 1) for v in range(u + 1, n)), *pairwise(range(n))]
        if RELATIONS[scope.neighbours].public:
            offered = [*sorted(listed), *offered]
        for u, v in sorted(offered, key=lambda pair: one.get(pair, 0) != two.get(pair, 0)):
            if joined[u] != joined[v] and (u, v) != ends:
                joined.union(u, v)
                links[u, v] = 1
        one, two = one | links, two | links
    return pair_of(scope, replace(scope.blank, n=n).asking(range(terminals)), one, two, ends)


def pair_of(scope: Scope, empty: Case, one: PairWeights, two: PairWeights, ends: Ends) -> Pair:
    """The weights of both graphs are all ints, or all floats."""
    kind = float if any(weight % 1 for weight in chain(one.values(), two.values())) else int
    listed, public = sorted({*one, *two}), RELATIONS[scope.neighbours].public

    def case(weights: PairWeights) -> Case:
        edges = ((u, v, kind(weights.get((u, v), 0))) for u, v in listed)
        return empty.with_edges(edge for edge in edges if edge[2] or public)

    return Pair(case(one), case(two), ends, scope.neighbours)


def first_changes(scope: Scope, coins: Random) -> Iterator[tuple[Case, Change]]:
    """The explicit examples of an audit, which few calls must cover: the likeliest leaks first."""
    most = scope.max_vertices
    middle = max(6, most // 2)
    for size, family, change in [
        (4, "empty", Change()),
        (3, "empty", Change(place="ends")),
        (most, "two hubs", Change()),
        (3, "empty", Change(step=0.5)),
        (4, "clique", Change("heavy", "own")),
        (2, "empty", Change()),
        (4, "clique", Change("noise", "own")),
        (4, "empty", Change(start=0.5)),
        (most, "clique", Change(place="first")),
        (6, "two cliques", Change("tied")),
        (4, "empty", Change(start=1)),
        (3, "empty", Change()),
        (most, "path", Change(place="middle")),
        (3, "clique", Change(start=1, step=_FINE)),
        (middle, "hub", Change(place="ends")),
        (5, "clique", Change("tied", "own")),
        (3, "clique", Change("huge", "own")),
        (4, "empty", Change("noise", "own")),
        (most, "empty", Change()),
        (4, "cycle", Change(place="ends")),
        (4, "clique", Change()),
        (most, "hub", Change("heavy", "own")),
        (4, "empty", Change(step=_FINE)),
        (middle, "two cliques", Change()),
        (4, "path", Change("fractional", 0.25, 0.5)),
        (middle, "two hubs", Change("noise", "own")),
        (most, "random", Change("light")),
        (3, "clique", Change()),
    ]:
        if change.fits(scope.weights):
            n = min(max(size, scope.min_vertices), most)
            pairs = FAMILIES[family].sketch(n, lambda: 1, coins).weights
            yield Case("", n, tuple((u, v, 1) for u, v in pairs)), change


def any_change(weights: str, coins: Random) -> Change:
    while True:
        change = Change(
            coins.choice(["unit", "unit", "noise", *LEVELS]),
            coins.choice([0, 0, 0, "own", "own", 1, 0.5]),
            coins.choice([1, 1, 1, 1, 1, 1, 1, 0.75]),
            coins.choice(["last", "first", "hubs", "hubs", "busiest edge", "any pair"]),
        )
        if change.fits(weights):
            return change


def changes_within(graph: Case, scope: Scope, coins: Random) -> Iterator[tuple[Case, Change]]:
    """Endless changes to a user's graph, first at its extreme edges and its hubs."""
    first, later = ["busiest edge", "lightest edge", "heaviest edge"], ["any edge"]
    if not RELATIONS[scope.neighbours].public:  # else only the pairs that it lists may change
        first += ["hubs", "hub and leaf", "leaves", "first"]
        later += ["any pair"]
    for turn in count():
        step = 0.5 if scope.weights != "int" and turn % 5 == 4 else 1
        if turn < len(first):
            yield graph, Change(None, "below", step, first[turn])
        else:
            place = later[turn % len(later)]
            yield graph, Change(None, coins.choice(["own", "below"]), step, place)


def given_pair(graphs: Sequence[Case], scope: Scope) -> Pair:
    """The user's two graphs, which have the same vertices."""
    first, second = graphs
    one, two = first.weights, second.weights
    if reason := RELATIONS[scope.neighbours].why_apart(one, two, first.names):
        raise InputError(f"the graphs are not neighbours: {reason}")
    empty = replace(scope.blank, n=first.n).asking(range(2))
    return pair_of(scope, empty, one, two, differing(one, two)[0])
