"""A tree's cuts, measured with fresh noise in whichever of two ways suits its shape."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import sqrt
from typing import NamedTuple

from dpgh.cuts.shape import Shape
from dpgh.kernel import SecretGraph, difference_sensitivity, longest_path
from dpgh.methods.spectral.bounds import weight_error
from dpgh.model.rooted import Pair, root_at


class Measured(NamedTuple):
    values: list[int]
    """For each edge, in grid steps."""
    scale: Fraction
    """Of the noise, in grid steps."""
    spreads: list[float]
    """Each value has the variance of Laplace noise with this multiple of the scale."""
    error: int
    """No value is farther off, with probability 1 − β."""


def measure_cuts(
    graph: SecretGraph, edges: Sequence[Pair], epsilon: Fraction, beta: Fraction, leaf_gain: int = 2
) -> Measured:
    """Spends ε. Public: the edges.

    A pair crosses only the cuts on its tree path, so a shallow tree is measured cut by cut. A deep
    one is measured by each cut's difference from the cuts just below it, of which a pair moves at
    most four; the noise then adds up over a subtree. The smaller error bound decides.
    A path has only two leaves, so theirs can be `leaf_gain` times as precise at a small price.
    """
    n, shape = graph.n, Shape(tuple(edges), tuple(range(graph.n)))
    count = Counter(end for edge in edges for end in edge)
    gains = [leaf_gain if 1 in (count[a], count[b]) else 1 for a, b in edges]
    direct = longest_path(edges, gains) / epsilon
    direct_error = weight_error(n, direct * graph.resolution, 1, beta) + 1

    tree = root_at(edges, root_at(edges, 0).centre())
    root, lower = tree.order[0], [tree.child(a, b) for a, b in edges]
    sizes = [tree.size(vertex) for vertex in lower]
    summed = difference_sensitivity(edges, root) / epsilon
    summed_error = weight_error(n, summed * graph.resolution, max(sizes), beta)

    if direct_error < summed_error:
        noisy = graph.noisy_tree_cuts(shape, direct, gains).tolist()
        values = [value // gain for value, gain in zip(noisy, gains, strict=True)]
        return Measured(values, direct * graph.resolution, [1 / g for g in gains], direct_error)
    noisy = graph.noisy_tree_differences(shape, root, summed).tolist()
    cut = {root: 0, **dict(zip(lower, noisy, strict=True))}
    for vertex in reversed(tree.order[1:]):
        cut[tree.parent[vertex]] += cut[vertex]
    values = [cut[vertex] for vertex in lower]
    return Measured(values, summed * graph.resolution, [*map(sqrt, sizes)], summed_error)
