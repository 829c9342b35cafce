"""What a pass is worth: the least leaks that a run of this size would likely have refuted.

These are estimates, and no verdict rests on them. docs/measurements/auditor.md checks them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, exp, log1p, sqrt

from dpgh_check.privacy.bets import EventCounts
from dpgh_check.privacy.claims import PrivacyClaim

_SURPRISE = 4.0
_BAD_LUCK = 1.2
"""Standard errors by which each count is taken to fall on the unfavourable side."""


@dataclass(frozen=True)
class Effort:
    claim: PrivacyClaim
    alpha: float
    searched: float
    """Calls on each graph that chose the event."""
    tested: float
    """Calls on each graph that test it."""

    def refutes(self, rate: float, other_rate: float) -> bool:
        """Whether the test likely refutes the claim on an event of these two probabilities."""
        hits, other = rate * self.tested, other_rate * self.tested
        hits, other = hits - _BAD_LUCK * sqrt(hits), other + _BAD_LUCK * sqrt(other)
        counts = EventCounts([hits, other], [self.tested, self.tested])
        return hits > 0 and counts.refute(self.claim, self.claim.level, self.alpha, planned=True)

    def reach(self) -> float:
        """The highest bound that the test could give."""
        counts = EventCounts([self.tested, 0], [self.tested, self.tested])
        return counts.bound(self.claim, self.alpha, planned=True)

    def least_loss(self, rate: float) -> float | None:
        """On an event of this probability, allowing for a search that finds a worse one."""
        claim = self.claim
        blur = exp(min(30, sqrt((1 + 1 / _least_share(claim)) / (rate * self.searched))))
        loss = _least(
            lambda x: self.refutes(rate, blur * claim.least_other(rate, x)), claim.level, 30
        )
        return loss and ceil(100 * loss) / 100

    def least_one_sided(self) -> float | None:
        """The probability from which an output that only one graph gives is found and refuted."""
        needed = surprising_hits(self.claim)
        found = min(0.5, (needed + 2 * sqrt(needed) + 2) / self.searched)
        return _least(lambda rate: self.refutes(rate, 0), found, 1)


def surprising_hits(claim: PrivacyClaim) -> float:
    """So many outputs from one graph and none from the other are unlikely under the claim."""
    return _SURPRISE / log1p(_least_share(claim))


def _least_share(claim: PrivacyClaim) -> float:
    """q/p, on the claim's middle line."""
    slopes = claim.lines().slopes
    return max(1e-13, 1 / float(slopes[len(slopes) // 2]))


def _least(enough: Callable[[float], bool], low: float, high: float) -> float | None:
    if low > high or not enough(high):
        return None
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high
