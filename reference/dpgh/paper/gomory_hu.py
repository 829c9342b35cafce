"""Algorithm 3: the private Gomory-Hu tree."""

from collections.abc import Sequence
from fractions import Fraction

from dpgh.cuts.shape import Shape
from dpgh.kernel import SecretGraph
from dpgh.model.rooted import WeightedEdge
from dpgh.paper import bounds, budget
from dpgh.paper.steiner import private_steiner_shape


def private_gomory_hu(
    graph: SecretGraph, terminals: Sequence[int], epsilon: Fraction, beta: Fraction
) -> tuple[list[WeightedEdge], Sequence[int]]:
    """A weighted tree on the terminals (in the paper, all vertices), and the map f.

    Public: the terminals. Declares ε and spends 3ε/4, as the paper's split does. Error:
    `bounds.tree_error`. Raises `AbortError` if Algorithm 4 aborts.

    Property: `lemmas/test_properties.py::test_algorithm_3`.
    """
    with graph.scope("Algorithm 3", epsilon):
        shape = private_steiner_shape(  # line 1
            graph, terminals, budget.shape_epsilon(epsilon), bounds.shape_beta(beta)
        )
        scale = budget.tree_weights_scale(epsilon, len(shape.edges))
        return measure(graph, shape, scale), shape.owner  # line 2


def measure(graph: SecretGraph, shape: Shape, scale: Fraction) -> list[WeightedEdge]:
    """Give each edge of a public shape the noisy weight of its cut. No cut weighs less than 0."""
    if not shape.edges:
        return []
    weights = graph.noisy_tree_cuts(shape, scale).tolist()
    return [(a, b, max(weight, 0)) for (a, b), weight in zip(shape.edges, weights, strict=True)]
