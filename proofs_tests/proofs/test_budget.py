"""Each split of ε, on the functions of `dpgh.paper.budget`."""

import sympy as sp

from dpgh.methods import bounds as method_bounds
from dpgh.paper import budget
from proofs_tests.proofs.prover import at_most, equal, given, positive, proof, whole

eps = positive("eps")
rounds, levels, depth, count = sp.symbols("L K t_max m", positive=True, integer=True)


def cut_cost(epsilon):
    return 2 / budget.cut_scale(epsilon)


@proof(right=2, wrong=4)
def test_cut_spends_epsilon(free_ends):
    yield equal(free_ends / budget.cut_scale(eps), eps)


@proof(right=1, wrong=2)
def test_algorithm_1_spends_epsilon(last_calls):
    yield at_most((rounds + last_calls) * cut_cost(budget.isolating_cut_epsilon(eps, rounds)), eps)


@proof(right=2, wrong=3)
def test_algorithm_2_spends_epsilon(sides_left):
    values = count / budget.step_values_scale(eps, count + 1)
    weights = sides_left / budget.step_weights_scale(eps, levels)
    yield equal(values + levels * (budget.step_isolating_epsilon(eps, levels) + weights), eps)


def _cases(most_noisy_graphs):
    """One depth's cost when the edge is inside a side, between two, leaves one, or meets none."""
    noisy = 1 / budget.noisy_edges_scale(eps, depth)
    return [budget.step_epsilon(eps, depth) + k * noisy for k in (0, most_noisy_graphs, 1, 0)]


@proof(right=2, wrong=3)
def test_four_cases(most_noisy_graphs):
    for case, eighths in zip(_cases(most_noisy_graphs), (2, 4, 3, 2), strict=True):
        yield equal(case, eighths * eps / (8 * depth))
    yield equal(1 / budget.noisy_edges_scale(eps, depth), budget.noisy_edges_epsilon(eps, depth))


@proof(right=0, wrong=1)
def test_privacy_recurrence(extra_depths):
    """σ(t) bounds the cost from depth t on. Aborting only at t > t_max would run one more."""
    t = whole("t")

    def sigma(t):
        return (depth + extra_depths - t) * eps / (2 * depth)

    yield equal(sigma(depth + extra_depths), 0)
    for case in _cases(2):
        yield at_most(case + sigma(t + 1), sigma(t))
    yield equal(sigma(0), budget.steiner_epsilon(eps))


@proof(right=sp.Rational(3, 4), wrong=sp.Rational(1, 2))
def test_algorithm_3_spends_three_quarters(share):
    shape = budget.steiner_epsilon(budget.shape_epsilon(eps))
    yield equal(shape + count / budget.tree_weights_scale(eps, count), share * eps)
    yield equal(budget.unspent_epsilon(eps), (1 - share) * eps)


@proof(right=1, wrong=2)
def test_filter_spends_epsilon(paths):
    n = whole("n")
    with given(budget, levels=levels):
        pairs, share = (
            1 / method_bounds.filter_pairs_scale(eps, n),
            method_bounds.filter_pairs_epsilon(eps, n),
        )
        cuts = paths * count / method_bounds.filter_cuts_scale(eps, n, count)
    yield equal(pairs, share)
    yield at_most(share, eps)
    yield equal(pairs + cuts, eps)


@proof(right=0, wrong=1)
def test_classic_spends_epsilon(extra_cuts):
    cuts = (count + extra_cuts) * cut_cost(method_bounds.classic_cut_epsilon(eps, count + 1))
    yield equal(cuts + count / budget.tree_weights_scale(eps, count), eps)


@proof(right=1, wrong=2)
def test_exponential_mechanism_spends_epsilon(spread):
    yield equal(
        2 / method_bounds.padding_scale(eps) + spread / method_bounds.global_cut_scale(eps), eps
    )


@proof(right=2, wrong=4)
def test_advanced_composition_spends_epsilon(constant):
    """Any ε and δ can be written with ln(1/δ) = a² and ε = (a + d)² − a²."""
    a, d = positive("a d")
    epsilon = (a + d) ** 2 - a**2
    scale = method_bounds.advanced_scale(epsilon, sp.exp(-(a**2)), count)
    yield equal(count / (2 * scale**2) + sp.sqrt(constant * count) * a / scale, epsilon)
