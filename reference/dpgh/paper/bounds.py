"""Explicit error bounds, and the thresholds Γ_iso and Γ_values that follow from them.

Each bound fails with probability at most β. Errors are in grid steps, and ε is per step: pass
ε / resolution. Privacy depends on nothing here. The proofs run these very functions on symbols.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from dpgh.kernel import SCALE_SLACK
from dpgh.paper import budget
from dpgh.paper.budget import rounds
from dpgh.paper.round_up import ln, sqrt

SIZE_LIMIT = Fraction(9, 10)
"""No side of Algorithm 2 may hold a larger share of the terminals."""


@dataclass(frozen=True)
class TreeError:
    """Over all pairs: the excess weight of the tree's cut, and the error of the tree's value."""

    cut: int
    value: int


def magnitude_sum(scale: Fraction, count: int, beta: Fraction) -> int:
    """Σ|Z| over `count` discrete Laplace values. The sum is whole, so the bound rounds down."""
    tail = ln(1 / beta)
    return floor(SCALE_SLACK * scale * (count + sqrt(2 * count * tail) + tail))


def largest_magnitude(scale: Fraction, count: int, beta: Fraction) -> int:
    """max |Z| over `count` discrete Laplace values."""
    return floor(SCALE_SLACK * scale * ln(2 * count / beta))


def cut_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """E: a private cut errs by at most the noise on its free vertices."""
    return magnitude_sum(budget.cut_scale(epsilon), n - 2, beta)


# Algorithm 1


def isolating_slack(n: int, terminals: int, epsilon: Fraction, beta: Fraction) -> int:
    """(2L + 1)·E: each of the L rounds loses E on both of its sides, and the last cut once."""
    count = rounds(terminals)
    each = cut_error(n, budget.isolating_cut_epsilon(epsilon, count), beta / (count + 1))
    return (2 * count + 1) * each


def penalty(slack: int, active: int) -> int:
    """The price per vertex of U at which growing from 0.5|U| to 0.9|U| uses up the slack."""
    return ceil(slack / ((SIZE_LIMIT - Fraction(1, 2)) * active))


def isolating_error(n: int, terminals: int, active: int, epsilon: Fraction, beta: Fraction) -> int:
    """The total excess weight of Algorithm 1's sides, with |R| terminals and |U| = `active`.

    Rounding the penalty up adds less than a step for each vertex of U. What it really adds rises
    and falls with |U|, so the bound counts the whole step, and grows with each of the three sizes.
    """
    slack = isolating_slack(n, terminals, epsilon, beta)
    if not (active and slack):
        return slack
    return slack + ceil(slack / (SIZE_LIMIT - Fraction(1, 2))) + active


# Algorithm 2. A third of β goes to the values, to Algorithm 1 and to the weights.


def sampling_period(level: int) -> int:
    """Level i samples one terminal in 2^i."""
    period: int = 2**level
    return period


def step_isolating_beta(beta: Fraction, levels: int) -> Fraction:
    return beta / (3 * levels)


def gamma_values(terminals: int, epsilon: Fraction, beta: Fraction) -> int:
    """Γ_values bounds every |λ̂(s, v) − λ(s, v)|."""
    return largest_magnitude(budget.step_values_scale(epsilon, terminals), terminals - 1, beta / 3)


def gamma_iso(n: int, terminals: int, epsilon: Fraction, beta: Fraction) -> int:
    """Γ_iso bounds, on every level, the sides' total excess weight plus any one |ŵ − w|."""
    levels = budget.levels(terminals)
    share = budget.step_isolating_epsilon(epsilon, levels)
    sides = isolating_error(n, terminals, terminals, share, step_isolating_beta(beta, levels))
    scale = budget.step_weights_scale(epsilon, levels)
    return sides + largest_magnitude(scale, levels * (terminals - 1), beta / 3)


def allowance(level: int, levels: int, iso: int, values: int) -> int:
    """How far ŵ(Ŝ_v) may exceed λ̂(s, v) on this level."""
    return (2 * (levels - 1 - level) + 1) * iso + values


def step_error(n: int, terminals: int, epsilon: Fraction, beta: Fraction) -> int:
    """w(Ŝ_v) − λ(s, v) for every side that Algorithm 2 returns."""
    iso, values = gamma_iso(n, terminals, epsilon, beta), gamma_values(terminals, epsilon, beta)
    return 2 * budget.levels(terminals) * iso + 2 * values


# Algorithm 4


def instance_beta(n: int, beta: Fraction) -> Fraction:
    """For each step and each G_v's noisy edges: a depth has at most n/2 of either."""
    return beta / (n * budget.max_depth(n))


def subproblem_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """Δ: what passing from G to G_large or to a noisy G_v can add to the error of a cut.

    No instance has more than n vertices or terminals, and `step_error` grows with both.
    """
    depth, each = budget.max_depth(n), instance_beta(n, beta)
    noisy_edges = magnitude_sum(budget.noisy_edges_scale(epsilon, depth), n - 1, each)
    return step_error(n, n, budget.step_epsilon(epsilon, depth), each) + noisy_edges


def steiner_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """Γ: unless Algorithm 4 aborts, each edge a-b of its tree cuts at most λ(a, b) + Γ."""
    return 2 * budget.max_depth(n) * subproblem_error(n, epsilon, beta)


# Algorithm 3


def shape_beta(beta: Fraction) -> Fraction:
    return beta / 2


def weighted_tree_error(shape: int, noise: int) -> TreeError:
    """For a Γ-approximate shape whose weights are each within `noise` of their cut's.

    The edge that looks lightest can be 2·noise heavier than the one that is.
    """
    return TreeError(cut=shape + 2 * noise, value=shape + noise)


def tree_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """The main theorem, with its constants."""
    shape = steiner_error(n, budget.shape_epsilon(epsilon), shape_beta(beta))
    scale = budget.tree_weights_scale(epsilon, n - 1)
    return weighted_tree_error(shape, largest_magnitude(scale, n - 1, beta - shape_beta(beta)))


def rounding_error(n: int) -> Fraction:
    """The grid's share: a cut has at most n²/4 pairs, and rounding moves each by half a step."""
    return Fraction(1, 8) * n**2


def total_rounding_error(n: int, sides: int) -> Fraction:
    """The same for the total weight of two or more disjoint sides. Equal sides cut most pairs."""
    return Fraction(1, 2) * n**2 * (sides - 1) / sides
