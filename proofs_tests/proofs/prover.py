"""A claim is proved when sympy decides it for all values of its symbols. Undecided is failed."""

from contextlib import contextmanager
from itertools import product
from typing import NamedTuple
from unittest.mock import patch

import sympy as sp

from dpgh.methods import bounds as method_bounds
from dpgh.paper import bounds


class Claim(NamedTuple):
    """`gap` is at least 0 or, if `exact`, is 0. `along` allows an argument by its derivative."""

    gap: sp.Expr
    exact: bool = False
    along: sp.Symbol | None = None


def equal(left, right):
    return Claim(sp.sympify(left - right), exact=True)


def at_most(left, right, along=None):
    return Claim(sp.sympify(right - left), along=along)


def without_rounding(gap):
    """Each distinct floor or ceiling becomes its argument, less or plus a remainder of its own.

    Returns that and the remainders. The true ones lie in [0, 1), so what holds for all such
    remainders holds of the rounded formula.
    """
    remainders = {}

    def relax(rounded):
        rest = remainders.setdefault(rounded, sp.Dummy("rest", nonnegative=True))
        return rounded.args[0] + (rest if isinstance(rounded, sp.ceiling) else -rest)

    relaxed = gap.replace(lambda e: isinstance(e, sp.floor | sp.ceiling), relax)
    return relaxed, list(remainders.values())


def proved(claim):
    if claim.gap.has(sp.Float, sp.nan, sp.zoo, sp.oo, -sp.oo):
        return False
    gap, remainders = without_rounding(claim.gap)
    for rest in remainders:
        odds = sp.Dummy("odds", nonnegative=True)
        gap = gap.subs(rest, odds / (1 + odds))
    if claim.exact:
        return sp.simplify(gap) == 0 or sp.cancel(sp.expand_power_exp(gap)) == 0
    if _plainly_nonnegative(gap):
        return True
    if claim.along is None or not claim.along.is_nonnegative:
        return False
    if not claim.along.is_positive and not _plainly_nonnegative(gap.subs(claim.along, 0)):
        return False
    x = sp.Dummy("x", positive=True)  # real, even if `along` is whole
    return _rises_from_zero(gap.subs(claim.along, x), x, depth=3)


def _plainly_nonnegative(gap):
    top, bottom = sp.fraction(sp.together(gap))
    return bool(
        (sp.expand(top) / sp.expand(bottom)).is_nonnegative or sp.factor(gap).is_nonnegative
    )


def _rises_from_zero(gap, x, depth):
    if not depth or not _smooth(gap, x) or not _plainly_nonnegative(sp.limit(gap, x, 0)):
        return False
    slope = gap.diff(x)
    return _plainly_nonnegative(slope) or _rises_from_zero(slope, x, depth - 1)


def _smooth(term, x):
    """Whether it has no pole or jump for x > 0, across which a derivative would say nothing."""
    if term == x or not term.has(x):
        return True
    if term.is_Pow:
        safe = term.base.is_positive or (term.exp.is_Integer and term.exp > 0)
    elif isinstance(term, sp.log):
        safe = term.args[0].is_positive
    else:
        safe = isinstance(term, sp.Add | sp.Mul | sp.exp)
    return bool(safe) and all(_smooth(part, x) for part in term.args)


def refuted(claim):
    """Whether some values of the symbols make the claim false. Here floors are really taken."""
    symbols = sorted(claim.gap.free_symbols, key=str)
    choices = [[1, 7] if s.is_integer else [1, sp.Rational(1, 50), 9] for s in symbols]
    choices = [c + [0] * (not s.is_positive) for s, c in zip(symbols, choices, strict=True)]
    for values in product(*choices):
        gap = claim.gap.subs(dict(zip(symbols, values, strict=True))).evalf(40)
        if gap.is_real and (gap < -1e-20 or (claim.exact and gap > 1e-20)):
            return True
    return False


def proof(right, wrong):
    """A test that the claims hold with the right constant, and that one fails with the wrong."""

    def make(claims):
        def test():
            with symbolic():
                stated, twin = list(claims(right)), list(claims(wrong))
            assert stated
            for claim in stated:
                assert proved(claim), f"sympy cannot decide {claim}"
            false = [claim for claim in twin if claim not in stated and refuted(claim)]
            assert false, "the twin with a wrong constant has no counterexample"
            assert not any(map(proved, false))

        test.__doc__ = claims.__doc__
        return test

    return make


@contextmanager
def symbolic():
    """Let the reference's formulas take symbols.

    Logarithms and roots are exact here. The code rounds them up at the 20th digit.
    """
    maths = {"ln": sp.log, "sqrt": lambda x: sp.sqrt(sp.factor(x))}
    with (
        patch.multiple(bounds, floor=sp.floor, ceil=sp.ceiling, **maths),
        patch.multiple(method_bounds, floor=sp.floor, ceil=sp.ceiling, **maths),
    ):
        yield


def before_flooring(bound):
    """x, from ⌊x⌋. A whole number exceeds one just when it exceeds the other."""
    assert isinstance(bound, sp.floor)
    return bound.args[0]


def given(module, **results):
    """Stand symbols in for the quantities that a formula is built from."""
    return patch.multiple(module, **{k: lambda *_, v=v: v for k, v in results.items()})


def positive(names):
    return sp.symbols(names, positive=True)


def whole(names):
    """Whole numbers from 0."""
    return sp.symbols(names, integer=True, nonnegative=True)


def geometric_sum(term, k, start):
    """Σ term for k ≥ start. The ratio of its terms is shown to be a constant below 1."""
    ratio = sp.simplify(term.subs(k, k + 1) / term)
    assert k not in ratio.free_symbols
    assert ratio.is_positive
    assert sp.factor(1 - ratio).is_positive
    return term.subs(k, start) / (1 - ratio)
