"""What makes two graphs neighbours. Each relation is a set of limits on their difference."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from random import Random

from dpgh_check.graphs.case import Ends
from dpgh_check.words import labelled, show_number

PairWeights = dict[Ends, int | float]
Spread = Callable[[int, PairWeights, Ends, float, int, Random], tuple[PairWeights, PairWeights]]
"""Called as `spread(n, weights, ends, step, turn, coins)`. It gives two neighbours near these
weights, which differ at `ends`. `turn` picks among the ways to change other pairs too."""


def _one_pair(
    n: int, weights: PairWeights, ends: Ends, step: float, turn: int, coins: Random
) -> tuple[PairWeights, PairWeights]:
    return weights, weights | {ends: weights[ends] + step}


def _one_vertex(
    n: int, weights: PairWeights, ends: Ends, step: float, turn: int, coins: Random
) -> tuple[PairWeights, PairWeights]:
    """A vertex gains an edge to every other, or trades half of them for the rest, or gains one."""
    one, two = _one_pair(n, weights, ends, step, turn, coins)
    if turn % 4 == 3:
        return one, two
    spokes = [(min(ends[0], x), max(ends[0], x)) for x in range(n) if x != ends[0]]
    full = {pair: two.get(pair) or two[ends] for pair in spokes}
    kept = [pair for pair in spokes if turn % 4 == 2 and pair != ends][::2]
    one = weights | dict.fromkeys(spokes, 0) | {pair: full[pair] for pair in kept}
    return one, weights | full | dict.fromkeys(kept, 0)


def _from_another_pair(
    n: int, weights: PairWeights, ends: Ends, step: float, turn: int, coins: Random
) -> tuple[PairWeights, PairWeights]:
    """A whole unit comes from a pair apart from `ends`, from one beside it, or from any edge."""
    rest = [v for v in range(n) if v not in ends]
    edges = [pair for pair in weights if pair != ends]
    other = min(ends[1], rest[-1]), max(ends[1], rest[-1])
    if turn % 3 == 0 and len(rest) > 1:
        other = rest[-2], rest[-1]
    elif turn % 3 == 1 and edges:
        other = coins.choice(edges)
    left = max(0, _steppable(weights.get(other, 0)) - 1)
    return weights | {other: left + 1}, weights | {other: left, ends: weights[ends] + 1}


def _every_pair(
    n: int, weights: PairWeights, ends: Ends, step: float, turn: int, coins: Random
) -> tuple[PairWeights, PairWeights]:
    """Every weight moves: all up, or with the last, the first, one half or any of them down."""
    pairs = sorted(weights)
    half = len(pairs) // 2
    chance = [pair for pair in pairs if coins.random() < 0.5]
    down = [[], pairs[-1:], pairs[:half], [], pairs[:1], pairs[::2], chance][turn % 7]
    low = {pair: _steppable(weights[pair]) for pair in pairs}
    high = {pair: weight + step for pair, weight in low.items()}
    return low | {pair: high[pair] for pair in down}, high | {pair: low[pair] for pair in down}


def _steppable(weight: int | float) -> int | float:
    """The weight, or one near it to which floats add a step exactly."""
    return weight if weight < 2**36 and not weight * 2**12 % 1 else int(min(weight, 2**50))


@dataclass(frozen=True)
class Relation:
    words: str
    spread: Spread = _one_pair
    most_pairs: float = 1
    most_step: float = 1
    """How many pairs may differ, and each by how much."""
    at_one_vertex: bool = False
    keeps_total: bool = False
    public: bool = False
    """Both graphs list the same edges, also at weight 0."""
    directed: bool = False

    def why_apart(
        self, one: PairWeights, two: PairWeights, names: Sequence[str | int] = ()
    ) -> str | None:
        """None for neighbours. A float stands for the decimal that it prints as."""
        pairs = differing(one, two)
        if not 0 < len(pairs) <= self.most_pairs:
            return f"{len(pairs)} pairs differ" + (f", not {self.most_pairs}" if pairs else "")
        if self.at_one_vertex and not set.intersection(*map(set, pairs)):
            return "no vertex is in every changed pair"
        gaps = {p: Fraction(str(two.get(p, 0))) - Fraction(str(one.get(p, 0))) for p in pairs}
        if self.keeps_total and (total := sum(gaps.values(), Fraction())):
            return f"their total weights differ by {show_number(abs(total))}"
        for ends, gap in gaps.items():
            if abs(gap) > self.most_step:
                a, b = (names[end] if names else end for end in ends)
                return f"{a}-{b} differs by {show_number(abs(gap))}, more than {self.most_step}"
        return None


GIVEN = "given"
RELATIONS = {
    "edge": Relation("one pair's weight moves by at most 1"),
    "weight": Relation("the edges are public, and one's weight moves by at most 1", public=True),
    "vertex": Relation(
        "all the edges at one vertex may change", _one_vertex, inf, inf, at_one_vertex=True
    ),
    "swap": Relation(
        "one unit of weight moves from a pair to another", _from_another_pair, 2, keeps_total=True
    ),
    "arc": Relation("one arc's weight moves by at most 1", directed=True),
    "all-weights": Relation(
        "the edges are public, and every weight may move by at most 1",
        _every_pair,
        inf,
        public=True,
    ),
    GIVEN: Relation("the two graphs of --pair, which are no edge neighbours", _one_pair, inf, inf),
}


def relation_line(neighbours: str) -> str:
    return labelled("privacy", f"{neighbours} neighbours: {RELATIONS[neighbours].words}")


def differing(one: PairWeights, two: PairWeights) -> list[Ends]:
    return sorted(pair for pair in {*one, *two} if one.get(pair, 0) != two.get(pair, 0))
