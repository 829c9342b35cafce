"""How the auto method splits its ε, and what is known of its error before the run."""

from fractions import Fraction
from math import floor

from dpgh.methods.bounds import pair_count
from dpgh.methods.spectral import bounds as spectral
from dpgh.paper.bounds import TreeError, largest_magnitude, magnitude_sum, weighted_tree_error
from dpgh.paper.round_up import ln

PAIRS_SHARE = Fraction(60, 100)
DEGREES_SHARE = Fraction(10, 100)
"""Without a matrix, this part of the pairs' share measures the degrees."""
STATEMENT_SHARE = Fraction(6, 100)
LEAST_CUTS_SHARE = Fraction(8, 100)
"""The cuts get whatever the search for a shape leaves, which is no less than this."""


def look_share(n: int) -> Fraction:
    """For one look at a shape's error: noise of scale n/8ε, if that is neither dear nor free."""
    return max(Fraction(1, 200), min(Fraction(8, n), Fraction(1, 40)))


def mending_share(n: int, branches: int) -> Fraction:
    """For a private cut. Its error grows with its free vertices, so few of them are cheap."""
    return Fraction(18, 100) * (branches + 10) / n


def weights_error(n: int, epsilon: Fraction) -> Fraction:
    """About how far off the weights are, if this much ε measures the cuts. It is only a guide."""
    return n / (8 * epsilon)


def sparse_scales(epsilon: Fraction) -> tuple[Fraction, Fraction]:
    """Of the noise on the pairs, and on the degrees, of which a pair moves two."""
    return 1 / ((PAIRS_SHARE - DEGREES_SHARE) * epsilon), 2 / (DEGREES_SHARE * epsilon)


def sparse_threshold(n: int, scale: Fraction) -> int:
    return floor(scale * ln(n))


def tree_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """In grid steps, with ε per step. The chosen shape looked no worse than the first."""
    if n > spectral.MOST_VERTICES:
        return sparse_tree_error(n, epsilon, beta)
    scale = 1 / (PAIRS_SHARE * epsilon)
    shape = spectral.entrywise_error(n, scale, beta / 4) + _misjudged(n, epsilon, beta / 4)
    return spectral.weighted_error(n, scale, beta, shape, _measured(n, epsilon, beta / 4))


def sparse_tree_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """The kept pairs are off by their noise and the threshold. The losses that are given back
    add up to at most twice that for each end, and twice the noise on the degrees."""
    (scale, degree_scale), pairs = sparse_scales(epsilon), pair_count(n)
    kept = magnitude_sum(scale, pairs, beta / 4) + pairs * sparse_threshold(n, scale)
    degree = largest_magnitude(degree_scale, n, beta / 4)
    shape = 5 * kept + 2 * n * degree + _misjudged(n, epsilon, beta / 4)
    return weighted_tree_error(shape, max(degree, _measured(n, epsilon, beta / 4)))


def _misjudged(n: int, epsilon: Fraction, beta: Fraction) -> int:
    share = look_share(n)
    return 2 * largest_magnitude(1 / (share * epsilon), 1 // share, beta)


def _measured(n: int, epsilon: Fraction, beta: Fraction) -> int:
    return spectral.measured_cuts_error(n, LEAST_CUTS_SHARE * epsilon, beta)
