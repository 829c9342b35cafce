"""Exact numbers: weights and privacy parameters are integers or fractions, never floats."""

from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from numbers import Integral, Rational, Real
from operator import index
from typing import SupportsIndex, cast

from dpgh.errors import InputError

Weight = int | Fraction
Number = int | float | Fraction | Decimal

MAX_EXPONENT = 1000
"""A decimal's exponent is limited so that a few bytes of input cannot fill the memory."""

DEFAULT_RESOLUTION = 10**6
DEFAULT_BETA = Fraction(1, 100)


def exact(value: object, what: str) -> Weight:
    """The value, rebuilt as a plain `int` or a `Fraction` of two. So it cannot wrap around.

    A float stands for the shortest decimal that rounds to it. Only an integer type gives an `int`:
    3.0 gives `Fraction(3)`, which tells a checker that the number may have been rounded.
    """
    if type(value) is int:
        return value
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    with suppress(TypeError):  # numpy counts its spans of time among the integers
        if isinstance(value, Integral):
            return index(value)
        if isinstance(value, Rational):
            return Fraction(index(value.numerator), index(value.denominator))
    try:
        decimal = Decimal(_digits(value))
    except InvalidOperation:
        decimal = Decimal("NaN")
    if not decimal.is_finite():
        raise InputError(f"{what} must be a finite number, not {value!r}")
    if abs(decimal.adjusted()) > MAX_EXPONENT:
        raise InputError(f"{what} has an exponent beyond the limit of ±{MAX_EXPONENT}")
    return Fraction(decimal)


def _digits(value: object) -> Decimal | str:
    """A float's come from its value, since a subclass or numpy's settings may print fewer."""
    if isinstance(value, Decimal | str):
        return value
    if isinstance(value, float):
        return float.__repr__(value)
    import numpy as np

    if type(value) is np.ndarray and value.ndim == 0:
        return _digits(value[()])
    if isinstance(value, np.floating):
        return np.format_float_scientific(value)
    return str(value) if isinstance(value, Real) else ""


def as_weight(value: object, what: str) -> Weight:
    weight = exact(value, what)
    if weight < 0:
        raise InputError(f"{what} must not be negative, but is {value}")
    return weight


def as_epsilon(value: object) -> Fraction:
    epsilon = Fraction(exact(value, "epsilon"))
    if epsilon <= 0:
        raise InputError(f"epsilon must be positive, not {value}")
    if not Fraction(1, 10**100) <= epsilon <= 10**100:
        raise InputError(f"epsilon must lie between 1e-100 and 1e100, not {value}")
    return epsilon


def as_delta(value: object) -> Fraction:
    delta = Fraction(exact(value, "delta"))
    if not 0 <= delta < 1:
        raise InputError(f"delta must be at least 0 and below 1, not {value}")
    return delta


def as_probability(value: object, what: str) -> Fraction:
    probability = Fraction(exact(value, what))
    if not 0 < probability < 1:
        raise InputError(f"{what} must lie strictly between 0 and 1, not {value}")
    return probability


def as_count(value: object, what: str, least: int = 1) -> int:
    with suppress(TypeError):
        if (count := index(cast(SupportsIndex, value))) >= least:
            return count
    raise InputError(f"{what} must be a whole number of at least {least}, not {value!r}")


def ratio(numerator: int, denominator: int) -> Weight:
    """The quotient, as an `int` where it is whole."""
    whole, remainder = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if remainder else whole


def decimal_text(value: Weight) -> str:
    """The number in plain decimals: exact if they end, else to at least 17 significant digits."""
    places = value.denominator.bit_length()
    if 10**places % value.denominator:
        places = len(str(value.denominator)) + 17
    digits = str(round(abs(value) * 10**places)).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return f"-{text}" if value < 0 else text
