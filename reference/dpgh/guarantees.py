"""The bounds of `paper/` and `methods/` in units of weight, with the grid's share added."""

from dataclasses import dataclass
from fractions import Fraction

from dpgh.errors import InputError
from dpgh.kernel import log_odds
from dpgh.methods import bounds as method_bounds
from dpgh.methods.auto import bounds as auto
from dpgh.methods.spectral import bounds as spectral
from dpgh.model.numbers import (
    DEFAULT_BETA,
    DEFAULT_RESOLUTION,
    Number,
    as_count,
    as_epsilon,
    as_probability,
)
from dpgh.paper import bounds
from dpgh.paper.round_up import four_digits

_TREE_BOUNDS = {
    "paper": bounds.tree_error,
    "auto": auto.tree_error,
    "sparse": auto.sparse_tree_error,
    "filter": method_bounds.filter_error,
    "spectral": spectral.tree_error,
    "classic": method_bounds.classic_error,
    "synthetic": method_bounds.synthetic_error,
}


@dataclass(frozen=True)
class Guarantee:
    """With probability at least 1 − β, no answer of a release errs by more than this."""

    max_cut_error: Fraction
    max_value_error: Fraction | None
    beta: Fraction


def error_bound(
    problem: str,
    n: int,
    epsilon: Number,
    *,
    method: str = "paper",
    k: int = 2,
    active: int = 0,
    delta: Number | None = None,
    beta: Number = DEFAULT_BETA,
    resolution: int = DEFAULT_RESOLUTION,
) -> Guarantee:
    """The proved bound for st-cut, isolating-cuts, gomory-hu, global-cut, k-cut or synthetic-graph.

    `k` counts the terminals or the parts, `active` is Algorithm 1's |U|, and `delta` is for the
    polynomial global cut. The bound of a k-cut is on top of twice the optimum. The paper's bounds
    hold unless the run aborts. This bound is known before the run: what a release measures or
    certifies of itself is far smaller.
    """
    grid, failure = as_count(resolution, "resolution"), as_probability(beta, "beta")
    per_step, n = as_epsilon(epsilon) / grid, max(as_count(n, "n"), 2)
    if (problem, method) == ("isolating-cuts", "paper"):
        terminals, charged = as_count(k, "k", 2), as_count(active, "active", 0)
        cut = bounds.isolating_error(n, terminals, charged, per_step, failure)
        rounding = bounds.total_rounding_error(n, terminals)
        return Guarantee(four_digits((cut + 2 * rounding) / grid), None, failure)
    value = None
    if (problem, method) == ("st-cut", "paper"):
        cut = bounds.cut_error(n, per_step, failure)
    elif (problem, method) == ("global-cut", "exponential"):
        cut = method_bounds.global_cut_error(n, per_step, failure)
    elif (problem, method) == ("global-cut", "polynomial"):
        odds = log_odds(per_step * grid, as_probability(delta, "delta"))
        scale = method_bounds.global_cut_scale(per_step)
        cut = method_bounds.polynomial_cut_error(n, scale, odds, failure)
    elif problem in ("gomory-hu", "global-cut", "k-cut") and method in _TREE_BOUNDS:
        error = _TREE_BOUNDS[method](n, per_step, failure)
        cut, value = error.cut, None if problem == "k-cut" else error.value
    elif (problem, method) == ("synthetic-graph", "spectral"):
        cut = spectral.graph_error(n, per_step, failure)
    else:
        raise InputError(f"there is no bound for problem {problem!r} by method {method!r}")
    cuts = as_count(k, "k") - 1 if problem == "k-cut" else 1
    return in_weight(n, grid, failure, cut, value, cuts)


def in_weight(
    n: int, resolution: int, beta: Fraction, cut: int, value: int | None, cuts: int = 1
) -> Guarantee:
    """From errors in grid steps, for an answer that is made of this many cuts."""
    rounding = bounds.rounding_error(n)
    return Guarantee(
        four_digits(cuts * (cut + 2 * rounding) / resolution),
        None if value is None else four_digits((value + rounding) / resolution),
        beta,
    )
