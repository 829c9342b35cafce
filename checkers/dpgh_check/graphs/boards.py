"""Boards: graphs in which fair coins decide the weights of some pairs, anew for each call.

Turning any one coin over gives a neighbour, whatever the others show. A pair of neighbours is a
board with one coin.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, compress, islice

from dpgh_check.graphs.case import Case, Ends
from dpgh_check.graphs.neighbours import Pair, pair_of, pair_within
from dpgh_check.graphs.relations import RELATIONS, PairWeights, differing
from dpgh_check.graphs.scope import Scope
from dpgh_check.records import Edge, Witness, witness_on
from dpgh_check.words import labelled, show_edges, show_list

Coin = tuple[Ends, ...]
"""The pairs that change together."""
_LEAST_COINS = 3
_MOST_COINS = 2000
_MOST_IN_A_CLIQUE = 64


@dataclass(frozen=True)
class Board:
    pair: Pair
    """The graphs with every coin one way, and with every coin the other."""
    coins: tuple[Coin, ...] = ()
    """Empty if one coin picks between the two graphs."""

    @property
    def size(self) -> int:
        return len(self.coins) or 1

    def swapped(self) -> "Board":
        return replace(self, pair=self.pair.swapped())

    def edges(self, as_in_first: Sequence[bool]) -> list[Edge]:
        """The graph for one throw of the coins."""
        rows, deciders = self._rows
        shown = [*as_in_first, *(not way for way in as_in_first), True]
        return list(compress(rows, map(shown.__getitem__, deciders)))

    @cached_property
    def _rows(self) -> tuple[list[Edge], list[int]]:
        """Every edge of either graph, and the place in `shown` that says whether it is there."""
        owner = {ends: number for number, coin in enumerate(self.coins) for ends in coin}
        deciders = {
            edge: owner[edge[:2]] + shift if edge[:2] in owner else -1
            for shift, case in ((0, self.pair.first), (self.size, self.pair.second))
            for edge in case.edges
        }
        rows = sorted(deciders)
        return rows, [deciders[row] for row in rows]

    def neighbours(self) -> Pair:
        """The first graph, and what its first coin makes of it."""
        if not self.coins:
            return self.pair
        edges = self.edges([number > 0 for number in range(self.size)])
        return replace(
            self.pair, second=self.pair.first.with_edges(edges), changed=self.coins[0][0]
        )

    def witness(self) -> Witness:
        """Its `coins` give the weights that each puts in place of the first graph's."""
        pair, weights = self.neighbours(), self.pair.second.weights
        fields = Witness(kind="privacy", neighbour_edges=pair.second.edges, changed=pair.changed)
        fields["neighbours"] = pair.neighbours
        if self.coins:
            fields["coins"] = [[(*x, weights.get(x, 0)) for x in coin] for coin in self.coins]
        return witness_on(pair.first.request(), fields)

    def lines(self) -> list[str]:
        graph, link = labelled("graph", self.pair.first), self.pair.first.link
        if not self.coins:
            return [graph, labelled("neighbour", f"the same, but {self.pair.difference()}")]
        coins = [
            " with ".join(show_edges([x], link) for x in coin) for coin in self.witness()["coins"]
        ]
        places = " with ".join([f"u{link}v", f"x{link}y"][: len(self.coins[0])])
        words = f"in each call, a fair coin for each {places} here may give it this weight instead:"
        return [graph, labelled("coins", f"{words}\n{show_list(coins, 12)}")]

    @staticmethod
    def from_witness(witness: Witness) -> "Board":
        pair, changes = Pair.from_witness(witness), witness.get("coins", ())
        if not changes:
            return Board(pair)
        weights = pair.first.weights | {(u, v): w for coin in changes for u, v, w in coin}
        public = RELATIONS[pair.neighbours].public
        edges = [(u, v, w) for (u, v), w in sorted(weights.items()) if w or public]
        coins = tuple(tuple((u, v) for u, v, _ in coin) for coin in changes)
        return Board(replace(pair, second=pair.first.with_edges(edges)), coins)

    def asked_as(self, blank: Case) -> "Board":
        first, second = blank.on(self.pair.first), blank.on(self.pair.second)
        return replace(self, pair=replace(self.pair, first=first, second=second))

    def fits(self, scope: Scope) -> bool:
        """Whether a board from another run may be played in this one."""
        return self.neighbours().fits(scope) and scope.admits(self.pair.second)


def many_coins(scope: Scope) -> Iterator[Board]:
    """Boards whose pairs all stand alike, so that what is learnt on one serves for the rest.

    Pairs that share no vertex suit an output by vertex, such as degrees or a cut, in a sparse and
    in a dense graph. All pairs at once suit an output by pair, and a star suits a cut's source.
    """
    n = scope.max_vertices
    free = range(2 if scope.blank.takes else 0, n)  # a cut always parts its terminals
    if "connected" in scope.assume:
        free = range(max(1, free.start), n)  # vertex 0 joins the rest up
    apart = list(zip(free[::2], free[1::2], strict=False))
    clique = list(combinations(range(min(n, _MOST_IN_A_CLIQUE)), 2))
    plans: list[tuple[int, PairWeights, Sequence[Ends]]] = [
        (n, {}, apart),
        (n, {}, [(u, v) for u, v in clique if u in free]),
        (n, {}, [(0, v) for v in free if v]),
        (n, dict.fromkeys(clique, 1), [pair for pair in apart if pair[1] < _MOST_IN_A_CLIQUE]),
    ]
    plans += [(graph.n, graph.weights, _apart_in(graph, scope)) for graph in scope.given]
    boards = (_board(scope, *plan) for plan in plans if len(plan[2]) >= _LEAST_COINS)
    return (board for board in dict.fromkeys(boards) if _is_sound(board, scope))


def _apart_in(graph: Case, scope: Scope) -> list[Ends]:
    """Pairs of a user's graph that share no vertex. They are its edges if those are public."""
    weights, used = graph.weights, set[int]()
    lacking = ((u, u + 1) for u in range(graph.n - 1) if (u, u + 1) not in weights)
    found = []
    for pair in weights if RELATIONS[scope.neighbours].public else lacking:
        if used.isdisjoint(pair):
            used.update(pair)
            found.append(pair)
    return found


def _board(scope: Scope, n: int, weights: PairWeights, pairs: Sequence[Ends]) -> Board:
    """Each of these pairs weighs 0 or 1. If the total is kept, a coin moves 1 between two."""
    relation = RELATIONS[scope.neighbours]
    width = 2 if relation.keeps_total else 1
    coins = list(islice(zip(*[iter(pairs)] * width, strict=False), _MOST_COINS))
    if relation.public and not weights:  # edges of weight 0 join the graph up
        weights = {(0, v): 0 for v in range(1, n)}
    one = weights | {pair: place for coin in coins for place, pair in enumerate(coin)}
    two = weights | {pair: 1 - place for coin in coins for place, pair in enumerate(coin)}
    pair = pair_within(scope, n, one, two, pairs[0])
    changed = set(differing(pair.first.weights, pair.second.weights))
    return Board(pair, tuple(coin for coin in coins if changed.issuperset(coin)))


def _is_sound(board: Board, scope: Scope) -> bool:
    """Whether every throw gives a graph that the target takes, as the lightest and heaviest do."""
    first, second = board.pair.first, board.pair.second
    one, two = first.weights, second.weights
    if board.size < _LEAST_COINS or sum(map(len, board.coins)) != len(differing(one, two)):
        return False
    lightest, heaviest = (
        {pair: pick(one.get(pair, 0), two.get(pair, 0)) for pair in one | two}
        for pick in (min, max)
    )
    extremes = pair_of(scope, first, lightest, heaviest, board.pair.changed)
    return scope.takes(extremes.first) and scope.takes(extremes.second)
