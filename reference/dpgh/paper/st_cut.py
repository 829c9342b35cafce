"""Private minimum s-t and S-T cuts (Dalirrooyfard, Mitrović and Nevmyvaka, 2023)."""

from collections.abc import Collection
from fractions import Fraction

from dpgh.cuts.grid import Side
from dpgh.kernel import SecretGraph
from dpgh.paper import budget


def private_min_cut(
    graph: SecretGraph, sources: Collection[int], sinks: Collection[int], epsilon: Fraction
) -> Side:
    """The sources' side of a nearly minimum cut.

    Public: the terminals. Spends ε. Error: `bounds.cut_error`.

    The paper joins each vertex to s and to t by edges of exponential weight. Only the difference
    of the two matters, and that is one Laplace term.

    Property: `lemmas/test_properties.py::test_the_private_cut`.
    """
    with graph.scope("min cut", epsilon):
        return graph.noisy_min_cut(sources, sinks, budget.cut_scale(epsilon))
