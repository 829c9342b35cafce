"""The constants on which the δ of the global cut rests. They are derived in docs/global-cut.md."""

from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from dpgh.paper.round_up import ln

PADDING_RATIO = Fraction(17, 16)


class GlobalCutPlan(NamedTuple):
    """All of it is public, and in grid steps."""

    paddings: tuple[int, ...]
    """The weights on offer for each edge of a star, the lightest first."""
    goal: int
    """For the minimum cut with that star."""
    gap: int
    """Cuts that exceed the minimum by more are not listed."""


def log_odds(epsilon: Fraction, delta: Fraction) -> Fraction:
    """A law within e^−log_odds of an ε-DP one, in total variation, is (ε, δ)-DP."""
    return epsilon + ln(2 / delta)


@lru_cache(maxsize=64)
def global_cut_plan(n: int, scale: Fraction, odds: Fraction) -> GlobalCutPlan:
    """With these, leaving out the heavier cuts changes the law by at most e^−odds."""
    shares = [Fraction(1)]
    while 16 * n * shares[-1] > 1:
        shares.append(shares[-1] / PADDING_RATIO)
    gap = ceil(scale * (Fraction(8, 3) * ln(n) + ln(Fraction(8, 3)) + odds))
    goal = 3 * gap + ceil(2 * scale * (ln(2 * len(shares)) + odds))
    return GlobalCutPlan(tuple(ceil(goal * share) for share in reversed(shares)), goal, gap)


def padding_costs(minima: list[int], goal: int) -> list[int]:
    """How far each padding is from being the first whose minimum cut reaches the goal."""
    before = [0, *minima[:-1]]
    return [max(0, goal - own, less - goal) for own, less in zip(minima, before, strict=True)]
