"""What a pass is worth: the least leaks that a run of this size would likely have refuted.

These are estimates, and no verdict rests on them. docs/measurements/auditor.md checks them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, exp, log1p, sqrt

from dpgh_check.privacy.bounds import PrivacyClaim, loss_bound
from dpgh_check.records import Figures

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
        calls = self.tested, self.tested
        return (
            hits > 0 and loss_bound(self.claim, hits, other, calls, self.alpha) > self.claim.epsilon
        )

    def least_loss(self, rate: float) -> float | None:
        """On an event of this probability, allowing for a search that finds a worse one."""
        excess = max(0, rate - self.claim.delta)
        loss = _least(lambda loss: self.refutes(rate, excess * exp(-loss)), self.claim.epsilon, 30)
        if loss is None:
            return None
        blur = sqrt((1 + exp(self.claim.epsilon)) / (rate * self.searched))
        return ceil(100 * (loss + blur)) / 100

    def least_one_sided(self) -> float | None:
        """The probability from which an output that only one graph gives is found and refuted."""
        needed = surprising_hits(self.claim)
        found = min(
            0.5, (needed + 2 * sqrt(needed) + 2) / self.searched
        )  # a common one has promise
        return _least(lambda rate: self.refutes(rate, 0), found, 1)


def surprising_hits(claim: PrivacyClaim) -> float:
    """So many outputs from one graph and none from the other are unlikely under the claim."""
    return _SURPRISE / log1p(exp(-min(claim.epsilon, 30)))


def _least(enough: Callable[[float], bool], low: float, high: float) -> float | None:
    if low > high or not enough(high):
        return None
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


def worth(effort: Effort, rate: float) -> tuple[str, Figures]:
    """In words and figures. `rate` is the probability of the event that was tested.

    There are no figures if not even a total leak would likely have been refuted.
    """
    rate = round(min(0.25, max(0.02, rate)), 2)
    leaks, figures = [], Figures()
    if loss := effort.least_loss(rate):
        times = loss / effort.claim.epsilon
        leaks.append(
            f"a loss of {loss:.2f} ({times:.3g} times ε) on an event of probability {rate}"
        )
        figures["epsilon_refutable"] = loss
    if least := effort.least_one_sided():
        leaks.append(f"an output of probability {least:.2g} that only one graph gives")
        figures["one_sided_refutable"] = float(f"{least:.2g}")
    return "would likely have refuted " + ",\nor ".join(leaks), figures
