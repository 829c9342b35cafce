"""A privacy claim, and what counts of an event say against it."""

from dataclasses import dataclass
from math import exp, log, log1p

from scipy.optimize import brentq

from dpgh_check import stats

REFUTED = ("refuted",)
"""The one kind of failure that a test of a claim has."""
_STAKE = 0.9
_MOST_LOSS = 50.0


@dataclass(frozen=True)
class PrivacyClaim:
    epsilon: float
    delta: float

    def __str__(self) -> str:
        return f"ε = {self.epsilon:g}" + (f", δ = {self.delta:g}" if self.delta else "")


def loss_bound(
    claim: PrivacyClaim, hits: float, other: float, calls: tuple[float, float], alpha: float
) -> float:
    """A lower bound on the loss, wrong with probability at most α.

    A fair coin chose the graph for each call. The event came `hits` times in the calls on one, and
    `other` times on its neighbour.
    """
    if not claim.delta:
        return stats.loss_lower_bound(hits, other, calls[0], alpha, 0)
    by_limits = stats.loss_lower_bound(hits, other, calls[0], alpha / 2, claim.delta)
    return max(by_limits, _by_betting(claim, hits, other, sum(calls), alpha / 2))


def _by_betting(
    claim: PrivacyClaim, hits: float, other: float, calls: float, alpha: float
) -> float:
    """The sharper test of δ when the neighbour hardly ever gives the event.

    Let a call score 2 for a hit, −2e^ε for the event on the neighbour, and else 0. At a loss of at
    most ε the mean is at most δ, so the product of 1 + λ(score − δ) has a mean of at most 1, and by
    Markov's inequality reaches 1/α with probability at most α. Its logarithm is concave in λ, which
    falls as ε rises, so every ε from the claim's to the result is refuted.
    """

    def surplus(epsilon: float) -> float:
        stake = _STAKE / (2 * exp(epsilon) + claim.delta)
        won = hits * log1p(stake * (2 - claim.delta)) + other * log1p(-_STAKE)
        return won + (calls - hits - other) * log1p(-stake * claim.delta) + log(alpha)

    if claim.epsilon >= _MOST_LOSS or surplus(claim.epsilon) <= 0:
        return 0.0
    return float(brentq(surplus, claim.epsilon, _MOST_LOSS))
