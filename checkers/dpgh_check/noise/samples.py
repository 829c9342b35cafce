"""What every test of a sampler is given, and what it finds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpgh_check.noise.grids import FINE, Grid, grid_of
from dpgh_check.noise.laws import Floats, Law
from dpgh_check.records import Evidence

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


Test = Callable[[Samples, float], Finding]
"""From samples and α."""


def worst(findings: Sequence[Finding], otherwise: str, alpha: float) -> Finding:
    """Several tests as one, by Bonferroni's correction. A rejection speaks in its own words."""
    if not findings:
        return Finding(1, "too few samples", enough=False)
    least = min(findings, key=lambda finding: finding.p_value)
    p_value = min(1, least.p_value * len(findings))
    return Finding(p_value, least.words if p_value <= alpha else otherwise)
