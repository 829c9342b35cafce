"""Samples, the law and the grid that they are held to, and what a test finds in them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, gamma, lcm, log2, log10, pow
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from dpgh_check.noise.families import FAMILIES, Floats
from dpgh_check.records import Evidence


@dataclass(frozen=True)
class Law:
    """One of `FAMILIES` at a scale. The tests know a law only through this class."""

    name: str
    scale: float

    @property
    def whole(self) -> bool:
        return FAMILIES[self.name].whole

    @property
    def power(self) -> int:
        return FAMILIES[self.name].power

    @overload
    def above(self, x: float) -> float: ...
    @overload
    def above(self, x: Floats) -> Floats: ...
    def above(self, x: float | Floats) -> float | Floats:
        """P(X > x) for x ≥ 0, which is also P(X < −x)."""
        return FAMILIES[self.name].above(np.asarray(x, float), self.scale)

    def at_most(self, x: Floats) -> Floats:
        """P(X ≤ x)."""
        mirror = np.maximum(-np.floor(x) - 1, 0) if self.whole else np.abs(x)
        shares: Floats = np.where(x >= 0, 1 - self.above(np.abs(x)), self.above(mirror))
        return shares

    def point(self, scales: float) -> float:
        """So many scales from 0, rounded down for a law on the integers."""
        return floor(scales * self.scale) if self.whole else scales * self.scale

    @property
    def peak(self) -> float:
        """The density at 0, at a scale of 1."""
        return 1 / (2 * self.scales_to_fall(1) * gamma(1 + 1 / self.power))

    def scales_to_fall(self, fall: float) -> float:
        """How many scales from 0 the log of the density has fallen by so much."""
        return pow(self.power * fall, 1 / self.power)

    def slope(self, scales: float) -> float:
        """The most that the log of the density falls per scale, within so many scales of 0."""
        return scales ** (self.power - 1)


# Grids. Drawing whole steps of a fine one is the usual defence against attacks on floats.

FINE = 64
"""Steps to a scale. From here on, a law on the grid is within 2·10⁻⁵ of the continuous one."""
_LEAST = 40
"""So many samples, each with at most an even chance, do not fall on a grid by accident."""
_ROUNDING = 2.0**-50


@dataclass(frozen=True)
class Grid:
    step: float
    multiples: Floats
    """Of the samples that are not 0, and small enough for a double to tell each step apart."""

    def __str__(self) -> str:
        power = log2(self.step)
        return f"2^{power:.0f}" if power % 1 == 0 and power < -3 else f"{self.step:.10g}"


def grid_of(x: Floats, scale: float) -> Grid | None:
    """The coarsest that holds every sample. One that only a few samples need, as with single
    precision or a fixed number of significant digits, does not count."""
    sizes = np.sort(abs(x[x != 0]))
    if len(sizes) < _LEAST:
        return None
    found = [_binary(sizes), *(_fitting(sizes, step) for step in _steps(sizes, scale))]
    grids = [_coarsened(sizes, grid) for grid in found if grid and len(grid.multiples) >= _LEAST]
    used = [grid for grid in grids if grid and (grid.multiples % 2).mean() >= 0.25]
    return max(
        used, key=lambda grid: grid.step * (1 + (log2(grid.step) % 1 == 0) / 8), default=None
    )


def _binary(sizes: Floats) -> Grid:
    mantissas, exponents = np.frexp(sizes)
    bits = (mantissas * 2.0**53).astype(np.int64)
    step = float(np.ldexp((bits & -bits).astype(float), exponents - 53).min())
    return Grid(step, sizes[np.spacing(sizes) < step] / step)


def _steps(sizes: Floats, scale: float) -> Iterator[float]:
    """Those that doubles hold only roughly: the common measure of the smallest samples, the
    powers of ten, and the halvings of the scale."""
    least, *others = map(Fraction, np.unique(sizes)[:16].tolist())
    parts = lcm(*((size / least).limit_denominator(2**22).denominator for size in others))
    yield float(least / parts)
    yield from (10.0 ** (floor(log10(scale)) - digits) for digits in range(18))
    yield from (scale / 2**halvings for halvings in range(60))


def _fitting(sizes: Floats, step: float) -> Grid | None:
    telling = sizes[: np.searchsorted(sizes, step * 2.0**44)]
    for some in (telling[:_LEAST], telling):
        if not len(some) or not np.allclose((some / step).round() * step, some, _ROUNDING, 0):
            return None
    return Grid(step, (telling / step).round())


def _coarsened(sizes: Floats, grid: Grid) -> Grid | None:
    """A larger step can tell of larger samples too, so they must fit it as well."""
    common = int(np.gcd.reduce(grid.multiples.astype(np.int64)))
    return grid if common == 1 else _fitting(sizes, grid.step * common)


# What every test is given, and what it finds

_DITHER = 2**64 + 1
"""A seed that no target is given."""


@dataclass(frozen=True)
class Samples:
    calls: Sequence[Floats]
    """What each call returned. A file is one call."""
    law: Law
    exact: Sequence[Sequence[int | float | Fraction]] = ()
    """The calls before they were rounded to doubles, if they are known."""

    @cached_property
    def x(self) -> Floats:
        return np.concatenate(self.calls)

    @cached_property
    def grid(self) -> Grid | None:
        """For the continuous law."""
        return None if self.law.whole else grid_of(self.x, self.law.scale)

    @property
    def fine_step(self) -> float:
        """The step of a grid that can stand for the continuous law, or else 0."""
        return self.grid.step if self.grid and self.grid.step * FINE <= self.law.scale else 0.0

    @cached_property
    def spread(self) -> Floats:
        """Each sample moved to a random place within its step, so that no threshold meets a tie."""
        return self.x + self.fine_step * np.random.default_rng(_DITHER).uniform(
            -0.5, 0.5, len(self.x)
        )

    @cached_property
    def low_words(self) -> NDArray[np.uint64]:
        """Each magnitude modulo 2⁶⁴."""
        return np.array([abs(int(x)) % 2**64 for call in self.exact for x in call], np.uint64)


class Finding(NamedTuple):
    p_value: float
    """Under the law, it is at most α with probability at most α."""
    words: str
    enough: bool = True
    """Whether there were samples enough for a pass to mean something."""
    evidence: Evidence | None = None
    remedy: str = "more samples are needed"
    """What to do when they were not enough."""


Test = Callable[[Samples, float], Finding]
"""From samples and α."""


def worst(findings: Sequence[Finding], otherwise: str, alpha: float) -> Finding:
    """Several tests as one, by Bonferroni's correction. A rejection speaks in its own words."""
    if not findings:
        return Finding(1, "too few samples", enough=False)
    least = min(findings, key=lambda finding: finding.p_value)
    p_value = min(1, least.p_value * len(findings))
    return Finding(p_value, least.words if p_value <= alpha else otherwise)
