"""A tree's shape, hung from a root so that every subtree is a slice of one list."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

Pair = tuple[int, int]
WeightedEdge = tuple[int, int, int]


@dataclass(frozen=True)
class Rooted:
    order: list[int]
    """The vertices reached from the root, in preorder."""
    parent: dict[int, int]
    """The parent of each but the root."""
    span: dict[int, tuple[int, int]]
    """Where each vertex's subtree starts and stops in `order`."""

    def child(self, a: int, b: int) -> int:
        """The end of the tree edge a-b that is farther from the root."""
        return a if self.parent.get(a) == b else b

    def size(self, vertex: int) -> int:
        """Of its subtree."""
        start, stop = self.span[vertex]
        return stop - start

    def centre(self) -> int:
        """A root below which no subtree would have more than half of the vertices."""
        return min((v for v in self.order if 2 * self.size(v) > len(self.order)), key=self.size)


def root_at(edges: Sequence[Pair], root: int) -> Rooted:
    neighbours: dict[int, list[int]] = defaultdict(list)
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    order, stack = [], [root]
    parent: dict[int, int] = {}
    while stack:
        vertex = stack.pop()
        order.append(vertex)
        for child in neighbours[vertex]:
            if child != root and child not in parent:
                parent[child] = vertex
                stack.append(child)
    size = dict.fromkeys(order, 1)
    for vertex in reversed(order[1:]):
        size[parent[vertex]] += size[vertex]
    return Rooted(order, parent, {v: (i, i + size[v]) for i, v in enumerate(order)})
