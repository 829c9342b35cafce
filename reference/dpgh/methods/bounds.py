"""How the filter and the baselines split their ε, and their error bounds.

The units are those of `paper/budget.py` and `paper/bounds.py`, on which these build.
"""

from fractions import Fraction
from math import ceil, floor

from dpgh.kernel import PADDING_RATIO, global_cut_plan
from dpgh.paper import budget
from dpgh.paper.bounds import (
    TreeError,
    cut_error,
    largest_magnitude,
    magnitude_sum,
    weighted_tree_error,
)
from dpgh.paper.round_up import ln, sqrt

# The filter method


def filter_pairs_epsilon(epsilon: Fraction, n: int) -> Fraction:
    """For the noise on every pair: 60% at n = 50, and more above, where the shape errs most."""
    return epsilon * budget.levels(n) / (budget.levels(n) + 4)


def filter_pairs_scale(epsilon: Fraction, n: int) -> Fraction:
    return budget.laplace_scale(1, filter_pairs_epsilon(epsilon, n))


def filter_cuts_scale(epsilon: Fraction, n: int, longest_path: int) -> Fraction:
    """The rest of ε. A changed edge moves only the cuts on its path in the tree."""
    return budget.laplace_scale(longest_path, epsilon - filter_pairs_epsilon(epsilon, n))


MOST_PULL = 5
"""By how many noise scales the first step may move a cut's measured weight."""


def pair_count(n: int) -> int:
    return n * (n - 1) // 2


def filter_threshold(n: int, epsilon: Fraction) -> int:
    """ln n noise scales: about one absent pair in 2n gets past it."""
    return floor(filter_pairs_scale(epsilon, n) * ln(n))


def filter_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """The shape is exact for a graph that differs from G, in total, by at most the noise, a
    threshold for each dropped pair, and a threshold for each of its ends rerouted to the hub."""
    scale, pairs = filter_pairs_scale(epsilon, n), pair_count(n)
    shape = magnitude_sum(scale, pairs, beta / 2) + 3 * pairs * filter_threshold(n, epsilon)
    cuts = filter_cuts_scale(epsilon, n, n + 1)  # n − 1 edges, of which two count twice
    noise = largest_magnitude(cuts, n - 1, beta / 2) + floor(MOST_PULL * cuts + Fraction(1, 2))
    return weighted_tree_error(shape, noise)


# The baselines


def classic_cut_epsilon(epsilon: Fraction, n: int) -> Fraction:
    return budget.shape_epsilon(epsilon) / (n - 1)


def advanced_scale(epsilon: Fraction, delta: Fraction, count: int) -> Fraction:
    """The scale b at which `count` values of sensitivity 1 are (ε, δ)-DP together.

    It solves ε = count/(2b²) + √(2·count·ln(1/δ))/b, the form of advanced composition that
    concentrated privacy gives (Bun and Steinke, 2016).
    """
    tail = ln(1 / delta)
    return sqrt(2 * count) * (sqrt(tail + epsilon) + sqrt(tail)) / (2 * epsilon)


def padding_scale(epsilon: Fraction) -> Fraction:
    """Half of ε for Gupta et al.'s first choice, whose costs can move both ways."""
    return budget.laplace_scale(2, epsilon / 2)


def global_cut_scale(epsilon: Fraction) -> Fraction:
    """Half of ε for their second choice, whose costs all move the same way."""
    return budget.laplace_scale(1, epsilon / 2)


def classic_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """The recurrence of Algorithm 4, with Δ = E and a depth of n − 1."""
    each = cut_error(n, classic_cut_epsilon(epsilon, n), beta / (2 * n))
    noise = largest_magnitude(budget.tree_weights_scale(epsilon, n - 1), n - 1, beta / 2)
    return weighted_tree_error(2 * (n - 1) * each, noise)


def synthetic_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    total = magnitude_sum(budget.laplace_scale(1, epsilon), pair_count(n), beta)
    return TreeError(cut=total, value=total)


def padding_target(n: int, epsilon: Fraction) -> int:
    """The minimum cut that Gupta et al. pad a graph up to: 8 ln n / ε' at ε' = ε/2."""
    return ceil(16 * ln(n) / epsilon)


def padding_steps(n: int, epsilon: Fraction) -> range:
    """The weights on offer for a cycle through all vertices. The last reaches the target."""
    step = ceil(1 / (n * epsilon))
    return range(0, padding_target(n, epsilon) // 2 + step + 1, step)


def global_cut_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """Some padding is within n steps of the target, and each choice misses its best by little."""
    steps = padding_steps(n, epsilon)
    padding = padding_scale(epsilon) * ln(2 * len(steps) / beta)
    choice = global_cut_scale(epsilon) * ln(2**n / beta)
    return padding_target(n, epsilon) + n * steps.step + ceil(padding + choice)


def polynomial_cut_error(n: int, scale: Fraction, odds: Fraction, beta: Fraction) -> int:
    """The padding before the chosen one leaves the minimum cut at most a little above the goal."""
    paddings, goal, gap = global_cut_plan(n, scale, odds)
    return ceil(PADDING_RATIO * (goal + 2 * scale * ln(len(paddings) / beta))) + n + gap
