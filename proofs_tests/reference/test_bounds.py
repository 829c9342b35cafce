"""The bounds, against the formulas of docs/guarantees.md worked out again in floats."""

from fractions import Fraction
from math import ceil, log, log2, sqrt

import mpmath
import pytest

import dpgh
from dpgh.methods import bounds as method_bounds
from dpgh.paper import bounds, budget, round_up

SIZES = pytest.mark.parametrize(("n", "eps", "beta"), [(2, 1, 0.01), (9, 0.3, 0.2), (700, 5, 1e-6)])


def total(scale, count, beta):
    return scale * (count + sqrt(2 * count * log(1 / beta)) + log(1 / beta))


def largest(scale, count, beta):
    return scale * log(2 * count / beta)


def slack(n, terminals, eps, beta):
    rounds = ceil(log2(terminals))
    return (2 * rounds + 1) * total(2 * (rounds + 1) / eps, n - 2, beta / (rounds + 1))


def paper(n, eps, beta):
    levels = int(log2(n)) + 1
    t_max = levels**2 // 2 + 20
    e, b = eps / (8 * t_max), beta / (2 * n * t_max)
    iso = 3.5 * slack(n, n, e / (2 * levels), b / (3 * levels))
    iso += largest(8 * levels / e, levels * (n - 1), b / 3)
    delta = 2 * levels * iso + 2 * largest(4 * (n - 1) / e, n - 1, b / 3)
    delta += total(16 * t_max / eps, n - 1, b)
    return 2 * t_max * delta, largest(2 * (n - 1) / eps, n - 1, beta / 2)


def filtered(n, eps, beta):
    first = eps * (int(log2(n)) + 1) / (int(log2(n)) + 5)
    b, pairs = 1 / first, n * (n - 1) / 2
    noise = (n + 1) / (eps - first) * (log(4 * (n - 1) / beta) + 5)
    return total(b, pairs, beta / 2) + 3 * pairs * b * log(n), noise


def classic(n, eps, beta):
    shape = 2 * (n - 1) * total(4 * (n - 1) / eps, n - 2, beta / (2 * n))
    return shape, largest(2 * (n - 1) / eps, n - 1, beta / 2)


def synthetic(n, eps, beta):
    return total(1 / eps, n * (n - 1) / 2, beta), 0


def in_steps(bound, n, eps, beta, *sizes):
    return bound(n, *sizes, Fraction(str(eps)) / 10**12, Fraction(str(beta)))


def close(value):
    return pytest.approx(value * 10**12, rel=1e-9)


@SIZES
@pytest.mark.parametrize(
    ("bound", "formula"),
    [
        (bounds.tree_error, paper),
        (method_bounds.filter_error, filtered),
        (method_bounds.classic_error, classic),
        (method_bounds.synthetic_error, synthetic),
    ],
)
def test_tree_bounds(bound, formula, n, eps, beta):
    shape, noise = formula(n, eps, beta)
    error = in_steps(bound, n, eps, beta)
    assert (error.cut, error.value) == (close(shape + 2 * noise), close(shape + noise))


@SIZES
def test_cut_bounds(n, eps, beta):
    assert in_steps(bounds.cut_error, n, eps, beta) == close(total(2 / eps, n - 2, beta))
    assert in_steps(bounds.isolating_error, n, eps, beta, 5, 0) == close(slack(n, 5, eps, beta))
    assert in_steps(bounds.isolating_error, n, eps, beta, 2, 3) == close(
        3.5 * slack(n, 2, eps, beta)
    )
    paddings = int(8 * n * log(n)) + 2
    expected = (
        16 * log(n) + 1 + 4 * log(2 * paddings / beta) + 2 * log(2**n / Fraction(beta))
    ) / eps
    assert in_steps(method_bounds.global_cut_error, n, eps, beta) == close(expected)


@pytest.mark.parametrize("epsilon", [Fraction(1, 10**6), 1, 30, 1000, 5000, 10**5])
def test_no_instance_errs_more_than_the_whole_graph(epsilon):
    """`subproblem_error` takes the step's error at n vertices and n terminals for them all."""
    error = {
        (n, terminals): bounds.step_error(n, terminals, Fraction(epsilon), Fraction(1, 100))
        for n in (2, 3, 4, 15, 16, 17, 78, 79)
        for terminals in range(2, n + 1)
    }
    for (n, terminals), value in error.items():
        assert value <= error.get((n, terminals + 1), value)
        assert value <= error.get((n + 1, terminals), value)


def test_the_isolating_bound_covers_the_rounded_penalty():
    for epsilon in (Fraction(1), Fraction(50), Fraction(400)):
        slack = bounds.isolating_slack(40, 5, epsilon, Fraction(1, 100))
        for active in range(1, 41):
            stated = bounds.isolating_error(40, 5, active, epsilon, Fraction(1, 100))
            assert 0 < slack + active * bounds.penalty(slack, active) <= stated


def test_the_filter_bound_allows_for_rounding_the_average():
    """At ε = 45 a step, five scales are half a step, and every other term is below one."""
    assert [method_bounds.filter_error(2, Fraction(e), Fraction(1, 2)).value for e in (45, 46)] == [
        1,
        0,
    ]


def test_paddings_start_at_nothing_and_reach_the_target():
    for eps in (Fraction(1, 1000), Fraction(1, 3), Fraction(1), Fraction(9), Fraction(1000)):
        steps = method_bounds.padding_steps(5, eps)
        assert steps[0] == 0
        assert 2 * steps[-2] <= method_bounds.padding_target(5, eps) < 2 * steps[-1]


def test_guarantees_add_the_grid_and_round_up():
    exact = dpgh.error_bound("gomory-hu", 20, 1e30, resolution=1)
    assert (exact.max_cut_error, exact.max_value_error) == (100, 50)
    assert dpgh.error_bound("isolating-cuts", 20, 1e30, k=4, resolution=1).max_cut_error == 300
    assert dpgh.error_bound("k-cut", 20, 1e30, k=4, resolution=10).max_cut_error == 30
    stated = dpgh.error_bound("st-cut", 30, 1).max_cut_error
    assert 1 <= stated / total(2, 28, 0.01) < 1.001
    assert [budget.max_depth(n) for n in (1, 4, 64, 1000)] == [20, 24, 44, 70]


def test_the_paper_overtakes_the_filter_only_on_trillions_of_vertices():
    def wins(n):
        paper, other = (
            dpgh.error_bound("gomory-hu", n, 1, method=m, resolution=n * n)
            for m in ("paper", "filter")
        )
        return paper.max_cut_error < other.max_cut_error

    assert not wins(10**14)
    assert wins(2 * 10**14)


def test_logarithms_and_roots_round_upward():
    with mpmath.workdps(60):
        for x in (Fraction(2), Fraction(10, 3), Fraction(10**30, 7), Fraction(101, 100)):
            exact = mpmath.mpf(x.numerator) / x.denominator
            for ours, true in (
                (round_up.ln(x), mpmath.log(exact)),
                (round_up.sqrt(x), mpmath.sqrt(exact)),
            ):
                assert 0 < mpmath.mpf(ours.numerator) / ours.denominator - true < true * 1e-16
    assert round_up.ln(1) == round_up.sqrt(0) == 0
    assert round_up.four_digits(Fraction(123401, 1000)) == Fraction(1235, 10)
