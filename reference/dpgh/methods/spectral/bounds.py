"""The spectral method's budget and error bounds, in grid steps. See docs/spectral.md."""

from fractions import Fraction
from math import floor

from dpgh.errors import InputError
from dpgh.kernel import SCALE_SLACK
from dpgh.methods.bounds import pair_count
from dpgh.paper.bounds import TreeError, magnitude_sum, weighted_tree_error
from dpgh.paper.round_up import ln, sqrt

MOST_VERTICES = 10_000
PAIRS_SHARE = Fraction(2, 3)
"""Of a tree's ε. The rest measures its cuts."""
MOST_SENSITIVITY = 4
"""Of the vector whose sums over subtrees are a tree's cuts."""


def check_size(n: int) -> None:
    if n > MOST_VERTICES:
        raise InputError(
            "the spectral method keeps all pairs in memory, so it takes at most "
            f"{MOST_VERTICES:,} vertices, not {n:,}; for a tree, use --method auto"
        )


def threshold(n: int, scale: Fraction) -> int:
    """τ = 2 ln n noise scales: on most runs no absent pair gets past it."""
    return floor(2 * scale * ln(n))


def noise_sum(scale: Fraction, terms: int, log_odds: Fraction) -> int:
    """A signed sum of this many discrete Laplace values exceeds it with chance ≤ e^−log_odds."""
    return floor(SCALE_SLACK * scale * (2 * sqrt(terms * log_odds) + log_odds))


def noise_on_cuts(n: int, scale: Fraction, choices: int, beta: Fraction) -> int:
    """The largest of `choices`·2ⁿ signed sums of noise, each over the pairs of a cut."""
    return noise_sum(scale, n * n // 4, n * ln(2) + ln(choices / beta))


def weight_error(n: int, scale: Fraction, terms: int, beta: Fraction) -> int:
    """The largest magnitude among n sums, each of at most `terms` noise values."""
    return noise_sum(scale, terms, ln(2 * n / beta))


def measured_cuts_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """The most that `measure_cuts` states, whatever the shape."""
    return weight_error(n, MOST_SENSITIVITY / epsilon, n // 2, beta)


def entrywise_error(n: int, scale: Fraction, beta: Fraction) -> int:
    """Σ|K − G| over the pairs of any cut: each is off by at most its noise and τ."""
    return magnitude_sum(scale, pair_count(n), beta) + n * n // 4 * threshold(n, scale)


def weighted_error(n: int, scale: Fraction, beta: Fraction, shape: int, measured: int) -> TreeError:
    """From the shape's error, which has half of β, and the measured cuts', which has a quarter.

    A weight is within twice the latter of its cut, unless it is a degree in N.
    """
    return weighted_tree_error(shape, max(2 * measured, weight_error(n, scale, n, beta / 4)))


def tree_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """What is known before the run, with ε per step. A release certifies far less."""
    scale, rest = 1 / (PAIRS_SHARE * epsilon), (1 - PAIRS_SHARE) * epsilon
    measured = measured_cuts_error(n, rest, beta / 4)
    return weighted_error(n, scale, beta, entrywise_error(n, scale, beta / 4), measured)


def graph_error(n: int, epsilon: Fraction, beta: Fraction) -> int:
    """The same for every cut of a synthetic graph."""
    return entrywise_error(n, 1 / epsilon, beta / 2)
