"""The lightest edge between two vertices of a tree, without a table of all pairs."""

from collections.abc import Iterable

from dpgh.model.rooted import WeightedEdge


class Joins:
    """A tree's edges, joined from the heaviest down. The one that brings two vertices together is
    the lightest on their path.

    The smaller part hangs from the top of the larger, so no vertex is more than lg n links deep.
    """

    def __init__(self, n: int, edges: Iterable[WeightedEdge] = ()) -> None:
        self._above, self._size = list(range(n)), [1] * n
        self._weight, self._turn, self._turns = [0] * n, [n] * n, 0
        for a, b, weight in sorted(edges, key=lambda edge: -edge[2]):
            self.join(a, b, weight)

    def top(self, vertex: int) -> int:
        """The vertex that stands for its part so far."""
        while self._above[vertex] != vertex:
            vertex = self._above[vertex]
        return vertex

    def join(self, a: int, b: int, weight: int) -> None:
        """No earlier edge may be lighter."""
        small, large = sorted((self.top(a), self.top(b)), key=self._size.__getitem__)
        self._above[small], self._weight[small], self._turn[small] = large, weight, self._turns
        self._size[large] += self._size[small]
        self._turns += 1

    def lightest(self, a: int, b: int) -> int:
        """The weight of that edge, for two different vertices."""
        while True:
            if self._turn[b] < self._turn[a]:
                a, b = b, a
            if self._above[a] == b:
                return self._weight[a]
            a = self._above[a]
