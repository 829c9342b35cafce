"""How accurate a target claims to be."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import dpgh
from dpgh.errors import InputError
from dpgh.model.numbers import Number, Weight, exact
from dpgh_check.graphs.case import Case
from dpgh_check.records import SavedClaim
from dpgh_check.targets.builtins import BUILT_IN_DELTA

_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ln": math.log,
    "lg": math.log2,
    "min": min,
    "max": max,
    **{
        name: getattr(math, name)
        for name in ("log", "log2", "log10", "sqrt", "exp", "ceil", "floor")
    },
}


@dataclass(frozen=True)
class AccuracyClaim:
    """With neither a formula nor a method the answers must be exact."""

    formula: str | None = None
    method: str | None = None
    """The method of ours whose proved bound applies."""
    beta: float = 0.0
    """How often, on any one input, the bound may be missed."""
    factor: float = 1.0
    unbounded: bool = False
    """A private target gave no bound, so only the form of its answers is judged."""

    def bound(self, case: Case) -> Weight | None:
        if self.unbounded:
            return None
        if self.formula is not None:
            known = {"n": case.n, "k": case.size, "epsilon": case.epsilon}
            variables = {name: value for name, value in known.items() if value is not None}
            return exact(evaluate(self.formula, variables), "the bound")
        if self.method is None or case.epsilon is None:
            return 0
        return dpgh.error_bound(
            case.problem,
            case.n,
            case.epsilon,
            method=self.method,
            k=case.size,
            delta=BUILT_IN_DELTA,
        ).max_cut_error

    def saved(self) -> SavedClaim:
        saved = SavedClaim(
            formula=self.formula, method=self.method, beta=self.beta, factor=self.factor
        )
        if self.unbounded:
            saved["unbounded"] = True
        return saved

    @staticmethod
    def from_saved(saved: SavedClaim) -> "AccuracyClaim":
        fields = saved["formula"], saved["method"], saved["beta"], saved["factor"]
        return AccuracyClaim(*fields, saved.get("unbounded", False))


def as_factor(factor: Number | str) -> float:
    if exact(factor, "the factor") < 1:
        raise InputError(f"the factor must be at least 1, not {factor}")
    return float(factor)


def evaluate(formula: str, variables: Mapping[str, float]) -> float:
    """`--bound` is parsed, and never passed to `eval`."""
    try:
        value = _value(ast.parse(formula.strip().replace("^", "**"), mode="eval").body, variables)
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(f"--bound {formula!r:.80} is not a formula") from None
    except (ArithmeticError, TypeError, ValueError) as error:
        raise InputError(f"--bound {formula!r:.80}: {error}") from None
    if not 0 <= value < math.inf:
        raise InputError(f"--bound {formula!r:.80} gives {value} at {dict(variables)}")
    return value


def _value(node: ast.expr, variables: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name) if name in variables:
            return float(variables[name])
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(operand, variables))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, variables), _value(right, variables))
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]) if name in _FUNCTIONS:
            return float(_FUNCTIONS[name](*(_value(arg, variables) for arg in args)))
    known = ", ".join([*variables, *_FUNCTIONS])
    raise ValueError(f"cannot use {ast.unparse(node)!r:.40}; there are + - * / ^ and {known}")
