"""A bet that an event tells how a fair coin fell, and what its counts say against a claim.

Let a coin score 2 if the event came and it chose the first graph, −2·slope if the event came and it
chose the second, and else 0. Under the claim's line the mean score is at most the intercept. So a
wealth that each round multiplies by 1 + stake·(score − intercept) does not grow on average, and by
Ville's inequality ever reaches 1/α with probability at most α.

Under pure ε that holds for each coin of a call, given the output and the coins before it, so each
coin is a round. Under any other claim a round is a call, and its score is the mean of its coins'.
"""

from collections import Counter
from dataclasses import dataclass, field
from math import floor, log

import numpy as np

from dpgh_check import stats
from dpgh_check.privacy.claims import PrivacyClaim
from dpgh_check.privacy.guessing import Guess
from dpgh_check.problems.table import Mask

_STAKES = 0.9 / 1.5 ** np.arange(32)
"""As shares of what one round could lose. A bet is spread over these, and over the lines."""
_SHARES = (3.0 + np.arange(32)) ** -1.5
_HIGHEST_LEVEL = 50.0


@dataclass
class EventCounts:
    """By the way the coins fell, with first the way that should make the event the likelier."""

    hits: list[float] = field(default_factory=lambda: [0, 0])
    coins: list[float] = field(default_factory=lambda: [0, 0])
    by_call: Counter[tuple[float, float]] = field(default_factory=Counter)
    """If a round has several coins: how often it had each two shares of hits among them."""

    def add(self, held: Mask, first: Mask, in_a_round: int) -> None:
        hits = [held & first, held & ~first]
        self.hits = [count + int(new.sum()) for count, new in zip(self.hits, hits, strict=True)]
        self.coins = [self.coins[0] + int(first.sum()), self.coins[1] + int((~first).sum())]
        if in_a_round > 1:
            one, two = (new.reshape(-1, in_a_round).mean(axis=1).tolist() for new in hits)
            self.by_call.update(zip(one, two, strict=True))

    def log_wealth(self, claim: PrivacyClaim, level: float, bold: bool = False) -> float:
        """From a wealth of 1. The stakes are the claim's, so it falls as the level rises.

        With `bold`, all is on the highest stake that the level allows.
        """
        none = sum(self.coins) - sum(self.hits)
        rounds = self.by_call or {(1, 0): self.hits[0], (0, 1): self.hits[1], (0, 0): none}
        (one, two), times = np.array(list(rounds)).T, np.array(list(rounds.values()))
        slopes, intercepts = (x[:, None] for x in claim.lines(level))
        claimed, shares = claim.lines(level if bold else None), _SHARES[: 1 if bold else None]
        stakes = _STAKES[: len(shares)] / (2 * claimed.slopes + claimed.intercepts)[:, None]
        stakes = np.where(stakes * (2 * slopes + intercepts) < 1, stakes, np.nan)  # else forfeit
        scores = 2 * one - 2 * slopes * two - intercepts
        gains = np.log1p(stakes[:, :, None] * scores[:, None, :]) @ times
        gains += np.log(shares / shares.sum() / len(slopes))
        return float(np.logaddexp.reduce(gains[~np.isnan(gains)], initial=-np.inf))

    def refute(self, claim: PrivacyClaim, level: float, alpha: float, planned: bool) -> bool:
        """With `planned`, the number of calls was fixed beforehand, which allows a sharper test."""
        slopes, intercepts = claim.lines(level)
        if planned and claim.is_pure:
            return bool(self._least_odds(alpha) > slopes[0])
        if not planned or self.by_call:
            return self.log_wealth(claim, level) >= -log(alpha)
        # Limits on p/q and on p share α with a bold bet, which is sharper when q is about 0.
        chance = stats.lower_limit(self.hits[0], self.coins[0], alpha / 4)
        is_above = self._least_odds(alpha / 4) * (chance - intercepts) > slopes * chance
        return bool(is_above.any()) or self.log_wealth(claim, level, bold=True) >= -log(alpha / 2)

    def _least_odds(self, alpha: float) -> float:
        """A lower limit on p/q. Given all the hits, the first's are binomial with those odds."""
        share = stats.lower_limit(self.hits[0], sum(self.hits), alpha)
        return share / (1 - share)

    def bound(self, claim: PrivacyClaim, alpha: float, planned: bool) -> float:
        """The highest level that is refuted. It is too high with probability at most α."""
        low, high = 0.0, claim.level
        if self.refute(claim, claim.level, alpha, planned):
            low, high = claim.level, claim.level + _HIGHEST_LEVEL
        for _ in range(24):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self.refute(claim, middle, alpha, planned) else (low, middle)
            )
        return floor(low * 1000) / 1000


@dataclass(eq=False)
class Bet:
    guess: Guess
    alpha: float
    """Its share of the audit's α. It is won when its wealth has grown by 1/α."""
    planned: int | None = None
    """If it is to be judged once, after so many calls."""
    calls: int = 0
    counts: EventCounts = field(default_factory=EventCounts)
    is_saved: bool = False
    """Whether it comes from an earlier run."""
    is_open: bool = True
    won: bool = False

    def refutes(self, claim: PrivacyClaim, level: float) -> bool:
        is_due = self.planned in (None, self.calls)
        return is_due and self.counts.refute(claim, level, self.alpha, bool(self.planned))

    def bound(self, claim: PrivacyClaim) -> float:
        is_due = self.planned in (None, self.calls)
        return self.counts.bound(claim, self.alpha, bool(self.planned)) if is_due else 0.0

    def is_ahead(self, claim: PrivacyClaim) -> bool:
        """Whether its counts so far lie outside what the claim allows."""
        chance, other = np.divide(self.counts.hits, np.maximum(1, self.counts.coins))
        return bool(other < claim.least_other(chance, claim.level))
