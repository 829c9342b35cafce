"""The three Laplace laws, by their tails."""

from dataclasses import dataclass
from math import exp, floor
from typing import overload

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Law:
    """laplace has density ∝ exp(−|x|/scale), discrete has that mass on the integers, and rounded
    is laplace rounded to the nearest integer."""

    name: str
    scale: float

    @property
    def whole(self) -> bool:
        return self.name != "laplace"

    @overload
    def above(self, x: float) -> float: ...
    @overload
    def above(self, x: Floats) -> Floats: ...
    def above(self, x: float | Floats) -> float | Floats:
        """P(X > x) for x ≥ 0, which is also P(X < −x)."""
        start: float | Floats
        if self.name == "discrete":
            start, share = np.floor(x) + 1, 1 / (1 + exp(-1 / self.scale))
        else:
            start, share = np.floor(x) + 0.5 if self.whole else x, 1 / 2
        chance: float | Floats = share * np.exp(-start / self.scale)
        return chance

    def at_most(self, x: Floats) -> Floats:
        """P(X ≤ x)."""
        mirror = np.maximum(-np.floor(x) - 1, 0) if self.whole else np.abs(x)
        shares: Floats = np.where(x >= 0, 1 - self.above(np.abs(x)), self.above(mirror))
        return shares

    def point(self, scales: float) -> float:
        """So many scales from 0, rounded down for a law on the integers."""
        return floor(scales * self.scale) if self.whole else scales * self.scale

    def __str__(self) -> str:
        return (
            f"{'continuous' if self.name == 'laplace' else self.name} Laplace, scale {self.scale:g}"
        )
