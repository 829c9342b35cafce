"""Neighbouring inputs. A pair is a case and a change to it."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, count, pairwise
from random import Random
from typing import Literal, NamedTuple

from dpgh.errors import InputError
from dpgh.model.graph import Graph
from dpgh.model.numbers import Weight
from dpgh_check.graphs.case import Case, Ends
from dpgh_check.graphs.families import FAMILIES
from dpgh_check.graphs.scope import Scope
from dpgh_check.records import Witness
from dpgh_check.words import labelled, show_edges, show_number

PairWeights = dict[Ends, int | float]
RELATIONS = {
    "edge": "one pair's weight moves by at most 1",
    "weight": "the edges are public, and one's weight moves by at most 1",
    "vertex": "all the edges at one vertex may change",
}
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
    """A pair whose weight differs. Only vertex neighbours have more than one."""
    neighbours: str = "edge"

    @staticmethod
    def from_witness(witness: Witness) -> "Pair":
        first, (u, v) = Case.from_request(witness), witness["changed"]
        second = first.with_edges((a, b, weight) for a, b, weight in witness["neighbour_edges"])
        return Pair(first, second, (u, v), witness.get("neighbours", "edge"))

    def swapped(self) -> "Pair":
        return replace(self, first=self.second, second=self.first)

    def difference(self) -> str:
        one, two = self.first.weights, self.second.weights
        if len(differing := _differing(one, two)) > 1:
            [vertex] = set.intersection(*map(set, differing))
            edges = show_edges(edge for edge in self.second.edges if vertex in edge[:2])
            return f"vertex {vertex} has " + (f"the edges {edges}" if edges else "no edges")
        before, after = (show_number(weights.get(self.changed, 0)) for weights in (one, two))
        return f"{self.changed[0]}-{self.changed[1]} weighs {after}, not {before}"

    def fits(self, scope: Scope) -> bool:
        """Whether a pair from another run may be tried in this one."""
        one, two = self.first.weights, self.second.weights
        return (
            self.neighbours == scope.neighbours
            and (scope.neighbours != "weight" or one.keys() == two.keys())
            and scope.admits(self.first)
            and scope.admits(self.second)
            and not _why_apart(one, two, scope.neighbours)
        )


def relation_line(neighbours: str) -> str:
    return labelled("privacy", f"{neighbours} neighbours: {RELATIONS[neighbours]}")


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
    """The source is 0 and the sink 1. `turn` picks among the ways to change a whole vertex."""
    n, weights = graph.n, graph.weights
    ends = _place(n, weights, change.place, coins)
    own = weights.get(ends, 0)
    if change.levels:
        noise = min(10**9, max(1, round(1 / (scope.blank.epsilon or 1))))
        levels = LEVELS[change.levels](n, noise)
        weights, own = {pair: coins.choice(levels) for pair in weights}, coins.choice(levels)
        if scope.neighbours == "weight":  # edges of weight 0 join the graph up
            public = combinations(range(n), 2) if n <= 6 and not weights else pairwise(range(n))
            weights = {**dict.fromkeys(public, 0), **weights}
    else:
        own = int(min(own, 2**50))  # so that a step of 1 is exactly 1 in floats too
    start = own if change.start == "own" else change.start
    start = max(0, own - 1) if start == "below" else start

    one, two = weights | {ends: start}, weights | {ends: start + change.step}
    if scope.neighbours == "vertex" and turn % 4 < 3:  # the rest are edge neighbours too
        spokes = [(min(ends[0], x), max(ends[0], x)) for x in range(n) if x != ends[0]]
        two = {pair: two.get(pair) or start + change.step for pair in spokes}
        kept = [pair for pair in spokes if turn % 4 == 2 and pair != ends][::2]
        one = weights | dict.fromkeys(spokes, 0) | {pair: two[pair] for pair in kept}
        two = weights | two | dict.fromkeys(kept, 0)
    terminals = coins.randint(2, max(2, min(3, n - 1))) if turn else 2
    return _pair(scope, empty_case(scope, n, terminals), one, two, ends)


def empty_case(scope: Scope, n: int, terminals: int = 2) -> Case:
    return replace(scope.blank, n=n).asking(range(terminals))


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
    return min(ends), max(ends)


def _pair(scope: Scope, empty: Case, one: PairWeights, two: PairWeights, ends: Ends) -> Pair:
    """The weights of both graphs are all ints, or all floats."""
    kind = float if any(weight % 1 for weight in (*one.values(), *two.values())) else int
    listed = sorted({*one, *two})

    def case(weights: PairWeights) -> Case:
        edges = ((u, v, kind(weights.get((u, v), 0))) for u, v in listed)
        return empty.with_edges(edge for edge in edges if edge[2] or scope.neighbours == "weight")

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
            n = min(size, most)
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
    if scope.neighbours != "weight":  # else only the pairs that it lists may change
        first += ["hubs", "hub and leaf", "leaves", "first"]
        later += ["any pair"]
    for turn in count():
        step = 0.5 if scope.weights != "int" and turn % 5 == 4 else 1
        if turn < len(first):
            yield graph, Change(None, "below", step, first[turn])
        else:
            place = later[turn % len(later)]
            yield graph, Change(None, coins.choice(["own", "below"]), step, place)


def given_pair(first: Graph, second: Graph, scope: Scope) -> Pair:
    if first.vertices != second.vertices:
        raise InputError("the two graphs of a pair must have the same vertices")
    one, two = ({(u, v): weight for u, v, weight in graph.edges} for graph in (first, second))
    if reason := _why_apart(one, two, scope.neighbours, first.vertices):
        raise InputError(f"the graphs are not neighbours: {reason}")
    before, after = (
        {pair: int(w) if w.denominator == 1 else float(w) for pair, w in weights.items()}
        for weights in (one, two)
    )
    return _pair(scope, empty_case(scope, first.n), before, after, _differing(one, two)[0])


_AnyWeights = Mapping[Ends, Weight | float]


def _why_apart(
    one: _AnyWeights, two: _AnyWeights, neighbours: str, names: tuple[str | int, ...] = ()
) -> str | None:
    """None for neighbours. A float stands for the decimal that it prints as."""
    differing = _differing(one, two)
    if neighbours == "vertex" and differing:
        shared = set.intersection(*map(set, differing))
        return None if shared else "no vertex is in every changed pair"
    if len(differing) != 1:
        return f"{len(differing)} pairs differ, not one"
    [ends] = differing
    gap = abs(Fraction(str(one.get(ends, 0))) - Fraction(str(two.get(ends, 0))))
    a, b = (names[end] if names else end for end in ends)
    return f"{a}-{b} differs by {show_number(gap)}, more than 1" if gap > 1 else None


def _differing(one: _AnyWeights, two: _AnyWeights) -> list[Ends]:
    return [pair for pair in sorted({*one, *two}) if one.get(pair, 0) != two.get(pair, 0)]
