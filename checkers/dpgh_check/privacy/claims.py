"""A privacy claim is the set of (p, q) that it allows for an event's chances on two neighbours.

Each such set lies under some lines p ≤ slope·q + intercept, and a bet is against one of those.
"""

from dataclasses import dataclass
from math import exp, sqrt
from typing import Literal, NamedTuple, cast

import numpy as np
import scipy  # it loads `special` on first use

from dpgh_check.graphs.case import Case
from dpgh_check.problems.table import Floats
from dpgh_check.records import Figures

REFUTED = ("refuted",)
"""The one kind of failure that a test of a claim has."""
Unit = Literal["epsilon", "rho", "mu"]
_SYMBOLS = {"epsilon": "ε", "rho": "ρ", "mu": "μ"}
_LINES = 16
_ORDERS = 1 + np.geomspace(1e-3, 1e6, 200)[:, None]


class Lines(NamedTuple):
    slopes: Floats
    intercepts: Floats


@dataclass(frozen=True)
class PrivacyClaim:
    level: float
    delta: float = 0.0
    unit: Unit = "epsilon"

    @staticmethod
    def of(case: Case) -> "PrivacyClaim":
        if case.epsilon:
            return PrivacyClaim(case.epsilon, case.delta)
        return PrivacyClaim(case.rho, unit="rho") if case.rho else PrivacyClaim(case.mu, unit="mu")

    @property
    def is_pure(self) -> bool:
        return self.unit == "epsilon" and not self.delta

    def lines(self, level: float | None = None) -> Lines:
        """Of this claim, or of one like it at another level. A higher level lowers no line."""
        level = self.level if level is None else level
        if self.unit == "epsilon":  # no run is long enough to tell a larger ε from 500
            return Lines(np.array([exp(min(level, 500))]), np.array([self.delta]))
        spread = sqrt(2 * self.level) if self.unit == "rho" else self.level
        losses = np.linspace(0, min(50, spread * (5 + spread / 2)), _LINES)
        delta = _concentrated if self.unit == "rho" else _gaussian
        return Lines(np.exp(losses), delta(level, losses).clip(1e-300, 1))

    def least_other(self, chance: float, level: float) -> float:
        """The least q that this level allows beside p."""
        slopes, intercepts = self.lines(level)
        return max(0.0, float(((chance - intercepts) / slopes).max()))

    def figure(self, suffix: str, value: float) -> Figures:
        """Named after the unit, such as `epsilon_lower_bound` or `rho_lower_bound`."""
        return cast(Figures, {self.unit + suffix: value})

    def loss(self, level: float) -> str:
        return f"{level:g}" if self.unit == "epsilon" else f"{self.symbol} = {level:g}"

    @property
    def symbol(self) -> str:
        return _SYMBOLS[self.unit]

    def __str__(self) -> str:
        return f"{self.symbol} = {self.level:g}" + (f", δ = {self.delta:g}" if self.delta else "")


def _gaussian(mu: float, losses: Floats) -> Floats:
    """δ at each ε under μ-GDP, exactly (Dong, Roth and Su, 2019)."""
    ndtr = scipy.special.ndtr
    deltas: Floats = ndtr(mu / 2 - losses / mu) - np.exp(losses) * ndtr(-mu / 2 - losses / mu)
    return deltas


def _concentrated(rho: float, losses: Floats) -> Floats:
    """δ at each ε under ρ-zCDP. It holds at every order (Canonne, Kamath and Steinke, 2020)."""
    logs = (_ORDERS - 1) * (_ORDERS * rho - losses) + _ORDERS * np.log1p(-1 / _ORDERS)
    deltas: Floats = np.exp((logs - np.log(_ORDERS - 1)).min(axis=0).clip(max=0))
    return deltas
