"""The laws that `--law` names, each given by its upper tail."""

from collections.abc import Callable
from math import ceil, exp, pi, sqrt
from typing import NamedTuple

import numpy as np
import scipy  # it loads `special` on first use
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_GAUSSIAN_END = 40
"""Beyond so many σ, a Gaussian tail is smaller than any double."""
_LARGEST_SUMMED = 100


class LawFamily(NamedTuple):
    """Laws whose density or mass follows exp(−|x/scale|^power / power)."""

    power: int
    """1 for a Laplace law and 2 for a Gaussian."""
    whole: bool
    """Whether it lies on the integers."""
    above: Callable[[Floats, float], Floats]
    """P(X > x), from x ≥ 0 and the scale."""


def _laplace(x: Floats, scale: float) -> Floats:
    return np.exp(-x / scale) / 2


def _rounded_laplace(x: Floats, scale: float) -> Floats:
    return _laplace(np.floor(x) + 0.5, scale)


def _discrete_laplace(x: Floats, scale: float) -> Floats:
    return 2 / (1 + exp(-1 / scale)) * _laplace(np.floor(x) + 1, scale)


def _gaussian(x: Floats, scale: float) -> Floats:
    return scipy.special.ndtr(-x / scale)


def _discrete_gaussian(x: Floats, scale: float) -> Floats:
    """Summed term by term, or at a large σ by the Euler-Maclaurin formula.

    There the terms left out come to less than 10⁻¹¹ of the tail, out to 8σ.
    """
    last = np.floor(np.minimum(x, _GAUSSIAN_END * scale))
    if scale <= _LARGEST_SUMMED:
        masses = np.exp(-((np.arange(1, ceil(_GAUSSIAN_END * scale) + 2) / scale) ** 2) / 2)
        tails = masses[::-1].cumsum()[::-1]
        chance: Floats = tails[last.astype(int)] / (1 + 2 * tails[0])
        return chance
    z, step = (last + 0.5) / scale, 1 / scale
    correction = z * step**2 / 24 - 7 * (z**3 - 3 * z) * step**4 / 5760
    density: Floats = np.exp(-(z**2) / 2) / sqrt(2 * pi)
    return (_gaussian(z, 1) - correction * density).clip(min=0)


FAMILIES = {
    "laplace": LawFamily(1, False, _laplace),
    "discrete": LawFamily(1, True, _discrete_laplace),
    "rounded": LawFamily(1, True, _rounded_laplace),
    "gaussian": LawFamily(2, False, _gaussian),
    "discrete-gaussian": LawFamily(2, True, _discrete_gaussian),
}
