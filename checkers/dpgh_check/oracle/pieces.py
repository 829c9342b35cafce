"""The vertices that no cut has parted so far, in a graph with all the others merged."""

from collections.abc import Collection
from heapq import heappop, heappush

from dpgh_check.oracle.paths import Weights


class Piece:
    """Its vertices are cut from its hub, the heaviest first.

    The far side of each earlier cut is one vertex here, named after that cut's terminal. Some
    minimum cut keeps it whole, and puts it where any other puts that terminal. It is as well
    connected to the hub as its cut weighs.
    """

    def __init__(self, weights: Weights, hub: int) -> None:
        self.weights, self.hub = weights, hub
        self.failures = 0
        """How many cuts in a row have needed a flow in the whole graph."""
        self._far_sides: set[int] = set()
        self._heaviest: list[tuple[int, int]] = []  # a heap of their (−weight, name)

    def _add_far_side(self, name: int) -> None:
        self._far_sides.add(name)
        heappush(self._heaviest, (-sum(self.weights[name].values()), name))

    def lower_to(self, level: int) -> None:
        """The hub takes in the far sides that no cut lighter than this can part from it."""
        while self._heaviest and self._heaviest[0][0] <= -level:
            _, name = heappop(self._heaviest)
            if name in self.weights:
                self.absorb(name)

    def absorb(self, vertex: int) -> None:
        """The hub takes in the vertex."""
        weights, hub = self.weights, self.hub
        exits, edges = weights[hub], weights.pop(vertex)
        if edges.pop(hub, None) is not None:
            del exits[vertex]
        for other, weight in edges.items():
            theirs = weights[other]
            del theirs[vertex]
            exits[other] = theirs[hub] = theirs.get(hub, 0) + weight

    def split_off(self, terminal: int, side: Collection[int]) -> "Piece":
        """The piece of the smaller side of a minimum cut between the terminal and the hub.

        This one keeps the larger. Each side has its end of the cut as its hub.
        """
        moved, old = set(side), self.weights
        if 2 * len(moved) > len(old):
            moved, terminal, self.hub = old.keys() - moved, self.hub, terminal
        new: Weights = {self.hub: {}}
        border: dict[int, int] = {}
        for vertex in sorted(moved, key=terminal.__ne__):  # its name is needed for the whole side
            leaving = old.pop(vertex)
            new[vertex] = {other: leaving.pop(other) for other in moved.intersection(leaving)}
            new[vertex][self.hub] = new[self.hub][vertex] = sum(leaving.values())
            for other, weight in leaving.items():
                theirs = old[other]
                del theirs[vertex]
                theirs[terminal] = border[other] = border.get(other, 0) + weight
        old[terminal] = border
        piece = Piece(new, terminal)
        for name in [self.hub, *moved & self._far_sides]:
            piece._add_far_side(name)
        self._add_far_side(terminal)
        return piece
