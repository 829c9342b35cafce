"""Noise on a long list that is mostly zeros, of which only the values above a threshold are shown.

The zeros that pass are found by skipping from one to the next (Cormode et al., 2012), with
exactly the law of drawing them all. It is derived in docs/auto.md.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

import numpy as np

from dpgh.cuts.integers import Indices, Integers, integers, sum_by
from dpgh.kernel.batch import laplace_noise, round_up
from dpgh.kernel.bits import RandomBits
from dpgh.kernel.sampler import geometric

_DIGITS = 64


def laplace_above(
    bits: RandomBits, count: int, places: Indices, values: Integers, threshold: int, scale: Fraction
) -> tuple[Indices, Integers]:
    """The places whose noisy value is above a threshold of 0 or more, in order, and those values.

    Of the `count` places, those that are not listed hold 0.
    """
    scale = round_up(scale)  # or a batch would, and the listed places had a law of their own
    listed, place_of = np.unique(places, return_inverse=True)
    noisy = sum_by(place_of, values, len(listed)) + laplace_noise(bits, scale, len(listed))
    zeros = np.setdiff1d(np.fromiter(passing(bits, count, threshold, scale), np.int64), listed)
    lifted = integers(threshold + 1 + geometric(bits, scale) for _ in zeros)
    kept = noisy > threshold
    shown = np.append(listed[kept], zeros)
    order = np.argsort(shown)
    return shown[order], integers(np.append(noisy[kept], lifted)[order])


def passing(bits: RandomBits, count: int, threshold: int, scale: Fraction) -> Iterator[int]:
    """Each of 0..count-1, independently, with the chance p that noise exceeds the threshold.

    Skips of a whole scale s stop at each place with the chance 1 − e^(−1/s) ≥ 1/(s + 1) ≥ p.
    A coin then keeps the right share of those stops.
    """
    skip = Fraction(max(1, 1 // tail_between(threshold, scale, _DIGITS)[1] - 1))
    place = geometric(bits, skip)
    while place < count:
        if keeps(bits, threshold, scale, skip):
            yield place
        place += 1 + geometric(bits, skip)


def keeps(bits: RandomBits, threshold: int, scale: Fraction, skip: Fraction) -> bool:
    """Whether a uniform number is below p/(1 − e^(−1/skip)). More of the digits of both are worked
    out until that is certain."""
    digits, drawn = _DIGITS, bits.below(1 << _DIGITS)
    while True:
        low, high = share_between(threshold, scale, skip, digits)
        if not low <= drawn < high:
            return drawn < low
        digits, drawn = 2 * digits, drawn << digits | bits.below(1 << digits)


@lru_cache(maxsize=64)
def share_between(threshold: int, scale: Fraction, skip: Fraction, digits: int) -> tuple[int, int]:
    """Whole numbers below and above 2^digits · p/(1 − e^(−1/skip))."""
    finer = digits + 8 + skip.numerator.bit_length()
    (low, high), stays = tail_between(threshold, scale, finer), exp_between(1 / skip, finer)
    return floor(low * 2**digits / (1 - stays[0])), ceil(high * 2**digits / (1 - stays[1]))


def tail_between(threshold: int, scale: Fraction, digits: int) -> tuple[Fraction, Fraction]:
    """Fractions below and above p = q^(threshold + 1)/(1 + q), where q = e^(−1/scale)."""
    (low, high), q = exp_between((threshold + 1) / scale, digits), exp_between(1 / scale, digits)
    return low / (1 + q[1]), high / (1 + q[0])


def exp_between(x: Fraction, digits: int) -> tuple[Fraction, Fraction]:
    """Fractions below and above e^(−x), for x ≥ 0, that are a few times 2^−digits apart.

    With N = 2^digits, they are (1 − x/N)^N and (1 + x/N)^−N, by squaring and rounding outward.
    """
    one, step = 4**digits, x * 2**digits
    low, high = max(0, floor(one - step)), ceil(one**2 / (one + step))
    for _ in range(digits):
        low, high = low**2 // one, -(-(high**2) // one)
    return Fraction(low, one), Fraction(high, one)
