"""How the auto method splits its ε, and what is known of its error before the run."""

from fractions import Fraction

from dpgh.methods.bounds import filter_error
from dpgh.methods.spectral import bounds as spectral
from dpgh.paper.bounds import TreeError, largest_magnitude

PAIRS_SHARE = Fraction(60, 100)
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


def tree_error(n: int, epsilon: Fraction, beta: Fraction) -> TreeError:
    """In grid steps, with ε per step. The chosen shape looked no worse than the spectral one."""
    if n > spectral.MOST_VERTICES:
        return filter_error(n, (1 - STATEMENT_SHARE) * epsilon, beta)
    scale, share = 1 / (PAIRS_SHARE * epsilon), look_share(n)
    misjudged = 2 * largest_magnitude(1 / (share * epsilon), 1 // share, beta / 4)
    shape = spectral.entrywise_error(n, scale, beta / 4) + misjudged
    measured = spectral.measured_cuts_error(n, LEAST_CUTS_SHARE * epsilon, beta / 4)
    return spectral.weighted_error(n, scale, beta, shape, measured)
