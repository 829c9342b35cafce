"""The reference itself, with one function changed and a ledger that refuses nothing."""

from unittest.mock import patch

import dpgh
from dpgh.cuts.exact import single_source_values
from dpgh.methods import filter
from dpgh.paper import budget, steiner, step
from dpgh_check.targets import ours
from proofs_tests.mechanisms import total
from proofs_tests.zoo.registry import fault


def _unlimited(grid, epsilon, noise, delta):
    return dpgh.SecretGraph(grid, 10**100, noise, delta=delta)


def _slip(name, mistake, target, problem, caught_by, module, **changes):
    def changed(n, edges, epsilon, seed=None, noise=None, **keywords):
        with patch.multiple(module, **changes), patch.object(ours, "SecretGraph", _unlimited):
            return target(n, edges, epsilon, seed, noise, **keywords)

    changed.__name__ = changed.__qualname__ = name
    changed.__doc__ = mistake
    return fault(problem, caught_by)(changed)


def _tree_slip(name, mistake, module, **changes):
    return _slip(name, mistake, ours.paper_gomory_hu, "gomory-hu", "replay", module, **changes)


scale_one = _slip(
    "scale_one",
    "Cut noise of scale 1/ε, where 2/ε is needed",
    ours.paper_st_cut,
    "st-cut",
    "privacy",
    budget,
    cut_scale=lambda epsilon: 1 / epsilon,
)
no_split_over_rounds = _slip(
    "no_split_over_rounds",
    "No split of ε over Algorithm 1's rounds",
    ours.paper_isolating_cuts,
    "isolating-cuts",
    "replay",
    budget,
    isolating_cut_epsilon=lambda epsilon, rounds: epsilon,
)
no_split_over_levels = _tree_slip(
    "no_split_over_levels",
    "No split of ε over Algorithm 2's levels",
    budget,
    step_isolating_epsilon=lambda epsilon, levels: epsilon / 2,
)
no_split_over_depth = _tree_slip(
    "no_split_over_depth",
    "No split of ε over Algorithm 4's depth",
    budget,
    step_epsilon=lambda epsilon, max_depth: epsilon / 4,
)
no_noisy_edges = _tree_slip(
    "no_noisy_edges",
    "No noisy edges in Algorithm 4",
    steiner,
    with_noisy_edges=lambda graph, run: graph,
)
true_values = _tree_slip(
    "true_values",
    "True instead of noisy values in Algorithm 2's test",
    step,
    _noisy_values=lambda graph, source, others, epsilon: dict(
        zip(others, single_source_values(graph._grid, source, others), strict=True)
    ),
)
prose_scale = _tree_slip(
    "prose_scale",
    "Tree weights with the scale of the paper's prose, 1/(2(n−1)ε)",
    budget,
    tree_weights_scale=lambda epsilon, edges: 1 / (2 * max(edges, 1) * epsilon),
)
one_cut_per_edge = _slip(
    "one_cut_per_edge",
    "The filter's cuts measured as if an edge crossed only one",
    ours.filter_gomory_hu,
    "gomory-hu",
    "replay",
    filter,
    longest_path=lambda edges, lengths: 2,
)


@fault("values", "replay")
def sensitivity_one(n, edges, epsilon, seed=None, noise=None):
    """Sensitivity 1 where it is 2: noisy degrees"""
    graph = dpgh.GridGraph.from_edges(n, edges)
    degrees = [graph.cut_weight([v]) for v in range(n)]
    return (noise or dpgh.NoiseSource(seed)).laplace(degrees, graph.resolution / epsilon)


@fault("values", "replay")
def grid_from_data(n, edges, epsilon, seed=None, noise=None):
    """A grid taken from the largest weight"""
    steps = max(1, int(64 // max([1, *(w for _, _, w in edges)])))
    graph = dpgh.GridGraph.from_edges(n, edges, steps)
    return (noise or dpgh.NoiseSource(seed)).laplace([graph.w.sum()], steps / epsilon) / steps


@fault("values", "replay")
def threshold_from_data(n, edges, epsilon, seed=None, noise=None):
    """A threshold taken from the mean degree"""
    noisy = sensitivity_one(n, edges, epsilon / 2, seed, noise) / 10**6
    return [int(degree > 2 * total(edges) / n) for degree in noisy]
