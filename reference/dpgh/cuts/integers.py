"""Arrays of integers that never overflow."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[Any]
"""Of int64 while the magnitudes add up to less than `ROOM`, and of Python integers beyond."""

Indices = NDArray[np.int64]

ROOM = 2**60
_SHORT = 64
"""Python adds up fewer values than this sooner than numpy starts to."""


def integers(values: Iterable[int] | Integers) -> Integers:
    """The values in the narrowest safe type. Adding two such arrays, or summing one, is exact.

    The type follows from the values alone, so that of a noisy answer tells nothing more.
    """
    long = isinstance(values, np.ndarray) and values.dtype == np.int64 and len(values) >= _SHORT
    if long and np.abs(np.asarray(values, dtype=float)).sum() < ROOM / 2:
        return np.asarray(values)
    listed = values.tolist() if isinstance(values, np.ndarray) else list(map(int, values))
    return np.array(listed, dtype=np.int64 if sum(map(abs, listed)) < ROOM else object)


def indices(vertices: Iterable[int]) -> Indices:
    return np.array(sorted(vertices), dtype=np.int64)


def sum_by(groups: Indices, values: Integers, count: int) -> Integers:
    """The total of the values in each of the groups 0..count-1."""
    totals = np.zeros(count, dtype=values.dtype)
    np.add.at(totals, groups, values)
    return totals
