"""Where a unit of weight on each input pair lies after reshaping, and so who pays for it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from dpgh.cuts.integers import Indices, integers
from dpgh.cuts.plain import Vertex, Vertices
from dpgh.kernel.charges import Charge


@dataclass(frozen=True, eq=False)
class Trace:
    """A pair of `members` now lies on the pair of their images. Any other pair lies nowhere.

    The members are vertices of the input or, after a split, of the graph that the split made.
    """

    members: Indices
    image: Indices
    split: tuple[Trace, int] | None = None
    """The trace and the size of the graph that was last split."""


def start(n: int, split: tuple[Trace, int] | None = None) -> Trace:
    return Trace(np.arange(n), np.arange(n), split)


def contracted(trace: Trace, label: Vertices) -> Trace:
    return Trace(trace.members, label[trace.image], trace.split)


def without(trace: Trace, vertex: Vertex) -> Trace:
    kept = trace.image != vertex
    return Trace(trace.members[kept], trace.image[kept], trace.split)


def before_splits(trace: Trace, charge: Charge) -> tuple[Trace, Charge]:
    """A charge that is no smaller for any input pair, on a graph whose members are input vertices.

    A split leaves a-b where it is, or puts it on both a-sink and b-sink. This covers either.
    """
    while trace.split is not None:
        earlier, n = trace.split
        load = np.zeros(n + 1, dtype=charge.load.dtype)
        load[trace.members] = charge.load[trace.image]
        # Each split can double a load, so `integers` moves to Python's before it could wrap.
        trace, charge = earlier, Charge(np.arange(n), integers(load[:n] + load[n]), charge.unit)
    return trace, charge


def cost(trace: Trace, charge: Charge, a: int, b: int) -> Fraction:
    """What the input pair a-b pays for a charge on the reshaped graph."""
    trace, charge = before_splits(trace, charge)
    ends = trace.image[(trace.members == a) | (trace.members == b)]
    return charge.cost(*ends) if len(ends) == 2 else Fraction(0)
