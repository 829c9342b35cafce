"""The samplers of `sampler.py`, step for step, on whole arrays."""

from fractions import Fraction
from math import ceil

import numpy as np
from numpy.typing import NDArray

from dpgh.cuts.integers import Integers, integers
from dpgh.noise.bits import RandomBits
from dpgh.noise.sampler import discrete_laplace

SCALE_SLACK = 1 + Fraction(1, 2**32)
"""`round_up` multiplies a scale by less than this. The error bounds allow for it."""

_SMALLEST_BATCH = 64
_LARGEST_SCALE = 2**50


def laplace_noise(bits: RandomBits, scale: Fraction, count: int) -> Integers:
    """`count` independent discrete Laplace values, of this scale or one rounded upward."""
    if count < _SMALLEST_BATCH or scale > _LARGEST_SCALE:
        return integers([discrete_laplace(bits, scale) for _ in range(count)])
    return integers(discrete_laplace_each(bits, round_up(scale), count))


def round_up(scale: Fraction) -> Fraction:
    """A scale no smaller, whose numerator fits a machine word."""
    if scale.numerator <= _LARGEST_SCALE:
        return scale
    denominator = ceil(2**32 / scale)
    return Fraction(ceil(scale * denominator), denominator)


def bernoulli_exp_each(
    bits: RandomBits, numerators: NDArray[np.int64], denominator: int
) -> NDArray[np.bool_]:
    outcome = np.ones(len(numerators), dtype=bool)
    running = np.flatnonzero(bits.below_each(denominator, len(numerators)) < numerators)
    k = 2
    while len(running):
        outcome[running] = k % 2 == 1
        running = running[bits.below_each(denominator * k, len(running)) < numerators[running]]
        k += 1
    return outcome


def geometric_each(bits: RandomBits, scale: Fraction, count: int) -> Integers:
    t, s = scale.numerator, scale.denominator
    accepted, missing = [], count
    while missing:
        draws = bits.below_each(t, missing)
        accepted.append(draws[bernoulli_exp_each(bits, draws, t)])
        missing -= len(accepted[-1])
    quotients = np.zeros(count, dtype=np.int64)
    running = np.arange(count)
    while len(running):
        running = running[bernoulli_exp_each(bits, np.ones_like(running), 1)]
        quotients[running] += 1
    fits = max((int(quotients.max()) + 1) * t, s) < 2**63
    remainders: Integers = np.concatenate(accepted)
    return ((quotients if fits else quotients.astype(object)) * t + remainders) // s


def discrete_laplace_each(bits: RandomBits, scale: Fraction, count: int) -> Integers:
    accepted, missing = [], count
    while missing:
        magnitudes = geometric_each(bits, scale, missing)
        signs = 2 * bits.below_each(2, missing) - 1
        accepted.append((signs * magnitudes)[(signs > 0) | (magnitudes > 0)])
        missing -= len(accepted[-1])
    return np.concatenate(accepted)
