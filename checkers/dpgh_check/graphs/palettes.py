"""Where weights come from. A graph is built in whole numbers, which a unit then scales."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random

_LEAST, _MOST = 1e-12, 1e12


@dataclass(frozen=True)
class Palette:
    ranges: Sequence[tuple[int, int]]
    unit: Fraction | None = None
    """With a unit the weights are floats."""

    def draw(self, coins: Random) -> int:
        return coins.randint(*coins.choice(self.ranges))

    def scale(self, whole: Sequence[int]) -> list[int | float]:
        """Integers with a total below 2⁵³, which a double holds, or floats from 10⁻¹² to 10¹²."""
        if self.unit is None:
            shift = max(0, sum(whole).bit_length() - 52)
            return [max(weight >> shift, min(weight, 1)) for weight in whole]
        above, below = self.unit.as_integer_ratio()
        while max(whole, default=0) * above > int(_MOST) * below:
            below *= 10
        return [(weight and max(_LEAST, weight * above / below)) or 0.0 for weight in whole]


ONES = Palette([(1, 1)])
_WHOLE = [
    Palette([(0, 3)]),  # ties and zeros
    Palette([(1, 100)]),
    Palette([(1, 2), (2**31 - 2, 2**34)]),
    Palette([(2, 4)]),
    Palette([(2**33, 2**33 + 2)]),
]
_DECIMAL = [
    Palette([(1, 30)], Fraction(1, 10)),
    Palette([(1, 9), (1, 999)], Fraction(1, 10)),
    Palette([(0, 10_000)], Fraction(1, 100)),
    Palette([(1, 9)], Fraction(1, 10)),
]


def _magnitude(coins: Random) -> Fraction:
    return Fraction(10) ** coins.choice([-12, -11, 0, 10, *range(-12, 11)])


def _precise(coins: Random) -> Palette:
    return Palette([(2**55, 2**59)], _magnitude(coins) / 2**55)


def _multiples(coins: Random) -> Palette:
    """Ties that rounding breaks."""
    return Palette([(1, 12)], _magnitude(coins) * Fraction(coins.uniform(1, 8)))


def _mixed(coins: Random) -> Palette:
    powers = coins.choice([range(17, 41), coins.sample(range(17, 41), 2), (17, 29, 40)])
    return Palette([(10**power, 10 ** (power + 1)) for power in powers], Fraction(1, 10**29))


def _fixed(palette: Palette) -> Callable[[Random], Palette]:
    return lambda coins: palette


def palettes(weights: str) -> list[Callable[[Random], Palette]]:
    """What `--weights` allows, the plainest first. Each kind includes the ones before it."""
    makers = [_fixed(palette) for palette in _WHOLE]
    if weights != "int":
        makers += map(_fixed, _DECIMAL)
    if weights == "float":
        makers += [_precise, _precise, _multiples, _mixed]
    return makers


def least_gap(weight: int, coins: Random) -> int:
    """One unit or, at full precision, a share of the weight that is still above rounding."""
    return 1 if weight < 2**50 else weight >> coins.randint(6, 34)
