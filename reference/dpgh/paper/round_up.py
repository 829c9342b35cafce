"""Logarithms and roots as fractions, rounded upward, and the same on every platform."""

from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from functools import lru_cache

_CONTEXT = Context(prec=20, rounding=ROUND_CEILING)


def _decimal(x: Fraction | int, context: Context = _CONTEXT) -> Decimal:
    return context.divide(x.numerator, x.denominator)


@lru_cache(maxsize=4096)
def ln(x: Fraction | int) -> Fraction:
    return Fraction(_CONTEXT.next_plus(_CONTEXT.ln(_decimal(x))) if x != 1 else 0)


@lru_cache(maxsize=4096)
def sqrt(x: Fraction | int) -> Fraction:
    return Fraction(_CONTEXT.next_plus(_CONTEXT.sqrt(_decimal(x))) if x else 0)


def four_digits(x: Fraction) -> Fraction:
    return Fraction(_decimal(x, Context(prec=4, rounding=ROUND_CEILING)))
