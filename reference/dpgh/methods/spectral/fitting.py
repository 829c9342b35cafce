"""From noisy pairs N to a sparse graph K whose residual N − K looks like noise."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import sqrt

import numpy as np

from dpgh.cuts.grid import GridGraph
from dpgh.cuts.integers import Indices, Integers, integers
from dpgh.methods.pairs import pairs_above
from dpgh.methods.spectral.bounds import threshold
from dpgh.methods.spectral.eigen import Floats
from dpgh.methods.spectral.evidence import Excess, find_excess, heavy_partitions, nearby_partitions
from dpgh.progress import track

_ROUNDS = 30
_SLOPE = 1 / 3
"""Below 1, weight is spread over more of the likely pairs, so light vertices get their share."""


@dataclass(frozen=True, eq=False)
class Fit:
    graph: GridGraph
    """K. It equals N on the pairs above τ, and lies between 0 and max(N, 0) on the others."""
    residual: Integers
    """N − K, exactly, as a symmetric matrix."""
    scale: Fraction
    """Of the noise on N, in grid steps."""
    unit: int
    """A number of grid steps in which the noise suits a float, whatever ε and the resolution."""


def fitted(noisy: Integers, scale: Fraction, resolution: int, *, match_total: bool) -> Fit:
    """`noisy` is N, symmetric with a zero diagonal. It is overwritten by the residual.

    `match_total` also restores weight that only the sum of all pairs shows. That brings a typical
    cut closer, but the weight is spread blindly and can hide a small cut, so a tree does without.
    """
    n, tau, unit = len(noisy), threshold(len(noisy), scale), max(1, scale // 64)
    heavy = pairs_above(noisy, tau, resolution)
    noisy[heavy.u, heavy.v] = noisy[heavy.v, heavy.u] = 0
    deviation = sqrt(2) * max(float(scale / unit), 1 / 4)
    partitions = heavy_partitions(heavy) + nearby_partitions(heavy)
    if match_total:
        partitions.append(np.zeros(n, dtype=np.int64))
    u, v, units = _restore(as_floats(noisy, unit, np.float32), partitions, tau / unit, deviation)
    restored = np.minimum(units.astype(noisy.dtype) * unit, noisy[u, v])
    noisy[u, v] = noisy[v, u] = noisy[u, v] - restored
    ends = np.concatenate([heavy.u, u]), np.concatenate([heavy.v, v])
    graph = GridGraph(n, *ends, integers(np.concatenate([heavy.w, restored])), resolution)
    return Fit(graph, noisy, scale, unit)


def as_floats(matrix: Integers, unit: int, kind: type[np.floating]) -> Floats:
    floats: Floats = np.divide(matrix, unit, out=np.empty(matrix.shape, kind), casting="unsafe")
    return floats


def _restore(
    residual: Floats, partitions: list[Indices], tau: float, deviation: float
) -> tuple[Integers, Integers, Integers]:
    """The ends and whole weights of the pairs below τ that K needs.

    Each pair has a score, at first N − τ, and gets weight once that is positive. A round adds to
    the scores a multiple of the residual's excess: just enough that the new weight takes it up.
    """
    n = len(residual)
    cells = np.flatnonzero(np.triu(residual > 0))
    ceiling = residual.ravel()[cells]
    score, weight = ceiling - np.float32(tau), np.zeros_like(ceiling)
    given = u = v = cells[:0]
    for _ in track(range(_ROUNDS), "fitting"):
        excess = find_excess(residual, deviation, partitions)
        if excess is None:
            break
        score = _raised(score, ceiling, excess, cells)
        weight = _ramp(score, ceiling)
        residual[u, v] = residual[v, u] = ceiling[given]
        given = np.flatnonzero(weight)
        u, v = np.divmod(cells[given], n)
        residual[u, v] = residual[v, u] = ceiling[given] - weight[given]
    return u, v, weight[given].astype(np.int64)


def _ramp(score: Floats, ceiling: Floats) -> Floats:
    weight: Floats = np.rint(np.minimum(np.maximum(_SLOPE * score, 0), ceiling))
    return weight


def _raised(score: Floats, ceiling: Floats, excess: Excess, cells: Integers) -> Floats:
    direction: Floats = ((excess.vectors * excess.values) @ excess.vectors.T).ravel()[cells]
    # A cell stands for two entries of the matrix.
    goal = float(_ramp(score, ceiling) @ direction + excess.values @ excess.values / 2)
    step = _least_step(lambda x: float(_ramp(score + x * direction, ceiling) @ direction) >= goal)
    return score + step * direction


def _least_step(suffices: Callable[[float], bool]) -> float:
    """To within 2%, between 1 and 2²⁰."""
    low, high = 0.0, 20.0
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (low, middle) if suffices(2**middle) else (middle, high)
    return float(2**high)
