"""Algorithm 2: one step of the recursion."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from dpgh.cuts.grid import Side
from dpgh.kernel import SecretGraph
from dpgh.paper import bounds, budget
from dpgh.paper.isolating import private_isolating_cuts


def private_step(
    graph: SecretGraph, source: int, terminals: Sequence[int], epsilon: Fraction, beta: Fraction
) -> dict[int, Side]:
    """Disjoint sides Ŝ_v by terminal v, each a nearly minimum cut between v and the source.

    Public: the source s and the terminals U ∋ s. Spends ε. Error: `bounds.step_error`. No side
    holds more than 0.9|U| terminals, and there may be no side at all.

    Property: `lemmas/test_properties.py::test_algorithm_2`.
    """
    active, unit = frozenset(terminals), graph.resolution
    others = [v for v in terminals if v != source]
    levels = budget.levels(len(active))
    share = budget.step_isolating_epsilon(epsilon, levels)
    share_beta = bounds.step_isolating_beta(beta, levels)
    weights_scale = budget.step_weights_scale(epsilon, levels)
    gamma_iso = bounds.gamma_iso(graph.n, len(active), epsilon / unit, beta)  # line 1
    gamma_values = bounds.gamma_values(len(active), epsilon / unit, beta)
    size_limit = floor(bounds.SIZE_LIMIT * len(active))

    with graph.scope("Algorithm 2", epsilon):
        value = _noisy_values(graph, source, others, epsilon)  # line 2
        found: list[dict[int, Side]] = []
        for level in range(levels):
            period = bounds.sampling_period(level)
            sample = [v for v in others if graph.uniform(period) == 0]  # lines 3 and 8
            if not sample:
                continue
            _, *sides = private_isolating_cuts(  # line 5
                graph, [source, *sample], active, share, share_beta
            )
            weights = graph.noisy_cut_weights(sides, weights_scale)  # line 6
            allowance = bounds.allowance(level, levels, gamma_iso, gamma_values)
            found.append(  # line 7
                {
                    v: side
                    for v, side, weight in zip(sample, sides, weights.tolist(), strict=True)
                    if weight <= value[v] + allowance and len(side & active) <= size_limit
                }
            )
    return max(found, key=lambda good: sum(len(side & active) for side in good.values()))  # line 10


def _noisy_values(
    graph: SecretGraph, source: int, others: Sequence[int], epsilon: Fraction
) -> dict[int, int]:
    """λ̂(s, v) for each other terminal v."""
    scale = budget.step_values_scale(epsilon, len(others) + 1)
    noisy = graph.noisy_min_cut_values(source, others, scale)
    return dict(zip(others, noisy.tolist(), strict=True))
