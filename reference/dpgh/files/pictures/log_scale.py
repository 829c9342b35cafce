"""A logarithmic scale with a place for 0, for weights that may be beyond floats."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log10

from dpgh.model.numbers import Weight

_MOST_STEPS = 7
_LOWEST_POWER_AT = 0.1


@dataclass(frozen=True)
class LogScale:
    exponents: range
    """Those of the powers of ten that are marked. There are at least two."""

    def marks(self) -> list[Weight]:
        return [0, *(Fraction(10) ** exponent for exponent in self.exponents)]

    def place(self, weight: Weight) -> float:
        """From 0, for the weight 0, to 1 for the highest mark."""
        if not weight:
            return 0
        low, high = self.exponents[0], self.exponents[-1]
        return _LOWEST_POWER_AT + (1 - _LOWEST_POWER_AT) * (_log(weight) - low) / (high - low)


def scale_for(weights: Iterable[Weight]) -> LogScale:
    logs = [_log(weight) for weight in weights if weight] or [0]
    low = floor(min(logs))
    decades = max(1, ceil(max(logs)) - low)
    step = ceil(decades / _MOST_STEPS)
    return LogScale(range(low, low + decades + step, step))


def _log(weight: Weight) -> float:
    return log10(weight.numerator) - log10(weight.denominator)
