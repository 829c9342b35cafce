"""The best tree that can be made of one tree's cuts and the cuts around single vertices."""

from collections import Counter
from collections.abc import Mapping, Sequence

from dpgh.cuts.lightest import Joins
from dpgh.model.rooted import WeightedEdge


def pruned(edges: Sequence[WeightedEdge], degrees: Mapping[int, int]) -> list[WeightedEdge]:
    """A tree that answers s-t with the lightest of: the edges from s to t, and their two degrees.

    Each of its edges has the side and the weight of a given edge, or of a vertex in `degrees`.
    Hang each such vertex below its place in the tree, by an edge of its degree. Then contract,
    from the heaviest edge down, every edge that does not merge two vertices.
    """
    n = len(edges) + 1
    places = Joins(2 * n)
    holder = {n + vertex if vertex in degrees else vertex: vertex for vertex in range(n)}
    hung = [(vertex, n + vertex, degree) for vertex, degree in degrees.items()]
    kept = []
    for a, b, weight in sorted([*hung, *edges], key=lambda edge: -edge[2]):
        held = [holder[place] for place in (places.top(a), places.top(b)) if place in holder]
        if len(held) == 2:
            kept.append((a, b, weight))
            continue
        places.join(a, b, weight)
        if held:
            holder[places.top(a)] = held[0]
    return [(holder[places.top(a)], holder[places.top(b)], weight) for a, b, weight in kept]


def pruned_inside(edges: Sequence[WeightedEdge], degrees: Sequence[int]) -> list[WeightedEdge]:
    """Pruned by estimates of the inner vertices' degrees. A leaf's edge stands for its own."""
    count = Counter(end for a, b, _ in edges for end in (a, b))
    return pruned(edges, {v: max(0, degree) for v, degree in enumerate(degrees) if count[v] > 1})
