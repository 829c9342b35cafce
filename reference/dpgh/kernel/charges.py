"""How far one unit of weight on a pair can move each measurement. All of it is public."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dpgh.cuts.grid import merging
from dpgh.cuts.integers import Indices, Integers
from dpgh.cuts.plain import Members, Vertex
from dpgh.model.rooted import Pair, root_at


@dataclass(frozen=True, eq=False)
class Charge:
    """Two vertices in different groups pay `unit` times their two loads. Others pay nothing."""

    group: Indices
    load: Integers
    unit: Fraction = Fraction(1)

    def cost(self, a: int, b: int) -> Fraction:
        apart = bool(self.group[a] != self.group[b])
        return self.unit * apart * (int(self.load[a]) + int(self.load[b]))


def every_pair(n: int, count: int) -> Charge:
    """For `count` values that each move by at most 1."""
    return Charge(np.arange(n), np.ones(n, dtype=np.int64), Fraction(count, 2))


def min_cut(n: int, sources: Members, sinks: Members) -> Charge:
    """A change to a pair is undone by moving the noise at those of its ends that are free."""
    free = np.ones(n, dtype=np.int64)
    free[[*sources, *sinks]] = 0
    return Charge(np.arange(n), free)


def disjoint_cuts(n: int, sides: Sequence[Members]) -> Charge:
    """A pair crosses the side of each of its ends, unless that is the same side."""
    group = np.minimum(merging(n, sides), len(sides))
    return Charge(group, (group < len(sides)).astype(np.int64))


def pairs_at(n: int, vertex: Vertex) -> Charge:
    here = (np.arange(n) == vertex).astype(np.int64)
    return Charge(here, here)


def longest_path(edges: Sequence[Pair], lengths: Sequence[int]) -> int:
    """The diameter of a tree. A pair crosses only the cuts on its path."""
    tree = root_at(edges, edges[0][0] if edges else 0)
    length = {tree.child(*edge): value for edge, value in zip(edges, lengths, strict=True)}
    height = dict.fromkeys(tree.order, 0)
    longest = 0
    for vertex in reversed(tree.order[1:]):
        parent, reach = tree.parent[vertex], height[vertex] + length[vertex]
        longest = max(longest, height[parent] + reach)
        height[parent] = max(height[parent], reach)
    return longest


def difference_sensitivity(edges: Sequence[Pair], root: int) -> int:
    """A pair adds 1 at each of its ends, and −2 where their paths to the root meet.

    That is 4 only if they meet at a third vertex. The root has no entry, so it does not count.
    """
    children = Counter(root_at(edges, root).parent.values())
    return 4 if any(count > 1 and vertex != root for vertex, count in children.items()) else 2
